// SPDX-License-Identifier: GPL-2.0-only
/*
 * Make the wish for a blink or a pattern, with the wave by which a generator could play it.
 * Whether one does is for the plan to decide.
 */

#include <linux/math64.h>

#include "../wish/wish.h"

/* Over a century, and still far from overflowing a ktime_t */
#define TI_LEDS_LONGEST_MS	BIT_ULL(42)

/* The line through a staircase may reach none, one or two half stairs into each rest. */
#define TI_LEDS_REACHES		3

/* Is each time of @wave near enough to every time that it stands for? */
static bool ti_leds_is_near(const struct ti_leds_wave *wave, const struct ti_leds_shape *shape)
{
	for (int time = 0; time < TI_LEDS_TIMES; time++) {
		u32 ms = wave->ms[time], least = shape->min_ms[time], most = shape->max_ms[time];

		if (!ms != !most || ms > least + ti_leds_slack(time, least, 1) ||
		    ms + ti_leds_slack(time, most, 1) < most)
			return false;
	}
	return true;
}

/* Has the tree left the chip any generator that could play a wave for @output? */
static bool ti_leds_has_wave_generator(const struct ti_leds_board *board, unsigned int output)
{
	const struct ti_leds_chip *chip = board->chip;

	for (int g = 0; output < board->num_outputs && g < chip->num_generators; g++)
		if (chip->wave_gens & BIT(g) && (chip->dim_waves || !ti_leds_has_dimmer(board, g)))
			return true;
	return false;
}

/* Returns whether the chip has the times of @shape. If so, they are in &ti_leds_wish.wave. */
static bool ti_leds_fit_wave(struct ti_leds_wish *wish, const struct ti_leds_board *board,
			     unsigned int output, const struct ti_leds_shape *shape)
{
	struct ti_leds_wave wave = wish->asked, exchanged;

	if (!ti_leds_has_wave_generator(board, output) || !board->chip->fit(&wave) ||
	    !ti_leds_is_near(&wave, shape))
		return false;

	if (wave.ms[TI_LEDS_OFF] == wave.ms[TI_LEDS_OFF2])
		wave.first %= TI_LEDS_PULSE;
	wish->playable = true;
	wave.inverted = board->outputs[output].inverted;
	if (wave.inverted) {
		exchanged = ti_leds_blink_wave(wave.ms[TI_LEDS_OFF], wave.ms[TI_LEDS_ON]);
		wish->playable = ti_leds_is_blink(&wave) && board->chip->fit(&exchanged);
		wave.code = exchanged.code;
	}
	wish->wave = wave;
	return true;
}

/* A blink takes the chip's times whoever plays it, since users read them back. */
void ti_leds_fit_blink(struct ti_leds_wish *wish, const struct ti_leds_board *board,
		       unsigned int output, u32 on_ms, u32 off_ms)
{
	struct ti_leds_shape shape;

	*wish = (struct ti_leds_wish) {
		.state = TI_LEDS_BLINK,
		.asked = ti_leds_blink_wave(on_ms, off_ms),
		.origin = TI_LEDS_UNSTARTED,
	};
	memcpy(shape.min_ms, wish->asked.ms, sizeof(shape.min_ms));
	memcpy(shape.max_ms, wish->asked.ms, sizeof(shape.max_ms));
	if (ti_leds_fit_wave(wish, board, output, &shape))
		wish->asked = wish->wave;
	wish->pattern = ti_leds_blink_pattern(wish->asked.ms[TI_LEDS_ON],
					      wish->asked.ms[TI_LEDS_OFF]);
}

/* The wave that suits all the pulses of @shape best */
static struct ti_leds_wave ti_leds_mean_wave(const struct ti_leds_shape *shape)
{
	struct ti_leds_wave wave = { .first = shape->first, .lead_ms = shape->lead_ms };

	for (int time = 0; time < TI_LEDS_TIMES; time++) {
		u64 least = shape->min_ms[time], most = shape->max_ms[time];

		/* The harmonic mean is as far from one, in proportion, as from the other. */
		wave.ms[time] = most ? DIV64_U64_ROUND_CLOSEST(2 * least * most, least + most) : 0;
	}
	return wave;
}

/* A pattern whose pulses are all the same repeats sooner than it ends. */
static void ti_leds_find_period(struct ti_leds_pattern *pattern, const struct ti_leds_shape *shape)
{
	const struct ti_leds_wave wave = ti_leds_mean_wave(shape);
	bool one_pause = wave.ms[TI_LEDS_OFF] == wave.ms[TI_LEDS_OFF2];

	if (memcmp(shape->min_ms, shape->max_ms, sizeof(shape->min_ms)))
		return;

	pattern->period_ms = div_u64(pattern->length_ms * (one_pause ? 1 : 2), shape->pulses);
	if (ti_leds_is_blink(&wave) && wave.first % TI_LEDS_PULSE == TI_LEDS_ON && !wave.lead_ms)
		pattern->on_ms = wave.ms[TI_LEDS_ON];
}

/* Beside a fade, a generator may leave out what is too short to see. */
static void ti_leds_drop_unseen(struct ti_leds_shape *shape)
{
	if (max(shape->min_ms[TI_LEDS_RISE], shape->min_ms[TI_LEDS_FALL]) <= TI_LEDS_UNSEEN_MS)
		return;

	for (int time = 0; time < TI_LEDS_TIMES; time++) {
		if (shape->max_ms[time] <= TI_LEDS_UNSEEN_MS) {
			shape->min_ms[time] = 0;
			shape->max_ms[time] = 0;
		}
	}
}

/* Is it one ramp and perhaps a rest at the level reached? If so, drop the rest from @shape. */
static bool ti_leds_make_one_shot(struct ti_leds_shape *shape,
				  const struct ti_leds_pattern *pattern)
{
	int ramp = pattern->last ? TI_LEDS_RISE : TI_LEDS_FALL;
	int back = pattern->last ? TI_LEDS_FALL : TI_LEDS_RISE;

	if (shape->pulses != 1 || shape->first != ramp || shape->max_ms[back] ||
	    shape->max_ms[back + 1] || (pattern->last && pattern->last != pattern->peak))
		return false;

	for (int time = 0; time < TI_LEDS_TIMES; time++) {
		shape->min_ms[time] *= time == ramp;
		shape->max_ms[time] *= time == ramp;
	}
	return true;
}

static u64 ti_leds_repeated_ms(u64 ms, u32 repeat)
{
	return ms > div_u64(TI_LEDS_LONGEST_MS, repeat) ? TI_LEDS_LONGEST_MS : ms * repeat;
}

/* No generator counts, so the host must end a counted wave, by the generator's nominal times. */
static u64 ti_leds_chip_ms(const struct ti_leds_wish *wish, u32 pulses, u32 repeat)
{
	const struct ti_leds_pattern *pattern = &wish->pattern;
	u64 ms = ti_leds_cycle_ms(&wish->wave) * pulses / 2, rest_ms;
	u32 end = pattern->count;

	/* The chip ends a single fade itself. Wait until even a slow oscillator has got there. */
	if (wish->wave.one_shot)
		return ms + ms / 4 + 20;

	while (end && ti_leds_line(pattern, end - 1).from == pattern->last &&
	       ti_leds_line(pattern, end - 1).to == pattern->last)
		end--;
	rest_ms = pattern->length_ms - ti_leds_line_start_ms(pattern, end);

	/* Stop it in the middle of the last rest. */
	return ti_leds_repeated_ms(ms, repeat) - rest_ms / 2;
}

/* Complete @wish, which has only its pattern. A @repeat of 0 is no end. */
void ti_leds_fit_pattern(struct ti_leds_wish *wish, const struct ti_leds_board *board,
			 unsigned int output, u32 repeat)
{
	struct ti_leds_pattern *pattern = &wish->pattern;
	/* A line through the middle of each stair is best; but a single fade has no rest before. */
	unsigned int best = repeat == 1 ? 2 : 1;
	u8 tolerance = board->chip->level_step;
	struct ti_leds_shape shape;

	wish->state = repeat ? TI_LEDS_COUNTED : TI_LEDS_ENDLESS;
	wish->origin = TI_LEDS_UNSTARTED;
	if (repeat) {
		wish->host_ms = ti_leds_repeated_ms(pattern->length_ms, repeat);
		/* The host counts exactly, and square pulses cost it little. */
		if (!pattern->varies)
			return;
	}

	for (unsigned int i = 0; i < TI_LEDS_REACHES * TI_LEDS_REACHES && !wish->playable; i++) {
		bool one_shot;

		if (!ti_leds_read_shape(&shape, pattern, tolerance,
					(best + i / TI_LEDS_REACHES) % TI_LEDS_REACHES,
					(best + i) % TI_LEDS_REACHES))
			continue;

		/* A generator starts with a whole segment, which would make a count late. */
		if (repeat && shape.lead_ms)
			continue;

		ti_leds_find_period(pattern, &shape);
		if (!repeat)
			ti_leds_drop_unseen(&shape);
		one_shot = repeat == 1 && ti_leds_make_one_shot(&shape, pattern);
		wish->asked = ti_leds_mean_wave(&shape);
		wish->asked.one_shot = one_shot;
		ti_leds_fit_wave(wish, board, output, &shape);
	}
	if (repeat && wish->playable)
		wish->chip_ms = ti_leds_chip_ms(wish, shape.pulses, repeat);
}
