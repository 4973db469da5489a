/* SPDX-License-Identifier: GPL-2.0-only */
/* The library's pure half, which it does not export, for a module that drives it directly. */
#ifndef RIG_PLANNER_H
#define RIG_PLANNER_H

#include "../../drivers/leds/ti-leds/pattern/fit.c"
#include "../../drivers/leds/ti-leds/pattern/pattern.c"
#include "../../drivers/leds/ti-leds/pattern/player.c"
#include "../../drivers/leds/ti-leds/pattern/shape.c"
#include "../../drivers/leds/ti-leds/plan/fades.c"
#include "../../drivers/leds/ti-leds/plan/levels.c"
#include "../../drivers/leds/ti-leds/plan/needs.c"
#include "../../drivers/leds/ti-leds/plan/search.c"
#include "../../drivers/leds/ti-leds/plan/settings.c"
#include "../../drivers/leds/ti-leds/plan/sources.c"
#include "../../drivers/leds/ti-leds/plan/waves.c"

/* How often the planner has searched, and what is to be called as each search begins and ends */
static unsigned long rig_searches;
static void (*rig_on_search)(bool begins);

static struct ti_leds_cost rig_search(const struct ti_leds_problem *p, struct ti_leds_answer *best)
{
	struct ti_leds_cost cost;

	rig_searches++;
	if (rig_on_search)
		rig_on_search(true);
	cost = ti_leds_search(p, best);
	if (rig_on_search)
		rig_on_search(false);
	return cost;
}

#define ti_leds_search rig_search
#include "../../drivers/leds/ti-leds/plan/share.c"
#include "../../drivers/leds/ti-leds/plan/plan.c"

#endif
