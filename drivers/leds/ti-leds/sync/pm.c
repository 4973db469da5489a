// SPDX-License-Identifier: GPL-2.0-only
/* The worker's start and stop, system sleep and runtime PM. */

#include <linux/export.h>
#include <linux/pm_runtime.h>

#include "../internal.h"

#define TI_LEDS_AUTOSUSPEND_MS	2000

/* The caller holds the I/O lock. */
static void ti_leds_set_life(struct ti_leds_core *core, enum ti_leds_life life)
{
	if (life == TI_LEDS_STOPPED)
		ti_leds_copy_final(core);
	else if (core->sync.wishes.life == TI_LEDS_STOPPED)
		ti_leds_copy_all_again(core);
	core->sync.wishes.life = life;

	spin_lock_irq(&core->queue.lock);
	core->queue.open = life == TI_LEDS_RUNNING;
	spin_unlock_irq(&core->queue.lock);
}

/* A failure of this first sync is an outage like any other. */
void ti_leds_pm_start(struct ti_leds *leds)
{
	pm_runtime_set_autosuspend_delay(leds->dev, TI_LEDS_AUTOSUSPEND_MS);
	pm_runtime_use_autosuspend(leds->dev);
	pm_runtime_set_active(leds->dev);

	mutex_lock(&leds->io);
	pm_runtime_enable(leds->dev);
	ti_leds_set_life(leds->core, TI_LEDS_RUNNING);
	ti_leds_sync_awake(leds);
	mutex_unlock(&leds->io);
}

/* Stop the worker, after a last sync. */
static void ti_leds_halt(struct ti_leds *leds, enum ti_leds_life life, enum ti_leds_rest rest)
{
	struct ti_leds_core *core = leds->core;
	enum ti_leds_life was;

	mutex_lock(&leds->io);
	was = core->sync.wishes.life;
	if (was != TI_LEDS_STOPPED)
		ti_leds_set_life(core, life);
	if (was == TI_LEDS_RUNNING)
		ti_leds_sync_last(leds, rest);
	mutex_unlock(&leds->io);

	hrtimer_cancel(&core->queue.timer);
	cancel_work_sync(&core->queue.work);
}

void ti_leds_pm_stop(struct ti_leds *leds, enum ti_leds_rest rest)
{
	struct ti_leds_core *core = leds->core;

	if (core->sync.wishes.life == TI_LEDS_PROBING)
		ti_leds_power_off(leds);
	ti_leds_halt(leds, TI_LEDS_STOPPED, rest);
	if (!pm_runtime_enabled(leds->dev))
		return;

	pm_runtime_disable(leds->dev);
	pm_runtime_dont_use_autosuspend(leds->dev);
	if (core->power.held)
		pm_runtime_put_noidle(leds->dev);
}

/* gpio-poweroff and its like run with interrupts off, and could not wait for the chip to wake. */
enum ti_leds_rest ti_leds_rest_at_power_off(const struct ti_leds *leds)
{
	return ti_leds_provides(leds->core) ? TI_LEDS_STAY_AWAKE : TI_LEDS_SLEEP_IF_DARK;
}

static int ti_leds_suspend(struct device *dev)
{
	ti_leds_halt(dev_get_drvdata(dev), TI_LEDS_SUSPENDED, TI_LEDS_SLEEP_IF_DARK);
	return 0;
}

/* The last step of hibernation. If that fails, the chip is resumed. */
static int ti_leds_poweroff(struct device *dev)
{
	struct ti_leds *leds = dev_get_drvdata(dev);

	ti_leds_halt(leds, TI_LEDS_STOPPED, ti_leds_rest_at_power_off(leds));
	return 0;
}

static int ti_leds_wake(struct ti_leds *leds, bool hibernated)
{
	struct ti_leds_power *power = &leds->core->power;

	mutex_lock(&leds->io);
	/* Firmware or another kernel may have moved the pins, or a domain only just come on. */
	if (power->state == TI_LEDS_ENABLED && (hibernated || leds->dev->pm_domain))
		power->state = TI_LEDS_SUPPLIED;
	if (hibernated)
		leds->contents = TI_LEDS_UNKNOWN;
	ti_leds_set_life(leds->core, TI_LEDS_RUNNING);
	mutex_unlock(&leds->io);

	ti_leds_rewrite(leds);
	return 0;
}

static int ti_leds_resume(struct device *dev)
{
	return ti_leds_wake(dev_get_drvdata(dev), false);
}

static int ti_leds_restore(struct device *dev)
{
	return ti_leds_wake(dev_get_drvdata(dev), true);
}

/*
 * A power domain may go off as soon as this has succeeded, so the chip must be asleep by then.
 * Whoever has the I/O lock may be waiting for this very call to end. The worker then does the
 * job, as it does after an error, and asks for the suspend again.
 */
static int ti_leds_runtime_suspend(struct device *dev)
{
	struct ti_leds *leds = dev_get_drvdata(dev);
	struct ti_leds_sync *sync = &leds->core->sync;

	WRITE_ONCE(sync->idle, true);
	if (mutex_trylock(&leds->io)) {
		if (!sync->asleep && leds->contents == TI_LEDS_AS_WRITTEN)
			ti_leds_sleep(leds);
		mutex_unlock(&leds->io);
	}
	if (!READ_ONCE(sync->asleep)) {
		ti_leds_sync_at(leds, 0);
		return -EBUSY;
	}

	if (dev->pm_domain)
		ti_leds_power_falls(leds);
	return 0;
}

const struct dev_pm_ops ti_leds_pm_ops = {
	.suspend = pm_sleep_ptr(ti_leds_suspend),
	.resume = pm_sleep_ptr(ti_leds_resume),
	.freeze = pm_sleep_ptr(ti_leds_suspend),
	.thaw = pm_sleep_ptr(ti_leds_resume),
	.poweroff = pm_sleep_ptr(ti_leds_poweroff),
	.restore = pm_sleep_ptr(ti_leds_restore),
	/* The chip sleeps on until a sync needs it, so a runtime resume has nothing to do. */
	RUNTIME_PM_OPS(ti_leds_runtime_suspend, NULL, NULL)
};
EXPORT_SYMBOL_GPL(ti_leds_pm_ops);
