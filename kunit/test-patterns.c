// SPDX-License-Identifier: GPL-2.0-only
/* Random patterns through the LED class's callbacks, against rig/reference.h at the pins. */

#include <linux/led-class-multicolor.h>

#include "rig/rig.h"
#include "rig/reference.h"

#define ROUNDS		6
#define OUTPUTS		5
#define RGB_PIN		3
#define STEADY_PIN	2
/* The largest error where fades outnumber the generators */
#define SHARED_SLACK	43

/**
 * struct state - one round of a test
 * @test: the test
 * @step: the chip's lowest level
 * @levels: how many levels it shows at once, besides full
 * @began: when the first pattern was written
 * @written: when the last must have taken effect
 * @count: the length of @pins
 * @pins: the outputs that play
 * @numbers: which pins those are
 * @since: when each is judged from
 * @tuples: the pattern that is written next
 * @len: its length
 * @repeat: its count
 */
struct state {
	struct kunit *test;
	int step;
	int levels;
	long began;
	long written;
	int count;
	struct ref_pin pins[OUTPUTS];
	int numbers[OUTPUTS];
	long since[OUTPUTS];
	struct led_pattern tuples[REF_MAX_TUPLES];
	int len;
	int repeat;
};

static struct state state;

static long now_us(void)
{
	return ktime_to_us(ktime_get_boottime());
}

static int level_of(int pin)
{
	const struct rig *rig = state.test->priv;

	return rig->model->pins[pin].level;
}

static void set(const char *name, int brightness)
{
	led_set_brightness(rig_led(state.test, name), brightness);
	rig_wait(state.test, 30);
}

/* Find out from steady levels what the chip can show. One LED then stays lit. */
static void start(struct kunit *test, unsigned int variant)
{
	static const char * const names[] = { "l0", "l1", "l2", "rgb" };

	state.test = test;
	state.count = 0;
	rig_start(test, NULL, 0);
	set("l0", 1);
	state.step = level_of(0);
	KUNIT_ASSERT_GT(test, state.step, 0);

	state.levels = 0;
	for (int i = 0; i < ARRAY_SIZE(names); i++) {
		set(names[i], 51 * (i + 1));
		state.levels += level_of(i) == 51 * (i + 1);
	}
	if (state.levels == ARRAY_SIZE(names) || state.step == SIM_FULL)
		state.levels = OUTPUTS;

	for (int i = 0; i < ARRAY_SIZE(names); i++)
		set(names[i], 0);
	if (variant)
		rig_start(test, NULL, variant);
	set("l2", SIM_FULL);
}

static void add_tuple(int brightness, int ms)
{
	state.tuples[state.len].brightness = brightness;
	state.tuples[state.len++].delta_t = ms;
}

static void rotate(void)
{
	for (int turns = rig_random(state.test, state.len); turns; turns--) {
		struct led_pattern first = state.tuples[0];

		memmove(state.tuples, state.tuples + 1, (state.len - 1) * sizeof(first));
		state.tuples[state.len - 1] = first;
	}
}

/* The first rounds have the fewest and the most tuples. A period takes up to about 2 s. */
static void invent(const char *name, int round, int repeat)
{
	int top = rig_led(state.test, name)->max_brightness;
	int len = round == 0 ? 8 : round == 1 ? REF_MAX_TUPLES : 8 + rig_random(state.test, 60);
	int brightness = 0;

	/* Two unlike pulses, which no chip plays, and so whose times are not rounded */
	state.len = 0;
	for (int i = 0; i < 6; i++)
		add_tuple(i % 4 < 2 ? top : 0, i % 2 ? 0 : 10 + 5 * i);
	add_tuple(0, 10);

	while (state.len < len) {
		int choices[] = { 0, top, brightness, rig_random(state.test, top + 1),
				  rig_random(state.test, top + 1) };
		int ms = 1 + rig_random(state.test, 3000 / len + 1);

		brightness = rig_pick(state.test, choices);
		/* Jumps come no faster than the bus can show them. */
		add_tuple(brightness, rig_random(state.test, 4 + len / 32) ? ms : 0);
	}
	rotate();
	state.repeat = repeat;
}

static void write_pattern(const char *name)
{
	struct led_classdev *cdev = rig_led(state.test, name);
	const struct rig *rig = state.test->priv;

	rig_wait(state.test, 1 + rig_random(state.test, 300));
	/* A pattern that joins others shows from the next step on. */
	state.written = now_us() + (state.count ? REF_TICK_US + REF_GRID_US + REF_BUS_US : 0);
	if (!state.count) {
		sim_mark(rig->model);
		state.began = state.written;
	}
	KUNIT_ASSERT_NOT_NULL(state.test, cdev->pattern_set);
	KUNIT_ASSERT_EQ(state.test, 0,
			cdev->pattern_set(cdev, state.tuples, state.len, state.repeat));
}

/* Note that the pin @number should show the pattern that was just written to the LED @name. */
static struct ref_pin *expect(const char *name, int number)
{
	struct ref_pin *pin = &state.pins[state.count];

	state.numbers[state.count] = number;
	state.since[state.count++] = state.written;

	pin->pattern.len = 0;
	pin->pattern.repeat = state.repeat;
	for (int i = 0; i < state.len; i++)
		ref_add_tuple(&pin->pattern, state.tuples[i].brightness, state.tuples[i].delta_t);
	ref_draw_lines(&pin->pattern);
	pin->max_brightness = rig_led(state.test, name)->max_brightness;
	pin->full = SIM_FULL;
	pin->step = state.step;
	pin->sanitizers = IS_ENABLED(CONFIG_DEBUG_KMEMLEAK);
	return pin;
}

static void read_record(int i)
{
	const struct sim_chip *model = ((struct rig *)state.test->priv)->model;
	struct ref_pin *pin = &state.pins[i];
	long end = ktime_to_us(model->now);

	pin->slack = state.count > state.levels ? SHARED_SLACK : 0;
	/* For the sake of the hue, a weaker colour may be dark in place of the lowest level. */
	if (pin->full < SIM_FULL && state.levels < OUTPUTS)
		pin->slack = max(pin->slack, state.step);
	/* A counted pattern ends on steady levels, which share generators by other rules. */
	if (pin->slack && state.repeat > 0)
		end = state.began + state.repeat * ref_period(&pin->pattern);

	pin->changes = 1;
	pin->level[0] = 0;
	pin->at[0] = state.since[i];
	for (u32 n = 0; n < model->events && pin->changes < REF_MAX_CHANGES; n++) {
		const struct sim_event *event = &model->trace[n % SIM_TRACE_LEN];

		if (event->pin != state.numbers[i] || ktime_to_us(event->at) > end)
			continue;
		pin->at[pin->changes] = max_t(long, ktime_to_us(event->at), state.since[i]);
		pin->level[pin->changes++] = event->level;
	}
	pin->at[pin->changes] = end;
}

/* Let the patterns play to their end, or for more than a period, and judge the pins. */
static void judge(int round)
{
	long period_ms = ref_period(&state.pins->pattern) / USEC_PER_MSEC;
	long wait_us = REF_TICK_US + (state.repeat > 0 ? 0 : REF_GRID_US);
	const struct rig *rig = state.test->priv;
	struct ref_fault fault;
	bool followed;

	rig_wait(state.test, period_ms * max(state.repeat, 1) + 300);
	for (int i = 0; i < state.count; i++)
		read_record(i);

	followed = ref_follows(state.pins, state.count, state.began,
			       state.began + wait_us + REF_ORIGIN_US, &fault);
	KUNIT_EXPECT_TRUE_MSG(state.test, followed,
			      "seed %u, round %d, %d tuples in %ld ms, repeat %d: pin %d shows %d, not %d to %d, %ld us after the first write",
			      rig->seed, round, state.len, period_ms, state.repeat,
			      state.numbers[fault.pin], fault.level, fault.least, fault.most,
			      fault.at - state.began);

	/* A gate's dimmer has that pin among its members. */
	if (rig->variant && rig->dev->bus == &spi_bus_type)
		return;
	KUNIT_EXPECT_EQ(state.test, rig->model->pins[STEADY_PIN].changes, 0);
	KUNIT_EXPECT_EQ(state.test, level_of(STEADY_PIN), SIM_FULL);
}

static void clear(const char *name)
{
	struct led_classdev *cdev = rig_led(state.test, name);

	cdev->pattern_clear(cdev);
	set(name, 0);
	state.count = 0;
}

/* The trigger passes 0 for an endless pattern until its repeat file is written. */
static int any_repeat(struct kunit *test)
{
	return (int)rig_random(test, 4) - 1;
}

static void lone_pattern_is_exact(struct kunit *test)
{
	start(test, 0);
	for (int round = 0; round < ROUNDS; round++) {
		invent("l0", round / 2, round % 2 ? 1 + rig_random(test, 3) : -1);
		write_pattern("l0");
		expect("l0", 0);
		judge(round);
		clear("l0");
	}
}

static void rotations_are_in_step(struct kunit *test)
{
	start(test, 0);
	for (int round = 0; round < ROUNDS / 2; round++) {
		invent("l0", round, -1);
		write_pattern("l0");
		expect("l0", 0);
		rotate();
		write_pattern("l1");
		expect("l1", 1);
		if (round != 1) {
			rotate();
			write_pattern("rgb");
			for (int color = 0; color < 3; color++)
				expect("rgb", RGB_PIN + color);
		}
		judge(round);
		clear("l0");
		clear("l1");
		clear("rgb");
	}
}

static void colors_follow_in_proportion(struct kunit *test)
{
	struct led_classdev_mc *rgb;
	unsigned int top;

	start(test, 0);
	rgb = lcdev_to_mccdev(rig_led(test, "rgb"));
	top = rgb->led_cdev.max_brightness;
	for (int round = 0; round < ROUNDS / 2; round++) {
		for (int color = 0; color < 3; color++)
			rgb->subled_info[color].intensity = color == round ? top :
							    rig_random(test, top + 1);
		invent("rgb", round, any_repeat(test));
		write_pattern("rgb");
		for (int color = 0; color < 3; color++)
			expect("rgb", RGB_PIN + color)->full =
				rgb->subled_info[color].intensity * SIM_FULL / top;
		judge(round);
		clear("rgb");
	}
}

static void dimmer_plays_for_its_members(struct kunit *test)
{
	start(test, 1);
	set("dim", 0);
	set("l0", SIM_FULL);
	/* A gate's PWM has every level. */
	if (state.step == SIM_FULL)
		state.step = 1;
	for (int round = 0; round < ROUNDS / 2; round++) {
		invent("dim", round, any_repeat(test));
		write_pattern("dim");
		expect("dim", 0);
		judge(round);
		clear("dim");
	}
}

/* The driver must take each pattern that takes time, and stay in one piece. */
static void extreme_tuples_are_played(struct kunit *test)
{
	static const int levels[] = { 0, 0, 0, 1, 1, 1, 255, 255, 255, 128, 256, -1, INT_MIN };
	static const u32 times[] = { 0, 0, 0, 1, 128, 128, 128, 512, 16320, INT_MAX, U32_MAX };
	static const int repeats[] = { -1, 0, 1, 2, INT_MAX };
	static struct led_pattern tuples[1024];
	struct rig *rig = rig_start(test, NULL, 0);
	struct led_classdev *cdev = rig_led(test, "l0");

	for (int round = 0; round < 1000; round++) {
		u32 unit = 1 + rig_random(test, 4), len = round % 50 ? unit : ARRAY_SIZE(tuples);
		bool takes_time = false;
		int ret;

		for (u32 i = 0; i < unit; i++) {
			tuples[i].brightness = rig_pick(test, levels);
			tuples[i].delta_t = rig_pick(test, times);
			takes_time |= tuples[i].delta_t;
		}
		for (u32 i = unit; i < len; i++)
			tuples[i] = tuples[i - unit];
		ret = cdev->pattern_set(cdev, tuples, len, rig_pick(test, repeats));
		KUNIT_ASSERT_EQ_MSG(test, ret, takes_time ? 0 : -EINVAL, "SEED=%u", rig->seed);
		if (round % 4 == 0)
			rig_wait(test, 2);
		cdev->pattern_clear(cdev);
	}
	led_set_brightness(cdev, cdev->max_brightness);
	rig_wait(test, 20);
	KUNIT_ASSERT_EQ(test, rig->model->pins[0].level, 255);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(lone_pattern_is_exact),
	KUNIT_CASE(rotations_are_in_step),
	KUNIT_CASE(colors_follow_in_proportion),
	KUNIT_CASE(dimmer_plays_for_its_members),
	KUNIT_CASE(extreme_tuples_are_played),
	{ }
};

RIG_SUITE(cases);
