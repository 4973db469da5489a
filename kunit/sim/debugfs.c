// SPDX-License-Identifier: GPL-2.0-only
/*
 * The board as the guest's shell sees it, in /sys/kernel/debug/sim:
 *
 *   ctl    "apply FILE", "remove" or "clear"
 *   KNOB   one file for each member of struct sim_knobs
 *   CHIP   a folder for each chip; see views.c
 */

#include <linux/debugfs.h>
#include <linux/string.h>

#include "sim.h"

static int sim_board_command(const char *line)
{
	if (str_has_prefix(line, "apply "))
		return sim_apply(line + strlen("apply "));
	if (!strcmp(line, "remove"))
		return sim_remove();
	if (strcmp(line, "clear"))
		return -EINVAL;
	sim_clear();
	return 0;
}

static ssize_t sim_board_write(struct file *file, const char __user *text, size_t len, loff_t *pos)
{
	char line[SIM_LINE_SIZE];

	return sim_take_line(line, text, len) ?: sim_board_command(strim(line)) ?: len;
}

static const struct file_operations sim_board_fops = {
	.write = sim_board_write,
};

void sim_debugfs_init(void)
{
	sim_root = debugfs_create_dir("sim", NULL);
	debugfs_create_file("ctl", 0200, sim_root, NULL, &sim_board_fops);
	debugfs_create_u32("dead", 0644, sim_root, &sim_knobs.dead);
	debugfs_create_u32("fail_in", 0644, sim_root, &sim_knobs.fail_in);
	debugfs_create_u32("cut", 0644, sim_root, &sim_knobs.cut);
	debugfs_create_u32("fail_call_in", 0644, sim_root, &sim_knobs.fail_call_in);
	debugfs_create_u32("flip", 0644, sim_root, &sim_knobs.flip);
	debugfs_create_u32("miso", 0644, sim_root, &sim_knobs.miso);
	debugfs_create_u32("dry_after", 0644, sim_root, &sim_knobs.dry_after);
	debugfs_create_u32("adapter", 0644, sim_root, &sim_knobs.adapter);
	debugfs_create_u32("absent", 0644, sim_root, &sim_knobs.absent);
	debugfs_create_u32("ramp_ms", 0644, sim_root, &sim_knobs.ramp_ms);
	debugfs_create_u32("suspend_cuts_power", 0644, sim_root, &sim_knobs.suspend_cuts_power);
	debugfs_create_u32("power_domain", 0644, sim_root, &sim_knobs.power_domain);
	debugfs_create_u32("readings", 0644, sim_root, &sim_knobs.readings);
	debugfs_create_u32("lenient", 0644, sim_root, &sim_knobs.lenient);
}
