/* SPDX-License-Identifier: GPL-2.0-only */
/* What the test bench needs to run on older kernels, beyond the drivers' own list. */
#ifndef SIM_COMPAT_H
#define SIM_COMPAT_H

#include <linux/gpio/driver.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>

#include "../../drivers/leds/ti-leds/compat.h"

#ifdef TI_LEDS_HAVE_LINUX_UNALIGNED
#include <linux/unaligned.h>
#else
#include <asm/unaligned.h>
#endif

#define SIM_GPIO_SET_IS_VOID	__is_defined(TI_LEDS_HAVE_GPIO_SET_VOID)

#ifndef SPI_TRANS_FAIL_IO
#define SPI_TRANS_FAIL_IO	BIT(1)
#endif

static inline int sim_fdt_apply(const void *fdt, u32 size, int *id)
{
#ifndef CONFIG_OF_OVERLAY
	return -EOPNOTSUPP;
#elif defined(TI_LEDS_HAVE_OVERLAY_BASE)
	return of_overlay_fdt_apply(fdt, size, id, NULL);
#else
	return of_overlay_fdt_apply((void *)fdt, size, id);
#endif
}

#ifdef TI_LEDS_HAVE_GPIO_FIND_BY_FWNODE
static inline struct gpio_chip *sim_gpiochip_of(struct device *dev)
{
	struct gpio_device *gdev = gpio_device_find_by_fwnode(dev_fwnode(dev));
	struct gpio_chip *gc = gdev ? gpio_device_get_chip(gdev) : NULL;

	if (gdev)
		gpio_device_put(gdev);
	return gc;
}
#else
static inline int sim_gpiochip_match(struct gpio_chip *gc, void *dev)
{
	return gc->parent == dev;
}

static inline struct gpio_chip *sim_gpiochip_of(struct device *dev)
{
	return gpiochip_find(dev, sim_gpiochip_match);
}
#endif

#endif
