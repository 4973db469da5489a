/* SPDX-License-Identifier: GPL-2.0-only */
/* What a suite needs if it tests only pure code. rig.c provides it, and on the host, ../host. */
#ifndef RIG_SUITE_H
#define RIG_SUITE_H

#include <kunit/test.h>
#include <linux/module.h>

struct ti_leds_chip;

int rig_init(struct kunit *test);
void rig_exit(struct kunit *test);

#define RIG_SUITE(cases)					\
	static struct kunit_suite rig_suite = {		\
		.name = KBUILD_MODNAME,			\
		.init = rig_init,			\
		.exit = rig_exit,			\
		.test_cases = cases,			\
	};						\
	kunit_test_suite(rig_suite);			\
	MODULE_AUTHOR("The ti-leds project");		\
	MODULE_DESCRIPTION("Tests of ti-leds");	\
	MODULE_LICENSE("GPL")

/* A kernel runs a case for one seed, so it takes many rounds. The host takes one for each seed. */
#ifndef RIG_ROUNDS
#define RIG_ROUNDS(rounds)	(rounds)
#endif

/* A @chip of NULL means the one that the suite is being run for. */
const struct ti_leds_chip *rig_chip(struct kunit *test, const char *chip);
u32 rig_seed_of(struct kunit *test);
u32 rig_random(struct kunit *test, u32 below);

#define rig_pick(test, array)	((array)[rig_random(test, sizeof(array) / sizeof((array)[0]))])

#endif
