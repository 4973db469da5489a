// SPDX-License-Identifier: GPL-2.0-only
/* Of the levels on offer, those that suit one LED best. Its colours are chosen together. */

#include <linux/bitfield.h>
#include <linux/math64.h>

#include "search.h"

/* The error of a colour is an angle in these parts of a radian, and this is 3 degrees. */
#define TI_LEDS_RADIAN		1024
#define TI_LEDS_SMALL_ANGLE	54

/* For the sake of its hue an LED may be a third brighter than it wants, and hardly more. */
static u32 ti_leds_brightness_error(const struct ti_leds_need *need, int level)
{
	return 32 * max(level - need->wanted * 4 / 3, 0);
}

/*
 * How far a multicolor LED is from what it wants, if its outputs have @levels: the angle between
 * the two colours as vectors. Half the brightness counts for a degree. The levels that were asked
 * for must be beaten clearly.
 */
static u32 ti_leds_color_error(const struct ti_leds_need *needs, unsigned int led, const u8 *levels)
{
	int wanted = needs[led].wanted, peak = 1, angle;
	u32 dot = 0, hue_square = 0, shown_square = 0;
	unsigned long colors = needs[led].colors;
	bool exact = true;
	unsigned int i;
	u64 product;

	ti_leds_for_each_output(i, colors) {
		dot += needs[i].hue * levels[i];
		hue_square += needs[i].hue * needs[i].hue;
		shown_square += levels[i] * levels[i];
		peak = max_t(int, peak, levels[i]);
		exact &= levels[i] == needs[i].wanted;
	}
	product = (u64)hue_square * shown_square;
	angle = int_sqrt(div64_u64((product - (u64)dot * dot) * TI_LEDS_RADIAN * TI_LEDS_RADIAN,
				   product ?: 1));
	if (exact)
		return max(angle - TI_LEDS_SMALL_ANGLE, 0);
	return 1 + angle + 16 * abs(peak - wanted) / min(peak, wanted) +
	       ti_leds_brightness_error(&needs[led], peak);
}

/* What speaks against the @levels of a multicolor LED, whose kept levels have @kept_error */
static u32 ti_leds_color_flaws(const struct ti_leds_problem *p, unsigned int led, const u8 *levels,
			       u32 kept_error)
{
	unsigned long colors = p->needs[led].colors, lit = 0, moved = 0;
	u32 flaws = ti_leds_color_error(p->needs, led, levels), excess = 0;
	unsigned int i;

	ti_leds_for_each_output(i, colors) {
		lit |= levels[i] ? BIT(i) : 0;
		moved |= levels[i] != p->needs[i].kept ? BIT(i) : 0;
		excess += max(levels[i] - p->needs[i].ceiling, 0);
	}
	/* A weaker colour may be dark for the sake of the hue, but not to make room in suspend. */
	if (!lit || p->varying & ~lit & BIT(led) || (p->asleep && lit != colors))
		flaws |= TI_LEDS_FLAW_DARK;
	if (moved & p->unchanged && flaws >= kept_error)
		flaws |= TI_LEDS_FLAW_FURTHER;
	return flaws | FIELD_PREP(TI_LEDS_FLAW_EXCESS, excess);
}

/*
 * Of the outputs @colors that have a @next level, the first to round up to it as the wanted colour
 * grows brighter. The smallest angle lies on that way. Levels above a ceiling come last.
 */
static int ti_leds_next_to_rise(const struct ti_leds_need *needs, unsigned long colors,
				const u8 *levels, const u8 *next)
{
	unsigned int soonest = UINT_MAX, i;
	int first = TI_LEDS_NONE;

	ti_leds_for_each_output(i, colors) {
		unsigned int when = (levels[i] + next[i]) * TI_LEDS_FULL / needs[i].hue;

		when += next[i] > needs[i].ceiling ? 2 * TI_LEDS_FULL * TI_LEDS_FULL : 0;
		if (next[i] && when < soonest) {
			soonest = when;
			first = i;
		}
	}
	return first;
}

static u32 ti_leds_choose_color(const struct ti_leds_problem *p,
				const struct ti_leds_offers *offers, unsigned int led, u8 *given)
{
	u32 least = TI_LEDS_FLAW_DARK | TI_LEDS_FLAW_FURTHER, kept_error = 0, flaws;
	unsigned long colors = p->needs[led].colors;
	bool can_keep = p->unchanged & BIT(led);
	u8 levels[TI_LEDS_MAX_SHARED], next[TI_LEDS_MAX_SHARED], lowest;
	int rises, i;

	ti_leds_for_each_output(i, colors) {
		levels[i] = p->needs[i].kept;
		can_keep &= !levels[i] ||
			    ti_leds_next_offer(offers->levels[i], levels[i] - 1) == levels[i];
	}
	if (p->unchanged & BIT(led))
		kept_error = ti_leds_color_error(p->needs, led, levels);
	if (can_keep)
		least = ti_leds_color_flaws(p, led, levels, kept_error);
	ti_leds_for_each_output(i, colors) {
		given[i] = can_keep ? levels[i] : 0;
		levels[i] = 0;
		next[i] = ti_leds_next_offer(offers->levels[i], 0);
	}

	lowest = next[led];
	while (least) {
		rises = ti_leds_next_to_rise(p->needs, colors, levels, next);
		/* Once the LED is too bright, it only gets worse. */
		if (rises == TI_LEDS_NONE ||
		    ti_leds_brightness_error(&p->needs[led], next[rises]) >= least)
			break;
		levels[rises] = next[rises];
		next[rises] = ti_leds_next_offer(offers->levels[rises], levels[rises]);
		if (levels[led] < lowest)
			continue;

		flaws = ti_leds_color_flaws(p, led, levels, kept_error);
		if (flaws >= least)
			continue;
		least = flaws;
		ti_leds_for_each_output(i, colors)
			given[i] = levels[i];
	}
	return least;
}

/* Put into @given the levels of @led that have the least flaws, and return those flaws. */
u32 ti_leds_choose_levels(const struct ti_leds_problem *p, const struct ti_leds_offers *offers,
			  unsigned int led, u8 *given)
{
	u32 least = TI_LEDS_FLAW_DARK | TI_LEDS_FLAW_FURTHER;
	const struct ti_leds_need *need = &p->needs[led];

	if (need->colors != BIT(led))
		return ti_leds_choose_color(p, offers, led, given);

	for (int n = 0; n < ARRAY_SIZE(offers->levels[led]); n++) {
		int level = offers->levels[led][n];
		u32 flaws = abs(level - need->wanted);

		if (p->unchanged & BIT(led) && level != need->kept &&
		    flaws >= abs(need->kept - need->wanted))
			flaws |= TI_LEDS_FLAW_FURTHER;
		flaws |= FIELD_PREP(TI_LEDS_FLAW_EXCESS, max(level - need->ceiling, 0));
		if (level && flaws < least) {
			least = flaws;
			given[led] = level;
		}
	}
	return least;
}
