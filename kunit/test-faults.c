// SPDX-License-Identifier: GPL-2.0-only
/*
 * Fail each transfer of an operation in turn, whole and half way, and each allocation
 * of the probe. Afterwards the pins must match the wishes.
 */

#include <linux/sched.h>

#include "../drivers/leds/ti-leds/internal.h"
#include "rig/rig.h"

static unsigned int dim_level(struct kunit *test)
{
	return rig_led(test, "l2")->max_brightness == 1 ? 255 : 85;
}

static void set_scene(struct kunit *test)
{
	led_set_brightness(rig_led(test, "l0"), 255);
	led_set_brightness(rig_led(test, "l2"), 85);
	rig_blink(rig_led(test, "rgb"), 125, 125);
}

static void clear_scene(struct kunit *test)
{
	led_set_brightness(rig_led(test, "l0"), 0);
	led_set_brightness(rig_led(test, "l2"), 0);
	led_set_brightness(rig_led(test, "rgb"), 0);
}

static void expect_scene(struct kunit *test, unsigned int n)
{
	struct rig *rig = test->priv;
	const struct sim_pin *pins = rig->model->pins;

	rig_wait(test, 50);
	sim_mark(rig->model);
	rig_wait(test, 400);

	KUNIT_ASSERT_EQ_MSG(test, pins[0].level, 255, "fault %u", n);
	KUNIT_ASSERT_EQ_MSG(test, pins[1].peak, 0, "fault %u", n);
	KUNIT_ASSERT_EQ_MSG(test, pins[2].level, dim_level(test), "fault %u", n);
	KUNIT_ASSERT_EQ_MSG(test, pins[0].changes + pins[2].changes, 0, "fault %u", n);
	for (int i = 3; i < 6; i++) {
		KUNIT_ASSERT_EQ_MSG(test, pins[i].least, 255, "fault %u", n);
		KUNIT_ASSERT_LE_MSG(test, abs((int)pins[i].max_us[1] - 126000), 4000, "fault %u",
				    n);
	}
}

static void expect_dark(struct kunit *test, unsigned int n)
{
	struct rig *rig = test->priv;

	sim_update(rig->model);
	for (unsigned int i = 0; i < rig->model->num_pins; i++)
		KUNIT_ASSERT_EQ_MSG(test, rig->model->pins[i].level, 0, "fault %u, pin %u", n, i);
}

/* Run @operation with its first transfer failing, then its second, until it has no more. */
static void fail_each_transfer(struct kunit *test,
			       bool (*operation)(struct kunit *test, unsigned int n))
{
	for (int round = 0; round < 4; round++) {
		struct rig *rig = rig_start(test, NULL, round % 2 ? 0 : 2);
		unsigned int n = 1;

		if (round == 3) {
			device_release_driver(rig->dev);
			sim_knobs.adapter = SIM_SMBUS_BYTES;
			KUNIT_ASSERT_EQ(test, device_attach(rig->dev), 1);
		}
		sim_knobs.cut = round % 3;
		sim_knobs.readings = round < 2 ? 0 : ~0;
		while (operation(test, n))
			n++;
		KUNIT_EXPECT_GT_MSG(test, n, 1, "no transfer failed");
	}
}

/* Returns whether the chosen transfer came to pass. */
static bool disarm(void)
{
	return !xchg(&sim_knobs.fail_in, 0);
}

static bool probe_with_fault(struct kunit *test, unsigned int n)
{
	struct rig *rig = test->priv;
	bool failed;

	device_release_driver(rig->dev);
	sim_knobs.fail_in = n;
	KUNIT_ASSERT_EQ_MSG(test, device_attach(rig->dev), 1, "fault %u", n);
	failed = disarm();
	set_scene(test);
	expect_scene(test, n);
	return failed;
}

static bool change_with_fault(struct kunit *test, unsigned int n)
{
	bool failed;

	/* From rest, with another blink left in the registers */
	clear_scene(test);
	rig_blink(rig_led(test, "rgb"), 250, 500);
	rig_wait(test, 600);
	clear_scene(test);
	rig_wait(test, 3100);

	sim_knobs.fail_in = n;
	set_scene(test);
	rig_wait(test, 50);
	failed = disarm();
	expect_scene(test, n);
	return failed;
}

static bool suspend_with_fault(struct kunit *test, unsigned int n)
{
	struct rig *rig = test->priv;
	const struct dev_pm_ops *pm = rig->dev->driver->pm;
	bool failed;

	clear_scene(test);
	rig_wait(test, 50);
	set_scene(test);

	sim_knobs.fail_in = n;
	KUNIT_ASSERT_EQ(test, pm->suspend(rig->dev), 0);
	sim_mark(rig->model);
	KUNIT_ASSERT_EQ_MSG(test, rig->model->pins[0].level, 255, "fault %u", n);
	rig_wait(test, 500);
	KUNIT_ASSERT_EQ_MSG(test, rig->model->stats.transfers, 0, "fault %u", n);

	sim_command(rig->model, "dip", 0);
	KUNIT_ASSERT_EQ(test, pm->resume(rig->dev), 0);
	failed = disarm();
	expect_scene(test, n);
	return failed;
}

static bool unbind_with_fault(struct kunit *test, unsigned int n)
{
	struct rig *rig = test->priv;
	bool failed;

	set_scene(test);
	rig_wait(test, 50);
	sim_knobs.fail_in = n;
	device_release_driver(rig->dev);
	failed = disarm();
	expect_dark(test, n);
	KUNIT_ASSERT_EQ(test, device_attach(rig->dev), 1);
	return failed;
}

static void probe_outlives_any_failed_transfer(struct kunit *test)
{
	fail_each_transfer(test, probe_with_fault);
}

static void change_outlives_any_failed_transfer(struct kunit *test)
{
	fail_each_transfer(test, change_with_fault);
}

static void suspend_and_resume_outlive_any_failed_transfer(struct kunit *test)
{
	fail_each_transfer(test, suspend_with_fault);
}

static void unbind_outlives_any_failed_transfer(struct kunit *test)
{
	fail_each_transfer(test, unbind_with_fault);
}

static void mend_the_bus(struct work_struct *work)
{
	sim_knobs.dead = false;
}

/* After the ends comes a suspend, with a request that is still to be written. */
static void last_sync_outlasts_a_glitch(struct kunit *test)
{
	static DECLARE_DELAYED_WORK(work, mend_the_bus);

	for (int end = 0; end <= RIG_ENDS; end++) {
		struct rig *rig = rig_start(test, NULL, 0);

		set_scene(test);
		rig_wait(test, 50);
		sim_knobs.dead = true;
		schedule_delayed_work(&work, msecs_to_jiffies(300));
		if (end < RIG_ENDS) {
			rig_end(test, end);
		} else {
			clear_scene(test);
			KUNIT_EXPECT_EQ(test, rig->dev->driver->pm->suspend(rig->dev), 0);
		}
		cancel_delayed_work_sync(&work);
		expect_dark(test, end);
	}
}

static void callbacks_never_sleep(struct kunit *test)
{
	struct led_pattern tuples[] = { { 128, 1 }, { 0, 1 }, { 128, 0 }, { 0, 0 } };
	struct led_classdev *cdev;

	rig_start(test, NULL, 1);
	cdev = rig_led(test, "l1");
	rig_wait(test, 2500);

	/* This one allocates, and only the pattern trigger's files call it. */
	cdev->pattern_set(cdev, tuples, ARRAY_SIZE(tuples), -1);

	/* The kernel's sleep-in-atomic check is the judge, and the pins show that it arrived. */
	local_bh_disable();
	cdev->pattern_clear(cdev);
	rig_blink(cdev, 125, 125);
	led_set_brightness(cdev, 0);
	set_scene(test);
	local_bh_enable();
	expect_scene(test, 0);
}

/* Stop at the moment of shutdown, which unbinding shares, while the memory is still there. */
static void stopping_leaves_no_timer_or_work(struct kunit *test)
{
	struct rig *rig = rig_start(test, NULL, 0);
	struct ti_leds *leds = dev_get_drvdata(rig->dev);

	for (int suspended = 0; suspended < 2; suspended++) {
		rig_blink(rig_led(test, "l0"), 3, 30000);
		rig_wait(test, 50);
		KUNIT_ASSERT_TRUE(test, hrtimer_active(&leds->core->queue.timer));
		if (suspended)
			rig->dev->driver->pm->suspend(rig->dev);
		ti_leds_shutdown(rig->dev);
		KUNIT_EXPECT_FALSE(test, hrtimer_active(&leds->core->queue.timer));
		KUNIT_EXPECT_FALSE(test, work_pending(&leds->core->queue.work));
		rig = rig_start(test, NULL, 0);
		leds = dev_get_drvdata(rig->dev);
	}
}

static void probe_outlives_any_failed_allocation(struct kunit *test)
{
	struct rig *rig = rig_start(test, NULL, 1);
	unsigned int refusals = 0;
	bool failed = true;

	for (unsigned int n = 1; failed; n++) {
		bool bound;

		device_release_driver(rig->dev);
		WRITE_ONCE(current->fail_nth, n);
		bound = device_attach(rig->dev) == 1;
		failed = !xchg(&current->fail_nth, 0);

		refusals += !bound;
		KUNIT_ASSERT_EQ_MSG(test, !!rig_led(test, "l0"), bound, "allocation %u", n);
		expect_dark(test, n);
	}
	KUNIT_EXPECT_GT(test, refusals, 20);
	KUNIT_ASSERT_NOT_NULL(test, rig->dev->driver);
	set_scene(test);
	expect_scene(test, 0);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(probe_outlives_any_failed_transfer),
	KUNIT_CASE(change_outlives_any_failed_transfer),
	KUNIT_CASE(suspend_and_resume_outlive_any_failed_transfer),
	KUNIT_CASE(unbind_outlives_any_failed_transfer),
	KUNIT_CASE(last_sync_outlasts_a_glitch),
	KUNIT_CASE(callbacks_never_sleep),
	KUNIT_CASE(stopping_leaves_no_timer_or_work),
	KUNIT_CASE(probe_outlives_any_failed_allocation),
	{ }
};

RIG_SUITE(cases);
