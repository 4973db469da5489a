// SPDX-License-Identifier: GPL-2.0-only
/* Read and check the tuples that do not come through the kernel's pattern trigger. */

#include <linux/ctype.h>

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

/*
 * Read the numbers of @text into the empty @table, which has room for @size / 2 + 1 of them.
 * Returns what is wrong with them, or NULL.
 */
const char *ti_leds_parse_table(struct ti_leds_table *table, const char *text, size_t size)
{
	u64 number = 0;

	/* Some programs write the end of their string too. */
	if (size && !text[size - 1])
		size--;

	for (size_t i = 0; i < size; i++) {
		if (isspace(text[i]))
			continue;
		if (!isdigit(text[i]))
			return text[i] == '-' ? "a number is negative" : "a word is not a number";

		number = min_t(u64, number * 10 + text[i] - '0', U32_MAX);
		if (i + 1 == size || isspace(text[i + 1])) {
			table->cells[table->count++] = number;
			number = 0;
		}
	}
	return ti_leds_check_table(table);
}
