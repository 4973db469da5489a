// SPDX-License-Identifier: GPL-2.0-only
/*
 * Interrupt the CPU every few microseconds. How late an interrupt comes tells how long they
 * were off, and the stack that it interrupts tells where the time goes.
 */

#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/stacktrace.h>

#include "../../../drivers/leds/ti-leds/compat.h"
#include "meter.h"

#define SAMPLER_FRAMES	32

static struct hrtimer sampler_timer;
static struct sampler_counts sampler_counts;
static unsigned long sampler_lookup_size;
static ktime_t sampler_gap;
static bool sampler_saw_pages;

/* The page allocator moves whole batches with interrupts off, for hundreds of microseconds. */
void sampler_pages_moved(void *unused)
{
	sampler_saw_pages = true;
}

static bool sampler_in_lookup(void)
{
	unsigned long frames[SAMPLER_FRAMES];
	unsigned int depth = stack_trace_save(frames, SAMPLER_FRAMES, 0);

	while (depth--)
		if (frames[depth] - (unsigned long)class_find_device < sampler_lookup_size)
			return true;
	return false;
}

/* Interrupts may have been off ever since the last sample, so the gap counts too. */
static enum hrtimer_restart sampler_sample(struct hrtimer *timer)
{
	u64 off_ns = ktime_get() - hrtimer_get_expires(timer) + sampler_gap;

	if (!sampler_saw_pages)
		sampler_counts.irqs_off_ns = max(sampler_counts.irqs_off_ns, off_ns);
	sampler_saw_pages = false;
	sampler_counts.samples++;
	sampler_counts.lookups += sampler_in_lookup();
	hrtimer_set_expires(timer, ktime_get() + sampler_gap);
	return HRTIMER_RESTART;
}

void sampler_start(unsigned int gap_us)
{
	sampler_lookup_size = meter_size_of(class_find_device);
	sampler_counts = (struct sampler_counts) {};
	sampler_gap = gap_us * NSEC_PER_USEC;
	hrtimer_setup(&sampler_timer, sampler_sample, CLOCK_MONOTONIC, HRTIMER_MODE_REL);
	hrtimer_start(&sampler_timer, sampler_gap, HRTIMER_MODE_REL);
}

struct sampler_counts sampler_stop(void)
{
	hrtimer_cancel(&sampler_timer);
	return sampler_counts;
}
