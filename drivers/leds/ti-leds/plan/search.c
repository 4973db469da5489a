// SPDX-License-Identifier: GPL-2.0-only
/*
 * Try every combination of the generators' settings, and keep the cheapest. Given the settings,
 * each LED takes its best sources by itself, so no rule depends on the order of the outputs.
 */

#include "search.h"

/* Within %TI_LEDS_CHANGES: leave a generator free if possible, and best one that plays waves. */
#define TI_LEDS_TAKES_GEN	32
#define TI_LEDS_TAKES_WAVE_GEN	36

/* Enough for 16 outputs whose waves peak at full, and for 9 whose waves have any peak */
#define TI_LEDS_MAX_SETTINGS	64

struct ti_leds_settings {
	unsigned int count;
	struct ti_leds_setting setting[TI_LEDS_MAX_SETTINGS + 1];
};

/* Add a setting, unless the list has its like for one of the outputs @peers. */
static void ti_leds_add_setting(struct ti_leds_settings *list, enum ti_leds_job job, u8 level,
				unsigned int leader, unsigned long peers)
{
	for (unsigned int n = 0; n < list->count; n++)
		if (list->setting[n].job == job && list->setting[n].level == level &&
		    peers & BIT(list->setting[n].leader))
			return;
	if (list->count < TI_LEDS_MAX_SETTINGS)
		list->setting[list->count++] = (struct ti_leds_setting) { job, level, leader };
}

static void ti_leds_add_level(struct ti_leds_settings *list, const struct ti_leds_problem *p,
			      unsigned int output, u8 level)
{
	if (level && level != TI_LEDS_FULL)
		ti_leds_add_setting(list, TI_LEDS_LEVEL, ti_leds_flip(p->in->board, output, level),
				    output, ~0UL);
}

/* The waves with which generator @g could play the pattern of @output */
static void ti_leds_add_waves(struct ti_leds_settings *list, const struct ti_leds_problem *p,
			      unsigned int output, int g)
{
	const struct ti_leds_need *need = &p->needs[output];
	unsigned long others = p->varying & BIT(output) ? BIT(output) : p->shared;
	u8 peak = need->level;
	unsigned int i;

	if (!(p->shared & BIT(output)))
		peak = need->level_gens & ~BIT(g) ? TI_LEDS_AT_MASTER : TI_LEDS_FULL;
	else if (!p->in->board->chip->dim_waves)
		peak = TI_LEDS_FULL;
	/* A blink makes do with full only if that is less than twice as bright, or all it has. */
	if (need->level && (!(p->shared & BIT(output)) || 2 * need->level > peak ||
			    need->kept == peak))
		ti_leds_add_setting(list, TI_LEDS_WAVE, peak, output, need->twins);
	if (!(p->shared & BIT(output)) || !p->in->board->chip->dim_waves)
		return;

	/* A fade may keep the peak that it had, and a blink may make do with another's level. */
	ti_leds_for_each_output(i, others) {
		peak = p->needs[i].kept;
		if (peak && peak != TI_LEDS_FULL)
			peak = ti_leds_flip(p->in->board, i, peak);
		if (peak)
			ti_leds_add_setting(list, TI_LEDS_WAVE, peak, output, need->twins);
	}
}

/* The only settings worth a try are those that some output wants, had, or may fall back on. */
static void ti_leds_list_settings(struct ti_leds_settings *list, const struct ti_leds_problem *p,
				  int g)
{
	bool active_low = false;
	unsigned int i;

	ti_leds_for_each_output(i, p->shared)
		active_low |= p->in->board->outputs[i].inverted;

	list->count = 0;
	ti_leds_for_each_output(i, p->shared) {
		const struct ti_leds_need *need = &p->needs[i];

		if (!(need->level_gens & BIT(g)))
			continue;
		/* A fade needs no steady level, unless that is how it stays within its limit. */
		if (p->varying & BIT(i) && p->in->board->outputs[i].limit == TI_LEDS_FULL)
			continue;
		ti_leds_add_level(list, p, i, need->level);
		ti_leds_add_level(list, p, i, need->kept);
	}
	/* Dimming parts active-low LEDs from others on a generator, unless that keeps its level. */
	if (active_low && p->brighter && p->brighter->gens[g].level)
		ti_leds_add_setting(list, TI_LEDS_LEVEL, p->brighter->gens[g].level, 0, ~0UL);
	ti_leds_for_each_output(i, p->lit)
		if (p->needs[i].wave_gens & BIT(g) && !(p->barred & BIT(i)))
			ti_leds_add_waves(list, p, i, g);
	/* In a tie the first setting wins, so it is the last outputs that the host plays. */
	for (i = TI_LEDS_MAX_SHARED; i--;)
		if (p->varying & BIT(i) && p->needs[i].level && p->needs[i].level_gens & BIT(g))
			ti_leds_add_setting(list, TI_LEDS_FADE, p->needs[i].level, i, 0);
	list->setting[list->count++] = (struct ti_leds_setting) { TI_LEDS_FREE };
}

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

/*
 * Set the level at which the free generator @g is held while the host's fades crowd it. The free
 * generators of a bank divide the way up to the highest peak into even steps. The lowest step
 * must also suit the LED that has the least room for light.
 */
static void ti_leds_hold(const struct ti_leds_problem *p, struct ti_leds_answer *answer, int g)
{
	const struct ti_leds_board *board = p->in->board;
	unsigned long outputs = p->varying & ~answer->on_chip, free = 0;
	unsigned int peak = 0, most = TI_LEDS_FULL, dimmest = 0, count, step, i;

	ti_leds_for_each_output(i, outputs) {
		const struct ti_leds_need *need = &p->needs[i];
		unsigned int room = min(need->floor_ceiling, board->outputs[i].limit);

		if (!(need->level_gens & BIT(g)))
			continue;
		if (!peak || room < most) {
			most = room;
			dimmest = i;
		}
		peak = max_t(unsigned int, peak, need->level);
	}
	if (!peak)
		return;

	for (int h = 0; h < TI_LEDS_MAX_GENERATORS; h++)
		free |= answer->gens[h].job == TI_LEDS_FREE ? BIT(h) : 0;
	free &= p->needs[dimmest].level_gens;
	count = hweight_long(free);
	step = hweight_long(free & GENMASK(g, 0));

	/* Full needs no generator, so it can be the last step. */
	peak = min(peak * step / count, TI_LEDS_FULL * step / (count + 1));
	peak = max_t(unsigned int, DIV_ROUND_CLOSEST(peak, board->chip->level_step), 1) *
	       board->chip->level_step;
	answer->gens[g].level = ti_leds_flip(board, dimmest, step == 1 ? min(peak, most) : peak);
}

/* Complete @answer from its settings. Returns whether it is allowed, and cheaper than @least. */
static bool ti_leds_rate(const struct ti_leds_problem *p, struct ti_leds_answer *answer,
			 struct ti_leds_cost *cost, const struct ti_leds_cost *least)
{
	const struct ti_leds_setting *gens = answer->gens;
	unsigned int i;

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
	ti_leds_for_each_output(i, p->leds)
		if (!ti_leds_cheaper(cost, least, TI_LEDS_TERMS) ||
		    !ti_leds_choose_sources(p, answer, cost, i))
			return false;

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

/* Rate the settings @a, @b and @c, and put them into @best if they cost less than @least. */
static void ti_leds_try(const struct ti_leds_problem *p, struct ti_leds_answer *best,
			struct ti_leds_cost *least, struct ti_leds_setting a,
			struct ti_leds_setting b, struct ti_leds_setting c)
{
	struct ti_leds_answer answer = { { a, b, c } };
	struct ti_leds_cost cost = {};

	if (ti_leds_rate(p, &answer, &cost, least)) {
		*best = answer;
		*least = cost;
	}
}

/* Put the cheapest answer to @p into @best, and return its cost. */
struct ti_leds_cost ti_leds_search(const struct ti_leds_problem *p, struct ti_leds_answer *best)
{
	struct ti_leds_setting *x, *y, *z;
	struct ti_leds_settings lists[TI_LEDS_MAX_GENERATORS];
	struct ti_leds_cost least = { .of = { U32_MAX } };

	for (int g = 0; g < TI_LEDS_MAX_GENERATORS; g++)
		ti_leds_list_settings(&lists[g], p, g);

	for (z = lists[2].setting; z < lists[2].setting + lists[2].count; z++)
		for (x = lists[0].setting; x < lists[0].setting + lists[0].count; x++)
			for (y = lists[1].setting; y < lists[1].setting + lists[1].count; y++)
				ti_leds_try(p, best, &least, *x, *y, *z);
	return least;
}
