// SPDX-License-Identifier: GPL-2.0-only
/*
 * When the worker runs. A chip has one timer and one work item. Whoever needs the worker
 * (a wish, the next edge of a pattern, a retry) only makes it run earlier, so requests
 * cannot pile up, and the newest state always wins.
 */

#include <linux/export.h>

#include "../internal.h"

/* Have the worker run at @when at the latest; 0 is at once. Returns false if it is stopped. */
bool ti_leds_schedule(struct ti_leds_queue *queue, ktime_t when)
{
	lockdep_assert_held(&queue->lock);

	when = max(when, queue->retry_at);
	if (!queue->open || when >= queue->due)
		return queue->open;

	queue->due = when;
	if (when)
		hrtimer_start(&queue->timer, when, HRTIMER_MODE_ABS);
	else
		queue_work(system_highpri_wq, &queue->work);
	return true;
}

/**
 * ti_leds_sync_at() - have the chip's write() called again
 * @leds: the chip
 * @when: the latest time for it, on the boot-time clock
 *
 * Every sync forgets this, so write() asks anew for as long as it needs to.
 *
 * Context: Any.
 * Return: false if no worker will come, because the chip is suspended or stopped.
 */
bool ti_leds_sync_at(struct ti_leds *leds, ktime_t when)
{
	struct ti_leds_queue *queue = &leds->core->queue;
	unsigned long flags;
	bool open;

	spin_lock_irqsave(&queue->lock, flags);
	open = ti_leds_schedule(queue, when);
	spin_unlock_irqrestore(&queue->lock, flags);
	return open;
}
EXPORT_SYMBOL_GPL(ti_leds_sync_at);

static enum hrtimer_restart ti_leds_timer(struct hrtimer *timer)
{
	queue_work(system_highpri_wq, &container_of(timer, struct ti_leds_queue, timer)->work);
	return HRTIMER_NORESTART;
}

void ti_leds_queue_init(struct ti_leds_queue *queue, work_func_t worker)
{
	spin_lock_init(&queue->lock);
	INIT_LIST_HEAD(&queue->changed);
	INIT_WORK(&queue->work, worker);
	/* Patterns on the chip go on through suspend, so that time must count. */
	hrtimer_setup(&queue->timer, ti_leds_timer, CLOCK_BOOTTIME, HRTIMER_MODE_ABS);
	queue->due = KTIME_MAX;
	queue->percent = TI_LEDS_UNSCALED;
}
