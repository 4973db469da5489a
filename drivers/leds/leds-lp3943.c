// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI LP3943: 16 outputs on I2C.
 *
 * Generators 0 and 1 are DIM0 and DIM1, each a square wave with a period and a
 * duty. At its shortest period a generator is a steady level, and at any other a
 * blink, which is therefore always at full brightness. Either can be a PWM channel.
 */

#include <linux/bitfield.h>
#include <linux/module.h>
#include <linux/property.h>

#include "ti-leds/i2c.h"

#define LP3943_OUTPUTS		16
#define LP3943_DIMS		2
#define LP3943_TICK_US		6250

#define LP3943_INPUT1		0x00
#define LP3943_INPUT2		0x01
#define LP3943_PSC(dim)		(0x02 + 2 * (dim))
#define LP3943_PWM(dim)		(0x03 + 2 * (dim))
#define LP3943_LS0		0x06
#define LP3943_LS3		0x09
#define LP3943_REGS		(LP3943_LS3 + 1)
#define LP3943_AUTO_INCREMENT	BIT(4)

/* An output's selector (table 13) */
#define LP3943_OFF		0
#define LP3943_ON		1
#define LP3943_DIM(dim)		(2 + (dim))

struct lp3943 {
	struct ti_leds leds;
	struct ti_leds_regs regs;
	u8 image[LP3943_REGS];
};

static const struct ti_leds_layout lp3943_layout = {
	.defaults = { [LP3943_PWM(0)] = 0x80, [LP3943_PWM(1)] = 0x80 },
	.readable = GENMASK(LP3943_LS3, LP3943_PSC(0)),
	.increment = LP3943_AUTO_INCREMENT,
	.read_back = true,
};

static bool lp3943_fit(struct ti_leds_wave *wave)
{
	return ti_leds_fit_duty(wave, LP3943_TICK_US);
}

static bool lp3943_blinks(const u8 *values, unsigned int selector)
{
	int dim = (int)selector - LP3943_DIM(0);

	return dim >= 0 && values[LP3943_PSC(dim)] && values[LP3943_PWM(dim)];
}

/* The highest level at which an output sinks with @selector */
static u8 lp3943_peak(const u8 *values, unsigned int selector)
{
	if (selector == LP3943_ON || lp3943_blinks(values, selector))
		return TI_LEDS_FULL;
	return selector == LP3943_OFF ? 0 : values[LP3943_PWM(selector - LP3943_DIM(0))];
}

static int lp3943_read(struct ti_leds *leds, struct ti_leds_plan *found)
{
	const u8 *values = leds->regs->shadow;
	unsigned long used = 0;
	int ret;

	ret = ti_leds_regs_read(leds->regs, LP3943_PSC(0), LP3943_LS3);
	if (ret)
		return ret;

	for (unsigned int i = 0; i < LP3943_OUTPUTS; i++) {
		unsigned int selector = ti_leds_get_selector(&values[LP3943_LS0], i);
		struct ti_leds_pin *pin = &found->pins[i];

		pin->level = lp3943_peak(values, selector);
		if (selector >= LP3943_DIM(0)) {
			pin->gen = selector - LP3943_DIM(0);
			pin->on_wave = lp3943_blinks(values, selector);
			used |= BIT(pin->gen);
		}
	}

	for (int dim = 0; dim < LP3943_DIMS; dim++) {
		u8 psc = values[LP3943_PSC(dim)], pwm = values[LP3943_PWM(dim)];
		/* Nobody chose the level that a reset leaves, so a dimmer is not to keep it. */
		bool chosen = used & BIT(dim) || pwm != lp3943_layout.defaults[LP3943_PWM(dim)];

		found->gens[dim].wave = ti_leds_duty_wave(LP3943_TICK_US, psc, pwm);
		found->gens[dim].level = chosen ? lp3943_peak(values, LP3943_DIM(dim)) :
						  TI_LEDS_FULL;
	}
	return 0;
}

static unsigned int lp3943_selector_for(const struct ti_leds_pin *pin)
{
	if (!pin->level)
		return LP3943_OFF;
	return pin->gen == TI_LEDS_NONE ? LP3943_ON : LP3943_DIM(pin->gen);
}

static void lp3943_encode(const struct ti_leds *leds, const struct ti_leds_plan *plan, void *image)
{
	u8 *values = memcpy(image, leds->regs->shadow, LP3943_REGS);

	for (int dim = 0; dim < LP3943_DIMS; dim++) {
		const struct ti_leds_generator *gen = &plan->gens[dim];

		if (gen->wave_users || gen->pwm) {
			values[LP3943_PSC(dim)] = FIELD_GET(TI_LEDS_PRESCALE, gen->wave.code);
			values[LP3943_PWM(dim)] = FIELD_GET(TI_LEDS_DUTY, gen->wave.code);
		} else if (gen->users || ti_leds_has_dimmer(&leds->board, dim)) {
			values[LP3943_PSC(dim)] = 0;
			values[LP3943_PWM(dim)] = gen->level;
		}
	}
	for (unsigned int i = 0; i < LP3943_OUTPUTS; i++)
		ti_leds_set_selector(&values[LP3943_LS0], i, lp3943_selector_for(&plan->pins[i]));
}

static bool lp3943_dim_changes(const struct ti_leds_regs *regs, const u8 *values,
			       unsigned int selector)
{
	int dim = (int)selector - LP3943_DIM(0);

	return dim >= 0 && (ti_leds_regs_dirty(regs, values, LP3943_PSC(dim)) ||
			    ti_leds_regs_dirty(regs, values, LP3943_PWM(dim)));
}

/* The most light that the LED on @output gives with @selector */
static u8 lp3943_light(const struct ti_leds *leds, const u8 *values, unsigned int output,
		       unsigned int selector)
{
	if (lp3943_blinks(values, selector))
		return TI_LEDS_FULL;
	return ti_leds_flip(&leds->board, output, lp3943_peak(values, selector));
}

/* On its way from the shadow to @values, may @output follow @selector while that changes? */
static bool lp3943_may_follow(const struct ti_leds *leds, const u8 *values, unsigned int output,
			      unsigned int selector)
{
	const u8 *shadow = leds->regs->shadow;
	unsigned int old = ti_leds_get_selector(&shadow[LP3943_LS0], output);
	unsigned int new = ti_leds_get_selector(&values[LP3943_LS0], output);
	u8 most = max(lp3943_light(leds, shadow, output, old),
		      lp3943_light(leds, values, output, new));

	if (old == new || !lp3943_dim_changes(leds->regs, values, selector))
		return true;
	return !lp3943_blinks(shadow, selector) && !lp3943_blinks(values, selector) &&
	       lp3943_light(leds, shadow, output, selector) <= most &&
	       lp3943_light(leds, values, output, selector) <= most;
}

/*
 * An output must leave a generator before that changes, if it would flash with the new
 * setting. If it would flash with the old setting of the other too, it goes dark meanwhile.
 */
static void lp3943_queue_departures(struct ti_leds *leds, const u8 *values)
{
	struct ti_leds_regs *regs = leds->regs;
	u8 selectors[LP3943_OUTPUTS / 4];
	unsigned long departs = 0;
	unsigned int i;

	memcpy(selectors, &regs->shadow[LP3943_LS0], sizeof(selectors));
	for (i = 0; i < LP3943_OUTPUTS; i++) {
		unsigned int new = ti_leds_get_selector(&values[LP3943_LS0], i);
		unsigned int dark = leds->board.outputs[i].inverted ? LP3943_ON : LP3943_OFF;
		bool must = !lp3943_may_follow(leds, values, i, ti_leds_get_selector(selectors, i));

		if (lp3943_may_follow(leds, values, i, new))
			ti_leds_set_selector(selectors, i, new);
		else if (must)
			ti_leds_set_selector(selectors, i, dark);
		departs |= must << i / 4;
	}
	for_each_set_bit(i, &departs, sizeof(selectors))
		ti_leds_regs_put(regs, LP3943_LS0 + i, selectors[i]);
}

/* A write may restart the period, even of the value that is there. Only a blink shows that. */
static void lp3943_find_spare(struct ti_leds_regs *regs, const u8 *values)
{
	regs->spare = GENMASK(LP3943_LS3, LP3943_LS0);
	for (int dim = 0; dim < LP3943_DIMS; dim++)
		if (!values[LP3943_PSC(dim)] && lp3943_dim_changes(regs, values, LP3943_DIM(dim)))
			regs->spare |= BIT(LP3943_PSC(dim)) | BIT(LP3943_PWM(dim));
}

/* In the order of their addresses, the generators come before the selectors. */
static int lp3943_write(struct ti_leds *leds, const void *image)
{
	struct ti_leds_regs *regs = leds->regs;

	lp3943_find_spare(regs, image);
	if (leds->contents != TI_LEDS_DARK)
		lp3943_queue_departures(leds, image);
	ti_leds_regs_queue(regs, image, LP3943_PSC(0), LP3943_LS3);
	return ti_leds_regs_send(regs);
}

static int lp3943_read_pins(struct ti_leds *leds)
{
	struct ti_leds_regs *regs = leds->regs;

	return ti_leds_regs_read(regs, LP3943_INPUT1, LP3943_INPUT2) ?:
	       regs->shadow[LP3943_INPUT2] << 8 | regs->shadow[LP3943_INPUT1];
}

static const struct ti_leds_chip lp3943_chip = {
	.name = "lp3943",
	.supply = "vdd",
	.wake_us = 1,
	.reset_us = 1,
	.pwm_tick_us = LP3943_TICK_US,
	.num_generators = LP3943_DIMS,
	.wave_gens = GENMASK(LP3943_DIMS - 1, 0),
	.outputs_per_selector = 4,
	.level_step = 1,
	.has_reset = true,
	.fit = lp3943_fit,
	.read = lp3943_read,
	.encode = lp3943_encode,
	.write = lp3943_write,
	.read_pins = lp3943_read_pins,
};

/* The kernel's MFD driver has the same compatible, and children that tell its nodes apart. */
static bool lp3943_is_for_mfd(struct device *dev)
{
	struct fwnode_handle *child;

	device_for_each_child_node(dev, child) {
		if (fwnode_property_match_string(child, "compatible", "ti,lp3943-pwm") >= 0 ||
		    fwnode_property_match_string(child, "compatible", "ti,lp3943-gpio") >= 0) {
			fwnode_handle_put(child);
			return true;
		}
	}
	return false;
}

static int lp3943_probe(struct i2c_client *client)
{
	struct lp3943 *lp;
	int ret;

	if (lp3943_is_for_mfd(&client->dev))
		return -ENODEV;

	lp = devm_kzalloc(&client->dev, sizeof(*lp), GFP_KERNEL);
	if (!lp)
		return -ENOMEM;

	ret = ti_leds_regs_init(&lp->leds, &lp->regs, client, &lp3943_layout);
	if (ret)
		return ret;

	ret = ti_leds_init(&lp->leds, &client->dev, &lp3943_chip, LP3943_OUTPUTS, lp->image);
	if (ret)
		return ret;

	return ti_leds_start(&lp->leds);
}

static void lp3943_shutdown(struct i2c_client *client)
{
	ti_leds_shutdown(&client->dev);
}

static const struct of_device_id lp3943_of_match[] = {
	{ .compatible = "ti,lp3943" },
	{ }
};
MODULE_DEVICE_TABLE(of, lp3943_of_match);

static const struct i2c_device_id lp3943_ids[] = {
	{ .name = "lp3943" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, lp3943_ids);

static struct i2c_driver lp3943_driver = {
	.driver = {
		.name = "leds-lp3943",
		.of_match_table = lp3943_of_match,
		.pm = pm_ptr(&ti_leds_pm_ops),
	},
	.TI_LEDS_I2C_PROBE = lp3943_probe,
	.shutdown = lp3943_shutdown,
	.id_table = lp3943_ids,
};
module_i2c_driver(lp3943_driver);

MODULE_AUTHOR("The ti-leds project");
MODULE_DESCRIPTION("TI LP3943 LED driver");
MODULE_LICENSE("GPL");
