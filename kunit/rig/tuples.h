/* SPDX-License-Identifier: GPL-2.0-only */
/* The pattern that a test is about, made from tuples. */
#ifndef RIG_TUPLES_H
#define RIG_TUPLES_H

#include "../../drivers/leds/ti-leds/pattern/pattern.c"
#include "suite.h"

#define MAX_TUPLES	1024

static struct led_pattern tuples[MAX_TUPLES];
static struct ti_leds_pattern pattern;

static void drop_pattern(void)
{
	ti_leds_pattern_put(&pattern);
	pattern.lines = NULL;
}

static int make_pattern(const struct led_pattern *from, u32 len, bool counted)
{
	drop_pattern();
	return ti_leds_pattern_init(&pattern, from, len, TI_LEDS_FULL, counted);
}

/* Returns the new number of tuples. */
static u32 add_tuple(u32 len, int brightness, u32 ms)
{
	tuples[len] = (struct led_pattern) { .brightness = brightness, .delta_t = ms };
	return len + 1;
}

#endif
