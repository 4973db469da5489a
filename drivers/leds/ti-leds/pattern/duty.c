// SPDX-License-Identifier: GPL-2.0-only
/* Arithmetic for generators that have an 8-bit prescaler and an 8-bit duty. */

#include <linux/bitfield.h>
#include <linux/export.h>
#include <linux/limits.h>
#include <linux/math.h>

#include "../wave.h"

static u32 ti_leds_duty_ms(u32 period_us, u8 duty)
{
	return DIV_ROUND_CLOSEST(period_us * duty / TI_LEDS_DUTY_STEPS, 1000);
}

/**
 * ti_leds_duty_wave() - the wave that a pair of register values gives
 * @tick_us: the period of the prescaler's clock; at most 62,500
 * @prescale: the period is one tick more than this
 * @duty: the on time, in 256ths of the period
 *
 * Return: the wave, in whole milliseconds.
 */
struct ti_leds_wave ti_leds_duty_wave(unsigned int tick_us, u8 prescale, u8 duty)
{
	u32 period_us = (prescale + 1) * tick_us;
	u32 on_ms = ti_leds_duty_ms(period_us, duty);
	struct ti_leds_wave wave;

	wave = ti_leds_blink_wave(on_ms, DIV_ROUND_CLOSEST(period_us, 1000) - on_ms);
	wave.code = FIELD_PREP(TI_LEDS_PRESCALE, prescale) | FIELD_PREP(TI_LEDS_DUTY, duty);
	return wave;
}
EXPORT_SYMBOL_GPL(ti_leds_duty_wave);

/* The duty that is nearest to the share of @on_ms and within the slack of both times, or 0 */
static u8 ti_leds_find_duty(u32 period_us, u32 on_ms, u32 off_ms)
{
	int on_us = on_ms * 1000, off_us = off_ms * 1000, rest_us = period_us - off_us;
	int on_slack = ti_leds_slack(TI_LEDS_ON, on_us, 1000);
	int off_slack = ti_leds_slack(TI_LEDS_OFF, off_us, 1000);
	int least_us = max3(500, on_us - on_slack, rest_us - off_slack);
	int most_us = min(on_us + on_slack, rest_us + off_slack);
	bool read_back = DIV_ROUND_CLOSEST(period_us, 1000) == on_ms + off_ms;
	u32 least, most, duty, allowed = 0;

	/* Times that were read back must come out unchanged, so for them keep the on time. */
	if (read_back)
		duty = min_t(u32, DIV_ROUND_CLOSEST((u32)on_us * TI_LEDS_DUTY_STEPS, period_us),
			     U8_MAX);
	else
		duty = DIV_ROUND_CLOSEST(on_ms * TI_LEDS_DUTY_STEPS, on_ms + off_ms);

	if (least_us <= most_us) {
		least = DIV_ROUND_UP((u32)least_us * TI_LEDS_DUTY_STEPS, period_us);
		most = min_t(u32, (u32)most_us * TI_LEDS_DUTY_STEPS / period_us, U8_MAX);
		allowed = least <= most ? clamp(duty, least, most) : 0;
	}

	/* Even if a pause is so short that its whole milliseconds are beyond its slack */
	if (read_back && ti_leds_duty_ms(period_us, allowed) != on_ms &&
	    ti_leds_duty_ms(period_us, duty) == on_ms)
		return duty;
	return allowed;
}

/**
 * ti_leds_fit_duty() - find the register values that come nearest to a wave
 * @wave: the times wanted; afterwards, the real times and their code
 * @tick_us: the period of the prescaler's clock; at most 50,000
 *
 * Of the periods within an eighth at which both times can be had within their slack,
 * this takes the nearest. A very short pulse may only be had from a shorter one.
 *
 * Return: whether there is such a period.
 */
bool ti_leds_fit_duty(struct ti_leds_wave *wave, unsigned int tick_us)
{
	u32 off_ms = wave->ms[TI_LEDS_OFF] / 2 + DIV_ROUND_UP(wave->ms[TI_LEDS_OFF2], 2);
	u32 on_ms = wave->ms[TI_LEDS_ON], limit_ms = 2 * TI_LEDS_DUTY_STEPS * tick_us / 1000;
	struct ti_leds_wave best = {};
	u32 least_error;

	if (!ti_leds_is_square(wave) || !on_ms || !off_ms || on_ms > limit_ms || off_ms > limit_ms)
		return false;

	least_error = (on_ms + off_ms) * 1000 / 8 + 1;
	for (u32 prescale = 0; prescale <= U8_MAX; prescale++) {
		u32 period_us = (prescale + 1) * tick_us;
		u32 error = abs((int)(period_us - (on_ms + off_ms) * 1000));
		u8 duty = error < least_error ? ti_leds_find_duty(period_us, on_ms, off_ms) : 0;

		if (duty) {
			least_error = error;
			best = ti_leds_duty_wave(tick_us, prescale, duty);
		}
	}

	memcpy(wave->ms, best.ms, sizeof(wave->ms));
	wave->code = best.code;
	return best.code;
}
EXPORT_SYMBOL_GPL(ti_leds_fit_duty);
