// SPDX-License-Identifier: GPL-2.0-only
/* Recognising the patterns that a generator could play. */

#include "../drivers/leds/ti-leds/pattern/fit.c"
#include "../drivers/leds/ti-leds/pattern/shape.c"
#include "rig/tuples.h"

/* Pairs of brightness and time, as users write them */
#define PAIRS(...)	read_pairs((const u32 []) { __VA_ARGS__ }, sizeof((u32 []) { __VA_ARGS__ }))
#define TIMES(...)	((const u32 [TI_LEDS_TIMES]) { __VA_ARGS__ })

static struct ti_leds_shape shape;
static struct ti_leds_wish wish;

static u32 read_pairs(const u32 *pairs, size_t size)
{
	u32 len = 0;

	while (len < size / sizeof(*pairs) / 2)
		len = add_tuple(len, pairs[2 * len], pairs[2 * len + 1]);
	return len;
}

static bool is_pulses(const struct led_pattern *from, u32 len)
{
	bool found = !make_pattern(from, len, false) &&
		     ti_leds_read_shape(&shape, &pattern, 1, 1, 1);

	drop_pattern();
	return found;
}

static bool any_time_fits(struct ti_leds_wave *wave)
{
	return true;
}

/* Could a chip with 16 levels, and with every time, play the tuples? */
static bool is_playable(u32 len, u32 repeat)
{
	static const struct ti_leds_chip chip = {
		.num_generators = 1,
		.wave_gens = BIT(0),
		.level_step = 17,
		.dim_waves = true,
		.fit = any_time_fits,
	};
	struct ti_leds_output outputs[2] = {};
	const struct ti_leds_board board = { &chip, 1, outputs };

	if (make_pattern(tuples, len, repeat))
		return false;
	wish = (struct ti_leds_wish) { .pattern = pattern };
	ti_leds_fit_pattern(&wish, &board, 0, repeat);
	drop_pattern();
	return wish.playable;
}

static void expect_times(struct kunit *test, const u32 *found, const u32 *ms)
{
	for (int time = 0; time < TI_LEDS_TIMES; time++)
		KUNIT_ASSERT_EQ_MSG(test, found[time], ms[time], "time %d", time);
}

static void expect_shape(struct kunit *test, const u32 *ms)
{
	expect_times(test, shape.min_ms, ms);
	expect_times(test, shape.max_ms, ms);
}

static void usual_shapes_are_read(struct kunit *test)
{
	KUNIT_ASSERT_TRUE(test, is_pulses(tuples, PAIRS(200, 100, 200, 0, 0, 300, 0, 0)));
	expect_shape(test, TIMES(0, 100, 0, 300, 300));
	KUNIT_ASSERT_EQ(test, pattern.peak, 200);
	KUNIT_ASSERT_EQ(test, shape.first % TI_LEDS_PULSE, TI_LEDS_ON);

	KUNIT_ASSERT_TRUE(test, is_pulses(tuples, PAIRS(255, 700, 0, 500)));
	expect_shape(test, TIMES(500, 0, 700, 0, 0));
	KUNIT_ASSERT_EQ(test, shape.first % TI_LEDS_PULSE, TI_LEDS_FALL);

	KUNIT_ASSERT_TRUE(test, is_pulses(tuples, PAIRS(0, 30, 0, 0, 9, 50, 9, 0, 0, 70, 0, 0)));
	expect_shape(test, TIMES(0, 50, 0, 100, 100));
	KUNIT_ASSERT_EQ(test, shape.first % TI_LEDS_PULSE, TI_LEDS_OFF);
	KUNIT_ASSERT_EQ(test, shape.lead_ms, 70);
}

static void short_edges_are_jumps(struct kunit *test)
{
	for (u32 ms = 1; ms <= 10; ms++) {
		const u32 *square = TIMES(0, 100 + ms, 0, 300 + ms, 300 + ms);

		KUNIT_ASSERT_TRUE(test, is_playable(PAIRS(9, 100, 9, ms, 0, 300, 0, ms), 0));
		expect_times(test, wish.wave.ms, square);
		KUNIT_ASSERT_EQ(test, wish.pattern.on_ms, 100 + ms);

		KUNIT_ASSERT_TRUE(test, is_playable(PAIRS(0, ms, 9, 100, 9, ms, 0, 300), 0));
		expect_times(test, wish.wave.ms, square);
		KUNIT_ASSERT_EQ(test, wish.pattern.on_ms, 100 + ms);
		KUNIT_ASSERT_FALSE(test, wish.pattern.varies);
	}

	/* In several tuples; beside a fade; too long */
	KUNIT_ASSERT_TRUE(test, is_playable(PAIRS(9, 100, 9, 1, 5, 1, 2, 1, 0, 300, 0, 0), 0));
	expect_times(test, wish.wave.ms, TIMES(0, 103, 0, 300, 300));
	KUNIT_ASSERT_TRUE(test, is_playable(PAIRS(0, 1, 255, 512, 0, 300), 0));
	expect_times(test, wish.wave.ms, TIMES(0, 0, 512, 300, 300));
	KUNIT_ASSERT_TRUE(test, is_playable(PAIRS(0, 512, 255, 1), 0));
	expect_times(test, wish.wave.ms, TIMES(512));
	KUNIT_ASSERT_TRUE(test, is_playable(PAIRS(9, 100, 9, 11, 0, 300, 0, 0), 0));
	expect_times(test, wish.wave.ms, TIMES(0, 100, 11, 300, 300));
}

static void other_shapes_are_left_to_the_host(struct kunit *test)
{
	/* Steady; never dark; two peaks; a bent fade; a fade that turns back */
	KUNIT_ASSERT_FALSE(test, is_playable(PAIRS(80, 100, 80, 0, 255, 0, 80, 50), 0));
	KUNIT_ASSERT_FALSE(test, is_playable(PAIRS(9, 500, 255, 500), 0));
	KUNIT_ASSERT_FALSE(test, is_playable(PAIRS(0, 500, 255, 500, 0, 500, 100, 500), 0));
	KUNIT_ASSERT_FALSE(test, is_playable(PAIRS(0, 500, 200, 500, 255, 1000), 0));
	KUNIT_ASSERT_FALSE(test, is_playable(PAIRS(0, 500, 130, 10, 125, 500, 255, 1000), 0));
}

static void long_rest_is_one_line(struct kunit *test)
{
	u32 len = PAIRS(255, 5, 255, 0);

	while (len < MAX_TUPLES - 1)
		len = add_tuple(len, 0, 9);
	KUNIT_ASSERT_EQ(test, make_pattern(tuples, add_tuple(len, 0, 0), false), 0);
	KUNIT_ASSERT_EQ(test, pattern.count, 2);
	KUNIT_ASSERT_EQ(test, ti_leds_line(&pattern, 1).end_ms, 5 + 9 * (len - 2));
	drop_pattern();
}

static void pattern_must_take_time(struct kunit *test)
{
	KUNIT_ASSERT_EQ(test, make_pattern(tuples, PAIRS(255, 0, 0, 0), false), -EINVAL);
}

static void single_fade_is_one_ramp_played_once(struct kunit *test)
{
	KUNIT_ASSERT_TRUE(test, is_playable(PAIRS(0, 900, 255, 333, 255, 0), 1));
	KUNIT_ASSERT_TRUE(test, wish.wave.one_shot);
	expect_times(test, wish.wave.ms, TIMES(900));

	KUNIT_ASSERT_TRUE(test, is_playable(PAIRS(100, 400, 50, 400, 0, 0), 1));
	KUNIT_ASSERT_TRUE(test, wish.wave.one_shot);
	expect_times(test, wish.wave.ms, TIMES(0, 0, 800));

	KUNIT_ASSERT_TRUE(test, is_playable(PAIRS(0, 900, 255, 0), 2) && !wish.wave.one_shot);
	KUNIT_ASSERT_TRUE(test, is_playable(PAIRS(0, 900, 255, 900), 1) && !wish.wave.one_shot);
}

static void count_must_begin_with_a_whole_segment(struct kunit *test)
{
	for (u32 repeat = 0; repeat < 3; repeat++) {
		/* Inside a pause, a rise, an on time and a fall */
		KUNIT_ASSERT_EQ(test, is_playable(PAIRS(0, 200, 0, 512, 255, 512, 0, 1336), repeat),
				!repeat);
		KUNIT_ASSERT_EQ(test, is_playable(PAIRS(100, 256, 200, 512, 0, 256), repeat),
				!repeat);
		KUNIT_ASSERT_EQ(test, is_playable(PAIRS(9, 99, 9, 512, 0, 512, 9, 99), repeat),
				!repeat);
		KUNIT_ASSERT_EQ(test, is_playable(PAIRS(100, 256, 0, 512, 200, 256), repeat),
				!repeat);
		KUNIT_ASSERT_TRUE(test, is_playable(PAIRS(0, 200, 0, 512, 255, 512, 0, 0), repeat));
	}
}

static u32 add_stair(u32 len, int brightness, u32 ms)
{
	return add_tuple(add_tuple(len, brightness, ms), brightness, 0);
}

/* Up and down in @stairs steps of @ms each */
static u32 staircase(int stairs, u32 ms)
{
	u32 len = 0;

	for (int i = 0; i < 2 * stairs; i++)
		len = add_stair(len, 255 * (stairs - abs(stairs - i)) / stairs, ms);
	return len;
}

static void staircase_within_one_level_is_a_fade(struct kunit *test)
{
	for (int stairs = 8; stairs <= 255; stairs += 1 + stairs / 8) {
		u32 ms = 4 + 2 * rig_random(test, 50);

		KUNIT_ASSERT_TRUE_MSG(test, is_playable(staircase(stairs, ms), 0), "%d", stairs);
		expect_times(test, wish.wave.ms, TIMES(stairs * ms, 0, stairs * ms));
	}
	for (int stairs = 2; stairs < 7; stairs++)
		KUNIT_ASSERT_TRUE_MSG(test, !is_playable(staircase(stairs, 100), 0), "%d", stairs);
}

/* A rise and a fall of 1,024 ms each, which sag by @depth in the middle */
static u32 curve(int depth, bool in_stairs)
{
	u32 len = 0;

	for (int i = 0; i < 128; i++) {
		int x = 64 - abs(64 - i), brightness = 255 * x / 64 - depth * x * (64 - x) / 1024;

		len = in_stairs ? add_stair(len, brightness, 16) : add_tuple(len, brightness, 16);
	}
	return len;
}

static void curve_within_one_level_is_a_fade(struct kunit *test)
{
	for (int in_stairs = 0; in_stairs < 2; in_stairs++) {
		for (int depth = -14; depth <= 14; depth += 7) {
			KUNIT_ASSERT_TRUE(test, is_playable(curve(depth, in_stairs), 0));
			expect_times(test, wish.wave.ms, TIMES(1024, 0, 1024));
		}
		KUNIT_ASSERT_FALSE(test, is_playable(curve(45, in_stairs), 0));
		KUNIT_ASSERT_FALSE(test, is_playable(curve(-45, in_stairs), 0));
	}
}

/* Append a line, perhaps cut in two, perhaps after a jump that nobody sees. */
static u32 spell_line(struct kunit *test, u32 len, int from, int to, u32 ms)
{
	if (!ms)
		return len;
	if (!rig_random(test, 4))
		len = add_tuple(len, rig_random(test, 256), 0);
	if (rig_random(test, 2)) {
		len = add_tuple(len, from, ms / 2);
		from = (from + to) / 2;
		ms -= ms / 2;
	}
	return add_tuple(add_tuple(len, from, ms), to, 0);
}

static void any_rotation_and_spelling_is_the_same_wave(struct kunit *test)
{
	static const u32 times[] = { 0, 64, 500, 16320 };
	static struct led_pattern rotated[MAX_TUPLES];

	for (int round = 0; round < 2000; round++) {
		u32 ms[TI_LEDS_TIMES], len = 0, turn, pulses = 2 + 2 * rig_random(test, 4);
		int peak = 16 + rig_random(test, 240);

		for (int time = 0; time < TI_LEDS_OFF; time++)
			ms[time] = rig_pick(test, times);
		ms[rig_random(test, TI_LEDS_OFF)] = 100;
		ms[TI_LEDS_OFF] = 10 + rig_pick(test, times);
		ms[TI_LEDS_OFF2] = ms[TI_LEDS_OFF] + rig_pick(test, times);

		for (u32 pulse = 0; pulse < pulses; pulse++) {
			len = spell_line(test, len, 0, peak, ms[TI_LEDS_RISE]);
			len = spell_line(test, len, peak, peak, ms[TI_LEDS_ON]);
			len = spell_line(test, len, peak, 0, ms[TI_LEDS_FALL]);
			len = spell_line(test, len, 0, 0, ms[TI_LEDS_OFF + pulse % 2]);
		}
		turn = rig_random(test, len);
		for (u32 i = 0; i < len; i++)
			rotated[i] = tuples[(i + turn) % len];

		KUNIT_ASSERT_TRUE(test, is_pulses(rotated, len));
		expect_shape(test, ms);
		KUNIT_ASSERT_EQ(test, shape.pulses, pulses);
		KUNIT_ASSERT_EQ(test, pattern.peak, peak);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(usual_shapes_are_read),
	KUNIT_CASE(short_edges_are_jumps),
	KUNIT_CASE(other_shapes_are_left_to_the_host),
	KUNIT_CASE(long_rest_is_one_line),
	KUNIT_CASE(pattern_must_take_time),
	KUNIT_CASE(single_fade_is_one_ramp_played_once),
	KUNIT_CASE(count_must_begin_with_a_whole_segment),
	KUNIT_CASE(staircase_within_one_level_is_a_fade),
	KUNIT_CASE(curve_within_one_level_is_a_fade),
	KUNIT_CASE(any_rotation_and_spelling_is_the_same_wave),
	{ }
};

RIG_SUITE(cases);
