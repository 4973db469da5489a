// SPDX-License-Identifier: GPL-2.0-only
/* Start the generators' waves: once the chip is ready, and where the host has got to. */

#include <linux/bitfield.h>
#include <linux/math64.h>

#include "planner.h"

/* The worker may be this late, and still count as being at the start of a segment. */
#define TI_LEDS_EDGE_NS		(4 * NSEC_PER_MSEC)

/* The segment of a wave that the host is playing, and its times */
struct ti_leds_position {
	unsigned int segment;
	ktime_t start;
	ktime_t end;
};

/* Has the host been playing the pattern of any of @outputs? */
bool ti_leds_was_on_host(const struct ti_leds_input *in, unsigned long outputs)
{
	unsigned int i;

	ti_leds_for_each_output(i, outputs)
		if (in->last->pins[i].on_host && ti_leds_same_pattern(in, i))
			return true;
	return false;
}

/* Where the host is in the wave of @leader, which is one of the outputs @in_step */
static struct ti_leds_position ti_leds_position(const struct ti_leds_input *in,
						unsigned int leader, unsigned long in_step)
{
	const struct ti_leds_wish *wish = ti_leds_wish_of(in, leader);
	/* A blink and a pattern may have begun apart, and then never reach an edge together. */
	ktime_t origin = ti_leds_wish_of(in, __ffs(in_step))->origin;
	struct ti_leds_position at = { .segment = wish->asked.first };
	u64 into_ns;

	div64_u64_rem(max(in->now, origin) - origin,
		      wish->pattern.period_ms * NSEC_PER_MSEC, &into_ns);
	div64_u64_rem(into_ns + (u64)wish->asked.lead_ms * NSEC_PER_MSEC,
		      ti_leds_cycle_ms(&wish->asked) * NSEC_PER_MSEC, &into_ns);

	for (at.start = in->now - into_ns;; at.start = at.end) {
		at.end = ktime_add_ms(at.start, ti_leds_segment_ms(&wish->asked, at.segment));
		if (at.end > in->now)
			return at;
		at.segment = (at.segment + 1) % (2 * TI_LEDS_PULSE);
	}
}

/*
 * Is the host just starting a segment for all the outputs @in_step? A generator that takes over
 * then makes at most one segment longer or shorter. If not, lower @next to the next such edge.
 */
bool ti_leds_at_edge(const struct ti_leds_input *in, const struct ti_leds_answer *answer,
		     unsigned long in_step, ktime_t *next)
{
	bool at_edge = true;

	for (int g = 0; g < TI_LEDS_MAX_WAVES; g++) {
		struct ti_leds_position at;

		if (!(answer->users[g] & in_step))
			continue;
		at = ti_leds_position(in, answer->gens[g].leader, in_step);
		if (in->now - at.start > TI_LEDS_EDGE_NS) {
			*next = min(*next, at.end);
			at_edge = false;
		}
	}
	return at_edge;
}

/* Start the wave of generator @g if the moment is right, or stop it if the chip is not ready. */
void ti_leds_start_wave(struct ti_leds_plan *plan, const struct ti_leds_input *in, int g)
{
	const struct ti_leds_answer *answer = &plan->answers[TI_LEDS_ASLEEP];
	const struct ti_leds_readiness *readiness = &in->wishes->readiness;
	struct ti_leds_generator *gen = &plan->gens[g];
	unsigned long in_step = plan->in_step ? answer->on_chip : gen->wave_users;

	if (ti_leds_has_host(in) &&
	    (in->now < readiness->from ||
	     FIELD_GET(TI_LEDS_PRESCALE, gen->wave.code) < readiness->min_prescale)) {
		gen->running = false;
		return;
	}
	if (gen->running)
		return;

	gen->first = gen->wave.first;
	if (ti_leds_has_host(in) && ti_leds_was_on_host(in, in_step)) {
		if (ti_leds_at_edge(in, answer, in_step, &plan->next))
			gen->first = ti_leds_position(in, answer->gens[g].leader, in_step).segment;
		else if (!in->board->chip->restarts)
			return;
	}
	/* For an active-low LED, on and off change places, and so do rise and fall. */
	if (gen->wave.inverted)
		gen->first ^= TI_LEDS_ON ^ TI_LEDS_OFF;
	gen->running = true;
	gen->starts++;
}
