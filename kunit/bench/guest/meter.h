/* SPDX-License-Identifier: GPL-2.0-only */
/* What the drivers under test cost the host, as the kernel's tracepoints tell it. */
#ifndef BENCH_METER_H
#define BENCH_METER_H

#include <linux/types.h>
#include <linux/workqueue.h>

/**
 * struct meter_counts - since meter_reset()
 * @wakeups: work items run, by a driver or by the LED core on its behalf
 * @prepare_ns: their time from their start until their first transfer
 * @timers: expiries of a driver's own timers
 * @backlog: the most such work items that have waited at once, since the last reading
 * @allocations: slab allocations made by a driver, or by anything that it called
 * @held: bytes of those not freed yet, less what the LED core took to register LEDs
 * @untracked: allocations that @held lacks, for want of room
 */
struct meter_counts {
	unsigned int wakeups;
	u64 prepare_ns;
	unsigned int timers;
	unsigned int backlog;
	unsigned int allocations;
	size_t held;
	unsigned int untracked;
};

void meter_init(void);
void meter_reset(void);
void meter_ignore_memory(void);
void meter_add_work(work_func_t func);
struct meter_counts meter_read(void);
unsigned long meter_size_of(const void *function);

/* The player's, called around the function of every timer_list */
void player_timer_starts(void *unused);
void player_timer_ends(void *unused);

/**
 * struct sampler_counts - since sampler_start()
 * @irqs_off_ns: no code but the page allocator has kept interrupts off for longer
 * @samples: interrupts taken
 * @lookups: those that came while a class was being searched for a device
 */
struct sampler_counts {
	u64 irqs_off_ns;
	unsigned int samples;
	unsigned int lookups;
};

/* sampler.c */
void sampler_pages_moved(void *unused);
void sampler_start(unsigned int gap_us);
struct sampler_counts sampler_stop(void);

/* stopwatch.c */
struct led_classdev;
/* The longest plan that did not search, and the times of the searches */
struct stopwatch_plans {
	u32 step_ns;
	u32 median_search_ns;
	u32 longest_search_ns;
};

struct stopwatch_plans stopwatch_plans(struct led_classdev *cdev);
u64 stopwatch_callback(struct led_classdev *cdev);

#endif
