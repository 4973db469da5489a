// SPDX-License-Identifier: GPL-2.0-only
/*
 * Count the work items, timers and allocations of the drivers under test.
 *
 * Every module that is loaded after this one counts as such a driver.
 */

#include <linux/hrtimer.h>
#include <linux/kallsyms.h>
#include <linux/leds.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/stacktrace.h>
#include <linux/timer.h>
#include <linux/tracepoint.h>

#include "meter.h"

#define METER_MODULES	8
#define METER_BLOCKS	4096
#define METER_FRAMES	32

/* Guards the variables below. */
static DEFINE_RAW_SPINLOCK(meter_lock);
static const struct module *meter_modules[METER_MODULES];
static struct meter_counts meter_counts;
static unsigned int meter_waiting;
static u64 meter_work_at_ns;
static bool meter_ignores_memory;
static unsigned int meter_num_blocks;
static struct {
	const void *at;
	size_t size;
} meter_blocks[METER_BLOCKS];

static work_func_t meter_core_work;
static unsigned long meter_register_size;

static bool meter_in_driver(unsigned long address)
{
	for (int i = 0; i < METER_MODULES; i++)
		if (meter_modules[i] && within_module(address, meter_modules[i]))
			return true;
	return false;
}

static bool meter_in_register(unsigned long address)
{
	return address - (unsigned long)led_classdev_register_ext < meter_register_size;
}

static void meter_hold(const void *at, size_t size)
{
	/* Some kernels trace a large allocation twice. */
	if (meter_num_blocks && meter_blocks[meter_num_blocks - 1].at == at)
		return;
	if (meter_num_blocks == METER_BLOCKS) {
		meter_counts.untracked++;
		return;
	}
	meter_blocks[meter_num_blocks].at = at;
	meter_blocks[meter_num_blocks++].size = size;
	meter_counts.held += size;
}

static void meter_allocated(const void *at, size_t size)
{
	unsigned long frames[METER_FRAMES], flags;
	bool registering = false;
	unsigned int depth;

	if (READ_ONCE(meter_ignores_memory))
		return;

	depth = stack_trace_save(frames, METER_FRAMES, 0);
	raw_spin_lock_irqsave(&meter_lock, flags);
	for (unsigned int i = 0; at && i < depth; i++) {
		registering |= meter_in_register(frames[i]);
		if (!meter_in_driver(frames[i]))
			continue;

		meter_counts.allocations++;
		if (!registering)
			meter_hold(at, size);
		break;
	}
	raw_spin_unlock_irqrestore(&meter_lock, flags);
}

/* Sizes are those of the slab's objects, so rounding counts and a sanitizer's padding does not. */
static void meter_kmalloc(void *unused, unsigned long caller, const void *at, size_t size)
{
	meter_allocated(at, kmalloc_size_roundup(size));
}

static void meter_cache_alloc(void *unused, unsigned long caller, const void *at,
			      struct kmem_cache *cache)
{
	meter_allocated(at, kmem_cache_size(cache));
}

static void meter_free(void *unused, unsigned long caller, const void *at)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&meter_lock, flags);
	for (int i = meter_num_blocks - 1; at && i >= 0; i--) {
		if (meter_blocks[i].at == at) {
			meter_counts.held -= meter_blocks[i].size;
			meter_blocks[i] = meter_blocks[--meter_num_blocks];
			break;
		}
	}
	raw_spin_unlock_irqrestore(&meter_lock, flags);
}

static bool meter_counts_work(const struct work_struct *work)
{
	return work->func == meter_core_work || meter_in_driver((unsigned long)work->func);
}

static void meter_work_queued(void *unused, int cpu, void *pool, struct work_struct *work)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&meter_lock, flags);
	meter_waiting += meter_counts_work(work);
	meter_counts.backlog = max(meter_counts.backlog, meter_waiting);
	raw_spin_unlock_irqrestore(&meter_lock, flags);
}

static void meter_work_starts(void *unused, struct work_struct *work)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&meter_lock, flags);
	if (meter_counts_work(work)) {
		meter_counts.wakeups++;
		meter_waiting -= !!meter_waiting;
		meter_work_at_ns = ktime_get_ns();
	}
	raw_spin_unlock_irqrestore(&meter_lock, flags);
}

static void meter_transfer_starts(void *unused)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&meter_lock, flags);
	if (meter_work_at_ns)
		meter_counts.prepare_ns += ktime_get_ns() - meter_work_at_ns;
	meter_work_at_ns = 0;
	raw_spin_unlock_irqrestore(&meter_lock, flags);
}

static void meter_expired(unsigned long function)
{
	unsigned long flags;

	raw_spin_lock_irqsave(&meter_lock, flags);
	meter_counts.timers += meter_in_driver(function);
	raw_spin_unlock_irqrestore(&meter_lock, flags);
}

static void meter_timer(void *unused, struct timer_list *timer)
{
	meter_expired((unsigned long)timer->function);
}

static void meter_hrtimer(void *unused, struct hrtimer *timer)
{
	meter_expired((unsigned long)ACCESS_PRIVATE(timer, function));
}

/* Count @func too: it is how the LED core calls a driver that sleeps. */
void meter_add_work(work_func_t func)
{
	meter_core_work = func;
}

void meter_reset(void)
{
	raw_spin_lock_irq(&meter_lock);
	meter_counts = (struct meter_counts) {};
	meter_num_blocks = 0;
	meter_waiting = 0;
	meter_ignores_memory = false;
	raw_spin_unlock_irq(&meter_lock);
}

/* Until the next reset. Following memory takes time, some of it with interrupts off. */
void meter_ignore_memory(void)
{
	raw_spin_lock_irq(&meter_lock);
	meter_ignores_memory = true;
	meter_num_blocks = 0;
	raw_spin_unlock_irq(&meter_lock);
}

struct meter_counts meter_read(void)
{
	struct meter_counts counts;

	raw_spin_lock_irq(&meter_lock);
	counts = meter_counts;
	meter_counts.backlog = meter_waiting;
	raw_spin_unlock_irq(&meter_lock);
	return counts;
}

static int meter_module_event(struct notifier_block *block, unsigned long state, void *module)
{
	bool coming = state == MODULE_STATE_COMING;
	int ret = coming ? -ENOSPC : 0;

	if (module == THIS_MODULE || state == MODULE_STATE_LIVE)
		return NOTIFY_DONE;

	raw_spin_lock_irq(&meter_lock);
	for (int i = 0; i < METER_MODULES; i++) {
		if (meter_modules[i] == (coming ? NULL : module)) {
			meter_modules[i] = coming ? module : NULL;
			ret = 0;
			break;
		}
	}
	raw_spin_unlock_irq(&meter_lock);
	return notifier_from_errno(ret);
}

static struct notifier_block meter_notifier = { .notifier_call = meter_module_event };

/* Each function takes only the leading arguments that all kernels agree on. */
static const struct {
	const char *name;
	void *function;
} meter_probes[] = {
	{ "kmalloc", meter_kmalloc },
	{ "kmem_cache_alloc", meter_cache_alloc },
	{ "kfree", meter_free },
	{ "kmem_cache_free", meter_free },
	{ "workqueue_queue_work", meter_work_queued },
	{ "workqueue_execute_start", meter_work_starts },
	{ "i2c_write", meter_transfer_starts },
	{ "spi_message_submit", meter_transfer_starts },
	{ "hrtimer_expire_entry", meter_hrtimer },
	{ "timer_expire_entry", meter_timer },
	{ "timer_expire_entry", player_timer_starts },
	{ "timer_expire_exit", player_timer_ends },
	{ "mm_page_alloc_zone_locked", sampler_pages_moved },
	{ "mm_page_pcpu_drain", sampler_pages_moved },
};

static void meter_attach(struct tracepoint *point, void *count)
{
	for (int i = 0; i < ARRAY_SIZE(meter_probes); i++)
		if (!strcmp(point->name, meter_probes[i].name) &&
		    !tracepoint_probe_register(point, meter_probes[i].function, NULL))
			++*(unsigned int *)count;
}

unsigned long meter_size_of(const void *function)
{
	char symbol[KSYM_SYMBOL_LEN];
	unsigned long size = 0;

	/* "name+offset/size" */
	sprint_symbol(symbol, (unsigned long)function);
	WARN_ON(kstrtoul(strchrnul(symbol, '/') + 1, 0, &size));
	return size;
}

/* There is no way back from here, so a failure is a warning, which fails the run. */
void meter_init(void)
{
	unsigned int attached = 0;

	meter_register_size = meter_size_of(led_classdev_register_ext);
	WARN_ON(register_module_notifier(&meter_notifier));
	for_each_kernel_tracepoint(meter_attach, &attached);
	WARN_ON(attached != ARRAY_SIZE(meter_probes));
}
