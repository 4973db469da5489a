// SPDX-License-Identifier: GPL-2.0-only
/* The diagnostics of a TLC6C5816 as users meet them: ti,diagnostics, and the files in sysfs. */

#include <linux/bitmap.h>
#include <linux/delay.h>
#include <linux/led-class-multicolor.h>
#include <linux/property.h>

#include "leds-tlc6c5816.h"

static struct tlc6c5816 *tlc6c5816_of(struct device *dev)
{
	struct ti_leds *leds = dev_get_drvdata(dev);

	return to_tlc6c5816(leds);
}

/* Sync and check the chain now. The caller holds the I/O lock. */
static int tlc6c5816_ask(struct tlc6c5816 *tlc)
{
	int ret;

	tlc->alarm = true;
	tlc->needs_proof = true;
	ret = ti_leds_sync_awake(&tlc->leds);
	if (!ret && (!tlc->answered || tlc->link == TLC6C5816_BROKEN))
		ret = -ENODATA;
	return ret;
}

/* The first check lights @led and clears old flags. The second finds what it has shown since. */
static void tlc6c5816_test_led(struct tlc6c5816 *tlc, const struct led_classdev *led)
{
	unsigned long us = tlc6c5816_ask(tlc) ? 0 : tlc6c5816_us_to_judge(tlc, led);

	if (!us)
		return;

	/* Other LEDs may change meanwhile, unless their frames would lose us a status. */
	if (!tlc6c5816_is_shared(tlc)) {
		mutex_unlock(&tlc->leds.io);
		fsleep(us);
		mutex_lock(&tlc->leds.io);
	}
	if (tlc6c5816_is_shared(tlc))
		fsleep(us);
	tlc6c5816_ask(tlc);
}

static ssize_t fault_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct led_classdev *led = dev_get_drvdata(dev);
	struct tlc6c5816 *tlc = tlc6c5816_of(dev->parent);
	const char *fault;

	mutex_lock(&tlc->leds.io);
	if (tlc6c5816_may_have_news(tlc, led))
		tlc6c5816_test_led(tlc, led);
	fault = tlc6c5816_fault_name(tlc, led);
	mutex_unlock(&tlc->leds.io);
	return sysfs_emit(buf, "%s\n", fault);
}
static DEVICE_ATTR_RO(fault);

static struct attribute *tlc6c5816_led_attrs[] = {
	&dev_attr_fault.attr,
	NULL
};
ATTRIBUTE_GROUPS(tlc6c5816_led);

static ssize_t link_errors_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(tlc6c5816_of(dev)->link_errors));
}
static DEVICE_ATTR_RO(link_errors);

/* An idle chain is not polled, so ask it now which chips are too hot. */
static int tlc6c5816_ask_heat(struct device *dev, unsigned long *hot)
{
	struct tlc6c5816 *tlc = tlc6c5816_of(dev);
	int ret;

	mutex_lock(&tlc->leds.io);
	ret = tlc6c5816_ask(tlc);
	bitmap_copy(hot, tlc->hot, TLC6C5816_MAX_CHAIN);
	mutex_unlock(&tlc->leds.io);
	return ret;
}

static ssize_t thermal_shutdown_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	DECLARE_BITMAP(hot, TLC6C5816_MAX_CHAIN);

	return tlc6c5816_ask_heat(dev, hot) ?:
	       sysfs_emit(buf, "%d\n", !bitmap_empty(hot, TLC6C5816_MAX_CHAIN));
}
static DEVICE_ATTR_RO(thermal_shutdown);

static ssize_t hot_chips_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	DECLARE_BITMAP(hot, TLC6C5816_MAX_CHAIN);

	return tlc6c5816_ask_heat(dev, hot) ?: sysfs_emit(buf, "%*pbl\n", TLC6C5816_MAX_CHAIN, hot);
}
static DEVICE_ATTR_RO(hot_chips);

static struct attribute *tlc6c5816_attrs[] = {
	&dev_attr_hot_chips.attr,
	&dev_attr_link_errors.attr,
	&dev_attr_thermal_shutdown.attr,
	NULL
};

static const struct attribute_group tlc6c5816_group = { .attrs = tlc6c5816_attrs };

/* Not in the driver's dev_groups, which would appear only after the first sync's uevents */
int tlc6c5816_add_files(struct tlc6c5816 *tlc)
{
	return devm_device_add_group(tlc->leds.dev, &tlc6c5816_group);
}

static int tlc6c5816_read_diagnostics(struct tlc6c5816 *tlc, unsigned int chip, unsigned int output)
{
	struct ti_leds_output *out = &tlc->leds.board.outputs[output];
	unsigned int pin = output - tlc->chips[chip].first;

	if (!out->node || !fwnode_property_present(out->node, "ti,diagnostics"))
		return 0;
	if (!out->led)
		return ti_leds_refuse(&tlc->leds, out->node, "ti,diagnostics needs an LED");
	if (tlc6c5816_is_plain(&tlc->chips[chip]))
		return ti_leds_refuse(&tlc->leds, out->node,
				      "ti,diagnostics needs a TLC6C5816, but chip %u is a plain register",
				      chip);
	if (output % 2)
		return ti_leds_refuse(&tlc->leds, out->node,
				      "ti,diagnostics needs an even output, not %u", output);
	if (out[1].role != TI_LEDS_UNUSED)
		return ti_leds_refuse(&tlc->leds, out[1].node,
				      "output %u is claimed by ti,diagnostics of %pfwP", output + 1,
				      out->node);
	if (!tlc->rx)
		return ti_leds_refuse(&tlc->leds, out->node,
				      "ti,diagnostics needs MISO, but this device cannot receive (spi-rx-bus-width)");

	if (!tlc->diags)
		tlc->diags = devm_kcalloc(tlc->leds.dev, tlc->leds.board.num_outputs / 2,
					  sizeof(*tlc->diags), GFP_KERNEL);
	if (!tlc->diags)
		return -ENOMEM;

	out[1].role = TI_LEDS_SENSE;
	out->led->led_cdev.groups = tlc6c5816_led_groups;
	tlc->chips[chip].diagnosed |= TLC6C5816_DIAG(pin);
	tlc->diags[tlc->num_diags++] = (struct tlc6c5816_diag) {
		.led = &out->led->led_cdev,
		.chip = &tlc->chips[chip],
		.pin = pin,
		.fault = TLC6C5816_FAULT_UNKNOWN,
	};
	return 0;
}

/* Read ti,diagnostics from the tree. */
int tlc6c5816_init_diagnostics(struct tlc6c5816 *tlc)
{
	struct ti_leds *leds = &tlc->leds;
	int ret = 0;

	for (unsigned int i = 0; i < ti_leds_num_entries(&leds->board); i++) {
		const struct ti_leds_output *out = &leds->board.outputs[i];

		if (out->led_node != out->node &&
		    fwnode_property_present(out->led_node, "ti,diagnostics"))
			return ti_leds_refuse(leds, out->led_node,
					      "ti,diagnostics belongs on the node of one output");
	}

	for (unsigned int chip = 0; chip < tlc->num_chips; chip++)
		for (unsigned int pin = 0; !ret && pin < tlc->chips[chip].outputs; pin++)
			ret = tlc6c5816_read_diagnostics(tlc, chip, tlc->chips[chip].first + pin);
	return ret;
}
