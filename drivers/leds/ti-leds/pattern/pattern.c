// SPDX-License-Identifier: GPL-2.0-only
/* Make patterns from tuples and from blink times, and tell which must keep in step. */

#include <linux/jhash.h>
#include <linux/leds.h>
#include <linux/slab.h>

#include "pattern.h"

/*
 * Turn each unseen fade through the pattern's whole range into a jump, which any generator can
 * play and the host makes on time. The jumps come at the ends of those fades; or all at their
 * starts, if that lets the pattern begin with a whole segment.
 */
static void ti_leds_make_jumps(struct ti_leds_pattern *pattern)
{
	struct ti_leds_line *line = pattern->lines->line;
	u8 first = line->from;
	bool at_start = false;

	for (u32 i = 0, end; i < pattern->count; i = end) {
		u8 from = line[i].from, to;

		for (end = i + 1; end < pattern->count; end++)
			if (line[end].from == pattern->low || line[end].from == pattern->peak)
				break;
		to = end < pattern->count ? line[end].from : first;
		if (line[i].to == from || abs(to - from) != pattern->peak - pattern->low ||
		    line[end - 1].end_ms - ti_leds_line_start_ms(pattern, i) > TI_LEDS_UNSEEN_MS)
			continue;

		at_start |= !i;
		for (; i < end; i++) {
			line[i].from = at_start ? to : from;
			line[i].to = line[i].from;
		}
	}
}

/* A pattern may say the same thing several times. */
static u64 ti_leds_shortest_period_ms(const struct ti_leds_pattern *pattern)
{
	const struct ti_leds_line *line = pattern->lines->line;

	for (u32 part = 1;; part++) {
		u64 period_ms = line[part - 1].end_ms;
		u32 i = part;

		if (pattern->count % part)
			continue;
		while (i < pattern->count && line[i].end_ms == line[i - part].end_ms + period_ms &&
		       line[i].from == line[i - part].from && line[i].to == line[i - part].to)
			i++;
		if (i == pattern->count)
			return period_ms;
	}
}

/* However many tuples spell a time at one brightness, the player passes it in one go. */
static void ti_leds_join_flat_lines(struct ti_leds_pattern *pattern)
{
	struct ti_leds_line *line = pattern->lines->line, *last = line;

	for (u32 i = 1; i < pattern->count; i++) {
		if (last->from != last->to || line[i].from != last->to || line[i].to != last->to)
			last++;
		*last = line[i];
	}
	pattern->count = last - line + 1;
}

/*
 * Each tuple is a straight line from its brightness to the next tuple's, and the last
 * leads back to the first. Returns 0, -EINVAL if no tuple takes time, or -ENOMEM.
 */
int ti_leds_pattern_init(struct ti_leds_pattern *pattern, const struct led_pattern *tuples,
			 u32 len, u8 max_brightness, bool counted)
{
	struct ti_leds_line *line;
	u32 count = 0;

	for (u32 i = 0; i < len; i++)
		count += !!tuples[i].delta_t;
	if (!count)
		return -EINVAL;

	*pattern = (struct ti_leds_pattern) { .count = count, .low = U8_MAX };
	pattern->lines = kzalloc(struct_size(pattern->lines, line, count), GFP_KERNEL);
	if (!pattern->lines)
		return -ENOMEM;

	kref_init(&pattern->lines->ref);
	line = pattern->lines->line;
	for (u32 i = 0; i < len; i++) {
		/* Older kernels pass on a brightness that is out of range. */
		pattern->last = min_t(u32, tuples[i].brightness, max_brightness);
		if (!tuples[i].delta_t)
			continue;

		pattern->length_ms += min_t(u32, tuples[i].delta_t, TI_LEDS_MAX_MS);
		line->end_ms = pattern->length_ms;
		line->from = pattern->last;
		line->to = min_t(u32, tuples[(i + 1) % len].brightness, max_brightness);
		pattern->low = min3(pattern->low, line->from, line->to);
		pattern->peak = max3(pattern->peak, line->from, line->to);
		line++;
	}

	ti_leds_make_jumps(pattern);
	pattern->floor = ti_leds_near_peak(pattern);
	if (counted)
		pattern->peak = max(pattern->peak, pattern->last);
	pattern->period_ms = ti_leds_shortest_period_ms(pattern);
	ti_leds_join_flat_lines(pattern);
	line = pattern->lines->line;
	pattern->hash = jhash(line, pattern->count * sizeof(*line), 0);
	for (u32 i = 0; i < pattern->count; i++, line++) {
		pattern->varies |= line->from != line->to ||
				   (line->from && line->from != pattern->peak);
		if (line->from && line->to)
			pattern->floor = min3(pattern->floor, line->from, line->to);
	}
	return 0;
}

struct ti_leds_pattern ti_leds_blink_pattern(u32 on_ms, u32 off_ms)
{
	return (struct ti_leds_pattern) {
		.length_ms = (u64)on_ms + off_ms,
		.period_ms = (u64)on_ms + off_ms,
		.on_ms = on_ms,
		.count = 2,
		.peak = 1,
	};
}

static void ti_leds_free_lines(struct kref *ref)
{
	kfree(container_of(ref, struct ti_leds_lines, ref));
}

void ti_leds_pattern_put(const struct ti_leds_pattern *pattern)
{
	if (pattern->lines)
		kref_put(&pattern->lines->ref, ti_leds_free_lines);
}

/* Patterns keep in step with any of their period. A blink does so only with its like. */
enum ti_leds_match ti_leds_match(const struct ti_leds_pattern *a, const struct ti_leds_pattern *b)
{
	if ((!a->lines || !b->lines) && a->on_ms != b->on_ms)
		return TI_LEDS_UNRELATED;
	if (a->length_ms == b->length_ms && !a->lines == !b->lines)
		return TI_LEDS_SAME_LENGTH;
	return a->period_ms == b->period_ms ? TI_LEDS_SAME_PERIOD : TI_LEDS_UNRELATED;
}

/* Has @a the lines that @b gives when it is scaled to the peak of @a? Not for blinks. */
bool ti_leds_is_scaled_from(const struct ti_leds_pattern *a, const struct ti_leds_pattern *b)
{
	bool same = a->count == b->count && a->last == ti_leds_portion(b->last, b->peak, a->peak);

	for (u32 i = 0; same && i < a->count; i++) {
		const struct ti_leds_line *own = &a->lines->line[i], *other = &b->lines->line[i];

		same = own->end_ms == other->end_ms &&
		       own->from == ti_leds_portion(other->from, b->peak, a->peak) &&
		       own->to == ti_leds_portion(other->to, b->peak, a->peak);
	}
	return same;
}
