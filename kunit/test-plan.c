// SPDX-License-Identifier: GPL-2.0-only
/*
 * The planner alone, under random requests, with each chip's own arithmetic. After every
 * step the plan is held against the rules. Bus clocks and the errors of fades must be the
 * least that a search by brute force can find.
 */

#include "rig/rules.h"

#define ROUNDS		60
#define STEPS		10
#define EVERY_LED	(~0UL)

static void wait_ns(u64 ns)
{
	plan_and_check(trial_pass(ns));
}

static void take_steps(bool may_fade)
{
	for (int step = 0; step < STEPS; step++) {
		wait_ns(rig_random(trial.test, 400) * NSEC_PER_MSEC);
		plan_and_check(BIT(request_at_random(may_fade)));
	}
}

/* Run @check a few times in each of many trials, after random requests. */
static void run_trials(struct kunit *test, void (*check)(void))
{
	const struct ti_leds_chip *chip = rig_chip(test, NULL);

	for (int round = 0; round < ROUNDS; round++) {
		trial_start(test, chip, round % 2 ? TI_LEDS_MAX_SHARED : 7, false);
		for (int i = 0; i < 3; i++) {
			take_steps(round % 4 < 2);
			check();
		}
		cond_resched();
	}
	trial_end();
}

static u64 saved_by_plan(void)
{
	u32 on_chip = 0;

	for (int i = 0; i < OUTPUTS; i++)
		on_chip |= trial.pins[i].on_wave << i;
	return saved_clocks(on_chip);
}

/* Let counts and delays run out. Returns false if the host's fades have a claim to generators. */
static bool settle(void)
{
	trial_note("wait 71 s;");
	wait_ns(60ULL * NSEC_PER_SEC);
	wait_ns(11ULL * NSEC_PER_SEC);
	for (int i = 0; i < OUTPUTS; i++)
		if (varies(i) && !trial.pins[i].on_wave)
			return false;
	return trial_chip->wave_gens;
}

static void check_cost(void)
{
	s64 most;

	if (!settle())
		return;

	/* A blink returns at one of its edges, so plan whenever the worker would. */
	most = most_saved();
	for (int i = 0; i < 4000 && saved_by_plan() < most && trial.plan.next != KTIME_MAX; i++) {
		trial.now = max(trial.now, trial.plan.next);
		trial_plan();
	}
	wait_ns(0);
	RULE(TI_LEDS_NONE, saved_by_plan() == most_saved());
}

static void settled_plan_costs_least(struct kunit *test)
{
	run_trials(test, check_cost);
}

/* The levels at full chip brightness and with a host, and the fades that the chip played then */
struct picture {
	u8 levels[TI_LEDS_MAX_SHARED];
	u32 fades;
};

static struct picture take_picture(void)
{
	struct picture picture = {};

	for (int i = 0; i < OUTPUTS; i++) {
		picture.levels[i] = given(i);
		picture.fades |= is_fade_on_chip(&trial.plan, i) << i;
	}
	return picture;
}

/* An unscaled level may come nearer, by a generator that a fade has left or now shares. */
static bool is_nearer(const struct picture *before, int i)
{
	int was = before->levels[i], level = trial.plan.unscaled.given[i];

	return before->fades && level && given(i) <= level &&
	       (!was || abs(level - wanted(i)) < abs(was - wanted(i)));
}

static void check_levels_are_back(const struct picture *before)
{
	plan_and_check(EVERY_LED);
	for (int i = 0; i < OUTPUTS; i++)
		RULE(i, varies(i) || given(i) == before->levels[i] || is_nearer(before, i));
}

static void check_suspend(void)
{
	s64 most = chance(2) && settle() ? most_saved() : 0;
	struct picture before = take_picture();

	trial_note("suspend;");
	trial.in.wishes.life = TI_LEDS_SUSPENDED;
	plan_and_check(EVERY_LED);
	RULE(TI_LEDS_NONE, (s64)saved_by_plan() >= most);
	for (int i = 0; i < OUTPUTS; i++) {
		RULE(i, varies(i) || !before.levels[i] || light_of(i) <= 2 * before.levels[i]);
		RULE(i, !ti_leds_is_on(wish_of(i)) || !before.levels[i] || light_of(i));
	}

	trial_note("resume;");
	trial.in.wishes.life = TI_LEDS_RUNNING;
	check_levels_are_back(&before);
}

static void suspend_changes_levels_little_and_not_for_good(struct kunit *test)
{
	run_trials(test, check_suspend);
}

static void set_percent(u8 percent)
{
	trial_note("chip brightness %u;", percent);
	trial.in.wishes.percent = percent;
}

static void check_chip_brightness(void)
{
	static const u8 percents[] = { 0, 1, 10, 33, 50, 80, 99 };
	struct picture before = take_picture();

	for (int n = 0; n < 3; n++) {
		u8 percent = rig_pick(trial.test, percents);

		set_percent(percent);
		plan_and_check(EVERY_LED);
		for (int i = 0; i < OUTPUTS; i++) {
			u8 was = before.levels[i];

			RULE(i, varies(i) || given(i) <= was || is_nearer(&before, i));
			RULE(i, varies(i) || given(i) || !was || !percent);
		}
	}
	set_percent(TI_LEDS_UNSCALED);
	check_levels_are_back(&before);

	/* The rules hold for requests that come while the chip is dimmed, too. */
	if (chance(3)) {
		set_percent(rig_pick(trial.test, percents));
		take_steps(true);
		set_percent(TI_LEDS_UNSCALED);
		plan_and_check(EVERY_LED);
	}
}

static void chip_brightness_only_dims(struct kunit *test)
{
	run_trials(test, check_chip_brightness);
}

/* The largest error among @outputs if the generators have @levels; or any from @enough up */
static int largest_error(u32 outputs, const int *levels, int enough)
{
	int largest = 0;

	for (; outputs && largest < enough; outputs &= outputs - 1) {
		const struct ti_leds_output *out = &trial.in.outputs[__ffs(outputs)];
		int want = trial.pins[__ffs(outputs)].light;
		int error = out->limit == 255 ? min(want, 255 - want) : want;

		for (int g = 0; g < GENERATORS; g++) {
			int offer = out->inverted ? 255 - levels[g] : levels[g];

			if (may_take(__ffs(outputs), g) && offer <= out->limit)
				error = min(error, abs(offer - want));
		}
		largest = max(largest, error);
	}
	return largest;
}

/* Try every level for each of the generators in the mask @free. */
static int least_error(u32 outputs, int *levels, u32 free, int least)
{
	if (!free)
		return min_t(int, least, largest_error(outputs, levels, least));

	for (int level = 0; level <= 255 && least; level += trial_chip->level_step) {
		levels[__ffs(free)] = level;
		least = least_error(outputs, levels, free & (free - 1), least);
	}
	return least;
}

static void check_errors(bool plain)
{
	int levels[TI_LEDS_MAX_GENERATORS], largest = 0, count = 0;
	u32 outputs = 0, free = 0;

	for (int i = 0; i < OUTPUTS; i++) {
		if (!varies(i) || trial.in.outputs[i].bank != TI_LEDS_NONE)
			continue;
		outputs |= BIT(i);
		count++;
		largest = max(largest, abs(light_of(i) - trial.pins[i].light));
	}
	for (int g = 0; g < GENERATORS; g++) {
		levels[g] = trial.plan.gens[g].level;
		if (!trial_board->banks[g] && !(trial.plan.gens[g].users & ~outputs))
			free |= BIT(g);
	}

	RULE(TI_LEDS_NONE, count > hweight32(free) || !largest);
	RULE(TI_LEDS_NONE, !plain || hweight32(free) < trial_chip->num_generators || largest <= 43);
	RULE(TI_LEDS_NONE, largest == least_error(outputs, levels, free, largest + 1));
}

static void fades_on_the_host_have_the_least_error(struct kunit *test)
{
	const struct ti_leds_chip *chip = rig_chip(test, NULL);

	if (chip->own_levels || chip->gated)
		kunit_skip(test, "the outputs share no levels");

	for (int round = 0; round < ROUNDS; round++) {
		trial_start(test, chip, TI_LEDS_MAX_SHARED, round % 2);
		if (chance(3))
			request_steady(0, TI_LEDS_STEADY, random_level());
		for (int led = round % 4 < 2 ? 1 : 12; led <= led_of(15); led++) {
			/* It never gets dark, so no generator can play it. */
			const struct led_pattern fade[] = {
				{ 100 + rig_random(test, 900), 1 }, { 100 + 64 * led, 255 },
			};

			request_pattern(led, fade, 2, 0, chance(2) ? 255 : random_level());
		}
		for (int i = 0; i < 3; i++) {
			plan_and_check(EVERY_LED);
			check_errors(round % 2);
			trial_pass(rig_random(test, 1000) * NSEC_PER_MSEC);
		}
		cond_resched();
	}
	trial_end();
}

static void plan_steady(int led, u8 level)
{
	request_steady(led, TI_LEDS_STEADY, level);
	plan_and_check(BIT(led));
}

static void plan_pattern(int led, const struct led_pattern *tuples, u32 len, u8 level)
{
	request_pattern(led, tuples, len, 0, level);
	plan_and_check(BIT(led));
}

static void generator_that_a_move_frees_is_used_at_once(struct kunit *test)
{
	static const struct led_pattern pulse[] = { { 128, 255 }, { 0, 255 }, { 256, 0 }, {} };
	static const struct led_pattern never_dark[] = { { 500, 51 }, { 500, 255 } };
	static const struct led_pattern fade[] = { { 512, 0 }, { 512, 255 } };
	const struct ti_leds_chip *chip = rig_chip(test, NULL);

	if (!chip->dim_waves)
		kunit_skip(test, "the chip times no fades");

	trial_start(test, chip, TI_LEDS_MAX_SHARED, true);
	plan_steady(4, 17);
	plan_steady(2, 153);
	plan_pattern(1, fade, ARRAY_SIZE(fade), 17);
	plan_pattern(3, pulse, ARRAY_SIZE(pulse), 17);
	plan_steady(0, 34);
	plan_steady(4, 0);
	KUNIT_ASSERT_EQ(test, given(0), 17);

	/* LED 0 moves to the generator of the 153, so LED 3 can leave its own for the fade's. */
	plan_pattern(2, never_dark, ARRAY_SIZE(never_dark), 255);
	KUNIT_ASSERT_EQ(test, given(0), 34);
	KUNIT_ASSERT_EQ(test, light_of(2), trial.pins[2].light);
	trial_end();
}

static void table_is_not_read_until_its_pattern_is_due(struct kunit *test)
{
	static const struct led_pattern late[] = {
		{ 900, 0 }, { 0, 0 }, { 100, 255 }, { 0, 255 }, { 60000, 0 }, {},
	};
	struct ti_leds_line *line;
	ktime_t due;

	trial_start(test, rig_chip(test, NULL), TI_LEDS_MAX_SHARED, true);
	request_pattern(0, late, ARRAY_SIZE(late), 1, 255);
	plan_and_check(BIT(0));
	due = ktime_add_ms(trial.now, 900);

	/* A plan that looked would find the LED lit, and due sooner. */
	line = wish_of(0)->pattern.lines->line;
	line[0] = (struct ti_leds_line) { 500, line[1].from, line[1].to };
	line[1].end_ms = 700;
	trial_pass(100 * NSEC_PER_MSEC);
	request_steady(1, TI_LEDS_STEADY, 255);
	trial_plan();
	KUNIT_ASSERT_EQ(test, light_of(0), 0);
	KUNIT_ASSERT_EQ(test, trial.plan.next, due);
	trial_end();
}

static struct kunit_case cases[] = {
	KUNIT_CASE(table_is_not_read_until_its_pattern_is_due),
	KUNIT_CASE(settled_plan_costs_least),
	KUNIT_CASE(suspend_changes_levels_little_and_not_for_good),
	KUNIT_CASE(chip_brightness_only_dims),
	KUNIT_CASE(fades_on_the_host_have_the_least_error),
	KUNIT_CASE(generator_that_a_move_frees_is_used_at_once),
	{ }
};

RIG_SUITE(cases);
