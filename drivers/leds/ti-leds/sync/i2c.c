// SPDX-License-Identifier: GPL-2.0-only
/* Gather register writes into the fewest I2C messages, and tell whether they still hold. */

#include <linux/export.h>
#include <linux/minmax.h>

#include "../i2c.h"

/* A new transfer costs 20 clocks, and each register that is rewritten in its place 9. */
#define TI_LEDS_MAX_BRIDGE	2

/**
 * ti_leds_regs_init() - find out what the chip's adapter can do
 * @leds: the chip, which need not be set up yet
 * @regs: its registers, zeroed
 * @client: its device
 * @layout: what is fixed about its registers
 *
 * Return: 0, or an error that has been logged.
 */
int ti_leds_regs_init(struct ti_leds *leds, struct ti_leds_regs *regs, struct i2c_client *client,
		      const struct ti_leds_layout *layout)
{
	const struct i2c_adapter_quirks *quirks = client->adapter->quirks;

	if (!i2c_check_functionality(client->adapter, I2C_FUNC_SMBUS_BYTE_DATA))
		return dev_err_probe(&client->dev, -EOPNOTSUPP,
				     "the adapter cannot read and write byte registers\n");

	leds->regs = regs;
	regs->client = client;
	regs->layout = layout;
	regs->max_run = 1;
	if (i2c_get_functionality(client->adapter) &
	    (I2C_FUNC_I2C | I2C_FUNC_SMBUS_WRITE_I2C_BLOCK))
		regs->max_run = I2C_SMBUS_BLOCK_MAX;
	if (quirks && quirks->max_write_len)
		regs->max_run = clamp_t(int, quirks->max_write_len - 1, 1, regs->max_run);
	return 0;
}
EXPORT_SYMBOL_GPL(ti_leds_regs_init);

static void ti_leds_regs_note(struct ti_leds_regs *regs, u8 reg, u8 value)
{
	regs->shadow[reg] = value;
	regs->written_at[reg] = ktime_get_boottime();
	regs->unknown &= ~BIT(reg);
}

/**
 * ti_leds_regs_read() - read registers, one at a time, into the shadow
 * @regs: the registers
 * @first: the first to read
 * @last: the last to read
 *
 * Return: 0, or the bus's error.
 */
int ti_leds_regs_read(struct ti_leds_regs *regs, u8 first, u8 last)
{
	for (u8 reg = first; reg <= last; reg++) {
		int value = i2c_smbus_read_byte_data(regs->client, reg);

		if (value < 0)
			return value;
		ti_leds_regs_note(regs, reg, value);
	}
	return 0;
}
EXPORT_SYMBOL_GPL(ti_leds_regs_read);

/*
 * Make sure of a shadow that is in doubt: read the registers back, or have all of them written.
 * @was_reset says that the chip has been switched off. It is also set if a register turns out
 * to have its default, and is known to have had another value.
 */
int ti_leds_regs_refresh(struct ti_leds_regs *regs, bool *was_reset)
{
	const struct ti_leds_layout *layout = regs->layout;
	u32 known = ~(regs->unknown | regs->volatile_regs);

	if (*was_reset || !layout->read_back) {
		regs->unknown = layout->readable;
		return 0;
	}

	for (u8 reg = __ffs(layout->readable); reg <= __fls(layout->readable); reg++) {
		u8 before = regs->shadow[reg];
		int ret = ti_leds_regs_read(regs, reg, reg);

		if (ret)
			return ret;
		if (known & BIT(reg) && regs->shadow[reg] != before &&
		    regs->shadow[reg] == layout->defaults[reg])
			*was_reset = true;
	}
	return 0;
}

static int ti_leds_regs_transfer(struct ti_leds_regs *regs)
{
	u8 *values = regs->message + 1;
	int ret;

	if (regs->len == 1)
		return i2c_smbus_write_byte_data(regs->client, regs->first, values[0]);

	regs->message[0] = regs->first | regs->layout->increment;
	if (!i2c_check_functionality(regs->client->adapter, I2C_FUNC_I2C))
		return i2c_smbus_write_i2c_block_data(regs->client, regs->message[0], regs->len,
						      values);

	/* The I2C core would allocate memory to emulate that call. */
	ret = i2c_master_send(regs->client, regs->message, 1 + regs->len);
	return ret == 1 + regs->len ? 0 : ret < 0 ? ret : -EIO;
}

static void ti_leds_regs_flush(struct ti_leds_regs *regs)
{
	if (regs->len && !regs->error)
		regs->error = ti_leds_regs_transfer(regs);
	regs->len = 0;
}

/* The register that value @index of the message goes to */
static u8 ti_leds_regs_at(const struct ti_leds_regs *regs, unsigned int index)
{
	u8 wrap = regs->layout->wrap;

	return wrap ? (regs->first + index) % (wrap + 1) : regs->first + index;
}

static void ti_leds_regs_append(struct ti_leds_regs *regs, u8 value)
{
	u8 reg = ti_leds_regs_at(regs, regs->len);

	ti_leds_regs_note(regs, reg, value);
	regs->sent_at = regs->written_at[reg];
	regs->pending |= BIT(reg);
	regs->message[++regs->len] = value;
}

/* Lengthen the message until its next value goes to @reg, if that is allowed and cheaper. */
static bool ti_leds_regs_reach(struct ti_leds_regs *regs, u8 reg)
{
	unsigned int end;

	for (end = regs->len; ti_leds_regs_at(regs, end) != reg; end++)
		if (end == regs->len + TI_LEDS_MAX_BRIDGE ||
		    !(regs->spare & ~regs->unknown & BIT(ti_leds_regs_at(regs, end))))
			return false;
	if (end >= regs->max_run)
		return false;

	while (regs->len < end)
		ti_leds_regs_append(regs, regs->shadow[ti_leds_regs_at(regs, regs->len)]);
	return true;
}

/**
 * ti_leds_regs_put() - write a register, unless it will hold that value anyway
 * @regs: the registers
 * @reg: which
 * @value: what it is to hold
 *
 * The write may wait for ti_leds_regs_send(), which also reports any error.
 */
void ti_leds_regs_put(struct ti_leds_regs *regs, u8 reg, u8 value)
{
	if (value == regs->shadow[reg] && !(regs->unknown & BIT(reg)))
		return;

	if (!regs->len || !ti_leds_regs_reach(regs, reg)) {
		ti_leds_regs_flush(regs);
		regs->first = reg;
	}
	ti_leds_regs_append(regs, value);
}
EXPORT_SYMBOL_GPL(ti_leds_regs_put);

/**
 * ti_leds_regs_queue() - put the registers of a range that are to change
 * @regs: the registers
 * @values: what each register is to hold
 * @first: the range's first
 * @last: the range's last
 */
void ti_leds_regs_queue(struct ti_leds_regs *regs, const u8 *values, u8 first, u8 last)
{
	for (u8 reg = first; reg <= last; reg++)
		ti_leds_regs_put(regs, reg, values[reg]);
}
EXPORT_SYMBOL_GPL(ti_leds_regs_queue);

/**
 * ti_leds_regs_send() - finish the writes that were put, if any
 * @regs: the registers
 *
 * Return: 0, or the bus's first error, after which the registers that were put are unknown.
 */
int ti_leds_regs_send(struct ti_leds_regs *regs)
{
	int ret;

	ti_leds_regs_flush(regs);
	ret = regs->error;
	if (ret)
		regs->unknown |= regs->pending;
	regs->pending = 0;
	regs->error = 0;
	return ret;
}
EXPORT_SYMBOL_GPL(ti_leds_regs_send);

/*
 * Checking one register is enough: of those that a reset would change, the one
 * that was written longest ago. If that is right, any reset came before it, and
 * the others have been written since.
 */
static int ti_leds_regs_check_reg(const struct ti_leds_regs *regs)
{
	unsigned long usable = regs->layout->readable & ~regs->volatile_regs;
	int reg, oldest = TI_LEDS_NONE;

	for_each_set_bit(reg, &usable, TI_LEDS_MAX_REGS)
		if (regs->shadow[reg] != regs->layout->defaults[reg] &&
		    (oldest == TI_LEDS_NONE || regs->written_at[reg] < regs->written_at[oldest]))
			oldest = reg;
	return oldest;
}

/* A reset before this time has left no trace. KTIME_MAX if a reset would change nothing. */
ktime_t ti_leds_regs_right_at(const struct ti_leds_regs *regs)
{
	int reg = ti_leds_regs_check_reg(regs);

	return reg == TI_LEDS_NONE ? KTIME_MAX : regs->written_at[reg];
}

/* Ask the chip, in one read. Returns 1 if it has lost its state, 0 if not, or an error. */
int ti_leds_regs_were_reset(struct ti_leds_regs *regs)
{
	int reg = ti_leds_regs_check_reg(regs), value;

	if (reg == TI_LEDS_NONE)
		return 0;

	value = i2c_smbus_read_byte_data(regs->client, reg);
	return value < 0 ? value : value != regs->shadow[reg];
}
