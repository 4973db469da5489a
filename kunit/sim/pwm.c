// SPDX-License-Identifier: GPL-2.0-only
/* The board's PWM channels. A second controller that a test adds drives the same pins. */

#include <linux/pwm.h>

#include "sim.h"

static int sim_pwm_apply(struct pwm_chip *pwm_chip, struct pwm_device *pwm,
			 const struct pwm_state *state)
{
	struct sim_chip *chip;

	if (sim_call_fails())
		return -EIO;

	mutex_lock(&sim_lock);
	list_for_each_entry(chip, &sim_chips, list)
		sim_run(chip, ktime_get_boottime());
	sim_pwms[pwm->hwpwm] = *state;
	list_for_each_entry(chip, &sim_chips, list)
		sim_run(chip, chip->now);
	mutex_unlock(&sim_lock);
	return 0;
}

static const struct pwm_ops sim_pwm_ops = {
	.apply = sim_pwm_apply,
};

/* Like many controllers whose binding has no polarity cell, this one cannot invert. */
static int sim_pwm_apply_normal(struct pwm_chip *pwm_chip, struct pwm_device *pwm,
				const struct pwm_state *state)
{
	if (state->polarity != PWM_POLARITY_NORMAL)
		return -EINVAL;
	return sim_pwm_apply(pwm_chip, pwm, state);
}

static const struct pwm_ops sim_pwm_normal_ops = {
	.apply = sim_pwm_apply_normal,
};

static int sim_pwm_probe(struct platform_device *pdev)
{
	struct pwm_chip *chip = devm_pwmchip_alloc(&pdev->dev, SIM_PWMS, 0);
	u32 cells = 0;

	if (IS_ERR(chip))
		return PTR_ERR(chip);

	of_property_read_u32(pdev->dev.of_node, "#pwm-cells", &cells);
	chip->ops = cells < 3 ? &sim_pwm_normal_ops : &sim_pwm_ops;
	return devm_pwmchip_add(&pdev->dev, chip);
}

static const struct of_device_id sim_pwm_of_match[] = {
	{ .compatible = "ti-leds,sim-pwm" },
	{ }
};

struct platform_driver sim_pwm_driver = {
	.driver = {
		.name = "sim-pwm",
		.of_match_table = sim_pwm_of_match,
	},
	.probe = sim_pwm_probe,
};
