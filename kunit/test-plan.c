// SPDX-License-Identifier: GPL-2.0-only
/*
 * The planner alone, under random requests, with each chip's own arithmetic. After every
 * step the plan is held against the rules. Bus clocks must be the least that a search by
 * brute force can find.
 */

#include "rig/cheapest.h"
#include "rig/requests.h"

#define ROUNDS		RIG_ROUNDS(20)
#define STEPS		10

static void take_steps(bool may_fade)
{
	for (int step = 0; step < STEPS; step++) {
		wait_ms(rig_random(trial.test, 400));
		plan_and_check(BIT(request_at_random(may_fade)));
	}
}

/* Run @check a few times in each of many trials, after random requests. */
static void run_trials(struct kunit *test, void (*check)(void))
{
	const struct ti_leds_chip *chip = rig_chip(test, NULL);

	for (int round = 0; round < ROUNDS; round++) {
		bool may_fade = rig_random(test, 2);
		bool large = rig_random(test, 2) && !chip->dim_waves;

		trial_start_at_random(test, chip, large ? TI_LEDS_MAX_SHARED : 7);
		for (int i = 0; i < 3; i++) {
			take_steps(may_fade);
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

/*
 * Let counts and delays run out. Returns false if the host's fades have a claim to generators, or
 * a blink has a level that it did not ask for: the search does not try a wave at each of those.
 */
static bool settle(void)
{
	wait_ms(60000);
	wait_ms(11000);
	for (int i = 0; i < OUTPUTS; i++)
		if ((varies(i) && !trial.pins[i].on_wave) ||
		    (has_pattern(i) && given(i) != wanted(i)))
			return false;
	return trial_chip->wave_gens && trial.in.wishes.percent == TI_LEDS_UNSCALED;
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
	wait_ms(0);
	RULE(TI_LEDS_NONE, saved_by_plan() == most_saved());
}

static void settled_plan_costs_least(struct kunit *test)
{
	run_trials(test, check_cost);
}

static void check_suspend(void)
{
	s64 most = chance(2) && settle() ? most_saved() : 0;
	struct picture before = take_picture();

	suspend_and_check(chance(4) ? TI_LEDS_STOPPED : TI_LEDS_SUSPENDED);
	RULE(TI_LEDS_NONE, (s64)saved_by_plan() >= most);
	resume_and_check(&before);
}

static void suspend_changes_levels_little_and_not_for_good(struct kunit *test)
{
	run_trials(test, check_suspend);
}

static void check_chip_brightness(void)
{
	static const u8 percents[] = { 0, 1, 10, 33, 50, 80, 99 };
	struct picture before = take_picture();

	for (int n = 0; n < 3; n++)
		dim_and_check(rig_pick(trial.test, percents));
	request_percent(TI_LEDS_UNSCALED);
	check_picture_is_back(&before);

	/* The rules hold for requests that come while the chip is dimmed, too. */
	if (chance(2)) {
		dim_and_check(rig_pick(trial.test, percents));
		take_steps(true);
		check_suspend();
		dim_and_check(TI_LEDS_UNSCALED);
	}
}

static void chip_brightness_only_dims(struct kunit *test)
{
	run_trials(test, check_chip_brightness);
}

static void table_is_not_read_until_its_pattern_is_due(struct kunit *test)
{
	static const struct led_pattern late[] = {
		{ 900, 0 }, { 0, 0 }, { 100, 255 }, { 0, 255 }, { 60000, 0 }, {},
	};
	struct ti_leds_line *line;
	ktime_t due;

	trial_start(test, rig_chip(test, NULL), TI_LEDS_MAX_SHARED, 1);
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
	{ }
};

RIG_SUITE(cases);
