// SPDX-License-Identifier: GPL-2.0-only
/* What every part of the board shares: its chips, its knobs, and their lock. */

#include <linux/export.h>
#include <linux/string.h>

#include "sim.h"

/* Guards the chips, their list and the pins. */
DEFINE_MUTEX(sim_lock);
LIST_HEAD(sim_chips);

struct sim_knobs sim_knobs;
EXPORT_SYMBOL_GPL(sim_knobs);

struct sim_chip *sim_lookup(const char *name)
{
	struct sim_chip *chip;

	list_for_each_entry(chip, &sim_chips, list)
		if (!name || !strcmp(chip->name, name))
			return chip;
	return NULL;
}

/* The model behind the device called @name, or NULL. With no name, the first. */
struct sim_chip *sim_find(const char *name)
{
	struct sim_chip *chip;

	mutex_lock(&sim_lock);
	chip = sim_lookup(name);
	mutex_unlock(&sim_lock);
	return chip;
}
EXPORT_SYMBOL_GPL(sim_find);

/* Is this call to the GPIO controller, a PWM or a regulator to fail? */
bool sim_call_fails(void)
{
	return sim_knobs.fail_call_in && !--sim_knobs.fail_call_in;
}
