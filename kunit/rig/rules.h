/* SPDX-License-Identifier: GPL-2.0-only */
/* What must hold of every plan in a trial: that a chip can show it, and its first priorities. */
#ifndef RIG_RULES_H
#define RIG_RULES_H

#include "cheapest.h"

static bool has_host(void)
{
	return trial.in.wishes.life == TI_LEDS_RUNNING;
}

static bool is_fade_on_chip(const struct ti_leds_plan *plan, int i)
{
	return plan->pins[i].on_wave && !ti_leds_is_square(&wish_of(i)->wave);
}

/* The level that output @i could take from generator @g without changing it, or 0 */
static u8 offer_of(int i, int g)
{
	const struct ti_leds_generator *gen = &trial.plan.gens[g];

	if (!gen->users || gen->at_master || (gen->wave_users && gen->wave.one_shot))
		return 0;
	return trial.in.outputs[i].inverted ? 255 - gen->level : gen->level;
}

/* What the plan says of an output is what the hardware would do. */
static void check_hardware(int i)
{
	const struct ti_leds_pin *pin = &trial.pins[i];
	const struct ti_leds_generator *gen = &trial.plan.gens[max_t(int, pin->gen, 0)];
	bool dimmed = ti_leds_is_dimmed(trial_board, i);
	const struct ti_leds_wish *wish = wish_of(i);
	const struct ti_leds_chip *chip = trial_chip;

	if (pin->gen == TI_LEDS_NONE) {
		RULE(i, !pin->on_wave && (chip->own_levels || !pin->level || pin->level == 255));
		RULE(i, !pin->level || !dimmed || !chip->wave_gens || pin->on_host);
		return;
	}

	RULE(i, gen->at_master ? dimmed && !trial_board->banks[pin->gen] : may_take(i, pin->gen));
	RULE(i, dimmed || chip->own_levels || !light_of(i) || gen->level == pin->level);
	RULE(i, chip->dim_waves || !gen->wave_users || (gen->wave_users == gen->users && !dimmed));
	RULE(i, pin->on_wave || !gen->wave_users || !gen->wave.one_shot || dimmed);
	if (!pin->on_wave)
		return;

	RULE(i, chip->wave_gens & BIT(pin->gen) && ti_leds_same_wave(&gen->wave, &wish->wave));
	RULE(i, gen->wave.inverted == trial.in.outputs[i].inverted);
	RULE(i, !gen->wave.inverted || pin->level == 255);
	RULE(i, trial.now >= trial.in.wishes.readiness.from || !has_host());
	RULE(i, wish->playable && (wish->state != TI_LEDS_COUNTED || wish->pattern.varies));
}

/* Between two steps, the end of a fade need not show yet. */
static bool is_recent(const struct ti_leds_player *player, u8 level)
{
	for (int ms = 0; ms <= TI_LEDS_STEP_MS; ms++)
		if (level == ti_leds_level_at(player, ktime_sub_ms(trial.now, ms)))
			return !ms || player->pattern->varies;
	return false;
}

static void check_light(int i)
{
	const struct ti_leds_wish *wish = wish_of(i);
	const struct ti_leds_pin *pin = &trial.pins[i];
	u8 limit = trial.in.outputs[i].limit;

	RULE(i, light_of(i) <= limit && (wanted(i) || !light_of(i)));
	RULE(i, trial.in.wishes.percent || !light_of(i));
	if (!has_host() || !trial.in.wishes.percent || (varies(i) && !pin->on_wave))
		return;

	if (pin->on_wave || !has_pattern(i)) {
		RULE(i, light_of(i) == (pin->on_wave || ti_leds_is_on(wish) ? given(i) : 0));
	} else if (given(i) && (!wish->host_ms || pin->due != KTIME_MAX)) {
		const struct ti_leds_player player = {
			&wish->pattern, wish->origin, trial_board, i, given(i),
		};

		RULE(i, pin->on_host && trial.plan.next <= pin->due);
		RULE(i, wish->origin == TI_LEDS_UNSTARTED || is_recent(&player, light_of(i)));
	}

	if (!wanted(i) || given(i))
		return;
	RULE(i, limit < 255 && trial.plan.starved & BIT(i));
	for (int g = 0; g < GENERATORS; g++)
		RULE(i, !may_take(i, g) || trial.in.wishes.percent < TI_LEDS_UNSCALED ||
		     (trial.plan.gens[g].users && !offer_of(i, g)) || offer_of(i, g) > limit ||
		     varies(__ffs(trial.plan.gens[g].users | BIT(i))));
}

/* An output that nobody asked to change is as it was, or nearer to what it asked for. */
static void check_undisturbed(int i, unsigned long asked)
{
	const struct ti_leds_pin *pin = &trial.pins[i], *old = &trial.in.last.pins[i];
	const struct ti_leds_plan *last = &trial.in.last;
	int was = given_in(last, i), want = trial.plan.scaled.wanted[i];
	bool with_blink = false;

	for (int j = 0; j < OUTPUTS; j++)
		with_blink |= in_step[i] & BIT(j) && blinks(j);

	/* A pattern that is to keep in step with a fade may restart it, or take it to the host. */
	if (is_fade_on_chip(last, i) && !(in_step[i] & asked) && !with_blink) {
		RULE(i, pin->on_wave && pin->gen == old->gen && pin->level == old->level);
		RULE(i, trial.plan.gens[pin->gen].starts == last->gens[pin->gen].starts);
	} else if (!varies(i) && given(i) != was) {
		RULE(i, given(i) && (!was || abs(given(i) - want) < abs(was - want)));
	} else if (!has_pattern(i)) {
		RULE(i, pin->gen == old->gen);
	}
}

/* A level is only off if every generator that it may take is held for another level or a fade. */
static void check_exact(int i)
{
	if (varies(i) || given(i) == wanted(i))
		return;

	for (int g = 0; g < GENERATORS; g++) {
		bool held = false;

		for (int j = 0; j < OUTPUTS; j++)
			held |= j != i && trial.plan.gens[g].users & BIT(j) &&
				(is_fade_on_chip(&trial.plan, j) ||
				 (!varies(j) && given(j) != 255));
		RULE(i, !may_take(i, g) || (held && offer_of(i, g) != wanted(i)));
	}
}

static void check_in_step(int i)
{
	const struct ti_leds_generator *gens = trial.plan.gens, *old = trial.in.last.gens;
	const struct ti_leds_pin *pins = trial.pins;

	for (int j = 0; pins[i].on_wave && j < TRIAL_ENTRIES; j++) {
		if (!(in_step[i] & BIT(j)))
			continue;
		RULE(i, pins[j].on_wave);
		RULE(i, pins[i].gen == pins[j].gen ||
		     (trial_chip->restarts &&
		      (gens[0].starts == old[0].starts) == (gens[1].starts == old[1].starts)));
	}
}

static void check_same_plan(void)
{
	const struct ti_leds_plan *plan = &trial.plan, *last = &trial.in.last;

	for (int i = 0; i < ENTRIES; i++) {
		RULE(i, plan->pins[i].level == last->pins[i].level);
		/* A blink on the host may find its level on the generator of a new fade. */
		RULE(i, plan->pins[i].gen == last->pins[i].gen ||
		     (plan->pins[i].on_host && blinks(i)));
		RULE(i, plan->pins[i].on_wave == last->pins[i].on_wave);
	}
	for (int g = 0; g < GENERATORS; g++) {
		RULE(TI_LEDS_NONE, plan->gens[g].level == last->gens[g].level);
		RULE(TI_LEDS_NONE, plan->gens[g].starts == last->gens[g].starts);
	}
}

/* Plan, after requests to the LEDs in the mask @asked. Then plan again, which changes nothing. */
static void plan_and_check(unsigned long asked)
{
	bool full = has_host() && trial.in.wishes.percent == TI_LEDS_UNSCALED;

	for (int i = 0; i < ENTRIES; i++)
		asked |= asked & BIT(led_of(i)) ? BIT(i) : 0;
	trial_plan();

	/* An output that its limit keeps dark is in step with none, and links no others. */
	find_in_step(trial.plan.starved);
	for (int i = 0; i < OUTPUTS; i++)
		check_in_step(i);

	find_in_step(0);
	for (int i = 0; i < OUTPUTS; i++) {
		check_hardware(i);
		if (full && !(asked & BIT(i)))
			check_undisturbed(i, asked);
		if (full)
			check_exact(i);
	}

	/* A pulse that the wait has jumped over takes one more plan. */
	if (trial.plan.next <= trial.now)
		trial_plan();
	RULE(TI_LEDS_NONE, trial.plan.next > trial.now);
	for (int i = 0; i < OUTPUTS; i++)
		check_light(i);

	/*
	 * A pattern whose time has come may return to the chip in any plan. While the chip is
	 * dimmed, a generator that a fade leaves may go to a level only in the next.
	 */
	if (asked && has_host() && trial.plan.return_at > trial.now &&
	    (full || !trial.plan.unscaled.fades)) {
		trial_plan();
		check_same_plan();
	}
}

#endif
