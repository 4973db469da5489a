// SPDX-License-Identifier: GPL-2.0-only
/*
 * A chip's supply, its power domain, and its enable and reset pins. Each is optional.
 *
 * The regulator core holds a rail's lock while a regulator below it sets its GPIO
 * line or PWM. A chip that provides those may be on that rail, or be the enable
 * pin of one that is. So it keeps its supply from probe to unbind, and never calls
 * the regulator core with its I/O lock held.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/pm_runtime.h>
#include <linux/regulator/consumer.h>

#include "../internal.h"

/* At unbind, a supply that cannot be switched off is tried so often. */
#define TI_LEDS_SUPPLY_TRIES	3

/* Taken as it is, so that what the bootloader lit stays lit. */
static int ti_leds_get_pin(struct device *dev, const char *name, struct gpio_desc **pin)
{
	*pin = devm_gpiod_get_optional(dev, name, GPIOD_ASIS);
	if (IS_ERR(*pin))
		return dev_err_probe(dev, PTR_ERR(*pin), "cannot get %s-gpios\n", name);
	return 0;
}

int ti_leds_power_get(struct ti_leds *leds)
{
	const struct ti_leds_chip *chip = leds->board.chip;
	struct ti_leds_power *power = &leds->core->power;
	struct device *dev = leds->dev;
	int ret = 0;

	power->supply = devm_regulator_get_optional(dev, chip->supply);
	if (PTR_ERR(power->supply) == -ENODEV)
		power->supply = NULL;
	if (IS_ERR(power->supply))
		return dev_err_probe(dev, PTR_ERR(power->supply), "cannot get %s-supply\n",
				     chip->supply);

	if (chip->has_enable)
		ret = ti_leds_get_pin(dev, "enable", &power->enable);
	if (!ret && chip->has_reset)
		ret = ti_leds_get_pin(dev, "reset", &power->reset);

	if (power->enable)
		leds->pins = power->reset ? "enable-gpios or reset-gpios" : "enable-gpios";
	else if (power->reset)
		leds->pins = "reset-gpios";
	return ret;
}

/* Setting the direction, unlike the value, reports an expander's errors on every kernel. */
static int ti_leds_set_pins(struct ti_leds_power *power, bool on)
{
	int ret = 0;

	if (power->enable)
		ret = gpiod_direction_output(power->enable, on);
	if (!ret && power->reset)
		ret = gpiod_direction_output(power->reset, !on);
	return ret;
}

static void ti_leds_await_supply(struct ti_leds_power *power)
{
	s64 wait_ms = ktime_ms_delta(READ_ONCE(power->supply_ready), ktime_get_boottime());

	if (wait_ms > 0)
		msleep(wait_ms + 1);
}

/* Unless a pin resets the chip, its supply must stay off for a while from now. */
void ti_leds_power_falls(struct ti_leds *leds)
{
	if (!leds->pins)
		WRITE_ONCE(leds->core->power.supply_ready,
			   ktime_add_ms(ktime_get_boottime(), leds->board.chip->ramp_gap_ms));
}

/* Take the runtime PM reference, which switches the power domain on. */
int ti_leds_power_hold(struct ti_leds *leds)
{
	struct ti_leds_power *power = &leds->core->power;
	int ret;

	if (power->held || !pm_runtime_enabled(leds->dev))
		return 0;

	ti_leds_await_supply(power);
	ret = pm_runtime_resume_and_get(leds->dev);
	power->held = !ret;
	return ret;
}

void ti_leds_power_release(struct ti_leds *leds)
{
	if (!leds->core->power.held)
		return;

	leds->core->power.held = false;
	pm_runtime_mark_last_busy(leds->dev);
	pm_runtime_put_autosuspend(leds->dev);
}

static int ti_leds_supply_off(struct ti_leds *leds)
{
	struct ti_leds_power *power = &leds->core->power;
	int ret;

	if (!power->supply || power->state == TI_LEDS_UNSUPPLIED)
		return 0;

	ret = regulator_disable(power->supply);
	if (ret)
		return ret;

	power->state = TI_LEDS_UNSUPPLIED;
	if (regulator_is_enabled(power->supply) <= 0)
		ti_leds_power_falls(leds);
	return 0;
}

int ti_leds_power_on(struct ti_leds *leds)
{
	struct ti_leds_power *power = &leds->core->power;
	int ret;

	if (power->state == TI_LEDS_ENABLED)
		return 0;

	if (power->supply && power->state == TI_LEDS_UNSUPPLIED) {
		ti_leds_await_supply(power);
		ret = regulator_enable(power->supply);
		if (ret)
			return ret;
	}
	ret = ti_leds_set_pins(power, true);
	power->state = ret ? TI_LEDS_SUPPLIED : TI_LEDS_ENABLED;
	if (!ret)
		fsleep(leds->board.chip->wake_us);
	return ret;
}

/* Hold the chip in reset, if it has a pin. Even after an error, it must be switched on again. */
int ti_leds_power_disable(struct ti_leds *leds)
{
	struct ti_leds_power *power = &leds->core->power;
	int ret = ti_leds_set_pins(power, false);

	fsleep(leds->board.chip->reset_us);
	if (power->state == TI_LEDS_ENABLED)
		power->state = TI_LEDS_SUPPLIED;
	leds->contents = ret ? TI_LEDS_UNKNOWN : TI_LEDS_DARK;
	return ret;
}

/* Switch off a chip that is dark, or be ready for its power domain to do so. */
int ti_leds_power_off(struct ti_leds *leds)
{
	struct ti_leds_power *power = &leds->core->power;
	bool by_supply = power->supply && !ti_leds_provides(leds->core);

	if (power->state != TI_LEDS_ENABLED || !(by_supply || leds->pins || leds->dev->pm_domain))
		return 0;
	return ti_leds_power_disable(leds) ?: by_supply ? ti_leds_supply_off(leds) : 0;
}

/* A supply or a domain that we have let go of may still be on, for others or for good. */
bool ti_leds_power_is_cut(struct ti_leds *leds)
{
	struct ti_leds_power *power = &leds->core->power;

	if (power->state == TI_LEDS_ENABLED || leds->contents != TI_LEDS_DARK)
		return false;
	return leds->pins || (power->supply && regulator_is_enabled(power->supply) <= 0);
}

/* At unbind we leave the pins alone, but a regulator cannot be given back enabled. */
void ti_leds_power_put(struct ti_leds *leds)
{
	for (int i = 0; i < TI_LEDS_SUPPLY_TRIES && ti_leds_supply_off(leds); i++)
		fsleep(USEC_PER_MSEC);
	/* The next probe cannot know when the supply went off. An absent chip does not mind. */
	if (leds->core->found)
		ti_leds_await_supply(&leds->core->power);
}
