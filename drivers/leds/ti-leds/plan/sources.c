// SPDX-License-Identifier: GPL-2.0-only
/* Given the settings of the generators: what one LED shows, from which of them, and the cost. */

#include <linux/bitfield.h>

#include "search.h"

/* Within %TI_LEDS_DISTURBED and %TI_LEDS_FADE_STOPS: each outweighs any sum of the one before. */
#define TI_LEDS_MOVED		1
#define TI_LEDS_RESTARTED	(TI_LEDS_MOVED * (TI_LEDS_MAX_SHARED + 1))
#define TI_LEDS_STOPPED_FADE	(TI_LEDS_RESTARTED * (TI_LEDS_MAX_SHARED + 1))
#define TI_LEDS_FURTHER		(TI_LEDS_STOPPED_FADE * (TI_LEDS_MAX_SHARED + 1))

/* Within %TI_LEDS_TOO_BRIGHT: any excess of a level or a blink outweighs that of all fades. */
#define TI_LEDS_ALWAYS		(2 * TI_LEDS_MAX_SHARED * TI_LEDS_FULL)

/* Within %TI_LEDS_CHANGES */
#define TI_LEDS_NEW_SELECTOR	1
#define TI_LEDS_LEVEL_MOVES	16
#define TI_LEDS_NOT_ITS_OWN	256

/* The steady level that @output could take from a generator that it may use, or 0 */
static u8 ti_leds_level_offer(const struct ti_leds_problem *p,
			      const struct ti_leds_setting *setting, unsigned int output, int g)
{
	const struct ti_leds_need *leader = &p->needs[setting->leader];

	/* A dimmer's members have no other generator, so they may join a single fade that runs. */
	if (!(p->shared & BIT(output)))
		return setting->job == TI_LEDS_WAVE && leader->wave->one_shot &&
		       !(leader->playing & BIT(g)) ? 0 : p->needs[output].level;
	if (setting->job == TI_LEDS_FREE && !(p->varying & BIT(output)))
		return 0;
	return ti_leds_steady_level(p->in, setting, output);
}

/* The peak with which @output could follow the wave or the host's fade of generator @g, or 0 */
static u8 ti_leds_peak_offer(const struct ti_leds_problem *p,
			     const struct ti_leds_setting *setting, unsigned int output, int g)
{
	const struct ti_leds_need *need = &p->needs[output];
	u8 peak = setting->level;

	/* A fade keeps the peak of its strongest colour. */
	if (p->varying & p->leds & BIT(output) && peak != need->level && peak != need->kept)
		return 0;
	if (setting->job == TI_LEDS_FADE)
		return need->alike & BIT(setting->leader) && need->level_gens & BIT(g) ? peak : 0;
	if (!(need->twins & BIT(setting->leader)) || !(need->wave_gens & BIT(g)))
		return 0;

	/* A member of the master's bank needs a wave that peaks at the master's level. */
	if (!(p->shared & BIT(output)))
		peak = need->level_gens & ~BIT(g) && peak != TI_LEDS_AT_MASTER ? 0 : need->level;
	/* A generator's pause is always released, which is full to an active-low LED. */
	return need->wave->inverted && peak != TI_LEDS_FULL ? 0 : peak;
}

/* List what the generators with the @job offer @led. Returns whether they offer it any light. */
static bool ti_leds_list_offers(struct ti_leds_offers *offers, const struct ti_leds_problem *p,
				const struct ti_leds_answer *answer, unsigned int led,
				enum ti_leds_job job)
{
	unsigned long colors = p->needs[led].colors;
	unsigned int i;
	u8 any = 0;

	ti_leds_for_each_output(i, colors) {
		const struct ti_leds_need *need = &p->needs[i];
		u8 limit = p->in->board->outputs[i].limit;
		u8 *offer = offers->levels[i];

		for (int g = 0; g < TI_LEDS_MAX_GENERATORS; g++) {
			const struct ti_leds_setting *setting = &answer->gens[g];
			u8 level = 0;

			if (job == TI_LEDS_LEVEL && need->level_gens & BIT(g))
				level = ti_leds_level_offer(p, setting, i, g);
			else if (job != TI_LEDS_LEVEL && job == setting->job)
				level = ti_leds_peak_offer(p, setting, i, g);
			offer[g] = level <= limit ? level : 0;
			any |= i == led ? offer[g] : 0;
		}
		offer[TI_LEDS_MAX_GENERATORS] = job == TI_LEDS_LEVEL ? need->alone : 0;
	}
	return any;
}

/* The generators that play the pattern of @output just as it was asked for, with no new start */
static unsigned long ti_leds_own_gens(const struct ti_leds_problem *p,
				      const struct ti_leds_answer *answer, unsigned int output)
{
	unsigned long gens = 0;

	if (answer->on_chip & BIT(output))
		return p->needs[output].playing;
	for (int g = 0; p->varying & BIT(output) && g < TI_LEDS_MAX_GENERATORS; g++)
		if (ti_leds_asked_level(p->in, answer->gens[g].leader) ==
		    ti_leds_asked_level(p->in, output))
			gens |= BIT(g);
	return gens;
}

/* Connect @output to a source of its level: best one of its own, or else the one that it had. */
static void ti_leds_take_source(const struct ti_leds_problem *p, struct ti_leds_answer *answer,
				struct ti_leds_cost *cost, unsigned int output, const u8 *offers)
{
	unsigned long own = ti_leds_own_gens(p, answer, output), gens = 0;
	int last = p->needs[output].last_gen, gen = last;
	u8 level = answer->given[output];

	for (int g = 0; g < TI_LEDS_MAX_GENERATORS; g++)
		gens |= offers[g] == level ? BIT(g) : 0;
	gens = gens & own ?: gens;
	if (gen == TI_LEDS_NONE || !(gens & BIT(gen)))
		gen = gens ? __ffs(gens) : TI_LEDS_NONE;
	if (gen != TI_LEDS_NONE)
		answer->users[gen] |= BIT(output);

	if (!(gens & own) && (answer->on_chip | p->varying) & BIT(output))
		cost->of[TI_LEDS_CHANGES] += TI_LEDS_NOT_ITS_OWN;
	if (!(gens & own) && own && answer->on_chip & p->fading & BIT(output))
		cost->of[p->unchanged & BIT(output) ? TI_LEDS_DISTURBED : TI_LEDS_FADE_STOPS] +=
			TI_LEDS_RESTARTED;
	if (gen == last)
		return;

	cost->of[TI_LEDS_CHANGES] += TI_LEDS_NEW_SELECTOR;
	if (last != TI_LEDS_NONE &&
	    p->in->last->gens[last].level == ti_leds_flip(p->in->board, output, level)) {
		cost->of[TI_LEDS_CHANGES] += TI_LEDS_LEVEL_MOVES;
		if (p->tied & BIT(output) && level == p->needs[output].kept)
			cost->of[TI_LEDS_DISTURBED] += TI_LEDS_MOVED;
	}
}

/*
 * List in @offers what the LED whose strongest colour is @led can have: a wave if its set is on
 * the chip, or else a generator for its fade, or else steady levels. Add to @cost what that
 * costs whichever it takes. Returns false if it needs a wave, and none is played for it.
 */
bool ti_leds_find_offers(struct ti_leds_offers *offers, const struct ti_leds_problem *p,
			 struct ti_leds_answer *answer, struct ti_leds_cost *cost, unsigned int led)
{
	const struct ti_leds_need *need = &p->needs[led];
	u32 crowding = 1;

	if (answer->on_chip & BIT(led))
		return ti_leds_list_offers(offers, p, answer, led, TI_LEDS_WAVE);

	if (p->fading & BIT(led))
		cost->of[p->unchanged & BIT(led) ? TI_LEDS_DISTURBED : TI_LEDS_FADE_STOPS] +=
			TI_LEDS_STOPPED_FADE;
	if (p->varying & BIT(led) && ti_leds_list_offers(offers, p, answer, led, TI_LEDS_FADE))
		return true;

	ti_leds_list_offers(offers, p, answer, led, TI_LEDS_LEVEL);
	if (!(p->varying & BIT(led)))
		return true;

	/* A power, so that the LED with the fewest free generators decides the term. */
	for (int g = 0; g < TI_LEDS_MAX_GENERATORS; g++)
		if (answer->gens[g].job != TI_LEDS_FREE || !(need->level_gens & BIT(g)))
			crowding *= TI_LEDS_MAX_SHARED + 1;
	cost->of[TI_LEDS_CROWDED] += crowding;
	cost->of[TI_LEDS_TOO_BRIGHT] +=
		max(ti_leds_next_offer(offers->levels[led], 0) - need->floor_ceiling, 0);
	answer->rounding |= need->colors;
	return true;
}

/* Give that LED the best of its @offers in @answer, and add the rest of its cost. */
void ti_leds_choose_sources(const struct ti_leds_offers *offers, const struct ti_leds_problem *p,
			    struct ti_leds_answer *answer, struct ti_leds_cost *cost,
			    unsigned int led)
{
	bool on_chip = answer->on_chip & BIT(led), varies = p->varying & BIT(led);
	u32 flaws = ti_leds_choose_levels(p, offers, led, answer->given);
	u32 error = FIELD_GET(TI_LEDS_FLAW_ERROR, flaws);
	unsigned int i;

	ti_leds_for_each_output(i, p->needs[led].colors & ~answer->rounding)
		if (answer->given[i])
			ti_leds_take_source(p, answer, cost, i, offers->levels[i]);

	if (flaws & TI_LEDS_FLAW_DARK)
		cost->of[p->was_lit & BIT(led) ? TI_LEDS_GOES_DARK : TI_LEDS_STAYS_DARK]++;
	if (flaws & TI_LEDS_FLAW_FURTHER && p->unchanged & BIT(led) && (on_chip || !varies))
		cost->of[TI_LEDS_DISTURBED] += TI_LEDS_FURTHER;
	/* A changed fade that is not exact on the chip costs as much as one that stops. */
	if (p->fading & ~p->unchanged & BIT(led) && on_chip && error)
		cost->of[TI_LEDS_FADE_STOPS] += TI_LEDS_STOPPED_FADE;
	cost->of[TI_LEDS_TOO_BRIGHT] += FIELD_GET(TI_LEDS_FLAW_EXCESS, flaws) *
					(varies ? 1 : TI_LEDS_ALWAYS);
	cost->of[varies ? TI_LEDS_FADE_ERROR : TI_LEDS_ERROR] += error;
}
