/* SPDX-License-Identifier: GPL-2.0-only */
/* The test of fit() for the chips that have a prescaler and a duty. */
#ifndef RIG_DUTY_H
#define RIG_DUTY_H

#include <linux/bitfield.h>

#include "rig.h"

/* Is @ns within an eighth of @ms, or within @least_ms of it, with @margin_ns to spare? */
static inline bool rig_duty_is_near(s64 ns, u32 ms, u32 least_ms, int margin_ns)
{
	s64 wanted = ms * 1000000LL;

	return abs(ns - wanted) + margin_ns <= max(wanted / 8, least_ms * 1000000LL);
}

static inline bool rig_duty_will_do(s64 period_ns, u32 duty, u32 on_ms, u32 off_ms, int margin_ns)
{
	s64 on_ns = period_ns * duty / 256;

	return rig_duty_is_near(on_ns, on_ms, 2, margin_ns) &&
	       rig_duty_is_near(period_ns - on_ns, off_ms, 0, margin_ns);
}

/*
 * How near a period can come to the one wanted, in nanoseconds, or S64_MAX. By brute force,
 * with a margin that leaves room for the driver's rounding.
 */
static inline s64 rig_duty_least_error(u32 tick_us, u32 on_ms, u32 off_ms)
{
	s64 wanted = (on_ms + off_ms) * 1000000LL, least = S64_MAX;

	for (u32 ticks = 1; ticks <= 256; ticks++) {
		s64 period = ticks * 1000LL * tick_us, error = abs(period - wanted);

		if (error > wanted / 8)
			continue;
		for (u32 duty = 1; duty < 256 && error < least; duty++)
			if (period * duty / 256 > 1002000 &&
			    rig_duty_will_do(period, duty, on_ms, off_ms, 2000))
				least = error;
	}
	return least;
}

static inline void rig_check_duty(struct kunit *test, const struct ti_leds_chip *chip, u32 tick_us,
				  u32 on, u32 off)
{
	struct ti_leds_wave wave = { .ms = { 0, on, 0, off, off } };
	s64 least = rig_duty_least_error(tick_us, on, off), period;
	u32 duty;

	if (!chip->fit(&wave)) {
		KUNIT_ASSERT_EQ_MSG(test, least, S64_MAX, "%u/%u can fit", on, off);
		return;
	}

	period = (FIELD_GET(TI_LEDS_PRESCALE, wave.code) + 1) * 1000LL * tick_us;
	duty = FIELD_GET(TI_LEDS_DUTY, wave.code);
	/* Times that are right to the millisecond will always do, since they may be read back. */
	KUNIT_ASSERT_TRUE_MSG(test, rig_duty_will_do(period, duty, on, off, -2000) ||
			      (wave.ms[TI_LEDS_ON] == on && wave.ms[TI_LEDS_OFF] == off), "%u/%u",
			      on, off);
	KUNIT_ASSERT_LE_MSG(test, abs(period - (on + off) * 1000000LL), least, "%u/%u", on, off);

	KUNIT_ASSERT_GE(test, wave.ms[TI_LEDS_ON], 1);
	KUNIT_ASSERT_LE(test, abs(wave.ms[TI_LEDS_ON] * 1000000LL - period * duty / 256), 502000);
	KUNIT_ASSERT_EQ(test, wave.ms[TI_LEDS_ON] + wave.ms[TI_LEDS_OFF],
			(period + 500000) / 1000000);
}

/*
 * Over all sizes of times: the off time and the period are within an eighth, and the on time
 * within that or 2 ms. What can fit does, with the nearest period.
 */
static inline void rig_check_duty_fit(struct kunit *test, const char *name, u32 tick_us)
{
	const struct ti_leds_chip *chip = rig_chip(test, name);

	for (u32 on = 1; on < 30000; on += on / 3 + 1) {
		for (u32 off = 1; off < 30000; off += off / 3 + 1)
			rig_check_duty(test, chip, tick_us, on, off);
		cond_resched();
	}
}

#endif
