// SPDX-License-Identifier: GPL-2.0-only
/*
 * Generators as PWM channels. PWM N drives the outputs of bank N, which sink while
 * it is active. It takes them from any LEDs that they have, until it is freed.
 */

#include <linux/bitfield.h>
#include <linux/math64.h>
#include <linux/pwm.h>

#include "../internal.h"

/**
 * struct ti_leds_pwm_setting - what a PWM channel gives
 * @state: as its consumer reads it back
 * @ticks: its period
 * @steps: for how many 256ths of that its outputs sink
 */
struct ti_leds_pwm_setting {
	struct pwm_state state;
	u32 ticks;
	u32 steps;
};

/**
 * struct ti_leds_pwm - a chip's PWM controller
 * @leds: the chip
 * @settings: guarded by &ti_leds.io
 */
struct ti_leds_pwm {
	struct ti_leds *leds;
	struct ti_leds_pwm_setting settings[TI_LEDS_MAX_GENERATORS];
};

/* Ask the outputs of @bank for @setting, or with NULL, give them back. */
static void ti_leds_pwm_wish(struct ti_leds *leds, int bank,
			     const struct ti_leds_pwm_setting *setting)
{
	struct ti_leds_wishes *wishes = &leds->core->sync.wishes;
	u32 steps = setting ? setting->steps : 0;
	bool pulses = steps % TI_LEDS_DUTY_STEPS;

	if (pulses)
		wishes->pwm_codes[bank] = FIELD_PREP(TI_LEDS_PRESCALE, setting->ticks - 1) |
					  FIELD_PREP(TI_LEDS_DUTY, steps);
	for (unsigned int i = 0; i < leds->board.num_outputs; i++) {
		struct ti_leds_request *request = &wishes->requests[i];

		if (leds->board.outputs[i].bank != bank)
			continue;
		request->role = setting ? TI_LEDS_PWM : leds->board.outputs[i].role;
		request->requested = setting;
		request->sinks = steps;
		request->pulses = pulses;
	}
}

/* Hand a channel to its consumer, or take it back. It starts released. */
static void ti_leds_pwm_hand_over(struct ti_leds_pwm *pwms, int bank, bool requested)
{
	mutex_lock(&pwms->leds->io);
	pwms->settings[bank] = (struct ti_leds_pwm_setting) {};
	ti_leds_pwm_wish(pwms->leds, bank, requested ? &pwms->settings[bank] : NULL);
	ti_leds_sync_at(pwms->leds, 0);
	mutex_unlock(&pwms->leds->io);
}

static int ti_leds_pwm_request(struct pwm_chip *chip, struct pwm_device *pwm)
{
	struct ti_leds_pwm *pwms = pwmchip_get_drvdata(chip);

	if (!ti_leds_may_be_pwm(pwms->leds, pwm->hwpwm)) {
		dev_err(pwms->leds->dev,
			"PWM %u needs a bank-%u node with led-sources and no dimmer\n", pwm->hwpwm,
			pwm->hwpwm);
		return -ENODEV;
	}
	ti_leds_pwm_hand_over(pwms, pwm->hwpwm, true);
	return 0;
}

static void ti_leds_pwm_free(struct pwm_chip *chip, struct pwm_device *pwm)
{
	ti_leds_pwm_hand_over(pwmchip_get_drvdata(chip), pwm->hwpwm, false);
}

/* The period is rounded down and then the duty, which is read back rounded up. */
static int ti_leds_pwm_apply(struct pwm_chip *chip, struct pwm_device *pwm,
			     const struct pwm_state *state)
{
	struct ti_leds_pwm *pwms = pwmchip_get_drvdata(chip);
	struct ti_leds *leds = pwms->leds;
	u32 tick_ns = leds->board.chip->pwm_tick_us * NSEC_PER_USEC;
	struct ti_leds_pwm_setting new = {
		.state = { .enabled = state->enabled, .polarity = state->polarity },
		.ticks = min_t(u64, div_u64(state->period, tick_ns), TI_LEDS_DUTY_STEPS),
	};
	int ret;

	if (state->enabled && !new.ticks)
		return -EINVAL;

	if (state->enabled) {
		u64 period = (u64)new.ticks * tick_ns;

		new.steps = div64_u64(min(state->duty_cycle, period) * TI_LEDS_DUTY_STEPS, period);
		new.state.period = period;
		new.state.duty_cycle = DIV_ROUND_UP_ULL(period * new.steps, TI_LEDS_DUTY_STEPS);
	}
	if (state->polarity == PWM_POLARITY_INVERSED)
		new.steps = TI_LEDS_DUTY_STEPS - new.steps;

	mutex_lock(&leds->io);
	ti_leds_pwm_wish(leds, pwm->hwpwm, &new);
	ret = ti_leds_sync_lines(leds, TI_LEDS_SLEEP_IF_IDLE);
	/* After an error the PWM core keeps the old state, so the retry must restore that. */
	if (ret)
		ti_leds_pwm_wish(leds, pwm->hwpwm, &pwms->settings[pwm->hwpwm]);
	else
		pwms->settings[pwm->hwpwm] = new;
	mutex_unlock(&leds->io);
	return ret;
}

static int ti_leds_pwm_get_state(struct pwm_chip *chip, struct pwm_device *pwm,
				 struct pwm_state *state)
{
	struct ti_leds_pwm *pwms = pwmchip_get_drvdata(chip);

	mutex_lock(&pwms->leds->io);
	*state = pwms->settings[pwm->hwpwm].state;
	mutex_unlock(&pwms->leds->io);
	return 0;
}

static const struct pwm_ops ti_leds_pwm_ops = {
	.request = ti_leds_pwm_request,
	.free = ti_leds_pwm_free,
	.apply = ti_leds_pwm_apply,
	.get_state = TI_LEDS_PWM_GET_STATE(ti_leds_pwm_get_state),
};

int ti_leds_pwm_add(struct ti_leds *leds)
{
	struct ti_leds_pwm *pwms;
	struct pwm_chip *chip;
	int ret;

	chip = devm_pwmchip_alloc(leds->dev, leds->board.chip->num_generators, sizeof(*pwms));
	if (IS_ERR(chip))
		return PTR_ERR(chip);

	pwms = pwmchip_get_drvdata(chip);
	pwms->leds = leds;
	chip->ops = &ti_leds_pwm_ops;
	ret = devm_pwmchip_add(leds->dev, chip);
	return ret ? dev_err_probe(leds->dev, ret, "cannot add the PWM channels\n") : 0;
}
