// SPDX-License-Identifier: GPL-2.0-only
/* The times of a blink, written one by one as the timer trigger's files do. */

#include "../drivers/leds/ti-leds/internal.h"
#include "rig/rig.h"

enum { ON, OFF };

#define DEFAULT_MS	500

static unsigned long *file(struct led_classdev *cdev, int time)
{
	return time == ON ? &cdev->blink_delay_on : &cdev->blink_delay_off;
}

static void set_timer_trigger(struct led_classdev *cdev)
{
	led_set_brightness(cdev, 0);
	*file(cdev, ON) = 0;
	*file(cdev, OFF) = 0;
	led_blink_set(cdev, file(cdev, ON), file(cdev, OFF));
}

static void store(struct led_classdev *cdev, int time, unsigned long ms)
{
	led_blink_set(cdev, time == ON ? &ms : file(cdev, ON), time == ON ? file(cdev, OFF) : &ms);
	*file(cdev, time) = ms;
}

/* What @from reports must give @to the same blink, and read back after each write. */
static void expect_restored(struct kunit *test, struct led_classdev *from, struct led_classdev *to)
{
	const struct ti_leds_wish *saved = &to_ti_led(from)->wish, *wish = &to_ti_led(to)->wish;
	const unsigned long ms[] = { *file(from, ON), *file(from, OFF) };

	KUNIT_ASSERT_EQ(test, saved->pattern.on_ms, ms[ON]);
	KUNIT_ASSERT_EQ(test, saved->pattern.length_ms, ms[ON] + ms[OFF]);
	for (int first = ON; first <= OFF; first++) {
		set_timer_trigger(to);
		store(to, first, ms[first]);
		KUNIT_ASSERT_EQ_MSG(test, *file(to, first), ms[first], "%lu/%lu", ms[ON], ms[OFF]);
		store(to, !first, ms[!first]);
		KUNIT_ASSERT_TRUE_MSG(test, *file(to, ON) == ms[ON] && *file(to, OFF) == ms[OFF],
				      "%lu/%lu became %lu/%lu", ms[ON], ms[OFF], *file(to, ON),
				      *file(to, OFF));
		KUNIT_ASSERT_TRUE_MSG(test, ti_leds_same_wave(&wish->asked, &saved->asked) &&
				      wish->playable == saved->playable, "%lu/%lu", ms[ON],
				      ms[OFF]);
	}
	cond_resched();
}

/* Written in either order, two times give the blink that they give when asked for together. */
static void check_pair(struct kunit *test, unsigned long on_ms, unsigned long off_ms)
{
	struct led_classdev *cdev = rig_led(test, "l0");
	const unsigned long ms[] = { on_ms, off_ms };

	led_blink_set(rig_led(test, "l1"), &on_ms, &off_ms);
	for (int first = ON; first <= OFF; first++) {
		set_timer_trigger(cdev);
		store(cdev, first, ms[first]);
		store(cdev, !first, ms[!first]);
		KUNIT_ASSERT_TRUE_MSG(test, *file(cdev, ON) == on_ms && *file(cdev, OFF) == off_ms,
				      "%lu/%lu", ms[ON], ms[OFF]);
	}
	expect_restored(test, cdev, rig_led(test, "l2"));
}

static void reported_times_read_back_unchanged(struct kunit *test)
{
	rig_start(test, NULL, 0);
	for (unsigned long on_ms = 1; on_ms < 25000; on_ms = 2 * on_ms + 3)
		for (unsigned long off_ms = 1; off_ms < 25000; off_ms = 2 * off_ms + 3)
			check_pair(test, on_ms, off_ms);
	check_pair(test, 100, DEFAULT_MS);
	check_pair(test, DEFAULT_MS, 250);
	/* Rounding to whole milliseconds can change so short a pause by more than an eighth. */
	check_pair(test, 86, 1);
	check_pair(test, 310, 5);
}

static void one_time_alone_is_kept(struct kunit *test)
{
	struct led_classdev *cdev;

	rig_start(test, NULL, 0);
	cdev = rig_led(test, "l0");
	for (int time = ON; time <= OFF; time++) {
		for (unsigned long ms = 1; ms < 25000; ms += ms / 4 + 1) {
			set_timer_trigger(cdev);
			store(cdev, time, ms + 1);
			store(cdev, time, ms);
			KUNIT_ASSERT_EQ(test, *file(cdev, time), ms);
			KUNIT_ASSERT_LE(test, abs((long)*file(cdev, !time) - DEFAULT_MS),
					DEFAULT_MS / 8);
			expect_restored(test, cdev, rig_led(test, "l2"));
		}
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(reported_times_read_back_unchanged),
	KUNIT_CASE(one_time_alone_is_kept),
	{ }
};

RIG_SUITE(cases);
