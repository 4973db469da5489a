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
	ti_leds_pattern_put(&led->wish.pattern);
	ti_leds_pattern_put(&led->copy.wish.pattern);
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

/* A multi-led must have a color, so there it is no choice of name. */
static bool ti_leds_has_naming(const struct fwnode_handle *node)
{
	return fwnode_property_present(node, "function") ||
	       (fwnode_property_present(node, "color") && !ti_leds_named(node, "multi-led"));
}

/* A name for an LED whose node gives none, which the LED core joins with a colon. */
static int ti_leds_default_name(struct ti_led *led, struct ti_leds_name *name)
{
	struct ti_leds *leds = led->core->leds;
	unsigned int output = ti_leds_channel(led, 0);

	snprintf(name->device, sizeof(name->device), "%s-%s", leds->board.chip->name,
		 dev_name(leds->dev));
	if (ti_leds_is_dimmer(led))
		snprintf(name->label, sizeof(name->label), ":dimmer%u",
			 output - leds->board.num_outputs);
	else
		snprintf(name->label, sizeof(name->label), ":led%u", output);

	name->init_data.devicename = name->device;
	name->init_data.default_label = name->label;
	if (!fwnode_property_present(led->node, "color"))
		name->init_data.fwnode = led->node;
	return led_compose_name(leds->dev, &name->init_data, name->text);
}

static int ti_leds_make_name(struct ti_led *led, struct ti_leds_name *name)
{
	struct fwnode_handle *node = led->node;
	const char *label;

	*name = (struct ti_leds_name) {};
	if (node && !fwnode_property_read_string(node, "label", &label)) {
		/* The LED core would refuse a label that has to be cut. */
		if (strscpy(name->text, label, sizeof(name->text)) >= 0)
			name->init_data.fwnode = node;
		return 0;
	}
	if (node && ti_leds_has_naming(node)) {
		name->init_data.fwnode = node;
		return led_compose_name(led->core->leds->dev, &name->init_data, name->text);
	}
	if (!node || ti_leds_is_dimmer(led) || ti_leds_named(node, "led") ||
	    ti_leds_named(node, "multi-led"))
		return ti_leds_default_name(led, name);

	/* The LED core would drop the unit address that scripts know power-red@0 by. */
	strscpy(name->text, fwnode_get_name(node), sizeof(name->text));
	return 0;
}

int ti_leds_name(struct ti_led *led, struct ti_leds_name *name)
{
	int ret = ti_leds_make_name(led, name);

	/* The driver core does this too, but only after the LED core has looked for a twin. */
	if (strchr(name->text, '/')) {
		strreplace(name->text, '/', '!');
		name->init_data = (struct led_init_data) {};
	}
	return ret;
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
