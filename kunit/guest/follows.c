// SPDX-License-Identifier: GPL-2.0-only
/*
 * Say whether pins have followed their patterns from one origin; see patterns.sh.
 * Each line of the input is one pin:
 *
 *   CHIP-FOLDER PIN ACTIVE-LOW MAX-BRIGHTNESS FULL STEP SLACK REPEAT TUPLES...
 *
 * A pin is judged from its first change since the mark, which must be a period or more ago.
 */

#include <err.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#define min	MIN
#define max	MAX

#include "../rig/reference.h"

#define MAX_PINS	16

static struct ref_pin pins[MAX_PINS];
static char names[MAX_PINS][64];
static char text[16384];

static long next_number(void)
{
	char *word = strtok(NULL, "\n ");

	return word ? atol(word) : -1;
}

static FILE *open_view(const char *folder, const char *name)
{
	char path[128];
	FILE *file;

	snprintf(path, sizeof(path), "%s/%s", folder, name);
	file = fopen(path, "r");
	if (!file)
		err(2, "%s", path);
	return file;
}

static void read_record(struct ref_pin *pin, const char *folder, int number, bool active_low)
{
	FILE *trace = open_view(folder, "trace"), *waves = open_view(folder, "waves");
	char line[128];
	int own, level;
	long at;

	while (fscanf(trace, "%ld %d %d", &at, &own, &level) == 3) {
		if (own != number)
			continue;
		if (pin->changes == REF_MAX_CHANGES)
			errx(2, "pin %d has changed too often", number);
		pin->at[pin->changes] = at;
		pin->level[pin->changes++] = active_low ? 255 - level : level;
	}
	if (!pin->changes)
		errx(1, "pin %d has not changed", number);

	/* A pin's line ends with the milliseconds since its last change. */
	for (int i = 0; i <= number; i++)
		if (!fgets(line, sizeof(line), waves))
			errx(2, "there is no pin %d", number);
	pin->at[pin->changes] = pin->at[pin->changes - 1] + atol(strrchr(line, ' ')) * 1000;
	if (pin->at[pin->changes] - pin->at[0] < ref_period(&pin->pattern))
		errx(1, "pin %d has played for less than a period", number);
}

static void read_pin(int i)
{
	const char *folder = strtok(text, " ");
	int number = next_number();
	bool active_low = next_number();
	struct ref_pin *pin = &pins[i];
	int brightness;

	snprintf(names[i], sizeof(names[i]), "pin %d of %s", number, strrchr(folder, '/') + 1);
	pin->max_brightness = next_number();
	pin->full = next_number();
	pin->step = next_number();
	pin->slack = next_number();
	pin->sanitizers = !access("/sys/kernel/debug/kmemleak", F_OK);
	pin->pattern.repeat = next_number();
	while ((brightness = next_number()) >= 0 && pin->pattern.len < REF_MAX_TUPLES)
		ref_add_tuple(&pin->pattern, brightness, next_number());
	if (!ref_period(&pin->pattern))
		errx(2, "the pattern for pin %d takes no time", number);
	ref_draw_lines(&pin->pattern);
	read_record(pin, folder, number, active_low);
}

int main(void)
{
	struct ref_fault fault;
	long earliest, latest;
	int count = 0;

	while (count < MAX_PINS && fgets(text, sizeof(text), stdin))
		read_pin(count++);
	if (!count)
		errx(2, "nothing is expected");

	/* A counted pattern first changes within its first period. */
	latest = pins->at[0];
	earliest = latest - ref_period(&pins->pattern);
	if (pins->pattern.repeat > 0)
		earliest += REF_BUS_US;
	else
		earliest -= REF_GRID_US;

	if (!ref_follows(pins, count, earliest, latest, &fault))
		errx(1, "%s shows %d, not %d to %d, at %ld us, %ld ms after its first change",
		     names[fault.pin], fault.level, fault.least, fault.most, fault.at,
		     (fault.at - pins[fault.pin].at[0]) / 1000);
	return 0;
}
