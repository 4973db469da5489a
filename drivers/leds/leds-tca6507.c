// SPDX-License-Identifier: GPL-2.0-only
/*
 * TI TCA6507: 7 outputs on I2C. Sections are those of datasheet revision D.
 *
 * Generators 0 and 1 are the datasheet's BANK0 and BANK1. Each has a level in 15ths
 * and a wave that peaks there, and an output may take either. Generator 2 is the
 * master intensity: a third level, which the others can also use in place of their own.
 */

#include <linux/bitfield.h>
#include <linux/module.h>

#include "ti-leds/i2c.h"

#define TCA6507_OUTPUTS		7
#define TCA6507_WAVES		2
#define TCA6507_MASTER		2
#define TCA6507_LEVEL_STEP	(TI_LEDS_FULL / 15)

#define TCA6507_SELECT0		0x00
#define TCA6507_SELECT1		0x01
#define TCA6507_SELECT2		0x02
#define TCA6507_TIME(time)	(0x03 + (time))	/* in the order of enum ti_leds_time */
#define TCA6507_MAX_INTENSITY	0x08
#define TCA6507_MASTER_CONTROL	0x09
#define   TCA6507_ALD		GENMASK(3, 0)
#define   TCA6507_USE_ALD(g)	BIT(4 + (g))
#define   TCA6507_ONE_SHOT(g)	BIT(6 + (g))
#define TCA6507_INITIALIZATION	0x0a
#define   TCA6507_START		BIT(3)		/* with a segment, in the generator's nibble */
#define   TCA6507_SECOND_PAUSE	7
#define TCA6507_AUTO_INCREMENT	BIT(4)

/* An output's state: one bit from each select register (table 8). 001 is off too. */
#define TCA6507_OFF		0
#define TCA6507_STEADY(g)	(2 + (g))
#define TCA6507_ON		4
#define TCA6507_AT_MASTER	5
#define TCA6507_WAVE(g)	(6 + (g))

/* The registers that the chip itself changes at the end of a fade */
#define TCA6507_FADE_SELECTS	(BIT(TCA6507_SELECT1) | BIT(TCA6507_SELECT2))

#define TCA6507_LONGEST		15

static const struct ti_leds_layout tca6507_layout = {
	.defaults = { 0x00, 0x00, 0x00, 0x44, 0x44, 0x44, 0x44, 0x44, 0xff, 0x0f },
	.readable = GENMASK(TCA6507_MASTER_CONTROL, TCA6507_SELECT0),
	.increment = TCA6507_AUTO_INCREMENT,
	.wrap = TCA6507_INITIALIZATION,
	.read_back = true,
};

/* Table 7 */
static const u16 tca6507_times_ms[] = {
	0, 64, 128, 192, 256, 384, 512, 768, 1024, 1536, 2048, 3072, 4096, 5760, 8128, 16320,
};

/**
 * struct tca6507_image - what the chip is to do
 * @values: its registers, all but Initialization
 * @start: what Initialization must be sent to start the generators that play waves
 * @starts: their &ti_leds_generator.starts
 * @dark_start: mask of the generators that would start dark, and have no steady user
 * @fades: mask of the outputs that are in a single fade
 * @fades_out: those of @fades that end dark
 */
struct tca6507_image {
	u8 values[TCA6507_INITIALIZATION];
	u8 start;
	u8 starts[TCA6507_WAVES];
	u8 dark_start;
	u8 fades;
	u8 fades_out;
};

/**
 * struct tca6507_fades - the single fades, which the chip ends by itself
 * @running: mask of the outputs that it was told to fade, and has not been seen to end
 * @out: those of @running that end dark
 * @ended: mask of the outputs whose fade it has been seen to end
 */
struct tca6507_fades {
	u8 running;
	u8 out;
	u8 ended;
};

/**
 * struct tca6507 - one chip; all but @leds is guarded by &ti_leds.io
 * @leds: the library's part
 * @regs: its registers
 * @image: what it is to do
 * @starts: &tca6507_image.starts, as of the last write that succeeded
 * @fades: as of that write
 */
struct tca6507 {
	struct ti_leds leds;
	struct ti_leds_regs regs;
	struct tca6507_image image;
	u8 starts[TCA6507_WAVES];
	struct tca6507_fades fades;
};

static struct tca6507 *to_tca6507(struct ti_leds *leds)
{
	return container_of(leds, struct tca6507, leds);
}

static unsigned int tca6507_get_nibble(u32 nibbles, unsigned int index)
{
	return nibbles >> 4 * index & 0xf;
}

static void tca6507_set_nibble(u8 *reg, unsigned int index, unsigned int value)
{
	*reg = (*reg & ~(0xf << 4 * index)) | value << 4 * index;
}

static unsigned int tca6507_get_state(const u8 *regs, unsigned int output)
{
	unsigned int state = 0;

	for (int reg = TCA6507_SELECT0; reg <= TCA6507_SELECT2; reg++)
		state |= (regs[reg] >> output & 1) << reg;
	return state;
}

static void tca6507_set_state(u8 *regs, unsigned int output, unsigned int state)
{
	/* Leaving Select0 alone makes switching any steady level a single write. */
	int first = state == TCA6507_OFF ? TCA6507_SELECT1 : TCA6507_SELECT0;

	for (int reg = first; reg <= TCA6507_SELECT2; reg++)
		regs[reg] = (regs[reg] & ~BIT(output)) | (state >> reg & 1) << output;
}

static bool tca6507_follows(unsigned int state, int g)
{
	return state == TCA6507_STEADY(g) || state == TCA6507_WAVE(g);
}

/* The highest level, in 15ths, that an output in @state shows. */
static unsigned int tca6507_peak(const u8 *regs, unsigned int state)
{
	u8 control = regs[TCA6507_MASTER_CONTROL];

	if (state < TCA6507_STEADY(0))
		return 0;
	if (state == TCA6507_ON)
		return 15;
	if (state == TCA6507_AT_MASTER || control & TCA6507_USE_ALD(state & 1))
		return FIELD_GET(TCA6507_ALD, control);
	return tca6507_get_nibble(regs[TCA6507_MAX_INTENSITY], state & 1);
}

/* A wave's code has a nibble for each time. */
static void tca6507_set_time(struct ti_leds_wave *wave, enum ti_leds_time time, u32 code)
{
	wave->ms[time] = tca6507_times_ms[code];
	wave->code = (wave->code & ~(0xf << 4 * time)) | code << 4 * time;
}

static bool tca6507_fit(struct ti_leds_wave *wave)
{
	for (int time = 0; time < TI_LEDS_TIMES; time++) {
		u32 code = 0;

		while (code < TCA6507_LONGEST &&
		       wave->ms[time] > (tca6507_times_ms[code] + tca6507_times_ms[code + 1]) / 2)
			code++;
		tca6507_set_time(wave, time, code);
	}
	return true;
}

static void tca6507_decode_output(const u8 *values, struct ti_leds_plan *found, unsigned int i)
{
	unsigned int state = tca6507_get_state(values, i);
	const u32 *ms = found->gens[state & 1].wave.ms;
	struct ti_leds_pin *pin = &found->pins[i];

	pin->level = tca6507_peak(values, state) * TCA6507_LEVEL_STEP;
	if (pin->level && state != TCA6507_ON)
		pin->gen = state == TCA6507_AT_MASTER ? TCA6507_MASTER : state & 1;
	if (state < TCA6507_WAVE(0))
		return;

	if (!ms[TI_LEDS_RISE] && !ms[TI_LEDS_ON] && !ms[TI_LEDS_FALL])
		pin->level = 0;
	pin->on_wave = pin->level;
}

static int tca6507_read(struct ti_leds *leds, struct ti_leds_plan *found)
{
	const u8 *values = leds->regs->shadow;
	int ret;

	ret = ti_leds_regs_read(leds->regs, TCA6507_SELECT0, TCA6507_MASTER_CONTROL);
	if (ret)
		return ret;

	for (int g = 0; g < TCA6507_WAVES; g++) {
		struct ti_leds_generator *gen = &found->gens[g];

		gen->level = tca6507_peak(values, TCA6507_STEADY(g)) * TCA6507_LEVEL_STEP;
		for (int time = 0; time < TI_LEDS_TIMES; time++)
			tca6507_set_time(&gen->wave, time,
					 tca6507_get_nibble(values[TCA6507_TIME(time)], g));
	}
	found->gens[TCA6507_MASTER].level = tca6507_peak(values, TCA6507_AT_MASTER) *
					    TCA6507_LEVEL_STEP;

	for (unsigned int i = 0; i < TCA6507_OUTPUTS; i++)
		tca6507_decode_output(values, found, i);
	return 0;
}

static void tca6507_encode_wave(struct tca6507_image *image, const struct ti_leds_generator *gen,
				int g)
{
	unsigned int first = gen->first % TI_LEDS_PULSE;
	u8 *values = image->values;

	for (int time = 0; time < TI_LEDS_TIMES; time++)
		tca6507_set_nibble(&values[TCA6507_TIME(time)], g,
				   tca6507_get_nibble(gen->wave.code, time));

	if (gen->wave.one_shot) {
		/*
		 * The next segment must not be empty (8.6.7). It is at the fade's final
		 * level, so a long one also hides a late write to the select registers.
		 */
		tca6507_set_nibble(&values[TCA6507_TIME(first + 1)], g, TCA6507_LONGEST);
		values[TCA6507_MASTER_CONTROL] |= TCA6507_ONE_SHOT(g);
		image->fades |= gen->wave_users;
		image->fades_out |= first == TI_LEDS_FALL ? gen->wave_users : 0;
	}
	if (gen->at_master)
		values[TCA6507_MASTER_CONTROL] |= TCA6507_USE_ALD(g);

	tca6507_set_nibble(&image->start, g, TCA6507_START | gen->first);
	if (gen->users == gen->wave_users && (first == TI_LEDS_RISE || first == TI_LEDS_OFF))
		image->dark_start |= BIT(g);
}

static unsigned int tca6507_state_for(const struct ti_leds_pin *pin)
{
	if (!pin->level)
		return TCA6507_OFF;
	if (pin->gen == TI_LEDS_NONE)
		return TCA6507_ON;
	if (pin->gen == TCA6507_MASTER)
		return TCA6507_AT_MASTER;
	return pin->on_wave ? TCA6507_WAVE(pin->gen) : TCA6507_STEADY(pin->gen);
}

static void tca6507_encode(const struct ti_leds *leds, const struct ti_leds_plan *plan, void *data)
{
	const struct ti_leds_generator *master = &plan->gens[TCA6507_MASTER];
	struct tca6507_image *image = data;
	u8 *values = image->values;

	*image = (struct tca6507_image) {};
	memcpy(values, leds->regs->shadow, sizeof(image->values));

	for (int g = 0; g < TCA6507_WAVES; g++) {
		const struct ti_leds_generator *gen = &plan->gens[g];

		values[TCA6507_MASTER_CONTROL] &= ~(TCA6507_USE_ALD(g) | TCA6507_ONE_SHOT(g));
		if ((gen->users && !gen->at_master) || ti_leds_has_dimmer(&leds->board, g))
			tca6507_set_nibble(&values[TCA6507_MAX_INTENSITY], g,
					   gen->level / TCA6507_LEVEL_STEP);
		if (gen->wave_users)
			tca6507_encode_wave(image, gen, g);
		image->starts[g] = gen->starts;
	}
	if (master->users || ti_leds_has_dimmer(&leds->board, TCA6507_MASTER))
		tca6507_set_nibble(&values[TCA6507_MASTER_CONTROL], 0,
				   master->level / TCA6507_LEVEL_STEP);

	for (unsigned int i = 0; i < TCA6507_OUTPUTS; i++)
		tca6507_set_state(values, i, tca6507_state_for(&plan->pins[i]));
}

/* Leave in @image only the starts that are due. */
static void tca6507_drop_old_starts(const struct tca6507 *tca, struct tca6507_image *image)
{
	for (int g = 0; g < TCA6507_WAVES; g++) {
		if (image->starts[g] != tca->starts[g])
			continue;
		tca6507_set_nibble(&image->start, g, 0);
		image->dark_start &= ~BIT(g);
	}
}

/* The outputs that are to follow a wave, other than a single fade that they follow already */
static u8 tca6507_new_waves(const struct tca6507_image *image)
{
	u8 outputs = 0;

	for (unsigned int i = 0; i < TCA6507_OUTPUTS; i++) {
		unsigned int state = tca6507_get_state(image->values, i);

		if (state >= TCA6507_WAVE(0) &&
		    (!(image->fades & BIT(i)) || tca6507_get_nibble(image->start, state & 1)))
			outputs |= BIT(i);
	}
	return outputs;
}

/* At the end of a fade the chip makes its outputs steady or off (8.6.8). Agree with it. */
static void tca6507_end_fades(struct ti_leds_regs *regs, struct tca6507_image *image,
			      struct tca6507_fades *fades, u8 outputs)
{
	regs->shadow[TCA6507_SELECT2] &= ~outputs;
	regs->shadow[TCA6507_SELECT1] &= ~(outputs & fades->out);
	fades->running &= ~outputs;

	fades->ended = (fades->ended | outputs) & image->fades & ~tca6507_new_waves(image);
	image->values[TCA6507_SELECT2] &= ~fades->ended;
	image->values[TCA6507_SELECT1] &= ~(fades->ended & image->fades_out);
}

/*
 * Writing the select registers would start a finished fade again, and only the chip
 * knows when that is, since its clock may be far off. So ask it first. Returns the
 * outputs whose fade may yet end during the write, or an error.
 */
static int tca6507_check_fades(struct ti_leds_regs *regs, struct tca6507_image *image,
			       struct tca6507_fades *fades)
{
	int select2;

	tca6507_end_fades(regs, image, fades, 0);
	if (!fades->running || !(ti_leds_regs_dirty(regs, image->values, TCA6507_SELECT1) ||
				 ti_leds_regs_dirty(regs, image->values, TCA6507_SELECT2) ||
				 fades->running & tca6507_new_waves(image)))
		return 0;

	select2 = i2c_smbus_read_byte_data(regs->client, TCA6507_SELECT2);
	if (select2 < 0)
		return select2;

	tca6507_end_fades(regs, image, fades, fades->running & ~select2);
	return fades->running;
}

/* A fade out that ends between our two select writes leaves its LED fully on. */
static int tca6507_recheck_fades(struct ti_leds_regs *regs, struct tca6507_image *image,
				 struct tca6507_fades *fades)
{
	int select1 = i2c_smbus_read_byte_data(regs->client, TCA6507_SELECT1);

	if (select1 < 0)
		return select1;

	/* The fades that were to start have done so. */
	image->start = 0;
	tca6507_end_fades(regs, image, fades, fades->out & ~select1);
	regs->unknown |= fades->out & ~select1 ? BIT(TCA6507_SELECT2) : 0;
	ti_leds_regs_queue(regs, image->values, TCA6507_SELECT1, TCA6507_SELECT2);
	return ti_leds_regs_send(regs);
}

/*
 * The select registers take effect one after the other, so an output passes through
 * other states on its way to @values. If one of those is brighter than both the old
 * state and the new, it goes dark first. No state on that way is brighter.
 */
static void tca6507_queue_detours(struct ti_leds_regs *regs, const u8 *values)
{
	u8 outputs = 0;

	for (unsigned int i = 0; i < TCA6507_OUTPUTS; i++) {
		unsigned int old = tca6507_get_state(regs->shadow, i);
		unsigned int new = tca6507_get_state(values, i);
		unsigned int most = max(tca6507_peak(regs->shadow, old), tca6507_peak(values, new));

		for (unsigned int written = 0; written < 7; written = 2 * written + 1)
			if (tca6507_peak(values, (new & written) | (old & ~written)) > most)
				outputs |= BIT(i);
	}
	ti_leds_regs_put(regs, TCA6507_SELECT2, regs->shadow[TCA6507_SELECT2] & ~outputs);
	ti_leds_regs_put(regs, TCA6507_SELECT1, regs->shadow[TCA6507_SELECT1] & ~outputs);
}

/* Is what an output in @state shows about to change under it? */
static bool tca6507_state_changes(const struct ti_leds_regs *regs,
				  const struct tca6507_image *image, unsigned int state)
{
	return tca6507_peak(regs->shadow, state) != tca6507_peak(image->values, state) ||
	       (state >= TCA6507_WAVE(0) && tca6507_get_nibble(image->start, state & 1));
}

/* A lit output that makes way for another leaves its generator before that changes. */
static void tca6507_queue_departures(struct ti_leds_regs *regs, const struct tca6507_image *image)
{
	u8 values[TCA6507_INITIALIZATION];

	memcpy(values, regs->shadow, sizeof(values));
	for (unsigned int i = 0; i < TCA6507_OUTPUTS; i++) {
		unsigned int new = tca6507_get_state(image->values, i);

		if (tca6507_state_changes(regs, image, tca6507_get_state(regs->shadow, i)) &&
		    !tca6507_state_changes(regs, image, new) && tca6507_peak(image->values, new))
			tca6507_set_state(values, i, new);
	}

	tca6507_queue_detours(regs, values);
	ti_leds_regs_queue(regs, values, TCA6507_SELECT0, TCA6507_SELECT2);
}

/* Are all the users of generator @g, one of them on its wave, about to go dark? */
static bool tca6507_wave_stops(const struct ti_leds_regs *regs, const u8 *values, int g)
{
	bool on_wave = false;

	for (unsigned int i = 0; i < TCA6507_OUTPUTS; i++) {
		unsigned int old = tca6507_get_state(regs->shadow, i);
		unsigned int new = tca6507_get_state(values, i);

		if (tca6507_follows(new, g) ||
		    (tca6507_follows(old, g) && new >= TCA6507_STEADY(0)))
			return false;
		on_wave |= old == TCA6507_WAVE(g);
	}
	return on_wave;
}

/* The way out of a wave's pause is lit, unless the generator is dark by then. It stays so. */
static void tca6507_queue_stops(struct ti_leds_regs *regs, u8 *values)
{
	for (int g = 0; g < TCA6507_WAVES; g++) {
		u8 intensity = regs->shadow[TCA6507_MAX_INTENSITY];

		if (!tca6507_wave_stops(regs, values, g))
			continue;
		tca6507_set_nibble(&intensity, g, 0);
		tca6507_set_nibble(&values[TCA6507_MAX_INTENSITY], g, 0);
		ti_leds_regs_put(regs, TCA6507_MAX_INTENSITY, intensity);
		ti_leds_regs_put(regs, TCA6507_MASTER_CONTROL,
				 regs->shadow[TCA6507_MASTER_CONTROL] & ~TCA6507_USE_ALD(g));
	}
}

static void tca6507_put_start(struct ti_leds_regs *regs, u8 start)
{
	if (!start)
		return;
	regs->unknown |= BIT(TCA6507_INITIALIZATION);
	ti_leds_regs_put(regs, TCA6507_INITIALIZATION, start);
}

/*
 * Queue the times, the levels, the starts and the select registers.
 *
 * An output is steady for a moment on its way to a wave. So a generator that is to
 * start dark waits in its second pause, at intensity 0, until its outputs are there.
 * Only then does it really start: a fade that began at that intensity might stay dark.
 */
static void tca6507_queue_image(struct ti_leds_regs *regs, const struct tca6507_image *image)
{
	u8 values[TCA6507_INITIALIZATION], start = image->start;

	memcpy(values, image->values, sizeof(values));
	for (int g = 0; g < TCA6507_WAVES; g++) {
		u8 *pause = &values[TCA6507_TIME(TI_LEDS_OFF2)];

		if (!(image->dark_start & BIT(g)))
			continue;
		tca6507_set_nibble(pause, g, tca6507_get_nibble(*pause, g) ?: 1);
		tca6507_set_nibble(&values[TCA6507_MAX_INTENSITY], g, 0);
		values[TCA6507_MASTER_CONTROL] &= ~(TCA6507_USE_ALD(g) | TCA6507_ONE_SHOT(g));
		tca6507_set_nibble(&start, g, TCA6507_START | TCA6507_SECOND_PAUSE);
	}

	ti_leds_regs_queue(regs, values, TCA6507_TIME(0), TCA6507_MASTER_CONTROL);
	tca6507_put_start(regs, start);
	ti_leds_regs_queue(regs, image->values, TCA6507_SELECT0, TCA6507_MASTER_CONTROL);
	/* Both again, since generators that start together must stay in step. */
	if (image->dark_start)
		tca6507_put_start(regs, image->start);
}

static int tca6507_write(struct ti_leds *leds, const void *data)
{
	/* What this write really sends, which also depends on what the chip has done so far */
	struct tca6507_image image = *(const struct tca6507_image *)data;
	struct tca6507 *tca = to_tca6507(leds);
	struct tca6507_fades fades = tca->fades;
	struct ti_leds_regs *regs = &tca->regs;
	int racing, ret;

	tca6507_drop_old_starts(tca, &image);
	racing = tca6507_check_fades(regs, &image, &fades);
	if (racing < 0)
		return racing;

	if (leds->contents != TI_LEDS_DARK) {
		tca6507_queue_departures(regs, &image);
		tca6507_queue_stops(regs, image.values);
		tca6507_queue_detours(regs, image.values);
	}
	/* If a fade does end before our write, one register alone would light its LED. */
	if (racing)
		regs->unknown |= TCA6507_FADE_SELECTS;
	tca6507_queue_image(regs, &image);
	ret = ti_leds_regs_send(regs);

	fades.running = image.fades & ~fades.ended;
	fades.out = fades.running & image.fades_out;
	if (!ret && racing & fades.out)
		ret = tca6507_recheck_fades(regs, &image, &fades);
	if (ret)
		return ret;

	memcpy(tca->starts, image.starts, sizeof(tca->starts));
	tca->fades = fades;
	regs->volatile_regs = fades.running ? TCA6507_FADE_SELECTS : 0;
	return 0;
}

static const struct ti_leds_chip tca6507_chip = {
	.name = "tca6507",
	.supply = "vcc",
	.gpio_label = "gpio-tca6507",
	.wake_us = 5000,	/* 6.7 */
	.reset_us = 70,		/* 6.8 */
	.ramp_gap_ms = 500,	/* 10.1 */
	.num_generators = TCA6507_WAVES + 1,
	.wave_gens = GENMASK(TCA6507_WAVES - 1, 0),
	.outputs_per_selector = TCA6507_OUTPUTS,
	.level_step = TCA6507_LEVEL_STEP,
	.has_enable = true,
	.dim_waves = true,
	.restarts = true,
	.gpio_in_order = true,
	.fit = tca6507_fit,
	.read = tca6507_read,
	.encode = tca6507_encode,
	.write = tca6507_write,
};

static int tca6507_probe(struct i2c_client *client)
{
	struct tca6507 *tca;
	int ret;

	tca = devm_kzalloc(&client->dev, sizeof(*tca), GFP_KERNEL);
	if (!tca)
		return -ENOMEM;

	ret = ti_leds_regs_init(&tca->leds, &tca->regs, client, &tca6507_layout);
	if (ret)
		return ret;

	/* Not the times, nor Initialization: writing them may restart a running wave. */
	tca->regs.spare = GENMASK(TCA6507_SELECT2, TCA6507_SELECT0) |
			  GENMASK(TCA6507_MASTER_CONTROL, TCA6507_MAX_INTENSITY);

	ret = ti_leds_init(&tca->leds, &client->dev, &tca6507_chip, TCA6507_OUTPUTS, &tca->image);
	if (ret)
		return ret;

	return ti_leds_start(&tca->leds);
}

static void tca6507_shutdown(struct i2c_client *client)
{
	ti_leds_shutdown(&client->dev);
}

static const struct of_device_id tca6507_of_match[] = {
	{ .compatible = "ti,tca6507" },
	{ }
};
MODULE_DEVICE_TABLE(of, tca6507_of_match);

static const struct i2c_device_id tca6507_ids[] = {
	{ .name = "tca6507" },
	{ }
};
MODULE_DEVICE_TABLE(i2c, tca6507_ids);

static struct i2c_driver tca6507_driver = {
	.driver = {
		.name = "leds-tca6507",
		.of_match_table = tca6507_of_match,
		.pm = pm_ptr(&ti_leds_pm_ops),
	},
	.TI_LEDS_I2C_PROBE = tca6507_probe,
	.shutdown = tca6507_shutdown,
	.id_table = tca6507_ids,
};
module_i2c_driver(tca6507_driver);

MODULE_AUTHOR("The ti-leds project");
MODULE_DESCRIPTION("TI TCA6507 LED driver");
MODULE_LICENSE("GPL");
