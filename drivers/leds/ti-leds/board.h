/* SPDX-License-Identifier: GPL-2.0-only */
/* What a kind of chip can do, and how the device tree has wired it. Both are fixed after probe. */
#ifndef TI_LEDS_BOARD_H
#define TI_LEDS_BOARD_H

#include <linux/ktime.h>
#include <linux/math.h>
#include <linux/minmax.h>

#define TI_LEDS_FULL		255
#define TI_LEDS_MAX_GENERATORS	3
#define TI_LEDS_MAX_DIM_WAVES	9
#define TI_LEDS_NONE		(-1)

struct fwnode_handle;
struct led_classdev_mc;
struct ti_leds;
struct ti_leds_plan;
struct ti_leds_wave;

/**
 * struct ti_leds_readiness - which waves a chip's generators would start to play at once
 * @from: none before this time
 * @min_prescale: none with a lower %TI_LEDS_PRESCALE
 */
struct ti_leds_readiness {
	ktime_t from;
	u8 min_prescale;
};

/**
 * struct ti_leds_chip - a kind of chip
 * @name: starts the names of LEDs that the tree does not name
 * @supply: the name of its supply
 * @gpio_label: the label of its GPIO controller, if not the device's name
 * @wake_us: from power or enable to the first transfer
 * @reset_us: the least time to stay disabled
 * @ramp_gap_ms: the least time to leave the supply off, if no pin resets the chip
 * @pwm_tick_us: if its generators can be PWM channels, the tick of their prescalers
 * @num_generators: how many generators it has; unless @own_levels, each gives one level
 * @wave_gens: mask of the generators that play waves: 0, 1 or both. A chip that
 *	has any has at most %TI_LEDS_MAX_SHARED outputs.
 * @outputs_per_selector: how many outputs one register switches
 * @level_step: its levels are multiples of this
 * @has_enable: it takes enable-gpios
 * @has_reset: it takes reset-gpios
 * @own_levels: each output has a level of its own
 * @gated: its outputs are on or off, and its generators are gates with fixed members
 * @dim_waves: a wave may peak at any level, or at that of the generator which
 *	plays no waves (the master); it has at most %TI_LEDS_MAX_DIM_WAVES outputs
 * @restarts: a wave can be started at any segment, or played for just one
 * @gpio_in_order: if it has GPIO children, they are its only lines, numbered in order
 * @fit: change the times of a wave to the nearest that a generator plays, and set its
 *	code; or return false. Pure. NULL if no generator plays waves.
 * @readiness: NULL if its generators are always ready. While they are not, encode()
 *	sets their waves up and the host plays them.
 * @read: check that the chip is there, and put what it shows into the plan: the pins'
 *	level, gen and on_wave, and the generators' level and wave. -EADDRNOTAVAIL
 *	says that it has logged a wrong address. NULL if the chip cannot be read.
 * @encode: turn the plan into the image, and change nothing else
 * @write: bring the chip up to the image, whatever &ti_leds.contents is
 * @sleep: prepare a dark chip for its lowest-power state. Optional.
 * @failed: learn that a sync has failed, on the bus or at the supply or a pin. Optional.
 * @read_pins: return the levels at the pins as a mask, or an error. Optional.
 */
struct ti_leds_chip {
	const char *name;
	const char *supply;
	const char *gpio_label;
	unsigned int wake_us;
	unsigned int reset_us;
	unsigned int ramp_gap_ms;
	unsigned int pwm_tick_us;
	u8 num_generators;
	u8 wave_gens;
	u8 outputs_per_selector;
	u8 level_step;
	bool has_enable;
	bool has_reset;
	bool own_levels;
	bool gated;
	bool dim_waves;
	bool restarts;
	bool gpio_in_order;
	bool (*fit)(struct ti_leds_wave *wave);
	struct ti_leds_readiness (*readiness)(const struct ti_leds *leds);
	int (*read)(struct ti_leds *leds, struct ti_leds_plan *found);
	void (*encode)(const struct ti_leds *leds, const struct ti_leds_plan *plan, void *image);
	int (*write)(struct ti_leds *leds, const void *image);
	int (*sleep)(struct ti_leds *leds);
	void (*failed)(struct ti_leds *leds);
	int (*read_pins)(struct ti_leds *leds);
};

enum ti_leds_role {
	TI_LEDS_UNUSED,
	TI_LEDS_LED,
	TI_LEDS_GPIO,
	TI_LEDS_PWM,
	TI_LEDS_SENSE,	/* the chip uses the pin as an input */
};

/**
 * struct ti_leds_output - one pin, or the level that a dimmer sets
 * @led: the LED that it belongs to, or NULL
 * @led_node: the node of @led, or NULL
 * @node: the node whose reg names it, or NULL
 * @role: what it is while no GPIO or PWM consumer has requested it
 * @bank: the bank that it is in, or %TI_LEDS_NONE
 * @limit: the highest of the chip's levels that its LED may show
 * @switched: it has no level of its own, so any brightness is full
 * @inverted: its LED is lit while it is released
 * @line: it is a GPIO line, or becomes one on request
 * @keep: the probe leaves it as it was found
 */
struct ti_leds_output {
	struct led_classdev_mc *led;
	struct fwnode_handle *led_node;
	struct fwnode_handle *node;
	enum ti_leds_role role:8;
	s8 bank;
	u8 limit;
	bool switched;
	bool inverted;
	bool line;
	bool keep;
};

/**
 * struct ti_leds_board - one chip, or one chain of chips
 * @chip: its kind
 * @num_outputs: how many pins it has
 * @outputs: those, followed by one entry for the dimmer of each bank
 * @banks: the node of each bank, or NULL. Bank N is the outputs that generator N is
 *	reserved for.
 */
struct ti_leds_board {
	const struct ti_leds_chip *chip;
	unsigned int num_outputs;
	struct ti_leds_output *outputs;
	struct fwnode_handle *banks[TI_LEDS_MAX_GENERATORS];
};

/* The length of &ti_leds_board.outputs, and of each array that runs parallel to it */
static inline unsigned int ti_leds_num_entries(const struct ti_leds_board *board)
{
	return board->num_outputs + board->chip->num_generators;
}

/* The index of the dimmer of @bank in those arrays */
static inline unsigned int ti_leds_dimmer(const struct ti_leds_board *board, int bank)
{
	return board->num_outputs + bank;
}

/* @bank may be %TI_LEDS_NONE, or one that this chip lacks. */
static inline bool ti_leds_has_dimmer(const struct ti_leds_board *board, int bank)
{
	return bank != TI_LEDS_NONE && bank < board->chip->num_generators &&
	       board->outputs[ti_leds_dimmer(board, bank)].role == TI_LEDS_LED;
}

static inline bool ti_leds_is_dimmed(const struct ti_leds_board *board, unsigned int output)
{
	return ti_leds_has_dimmer(board, board->outputs[output].bank);
}

/* Does the chip's brightness scale @output, which may be a dimmer? Never it and its members. */
static inline bool ti_leds_is_scaled(const struct ti_leds_board *board, unsigned int output)
{
	return output < board->num_outputs ? !board->outputs[output].switched :
					     !board->chip->own_levels;
}

/* The nearest of the chip's levels, within the limit of @output. Only 0 is dark. */
static inline u8 ti_leds_fit_level(const struct ti_leds_board *board, unsigned int output,
				   unsigned int level)
{
	unsigned int step = board->chip->level_step;

	if (!level)
		return 0;
	return min_t(unsigned int, max(DIV_ROUND_CLOSEST(level, step), 1U) * step,
		     board->outputs[output].limit);
}

/* From the level of an output's light to that at which it sinks, or back */
static inline u8 ti_leds_flip(const struct ti_leds_board *board, unsigned int output, u8 level)
{
	return board->outputs[output].inverted ? TI_LEDS_FULL - level : level;
}

#endif
