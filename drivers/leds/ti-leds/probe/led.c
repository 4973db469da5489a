// SPDX-License-Identifier: GPL-2.0-only
/* An LED's memory, name, outputs and range. */

#include <linux/slab.h>

#include "../internal.h"

/* Add an LED, whose colours the caller then assigns. */
struct ti_led *ti_leds_new_led(struct ti_leds_core *core, struct fwnode_handle *node,
			       unsigned int num_colors)
{
	struct ti_led *led = kzalloc(sizeof(*led), GFP_KERNEL);

	if (!led)
		return NULL;

	led->core = core;
	led->node = fwnode_handle_get(node);
	led->mc.num_colors = num_colors;
	led->mc.subled_info = &led->single;
	INIT_LIST_HEAD(&led->copy.entry);
	ti_leds_wish_init(led);
	list_add_tail(&led->entry, &core->list);
	return led;
}

void ti_leds_free_led(struct ti_led *led)
{
	ti_leds_wish_put(&led->wish);
	ti_leds_wish_put(&led->copy.wish);
	fwnode_handle_put(led->node);
	kfree(led);
}

/* Is this the name of @node, less its unit address? */
bool ti_leds_named(const struct fwnode_handle *node, const char *name)
{
	const char *full = fwnode_get_name(node);
	size_t len = strchrnul(full, '@') - full;

	return len == strlen(name) && !strncmp(full, name, len);
}

/* Put the LED's name into @name, which has LED_MAX_NAME_SIZE bytes. */
int ti_leds_name(const struct ti_led *led, char *name)
{
	struct fwnode_handle *node = led->node;
	bool multi = node && ti_leds_named(node, "multi-led"), dimmer = ti_leds_is_dimmer(led);
	const struct ti_leds *leds = led->core->leds;
	const char *label;
	int ret = 0;

	if (!fwnode_property_read_string(node, "label", &label))
		strscpy(name, label, LED_MAX_NAME_SIZE);
	/* A multi-led must have a color, so there it is no choice of name. */
	else if (fwnode_property_present(node, "function") ||
		 (fwnode_property_present(node, "color") && !multi))
		ret = led_compose_name(leds->dev, &(struct led_init_data) { .fwnode = node }, name);
	/* Scripts know power-red@0 by its unit address, which the LED core would drop. */
	else if (node && !multi && !dimmer && !ti_leds_named(node, "led"))
		strscpy(name, fwnode_get_name(node), LED_MAX_NAME_SIZE);
	else
		snprintf(name, LED_MAX_NAME_SIZE, "%s-%s::%s%u", leds->board.chip->name,
			 dev_name(leds->dev), dimmer ? "dimmer" : "led",
			 ti_leds_channel(led, 0) - (dimmer ? leds->board.num_outputs : 0));

	/* The driver core does this too, but only after the LED core has looked for a twin. */
	if (!ret)
		strreplace(name, '/', '!');
	return ret;
}

int ti_leds_check_name(const struct ti_led *led)
{
	char name[LED_MAX_NAME_SIZE], twin[LED_MAX_NAME_SIZE];
	struct ti_leds *leds = led->core->leds;
	const struct ti_led *other;

	if (ti_leds_name(led, name))
		return ti_leds_refuse(leds, led->node, "the LED's name is too long");
	if (!name[0] || !strcmp(name, ".") || !strcmp(name, ".."))
		return ti_leds_refuse(leds, led->node, "label \"%s\" cannot name an LED", name);

	/* Equal names get a number, unless they are long or have had a slash. */
	if (strlen(name) < TI_LEDS_LONG_NAME && !strchr(name, '!'))
		return 0;
	list_for_each_entry(other, &led->core->list, entry)
		if (other != led && !ti_leds_name(other, twin) && !strcmp(name, twin))
			return ti_leds_refuse(leds, led->node, "the name %s is also that of %pfwP",
					      name, other->node);
	return 0;
}

void ti_leds_connect(struct ti_led *led, unsigned int color, unsigned int index)
{
	struct ti_leds_board *board = ti_leds_board_of(led);
	struct ti_leds_output *out = &board->outputs[index];

	led->mc.subled_info[color].channel = index;
	out->role = TI_LEDS_LED;
	out->led = &led->mc;
	out->led_node = led->node;
	out->switched = index < board->num_outputs && !board->chip->own_levels &&
			(board->chip->gated || ti_leds_is_dimmed(board, index));
}

void ti_leds_set_range(struct ti_led *led, u32 limit)
{
	led->mc.led_cdev.max_brightness =
		min_t(u32, limit, ti_leds_output_of(led, 0)->switched ? 1 : TI_LEDS_FULL);
	/* Start white, so that a multicolor LED lights without multi_intensity being set. */
	for (unsigned int i = 0; i < led->mc.num_colors; i++)
		led->mc.subled_info[i].intensity = led->mc.led_cdev.max_brightness;
}
