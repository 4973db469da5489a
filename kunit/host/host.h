/* SPDX-License-Identifier: GPL-2.0-only */
/* What the files of the host's build share. */
#ifndef HOST_H
#define HOST_H

#include "../../drivers/leds/ti-leds/board.h"

/* Ends with one that has no name. */
extern const struct ti_leds_chip host_chips[];

/* How many times as much work as usual a suite is to do */
extern unsigned int host_scale;

#endif
