/* SPDX-License-Identifier: GPL-2.0-only */
/* The library's pure half, which it does not export, for a module that drives it directly. */
#ifndef RIG_PLANNER_H
#define RIG_PLANNER_H

#include "../../drivers/leds/ti-leds/fit.c"
#include "../../drivers/leds/ti-leds/pattern.c"
#include "../../drivers/leds/ti-leds/plan-generators.c"
#include "../../drivers/leds/ti-leds/plan-levels.c"
#include "../../drivers/leds/ti-leds/plan-varying.c"
#include "../../drivers/leds/ti-leds/plan-waves.c"
#include "../../drivers/leds/ti-leds/plan.c"
#include "../../drivers/leds/ti-leds/player.c"
#include "../../drivers/leds/ti-leds/shape.c"

#endif
