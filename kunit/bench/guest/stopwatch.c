// SPDX-License-Identifier: GPL-2.0-only
/* Time an LED's callback, and its chip's planner on wishes that never reach the pins. */

#include <linux/leds.h>
#include <linux/slab.h>
#include <linux/sort.h>

#include "../../../drivers/leds/ti-leds/ti-leds.h"
#include "../../rig/planner.h"
#include "meter.h"

#define STOPWATCH_CALLS	16

#define STOPWATCH_PLANS	16

/* The scenes from %COLORS on have an LED of three colours on each three outputs. */
enum {
	RATES, LEVELS, RATES_AND_LEVELS, DIM_RATES, FADES, DIM_BREATHS,
	COLORS, COLOR_RATES, COLOR_FADES, SCENES
};

/**
 * struct stopwatch - a chip's wishes and plans, and how long each plan took
 * @board: the chip
 * @wishes: its wishes
 * @each: memory for the wish of each output
 * @plans: the last plan, and the next
 * @step_ns: the longest plan that did not search
 */
struct stopwatch {
	const struct ti_leds_board *board;
	struct ti_leds_wishes wishes;
	struct ti_leds_wish *each;
	struct ti_leds_plan plans[2];
	u32 step_ns;
};

/* The time that each search took. A plan has at most four. */
static u32 stopwatch_searches_ns[4 * SCENES * STOPWATCH_PLANS];

static void stopwatch_on_search(bool begins)
{
	u32 *ns = &stopwatch_searches_ns[rig_searches - 1];

	*ns = ktime_get_ns() - (begins ? 0 : *ns);
}

/* No two outputs want the same. */
static void stopwatch_wish(struct stopwatch *watch, unsigned int i, int scene, int turn)
{
	static const u32 times[] = { 64, 128, 192, 256, 384, 512, 768, 1024 };
	const struct led_pattern fade[] = { { 900 + i, 0 }, { 300, 255 }, { 700, 100 } };
	const struct led_pattern breath[] = { { times[i % 8], 0 }, { times[i / 8 % 8], 255 } };
	const struct ti_leds_board *board = watch->board;
	u8 dim = board->outputs[i].switched ? TI_LEDS_FULL : 17 + (2 * i + turn) % 31 * 7;
	struct ti_leds_request *request = &watch->wishes.requests[i];
	struct ti_leds_wish *wish = &watch->each[i];

	ti_leds_pattern_put(&wish->pattern);
	*wish = (struct ti_leds_wish) { .brightness = dim };
	*request = (struct ti_leds_request) {
		.wish = scene >= COLORS ? wish - i % 3 : wish,
		.level = scene == RATES || scene == FADES ? TI_LEDS_FULL : dim,
		.intensity = dim,
		.role = TI_LEDS_LED,
	};
	if (scene == LEVELS || scene == COLORS || (scene == RATES_AND_LEVELS && !(i % 16)))
		return;

	if (scene == RATES_AND_LEVELS)
		request->level = TI_LEDS_FULL;
	if ((scene == FADES && !ti_leds_pattern_init(&wish->pattern, fade, 3, 255, false)) ||
	    ((scene == DIM_BREATHS || scene == COLOR_FADES) &&
	     !ti_leds_pattern_init(&wish->pattern, breath, 2, 255, false)))
		ti_leds_fit_pattern(wish, board, i, 0);
	else
		ti_leds_fit_blink(wish, board, i, 128 + 64 * (i / 4), 64 + 64 * (i % 4));
	wish->serial = 1 + scene + SCENES * turn;
	wish->origin = ms_to_ktime(i * 97 % 1000);
}

/*
 * Every LED changes at once, and later the first alone. In between the chip is dimmed and
 * suspended, and patterns might return to it.
 */
static void stopwatch_scene(struct stopwatch *watch, int scene)
{
	for (int n = 0; n < STOPWATCH_PLANS; n++) {
		unsigned long searches = rig_searches;
		u64 ns;

		for (unsigned int i = 0; i < watch->board->num_outputs; i++)
			if (!n || n == 12 || (!i && n % 4 == 2))
				stopwatch_wish(watch, i, scene, n / 2);
		watch->wishes.percent = n < 8 ? TI_LEDS_UNSCALED : 90;
		watch->wishes.life = n % 8 == 7 ? TI_LEDS_SUSPENDED : TI_LEDS_RUNNING;

		/* Or the time of other tasks would count too. */
		local_irq_disable();
		ns = ktime_get_ns();
		ti_leds_plan(&watch->plans[!(n % 2)], watch->board, &watch->wishes,
			     &watch->plans[n % 2], ms_to_ktime(1000 + 900 * (scene * 16 + n)));
		ns = ktime_get_ns() - ns;
		local_irq_enable();

		if (searches == rig_searches)
			watch->step_ns = max_t(u32, watch->step_ns, ns);
	}
}

static int stopwatch_compare(const void *a, const void *b)
{
	return (*(const u32 *)a > *(const u32 *)b) - (*(const u32 *)a < *(const u32 *)b);
}

/* The mean time to switch @cdev on or off, in nanoseconds. It is left off. */
u64 stopwatch_callback(struct led_classdev *cdev)
{
	unsigned long flags;
	u64 ns;

	local_irq_save(flags);
	/* Only the first request after a sync has to call for the worker. */
	cdev->brightness_set(cdev, 1);
	cdev->brightness_set(cdev, 0);
	ns = ktime_get_ns();
	for (int i = 1; i <= STOPWATCH_CALLS; i++)
		cdev->brightness_set(cdev, i % 2);
	ns = ktime_get_ns() - ns;
	local_irq_restore(flags);
	return ns / STOPWATCH_CALLS;
}

/* Time the planner for the chip of @cdev. */
struct stopwatch_plans stopwatch_plans(struct led_classdev *cdev)
{
	const struct ti_leds *leds = dev_get_drvdata(cdev->dev->parent);
	const gfp_t gfp = GFP_KERNEL | __GFP_ZERO | __GFP_NOFAIL;
	unsigned int entries = ti_leds_num_entries(&leds->board);
	struct ti_leds_pin *pins = kvmalloc_array(2 * entries, sizeof(*pins), gfp);
	struct stopwatch *watch = kmalloc(sizeof(*watch), gfp);
	struct stopwatch_plans times = {};

	watch->board = &leds->board;
	watch->each = kvmalloc_array(entries, sizeof(*watch->each), gfp);
	watch->wishes.requests = kvmalloc_array(entries, sizeof(*watch->wishes.requests), gfp);
	watch->plans[0].pins = pins;
	watch->plans[1].pins = pins + entries;
	rig_searches = 0;
	rig_on_search = stopwatch_on_search;
	for (int scene = 0; scene < SCENES; scene++)
		stopwatch_scene(watch, scene);

	sort(stopwatch_searches_ns, rig_searches, sizeof(u32), stopwatch_compare, NULL);
	times.step_ns = watch->step_ns;
	if (rig_searches) {
		times.median_search_ns = stopwatch_searches_ns[rig_searches / 2];
		times.longest_search_ns = stopwatch_searches_ns[rig_searches - 1];
	}

	for (unsigned int i = 0; i < leds->board.num_outputs; i++)
		ti_leds_pattern_put(&watch->each[i].pattern);
	kvfree(watch->wishes.requests);
	kvfree(watch->each);
	kvfree(pins);
	kfree(watch);
	return times;
}
