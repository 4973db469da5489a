// SPDX-License-Identifier: GPL-2.0-only
/* Read a chip's child nodes: LEDs, multicolor LEDs, GPIO lines, banks and dimmers. */

#include <linux/sort.h>
#include <linux/string.h>

#include "../internal.h"

/* Chips whose banks take led-sources have no more outputs than this. */
#define TI_LEDS_MAX_SOURCES	16

static bool ti_leds_is_bank(const struct fwnode_handle *node)
{
	const char *name = fwnode_get_name(node);

	return str_has_prefix(name, "bank-") && !strchr(name, '@');
}

static int ti_leds_check_output(struct ti_leds *leds, struct fwnode_handle *node,
				const char *property, u32 index)
{
	if (index < leds->board.num_outputs)
		return 0;
	return ti_leds_refuse(leds, node, "%s %u is out of range: the outputs are 0 to %u",
			      property, index, leds->board.num_outputs - 1);
}

/* Give @node the output that its reg names. Returns that output's number. */
static int ti_leds_take_output(struct ti_leds *leds, struct fwnode_handle *node,
			       enum ti_leds_role role)
{
	struct ti_leds_output *out;
	u32 reg;

	if (fwnode_property_read_u32(node, "reg", &reg))
		return ti_leds_refuse(leds, node, "reg is missing");
	if (ti_leds_check_output(leds, node, "reg", reg))
		return -EINVAL;

	out = &leds->board.outputs[reg];
	if (out->role != TI_LEDS_UNUSED)
		return ti_leds_refuse(leds, node, "output %u is used twice, also by %pfwP", reg,
				      out->node);

	out->role = role;
	out->node = fwnode_handle_get(node);
	return reg;
}

/* Read a plain LED or a dimmer. Its @index in &ti_leds_board.outputs may be an error. */
static int ti_leds_read_led(struct ti_leds *leds, struct fwnode_handle *node, int index)
{
	struct ti_led *led;

	if (index < 0)
		return index;

	led = ti_leds_new_led(leds->core, node, 1);
	if (!led)
		return -ENOMEM;

	ti_leds_connect(led, 0, index);
	return ti_leds_read_common(led);
}

static int ti_leds_read_color(struct ti_led *led, unsigned int color, struct fwnode_handle *node)
{
	struct ti_leds *leds = led->core->leds;
	int index, ret;

	ret = ti_leds_check_types(leds, node);
	if (ret)
		return ret;
	if (fwnode_property_read_u32(node, "color", &led->mc.subled_info[color].color_index))
		return ti_leds_refuse(leds, node, "color is missing");

	index = ti_leds_take_output(leds, node, TI_LEDS_LED);
	if (index < 0)
		return index;

	ti_leds_connect(led, color, index);
	if (color && ti_leds_output_of(led, color)->switched != ti_leds_output_of(led, 0)->switched)
		return ti_leds_refuse(leds, node, "a dimmer must have all of the colours or none");
	return 0;
}

/* Like every walk here, this skips disabled children, and takes in ACPI's data nodes. */
static unsigned int ti_leds_count_children(const struct fwnode_handle *node)
{
	struct fwnode_handle *child;
	unsigned int count = 0;

	fwnode_for_each_child_node(node, child)
		count++;
	return count;
}

static int ti_leds_compare_colors(const void *a, const void *b)
{
	const struct mc_subled *first = a, *second = b;

	return first->channel - second->channel;
}

static int ti_leds_read_multi(struct ti_leds *leds, struct fwnode_handle *node)
{
	unsigned int count = ti_leds_count_children(node), color = 0;
	struct fwnode_handle *child;
	struct ti_led *led;
	int ret = 0;

	if (!count || count > LED_COLOR_ID_MAX)
		return ti_leds_refuse(leds, node, "it has %u colours; it needs 1 to %u", count,
				      LED_COLOR_ID_MAX);

	led = ti_leds_new_led(leds->core, node, count);
	if (!led)
		return -ENOMEM;

	led->mc.subled_info = devm_kcalloc(leds->dev, count, sizeof(*led->mc.subled_info),
					   GFP_KERNEL);
	if (!led->mc.subled_info)
		return -ENOMEM;

	fwnode_for_each_child_node(node, child)
		ret = ret ?: ti_leds_read_color(led, color++, child);

	/* An overlay may reverse the nodes, and multi_intensity must not change with that. */
	sort(led->mc.subled_info, count, sizeof(struct mc_subled), ti_leds_compare_colors, NULL);
	return ret ?: ti_leds_read_common(led);
}

static int ti_leds_read_gpio(struct ti_leds *leds, struct fwnode_handle *node)
{
	int index = ti_leds_take_output(leds, node, TI_LEDS_GPIO);
	struct ti_leds_output *out;

	if (index < 0)
		return index;

	out = &leds->board.outputs[index];
	if (out->bank != TI_LEDS_NONE)
		return ti_leds_refuse(leds, node, "output %d is both a GPIO line and in bank-%d",
				      index, out->bank);

	out->line = true;
	out->keep = fwnode_property_match_string(node, "default-state", "keep") == 0;
	return out->keep ? ti_leds_check_keep(leds, node) : 0;
}

static int ti_leds_read_channel(struct ti_leds *leds, struct fwnode_handle *node)
{
	if (ti_leds_is_bank(node) || fwnode_property_present(node, "gpio-hog"))
		return 0;
	if (fwnode_property_match_string(node, "compatible", "gpio") >= 0)
		return ti_leds_read_gpio(leds, node);
	if (ti_leds_named(node, "multi-led") || ti_leds_count_children(node))
		return ti_leds_read_multi(leds, node);
	return ti_leds_read_led(leds, node, ti_leds_take_output(leds, node, TI_LEDS_LED));
}

static int ti_leds_read_sources(struct ti_leds *leds, struct fwnode_handle *node, u8 bank)
{
	int count = fwnode_property_count_u32(node, "led-sources");
	u32 sources[TI_LEDS_MAX_SOURCES];

	if (leds->board.chip->gated) {
		if (!fwnode_property_present(node, "led-sources"))
			return 0;
		return ti_leds_refuse(leds, node, "this chip's banks are fixed: drop led-sources");
	}
	if (count < 1 || count > min_t(int, leds->board.num_outputs, ARRAY_SIZE(sources)) ||
	    fwnode_property_read_u32_array(node, "led-sources", sources, count))
		return ti_leds_refuse(leds, node, "led-sources must list 1 to %u outputs",
				      leds->board.num_outputs);

	for (int i = 0; i < count; i++) {
		if (ti_leds_check_output(leds, node, "led-sources", sources[i]))
			return -EINVAL;
		if (leds->board.outputs[sources[i]].bank != TI_LEDS_NONE)
			return ti_leds_refuse(leds, node, "output %u is in bank-%d already",
					      sources[i], leds->board.outputs[sources[i]].bank);
		leds->board.outputs[sources[i]].bank = bank;
	}
	return 0;
}

static int ti_leds_read_dimmer(struct ti_leds *leds, struct fwnode_handle *node, u8 bank)
{
	if (strcmp(fwnode_get_name(node), "dimmer"))
		return ti_leds_refuse(leds, node, "a bank's only child is \"dimmer\"");
	return ti_leds_read_led(leds, node, ti_leds_dimmer(&leds->board, bank));
}

static int ti_leds_read_bank(struct ti_leds *leds, struct fwnode_handle *node)
{
	struct fwnode_handle *child;
	u8 bank;
	int ret;

	if (!ti_leds_is_bank(node))
		return 0;
	if (kstrtou8(fwnode_get_name(node) + strlen("bank-"), 10, &bank) ||
	    bank >= leds->board.chip->num_generators)
		return ti_leds_refuse(leds, node, "no such bank: this chip's last is bank-%u",
				      leds->board.chip->num_generators - 1);
	if (leds->board.banks[bank])
		return ti_leds_refuse(leds, node, "bank-%u is described twice", bank);

	leds->board.banks[bank] = fwnode_handle_get(node);
	ret = ti_leds_read_sources(leds, node, bank);
	fwnode_for_each_child_node(node, child)
		ret = ret ?: ti_leds_read_dimmer(leds, child, bank);
	return ret;
}

int ti_leds_read_children(struct ti_leds *leds,
			  int (*read)(struct ti_leds *leds, struct fwnode_handle *node))
{
	struct fwnode_handle *child;
	int ret = 0;

	device_for_each_child_node(leds->dev, child)
		ret = ret ?: read(leds, child);
	return ret;
}

static int ti_leds_read_pwm_cells(struct ti_leds *leds)
{
	u32 cells = 0;

	if (!leds->board.chip->pwm_tick_us || !device_property_present(leds->dev, "#pwm-cells"))
		return 0;

	leds->core->has_pwms = true;
	device_property_read_u32(leds->dev, "#pwm-cells", &cells);
	if (cells != 2 && cells != 3)
		return ti_leds_refuse(leds, dev_fwnode(leds->dev), "#pwm-cells must be 3 or 2");
	return 0;
}

static int ti_leds_read_percent(struct ti_leds *leds)
{
	static const char name[] = "ti,brightness-percent";
	u32 percent;

	if (!device_property_present(leds->dev, name))
		return 0;
	if (device_property_count_u32(leds->dev, name) != 1 ||
	    device_property_read_u32(leds->dev, name, &percent) || percent > TI_LEDS_UNSCALED)
		return ti_leds_refuse(leds, dev_fwnode(leds->dev), "%s must be one number, 0 to %u",
				      name, TI_LEDS_UNSCALED);

	leds->core->queue.percent = percent;
	return 0;
}

int ti_leds_read_tree(struct ti_leds *leds)
{
	/* Banks first: a dimmer decides the range of its members. */
	return ti_leds_read_percent(leds) ?: ti_leds_read_pwm_cells(leds) ?:
	       ti_leds_read_children(leds, ti_leds_read_bank) ?:
	       ti_leds_read_children(leds, ti_leds_read_channel);
}
