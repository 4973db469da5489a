// SPDX-License-Identifier: GPL-2.0-only
/*
 * The one writer of each LED's wish: what a request means in each state, and how a
 * pattern ends. Callers hold &ti_leds_queue.lock.
 */

#include "../internal.h"

/*
 * The pattern trigger clears a pattern before it sets the next, even to change just the
 * repeat count. The old one plays on for this long, and so keeps its generator.
 */
#define TI_LEDS_CLEAR_MS	15

/* The share of @color in the colour of @wish: that of its own line, or else multi_intensity */
u8 ti_leds_intensity(const struct ti_led *led, const struct ti_leds_wish *wish, unsigned int color)
{
	const struct ti_leds_pattern *own;

	if (!wish->colors)
		return min_t(u32, READ_ONCE(led->mc.subled_info[color].intensity), TI_LEDS_FULL);
	own = &wish->colors->color[color].wish.pattern;
	return ti_leds_has_pattern(wish) ? own->peak : own->last;
}

/*
 * The level of each colour for @wish. Programs write intensities up to 255 whatever the
 * LED's range, so a colour that exceeds the range is scaled into it as a whole. An output
 * that only switches is lit from a half; any other is dark only for a factor of 0.
 */
void ti_leds_mix(const struct ti_led *led, const struct ti_leds_wish *wish, u8 *levels)
{
	unsigned int brightness = wish->state == TI_LEDS_NEVER_ON ? 0 : wish->brightness;
	unsigned int full = wish->colors ? 1 : led->mc.led_cdev.max_brightness;

	for (unsigned int i = 0; i < led->mc.num_colors; i++) {
		levels[i] = ti_leds_intensity(led, wish, i);
		full = max_t(unsigned int, full, levels[i]);
	}
	for (unsigned int i = 0; i < led->mc.num_colors; i++) {
		if (ti_leds_output_of(led, i)->switched)
			levels[i] = DIV_ROUND_CLOSEST(brightness * levels[i], full) * TI_LEDS_FULL;
		else
			levels[i] = ti_leds_portion(levels[i], full, brightness);
	}
}

/* Set the brightness, and have the wish copied. Returns whether the light may change. */
static bool ti_leds_set_brightness(struct ti_led *led, u8 brightness)
{
	bool differs = brightness != led->wish.brightness;

	led->wish.brightness = brightness;
	ti_leds_mix(led, &led->wish, led->levels);
	led->as_found = false;
	if (list_empty(&led->changed))
		list_add_tail(&led->changed, &led->core->queue.changed);
	/* A new multi_intensity comes as the same brightness again. */
	return differs || (brightness && ti_leds_has_colors(led));
}

static void ti_leds_replace(struct ti_led *led, const struct ti_leds_wish *wish)
{
	u8 toggles = led->wish.toggles;

	ti_leds_wish_put(&led->wish);
	led->wish = *wish;
	led->wish.toggles = toggles;
	led->cleared = false;
	led->end = KTIME_MAX;
	hrtimer_try_to_cancel(&led->timer);
}

/* Make @wish the LED's. That takes over the reference to its lines. */
void ti_leds_wish_for(struct ti_led *led, const struct ti_leds_wish *wish, u8 brightness)
{
	ti_leds_replace(led, wish);
	led->serial = led->serial + 1 ?: 1;
	led->wish.serial = ti_leds_has_pattern(wish) ? led->serial : 0;
	/* Patterns are started by the worker, which a chip brightness of 0 keeps away. */
	if (wish->state == TI_LEDS_COUNTED && !led->core->queue.percent) {
		led->wish.origin = ktime_get_boottime();
		ti_leds_wish_end_at(led, ktime_add_ms(led->wish.origin, wish->host_ms));
	}
	ti_leds_set_brightness(led, brightness);
}

/* Wish for a state with no pattern. Returns whether the worker has anything to do. */
bool ti_leds_wish_level(struct ti_led *led, enum ti_leds_state state, u8 brightness)
{
	bool new_state = state != led->wish.state || led->wish.colors;

	if (ti_leds_has_pattern(&led->wish) || led->wish.colors)
		ti_leds_replace(led, &(struct ti_leds_wish) {});
	led->wish.state = state;
	return ti_leds_set_brightness(led, brightness) || new_state;
}

/* Returns whether the worker has anything to do. */
bool ti_leds_wish_brightness(struct ti_led *led, u8 brightness, bool triggered)
{
	struct ti_leds_wish *wish = &led->wish;
	bool was_lit = ti_leds_is_on(wish);

	if (brightness && (wish->state >= TI_LEDS_NEVER_ON || wish->colors) &&
	    wish->state != TI_LEDS_INHERITED && !led->cleared)
		return ti_leds_set_brightness(led, brightness);
	if (!triggered)
		return ti_leds_wish_level(led, TI_LEDS_STEADY, brightness);

	wish->toggles += was_lit != !!brightness;
	if (brightness)
		return ti_leds_wish_level(led, TI_LEDS_TRIGGERED, brightness);
	/* The trigger will light the LED again, which must not find its generator given away. */
	if (was_lit || wish->state == TI_LEDS_PAUSED)
		return ti_leds_wish_level(led, TI_LEDS_PAUSED, wish->brightness);
	return ti_leds_wish_level(led, TI_LEDS_STEADY, 0);
}

/* Where a counted pattern stops, scaled as the rest of it is. The caller gets a reference. */
struct ti_leds_wish ti_leds_last_wish(const struct ti_led *led)
{
	const struct ti_leds_wish *wish = &led->wish;
	struct ti_leds_wish last = {};

	if (!led->cleared)
		last.brightness = ti_leds_portion(wish->pattern.last, wish->pattern.peak,
						  wish->brightness);
	last.colors = last.brightness ? wish->colors : NULL;
	ti_leds_wish_get(&last);
	return last;
}

/* Have the LED's counted pattern end at @end. */
void ti_leds_wish_end_at(struct ti_led *led, ktime_t end)
{
	if (end != led->end && !led->cleared)
		hrtimer_start(&led->timer, end, HRTIMER_MODE_ABS_SOFT);
	led->end = end;
}

/* End any pattern from hw_pattern, dark, unless another follows at once. */
void ti_leds_wish_clear(struct ti_led *led)
{
	if (led->wish.state < TI_LEDS_ENDLESS)
		return;

	led->mc.led_cdev.brightness = 0;
	if (!led->cleared)
		hrtimer_start(&led->timer, ms_to_ktime(TI_LEDS_CLEAR_MS), HRTIMER_MODE_REL_SOFT);
	led->cleared = true;
}

/* The next pattern is refused or the same, so let the one that was cleared for it go on. */
void ti_leds_wish_restore(struct ti_led *led)
{
	if (!led->cleared)
		return;

	led->cleared = false;
	led->mc.led_cdev.brightness = led->wish.brightness;
	if (led->end != KTIME_MAX)
		hrtimer_start(&led->timer, led->end, HRTIMER_MODE_ABS_SOFT);
}

static enum hrtimer_restart ti_leds_wish_ends(struct hrtimer *timer)
{
	struct ti_led *led = container_of(timer, struct ti_led, timer);
	struct ti_leds_queue *queue = &led->core->queue;
	unsigned long flags;

	spin_lock_irqsave(&queue->lock, flags);
	if (led->cleared || ktime_get_boottime() >= led->end) {
		const struct ti_leds_wish last = ti_leds_last_wish(led);

		led->mc.led_cdev.brightness = last.brightness;
		ti_leds_wish_for(led, &last, last.brightness);
		if (queue->percent)
			ti_leds_schedule(queue, 0);
	}
	spin_unlock_irqrestore(&queue->lock, flags);
	return HRTIMER_NORESTART;
}

void ti_leds_wish_init(struct ti_led *led)
{
	INIT_LIST_HEAD(&led->changed);
	/* Soft, so that interrupts come through when the patterns of a whole chain end at once */
	hrtimer_setup(&led->timer, ti_leds_wish_ends, CLOCK_BOOTTIME, HRTIMER_MODE_ABS_SOFT);
	led->end = KTIME_MAX;
}
