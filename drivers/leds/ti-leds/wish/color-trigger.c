// SPDX-License-Identifier: GPL-2.0-only
/* The trigger ti-color-pattern: a pattern whose tuples have a level for each colour. */

#include <linux/kstrtox.h>
#include <linux/slab.h>
#include <linux/sysfs.h>

#include "../internal.h"

#define TI_LEDS_TRIGGER	"ti-color-pattern"

/* Guards &ti_led.table of every LED. */
static DEFINE_MUTEX(ti_leds_tables_lock);

static struct ti_led *ti_leds_led_of(struct device *dev)
{
	return to_ti_led(led_trigger_get_led(dev));
}

/* Play @table and keep it, or else change nothing. */
static int ti_leds_play_table(struct ti_led *led, const struct ti_leds_table *table)
{
	struct ti_leds_wish wish = {};
	int ret = ti_leds_add_colors(&wish, led);

	for (unsigned int i = 0; !ret && i < led->mc.num_colors; i++)
		ret = ti_leds_make_line(&wish.colors->color[i].wish, led, i, table);
	if (ret) {
		ti_leds_wish_put(&wish);
		return ret;
	}

	ti_leds_join_colors(&wish, table->repeat);
	ti_leds_set_pattern(led, &wish, ti_leds_in_range(led, wish.pattern.peak));
	return 0;
}

static ssize_t pattern_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct ti_leds_table *table = &ti_leds_led_of(dev)->table;
	int size = 0;

	mutex_lock(&ti_leds_tables_lock);
	for (u32 i = 0; i < table->count; i++)
		size += sysfs_emit_at(buf, size, "%u%c", table->cells[i],
				      i + 1 < table->count ? ' ' : '\n');
	mutex_unlock(&ti_leds_tables_lock);
	return size;
}

static ssize_t pattern_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	struct ti_led *led = ti_leds_led_of(dev);
	struct ti_leds_table table = { .levels = led->mc.num_colors };
	const char *wrong = "it fills a page, so it may have been cut";
	int ret = -EINVAL;

	table.cells = kcalloc(count / 2 + 1, sizeof(*table.cells), GFP_KERNEL);
	if (!table.cells)
		return -ENOMEM;

	if (count < PAGE_SIZE)
		wrong = ti_leds_parse_table(&table, buf, count);
	mutex_lock(&ti_leds_tables_lock);
	table.repeat = led->table.repeat;
	if (wrong)
		dev_warn_ratelimited(dev, "pattern refused: %s\n", wrong);
	else
		ret = ti_leds_play_table(led, &table);
	if (!ret)
		swap(led->table, table);
	mutex_unlock(&ti_leds_tables_lock);
	kfree(table.cells);
	return ret ?: count;
}
static DEVICE_ATTR_RW(pattern);

static ssize_t repeat_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", READ_ONCE(ti_leds_led_of(dev)->table.repeat) ?: -1);
}

static ssize_t repeat_store(struct device *dev, struct device_attribute *attr, const char *buf,
			    size_t count)
{
	struct ti_led *led = ti_leds_led_of(dev);
	struct ti_leds_table table;
	int repeat, ret;

	if (kstrtoint(buf, 10, &repeat) || !repeat || repeat < -1)
		return -EINVAL;

	mutex_lock(&ti_leds_tables_lock);
	table = led->table;
	table.repeat = max(repeat, 0);
	ret = table.count ? ti_leds_play_table(led, &table) : 0;
	if (!ret)
		WRITE_ONCE(led->table.repeat, table.repeat);
	mutex_unlock(&ti_leds_tables_lock);
	return ret ?: count;
}
static DEVICE_ATTR_RW(repeat);

static struct attribute *ti_leds_trigger_attrs[] = {
	&dev_attr_pattern.attr,
	&dev_attr_repeat.attr,
	NULL
};
ATTRIBUTE_GROUPS(ti_leds_trigger);

/* The LED core then darkens the LED, which ends the pattern. */
static void ti_leds_deactivate(struct led_classdev *cdev)
{
	struct ti_leds_table *table = &to_ti_led(cdev)->table;

	mutex_lock(&ti_leds_tables_lock);
	kfree(table->cells);
	*table = (struct ti_leds_table) {};
	mutex_unlock(&ti_leds_tables_lock);
}

static struct led_trigger ti_leds_active_trigger = {
	.name = TI_LEDS_TRIGGER,
	.deactivate = ti_leds_deactivate,
	.groups = ti_leds_trigger_groups,
	.leddev_list_lock = __SPIN_LOCK_UNLOCKED(ti_leds_active_trigger.leddev_list_lock),
	.led_cdevs = LIST_HEAD_INIT(ti_leds_active_trigger.led_cdevs),
};

/*
 * The LED core takes a private trigger for control by hardware, under which brightness cannot be
 * read, and a write to it ends the trigger. Here it must scale the pattern. So the private trigger
 * hands over to an ordinary one that is not registered. The core could not undo a failure of that.
 */
static int ti_leds_activate(struct led_classdev *cdev)
{
	led_trigger_set(cdev, &ti_leds_active_trigger);
	return 0;
}

static struct led_hw_trigger_type ti_leds_trigger_type;

static struct led_trigger ti_leds_listed_trigger = {
	.name = TI_LEDS_TRIGGER,
	.activate = ti_leds_activate,
	.trigger_type = &ti_leds_trigger_type,
};

void ti_leds_trigger_offer(struct led_classdev *cdev)
{
	cdev->trigger_type = &ti_leds_trigger_type;
}

int ti_leds_trigger_register(void)
{
	return led_trigger_register(&ti_leds_listed_trigger);
}

void ti_leds_trigger_unregister(void)
{
	led_trigger_unregister(&ti_leds_listed_trigger);
}
