// SPDX-License-Identifier: GPL-2.0-only
/* Check the tuples that do not come through the kernel's pattern trigger. */

#include "pattern.h"

/* Returns what is wrong with @table, or NULL. */
const char *ti_leds_check_table(const struct ti_leds_table *table)
{
	bool takes_time = false;

	if (table->count % (table->levels + 1))
		return "its last tuple is short";

	for (u32 i = 0; i < table->count; i++) {
		bool is_time = i % (table->levels + 1) == table->levels;

		if (table->cells[i] > (is_time ? TI_LEDS_MAX_MS : TI_LEDS_FULL))
			return is_time ? "a time is above 2147483647 ms" : "a level is above 255";
		takes_time |= is_time && table->cells[i];
	}
	return takes_time ? NULL : "it takes no time";
}
