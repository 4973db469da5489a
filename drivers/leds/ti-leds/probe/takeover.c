// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turn each default-state into a first wish. What the chip's read() found for the LEDs
 * that keep their state becomes both their wish and the last plan, so the first real
 * plan finds nothing to change.
 */

#include "../internal.h"

/* Turn how @output was found sinking into the light that it shows, or forget it. */
static void ti_leds_note_found(struct ti_leds_core *core, unsigned int output)
{
	struct ti_leds_request *request = &core->sync.wishes.requests[output];
	const struct ti_leds_board *board = &core->leds->board;
	const struct ti_leds_output *out = &board->outputs[output];
	struct ti_leds_pin *pin = &core->sync.plan.pins[output];

	request->role = out->role;
	request->sinks = out->keep && !out->led && pin->level;
	if (!out->keep || !out->led) {
		*pin = (struct ti_leds_pin) { .gen = TI_LEDS_NONE };
	} else if (output >= board->num_outputs) {
		pin->light = core->sync.plan.gens[output - board->num_outputs].level;
	} else if (out->inverted && pin->on_wave) {
		pin->on_wave = pin->level == TI_LEDS_FULL &&
			       ti_leds_is_blink(&core->sync.plan.gens[pin->gen].wave);
		pin->light = TI_LEDS_FULL;
	} else {
		pin->light = ti_leds_flip(board, output, pin->level);
	}
}

/* Take the brightness and the colour of @led from what the chip was found showing. */
static u8 ti_leds_found_brightness(struct ti_led *led)
{
	const struct ti_leds_pin *pins = led->core->sync.plan.pins;
	unsigned int max = led->mc.led_cdev.max_brightness;
	u8 peak = 0;

	for (unsigned int i = 0; i < led->mc.num_colors; i++)
		peak = max(peak, pins[ti_leds_channel(led, i)].light);
	for (unsigned int i = 0; peak && i < led->mc.num_colors; i++)
		led->mc.subled_info[i].intensity =
			DIV_ROUND_CLOSEST(pins[ti_leds_channel(led, i)].light * max, peak);
	return min_t(unsigned int, peak, max);
}

/* Make the wish for the @wave that a generator was found playing. */
static int ti_leds_found_wish(struct ti_leds_wish *wish, struct ti_leds_wave wave, bool inverted)
{
	struct led_pattern tuples[2 * TI_LEDS_PULSE];

	if (inverted && !wave.inverted) {
		swap(wave.ms[TI_LEDS_ON], wave.ms[TI_LEDS_OFF]);
		wave.ms[TI_LEDS_OFF2] = wave.ms[TI_LEDS_OFF];
		wave.inverted = true;
	}
	wave.first = ti_leds_is_square(&wave) ? TI_LEDS_ON : TI_LEDS_RISE;
	*wish = (struct ti_leds_wish) {
		.state = TI_LEDS_INHERITED,
		.pattern = ti_leds_blink_pattern(wave.ms[TI_LEDS_ON], wave.ms[TI_LEDS_OFF]),
		.asked = wave,
		.wave = wave,
		.origin = TI_LEDS_UNSTARTED,
		.playable = true,
	};
	if (ti_leds_is_blink(&wave))
		return 0;

	for (int i = 0; i < ARRAY_SIZE(tuples); i++) {
		bool at_peak = i % TI_LEDS_PULSE == TI_LEDS_ON || i % TI_LEDS_PULSE == TI_LEDS_FALL;

		tuples[i].brightness = at_peak ? TI_LEDS_FULL : 0;
		tuples[i].delta_t = ti_leds_segment_ms(&wave, i);
	}
	return ti_leds_pattern_init(&wish->pattern, tuples, ARRAY_SIZE(tuples), U8_MAX, false);
}

/* Enter @output in the last plan, as a user of the generator that it was found on. */
static void ti_leds_keep_output(struct ti_leds_plan *plan, unsigned int output,
				const struct ti_leds_wish *wish)
{
	struct ti_leds_answer *answer = &plan->answers[TI_LEDS_AT_FULL];
	struct ti_leds_pin *pin = &plan->pins[output];
	struct ti_leds_generator *gen;

	pin->serial = wish->serial;
	pin->asked = pin->light;
	if (pin->gen == TI_LEDS_NONE || !pin->light)
		return;

	gen = &plan->gens[pin->gen];
	gen->users |= BIT(output);
	answer->given[output] = pin->light;
	if (pin->on_wave) {
		gen->wave_users |= BIT(output);
		gen->running = true;
		answer->on_chip |= BIT(output);
	}
}

static int ti_leds_first_wish(struct ti_led *led)
{
	struct ti_leds_plan *plan = &led->core->sync.plan;
	struct led_classdev *cdev = &led->mc.led_cdev;
	const struct ti_leds_output *out = ti_leds_output_of(led, 0);
	struct ti_leds_wish wish = {};
	int ret;

	if (out->keep)
		cdev->brightness = ti_leds_found_brightness(led);
	for (unsigned int i = 0; i < led->mc.num_colors; i++) {
		const struct ti_leds_pin *pin = &plan->pins[ti_leds_channel(led, i)];

		if (!pin->on_wave)
			continue;
		ti_leds_pattern_put(&wish.pattern);
		ret = ti_leds_found_wish(&wish, plan->gens[pin->gen].wave,
					 ti_leds_output_of(led, i)->inverted);
		if (ret)
			return ret;
		plan->gens[pin->gen].wave = wish.wave;
	}

	spin_lock_irq(&led->core->queue.lock);
	if (ti_leds_has_pattern(&wish))
		ti_leds_wish_for(led, &wish, cdev->brightness);
	else if (!ti_leds_has_pattern(&led->wish))
		ti_leds_wish_level(led, TI_LEDS_STEADY, cdev->brightness);
	led->kept = out->keep ? cdev->brightness : 0;
	led->as_found = out->keep && out->line;
	spin_unlock_irq(&led->core->queue.lock);

	for (unsigned int i = 0; i < led->mc.num_colors; i++)
		ti_leds_keep_output(plan, ti_leds_channel(led, i), &led->wish);
	return 0;
}

int ti_leds_take_over(struct ti_leds_core *core)
{
	struct ti_led *led;
	int ret;

	for (unsigned int i = 0; i < ti_leds_num_entries(&core->leds->board); i++)
		ti_leds_note_found(core, i);

	list_for_each_entry(led, &core->list, entry) {
		ret = ti_leds_first_wish(led);
		if (ret)
			return ret;
	}
	/* If the two waves turn out to belong together, they must not be started again for that. */
	core->sync.plan.in_step = true;
	core->sync.plan.answers[TI_LEDS_SCALED] = core->sync.plan.answers[TI_LEDS_AT_FULL];
	return 0;
}
