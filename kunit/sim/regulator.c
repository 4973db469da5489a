// SPDX-License-Identifier: GPL-2.0-only
/*
 * A supply whose calls can fail, as those of a PMIC can. It is wired like a regulator-fixed
 * with enable-active-high, but drives that line past gpiolib.
 */

#include <linux/regulator/driver.h>
#include <linux/regulator/of_regulator.h>

#include "sim.h"

static unsigned int sim_regulator_line(struct regulator_dev *rdev)
{
	u32 line = 0;

	of_property_read_u32_index(rdev_get_drvdata(rdev), "gpio", 1, &line);
	return line % SIM_LINES;
}

static int sim_regulator_enable(struct regulator_dev *rdev)
{
	return sim_call_fails() ? -EIO : sim_gpio_drive(sim_regulator_line(rdev), true, true);
}

static int sim_regulator_disable(struct regulator_dev *rdev)
{
	return sim_call_fails() ? -EIO : sim_gpio_drive(sim_regulator_line(rdev), true, false);
}

static int sim_regulator_is_enabled(struct regulator_dev *rdev)
{
	return sim_line(sim_regulator_line(rdev), false);
}

static const struct regulator_ops sim_regulator_ops = {
	.enable = sim_regulator_enable,
	.disable = sim_regulator_disable,
	.is_enabled = sim_regulator_is_enabled,
};

static const struct regulator_desc sim_regulator_desc = {
	.name = "sim-regulator",
	.type = REGULATOR_VOLTAGE,
	.ops = &sim_regulator_ops,
};

static int sim_regulator_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	const struct regulator_config config = {
		.dev = dev,
		.of_node = dev->of_node,
		.driver_data = dev->of_node,
		.init_data = of_get_regulator_init_data(dev, dev->of_node, &sim_regulator_desc),
	};

	return PTR_ERR_OR_ZERO(devm_regulator_register(dev, &sim_regulator_desc, &config));
}

static const struct of_device_id sim_regulator_of_match[] = {
	{ .compatible = "ti-leds,sim-regulator" },
	{ }
};

struct platform_driver sim_regulator_driver = {
	.driver = {
		.name = "sim-regulator",
		.of_match_table = sim_regulator_of_match,
	},
	.probe = sim_regulator_probe,
};
