/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The most that the generators could spare the host in a trial, by trying every place for
 * every blinking output. It shares no step with the planner. Steady outputs and fades
 * stay where the plan has them, and each output keeps the level that it was given.
 */
#ifndef RIG_CHEAPEST_H
#define RIG_CHEAPEST_H

#include "rules.h"

#define ANY_LEVEL	(-1)
#define MASTERS_LEVEL	(-2)

/**
 * struct places - a partial assignment
 * @level: what each generator's level must be
 * @player: an output whose wave each plays, or %TI_LEDS_NONE
 * @steady: mask of the generators that some output takes a steady level from
 * @placed: mask of the outputs that have their place
 * @on_chip: those of @placed that follow a wave
 */
struct places {
	s16 level[TI_LEDS_MAX_GENERATORS];
	s8 player[TI_LEDS_MAX_GENERATORS];
	u8 steady;
	u32 placed;
	u32 on_chip;
};

/* The clocks that the host would spend in 35 minutes, on the patterns of @on_chip */
static u64 saved_clocks(u32 on_chip)
{
	int size = trial_chip->outputs_per_selector;
	u64 clocks = 0;

	for (int i = 0; i < OUTPUTS; i++) {
		u64 write, cycle_ms = ti_leds_cycle_ms(&wish_of(i)->wave);

		if (!(on_chip & BIT(i)))
			continue;
		write = 29 + 9 * (__fls(in_step[i]) / size - i / size);
		for (int j = 0; j < OUTPUTS; j++)
			if (in_step[i] & BIT(j) && varies(j))
				cycle_ms = 4 * TI_LEDS_STEP_MS;
		clocks += div64_u64(4 * write << 21, cycle_ms);
		on_chip &= ~in_step[i];
	}
	return clocks;
}

/* Could a generator play the wave of @output, beside what @places has? */
static bool wave_fits(const struct places *places, int output, int g)
{
	const struct ti_leds_wave *wave = &wish_of(output)->wave;

	if (!(trial_chip->wave_gens & BIT(g)) || !wish_of(output)->playable ||
	    wave->inverted != trial.in.outputs[output].inverted)
		return false;

	for (int h = 0; h < GENERATORS; h++) {
		int other = places->player[h];
		bool together, same;

		if (other == TI_LEDS_NONE)
			continue;
		together = in_step[output] & BIT(other);
		same = ti_leds_same_wave(wave, &wish_of(other)->wave);
		if (h == g && !(together && same))
			return false;
		if (h != g && together &&
		    (!trial_chip->restarts ||
		     (!same && (wave->lead_ms || wish_of(other)->wave.lead_ms))))
			return false;
	}
	return true;
}

/* Let @output follow generator @g, if the hardware and the bank nodes allow that. */
static bool place(struct places *places, int output, int g, bool on_wave)
{
	const struct ti_leds_output *out = &trial.in.outputs[output];
	const struct ti_leds_chip *chip = trial_chip;
	bool dimmed = ti_leds_is_dimmed(trial_board, output);
	bool borrows = dimmed && on_wave && chip->dim_waves && !(chip->wave_gens & BIT(out->bank));
	int level = borrows ? MASTERS_LEVEL : dimmed || chip->own_levels ? 255 : given(output);
	int other = places->player[g];

	if (on_wave && (!wave_fits(places, output, g) || (out->inverted && given(output) != 255)))
		return false;
	if (!on_wave && out->inverted)
		level = 255 - level;
	if (borrows ? !!trial_board->banks[g] : !may_take(output, g))
		return false;
	if (places->level[g] != ANY_LEVEL && places->level[g] != level)
		return false;
	places->level[g] = level;

	if (!on_wave) {
		places->steady |= BIT(g);
		return other == TI_LEDS_NONE ||
		       (chip->dim_waves && (dimmed || !wish_of(other)->wave.one_shot));
	}
	places->player[g] = output;
	places->on_chip |= BIT(output);
	return chip->dim_waves || (!dimmed && level == 255 && !(places->steady & BIT(g)));
}

/* Returns -1 if the outputs that are left have no places. */
static s64 most_saved_from(struct places places)
{
	int i = __ffs(~places.placed);
	bool on_chip, on_host;
	s64 most = -1;

	if (i >= trial_board->num_outputs)
		return saved_clocks(places.on_chip);

	on_chip = in_step[i] & places.on_chip;
	on_host = in_step[i] & places.placed & ~places.on_chip;
	places.placed |= BIT(i);
	if (!on_chip && (given(i) == 255 || trial_chip->own_levels)) {
		most = most_saved_from(places);
		on_chip = true;
	}

	for (int choice = 0; choice < 2 * trial_chip->num_generators; choice++) {
		struct places next = places;
		s64 saved;

		if ((choice % 2 ? on_host : on_chip) || !place(&next, i, choice / 2, choice % 2))
			continue;
		saved = most_saved_from(next);
		most = max(most, saved);
	}
	return most;
}

static s64 most_saved(void)
{
	struct places places = {
		.level = { ANY_LEVEL, ANY_LEVEL, ANY_LEVEL },
		.player = { TI_LEDS_NONE, TI_LEDS_NONE, TI_LEDS_NONE },
		.placed = GENMASK(TRIAL_ENTRIES, trial_board->num_outputs),
	};

	for (int i = 0; i < OUTPUTS; i++) {
		if (blinks(i) && given(i) && wish_of(i)->state != TI_LEDS_COUNTED)
			continue;
		if (has_pattern(i) && !varies(i) && given(i) && wish_of(i)->playable &&
		    !trial.pins[i].on_wave)
			continue;
		places.placed |= BIT(i);
		for (int g = 0; g < GENERATORS; g++)
			if (trial.plan.gens[g].users & BIT(i))
				RULE(i, place(&places, i, g, trial.pins[i].on_wave));
	}
	return most_saved_from(places);
}

#endif
