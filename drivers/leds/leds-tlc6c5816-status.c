// SPDX-License-Identifier: GPL-2.0-only
/* What a right answer of a TLC6C5816 says: the faults of its LEDs, and heat. */

#include <linux/bitmap.h>
#include <linux/led-class-multicolor.h>

#include "leds-tlc6c5816.h"

#define TLC6C5816_LIST_SIZE	128	/* for the longest list of chips, "0-1,3-4,..." */

static const char * const tlc6c5816_fault_names[] = { "none", "unknown", "open", "short" };

static bool tlc6c5816_is_diagnosed(const struct tlc6c5816 *tlc, unsigned int output)
{
	return !(output % 2) && tlc->leds.board.outputs[output + 1].role == TI_LEDS_SENSE;
}

static u8 *tlc6c5816_fault_of(struct tlc6c5816 *tlc, unsigned int output)
{
	return &tlc->faults[output / 2];
}

static void tlc6c5816_announce(struct device *dev, const char *file, const char *key,
			       const char *value)
{
	char variable[32 + TLC6C5816_LIST_SIZE], *env[] = { variable, NULL };

	snprintf(variable, sizeof(variable), "%s=%s", key, value);
	sysfs_notify(&dev->kobj, NULL, file);
	kobject_uevent_env(&dev->kobj, KOBJ_CHANGE, env);
}

/* The fault of an LED is the worst among its diagnosed colours. */
static enum tlc6c5816_fault tlc6c5816_led_fault(struct tlc6c5816 *tlc,
						const struct led_classdev_mc *led)
{
	u8 worst = TLC6C5816_FAULT_NONE;

	for (unsigned int i = 0; i < led->num_colors; i++) {
		unsigned int output = led->subled_info[i].channel;

		if (tlc6c5816_is_diagnosed(tlc, output))
			worst = max_t(u8, worst, READ_ONCE(*tlc6c5816_fault_of(tlc, output)));
	}
	return worst;
}

const char *tlc6c5816_fault_name(struct tlc6c5816 *tlc, const struct led_classdev_mc *led)
{
	return tlc6c5816_fault_names[tlc6c5816_led_fault(tlc, led)];
}

static void tlc6c5816_set_fault(struct tlc6c5816 *tlc, unsigned int output,
				enum tlc6c5816_fault fault)
{
	const struct led_classdev_mc *led = tlc->leds.board.outputs[output].led;
	enum tlc6c5816_fault before = tlc6c5816_led_fault(tlc, led);

	WRITE_ONCE(*tlc6c5816_fault_of(tlc, output), fault);
	fault = tlc6c5816_led_fault(tlc, led);
	if (fault != before)
		tlc6c5816_announce(led->led_cdev.dev, "fault", "FAULT",
				   tlc6c5816_fault_names[fault]);
}

/* A dark output shows no fault. Was @pin lit for long enough, as the status was gathered? */
static bool tlc6c5816_was_watched(const struct tlc6c5816 *tlc, const struct tlc6c5816_unit *chip,
				  unsigned int pin)
{
	const struct tlc6c5816_gate *gate = &tlc->gates[pin / 8];
	u64 enough_ns = TLC6C5816_DEGLITCH_NS + 2 * gate->state.period;

	return chip->sent[1] & TLC6C5816_DRAIN(pin) &&
	       max(tlc->watched_from, gate->since) < ktime_sub_ns(tlc->watched_until, enough_ns);
}

static void tlc6c5816_diagnose(struct tlc6c5816 *tlc, const struct tlc6c5816_unit *chip,
			       unsigned int pin)
{
	bool shorted = chip->answer & TLC6C5816_SHORT(pin);
	bool open = chip->answer & TLC6C5816_OPEN(pin);
	unsigned int output = chip->first + pin;

	/* Flags outlast their faults, so of two, the one that we knew of is the older. */
	if (open && shorted)
		open = *tlc6c5816_fault_of(tlc, output) != TLC6C5816_FAULT_OPEN;

	if (open)
		tlc6c5816_set_fault(tlc, output, TLC6C5816_FAULT_OPEN);
	else if (shorted)
		tlc6c5816_set_fault(tlc, output, TLC6C5816_FAULT_SHORT);
	else if (!(chip->answer & TLC6C5816_TSD) && tlc6c5816_was_watched(tlc, chip, pin))
		tlc6c5816_set_fault(tlc, output, TLC6C5816_FAULT_NONE);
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
		for (unsigned int pin = 0; pin < TLC6C5816_OUTPUTS; pin += 2)
			if (chip->sent[0] & TLC6C5816_DIAG(pin))
				tlc6c5816_diagnose(tlc, chip, pin);
	}
	tlc->flagged = flags;
	tlc->explained |= tlc->flagged;
	tlc6c5816_set_hot(tlc, hot);
}

/* Must the status be polled, because no interrupt would tell of a change? */
bool tlc6c5816_needs_polling(struct tlc6c5816 *tlc)
{
	if (tlc->flagged)
		return true;

	for (unsigned int i = 0; tlc->faults && i < tlc->num_chips; i++) {
		const struct tlc6c5816_unit *chip = &tlc->chips[i];

		for (unsigned int pin = 0; pin < TLC6C5816_OUTPUTS; pin += 2) {
			u32 watched = TLC6C5816_DIAG(pin) | TLC6C5816_DRAIN(pin);

			if ((chip->sent[0] & watched) != watched || !tlc->gates[pin / 8].level)
				continue;
			if (!tlc->irq ||
			    *tlc6c5816_fault_of(tlc, chip->first + pin) != TLC6C5816_FAULT_NONE)
				return true;
		}
	}
	return false;
}
