// SPDX-License-Identifier: GPL-2.0-only
/* The board's GPIO lines, with interrupts. They sleep, as an expander's would. */

#include <linux/gpio/driver.h>
#include <linux/irq.h>
#include <linux/irq_work.h>

#include "sim.h"

#define SIM_LINES	54

static struct gpio_chip sim_gc;

/* Lines that the host drives, and its values; guarded by sim_lock */
static DECLARE_BITMAP(sim_driven, SIM_LINES);
static DECLARE_BITMAP(sim_values, SIM_LINES);

/* Changed with atomic operations, since the interrupt side has no mutex */
static DECLARE_BITMAP(sim_pulled_low, SIM_LINES);
static DECLARE_BITMAP(sim_fell, SIM_LINES);
static DECLARE_BITMAP(sim_unmasked, SIM_LINES);
static DECLARE_BITMAP(sim_on_edge, SIM_LINES);

static bool sim_is_line(int line)
{
	return line >= 0 && line < SIM_LINES;
}

/* The level that the host puts on @line, or @undriven. */
bool sim_line(int line, bool undriven)
{
	if (!sim_is_line(line) || !test_bit(line, sim_driven))
		return undriven;
	return test_bit(line, sim_values);
}

static void sim_gpio_interrupt(struct irq_work *work)
{
	unsigned int line;

	for_each_set_bit(line, sim_unmasked, SIM_LINES)
		if (test_bit(line, sim_on_edge) ? test_and_clear_bit(line, sim_fell) :
						  test_bit(line, sim_pulled_low))
			generic_handle_domain_irq(sim_gc.irq.domain, line);
}

static DEFINE_IRQ_WORK(sim_gpio_work, sim_gpio_interrupt);

/* A chip's open-drain output. */
void sim_pull_line(int line, bool high)
{
	if (!sim_is_line(line))
		return;

	if (high) {
		clear_bit(line, sim_pulled_low);
	} else if (!test_and_set_bit(line, sim_pulled_low)) {
		set_bit(line, sim_fell);
		irq_work_queue(&sim_gpio_work);
	}
}

void sim_clear_lines(void)
{
	bitmap_zero(sim_driven, SIM_LINES);
	bitmap_zero(sim_pulled_low, SIM_LINES);
	bitmap_zero(sim_fell, SIM_LINES);
}

static int sim_gpio_drive(unsigned int line, bool driven, bool value)
{
	struct sim_chip *chip;

	mutex_lock(&sim_lock);
	list_for_each_entry(chip, &sim_chips, list)
		sim_run(chip, ktime_get_boottime());
	__assign_bit(line, sim_driven, driven);
	__assign_bit(line, sim_values, value);
	list_for_each_entry(chip, &sim_chips, list)
		sim_check_power(chip);
	mutex_unlock(&sim_lock);
	return 0;
}

static int sim_gpio_set(struct gpio_chip *gc, unsigned int line, int value)
{
	return sim_gpio_drive(line, true, value);
}

static int sim_gpio_set_multiple(struct gpio_chip *gc, unsigned long *mask, unsigned long *bits)
{
	unsigned int line;

	for_each_set_bit(line, mask, SIM_LINES)
		sim_gpio_set(gc, line, test_bit(line, bits));
	return 0;
}

TI_LEDS_GPIO_SETTERS(sim_gpio_set, sim_gpio_set_multiple)

static int sim_gpio_direction_input(struct gpio_chip *gc, unsigned int line)
{
	return sim_gpio_drive(line, false, false);
}

static int sim_gpio_get_direction(struct gpio_chip *gc, unsigned int line)
{
	return test_bit(line, sim_driven) ? GPIO_LINE_DIRECTION_OUT : GPIO_LINE_DIRECTION_IN;
}

static int sim_gpio_get(struct gpio_chip *gc, unsigned int line)
{
	return sim_line(line, !test_bit(line, sim_pulled_low));
}

static void sim_irq_ack(struct irq_data *data)
{
}

static void sim_irq_mask(struct irq_data *data)
{
	clear_bit(irqd_to_hwirq(data), sim_unmasked);
}

static void sim_irq_unmask(struct irq_data *data)
{
	set_bit(irqd_to_hwirq(data), sim_unmasked);
	irq_work_queue(&sim_gpio_work);
}

static int sim_irq_set_type(struct irq_data *data, unsigned int type)
{
	bool edge = type == IRQ_TYPE_EDGE_FALLING;

	if (!edge && type != IRQ_TYPE_LEVEL_LOW)
		return -EINVAL;

	assign_bit(irqd_to_hwirq(data), sim_on_edge, edge);
	irq_set_handler_locked(data, edge ? handle_edge_irq : handle_level_irq);
	return 0;
}

static const struct irq_chip sim_irq_chip = {
	.name = "sim-gpio",
	.irq_ack = sim_irq_ack,
	.irq_mask = sim_irq_mask,
	.irq_unmask = sim_irq_unmask,
	.irq_set_type = sim_irq_set_type,
	.flags = IRQCHIP_IMMUTABLE | IRQCHIP_SKIP_SET_WAKE,
};

static int sim_gpio_probe(struct platform_device *pdev)
{
	sim_gc.label = "sim-gpio";
	sim_gc.parent = &pdev->dev;
	sim_gc.base = -1;
	sim_gc.ngpio = SIM_LINES;
	sim_gc.can_sleep = true;
	sim_gc.get_direction = sim_gpio_get_direction;
	sim_gc.direction_input = sim_gpio_direction_input;
	sim_gc.direction_output = sim_gpio_set;
	sim_gc.get = sim_gpio_get;
	sim_gc.set = TI_LEDS_GPIO_SETTER(sim_gpio_set);
	sim_gc.set_multiple = TI_LEDS_GPIO_SETTER(sim_gpio_set_multiple);
	sim_gc.irq.handler = handle_level_irq;
	gpio_irq_chip_set_chip(&sim_gc.irq, &sim_irq_chip);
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
