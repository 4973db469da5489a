/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What a chip's driver sees of the ti-leds library.
 *
 * These chips have more outputs than timing hardware, so their LEDs share
 * generators. Data flows one way:
 *
 * Wish: an LED callback records what is wanted.
 * Plan: one pure function gives out the generators, and plays what they cannot.
 * Sync: one worker per chip has the chip's encode() turn the plan into a register
 *       image and its write() send what differs, and retries after an error.
 */
#ifndef TI_LEDS_H
#define TI_LEDS_H

#include <linux/device.h>
#include <linux/mutex.h>
#include <linux/pm.h>

#include "compat.h"
#include "plan.h"

enum ti_leds_contents {
	TI_LEDS_AS_WRITTEN,
	TI_LEDS_DARK,		/* it was switched off, so its registers may have been reset */
	TI_LEDS_UNKNOWN,	/* it may have taken part of a write, or lost power */
};

/**
 * struct ti_leds - one chip, or one chain of chips
 * @dev: its device, whose driver data this is
 * @board: its kind and its wiring
 * @pins: the names of the properties for its enable and reset pins, or NULL if it has none
 * @core: the library's own
 * @io: guards the bus, the pins, the driver's own state, and the fields below
 * @image: what encode() fills in and write() sends; the driver provides it
 * @regs: its registers, or NULL if it is not on I2C
 * @contents: what is known of the chip's registers
 * @unresponsive: set by the driver while transfers succeed, but the chip ignores them
 */
struct ti_leds {
	struct device *dev;
	struct ti_leds_board board;
	const char *pins;
	struct ti_leds_core *core;
	struct mutex io;	/* taken before the lock of the wishes */
	void *image;
	struct ti_leds_regs *regs;
	enum ti_leds_contents contents;
	bool unresponsive;
};

/* Fail the probe over a wrong tree, with one line that names the node and the cause. */
#define ti_leds_refuse_node(dev, node, fmt, ...) \
	dev_err_probe(dev, -EINVAL, "%pfw: " fmt "\n", node, ##__VA_ARGS__)
#define ti_leds_refuse(leds, node, ...) ti_leds_refuse_node((leds)->dev, node, __VA_ARGS__)

int ti_leds_init(struct ti_leds *leds, struct device *dev, const struct ti_leds_chip *chip,
		 unsigned int num_outputs, void *image);
int ti_leds_start(struct ti_leds *leds);
void ti_leds_shutdown(struct device *dev);

bool ti_leds_sync_at(struct ti_leds *leds, ktime_t when);
int ti_leds_sync_awake(struct ti_leds *leds);
void ti_leds_rewrite(struct ti_leds *leds);

extern const struct dev_pm_ops ti_leds_pm_ops;

#endif
