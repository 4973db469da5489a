// SPDX-License-Identifier: GPL-2.0-only
/* GPIO lines, as a driver in the kernel uses them. */

#include <linux/gpio/consumer.h>

#include "rig/rig.h"

static void lines_set_together_take_one_transfer(struct kunit *test)
{
	struct rig *rig = rig_start(test, NULL, 0);
	unsigned int last = rig->model->num_pins - 1;
	unsigned long values = 0;
	struct gpio_desc *lines[2];

	if (last == rig_spare_pin(rig))
		kunit_skip(test, "this board has one line");

	lines[0] = rig_line(test, rig_spare_pin(rig));
	lines[1] = rig_line(test, last);
	rig_wait(test, 1500);
	sim_mark(rig->model);
	KUNIT_ASSERT_EQ(test, gpiod_set_array_value_cansleep(2, lines, NULL, &values), 0);
	KUNIT_EXPECT_EQ(test, rig->model->stats.transfers, 1);
	KUNIT_EXPECT_EQ(test, rig->model->pins[rig_spare_pin(rig)].level, 255);
	KUNIT_EXPECT_EQ(test, rig->model->pins[last].level, 255);
}

enum call { DIRECTION, VALUE, ARRAY, CALLS };

/* Returns whether the value is to arrive. */
static bool set_line(struct gpio_desc *line, enum call call, bool value)
{
	unsigned long values = value;

	if (call == DIRECTION)
		return !(value ? gpiod_direction_input(line) : gpiod_direction_output(line, 0));
	if (call == ARRAY)
		return !gpiod_set_array_value_cansleep(1, &line, NULL, &values);

	gpiod_set_value_cansleep(line, value);
	return SIM_GPIO_SET_IS_VOID;
}

/* Where the kernel cannot tell the caller of the failure, the value must still arrive. */
static void refused_call_has_no_later_effect(struct kunit *test)
{
	struct rig *rig = rig_start(test, NULL, 0);
	struct gpio_desc *line = rig_line(test, rig_spare_pin(rig));
	const struct sim_pin *pin = &rig->model->pins[rig_spare_pin(rig)];

	for (int round = 0; round < 2 * CALLS; round++) {
		bool value = round % 2, arrives;

		KUNIT_ASSERT_EQ(test, gpiod_direction_output(line, !value), 0);
		sim_mark(rig->model);
		sim_knobs.dead = true;
		arrives = set_line(line, round / 2, value);
		sim_knobs.dead = false;
		KUNIT_EXPECT_EQ(test, arrives, round / 2 != DIRECTION && SIM_GPIO_SET_IS_VOID);

		led_set_brightness(rig_led(test, "l0"), value);
		rig_wait(test, 50);
		KUNIT_EXPECT_EQ_MSG(test, pin->changes, arrives, "round %d", round);
		KUNIT_EXPECT_EQ_MSG(test, gpiod_get_direction(line), 0, "round %d", round);
		KUNIT_EXPECT_EQ_MSG(test, gpiod_get_value_cansleep(line), value == arrives,
				    "round %d", round);
	}
}

static void call_that_was_cut_off_leaves_what_it_reported(struct kunit *test)
{
	struct rig *rig = rig_start(test, NULL, 0);
	struct gpio_desc *line = rig_line(test, rig_spare_pin(rig));

	sim_knobs.cut = 1;
	for (int value = 0; value < 2; value++) {
		bool done;

		KUNIT_ASSERT_EQ(test, gpiod_direction_output(line, !value), 0);
		sim_knobs.fail_in = 1;
		done = !gpiod_direction_output(line, value);
		rig_wait(test, 50);
		KUNIT_EXPECT_EQ(test, !rig->model->pins[rig_spare_pin(rig)].level, value == done);
	}
}

static struct led_classdev *late_led;

static void light_late_led(struct work_struct *work)
{
	led_set_brightness(late_led, 255);
}

/* The work runs while the line's transfer is on the wire, long before the next retry. */
static void wish_during_a_recovery_waits_for_no_retry(struct kunit *test)
{
	static DECLARE_WORK(work, light_late_led);
	struct rig *rig = rig_start(test, NULL, 0);
	struct gpio_desc *line = rig_line(test, rig_spare_pin(rig));

	late_led = rig_led(test, "l0");
	sim_knobs.dead = true;
	led_set_brightness(rig_led(test, "l2"), 255);
	rig_wait(test, 1300);
	sim_knobs.dead = false;

	schedule_work(&work);
	KUNIT_EXPECT_EQ(test, gpiod_direction_output(line, 0), 0);
	flush_work(&work);
	rig_wait(test, 20);
	KUNIT_EXPECT_EQ(test, rig->model->pins[0].level, 255);
}

static void line_works_after_shutdown(struct kunit *test)
{
	struct rig *rig = rig_start(test, NULL, 1);
	struct gpio_desc *line = rig_line(test, rig_spare_pin(rig));

	rig_wait(test, 3000);
	rig_end(test, RIG_SHUTDOWN);
	/* With interrupts off, nobody could wait for it to wake. */
	KUNIT_EXPECT_TRUE(test, rig->model->running);
	for (int value = 0; value < 4; value++) {
		sim_knobs.fail_in = value == 2;
		KUNIT_ASSERT_EQ(test, gpiod_direction_output(line, value % 2), 0);
		KUNIT_ASSERT_EQ(test, rig->model->pins[rig_spare_pin(rig)].level,
				value % 2 ? 0 : 255);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(lines_set_together_take_one_transfer),
	KUNIT_CASE(refused_call_has_no_later_effect),
	KUNIT_CASE(call_that_was_cut_off_leaves_what_it_reported),
	KUNIT_CASE(wish_during_a_recovery_waits_for_no_retry),
	KUNIT_CASE(line_works_after_shutdown),
	{ }
};

RIG_SUITE(cases);
