// SPDX-License-Identifier: GPL-2.0-only
/* Triggers that fire briefly, or where no work can be done. */

#include <linux/delay.h>
#include <linux/panic_notifier.h>
#include <trace/events/power.h>

#include "../drivers/leds/ti-leds/internal.h"
#include "rig/rig.h"

#define PULSES	40

/* What 32-bit ARM does on its way into and out of idle */
static void idle_hook(void *unused, unsigned int state, unsigned int cpu)
{
	ledtrig_cpu(state == PWR_EVENT_EXIT ? CPU_LED_IDLE_END : CPU_LED_IDLE_START);
}

static void set_trigger(struct led_classdev *cdev, const char *name)
{
	cdev->default_trigger = name;
	led_trigger_set_default(cdev);
}

static void cpu_trigger_lets_the_cpu_idle(struct kunit *test)
{
	struct rig *rig = rig_start(test, NULL, 0);

	set_trigger(rig_led(test, "l0"), "cpu0");
	rig_wait(test, 50);
	sim_mark(rig->model);
	KUNIT_ASSERT_EQ(test, register_trace_cpu_idle(idle_hook, NULL), 0);
	rig_wait(test, 100);
	unregister_trace_cpu_idle(idle_hook, NULL);
	tracepoint_synchronize_unregister();
	KUNIT_EXPECT_EQ(test, rig->model->stats.transfers, 0);
}

/* The other notifiers would take a panic for real, so only the chip's own is told. */
static void panic_trigger_takes_no_lock(struct kunit *test)
{
	struct rig *rig = rig_start(test, NULL, 0);
	struct ti_leds *leds = dev_get_drvdata(rig->dev);
	struct notifier_block *block = rcu_access_pointer(panic_notifier_list.head);

	set_trigger(rig_led(test, "l0"), "panic");
	while (block && block != &leds->core->on_panic)
		block = rcu_access_pointer(block->next);
	KUNIT_ASSERT_NOT_NULL(test, block);
	block->notifier_call(block, 0, NULL);

	/* As if a CPU had been stopped with the lock held */
	spin_lock_irq(&leds->core->queue.lock);
	panic_blink(1);
	spin_unlock_irq(&leds->core->queue.lock);
	rig_wait(test, 50);
	KUNIT_EXPECT_EQ(test, rig_led(test, "l0")->brightness, rig_led(test, "l0")->max_brightness);
	KUNIT_EXPECT_EQ(test, rig->model->pins[0].peak, 0);
	panic_blink(0);
}

/* As a disk does: @level for @us, with no worker able to run, and then the other level. */
static void pulse(struct led_trigger *trigger, unsigned int level, unsigned int us)
{
	local_bh_disable();
	led_trigger_event(trigger, level);
	udelay(us);
	led_trigger_event(trigger, level ? 0 : 255);
	local_bh_enable();
}

static void count_pulses(struct kunit *test, struct led_trigger *trigger, unsigned int level)
{
	struct rig *rig = test->priv;

	led_trigger_event(trigger, level ? 0 : 255);
	rig_wait(test, 3000);
	sim_mark(rig->model);
	for (int i = 0; i < PULSES; i++) {
		/* Every other one finds the bus busy with a neighbour. */
		led_set_brightness(rig_led(test, "l2"), i / 2 % 2 * 255);
		pulse(trigger, level, i * 10);
		rig_wait(test, 20);
		KUNIT_EXPECT_EQ(test, rig->model->pins[0].level, level ? 0 : 255);
	}
	KUNIT_EXPECT_EQ(test, rig->model->pins[0].changes, 2 * PULSES);
	led_set_brightness(rig_led(test, "l2"), 0);
}

static void every_short_pulse_shows(struct kunit *test)
{
	struct led_trigger *trigger;

	rig_start(test, NULL, 1);
	led_trigger_register_simple("rig", &trigger);
	KUNIT_ASSERT_NOT_NULL(test, trigger);

	set_trigger(rig_led(test, "l0"), "rig");
	count_pulses(test, trigger, 255);
	count_pulses(test, trigger, 0);
	set_trigger(rig_led(test, "l1"), "rig");
	count_pulses(test, trigger, 255);
	led_trigger_unregister_simple(trigger);
}

static void set_percent(struct kunit *test, u8 percent)
{
	const struct ti_leds *leds = dev_get_drvdata(((struct rig *)test->priv)->dev);
	struct device_attribute *attr;
	struct kernfs_node *file;
	char text[4];

	file = sysfs_get_dirent(leds->dev->kobj.sd, "brightness");
	KUNIT_ASSERT_NOT_NULL(test, file);
	attr = container_of(file->priv, struct device_attribute, attr);
	attr->store(leds->dev, attr, text, scnprintf(text, sizeof(text), "%u", percent));
	sysfs_put(file);
}

enum outage { DARK_CHIP, SUSPEND, DEAD_BUS, OUTAGES };

static void set_outage(struct kunit *test, enum outage outage, bool begins)
{
	struct rig *rig = test->priv;
	const struct dev_pm_ops *pm = rig->dev->driver->pm;

	if (outage == DARK_CHIP)
		set_percent(test, begins ? 0 : 100);
	else if (outage == SUSPEND)
		KUNIT_ASSERT_EQ(test, begins ? pm->suspend(rig->dev) : pm->resume(rig->dev), 0);
	else
		sim_knobs.dead = begins;
	led_set_brightness(rig_led(test, "l2"), begins ? 255 : 0);
}

static void pulse_that_could_not_show_is_dropped(struct kunit *test)
{
	struct rig *rig = rig_start(test, NULL, 0);
	struct led_trigger *trigger;

	led_trigger_register_simple("rig", &trigger);
	KUNIT_ASSERT_NOT_NULL(test, trigger);
	set_trigger(rig_led(test, "l0"), "rig");

	for (enum outage outage = 0; outage < OUTAGES; outage++) {
		set_outage(test, outage, true);
		/* To just after a retry, so that the next one finds the bus working */
		rig_wait(test, 1100);
		sim_mark(rig->model);
		pulse(trigger, 255, 10);
		rig_wait(test, 100);
		set_outage(test, outage, false);
		rig_wait(test, 1500);
		KUNIT_EXPECT_EQ_MSG(test, rig->model->pins[0].changes, 0, "outage %d", outage);

		pulse(trigger, 255, 10);
		rig_wait(test, 20);
		KUNIT_EXPECT_EQ_MSG(test, rig->model->pins[0].changes, 2, "outage %d", outage);
	}
	led_trigger_unregister_simple(trigger);
}

static void pulse_of_a_blink_is_not_made_up_for_after_a_dead_bus(struct kunit *test)
{
	struct rig *rig = rig_start(test, NULL, 0);

	rig_blink(rig_led(test, "l0"), 1, 29999);
	rig_wait(test, 28500);
	set_outage(test, DEAD_BUS, true);
	rig_wait(test, 1700);
	sim_mark(rig->model);
	set_outage(test, DEAD_BUS, false);
	rig_wait(test, 1500);
	KUNIT_EXPECT_EQ(test, rig->model->pins[0].changes, 0);
}

static void pulse_of_a_blink_shows_however_late_the_worker(struct kunit *test)
{
	struct rig *rig = rig_start(test, NULL, 0);

	rig_blink(rig_led(test, "l0"), 1, 2999);
	rig_wait(test, 2995);
	sim_mark(rig->model);
	local_bh_disable();
	mdelay(10);
	local_bh_enable();
	rig_wait(test, 20);
	KUNIT_EXPECT_EQ(test, rig->model->pins[0].changes, 2);
}

/* A trigger visits its LEDs in turn, and the worker may get a CPU between two of them. */
static void leds_on_one_trigger_leave_together(struct kunit *test)
{
	struct rig *rig = rig_start(test, NULL, 0);
	struct led_trigger *trigger;

	led_trigger_register_simple("rig", &trigger);
	KUNIT_ASSERT_NOT_NULL(test, trigger);
	set_trigger(rig_led(test, "l0"), "rig");
	set_trigger(rig_led(test, "l2"), "rig");
	rig_wait(test, 20);

	sim_mark(rig->model);
	led_set_brightness(rig_led(test, "l0"), 255);
	usleep_range(20, 30);
	led_set_brightness(rig_led(test, "l2"), 255);
	rig_wait(test, 20);
	KUNIT_EXPECT_EQ(test, rig->model->stats.transfers, 1);
	KUNIT_EXPECT_EQ(test, rig->model->pins[0].level + rig->model->pins[2].level, 2 * 255);
	led_trigger_unregister_simple(trigger);
}

/* How long @level takes to reach the pin of l0, in microseconds */
static s64 delay_us(struct kunit *test, unsigned int level)
{
	struct rig *rig = test->priv;
	ktime_t start = ktime_get_boottime();

	led_set_brightness(rig_led(test, "l0"), level);
	rig_wait(test, 20);
	KUNIT_ASSERT_EQ(test, rig->model->pins[0].level, level);
	return ktime_us_delta(rig->model->pins[0].changed_at, start);
}

static void lone_led_on_a_trigger_waits_for_no_other(struct kunit *test)
{
	struct led_trigger *trigger;
	s64 lone_us, shared_us;

	rig_start(test, NULL, 0);
	led_trigger_register_simple("rig", &trigger);
	KUNIT_ASSERT_NOT_NULL(test, trigger);

	set_trigger(rig_led(test, "l0"), "rig");
	delay_us(test, 255);
	lone_us = delay_us(test, 0);
	set_trigger(rig_led(test, "l2"), "rig");
	delay_us(test, 255);
	shared_us = delay_us(test, 0);
	led_trigger_unregister_simple(trigger);

	/* With a second LED on the trigger, the worker waits for 300 us. */
	KUNIT_EXPECT_GT(test, shared_us - lone_us, 150);
}

static struct kunit_case cases[] = {
	KUNIT_CASE(cpu_trigger_lets_the_cpu_idle),
	KUNIT_CASE(panic_trigger_takes_no_lock),
	KUNIT_CASE(every_short_pulse_shows),
	KUNIT_CASE(pulse_that_could_not_show_is_dropped),
	KUNIT_CASE(pulse_of_a_blink_is_not_made_up_for_after_a_dead_bus),
	KUNIT_CASE(pulse_of_a_blink_shows_however_late_the_worker),
	KUNIT_CASE(leds_on_one_trigger_leave_together),
	KUNIT_CASE(lone_led_on_a_trigger_waits_for_no_other),
	{ }
};

RIG_SUITE(cases);
