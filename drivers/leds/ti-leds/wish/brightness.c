// SPDX-License-Identifier: GPL-2.0-only
/* The brightness of a whole chip: one file of its device, which scales all its LEDs. */

#include <linux/kstrtox.h>
#include <linux/sysfs.h>

#include "../internal.h"

static ssize_t brightness_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ti_leds *leds = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", READ_ONCE(leds->core->queue.percent));
}

static ssize_t brightness_store(struct device *dev, struct device_attribute *attr, const char *buf,
				size_t count)
{
	struct ti_leds *leds = dev_get_drvdata(dev);
	struct ti_leds_queue *queue = &leds->core->queue;
	u8 percent;

	if (kstrtou8(buf, 10, &percent) || percent > TI_LEDS_UNSCALED)
		return -EINVAL;

	spin_lock_irq(&queue->lock);
	if (percent != queue->percent)
		ti_leds_schedule(queue, 0);
	WRITE_ONCE(queue->percent, percent);
	spin_unlock_irq(&queue->lock);
	return count;
}
static DEVICE_ATTR_RW(brightness);

static struct attribute *ti_leds_brightness_attrs[] = {
	&dev_attr_brightness.attr,
	NULL
};

static const struct attribute_group ti_leds_brightness_group = {
	.attrs = ti_leds_brightness_attrs,
};

/* Not in the driver's dev_groups, which would appear only after the uevents of the LEDs */
int ti_leds_brightness_add(struct ti_leds *leds)
{
	return devm_device_add_group(leds->dev, &ti_leds_brightness_group);
}
