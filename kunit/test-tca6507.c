// SPDX-License-Identifier: GPL-2.0-only
/* The TCA6507's arithmetic, its model, and the driver against the model. */

#include <linux/delay.h>

#include "rig/rig.h"

static const u32 table7[] = {
	0, 64, 128, 192, 256, 384, 512, 768, 1024, 1536, 2048, 3072, 4096, 5760, 8128, 16320,
};

static void every_time_gets_the_nearest_code(struct kunit *test)
{
	const struct ti_leds_chip *chip = rig_chip(test, "tca6507");

	for (int ms = 0; ms < 20000; ms++) {
		struct ti_leds_wave wave = { .ms = { ms, ms, ms, ms, ms } };
		bool right = chip->fit(&wave) && wave.code == (wave.code & 15) * 0x11111 &&
			     wave.ms[TI_LEDS_OFF2] == table7[wave.code & 15];

		for (int code = 0; code < 16; code++)
			right &= abs((int)wave.ms[TI_LEDS_ON] - ms) <= abs((int)table7[code] - ms);
		if (!right)
			KUNIT_FAIL(test, "%d ms gave %#x", ms, wave.code);
	}
}

static void every_brightness_gets_the_nearest_lit_level(struct kunit *test)
{
	struct rig *rig = rig_start(test, "tca6507", 0);

	for (int brightness = 1; brightness <= 255; brightness++) {
		int level;

		led_set_brightness(rig_led(test, "l0"), brightness);
		rig_wait(test, 3);
		level = rig->model->pins[0].level;
		KUNIT_ASSERT_TRUE_MSG(test, level && abs(level - max(brightness, 17)) <= 8,
				      "%d shows as %d", brightness, level);
	}
}

/* Slide a neighbour's write across the end of a fade out, 40 us at a time. */
static void fade_out_ends_dark_whenever_a_neighbour_writes(struct kunit *test)
{
	struct led_pattern fade[] = { { 64, 255 }, { 0, 0 } };
	struct rig *rig = rig_start(test, "tca6507", 0);
	struct led_classdev *cdev = rig_led(test, "l0");

	for (int us = 0; us < 3000; us += 40) {
		KUNIT_ASSERT_EQ(test, cdev->pattern_set(cdev, fade, 2, 1), 0);
		usleep_range(62500 + us, 62500 + us);
		led_set_brightness(rig_led(test, "l1"), us % 80 ? 255 : 0);
		rig_wait(test, 6);
		sim_mark(rig->model);
		rig_wait(test, 60);
		KUNIT_ASSERT_EQ_MSG(test, rig->model->pins[0].peak, 0, "at %d us", us);
	}
}

static void model_plays_the_datasheet_example(struct kunit *test)
{
	struct i2c_client *client = rig_bare_client(test, "tca6507");
	struct rig *rig = test->priv;
	const struct sim_pin *pins = rig->model->pins;

	rig_send(client, 0x10, 0x04, 0x05, 0x07, 0x48, 0x66, 0x68, 0x86, 0x8a, 0x9f);
	rig_wait(test, 1000);
	sim_mark(rig->model);
	rig_wait(test, 20000);
	KUNIT_EXPECT_EQ(test, pins[0].max_us[1], (1024 + 512 + 1024) * 1000);
	KUNIT_EXPECT_EQ(test, pins[0].min_us[0], 512000);
	KUNIT_EXPECT_EQ(test, pins[0].max_us[0], 2048000);
	KUNIT_EXPECT_EQ(test, pins[1].least, 255);
	KUNIT_EXPECT_EQ(test, pins[2].peak, 153);
}

static void model_ends_a_one_shot_by_itself(struct kunit *test)
{
	struct i2c_client *client = rig_bare_client(test, "tca6507");

	/* Bank 0 from region A1, wrapping round to the select registers */
	rig_send(client, 0x19, 0x4f, 0x08, 0x00, 0x01, 0x01);
	rig_wait(test, 250);
	KUNIT_EXPECT_EQ(test, i2c_smbus_read_byte_data(client, 2), 1);
	rig_wait(test, 10);
	KUNIT_EXPECT_EQ(test, i2c_smbus_read_byte_data(client, 2), 0);
	KUNIT_EXPECT_EQ(test, i2c_smbus_read_byte_data(client, 1), 1);
}

static void model_objects_to_what_the_datasheet_forbids(struct kunit *test)
{
	struct i2c_client *client = rig_bare_client(test, "tca6507");
	struct rig *rig = test->priv;

	rig_send(client, 0x20, 0x00);
	KUNIT_EXPECT_EQ(test, rig->model->stats.violations, 1);
	i2c_smbus_read_byte_data(client, 0x0a);
	KUNIT_EXPECT_EQ(test, rig->model->stats.violations, 2);
	rig_send(client, 0x04, 0x00);
	rig_send(client, 0x19, 0x4f, 0x08);
	KUNIT_EXPECT_EQ(test, rig->model->stats.violations, 3);
}

/* Set the library up on the device of an unbound chip, as a driver's probe would. */
static int init_with(struct kunit *test, const struct ti_leds_chip *chip, unsigned int outputs)
{
	struct device *dev = &rig_bare_client(test, "tca6507")->dev;
	struct ti_leds *leds = kunit_kzalloc(test, sizeof(*leds), GFP_KERNEL);
	int ret;

	KUNIT_ASSERT_NOT_NULL(test, leds);
	KUNIT_ASSERT_NOT_NULL(test, devres_open_group(dev, leds, GFP_KERNEL));
	ret = ti_leds_init(leds, dev, chip, outputs, NULL);
	devres_release_group(dev, leds);
	return ret;
}

static void more_outputs_than_the_planner_holds_are_refused(struct kunit *test)
{
	struct ti_leds_chip chip = *rig_chip(test, "tca6507");

	KUNIT_EXPECT_EQ(test, init_with(test, &chip, 9), 0);
	KUNIT_EXPECT_EQ(test, init_with(test, &chip, 10), -EINVAL);
	chip.dim_waves = false;
	KUNIT_EXPECT_EQ(test, init_with(test, &chip, 16), 0);
	KUNIT_EXPECT_EQ(test, init_with(test, &chip, 17), -EINVAL);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(more_outputs_than_the_planner_holds_are_refused),
	KUNIT_CASE(every_time_gets_the_nearest_code),
	KUNIT_CASE(every_brightness_gets_the_nearest_lit_level),
	KUNIT_CASE(fade_out_ends_dark_whenever_a_neighbour_writes),
	KUNIT_CASE(model_plays_the_datasheet_example),
	KUNIT_CASE(model_ends_a_one_shot_by_itself),
	KUNIT_CASE(model_objects_to_what_the_datasheet_forbids),
	{ }
};

RIG_SUITE(cases);
