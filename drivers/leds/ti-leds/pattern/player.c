// SPDX-License-Identifier: GPL-2.0-only
/*
 * The host's player: the level of a blink or pattern at a time, and when that next changes.
 *
 * All times count from the pattern's origin, so it cannot drift. A jump happens at its own
 * time. A fade moves only at the steps of one clock, so that all fades leave in one sync.
 */

#include <linux/math64.h>

#include "pattern.h"

#define TI_LEDS_STEP_NS		(TI_LEDS_STEP_MS * NSEC_PER_MSEC)

/* The last step at or before @time */
static ktime_t ti_leds_last_step(ktime_t time)
{
	return div_u64(time, TI_LEDS_STEP_NS) * TI_LEDS_STEP_NS;
}

/* The first step at or after @time */
ktime_t ti_leds_next_step(ktime_t time)
{
	return ti_leds_last_step(time + TI_LEDS_STEP_NS - 1);
}

static struct ti_leds_span ti_leds_span(const struct ti_leds_pattern *pattern, u32 index,
					ktime_t start)
{
	struct ti_leds_line line = ti_leds_line(pattern, index);
	u64 ms = line.end_ms - ti_leds_line_start_ms(pattern, index);

	return (struct ti_leds_span) { line, index, start, ktime_add_ms(start, ms) };
}

struct ti_leds_span ti_leds_find_span(const struct ti_leds_player *player, ktime_t now)
{
	const struct ti_leds_pattern *pattern = player->pattern;
	u32 low = 0, high = pattern->count - 1;
	u64 into_ns;

	now = max(now, player->origin);
	div64_u64_rem(now - player->origin, pattern->length_ms * NSEC_PER_MSEC, &into_ns);
	while (low < high) {
		u32 middle = (low + high) / 2;

		if (into_ns < ti_leds_line(pattern, middle).end_ms * NSEC_PER_MSEC)
			high = middle;
		else
			low = middle + 1;
	}
	return ti_leds_span(pattern, low,
			    ktime_add_ms(now - into_ns, ti_leds_line_start_ms(pattern, low)));
}

/* The level of light that stands for a @brightness of the pattern */
u8 ti_leds_level_for(const struct ti_leds_player *player, unsigned int brightness)
{
	unsigned int level = DIV_ROUND_CLOSEST(brightness * player->top, player->pattern->peak);

	return ti_leds_fit_level(player->board, player->output, max(level, min(brightness, 1U)));
}

/* The line is rounded to a whole brightness, so one from 0 to 1 is lit from half way up. */
static u8 ti_leds_level_in(const struct ti_leds_player *player, const struct ti_leds_span *span,
			   ktime_t time)
{
	u64 sum;

	if (time <= span->start || span->line.from == span->line.to)
		return ti_leds_level_for(player, span->line.from);

	sum = span->line.from * (span->end - time) + span->line.to * (time - span->start);
	return ti_leds_level_for(player, DIV64_U64_ROUND_CLOSEST(sum, span->end - span->start));
}

/* Between two steps this may reach the end of a line, which is no reason to wake the host. */
u8 ti_leds_level_at(const struct ti_leds_player *player, ktime_t now)
{
	struct ti_leds_span span = ti_leds_find_span(player, now);

	return ti_leds_level_in(player, &span, ti_leds_last_step(now));
}

/* The first step of @span after @now that has another level than @level, or KTIME_MAX */
static ktime_t ti_leds_change_in(const struct ti_leds_player *player,
				 const struct ti_leds_span *span, ktime_t now, u8 level)
{
	ktime_t same = ti_leds_next_step(max(now + 1, span->start));
	ktime_t other = ti_leds_last_step(span->end - 1);

	if (same > other)
		return KTIME_MAX;
	if (ti_leds_level_in(player, span, same) != level)
		return same;
	if (ti_leds_level_in(player, span, other) == level)
		return KTIME_MAX;

	while (other - same > TI_LEDS_STEP_NS) {
		ktime_t middle = ti_leds_last_step(same + (other - same) / 2);

		if (ti_leds_level_in(player, span, middle) == level)
			same = middle;
		else
			other = middle;
	}
	return other;
}

/* Returns KTIME_MAX if the output shows all brightnesses of the pattern alike. */
ktime_t ti_leds_next_change(const struct ti_leds_player *player, ktime_t now)
{
	const struct ti_leds_pattern *pattern = player->pattern;
	struct ti_leds_span span = ti_leds_find_span(player, now);
	u8 level = ti_leds_level_in(player, &span, ti_leds_last_step(now));

	if (ti_leds_level_for(player, pattern->low) == ti_leds_level_for(player, pattern->peak))
		return KTIME_MAX;

	for (u32 n = 0; n <= pattern->count; n++) {
		ktime_t change = ti_leds_change_in(player, &span, now, level);
		u8 to = span.line.to;

		if (change != KTIME_MAX)
			return change;

		span = ti_leds_span(pattern, (span.index + 1) % pattern->count, span.end);
		if (span.line.from != to && ti_leds_level_for(player, span.line.from) != level)
			return span.start;
	}
	/* The steps of this repetition miss every change. Those of a later one may not. */
	return ti_leds_next_step(span.start);
}
