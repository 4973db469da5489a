// SPDX-License-Identifier: GPL-2.0-only
/*
 * Fail each call to a GPIO controller, PWM or regulator of an operation in turn. Afterwards
 * the chip must light up and rest as usual, and no LED may ever have been above its dimmer.
 */

#include "rig/rig.h"

/* Long enough for a dark chip to rest, and for its supply to be ready again */
#define REST_MS		4000
/* For a retry, which may have to wait for the supply */
#define RETRY_MS	700
#define DIMMED		85

static void light(struct kunit *test, bool on)
{
	if (rig_led(test, "dim"))
		led_set_brightness(rig_led(test, "dim"), DIMMED);
	led_set_brightness(rig_led(test, "l0"), on ? 255 : 0);
	rig_wait(test, on ? RETRY_MS : REST_MS);
}

static void probe(struct kunit *test, unsigned int n)
{
	struct rig *rig = test->priv;

	device_release_driver(rig->dev);
	sim_knobs.fail_call_in = n;
	if (device_attach(rig->dev) != 1)
		KUNIT_ASSERT_NULL_MSG(test, rig_led(test, "l0"), "call %u", n);
}

static void wake(struct kunit *test, unsigned int n)
{
	sim_knobs.fail_call_in = n;
	light(test, true);
}

static void dim(struct kunit *test, unsigned int n)
{
	struct rig *rig = test->priv;

	light(test, true);
	sim_knobs.fail_call_in = n;
	if (rig_led(test, "dim")) {
		led_set_brightness(rig_led(test, "dim"), 34);
		rig_wait(test, RETRY_MS);
		KUNIT_ASSERT_EQ_MSG(test, rig->model->pins[0].level, 34, "call %u", n);
	}
	light(test, false);
}

static void suspend(struct kunit *test, unsigned int n)
{
	struct rig *rig = test->priv;

	light(test, true);
	led_set_brightness(rig_led(test, "l0"), 0);
	sim_knobs.fail_call_in = n;
	KUNIT_ASSERT_EQ(test, rig->dev->driver->pm->suspend(rig->dev), 0);
	led_set_brightness(rig_led(test, "l0"), 255);
	rig_wait(test, 1000);
	KUNIT_ASSERT_EQ(test, rig->dev->driver->pm->resume(rig->dev), 0);
	rig_wait(test, RETRY_MS);
}

/* The regulator core warns of a supply that is given back enabled. */
static void unbind(struct kunit *test, unsigned int n)
{
	struct rig *rig = test->priv;

	light(test, true);
	sim_knobs.fail_call_in = n;
	rig_end(test, RIG_UNBIND);
	KUNIT_ASSERT_EQ_MSG(test, rig->model->pins[0].level, 0, "call %u", n);
}

static void expect_no_harm(struct kunit *test, unsigned int n)
{
	struct rig *rig = test->priv;
	/* A chip with lines keeps its supply. */
	bool rests = rig->variant == 1 || !device_property_present(rig->dev, "gpio-controller");
	unsigned int level;

	KUNIT_ASSERT_EQ_MSG(test, device_attach(rig->dev), 1, "call %u", n);
	level = rig_led(test, "dim") ? DIMMED : 255;
	light(test, true);
	KUNIT_ASSERT_EQ_MSG(test, rig->model->pins[0].level, level, "call %u", n);
	KUNIT_ASSERT_EQ_MSG(test, rig->model->pins[0].peak, level, "call %u", n);
	light(test, false);
	KUNIT_ASSERT_EQ_MSG(test, rig->model->running, !rests, "call %u", n);
}

static void fail_each_call(struct kunit *test,
			   void (*operation)(struct kunit *test, unsigned int n))
{
	unsigned int failures = 0;

	for (unsigned int variant = 1; variant <= 2; variant++) {
		struct rig *rig = rig_start(test, NULL, variant);
		bool failed = true;

		sim_knobs.readings = SIM_PWM_RESTS_LOW;
		light(test, false);
		for (unsigned int n = 1; failed; n++) {
			sim_mark(rig->model);
			operation(test, n);
			failed = !xchg(&sim_knobs.fail_call_in, 0);
			failures += failed;
			expect_no_harm(test, n);
		}
	}
	KUNIT_EXPECT_GT_MSG(test, failures, 0, "no call failed");
}

static void probe_outlives_any_failed_call(struct kunit *test)
{
	fail_each_call(test, probe);
}

static void waking_outlives_any_failed_call(struct kunit *test)
{
	fail_each_call(test, wake);
}

static void dimming_and_resting_outlive_any_failed_call(struct kunit *test)
{
	fail_each_call(test, dim);
}

static void suspend_and_resume_outlive_any_failed_call(struct kunit *test)
{
	fail_each_call(test, suspend);
}

static void unbind_outlives_any_failed_call(struct kunit *test)
{
	fail_each_call(test, unbind);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(probe_outlives_any_failed_call),
	KUNIT_CASE(waking_outlives_any_failed_call),
	KUNIT_CASE(dimming_and_resting_outlive_any_failed_call),
	KUNIT_CASE(suspend_and_resume_outlive_any_failed_call),
	KUNIT_CASE(unbind_outlives_any_failed_call),
	{ }
};

RIG_SUITE(cases);
