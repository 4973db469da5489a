// SPDX-License-Identifier: GPL-2.0-only
/* How the light looks over time when generators run short: the planner alone, step by step. */

#include "rig/rules.h"

#define ROUNDS		RIG_ROUNDS(4)
#define LEDS		7
#define LARGEST_ERROR	43
#define RGB		(LEDS - TRIAL_COLORS)

/* Pairs of brightness and time, as users write them */
#define PLAY(led, ...)	play(led, (const u32 []) { __VA_ARGS__ }, sizeof((u32 []) { __VA_ARGS__ }))

/**
 * struct record - what one output has done since watch() began
 * @against: how often it stepped against its line
 * @error: its largest distance from the line, where dark is allowed
 * @least: its lowest level
 * @most: its highest
 */
static struct record {
	int against;
	int error;
	int least;
	int most;
} records[LEDS];

static void start(struct kunit *test, int colors)
{
	const struct ti_leds_chip *chip = trial.test == test ? trial_chip : rig_chip(test, NULL);

	trial_start(test, chip, LEDS, colors);
}

static void set(int led, u8 level)
{
	request_steady(led, TI_LEDS_STEADY, level);
	plan_and_check(BIT(led));
}

static void set_color(u8 brightness, const u8 *color)
{
	trial_note("colour at");
	request_color(RGB, brightness, color);
	plan_and_check(BIT(RGB));
}

static void play(int led, const u32 *pairs, size_t size)
{
	struct led_pattern tuples[16];
	u32 len = size / sizeof(*pairs) / 2;
	u8 peak = 0;

	for (u32 i = 0; i < len; i++) {
		tuples[i].brightness = pairs[2 * i];
		tuples[i].delta_t = pairs[2 * i + 1];
		peak = max_t(u8, peak, pairs[2 * i]);
	}
	request_pattern(led, tuples, len, 0, peak);
	plan_and_check(BIT(led));
}

/* Steady LEDs on the first outputs take @count generators, at levels from @lowest up. */
static void take_generators(int count, u8 lowest)
{
	for (int g = 0; g < count; g++)
		set(g, lowest + 34 * g);
}

static bool is_near_peak(int output)
{
	return 4 * (trial.pins[output].light + trial_chip->level_step) >= 3 * wanted_now(output);
}

/* Plan whenever the worker would for @ms, and call @check after each plan, if it is given. */
static void watch(unsigned int ms, void (*check)(void))
{
	ktime_t end = ktime_add_ms(trial.now, ms);
	int lines[LEDS], lights[LEDS];

	for (int i = 0; i < LEDS; i++) {
		records[i] = (struct record) { .least = 255 };
		lines[i] = trial.pins[i].light;
		lights[i] = light_of(i);
	}
	while (trial.plan.next < end) {
		trial.now = max(trial.now, trial.plan.next);
		plan_and_check(0);
		for (int i = 0; i < LEDS; i++) {
			struct record *record = &records[i];
			int line = trial.pins[i].light, light = light_of(i);

			record->against += (light - lights[i]) * (line - lines[i]) < 0 ||
					   (line == lines[i] && light != lights[i]);
			/* Near its peak a dim pattern must be lit, even if dark would be nearer. */
			if (light <= 2 * line || !is_near_peak(i))
				record->error = max_t(int, record->error, abs(light - line));
			record->least = min(record->least, light);
			record->most = max(record->most, light);
			lines[i] = line;
			lights[i] = light;
		}
		if (check)
			check();
	}
}

static void patterns_stay_lit_beside_bright_levels(struct kunit *test)
{
	start(test, 1);
	take_generators(GENERATORS, 119);
	PLAY(3, 0, 800, 45, 800);
	PLAY(4, 30, 800, 255, 800);
	PLAY(5, 255, 400, 255, 0, 50, 400, 50, 0);
	PLAY(6, 0, 800, 3, 800);
	for (int percent = 100; percent > 0; percent -= percent > 98 ? 1 : 31) {
		struct record before[LEDS];

		memcpy(before, records, sizeof(before));
		dim_and_check(percent);
		watch(3300, NULL);
		for (int i = 0; i < GENERATORS; i++)
			RULE(i, light_of(i) == wanted_now(i));
		for (int i = 3; i < LEDS; i++) {
			RULE(i, records[i].most && !records[i].least == !wish_of(i)->pattern.low);
			RULE(i, percent == 100 || (records[i].most <= before[i].most &&
						   records[i].least <= before[i].least));
		}
	}

	suspend_and_check(TI_LEDS_STOPPED);
	for (int i = 3; i < LEDS; i++)
		RULE(i, light_of(i));
	trial_end();
}

static void request_to_a_dimmed_chip_disturbs_no_other(struct kunit *test)
{
	struct picture before;

	start(test, 1);
	set(0, 255);
	set(1, 190);
	set(2, 60);
	if (GENERATORS > 2)
		set(3, 34);
	dim_and_check(55);
	before = take_picture();
	set(1, 20);
	KUNIT_ASSERT_TRUE(test, given(0) >= before.levels[0] && given(0) <= wanted_now(0));
	KUNIT_ASSERT_TRUE(test, given(2) >= before.levels[2] && given(2) <= wanted_now(2));
	KUNIT_ASSERT_TRUE(test, given(1));
	trial_end();
}

static void equal_lengths_have_one_cycle(struct kunit *test)
{
	for (int round = 0; round < ROUNDS; round++) {
		start(test, 1);
		for (int led = 0; led < 2; led++) {
			u32 on = 60 + rig_random(test, 880);

			PLAY(led, 255, on, 255, 0, 0, 1000 - on, 0, 0);
		}
		watch(4000, NULL);
	}
	/* Of the times that a TCA6507 has, the first pair adds up to 896 ms. */
	start(test, 1);
	PLAY(0, 255, 130, 255, 0, 0, 870, 0, 0);
	PLAY(1, 255, 500, 255, 0, 0, 500, 0, 0);
	watch(4000, NULL);
	KUNIT_ASSERT_FALSE(test, trial.pins[0].on_wave || trial.pins[1].on_wave);
	trial_end();
}

static int shown_angle(void)
{
	u8 levels[LEDS];

	for (int i = RGB; i < LEDS; i++)
		levels[i] = light_of(i);
	return angle_of(RGB, levels);
}

static int shown_peak(void)
{
	return max3(light_of(RGB), light_of(RGB + 1), light_of(RGB + 2));
}

static void colors_keep_their_hue(struct kunit *test)
{
	start(test, TRIAL_COLORS);
	set_color(255, (u8 []) { 255, 136, 40 });
	dim_and_check(50);
	RULE(RGB, shown_angle() <= 9 && abs(shown_peak() - 128) <= 8);

	set_color(255, (u8 []) { 255, 60, 0 });
	dim_and_check(5);
	RULE(RGB, shown_angle() <= 14 && shown_peak() <= 17);
	dim_and_check(100);
	set_color(1, (u8 []) { 255, 60, 0 });
	RULE(RGB, shown_angle() <= 14 && shown_peak() <= 17);

	set(RGB, 0);
	set(0, 40);
	set(1, 200);
	if (GENERATORS > 2)
		set(2, 221);
	set_color(255, (u8 []) { 255, 100, 10 });
	RULE(RGB, shown_angle() <= 13 && !light_of(RGB + 2));
	trial_end();
}

/* With every generator taken, no choice of about the right brightness has a much smaller angle. */
static void color_has_the_smallest_angle_on_offer(struct kunit *test)
{
	for (int round = 0; round < 10 * ROUNDS; round++) {
		u8 color[] = { 255, rig_random(test, 256), rig_random(test, 256) };
		u8 offers[TI_LEDS_MAX_GENERATORS + 2] = { 0, 255 }, levels[LEDS];
		int count;

		start(test, TRIAL_COLORS);
		count = GENERATORS + 2;
		for (int g = 0; g < GENERATORS; g++) {
			set(g, 17 + 221 / GENERATORS * g + rig_random(test, 50));
			offers[2 + g] = given(g);
		}
		set_color(64 + rig_random(test, 192), color);

		for (int n = 1; n < count * count * count; n++) {
			int peak = 0;

			for (int i = RGB, rest = n; i < LEDS; i++, rest /= count) {
				levels[i] = wanted(i) ? offers[rest % count] : 0;
				peak = max_t(int, peak, levels[i]);
			}
			if (2 * peak >= wanted(RGB) && 3 * peak <= 4 * wanted(RGB))
				RULE(RGB, shown_angle() <= angle_of(RGB, levels) + 4);
		}
	}
	trial_end();
}

static int hue_at_peak;

/* Below this, a TCA6507's levels are too coarse to tell a hue by. */
static void check_hue(void)
{
	RULE(RGB, shown_peak() < 68 || abs(shown_angle() - hue_at_peak) <= 10);
}

static void hue_holds_through_a_fade(struct kunit *test)
{
	for (int round = 0; round < ROUNDS; round++) {
		u8 color[] = { 255, rig_random(test, 256), rig_random(test, 128) };

		start(test, TRIAL_COLORS);
		take_generators(rig_random(test, GENERATORS + 1), 17 + rig_random(test, 120));
		if (chance(3))
			PLAY(3, 0, 300, 255, 1100);
		PLAY(RGB, 0, 900, 255, 900);
		set_color(255, color);
		hue_at_peak = angle_of(RGB, take_picture().levels);
		watch(1900, NULL);
		watch(1900, trial.plan.answers[0].crowded == trial.plan.answers[0].rounding ?
			    check_hue : NULL);
		RULE(RGB, records[RGB].most && records[RGB].against <= 1);
	}
	trial_end();
}

static void check_red(void)
{
	RULE(RGB, !shown_peak() || shown_angle() <= 22);
}

static void red_breath_does_not_end_in_white(struct kunit *test)
{
	start(test, TRIAL_COLORS);
	PLAY(RGB, 0, 900, 255, 900);
	set_color(255, (u8 []) { 255, 51, 34 });
	watch(1900, check_red);
	RULE(RGB, records[RGB].most == 255);
	trial_end();
}

static void crowded_fades_do_not_flicker(struct kunit *test)
{
	for (int round = 0; round < ROUNDS; round++) {
		u8 percent = rig_random(test, 2) ? 100 : 20 + rig_random(test, 80);

		start(test, 1);
		/* No generator has a time of 300 ms. */
		for (int led = 0; led < LEDS; led++)
			PLAY(led, 0, 300, chance(2) ? 255 : 30 + rig_random(test, 226),
			     400 + rig_random(test, 800));
		dim_and_check(percent);
		watch(6000, NULL);
		for (int i = 0; i < LEDS; i++) {
			/* Crowding may begin at 100 and at the lower brightness apart. */
			RULE(i, records[i].against <= 1 + (percent < 100) && records[i].most);
			RULE(i, records[i].error <= LARGEST_ERROR);
		}
	}
	trial_end();
}

/* Four fades beside some levels, all from the numbers @random, until any crowding has begun */
static void start_fades(struct kunit *test, const u32 *random)
{
	start(test, 1);
	for (int led = 0; led < random[0] % GENERATORS; led++)
		set(led, 17 + random[led + 1] % 230);
	for (int led = 3; led < LEDS; led++)
		PLAY(led, 0, 300, 51 + random[led] % 205, 400 + random[led] / 205 % 800);
	watch(3000, NULL);
	trial.now = ti_leds_next_step(4LL * NSEC_PER_SEC);
}

static void next_step(void)
{
	trial_pass(TI_LEDS_STEP_MS * NSEC_PER_MSEC);
	trial_plan();
}

/* Except that it is lit near its peak, and that the chip has no level below its lowest */
static void dimming_brightens_no_step_of_a_crowded_fade(struct kunit *test)
{
	static u8 at_full[150][LEDS];
	u32 random[LEDS];

	for (int round = 0; round < 10 * ROUNDS; round++) {
		for (int i = 0; i < LEDS; i++)
			random[i] = rig_random(test, INT_MAX);
		start_fades(test, random);
		for (int n = 0; n < ARRAY_SIZE(at_full); n++) {
			next_step();
			for (int i = 0; i < LEDS; i++)
				at_full[n][i] = max(light_of(i), trial_chip->level_step);
		}

		start_fades(test, random);
		request_percent(5 + rig_random(test, 95));
		for (int n = 0; n < ARRAY_SIZE(at_full); n++) {
			next_step();
			for (int i = 3; i < LEDS && trial.plan.answers[0].crowded; i++)
				RULE(i, light_of(i) <= at_full[n][i] || is_near_peak(i));
		}
	}
	trial_end();
}

/* Each LED rises for @ms and falls for @ms, and the next begins at its peak. */
static void play_chase(u32 ms)
{
	PLAY(0, 0, ms, 255, ms, 0, 5 * ms);
	for (int led = 1; led < LEDS - 1; led++)
		PLAY(led, 0, led * ms, 0, ms, 255, ms, 0, (5 - led) * ms);
	PLAY(LEDS - 1, 255, ms, 0, 5 * ms, 0, ms);
}

static void chase_is_exact_once_the_crowding_is_over(struct kunit *test)
{
	start(test, 1);
	for (int led = 0; led < LEDS; led++)
		PLAY(led, 0, 300, 255, 400 + 70 * led);
	watch(1000, NULL);
	play_chase(300);
	watch(2200, NULL);
	watch(4200, NULL);
	for (int i = 0; i < LEDS; i++)
		RULE(i, !records[i].error && !records[i].against && records[i].most == 255);
	trial_end();
}

static void pattern_that_begins_inside_a_pause_begins_on_time(struct kunit *test)
{
	start(test, 1);
	PLAY(0, 0, 200, 0, 512, 255, 512, 0, 3896);
	watch(800, NULL);
	RULE(0, !trial.pins[0].on_wave && records[0].most >= 238);
	watch(6000, NULL);
	RULE(0, trial.pins[0].on_wave == trial_chip->dim_waves);
	trial_end();
}

static void steps_and_edges_do_not_search(struct kunit *test)
{
	unsigned long searches;

	start(test, 1);
	for (int led = 1; led < LEDS; led++)
		PLAY(led, 0, 300, 255, 400 + 70 * led);
	request_steady(0, TI_LEDS_TRIGGERED, 102);
	plan_and_check(BIT(0));

	searches = rig_searches;
	for (int edge = 0; edge < 10; edge++) {
		request_steady(0, edge % 2 ? TI_LEDS_TRIGGERED : TI_LEDS_PAUSED, 102);
		plan_and_check(BIT(0));
		watch(300, NULL);
		RULE(0, light_of(0) == edge % 2 * 102);
	}
	KUNIT_ASSERT_EQ(test, rig_searches, searches);
	trial_end();
}

static struct kunit_case cases[] = {
	KUNIT_CASE(patterns_stay_lit_beside_bright_levels),
	KUNIT_CASE(request_to_a_dimmed_chip_disturbs_no_other),
	KUNIT_CASE(equal_lengths_have_one_cycle),
	KUNIT_CASE(colors_keep_their_hue),
	KUNIT_CASE(color_has_the_smallest_angle_on_offer),
	KUNIT_CASE(hue_holds_through_a_fade),
	KUNIT_CASE(red_breath_does_not_end_in_white),
	KUNIT_CASE(crowded_fades_do_not_flicker),
	KUNIT_CASE(dimming_brightens_no_step_of_a_crowded_fade),
	KUNIT_CASE(chase_is_exact_once_the_crowding_is_over),
	KUNIT_CASE(pattern_that_begins_inside_a_pause_begins_on_time),
	KUNIT_CASE(steps_and_edges_do_not_search),
	{ }
};

RIG_SUITE(cases);
