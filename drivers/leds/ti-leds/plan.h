/* SPDX-License-Identifier: GPL-2.0-only */
/* A plan: what each pin and each generator of a chip is to do at one moment. */
#ifndef TI_LEDS_PLAN_H
#define TI_LEDS_PLAN_H

#include "board.h"
#include "wave.h"

/* A chip whose outputs share generators has no more of them than this. */
#define TI_LEDS_MAX_SHARED	16

/**
 * struct ti_leds_generator - one piece of shared level or timing hardware
 * @wave: what it plays for its @wave_users, or with @pwm, just the code
 * @users: mask of the outputs that hold it, even if they are dark just now
 * @wave_users: those of @users that it has @wave for; the rest take only its @level
 * @level: its steady level, and the peak of its wave
 * @starts: goes up each time that @wave must start afresh
 * @first: the segment at which it then starts
 * @running: its @wave_users follow it; until then, the host plays their patterns
 * @at_master: its peak is the master's level, in place of @level
 * @pwm: a PWM consumer has it
 */
struct ti_leds_generator {
	struct ti_leds_wave wave;
	unsigned long users;
	unsigned long wave_users;
	u8 level;
	u8 starts;
	u8 first;
	bool running;
	bool at_master;
	bool pwm;
};

/**
 * struct ti_leds_pin - one output in a plan
 * @level: for how much of the time it sinks, before any dimmer; or the peak of its wave
 * @gen: the generator that it follows, or %TI_LEDS_NONE
 * @on_wave: it follows the wave of @gen, and not just its level
 * @on_host: the host plays its pattern
 * @light: the level of light that its wish, or the host's playing, calls for
 * @top: the level for the pattern's peak, if @light holds until @due; else 0
 * @toggles: &ti_leds_wish.toggles of that wish
 * @serial: &ti_leds_wish.serial of that wish
 * @due: with @on_host, when @light is to change next
 *
 * A chip's driver needs only the first three. The rest is for the next plan.
 */
struct ti_leds_pin {
	u8 level;
	s8 gen;
	bool on_wave;
	bool on_host;
	u8 light;
	u8 top;
	u8 toggles;
	u32 serial;
	ktime_t due;
};

/**
 * struct ti_leds_levels - how the levels were shared out, so that the next plan can keep them
 * @wanted: the level of light that each output asked for
 * @given: the level that it got; 0 if it got none, or its level varies on the host
 * @fades: mask of the outputs whose fade is on a generator, which no new level may take
 */
struct ti_leds_levels {
	u8 wanted[TI_LEDS_MAX_SHARED];
	u8 given[TI_LEDS_MAX_SHARED];
	unsigned long fades;
};

/**
 * struct ti_leds_plan - a plan
 * @pins: parallel to &ti_leds_board.outputs
 * @gens: the generators
 * @starved: mask of the outputs that stay dark for want of a level within their limit
 * @in_step: the waves of generators 0 and 1 must keep in step
 * @final: the host is leaving the chip for good
 * @live: the pins follow it, and the next plan comes without delay. A pulse that falls
 *	between the two is then recent enough to be shown.
 * @next: when the host's patterns call for another plan, or KTIME_MAX
 * @return_at: when a pattern on the host may take a generator that has room, or KTIME_MAX
 * @unscaled: the levels at a chip brightness of 100
 * @scaled: the levels at the present chip brightness
 */
struct ti_leds_plan {
	struct ti_leds_pin *pins;
	struct ti_leds_generator gens[TI_LEDS_MAX_GENERATORS];
	unsigned long starved;
	bool in_step;
	bool final;
	bool live;
	ktime_t next;
	ktime_t return_at;
	struct ti_leds_levels unscaled;
	struct ti_leds_levels scaled;
};

#endif
