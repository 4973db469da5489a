// SPDX-License-Identifier: GPL-2.0-only
/* Time an LED's callback, and its chip's planner on wishes that never reach the pins. */

#include <linux/leds.h>
#include <linux/slab.h>

#include "../../drivers/leds/ti-leds/ti-leds.h"
#include "../rig/planner.h"
#include "meter.h"

#define STOPWATCH_CALLS	16

enum { RATES, LEVELS, RATES_AND_LEVELS, DIM_RATES, FADES, SCENES };

/* No two outputs want the same. */
static void stopwatch_wish(struct ti_leds_request *request, struct ti_leds_wish *wish,
			   const struct ti_leds_board *board, unsigned int i, int scene)
{
	const struct led_pattern breath[] = { { 900 + i, 0 }, { 300, 255 }, { 700, 100 } };
	u8 dim = board->outputs[i].switched ? TI_LEDS_FULL : 17 + i % 16 * 14;

	ti_leds_pattern_put(&wish->pattern);
	*wish = (struct ti_leds_wish) {};
	*request = (struct ti_leds_request) { wish, TI_LEDS_FULL, TI_LEDS_LED };
	if (scene == LEVELS || (scene == RATES_AND_LEVELS && !(i % 16))) {
		wish->brightness = dim;
		request->level = dim;
		return;
	}

	if (scene == FADES && !ti_leds_pattern_init(&wish->pattern, breath, 3, 255, false))
		ti_leds_fit_pattern(wish, board, i, 0);
	else
		ti_leds_fit_blink(wish, board, i, 128 + 64 * (i / 4), 64 + 64 * (i % 4));
	request->level = scene == DIM_RATES ? dim : TI_LEDS_FULL;
	wish->serial = 1 + scene;
	wish->origin = ms_to_ktime(i * 97 % 1000);
}

/* The longest of a few plans. In the later ones, patterns might return to the chip. */
static u64 stopwatch_plan(struct ti_leds_plan *plans, const struct ti_leds_board *board,
			  struct ti_leds_wishes *wishes)
{
	u64 longest = 0;

	for (int i = 0; i < 8; i++) {
		ktime_t now = ms_to_ktime(1000 + 900 * i);
		u64 start_ns;

		wishes->percent = i < 4 ? TI_LEDS_UNSCALED : 40;
		/* Or the time of other tasks would count too. */
		local_irq_disable();
		start_ns = ktime_get_ns();
		ti_leds_plan(&plans[!(i % 2)], board, wishes, &plans[i % 2], now);
		longest = max(longest, ktime_get_ns() - start_ns);
		local_irq_enable();
	}
	return longest;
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

/* The longest plan for the chip of @cdev, in nanoseconds */
u64 stopwatch_longest_plan(struct led_classdev *cdev)
{
	const struct ti_leds *leds = dev_get_drvdata(cdev->dev->parent);
	const gfp_t gfp = GFP_KERNEL | __GFP_ZERO | __GFP_NOFAIL;
	const struct ti_leds_board *board = &leds->board;
	unsigned int entries = ti_leds_num_entries(board);
	struct ti_leds_pin *pins = kvmalloc_array(2 * entries, sizeof(*pins), gfp);
	struct ti_leds_wish *each = kvmalloc_array(entries, sizeof(*each), gfp);
	struct ti_leds_plan plans[] = { { .pins = pins }, { .pins = pins + entries } };
	struct ti_leds_wishes wishes = {
		.requests = kvmalloc_array(entries, sizeof(*wishes.requests), gfp),
		.life = TI_LEDS_RUNNING,
	};
	u64 longest = 0;

	for (int scene = 0; scene < SCENES; scene++) {
		for (unsigned int i = 0; i < board->num_outputs; i++)
			stopwatch_wish(&wishes.requests[i], &each[i], board, i, scene);
		longest = max(longest, stopwatch_plan(plans, board, &wishes));
	}

	for (unsigned int i = 0; i < board->num_outputs; i++)
		ti_leds_pattern_put(&each[i].pattern);
	kvfree(wishes.requests);
	kvfree(each);
	kvfree(pins);
	return longest;
}
