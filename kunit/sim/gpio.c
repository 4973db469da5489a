// SPDX-License-Identifier: GPL-2.0-only
/* The board's GPIO controller. It sleeps, as an expander would. */

#include <linux/gpio/driver.h>

#include "sim.h"

static struct gpio_chip sim_gc;

int sim_gpio_drive(unsigned int line, bool driven, bool value)
{
	struct sim_chip *chip;

	mutex_lock(&sim_lock);
	list_for_each_entry(chip, &sim_chips, list)
		sim_run(chip, ktime_get_boottime());
	sim_drive_line(line, driven, value);
	list_for_each_entry(chip, &sim_chips, list)
		sim_check_power(chip);
	mutex_unlock(&sim_lock);
	return 0;
}

static int sim_gpio_direction_output(struct gpio_chip *gc, unsigned int line, int value)
{
	return sim_call_fails() ? -EIO : sim_gpio_drive(line, true, value);
}

/* It fails only on kernels that tell the caller. */
static int sim_gpio_set(struct gpio_chip *gc, unsigned int line, int value)
{
	if (SIM_GPIO_SET_IS_VOID)
		return sim_gpio_drive(line, true, value);
	return sim_gpio_direction_output(gc, line, value);
}

static int sim_gpio_set_multiple(struct gpio_chip *gc, unsigned long *mask, unsigned long *bits)
{
	unsigned int line;
	int ret = 0;

	for_each_set_bit(line, mask, SIM_LINES)
		ret = ret ?: sim_gpio_set(gc, line, test_bit(line, bits));
	return ret;
}

TI_LEDS_GPIO_SETTERS(sim_gpio_set, sim_gpio_set_multiple)

static int sim_gpio_direction_input(struct gpio_chip *gc, unsigned int line)
{
	return sim_call_fails() ? -EIO : sim_gpio_drive(line, false, false);
}

static int sim_gpio_get_direction(struct gpio_chip *gc, unsigned int line)
{
	return sim_line_is_driven(line) ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int sim_gpio_get(struct gpio_chip *gc, unsigned int line)
{
	return sim_read_line(line);
}

static int sim_gpio_probe(struct platform_device *pdev)
{
	sim_gc.label = "sim-gpio";
	sim_gc.parent = &pdev->dev;
	sim_gc.base = -1;
	sim_gc.ngpio = SIM_LINES;
	sim_gc.can_sleep = true;
	sim_gc.get_direction = sim_gpio_get_direction;
	sim_gc.direction_input = sim_gpio_direction_input;
	sim_gc.direction_output = sim_gpio_direction_output;
	sim_gc.get = sim_gpio_get;
	sim_gc.set = TI_LEDS_GPIO_SETTER(sim_gpio_set);
	sim_gc.set_multiple = TI_LEDS_GPIO_SETTER(sim_gpio_set_multiple);
	sim_wire_interrupts(&sim_gc.irq);
	return devm_gpiochip_add_data(&pdev->dev, &sim_gc, NULL);
}

static const struct of_device_id sim_gpio_of_match[] = {
	{ .compatible = "ti-leds,sim-gpio" },
	{ }
};

struct platform_driver sim_gpio_driver = {
	.driver = {
		.name = "sim-gpio",
		.of_match_table = sim_gpio_of_match,
	},
	.probe = sim_gpio_probe,
};
