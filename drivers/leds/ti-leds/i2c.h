/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The registers of an I2C chip, written in the fewest bus clocks.
 *
 * A driver puts registers in the order that the chip needs. Those that follow
 * each other, or nearly so, leave as one message. Each message is a transfer of
 * its own: some adapters refuse two writes in one transfer, some run them
 * together without a word, and no quirk flag tells which.
 */
#ifndef TI_LEDS_I2C_H
#define TI_LEDS_I2C_H

#include <linux/i2c.h>

#include "ti-leds.h"

#define TI_LEDS_MAX_REGS	18

/**
 * struct ti_leds_layout - the registers of a kind of chip
 * @defaults: what each holds after a reset
 * @readable: mask of those that read back what was written
 * @increment: the command byte's auto-increment flag
 * @wrap: the register after which auto-increment returns to 0, or 0
 * @read_back: the order in which they can be written without a flash depends on what they hold
 */
struct ti_leds_layout {
	u8 defaults[TI_LEDS_MAX_REGS];
	u32 readable;
	u8 increment;
	u8 wrap;
	bool read_back;
};

/**
 * struct ti_leds_regs - a chip's registers; guarded by &ti_leds.io
 * @client: the chip
 * @layout: what is fixed about them
 * @shadow: what they hold, once the message has been sent
 * @written_at: when each was last written or read, on the boot-time clock
 * @sent_at: when any was last written
 * @unknown: mask of the registers for which @shadow is not to be trusted
 * @pending: mask of the registers that have been put since ti_leds_regs_send()
 * @spare: mask of the registers that may be rewritten just to join two runs
 * @volatile_regs: mask of the registers that the chip may change by itself just now
 * @error: the first since ti_leds_regs_send(); nothing more is sent after it
 * @max_run: the most registers that the adapter writes in one message
 * @first: the register at which the message starts
 * @len: how many values it has
 * @message: a command byte, and the values that have yet to be sent
 */
struct ti_leds_regs {
	struct i2c_client *client;
	const struct ti_leds_layout *layout;
	u8 shadow[TI_LEDS_MAX_REGS];
	ktime_t written_at[TI_LEDS_MAX_REGS];
	ktime_t sent_at;
	u32 unknown;
	u32 pending;
	u32 spare;
	u32 volatile_regs;
	int error;
	u8 max_run;
	u8 first;
	u8 len;
	u8 message[1 + I2C_SMBUS_BLOCK_MAX];
};

static inline bool ti_leds_regs_dirty(const struct ti_leds_regs *regs, const u8 *values, u8 reg)
{
	return values[reg] != regs->shadow[reg] || regs->unknown & BIT(reg);
}

/* Several chips keep a 2-bit selector per output, four to a register. */
static inline unsigned int ti_leds_get_selector(const u8 *selectors, unsigned int output)
{
	return selectors[output / 4] >> output % 4 * 2 & 3;
}

static inline void ti_leds_set_selector(u8 *selectors, unsigned int output, unsigned int value)
{
	unsigned int shift = output % 4 * 2;

	selectors[output / 4] = (selectors[output / 4] & ~(3 << shift)) | value << shift;
}

int ti_leds_regs_init(struct ti_leds *leds, struct ti_leds_regs *regs, struct i2c_client *client,
		      const struct ti_leds_layout *layout);
int ti_leds_regs_read(struct ti_leds_regs *regs, u8 first, u8 last);
void ti_leds_regs_put(struct ti_leds_regs *regs, u8 reg, u8 value);
void ti_leds_regs_queue(struct ti_leds_regs *regs, const u8 *values, u8 first, u8 last);
int ti_leds_regs_send(struct ti_leds_regs *regs);

/* For the library */
int ti_leds_regs_refresh(struct ti_leds_regs *regs, bool *was_reset);
ktime_t ti_leds_regs_right_at(const struct ti_leds_regs *regs);
int ti_leds_regs_were_reset(struct ti_leds_regs *regs);

#endif
