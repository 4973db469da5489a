/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The simulated board: buses, pins, and the chip models behind them.
 *
 * A model takes bytes off the wire and says what each pin does over time. It is
 * written from the datasheet, and shares nothing with the drivers. One is
 * plugged in, and wired as its node says, wherever a known chip appears on a
 * simulated bus. It stays there after the device has gone.
 */
#ifndef SIM_H
#define SIM_H

#include <linux/hrtimer.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "compat.h"

struct device;
struct device_node;
struct sim_chip;

/* A pin's level is its duty, with 255 for always on. Flicker above 100 Hz is a level. */
#define SIM_FULL	255

enum sim_wire {
	SIM_SUPPLY,
	SIM_ENABLE,
	SIM_RESET,
	SIM_GATE1,
	SIM_GATE2,
	SIM_ERROR,
	SIM_WIRES
};

/* Each bit of &sim_knobs.readings picks the second reading of something a datasheet leaves open. */
#define SIM_TCA6507_READS_STAY		BIT(0)	/* reads do not auto-increment */
#define SIM_TCA6507_ONE_SHOT_REPEATS	BIT(1)	/* selecting a finished one-shot replays it */
#define SIM_TCA6507_DARK_FADE_STAYS	BIT(7)	/* a fade begun at intensity 0 stays dark */
#define SIM_LP3943_WRITE_RESTARTS	BIT(2)	/* writing PSC or PWM restarts the period */
#define SIM_TLC59208F_WRITES_ASLEEP	BIT(3)	/* registers take writes during SLEEP */
#define SIM_TLC6C5816_CRC_IS_OLDER	BIT(4)	/* a latch loads the CRC of the frame before */
#define SIM_PWM_RESTS_LOW		BIT(5)	/* a disabled PWM is low, not high */

/**
 * struct sim_model - a kind of chip. All is called with sim_lock, at &sim_chip.now.
 * @names: the device names that it stands in for, its own first
 * @pins: outputs per chip, or the most that one has
 * @state_size: bytes of &sim_chip.state per chip
 * @enable_is_low: its enable pin is active low
 * @populate: read from its node which chips a new chain has; return their outputs. Optional.
 * @power_changed: the supply, enable or reset has just started or stopped it. Optional.
 * @reset: go to the power-up state
 * @tick: do what is due; return when a pin or flag next changes by itself
 * @level: what a pin shows
 * @asleep: is it in a low-power mode of its own? Optional.
 * @command: handle a word and a number written to its ctl file. Optional.
 * @start: I2C: a start condition and an address; return the acknowledge
 * @write: I2C: a byte from the host; return the acknowledge
 * @read: I2C: a byte for the host
 * @stop: I2C: a stop condition. Optional.
 * @shift: SPI: one clock; return the bit that was on MISO
 * @latch: SPI: the chip select has risen
 * @num_regs: how many registers lead &sim_chip.state
 */
struct sim_model {
	const char *names[4];
	unsigned int pins;
	size_t state_size;
	bool enable_is_low;
	unsigned int (*populate)(struct sim_chip *chip, struct device_node *node);
	void (*power_changed)(struct sim_chip *chip);
	void (*reset)(struct sim_chip *chip);
	ktime_t (*tick)(struct sim_chip *chip);
	u8 (*level)(struct sim_chip *chip, unsigned int pin);
	bool (*asleep)(struct sim_chip *chip);
	int (*command)(struct sim_chip *chip, const char *word, unsigned int number);
	bool (*start)(struct sim_chip *chip, u8 address, bool read);
	bool (*write)(struct sim_chip *chip, u8 byte);
	u8 (*read)(struct sim_chip *chip);
	void (*stop)(struct sim_chip *chip);
	bool (*shift)(struct sim_chip *chip, bool bit);
	void (*latch)(struct sim_chip *chip, unsigned int bits, bool damaged);
	unsigned int num_regs;
};

/**
 * struct sim_pin - what a pin has done since the last sim_mark()
 * @level: its level now
 * @peak: the highest level
 * @least: the lowest level other than dark, or 0
 * @changes: changes of level
 * @pulses: changes from dark to lit
 * @changed_at: the last change
 * @edge_at: the last change between dark and lit, or 0
 * @min_us: the shortest whole time spent dark [0] and lit [1], or 0
 * @max_us: the longest
 */
struct sim_pin {
	u8 level;
	u8 peak;
	u8 least;
	u32 changes;
	u32 pulses;
	ktime_t changed_at;
	ktime_t edge_at;
	u32 min_us[2];
	u32 max_us[2];
};

struct sim_event {
	ktime_t at;
	u16 pin;
	u8 level;
};

#define SIM_TRACE_LEN	16384

/**
 * struct sim_stats - a chip's traffic since the last sim_mark()
 * @transfers: from start to stop, or SPI frames; failed ones too
 * @clocks: 2 for an I2C transfer, 1 for a repeated start and 9 for a byte; 1 for an SPI bit
 * @reads: I2C transfers that read
 * @repeats: SPI frames that changed nothing; they count as @transfers too
 * @needless: writes that changed nothing and might disturb a generator
 * @early_gates: times that a gate opened with no frame latched
 * @resets: times that a pin or the supply stopped the chip
 * @violations: things done that the datasheet forbids
 */
struct sim_stats {
	u32 transfers;
	u32 clocks;
	u32 reads;
	u32 repeats;
	u32 needless;
	u32 early_gates;
	u32 resets;
	u32 violations;
};

/**
 * struct sim_snapshot - what a chip's pins and bus did from the mark to a given time
 * @end: that time
 * @stats: the traffic
 * @pins: the outputs
 * @events: how many changes there were
 */
struct sim_snapshot {
	ktime_t end;
	struct sim_stats stats;
	struct sim_pin *pins;
	u32 events;
};

/**
 * struct sim_branch - a part of an I2C bus
 * @mux: the multiplexer that it is behind, or NULL for the controller's own wires
 * @channel: of that multiplexer
 */
struct sim_branch {
	struct sim_mux *mux;
	u32 channel;
};

/**
 * struct sim_chip - a model on a bus; guarded by sim_lock
 * @list: in sim_chips
 * @model: its kind
 * @name: the name of its device
 * @bus: the controller's device
 * @branch: where on that bus it is
 * @address: its I2C address
 * @units: chips in its chain
 * @num_pins: the length of @pins
 * @lines: the GPIO line on each wire, or -1
 * @pwms: the PWM on each gate, or -1
 * @supply_is_low: the supply's switch is active low
 * @unplugged: it has neither power nor bus
 * @domain_off: its power domain has been switched off
 * @supplied: it has power
 * @running: it has power, and is neither disabled nor in reset
 * @hung: it ignores the bus until it is reset
 * @ramp_end: its supply is too low for it to answer until then
 * @kill_pins: mask of the pins that switch the board off when they sink
 * @selected: it acknowledged the current I2C message
 * @supplied_at: when @supplied last changed
 * @running_at: when @running last changed
 * @now: how far it has been simulated
 * @stats: its traffic
 * @pins: its outputs
 * @trace: a ring of its outputs' changes
 * @events: changes since the last sim_mark()
 * @told: how many of @events its news file has given out
 * @closed: the copy that the "record" command made; it has no end once there is a new mark
 * @timer: queues @work, if the chip must act with nobody looking
 * @work: simulates up to the present
 * @debugfs: its folder
 * @state: the model's own
 */
struct sim_chip {
	struct list_head list;
	const struct sim_model *model;
	char name[24];
	struct device *bus;
	struct sim_branch branch;
	u16 address;
	unsigned int units;
	unsigned int num_pins;
	int lines[SIM_WIRES];
	int pwms[2];
	bool supply_is_low;
	bool unplugged;
	bool domain_off;
	bool supplied;
	bool running;
	bool hung;
	ktime_t ramp_end;
	u32 kill_pins;
	bool selected;
	ktime_t supplied_at;
	ktime_t running_at;
	ktime_t now;
	struct sim_stats stats;
	struct sim_pin *pins;
	struct sim_event *trace;
	u32 events;
	u32 told;
	struct sim_snapshot closed;
	struct hrtimer timer;
	struct work_struct work;
	struct dentry *debugfs;
	void *state;
};

enum sim_adapter {
	SIM_PLAIN_I2C,
	SIM_SMBUS_BYTES,
	SIM_SMBUS_BLOCKS,
	SIM_SHORT_MESSAGES,	/* plain I2C, but one message of at most 4 bytes at a time */
	/* These have no quirk to say what they make of two writes in one transfer. */
	SIM_ONE_MESSAGE,	/* -EOPNOTSUPP */
	SIM_INVALID_PAIR,	/* -EINVAL */
	SIM_FAILED_PAIR,	/* sends the first, and gives -EIO */
	SIM_NO_RESTART,		/* runs them together, with no start and no error */
};

enum sim_miso {
	SIM_MISO_WIRED,
	SIM_MISO_LOW,
	SIM_MISO_HIGH,
	SIM_MISO_NOISE,
};

/**
 * struct sim_knobs - faults and choices for the whole board; each is a debugfs file too
 * @dead: every transfer fails
 * @fail_in: counts transfers down; the one that takes it to 0 fails
 * @cut: that transfer gets half way first; with 2, I2C reports no error but too few messages
 * @fail_call_in: the same count for calls to the GPIO controller, PWMs and regulators
 * @flip: flip this bit of the next SPI frame, counted from 1 at its end
 * @miso: an &enum sim_miso
 * @dry_after: the next SPI frame empties the FIFO after so many bytes, as the CPU is called away
 * @adapter: an &enum sim_adapter
 * @absent: chips that appear from now on are unplugged
 * @ramp_ms: chips that appear or get power from now on do not answer for so long
 * @suspend_cuts_power: every chip is reset during system suspend
 * @power_domain: chips that appear from now on have no power while they are runtime suspended
 * @readings: see above
 * @lenient: violations are counted, but do not fail the run
 */
struct sim_knobs {
	u32 dead;
	u32 fail_in;
	u32 cut;
	u32 fail_call_in;
	u32 flip;
	u32 miso;
	u32 dry_after;
	u32 adapter;
	u32 absent;
	u32 ramp_ms;
	u32 suspend_cuts_power;
	u32 power_domain;
	u32 readings;
	u32 lenient;
};

/*
 * A file calls only those that come before it here. Tests use the functions that are exported,
 * which take sim_lock themselves. Models and buses hold it.
 */

/* state.c */
extern struct sim_knobs sim_knobs;
extern struct mutex sim_lock;
extern struct list_head sim_chips;
struct sim_chip *sim_lookup(const char *name);
struct sim_chip *sim_find(const char *name);
bool sim_call_fails(void);

/* wires.c */
#define SIM_LINES	54
#define SIM_PWMS	2

extern struct pwm_state sim_pwms[SIM_PWMS];
bool sim_line(int line, bool undriven);
void sim_drive_line(unsigned int line, bool driven, bool value);
bool sim_line_is_driven(unsigned int line);
bool sim_read_line(unsigned int line);
void sim_pull_line(int line, bool high);
void sim_clear_lines(void);
void sim_wire_interrupts(struct gpio_irq_chip *irq);
u8 sim_pwm_low_level(int pwm, u64 *low_ns);

/* chip.c */
void sim_run(struct sim_chip *chip, ktime_t until);
void sim_check_power(struct sim_chip *chip);
void sim_cycle_power(struct sim_chip *chip);
__printf(2, 3) void sim_violation(struct sim_chip *chip, const char *fmt, ...);
void sim_update(struct sim_chip *chip);
void sim_mark(struct sim_chip *chip);
void sim_mark_pin(struct sim_chip *chip, unsigned int pin);
int sim_command(struct sim_chip *chip, const char *word, unsigned int number);

/* The models. Kbuild lists one for each file in that folder. */
extern const struct sim_model SIM_MODELS;

/* views.c */
#define SIM_LINE_SIZE	128

extern struct dentry *sim_root;
int sim_take_line(char *line, const char __user *text, size_t len);
void sim_debugfs_add(struct sim_chip *chip);

/* domain.c */
extern struct dev_pm_domain sim_domain;

/* wiring.c */
void sim_plug(struct device *dev, const char *name, u16 address);
void sim_unplug_all(void);

/* bus.c */
bool sim_transfer_fails(bool *cut);
void sim_bus_shutdown(struct device *bus);
extern const struct dev_pm_ops sim_bus_pm_ops;

/* gpio.c, regulator.c, pwm.c, i2c.c, spi.c and neighbour.c */
int sim_gpio_drive(unsigned int line, bool driven, bool value);
extern struct platform_driver sim_i2c_driver, sim_spi_driver, sim_gpio_driver, sim_pwm_driver;
extern struct platform_driver sim_regulator_driver;
extern struct notifier_block sim_i2c_notifier, sim_spi_notifier;
int sim_spi_add_controller(struct device *dev);
extern struct spi_driver sim_neighbour_driver;

/* mux.c */
struct i2c_client;
struct i2c_msg;
struct device *sim_locate(struct device *dev, struct sim_branch *branch);
bool sim_is_connected(const struct sim_branch *branch);
bool sim_mux_byte(struct device *bus, struct i2c_msg *msg, int i);
void sim_mux_stop(void);
void sim_mux_plug(struct i2c_client *client, bool plugged);

/* board.c */
int sim_apply(const char *path);
int sim_remove(void);
void sim_clear(void);

/* debugfs.c */
void sim_debugfs_init(void);

#endif
