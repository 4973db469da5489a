/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What a pin must show while the host plays a pattern, for test-patterns.c and guest/follows.c.
 * It is written from the kernel's leds-trigger-pattern.txt: each tuple is a straight line to the
 * next one's brightness, the last leads back to the first, and a time of 0 is a jump.
 *
 * Times are microseconds of CLOCK_BOOTTIME. The guest's long has 64 bits.
 */
#ifndef RIG_REFERENCE_H
#define RIG_REFERENCE_H

#define REF_MAX_TUPLES	1024
#define REF_MAX_CHANGES	4096
/* A fade takes a step at each multiple of this. */
#define REF_GRID_US	20000
/* The longest sync at 100 kHz */
#define REF_BUS_US	3000
/* A task that is running may keep the worker waiting until the scheduler's next tick. */
#define REF_TICK_US	4000
/* An output that changes generators may be too dark for so long. */
#define REF_GAP_US	2000
/* A fade through the pattern's whole range that takes no longer is a jump; see the manual. */
#define REF_EDGE_US	10000
/* How well the origin is known */
#define REF_ORIGIN_US	1000

/**
 * struct ref_pattern - the tuples
 * @len: how many there are
 * @repeat: how often they are played, or less than 1 for ever
 * @brightness: of each tuple
 * @from: where the line of each tuple begins
 * @to: where the line of each tuple ends
 * @start: of each tuple within the period; @start[@len] is the period
 */
struct ref_pattern {
	int len;
	int repeat;
	int brightness[REF_MAX_TUPLES];
	int from[REF_MAX_TUPLES];
	int to[REF_MAX_TUPLES];
	long start[REF_MAX_TUPLES + 1];
};

/**
 * struct ref_pin - what a pin was asked for, and what it did
 * @pattern: what it was asked for
 * @max_brightness: of its LED
 * @full: the level for @max_brightness
 * @step: between the levels that the chip has
 * @slack: if not 0, any level this near to the line will do; and where the line must be lit,
 *	any up to twice this
 * @sanitizers: the kernel has them, so its own tasks can run for a tick at any time
 * @changes: the length of @level
 * @level: the levels that it showed
 * @at: since when; @at[@changes] is the end of the record
 */
struct ref_pin {
	struct ref_pattern pattern;
	int max_brightness;
	int full;
	int step;
	int slack;
	bool sanitizers;
	int changes;
	int level[REF_MAX_CHANGES];
	long at[REF_MAX_CHANGES + 1];
};

/* The pin of index @pin showed @level at the time @at, and not one from @least to @most. */
struct ref_fault {
	int pin;
	long at;
	int level;
	int least;
	int most;
};

struct ref_line {
	long start;
	long end;
	int from;
	int to;
};

static inline long ref_period(const struct ref_pattern *pattern)
{
	return pattern->start[pattern->len];
}

static inline void ref_add_tuple(struct ref_pattern *pattern, int brightness, long ms)
{
	pattern->brightness[pattern->len] = brightness;
	pattern->start[pattern->len + 1] = ref_period(pattern) + ms * 1000;
	pattern->len++;
}

static inline bool ref_takes_time(const struct ref_pattern *pattern, int i)
{
	return pattern->start[i % pattern->len + 1] > pattern->start[i % pattern->len];
}

/* Work out the lines, once all tuples are there. */
static inline void ref_draw_lines(struct ref_pattern *pattern)
{
	const int *level = pattern->brightness, len = pattern->len;
	int low = 255, high = 0, end;
	bool early = false;

	for (int i = 0; i < len; i++) {
		pattern->from[i] = level[i];
		pattern->to[i] = level[(i + 1) % len];
		if (ref_takes_time(pattern, i)) {
			low = min(low, min(pattern->from[i], pattern->to[i]));
			high = max(high, max(pattern->from[i], pattern->to[i]));
		}
	}

	for (int i = 0; i < len; i++) {
		if (!ref_takes_time(pattern, i) || pattern->from[i] == pattern->to[i])
			continue;
		for (end = i + 1; !ref_takes_time(pattern, end) ||
		     (end < len && level[end] != low && level[end] != high); end++)
			;
		if (abs(level[end % len] - level[i]) != high - low ||
		    pattern->start[min(end, len)] - pattern->start[i] > REF_EDGE_US)
			continue;
		early |= !pattern->start[i];
		for (int n = i; n < min(end, len); n++) {
			pattern->from[n] = level[early ? end % len : i];
			pattern->to[n] = pattern->from[n];
		}
	}
}

/* The line at the time @t after the origin. A counted pattern then holds its last brightness. */
static inline struct ref_line ref_line_at(const struct ref_pattern *pattern, long t)
{
	long period = ref_period(pattern), base = t - t % period;
	int first = 0, last = pattern->len - 1;

	if (pattern->repeat > 0 && t >= pattern->repeat * period)
		return (struct ref_line) { pattern->repeat * period, t + period,
					   pattern->brightness[last], pattern->brightness[last] };

	while (first < last) {
		int middle = (first + last + 1) / 2;

		if (base + pattern->start[middle] <= t)
			first = middle;
		else
			last = middle - 1;
	}
	return (struct ref_line) { base + pattern->start[first], base + pattern->start[first + 1],
				   pattern->from[first], pattern->to[first] };
}

/* Widen @range by the brightness at @t. Exactly half way, either neighbour will do. */
static inline void ref_include(int *range, struct ref_line line, long t)
{
	long us = line.end - line.start;
	long twice = 2 * (line.from * (line.end - t) + line.to * (t - line.start));
	int down = (twice + us - 1) / (2 * us), up = (twice + us) / (2 * us);

	range[0] = min(range[0], down);
	range[1] = max(range[1], up);
}

/* The brightnesses since the last step or jump that the bus has had time for. */
static inline void ref_range(int *range, const struct ref_pin *pin, long origin, long now)
{
	long sent = now - REF_BUS_US - (pin->sanitizers ? REF_TICK_US : 0);
	long end = now + REF_ORIGIN_US - origin;
	long t = max(sent - sent % REF_GRID_US - REF_ORIGIN_US - origin, 0L);
	int before = -1;

	while (t < end) {
		struct ref_line line = ref_line_at(&pin->pattern, t);

		if (line.from != before && origin + t <= sent) {
			range[0] = line.from + line.to;
			range[1] = 0;
		}
		ref_include(range, line, t);
		t = min(line.end, end);
		ref_include(range, line, t);
		before = line.to;
	}
}

/* Has there been a line between two lit levels, since the step before the last? */
static inline bool ref_must_be_lit(const struct ref_pattern *pattern, long origin, long now)
{
	struct ref_line line = { .end = max(now - 2 * REF_GRID_US - origin, 0L) };

	while (line.end <= now + REF_ORIGIN_US - origin && !(line.from && line.to))
		line = ref_line_at(pattern, line.end);
	return line.from && line.to;
}

/* The chip's nearest level. Only 0 is dark. */
static inline int ref_nearest(const struct ref_pin *pin, int level)
{
	return level ? max((level + pin->step / 2) / pin->step, 1) * pin->step : 0;
}

/* Is the level of @pin after its change @i right? Looks every @stride, and at its end. */
static inline bool ref_level_is_right(const struct ref_pin *pin, int i, long origin, long stride,
				      struct ref_fault *fault)
{
	long first = max(pin->at[i], origin + REF_BUS_US), last = pin->at[i + 1] - 1;

	for (long t = first; first <= last && t < last + stride; t += stride) {
		int range[2] = {}, least, most;

		ref_range(range, pin, origin, min(t, last));
		least = range[0] * pin->full / pin->max_brightness;
		most = (range[1] * pin->full + pin->max_brightness - 1) / pin->max_brightness;
		fault->least = pin->slack ? least - pin->slack : ref_nearest(pin, least);
		fault->most = pin->slack ? most + pin->slack : ref_nearest(pin, most);
		if (pin->slack && ref_must_be_lit(&pin->pattern, origin, min(t, last)))
			fault->most = max(fault->most, 2 * pin->slack);
		fault->level = pin->level[i];
		fault->at = min(t, last);
		if (fault->level > fault->most ||
		    (fault->level < fault->least && last - pin->at[i] >= REF_GAP_US))
			return false;
	}
	return true;
}

static inline bool ref_fits(const struct ref_pin *pins, int count, long origin, long stride,
			    struct ref_fault *fault)
{
	for (fault->pin = 0; fault->pin < count; fault->pin++)
		for (int i = 0; i < pins[fault->pin].changes; i++)
			if (!ref_level_is_right(&pins[fault->pin], i, origin, stride, fault))
				return false;
	return true;
}

/*
 * Have all @pins followed their patterns from one origin, between @earliest and @latest?
 * If not, @fault is that of the origin which explains the most.
 */
static inline bool ref_follows(const struct ref_pin *pins, int count, long earliest, long latest,
			       struct ref_fault *fault)
{
	*fault = (struct ref_fault) {};
	for (long origin = earliest; origin <= latest; origin += REF_ORIGIN_US / 2) {
		struct ref_fault own;

		/* Most origins fail at the ends of the levels, which is quick to see. */
		if (ref_fits(pins, count, origin, ref_period(&pins->pattern), &own) &&
		    ref_fits(pins, count, origin, REF_BUS_US, &own))
			return true;
		if (own.pin > fault->pin || (own.pin == fault->pin && own.at > fault->at))
			*fault = own;
	}
	return false;
}

#endif
