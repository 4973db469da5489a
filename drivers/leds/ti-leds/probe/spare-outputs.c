// SPDX-License-Identifier: GPL-2.0-only
/* What becomes of the outputs that no child describes: PWM outputs, default LEDs or GPIO lines. */

#include <linux/of.h>

#include "../internal.h"

/* A hog gives the number and the flags of each line. */
#define TI_LEDS_HOG_CELLS	2
#define TI_LEDS_MAX_HOG_LINES	32

/* Are the lines the GPIO children alone, numbered in order? */
bool ti_leds_lines_in_order(const struct ti_leds_board *board)
{
	for (unsigned int i = 0; board->chip->gpio_in_order && i < board->num_outputs; i++)
		if (board->outputs[i].line && board->outputs[i].node)
			return true;
	return false;
}

/* The output behind a GPIO line, or %TI_LEDS_NONE */
int ti_leds_line_output(const struct ti_leds_board *board, unsigned int line)
{
	if (!ti_leds_lines_in_order(board))
		return line < board->num_outputs && board->outputs[line].line ? line : TI_LEDS_NONE;

	for (unsigned int i = 0; i < board->num_outputs; i++)
		if (board->outputs[i].line && !line--)
			return i;
	return TI_LEDS_NONE;
}

bool ti_leds_may_be_pwm(const struct ti_leds *leds, int bank)
{
	return leds->core->has_pwms && bank != TI_LEDS_NONE && leds->board.banks[bank] &&
	       !ti_leds_has_dimmer(&leds->board, bank);
}

/* The OF count takes in disabled children, which say that an output is to stay dark. */
static unsigned int ti_leds_count_all_children(struct device *dev)
{
	return dev->of_node ? of_get_child_count(dev->of_node) : device_get_child_node_count(dev);
}

static unsigned int ti_leds_count_hogs(struct device *dev)
{
	struct fwnode_handle *child;
	unsigned int hogs = 0;

	device_for_each_child_node(dev, child)
		hogs += fwnode_property_present(child, "gpio-hog");
	return hogs;
}

static int ti_leds_check_hog(struct ti_leds *leds, struct fwnode_handle *node)
{
	u32 cells[TI_LEDS_MAX_HOG_LINES * TI_LEDS_HOG_CELLS];
	int count = min_t(int, fwnode_property_count_u32(node, "gpios"), ARRAY_SIZE(cells));

	if (!fwnode_property_present(node, "gpio-hog") || count <= 0 ||
	    fwnode_property_read_u32_array(node, "gpios", cells, count))
		return 0;

	for (int i = 0; i < count; i += TI_LEDS_HOG_CELLS)
		if (ti_leds_line_output(&leds->board, cells[i]) == TI_LEDS_NONE)
			return ti_leds_refuse(leds, node, "gpio-hog line %u is not a GPIO line",
					      cells[i]);
	return 0;
}

static int ti_leds_add_default_led(struct ti_leds *leds, unsigned int index)
{
	struct ti_led *led = ti_leds_new_led(leds->core, NULL, 1);

	if (!led)
		return -ENOMEM;

	ti_leds_connect(led, 0, index);
	ti_leds_set_range(led, TI_LEDS_FULL);
	return 0;
}

int ti_leds_use_spare_outputs(struct ti_leds *leds)
{
	unsigned int children = ti_leds_count_all_children(leds->dev);
	struct ti_leds_board *board = &leds->board;
	bool lines = device_property_present(leds->dev, "gpio-controller") &&
		     !ti_leds_lines_in_order(board);
	bool default_leds = !children || device_property_read_bool(leds->dev, "ti,default-leds");
	/* The pins of a plain expander may switch power, so they must not move at probe. */
	bool keep = lines && board->chip->read && children == ti_leds_count_hogs(leds->dev);
	int ret = 0;

	leds->core->has_lines = lines;
	for (unsigned int i = 0; !ret && i < board->num_outputs; i++) {
		struct ti_leds_output *out = &board->outputs[i];

		leds->core->has_lines |= out->line;
		if (out->role != TI_LEDS_UNUSED)
			continue;

		/* A bank that the tree has chosen is for LEDs, and no line could stand a dimmer. */
		out->line = lines && (board->chip->gated ? !ti_leds_is_dimmed(board, i) :
							   out->bank == TI_LEDS_NONE);
		out->keep = keep;
		if (ti_leds_may_be_pwm(leds, out->bank))
			out->role = TI_LEDS_PWM;
		else if (default_leds)
			ret = ti_leds_add_default_led(leds, i);
		else if (out->line)
			out->role = TI_LEDS_GPIO;
	}

	/* gpiolib would refuse a wrong hog too, but only after the first sync. */
	if (ret || !leds->core->has_lines)
		return ret;
	return ti_leds_read_children(leds, ti_leds_check_hog);
}
