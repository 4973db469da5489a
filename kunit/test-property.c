// SPDX-License-Identifier: GPL-2.0-only
/*
 * Random sequences of requests, bus errors and suspends, to the real driver. After every step
 * the model's pins are held against the contract, by rules that know nothing of the driver's
 * state. Limits hold for every change at a pin, even in the middle of a transfer.
 */

#include <linux/gpio/consumer.h>
#include <linux/pm_runtime.h>

#include "rig/rig.h"

#define VARIANTS	(RIG_LIMITED + 1)
#define BOARDS		(2 * VARIANTS)
#define SEQUENCES	24
#define STEPS		8

#define PINS		(RIG_GPIO_PIN + 1)
#define ALL_PINS	GENMASK(PINS - 1, 0)

/* For a request to arrive, on the slowest adapter and with the chip to wake */
#define ARRIVAL_MS	25

/* The host's edges may wait for another LED's transfer. */
#define SLACK_US	8000

/* From one selector to the next, on the slowest adapter */
#define STEP_US		4000

enum { L0, L1, L2, RGB, DIM, LEDS };

/**
 * struct expected - what a pin has been asked to do
 * @level: before any dimmer
 * @on_ms: its on time, or 0 if it is steady
 * @off_ms: its off time
 * @shown: its steady level when its record began
 * @since: when that was
 * @first_event: the count of the model's events then
 * @moves: how often its blink may have moved between chip and host since
 */
struct expected {
	u8 level;
	u32 on_ms;
	u32 off_ms;
	u8 shown;
	ktime_t since;
	u32 first_event;
	unsigned int moves;
};

static struct {
	struct rig *rig;
	const struct ti_leds_chip *chip;
	struct led_classdev *cdev[LEDS];
	struct gpio_desc *line;
	struct expected pins[PINS];
	u32 checked;	/* of the model's events, against the limits */
	char steps[STEPS * 64];
} board;

static __printf(1, 2) void note(const char *fmt, ...)
{
	size_t len = strlen(board.steps);
	va_list args;

	va_start(args, fmt);
	vsnprintf(board.steps + len, sizeof(board.steps) - len, fmt, args);
	va_end(args);
}

static bool is_dimmed(unsigned int pin)
{
	return board.cdev[DIM] && (pin < 2 || board.chip->gated);
}

/* As in rig.dtso */
static unsigned int limit_of(unsigned int pin)
{
	if (board.rig->variant != RIG_LIMITED)
		return 255;
	if (board.cdev[DIM])
		return pin == L0 ? 102 : 255;
	return pin == L0 ? 34 : pin == L2 ? 102 : 255;
}

static unsigned int nearest_step(unsigned int level)
{
	unsigned int step = board.chip->level_step;

	return level ? max((level + step / 2) / step, 1U) * step : 0;
}

static unsigned int exact_level(unsigned int pin)
{
	unsigned int level = nearest_step(board.pins[pin].level);

	if (!is_dimmed(pin))
		return level;
	return DIV_ROUND_UP(level * nearest_step(board.cdev[DIM]->brightness), 255);
}

/* A pin may show another lit level, if others can have taken all the generators it may use. */
static bool may_be_approximate(unsigned int pin)
{
	unsigned int rivals = 0, generators = board.chip->num_generators;
	bool banked = board.rig->variant % RIG_LIMITED;

	if (board.chip->own_levels || is_dimmed(pin) || exact_level(pin) % 255 == 0)
		return false;
	for (unsigned int i = 0; i < RIG_GPIO_PIN; i++)
		rivals += i != pin && board.pins[i].level % 255;
	return rivals >= (banked && pin < 2 ? 1 : generators - banked);
}

static bool is_color(unsigned int pin)
{
	return pin >= RGB && pin < RGB + 3 && !board.chip->own_levels && !board.chip->gated;
}

/* With no generator that is within its limit, it stays dark. So may a colour, for the hue. */
static bool may_stay_dark(unsigned int pin)
{
	for (unsigned int i = RGB; is_color(pin) && is_color(i); i++)
		if (i != pin && board.pins[i].level &&
		    (board.pins[i].level >= board.pins[pin].level || may_be_approximate(pin)))
			return true;
	return limit_of(pin) < 255 && may_be_approximate(pin);
}

static bool level_is_right(unsigned int pin, unsigned int level)
{
	bool approximate = may_be_approximate(pin);

	/* The colours of an LED are chosen together. */
	for (unsigned int i = RGB; is_color(pin) && is_color(i); i++)
		approximate |= may_be_approximate(i) || exact_level(i) != board.pins[i].level;
	return level == exact_level(pin) || (level ? approximate : may_stay_dark(pin));
}

/**
 * struct blink - what a pin has done since its record began
 * @odd: whole segments that were too long or too short
 * @least: the lowest lit level that it has rested at
 *
 * A step on the way to another selector is neither a segment nor a level.
 */
struct blink {
	unsigned int odd;
	u8 least;
};

static struct blink review(unsigned int pin)
{
	const struct sim_chip *model = board.rig->model;
	const struct expected *want = &board.pins[pin];
	struct blink blink = { .least = model->pins[pin].peak };
	const struct sim_event *edge = NULL, *last = NULL;

	for (u32 i = want->first_event; i < model->events; i++) {
		const struct sim_event *event = &model->trace[i % SIM_TRACE_LEN];
		s64 us = edge ? ktime_us_delta(event->at, edge->at) : 0;

		if (event->pin != pin)
			continue;
		if (last && ktime_us_delta(event->at, last->at) > STEP_US)
			blink.least = min_not_zero(blink.least, last->level);
		last = event;

		if (edge && !edge->level == !event->level)
			continue;
		if (us > STEP_US)
			blink.odd += abs(us - 1000 * (edge->level ? want->on_ms : want->off_ms)) >
				     SLACK_US;
		edge = event;
	}
	return blink;
}

static int lit_colors(void)
{
	return !!board.pins[RGB].level + !!board.pins[RGB + 1].level + !!board.pins[RGB + 2].level;
}

/* When a generator comes free, an LED may light up, or move nearer to what it asked for. */
static bool has_improved(unsigned int i)
{
	int level = board.rig->model->pins[i].level, exact = exact_level(i);
	int shown = board.pins[i].shown;

	/* test-plan.c judges colours. One of them may go further, for the sake of the hue. */
	return abs(level - exact) < abs(shown - exact) || (exact && level && !shown) ||
	       (is_color(i) && lit_colors() > 1);
}

static const char *judge_pin(unsigned int i)
{
	const struct sim_pin *pin = &board.rig->model->pins[i];
	const struct expected *want = &board.pins[i];
	bool improved = want->on_ms ? want->shown != exact_level(i) : has_improved(i);
	ktime_t still_since = max(pin->edge_at, want->since);
	struct blink blink = review(i);

	if (!want->on_ms || !exact_level(i)) {
		if (!level_is_right(i, pin->level))
			return "wrong level";
		return pin->changes && !improved ? "disturbed" : NULL;
	}

	if (may_stay_dark(i))
		return NULL;
	if (pin->peak && (!level_is_right(i, pin->peak) || !level_is_right(i, blink.least)) &&
	    !improved)
		return "wrong level in a blink";
	if (pin->peak != pin->least && improved)
		return NULL;
	if (blink.odd > want->moves)
		return "wrong times";
	if (ktime_us_delta(board.rig->model->now, still_since) >
	    (pin->level ? want->on_ms : want->off_ms) * 1000 * (1 + want->moves) + SLACK_US)
		return "not blinking";
	return NULL;
}

static void restart_record(unsigned int pin)
{
	sim_mark_pin(board.rig->model, pin);
	board.pins[pin].shown = board.rig->model->pins[pin].level;
	board.pins[pin].since = board.rig->model->now;
	board.pins[pin].first_event = board.rig->model->events;
	/* A blink that the host starts may be handed over. */
	board.pins[pin].moves = !!board.chip->wave_gens;
}

/* End the test if something is @wrong with pin @i. */
static void object(struct kunit *test, unsigned int i, const char *wrong)
{
	const struct sim_pin *pin = &board.rig->model->pins[i];

	if (wrong)
		KUNIT_ASSERT_NULL_MSG(test, wrong,
				      "SEED=%u, variant %u: pin %u: %s (%u, %u to %u) after: %s",
				      board.rig->seed, board.rig->variant, i, wrong, pin->level,
				      pin->least, pin->peak, board.steps);
}

static void check_limits(struct kunit *test)
{
	const struct sim_chip *model = board.rig->model;

	for (; board.checked < model->events; board.checked++) {
		const struct sim_event *event = &model->trace[board.checked % SIM_TRACE_LEN];

		if (event->level > limit_of(event->pin))
			object(test, event->pin, "above its limit");
	}
}

static void check_pins(struct kunit *test)
{
	check_limits(test);
	for (unsigned int i = 0; i < PINS; i++) {
		const struct sim_pin *pin = &board.rig->model->pins[i];

		object(test, i, judge_pin(i));
		if (pin->peak != pin->least || (!board.pins[i].on_ms && pin->changes) ||
		    may_stay_dark(i))
			restart_record(i);
	}
}

/* Note what the outputs of @led are to do now. Returns their mask. */
static unsigned long expect(unsigned int led, u32 on_ms, u32 off_ms)
{
	struct led_classdev *cdev = board.cdev[led];
	unsigned int count = led == RGB ? 3 : 1, max = cdev->max_brightness;

	for (unsigned int i = 0; i < count; i++) {
		unsigned int product = cdev->brightness;
		struct expected *pin = &board.pins[led + i];

		product *= led == RGB ? lcdev_to_mccdev(cdev)->subled_info[i].intensity : 255;
		pin->level = max == 1 ? 255 : max(DIV_ROUND_CLOSEST(product, 255), 1U);
		pin->level *= !!product;
		pin->on_ms = cdev->brightness ? on_ms : 0;
		pin->off_ms = off_ms;
	}
	return GENMASK(led + count - 1, led);
}

static const u8 levels[] = { 0, 255, 255, 34, 85, 170, 1, 200 };
static const u32 times[] = { 64, 64, 128, 125, 42, 90 };

static unsigned long request_brightness(struct kunit *test, unsigned int led)
{
	struct led_classdev *cdev = board.cdev[led];
	unsigned int value = min_t(unsigned int, rig_pick(test, levels), cdev->max_brightness);

	note("%s=%u", cdev->name, value);
	for (int i = 0; led == RGB && i < 3; i++) {
		u8 intensity = min_t(unsigned int, rig_pick(test, levels), cdev->max_brightness);

		lcdev_to_mccdev(cdev)->subled_info[i].intensity = intensity;
		note(",%u", intensity);
	}
	led_set_brightness(cdev, value);
	if (led == DIM)
		return board.chip->gated ? GENMASK(RIG_GPIO_PIN, 0) : GENMASK(1, 0);
	return expect(led, board.pins[led].on_ms, board.pins[led].off_ms);
}

static unsigned long request_blink(struct kunit *test, unsigned int led)
{
	unsigned long on = rig_pick(test, times), off = rig_pick(test, times);

	note("%s blink %lu/%lu", board.cdev[led]->name, on, off);
	led_blink_set(board.cdev[led], &on, &off);
	return expect(led, on, off);
}

/* Times that every chip has, so that what plays is known without a write-back */
static unsigned long request_pattern(struct kunit *test, unsigned int led)
{
	struct led_classdev *cdev = board.cdev[led];
	int peak = min_t(unsigned int, rig_pick(test, levels), cdev->max_brightness);
	struct led_pattern tuples[] = { { 126, peak }, { 0, peak }, { 126, 0 }, { 0, 0 } };
	int ret;

	ret = cdev->pattern_set(cdev, tuples, ARRAY_SIZE(tuples), -1);
	note("%s pattern %d: %d", cdev->name, peak, ret);
	return ret ? 0 : expect(led, 126, 126);
}

static unsigned long request_line(struct kunit *test)
{
	bool value = rig_random(test, 2);

	note("gpio=%d", value);
	gpiod_set_value_cansleep(board.line, value);
	board.pins[RIG_GPIO_PIN].level = value ? 0 : 255;
	KUNIT_ASSERT_EQ_MSG(test, board.rig->model->pins[RIG_GPIO_PIN].level, value ? 0 : 255,
			    "not at the pin on return, after: %s", board.steps);
	return BIT(RIG_GPIO_PIN);
}

static void settle(struct kunit *test, unsigned long changed)
{
	unsigned int pin;

	for (pin = 0; pin < ARRAY_SIZE(board.pins); pin++)
		board.pins[pin].moves += !!board.chip->wave_gens;
	rig_wait(test, ARRIVAL_MS);
	for_each_set_bit(pin, &changed, ARRAY_SIZE(board.pins))
		restart_record(pin);
}

static unsigned long request_led(struct kunit *test)
{
	unsigned int led = rig_random(test, board.cdev[DIM] ? LEDS : DIM);
	unsigned int kind = rig_random(test, 7);

	if (kind == 0 && led != DIM)
		return request_pattern(test, led);
	if (kind <= 2 && led != DIM)
		return request_blink(test, led);
	return request_brightness(test, led);
}

/* Any pin may have been disturbed. Each steady one that has not @changed must be back. */
static void recover(struct kunit *test, unsigned long changed)
{
	rig_wait(test, ARRIVAL_MS);
	for (unsigned int i = 0; i < PINS; i++) {
		const struct expected *want = &board.pins[i];

		if (!(changed & BIT(i)) && !want->on_ms && !has_improved(i) &&
		    board.rig->model->pins[i].level != want->shown)
			object(test, i, "not as before");
	}
	settle(test, ALL_PINS);
}

static void request_with_error(struct kunit *test)
{
	unsigned long changed;

	sim_knobs.cut = rig_random(test, 2);
	sim_knobs.fail_in = 1 + rig_random(test, 2);
	note("transfer %u %s, ", sim_knobs.fail_in, sim_knobs.cut ? "cut" : "fails");
	changed = request_led(test);
	rig_wait(test, ARRIVAL_MS);
	sim_knobs.fail_in = 0;
	recover(test, changed);
}

static void suspend_and_resume(struct kunit *test)
{
	struct device *dev = board.rig->dev;
	bool dip = rig_random(test, 2);

	note("suspend%s", dip ? " with no power" : "");
	KUNIT_ASSERT_EQ(test, dev->driver->pm->suspend(dev), 0);
	rig_wait(test, rig_random(test, 300));
	for (unsigned int i = 0; i < PINS; i++) {
		unsigned int level = board.rig->model->pins[i].level, shown = board.pins[i].shown;

		if (!board.pins[i].on_ms && shown && (!level || level > 2 * shown))
			object(test, i, "dark or too bright in suspend");
	}
	if (dip)
		sim_command(board.rig->model, "dip", 0);
	KUNIT_ASSERT_EQ(test, dev->driver->pm->resume(dev), 0);
	recover(test, 0);
}

static void step(struct kunit *test)
{
	unsigned int kind = rig_random(test, 12);

	if (kind == 0 && board.line)
		settle(test, request_line(test));
	else if (kind == 1)
		suspend_and_resume(test);
	else if (kind <= 4)
		request_with_error(test);
	else
		settle(test, request_led(test));
	note("; ");

	rig_wait(test, rig_random(test, 150));
	check_pins(test);
}

static void new_sequence(struct kunit *test)
{
	unsigned long changed = 0;

	board.steps[0] = 0;
	for (unsigned int led = 0; led < DIM; led++) {
		led_set_brightness(board.cdev[led], 0);
		changed |= expect(led, 0, 0);
	}
	settle(test, changed);
}

static void new_board(struct kunit *test, unsigned int number)
{
	static const char * const names[] = { "l0", "l1", "l2", "rgb", "dim" };
	struct rig *rig = rig_start(test, NULL, number % VARIANTS);

	/* The second time round, the other readings, and an adapter that only sends bytes */
	if (number >= VARIANTS) {
		device_release_driver(rig->dev);
		sim_knobs.readings = ~0;
		sim_knobs.adapter = SIM_SMBUS_BYTES;
		KUNIT_ASSERT_EQ(test, device_attach(rig->dev), 1);
	}

	memset(&board, 0, sizeof(board));
	board.rig = rig;
	board.chip = ((struct ti_leds *)dev_get_drvdata(rig->dev))->board.chip;
	board.line = rig_line(test, RIG_GPIO_PIN);
	for (unsigned int led = 0; led < LEDS; led++)
		board.cdev[led] = rig_led(test, names[led]);
	/* A supply that must stay off for a while would make requests late. */
	pm_runtime_forbid(rig->dev);
}

static void pins_keep_the_contract(struct kunit *test)
{
	for (unsigned int number = 0; number < BOARDS; number++) {
		new_board(test, number);
		for (int sequence = 0; sequence < SEQUENCES; sequence++) {
			new_sequence(test);
			for (int i = 0; i < STEPS; i++)
				step(test);
			/* By now the generators are most likely to be taken. */
			suspend_and_resume(test);
		}
		pm_runtime_allow(board.rig->dev);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(pins_keep_the_contract),
	{ }
};

RIG_SUITE(cases);
