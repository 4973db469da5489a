// SPDX-License-Identifier: GPL-2.0-only
/* Set up and take down the boards of the KUnit suites. */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/gpio/machine.h>
#include <linux/spi/spi.h>

#include "rig.h"

static char *rig_default_chip = "";
module_param_named(chip, rig_default_chip, charp, 0444);
MODULE_PARM_DESC(chip, "The chip for suites that run for each");

static unsigned int rig_seed = 1;
module_param_named(seed, rig_seed, uint, 0644);
MODULE_PARM_DESC(seed, "The seed of the random tests");

int rig_init(struct kunit *test)
{
	struct rig *rig = kunit_kzalloc(test, sizeof(*rig), GFP_KERNEL);

	if (!rig)
		return -ENOMEM;

	rig->seed = rig_seed;
	prandom_seed_state(&rig->random, rig_seed);
	test->priv = rig;
	return 0;
}
EXPORT_SYMBOL_GPL(rig_init);

void rig_free_lines(struct kunit *test)
{
	struct rig *rig = test->priv;

	while (rig->num_lines)
		gpiochip_free_own_desc(rig->lines[--rig->num_lines]);
}
EXPORT_SYMBOL_GPL(rig_free_lines);

static void rig_take_down(struct kunit *test)
{
	struct rig *rig = test->priv;

	rig_free_lines(test);
	put_device(rig->dev);
	rig->dev = NULL;
	sim_clear();
}

void rig_exit(struct kunit *test)
{
	if (test->priv)
		rig_take_down(test);
}
EXPORT_SYMBOL_GPL(rig_exit);

/* Put up a board, in place of any that the test had. */
struct rig *rig_start(struct kunit *test, const char *chip, unsigned int variant)
{
	struct rig *rig = test->priv;
	char path[48];

	rig_take_down(test);
	snprintf(path, sizeof(path), "/trees/rig-%s-%u.dtbo", chip ?: rig_default_chip, variant);
	KUNIT_ASSERT_EQ(test, sim_apply(path), 0);

	rig->variant = variant;
	rig->model = sim_find(NULL);
	KUNIT_ASSERT_NOT_NULL(test, rig->model);
	rig->dev = bus_find_device_by_name(&i2c_bus_type, NULL, rig->model->name) ?:
		   bus_find_device_by_name(&spi_bus_type, NULL, rig->model->name);
	KUNIT_ASSERT_NOT_NULL(test, rig->dev);
	KUNIT_ASSERT_NOT_NULL(test, rig->dev->driver);
	return rig;
}
EXPORT_SYMBOL_GPL(rig_start);

/* The driver's description of a chip, with its pure functions. */
const struct ti_leds_chip *rig_chip(struct kunit *test, const char *chip)
{
	const struct ti_leds *leds = dev_get_drvdata(rig_start(test, chip, 0)->dev);

	return leds->board.chip;
}
EXPORT_SYMBOL_GPL(rig_chip);

/* A model with no driver on it, whose violations are only counted. */
struct i2c_client *rig_bare_client(struct kunit *test, const char *chip)
{
	struct rig *rig = rig_start(test, chip, 0);

	device_release_driver(rig->dev);
	sim_command(rig->model, "dip", 0);
	sim_mark(rig->model);
	sim_knobs.lenient = true;
	return i2c_verify_client(rig->dev);
}
EXPORT_SYMBOL_GPL(rig_bare_client);

/* The LED called @name, or NULL. */
struct led_classdev *rig_led(struct kunit *test, const char *name)
{
	struct rig *rig = test->priv;
	struct device *dev = device_find_child_by_name(rig->dev, name);
	struct led_classdev *cdev = dev ? dev_get_drvdata(dev) : NULL;

	put_device(dev);
	return cdev;
}
EXPORT_SYMBOL_GPL(rig_led);

/* Request the GPIO line on @pin as a released output. NULL if that is no line. */
struct gpio_desc *rig_line(struct kunit *test, unsigned int pin)
{
	struct rig *rig = test->priv;
	struct gpio_chip *gc = sim_gpiochip_of(rig->dev);
	struct gpio_desc *line;

	if (!gc || (gc->ngpio > 1 && !gpiochip_line_is_valid(gc, pin)))
		return NULL;

	line = gpiochip_request_own_desc(gc, gc->ngpio == 1 ? 0 : pin, "rig",
					 GPIO_LOOKUP_FLAGS_DEFAULT, GPIOD_OUT_HIGH);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, line);
	rig->lines[rig->num_lines++] = line;
	return line;
}
EXPORT_SYMBOL_GPL(rig_line);

void rig_end(struct kunit *test, enum rig_end end)
{
	struct rig *rig = test->priv;

	if (end == RIG_UNBIND)
		device_release_driver(rig->dev);
	else if (end == RIG_SHUTDOWN)
		rig->dev->bus->shutdown(rig->dev);
	else
		KUNIT_ASSERT_EQ(test, rig->dev->driver->pm->poweroff(rig->dev), 0);
	sim_update(rig->model);
}
EXPORT_SYMBOL_GPL(rig_end);

u32 rig_seed_of(struct kunit *test)
{
	struct rig *rig = test->priv;

	return rig->seed;
}
EXPORT_SYMBOL_GPL(rig_seed_of);

u32 rig_random(struct kunit *test, u32 below)
{
	struct rig *rig = test->priv;

	return prandom_u32_state(&rig->random) % below;
}
EXPORT_SYMBOL_GPL(rig_random);

/* Let time pass, and bring the record of the pins up to date. */
void rig_wait(struct kunit *test, unsigned int ms)
{
	struct rig *rig = test->priv;

	usleep_range(ms * USEC_PER_MSEC, ms * USEC_PER_MSEC);
	sim_update(rig->model);
}
EXPORT_SYMBOL_GPL(rig_wait);

void rig_blink(struct led_classdev *cdev, unsigned long on_ms, unsigned long off_ms)
{
	led_blink_set(cdev, &on_ms, &off_ms);
}
EXPORT_SYMBOL_GPL(rig_blink);

MODULE_AUTHOR("The ti-leds project");
MODULE_DESCRIPTION("Boards for the ti-leds KUnit suites");
MODULE_LICENSE("GPL");
