// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI TLC59208F: 8 outputs on I2C, each with 256 levels of its own.
 *
 * Generator 0 is the group generator, which gates the outputs that select it.
 * It either blinks them or, for a dimmer, dims them.
 *
 * By the reports of owners of its sister chips, the group's counter runs free and
 * is compared for equality, so it can miss a register that is lowered. A blink then
 * stands still until the counter wraps, and a dimmer gives one period at full.
 */

#include <linux/bitfield.h>
#include <linux/delay.h>
#include <linux/module.h>
#include <linux/property.h>

#include "ti-leds/i2c.h"

#define TLC59208F_OUTPUTS	8
#define TLC59208F_TICK_US	41943	/* 190.7 Hz over 8 */
#define TLC59208F_WAKE_US	500
#define TLC59208F_SUB_CALLS	3

/* The blink counter wraps in 10.73 s and the dimming counter in 5.24 ms; with some margin */
#define TLC59208F_BLINK_WRAP_MS	11000
#define TLC59208F_DIM_WRAP_US	6000

/* From this level up, rounding changes a colour's share by 3 % at most. */
#define TLC59208F_FINE_LEVEL	32

#define TLC59208F_MODE1		0x00
#define   TLC59208F_SLEEP	BIT(4)
#define   TLC59208F_SUB(n)	BIT(3 - (n))
#define TLC59208F_MODE2		0x01
#define   TLC59208F_DMBLNK	BIT(5)
#define   TLC59208F_MODE2_RESET	0x03	/* outputs change on STOP; no watchdog */
#define TLC59208F_PWM(output)	(0x02 + (output))
#define TLC59208F_GRPPWM	0x0a
#define TLC59208F_GRPFREQ	0x0b
#define TLC59208F_LEDOUT0	0x0c
#define TLC59208F_LEDOUT1	0x0d
#define TLC59208F_SUBADR(n)	(0x0e + (n))
#define TLC59208F_ALLCALLADR	0x11
#define TLC59208F_AUTO_INCREMENT BIT(7)

/* An output's selector (table 9) */
#define TLC59208F_OFF		0
#define TLC59208F_ON		1
#define TLC59208F_OWN		2
#define TLC59208F_GROUP		3

/* The datasheet's 1001 111 is a misprint for this. */
#define TLC59208F_SWRST_ADDRESS	0x4b
#define TLC59208F_SWRST_BYTE1	0xa5
#define TLC59208F_SWRST_BYTE2	0x5a

static const struct ti_leds_layout tlc59208f_layout = {
	.defaults = {
		[TLC59208F_MODE1] = 0x11, TLC59208F_MODE2_RESET, [TLC59208F_GRPPWM] = 0xff,
		[TLC59208F_SUBADR(0)] = 0x92, 0x94, 0x98, 0x90,
	},
	.readable = GENMASK(TLC59208F_ALLCALLADR, TLC59208F_MODE1),
	.increment = TLC59208F_AUTO_INCREMENT,
};

/**
 * struct tlc59208f_image - what the chip is to do
 * @values: its registers, as they would be if the group generator had no faults
 * @blinks: some output follows the group's blink
 * @final: the host is leaving the chip for good
 */
struct tlc59208f_image {
	u8 values[TI_LEDS_MAX_REGS];
	bool blinks;
	bool final;
};

/**
 * struct tlc59208f - one chip; what changes after probe is guarded by &ti_leds.io
 * @leds: the library's part
 * @regs: its registers
 * @image: what it is to do
 * @peers: in tlc59208f_chips
 * @calls: the bits of MODE1 that enable the call addresses which the tree gives
 * @addresses: those addresses, in the order of their registers
 * @grpfreq: the GRPFREQ that was last sent
 * @may_stall_for: for how long a blink may yet stand still, counting only the time awake
 * @awake_since: the time at which @may_stall_for was so, or 0 while it does not run down
 * @dims_from: no output may follow the group's dimming before then
 * @reset_client: the software reset address, during a probe whose tree asks for a reset
 * @was_reset: some chip has acknowledged that reset
 */
struct tlc59208f {
	struct ti_leds leds;
	struct ti_leds_regs regs;
	struct tlc59208f_image image;
	struct list_head peers;
	u8 calls;
	u8 addresses[TLC59208F_SUB_CALLS + 1];
	u8 grpfreq;
	ktime_t may_stall_for;
	ktime_t awake_since;
	ktime_t dims_from;
	struct i2c_client *reset_client;
	bool was_reset;
};

/* A software reset hits every chip on the bus, so each must be able to find the others. */
static LIST_HEAD(tlc59208f_chips);

/* Guards tlc59208f_chips, and keeps a reset apart from another chip's probe. */
static DEFINE_MUTEX(tlc59208f_chips_lock);

#define to_tlc59208f(ptr)	container_of(ptr, struct tlc59208f, leds)

static bool tlc59208f_has_dimmer(const struct ti_leds *leds)
{
	return ti_leds_has_dimmer(&leds->board, 0);
}

static bool tlc59208f_fit(struct ti_leds_wave *wave)
{
	return ti_leds_fit_duty(wave, TLC59208F_TICK_US);
}

/* The time runs from the end of the next write that succeeds. */
static void tlc59208f_expect_stall(struct tlc59208f *tlc)
{
	tlc->may_stall_for = ms_to_ktime(TLC59208F_BLINK_WRAP_MS);
	tlc->awake_since = 0;
}

static struct ti_leds_readiness tlc59208f_readiness(const struct ti_leds *leds)
{
	const struct tlc59208f *tlc = to_tlc59208f(leds);
	struct ti_leds_readiness readiness = { .min_prescale = tlc->grpfreq };

	if (tlc->may_stall_for)
		readiness.from = tlc->awake_since ? tlc->awake_since + tlc->may_stall_for :
						    KTIME_MAX;
	return readiness;
}

/* A call may pass through a multiplexer that is left open, so go by the wires' origin. */
static struct i2c_adapter *tlc59208f_bus(const struct tlc59208f *tlc)
{
	struct i2c_adapter *adapter = tlc->regs.client->adapter;

	while (i2c_parent_is_i2c_adapter(adapter))
		adapter = i2c_parent_is_i2c_adapter(adapter);
	return adapter;
}

static int tlc59208f_software_reset(struct tlc59208f *tlc)
{
	struct tlc59208f *peer;
	int ret;

	ret = i2c_smbus_write_byte_data(tlc->reset_client, TLC59208F_SWRST_BYTE1,
					TLC59208F_SWRST_BYTE2);

	/* Even after an error, since some of them may have heard it. */
	list_for_each_entry(peer, &tlc59208f_chips, peers)
		if (tlc59208f_bus(peer) == tlc59208f_bus(tlc))
			ti_leds_rewrite(&peer->leds);
	return ret;
}

static void tlc59208f_decode_output(const struct ti_leds *leds, struct ti_leds_pin *pin,
				    unsigned int i)
{
	const u8 *values = leds->regs->shadow;
	unsigned int selector = ti_leds_get_selector(&values[TLC59208F_LEDOUT0], i);

	if (selector == TLC59208F_OFF || values[TLC59208F_MODE1] & TLC59208F_SLEEP)
		return;

	pin->level = selector == TLC59208F_ON ? TI_LEDS_FULL : values[TLC59208F_PWM(i)];
	if (selector != TLC59208F_GROUP)
		return;

	pin->gen = 0;
	if (!(values[TLC59208F_MODE2] & TLC59208F_DMBLNK)) {
		if (!ti_leds_is_dimmed(&leds->board, i))
			pin->level = DIV_ROUND_UP(pin->level * values[TLC59208F_GRPPWM], U8_MAX);
	} else if (values[TLC59208F_GRPPWM]) {
		pin->on_wave = pin->level;
	} else {
		pin->level = 0;
	}
}

/* Has the chip answered at a call address? Switching that off would lose it. */
static int tlc59208f_check_address(const struct tlc59208f *tlc)
{
	const struct i2c_client *client = tlc->regs.client;
	const u8 *values = tlc->regs.shadow;

	for (int i = 0; i < ARRAY_SIZE(tlc->addresses); i++) {
		u8 reg = TLC59208F_SUBADR(i);
		/* The tree may make the chip's own address a call address; no default is that. */
		bool meant = tlc->addresses[i] == client->addr &&
			     values[reg] != tlc59208f_layout.defaults[reg];

		if (values[TLC59208F_MODE1] & TLC59208F_SUB(i) &&
		    values[reg] >> 1 == client->addr && !meant)
			return dev_err_probe(&client->dev, -EADDRNOTAVAIL,
					     "%#x is a call address, not the chip's own\n",
					     client->addr);
	}
	return 0;
}

static int tlc59208f_read(struct ti_leds *leds, struct ti_leds_plan *found)
{
	struct tlc59208f *tlc = to_tlc59208f(leds);
	const u8 *values = tlc->regs.shadow;
	bool blinking = false;
	int ret = 0;

	/* Just once, though the read may be tried again: it costs the others a flicker. */
	if (tlc->reset_client && !tlc->was_reset) {
		ret = tlc59208f_software_reset(tlc);
		tlc->was_reset = !ret;
	}
	if (!ret)
		ret = ti_leds_regs_read(&tlc->regs, TLC59208F_MODE1, TLC59208F_ALLCALLADR) ?:
		      tlc59208f_check_address(tlc);
	if (ret)
		return ret;

	tlc->grpfreq = values[TLC59208F_GRPFREQ];
	found->gens[0].wave = ti_leds_duty_wave(TLC59208F_TICK_US, values[TLC59208F_GRPFREQ],
						values[TLC59208F_GRPPWM]);
	found->gens[0].level = values[TLC59208F_MODE2] & TLC59208F_DMBLNK ? TI_LEDS_FULL :
			       values[TLC59208F_GRPPWM];
	for (unsigned int i = 0; i < TLC59208F_OUTPUTS; i++) {
		tlc59208f_decode_output(leds, &found->pins[i], i);
		blinking |= found->pins[i].on_wave;
	}
	if (!blinking)
		tlc59208f_expect_stall(tlc);
	return 0;
}

static unsigned int tlc59208f_selector_for(const struct ti_leds_pin *pin,
					   const struct ti_leds_generator *group)
{
	if (!pin->level)
		return TLC59208F_OFF;
	if (pin->gen != TI_LEDS_NONE)
		return group->level ? TLC59208F_GROUP : TLC59208F_OFF;
	return pin->level == TI_LEDS_FULL ? TLC59208F_ON : TLC59208F_OWN;
}

static void tlc59208f_encode(const struct ti_leds *leds, const struct ti_leds_plan *plan,
			     void *data)
{
	const struct ti_leds_generator *group = &plan->gens[0];
	const struct tlc59208f *tlc = to_tlc59208f(leds);
	struct tlc59208f_image *image = data;
	u8 *values = image->values;

	memcpy(values, tlc->regs.shadow, sizeof(image->values));
	image->blinks = group->running;
	image->final = plan->final;

	/* Blink mode, even with no blink, makes the counter ready in advance. */
	values[TLC59208F_MODE1] = tlc->calls;
	values[TLC59208F_MODE2] = TLC59208F_MODE2_RESET |
				  (tlc59208f_has_dimmer(leds) ? 0 : TLC59208F_DMBLNK);
	for (int i = 0; i < ARRAY_SIZE(tlc->addresses); i++)
		if (tlc->addresses[i])
			values[TLC59208F_SUBADR(i)] = tlc->addresses[i] << 1;

	if (group->wave_users) {
		values[TLC59208F_GRPFREQ] = FIELD_GET(TI_LEDS_PRESCALE, group->wave.code);
		values[TLC59208F_GRPPWM] = FIELD_GET(TI_LEDS_DUTY, group->wave.code);
	} else if (tlc59208f_has_dimmer(leds) && group->level) {
		/* Never 0, which gives full light on sister chips; the selectors make it dark. */
		values[TLC59208F_GRPPWM] = group->level;
	}

	for (unsigned int i = 0; i < TLC59208F_OUTPUTS; i++) {
		unsigned int selector = tlc59208f_selector_for(&plan->pins[i], group);

		ti_leds_set_selector(&values[TLC59208F_LEDOUT0], i, selector);
		if (selector >= TLC59208F_OWN)
			values[TLC59208F_PWM(i)] = plan->pins[i].level;
	}
}

/* Other registers may ignore writes during sleep, and for a while after (table 4). */
static int tlc59208f_wake(struct ti_leds_regs *regs, const struct tlc59208f_image *image)
{
	u8 mode1 = image->values[TLC59208F_MODE1];
	int ret;

	/* Answer to no call address that has yet to be programmed. */
	for (u8 reg = TLC59208F_SUBADR(0); reg <= TLC59208F_ALLCALLADR; reg++)
		if (ti_leds_regs_dirty(regs, image->values, reg))
			mode1 = 0;

	ti_leds_regs_put(regs, TLC59208F_MODE1, mode1);
	ret = ti_leds_regs_send(regs);
	/* After shutdown, a GPIO line is set with interrupts off. */
	if (!ret && image->final)
		udelay(TLC59208F_WAKE_US);
	else if (!ret)
		fsleep(TLC59208F_WAKE_US);
	return ret;
}

/* Note whether the next write may stall the blink counter. It may even if it then fails. */
static int tlc59208f_note_stall(struct tlc59208f *tlc, const struct tlc59208f_image *image)
{
	int mode2 = tlc->regs.shadow[TLC59208F_MODE2];

	/* A chip that was reset has left blink mode. */
	if (tlc->leds.contents != TI_LEDS_AS_WRITTEN && !tlc59208f_has_dimmer(&tlc->leds))
		mode2 = i2c_smbus_read_byte_data(tlc->regs.client, TLC59208F_MODE2);
	if (mode2 < 0)
		return mode2;

	if (~mode2 & image->values[TLC59208F_MODE2] & TLC59208F_DMBLNK ||
	    image->values[TLC59208F_GRPFREQ] < tlc->grpfreq) {
		tlc59208f_expect_stall(tlc);
		/* The plan did not know, and must take the blink back. */
		if (image->blinks)
			ti_leds_sync_at(&tlc->leds, 0);
	}
	tlc->grpfreq = image->values[TLC59208F_GRPFREQ];
	return 0;
}

/* The outputs whose selector in @values is @selector */
static unsigned long tlc59208f_select(const u8 *values, unsigned int selector)
{
	unsigned long outputs = 0;

	for (unsigned int i = 0; i < TLC59208F_OUTPUTS; i++)
		if (ti_leds_get_selector(&values[TLC59208F_LEDOUT0], i) == selector)
			outputs |= BIT(i);
	return outputs;
}

/* The registers that must change for @output to show what @values say */
static u32 tlc59208f_changes(const struct ti_leds_regs *regs, const u8 *values, unsigned int output)
{
	u32 changes = 0;

	if (regs->shadow[TLC59208F_PWM(output)] != values[TLC59208F_PWM(output)])
		changes |= BIT(TLC59208F_PWM(output));
	if (ti_leds_get_selector(&regs->shadow[TLC59208F_LEDOUT0], output) !=
	    ti_leds_get_selector(&values[TLC59208F_LEDOUT0], output))
		changes |= BIT(TLC59208F_LEDOUT0 + output / 4);
	return changes;
}

/*
 * Outputs change at the STOP, so registers that belong together must leave as one
 * message, however long. Returns false if the adapter cannot send that.
 */
static bool tlc59208f_join(struct ti_leds_regs *regs, u32 registers)
{
	/* The message may begin at any register before them. */
	if (__fls(registers) >= regs->max_run)
		return false;

	regs->unknown |= GENMASK(__fls(registers), __ffs(registers));
	return true;
}

static void tlc59208f_join_colors(struct ti_leds *leds, const u8 *values)
{
	const struct ti_leds_output *outputs = leds->board.outputs;

	for (unsigned int i = 0; i < TLC59208F_OUTPUTS; i++) {
		u32 changes = tlc59208f_changes(leds->regs, values, i), others = 0;

		for (unsigned int j = i + 1; changes && j < TLC59208F_OUTPUTS; j++)
			if (outputs[i].led && outputs[j].led == outputs[i].led)
				others |= tlc59208f_changes(leds->regs, values, j);
		if (others)
			tlc59208f_join(leds->regs, changes | others);
	}
}

/* An output's own level rises as it returns to the dimming group, so that must not come first. */
static void tlc59208f_queue_returns(struct ti_leds_regs *regs, const u8 *values)
{
	unsigned long back = tlc59208f_select(regs->shadow, TLC59208F_OWN) &
			     tlc59208f_select(values, TLC59208F_GROUP);
	unsigned long away = tlc59208f_select(regs->shadow, TLC59208F_GROUP) &
			     tlc59208f_select(values, TLC59208F_OWN);
	u8 selectors[] = { regs->shadow[TLC59208F_LEDOUT0], regs->shadow[TLC59208F_LEDOUT1] };
	unsigned long moving = back | away;
	u32 registers = 0;
	unsigned int i;

	for_each_set_bit(i, &moving, TLC59208F_OUTPUTS)
		registers |= tlc59208f_changes(regs, values, i);
	if (!moving || tlc59208f_join(regs, registers) || !back)
		return;

	for_each_set_bit(i, &back, TLC59208F_OUTPUTS)
		ti_leds_set_selector(selectors, i, TLC59208F_GROUP);
	ti_leds_regs_put(regs, TLC59208F_LEDOUT0, selectors[0]);
	ti_leds_regs_put(regs, TLC59208F_LEDOUT1, selectors[1]);
}

static int tlc59208f_send(struct ti_leds *leds, const u8 *values)
{
	struct ti_leds_regs *regs = leds->regs;

	tlc59208f_join_colors(leds, values);
	if (tlc59208f_has_dimmer(leds) && !(regs->unknown & BIT(TLC59208F_MODE2)))
		tlc59208f_queue_returns(regs, values);

	/* Outputs that were found following the group leave it before its mode changes. */
	if (leds->contents != TI_LEDS_AS_WRITTEN)
		ti_leds_regs_put(regs, TLC59208F_MODE2, values[TLC59208F_MODE2]);
	ti_leds_regs_queue(regs, values, TLC59208F_PWM(0), TLC59208F_ALLCALLADR);
	ti_leds_regs_put(regs, TLC59208F_MODE2, values[TLC59208F_MODE2]);
	ti_leds_regs_put(regs, TLC59208F_MODE1, values[TLC59208F_MODE1]);
	return ti_leds_regs_send(regs);
}

/*
 * In @values, take the dimmer's members off the group and scale their own levels in
 * its place: all of them unless the group is @usable, and else those that do well
 * as they are. Returns whether the group is needed: for its finer steps or, in the
 * @final write, so that the next driver finds the dimmer's level.
 */
static bool tlc59208f_bypass_group(struct ti_leds *leds, u8 *values, bool usable, bool final)
{
	unsigned long members = tlc59208f_select(values, TLC59208F_GROUP);
	unsigned long bypassing = tlc59208f_select(leds->regs->shadow, TLC59208F_OWN);
	bool needed = final;
	unsigned int i;

	for_each_set_bit(i, &members, TLC59208F_OUTPUTS) {
		unsigned int product = values[TLC59208F_PWM(i)] * values[TLC59208F_GRPPWM];
		bool needs = final || (product % U8_MAX && product < TLC59208F_FINE_LEVEL * U8_MAX);

		needed |= needs;
		if (usable && (needs || !(bypassing & BIT(i))))
			continue;
		values[TLC59208F_PWM(i)] = DIV_ROUND_UP(product, U8_MAX);
		ti_leds_set_selector(&values[TLC59208F_LEDOUT0], i, TLC59208F_OWN);
	}
	if (!tlc59208f_select(values, TLC59208F_GROUP) && !(final && usable))
		values[TLC59208F_GRPPWM] = leds->regs->shadow[TLC59208F_GRPPWM];
	return needed;
}

/*
 * GRPPWM may only go down while no output follows it, and for a period after that.
 * Returns 1 if some output is to follow it from &tlc59208f.dims_from on.
 */
static int tlc59208f_send_dimmed(struct tlc59208f *tlc, const struct tlc59208f_image *image)
{
	struct ti_leds_regs *regs = &tlc->regs;
	u8 duty = image->values[TLC59208F_GRPPWM], values[TI_LEDS_MAX_REGS];
	bool lower = duty < regs->shadow[TLC59208F_GRPPWM];
	bool usable = !lower && ktime_get_boottime() >= tlc->dims_from, needed;
	int ret;

	memcpy(values, image->values, sizeof(values));
	needed = tlc59208f_bypass_group(&tlc->leds, values, usable, image->final);
	ret = tlc59208f_send(&tlc->leds, values);
	if (ret || usable || !needed)
		return ret;

	if (lower) {
		ti_leds_regs_put(regs, TLC59208F_GRPPWM, duty);
		ret = ti_leds_regs_send(regs);
		tlc->dims_from = ktime_add_us(ktime_get_boottime(), TLC59208F_DIM_WRAP_US);
	}
	return ret ?: 1;
}

static int tlc59208f_write_dimmed(struct tlc59208f *tlc, const struct tlc59208f_image *image)
{
	struct ti_leds_regs *regs = &tlc->regs;
	int ret;

	if (ti_leds_regs_dirty(regs, image->values, TLC59208F_MODE2)) {
		/* Whatever it holds, this is not lower; but a failed write may have been. */
		regs->shadow[TLC59208F_GRPPWM] = U8_MAX;
		regs->unknown |= BIT(TLC59208F_GRPPWM);
		tlc->dims_from = ktime_add_us(ktime_get_boottime(), TLC59208F_DIM_WRAP_US);
	}

	ret = tlc59208f_send_dimmed(tlc, image);
	if (ret > 0 && !ti_leds_sync_at(&tlc->leds, tlc->dims_from)) {
		/* No worker will come, and interrupts may be off. */
		mdelay(TLC59208F_DIM_WRAP_US / USEC_PER_MSEC);
		ret = tlc59208f_send_dimmed(tlc, image);
	}
	return min(ret, 0);
}

static int tlc59208f_write(struct ti_leds *leds, const void *data)
{
	struct tlc59208f *tlc = to_tlc59208f(leds);
	const struct tlc59208f_image *image = data;
	struct ti_leds_regs *regs = &tlc->regs;
	int ret;

	ret = tlc59208f_note_stall(tlc, image);
	if (ret)
		return ret;

	if (leds->contents != TI_LEDS_AS_WRITTEN || regs->shadow[TLC59208F_MODE1] & TLC59208F_SLEEP)
		ret = tlc59208f_wake(regs, image);
	if (ret)
		return ret;

	if (tlc59208f_has_dimmer(leds))
		ret = tlc59208f_write_dimmed(tlc, image);
	else
		ret = tlc59208f_send(leds, image->values);
	if (!ret && !tlc->awake_since)
		tlc->awake_since = ktime_get_boottime();
	return ret;
}

/* The counter stops too. */
static int tlc59208f_sleep(struct ti_leds *leds)
{
	struct tlc59208f *tlc = to_tlc59208f(leds);

	if (tlc->awake_since)
		tlc->may_stall_for -= min(tlc->may_stall_for,
					  ktime_get_boottime() - tlc->awake_since);
	tlc->awake_since = 0;
	ti_leds_regs_put(&tlc->regs, TLC59208F_MODE1, tlc->calls | TLC59208F_SLEEP);
	return ti_leds_regs_send(&tlc->regs);
}

static const struct ti_leds_chip tlc59208f_chip = {
	.name = "tlc59208f",
	.supply = "vcc",
	.wake_us = 1,
	.reset_us = 1,
	.num_generators = 1,
	.wave_gens = BIT(0),
	.outputs_per_selector = 4,
	.level_step = 1,
	.has_reset = true,
	.own_levels = true,
	.fit = tlc59208f_fit,
	.readiness = tlc59208f_readiness,
	.read = tlc59208f_read,
	.encode = tlc59208f_encode,
	.write = tlc59208f_write,
	.sleep = tlc59208f_sleep,
};

/* Read up to @most call addresses, whose registers start at SUBADR(@first). */
static int tlc59208f_read_calls(struct tlc59208f *tlc, const char *property, int first, int most)
{
	struct fwnode_handle *node = dev_fwnode(tlc->leds.dev);
	u32 addresses[TLC59208F_SUB_CALLS];
	int count;

	if (!device_property_present(tlc->leds.dev, property))
		return 0;

	count = fwnode_property_count_u32(node, property);
	if (count < 1 || count > most ||
	    fwnode_property_read_u32_array(node, property, addresses, count))
		return ti_leds_refuse(&tlc->leds, node, "%s must hold %s", property,
				      most > 1 ? "one to three addresses" : "one address");

	for (int i = 0; i < count; i++) {
		if (addresses[i] < 0x08 || addresses[i] > 0x77 ||
		    addresses[i] == TLC59208F_SWRST_ADDRESS)
			return ti_leds_refuse(&tlc->leds, node,
					      "%s: %#x is reserved, or not a 7-bit address",
					      property, addresses[i]);
		tlc->addresses[first + i] = addresses[i];
		/* ALLCALL follows the three SUB bits, as its register follows theirs. */
		tlc->calls |= TLC59208F_SUB(first + i);
	}
	return 0;
}

static void tlc59208f_forget(void *data)
{
	struct tlc59208f *tlc = data;

	mutex_lock(&tlc59208f_chips_lock);
	list_del(&tlc->peers);
	mutex_unlock(&tlc59208f_chips_lock);
}

/* The caller holds tlc59208f_chips_lock. */
static int tlc59208f_start(struct tlc59208f *tlc)
{
	struct device *dev = tlc->leds.dev;
	int ret;

	if (device_property_read_bool(dev, "ti,software-reset")) {
		/* This fails, as it should, if the address belongs to some other device. */
		tlc->reset_client = i2c_new_dummy_device(tlc->regs.client->adapter,
							 TLC59208F_SWRST_ADDRESS);
		if (IS_ERR(tlc->reset_client))
			return dev_err_probe(dev, PTR_ERR(tlc->reset_client),
					     "ti,software-reset needs address %#x to be free\n",
					     TLC59208F_SWRST_ADDRESS);
	}

	ret = ti_leds_start(&tlc->leds);
	if (!ret)
		list_add(&tlc->peers, &tlc59208f_chips);
	i2c_unregister_device(tlc->reset_client);
	tlc->reset_client = NULL;
	return ret;
}

static int tlc59208f_probe(struct i2c_client *client)
{
	struct tlc59208f *tlc;
	int ret;

	tlc = devm_kzalloc(&client->dev, sizeof(*tlc), GFP_KERNEL);
	if (!tlc)
		return -ENOMEM;

	ret = ti_leds_regs_init(&tlc->leds, &tlc->regs, client, &tlc59208f_layout);
	if (ret)
		return ret;

	/* The group registers too, since only a reset restarts their counter. */
	tlc->regs.spare = GENMASK(TLC59208F_LEDOUT1, TLC59208F_PWM(0));

	ret = ti_leds_init(&tlc->leds, &client->dev, &tlc59208f_chip, TLC59208F_OUTPUTS,
			   &tlc->image);
	if (ret)
		return ret;

	ret = tlc59208f_read_calls(tlc, "ti,sub-call-addresses", 0, TLC59208F_SUB_CALLS) ?:
	      tlc59208f_read_calls(tlc, "ti,all-call-address", TLC59208F_SUB_CALLS, 1);
	if (ret)
		return ret;

	INIT_LIST_HEAD(&tlc->peers);
	ret = devm_add_action(&client->dev, tlc59208f_forget, tlc);
	if (ret)
		return ret;

	mutex_lock(&tlc59208f_chips_lock);
	ret = tlc59208f_start(tlc);
	mutex_unlock(&tlc59208f_chips_lock);
	return ret;
}

static void tlc59208f_shutdown(struct i2c_client *client)
{
	ti_leds_shutdown(&client->dev);
}

static const struct of_device_id tlc59208f_of_match[] = {
	{ .compatible = "ti,tlc59208f" },
	{ .compatible = "ti,tlc59208" },	/* deprecated */
	{ }
};
MODULE_DEVICE_TABLE(of, tlc59208f_of_match);

static const struct i2c_device_id tlc59208f_ids[] = {
	{ .name = "tlc59208f" },
	{ .name = "tlc59208" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, tlc59208f_ids);

static struct i2c_driver tlc59208f_driver = {
	.driver = {
		.name = "leds-tlc59208f",
		.of_match_table = tlc59208f_of_match,
		.pm = pm_ptr(&ti_leds_pm_ops),
	},
	.TI_LEDS_I2C_PROBE = tlc59208f_probe,
	.shutdown = tlc59208f_shutdown,
	.id_table = tlc59208f_ids,
};
module_i2c_driver(tlc59208f_driver);

MODULE_AUTHOR("The ti-leds project");
MODULE_DESCRIPTION("TI TLC59208F LED driver");
MODULE_LICENSE("GPL");
