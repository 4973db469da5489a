// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keep the host's patterns to half of a bus's time, however many chips share it.
 *
 * Each moment in which a sync for a pattern is under way books two moments of the bus.
 * A chip's next such sync waits until the bookings before its last one have run out.
 */

#include <linux/slab.h>

#include "../internal.h"

/* Time that was not used counts for so long, so that a few edges in a row are all on time. */
#define TI_LEDS_CREDIT_MS	20

/* A sync that takes longer has been held up by something else, such as a stuck bus. */
#define TI_LEDS_LONGEST_SYNC_MS	100

/**
 * struct ti_leds_pace - what the chips on one bus have booked
 * @entry: in ti_leds_paces
 * @bus: the bus's device
 * @chips: how many chips are on it
 * @syncing: how many of them are in a sync for their patterns
 * @counted_at: when @syncing last changed
 * @booked_until: when the bookings run out
 */
struct ti_leds_pace {
	struct list_head entry;
	const struct device *bus;
	unsigned int chips;
	unsigned int syncing;
	ktime_t counted_at;
	ktime_t booked_until;
};

static LIST_HEAD(ti_leds_paces);

/* Guards that list, and all that is in it. */
static DEFINE_MUTEX(ti_leds_paces_lock);

/* A sync for patterns @begins, or ends. Returns when the bookings so far run out. */
ktime_t ti_leds_pace_book(struct ti_leds_pace *pace, bool begins)
{
	ktime_t now, until;

	mutex_lock(&ti_leds_paces_lock);
	now = ktime_get_boottime();
	until = max(pace->booked_until, ktime_sub_ms(pace->counted_at, TI_LEDS_CREDIT_MS));
	if (pace->syncing)
		until += 2 * min(now - pace->counted_at, ms_to_ktime(TI_LEDS_LONGEST_SYNC_MS));
	pace->booked_until = until;
	pace->counted_at = now;
	pace->syncing += begins ? 1 : -1;
	mutex_unlock(&ti_leds_paces_lock);
	return until;
}

static void ti_leds_pace_put(void *data)
{
	struct ti_leds_pace *pace = data;

	mutex_lock(&ti_leds_paces_lock);
	if (!--pace->chips) {
		list_del(&pace->entry);
		kfree(pace);
	}
	mutex_unlock(&ti_leds_paces_lock);
}

static struct ti_leds_pace *ti_leds_find_pace(const struct device *bus)
{
	struct ti_leds_pace *pace;

	list_for_each_entry(pace, &ti_leds_paces, entry)
		if (pace->bus == bus)
			return pace;

	pace = kzalloc(sizeof(*pace), GFP_KERNEL);
	if (pace) {
		pace->bus = bus;
		list_add(&pace->entry, &ti_leds_paces);
	}
	return pace;
}

int ti_leds_pace_get(struct ti_leds *leds)
{
	const struct device *bus = leds->dev->parent;
	struct ti_leds_pace *pace;

	/* The channels of a multiplexer share the wires of its parent. */
	while (bus->parent && bus->parent->bus == leds->dev->bus)
		bus = bus->parent;

	mutex_lock(&ti_leds_paces_lock);
	pace = ti_leds_find_pace(bus);
	if (pace)
		pace->chips++;
	mutex_unlock(&ti_leds_paces_lock);

	leds->core->sync.pace = pace;
	return pace ? devm_add_action_or_reset(leds->dev, ti_leds_pace_put, pace) : -ENOMEM;
}
