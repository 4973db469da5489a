// SPDX-License-Identifier: GPL-2.0-only
/* What is on the board: a stack of overlays. */

#include <linux/export.h>
#include <linux/kernel_read_file.h>
#include <linux/sizes.h>
#include <linux/vmalloc.h>

#include "sim.h"

#define SIM_MAX_OVERLAYS	16

/* Guards the stack of overlays. */
static DEFINE_MUTEX(sim_overlay_lock);
static int sim_overlays[SIM_MAX_OVERLAYS];
static unsigned int sim_num_overlays;

/* Apply the overlay in the file @path. */
int sim_apply(const char *path)
{
	void *fdt = NULL;
	int size, ret, id = 0;

	/* A KUnit test is a kernel thread, which may have no file system of its own. */
	size = kernel_read_file_from_path_initns(path, 0, &fdt, SZ_1M, NULL, READING_UNKNOWN);
	if (size < 0)
		return size;

	mutex_lock(&sim_overlay_lock);
	ret = sim_num_overlays < SIM_MAX_OVERLAYS ? sim_fdt_apply(fdt, size, &id) : -ENOSPC;
	if (!ret)
		sim_overlays[sim_num_overlays++] = id;
	else if (id)
		of_overlay_remove(&id);
	mutex_unlock(&sim_overlay_lock);

	vfree(fdt);
	/* An asynchronous probe, such as a regulator's, may release a deferred one as it ends. */
	wait_for_device_probe();
	wait_for_device_probe();
	return ret;
}
EXPORT_SYMBOL_GPL(sim_apply);

/* Remove the newest overlay. Its models stay, so that their pins can be looked at. */
int sim_remove(void)
{
	int ret = -ENOENT;

	mutex_lock(&sim_overlay_lock);
	if (sim_num_overlays)
		ret = of_overlay_remove(&sim_overlays[--sim_num_overlays]);
	mutex_unlock(&sim_overlay_lock);
	return ret;
}
EXPORT_SYMBOL_GPL(sim_remove);

/* Back to an empty board with no faults. */
void sim_clear(void)
{
	sim_knobs.dead = 0;
	sim_knobs.fail_in = 0;
	sim_knobs.fail_call_in = 0;
	while (!sim_remove())
		;
	sim_unplug_all();
	sim_clear_lines();
	sim_knobs = (struct sim_knobs) {};
}
EXPORT_SYMBOL_GPL(sim_clear);
