// SPDX-License-Identifier: GPL-2.0-only
/*
 * The LED class devices. Their callbacks record a wish and call for the worker. None
 * touches the bus. Only pattern_set(), which is called from sysfs alone, may sleep.
 */

#include <linux/sched.h>

#include "../internal.h"

/* Long enough for a trigger to visit all its LEDs, so that they leave in one transfer. */
#define TI_LEDS_GATHER_US	300

/*
 * The timer trigger starts at 1 Hz and gets its two times one by one, so a script
 * asks for three blinks where it means one. Do not program a generator in vain.
 */
#define TI_LEDS_BLINK_GATHER_US	10000

#define TI_LEDS_DEFAULT_BLINK_MS 500

static const u32 ti_leds_default_ms[] = { TI_LEDS_DEFAULT_BLINK_MS, TI_LEDS_DEFAULT_BLINK_MS };

/* How many LEDs have the trigger of @cdev: none, just this one, or 2 for several */
static int ti_leds_trigger_users(const struct led_classdev *cdev)
{
#ifdef CONFIG_LEDS_TRIGGERS
	/* The only LED in its trigger's list has the list's head on both sides. */
	if (READ_ONCE(cdev->trigger))
		return READ_ONCE(cdev->trig_list.next) == READ_ONCE(cdev->trig_list.prev) ? 1 : 2;
#endif
	return 0;
}

/* At a chip brightness of 0 no wish changes a pin, so it can wait for the next sync. */
static void ti_leds_sync_by(struct ti_leds_queue *queue, ktime_t when)
{
	if (queue->percent)
		ti_leds_schedule(queue, when);
}

/* Wait only where more requests are likely. Only the first of them has to read the clock. */
static void ti_leds_sync_for(struct ti_led *led)
{
	struct ti_leds_queue *queue = &led->core->queue;

	if (ti_leds_trigger_users(&led->mc.led_cdev) < 2) {
		ti_leds_sync_by(queue, 0);
	} else if (queue->due > queue->gather_until) {
		queue->gather_until = ktime_add_us(ktime_get_boottime(), TI_LEDS_GATHER_US);
		ti_leds_sync_by(queue, queue->gather_until);
	}
}

/*
 * The panic trigger fires when a stopped CPU may hold any lock. On 32-bit ARM the
 * cpu trigger fires from the idle loop, where waking the worker would fire it again.
 */
static bool ti_leds_cannot_work(const struct ti_leds_core *core)
{
	return READ_ONCE(core->panicked) || (is_idle_task(current) && in_task());
}

/* A blink with no on time reads as dark, as the LED core's own does. Its level is kept apart. */
static void ti_leds_report_blink(struct ti_led *led)
{
	struct led_classdev *cdev = &led->mc.led_cdev;

	cdev->blink_brightness = led->wish.brightness;
	cdev->brightness = led->wish.state == TI_LEDS_NEVER_ON ? 0 : led->wish.brightness;
}

/* The LED has been given a brightness, which may equal the one that the probe found. */
static void ti_leds_stop_keeping(struct ti_led *led)
{
	if (led->kept)
		ti_leds_sync_for(led);
	led->kept = 0;
}

static void ti_leds_brightness_set(struct led_classdev *cdev, enum led_brightness brightness)
{
	struct ti_led *led = to_ti_led(cdev);
	struct ti_leds_queue *queue = &led->core->queue;
	unsigned long flags;

	if (ti_leds_cannot_work(led->core))
		return;

	brightness = min_t(unsigned int, brightness, cdev->max_brightness);
	spin_lock_irqsave(&queue->lock, flags);
	/* multi_intensity passes that 0 back. The end of the trigger would clear the times. */
	if (!brightness && led->wish.state == TI_LEDS_NEVER_ON && cdev->blink_delay_off)
		brightness = led->wish.brightness;
	/* Triggers and multi_intensity pass back the brightness that they find. */
	if (brightness &&
	    (brightness != led->kept || !(ti_leds_trigger_users(cdev) || ti_leds_has_colors(led))))
		ti_leds_stop_keeping(led);
	if (ti_leds_wish_brightness(led, brightness, ti_leds_trigger_users(cdev)))
		ti_leds_sync_for(led);
	if (led->wish.state == TI_LEDS_BLINK || led->wish.state == TI_LEDS_NEVER_ON)
		ti_leds_report_blink(led);
	spin_unlock_irqrestore(&queue->lock, flags);
}

/* Make the wish for a blink of @ms, as the chip rounds it. Returns whether it needed none. */
static bool ti_leds_round_blink(const struct ti_led *led, struct ti_leds_wish *wish, const u32 *ms)
{
	ti_leds_fit_blink(wish, ti_leds_board_of(led), ti_leds_channel(led, 0), ms[0], ms[1]);
	return wish->asked.ms[TI_LEDS_ON] == ms[0] && wish->asked.ms[TI_LEDS_OFF] == ms[1];
}

/* Find a blink that needs no rounding, with the time @kept of @ms and the other near default. */
static bool ti_leds_find_blink(const struct ti_led *led, struct ti_leds_wish *wish, const u32 *ms,
			       int kept)
{
	u32 tried[] = { ms[0], ms[1] };

	for (int i = 0; i <= 2 * (TI_LEDS_DEFAULT_BLINK_MS / 8); i++) {
		tried[!kept] = TI_LEDS_DEFAULT_BLINK_MS + (i % 2 ? -(i + 1) / 2 : i / 2);
		if (ti_leds_round_blink(led, wish, tried) && (wish->playable || !i))
			return true;
	}
	return false;
}

/*
 * The time @kept may be the first half of a blink that was read back, so it must not be rounded
 * beside the default for the other, which is 0 in @ms. If the chip has no blink for that, the
 * host plays it beside the default as that reads. Such a pair can be written back in its turn.
 */
static void ti_leds_keep_time(const struct ti_led *led, struct ti_leds_wish *wish, const u32 *ms,
			      int kept)
{
	u32 exact[2];

	ti_leds_round_blink(led, wish, ti_leds_default_ms);
	exact[!kept] = wish->asked.ms[kept ? TI_LEDS_ON : TI_LEDS_OFF];
	exact[kept] = ms[kept];

	if ((!ms[!kept] || ms[!kept] == exact[!kept]) && !ti_leds_find_blink(led, wish, ms, kept))
		*wish = (struct ti_leds_wish) {
			.state = TI_LEDS_BLINK,
			.pattern = ti_leds_blink_pattern(exact[0], exact[1]),
			.asked = ti_leds_blink_wave(exact[0], exact[1]),
			.origin = TI_LEDS_UNSTARTED,
		};
	else if (ms[!kept])
		ti_leds_round_blink(led, wish, ms);
}

/*
 * Make the wish for a blink. The timer trigger sets one time and passes the other back as
 * we rounded it. For that one, put what was asked for into @ms, or the result would depend
 * on the order of the two. If both are the real times already, they must not move again.
 */
static void ti_leds_make_blink(struct ti_led *led, struct ti_leds_wish *wish, u32 *ms,
			       const bool *passed_back)
{
	bool one_written = passed_back[0] != passed_back[1];
	unsigned int real = 0;
	unsigned long flags;

	spin_lock_irqsave(&led->core->queue.lock, flags);
	*wish = led->wish;
	for (int i = 0; wish->state == TI_LEDS_BLINK && i < 2; i++) {
		if (ms[i] != wish->asked.ms[i ? TI_LEDS_OFF : TI_LEDS_ON])
			continue;
		real++;
		ms[i] = one_written && passed_back[i] ? led->asked_ms[i] : ms[i];
	}
	spin_unlock_irqrestore(&led->core->queue.lock, flags);

	if (real < 2 && one_written)
		ti_leds_keep_time(led, wish, ms, passed_back[0]);
	else if (real < 2)
		ti_leds_round_blink(led, wish, ms);
}

static int ti_leds_blink_set(struct led_classdev *cdev, unsigned long *delay_on,
			     unsigned long *delay_off)
{
	const bool passed_back[] = {
		delay_on == &cdev->blink_delay_on, delay_off == &cdev->blink_delay_off,
	};
	u32 ms[] = {
		min_t(unsigned long, *delay_on, TI_LEDS_MAX_MS),
		min_t(unsigned long, *delay_off, TI_LEDS_MAX_MS),
	};
	struct ti_led *led = to_ti_led(cdev);
	struct ti_leds_queue *queue = &led->core->queue;
	struct ti_leds_wish wish = { .asked = ti_leds_blink_wave(ms[0], ms[1]) };
	unsigned long flags;
	u8 brightness;

	if (!ms[0] && !ms[1])
		ti_leds_round_blink(led, &wish, ti_leds_default_ms);
	else if (ms[0] && ms[1])
		ti_leds_make_blink(led, &wish, ms, passed_back);
	*delay_on = wish.asked.ms[TI_LEDS_ON];
	*delay_off = wish.asked.ms[TI_LEDS_OFF];

	spin_lock_irqsave(&queue->lock, flags);
	/* As in the LED core's own blink, a dark LED takes the level of its last. */
	brightness = cdev->brightness ?: cdev->blink_brightness ?: cdev->max_brightness;
	memcpy(led->asked_ms, ms, sizeof(ms));
	if (!ti_leds_has_pattern(&wish))
		ti_leds_wish_level(led, ms[0] ? TI_LEDS_STEADY : TI_LEDS_NEVER_ON, brightness);
	else if (led->wish.state == TI_LEDS_BLINK &&
		 ti_leds_same_wave(&led->wish.asked, &wish.asked))
		ti_leds_wish_brightness(led, brightness, false);
	else
		ti_leds_wish_for(led, &wish, brightness);
	ti_leds_report_blink(led);

	if (wish.playable || (wish.state == TI_LEDS_BLINK && !ms[0] != !ms[1]))
		ti_leds_sync_by(queue, ktime_add_us(ktime_get_boottime(), TI_LEDS_BLINK_GATHER_US));
	else
		ti_leds_sync_for(led);
	spin_unlock_irqrestore(&queue->lock, flags);
	return 0;
}

static bool ti_leds_same_lines(const struct ti_leds_wish *a, const struct ti_leds_wish *b)
{
	bool same = a->pattern.peak == b->pattern.peak && !a->colors == !b->colors;

	for (unsigned int i = 0; same && a->colors && i < a->colors->count; i++) {
		const struct ti_leds_pattern *own = &a->colors->color[i].wish.pattern;
		const struct ti_leds_pattern *other = &b->colors->color[i].wish.pattern;

		same = own->peak == other->peak && ti_leds_is_scaled_from(own, other);
	}
	return same && ti_leds_is_scaled_from(&a->pattern, &b->pattern);
}

/*
 * Have the LED play @wish, and take over its reference. If it is playing that endless pattern
 * already, it carries on. The lines are too many to compare with interrupts off.
 */
void ti_leds_set_pattern(struct ti_led *led, const struct ti_leds_wish *wish, u8 brightness)
{
	struct ti_leds_queue *queue = &led->core->queue;
	struct ti_leds_wish old;
	bool same;

	spin_lock_irq(&queue->lock);
	old = led->wish;
	ti_leds_wish_get(&old);
	spin_unlock_irq(&queue->lock);

	same = old.state == TI_LEDS_ENDLESS && wish->state == TI_LEDS_ENDLESS &&
	       ti_leds_same_lines(&old, wish);
	ti_leds_wish_put(&old);

	spin_lock_irq(&queue->lock);
	same &= led->wish.serial == old.serial;
	if (same) {
		ti_leds_wish_put(wish);
		ti_leds_wish_restore(led);
	} else {
		ti_leds_stop_keeping(led);
		ti_leds_wish_for(led, wish, brightness);
	}
	led->mc.led_cdev.brightness = brightness;
	if (!same || ti_leds_wish_brightness(led, brightness, false))
		ti_leds_sync_for(led);
	spin_unlock_irq(&queue->lock);
}

static int ti_leds_pattern_set(struct led_classdev *cdev, struct led_pattern *tuples, u32 len,
			       int repeat)
{
	struct ti_led *led = to_ti_led(cdev);
	struct ti_leds_wish wish = {};
	int ret;

	/* The pattern trigger passes 0, not -1, until someone writes to its repeat file. */
	ret = ti_leds_pattern_init(&wish.pattern, tuples, len, cdev->max_brightness, repeat > 0);
	if (ret) {
		spin_lock_irq(&led->core->queue.lock);
		ti_leds_wish_restore(led);
		spin_unlock_irq(&led->core->queue.lock);
		if (ret == -EINVAL)
			dev_warn_ratelimited(cdev->dev, "hw_pattern refused: it takes no time\n");
		return ret;
	}

	ti_leds_complete_wish(&wish, led, 0, max(repeat, 0));
	ti_leds_set_pattern(led, &wish, wish.pattern.peak);
	return 0;
}

static int ti_leds_pattern_clear(struct led_classdev *cdev)
{
	struct ti_led *led = to_ti_led(cdev);
	unsigned long flags;

	spin_lock_irqsave(&led->core->queue.lock, flags);
	ti_leds_wish_clear(led);
	spin_unlock_irqrestore(&led->core->queue.lock, flags);
	return 0;
}

/* Any trigger ends the tree's pattern. Of one that starts idle, its uevent is the only sign. */
static int ti_leds_uevent(TI_LEDS_UEVENT_CONST struct device *dev, struct kobj_uevent_env *env)
{
	struct led_classdev *cdev = dev_get_drvdata(dev);
	struct ti_led *led = to_ti_led(cdev);

	spin_lock_irq(&led->core->queue.lock);
	if (ti_leds_trigger_users(cdev) && led->wish.state == TI_LEDS_INHERITED) {
		cdev->brightness = 0;
		ti_leds_wish_level(led, TI_LEDS_STEADY, 0);
		ti_leds_sync_for(led);
	}
	spin_unlock_irq(&led->core->queue.lock);
	return 0;
}

static const struct device_type ti_leds_led_type = { .uevent = ti_leds_uevent };

/*
 * The LED core gets the node only now. At registration it would make another name of it, and take
 * max-brightness even if the output cannot do that much. The trigger reads led-pattern from it.
 */
static void ti_leds_attach_node(struct ti_led *led)
{
	struct led_classdev *cdev = &led->mc.led_cdev;

	mutex_lock(&cdev->led_access);
	device_set_node(cdev->dev, led->node);
	if (led->wish.state == TI_LEDS_INHERITED && !ti_leds_output_of(led, 0)->keep)
		cdev->dev->type = &ti_leds_led_type;
	fwnode_property_read_string(led->node, "linux,default-trigger", &cdev->default_trigger);
	led_trigger_set_default(cdev);
	mutex_unlock(&cdev->led_access);
}

/*
 * Some multicolor classes put their own files in place of the driver's, so give the class none.
 * Add them before the worker can have news of them, and announce them as a trigger does its own.
 */
static int ti_leds_register_multicolor(struct ti_led *led)
{
	struct led_classdev *cdev = &led->mc.led_cdev;
	const struct attribute_group **groups = cdev->groups;
	int ret;

	cdev->groups = NULL;
	ret = led_classdev_multicolor_register(led->core->leds->dev, &led->mc);
	if (ret || !groups)
		return ret;

	ret = device_add_groups(cdev->dev, groups);
	if (!ret)
		kobject_uevent(&cdev->dev->kobj, KOBJ_CHANGE);
	return ret;
}

int ti_leds_register(struct ti_led *led)
{
	struct led_classdev *cdev = &led->mc.led_cdev;
	struct device *dev = led->core->leds->dev;
	char name[LED_MAX_NAME_SIZE];
	int ret;

	/* Any name that can fail has been checked. */
	ti_leds_name(led, name);
	cdev->name = name;
	cdev->brightness_set = ti_leds_brightness_set;
	cdev->blink_set = ti_leds_blink_set;
	cdev->pattern_set = ti_leds_pattern_set;
	cdev->pattern_clear = ti_leds_pattern_clear;

	/* Without the multicolor class, a multi-led is one LED that lights all its colours. */
	if (IS_REACHABLE(CONFIG_LEDS_CLASS_MULTICOLOR) && ti_leds_has_colors(led))
		ret = ti_leds_register_multicolor(led);
	else
		ret = led_classdev_register(dev, cdev);
	cdev->name = IS_ERR_OR_NULL(cdev->dev) ? NULL : dev_name(cdev->dev);
	/* The LED core says this too if a name is taken, and has no room for a number. */
	if (ret == -ENOMEM && strlen(name) >= TI_LEDS_LONG_NAME)
		return ti_leds_refuse_node(dev, led->node, "another LED has the name %s", name);
	if (ret)
		return dev_err_probe(dev, ret, "cannot register the LED %s\n", name);

	if (led->node)
		ti_leds_attach_node(led);
	return 0;
}

/* Also right for a multicolor LED, and for one that was never registered. */
void ti_leds_unregister(struct ti_led *led)
{
	struct led_classdev *cdev = &led->mc.led_cdev;

	if (IS_ERR_OR_NULL(cdev->dev))
		return;

	/* The LED core drops the trigger before the files, so a write could set a new one. */
	mutex_lock(&cdev->led_access);
	led_sysfs_disable(cdev);
	mutex_unlock(&cdev->led_access);
	led_classdev_unregister(cdev);
}
