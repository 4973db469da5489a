// SPDX-License-Identifier: GPL-2.0-only
/*
 * A chip as the guest's shell sees it, in /sys/kernel/debug/sim:
 *
 *   CHIP/ctl     a word and perhaps a number; see sim_command() and the model
 *   CHIP/pins    the level of each pin
 *   CHIP/waves   a line for each pin, since the mark: pin, level, changes, pulses,
 *                least, peak, then in ms the shortest and longest lit and dark time,
 *                and the time since the last change
 *   CHIP/trace   a line for each change since the mark: microseconds, pin, level
 *   CHIP/news    the lines of trace that are new since the last read, after "lost N"
 *                if the ring has dropped some
 *   CHIP/regs    the registers
 *   CHIP/stats   the model's name, its power state, and struct sim_stats
 *
 * After "record SECONDS", waves, trace and the counts in stats stand still until the next mark.
 */

#include <linux/debugfs.h>
#include <linux/seq_file.h>
#include <linux/uaccess.h>

#include "sim.h"

struct dentry *sim_root;

/* Copy what was written to a file into @line, which holds SIM_LINE_SIZE bytes. */
int sim_take_line(char *line, const char __user *text, size_t len)
{
	if (len >= SIM_LINE_SIZE)
		return -E2BIG;
	line[len] = '\0';
	return copy_from_user(line, text, len) ? -EFAULT : 0;
}

static int sim_chip_command(struct sim_chip *chip, char *line)
{
	char *word = strsep(&line, " ");
	unsigned int number = 0;

	if (line && kstrtouint(line, 0, &number))
		return -EINVAL;
	return sim_command(chip, word, number);
}

static ssize_t sim_ctl_write(struct file *file, const char __user *text, size_t len, loff_t *pos)
{
	char line[SIM_LINE_SIZE];

	return sim_take_line(line, text, len) ?:
	       sim_chip_command(file->private_data, strim(line)) ?: len;
}

static const struct file_operations sim_ctl_fops = {
	.open = simple_open,
	.write = sim_ctl_write,
};

static void sim_show_pins(struct seq_file *s, struct sim_chip *chip)
{
	for (unsigned int i = 0; i < chip->num_pins; i++)
		seq_printf(s, "%u%c", chip->pins[i].level, i + 1 < chip->num_pins ? ' ' : '\n');
}

static struct sim_snapshot sim_shown_record(const struct sim_chip *chip)
{
	if (chip->closed.end)
		return chip->closed;
	return (struct sim_snapshot) { chip->now, chip->stats, chip->pins, chip->events };
}

static void sim_show_waves(struct seq_file *s, struct sim_chip *chip)
{
	const struct sim_snapshot record = sim_shown_record(chip);

	for (unsigned int i = 0; i < chip->num_pins; i++) {
		const struct sim_pin *pin = &record.pins[i];

		seq_printf(s, "%u %u %u %u %u %u", i, pin->level, pin->changes, pin->pulses,
			   pin->least, pin->peak);
		for (int lit = 1; lit >= 0; lit--)
			seq_printf(s, " %u %u", DIV_ROUND_CLOSEST(pin->min_us[lit], 1000),
				   DIV_ROUND_CLOSEST(pin->max_us[lit], 1000));
		seq_printf(s, " %lld\n", ktime_ms_delta(record.end, pin->changed_at));
	}
}

static u32 sim_oldest_event(const struct sim_chip *chip)
{
	return chip->events - min_t(u32, chip->events, SIM_TRACE_LEN);
}

static void sim_show_events(struct seq_file *s, struct sim_chip *chip, u32 first, u32 end)
{
	for (u32 i = first; i < end; i++) {
		const struct sim_event *event = &chip->trace[i % SIM_TRACE_LEN];

		seq_printf(s, "%lld %u %u\n", ktime_to_us(event->at), event->pin, event->level);
	}
}

static void sim_show_trace(struct seq_file *s, struct sim_chip *chip)
{
	sim_show_events(s, chip, sim_oldest_event(chip), sim_shown_record(chip).events);
}

static void sim_show_news(struct seq_file *s, struct sim_chip *chip)
{
	u32 first = max(chip->told, sim_oldest_event(chip));

	if (first > chip->told)
		seq_printf(s, "lost %u\n", first - chip->told);
	sim_show_events(s, chip, first, chip->events);

	/* After an overflow, seq_file asks again with a larger buffer. */
	if (!seq_has_overflowed(s))
		chip->told = chip->events;
}

static void sim_show_regs(struct seq_file *s, struct sim_chip *chip)
{
	seq_printf(s, "%*ph\n", chip->model->num_regs, chip->state);
}

static const char *sim_power_state(struct sim_chip *chip)
{
	if (!chip->supplied)
		return "unpowered";
	if (!chip->running)
		return "disabled";
	return chip->model->asleep && chip->model->asleep(chip) ? "asleep" : "awake";
}

/* In a form that the shell can take as assignments */
static void sim_show_stats(struct seq_file *s, struct sim_chip *chip)
{
	const struct sim_snapshot record = sim_shown_record(chip);
	const struct sim_stats *stats = &record.stats;

	seq_printf(s, "model=%s power=%s now_us=%lld transfers=%u clocks=%u reads=%u repeats=%u ",
		   chip->model->names[0], sim_power_state(chip), ktime_to_us(chip->now),
		   stats->transfers, stats->clocks, stats->reads, stats->repeats);
	seq_printf(s, "needless=%u early_gates=%u resets=%u violations=%u\n", stats->needless,
		   stats->early_gates, stats->resets, stats->violations);
}

static const struct {
	const char *name;
	void (*show)(struct seq_file *s, struct sim_chip *chip);
} sim_views[] = {
	{ "pins", sim_show_pins },
	{ "waves", sim_show_waves },
	{ "trace", sim_show_trace },
	{ "news", sim_show_news },
	{ "regs", sim_show_regs },
	{ "stats", sim_show_stats },
};

static int sim_view_show(struct seq_file *s, void *unused)
{
	struct sim_chip *chip = s->private;

	mutex_lock(&sim_lock);
	sim_run(chip, ktime_get_boottime());
	for (int i = 0; i < ARRAY_SIZE(sim_views); i++)
		if (!strcmp(sim_views[i].name, s->file->f_path.dentry->d_name.name))
			sim_views[i].show(s, chip);
	mutex_unlock(&sim_lock);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(sim_view);

void sim_debugfs_add(struct sim_chip *chip)
{
	chip->debugfs = debugfs_create_dir(chip->name, sim_root);
	debugfs_create_file("ctl", 0200, chip->debugfs, chip, &sim_ctl_fops);
	for (int i = 0; i < ARRAY_SIZE(sim_views); i++)
		debugfs_create_file(sim_views[i].name, 0444, chip->debugfs, chip, &sim_view_fops);
}
