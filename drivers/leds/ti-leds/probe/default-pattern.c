// SPDX-License-Identifier: GPL-2.0-only
/* ti,default-pattern: the first wish of an LED that plays a pattern from the probe on. */

#include <linux/slab.h>

#include "../internal.h"

#define TI_LEDS_PROPERTY	"ti,default-pattern"

static int ti_leds_read_line(struct ti_leds_wish *wish, const struct ti_led *led,
			     unsigned int color, struct fwnode_handle *node)
{
	int count = fwnode_property_count_u32(node, TI_LEDS_PROPERTY), ret;
	struct ti_leds_table table = { .count = max(count, 0), .levels = 1 };
	const char *wrong = "it must be numbers";

	if (!fwnode_property_present(node, TI_LEDS_PROPERTY))
		return 0;

	table.cells = kcalloc(table.count, sizeof(*table.cells), GFP_KERNEL);
	if (!table.cells)
		return -ENOMEM;

	if (count > 0 &&
	    !fwnode_property_read_u32_array(node, TI_LEDS_PROPERTY, table.cells, count))
		wrong = ti_leds_check_table(&table);
	if (wrong)
		ret = ti_leds_refuse(led->core->leds, node, TI_LEDS_PROPERTY " refused: %s", wrong);
	else
		ret = ti_leds_make_line(wish, led, color, &table);
	kfree(table.cells);
	return ret;
}

/* A colour that has no line of its own takes that of the LED, or else stays dark. */
static int ti_leds_read_colors(struct ti_leds_wish *wish, const struct ti_led *led)
{
	int ret = ti_leds_add_colors(wish, led);

	for (unsigned int i = 0; !ret && i < led->mc.num_colors; i++) {
		struct fwnode_handle *node = ti_leds_output_of(led, i)->node;

		ret = ti_leds_read_line(&wish->colors->color[i].wish, led, i,
					fwnode_property_present(node, TI_LEDS_PROPERTY) ?
					node : led->node);
	}
	if (!ret)
		ti_leds_join_colors(wish, 0);
	return ret;
}

/* The LED's range and polarity must be final. */
int ti_leds_read_default_pattern(struct ti_led *led)
{
	struct ti_leds_wish wish = {};
	bool by_color = false;
	int ret;

	for (unsigned int i = 0; ti_leds_has_colors(led) && i < led->mc.num_colors; i++)
		by_color |= fwnode_property_present(ti_leds_output_of(led, i)->node,
						    TI_LEDS_PROPERTY);
	if (!by_color && !fwnode_property_present(led->node, TI_LEDS_PROPERTY))
		return 0;

	ret = by_color ? ti_leds_read_colors(&wish, led) :
			 ti_leds_read_line(&wish, led, 0, led->node);
	if (ret) {
		ti_leds_wish_put(&wish);
		return ret;
	}

	for (unsigned int i = 0; i < led->mc.num_colors; i++)
		ti_leds_output_of(led, i)->keep = false;
	if (ti_leds_has_pattern(&wish))
		wish.state = TI_LEDS_INHERITED;
	led->mc.led_cdev.brightness = ti_leds_in_range(led, wish.pattern.peak);
	spin_lock_irq(&led->core->queue.lock);
	ti_leds_wish_for(led, &wish, led->mc.led_cdev.brightness);
	spin_unlock_irq(&led->core->queue.lock);
	return 0;
}
