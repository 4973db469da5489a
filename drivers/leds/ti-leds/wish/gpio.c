// SPDX-License-Identifier: GPL-2.0-only
/*
 * Outputs as open-drain GPIO lines: 0 sinks, and 1 releases, as does making the line an
 * input. A value is at the pin when the call returns. A call that fails has no effect.
 *
 * A line on the pin of a default LED takes that pin while it is requested.
 */

#include <linux/gpio/driver.h>

#include "../internal.h"

/**
 * struct ti_leds_gpio - a chip's GPIO controller
 * @gc: what gpiolib sees
 * @leds: the chip
 * @inputs: mask of the lines that are inputs, on a chip whose pins can be read
 * @before: which lines sank before the present call; guarded by &ti_leds.io
 */
struct ti_leds_gpio {
	struct gpio_chip gc;
	struct ti_leds *leds;
	unsigned long inputs;
	unsigned long before[];
};

static struct ti_leds_request *ti_leds_gpio_request_of(struct ti_leds *leds, unsigned int line)
{
	return &leds->core->sync.wishes.requests[ti_leds_line_output(&leds->board, line)];
}

/* As the I2C core has it: gpio-poweroff and its like call where nothing may wait for a lock. */
static int ti_leds_gpio_lock(struct ti_leds *leds)
{
	if (system_state > SYSTEM_RUNNING &&
	    (IS_ENABLED(CONFIG_PREEMPT_COUNT) ? !preemptible() : irqs_disabled()))
		return mutex_trylock(&leds->io) ? 0 : -EAGAIN;

	mutex_lock(&leds->io);
	return 0;
}

/*
 * Set the lines of @mask, which starts at the line @first and has @count bits. If that fails
 * and the caller @is_told, take the values back. Otherwise the worker delivers them later.
 */
static int ti_leds_gpio_write(struct ti_leds_gpio *gpio, unsigned int first, unsigned int count,
			      const unsigned long *mask, const unsigned long *bits, bool is_told)
{
	struct ti_leds *leds = gpio->leds;
	int ret = ti_leds_gpio_lock(leds);
	unsigned int bit;

	if (ret)
		return ret;

	for_each_set_bit(bit, mask, count) {
		struct ti_leds_request *request = ti_leds_gpio_request_of(leds, first + bit);

		__assign_bit(bit, gpio->before, request->sinks);
		request->sinks = !test_bit(bit, bits);
	}
	ret = ti_leds_sync_lines(leds, TI_LEDS_SLEEP_IF_IDLE);
	if (ret && is_told)
		for_each_set_bit(bit, mask, count)
			ti_leds_gpio_request_of(leds, first + bit)->sinks =
				test_bit(bit, gpio->before);
	mutex_unlock(&leds->io);

	return ret;
}

static int ti_leds_gpio_write_one(struct gpio_chip *gc, unsigned int line, int value, bool is_told)
{
	unsigned long mask = 1, bits = !!value;

	return ti_leds_gpio_write(gpiochip_get_data(gc), line, 1, &mask, &bits, is_told);
}

static int ti_leds_gpio_set_multiple(struct gpio_chip *gc, unsigned long *mask, unsigned long *bits)
{
	return ti_leds_gpio_write(gpiochip_get_data(gc), 0, gc->ngpio, mask, bits,
				  TI_LEDS_GPIO_SET_CAN_FAIL);
}

static int ti_leds_gpio_set(struct gpio_chip *gc, unsigned int line, int value)
{
	return ti_leds_gpio_write_one(gc, line, value, TI_LEDS_GPIO_SET_CAN_FAIL);
}

TI_LEDS_GPIO_SETTERS(ti_leds_gpio_set, ti_leds_gpio_set_multiple)

static void ti_leds_gpio_note_input(struct ti_leds_gpio *gpio, unsigned int line, bool input)
{
	if (gpio->leds->board.chip->read_pins)
		assign_bit(line, &gpio->inputs, input);
}

static int ti_leds_gpio_direction_output(struct gpio_chip *gc, unsigned int line, int value)
{
	int ret = ti_leds_gpio_write_one(gc, line, value, true);

	if (!ret)
		ti_leds_gpio_note_input(gpiochip_get_data(gc), line, false);
	return ret;
}

/* Needed even where pins cannot be read: it is how gpiolib releases an open-drain line. */
static int ti_leds_gpio_direction_input(struct gpio_chip *gc, unsigned int line)
{
	int ret = ti_leds_gpio_write_one(gc, line, 1, true);

	if (!ret)
		ti_leds_gpio_note_input(gpiochip_get_data(gc), line, true);
	return ret;
}

static int ti_leds_gpio_get_direction(struct gpio_chip *gc, unsigned int line)
{
	struct ti_leds_gpio *gpio = gpiochip_get_data(gc);

	if (gpio->leds->board.chip->read_pins && test_bit(line, &gpio->inputs))
		return GPIO_LINE_DIRECTION_IN;
	return GPIO_LINE_DIRECTION_OUT;
}

/* Get the lines of @mask, which starts at the line @first and has @count bits. */
static int ti_leds_gpio_read(struct ti_leds_gpio *gpio, unsigned int first, unsigned int count,
			     const unsigned long *mask, unsigned long *bits)
{
	struct ti_leds *leds = gpio->leds;
	unsigned int bit;
	int pins;

	/* A chip that cannot tell gives the values that were last set. */
	if (!leds->board.chip->read_pins) {
		for_each_set_bit(bit, mask, count)
			__assign_bit(bit, bits,
				     !READ_ONCE(ti_leds_gpio_request_of(leds, first + bit)->sinks));
		return 0;
	}

	pins = ti_leds_gpio_lock(leds);
	if (pins)
		return pins;

	pins = ti_leds_sync_lines(leds, TI_LEDS_STAY_AWAKE) ?: leds->board.chip->read_pins(leds);
	if (pins >= 0) {
		*bits = (*bits & ~*mask) | (pins >> first & *mask);
	} else if (leds->contents == TI_LEDS_AS_WRITTEN) {
		/* As after any error, the chip may have lost power. */
		leds->contents = TI_LEDS_UNKNOWN;
		ti_leds_sync_at(leds, 0);
	}
	mutex_unlock(&leds->io);
	return min(pins, 0);
}

static int ti_leds_gpio_get_multiple(struct gpio_chip *gc, unsigned long *mask, unsigned long *bits)
{
	return ti_leds_gpio_read(gpiochip_get_data(gc), 0, gc->ngpio, mask, bits);
}

static int ti_leds_gpio_get(struct gpio_chip *gc, unsigned int line)
{
	unsigned long mask = 1, bits = 0;

	return ti_leds_gpio_read(gpiochip_get_data(gc), line, 1, &mask, &bits) ?: !!bits;
}

/* Hand a line to its consumer, or take it back. */
static int ti_leds_gpio_hand_over(struct ti_leds_gpio *gpio, unsigned int line, bool requested)
{
	struct ti_leds *leds = gpio->leds;
	int output = ti_leds_line_output(&leds->board, line);
	struct ti_leds_request *request;
	const struct ti_leds_pin *pin;

	/* Older kernels hand out a line even if it is not in the valid mask. */
	if (output == TI_LEDS_NONE)
		return -EINVAL;

	mutex_lock(&leds->io);
	request = &leds->core->sync.wishes.requests[output];
	pin = &leds->core->sync.plan.pins[output];
	request->requested = requested;
	if (leds->board.outputs[output].led) {
		/* An LED that is fully lit stays so, for whoever takes the line as it is. */
		request->sinks = requested && pin->level == TI_LEDS_FULL && !pin->on_wave;
		request->role = requested ? TI_LEDS_GPIO : TI_LEDS_LED;
		ti_leds_gpio_note_input(gpio, line, !request->sinks);
	}
	/* A gate that the chip's brightness dims must open fully while it has a line in use. */
	if (leds->board.outputs[output].led || leds->board.chip->gated)
		ti_leds_sync_at(leds, 0);
	mutex_unlock(&leds->io);
	return 0;
}

static int ti_leds_gpio_request(struct gpio_chip *gc, unsigned int line)
{
	return ti_leds_gpio_hand_over(gpiochip_get_data(gc), line, true);
}

static void ti_leds_gpio_free(struct gpio_chip *gc, unsigned int line)
{
	ti_leds_gpio_hand_over(gpiochip_get_data(gc), line, false);
}

static int ti_leds_gpio_init_valid_mask(struct gpio_chip *gc, unsigned long *valid,
					unsigned int ngpio)
{
	struct ti_leds_gpio *gpio = gpiochip_get_data(gc);

	for (unsigned int line = 0; line < ngpio; line++)
		if (ti_leds_line_output(&gpio->leds->board, line) == TI_LEDS_NONE)
			__clear_bit(line, valid);
	return 0;
}

/* Returns the number of lines. Only one that was found sinking starts as an output. */
static unsigned int ti_leds_gpio_number(struct ti_leds_gpio *gpio)
{
	struct ti_leds *leds = gpio->leds;
	const struct ti_leds_plan *plan = &leds->core->sync.plan;
	bool in_order = ti_leds_lines_in_order(&leds->board);
	unsigned int lines = 0;

	mutex_lock(&leds->io);
	for (unsigned int i = 0; i < leds->board.num_outputs; i++)
		if (!in_order || leds->board.outputs[i].line)
			ti_leds_gpio_note_input(gpio, lines++, !plan->pins[i].level);
	mutex_unlock(&leds->io);
	return lines;
}

int ti_leds_gpio_add(struct ti_leds *leds)
{
	struct device *dev = leds->dev;
	struct ti_leds_gpio *gpio;
	int ret;

	gpio = devm_kzalloc(dev, struct_size(gpio, before, BITS_TO_LONGS(leds->board.num_outputs)),
			    GFP_KERNEL);
	if (!gpio)
		return -ENOMEM;

	gpio->leds = leds;
	gpio->gc.label = leds->board.chip->gpio_label ?: dev_name(dev);
	gpio->gc.parent = dev;
	gpio->gc.owner = dev->driver->owner;
	gpio->gc.base = -1;
	gpio->gc.ngpio = ti_leds_gpio_number(gpio);
	gpio->gc.can_sleep = true;
	gpio->gc.request = ti_leds_gpio_request;
	gpio->gc.free = ti_leds_gpio_free;
	gpio->gc.init_valid_mask = ti_leds_gpio_init_valid_mask;
	gpio->gc.get_direction = ti_leds_gpio_get_direction;
	gpio->gc.direction_input = ti_leds_gpio_direction_input;
	gpio->gc.direction_output = ti_leds_gpio_direction_output;
	gpio->gc.get = ti_leds_gpio_get;
	gpio->gc.get_multiple = ti_leds_gpio_get_multiple;
	gpio->gc.set = TI_LEDS_GPIO_SETTER(ti_leds_gpio_set);
	gpio->gc.set_multiple = TI_LEDS_GPIO_SETTER(ti_leds_gpio_set_multiple);

	ret = devm_gpiochip_add_data(dev, &gpio->gc, gpio);
	return ret ? dev_err_probe(dev, ret, "cannot add the GPIO lines\n") : 0;
}
