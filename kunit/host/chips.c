// SPDX-License-Identifier: GPL-2.0-only
/*
 * What the planner knows of each chip. The drivers do not build on the host, so this says it
 * again. In a kernel, the same suites run with the drivers' own descriptions.
 */

#include "../../drivers/leds/ti-leds/board.h"
#include "../../drivers/leds/ti-leds/pattern/duty.c"
#include "host.h"

static bool tca6507_fit(struct ti_leds_wave *wave)
{
	static const u32 times[] = {
		0, 64, 128, 192, 256, 384, 512, 768, 1024, 1536, 2048, 3072, 4096, 5760, 8128, 16320
	};

	for (int time = 0; time < TI_LEDS_TIMES; time++) {
		int n = ARRAY_SIZE(times) - 1;

		while (n && 2ULL * wave->ms[time] <= times[n - 1] + times[n])
			n--;
		wave->ms[time] = times[n];
	}
	return true;
}

static bool lp3943_fit(struct ti_leds_wave *wave)
{
	return ti_leds_fit_duty(wave, 6250);
}

static bool tlc59208f_fit(struct ti_leds_wave *wave)
{
	return ti_leds_fit_duty(wave, 41943);
}

/* The suites make the readiness up, for a chip that has this function. */
static struct ti_leds_readiness tlc59208f_readiness(const struct ti_leds *leds)
{
	abort();
}

const struct ti_leds_chip host_chips[] = {
	{
		.name = "tca6507", .num_generators = 3, .wave_gens = 3, .outputs_per_selector = 7,
		.level_step = 17, .dim_waves = true, .restarts = true, .fit = tca6507_fit,
	}, {
		.name = "lp3943", .num_generators = 2, .wave_gens = 3, .outputs_per_selector = 4,
		.level_step = 1, .fit = lp3943_fit,
	}, {
		.name = "tlc59208f", .num_generators = 1, .wave_gens = 1, .outputs_per_selector = 4,
		.level_step = 1, .own_levels = true, .fit = tlc59208f_fit,
		.readiness = tlc59208f_readiness,
	}, {
		.name = "tlc6c5816", .num_generators = 2, .level_step = 1, .gated = true,
	},
	{ }
};
