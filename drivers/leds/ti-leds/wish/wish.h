/* SPDX-License-Identifier: GPL-2.0-only */
/* Wishes: what each LED, GPIO line and PWM was asked for. They are the planner's input. */
#ifndef TI_LEDS_WISH_H
#define TI_LEDS_WISH_H

#include "../pattern/pattern.h"
#include "../plan.h"

#define TI_LEDS_UNSTARTED	KTIME_MAX

/* The highest brightness of a whole chip */
#define TI_LEDS_UNSCALED	100

enum ti_leds_state {
	TI_LEDS_STEADY,		/* at its brightness, which may be 0 */
	TI_LEDS_TRIGGERED,	/* lit by a trigger */
	TI_LEDS_PAUSED,		/* darkened by a trigger, which will light it again */
	TI_LEDS_NEVER_ON,	/* a blink with an on time of 0 */
	/* The rest have a pattern. */
	TI_LEDS_BLINK,
	TI_LEDS_INHERITED,	/* found playing at probe, or the tree's; any brightness ends it */
	TI_LEDS_ENDLESS,	/* from a trigger's tuples */
	TI_LEDS_COUNTED,	/* the same, with a repeat count */
};

/**
 * struct ti_leds_wish - what one LED was asked for
 * @pattern: what the host would play
 * @colors: NULL, or a wish for each colour, which the planner gets in place of this one.
 *	@pattern then has no lines, but the highest of their lengths, peaks and last levels.
 * @asked: @pattern as a wave; all 0 if it is none
 * @wave: with @playable, what a generator would play
 * @origin: a time at which @pattern began, or %TI_LEDS_UNSTARTED
 * @host_ms: for a counted pattern, the time from @origin to its end on the host
 * @chip_ms: and on a generator
 * @serial: differs from one pattern of the LED to the next; 0 with no pattern
 * @state: its state
 * @brightness: its brightness while lit; the peak of @pattern is scaled to this
 * @toggles: goes up each time that a trigger lights or darkens it
 * @playable: a generator can play @pattern
 */
struct ti_leds_wish {
	struct ti_leds_pattern pattern;
	struct ti_leds_colors *colors;
	struct ti_leds_wave asked;
	struct ti_leds_wave wave;
	ktime_t origin;
	u64 host_ms;
	u64 chip_ms;
	u32 serial;
	enum ti_leds_state state:8;
	u8 brightness;
	u8 toggles;
	bool playable;
};

static inline bool ti_leds_is_on(const struct ti_leds_wish *wish)
{
	return wish->state <= TI_LEDS_TRIGGERED && wish->brightness;
}

static inline bool ti_leds_has_pattern(const struct ti_leds_wish *wish)
{
	return wish->state >= TI_LEDS_BLINK;
}

static inline bool ti_leds_is_endless(const struct ti_leds_wish *wish)
{
	return ti_leds_has_pattern(wish) && wish->state != TI_LEDS_COUNTED;
}

/**
 * struct ti_leds_request - what is asked of one output
 * @wish: that of its LED or of its colour, or NULL
 * @level: the level of its colour at the brightness of @wish, not yet rounded for the chip
 * @intensity: its share of its LED's colour, which a low @level is too coarse to tell; not 0
 * @role: whom it serves now; @wish and @level count only for %TI_LEDS_LED
 * @sinks: as a GPIO line or PWM, it sinks
 * @pulses: as a PWM, it does so only in the pulses of its bank's generator
 * @requested: a GPIO or PWM consumer has it
 * @dark_in_suspend: its LED has ti,dark-in-suspend
 */
struct ti_leds_request {
	const struct ti_leds_wish *wish;
	u8 level;
	u8 intensity;
	enum ti_leds_role role:8;
	bool sinks;
	bool pulses;
	bool requested;
	bool dark_in_suspend;
};

enum ti_leds_life {
	TI_LEDS_PROBING,
	TI_LEDS_RUNNING,
	TI_LEDS_SUSPENDED,
	TI_LEDS_STOPPED,	/* by unbind, shutdown or hibernation */
};

/**
 * struct ti_leds_wishes - all that is asked of a chip
 * @requests: parallel to &ti_leds_board.outputs
 * @pwm_codes: the &ti_leds_wave.code of each generator that is a PWM
 * @readiness: what the chip says of its generators
 * @life: the host can play patterns only in %TI_LEDS_RUNNING
 * @percent: the chip's brightness, up to %TI_LEDS_UNSCALED
 */
struct ti_leds_wishes {
	struct ti_leds_request *requests;
	u32 pwm_codes[TI_LEDS_MAX_GENERATORS];
	struct ti_leds_readiness readiness;
	enum ti_leds_life life;
	u8 percent;
};

/* Is the LED of @output dark for now, whatever it was asked for? */
static inline bool ti_leds_is_darkened(const struct ti_leds_wishes *wishes, unsigned int output)
{
	return wishes->life == TI_LEDS_SUSPENDED && wishes->requests[output].dark_in_suspend;
}

/* fit.c */
void ti_leds_fit_blink(struct ti_leds_wish *wish, const struct ti_leds_board *board,
		       unsigned int output, u32 on_ms, u32 off_ms);
void ti_leds_fit_pattern(struct ti_leds_wish *wish, const struct ti_leds_board *board,
			 unsigned int output, u32 repeat);

/* plan.c */
void ti_leds_plan(struct ti_leds_plan *plan, const struct ti_leds_board *board,
		  const struct ti_leds_wishes *wishes, const struct ti_leds_plan *last,
		  ktime_t now);
bool ti_leds_gives_light(const struct ti_leds_wishes *wishes, const struct ti_leds_plan *plan,
			 unsigned int output);
bool ti_leds_needs_power(const struct ti_leds_board *board, const struct ti_leds_wishes *wishes,
			 const struct ti_leds_plan *plan);

#endif
