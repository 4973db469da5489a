// SPDX-License-Identifier: GPL-2.0-only
/*
 * The driver's callbacks in the order of a hibernation: freeze and thaw around the snapshot,
 * then poweroff. Restore follows if the power stays on, or else in the kernel of the snapshot.
 */

#include <linux/gpio/consumer.h>

#include "rig/rig.h"

static void expect_picture(struct kunit *test)
{
	struct rig *rig = test->priv;
	const struct sim_pin *pins = rig->model->pins;

	rig_wait(test, 50);
	sim_mark(rig->model);
	rig_wait(test, 600);
	KUNIT_EXPECT_EQ(test, pins[0].level, rig_led(test, "l0")->max_brightness == 1 ? 255 : 85);
	KUNIT_EXPECT_EQ(test, pins[1].level, 255);
	KUNIT_EXPECT_EQ(test, pins[0].changes + pins[1].changes, 0);
	KUNIT_EXPECT_GE(test, pins[3].pulses, 2);
}

static const struct dev_pm_ops *start(struct kunit *test, unsigned int variant)
{
	struct rig *rig = rig_start(test, NULL, variant);
	const struct dev_pm_ops *pm = rig->dev->driver->pm;

	led_set_brightness(rig_led(test, "l0"), 85);
	led_set_brightness(rig_led(test, "l1"), 255);
	rig_blink(rig_led(test, "rgb"), 125, 125);
	rig_wait(test, 50);
	KUNIT_ASSERT_EQ(test, pm->freeze(rig->dev), 0);
	return pm;
}

static void poweroff_leaves_only_retained_leds_until_restore(struct kunit *test)
{
	struct rig *rig = test->priv;

	for (int retained = 0; retained < 2; retained++) {
		const struct dev_pm_ops *pm = start(test, retained ? RIG_RETAINED : 0);

		KUNIT_ASSERT_EQ(test, pm->thaw(rig->dev), 0);
		expect_picture(test);

		rig_end(test, RIG_HIBERNATE);
		sim_mark(rig->model);
		rig_wait(test, 3000);
		for (unsigned int i = 0; i < rig->model->num_pins; i++)
			KUNIT_EXPECT_EQ_MSG(test, rig->model->pins[i].peak,
					    retained && i == 1 ? 255 : 0, "pin %u", i);
		KUNIT_EXPECT_EQ(test, rig->model->stats.transfers, 0);

		KUNIT_ASSERT_EQ(test, pm->restore(rig->dev), 0);
		expect_picture(test);
	}
}

static void snapshot_restores_a_chip_that_lost_power(struct kunit *test)
{
	const struct dev_pm_ops *pm = start(test, 0);
	struct rig *rig = test->priv;

	sim_command(rig->model, "dip", 0);
	KUNIT_ASSERT_EQ(test, pm->restore(rig->dev), 0);
	expect_picture(test);
}

/* As gpio-poweroff needs */
static void line_works_after_poweroff(struct kunit *test)
{
	struct rig *rig = rig_start(test, NULL, RIG_RETAINED);
	unsigned int pin = rig_spare_pin(rig);
	struct gpio_desc *line = rig_line(test, pin);

	led_set_brightness(rig_led(test, "l0"), 255);
	rig_wait(test, 50);
	rig_end(test, RIG_HIBERNATE);
	KUNIT_EXPECT_TRUE(test, rig->model->running);
	for (int value = 0; value < 2; value++) {
		KUNIT_ASSERT_EQ(test, gpiod_direction_output(line, value), 0);
		KUNIT_EXPECT_EQ(test, rig->model->pins[pin].level, value ? 0 : 255);
		KUNIT_EXPECT_EQ(test, rig->model->pins[0].level, 0);
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(poweroff_leaves_only_retained_leds_until_restore),
	KUNIT_CASE(snapshot_restores_a_chip_that_lost_power),
	KUNIT_CASE(line_works_after_poweroff),
	{ }
};

RIG_SUITE(cases);
