// SPDX-License-Identifier: GPL-2.0-only
/* The properties of the kernel's common LED bindings: each works, or gets a warning. */

#include <linux/string.h>

#include "../internal.h"

#define TI_LEDS_PCA955X_GPIO	2

/* The LED core logs a wrong property and carries on, so these are checked here. */
int ti_leds_check_types(struct ti_leds *leds, struct fwnode_handle *node)
{
	static const char * const strings[] = {
		"label", "function", "default-state", "linux,default-trigger", "compatible",
	};
	static const char * const numbers[] = {
		"color", "function-enumerator", "max-brightness", "default-brightness",
		"default-intensity",
	};
	u32 color;

	for (int i = 0; i < ARRAY_SIZE(strings); i++)
		if (fwnode_property_present(node, strings[i]) &&
		    fwnode_property_string_array_count(node, strings[i]) < 1)
			return ti_leds_refuse(leds, node, "%s must be a string", strings[i]);

	for (int i = 0; i < ARRAY_SIZE(numbers); i++)
		if (fwnode_property_present(node, numbers[i]) &&
		    fwnode_property_count_u32(node, numbers[i]) != 1)
			return ti_leds_refuse(leds, node, "%s must be one number", numbers[i]);

	if (!fwnode_property_read_u32(node, "color", &color) && color >= LED_COLOR_ID_MAX)
		return ti_leds_refuse(leds, node, "color must be an LED_COLOR_ID number, 0 to %u",
				      LED_COLOR_ID_MAX - 1);
	if (fwnode_property_present(node, "active-low") &&
	    fwnode_property_present(node, "active-high"))
		return ti_leds_refuse(leds, node, "it cannot be both active-low and active-high");
	return 0;
}

int ti_leds_check_keep(struct ti_leds *leds, struct fwnode_handle *node)
{
	if (leds->board.chip->read)
		return 0;
	return ti_leds_refuse(leds, node, "default-state \"keep\" needs a chip that can be read");
}

static int ti_leds_read_default_state(struct ti_led *led)
{
	static const char * const states[] = {
		[LEDS_DEFSTATE_OFF] = "off",
		[LEDS_DEFSTATE_ON] = "on",
		[LEDS_DEFSTATE_KEEP] = "keep",
	};
	const char *text = ti_leds_is_dimmer(led) ? "on" : "off";
	u32 brightness = TI_LEDS_FULL;
	int state;

	fwnode_property_read_string(led->node, "default-state", &text);
	state = match_string(states, ARRAY_SIZE(states), text);
	if (state < 0)
		return ti_leds_refuse(led->core->leds, led->node,
				      "default-state \"%s\" is not on, off or keep", text);

	fwnode_property_read_u32(led->node, "default-brightness", &brightness);
	for (unsigned int i = 0; i < led->mc.num_colors; i++)
		ti_leds_output_of(led, i)->keep = state == LEDS_DEFSTATE_KEEP;
	if (state == LEDS_DEFSTATE_ON)
		led->mc.led_cdev.brightness = min(brightness, led->mc.led_cdev.max_brightness);
	return state == LEDS_DEFSTATE_KEEP ? ti_leds_check_keep(led->core->leds, led->node) : 0;
}

/* The binding's default is 0, but an LED that gives no colour at all would then never light. */
static void ti_leds_read_intensities(struct ti_led *led)
{
	u32 intensities[LED_COLOR_ID_MAX] = {};
	bool given = false;

	for (unsigned int i = 0; ti_leds_has_colors(led) && i < led->mc.num_colors; i++)
		given |= !fwnode_property_read_u32(ti_leds_output_of(led, i)->node,
						   "default-intensity", &intensities[i]);
	for (unsigned int i = 0; i < led->mc.num_colors; i++) {
		ti_leds_set_max_intensity(&led->mc.subled_info[i], TI_LEDS_FULL);
		if (given)
			led->mc.subled_info[i].intensity = min_t(u32, intensities[i], TI_LEDS_FULL);
	}
}

/* The properties that plain LEDs, multicolor LEDs and dimmers have in common. */
int ti_leds_read_common(struct ti_led *led)
{
	struct led_classdev *cdev = &led->mc.led_cdev;
	u32 limit = 0, color;
	int ret;

	ret = ti_leds_check_types(led->core->leds, led->node);
	if (ret)
		return ret;

	fwnode_property_read_u32(led->node, "max-brightness", &limit);
	/* To the LED core, 0 is no limit. */
	ti_leds_set_range(led, limit ?: TI_LEDS_FULL);
	ti_leds_read_intensities(led);

	if (!fwnode_property_read_u32(led->node, "color", &color))
		ti_leds_set_color(cdev, color);
	if (fwnode_property_present(led->node, "retain-state-shutdown"))
		cdev->flags |= LED_RETAIN_AT_SHUTDOWN;

	return ti_leds_read_default_state(led) ?: ti_leds_check_name(led);
}

/* Where a property can be */
#define TI_LEDS_ON_LED		BIT(0)
#define TI_LEDS_ON_COLOR	BIT(1)
#define TI_LEDS_ON_LINE		BIT(2)
#define TI_LEDS_ON_DIMMED	BIT(3)	/* a dimmer, or an LED or colour that has one */
#define TI_LEDS_ON_INVERTED	BIT(4)
#define TI_LEDS_ON_SWITCH	BIT(5)	/* an LED that has a limit, but only on and off */
#define TI_LEDS_ON_CHIP		BIT(6)

#define TI_LEDS_ANYWHERE	(TI_LEDS_ON_LED | TI_LEDS_ON_COLOR)

static const struct {
	const char *name;
	u8 where;
	const char *why;
} ti_leds_ignored[] = {
	{ "panic-indicator", TI_LEDS_ANYWHERE, "a panic stops the bus" },
	{ "led-max-microamp", TI_LEDS_ANYWHERE, "the chip sets no current; use max-brightness" },
	{ "flash-max-microamp", TI_LEDS_ANYWHERE, "this is no flash LED" },
	{ "flash-max-timeout-us", TI_LEDS_ANYWHERE, "this is no flash LED" },
	{ "led-sources", TI_LEDS_ANYWHERE, "reg gives an LED its one output" },
	{ "active-low", TI_LEDS_ON_DIMMED, "a dimmer only scales the time that outputs sink" },
	{ "inactive-high-impedance", TI_LEDS_ON_INVERTED, "an active-low LED is dark by sinking" },
	{ "max-brightness", TI_LEDS_ON_SWITCH, "this output only switches, and has no dimmer" },
	{ "default-intensity", TI_LEDS_ON_LED, "it is for the colours of a multicolor LED" },
	{ "default-state", TI_LEDS_ON_LINE, "a GPIO line only takes \"keep\"" },
	{ "default-brightness", TI_LEDS_ON_CHIP, "a controller takes ti,brightness-percent" },
	{ "ti,brightness-percent", TI_LEDS_ANYWHERE, "it belongs on the controller" },
	{ "ti,dark-in-suspend", TI_LEDS_ON_CHIP, "it belongs on each LED" },
	{ "default-state", TI_LEDS_ON_COLOR },
	{ "default-brightness", TI_LEDS_ON_COLOR },
	{ "function", TI_LEDS_ON_COLOR },
	{ "function-enumerator", TI_LEDS_ON_COLOR },
	{ "label", TI_LEDS_ON_COLOR },
	{ "led-pattern", TI_LEDS_ON_COLOR },
	{ "linux,default-trigger", TI_LEDS_ON_COLOR },
	{ "max-brightness", TI_LEDS_ON_COLOR },
	{ "retain-state-shutdown", TI_LEDS_ON_COLOR },
	{ "ti,dark-in-suspend", TI_LEDS_ON_COLOR },
	{ "trigger-sources", TI_LEDS_ON_COLOR },
};

/* Warn of each property once a chip, since a chain may have it a thousand times. */
static void ti_leds_warn(struct ti_leds *leds, struct fwnode_handle *node, u8 where,
			 unsigned long *warned)
{
	for (int i = 0; node && i < ARRAY_SIZE(ti_leds_ignored); i++)
		if (ti_leds_ignored[i].where & where &&
		    fwnode_property_present(node, ti_leds_ignored[i].name) &&
		    !__test_and_set_bit(i, warned))
			dev_warn(leds->dev, "%pfw: %s is ignored: %s\n", node,
				 ti_leds_ignored[i].name,
				 ti_leds_ignored[i].why ?: "it belongs on the multicolor LED");
}

/* An output that only switches is held to its LED's limit by its dimmer. Returns whether it is. */
static bool ti_leds_limit_switch(struct ti_led *led, const struct ti_leds_output *out)
{
	const struct ti_leds_board *board = ti_leds_board_of(led);
	struct led_classdev *dimmer;
	u32 limit = 0;

	fwnode_property_read_u32(led->node, "max-brightness", &limit);
	/* 1 is just the range of such an LED. */
	if (!out->switched || limit <= 1 || limit >= TI_LEDS_FULL)
		return true;
	if (!ti_leds_has_dimmer(board, out->bank))
		return false;

	dimmer = &board->outputs[ti_leds_dimmer(board, out->bank)].led->led_cdev;
	dimmer->max_brightness = min(dimmer->max_brightness, limit);
	dimmer->brightness = min(dimmer->brightness, limit);
	return true;
}

static void ti_leds_finish_led(struct ti_led *led, unsigned long *warned)
{
	bool active_low = fwnode_property_present(led->node, "active-low");
	struct ti_leds *leds = led->core->leds;
	u8 all = 0;

	for (unsigned int i = 0; i < led->mc.num_colors; i++) {
		struct ti_leds_output *out = ti_leds_output_of(led, i);
		u8 where = 0;

		if (ti_leds_is_dimmer(led) || ti_leds_has_dimmer(&leds->board, out->bank))
			where = TI_LEDS_ON_DIMMED;
		else if (fwnode_property_present(out->node, "active-low") ||
			 (active_low && !fwnode_property_present(out->node, "active-high")))
			where = TI_LEDS_ON_INVERTED;

		out->inverted = where == TI_LEDS_ON_INVERTED;
		leds->core->sync.wishes.requests[ti_leds_channel(led, i)].dark_in_suspend =
			fwnode_property_present(led->node, "ti,dark-in-suspend");
		if (ti_leds_has_colors(led))
			ti_leds_warn(leds, out->node, where | TI_LEDS_ON_COLOR, warned);
		all |= where | (ti_leds_limit_switch(led, out) ? 0 : TI_LEDS_ON_SWITCH);
	}
	ti_leds_warn(leds, led->node, all | TI_LEDS_ON_LED, warned);
}

/* Round the LED's max-brightness down to one of the chip's levels. */
static void ti_leds_set_limit(struct ti_led *led)
{
	unsigned int step = ti_leds_board_of(led)->chip->level_step;
	unsigned int max = led->mc.led_cdev.max_brightness;

	if (ti_leds_output_of(led, 0)->switched)
		return;
	if (max < step)
		dev_warn(led->core->leds->dev,
			 "%pfw: max-brightness %u is below the lowest level; using %u\n", led->node,
			 max, step);
	for (unsigned int i = 0; i < led->mc.num_colors; i++)
		ti_leds_output_of(led, i)->limit = max < step ? step : rounddown(max, step);
}

/* Trees for the PCA955x mark a line by its name and type, and give it no compatible. */
static bool ti_leds_looks_like_line(const struct fwnode_handle *node)
{
	u32 type = 0;

	fwnode_property_read_u32(node, "type", &type);
	return type == TI_LEDS_PCA955X_GPIO || ti_leds_named(node, "gpio");
}

/* What must wait until the tree is accepted, and the driver has said which outputs are dimmed. */
void ti_leds_finish_properties(struct ti_leds *leds)
{
	const struct ti_leds_output *outputs = leds->board.outputs;
	struct fwnode_handle *like_line = NULL;
	unsigned long warned = 0;
	struct ti_led *led;

	ti_leds_warn(leds, dev_fwnode(leds->dev), TI_LEDS_ON_CHIP, &warned);
	list_for_each_entry(led, &leds->core->list, entry) {
		if (!led->node)
			continue;
		ti_leds_finish_led(led, &warned);
		if (!like_line && ti_leds_looks_like_line(led->node))
			like_line = led->node;
	}
	if (like_line)
		dev_warn(leds->dev,
			 "%pfw: this becomes an LED; for a GPIO line, add compatible = \"gpio\"\n",
			 like_line);

	list_for_each_entry(led, &leds->core->list, entry)
		ti_leds_set_limit(led);
	for (unsigned int i = 0; i < leds->board.num_outputs; i++)
		if (outputs[i].line && !outputs[i].keep)
			ti_leds_warn(leds, outputs[i].node, TI_LEDS_ON_LINE, &warned);
}
