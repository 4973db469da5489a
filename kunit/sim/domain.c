// SPDX-License-Identifier: GPL-2.0-only
/*
 * A power domain for each chip. Like a generic one, or ACPI's _PR0, it cuts the power as soon
 * as the driver's runtime_suspend() has succeeded, and restores it before runtime_resume().
 */

#include <linux/device.h>
#include <linux/pm_runtime.h>

#include "sim.h"

static int sim_domain_switch(struct device *dev, bool on)
{
	struct sim_chip *chip = sim_find(dev_name(dev));

	mutex_lock(&sim_lock);
	sim_run(chip, ktime_get_boottime());
	chip->domain_off = !on;
	sim_check_power(chip);
	mutex_unlock(&sim_lock);
	return 0;
}

static int sim_domain_activate(struct device *dev)
{
	return sim_domain_switch(dev, true);
}

static int sim_domain_suspend(struct device *dev)
{
	return pm_generic_runtime_suspend(dev) ?: sim_domain_switch(dev, false);
}

static int sim_domain_resume(struct device *dev)
{
	return sim_domain_switch(dev, true) ?: pm_generic_runtime_resume(dev);
}

struct dev_pm_domain sim_domain = {
	.ops = { RUNTIME_PM_OPS(sim_domain_suspend, sim_domain_resume, NULL) },
	.activate = sim_domain_activate,
};
