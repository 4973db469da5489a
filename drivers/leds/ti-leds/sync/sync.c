// SPDX-License-Identifier: GPL-2.0-only
/* Sync: plan the wishes, bring the chip up to the plan, and deal with a chip that fails. */

#include <linux/delay.h>
#include <linux/export.h>
#include <linux/pm_runtime.h>

#include "../internal.h"

#define TI_LEDS_RETRY_MIN_MS	2U
#define TI_LEDS_RETRY_MAX_MS	1000U

/* A chip that has not answered for so long is reset by its pin, but only so often. */
#define TI_LEDS_RESET_AFTER_S	5
#define TI_LEDS_RESET_EVERY_S	60

/* A sync that no retry can follow is itself tried for so long. */
#define TI_LEDS_LAST_TRY_MS	500
#define TI_LEDS_LAST_PAUSE_MS	10

static bool ti_leds_is_running(const struct ti_leds *leds)
{
	return leds->core->sync.wishes.life == TI_LEDS_RUNNING;
}

static bool ti_leds_is_needed(const struct ti_leds *leds)
{
	return ti_leds_needs_power(&leds->board, &leds->core->sync.wishes, &leds->core->sync.plan);
}

/* A reset would release a GPIO line or stop a PWM, behind the back of its consumer. */
static bool ti_leds_may_reset(const struct ti_leds *leds)
{
	const struct ti_leds_request *requests = leds->core->sync.wishes.requests;

	for (unsigned int i = 0; i < leds->board.num_outputs; i++)
		if (requests[i].requested || requests[i].sinks)
			return false;
	return leds->pins;
}

static void ti_leds_reset_if_stuck(struct ti_leds *leds)
{
	struct ti_leds_sync *sync = &leds->core->sync;
	ktime_t now = sync->failing_since ? ktime_get_boottime() : 0;

	if (now < sync->failing_since + TI_LEDS_RESET_AFTER_S * (s64)NSEC_PER_SEC ||
	    (sync->reset_at && now < sync->reset_at + TI_LEDS_RESET_EVERY_S * (s64)NSEC_PER_SEC) ||
	    !ti_leds_is_running(leds) || !ti_leds_may_reset(leds) || ti_leds_power_disable(leds))
		return;

	dev_warn(leds->dev, "no answer for %d s; resetting the chip\n", TI_LEDS_RESET_AFTER_S);
	sync->reset_at = now;
}

static bool ti_leds_must_wake(struct ti_leds *leds, enum ti_leds_rest rest)
{
	if (rest == TI_LEDS_STAY_AWAKE || leds->contents == TI_LEDS_UNKNOWN)
		return true;
	/* How a dark chip sleeps is not always how it may be left for good. */
	if (leds->core->sync.wishes.life == TI_LEDS_STOPPED && !ti_leds_power_is_cut(leds))
		return true;
	return ti_leds_is_needed(leds);
}

/* Copy the wishes, and get the chip ready for a write, unless it may sleep on. */
static int ti_leds_prepare(struct ti_leds *leds, enum ti_leds_rest rest)
{
	struct ti_leds_core *core = leds->core;
	bool has_wishes = core->sync.wishes.life != TI_LEDS_STOPPED;
	int ret;

	if (has_wishes)
		ti_leds_copy_wishes(core);

	if (core->sync.asleep) {
		if (!ti_leds_must_wake(leds, rest))
			return 0;
		ret = ti_leds_power_hold(leds);
		if (ret)
			return ret;
		WRITE_ONCE(core->sync.asleep, false);
	}
	if (core->power.state == TI_LEDS_ENABLED && leds->contents == TI_LEDS_AS_WRITTEN)
		return 0;

	ret = ti_leds_power_on(leds) ?: ti_leds_recover(leds);
	/* That took time, in which no pattern is to have started. */
	if (has_wishes)
		ti_leds_copy_wishes(core);
	return ret;
}

static void ti_leds_replan(struct ti_leds *leds, ktime_t now)
{
	struct ti_leds_sync *sync = &leds->core->sync;
	const struct ti_leds_plan last = sync->plan;

	if (leds->board.chip->readiness)
		sync->wishes.readiness = leds->board.chip->readiness(leds);
	ti_leds_start_patterns(leds->core, now);
	swap(sync->plan.pins, sync->spare_pins);
	ti_leds_plan(&sync->plan, &leds->board, &sync->wishes, &last, now);
	ti_leds_follow_plan(leds->core);
}

static void ti_leds_report_starved(struct ti_leds *leds)
{
	struct ti_leds_sync *sync = &leds->core->sync;

	while (sync->plan.starved & ~sync->reported) {
		unsigned int output = __ffs(sync->plan.starved & ~sync->reported);
		const struct led_classdev_mc *led = leds->board.outputs[output].led;

		dev_warn(leds->dev,
			 "%s stays dark: no generator has a level within its max-brightness; reserve one with a bank node\n",
			 led->led_cdev.name);
		for (unsigned int i = 0; i < led->num_colors; i++)
			sync->reported |= BIT(led->subled_info[i].channel);
	}
}

static int ti_leds_write(struct ti_leds *leds)
{
	const struct ti_leds_chip *chip = leds->board.chip;
	int ret;

	chip->encode(leds, &leds->core->sync.plan, leds->image);
	ret = chip->write(leds, leds->image);
	if (!ret)
		leds->contents = TI_LEDS_AS_WRITTEN;
	return ret;
}

/* Put a chip that has been written dark in its lowest-power state. */
int ti_leds_sleep(struct ti_leds *leds)
{
	const struct ti_leds_chip *chip = leds->board.chip;
	int ret = (chip->sleep ? chip->sleep(leds) : 0) ?: ti_leds_power_off(leds);

	if (ret) {
		leds->contents = TI_LEDS_UNKNOWN;
		return ret;
	}
	leds->core->sync.failing_since = 0;
	WRITE_ONCE(leds->core->sync.asleep, true);
	return 0;
}

/* Note how a sync went, and arrange the next. */
static void ti_leds_conclude(struct ti_leds *leds, int error, ktime_t next)
{
	struct ti_leds_queue *queue = &leds->core->queue;
	struct ti_leds_sync *sync = &leds->core->sync;
	unsigned long flags;

	if (error && !sync->retry_ms)
		dev_err(leds->dev, "cannot reach the chip (%pe), will keep trying\n",
			ERR_PTR(error));
	else if (!error && sync->retry_ms)
		dev_info(leds->dev, "the chip is back\n");

	if (!error && (!leds->unresponsive || sync->asleep))
		sync->failing_since = 0;
	else if (!sync->failing_since)
		sync->failing_since = ktime_get_boottime();

	sync->retry_ms = error ? clamp(2 * sync->retry_ms, TI_LEDS_RETRY_MIN_MS,
				       TI_LEDS_RETRY_MAX_MS) : 0;
	if (error)
		next = ktime_add_ms(ktime_get_boottime(), sync->retry_ms);

	spin_lock_irqsave(&queue->lock, flags);
	/* A wish that came during this sync has been put off until the retry. */
	if (!error && queue->retry_at && queue->due != KTIME_MAX)
		next = 0;
	queue->retry_at = error ? next : 0;
	if (error)
		queue->due = KTIME_MAX;
	ti_leds_schedule(queue, next);
	spin_unlock_irqrestore(&queue->lock, flags);
}

static int ti_leds_run(struct ti_leds *leds, enum ti_leds_rest rest)
{
	struct ti_leds_sync *sync = &leds->core->sync;
	bool needed, awake;
	ktime_t next;
	int ret;

	lockdep_assert_held(&leds->io);

	ti_leds_reset_if_stuck(leds);
	ret = ti_leds_prepare(leds, rest);
	ti_leds_replan(leds, ktime_get_boottime());
	needed = ti_leds_is_needed(leds);
	awake = needed || rest == TI_LEDS_STAY_AWAKE;
	if (awake) {
		ret = ret ?: ti_leds_power_hold(leds);
		WRITE_ONCE(sync->idle, false);
	}

	if (!ret && !sync->asleep)
		ret = ti_leds_write(leds);
	if (!ret && !awake && !sync->asleep &&
	    (rest == TI_LEDS_SLEEP_IF_DARK || READ_ONCE(sync->idle)))
		ret = ti_leds_sleep(leds);
	if (ret) {
		leds->contents = TI_LEDS_UNKNOWN;
		sync->plan.live = false;
		if (leds->board.chip->failed)
			leds->board.chip->failed(leds);
	}
	if (sync->wishes.life == TI_LEDS_STOPPED)
		return ret;

	/* Patterns wait for their share of the bus. The end of a trigger's pulse does not. */
	next = sync->plan.next ? max(sync->plan.next, sync->paced_until) : 0;
	if (!ret && needed && ti_leds_is_running(leds))
		next = ti_leds_check_power(leds, next);
	/* A sleeping chip is not asked, so it would never be found to be back. */
	if (leds->unresponsive && !sync->asleep)
		ti_leds_power_hold(leds);
	else if (!needed)
		ti_leds_power_release(leds);
	if (sync->asleep)
		pm_schedule_suspend(leds->dev, 0);
	ti_leds_report_starved(leds);
	ti_leds_conclude(leds, ret, next);
	return ret;
}

static int ti_leds_sync(struct ti_leds *leds, enum ti_leds_rest rest)
{
	return ti_leds_is_running(leds) ? ti_leds_run(leds, rest) : -EBUSY;
}

static int ti_leds_run_patiently(struct ti_leds *leds, enum ti_leds_rest rest, bool may_sleep)
{
	ktime_t limit = ktime_add_ms(ktime_get_boottime(), TI_LEDS_LAST_TRY_MS);
	int ret;

	while ((ret = ti_leds_run(leds, rest) ?: ti_leds_check_limits(leds)) &&
	       ktime_get_boottime() < limit) {
		if (may_sleep)
			fsleep(TI_LEDS_LAST_PAUSE_MS * USEC_PER_MSEC);
		else
			mdelay(TI_LEDS_RETRY_MIN_MS);
	}
	return ret;
}

/* The sync before the worker stops. The caller holds the I/O lock. */
void ti_leds_sync_last(struct ti_leds *leds, enum ti_leds_rest rest)
{
	int ret = ti_leds_run_patiently(leds, rest, true);
	bool off;

	if (!ret || leds->core->sync.wishes.life != TI_LEDS_STOPPED)
		return;

	off = !ti_leds_is_needed(leds) && ti_leds_may_reset(leds) && !ti_leds_power_disable(leds);
	dev_err(leds->dev, "cannot reach the chip (%pe); %s\n", ERR_PTR(ret),
		off ? "switched it off by its pin" : "its LEDs may stay lit");
}

/*
 * Sync now for a GPIO line or a PWM. Those outlive the shutdown, after which they may be
 * set with interrupts off. The caller holds the I/O lock.
 */
int ti_leds_sync_lines(struct ti_leds *leds, enum ti_leds_rest rest)
{
	if (leds->core->sync.wishes.life == TI_LEDS_STOPPED)
		return ti_leds_run_patiently(leds, TI_LEDS_STAY_AWAKE, false);
	return ti_leds_sync(leds, rest);
}

/**
 * ti_leds_sync_awake() - sync now, and leave even a dark chip awake for a while
 * @leds: the chip, whose &ti_leds.io the caller holds
 *
 * Return: 0, -EBUSY if the chip is suspended or stopped, or the bus's error.
 */
int ti_leds_sync_awake(struct ti_leds *leds)
{
	return ti_leds_sync(leds, TI_LEDS_STAY_AWAKE);
}
EXPORT_SYMBOL_GPL(ti_leds_sync_awake);

/**
 * ti_leds_rewrite() - restore the picture, after something may have reset the chip
 * @leds: the chip
 *
 * Context: May sleep.
 */
void ti_leds_rewrite(struct ti_leds *leds)
{
	mutex_lock(&leds->io);
	/* Even if it is dark, since a reset also undoes how a chip was set up for sleep. */
	if (!ti_leds_power_is_cut(leds))
		leds->contents = TI_LEDS_UNKNOWN;
	ti_leds_sync(leds, TI_LEDS_SLEEP_IF_IDLE);
	mutex_unlock(&leds->io);
}
EXPORT_SYMBOL_GPL(ti_leds_rewrite);

/*
 * Requests and checks never wait, but their syncs count if they carry a pattern's change. Only
 * up to a step ahead, or a flood of requests would leave the patterns standing long after it.
 */
static bool ti_leds_serves_patterns(const struct ti_leds_sync *sync, ktime_t now)
{
	return sync->plan.next && sync->plan.next <= now &&
	       sync->paced_until <= ktime_add_ms(now, TI_LEDS_STEP_MS);
}

void ti_leds_work(struct work_struct *work)
{
	struct ti_leds *leds = container_of(work, struct ti_leds_core, queue.work)->leds;
	struct ti_leds_sync *sync = &leds->core->sync;
	bool for_patterns;

	mutex_lock(&leds->io);
	for_patterns = ti_leds_serves_patterns(sync, ktime_get_boottime());
	if (for_patterns)
		sync->paced_until = ti_leds_pace_book(sync->pace, true);
	ti_leds_sync(leds, TI_LEDS_SLEEP_IF_IDLE);
	if (for_patterns)
		ti_leds_pace_book(sync->pace, false);
	mutex_unlock(&leds->io);
}
