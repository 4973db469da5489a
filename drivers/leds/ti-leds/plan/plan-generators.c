// SPDX-License-Identifier: GPL-2.0-only
/*
 * Share out the generators of a chip: first to levels, and what is left to waves.
 *
 * The levels are first worked out as if the chip's brightness were 100 and the host awake.
 * Scaling and suspend start from that result, so they cannot change it for good.
 */

#include <linux/bitfield.h>
#include <linux/math64.h>

#include "planner.h"

/*
 * A generator must have been free for this long before a pattern returns to it, or another
 * LED's way through dark and full would move it to and fro. A trigger may rest for longer.
 */
#define TI_LEDS_RETURN_MS		1500
#define TI_LEDS_RETURN_TRIGGERED_MS	10000

/* The worker may be this late, and still count as being at the start of a segment. */
#define TI_LEDS_EDGE_NS			(4 * NSEC_PER_MSEC)

/* Enter the lit @output in a new draft. It has its level at once if that takes no generator. */
static void ti_leds_add_output(struct ti_leds_draft *draft, unsigned int output, u8 wanted,
			       u8 ceiling)
{
	const struct ti_leds_wish *wish = ti_leds_wish_of(draft->in, output);
	const struct ti_leds_board *board = draft->in->board;
	bool dimmed = ti_leds_is_dimmed(board, output);
	bool needs_levels = !dimmed && !board->chip->own_levels;

	draft->levels.wanted[output] = wanted;
	draft->ceilings[output] = ceiling;
	if (ti_leds_has_pattern(wish))
		draft->patterned |= BIT(output);
	if (dimmed)
		draft->slots[board->outputs[output].bank].users |= BIT(output);

	if (needs_levels && wish->pattern.varies)
		draft->varying |= BIT(output);
	else if (needs_levels && wanted != TI_LEDS_FULL)
		draft->needs_generator |= BIT(output);
	else
		draft->levels.given[output] = wanted;
}

/* Serve what has not changed since @before, then the rest. Only @fades keep generators. */
static void ti_leds_serve_levels(struct ti_leds_draft *draft, const struct ti_leds_levels *before,
				 unsigned long fades)
{
	unsigned long unchanged = 0;
	unsigned int i;

	ti_leds_for_each_output(i, fades)
		if (ti_leds_same_pattern(draft->in, i) &&
		    before->wanted[i] == draft->levels.wanted[i])
			unchanged |= BIT(i);

	/* Only the levels that were at the pins are tied to generators. */
	if (!memcmp(before, &draft->in->last->scaled, sizeof(*before)))
		ti_leds_keep_steady_levels(draft, before);
	ti_leds_keep_fades(draft, unchanged);
	ti_leds_keep_other_levels(draft, before);
	ti_leds_keep_fades(draft, fades & ~unchanged);
	ti_leds_give_levels(draft, before);
}

static void ti_leds_draft_unscaled(struct ti_leds_draft *draft, const struct ti_leds_input *in,
				   unsigned long fades)
{
	*draft = (struct ti_leds_draft) { .in = in };
	for (unsigned int i = 0; i < in->board->num_outputs; i++) {
		u8 wanted = ti_leds_fit_level(in->board, i, ti_leds_asked_level(in, i));

		if (wanted)
			ti_leds_add_output(draft, i, wanted, in->board->outputs[i].limit);
	}
	ti_leds_serve_levels(draft, &in->last->unscaled, fades & in->last->unscaled.fades);
}

/* Scale the levels of @unscaled, which no output may then exceed. Returns whether all are lit. */
static bool ti_leds_draft_scaled(struct ti_leds_draft *draft, const struct ti_leds_draft *unscaled,
				 const struct ti_leds_levels *before, unsigned long fades)
{
	const struct ti_leds_input *in = unscaled->in;

	*draft = (struct ti_leds_draft) { .in = in };
	for (unsigned int i = 0; i < in->board->num_outputs; i++) {
		u8 level = unscaled->varying & BIT(i) ? ti_leds_asked_level(in, i) :
							unscaled->levels.given[i];
		u8 wanted = ti_leds_fit_level(in->board, i, ti_leds_scale_for(in, i, level));

		if (wanted)
			ti_leds_add_output(draft, i, wanted, level);
	}
	ti_leds_serve_levels(draft, before, fades & in->last->scaled.fades);
	return !ti_leds_unserved(draft);
}

/* Make the draft of the levels, and note them in @plan. */
static noinline_for_stack void
ti_leds_draft_levels(struct ti_leds_plan *plan, struct ti_leds_draft *draft,
		     const struct ti_leds_input *in, unsigned long fades)
{
	struct ti_leds_draft unscaled;
	unsigned int i;

	ti_leds_draft_unscaled(&unscaled, in, fades);
	if (in->wishes->percent == TI_LEDS_UNSCALED) {
		*draft = unscaled;
	} else if (!ti_leds_draft_scaled(draft, &unscaled, &in->last->scaled, fades)) {
		/* Scaled levels can need more generators. The unscaled fit, so start from those. */
		struct ti_leds_levels start = draft->levels;

		ti_leds_for_each_output(i, draft->needs_generator)
			start.given[i] = unscaled.needs_generator & BIT(i) ?
					 unscaled.levels.given[i] : 0;
		if (!ti_leds_draft_scaled(draft, &unscaled, &start, fades))
			ti_leds_draft_scaled(draft, &unscaled, &start, 0);
	}

	plan->starved = ti_leds_unserved(&unscaled);
	plan->unscaled = unscaled.levels;
	plan->scaled = draft->levels;
}

/* The segment of a group's wave that the host is playing, and its times */
struct ti_leds_position {
	unsigned int segment;
	ktime_t start;
	ktime_t end;
};

static struct ti_leds_position ti_leds_position(const struct ti_leds_input *in,
						const struct ti_leds_wave_group *group)
{
	const struct ti_leds_wish *wish = ti_leds_wish_of(in, __ffs(group->outputs));
	/* A blink and a pattern may have begun apart, and then never reach an edge together. */
	ktime_t origin = ti_leds_wish_of(in, __ffs(group->in_step))->origin;
	struct ti_leds_position at = { .segment = wish->asked.first };
	u64 into_ns;

	div64_u64_rem(max(in->now, origin) - origin,
		      wish->pattern.period_ms * NSEC_PER_MSEC, &into_ns);
	div64_u64_rem(into_ns + (u64)wish->asked.lead_ms * NSEC_PER_MSEC,
		      ti_leds_cycle_ms(&wish->asked) * NSEC_PER_MSEC, &into_ns);

	for (at.start = in->now - into_ns;; at.start = at.end) {
		at.end = ktime_add_ms(at.start, ti_leds_segment_ms(&wish->asked, at.segment));
		if (at.end > in->now)
			return at;
		at.segment = (at.segment + 1) % (2 * TI_LEDS_PULSE);
	}
}

/*
 * Is the host just starting a segment for all of @outputs? A generator that takes over then
 * makes at most one segment longer or shorter. If not, plan again at the next such edge.
 */
static bool ti_leds_at_edge(struct ti_leds_plan *plan, const struct ti_leds_input *in,
			    const struct ti_leds_choice *choice, unsigned long outputs)
{
	bool at_edge = true;

	for (int g = 0; g < TI_LEDS_MAX_WAVES; g++) {
		struct ti_leds_position at;

		if (!choice->groups[g] || !(choice->groups[g]->outputs & outputs))
			continue;
		at = ti_leds_position(in, choice->groups[g]);
		if (in->now - at.start > TI_LEDS_EDGE_NS) {
			plan->next = min(plan->next, at.end);
			at_edge = false;
		}
	}
	return at_edge;
}

/* Has the host been playing the pattern of any of @outputs? */
static bool ti_leds_was_on_host(const struct ti_leds_input *in, unsigned long outputs)
{
	unsigned int i;

	ti_leds_for_each_output(i, outputs)
		if (in->last->pins[i].on_host && ti_leds_same_pattern(in, i))
			return true;
	return false;
}

/* The outputs whose patterns the host has been playing, with no generator set up for them */
static unsigned long ti_leds_left_to_host(const struct ti_leds_input *in,
					  const struct ti_leds_wave_groups *list)
{
	unsigned long outputs = 0, set_up = 0;

	for (unsigned int n = 0; n < list->count; n++) {
		const struct ti_leds_wave_group *group = &list->group[n];

		outputs |= ti_leds_was_on_host(in, group->outputs) ? group->in_step : 0;
		set_up |= group->playing ? group->in_step : 0;
	}
	return outputs & ~set_up;
}

/* How long the room that has just come free must last, before a pattern returns to it */
static unsigned int ti_leds_return_delay_ms(const struct ti_leds_draft *draft)
{
	const struct ti_leds_plan *last = draft->in->last;
	unsigned int i;

	for (int g = 0; g < TI_LEDS_MAX_GENERATORS; g++)
		ti_leds_for_each_output(i, last->gens[g].users)
			if (ti_leds_wish_of(draft->in, i)->state == TI_LEDS_TRIGGERED &&
			    last->scaled.wanted[i] != draft->levels.wanted[i])
				return TI_LEDS_RETURN_TRIGGERED_MS;
	return TI_LEDS_RETURN_MS;
}

/* Choose the waves. One that the host has been playing waits for its time, and for an edge. */
static struct ti_leds_choice ti_leds_choose_with_host(struct ti_leds_plan *plan,
						      const struct ti_leds_draft *draft,
						      const struct ti_leds_wave_groups *list)
{
	const struct ti_leds_input *in = draft->in;
	unsigned long on_host = ti_leds_left_to_host(in, list), returning = 0;
	struct ti_leds_choice choice = ti_leds_choose_waves(draft, list, ~on_host);
	struct ti_leds_choice ideal = on_host ? ti_leds_choose_waves(draft, list, ~0UL) : choice;

	if (ideal.saving <= choice.saving)
		return choice;

	plan->return_at = in->last->return_at;
	if (plan->return_at == KTIME_MAX)
		plan->return_at = ktime_add_ms(in->now, ti_leds_return_delay_ms(draft));

	for (int g = 0; in->now >= plan->return_at && g < TI_LEDS_MAX_WAVES; g++) {
		unsigned long outputs = ideal.groups[g] ? ideal.groups[g]->in_step & on_host : 0;

		returning |= ti_leds_at_edge(plan, in, &ideal, outputs) ? outputs : 0;
	}
	if (!returning)
		return choice;
	/* Two that return one by one may together displace a wave that neither would alone. */
	return ti_leds_choose_waves(draft, list, ideal.outputs & (~on_host | returning));
}

/*
 * Offer the generators @gens to waves, and give their users the nearest level that is left.
 * Returns by how much levels change in all, or -1 if one would be dark or over twice as bright.
 */
static int ti_leds_give_way(struct ti_leds_draft *draft, struct ti_leds_choice *choice,
			    const struct ti_leds_wave_groups *list, unsigned long gens)
{
	unsigned long outputs = 0;
	unsigned int i;
	int change = 0;

	ti_leds_for_each_generator(i, gens)
		outputs |= draft->slots[i].users & draft->needs_generator;
	ti_leds_release(draft->slots, outputs);
	*choice = ti_leds_choose_waves(draft, list, ~0UL);
	memcpy(draft->slots, choice->slots, sizeof(draft->slots));

	outputs &= ~choice->outputs;
	ti_leds_for_each_output(i, outputs) {
		u8 level = draft->levels.given[i];

		ti_leds_give_nearest(draft, i, level, min_t(int, 2 * level, draft->ceilings[i]));
		if (!draft->levels.given[i])
			return -1;
		change += abs(draft->levels.given[i] - level);
	}
	memcpy(choice->slots, draft->slots, sizeof(choice->slots));
	return change;
}

/* With no host a pattern would stand still, so try each set of levels that could give way. */
static noinline_for_stack struct ti_leds_choice
ti_leds_choose_without_host(struct ti_leds_draft *draft, const struct ti_leds_wave_groups *list)
{
	struct ti_leds_choice best, choice;
	struct ti_leds_draft levels;
	int least, i;

	/* An LED that its trigger has darkened stays dark, and needs no level. */
	ti_leds_for_each_output(i, draft->needs_generator)
		if (ti_leds_wish_of(draft->in, i)->state == TI_LEDS_PAUSED)
			ti_leds_release(draft->slots, BIT(i));

	levels = *draft;
	least = ti_leds_give_way(draft, &best, list, 0);
	for (unsigned long gens = 1; gens < BIT(TI_LEDS_MAX_GENERATORS); gens++) {
		struct ti_leds_draft trial = levels;
		int change = ti_leds_give_way(&trial, &choice, list, gens);

		if (change < 0 || choice.saving < best.saving ||
		    (choice.saving == best.saving && change >= least))
			continue;
		*draft = trial;
		best = choice;
		least = change;
	}
	return best;
}

/* Give generator @g its job. One that is only set aside stays free for now. */
static void ti_leds_set_generator(struct ti_leds_plan *plan, const struct ti_leds_input *in,
				  const struct ti_leds_choice *choice, int g)
{
	const struct ti_leds_wave_group *group = g < TI_LEDS_MAX_WAVES ? choice->groups[g] : NULL;
	const struct ti_leds_slot *slot = &choice->slots[g];
	struct ti_leds_generator *gen = &plan->gens[g];

	gen->running &= group && group->playing & BIT(g);
	if (group && !(group->playing & BIT(g)))
		gen->wave = *group->wave;
	gen->users = slot->reserved ? 0 : slot->users;
	gen->wave_users = slot->wave_users;
	gen->at_master = group && group->peak == TI_LEDS_AT_MASTER;
	if (gen->users && !gen->at_master && !ti_leds_has_dimmer(in->board, g))
		gen->level = slot->level;
}

/* Start the wave of generator @g if the moment is right, or stop it if the chip is not ready. */
static void ti_leds_start_wave(struct ti_leds_plan *plan, const struct ti_leds_input *in,
			       const struct ti_leds_choice *choice, int g)
{
	const struct ti_leds_readiness *readiness = &in->wishes->readiness;
	const struct ti_leds_wave_group *group = choice->groups[g];
	struct ti_leds_generator *gen = &plan->gens[g];

	if (ti_leds_has_host(in) &&
	    (in->now < readiness->from ||
	     FIELD_GET(TI_LEDS_PRESCALE, gen->wave.code) < readiness->min_prescale)) {
		gen->running = false;
		return;
	}
	if (gen->running)
		return;

	gen->first = gen->wave.first;
	if (ti_leds_has_host(in) && ti_leds_was_on_host(in, group->in_step)) {
		if (ti_leds_at_edge(plan, in, choice, group->in_step))
			gen->first = ti_leds_position(in, group).segment;
		else if (!in->board->chip->restarts)
			return;
	}
	if (gen->wave.inverted)
		gen->first ^= TI_LEDS_ON ^ TI_LEDS_OFF;
	gen->running = true;
	gen->starts++;
}

static void ti_leds_set_generators(struct ti_leds_plan *plan, const struct ti_leds_input *in,
				   const struct ti_leds_choice *choice)
{
	const struct ti_leds_wave_group * const *groups = choice->groups;
	struct ti_leds_generator *gens = plan->gens;

	for (int g = 0; g < in->board->chip->num_generators; g++)
		ti_leds_set_generator(plan, in, choice, g);

	plan->in_step = groups[0] && groups[1] && groups[0]->in_step == groups[1]->in_step;
	if (plan->in_step && !(gens[0].running && gens[1].running && in->last->in_step)) {
		gens[0].running = false;
		gens[1].running = false;
	}
	for (int g = 0; g < TI_LEDS_MAX_WAVES; g++)
		if (groups[g])
			ti_leds_start_wave(plan, in, choice, g);
}

/* Give each pin its generator, and the level of light that it has while it is lit. */
static void ti_leds_set_pins(struct ti_leds_plan *plan, const struct ti_leds_draft *draft)
{
	const struct ti_leds_input *in = draft->in;
	unsigned int i;

	for (i = 0; i < in->board->num_outputs; i++)
		plan->pins[i].level = draft->levels.given[i];
	ti_leds_for_each_output(i, draft->varying)
		plan->pins[i].level = ti_leds_scale_for(in, i, ti_leds_asked_level(in, i));

	for (int g = 0; g < in->board->chip->num_generators; g++) {
		const struct ti_leds_generator *gen = &plan->gens[g];
		unsigned long users = gen->users & ~(gen->running ? 0 : gen->wave_users);

		ti_leds_for_each_output(i, users) {
			plan->pins[i].gen = g;
			plan->pins[i].on_wave = gen->wave_users & BIT(i);
		}
	}
}

/* Note the fades that have just got a generator, so that they keep it. */
static void ti_leds_note_fades(struct ti_leds_plan *plan, const struct ti_leds_input *in)
{
	unsigned int i;

	for (int g = 0; g < TI_LEDS_MAX_WAVES; g++) {
		if (ti_leds_is_square(&plan->gens[g].wave))
			continue;
		ti_leds_for_each_output(i, plan->gens[g].wave_users) {
			plan->scaled.given[i] = plan->scaled.wanted[i];
			plan->scaled.fades |= BIT(i);
		}
	}
	if (in->wishes->percent == TI_LEDS_UNSCALED)
		plan->unscaled = plan->scaled;
}

/* Returns the outputs whose levels vary on the host, and which have yet to get generators. */
unsigned long ti_leds_plan_generators(struct ti_leds_plan *plan, const struct ti_leds_input *in)
{
	struct ti_leds_wave_groups list;
	struct ti_leds_choice choice;
	struct ti_leds_draft draft;
	unsigned long fades = ~0UL, lost;

	/* A fade that kept its generator and cannot play there must give it back. */
	do {
		ti_leds_draft_levels(plan, &draft, in, fades);
		ti_leds_list_waves(&draft, &list);
		if (ti_leds_has_host(in)) {
			ti_leds_reserve_varying(&draft);
			choice = ti_leds_choose_with_host(plan, &draft, &list);
		} else {
			choice = ti_leds_choose_without_host(&draft, &list);
		}
		lost = draft.levels.fades & ~choice.outputs;
		for (int g = 0; g < TI_LEDS_MAX_WAVES; g++)
			lost |= draft.slots[g].wave_users & ~choice.slots[g].wave_users;
		fades &= ~lost;
	} while (lost);

	ti_leds_set_generators(plan, in, &choice);
	ti_leds_set_pins(plan, &draft);
	if (ti_leds_has_host(in))
		ti_leds_note_fades(plan, in);
	return draft.varying & ~choice.outputs;
}
