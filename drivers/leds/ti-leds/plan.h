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
 * @asked: &ti_leds_request.level
 * @intensity: &ti_leds_request.intensity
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
	u8 asked;
	u8 intensity;
	u8 light;
	u8 top;
	u8 toggles;
	u32 serial;
	ktime_t due;
};

enum ti_leds_job {
	TI_LEDS_FREE,	/* for a dimmer, a PWM, or the fades that have no generator of their own */
	TI_LEDS_LEVEL,	/* a steady level */
	TI_LEDS_FADE,	/* the host changes its level, to play one pattern */
	TI_LEDS_WAVE,	/* a wave, whose peak is a steady level too */
};

/**
 * struct ti_leds_setting - what one generator does
 * @job: the kind of thing
 * @level: the level at which its users sink, or the peak of their pattern. If it is free,
 *	the level at which it is held while fades crowd it.
 * @leader: for a wave or a fade, an output that has the pattern
 */
struct ti_leds_setting {
	enum ti_leds_job job:8;
	u8 level;
	u8 leader;
};

/* The generators are shared out up to three times, each from the answer before. */
enum ti_leds_question {
	TI_LEDS_AT_FULL,	/* as if the chip's brightness were 100, and the host awake */
	TI_LEDS_SCALED,		/* at the present chip brightness */
	TI_LEDS_ASLEEP,		/* and without the host, if it is away */
	TI_LEDS_QUESTIONS
};

/**
 * struct ti_leds_answer - how the generators are shared out. The masks are of outputs.
 * @gens: the setting of each generator
 * @users: those that follow each
 * @on_chip: those whose pattern is to be played by generators
 * @rounding: those whose fades the host plays with no generator of their own
 * @crowded: those of @rounding that have wanted more levels at once than there are
 * @given: the level of light that each output has while it is lit, or at its peak
 * @crowded_until: when @crowded ends, unless that happens again
 */
struct ti_leds_answer {
	struct ti_leds_setting gens[TI_LEDS_MAX_GENERATORS];
	u16 users[TI_LEDS_MAX_GENERATORS];
	u16 on_chip;
	u16 rounding;
	u16 crowded;
	u8 given[TI_LEDS_MAX_SHARED];
	ktime_t crowded_until;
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
 * @settled: @answers hold for as long as the wishes do, and until @return_at
 * @percent: the chip's brightness
 * @next: when the host's patterns call for another plan, or KTIME_MAX
 * @return_at: when a pattern on the host may take a generator that has room, or KTIME_MAX
 * @answers: to each question. The last is what the chip shows; the others bring the picture
 *	back at resume, and at a chip brightness of 100.
 */
struct ti_leds_plan {
	struct ti_leds_pin *pins;
	struct ti_leds_generator gens[TI_LEDS_MAX_GENERATORS];
	unsigned long starved;
	bool in_step;
	bool final;
	bool live;
	bool settled;
	u8 percent;
	ktime_t next;
	ktime_t return_at;
	struct ti_leds_answer answers[TI_LEDS_QUESTIONS];
};

#endif
