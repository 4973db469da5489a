// SPDX-License-Identifier: GPL-2.0-only
/* Make wishes from tuples: one for a whole LED, or one for each of its colours. */

#include <linux/slab.h>

#include "../internal.h"

static void ti_leds_free_colors(struct kref *ref)
{
	struct ti_leds_colors *colors = container_of(ref, struct ti_leds_colors, ref);

	for (unsigned int i = 0; i < colors->count; i++)
		ti_leds_pattern_put(&colors->color[i].wish.pattern);
	kfree(colors);
}

void ti_leds_wish_get(const struct ti_leds_wish *wish)
{
	ti_leds_pattern_get(&wish->pattern);
	if (wish->colors)
		kref_get(&wish->colors->ref);
}

void ti_leds_wish_put(const struct ti_leds_wish *wish)
{
	ti_leds_pattern_put(&wish->pattern);
	if (wish->colors)
		kref_put(&wish->colors->ref, ti_leds_free_colors);
}

/* Complete @wish, which has only its pattern. One that never changes is a steady level. */
void ti_leds_complete_wish(struct ti_leds_wish *wish, const struct ti_led *led, unsigned int color,
			   u32 repeat)
{
	struct ti_leds_pattern *pattern = &wish->pattern;

	if (!repeat)
		pattern->last = pattern->peak;
	if (pattern->low != pattern->peak || pattern->last != pattern->peak) {
		ti_leds_fit_pattern(wish, ti_leds_board_of(led), ti_leds_channel(led, color),
				    repeat);
		return;
	}
	ti_leds_pattern_put(pattern);
	*pattern = (struct ti_leds_pattern) { .peak = pattern->peak, .last = pattern->peak };
}

/* Make the zeroed @wish for the line of @color in the valid @table. */
int ti_leds_make_line(struct ti_leds_wish *wish, const struct ti_led *led, unsigned int color,
		      const struct ti_leds_table *table)
{
	bool switched = ti_leds_output_of(led, color)->switched;
	u32 len = table->count / (table->levels + 1);
	struct led_pattern *tuples = kcalloc(len, sizeof(*tuples), GFP_KERNEL);
	int ret;

	if (!tuples)
		return -ENOMEM;

	for (u32 i = 0; i < len; i++) {
		const u32 *cells = &table->cells[i * (table->levels + 1)];

		tuples[i].brightness = cells[table->levels > 1 ? color : 0];
		tuples[i].delta_t = cells[table->levels];
		/* As for multi_intensity, outputs that only switch show the strong colours. */
		for (u32 other = 0; switched && other < table->levels; other++)
			if (2 * tuples[i].brightness < cells[other])
				tuples[i].brightness = 0;
	}
	ret = ti_leds_pattern_init(&wish->pattern, tuples, len, switched ? 1 : TI_LEDS_FULL,
				   table->repeat);
	if (!ret)
		ti_leds_complete_wish(wish, led, color, table->repeat);
	kfree(tuples);
	return ret;
}

/* Give the zeroed @wish a dark one for each colour. The caller makes those, and joins them. */
int ti_leds_add_colors(struct ti_leds_wish *wish, const struct ti_led *led)
{
	wish->colors = kzalloc(struct_size(wish->colors, color, led->mc.num_colors), GFP_KERNEL);
	if (!wish->colors)
		return -ENOMEM;

	kref_init(&wish->colors->ref);
	wish->colors->count = led->mc.num_colors;
	return 0;
}

/* Sum the colours up in @wish, and let those that keep their proportion share the strongest's. */
void ti_leds_join_colors(struct ti_leds_wish *wish, u32 repeat)
{
	struct ti_leds_colors *colors = wish->colors;

	wish->state = repeat ? TI_LEDS_COUNTED : TI_LEDS_ENDLESS;
	wish->origin = TI_LEDS_UNSTARTED;
	for (unsigned int i = 0; i < colors->count; i++) {
		struct ti_leds_wish *own = &colors->color[i].wish;
		u8 peak = own->pattern.peak;

		INIT_LIST_HEAD(&colors->color[i].entry);
		wish->pattern.length_ms = max(wish->pattern.length_ms, own->pattern.length_ms);
		wish->pattern.peak = max(wish->pattern.peak, own->pattern.peak);
		wish->pattern.last = max(wish->pattern.last, own->pattern.last);
		wish->host_ms = max(wish->host_ms, own->host_ms);

		for (unsigned int j = 0; j < colors->count; j++) {
			const struct ti_leds_wish *other = &colors->color[j].wish;

			if (other->pattern.peak >= peak &&
			    ti_leds_is_scaled_from(&own->pattern, &other->pattern)) {
				colors->leader[i] = j;
				peak = other->pattern.peak;
			}
			/* A single fade is ended late, when any other kind would have gone on. */
			if (ti_leds_has_pattern(other) &&
			    other->wave.one_shot != own->wave.one_shot)
				own->playable = false;
		}
	}
}
