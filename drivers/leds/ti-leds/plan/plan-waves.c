// SPDX-License-Identifier: GPL-2.0-only
/* Find the blinks and patterns that generators could play, and choose those that save the most. */

#include <linux/math64.h>

#include "planner.h"

/* An I2C write: start, address, command and stop, and then each register */
#define TI_LEDS_WRITE_CLOCKS	20
#define TI_LEDS_BYTE_CLOCKS	9

/* Savings are the clocks in this time. It keeps the sum of two within 32 bits. */
#define TI_LEDS_SAVING_MS	BIT(22)

/* Scores. Of two choices that save the same, the one with the higher sum is better. */
enum {
	TI_LEDS_SAME_GENERATOR = 1,	/* its outputs need no new selector */
	TI_LEDS_LEAVES_ROOM = 4,	/* a level shares with a wave, or is where none can play */
	TI_LEDS_LEVEL_STAYS = 16,
	TI_LEDS_WAVE_STAYS = 64,
};

/* Must the patterns of two outputs keep in step? */
static bool ti_leds_in_step(const struct ti_leds_input *in, unsigned int one, unsigned int other)
{
	const struct ti_leds_wish *a = ti_leds_wish_of(in, one), *b = ti_leds_wish_of(in, other);

	if (!ti_leds_is_endless(a) || !ti_leds_is_endless(b))
		return a == b;
	return ti_leds_match(&a->pattern, &b->pattern) ||
	       (a->playable && b->playable && ti_leds_same_wave(&a->wave, &b->wave));
}

/* The generators that play the wave of @output, for it or for one that it is in step with */
static unsigned long ti_leds_playing(const struct ti_leds_input *in, unsigned int output)
{
	const struct ti_leds_wish *wish = ti_leds_wish_of(in, output);
	unsigned long gens = 0;
	unsigned int i;

	for (int g = 0; g < TI_LEDS_MAX_WAVES; g++) {
		const struct ti_leds_generator *gen = &in->last->gens[g];

		if (!gen->wave_users || !ti_leds_same_wave(&gen->wave, &wish->wave))
			continue;
		ti_leds_for_each_output(i, gen->wave_users)
			if (ti_leds_same_pattern(in, i) && ti_leds_in_step(in, i, output))
				gens |= BIT(g);
	}
	return gens;
}

/* The group of just @output. It has no generators if none could play its pattern. */
static struct ti_leds_wave_group ti_leds_group_of(const struct ti_leds_draft *draft,
						  unsigned int output)
{
	const struct ti_leds_wish *wish = ti_leds_wish_of(draft->in, output);
	const struct ti_leds_board *board = draft->in->board;
	const struct ti_leds_chip *chip = board->chip;
	bool dimmed = ti_leds_is_dimmed(board, output), inverted = board->outputs[output].inverted;
	u8 level = draft->varying & BIT(output) ? draft->levels.wanted[output] :
						  draft->levels.given[output];
	struct ti_leds_wave_group group = {
		.wave = &wish->wave,
		.outputs = BIT(output),
		.peak = chip->own_levels ? TI_LEDS_FULL : level,
	};

	if (!wish->playable || !level)
		return group;
	if (!chip->dim_waves && (dimmed || group.peak != TI_LEDS_FULL))
		return group;
	/* A generator's pause is always released, which is full to an active-low LED. */
	if (inverted != wish->wave.inverted || (inverted && level != TI_LEDS_FULL))
		return group;

	group.playing = ti_leds_playing(draft->in, output);
	group.gens = ti_leds_may_take(board, output) & chip->wave_gens;
	if (dimmed && !group.gens) {
		/* A member of the master's bank may take a generator that is in no bank. */
		group.peak = TI_LEDS_AT_MASTER;
		for (int g = 0; g < TI_LEDS_MAX_WAVES; g++)
			group.gens |= board->banks[g] ? 0 : BIT(g) & chip->wave_gens;
	}
	/* A counted pattern that has begun cannot start again. */
	if (wish->state == TI_LEDS_COUNTED && wish->origin < draft->in->now)
		group.gens &= group.playing;
	return group;
}

/* Could @group have generator @g, whose job is @slot, at no cost to another output's picture? */
static bool ti_leds_suits(const struct ti_leds_draft *draft, const struct ti_leds_wave_group *group,
			  int g, const struct ti_leds_slot *slot)
{
	unsigned long steady = slot->users & ~slot->wave_users & ~group->outputs;
	bool has_dimmer = ti_leds_has_dimmer(draft->in->board, g);

	if (!(group->gens & BIT(g)))
		return false;
	/* A varying output that goes on the chip leaves a reserved generator unneeded. */
	if (slot->reserved)
		return group->outputs & draft->varying && !(draft->scarce & BIT(g));
	/* A single fade shares with no level, but a dimmer's members may join one that runs. */
	if (group->wave->one_shot && steady && !(has_dimmer && group->playing & BIT(g)))
		return false;
	return !slot->users || slot->level == group->peak || has_dimmer;
}

static void ti_leds_assign_wave(struct ti_leds_slot *slots, int g,
				const struct ti_leds_wave_group *group)
{
	if (slots[g].reserved)
		slots[g] = (struct ti_leds_slot) {};
	ti_leds_release(slots, group->outputs);
	slots[g].users |= group->outputs;
	slots[g].wave_users |= group->outputs;
	slots[g].fixed |= group->outputs;
	slots[g].level = group->peak;
}

/* Let the fade of @output have generator @g, if it can. */
static bool ti_leds_keep_fade(struct ti_leds_draft *draft, unsigned int output, int g)
{
	struct ti_leds_wave_group group = ti_leds_group_of(draft, output);
	unsigned long others = draft->slots[g].wave_users;

	if (ti_leds_is_square(group.wave) || !ti_leds_suits(draft, &group, g, &draft->slots[g]))
		return false;
	/* A counted fade has a start and an end of its own, even if its wave is the same. */
	if (others &&
	    (!ti_leds_in_step(draft->in, output, __ffs(others)) ||
	     !ti_leds_same_wave(&ti_leds_wish_of(draft->in, __ffs(others))->wave, group.wave)))
		return false;

	ti_leds_assign_wave(draft->slots, g, &group);
	draft->levels.given[output] = draft->levels.wanted[output];
	draft->levels.fades |= BIT(output);
	return true;
}

/* Let those of @outputs that still have a fade keep their generator, or else take the other. */
void ti_leds_keep_fades(struct ti_leds_draft *draft, unsigned long outputs)
{
	unsigned int i;

	outputs &= draft->patterned;
	ti_leds_for_each_output(i, outputs) {
		int g = draft->in->last->pins[i].gen == 1;

		/* Fades that have become alike share one. */
		if (draft->slots[!g].wave_users &&
		    draft->slots[!g].level == draft->levels.wanted[i])
			g = !g;
		if (!ti_leds_keep_fade(draft, i, g))
			ti_leds_keep_fade(draft, i, !g);
	}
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

/* Sort @outputs into @groups. Returns how many, or 0 if the chip cannot play all in step. */
static unsigned int ti_leds_make_groups(const struct ti_leds_draft *draft, unsigned long outputs,
					struct ti_leds_wave_group *groups)
{
	unsigned int count = 0, i, n;

	ti_leds_for_each_output(i, outputs) {
		struct ti_leds_wave_group new = ti_leds_group_of(draft, i);

		for (n = 0; n < count; n++)
			if (groups[n].peak == new.peak && groups[n].gens == new.gens &&
			    ti_leds_same_wave(groups[n].wave, new.wave))
				break;
		if (!new.gens || n == TI_LEDS_MAX_WAVES)
			return 0;
		if (n == count)
			groups[count++] = new;
		groups[n].outputs |= BIT(i);
		groups[n].in_step = outputs;
	}
	if (count < TI_LEDS_MAX_WAVES)
		return count;

	/* Two generators keep in step if they start together, each with a whole segment. */
	if (!ti_leds_same_wave(groups[0].wave, groups[1].wave) &&
	    (groups[0].wave->lead_ms || groups[1].wave->lead_ms))
		return 0;
	return draft->in->board->chip->restarts ? count : 0;
}

/* Each of a cycle's four edges, or each step of a fade, is a write that spans the selectors. */
static u32 ti_leds_host_cost(const struct ti_leds_draft *draft,
			     const struct ti_leds_wave_group *group)
{
	unsigned int size = draft->in->board->chip->outputs_per_selector;
	u32 registers = __fls(group->in_step) / size - __ffs(group->in_step) / size + 1;
	u64 clocks = TI_LEDS_WRITE_CLOCKS + TI_LEDS_BYTE_CLOCKS * registers;

	if (group->in_step & draft->varying)
		return div_u64(clocks * TI_LEDS_SAVING_MS, TI_LEDS_STEP_MS);
	return div64_u64(4 * clocks * TI_LEDS_SAVING_MS, ti_leds_cycle_ms(group->wave));
}

/* List the groups that the chip could play, if it had the room. */
void ti_leds_list_waves(const struct ti_leds_draft *draft, struct ti_leds_wave_groups *list)
{
	const struct ti_leds_board *board = draft->in->board;
	unsigned long outputs = draft->patterned, dimmers = 0;

	/* The host plays the pattern of a dimmer, and so all that keep in step with it. */
	for (unsigned int i = board->num_outputs; i < ti_leds_num_entries(board); i++)
		dimmers |= ti_leds_has_pattern(ti_leds_wish_of(draft->in, i)) ? BIT(i) : 0;

	list->count = 0;
	while (outputs) {
		unsigned long in_step = ti_leds_find_in_step(draft->in, outputs | dimmers);
		struct ti_leds_wave_group *groups = &list->group[list->count];
		unsigned int count = 0;

		if (!(in_step & dimmers))
			count = ti_leds_make_groups(draft, in_step, groups);
		if (count)
			groups->saving = ti_leds_host_cost(draft, groups);
		list->count += count;
		outputs &= ~in_step;
	}
}

/* What speaks for giving the job @slot to generator @g */
static int ti_leds_level_score(const struct ti_leds_input *in, const struct ti_leds_slot *slot,
			       int g)
{
	const struct ti_leds_generator *gen = &in->last->gens[g];
	int score = 0;

	if (slot->users && !(in->board->chip->wave_gens & BIT(g)))
		score += TI_LEDS_LEAVES_ROOM;
	if (slot->users & gen->users & ~gen->wave_users && slot->level == gen->level)
		score += TI_LEDS_LEVEL_STAYS;
	else if (slot->users & gen->users)
		score += TI_LEDS_SAME_GENERATOR;
	return score;
}

/* Add up the groups of @choice. Returns a score, or -1 if it splits what must keep in step. */
static int ti_leds_rate_choice(const struct ti_leds_input *in, struct ti_leds_choice *choice)
{
	unsigned long in_step = 0;
	int score = 0;

	choice->outputs = 0;
	choice->saving = 0;
	for (int g = 0; g < TI_LEDS_MAX_WAVES; g++) {
		const struct ti_leds_wave_group *group = choice->groups[g];

		if (!group)
			continue;
		if (choice->outputs & group->outputs)
			return -1;
		choice->outputs |= group->outputs;
		choice->saving += group->saving;
		in_step |= group->in_step;
		if (choice->slots[g].users && !choice->slots[g].reserved)
			score += TI_LEDS_LEAVES_ROOM;
		if (group->playing & BIT(g))
			score += TI_LEDS_WAVE_STAYS;
		if (group->playing & BIT(g) && in->last->gens[g].wave_users & group->outputs)
			score += TI_LEDS_SAME_GENERATOR;
	}
	return choice->outputs == in_step ? score : -1;
}

/* List the groups of @outputs that suit generator @g, whose job is @slot. Ends with NULL. */
static void ti_leds_list_suitable(const struct ti_leds_draft *draft,
				  const struct ti_leds_wave_groups *list, unsigned long outputs,
				  int g, const struct ti_leds_slot *slot,
				  const struct ti_leds_wave_group **suitable)
{
	for (unsigned int n = 0; n < list->count; n++) {
		const struct ti_leds_wave_group *group = &list->group[n];

		if (group->outputs & outputs && !(slot->wave_users & ~group->outputs) &&
		    ti_leds_suits(draft, group, g, slot))
			*suitable++ = group;
	}
	*suitable = NULL;
}

/* Put the draft's jobs into @slots in this @order. Returns a score, or -1 if one may not move. */
static int ti_leds_reorder(const struct ti_leds_draft *draft, const u8 *order,
			   struct ti_leds_slot *slots)
{
	const struct ti_leds_board *board = draft->in->board;
	int score = 0;

	for (int g = 0; g < TI_LEDS_MAX_GENERATORS; g++) {
		if (order[g] != g &&
		    (g >= board->chip->num_generators || board->banks[g] || draft->slots[g].fixed))
			return -1;
		slots[g] = draft->slots[order[g]];
		score += ti_leds_level_score(draft->in, &slots[g], g);
	}
	return score;
}

/*
 * Choose the waves of @outputs that save the most. Where the levels are decides which
 * waves fit beside them, so try each order of the levels with each pair of waves.
 */
struct ti_leds_choice ti_leds_choose_waves(const struct ti_leds_draft *draft,
					   const struct ti_leds_wave_groups *list,
					   unsigned long outputs)
{
	static const u8 orders[][TI_LEDS_MAX_GENERATORS] = {
		{ 0, 1, 2 }, { 1, 0, 2 }, { 2, 1, 0 }, { 0, 2, 1 }, { 1, 2, 0 }, { 2, 0, 1 },
	};
	const struct ti_leds_wave_group *suitable[TI_LEDS_MAX_WAVES][TI_LEDS_MAX_SHARED + 1];
	struct ti_leds_choice best = {}, choice;
	int best_score = -1;

	for (int o = 0; o < ARRAY_SIZE(orders); o++) {
		int level_score = ti_leds_reorder(draft, orders[o], choice.slots);

		if (level_score < 0)
			continue;
		for (int g = 0; g < TI_LEDS_MAX_WAVES; g++)
			ti_leds_list_suitable(draft, list, outputs, g, &choice.slots[g],
					      suitable[g]);

		/* The NULL at the end of each list is tried too, as no wave. */
		for (int a = 0; !a || suitable[0][a - 1]; a++) {
			for (int b = 0; !b || suitable[1][b - 1]; b++) {
				int score;

				choice.groups[0] = suitable[0][a];
				choice.groups[1] = suitable[1][b];
				score = ti_leds_rate_choice(draft->in, &choice);
				if (score < 0 || choice.saving < best.saving)
					continue;
				score += level_score;
				if (choice.saving > best.saving || score > best_score) {
					best = choice;
					best_score = score;
				}
			}
		}
	}

	/* Only the chosen groups play, even if the draft kept a generator for another fade. */
	for (int g = 0; g < TI_LEDS_MAX_WAVES; g++)
		best.slots[g].wave_users = 0;
	for (int g = 0; g < TI_LEDS_MAX_WAVES; g++)
		if (best.groups[g])
			ti_leds_assign_wave(best.slots, g, best.groups[g]);
	return best;
}
