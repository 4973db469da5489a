// SPDX-License-Identifier: GPL-2.0-only
/*
 * Play a load with exact timing, while nothing else runs. In /sys/kernel/debug/bench:
 *
 *   ctl    "reset" zeroes the meter; "CHIP FILE" plays the file's steps on that model
 *   log    what the last play saw; times are microseconds, as in the model's trace
 *
 * The steps, one to a line, and what they log:
 *
 *   put LED/FILE TEXT   write to sysfs                               step TIME ERROR
 *   fire VALUE          fire the trigger "bench"                     step TIME 0
 *   follow              from now on, log what timers ask of the      wish TIME LED VALUE
 *                       LEDs that have had that trigger
 *   wishes COUNT        wait until so many have been logged
 *   wait US             wait until so long after the last step began
 *   tick                wait for a fixed phase of the timer wheel, and zero the load average
 *   plan                time the planner of the first LED's chip     figures plan_ns=...
 *   callbacks           time the callback of each LED that has the   figures callback_min_ns=...
 *                       trigger "bench"
 *   unbind              unbind the first LED's chip
 *   bind                bind it again, and time that                 figures bind_ns=...
 *   sample US           start the sampler, with that gap
 *   sampled             stop it                                      figures irqs_off_ns=...
 *   mark                read the counters                            mark NAME=VALUE...
 */

#include <linux/debugfs.h>
#include <linux/device.h>
#include <linux/kernel_read_file.h>
#include <linux/leds.h>
#include <linux/module.h>
#include <linux/sched/loadavg.h>
#include <linux/sizes.h>
#include <linux/vmalloc.h>

#include "../../sim/sim.h"
#include "meter.h"

#define PLAYER_LEDS		16
#define PLAYER_LINE_SIZE	128
#define PLAYER_PATIENCE_S	60

/* Heartbeats that start in the few jiffies from this phase end their first beat in one slot. */
#define PLAYER_SLOT_JIFFIES	8
#define PLAYER_PHASE		2

/* Guards the log, and what is known of the LEDs. One play runs at a time. */
static DEFINE_SPINLOCK(player_lock);
static char player_text[SZ_256K];
static struct debugfs_blob_wrapper player_blob = { .data = player_text };
static struct led_classdev *player_leds[PLAYER_LEDS];
static unsigned int player_before[PLAYER_LEDS];
static unsigned int player_num_leds;
static unsigned int player_num_wishes;
static bool player_following;
static ktime_t player_timer_at;

static struct sim_chip *player_chip;
static struct device *player_unbound;
static ktime_t player_step_at;

static __printf(1, 2) void player_log(const char *fmt, ...)
{
	va_list args;

	spin_lock_bh(&player_lock);
	va_start(args, fmt);
	player_blob.size += vscnprintf(player_text + player_blob.size,
				       sizeof(player_text) - player_blob.size, fmt, args);
	va_end(args);
	WARN_ON_ONCE(player_blob.size == sizeof(player_text) - 1);
	spin_unlock_bh(&player_lock);
}

/* The LED core stores a brightness before it tells the driver, whichever kind that is. */
void player_timer_starts(void *unused)
{
	player_timer_at = ktime_get_boottime();
	for (unsigned int i = 0; player_following && i < player_num_leds; i++)
		player_before[i] = player_leds[i]->brightness;
}

void player_timer_ends(void *unused)
{
	for (unsigned int i = 0; player_following && i < player_num_leds; i++) {
		if (player_leds[i]->brightness == player_before[i])
			continue;
		player_log("wish %lld %u %u\n", ktime_to_us(player_timer_at), i,
			   player_leds[i]->brightness);
		player_num_wishes++;
	}
}

static int player_activate(struct led_classdev *cdev)
{
	meter_add_work(cdev->set_brightness_work.func);
	if (player_num_leds < PLAYER_LEDS)
		player_leds[player_num_leds++] = cdev;
	return 0;
}

static struct led_trigger player_trigger = { .name = "bench", .activate = player_activate };

static void player_put(char *text)
{
	char path[PLAYER_LINE_SIZE];
	struct file *file;
	loff_t pos = 0;
	ssize_t ret;

	snprintf(path, sizeof(path), "/sys/class/leds/%s", strsep(&text, " "));
	file = filp_open(path, O_WRONLY, 0);
	player_step_at = ktime_get_boottime();
	ret = PTR_ERR_OR_ZERO(file);
	if (!ret) {
		ret = text ? kernel_write(file, text, strlen(text), &pos) : -EINVAL;
		filp_close(file, NULL);
	}
	player_log("step %lld %d\n", ktime_to_us(player_step_at), ret < 0 ? (int)-ret : 0);
}

/* As from a timer, so that no worker runs until every LED has been told. */
static void player_fire(unsigned int value)
{
	local_bh_disable();
	player_step_at = ktime_get_boottime();
	led_trigger_event(&player_trigger, value);
	local_bh_enable();
	player_log("step %lld 0\n", ktime_to_us(player_step_at));
}

/* Idle, since the heartbeat's period follows the load average. */
static void player_wait(unsigned int us)
{
	ktime_t left;

	player_step_at = ktime_add_us(player_step_at, us);
	left = max_t(ktime_t, ktime_sub(player_step_at, ktime_get_boottime()), 0);
	set_current_state(TASK_IDLE);
	schedule_hrtimeout(&left, HRTIMER_MODE_REL);
}

/* The timer wheel's rounding, and a heartbeat's period, are then the same in every run. */
static void player_tick(void)
{
	schedule_timeout_idle(PLAYER_SLOT_JIFFIES - jiffies % PLAYER_SLOT_JIFFIES + PLAYER_PHASE);
	avenrun[0] = 0;
}

static int player_await_wishes(unsigned int count)
{
	for (int i = 0; i < PLAYER_PATIENCE_S * HZ && READ_ONCE(player_num_wishes) < count; i++)
		schedule_timeout_idle(1);
	player_step_at = ktime_get_boottime();
	return player_num_wishes < count ? -ETIMEDOUT : 0;
}

static void player_mark(void)
{
	const struct sim_stats *stats = &player_chip->stats;
	struct meter_counts counts = meter_read();

	player_step_at = ktime_get_boottime();
	sim_update(player_chip);
	player_log("mark us=%lld events=%u transfers=%u clocks=%u reads=%u repeats=%u ",
		   ktime_to_us(player_step_at), player_chip->events, stats->transfers,
		   stats->clocks, stats->reads, stats->repeats);
	player_log("wakeups=%u timers=%u backlog=%u allocations=%u held=%zu untracked=%u ",
		   counts.wakeups, counts.timers, counts.backlog, counts.allocations, counts.held,
		   counts.untracked);
	player_log("prepare_ns=%llu classdev=%zu\n", counts.prepare_ns,
		   sizeof(struct led_classdev));
}

static void player_time_plans(void)
{
	struct stopwatch_plans times = stopwatch_plans(player_leds[0]);

	player_log("figures plan_ns=%u median_search_ns=%u search_ns=%u\n", times.step_ns,
		   times.median_search_ns, times.longest_search_ns);
}

/* No worker runs meanwhile, so none of these requests reaches a pin. */
static void player_time_callbacks(void)
{
	u64 least = U64_MAX, most = 0;
	struct led_classdev *cdev;

	local_bh_disable();
	list_for_each_entry(cdev, &player_trigger.led_cdevs, trig_list) {
		u64 ns = stopwatch_callback(cdev);

		least = min(least, ns);
		most = max(most, ns);
	}
	local_bh_enable();
	player_log("figures callback_min_ns=%llu callback_max_ns=%llu\n", least, most);
}

static void player_unbind(void)
{
	meter_ignore_memory();
	player_unbound = player_leds[0]->dev->parent;
	player_num_leds = 0;
	device_release_driver(player_unbound);
}

static int player_bind(void)
{
	u64 start_ns = ktime_get_ns();
	int bound = device_attach(player_unbound);

	player_log("figures bind_ns=%llu\n", ktime_get_ns() - start_ns);
	player_unbound = NULL;
	return bound == 1 ? 0 : -ENODEV;
}

static void player_sample(unsigned int gap_us)
{
	meter_ignore_memory();
	sampler_start(gap_us);
}

static void player_sampled(void)
{
	struct sampler_counts counts = sampler_stop();

	player_log("figures irqs_off_ns=%llu samples=%u lookups=%u\n", counts.irqs_off_ns,
		   counts.samples, counts.lookups);
}

static int player_step(char *line)
{
	const char *word = strsep(&line, " ");
	unsigned int number;
	bool numbered = line && !kstrtouint(line, 10, &number);

	if (!strcmp(word, "put") && line)
		player_put(line);
	else if (!strcmp(word, "fire") && numbered)
		player_fire(number);
	else if (!strcmp(word, "follow"))
		WRITE_ONCE(player_following, true);
	else if (!strcmp(word, "wishes") && numbered)
		return player_await_wishes(number);
	else if (!strcmp(word, "wait") && numbered)
		player_wait(number);
	else if (!strcmp(word, "tick"))
		player_tick();
	else if (!strcmp(word, "plan") && player_num_leds)
		player_time_plans();
	else if (!strcmp(word, "callbacks"))
		player_time_callbacks();
	else if (!strcmp(word, "unbind") && player_num_leds)
		player_unbind();
	else if (!strcmp(word, "bind") && player_unbound)
		return player_bind();
	else if (!strcmp(word, "sample") && numbered)
		player_sample(number);
	else if (!strcmp(word, "sampled"))
		player_sampled();
	else if (!strcmp(word, "mark"))
		player_mark();
	else
		return -EINVAL;
	return 0;
}

static int player_play(const char *chip, const char *path)
{
	char *line, *end;
	void *text = NULL;
	int size, ret = 0;

	player_chip = sim_find(chip);
	if (!player_chip || !path)
		return -EINVAL;

	size = kernel_read_file_from_path(path, 0, &text, SZ_1M, NULL, READING_UNKNOWN);
	if (size < 0)
		return size;

	player_blob.size = 0;
	player_num_leds = 0;
	player_num_wishes = 0;
	player_step_at = ktime_get_boottime();
	for (line = text; !ret && (end = memchr(line, '\n', text + size - (void *)line));
	     line = end + 1) {
		*end = 0;
		ret = player_step(line);
	}

	/* The LEDs may go away after this. */
	WRITE_ONCE(player_following, false);
	synchronize_rcu();
	vfree(text);
	return ret;
}

static ssize_t player_ctl_write(struct file *file, const char __user *text, size_t len, loff_t *pos)
{
	char buffer[PLAYER_LINE_SIZE] = {}, *line;
	const char *word;

	if (len >= sizeof(buffer))
		return -E2BIG;
	if (copy_from_user(buffer, text, len))
		return -EFAULT;

	line = strim(buffer);
	word = strsep(&line, " ");
	if (strcmp(word, "reset"))
		return player_play(word, line) ?: len;

	meter_reset();
	return len;
}

static const struct file_operations player_ctl_fops = { .write = player_ctl_write };

/* Like the simulated board, this cannot be unloaded. */
static int __init player_init(void)
{
	struct dentry *folder;
	int ret;

	ret = led_trigger_register(&player_trigger);
	if (ret)
		return ret;

	meter_init();
	folder = debugfs_create_dir("bench", NULL);
	debugfs_create_file("ctl", 0200, folder, NULL, &player_ctl_fops);
	debugfs_create_blob("log", 0444, folder, &player_blob);
	return 0;
}
module_init(player_init);

MODULE_AUTHOR("The ti-leds project");
MODULE_DESCRIPTION("Load player and meter for the ti-leds benchmark");
MODULE_LICENSE("GPL");
