// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI TLC6C5816-Q1: a shift register with 16 on/off outputs on SPI, in chains.
 *
 * Generators 0 and 1 are its gates, G1 and G2, and banks 0 and 1 the outputs behind them.
 * A chain may have plain registers too, which are in no bank unless the tree says so.
 */

#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/property.h>

#include "leds-tlc6c5816.h"

/*
 * A pulse on the chip select with no clocks latches the status as a frame. That is all zero
 * after this many zero frames: one ends the faults, and the CRC may be a frame late.
 */
#define TLC6C5816_FINAL_FRAMES	3

/* A pin that senses has no LED, so it is never driven and CMD_ERR cannot arise. */
static void tlc6c5816_encode(const struct ti_leds *leds, const struct ti_leds_plan *plan,
			     void *data)
{
	const struct tlc6c5816 *tlc = to_tlc6c5816(leds);
	struct tlc6c5816_image *image = data;
	unsigned int i = 0;

	*image = (struct tlc6c5816_image) { .final = plan->final };
	for (unsigned int chip = 0; chip < tlc->num_chips; chip++) {
		for (unsigned int pin = 0; pin < tlc->chips[chip].outputs; pin++, i++) {
			if (leds->board.outputs[i].role == TI_LEDS_SENSE) {
				image->configs[chip] |= plan->final ? 0 : TLC6C5816_DIAG(pin);
			} else if (plan->pins[i].level) {
				image->configs[chip] |= TLC6C5816_DRAIN(pin);
				image->lit = true;
			}
		}
	}

	for (int g = 0; g < TLC6C5816_GATES; g++)
		image->gates[g] = plan->gens[g].level;
}

static int tlc6c5816_apply(struct tlc6c5816_gate *gate, const struct pwm_state *state)
{
	int ret = pwm_apply_might_sleep(gate->pwm, state);

	if (!ret)
		gate->state = *state;
	return ret;
}

static int tlc6c5816_set_gate(struct tlc6c5816_gate *gate, u8 level)
{
	bool shows_faults = level;
	int ret = 0;

	if (gate->pwm) {
		struct pwm_state state = gate->state;

		state.enabled = true;
		pwm_set_relative_duty_cycle(&state, level, TI_LEDS_FULL);
		shows_faults = level == TI_LEDS_FULL || state.duty_cycle >= TLC6C5816_DEGLITCH_NS;
		/* Not by the polarity, which many such controllers cannot change. */
		if (gate->direct)
			state.duty_cycle = state.period - state.duty_cycle;
		ret = tlc6c5816_apply(gate, &state);
	} else if (gate->gpio) {
		ret = gpiod_direction_output(gate->gpio, !!level);
	} else {
		shows_faults = true;
	}
	if (ret)
		return ret;

	gate->level = level;
	gate->since = shows_faults ? min(gate->since, ktime_get_boottime()) : KTIME_MAX;
	return 0;
}

/* Before anything is lit, lower a gate that is to go down. That of a disabled PWM may be open. */
static int tlc6c5816_lower_gate(struct tlc6c5816_gate *gate, u8 level)
{
	if (gate->pwm && !gate->state.enabled)
		return tlc6c5816_set_gate(gate, 0);
	return level < gate->level ? tlc6c5816_set_gate(gate, level) : 0;
}

static bool tlc6c5816_changed(const struct tlc6c5816 *tlc, const struct tlc6c5816_image *image)
{
	for (unsigned int chip = 0; chip < tlc->num_chips; chip++)
		if (image->configs[chip] != tlc->chips[chip].sent[0])
			return true;
	return false;
}

static int tlc6c5816_write(struct ti_leds *leds, const void *data)
{
	struct tlc6c5816 *tlc = to_tlc6c5816(leds);
	const struct tlc6c5816_image *image = data;
	bool unknown = leds->contents != TI_LEDS_AS_WRITTEN;
	int frames = unknown || tlc6c5816_changed(tlc, image), ret = 0;

	for (int g = 0; !ret && g < TLC6C5816_GATES; g++) {
		/* A limited LED is to be checked after any write, and this may send no frame. */
		if (tlc->gates[g].level != image->gates[g] &&
		    leds->board.outputs[ti_leds_dimmer(&leds->board, g)].limit < TI_LEDS_FULL)
			tlc6c5816_check_soon(tlc);
		ret = tlc6c5816_lower_gate(&tlc->gates[g], image->gates[g]);
	}

	if (image->final && !image->lit)
		frames = TLC6C5816_FINAL_FRAMES;
	while (!ret && frames--)
		ret = tlc6c5816_update(tlc, image->configs);

	/* Only now, with a known frame latched, may a gate open. */
	for (int g = 0; !ret && g < TLC6C5816_GATES; g++)
		if (unknown || tlc->gates[g].level != image->gates[g])
			ret = tlc6c5816_set_gate(&tlc->gates[g], image->gates[g]);
	return ret ?: tlc6c5816_supervise(tlc, image->configs);
}

/* Some PWM controllers refuse to suspend while a channel is enabled. */
static int tlc6c5816_sleep(struct ti_leds *leds)
{
	struct tlc6c5816 *tlc = to_tlc6c5816(leds);
	int ret = 0;

	for (int g = 0; !ret && g < TLC6C5816_GATES; g++) {
		struct tlc6c5816_gate *gate = &tlc->gates[g];

		ret = tlc6c5816_set_gate(gate, 0);
		if (!ret && gate->pwm && !tlc->image.lit) {
			struct pwm_state state = gate->state;

			state.enabled = false;
			ret = tlc6c5816_apply(gate, &state);
		}
	}
	return ret;
}

static const struct ti_leds_chip tlc6c5816_chip = {
	.name = "tlc6c5816",
	.supply = "vcc",
	.wake_us = 100,
	.reset_us = 1,
	.num_generators = TLC6C5816_GATES,
	.level_step = 1,
	.has_enable = true,
	.has_reset = true,
	.gated = true,
	.encode = tlc6c5816_encode,
	.write = tlc6c5816_write,
	.sleep = tlc6c5816_sleep,
	.failed = tlc6c5816_failed,
};

/* The plain registers whose G pin is wired to gate @g */
static int tlc6c5816_read_gated_chips(struct tlc6c5816 *tlc, int g)
{
	struct ti_leds *leds = &tlc->leds;
	struct fwnode_handle *node = leds->board.banks[g];
	int count = fwnode_property_count_u32(node, "ti,gated-chips");
	u32 gated[TLC6C5816_MAX_CHAIN];

	if (!fwnode_property_present(node, "ti,gated-chips"))
		return 0;
	if (count < 1 || count > tlc->num_chips ||
	    fwnode_property_read_u32_array(node, "ti,gated-chips", gated, count))
		return ti_leds_refuse(leds, node, "ti,gated-chips must list 1 to %u chips",
				      tlc->num_chips);

	for (int i = 0; i < count; i++) {
		struct ti_leds_output *out;

		if (gated[i] >= tlc->num_chips || !tlc6c5816_is_plain(&tlc->chips[gated[i]]))
			return ti_leds_refuse(leds, node,
					      "ti,gated-chips: chip %u is not a plain register",
					      gated[i]);

		out = &leds->board.outputs[tlc->chips[gated[i]].first];
		if (out->bank != TI_LEDS_NONE)
			return ti_leds_refuse(leds, node, "chip %u is in bank-%d already", gated[i],
					      out->bank);
		for (unsigned int pin = 0; pin < tlc->chips[gated[i]].outputs; pin++)
			out[pin].bank = g;
	}
	return 0;
}

static int tlc6c5816_read_bank(struct tlc6c5816 *tlc, int g)
{
	struct fwnode_handle *node = tlc->leds.board.banks[g];
	bool pwm = fwnode_property_present(node, "pwms");
	struct ti_leds *leds = &tlc->leds;

	if (pwm == fwnode_property_present(node, "gate-gpios"))
		return ti_leds_refuse(leds, node, "a bank needs either pwms or gate-gpios");
	if (ti_leds_has_dimmer(&leds->board, g) && !pwm)
		return ti_leds_refuse(leds, node, "a dimmer needs pwms");
	return tlc6c5816_read_gated_chips(tlc, g);
}

static int tlc6c5816_read_banks(struct tlc6c5816 *tlc)
{
	struct ti_leds *leds = &tlc->leds;
	int ret = 0;

	for (unsigned int i = 0; i < tlc->num_chips; i++) {
		const struct tlc6c5816_unit *chip = &tlc->chips[i];

		for (unsigned int pin = 0; !tlc6c5816_is_plain(chip) && pin < chip->outputs; pin++)
			leds->board.outputs[chip->first + pin].bank = pin / 8;
	}
	for (int g = 0; !ret && g < TLC6C5816_GATES; g++)
		if (leds->board.banks[g])
			ret = tlc6c5816_read_bank(tlc, g);

	for (unsigned int i = 0; !ret && i < leds->board.num_outputs; i++) {
		const struct ti_leds_output *out = &leds->board.outputs[i];

		if (out->line && ti_leds_is_dimmed(&leds->board, i))
			ret = ti_leds_refuse(leds, out->node,
					     "output %u is a GPIO line, but bank-%d would dim it",
					     i, out->bank);
	}
	return ret;
}

static bool tlc6c5816_has_polarity_cell(struct fwnode_handle *node)
{
	struct fwnode_reference_args args;

	/* Only a device tree has cells. ACPI always gives a polarity. */
	if (!is_of_node(node) ||
	    fwnode_property_get_reference_args(node, "pwms", "#pwm-cells", 0, 0, &args))
		return true;

	fwnode_handle_put(args.fwnode);
	return args.nargs > 2;
}

/* Get a gate's PWM or GPIO line, if it has one, and close it. */
static int tlc6c5816_get_gate(struct tlc6c5816 *tlc, int g)
{
	struct fwnode_handle *node = tlc->leds.board.banks[g];
	struct tlc6c5816_gate *gate = &tlc->gates[g];
	struct device *dev = tlc->leds.dev;
	int ret;

	if (node && fwnode_property_present(node, "pwms")) {
		gate->pwm = devm_fwnode_pwm_get(dev, node, NULL);
		if (IS_ERR(gate->pwm))
			return dev_err_probe(dev, PTR_ERR(gate->pwm), "%pfw: cannot get pwms\n",
					     node);

		pwm_init_state(gate->pwm, &gate->state);
		gate->direct = gate->state.polarity == PWM_POLARITY_NORMAL &&
			       !tlc6c5816_has_polarity_cell(node);
	} else if (node) {
		gate->gpio = devm_fwnode_gpiod_get(dev, node, "gate", GPIOD_OUT_LOW, dev_name(dev));
		if (IS_ERR(gate->gpio))
			return dev_err_probe(dev, PTR_ERR(gate->gpio),
					     "%pfw: cannot get gate-gpios\n", node);
	}

	ret = tlc6c5816_set_gate(gate, 0);
	return ret ? dev_err_probe(dev, ret, "%pfw: cannot close the gate\n", node) : 0;
}

static int tlc6c5816_probe(struct spi_device *spi)
{
	struct tlc6c5816 *tlc = tlc6c5816_read_chain(spi);
	const struct tlc6c5816_unit *last;
	int ret;

	if (IS_ERR(tlc))
		return PTR_ERR(tlc);

	last = &tlc->chips[tlc->num_chips - 1];
	ret = ti_leds_init(&tlc->leds, &spi->dev, &tlc6c5816_chip, last->first + last->outputs,
			   &tlc->image);
	if (ret)
		return ret;

	ret = tlc6c5816_init_spi(tlc) ?: tlc6c5816_init_diagnostics(tlc) ?:
	      tlc6c5816_read_banks(tlc);
	for (int g = 0; !ret && g < TLC6C5816_GATES; g++)
		ret = tlc6c5816_get_gate(tlc, g);
	if (ret)
		return ret;

	tlc6c5816_init_link(tlc);
	return tlc6c5816_get_irq(tlc) ?: tlc6c5816_add_files(tlc) ?: ti_leds_start(&tlc->leds);
}

static void tlc6c5816_shutdown(struct spi_device *spi)
{
	ti_leds_shutdown(&spi->dev);
}

static const struct of_device_id tlc6c5816_of_match[] = {
	{ .compatible = "ti,tlc6c5816" },
	{ .compatible = "ti,tlc6c5816-q1" },	/* deprecated */
	{ }
};
MODULE_DEVICE_TABLE(of, tlc6c5816_of_match);

static const struct spi_device_id tlc6c5816_ids[] = {
	{ .name = "tlc6c5816" },
	{ .name = "tlc6c5816-q1" },
	{ }
};
MODULE_DEVICE_TABLE(spi, tlc6c5816_ids);

static struct spi_driver tlc6c5816_driver = {
	.driver = {
		.name = "leds-tlc6c5816",
		.of_match_table = tlc6c5816_of_match,
		.pm = pm_ptr(&ti_leds_pm_ops),
	},
	.probe = tlc6c5816_probe,
	.shutdown = tlc6c5816_shutdown,
	.id_table = tlc6c5816_ids,
};
module_spi_driver(tlc6c5816_driver);

MODULE_AUTHOR("The ti-leds project");
MODULE_DESCRIPTION("TI TLC6C5816-Q1 LED driver");
MODULE_LICENSE("GPL");
