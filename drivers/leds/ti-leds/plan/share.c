// SPDX-License-Identifier: GPL-2.0-only
/*
 * Share out the generators: ask the search its three questions, each about the answer to the one
 * before, and give the generators the jobs of the last answer.
 */

#include "search.h"

/*
 * A generator must have been free for this long before a pattern returns to it, or another
 * LED's way through dark and full would move it to and fro. A trigger may rest for longer.
 */
#define TI_LEDS_RETURN_MS		1500
#define TI_LEDS_RETURN_TRIGGERED_MS	10000

/* Do the last answers still hold? A step of a fade and a trigger's edge change no need. */
static bool ti_leds_is_settled(const struct ti_leds_input *in)
{
	const struct ti_leds_plan *last = in->last;

	for (unsigned int i = 0; i < ti_leds_num_entries(in->board); i++)
		if (ti_leds_wish_of(in, i)->serial != last->pins[i].serial ||
		    (i < in->board->num_outputs &&
		     (ti_leds_asked_level(in, i) != last->pins[i].asked ||
		      in->wishes->requests[i].intensity != last->pins[i].intensity)))
			return false;
	return last->settled && in->wishes->percent == last->percent && in->now < last->return_at;
}

/* How long the room that has just come free must last, before a pattern returns to it */
static unsigned int ti_leds_return_delay_ms(const struct ti_leds_problem *p)
{
	unsigned int i;

	ti_leds_for_each_output(i, p->lit & ~p->unchanged)
		if (ti_leds_wish_of(p->in, i)->state == TI_LEDS_TRIGGERED &&
		    p->needs[i].last_gen != TI_LEDS_NONE)
			return TI_LEDS_RETURN_TRIGGERED_MS;
	return TI_LEDS_RETURN_MS;
}

/*
 * The outputs whose patterns the host has been playing, with no generator set up for them. The
 * host also begins a pattern that starts far into a segment, which a generator would play whole.
 */
static unsigned long ti_leds_left_to_host(const struct ti_leds_problem *p)
{
	unsigned long outputs = 0, set_up = 0;
	unsigned int i;

	ti_leds_for_each_output(i, p->lit) {
		if (ti_leds_was_on_host(p->in, BIT(i)) ||
		    (p->needs[i].wave->lead_ms > TI_LEDS_RETURN_MS && p->in->board->chip->restarts))
			outputs |= p->needs[i].in_step;
		set_up |= p->needs[i].playing ? p->needs[i].in_step : 0;
	}
	return outputs & ~set_up;
}

/*
 * Search, but let a pattern that the host has been playing wait for its time, and for an edge.
 * If the ideal answer has such patterns on the chip, search again with them barred. That answer
 * stands until the wait is over; then a third search admits those that are at an edge.
 */
static void ti_leds_search_in_time(struct ti_leds_plan *plan, struct ti_leds_problem *p,
				   struct ti_leds_answer *answer)
{
	unsigned long waiting = ti_leds_left_to_host(p), returning = 0;
	const struct ti_leds_input *in = p->in;
	struct ti_leds_cost least, cost;
	struct ti_leds_answer ideal;

	least = ti_leds_search(p, answer);
	if (!(answer->on_chip & waiting))
		return;

	ideal = *answer;
	p->barred |= waiting;
	cost = ti_leds_search(p, answer);
	if (!ti_leds_cheaper(&least, &cost, TI_LEDS_CHANGES))
		return;

	if (in->now < in->last->return_at) {
		plan->return_at = in->last->return_at;
		if (plan->return_at == KTIME_MAX)
			plan->return_at = ktime_add_ms(in->now, ti_leds_return_delay_ms(p));
		return;
	}

	for (int g = 0; g < TI_LEDS_MAX_WAVES; g++) {
		unsigned long outputs = p->needs[ideal.gens[g].leader].in_step & waiting;

		if (ideal.gens[g].job == TI_LEDS_WAVE && outputs &&
		    ti_leds_at_edge(in, &ideal, outputs, &plan->return_at))
			returning |= outputs;
	}
	/* Two that return one by one may together displace a wave that neither would alone. */
	p->barred = ~ideal.on_chip | (waiting & ~returning);
	if (returning)
		ti_leds_search(p, answer);
}

/* Give each generator its job in @answer. A wave that it plays already goes on. */
static void ti_leds_assign(struct ti_leds_plan *plan, const struct ti_leds_problem *p,
			   const struct ti_leds_answer *answer)
{
	struct ti_leds_generator *gens = plan->gens;

	for (int g = 0; g < p->in->board->chip->num_generators; g++) {
		const struct ti_leds_setting *setting = &answer->gens[g];
		const struct ti_leds_need *leader = &p->needs[setting->leader];
		bool plays = setting->job == TI_LEDS_WAVE;

		if (!plays || !(leader->playing & BIT(g)))
			gens[g].running = false;
		if (plays && !(leader->playing & BIT(g)))
			gens[g].wave = *leader->wave;
		gens[g].wave_users = answer->users[g] & answer->on_chip;
		gens[g].at_master = plays && setting->level == TI_LEDS_AT_MASTER;
		if ((plays || setting->job == TI_LEDS_LEVEL) && !gens[g].at_master)
			gens[g].level = setting->level;
	}

	plan->in_step = gens[0].wave_users &&
			p->needs[answer->gens[0].leader].in_step & gens[1].wave_users;
	if (plan->in_step && !(gens[0].running && gens[1].running && p->in->last->in_step)) {
		gens[0].running = false;
		gens[1].running = false;
	}
}

/* Bring the answers of @plan, which are the last plan's, up to the wishes. */
void ti_leds_share(struct ti_leds_plan *plan, const struct ti_leds_input *in)
{
	bool dimmed = ti_leds_is_asked(in, TI_LEDS_SCALED);
	struct ti_leds_answer *answer, *above = NULL;
	bool settled = ti_leds_is_settled(in);
	struct ti_leds_problem p;
	unsigned int i;

	plan->settled = ti_leds_has_host(in);
	if (settled && ti_leds_has_host(in))
		return;

	plan->return_at = KTIME_MAX;
	plan->starved = settled ? plan->starved : 0;
	for (int question = 0; question < TI_LEDS_QUESTIONS; question++, above = answer) {
		answer = &plan->answers[question];
		if (!ti_leds_is_asked(in, question))
			*answer = *above;
		if (!ti_leds_is_asked(in, question) || (settled && question != TI_LEDS_ASLEEP))
			continue;

		ti_leds_state_needs(&p, in, question, above);
		if (ti_leds_has_host(in) && question == (dimmed ? TI_LEDS_SCALED : TI_LEDS_AT_FULL))
			ti_leds_search_in_time(plan, &p, answer);
		else
			ti_leds_search(&p, answer);
		ti_leds_keep_crowding(answer, &in->last->answers[question], in);
		ti_leds_for_each_output(i, p.leds)
			plan->starved |= ti_leds_is_lit(in, answer, i) ? 0 : BIT(i);
	}
	ti_leds_assign(plan, &p, answer);
}
