/* SPDX-License-Identifier: GPL-2.0-only */
/* Random boards and random requests for a trial. */
#ifndef RIG_REQUESTS_H
#define RIG_REQUESTS_H

#include "trial.h"

/* Start with a board that may have limits, banks and active lows, and a chip that is not ready. */
static void trial_start_at_random(struct kunit *test, const struct ti_leds_chip *chip, int outputs)
{
	u32 members[TI_LEDS_MAX_GENERATORS] = {};
	bool active_low;

	trial_start(test, chip, outputs, TRIAL_COLORS);
	if (chip->readiness)
		trial.in.wishes.readiness.from = ktime_add_ms(trial.now, rig_random(test, 2000));

	for (int i = 0; i < outputs - TRIAL_COLORS; i++)
		members[rig_random(test, GENERATORS)] |= chance(2) << i;
	for (int g = 0; g < GENERATORS; g++)
		if (chance(GENERATORS + 2))
			trial_add_bank(g, members[g], chance(2));

	active_low = chance(3);
	for (int i = 0; i < outputs; i++) {
		struct ti_leds_output *out = &trial.in.outputs[i];

		if (i < outputs - TRIAL_COLORS && !out->switched && chance(4))
			out->limit = rounddown(chance(2) ? 102 : 40, chip->level_step);
		out->inverted = active_low && chance(2) && !ti_leds_is_dimmed(trial_board, i);
	}
}

static const u32 trial_times[] = { 128, 128, 256, 256, 500, 750, 30, 5000 };

static void request_random_blink(int led)
{
	int on = rig_pick(trial.test, trial_times), off = rig_pick(trial.test, trial_times);
	struct ti_leds_wish wish, again;
	const u32 *ms = wish.asked.ms;

	trial_note("%lld: led %d blink %u/%u at", ktime_to_ms(trial.now), led, on, off);
	ti_leds_fit_blink(&wish, trial_board, led, on, off);
	ti_leds_fit_blink(&again, trial_board, led, ms[TI_LEDS_ON], ms[TI_LEDS_OFF]);
	RULE(led, abs((int)ms[TI_LEDS_ON] - on) * 8 <= on);
	RULE(led, abs((int)ms[TI_LEDS_OFF] - off) * 8 <= off);
	RULE(led, ti_leds_same_wave(&again.asked, &wish.asked));
	request_wish(led, &wish);
	request_level(led, random_level() ?: 1);
}

/* One pulse, begun at any of its segments, or just its rise. A few never get dark. */
static void request_random_pattern(int led, bool may_fade)
{
	u32 on = rig_pick(trial.test, trial_times), off = rig_pick(trial.test, trial_times);
	u32 ramp = may_fade && chance(2) ? 256 : 0, len = ramp && chance(4) ? 2 : 4;
	int low = may_fade && chance(5) ? 50 : 0;
	const struct led_pattern tuples[] = {
		{ ramp, low }, { len == 4 ? on : 0, 255 }, { ramp, 255 }, { off, low },
		{ ramp, low }, { on, 255 }, { ramp, 255 },
	};
	u32 turn = len == 4 ? rig_random(trial.test, 4) : 0;
	u32 repeat = chance(2) ? rig_random(trial.test, 3) : 0;

	request_pattern(led, tuples + turn, len, repeat, random_level() ?: 1);
}

/* Returns the LED that it was for. */
static int request_at_random(bool may_fade)
{
	unsigned int kind = rig_random(trial.test, 6);
	u8 level = random_level();
	int led;

	do
		led = led_of(rig_random(trial.test, ti_leds_num_entries(trial_board)));
	while (trial.in.requests[led].role != TI_LEDS_LED);

	if (kind < 2) {
		request_random_blink(led);
	} else if (kind == 2) {
		request_random_pattern(led, may_fade);
	} else if (kind == 3 && level && ti_leds_has_pattern(wish_of(led))) {
		trial_note("%lld: led %d goes on at", ktime_to_ms(trial.now), led);
		request_level(led, level);
	} else {
		request_steady(led, level ? rig_random(trial.test, TI_LEDS_PAUSED + 1) : 0, level);
	}
	return led;
}

#endif
