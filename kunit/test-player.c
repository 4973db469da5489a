// SPDX-License-Identifier: GPL-2.0-only
/* The host's player alone, on random patterns, against stepping through time. */

#include "../drivers/leds/ti-leds/pattern/player.c"
#include "rig/tuples.h"

#define ROUNDS	300

static struct ti_leds_chip chip;
static struct ti_leds_output output;
static const struct ti_leds_board board = { &chip, 1, &output };

/* Make a pattern that is not all dark, in units of @ms. Returns the number of its tuples. */
static u32 random_pattern(struct kunit *test, u32 ms)
{
	static const u32 times[] = { 0, 0, 0, 1, 7, 20, 33, 100, 250 };
	static const int levels[] = { 0, 0, 1, 2, 100, 101, 255, 255 };
	u32 len;

	do {
		len = 0;
		for (int left = 2 + rig_random(test, 6); left; left--)
			len = add_tuple(len, rig_pick(test, levels), ms * rig_pick(test, times));
	} while (make_pattern(tuples, len, false) || !pattern.peak);
	return len;
}

/* Is @now a step of the fades, or the time of a jump? */
static bool may_change(const struct ti_leds_player *player, ktime_t now)
{
	int ms = ktime_to_ms(now - player->origin), length_ms = pattern.length_ms;
	const struct ti_leds_line *line = pattern.lines->line;

	for (u32 i = 0; ms > 0 && i < pattern.count; i++)
		if ((ms - 1) % length_ms + 1 == line[i].end_ms &&
		    line[i].to != line[(i + 1) % pattern.count].from)
			return true;
	return (int)ktime_to_ms(now) % TI_LEDS_STEP_MS == 0;
}

static void next_change_is_the_first_change(struct kunit *test)
{
	for (int round = 0; round < ROUNDS; round++) {
		const struct ti_leds_player player = {
			&pattern, ms_to_ktime(rig_random(test, 100)), &board, 0,
			round % 3 ? TI_LEDS_FULL : 1 + rig_random(test, 255),
		};
		ktime_t last = 0, due = 0;
		u8 level = 0;

		random_pattern(test, 1);
		chip.level_step = round % 2 ? 17 : 1;
		output.limit = round % 5 ? TI_LEDS_FULL : 102;
		for (ktime_t now = 0; now < ms_to_ktime(1500); now += NSEC_PER_MSEC) {
			u8 new = may_change(&player, now) ? ti_leds_level_at(&player, now) : level;

			if (now < due && new == level)
				continue;
			KUNIT_ASSERT_EQ_MSG(test, now, due, "round %d", round);
			/* It may wake in vain only after a whole repetition with no change. */
			KUNIT_ASSERT_TRUE_MSG(test, !now || new != level ||
					      now - last >= ms_to_ktime(pattern.length_ms),
					      "round %d", round);
			level = new;
			last = now;
			due = ti_leds_next_change(&player, now);
		}
	}
	drop_pattern();
}

/* By the kernel's ABI: each tuple leads straight to the next, and the last to the first */
static int brightness_at(u32 len, u32 ms)
{
	u32 i = 0;

	for (; ms >= tuples[i].delta_t; i++)
		ms -= tuples[i].delta_t;
	return DIV_ROUND_CLOSEST(tuples[i].brightness * (tuples[i].delta_t - ms) +
				 tuples[(i + 1) % len].brightness * ms, tuples[i].delta_t);
}

static void level_follows_the_tuples_even_after_a_year(struct kunit *test)
{
	chip.level_step = 1;
	output.limit = TI_LEDS_FULL;
	for (int round = 0; round < ROUNDS; round++) {
		/* No fade is so short that it becomes a jump. */
		u32 len = random_pattern(test, 11), origin_ms = rig_random(test, 1000);
		const struct ti_leds_player player = {
			&pattern, ms_to_ktime(origin_ms), &board, 0, pattern.peak,
		};
		u64 ms = round % 2 ? 1000 : 365ULL * 24 * 3600 * 1000, into_ms;

		for (int step = 0; step < 50; step++, ms += TI_LEDS_STEP_MS) {
			div64_u64_rem(ms - origin_ms, pattern.length_ms, &into_ms);
			KUNIT_ASSERT_EQ_MSG(test, ti_leds_level_at(&player, ms_to_ktime(ms)),
					    brightness_at(len, into_ms), "round %d", round);
		}
	}
	drop_pattern();
}

static struct kunit_case cases[] = {
	KUNIT_CASE(next_change_is_the_first_change),
	KUNIT_CASE(level_follows_the_tuples_even_after_a_year),
	{ }
};

RIG_SUITE(cases);
