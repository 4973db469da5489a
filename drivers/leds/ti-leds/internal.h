/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the library's files share with each other, and not with the drivers or the planner.
 * A file calls only those that come before it here, and those of wish.h and pattern.h.
 */
#ifndef TI_LEDS_INTERNAL_H
#define TI_LEDS_INTERNAL_H

#include <linux/hrtimer.h>
#include <linux/led-class-multicolor.h>
#include <linux/notifier.h>
#include <linux/property.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>
#include <uapi/linux/uleds.h>

#include "ti-leds.h"
#include "wish/wish.h"

/**
 * struct ti_leds_copy - the worker's copy of an LED's wish, or the wish of one of its colours
 * @wish: the copy, in which the worker sets the origin
 * @entry: in the list of the endless patterns that the host plays, on any chip; or empty
 */
struct ti_leds_copy {
	struct ti_leds_wish wish;
	struct list_head entry;
};

/**
 * struct ti_leds_colors - the wishes of colours that have a line each
 * @ref: counts the wishes of their LED that hold them
 * @count: how many colours there are
 * @leader: the entry of @color that each colour plays, scaled to the peak of its own
 * @color: their wishes. Once they are made, only the worker writes to them, and not the patterns.
 */
struct ti_leds_colors {
	struct kref ref;
	u8 count;
	u8 leader[LED_COLOR_ID_MAX];
	struct ti_leds_copy color[];
};

/**
 * struct ti_led - one LED class device: a plain LED, a multicolor LED or a dimmer
 * @mc: the class device; the channel of each colour indexes &ti_leds_board.outputs
 * @single: the one colour of a plain LED or a dimmer
 * @core: its chip
 * @entry: in &ti_leds_core.list
 * @node: the node that describes it, or NULL
 * @table: what was written to the files of ti-color-pattern, which has a lock for it
 * @copy: guarded by &ti_leds.io; the fields below are guarded by &ti_leds_queue.lock
 * @wish: what it was asked for
 * @changed: in &ti_leds_queue.changed, until the worker has copied @wish
 * @timer: ends a pattern that is counted or @cleared
 * @end: when a counted pattern ends, or KTIME_MAX while that is not known
 * @asked_ms: the on and off time of its blink, before rounding; 0 for one left at the default
 * @serial: the last &ti_leds_wish.serial that it gave out
 * @levels: the level of each colour at the brightness of @wish
 * @kept: the brightness that the probe found, until it is given another; or 0
 * @cleared: its pattern is about to end, unless the next one is refused or the same
 * @as_found: it stands for a GPIO line as the probe found it, and has had no request
 */
struct ti_led {
	struct led_classdev_mc mc;
	struct mc_subled single;
	struct ti_leds_core *core;
	struct list_head entry;
	struct fwnode_handle *node;
	struct ti_leds_table table;
	struct ti_leds_copy copy;
	struct ti_leds_wish wish;
	struct list_head changed;
	struct hrtimer timer;
	ktime_t end;
	u32 asked_ms[2];
	u32 serial;
	u8 levels[LED_COLOR_ID_MAX];
	u8 kept;
	bool cleared;
	bool as_found;
};

/**
 * struct ti_leds_queue - what the callbacks and the worker have in common
 * @lock: guards the fields below, and the wish of each LED
 * @changed: the LEDs whose wish the worker has yet to copy
 * @timer: queues @work at @due
 * @work: the worker
 * @due: when the worker runs next, or KTIME_MAX
 * @gather_until: the end of the latest wait for the other LEDs of a trigger
 * @retry_at: the worker leaves a failed bus alone until then
 * @percent: the brightness of the whole chip
 * @open: the worker may be queued
 */
struct ti_leds_queue {
	spinlock_t lock;	/* never held across a loop over the LEDs */
	struct list_head changed;
	struct hrtimer timer;
	struct work_struct work;
	ktime_t due;
	ktime_t gather_until;
	ktime_t retry_at;
	u8 percent;
	bool open;
};

enum ti_leds_power_state {
	TI_LEDS_UNSUPPLIED,
	TI_LEDS_SUPPLIED,	/* any supply is held on */
	TI_LEDS_ENABLED,	/* and the pins are known to let the chip run */
};

/**
 * struct ti_leds_power - a chip's supply and pins
 * @enable: its enable pin, or NULL
 * @reset: its reset pin, or NULL
 * @supply: its supply, or NULL
 * @supply_ready: the supply must stay off until then; runtime PM sets it with no lock
 * @state: how far it is switched on
 * @held: it holds a runtime PM reference
 */
struct ti_leds_power {
	struct gpio_desc *enable;
	struct gpio_desc *reset;
	struct regulator *supply;
	ktime_t supply_ready;
	enum ti_leds_power_state state;
	bool held;
};

/**
 * struct ti_leds_check - the checks for a loss of power
 * @checked_at: the last check
 * @synced_at: the last sync of the lit chip
 * @longest_gap: between such syncs, of late
 * @due_since: since when a check has been due, or 0
 */
struct ti_leds_check {
	ktime_t checked_at;
	ktime_t synced_at;
	ktime_t longest_gap;
	ktime_t due_since;
};

/**
 * struct ti_leds_sync - what one sync leaves for the next
 * @wishes: the planner's input
 * @plan: the last plan
 * @spare_pins: memory for the pins of the next
 * @pace: the share of the bus that patterns have taken
 * @paced_until: no sync is made for a pattern before then
 * @failing_since: since when the chip has not answered, or 0
 * @reset_at: when it was last reset for that, or 0
 * @retry_ms: the time between retries; 0 unless the last sync failed
 * @reported: mask of the outputs that the log has named as dark for want of a generator
 * @asleep: the chip is dark, and in its lowest-power state; runtime PM reads it with no lock
 * @idle: runtime PM has found it dark for long enough; needs no lock
 */
struct ti_leds_sync {
	struct ti_leds_wishes wishes;
	struct ti_leds_plan plan;
	struct ti_leds_pin *spare_pins;
	struct ti_leds_pace *pace;
	ktime_t paced_until;
	ktime_t failing_since;
	ktime_t reset_at;
	unsigned int retry_ms;
	unsigned long reported;
	bool asleep;
	bool idle;
};

/**
 * struct ti_leds_core - the library's part of a chip
 * @leds: the driver's part
 * @list: its LEDs; fixed after probe
 * @io_key: lets one chip's enable pin be another's GPIO line
 * @on_panic: sets @panicked
 * @panicked: no lock may be taken any more, nor work queued
 * @has_lines: it is a GPIO controller
 * @has_pwms: it is a PWM controller
 * @found: the probe has had an answer from it, if it can give one
 * @queue: has its own lock; the fields below are guarded by &ti_leds.io
 * @power: for power.c
 * @check: for power-loss.c
 * @sync: for sync.c, and those that call for a sync
 */
struct ti_leds_core {
	struct ti_leds *leds;
	struct list_head list;
	struct lock_class_key io_key;
	struct notifier_block on_panic;
	bool panicked;
	bool has_lines;
	bool has_pwms;
	bool found;
	struct ti_leds_queue queue;
	struct ti_leds_power power;
	struct ti_leds_check check;
	struct ti_leds_sync sync;
};

/* What becomes of a dark chip at the end of a sync */
enum ti_leds_rest {
	TI_LEDS_STAY_AWAKE,
	TI_LEDS_SLEEP_IF_IDLE,
	TI_LEDS_SLEEP_IF_DARK,
};

/* Do other drivers call on it, with locks of their own held? */
static inline bool ti_leds_provides(const struct ti_leds_core *core)
{
	return core->has_lines || core->has_pwms;
}

static inline struct ti_led *to_ti_led(struct led_classdev *cdev)
{
	return container_of(cdev, struct ti_led, mc.led_cdev);
}

static inline struct ti_leds_board *ti_leds_board_of(const struct ti_led *led)
{
	return &led->core->leds->board;
}

static inline unsigned int ti_leds_channel(const struct ti_led *led, unsigned int color)
{
	return led->mc.subled_info[color].channel;
}

static inline struct ti_leds_output *ti_leds_output_of(const struct ti_led *led, unsigned int color)
{
	return &ti_leds_board_of(led)->outputs[ti_leds_channel(led, color)];
}

static inline bool ti_leds_has_colors(const struct ti_led *led)
{
	return led->mc.subled_info != &led->single;
}

static inline bool ti_leds_is_dimmer(const struct ti_led *led)
{
	return ti_leds_channel(led, 0) >= ti_leds_board_of(led)->num_outputs;
}

/* A @level from 0 to 255 as a brightness of @led */
static inline u8 ti_leds_in_range(const struct ti_led *led, u8 level)
{
	return ti_leds_portion(level, TI_LEDS_FULL, led->mc.led_cdev.max_brightness);
}

/* queue.c */
void ti_leds_queue_init(struct ti_leds_queue *queue, work_func_t worker);
bool ti_leds_schedule(struct ti_leds_queue *queue, ktime_t when);

/* lines.c */
void ti_leds_wish_get(const struct ti_leds_wish *wish);
void ti_leds_wish_put(const struct ti_leds_wish *wish);
void ti_leds_complete_wish(struct ti_leds_wish *wish, const struct ti_led *led, unsigned int color,
			   u32 repeat);
int ti_leds_make_line(struct ti_leds_wish *wish, const struct ti_led *led, unsigned int color,
		      const struct ti_leds_table *table);
int ti_leds_add_colors(struct ti_leds_wish *wish, const struct ti_led *led);
void ti_leds_join_colors(struct ti_leds_wish *wish, u32 repeat);

/* wish.c */
void ti_leds_wish_init(struct ti_led *led);
void ti_leds_wish_for(struct ti_led *led, const struct ti_leds_wish *wish, u8 brightness);
bool ti_leds_wish_level(struct ti_led *led, enum ti_leds_state state, u8 brightness);
bool ti_leds_wish_brightness(struct ti_led *led, u8 brightness, bool triggered);
void ti_leds_wish_end_at(struct ti_led *led, ktime_t end);
void ti_leds_wish_clear(struct ti_led *led);
void ti_leds_wish_restore(struct ti_led *led);
struct ti_leds_wish ti_leds_last_wish(const struct ti_led *led);
u8 ti_leds_intensity(const struct ti_led *led, const struct ti_leds_wish *wish, unsigned int color);
void ti_leds_mix(const struct ti_led *led, const struct ti_leds_wish *wish, u8 *levels);

/* snapshot.c */
void ti_leds_copy_wishes(struct ti_leds_core *core);
void ti_leds_copy_all_again(struct ti_leds_core *core);
void ti_leds_copy_final(struct ti_leds_core *core);
void ti_leds_start_patterns(struct ti_leds_core *core, ktime_t now);
bool ti_leds_is_on_chip(const struct ti_led *led);
void ti_leds_follow_plan(struct ti_leds_core *core);

/* led.c */

/* The LED core tells equal names apart by a suffix such as _1, which does not fit after this. */
#define TI_LEDS_LONG_NAME	(LED_MAX_NAME_SIZE - 2)

struct ti_led *ti_leds_new_led(struct ti_leds_core *core, struct fwnode_handle *node,
			       unsigned int num_colors);
void ti_leds_free_led(struct ti_led *led);
bool ti_leds_named(const struct fwnode_handle *node, const char *name);
int ti_leds_name(const struct ti_led *led, char *name);
int ti_leds_check_name(const struct ti_led *led);
void ti_leds_connect(struct ti_led *led, unsigned int color, unsigned int index);
void ti_leds_set_range(struct ti_led *led, u32 limit);

/* properties.c */
int ti_leds_check_types(struct ti_leds *leds, struct fwnode_handle *node);
int ti_leds_check_keep(struct ti_leds *leds, struct fwnode_handle *node);
int ti_leds_read_common(struct ti_led *led);
void ti_leds_finish_properties(struct ti_leds *leds);

/* tree.c */
int ti_leds_read_children(struct ti_leds *leds,
			  int (*read)(struct ti_leds *leds, struct fwnode_handle *node));
int ti_leds_read_tree(struct ti_leds *leds);

/* spare-outputs.c */
bool ti_leds_lines_in_order(const struct ti_leds_board *board);
int ti_leds_line_output(const struct ti_leds_board *board, unsigned int line);
bool ti_leds_may_be_pwm(const struct ti_leds *leds, int bank);
int ti_leds_use_spare_outputs(struct ti_leds *leds);

/* default-pattern.c */
int ti_leds_read_default_pattern(struct ti_led *led);

/* takeover.c */
int ti_leds_take_over(struct ti_leds_core *core);

/* power.c */
int ti_leds_power_get(struct ti_leds *leds);
void ti_leds_power_falls(struct ti_leds *leds);
int ti_leds_power_hold(struct ti_leds *leds);
void ti_leds_power_release(struct ti_leds *leds);
int ti_leds_power_on(struct ti_leds *leds);
int ti_leds_power_off(struct ti_leds *leds);
int ti_leds_power_disable(struct ti_leds *leds);
bool ti_leds_power_is_cut(struct ti_leds *leds);
void ti_leds_power_put(struct ti_leds *leds);

/* power-loss.c */
int ti_leds_recover(struct ti_leds *leds);
int ti_leds_check_limits(struct ti_leds *leds);
ktime_t ti_leds_check_power(struct ti_leds *leds, ktime_t next);

/* pace.c */
int ti_leds_pace_get(struct ti_leds *leds);
ktime_t ti_leds_pace_book(struct ti_leds_pace *pace, bool begins);

/* sync.c */
void ti_leds_work(struct work_struct *work);
int ti_leds_sleep(struct ti_leds *leds);
void ti_leds_sync_last(struct ti_leds *leds, enum ti_leds_rest rest);
int ti_leds_sync_lines(struct ti_leds *leds, enum ti_leds_rest rest);

/* pm.c */
void ti_leds_pm_start(struct ti_leds *leds);
void ti_leds_pm_stop(struct ti_leds *leds, enum ti_leds_rest rest);
enum ti_leds_rest ti_leds_rest_at_power_off(const struct ti_leds *leds);

/* class.c */
void ti_leds_set_pattern(struct ti_led *led, const struct ti_leds_wish *wish, u8 brightness);
int ti_leds_register(struct ti_led *led);
void ti_leds_unregister(struct ti_led *led);

/* color-trigger.c */
void ti_leds_trigger_offer(struct led_classdev *cdev);
int ti_leds_trigger_register(void);
void ti_leds_trigger_unregister(void);

/* brightness.c */
int ti_leds_brightness_add(struct ti_leds *leds);

/* gpio.c */
int ti_leds_gpio_add(struct ti_leds *leds);

/* pwm.c */
int ti_leds_pwm_add(struct ti_leds *leds);

/* debugfs.c */
void ti_leds_debugfs_init(void);
void ti_leds_debugfs_exit(void);
int ti_leds_debugfs_add(struct ti_leds *leds);

#endif
