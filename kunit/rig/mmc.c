// SPDX-License-Identifier: GPL-2.0-only
/*
 * The guest has no disk. This stands in for the LED trigger of an SD card's host, and fires it
 * as the MMC core does: full when a request starts, and off when it is done.
 */

#include <linux/delay.h>
#include <linux/leds.h>
#include <linux/module.h>

#define REQUEST_US	80

static struct led_trigger mmc_trigger = { .name = "mmc0" };

static int mmc_request(const char *unused, const struct kernel_param *param)
{
	led_trigger_event(&mmc_trigger, LED_FULL);
	udelay(REQUEST_US);
	led_trigger_event(&mmc_trigger, LED_OFF);
	return 0;
}
module_param_call(request, mmc_request, NULL, NULL, 0200);
MODULE_PARM_DESC(request, "Each write is one request");

module_led_trigger(mmc_trigger);

MODULE_AUTHOR("The ti-leds project");
MODULE_DESCRIPTION("The mmc0 LED trigger, for the tests of ti-leds");
MODULE_LICENSE("GPL");
