/* SPDX-License-Identifier: GPL-2.0-only */
/* The square wave of a prescaler and a duty register, which two of the models have. */
#ifndef SIM_SQUARE_H
#define SIM_SQUARE_H

#include <linux/ktime.h>
#include <linux/math64.h>

/* Is the wave that began at @since in its on time at @now? Brings *@next forward to its edge. */
static inline bool sim_square(ktime_t since, ktime_t now, unsigned int hz, u8 prescale, u8 duty,
			      ktime_t *next)
{
	u64 period = div_u64((prescale + 1ULL) * NSEC_PER_SEC, hz), on = period * duty / 256, into;

	div64_u64_rem(now - since, period, &into);
	*next = min_t(ktime_t, *next, now + (into < on ? on : period) - into);
	return into < on;
}

#endif
