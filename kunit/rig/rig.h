/* SPDX-License-Identifier: GPL-2.0-only */
/* What the KUnit suites are written with: a board from boards/rig.dtso, and chance. */
#ifndef RIG_H
#define RIG_H

#include <linux/i2c.h>
#include <linux/led-class-multicolor.h>
#include <linux/prandom.h>

#include "../../drivers/leds/ti-leds/ti-leds.h"
#include "../sim/sim.h"
#include "suite.h"

/* The variants that differ in their banks, and two more */
#define RIG_VARIANTS	3
#define RIG_LIMITED	3
#define RIG_RETAINED	4

#define RIG_GPIO_PIN	6

/* The ways in which a driver leaves its chip for good */
enum rig_end { RIG_UNBIND, RIG_SHUTDOWN, RIG_HIBERNATE, RIG_ENDS };

/**
 * struct rig - the board of a running test, in &kunit.priv
 * @model: the chip's model
 * @dev: the chip's device
 * @variant: which variant it is
 * @lines: the lines requested
 * @num_lines: how many
 * @random: seeded afresh for each test
 * @seed: with this
 */
struct rig {
	struct sim_chip *model;
	struct device *dev;
	unsigned int variant;
	struct gpio_desc *lines[4];
	unsigned int num_lines;
	struct rnd_state random;
	u32 seed;
};

/* A @chip of NULL means the one that the suite is being run for. */
struct rig *rig_start(struct kunit *test, const char *chip, unsigned int variant);
struct led_classdev *rig_led(struct kunit *test, const char *name);
struct gpio_desc *rig_line(struct kunit *test, unsigned int pin);
void rig_free_lines(struct kunit *test);
void rig_end(struct kunit *test, enum rig_end end);
void rig_wait(struct kunit *test, unsigned int ms);
void rig_blink(struct led_classdev *cdev, unsigned long on_ms, unsigned long off_ms);
struct i2c_client *rig_bare_client(struct kunit *test, const char *chip);

/* An output that is a line. On a chain, the usual one has a diagnosed LED. */
static inline unsigned int rig_spare_pin(const struct rig *rig)
{
	return rig->model->units > 1 ? 9 : RIG_GPIO_PIN;
}

/* Send bytes to a model, past any driver. */
#define rig_send(client, ...) \
	i2c_master_send(client, (const char []) { __VA_ARGS__ }, sizeof((char []) { __VA_ARGS__ }))

#endif
