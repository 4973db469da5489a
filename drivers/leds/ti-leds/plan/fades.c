// SPDX-License-Identifier: GPL-2.0-only
/*
 * One step of the patterns that the host plays through several lit levels, such as fades.
 *
 * Some have a generator of their own, which follows them. The others share the free generators,
 * and are exact for as long as those are enough for the levels that are wanted at once. Beyond
 * that they are crowded: the generators are held at steady levels, to which each LED rounds. A
 * level that was chosen anew at each step would be nearer, but would flicker.
 */

#include "planner.h"

/*
 * Crowding is over once there has been none for this long, and for the longest pattern. After a
 * request, which may have ended it, the shorter time is enough.
 */
#define TI_LEDS_CROWDED_MS		10000
#define TI_LEDS_STILL_CROWDED_MS	1500

/**
 * struct ti_leds_step - the outputs of one answer that vary on the host, at one moment
 * @in: what the plan is made from
 * @answer: the answer
 * @question: its question
 * @next: when an output goes on to its next line, if that may light or darken it
 * @lights: the level of light that each output wants
 * @ceilings: the most that each may show without being too bright
 * @shown: the level of light that each gets
 * @gens: the setting of each generator
 */
struct ti_leds_step {
	const struct ti_leds_input *in;
	const struct ti_leds_answer *answer;
	enum ti_leds_question question;
	ktime_t next;
	u8 lights[TI_LEDS_MAX_SHARED];
	u8 ceilings[TI_LEDS_MAX_SHARED];
	u8 shown[TI_LEDS_MAX_SHARED];
	struct ti_leds_setting gens[TI_LEDS_MAX_GENERATORS];
};

/* The player of @output as it would be for @question, if generators were no object */
static struct ti_leds_player ti_leds_player(const struct ti_leds_input *in,
					    enum ti_leds_question question, unsigned int output)
{
	const struct ti_leds_wish *wish = ti_leds_wish_of(in, output);

	return (struct ti_leds_player) {
		&wish->pattern, wish->origin, in->board, output,
		question == TI_LEDS_AT_FULL ? ti_leds_asked_level(in, output) :
					      ti_leds_top(in, output),
	};
}

/* A pattern must be lit near its peak, and on a line between two lit levels. */
static bool ti_leds_must_be_lit(struct ti_leds_step *step, unsigned int output)
{
	const struct ti_leds_player player = ti_leds_player(step->in, step->question, output);
	struct ti_leds_span span;

	if (step->lights[output] >= ti_leds_level_for(&player, ti_leds_near_peak(player.pattern)))
		return true;

	span = ti_leds_find_span(&player, step->in->now);
	step->next = min(step->next, ti_leds_next_step(span.end));
	return span.line.from && span.line.to;
}

/* The steady level that @output can take from generator @g, or from none; or 0 */
static u8 ti_leds_on_offer(const struct ti_leds_step *step, unsigned int output, int g)
{
	const struct ti_leds_board *board = step->in->board;
	u8 level = TI_LEDS_FULL;

	if (g != TI_LEDS_NONE)
		level = ti_leds_may_take(board, board->outputs[output].bank) & BIT(g) ?
			ti_leds_steady_level(step->in, &step->gens[g], output) : 0;
	return level <= board->outputs[output].limit ? level : 0;
}

/* The source whose lit level is nearest to @level, best one of the generators @liked */
static int ti_leds_nearest(const struct ti_leds_step *step, unsigned int output, int level,
			   unsigned long liked)
{
	int nearest = TI_LEDS_NONE, least = INT_MAX;

	for (int g = TI_LEDS_NONE; g < TI_LEDS_MAX_GENERATORS; g++) {
		u8 offer = ti_leds_on_offer(step, output, g);
		int error = 2 * abs(offer - level) + (g == TI_LEDS_NONE || !(liked & BIT(g)));

		if (offer && error < least) {
			least = error;
			nearest = g;
		}
	}
	return nearest;
}

static u8 ti_leds_nearest_level(const struct ti_leds_step *step, unsigned int output, int level)
{
	return level ? ti_leds_on_offer(step, output, ti_leds_nearest(step, output, level, 0)) : 0;
}

/*
 * Round the LED whose strongest colour is @led. It keeps the colour that the answer gave it, so
 * it uses only the levels at which each of its colours can be had to within a quarter.
 */
static void ti_leds_round(struct ti_leds_step *step, unsigned int led, unsigned long colors)
{
	const u8 *given = step->answer->given;
	int light = step->lights[led], least = light;
	unsigned int i;

	if (light && ti_leds_must_be_lit(step, led))
		least = INT_MAX;
	ti_leds_for_each_output(i, colors)
		step->shown[i] = 0;

	for (int g = TI_LEDS_NONE; light && given[led] && g < TI_LEDS_MAX_GENERATORS; g++) {
		int offer = ti_leds_on_offer(step, led, g), error = abs(offer - light);
		u8 levels[TI_LEDS_MAX_SHARED];

		ti_leds_for_each_output(i, colors) {
			int share = offer * given[i] / given[led];

			levels[i] = ti_leds_nearest_level(step, i, share);
			error += 4 * abs(levels[i] - share) > share ? TI_LEDS_FULL : 0;
			error += levels[i] > step->ceilings[i] ? 2 * TI_LEDS_FULL : 0;
		}
		if (!offer || error > least || (error == least && offer > step->shown[led]))
			continue;
		least = error;
		ti_leds_for_each_output(i, colors)
			step->shown[i] = levels[i];
	}
}

/* The generators that @output followed in the last plan: one or none */
static unsigned long ti_leds_last_gens(const struct ti_leds_input *in, unsigned int output)
{
	return in->last->pins[output].gen == TI_LEDS_NONE ? 0 : BIT(in->last->pins[output].gen);
}

/* Set the @free generators to the levels that @outputs want. Returns false if they are too few. */
static bool ti_leds_make_exact(struct ti_leds_step *step, unsigned long outputs, unsigned long free)
{
	unsigned int i;

	for_each_set_bit(i, &free, TI_LEDS_MAX_GENERATORS)
		step->gens[i].level = 0;

	/* First each keeps its generator if it can, which spares it a new selector. */
	for (int round = 0; round < 2; round++) {
		ti_leds_for_each_output(i, outputs) {
			unsigned long gens = free & (round ? free : ti_leds_last_gens(step->in, i));
			u8 level = min(step->lights[i], step->ceilings[i]);

			if (!level && step->lights[i] && ti_leds_must_be_lit(step, i))
				level = step->lights[i];
			step->shown[i] = level;
			if (ti_leds_nearest_level(step, i, level) == level)
				continue;
			if (!gens && round)
				return false;
			if (!gens)
				continue;
			step->gens[__ffs(gens)].level = ti_leds_flip(step->in->board, i, level);
			free &= ~BIT(__ffs(gens));
		}
	}
	return true;
}

/* A new @answer is as crowded as the one @before it, and always where no generator is free. */
void ti_leds_keep_crowding(struct ti_leds_answer *answer, const struct ti_leds_answer *before,
			   const struct ti_leds_input *in)
{
	unsigned int i;

	answer->crowded = before->crowded & answer->rounding;
	answer->crowded_until = min(before->crowded_until,
				    ktime_add_ms(in->now, TI_LEDS_STILL_CROWDED_MS));
	ti_leds_for_each_output(i, answer->rounding)
		if (!ti_leds_free_gens(in->board, answer, in->board->outputs[i].bank))
			answer->crowded |= BIT(i);
}

/* Decide what the rounding outputs of @bank show, and note in @answer if they are crowded. */
static void ti_leds_show_bank(struct ti_leds_step *step, struct ti_leds_answer *answer, int bank)
{
	const struct ti_leds_input *in = step->in;
	unsigned long free = ti_leds_free_gens(in->board, answer, bank), outputs = 0;
	struct ti_leds_step exact = *step;
	u64 ms = TI_LEDS_CROWDED_MS;
	unsigned int i;

	ti_leds_for_each_output(i, answer->rounding) {
		if (in->board->outputs[i].bank != bank)
			continue;
		outputs |= BIT(i);
		ms = max(ms, ti_leds_wish_of(in, i)->pattern.length_ms);
	}
	if (!outputs)
		return;

	if (!free || !ti_leds_make_exact(&exact, outputs, free)) {
		answer->crowded |= outputs;
		answer->crowded_until = max(answer->crowded_until, ktime_add_ms(in->now, ms));
	} else if (in->now > answer->crowded_until || !(answer->crowded & outputs)) {
		answer->crowded &= ~outputs;
		*step = exact;
		return;
	}

	while (outputs) {
		unsigned long colors = ti_leds_colors_of(in, __ffs(outputs)) & outputs;

		ti_leds_round(step, ti_leds_strongest(in, colors), colors);
		outputs &= ~colors;
	}
}

/* The level that @output shows in @answer while its pattern is at its floor */
u8 ti_leds_shown_at_floor(const struct ti_leds_input *in, const struct ti_leds_answer *answer,
			  enum ti_leds_question question, unsigned int output)
{
	const struct ti_leds_player player = ti_leds_player(in, question, output);
	struct ti_leds_step step = { in };
	u8 floor;

	if (!player.pattern->varies || !answer->given[output])
		return TI_LEDS_FULL;

	floor = ti_leds_level_for(&player, player.pattern->floor);
	if (!(answer->crowded & BIT(output)))
		return floor;

	memcpy(step.gens, answer->gens, sizeof(step.gens));
	return ti_leds_nearest_level(&step, output, floor);
}

/* The least that @output can want at a chip brightness of 100, while it wants @light now */
static u8 ti_leds_unscaled(const struct ti_leds_input *in, unsigned int output, int light)
{
	int asked = ti_leds_asked_level(in, output), top = ti_leds_top(in, output);

	if (light == ti_leds_fit_level(in->board, output, top))
		return asked;
	return max(light, (2 * light - in->board->chip->level_step) * asked / (2 * top));
}

/* Note what @output wants for the step's question, and what the question before allows it. */
static void ti_leds_find_light(struct ti_leds_step *step, const struct ti_leds_pin *pins,
			       unsigned int output)
{
	const struct ti_leds_input *in = step->in;
	unsigned int led = ti_leds_strongest(in, ti_leds_colors_of(in, output));
	unsigned int light = pins[output].level;
	u8 asked = pins[output].asked;

	/* Below half of the chip's lowest level, a weaker colour would only spoil the hue. */
	if (pins[led].level &&
	    2 * pins[led].level * asked < in->board->chip->level_step * pins[led].asked)
		light = 0;
	if (step->question == TI_LEDS_AT_FULL && ti_leds_is_asked(in, TI_LEDS_SCALED))
		light = ti_leds_unscaled(in, output, light);
	step->ceilings[output] = ti_leds_ceiling(step->question, step->shown[output]);
	step->lights[output] = ti_leds_fit_level(in->board, output, light);
	step->shown[output] = step->lights[output];
}

/* Find sources for the varying outputs that the host plays, whose pins have their light. */
void ti_leds_place_fades(struct ti_leds_plan *plan, const struct ti_leds_input *in)
{
	const struct ti_leds_answer *last = &plan->answers[TI_LEDS_ASLEEP];
	unsigned long outputs = last->rounding;
	struct ti_leds_step step = { in, .next = plan->next };
	unsigned int i;

	/* The users of one generator show one level, even if some were played a moment later. */
	for (int g = 0; g < TI_LEDS_MAX_GENERATORS; g++) {
		if (last->gens[g].job != TI_LEDS_FADE)
			continue;
		outputs |= last->users[g];
		ti_leds_for_each_output(i, last->users[g])
			plan->pins[i].level = plan->pins[__ffs(last->users[g])].level;
	}
	if (!outputs)
		return;

	/* What each question would show sets the ceilings for the next. */
	for (step.question = 0; step.question < TI_LEDS_QUESTIONS; step.question++) {
		struct ti_leds_answer *answer = &plan->answers[step.question];
		u16 crowded = answer->crowded;

		if (!ti_leds_is_asked(in, step.question))
			continue;
		step.answer = answer;
		memcpy(step.gens, answer->gens, sizeof(step.gens));
		ti_leds_for_each_output(i, outputs)
			ti_leds_find_light(&step, plan->pins, i);
		for (int bank = TI_LEDS_NONE; bank < TI_LEDS_MAX_GENERATORS; bank++)
			ti_leds_show_bank(&step, answer, bank);
		/* The needs of the next question depend on this. */
		if (answer->crowded != crowded && step.question == TI_LEDS_AT_FULL &&
		    ti_leds_is_asked(in, TI_LEDS_SCALED))
			plan->settled = false;
	}

	if (ti_leds_has_host(in))
		plan->next = step.next;
	ti_leds_for_each_output(i, outputs) {
		struct ti_leds_pin *pin = &plan->pins[i];

		pin->level = step.shown[i];
		if (last->rounding & BIT(i))
			pin->gen = ti_leds_nearest(&step, i, pin->level, ti_leds_last_gens(in, i));
		if (!pin->level || pin->level == TI_LEDS_FULL)
			pin->gen = TI_LEDS_NONE;
		if (pin->gen == TI_LEDS_NONE)
			continue;
		plan->gens[pin->gen].users |= BIT(i);
		plan->gens[pin->gen].level = ti_leds_flip(in->board, i, pin->level);
	}
}
