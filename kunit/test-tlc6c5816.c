// SPDX-License-Identifier: GPL-2.0-only
/* The TLC6C5816's model, and the driver against it. The board has a chain of two. */

#include <linux/spi/spi.h>

#include "rig/rig.h"

/* Send the first @len bytes of a frame, past any driver. Returns what came back. */
static u64 exchange(struct kunit *test, u32 far, u32 near, unsigned int len)
{
	struct spi_transfer transfer = { .len = len, .delay = { .value = 2 } };
	u8 *bytes = kunit_kzalloc(test, 256, GFP_KERNEL);
	struct rig *rig = test->priv;

	KUNIT_ASSERT_NOT_NULL(test, bytes);
	put_unaligned_be24(far, bytes);
	put_unaligned_be24(near, bytes + 3);
	transfer.tx_buf = bytes;
	transfer.rx_buf = bytes + 128;
	KUNIT_ASSERT_EQ(test, spi_sync_transfer(to_spi_device(rig->dev), &transfer, 1), 0);
	return get_unaligned_be64(bytes + 128) >> 16;
}

/* The model is right about the CRC by this, and the driver by raising no alarm with the model. */
static void model_gives_the_datasheet_crc(struct kunit *test)
{
	rig_bare_client(test, "tlc6c5816");
	exchange(test, 0, 0xd70f68, 6);
	KUNIT_EXPECT_EQ(test, exchange(test, 0, 0, 6) & 0x3f, 0x19);

	sim_knobs.readings = SIM_TLC6C5816_CRC_IS_OLDER;
	exchange(test, 0xd70f68, 0, 6);
	KUNIT_EXPECT_EQ(test, exchange(test, 0, 0, 6) >> 24 & 0x3f, 0);
	KUNIT_EXPECT_EQ(test, exchange(test, 0, 0, 6) >> 24 & 0x3f, 0x19);
}

static void model_takes_the_far_chip_first(struct kunit *test)
{
	struct rig *rig = test->priv;

	rig_bare_client(test, "tlc6c5816");
	exchange(test, 0x8000, 0x0001, 6);
	for (unsigned int i = 0; i < 32; i++)
		KUNIT_EXPECT_EQ(test, rig->model->pins[i].level, i == 0 || i == 31 ? 255 : 0);
}

static void model_keeps_a_fault_until_it_is_read_and_gone(struct kunit *test)
{
	struct rig *rig = test->priv;

	rig_bare_client(test, "tlc6c5816");
	sim_command(rig->model, "open", 2);
	exchange(test, 0, 0x020004, 6);
	rig_wait(test, 1);
	sim_command(rig->model, "mend", 2);
	exchange(test, 0, 0x020004, 6);
	KUNIT_EXPECT_EQ(test, exchange(test, 0, 0x020004, 6) & 0xffffc0, BIT(11));
	KUNIT_EXPECT_EQ(test, exchange(test, 0, 0x020004, 6) & 0xffffc0, 0);
}

static void model_objects_to_bad_frames(struct kunit *test)
{
	struct rig *rig = test->priv;

	rig_bare_client(test, "tlc6c5816");
	exchange(test, 0, 0x010002, 6);
	KUNIT_EXPECT_EQ(test, rig->model->stats.violations, 1);

	/* Half a frame moves the near chip's status, here its CRC, into the far chip's outputs. */
	exchange(test, 0, 0, 3);
	KUNIT_EXPECT_EQ(test, rig->model->stats.violations, 2);
	for (unsigned int i = 16; i < 22; i++)
		if (rig->model->pins[i].level)
			return;
	KUNIT_FAIL(test, "no status bit was latched");
}

static void every_flipped_bit_is_repaired_within_a_second(struct kunit *test)
{
	struct rig *rig = rig_start(test, "tlc6c5816", 0);

	for (int round = 0; round < 2 * 48; round++) {
		unsigned int lit = round % 2 ? 0 : 255;

		sim_knobs.flip = 1 + round / 2;
		led_set_brightness(rig_led(test, "l0"), lit);
		rig_wait(test, 1000);
		for (unsigned int i = 0; i < 32; i++)
			KUNIT_ASSERT_EQ_MSG(test, rig->model->pins[i].level, i ? 0 : lit,
					    "round %d, pin %u", round, i);
	}
}

enum { LIT, FAULTY, RESTING, STATES };

static void pulse_after(struct kunit *test, enum rig_end end, int state, u32 readings)
{
	struct rig *rig = rig_start(test, "tlc6c5816", 0);

	sim_knobs.readings = readings;
	if (state == FAULTY)
		sim_command(rig->model, "open", 6);
	led_set_brightness(rig_led(test, "l6"), 1);
	rig_wait(test, 1500);
	if (state == RESTING) {
		led_set_brightness(rig_led(test, "l6"), 0);
		rig_wait(test, 4000);
	}

	rig_end(test, end);
	sim_mark(rig->model);
	KUNIT_ASSERT_EQ(test, sim_command(rig->model, "pulse", 0), 0);
	KUNIT_ASSERT_EQ(test, sim_command(rig->model, "pulse", 0), 0);
	KUNIT_EXPECT_EQ_MSG(test, rig->model->events, 0, "end %d, state %d, readings %#x", end,
			    state, readings);
}

static void bare_chip_select_pulse_leaves_all_dark(struct kunit *test)
{
	for (int end = 0; end < RIG_ENDS; end++) {
		for (int state = 0; state < STATES; state++) {
			pulse_after(test, end, state, 0);
			pulse_after(test, end, state, SIM_TLC6C5816_CRC_IS_OLDER);
		}
	}
}

static struct kunit_case cases[] = {
	KUNIT_CASE(model_gives_the_datasheet_crc),
	KUNIT_CASE(model_takes_the_far_chip_first),
	KUNIT_CASE(model_keeps_a_fault_until_it_is_read_and_gone),
	KUNIT_CASE(model_objects_to_bad_frames),
	KUNIT_CASE(every_flipped_bit_is_repaired_within_a_second),
	KUNIT_CASE(bare_chip_select_pulse_leaves_all_dark),
	{ }
};

RIG_SUITE(cases);
