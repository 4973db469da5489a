// SPDX-License-Identifier: GPL-2.0-only
/*
 * Try every combination of the generators' settings, and keep the cheapest. Given the settings,
 * each LED takes its best sources by itself, so no rule depends on the order of the outputs.
 */

#include "search.h"

/* Within %TI_LEDS_CHANGES: leave a generator free if possible, and best one that plays waves. */
#define TI_LEDS_TAKES_GEN	32
#define TI_LEDS_TAKES_WAVE_GEN	36

/* With no more settings than this, every order of them is tried at once. */
#define TI_LEDS_FEW_SETTINGS	5

/* Could two generators that start together play the waves of @one and @other in step? */
static bool ti_leds_keep_step(const struct ti_leds_problem *p, unsigned int one, unsigned int other)
{
	const struct ti_leds_wish *a = ti_leds_wish_of(p->in, one);
	const struct ti_leds_wish *b = ti_leds_wish_of(p->in, other);

	if (!p->in->board->chip->restarts)
		return false;
	/* Each must begin with a whole segment, and the chip must stretch both alike. */
	return p->needs[one].twins & BIT(other) ||
	       (!a->wave.lead_ms && !b->wave.lead_ms &&
		ti_leds_cycle_ms(&a->wave) * ti_leds_cycle_ms(&b->asked) ==
		ti_leds_cycle_ms(&b->wave) * ti_leds_cycle_ms(&a->asked));
}

/* Complete @answer from its settings. Returns whether it is allowed, and cheaper than @least. */
static bool ti_leds_rate(const struct ti_leds_problem *p, struct ti_leds_answer *answer,
			 struct ti_leds_cost *cost, const struct ti_leds_cost *least)
{
	const struct ti_leds_setting *gens = answer->gens;
	struct ti_leds_offers offers;
	unsigned long first;
	unsigned int i;

	*cost = (struct ti_leds_cost) {};
	for (int g = 0; g < TI_LEDS_MAX_WAVES; g++) {
		if (gens[g].job != TI_LEDS_WAVE)
			continue;
		if (answer->on_chip & BIT(gens[g].leader) &&
		    !ti_leds_keep_step(p, gens[0].leader, gens[1].leader))
			return false;
		answer->on_chip |= p->needs[gens[g].leader].in_step;
	}
	ti_leds_for_each_output(i, p->lit & ~answer->on_chip)
		cost->of[p->asleep ? TI_LEDS_STANDS_STILL : TI_LEDS_CLOCKS] += p->needs[i].clocks;

	for (int g = 0; p->varying && g < p->in->board->chip->num_generators; g++)
		if (gens[g].job == TI_LEDS_FREE)
			ti_leds_hold(p, answer, g);
	/* What is on offer to waves and fades rules most answers out, so they go first. */
	first = p->leds & (answer->on_chip | p->varying);
	ti_leds_for_each_output(i, first)
		if (!ti_leds_find_offers(&offers, p, answer, cost, i) ||
		    !ti_leds_cheaper(cost, least, TI_LEDS_TERMS))
			return false;
	ti_leds_for_each_output(i, p->leds) {
		if (!(first & BIT(i)))
			ti_leds_find_offers(&offers, p, answer, cost, i);
		ti_leds_choose_sources(&offers, p, answer, cost, i);
		if (!ti_leds_cheaper(cost, least, TI_LEDS_TERMS))
			return false;
	}

	for (int g = 0; g < TI_LEDS_MAX_GENERATORS; g++) {
		if (gens[g].job == TI_LEDS_FREE)
			continue;
		/* A wave or a fade needs a follower, and a level a user. */
		if (!(answer->users[g] & (gens[g].job == TI_LEDS_WAVE ? answer->on_chip : ~0)))
			return false;
		cost->of[TI_LEDS_CHANGES] += p->in->board->chip->wave_gens & BIT(g) ?
					     TI_LEDS_TAKES_WAVE_GEN : TI_LEDS_TAKES_GEN;
	}
	return ti_leds_cheaper(cost, least, TI_LEDS_TERMS);
}

/* Would @setting cost more than %TI_LEDS_CHANGES if it were on another generator than @g? */
static bool ti_leds_is_placed(const struct ti_leds_problem *p, int g,
			      const struct ti_leds_setting *setting)
{
	const struct ti_leds_generator *gen = &p->in->last->gens[g];

	return p->in->board->banks[g] || g >= p->in->board->chip->num_generators ||
	       (gen->users & p->tied && gen->level == setting->level) ||
	       (setting->job == TI_LEDS_WAVE && p->needs[setting->leader].playing & BIT(g));
}

/* Are those of @gens that could change places in one certain order, which has waves first? */
static bool ti_leds_is_sorted(const struct ti_leds_problem *p, const struct ti_leds_setting *gens)
{
	u32 before = U32_MAX;

	for (int g = 0; g < TI_LEDS_MAX_GENERATORS; g++) {
		u32 key = gens[g].job << 16 | gens[g].level << 8 | gens[g].leader;

		if (ti_leds_is_placed(p, g, &gens[g]))
			continue;
		if (key && key >= before)
			return false;
		before = key;
	}
	return true;
}

/* Put the cheapest combination from @lists into @best, and return its cost. */
static struct ti_leds_cost ti_leds_try_all(const struct ti_leds_problem *p,
					   const struct ti_leds_settings *lists, bool only_sorted,
					   struct ti_leds_answer *best)
{
	unsigned int count = lists[0].count * lists[1].count * lists[2].count;
	struct ti_leds_cost least = { .of = { U32_MAX } };

	/* The last, in which all are free, is often cheap, and cuts others short if first. */
	for (unsigned int turn = 0; turn < count; turn++) {
		unsigned int n = (turn ?: count) - 1;
		const struct ti_leds_setting gens[] = {
			lists[0].setting[n / lists[1].count % lists[0].count],
			lists[1].setting[n % lists[1].count],
			lists[2].setting[n / lists[1].count / lists[0].count],
		};
		struct ti_leds_answer answer;
		struct ti_leds_cost cost;

		if (only_sorted && !ti_leds_is_sorted(p, gens))
			continue;
		answer = (struct ti_leds_answer) { { gens[0], gens[1], gens[2] } };
		if (ti_leds_rate(p, &answer, &cost, &least)) {
			*best = answer;
			least = cost;
		}
	}
	return least;
}

/* Leave in @list only the settings that @answer has on some generator. */
static void ti_leds_narrow(struct ti_leds_settings *list, const struct ti_leds_answer *answer)
{
	unsigned int count = 0;

	for (unsigned int n = 0; n < list->count; n++) {
		const struct ti_leds_setting *setting = &list->setting[n];
		bool used = false;

		for (int g = 0; g < TI_LEDS_MAX_GENERATORS; g++)
			used |= setting->job == answer->gens[g].job &&
				(setting->job == TI_LEDS_FREE ||
				 !memcmp(setting, &answer->gens[g], sizeof(*setting)));
		if (used)
			list->setting[count++] = *setting;
	}
	list->count = count;
}

/* Put the cheapest answer to @p into @best, and return its cost. */
struct ti_leds_cost ti_leds_search(const struct ti_leds_problem *p, struct ti_leds_answer *best)
{
	struct ti_leds_settings lists[TI_LEDS_MAX_GENERATORS];

	for (int g = 0; g < TI_LEDS_MAX_GENERATORS; g++)
		ti_leds_list_settings(&lists[g], p, g);

	/* Only for speed: find the best settings in one order, and then their best order. */
	if (lists[0].count > TI_LEDS_FEW_SETTINGS) {
		ti_leds_try_all(p, lists, true, best);
		for (int g = 0; g < TI_LEDS_MAX_GENERATORS; g++)
			ti_leds_narrow(&lists[g], best);
	}
	return ti_leds_try_all(p, lists, false, best);
}
