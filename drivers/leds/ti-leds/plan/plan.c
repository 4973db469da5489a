// SPDX-License-Identifier: GPL-2.0-only
/*
 * The planner: from the wishes, the last plan and the time, what each generator does, what each
 * output shows, and when to plan again.
 *
 * share.c gives the generators their jobs, by the rules in search.h, and waves.c starts those
 * that play waves. This file plays the other patterns, and fades.c finds generators for those of
 * them that go through several levels.
 */

#include "planner.h"

/* Play the pattern of @output, whose peak is to have the level @top. */
static void ti_leds_play(struct ti_leds_pin *pin, const struct ti_leds_input *in,
			 unsigned int output, u8 top)
{
	const struct ti_leds_wish *wish = ti_leds_wish_of(in, output);
	const struct ti_leds_player player = {
		&wish->pattern, wish->origin, in->board, output, top,
	};
	ktime_t end = wish->host_ms ? ktime_add_ms(wish->origin, wish->host_ms) : KTIME_MAX;
	const struct ti_leds_pin *last = &in->last->pins[output];
	bool same = ti_leds_same_pattern(in, output);
	ktime_t now = min(in->now, end - 1);

	pin->on_host = true;
	if (!ti_leds_has_host(in)) {
		pin->light = ti_leds_level_at(&player, now);
		return;
	}

	/* A pattern that is not due costs nothing, however many lines it has. */
	pin->top = top;
	if (same && top == last->top && now < last->due) {
		pin->light = last->light;
		pin->due = last->due;
		return;
	}

	/* The end of a counted pattern comes as a new wish. */
	pin->light = ti_leds_level_at(&player, now);
	pin->due = ti_leds_next_change(&player, now);
	if (pin->due >= end)
		pin->due = KTIME_MAX;

	/* If the worker was so late that it missed a pulse, and there is time, show it once. */
	if (same && in->last->live && last->due <= now && pin->light == last->light &&
	    pin->due > ktime_add_ms(now, TI_LEDS_STEP_MS)) {
		pin->light = ti_leds_level_at(&player, last->due);
		if (pin->light != last->light)
			pin->due = now;
	}
}

/* Has a trigger just both lit and darkened the LED of @output, since @plan? */
static bool ti_leds_has_pulsed(const struct ti_leds_wish *wish, const struct ti_leds_plan *plan,
			       unsigned int output)
{
	return plan->live && (u8)(wish->toggles - plan->pins[output].toggles) > 1;
}

/* Decide the light of an LED's output or a dimmer, which is @top while it is lit. */
static void ti_leds_plan_light(struct ti_leds_plan *plan, const struct ti_leds_input *in,
			       unsigned int output, u8 top)
{
	const struct ti_leds_wish *wish = ti_leds_wish_of(in, output);
	const struct ti_leds_wish *own = in->wishes->requests[output].wish;
	const struct ti_leds_pin *last = &in->last->pins[output];
	struct ti_leds_pin *pin = &plan->pins[output];
	bool lit = ti_leds_is_on(wish) || ti_leds_has_pattern(wish);

	pin->asked = ti_leds_asked_level(in, output);
	pin->intensity = in->wishes->requests[output].intensity;
	pin->serial = wish->serial;
	/* Even while a GPIO line has the pin, or the LED would get it back with old pulses. */
	pin->toggles = own ? own->toggles : 0;
	if (!top || ti_leds_is_darkened(in->wishes, output))
		return;

	/* A pattern that the host leaves for good is left lit. */
	if (ti_leds_has_pattern(wish) && !pin->on_wave && !plan->final) {
		ti_leds_play(pin, in, output, top);
		plan->next = min(plan->next, pin->due);
	} else {
		/* A trigger's pulse that is over already is shown for one sync. */
		if (ti_leds_has_host(in) && !ti_leds_has_pattern(wish) && lit == !!last->light &&
		    ti_leds_has_pulsed(wish, in->last, output)) {
			lit = !lit;
			plan->next = 0;
		}
		pin->light = lit ? ti_leds_fit_level(in->board, output, top) : 0;
	}
	pin->level = pin->light;
}

/* Turn the light of @output, or the request of its consumer, into how it sinks. */
static void ti_leds_plan_pin(struct ti_leds_plan *plan, const struct ti_leds_input *in,
			     unsigned int output)
{
	const struct ti_leds_request *request = &in->wishes->requests[output];
	const struct ti_leds_output *out = &in->board->outputs[output];
	struct ti_leds_pin *pin = &plan->pins[output];

	if (request->role != TI_LEDS_LED) {
		pin->level = request->sinks ? TI_LEDS_FULL : 0;
		if (request->pulses) {
			pin->gen = out->bank;
			plan->gens[out->bank].pwm = true;
			plan->gens[out->bank].wave.code = in->wishes->pwm_codes[out->bank];
		}
	} else if (out->inverted && !pin->on_wave) {
		pin->gen = pin->level ? pin->gen : TI_LEDS_NONE;
		pin->level = TI_LEDS_FULL - pin->level;
	}
}

/*
 * A gate with no dimmer follows the chip's brightness. It stays at full if a member is
 * active-low, or is a GPIO line in use.
 */
static u8 ti_leds_gate_level(const struct ti_leds_input *in, int bank)
{
	const struct ti_leds_board *board = in->board;

	if (in->wishes->percent == TI_LEDS_UNSCALED)
		return TI_LEDS_FULL;

	for (unsigned int i = 0; i < board->num_outputs; i++) {
		const struct ti_leds_request *request = &in->wishes->requests[i];

		if (board->outputs[i].bank == bank &&
		    (board->outputs[i].inverted || request->requested || request->sinks))
			return TI_LEDS_FULL;
	}
	return ti_leds_scale(in, TI_LEDS_FULL);
}

/* The level of light that @output has while it is lit, or at the peak of its pattern */
static u8 ti_leds_peak(const struct ti_leds_plan *plan, const struct ti_leds_input *in,
		       unsigned int output)
{
	const struct ti_leds_answer *answer = &plan->answers[TI_LEDS_ASLEEP];
	int g = plan->pins[output].gen;
	u8 top;

	if (!in->board->chip->wave_gens || output >= in->board->num_outputs ||
	    answer->rounding & BIT(output))
		return ti_leds_top(in, output);
	if (g == TI_LEDS_NONE || answer->gens[g].job != TI_LEDS_FADE)
		return answer->given[output];

	/* A fade is rounded only once, at each step. */
	top = ti_leds_top(in, answer->gens[g].leader);
	return ti_leds_fit_level(in->board, output, top) == answer->given[output] ?
	       top : answer->given[output];
}

/* Give each pin its generator. Until a wave runs, the host plays the patterns of its users. */
static void ti_leds_use_generators(struct ti_leds_plan *plan, const struct ti_leds_input *in)
{
	unsigned int i;

	ti_leds_share(plan, in);
	for (int g = 0; g < in->board->chip->num_generators; g++) {
		struct ti_leds_generator *gen = &plan->gens[g];

		gen->users = plan->answers[TI_LEDS_ASLEEP].users[g];
		if (gen->wave_users)
			ti_leds_start_wave(plan, in, g);
		ti_leds_for_each_output(i, gen->users) {
			plan->pins[i].on_wave = gen->running && gen->wave_users & BIT(i);
			if (gen->running || !(gen->wave_users & BIT(i)))
				plan->pins[i].gen = g;
		}
	}
	plan->next = min(plan->next, plan->return_at);
}

/* Make @plan, of which only the memory for the pins is given. */
void ti_leds_plan(struct ti_leds_plan *plan, const struct ti_leds_board *board,
		  const struct ti_leds_wishes *wishes, const struct ti_leds_plan *last, ktime_t now)
{
	const struct ti_leds_input in = { board, wishes, last, now };
	unsigned int entries = ti_leds_num_entries(board), i;
	struct ti_leds_pin *pins = plan->pins;

	*plan = *last;
	plan->pins = pins;
	plan->final = wishes->life == TI_LEDS_STOPPED;
	plan->live = ti_leds_has_host(&in) && wishes->percent;
	plan->percent = wishes->percent;
	plan->next = KTIME_MAX;
	for (int g = 0; g < TI_LEDS_MAX_GENERATORS; g++)
		plan->gens[g].pwm = false;
	for (i = 0; i < entries; i++)
		pins[i] = (struct ti_leds_pin) { .gen = TI_LEDS_NONE, .due = KTIME_MAX };

	if (board->chip->wave_gens)
		ti_leds_use_generators(plan, &in);
	for (i = 0; i < entries; i++)
		ti_leds_plan_light(plan, &in, i, ti_leds_peak(plan, &in, i));
	ti_leds_place_fades(plan, &in);

	for (int g = 0; g < board->chip->num_generators; g++) {
		if (ti_leds_has_dimmer(board, g))
			plan->gens[g].level = plan->pins[ti_leds_dimmer(board, g)].level;
		else if (board->chip->gated)
			plan->gens[g].level = ti_leds_gate_level(&in, g);
	}
	for (i = 0; i < board->num_outputs; i++)
		ti_leds_plan_pin(plan, &in, i);
}

/* Is the LED of @output lit in @plan, or to be lit after it? A blink is, even in its pauses. */
bool ti_leds_gives_light(const struct ti_leds_wishes *wishes, const struct ti_leds_plan *plan,
			 unsigned int output)
{
	const struct ti_leds_request *request = &wishes->requests[output];
	const struct ti_leds_pin *pin = &plan->pins[output];

	return request->role == TI_LEDS_LED && request->level && wishes->percent &&
	       !ti_leds_is_darkened(wishes, output) &&
	       (ti_leds_has_pattern(request->wish) || ti_leds_is_on(request->wish) || pin->light ||
		ti_leds_has_pulsed(request->wish, plan, output));
}

/* Must the chip be awake, for @plan or for the wishes that follow it? */
bool ti_leds_needs_power(const struct ti_leds_board *board, const struct ti_leds_wishes *wishes,
			 const struct ti_leds_plan *plan)
{
	for (unsigned int i = 0; i < board->num_outputs; i++) {
		const struct ti_leds_request *request = &wishes->requests[i];
		const struct ti_leds_output *out = &board->outputs[i];

		if (request->role == TI_LEDS_LED ? out->inverted : request->sinks)
			return true;
		if (ti_leds_gives_light(wishes, plan, i) &&
		    (!ti_leds_is_dimmed(board, i) ||
		     ti_leds_gives_light(wishes, plan, ti_leds_dimmer(board, out->bank))))
			return true;
	}
	return false;
}
