// SPDX-License-Identifier: GPL-2.0-only
/* What a right answer of a TLC6C5816 says: the faults of its LEDs, and heat. */

#include <linux/bitmap.h>
#include <linux/leds.h>
#include <linux/math64.h>

#include "leds-tlc6c5816.h"

#define TLC6C5816_LIST_SIZE	128	/* for the longest list of chips, "0-1,3-4,..." */

static const char * const tlc6c5816_fault_names[] = { "none", "unknown", "open", "short" };

static void tlc6c5816_announce(struct device *dev, const char *file, const char *key,
			       const char *value)
{
	char variable[32 + TLC6C5816_LIST_SIZE], *env[] = { variable, NULL };

	snprintf(variable, sizeof(variable), "%s=%s", key, value);
	sysfs_notify(&dev->kobj, NULL, file);
	kobject_uevent_env(&dev->kobj, KOBJ_CHANGE, env);
}

/* The fault of an LED is the worst among its diagnosed colours. */
const char *tlc6c5816_fault_name(const struct tlc6c5816 *tlc, const struct led_classdev *led)
{
	u8 worst = TLC6C5816_FAULT_NONE;

	for (unsigned int i = 0; i < tlc->num_diags; i++) {
		const struct tlc6c5816_diag *diag = &tlc->diags[i];

		if (diag->led == led)
			worst = max_t(u8, worst,
				      diag->stale ? TLC6C5816_FAULT_UNKNOWN : diag->fault);
	}
	return tlc6c5816_fault_names[worst];
}

static void tlc6c5816_set_fault(struct tlc6c5816 *tlc, struct tlc6c5816_diag *diag,
				enum tlc6c5816_fault fault, bool stale)
{
	const char *before, *after;

	if (diag->fault == fault && diag->stale == stale)
		return;

	before = tlc6c5816_fault_name(tlc, diag->led);
	diag->fault = fault;
	diag->stale = stale;
	after = tlc6c5816_fault_name(tlc, diag->led);
	if (after != before)
		tlc6c5816_announce(diag->led->dev, "fault", "FAULT", after);
}

/* The chain could not be asked. */
void tlc6c5816_mark_stale(struct tlc6c5816 *tlc)
{
	for (unsigned int i = 0; i < tlc->num_diags; i++)
		tlc6c5816_set_fault(tlc, &tlc->diags[i], tlc->diags[i].fault, true);
}

/* How long an output behind @gate must be watched. A new duty cycle may begin a period late. */
static u64 tlc6c5816_watch_ns(const struct tlc6c5816_gate *gate)
{
	return TLC6C5816_DEGLITCH_NS + 2 * gate->state.period;
}

/* How long @diag must be watched, or 0 if it is too dark for that to prove anything */
static unsigned long tlc6c5816_watch_us(const struct tlc6c5816 *tlc,
					const struct tlc6c5816_diag *diag)
{
	const struct tlc6c5816_gate *gate = &tlc->gates[diag->pin / 8];

	if (!(diag->chip->sent[0] & TLC6C5816_DRAIN(diag->pin)) || gate->since == KTIME_MAX)
		return 0;
	return div_u64(tlc6c5816_watch_ns(gate), NSEC_PER_USEC) + 1;
}

/* One status may fall between two pulses of the gate, so add up those that follow each other. */
static bool tlc6c5816_was_clean(const struct tlc6c5816 *tlc, const struct tlc6c5816_diag *diag)
{
	const struct tlc6c5816_gate *gate = &tlc->gates[diag->pin / 8];

	return max3(diag->clean_since, tlc->watched_from, gate->since) <
	       ktime_sub_ns(tlc->watched_until, tlc6c5816_watch_ns(gate));
}

static void tlc6c5816_diagnose(struct tlc6c5816 *tlc, struct tlc6c5816_diag *diag)
{
	u32 status = diag->chip->answer;
	bool shorted = status & TLC6C5816_SHORT(diag->pin);
	bool open = status & TLC6C5816_OPEN(diag->pin);

	diag->flagged |= open || shorted;
	if (open || shorted || status & TLC6C5816_TSD ||
	    !(diag->chip->sent[1] & TLC6C5816_DRAIN(diag->pin)))
		diag->clean_since = tlc->latched;

	/* A chip without power gives zeros too. */
	if (!status)
		return;

	/* Flags outlast their faults, so of two, the one that we knew of is the older. */
	if (open && shorted)
		open = diag->fault != TLC6C5816_FAULT_OPEN;

	if (open)
		tlc6c5816_set_fault(tlc, diag, TLC6C5816_FAULT_OPEN, false);
	else if (shorted)
		tlc6c5816_set_fault(tlc, diag, TLC6C5816_FAULT_SHORT, false);
	else if (tlc6c5816_was_clean(tlc, diag))
		tlc6c5816_set_fault(tlc, diag, TLC6C5816_FAULT_NONE, false);
	else if (!tlc6c5816_watch_us(tlc, diag))
		tlc6c5816_set_fault(tlc, diag, diag->fault, false);
}

static bool tlc6c5816_is_hot(const struct tlc6c5816 *tlc)
{
	return !bitmap_empty(tlc->hot, TLC6C5816_MAX_CHAIN);
}

static void tlc6c5816_set_hot(struct tlc6c5816 *tlc, const unsigned long *hot)
{
	bool was_hot = tlc6c5816_is_hot(tlc);
	struct device *dev = tlc->leds.dev;
	char list[TLC6C5816_LIST_SIZE];
	unsigned int chip;

	if (bitmap_equal(hot, tlc->hot, TLC6C5816_MAX_CHAIN))
		return;

	for_each_set_bit(chip, hot, TLC6C5816_MAX_CHAIN)
		if (!test_bit(chip, tlc->hot))
			dev_warn_ratelimited(dev, "chip %u is too hot, and has gone dark\n", chip);
	bitmap_copy(tlc->hot, hot, TLC6C5816_MAX_CHAIN);

	if (tlc6c5816_is_hot(tlc) != was_hot)
		tlc6c5816_announce(dev, "thermal_shutdown", "THERMAL_SHUTDOWN",
				   was_hot ? "0" : "1");
	snprintf(list, sizeof(list), "%*pbl", TLC6C5816_MAX_CHAIN, hot);
	tlc6c5816_announce(dev, "hot_chips", "HOT_CHIPS", list);
}

void tlc6c5816_read_flags(struct tlc6c5816 *tlc)
{
	DECLARE_BITMAP(hot, TLC6C5816_MAX_CHAIN) = {};
	u32 flags = 0;

	for (unsigned int i = 0; i < tlc->num_chips; i++) {
		const struct tlc6c5816_unit *chip = &tlc->chips[i];

		if (tlc6c5816_is_plain(chip))
			continue;

		flags |= chip->answer & ~TLC6C5816_CRC;
		__assign_bit(i, hot, chip->answer & TLC6C5816_TSD);
	}
	tlc->flagged = flags;
	for (unsigned int i = 0; i < tlc->num_diags; i++)
		tlc6c5816_diagnose(tlc, &tlc->diags[i]);
	tlc6c5816_set_hot(tlc, hot);
}

/* Even with the interrupt, since ERR tells neither of a fault's end nor of a loss of power. */
bool tlc6c5816_needs_polling(const struct tlc6c5816 *tlc)
{
	for (unsigned int i = 0; i < tlc->num_diags; i++) {
		const struct tlc6c5816_diag *diag = &tlc->diags[i];

		if (diag->chip->sent[0] & TLC6C5816_DRAIN(diag->pin) &&
		    tlc->gates[diag->pin / 8].level)
			return true;
	}
	return tlc->flagged;
}

/* Has @led been lit since the last check, or is it about to be? */
bool tlc6c5816_may_have_news(const struct tlc6c5816 *tlc, const struct led_classdev *led)
{
	for (unsigned int i = 0; i < tlc->num_diags; i++) {
		const struct tlc6c5816_diag *diag = &tlc->diags[i];

		if (diag->led == led && diag->chip->unchecked & TLC6C5816_DRAIN(diag->pin))
			return true;
	}
	return READ_ONCE(led->brightness);
}

/* How long the lit colours of @led must be watched */
unsigned long tlc6c5816_us_to_judge(const struct tlc6c5816 *tlc, const struct led_classdev *led)
{
	unsigned long us = 0;

	for (unsigned int i = 0; i < tlc->num_diags; i++) {
		const struct tlc6c5816_diag *diag = &tlc->diags[i];

		if (diag->led == led)
			us = max(us, tlc6c5816_watch_us(tlc, diag));
	}
	return us;
}

/* The same for the outputs that are not known to be healthy, but had no flag since the last call */
unsigned long tlc6c5816_us_to_clear(struct tlc6c5816 *tlc)
{
	unsigned long us = 0;

	for (unsigned int i = 0; i < tlc->num_diags; i++) {
		struct tlc6c5816_diag *diag = &tlc->diags[i];

		if (!diag->flagged && (diag->stale || diag->fault != TLC6C5816_FAULT_NONE))
			us = max(us, tlc6c5816_watch_us(tlc, diag));
		diag->flagged = false;
	}
	return us;
}
