/* SPDX-License-Identifier: GPL-2.0-only */
/* The library's pure half, which it does not export, for a module that drives it directly. */
#ifndef RIG_PLANNER_H
#define RIG_PLANNER_H

#include "../../drivers/leds/ti-leds/pattern/fit.c"
#include "../../drivers/leds/ti-leds/pattern/pattern.c"
#include "../../drivers/leds/ti-leds/plan/plan-generators.c"
#include "../../drivers/leds/ti-leds/plan/plan-levels.c"
#include "../../drivers/leds/ti-leds/plan/plan-varying.c"
#include "../../drivers/leds/ti-leds/plan/plan-waves.c"
#include "../../drivers/leds/ti-leds/plan/plan.c"
#include "../../drivers/leds/ti-leds/pattern/player.c"
#include "../../drivers/leds/ti-leds/pattern/shape.c"

#endif
