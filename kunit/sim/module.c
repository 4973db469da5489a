// SPDX-License-Identifier: GPL-2.0-only
/* Bring the board up. */

#include <linux/i2c.h>
#include <linux/module.h>
#include <linux/spi/spi.h>

#include "sim.h"

static struct platform_driver * const sim_drivers[] = {
	&sim_gpio_driver, &sim_regulator_driver, &sim_pwm_driver, &sim_i2c_driver, &sim_spi_driver,
};

/* The board is for good: there is no unloading it. */
static int __init sim_init(void)
{
	sim_debugfs_init();
	return bus_register_notifier(&i2c_bus_type, &sim_i2c_notifier) ?:
	       bus_register_notifier(&spi_bus_type, &sim_spi_notifier) ?:
	       spi_register_driver(&sim_neighbour_driver) ?:
	       platform_register_drivers(sim_drivers, ARRAY_SIZE(sim_drivers));
}
module_init(sim_init);

MODULE_AUTHOR("The ti-leds project");
MODULE_DESCRIPTION("Simulated board and chip models for testing the ti-leds drivers");
MODULE_LICENSE("GPL");
