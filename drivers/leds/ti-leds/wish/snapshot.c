// SPDX-License-Identifier: GPL-2.0-only
/*
 * The worker's copy of the wishes, which the planner reads with no spinlock held, and the
 * origins from which the host times their patterns. Callers hold &ti_leds.io.
 */

#include "../internal.h"

/* The endless patterns that the host plays, on all chips. Those that match share an origin. */
static LIST_HEAD(ti_leds_on_host);

/* Guards that list. The pattern and the origin of a copy do not change while it is listed. */
static DEFINE_MUTEX(ti_leds_on_host_lock);

static void ti_leds_drop_origin(struct ti_leds_copy *copy)
{
	if (!list_empty(&copy->entry)) {
		mutex_lock(&ti_leds_on_host_lock);
		list_del_init(&copy->entry);
		mutex_unlock(&ti_leds_on_host_lock);
	}
	copy->wish.origin = TI_LEDS_UNSTARTED;
}

/* What the planner is to read for @color */
static struct ti_leds_copy *ti_leds_copy_of(struct ti_led *led, unsigned int color)
{
	struct ti_leds_colors *colors = led->copy.wish.colors;

	if (colors && ti_leds_has_pattern(&led->copy.wish))
		return &colors->color[colors->leader[color]];
	return &led->copy;
}

static void ti_leds_drop_origins(struct ti_led *led)
{
	for (unsigned int i = 0; i < led->mc.num_colors; i++)
		ti_leds_drop_origin(ti_leds_copy_of(led, i));
}

/* Make @wish the copy. That takes over a reference to its lines. */
static void ti_leds_set_copy(struct ti_led *led, const struct ti_leds_wish *wish, const u8 *levels)
{
	/* Also true of any two levels, which differ only in what is copied one by one below. */
	bool same = wish->serial == led->copy.wish.serial && wish->colors == led->copy.wish.colors;

	if (!same)
		ti_leds_drop_origins(led);
	ti_leds_wish_put(&led->copy.wish);
	if (!same)
		led->copy.wish = *wish;
	led->copy.wish.state = wish->state;

	for (unsigned int i = 0; i < led->mc.num_colors; i++) {
		struct ti_leds_request *request =
			&led->core->sync.wishes.requests[ti_leds_channel(led, i)];
		struct ti_leds_wish *own = &ti_leds_copy_of(led, i)->wish;

		own->origin = same ? own->origin : wish->origin;
		own->serial = ti_leds_has_pattern(own) ? wish->serial : 0;
		own->brightness = wish->brightness;
		own->toggles = wish->toggles;
		request->wish = own;
		request->level = levels[i];
		request->intensity = ti_leds_intensity(led, wish, i) ?: 1;
	}
}

/*
 * The @levels of a @brightness that the probe found are what the pins showed, so they have been
 * scaled already. Raise them by as much as the chip's brightness lowers them, within the LED's
 * range. It then shows the lower of what was found and its scaled maximum, in the same colour.
 */
static void ti_leds_unscale(const struct ti_led *led, u8 brightness, u8 *levels)
{
	unsigned int max = led->mc.led_cdev.max_brightness, output = ti_leds_channel(led, 0);
	unsigned int percent = led->core->sync.wishes.percent;
	const struct ti_leds_board *board = ti_leds_board_of(led);
	bool fits;

	if (!percent || !ti_leds_is_scaled(board, output))
		return;

	fits = brightness <=
	       ti_leds_fit_level(board, output, DIV_ROUND_CLOSEST(max * percent, TI_LEDS_UNSCALED));
	for (unsigned int i = 0; i < led->mc.num_colors; i++) {
		if (fits)
			levels[i] = min(DIV_ROUND_CLOSEST(levels[i] * TI_LEDS_UNSCALED, percent),
					max);
		else
			levels[i] = DIV_ROUND_CLOSEST(levels[i] * max, brightness);
	}
}

/* Copy the wishes that have changed. Any that comes later calls for the worker again. */
void ti_leds_copy_wishes(struct ti_leds_core *core)
{
	struct ti_leds_queue *queue = &core->queue;
	u8 levels[LED_COLOR_ID_MAX];
	struct ti_leds_wish wish;
	unsigned long flags;
	LIST_HEAD(changed);

	spin_lock_irqsave(&queue->lock, flags);
	hrtimer_try_to_cancel(&queue->timer);
	queue->due = KTIME_MAX;
	core->sync.wishes.percent = queue->percent;
	list_splice_init(&queue->changed, &changed);
	while (!list_empty(&changed)) {
		struct ti_led *led = list_first_entry(&changed, struct ti_led, changed);
		bool kept = led->kept && led->kept == led->wish.brightness;

		list_del_init(&led->changed);
		/* Its copy depends on the chip's brightness, so each sync makes a new one. */
		if (kept)
			list_add_tail(&led->changed, &queue->changed);
		wish = led->wish;
		ti_leds_wish_get(&wish);
		memcpy(levels, led->levels, sizeof(levels));
		spin_unlock_irqrestore(&queue->lock, flags);

		if (kept)
			ti_leds_unscale(led, wish.brightness, levels);
		ti_leds_set_copy(led, &wish, levels);
		spin_lock_irqsave(&queue->lock, flags);
	}
	spin_unlock_irqrestore(&queue->lock, flags);
}

/* Change the copies to what is to stay once the host has gone. The wishes stay as they are. */
void ti_leds_copy_final(struct ti_leds_core *core)
{
	u8 levels[LED_COLOR_ID_MAX];
	struct ti_led *led;

	ti_leds_copy_wishes(core);
	list_for_each_entry(led, &core->list, entry) {
		struct ti_leds_wish steady = {};
		bool retained, ends;

		spin_lock_irq(&core->queue.lock);
		/* A dimmer gives no light of its own, and its members may be retained. */
		retained = led->mc.led_cdev.flags & LED_RETAIN_AT_SHUTDOWN || led->as_found ||
			   ti_leds_is_dimmer(led);
		ends = led->wish.state == TI_LEDS_COUNTED || led->cleared;
		if (retained && ends)
			steady = ti_leds_last_wish(led);
		spin_unlock_irq(&core->queue.lock);

		ti_leds_drop_origins(led);
		if (!retained || ends || led->copy.wish.state == TI_LEDS_PAUSED) {
			ti_leds_mix(led, &steady, levels);
			ti_leds_set_copy(led, &steady, levels);
		}
	}
}

/* Have the next sync undo ti_leds_copy_final(). */
void ti_leds_copy_all_again(struct ti_leds_core *core)
{
	struct ti_led *led;

	list_for_each_entry(led, &core->list, entry) {
		ti_leds_drop_origins(led);
		spin_lock_irq(&core->queue.lock);
		list_move_tail(&led->changed, &core->queue.changed);
		spin_unlock_irq(&core->queue.lock);
	}
}

static void ti_leds_find_origin(struct ti_leds_copy *copy, enum ti_leds_life life, ktime_t now)
{
	enum ti_leds_match best = TI_LEDS_UNRELATED;
	struct ti_leds_wish *wish = &copy->wish;
	const struct ti_leds_copy *other;

	if (!ti_leds_has_pattern(wish) || wish->origin != TI_LEDS_UNSTARTED)
		return;
	wish->origin = now;
	if (wish->state == TI_LEDS_COUNTED || life == TI_LEDS_STOPPED)
		return;

	/* Begun at a step, a fade reaches its peak at one, and its jumps leave with the steps. */
	if (wish->pattern.varies)
		wish->origin = ti_leds_next_step(now);

	mutex_lock(&ti_leds_on_host_lock);
	list_for_each_entry(other, &ti_leds_on_host, entry) {
		enum ti_leds_match match = ti_leds_match(&wish->pattern, &other->wish.pattern);

		if (match > best) {
			best = match;
			wish->origin = other->wish.origin;
		}
		if (best == TI_LEDS_SAME_LENGTH)
			break;
	}
	list_add(&copy->entry, &ti_leds_on_host);
	mutex_unlock(&ti_leds_on_host_lock);
}

/* Give an origin to each pattern that has none, in case the plan leaves it to the host. */
void ti_leds_start_patterns(struct ti_leds_core *core, ktime_t now)
{
	struct ti_led *led;

	list_for_each_entry(led, &core->list, entry) {
		if (!ti_leds_has_pattern(&led->copy.wish))
			continue;
		for (unsigned int i = 0; i < led->mc.num_colors; i++)
			ti_leds_find_origin(ti_leds_copy_of(led, i), core->sync.wishes.life, now);
	}
}

/* Has the last plan a generator playing the LED's pattern? */
bool ti_leds_is_on_chip(const struct ti_led *led)
{
	for (unsigned int i = 0; i < led->mc.num_colors; i++)
		if (led->core->sync.plan.pins[ti_leds_channel(led, i)].on_wave)
			return true;
	return false;
}

/* Note who plays each pattern in the new plan, which decides its origin and its end. */
void ti_leds_follow_plan(struct ti_leds_core *core)
{
	struct ti_led *led;
	unsigned long flags;

	list_for_each_entry(led, &core->list, entry) {
		ktime_t end = 0;

		if (!ti_leds_has_pattern(&led->copy.wish))
			continue;
		for (unsigned int i = 0; i < led->mc.num_colors; i++) {
			struct ti_leds_copy *copy = ti_leds_copy_of(led, i);
			const struct ti_leds_wish *wish = &copy->wish;
			bool on_chip = wish->playable && ti_leds_is_on_chip(led);
			u64 ms = on_chip ? wish->chip_ms : wish->host_ms;

			if (wish->state == TI_LEDS_COUNTED)
				end = max(end, ktime_add_ms(wish->origin, ms));
			/* The phase of a generator is not known, so the host would start afresh. */
			else if (on_chip && core->sync.plan.pins[ti_leds_channel(led, i)].on_wave)
				ti_leds_drop_origin(copy);
		}
		if (!end)
			continue;

		spin_lock_irqsave(&core->queue.lock, flags);
		if (led->wish.serial == led->copy.wish.serial)
			ti_leds_wish_end_at(led, end);
		spin_unlock_irqrestore(&core->queue.lock, flags);
	}
}
