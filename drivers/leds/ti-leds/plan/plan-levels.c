// SPDX-License-Identifier: GPL-2.0-only
/*
 * Give generators to the outputs that need one level, steadily or in a blink. Dark and
 * full need none, and outputs with the same level share one.
 */

#include "planner.h"

/* A bank's outputs take its generator and no other, and no other output takes it. */
unsigned long ti_leds_may_take(const struct ti_leds_board *board, unsigned int output)
{
	unsigned long gens = 0;

	if (board->outputs[output].bank != TI_LEDS_NONE)
		return BIT(board->outputs[output].bank);

	for (int g = 0; g < board->chip->num_generators; g++)
		gens |= board->banks[g] ? 0 : BIT(g);
	return gens;
}

/* Take @outputs off their generators. */
void ti_leds_release(struct ti_leds_slot *slots, unsigned long outputs)
{
	for (int g = 0; g < TI_LEDS_MAX_GENERATORS; g++) {
		slots[g].users &= ~outputs;
		slots[g].wave_users &= ~outputs;
		slots[g].fixed &= ~outputs;
		slots[g].reserved &= !!slots[g].users;
	}
}

/* Give @output its @level from the generator @g, or from none. */
static void ti_leds_give(struct ti_leds_draft *draft, unsigned int output, int g, u8 level)
{
	ti_leds_release(draft->slots, BIT(output));
	draft->levels.given[output] = level;
	if (g != TI_LEDS_NONE) {
		draft->slots[g].users |= BIT(output);
		draft->slots[g].level = ti_leds_flip(draft->in->board, output, level);
	}
}

/* The level that @output could take from generator @g, or 0 */
static u8 ti_leds_offer(const struct ti_leds_draft *draft, unsigned int output, int g)
{
	const struct ti_leds_slot *slot = &draft->slots[g];

	if (!slot->users || slot->reserved || slot->level == TI_LEDS_AT_MASTER)
		return 0;
	/* At the end of a single fade, the chip rewrites the selectors of that generator. */
	if (slot->wave_users && ti_leds_wish_of(draft->in, __ffs(slot->wave_users))->wave.one_shot)
		return 0;
	return ti_leds_flip(draft->in->board, output, slot->level);
}

/* The generator that is there for @level; or else that of a fade, and best the one @output had */
static int ti_leds_find_level(const struct ti_leds_draft *draft, unsigned int output, u8 level)
{
	unsigned long gens = ti_leds_may_take(draft->in->board, output);
	int g, found = TI_LEDS_NONE;

	ti_leds_for_each_generator(g, gens) {
		if (ti_leds_offer(draft, output, g) != level)
			continue;
		if (draft->slots[g].users & ~draft->slots[g].wave_users)
			return g;
		if (found == TI_LEDS_NONE || draft->in->last->pins[output].gen == g)
			found = g;
	}
	return found;
}

/* A free generator: if there is a choice, not one that a fade may want to keep. */
static int ti_leds_find_free(const struct ti_leds_draft *draft, unsigned int output)
{
	unsigned long gens = ti_leds_may_take(draft->in->board, output);
	int g, found = TI_LEDS_NONE;

	ti_leds_for_each_generator(g, gens)
		if (!draft->slots[g].users &&
		    (found == TI_LEDS_NONE ||
		     draft->in->last->gens[found].wave_users & draft->varying))
			found = g;
	return found;
}

/* Give @output just @level, if that is full or on offer, or a generator is free for it. */
static bool ti_leds_give_exactly(struct ti_leds_draft *draft, unsigned int output, u8 level)
{
	int g = TI_LEDS_NONE;

	if (level != TI_LEDS_FULL) {
		g = ti_leds_find_level(draft, output, level);
		if (g == TI_LEDS_NONE)
			g = ti_leds_find_free(draft, output);
		if (g == TI_LEDS_NONE)
			return false;
	}
	ti_leds_give(draft, output, g, level);
	return true;
}

/* Give @output the lit level up to @ceiling that is nearest to @level. With none, it is dark. */
void ti_leds_give_nearest(struct ti_leds_draft *draft, unsigned int output, u8 level, u8 ceiling)
{
	unsigned long gens = ti_leds_may_take(draft->in->board, output);
	u8 nearest = ceiling == TI_LEDS_FULL ? TI_LEDS_FULL : 0;
	unsigned int g;

	if (level <= ceiling && ti_leds_give_exactly(draft, output, level))
		return;

	ti_leds_for_each_generator(g, gens) {
		u8 offer = ti_leds_offer(draft, output, g);

		if (offer && offer <= ceiling &&
		    (!nearest || abs(offer - level) < abs(nearest - level)))
			nearest = offer;
	}
	if (nearest)
		ti_leds_give_exactly(draft, output, nearest);
	else
		ti_leds_give(draft, output, TI_LEDS_NONE, 0);
}

/* The outputs that need a generator, and have no level so far */
unsigned long ti_leds_unserved(const struct ti_leds_draft *draft)
{
	unsigned long outputs = 0;
	unsigned int i;

	ti_leds_for_each_output(i, draft->needs_generator)
		outputs |= draft->levels.given[i] ? 0 : BIT(i);
	return outputs;
}

/* The unserved outputs that had a level @before, and ask for the same as then */
static unsigned long ti_leds_unchanged(const struct ti_leds_draft *draft,
				       const struct ti_leds_levels *before)
{
	unsigned long unserved = ti_leds_unserved(draft), outputs = 0;
	unsigned int i;

	ti_leds_for_each_output(i, unserved)
		if (before->wanted[i] == draft->levels.wanted[i] && before->given[i] &&
		    before->given[i] <= draft->ceilings[i])
			outputs |= BIT(i);
	return outputs;
}

/* A steady output stays on its generator, since the way to another may lead through dark. */
void ti_leds_keep_steady_levels(struct ti_leds_draft *draft, const struct ti_leds_levels *before)
{
	unsigned long steady = ti_leds_unchanged(draft, before) & ~draft->patterned;
	const struct ti_leds_input *in = draft->in;
	unsigned int i;

	for (int g = 0; g < in->board->chip->num_generators; g++) {
		const struct ti_leds_generator *gen = &in->last->gens[g];
		unsigned long outputs = steady & gen->users & ~gen->wave_users;

		ti_leds_for_each_output(i, outputs) {
			if (ti_leds_flip(in->board, i, gen->level) != before->given[i] ||
			    !(ti_leds_may_take(in->board, i) & BIT(g)))
				continue;
			ti_leds_give(draft, i, g, before->given[i]);
			draft->slots[g].fixed |= BIT(i);
		}
	}
}

/* The other outputs that have not changed keep their levels, on whichever generator. */
void ti_leds_keep_other_levels(struct ti_leds_draft *draft, const struct ti_leds_levels *before)
{
	unsigned long unchanged = ti_leds_unchanged(draft, before);
	unsigned int i;

	ti_leds_for_each_output(i, unchanged)
		ti_leds_give_exactly(draft, i, before->given[i]);
}

/* Free the generators whose users may move, and find their level on a fade's generator too. */
static void ti_leds_merge_levels(struct ti_leds_draft *draft)
{
	for (int g = 0; g < TI_LEDS_MAX_GENERATORS; g++) {
		unsigned long users = draft->slots[g].users;
		int other;

		if (!users || draft->slots[g].fixed)
			continue;
		draft->slots[g].users = 0;
		other = ti_leds_find_level(draft, __ffs(users), draft->levels.given[__ffs(users)]);
		draft->slots[other == TI_LEDS_NONE ? g : other].users |= users;
	}
}

/* Set the generator of @output to @level, if all its users come nearer to what they want. */
static bool ti_leds_move_level(struct ti_leds_draft *draft, unsigned int output, u8 level)
{
	const struct ti_leds_board *board = draft->in->board;
	struct ti_leds_levels *levels = &draft->levels;
	u8 sinking = ti_leds_flip(board, output, level);
	unsigned int i;

	for (int g = 0; g < TI_LEDS_MAX_GENERATORS; g++) {
		struct ti_leds_slot *slot = &draft->slots[g];

		if (!(slot->users & BIT(output)))
			continue;

		ti_leds_for_each_output(i, slot->users) {
			u8 new = ti_leds_flip(board, i, sinking), wanted = levels->wanted[i];

			if (abs(new - wanted) >= abs(levels->given[i] - wanted) ||
			    new > draft->ceilings[i])
				return false;
		}

		slot->level = sinking;
		ti_leds_for_each_output(i, slot->users)
			levels->given[i] = ti_leds_flip(board, i, sinking);
		return true;
	}
	return false;
}

/* Make the levels of @outputs exact, where that harms no other. Returns whether any became so. */
static bool ti_leds_make_exact(struct ti_leds_draft *draft, unsigned long outputs)
{
	bool progress = false;
	unsigned int i;

	ti_leds_for_each_output(i, outputs) {
		u8 wanted = draft->levels.wanted[i];

		if (draft->levels.given[i] == wanted)
			continue;
		progress |= (ti_leds_find_level(draft, i, wanted) == TI_LEDS_NONE &&
			     ti_leds_move_level(draft, i, wanted)) ||
			    ti_leds_give_exactly(draft, i, wanted);
	}
	return progress;
}

/* Give the nearest level to those of @outputs that have none. */
static void ti_leds_approximate(struct ti_leds_draft *draft, unsigned long outputs)
{
	unsigned int i;

	ti_leds_for_each_output(i, outputs)
		if (!draft->levels.given[i])
			ti_leds_give_nearest(draft, i, draft->levels.wanted[i], draft->ceilings[i]);
}

/* Serve the outputs that wait for a level, and then those that are on an approximate one. */
void ti_leds_give_levels(struct ti_leds_draft *draft, const struct ti_leds_levels *before)
{
	unsigned long waiting = ti_leds_unserved(draft), limited = 0, lit = 0;
	unsigned int i;

	ti_leds_merge_levels(draft);
	ti_leds_for_each_output(i, waiting) {
		limited |= draft->ceilings[i] == TI_LEDS_FULL ? 0 : BIT(i);
		lit |= before->given[i] ? BIT(i) : 0;
	}

	/* Those that cannot fall back on full come first, and of them, those that were lit. */
	ti_leds_make_exact(draft, limited & lit);
	ti_leds_make_exact(draft, limited);
	ti_leds_make_exact(draft, waiting);
	/* Serve these now, since the loop below may raise a generator above their ceiling. */
	ti_leds_approximate(draft, limited);
	waiting = ti_leds_unserved(draft);

	/* One output's move may free a generator, or leave another output alone on one. */
	while (ti_leds_make_exact(draft, draft->needs_generator & ~waiting)) {
		ti_leds_merge_levels(draft);
		ti_leds_make_exact(draft, waiting);
	}
	ti_leds_approximate(draft, waiting);
}
