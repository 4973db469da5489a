/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The problem of sharing a chip's generators, and the cost by which answers are compared.
 *
 * needs.c states a problem, and settings.c lists what each generator might do for it. search.c
 * tries every combination of those. For each, sources.c finds what an LED is offered, has levels.c
 * choose among that, and adds up the cost.
 */
#ifndef TI_LEDS_SEARCH_H
#define TI_LEDS_SEARCH_H

#include "planner.h"

/**
 * enum ti_leds_term - the rules. Any amount of an earlier term outweighs all later ones.
 * @TI_LEDS_GOES_DARK: an LED that was lit has no level
 * @TI_LEDS_DISTURBED: an LED that asked for nothing new is further from what it asked for,
 *	its fade stops or starts again, or its steady level moves to another generator
 * @TI_LEDS_STAYS_DARK: an LED that was dark gets no level within its limit
 * @TI_LEDS_TOO_BRIGHT: dimming brightens an LED, or suspend more than doubles it
 * @TI_LEDS_FADE_STOPS: a fade with a new peak or a new partner must leave its generator
 * @TI_LEDS_STANDS_STILL: with no host, the patterns that no generator plays
 * @TI_LEDS_ERROR: how far the LEDs that need one level or colour are from it
 * @TI_LEDS_CROWDED: the host's fades have too few generators
 * @TI_LEDS_FADE_ERROR: how far the fading LEDs are from their colours
 * @TI_LEDS_CLOCKS: the bus clocks that the host spends on patterns which the chip could play
 * @TI_LEDS_CHANGES: how much differs from the last plan
 * @TI_LEDS_TERMS: the number of terms
 *
 * What is never allowed has no term: a level above a limit, another bank's generator, a second
 * start of a counted pattern, and a set that must keep in step being split or given two cycles.
 */
enum ti_leds_term {
	TI_LEDS_GOES_DARK,
	TI_LEDS_DISTURBED,
	TI_LEDS_STAYS_DARK,
	TI_LEDS_TOO_BRIGHT,
	TI_LEDS_FADE_STOPS,
	TI_LEDS_STANDS_STILL,
	TI_LEDS_ERROR,
	TI_LEDS_CROWDED,
	TI_LEDS_FADE_ERROR,
	TI_LEDS_CLOCKS,
	TI_LEDS_CHANGES,
	TI_LEDS_TERMS
};

struct ti_leds_cost {
	u32 of[TI_LEDS_TERMS];
};

/**
 * struct ti_leds_need - what one lit output needs. The masks are of outputs, or of generators.
 * @wave: its wave
 * @clocks: what the host would spend on @in_step; 0 in all but the first of those
 * @colors: the outputs that choose their levels together with it: its LED's lit colours
 * @in_step: the outputs that must keep in step with it
 * @twins: those of @in_step that have the same @wave
 * @alike: the outputs whose patterns have the same lines and the same origin
 * @hue: its share of its LED's colour
 * @wanted: the level of light by which its error is measured
 * @level: the level that it would have a generator set to
 * @kept: the level that it had, if it is among &ti_leds_problem.unchanged or is suspending
 * @ceiling: the most that it may show without being too bright
 * @floor_ceiling: and while its pattern is at &ti_leds_pattern.floor
 * @alone: the level that it can have with no generator, or 0
 * @level_gens: the generators from which it may take a level
 * @wave_gens: those that may play @wave
 * @playing: those that do
 * @last_gen: the generator that it had, or %TI_LEDS_NONE
 */
struct ti_leds_need {
	const struct ti_leds_wave *wave;
	u32 clocks;
	u16 colors;
	u16 in_step;
	u16 twins;
	u16 alike;
	u8 hue;
	u8 wanted;
	u8 level;
	u8 kept;
	u8 ceiling;
	u8 floor_ceiling;
	u8 alone;
	u8 level_gens;
	u8 wave_gens;
	u8 playing;
	s8 last_gen;
};

/**
 * struct ti_leds_problem - what one search is given. The masks are of outputs.
 * @in: what the plan is made from
 * @brighter: if the chip is dimmed, the answer whose levels are the ceilings
 * @needs: of each of @lit
 * @lit: those that want light
 * @leds: the strongest colour of each LED, which stands for the LED
 * @shared: those whose level can only come from a generator, or be full
 * @varying: those of @shared whose pattern goes through several lit levels
 * @was_lit: those that had a level
 * @unchanged: those that had a level or a fade on the chip, and have asked for nothing since
 * @tied: those of @unchanged that are steady, and might go dark on the way to another generator
 * @fading: those that had a fade on the chip, and are in step with no blink
 * @barred: those that must stay on the host for now
 * @asleep: there is no host
 */
struct ti_leds_problem {
	const struct ti_leds_input *in;
	const struct ti_leds_answer *brighter;
	struct ti_leds_need needs[TI_LEDS_MAX_SHARED];
	unsigned long lit;
	unsigned long leds;
	unsigned long shared;
	unsigned long varying;
	unsigned long was_lit;
	unsigned long unchanged;
	unsigned long tied;
	unsigned long fading;
	unsigned long barred;
	bool asleep;
};

/* Is @a cheaper than @b, by the terms before @end? */
static inline bool ti_leds_cheaper(const struct ti_leds_cost *a, const struct ti_leds_cost *b,
				   enum ti_leds_term end)
{
	for (int term = 0; term < end; term++)
		if (a->of[term] != b->of[term])
			return a->of[term] < b->of[term];
	return false;
}

/* Enough for 16 outputs whose waves peak at full, and for 9 whose waves have any peak */
#define TI_LEDS_MAX_SETTINGS	64

/* The last is always a free generator. */
struct ti_leds_settings {
	unsigned int count;
	struct ti_leds_setting setting[TI_LEDS_MAX_SETTINGS + 1];
};

/* What speaks against an LED's showing certain levels, in the order of the terms */
#define TI_LEDS_FLAW_DARK	BIT(31)
#define TI_LEDS_FLAW_FURTHER	BIT(30)
#define TI_LEDS_FLAW_EXCESS	GENMASK(29, 16)
#define TI_LEDS_FLAW_ERROR	GENMASK(15, 0)

/* For each output of an LED, the level from each generator and then from none; or 0 */
struct ti_leds_offers {
	u8 levels[TI_LEDS_MAX_SHARED][TI_LEDS_MAX_GENERATORS + 1];
};

/* The lowest of one output's @offers that is above @level, or 0 */
static inline u8 ti_leds_next_offer(const u8 *offers, u8 level)
{
	unsigned int next = TI_LEDS_FULL + 1;

	for (int n = 0; n <= TI_LEDS_MAX_GENERATORS; n++)
		if (offers[n] > level && offers[n] < next)
			next = offers[n];
	return next > TI_LEDS_FULL ? 0 : next;
}

/* needs.c */
void ti_leds_state_needs(struct ti_leds_problem *p, const struct ti_leds_input *in,
			 enum ti_leds_question question, const struct ti_leds_answer *above);

/* settings.c */
void ti_leds_list_settings(struct ti_leds_settings *list, const struct ti_leds_problem *p, int g);
void ti_leds_hold(const struct ti_leds_problem *p, struct ti_leds_answer *answer, int g);

/* levels.c */
u32 ti_leds_choose_levels(const struct ti_leds_problem *p, const struct ti_leds_offers *offers,
			  unsigned int led, u8 *given);

/* sources.c */
bool ti_leds_find_offers(struct ti_leds_offers *offers, const struct ti_leds_problem *p,
			 struct ti_leds_answer *answer, struct ti_leds_cost *cost,
			 unsigned int led);
void ti_leds_choose_sources(const struct ti_leds_offers *offers, const struct ti_leds_problem *p,
			    struct ti_leds_answer *answer, struct ti_leds_cost *cost,
			    unsigned int led);

/* search.c */
struct ti_leds_cost ti_leds_search(const struct ti_leds_problem *p, struct ti_leds_answer *best);

#endif
