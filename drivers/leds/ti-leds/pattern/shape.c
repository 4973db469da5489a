// SPDX-License-Identifier: GPL-2.0-only
/*
 * Recognise the patterns that are trains of pulses, which a generator might play.
 *
 * Such a pattern goes from dark to its peak and back, on ramps that are nearly straight
 * or take no time. It does not matter where it starts, how finely it is cut into tuples,
 * or how often it says the same thing. A "rest" is a time at dark or at the peak, and a
 * "stair" is a time at one brightness within a ramp.
 */

#include <linux/math64.h>

#include "pattern.h"

/* What rounding may leave of a rest that two staircases have taken up */
#define TI_LEDS_ROUNDING_MS	2

/**
 * struct ti_leds_reader - a walk along the ends of a pattern's lines, over several repetitions
 * @pattern: the pattern
 * @at: twice the number of the line, plus one at its end
 * @tolerance: how far a ramp may be from a straight line
 * @into_off: how many half stairs a staircase takes from the rest at dark
 * @into_on: and from the rest at the peak
 */
struct ti_leds_reader {
	const struct ti_leds_pattern *pattern;
	u32 at;
	u8 tolerance;
	unsigned int into_off;
	unsigned int into_on;
};

struct ti_leds_point {
	s64 ms;
	int brightness;
};

struct ti_leds_ramp {
	s64 start_ms;
	s64 end_ms;
	u32 stairs;
};

static struct ti_leds_point ti_leds_point(const struct ti_leds_pattern *pattern, u32 at)
{
	u64 ms = at / 2 / pattern->count * pattern->length_ms;
	u32 index = at / 2 % pattern->count;
	struct ti_leds_line line = ti_leds_line(pattern, index);

	if (at % 2)
		return (struct ti_leds_point) { ms + line.end_ms, line.to };
	return (struct ti_leds_point) { ms + ti_leds_line_start_ms(pattern, index), line.from };
}

/* Read on from the brightness @from to the next point at @to. Returns false if that is no ramp. */
static bool ti_leds_read_ramp(struct ti_leds_reader *reader, int from, int to,
			      struct ti_leds_ramp *ramp)
{
	const struct ti_leds_pattern *pattern = reader->pattern;
	struct ti_leds_point here, next;
	s64 tolerance = reader->tolerance, ms;
	bool smooth = true;
	u32 first;

	while (ti_leds_point(pattern, reader->at + 1).brightness == from)
		reader->at++;
	first = reader->at;
	here = ti_leds_point(pattern, first);
	*ramp = (struct ti_leds_ramp) { .start_ms = here.ms };

	for (; here.brightness != to; here = next) {
		next = ti_leds_point(pattern, ++reader->at);
		if (abs(to - next.brightness) > abs(to - here.brightness))
			return false;
		smooth &= (next.ms == here.ms) == (next.brightness == here.brightness);
		ramp->stairs += next.ms != here.ms && next.brightness == here.brightness;
	}

	/* The lowest and the highest stair of a staircase look like parts of the rests. */
	ms = ramp->stairs ? div_u64(here.ms - ramp->start_ms, ramp->stairs) : 0;
	ramp->start_ms -= ms * (from ? reader->into_on : reader->into_off) / 2;
	ramp->end_ms = here.ms + ms * (to ? reader->into_on : reader->into_off) / 2;

	if (smooth)
		tolerance = max_t(s64, tolerance, pattern->peak / 8);
	ms = ramp->end_ms - ramp->start_ms;
	for (u32 at = first; at <= reader->at; at++) {
		here = ti_leds_point(pattern, at);
		if (abs((here.brightness - from) * ms - (to - from) * (here.ms - ramp->start_ms)) >
		    tolerance * ms)
			return false;
	}
	return true;
}

/* Add the pulse between two rises. The pattern begins at @opening_ms. */
static bool ti_leds_add_pulse(struct ti_leds_shape *shape, const struct ti_leds_ramp *rise,
			      const struct ti_leds_ramp *fall, const struct ti_leds_ramp *next,
			      s64 opening_ms)
{
	const s64 bounds[] = {
		rise->start_ms, rise->end_ms, fall->start_ms, fall->end_ms, next->start_ms,
	};

	for (int segment = 0; segment < TI_LEDS_PULSE; segment++) {
		int time = segment == TI_LEDS_OFF ? segment + shape->pulses % 2 : segment;
		s64 ms = bounds[segment + 1] - bounds[segment];

		if ((rise->stairs || fall->stairs) && abs(ms) <= TI_LEDS_ROUNDING_MS)
			ms = 0;
		if (ms < 0 || ms > TI_LEDS_MAX_MS)
			return false;

		shape->min_ms[time] = min_t(u32, shape->min_ms[time], ms);
		shape->max_ms[time] = max_t(u32, shape->max_ms[time], ms);
		if (bounds[segment] <= opening_ms && opening_ms < bounds[segment + 1]) {
			shape->first = shape->pulses % 2 * TI_LEDS_PULSE + segment;
			shape->lead_ms = opening_ms - bounds[segment];
		}
	}
	shape->pulses++;
	return true;
}

/* Put the shorter pause first, so that every rotation gives the same times. */
static void ti_leds_order_pauses(struct ti_leds_shape *shape)
{
	u32 *min_ms = shape->min_ms, *max_ms = shape->max_ms;

	if (shape->pulses % 2) {
		/* Each pause comes after a first pulse, and next time after a second. */
		min_ms[TI_LEDS_OFF] = min(min_ms[TI_LEDS_OFF], min_ms[TI_LEDS_OFF2]);
		max_ms[TI_LEDS_OFF] = max(max_ms[TI_LEDS_OFF], max_ms[TI_LEDS_OFF2]);
		min_ms[TI_LEDS_OFF2] = min_ms[TI_LEDS_OFF];
		max_ms[TI_LEDS_OFF2] = max_ms[TI_LEDS_OFF];
	} else if (min_ms[TI_LEDS_OFF] > min_ms[TI_LEDS_OFF2]) {
		swap(min_ms[TI_LEDS_OFF], min_ms[TI_LEDS_OFF2]);
		swap(max_ms[TI_LEDS_OFF], max_ms[TI_LEDS_OFF2]);
		shape->first ^= TI_LEDS_PULSE;
	}
}

/*
 * Returns whether @pattern is a train of pulses. The last three arguments are those of
 * &struct ti_leds_reader. A ramp with no stair or jump may also be off by an eighth of the peak.
 */
bool ti_leds_read_shape(struct ti_leds_shape *shape, const struct ti_leds_pattern *pattern,
			u8 tolerance, unsigned int into_off, unsigned int into_on)
{
	struct ti_leds_reader reader = { pattern, 0, tolerance, into_off, into_on };
	s64 opening_ms = pattern->length_ms, end_ms;
	struct ti_leds_ramp rise, fall, next;
	u8 peak = pattern->peak;

	if (pattern->low || !peak)
		return false;

	while (ti_leds_point(pattern, reader.at).brightness != peak)
		if (++reader.at == 2 * pattern->count)
			return false;
	if (!ti_leds_read_ramp(&reader, peak, 0, &fall) ||
	    !ti_leds_read_ramp(&reader, 0, peak, &rise))
		return false;

	*shape = (struct ti_leds_shape) {};
	memset(shape->min_ms, 0xff, sizeof(shape->min_ms));
	while (opening_ms < rise.start_ms)
		opening_ms += pattern->length_ms;
	for (end_ms = rise.start_ms + pattern->length_ms; rise.start_ms < end_ms; rise = next)
		if (!ti_leds_read_ramp(&reader, peak, 0, &fall) ||
		    !ti_leds_read_ramp(&reader, 0, peak, &next) ||
		    !ti_leds_add_pulse(shape, &rise, &fall, &next, opening_ms))
			return false;

	ti_leds_order_pauses(shape);
	return true;
}
