/* SPDX-License-Identifier: GPL-2.0-only */
/* A pattern: a brightness that follows straight lines, over and over. */
#ifndef TI_LEDS_PATTERN_H
#define TI_LEDS_PATTERN_H

#include <linux/kref.h>

#include "../board.h"
#include "../wave.h"

struct led_pattern;

/* Nearly 25 days. Longer times are cut to this, so that sums cannot overflow. */
#define TI_LEDS_MAX_MS		INT_MAX

/* The host moves all fades at the multiples of this on the boot-time clock. */
#define TI_LEDS_STEP_MS		20

/* A fade, or a rest beside a fade, that takes no longer than this is too short to see. */
#define TI_LEDS_UNSEEN_MS	10

/**
 * struct ti_leds_line - a tuple that takes time, or several at one brightness
 * @end_ms: when it ends, from the start of the pattern
 * @from: its brightness
 * @to: the next tuple's brightness; if the next line starts at another, that is a jump
 */
struct ti_leds_line {
	u64 end_ms;
	u8 from;
	u8 to;
};

struct ti_leds_lines {
	struct kref ref;
	struct ti_leds_line line[];
};

/**
 * struct ti_leds_pattern - a pattern
 * @lines: its lines. NULL for a blink, whose callback may not allocate memory.
 * @length_ms: the time that all lines take
 * @period_ms: a time after which it repeats: @length_ms, or a part of it
 * @on_ms: the length of its pulses if it looks like a blink and starts with one; else 0
 * @count: how many lines it has
 * @hash: equal for equal lines
 * @low: its lowest brightness
 * @floor: the lowest brightness at which it has to be lit: on a line between two lit levels,
 *	or else near its peak
 * @peak: its highest brightness, which for a counted pattern may be @last
 * @last: the brightness of its last tuple, at which a counted pattern stops
 * @varies: it has a brightness other than 0 and @peak
 */
struct ti_leds_pattern {
	struct ti_leds_lines *lines;
	u64 length_ms;
	u64 period_ms;
	u32 on_ms;
	u32 count;
	u32 hash;
	u8 low;
	u8 floor;
	u8 peak;
	u8 last;
	bool varies;
};

static inline void ti_leds_pattern_get(const struct ti_leds_pattern *pattern)
{
	if (pattern->lines)
		kref_get(&pattern->lines->ref);
}

/* From this brightness up, a pattern is near its peak. */
static inline u8 ti_leds_near_peak(const struct ti_leds_pattern *pattern)
{
	return pattern->peak - pattern->peak / 4;
}

static inline struct ti_leds_line ti_leds_line(const struct ti_leds_pattern *pattern, u32 i)
{
	if (pattern->lines)
		return pattern->lines->line[i];
	if (i)
		return (struct ti_leds_line) { pattern->length_ms, 0, 0 };
	return (struct ti_leds_line) { pattern->on_ms, pattern->peak, pattern->peak };
}

static inline u64 ti_leds_line_start_ms(const struct ti_leds_pattern *pattern, u32 i)
{
	return i ? ti_leds_line(pattern, i - 1).end_ms : 0;
}

/**
 * struct ti_leds_table - tuples, each of some levels from 0 to 255 and then a time
 * @cells: all their numbers
 * @count: how many those are
 * @levels: how many levels a tuple has
 * @repeat: how often they are played; 0 is for ever
 */
struct ti_leds_table {
	u32 *cells;
	u32 count;
	u32 levels;
	u32 repeat;
};

/* How closely two endless patterns belong together */
enum ti_leds_match {
	TI_LEDS_UNRELATED,
	TI_LEDS_SAME_PERIOD,
	TI_LEDS_SAME_LENGTH,
};

/* The share @level of @full, of a range up to @top. Only a factor of 0 makes it dark. */
static inline u8 ti_leds_portion(unsigned int level, unsigned int full, unsigned int top)
{
	return level && top ? max(DIV_ROUND_CLOSEST(level * top, full), 1U) : 0;
}

/* pattern.c */
int ti_leds_pattern_init(struct ti_leds_pattern *pattern, const struct led_pattern *tuples,
			 u32 len, u8 max_brightness, bool counted);
struct ti_leds_pattern ti_leds_blink_pattern(u32 on_ms, u32 off_ms);
void ti_leds_pattern_put(const struct ti_leds_pattern *pattern);
enum ti_leds_match ti_leds_match(const struct ti_leds_pattern *a, const struct ti_leds_pattern *b);
bool ti_leds_is_scaled_from(const struct ti_leds_pattern *a, const struct ti_leds_pattern *b);

/* table.c */
const char *ti_leds_check_table(const struct ti_leds_table *table);
const char *ti_leds_parse_table(struct ti_leds_table *table, const char *text, size_t size);

/**
 * struct ti_leds_player - a pattern, as the host plays it on one output
 * @pattern: the pattern
 * @origin: a time at which it begins; before that, it waits at its first brightness
 * @board: the chip
 * @output: the output, whose levels and limit apply
 * @top: the level of light that stands for the pattern's peak
 */
struct ti_leds_player {
	const struct ti_leds_pattern *pattern;
	ktime_t origin;
	const struct ti_leds_board *board;
	unsigned int output;
	u8 top;
};

/* One line of a pattern, in one of its repetitions */
struct ti_leds_span {
	struct ti_leds_line line;
	u32 index;
	ktime_t start;
	ktime_t end;
};

/* player.c */
ktime_t ti_leds_next_step(ktime_t time);
struct ti_leds_span ti_leds_find_span(const struct ti_leds_player *player, ktime_t now);
u8 ti_leds_level_for(const struct ti_leds_player *player, unsigned int brightness);
u8 ti_leds_level_at(const struct ti_leds_player *player, ktime_t now);
ktime_t ti_leds_next_change(const struct ti_leds_player *player, ktime_t now);

/**
 * struct ti_leds_shape - a pattern, read as a train of pulses
 * @min_ms: the shortest that each time of a wave is, among the pulses
 * @max_ms: the longest
 * @pulses: how many pulses the pattern has
 * @lead_ms: how far into the segment @first it begins
 * @first: the segment in which it begins
 */
struct ti_leds_shape {
	u32 min_ms[TI_LEDS_TIMES];
	u32 max_ms[TI_LEDS_TIMES];
	u32 pulses;
	u32 lead_ms;
	u8 first;
};

/* shape.c */
bool ti_leds_read_shape(struct ti_leds_shape *shape, const struct ti_leds_pattern *pattern,
			u8 tolerance, unsigned int into_off, unsigned int into_on);

#endif
