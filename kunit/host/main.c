// SPDX-License-Identifier: GPL-2.0-only
/*
 * Run the cases of one suite on the host: SUITE CHIP FIRST-SEED SEEDS SCALE.
 * Each case runs once for each seed, or until it fails, and gets one line for its result.
 */

#include <setjmp.h>

#include "../rig/suite.h"
#include "host.h"

enum { PASSED, FAILED, SKIPPED };

unsigned int host_scale;

static const char *default_chip, *skipped_for;
static jmp_buf case_ends;
static u64 state;
static u32 seed;

int rig_init(struct kunit *test)
{
	state = seed;
	return 0;
}

void rig_exit(struct kunit *test)
{
}

const struct ti_leds_chip *rig_chip(struct kunit *test, const char *name)
{
	const struct ti_leds_chip *chip = host_chips;

	while (chip->name && strcmp(chip->name, name ?: default_chip))
		chip++;
	KUNIT_ASSERT_TRUE_MSG(test, chip->name, "kunit/host/chips.c lacks this chip");
	return chip;
}

u32 rig_seed_of(struct kunit *test)
{
	return seed;
}

/* The high bits of a linear congruential generator */
u32 rig_random(struct kunit *test, u32 below)
{
	state = state * 6364136223846793005ULL + 1442695040888963407ULL;
	return (state >> 33) % below;
}

void host_fail(const char *file, int line, const char *condition, const char *fmt, ...)
{
	va_list args;

	printf("    %s:%d: with seed %u, not %s\n    ", file, line, seed, condition);
	va_start(args, fmt);
	vprintf(fmt, args);
	va_end(args);
	putchar('\n');
	longjmp(case_ends, FAILED);
}

void kunit_skip(struct kunit *test, const char *why)
{
	skipped_for = why;
	longjmp(case_ends, SKIPPED);
}

static int run_case(const struct kunit_case *one)
{
	struct kunit test = {};

	switch (setjmp(case_ends)) {
	case FAILED:
		return FAILED;
	case SKIPPED:
		return SKIPPED;
	}
	host_suite->init(&test);
	one->run_case(&test);
	host_suite->exit(&test);
	return PASSED;
}

int main(int argc, char **argv)
{
	bool failed = false;

	if (argc != 5) {
		fprintf(stderr, "usage: %s CHIP FIRST-SEED SEEDS SCALE\n", argv[0]);
		return 2;
	}
	default_chip = argv[1];
	host_scale = strtoul(argv[4], NULL, 10);
	setlinebuf(stdout);

	for (const struct kunit_case *one = host_suite->test_cases; one->name; one++) {
		u32 left = strtoul(argv[3], NULL, 10);
		int result = PASSED;

		for (seed = strtoul(argv[2], NULL, 10); left && result == PASSED; left--, seed++)
			result = run_case(one);
		if (result == SKIPPED)
			printf("skip %s: %s\n", one->name, skipped_for);
		else
			printf("%s %s\n", result == FAILED ? "FAIL" : "ok", one->name);
		failed |= result == FAILED;
	}
	return failed;
}
