/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the planner's files share. They do no I/O, read no clock, allocate nothing, and
 * write only the new plan. A file calls only those that come before it here.
 *
 * A level is "scaled" by the chip's brightness, and "dimmed" by the dimmer of a bank. An output
 * "varies" if its pattern needs several lit levels in turn, as a fade does. The "master" is a
 * generator that plays no waves, but whose level can be the peak of another's wave.
 */
#ifndef TI_LEDS_PLANNER_H
#define TI_LEDS_PLANNER_H

#include <linux/bitops.h>

#include "../wish/wish.h"

/* Only the first generators can play waves. */
#define TI_LEDS_MAX_WAVES	2

/* In place of a level: the peak of a wave that follows the master's dimmer */
#define TI_LEDS_AT_MASTER	0

/* All that a plan is made from */
struct ti_leds_input {
	const struct ti_leds_board *board;
	const struct ti_leds_wishes *wishes;
	const struct ti_leds_plan *last;
	ktime_t now;
};

/* Like for_each_set_bit(), but for any expression, and quick enough for the search */
#define ti_leds_for_each_output(i, mask) \
	for (unsigned long __##i = (mask); __##i && ((i) = __ffs(__##i), true); __##i &= __##i - 1)

static inline bool ti_leds_has_host(const struct ti_leds_input *in)
{
	return in->wishes->life == TI_LEDS_RUNNING;
}

/* An output that serves no LED just now counts as one whose LED is dark. */
static inline const struct ti_leds_wish *ti_leds_wish_of(const struct ti_leds_input *in,
							 unsigned int output)
{
	const struct ti_leds_request *request = &in->wishes->requests[output];
	static const struct ti_leds_wish dark;

	return request->role == TI_LEDS_LED ? request->wish : &dark;
}

static inline u8 ti_leds_asked_level(const struct ti_leds_input *in, unsigned int output)
{
	const struct ti_leds_request *request = &in->wishes->requests[output];

	return request->role == TI_LEDS_LED ? request->level : 0;
}

/* Has the output the same pattern as in the last plan? */
static inline bool ti_leds_same_pattern(const struct ti_leds_input *in, unsigned int output)
{
	u32 serial = ti_leds_wish_of(in, output)->serial;

	return serial && serial == in->last->pins[output].serial;
}

/* Scale @level by the chip's brightness. Only a factor of 0 makes it dark. */
static inline u8 ti_leds_scale(const struct ti_leds_input *in, u8 level)
{
	return ti_leds_portion(level, TI_LEDS_UNSCALED, in->wishes->percent);
}

/* Scale the @level of an output or a dimmer, but never both a dimmer and its members. */
static inline u8 ti_leds_scale_for(const struct ti_leds_input *in, unsigned int output, u8 level)
{
	u8 percent = in->wishes->percent;

	if (percent == TI_LEDS_UNSCALED || (percent && !ti_leds_is_scaled(in->board, output)))
		return level;
	return ti_leds_scale(in, level);
}

/* The level of light that @output asks for at the present chip brightness, not yet rounded */
static inline u8 ti_leds_top(const struct ti_leds_input *in, unsigned int output)
{
	return ti_leds_scale_for(in, output, ti_leds_asked_level(in, output));
}

/* The most that an output may show for @question, if it has @level for the one before */
static inline u8 ti_leds_ceiling(enum ti_leds_question question, u8 level)
{
	if (question == TI_LEDS_AT_FULL)
		return TI_LEDS_FULL;
	return question == TI_LEDS_ASLEEP ? min(2 * level, TI_LEDS_FULL) : level;
}

/* A question that is not asked has the same answer as the one before it. */
static inline bool ti_leds_is_asked(const struct ti_leds_input *in, enum ti_leds_question question)
{
	if (question == TI_LEDS_ASLEEP)
		return !ti_leds_has_host(in);
	return question == TI_LEDS_AT_FULL || in->wishes->percent != TI_LEDS_UNSCALED;
}

/* The generators for the outputs of @bank, which may be %TI_LEDS_NONE. No others take them. */
static inline unsigned long ti_leds_may_take(const struct ti_leds_board *board, int bank)
{
	unsigned long gens = 0;

	for (int g = 0; g < board->chip->num_generators; g++)
		gens |= bank == (board->banks[g] ? g : TI_LEDS_NONE) ? BIT(g) : 0;
	return gens;
}

/* The generators that @answer leaves to the fades of @bank */
static inline unsigned long ti_leds_free_gens(const struct ti_leds_board *board,
					      const struct ti_leds_answer *answer, int bank)
{
	unsigned long free = 0;

	for (int g = 0; g < TI_LEDS_MAX_GENERATORS; g++)
		free |= answer->gens[g].job == TI_LEDS_FREE ? BIT(g) : 0;
	return free & ti_leds_may_take(board, bank);
}

/* The steady level of light that @output would get from a generator with @setting, or 0 */
static inline u8 ti_leds_steady_level(const struct ti_leds_input *in,
				      const struct ti_leds_setting *setting, unsigned int output)
{
	/* At the end of a single fade, the chip rewrites the selectors of that generator. */
	if (!setting->level || setting->level == TI_LEDS_FULL || setting->job == TI_LEDS_FADE ||
	    (setting->job == TI_LEDS_WAVE && ti_leds_wish_of(in, setting->leader)->wave.one_shot))
		return 0;
	return ti_leds_flip(in->board, output, setting->level);
}

/* The outputs that show the same wish as @output: the colours of one LED */
static inline unsigned long ti_leds_colors_of(const struct ti_leds_input *in, unsigned int output)
{
	unsigned long colors = 0;

	for (unsigned int i = 0; i < in->board->num_outputs; i++)
		colors |= ti_leds_wish_of(in, i) == ti_leds_wish_of(in, output) ? BIT(i) : 0;
	return colors;
}

/* Does @answer give a level to any colour of the LED of @output? */
static inline bool ti_leds_is_lit(const struct ti_leds_input *in,
				  const struct ti_leds_answer *answer, unsigned int output)
{
	for (unsigned int i = 0; i < in->board->num_outputs; i++)
		if (answer->given[i] && ti_leds_wish_of(in, i) == ti_leds_wish_of(in, output))
			return true;
	return false;
}

static inline unsigned int ti_leds_strongest(const struct ti_leds_input *in, unsigned long colors)
{
	const struct ti_leds_request *requests = in->wishes->requests;
	unsigned int strongest = __ffs(colors), i;

	ti_leds_for_each_output(i, colors)
		if (requests[i].intensity > requests[strongest].intensity)
			strongest = i;
	return strongest;
}

/* fades.c */
void ti_leds_keep_crowding(struct ti_leds_answer *answer, const struct ti_leds_answer *before,
			   const struct ti_leds_input *in);
u8 ti_leds_shown_at_floor(const struct ti_leds_input *in, const struct ti_leds_answer *answer,
			  enum ti_leds_question question, unsigned int output);
void ti_leds_place_fades(struct ti_leds_plan *plan, const struct ti_leds_input *in);

/* waves.c */
bool ti_leds_was_on_host(const struct ti_leds_input *in, unsigned long outputs);
bool ti_leds_at_edge(const struct ti_leds_input *in, const struct ti_leds_answer *answer,
		     unsigned long in_step, ktime_t *next);
void ti_leds_start_wave(struct ti_leds_plan *plan, const struct ti_leds_input *in, int g);

/* share.c, which is the only way into the search and its files; see search.h */
void ti_leds_share(struct ti_leds_plan *plan, const struct ti_leds_input *in);

#endif
