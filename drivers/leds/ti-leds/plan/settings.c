// SPDX-License-Identifier: GPL-2.0-only
/* The settings that are worth a try on each generator. */

#include "search.h"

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
	unsigned long others = (p->varying | p->unchanged) & BIT(output) ? BIT(output) : p->shared;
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

	/* It may keep the peak that it had, and a new blink may make do with another's level. */
	ti_leds_for_each_output(i, others) {
		peak = p->needs[i].kept;
		if (peak && peak != TI_LEDS_FULL)
			peak = ti_leds_flip(p->in->board, i, peak);
		if (peak)
			ti_leds_add_setting(list, TI_LEDS_WAVE, peak, output, need->twins);
	}
}

/* The only settings worth a try are those that some output wants, had, or may fall back on. */
void ti_leds_list_settings(struct ti_leds_settings *list, const struct ti_leds_problem *p, int g)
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
	/*
	 * Dimming raises the generator's level for an active-low LED, and lowers it for others.
	 * If both kinds share a generator, the level that it had may be the only one for both.
	 */
	for (int h = 0; active_low && p->brighter && h < TI_LEDS_MAX_GENERATORS; h++)
		if (p->brighter->gens[h].level && g < p->in->board->chip->num_generators)
			ti_leds_add_setting(list, TI_LEDS_LEVEL, p->brighter->gens[h].level, 0,
					    ~0UL);
	ti_leds_for_each_output(i, p->lit)
		if (p->needs[i].wave_gens & BIT(g) && !(p->barred & BIT(i)))
			ti_leds_add_waves(list, p, i, g);
	/* In a tie the first setting wins, so it is the last outputs that the host plays. */
	for (i = TI_LEDS_MAX_SHARED; i--;)
		if (p->varying & BIT(i) && p->needs[i].level && p->needs[i].level_gens & BIT(g))
			ti_leds_add_setting(list, TI_LEDS_FADE, p->needs[i].level, i, 0);
	list->setting[list->count++] = (struct ti_leds_setting) { TI_LEDS_FREE };
}

/*
 * Set the level at which the free generator @g is held while the host's fades crowd it. The free
 * generators of a bank divide the way up to the highest peak into even steps. The lowest step
 * must also suit the LED that has the least room for light.
 */
void ti_leds_hold(const struct ti_leds_problem *p, struct ti_leds_answer *answer, int g)
{
	const struct ti_leds_board *board = p->in->board;
	unsigned long outputs = p->varying & ~answer->on_chip, free;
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

	free = ti_leds_free_gens(board, answer, board->outputs[dimmest].bank);
	count = hweight_long(free);
	step = hweight_long(free & GENMASK(g, 0));

	/* Full needs no generator, so it can be the last step. */
	peak = min(peak * step / count, TI_LEDS_FULL * step / (count + 1));
	peak = max_t(unsigned int, DIV_ROUND_CLOSEST(peak, board->chip->level_step), 1) *
	       board->chip->level_step;
	answer->gens[g].level = ti_leds_flip(board, dimmest, step == 1 ? min(peak, most) : peak);
}
