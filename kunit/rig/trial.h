/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A trial: a random board and random requests for the planner alone, with no worker and no bus.
 * Its LEDs are plain ones, one of three colours on the last outputs, and the dimmers.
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
	char steps[4096];
	int steps_len;
} trial;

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
	for (char *rest = trial.steps, *step; (step = strsep(&rest, ";"));)
		kunit_info(trial.test, "%s\n", step);
	for (int i = 0; i < OUTPUTS; i++)
		kunit_info(trial.test, "%d: bank %d, limit %u%s, asks %u, sinks %u, gen %d%s\n", i,
			   trial.in.outputs[i].bank, trial.in.outputs[i].limit,
			   trial.in.outputs[i].inverted ? ", active-low" : "",
			   trial.in.requests[i].level, trial.pins[i].level, trial.pins[i].gen,
			   trial.pins[i].on_wave ? ", on its wave" : "");
	KUNIT_ASSERT_TRUE_MSG(trial.test, false, "SEED=%u, %s, output %d: %s",
			      rig_seed_of(trial.test), trial_chip->name, output, rule);
}

static __printf(1, 2) void trial_note(const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	trial.steps_len += vscnprintf(trial.steps + trial.steps_len,
				      sizeof(trial.steps) - trial.steps_len, fmt, args);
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
	for (int i = 0; i < TRIAL_ENTRIES; i++)
		ti_leds_pattern_put(&trial.in.wish[i].pattern);
	memset(&trial, 0, sizeof(trial));
}

static void trial_wire(int output)
{
	struct ti_leds_output *out = &trial.in.outputs[output];
	int bank = rig_random(trial.test, trial_chip->num_generators);

	if (trial_board->banks[bank] && led_of(output) == output && chance(2))
		out->bank = bank;
	if (output >= trial_board->num_outputs - TRIAL_COLORS)
		out->bank = TI_LEDS_NONE;
	else if (chance(4))
		out->limit = rounddown(chance(2) ? 102 : 40, trial_chip->level_step);

	out->switched = !trial_chip->own_levels &&
			(trial_chip->gated || ti_leds_is_dimmed(trial_board, output));
	if (out->switched)
		out->limit = TI_LEDS_FULL;
}

/* Start with all LEDs dark. Unless it is @plain, the board has limits, banks and active lows. */
static void trial_start(struct kunit *test, const struct ti_leds_chip *chip, int outputs,
			bool plain)
{
	struct trial_input *in = &trial.in;
	bool active_low = !plain && !rig_random(test, 3);

	trial_end();
	trial.test = test;
	trial.now = NSEC_PER_SEC;
	trial.plan = (struct ti_leds_plan) { .pins = trial.pins, .return_at = KTIME_MAX };
	in->board = (struct ti_leds_board) { chip, outputs, in->outputs };
	in->wishes.requests = in->requests;
	in->wishes.life = TI_LEDS_RUNNING;
	in->wishes.percent = TI_LEDS_UNSCALED;
	if (chip->readiness)
		in->wishes.readiness.from = ktime_add_ms(trial.now, rig_random(test, 2000));

	for (int i = 0; i < ENTRIES; i++) {
		int led = i < outputs ? min(i, outputs - TRIAL_COLORS) : i;
		enum ti_leds_role role = TI_LEDS_LED;

		if (i >= outputs && !plain && chance(chip->num_generators + 2))
			in->board.banks[i - outputs] = TRIAL_NODE;
		if (i >= outputs && (!in->board.banks[i - outputs] || chance(2)))
			role = TI_LEDS_UNUSED;
		else if (i >= outputs)
			trial_note("bank %d has a dimmer;", i - outputs);
		in->requests[i] = (struct ti_leds_request) { &in->wish[led], 0, role };
		in->outputs[i].role = role;
		in->outputs[i].bank = TI_LEDS_NONE;
		in->outputs[i].limit = TI_LEDS_FULL;
		trial.pins[i] = (struct ti_leds_pin) { .gen = TI_LEDS_NONE, .due = KTIME_MAX };
	}
	for (int i = 0; i < outputs && !plain; i++) {
		trial_wire(i);
		in->outputs[i].inverted = active_low && chance(2) &&
					  !ti_leds_is_dimmed(trial_board, i);
	}
}

static u8 random_level(void)
{
	static const u8 usual[] = { 0, 0, 255, 255, 255, 51, 102, 153 };

	return chance(4) ? rig_random(trial.test, 256) : rig_pick(trial.test, usual);
}

/* Set the brightness of @led. Each further colour gets the same level, or one of its own. */
static void request_level(int led, u8 level)
{
	trial.in.wish[led].brightness = level;
	for (int i = 0; i < ENTRIES; i++) {
		u8 own = level;

		if (led_of(i) != led)
			continue;
		if (level && i != led && chance(2))
			own = random_level();
		own = own && trial.in.outputs[i].switched ? TI_LEDS_FULL : own;
		trial.in.requests[i].level = min(own, trial.in.outputs[i].limit);
		trial_note(" %u", trial.in.requests[i].level);
	}
	trial_note(";");
}

static void request_wish(int led, const struct ti_leds_wish *wish, u8 level)
{
	ti_leds_pattern_put(&trial.in.wish[led].pattern);
	trial.in.wish[led] = *wish;
	trial.in.wish[led].serial = ti_leds_has_pattern(wish) ? ++trial.serial : 0;
	request_level(led, level);
}

static void request_steady(int led, enum ti_leds_state state, u8 level)
{
	trial_note("%lld: led %d state %d at", ktime_to_ms(trial.now), led, state);
	request_wish(led, &(struct ti_leds_wish) { .state = state }, level);
}

static void request_pattern(int led, const struct led_pattern *tuples, u32 len, u32 repeat,
			    u8 level)
{
	u8 max = trial.in.outputs[led].switched ? 1 : TI_LEDS_FULL;
	struct ti_leds_wish wish = {};

	trial_note("%lld: led %d pattern", ktime_to_ms(trial.now), led);
	for (u32 i = 0; i < len; i++)
		trial_note(" %d %u", tuples[i].brightness, tuples[i].delta_t);
	trial_note(" x%u at", repeat);
	RULE(led, !ti_leds_pattern_init(&wish.pattern, tuples, len, max, repeat));
	ti_leds_fit_pattern(&wish, trial_board, led, repeat);
	request_wish(led, &wish, level);
}

static const u32 trial_times[] = { 128, 128, 256, 256, 500, 750, 30, 5000 };

static void request_random_blink(int led)
{
	int on = rig_pick(trial.test, trial_times), off = rig_pick(trial.test, trial_times);
	struct ti_leds_wish wish, again;
	const u32 *ms = wish.asked.ms;

	trial_note("%lld: led %d blink %u/%u at", ktime_to_ms(trial.now), led, on, off);
	ti_leds_fit_blink(&wish, trial_board, led, on, off);
	ti_leds_fit_blink(&again, trial_board, led, ms[TI_LEDS_ON], ms[TI_LEDS_OFF]);
	RULE(led, abs((int)ms[TI_LEDS_ON] - on) * 8 <= on);
	RULE(led, abs((int)ms[TI_LEDS_OFF] - off) * 8 <= off);
	RULE(led, ti_leds_same_wave(&again.asked, &wish.asked));
	request_wish(led, &wish, random_level() ?: 1);
}

/* One pulse, begun at any of its segments, or just its rise */
static void request_random_pattern(int led, bool may_fade)
{
	u32 on = rig_pick(trial.test, trial_times), off = rig_pick(trial.test, trial_times);
	u32 ramp = may_fade && chance(2) ? 256 : 0, len = ramp && chance(4) ? 2 : 4;
	const struct led_pattern tuples[] = {
		{ ramp, 0 }, { len == 4 ? on : 0, 255 }, { ramp, 255 }, { off, 0 },
		{ ramp, 0 }, { on, 255 }, { ramp, 255 },
	};
	u32 turn = len == 4 ? rig_random(trial.test, 4) : 0;
	u32 repeat = chance(2) ? rig_random(trial.test, 3) : 0;

	request_pattern(led, tuples + turn, len, repeat, random_level() ?: 1);
}

/* Returns the LED that it was for. */
static int request_at_random(bool may_fade)
{
	unsigned int kind = rig_random(trial.test, 6);
	u8 level = random_level();
	int led;

	do
		led = led_of(rig_random(trial.test, ti_leds_num_entries(trial_board)));
	while (trial.in.requests[led].role != TI_LEDS_LED);

	if (kind < 2) {
		request_random_blink(led);
	} else if (kind == 2) {
		request_random_pattern(led, may_fade);
	} else if (kind == 3 && level && ti_leds_has_pattern(wish_of(led))) {
		trial_note("%lld: led %d goes on at", ktime_to_ms(trial.now), led);
		request_level(led, level);
	} else {
		request_steady(led, level ? rig_random(trial.test, TI_LEDS_PAUSED + 1) : 0, level);
	}
	return led;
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
		return trial.in.wishes.percent ? wanted(output) : 0;
	return plan->scaled.given[output];
}

#define given(output)	given_in(&trial.plan, output)

#endif
