/* SPDX-License-Identifier: GPL-2.0-only */
/* A wave: the kind of pattern that a generator plays. */
#ifndef TI_LEDS_WAVE_H
#define TI_LEDS_WAVE_H

#include <linux/bits.h>
#include <linux/minmax.h>
#include <linux/string.h>

/*
 * A wave is two equal pulses (rise, on, fall), each followed by an off time of
 * its own. Its eight segments are numbered in the order played, so the second
 * pulse starts at TI_LEDS_PULSE.
 */
enum ti_leds_time {
	TI_LEDS_RISE,
	TI_LEDS_ON,
	TI_LEDS_FALL,
	TI_LEDS_OFF,
	TI_LEDS_OFF2,
	TI_LEDS_TIMES
};

#define TI_LEDS_PULSE		4

/**
 * struct ti_leds_wave - the timing of a wave
 * @ms: the times of the light, by &enum ti_leds_time
 * @code: the register fields that give these times, in the chip's own packing
 * @lead_ms: how far into the segment @first its pattern begins
 * @first: the segment in which its pattern begins
 * @inverted: it is for an active-low LED, so @code has the on and off times exchanged
 * @one_shot: only the segment @first is played, and the chip ends it by itself
 */
struct ti_leds_wave {
	u32 ms[TI_LEDS_TIMES];
	u32 code;
	u32 lead_ms;
	u8 first;
	bool inverted;
	bool one_shot;
};

/* The code of a generator that has a period of (prescale + 1) ticks and a duty in 256ths. */
#define TI_LEDS_PRESCALE	GENMASK(7, 0)
#define TI_LEDS_DUTY		GENMASK(15, 8)
#define TI_LEDS_DUTY_STEPS	256

/* A generator may be off by an eighth of each time; for an on time, by this much at least. */
#define TI_LEDS_ON_SLACK_MS	2U

/* That slack for a @length, in a unit of which a millisecond has @per_ms */
static inline u32 ti_leds_slack(enum ti_leds_time time, u32 length, u32 per_ms)
{
	return max(length / 8, time == TI_LEDS_ON && length ? TI_LEDS_ON_SLACK_MS * per_ms : 0);
}

static inline bool ti_leds_same_wave(const struct ti_leds_wave *a, const struct ti_leds_wave *b)
{
	return a->first == b->first && a->lead_ms == b->lead_ms && a->inverted == b->inverted &&
	       a->one_shot == b->one_shot && !memcmp(a->ms, b->ms, sizeof(a->ms));
}

static inline bool ti_leds_is_square(const struct ti_leds_wave *wave)
{
	return !wave->ms[TI_LEDS_RISE] && !wave->ms[TI_LEDS_FALL];
}

static inline bool ti_leds_is_blink(const struct ti_leds_wave *wave)
{
	return ti_leds_is_square(wave) && wave->ms[TI_LEDS_OFF] == wave->ms[TI_LEDS_OFF2];
}

static inline struct ti_leds_wave ti_leds_blink_wave(u32 on_ms, u32 off_ms)
{
	return (struct ti_leds_wave) {
		.ms = { [TI_LEDS_ON] = on_ms, [TI_LEDS_OFF] = off_ms, [TI_LEDS_OFF2] = off_ms },
		.first = TI_LEDS_ON,
	};
}

static inline u32 ti_leds_segment_ms(const struct ti_leds_wave *wave, unsigned int segment)
{
	return wave->ms[segment == 2 * TI_LEDS_PULSE - 1 ? TI_LEDS_OFF2 : segment % TI_LEDS_PULSE];
}

/* The length of all eight segments */
static inline u64 ti_leds_cycle_ms(const struct ti_leds_wave *wave)
{
	const u32 *ms = wave->ms;

	return 2 * ((u64)ms[TI_LEDS_RISE] + ms[TI_LEDS_ON] + ms[TI_LEDS_FALL]) + ms[TI_LEDS_OFF] +
	       ms[TI_LEDS_OFF2];
}

/* duty.c */
struct ti_leds_wave ti_leds_duty_wave(unsigned int tick_us, u8 prescale, u8 duty);
bool ti_leds_fit_duty(struct ti_leds_wave *wave, unsigned int tick_us);

#endif
