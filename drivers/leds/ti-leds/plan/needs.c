// SPDX-License-Identifier: GPL-2.0-only
/* What each output needs of the generators. Also which outputs must be left as they are. */

#include <linux/math64.h>

#include "search.h"

/* An I2C write: start, address, command and stop, and then each register */
#define TI_LEDS_WRITE_CLOCKS	20
#define TI_LEDS_BYTE_CLOCKS	9

/* Costs are the clocks in this time. It keeps their sum within 32 bits. */
#define TI_LEDS_COST_MS		BIT_ULL(21)

/* Has the LED of @output asked for the same as in the last plan, as far as the chip can tell? */
static bool ti_leds_asks_the_same(const struct ti_leds_input *in, unsigned int output)
{
	unsigned int i;

	ti_leds_for_each_output(i, ti_leds_colors_of(in, output))
		if (ti_leds_fit_level(in->board, i, ti_leds_asked_level(in, i)) !=
		    ti_leds_fit_level(in->board, i, in->last->pins[i].asked))
			return false;
	return true;
}

/* The levels that @output wants and may show, given the answer to the question @above */
static void ti_leds_state_levels(struct ti_leds_need *need, const struct ti_leds_input *in,
				 unsigned int output, enum ti_leds_question question,
				 const struct ti_leds_answer *above)
{
	const struct ti_leds_wish *wish = ti_leds_wish_of(in, output);
	const struct ti_leds_board *board = in->board;
	u8 asked = ti_leds_asked_level(in, output), given, floor;

	if (question == TI_LEDS_AT_FULL) {
		need->wanted = ti_leds_fit_level(board, output, asked);
		need->level = need->wanted;
		need->ceiling = TI_LEDS_FULL;
		need->floor_ceiling = TI_LEDS_FULL;
		return;
	}

	given = above->given[output];
	floor = ti_leds_shown_at_floor(in, above, question - 1, output);
	need->ceiling = ti_leds_ceiling(question, given);
	need->floor_ceiling = ti_leds_ceiling(question, floor);
	if (ti_leds_is_lit(in, above, output))
		need->wanted = ti_leds_fit_level(board, output, ti_leds_top(in, output));
	if (question == TI_LEDS_SCALED && !wish->pattern.varies)
		given = ti_leds_fit_level(board, output, ti_leds_scale_for(in, output, given));
	need->level = wish->pattern.varies ? min(need->wanted, given) : given;

	if (question == TI_LEDS_ASLEEP) {
		/* An LED that its trigger or the suspend has darkened needs no level. */
		need->wanted = wish->state == TI_LEDS_PAUSED ||
			       ti_leds_is_darkened(in->wishes, output) ? 0 : need->level;
	} else if (in->wishes->percent < in->last->percent && ti_leds_asks_the_same(in, output)) {
		need->ceiling = min(need->ceiling, in->last->answers[TI_LEDS_SCALED].given[output]);
		need->level = min(need->level, need->ceiling ?: need->level);
	}
}

/* Where the lit @output can get its level, and what it had in the answer @before */
static void ti_leds_state_sources(struct ti_leds_problem *p, unsigned int output,
				  const struct ti_leds_answer *before, bool same_question)
{
	const struct ti_leds_input *in = p->in;
	const struct ti_leds_wish *wish = ti_leds_wish_of(in, output);
	bool dimmed = ti_leds_is_dimmed(in->board, output);
	struct ti_leds_need *need = &p->needs[output];
	bool on_chip = before->on_chip & BIT(output);

	p->lit |= BIT(output);
	need->wave = &wish->wave;
	need->hue = in->wishes->requests[output].intensity;
	if (!dimmed && !in->board->chip->own_levels)
		p->shared |= BIT(output);
	if (dimmed || p->shared & BIT(output))
		need->level_gens = ti_leds_may_take(in->board, in->board->outputs[output].bank);
	else
		need->alone = need->level;
	if (p->shared & BIT(output) && in->board->outputs[output].limit == TI_LEDS_FULL)
		need->alone = TI_LEDS_FULL;
	if (wish->pattern.varies)
		p->varying |= p->shared & BIT(output);
	if (on_chip && wish->playable && !ti_leds_is_square(&wish->wave))
		p->fading |= BIT(output);

	need->last_gen = TI_LEDS_NONE;
	for (int g = 0; g < TI_LEDS_MAX_GENERATORS; g++)
		if (in->last->gens[g].users & BIT(output))
			need->last_gen = g;

	if (p->asleep && !wish->pattern.varies)
		need->kept = need->level;
	if (!same_question || !(p->was_lit & BIT(output)) || !ti_leds_asks_the_same(in, output) ||
	    (wish->pattern.varies && !(on_chip && ti_leds_same_pattern(in, output))))
		return;

	p->unchanged |= BIT(output);
	need->kept = before->given[output];
	if (!ti_leds_has_pattern(wish) && !on_chip)
		p->tied |= BIT(output);
}

/* With whom @output chooses its level, and with whom it could share a fade on the host */
static void ti_leds_state_peers(struct ti_leds_problem *p, unsigned int output)
{
	const struct ti_leds_wish *wish = ti_leds_wish_of(p->in, output);
	const struct ti_leds_output *outputs = p->in->board->outputs;
	struct ti_leds_need *need = &p->needs[output];
	unsigned int i;

	need->colors = BIT(output);
	if (p->shared & BIT(output))
		need->colors = ti_leds_colors_of(p->in, output) & p->shared;
	p->leds |= BIT(ti_leds_strongest(p->in, need->colors));

	ti_leds_for_each_output(i, p->varying)
		if (ti_leds_wish_of(p->in, i)->pattern.hash == wish->pattern.hash &&
		    ti_leds_wish_of(p->in, i)->origin == wish->origin &&
		    outputs[i].inverted == outputs[output].inverted)
			need->alike |= BIT(i);
}

/* Must the patterns of two outputs keep in step? */
static bool ti_leds_in_step(const struct ti_leds_input *in, unsigned int one, unsigned int other)
{
	const struct ti_leds_wish *a = ti_leds_wish_of(in, one), *b = ti_leds_wish_of(in, other);
	const struct led_classdev_mc *led = in->board->outputs[one].led;

	if (!ti_leds_is_endless(a) || !ti_leds_is_endless(b))
		return a == b || (led && led == in->board->outputs[other].led);
	return ti_leds_match(&a->pattern, &b->pattern) ||
	       (a->playable && b->playable && ti_leds_same_wave(&a->wave, &b->wave));
}

/* Those of @outputs that must keep in step with the first, directly or through others */
static unsigned long ti_leds_find_in_step(const struct ti_leds_input *in, unsigned long outputs)
{
	unsigned long found = BIT(__ffs(outputs)), done = 0;
	unsigned int i;

	while (found != done) {
		unsigned int next = __ffs(found & ~done);
		unsigned long rest = outputs & ~found;

		for_each_set_bit(i, &rest, ti_leds_num_entries(in->board))
			if (ti_leds_in_step(in, next, i))
				found |= BIT(i);
		done |= BIT(next);
	}
	return found;
}

/* The generators that could play the wave of @output */
static unsigned long ti_leds_wave_gens(const struct ti_leds_problem *p, unsigned int output)
{
	const struct ti_leds_wish *wish = ti_leds_wish_of(p->in, output);
	const struct ti_leds_board *board = p->in->board;
	const struct ti_leds_output *out = &board->outputs[output];
	unsigned long gens = ti_leds_may_take(board, out->bank) & board->chip->wave_gens;
	const struct ti_leds_need *need = &p->needs[output];
	bool dimmed = ti_leds_is_dimmed(board, output);

	if (!wish->playable || wish->wave.inverted != out->inverted ||
	    (dimmed && !board->chip->dim_waves))
		return 0;
	/* A member of the master's bank may take a generator that is in no bank. */
	if (dimmed && !gens)
		gens = ti_leds_may_take(board, TI_LEDS_NONE) & board->chip->wave_gens;
	/* A counted pattern that has begun cannot start again. */
	if (wish->state == TI_LEDS_COUNTED && wish->origin < p->in->now)
		gens &= need->playing;
	return gens;
}

/* Each of a cycle's four edges, or each step of a fade, is a write that spans the selectors. */
static u32 ti_leds_host_clocks(const struct ti_leds_problem *p, unsigned long in_step)
{
	unsigned int size = p->in->board->chip->outputs_per_selector;
	u32 registers = __fls(in_step) / size - __ffs(in_step) / size + 1;
	u64 clocks = (TI_LEDS_WRITE_CLOCKS + TI_LEDS_BYTE_CLOCKS * registers) * TI_LEDS_COST_MS;

	if (in_step & p->varying)
		return div_u64(clocks, TI_LEDS_STEP_MS);
	return div64_u64(4 * clocks, ti_leds_cycle_ms(p->needs[__ffs(in_step)].wave));
}

/* Which generators could play the outputs @in_step, and what that would save */
static void ti_leds_state_waves(struct ti_leds_problem *p, unsigned long in_step)
{
	const struct ti_leds_generator *gens = p->in->last->gens;
	unsigned long same = 0;
	bool playable = true;
	unsigned int i, j;

	ti_leds_for_each_output(i, in_step)
		same |= ti_leds_same_pattern(p->in, i) ? BIT(i) : 0;

	ti_leds_for_each_output(i, in_step) {
		struct ti_leds_need *need = &p->needs[i];

		need->in_step = in_step;
		ti_leds_for_each_output(j, in_step)
			need->twins |= ti_leds_same_wave(need->wave, p->needs[j].wave) ? BIT(j) : 0;
		for (int g = 0; g < TI_LEDS_MAX_WAVES; g++)
			need->playing |= gens[g].wave_users & need->twins & same ? BIT(g) : 0;
		need->wave_gens = ti_leds_wave_gens(p, i);
		playable &= !!need->wave_gens;
		/* A blink gives way to a level, and takes with it a fade that is in step. */
		if (ti_leds_is_square(need->wave))
			p->fading &= ~in_step;
	}

	if (playable)
		p->needs[__ffs(in_step)].clocks = ti_leds_host_clocks(p, in_step);
	else
		p->barred |= in_step;
	/* A fade has no claim to be left alone by a pattern that joins it. */
	if (in_step & ~(p->unchanged & p->fading))
		p->unchanged &= ~(in_step & (p->varying | p->fading));
}

/* State @question in @p. @above is the answer to the one before, if there is one. */
void ti_leds_state_needs(struct ti_leds_problem *p, const struct ti_leds_input *in,
			 enum ti_leds_question question, const struct ti_leds_answer *above)
{
	/* A new chip brightness, or a suspend, is a request to every LED. */
	bool same_question = question == TI_LEDS_SCALED ? in->wishes->percent == in->last->percent :
							  question == TI_LEDS_AT_FULL;
	const struct ti_leds_answer *before = question == TI_LEDS_ASLEEP ? above :
					      &in->last->answers[question];
	unsigned int outputs = in->board->num_outputs, i;
	unsigned long patterned = 0, dimmers = 0;

	*p = (struct ti_leds_problem) { in, .asleep = question == TI_LEDS_ASLEEP };
	if (question == TI_LEDS_SCALED)
		p->brighter = in->wishes->percent < in->last->percent ? before : above;
	for (i = 0; i < outputs; i++) {
		if (!ti_leds_asked_level(in, i))
			continue;
		if (ti_leds_is_lit(in, same_question ? before : above, i))
			p->was_lit |= BIT(i);
		ti_leds_state_levels(&p->needs[i], in, i, question, above);
		if (p->needs[i].wanted)
			ti_leds_state_sources(p, i, before, same_question);
	}
	ti_leds_for_each_output(i, p->lit) {
		ti_leds_state_peers(p, i);
		patterned |= ti_leds_has_pattern(ti_leds_wish_of(in, i)) ? BIT(i) : 0;
	}

	/* The host plays the pattern of a dimmer, and so all that keep in step with it. */
	for (i = outputs; i < ti_leds_num_entries(in->board); i++)
		dimmers |= ti_leds_has_pattern(ti_leds_wish_of(in, i)) ? BIT(i) : 0;
	while (patterned) {
		unsigned long in_step = ti_leds_find_in_step(in, patterned | dimmers);

		if (!(in_step & dimmers))
			ti_leds_state_waves(p, in_step);
		patterned &= ~in_step;
	}
}
