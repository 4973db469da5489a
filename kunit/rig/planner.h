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
#include "../../drivers/leds/ti-leds/plan/sources.c"
#include "../../drivers/leds/ti-leds/plan/waves.c"

/* How often the planner has searched */
static unsigned long rig_searches;

#define ti_leds_search(p, best)	(rig_searches++, ti_leds_search(p, best))
#include "../../drivers/leds/ti-leds/plan/share.c"
#include "../../drivers/leds/ti-leds/plan/plan.c"

#endif
