/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A trial: a board and requests for the planner alone, with no worker and no bus. Its LEDs are
 * plain ones, perhaps one of three colours on the last outputs, and the dimmers.
 */
#ifndef RIG_TRIAL_H
#define RIG_TRIAL_H

#include "planner.h"
#include "suite.h"

#define TRIAL_ENTRIES	(TI_LEDS_MAX_SHARED + TI_LEDS_MAX_GENERATORS)
#define TRIAL_COLORS	3

/* The planner asks only whether a bank has a node. */
#define TRIAL_NODE	((struct fwnode_handle *)&trial)

/* All that the planner reads. The wish of an LED is at the index of its first output. */
struct trial_input {
	struct ti_leds_board board;
	struct ti_leds_output outputs[TRIAL_ENTRIES];
	struct ti_leds_wishes wishes;
	struct ti_leds_request requests[TRIAL_ENTRIES];
	struct ti_leds_wish wish[TRIAL_ENTRIES];
	struct ti_leds_plan last;
	struct ti_leds_pin last_pins[TRIAL_ENTRIES];
};

static struct {
	struct kunit *test;
	struct trial_input in;
	struct ti_leds_plan plan;
	struct ti_leds_pin pins[TRIAL_ENTRIES];
	ktime_t now;
	u32 serial;
	int steps_len;
} trial;

/* What has been asked so far, and the patterns that have been made for it */
static char trial_steps[8192];
static struct ti_leds_pattern trial_patterns[256];
static unsigned int trial_num_patterns;

#define trial_board		(&trial.in.board)
#define trial_chip		(trial.in.board.chip)
#define OUTPUTS			((int)trial_board->num_outputs)
#define ENTRIES			((int)ti_leds_num_entries(trial_board))
#define GENERATORS		(trial_chip->num_generators)

#define chance(in)		(!rig_random(trial.test, in))

/* Cheaper than a KUnit assertion, which matters over millions of checks. */
#define RULE(output, holds)	((holds) ? (void)0 : trial_fail(output, #holds))

static void trial_fail(int output, const char *rule)
{
	trial_steps[trial.steps_len] = 0;
	for (char *rest = trial_steps, *step; (step = strsep(&rest, ";"));)
		kunit_info(trial.test, "%s\n", step);
	for (int i = 0; i < OUTPUTS; i++)
		kunit_info(trial.test, "%d: bank %d, limit %u%s, asks %u, sinks %u, gen %d%s\n", i,
			   trial.in.outputs[i].bank, trial.in.outputs[i].limit,
			   trial.in.outputs[i].inverted ? ", active-low" : "",
			   trial.in.requests[i].level, trial.pins[i].level, trial.pins[i].gen,
			   trial.pins[i].on_wave ? ", on its wave" : "");
	KUNIT_ASSERT_TRUE_MSG(trial.test, !rule, "SEED=%u, %s, output %d: %s",
			      rig_seed_of(trial.test), trial_chip->name, output, rule);
}

static __printf(1, 2) void trial_note(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	trial.steps_len += vscnprintf(trial_steps + trial.steps_len,
				      sizeof(trial_steps) - trial.steps_len, fmt, args);
	va_end(args);
}

static const struct ti_leds_wish *wish_of(int output)
{
	return trial.in.requests[output].wish;
}

/* The index of the wish that @output shows */
static int led_of(int output)
{
	return wish_of(output) - trial.in.wish;
}

/* The level that @output should have while it is lit, at full chip brightness */
static u8 wanted(int output)
{
	return ti_leds_fit_level(trial_board, output, trial.in.requests[output].level);
}

/* And at the present one */
static u8 wanted_now(int output)
{
	int level = trial.in.requests[output].level, percent = trial.in.wishes.percent;

	if (!level || !percent)
		return 0;
	if (!trial.in.outputs[output].switched)
		level = max((level * percent + 50) / 100, 1);
	return ti_leds_fit_level(trial_board, output, level);
}

/* The mask of the lit colours that share levels and an LED with @output; or just @output */
static u32 colors_of(int output)
{
	u32 colors = 0;

	if (trial_chip->own_levels || trial.in.outputs[output].switched)
		return BIT(output);
	for (int i = 0; i < OUTPUTS; i++)
		colors |= (wish_of(i) == wish_of(output) && (wanted(i) || i == output)) << i;
	return colors;
}

static bool has_colors(int output)
{
	return colors_of(output) != BIT(output);
}

/* Does the pattern of @output need several levels from the generators? */
static bool varies(int output)
{
	return wish_of(output)->pattern.varies && wanted(output) && !trial_chip->own_levels &&
	       !trial.in.outputs[output].switched;
}

static bool may_take(int output, int g)
{
	return trial.in.outputs[output].bank == (trial_board->banks[g] ? g : TI_LEDS_NONE);
}

static void trial_end(void)
{
	while (trial_num_patterns)
		ti_leds_pattern_put(&trial_patterns[--trial_num_patterns]);
	memset(&trial, 0, sizeof(trial));
}

/* Start with a plain board, all dark. Its last LED has @colors outputs. */
static void trial_start(struct kunit *test, const struct ti_leds_chip *chip, int outputs,
			int colors)
{
	struct trial_input *in = &trial.in;

	trial_end();
	trial.test = test;
	trial.now = NSEC_PER_SEC;
	trial.plan.pins = trial.pins;
	trial.plan.return_at = KTIME_MAX;
	in->board = (struct ti_leds_board) { chip, outputs, in->outputs };
	in->wishes.requests = in->requests;
	in->wishes.life = TI_LEDS_RUNNING;
	in->wishes.percent = TI_LEDS_UNSCALED;

	for (int i = 0; i < ENTRIES; i++) {
		enum ti_leds_role role = i < outputs ? TI_LEDS_LED : TI_LEDS_UNUSED;

		in->requests[i].wish = &in->wish[i < outputs ? min(i, outputs - colors) : i];
		in->requests[i].role = role;
		in->outputs[i] = (struct ti_leds_output) {
			.role = role, .bank = TI_LEDS_NONE, .limit = TI_LEDS_FULL,
			.switched = chip->gated && i < outputs,
		};
		trial.pins[i] = (struct ti_leds_pin) { .gen = TI_LEDS_NONE, .due = KTIME_MAX };
	}
}

/* Reserve generator @g for the outputs in the mask @members. */
static inline void trial_add_bank(int g, u32 members, bool dimmer)
{
	struct trial_input *in = &trial.in;

	in->board.banks[g] = TRIAL_NODE;
	if (dimmer) {
		trial_note("bank %d has a dimmer;", g);
		in->requests[OUTPUTS + g].role = TI_LEDS_LED;
		in->outputs[OUTPUTS + g].role = TI_LEDS_LED;
	}
	for (; members; members &= members - 1) {
		in->outputs[__ffs(members)].bank = g;
		in->outputs[__ffs(members)].switched |= dimmer && !trial_chip->own_levels;
	}
}

static u8 random_level(void)
{
	static const u8 usual[] = { 0, 0, 255, 255, 255, 51, 102, 153 };

	return chance(4) ? rig_random(trial.test, 256) : rig_pick(trial.test, usual);
}

/* Set the brightness of @led, and the intensity of each of its outputs. */
static void request_color(int led, u8 brightness, const u8 *intensities)
{
	trial.in.wish[led].brightness = brightness;
	for (int i = led; i < ENTRIES && led_of(i) == led; i++) {
		struct ti_leds_request *request = &trial.in.requests[i];
		int level = DIV_ROUND_UP(brightness * intensities[i - led], TI_LEDS_FULL);

		level = level && trial.in.outputs[i].switched ? TI_LEDS_FULL : level;
		request->level = min_t(int, level, trial.in.outputs[i].limit);
		request->intensity = intensities[i - led];
		trial_note(" %u", request->level);
	}
	trial_note(";");
}

/* Set the brightness of @led. Each further colour is at full, or has an intensity of its own. */
static void request_level(int led, u8 brightness)
{
	u8 intensities[TRIAL_COLORS] = { 255, 255, 255 };

	for (int n = 1; n < TRIAL_COLORS && led + n < OUTPUTS && led_of(led + n) == led; n++)
		intensities[n] = chance(2) ? random_level() : 255;
	request_color(led, brightness, intensities);
}

/* Give @led a new wish. A call that sets its brightness must follow. */
static void request_wish(int led, const struct ti_leds_wish *wish)
{
	trial.in.wish[led] = *wish;
	trial.in.wish[led].serial = ti_leds_has_pattern(wish) ? ++trial.serial : 0;
}

static void request_steady(int led, enum ti_leds_state state, u8 level)
{
	trial_note("%lld: led %d state %d at", ktime_to_ms(trial.now), led, state);
	request_wish(led, &(struct ti_leds_wish) { .state = state });
	request_level(led, level);
}

/* The wish for a pattern on @led. It lasts until the trial ends. */
static struct ti_leds_wish make_pattern(int led, const struct led_pattern *tuples, u32 len,
					u32 repeat)
{
	u8 max = trial.in.outputs[led].switched ? 1 : TI_LEDS_FULL;
	struct ti_leds_wish wish = {};

	RULE(led, trial_num_patterns < ARRAY_SIZE(trial_patterns));
	RULE(led, !ti_leds_pattern_init(&wish.pattern, tuples, len, max, repeat));
	trial_patterns[trial_num_patterns++] = wish.pattern;
	ti_leds_fit_pattern(&wish, trial_board, led, repeat);
	return wish;
}

static void request_pattern(int led, const struct led_pattern *tuples, u32 len, u32 repeat,
			    u8 level)
{
	const struct ti_leds_wish wish = make_pattern(led, tuples, len, repeat);

	trial_note("%lld: led %d pattern", ktime_to_ms(trial.now), led);
	for (u32 i = 0; i < len; i++)
		trial_note(" %d %u", tuples[i].brightness, tuples[i].delta_t);
	trial_note(" x%u at", repeat);
	request_wish(led, &wish);
	request_level(led, level);
}

static void request_percent(u8 percent)
{
	trial_note("chip brightness %u;", percent);
	trial.in.wishes.percent = percent;
}

/* As the worker does, give a pattern the origin of one that matches, or a new one. */
static void trial_find_origin(struct ti_leds_wish *wish)
{
	ktime_t origin = trial.now;

	if (ti_leds_is_endless(wish) && wish->pattern.varies)
		origin = ti_leds_next_step(origin);
	for (int i = 0; i < ENTRIES; i++)
		if (ti_leds_is_endless(wish) && ti_leds_is_endless(wish_of(i)) &&
		    wish_of(i)->origin != TI_LEDS_UNSTARTED &&
		    ti_leds_match(&wish->pattern, &wish_of(i)->pattern))
			origin = wish_of(i)->origin;
	wish->origin = origin;
}

/* Make the next plan, which must leave its inputs alone. */
static void trial_plan(void)
{
	static struct trial_input before;
	struct trial_input *in = &trial.in;

	for (int i = 0; i < ENTRIES; i++)
		if (ti_leds_has_pattern(&in->wish[i]) && in->wish[i].origin == TI_LEDS_UNSTARTED)
			trial_find_origin(&in->wish[i]);
	in->last = trial.plan;
	in->last.pins = memcpy(in->last_pins, trial.pins, sizeof(trial.pins));

	memcpy(&before, in, sizeof(*in));
	ti_leds_plan(&trial.plan, &in->board, &in->wishes, &in->last, trial.now);
	RULE(TI_LEDS_NONE, !memcmp(&before, in, sizeof(*in)));

	for (int i = 0; i < OUTPUTS; i++)
		if (trial.pins[i].on_wave && ti_leds_is_endless(wish_of(i)))
			in->wish[led_of(i)].origin = TI_LEDS_UNSTARTED;
}

/* Let time pass. Returns the mask of the LEDs whose counted patterns have ended by then. */
static unsigned long trial_pass(u64 ns)
{
	unsigned long ended = 0;

	trial.now += ns;
	for (int i = 0; i < ENTRIES; i++) {
		const struct ti_leds_wish *wish = &trial.in.wish[i];
		u64 ms = trial.pins[i].on_wave ? wish->chip_ms : wish->host_ms;

		if (wish->state == TI_LEDS_COUNTED && trial.now >= ktime_add_ms(wish->origin, ms)) {
			request_steady(i, TI_LEDS_STEADY, !!wish->pattern.last * wish->brightness);
			ended |= BIT(i);
		}
	}
	return ended;
}

/* The light of @output in the plan, or the peak of its wave */
static u8 light_of(int output)
{
	const struct ti_leds_pin *pin = &trial.pins[output];

	return trial.in.outputs[output].inverted && !pin->on_wave ? 255 - pin->level : pin->level;
}

/* The level that @output has in @plan whenever it is lit, unless it varies on the host */
static u8 given_in(const struct ti_leds_plan *plan, int output)
{
	if (!trial_chip->wave_gens)
		return plan->percent ? wanted(output) : 0;
	return plan->answers[TI_LEDS_ASLEEP].given[output];
}

/* The angle in degrees between the colour that the LED of @output asked for, and @levels */
static int angle_of(int output, const u8 *levels)
{
	s64 dot = 0, asked = 0, shown = 0, y;
	int degrees = 0;

	for (u32 colors = colors_of(output); colors; colors &= colors - 1) {
		int intensity = trial.in.requests[__ffs(colors)].intensity;

		dot += intensity * levels[__ffs(colors)];
		asked += intensity * intensity;
		shown += levels[__ffs(colors)] * levels[__ffs(colors)];
	}
	/* Turn the vector back a degree at a time: the tangent of that is 1/57. */
	y = 1000LL * int_sqrt64(asked * shown - dot * dot);
	for (s64 x = 1000 * dot; y > 0; degrees++) {
		s64 across = div_s64(x, 57);

		x += div_s64(y, 57);
		y -= across + 1;
	}
	return degrees;
}

#define given(output)	given_in(&trial.plan, output)

#endif
