// SPDX-License-Identifier: GPL-2.0-only
/*
 * Notice that a chip has lost power between two transfers, which no bus reports,
 * and tell the next plan what that has undone.
 *
 * A check follows a write and never delays one, so an idle chip costs nothing.
 * It comes after the last write that is likely to fall within the period. While
 * an LED's limit is at risk, every write is checked, and soon.
 */

#include <linux/moduleparam.h>

#include "../i2c.h"
#include "../internal.h"

#define TI_LEDS_CHECK_MS	9700

/* A limit must hold again within 100 ms. That includes making way, and the rewrite. */
#define TI_LEDS_CHECK_LIMIT_MS	50

/* A check makes way for a sync that is this near, but not for ever. */
#define TI_LEDS_CHECK_CLEAR_MS	1
#define TI_LEDS_CHECK_YIELD_MS	20

static bool ti_leds_check_idle;
module_param_named(check_idle, ti_leds_check_idle, bool, 0644);
MODULE_PARM_DESC(check_idle, "Check every 10 s that a lit, idle chip has not lost power");

static bool ti_leds_can_ask(const struct ti_leds *leds)
{
	return IS_ENABLED(CONFIG_I2C) && leds->regs;
}

/*
 * Make the last plan say that no wave runs. The next starts them again, and together if
 * they keep in step. A counted pattern cannot start again, so the host plays the rest of it.
 */
static void ti_leds_forget_waves(struct ti_leds_sync *sync)
{
	for (int g = 0; g < TI_LEDS_MAX_GENERATORS; g++) {
		struct ti_leds_generator *gen = &sync->plan.gens[g];

		if (gen->wave_users &&
		    sync->wishes.requests[__ffs(gen->wave_users)].wish->state == TI_LEDS_COUNTED)
			gen->wave_users = 0;
		gen->running = false;
	}
	sync->plan.settled = false;
}

/* Find out what a chip holds that may not be as it was written, before a plan goes by that. */
int ti_leds_recover(struct ti_leds *leds)
{
	bool was_reset = leds->contents == TI_LEDS_DARK;
	int ret;

	if (!ti_leds_can_ask(leds) || leds->contents == TI_LEDS_AS_WRITTEN)
		return 0;

	ret = ti_leds_regs_refresh(leds->regs, &was_reset);
	if (was_reset)
		ti_leds_forget_waves(&leds->core->sync);
	return ret;
}

/* Note a sync at @now. Returns the time by which the chip should be checked. */
static ktime_t ti_leds_note_sync(struct ti_leds *leds, ktime_t now)
{
	const ktime_t period = ms_to_ktime(TI_LEDS_CHECK_MS);
	struct ti_leds_check *check = &leds->core->check;
	ktime_t right_at = check->checked_at;

	if (ti_leds_can_ask(leds))
		right_at = max(right_at, min(now, ti_leds_regs_right_at(leds->regs)));
	check->longest_gap = max(check->longest_gap, now - check->synced_at);
	check->synced_at = now;

	if (now + check->longest_gap >= right_at + period) {
		check->longest_gap = 0;
		if (!check->due_since && now >= right_at + period / 2)
			check->due_since = now;
	}
	return right_at + period;
}

/* Returns whether the chip may have lost its state. One that cannot be asked always may. */
static bool ti_leds_ask(struct ti_leds *leds)
{
	int ret = ti_leds_can_ask(leds) ? ti_leds_regs_were_reset(leds->regs) : -EOPNOTSUPP;

	if (ret > 0)
		dev_warn_ratelimited(leds->dev,
				     "the chip has lost power; writing its state again\n");
	if (ret)
		leds->contents = TI_LEDS_UNKNOWN;
	leds->core->check.checked_at = ktime_get_boottime();
	leds->core->check.due_since = 0;
	return ret;
}

static bool ti_leds_bus_is_wanted(struct ti_leds_core *core, ktime_t now, ktime_t next)
{
	spin_lock_irq(&core->queue.lock);
	next = min(next, core->queue.due);
	spin_unlock_irq(&core->queue.lock);

	return next < ktime_add_ms(now, TI_LEDS_CHECK_CLEAR_MS) &&
	       now < ktime_add_ms(core->check.due_since, TI_LEDS_CHECK_YIELD_MS);
}

/* A write to a chip that was reset can light an LED at the default level, beyond its limit. */
static bool ti_leds_limit_is_at_risk(const struct ti_leds *leds)
{
	const struct ti_leds_core *core = leds->core;

	if (!ti_leds_can_ask(leds) || leds->regs->sent_at <= core->check.checked_at)
		return false;

	for (unsigned int i = 0; i < ti_leds_num_entries(&leds->board); i++) {
		const struct ti_leds_output *out = &leds->board.outputs[i];

		if (out->limit < TI_LEDS_FULL &&
		    (out->inverted || ti_leds_gives_light(&core->sync.wishes, &core->sync.plan, i)))
			return true;
	}
	return false;
}

/* Follow a sync that no other will. Returns -EAGAIN if it must be done again. */
int ti_leds_check_limits(struct ti_leds *leds)
{
	return ti_leds_limit_is_at_risk(leds) && ti_leds_ask(leds) ? -EAGAIN : 0;
}

/* Follow a sync of a lit chip, whose next is at @next. Returns when that must be now. */
ktime_t ti_leds_check_power(struct ti_leds *leds, ktime_t next)
{
	struct ti_leds_check *check = &leds->core->check;
	bool idle_too = READ_ONCE(ti_leds_check_idle);
	ktime_t now, deadline;

	/* A chip with no registers gets its whole state in every transfer. */
	if (!ti_leds_can_ask(leds) && !idle_too)
		return next;

	now = ktime_get_boottime();
	deadline = ti_leds_note_sync(leds, now);
	if (ti_leds_limit_is_at_risk(leds)) {
		ktime_t limit = ktime_add_ms(check->checked_at, TI_LEDS_CHECK_LIMIT_MS);

		if (now < limit)
			return min(next, limit);
		check->due_since = check->due_since ?: now;
	}
	if (check->due_since) {
		/* Whoever set a GPIO line is waiting, so leave it to the worker. */
		if (current_work() != &leds->core->queue.work)
			return 0;
		if (ti_leds_bus_is_wanted(leds->core, now, next))
			return next;
		if (ti_leds_ask(leds))
			return 0;
		deadline = ktime_add_ms(now, TI_LEDS_CHECK_MS);
	}
	return idle_too ? min(next, deadline) : next;
}
