// SPDX-License-Identifier: GPL-2.0-only
/*
 * Walk, breadth first, through every state that a small board can reach, and hold each plan
 * against the rules. The first failure is therefore one of the shortest.
 *
 * A state is what each LED was asked for and who holds each generator; the time is no part of it.
 */

#include "../rig/rules.h"
#include "host.h"

#define LEDS		4
#define MOST_WISHES	5
#define MOST_STATES	BIT(20)

enum wish {
	DARK, LOW, MIDDLE, HIGH, FULL, RESTING, BLINK, DIM_BLINK, FAST_BLINK, TWIN, BREATH,
	DIM_BREATH, NEVER_DARK, TWO_LEVELS, COUNTED, SINGLE_FADE, ORANGE, PINK_BLINK, ORANGE_BREATH,
	WISHES
};

/* Requests that are for no one LED. Each of the others is LED * MOST_WISHES + its wish. */
enum { WAIT = LEDS * MOST_WISHES, DIM, SUSPEND, MOVES };

/**
 * struct wish_text - a request as a user makes it
 * @name: for the log
 * @brightness: its brightness, or peak
 * @color: its intensities, if the LED has colours
 * @blink: an on and an off time
 * @tuples: or a pattern, up to the first that is all 0
 * @repeat: its count
 */
struct wish_text {
	const char *name;
	u8 brightness;
	u8 color[TRIAL_COLORS];
	u32 blink[2];
	struct led_pattern tuples[5];
	u32 repeat;
};

static const struct wish_text texts[WISHES] = {
	[DARK] = { "dark" },
	[LOW] = { "steady", 34 },
	[MIDDLE] = { "steady", 102 },
	[HIGH] = { "steady", 187 },
	[FULL] = { "steady", 255 },
	[RESTING] = { "darkened by its trigger", 68 },
	[BLINK] = { "blink 512/512", 255, .blink = { 512, 512 } },
	[DIM_BLINK] = { "blink 512/512", 102, .blink = { 512, 512 } },
	[FAST_BLINK] = { "blink 128/128", 255, .blink = { 128, 128 } },
	[TWIN] = { "a blink's twin", 255,
		   .tuples = { { 512 }, { 0, 255 }, { 512, 255 }, { 0, 255 } } },
	[BREATH] = { "breath", 255, .tuples = { { 512, 0 }, { 512, 255 } } },
	[DIM_BREATH] = { "slow breath", 51, .tuples = { { 768, 0 }, { 768, 255 } } },
	[NEVER_DARK] = { "never dark", 255, .tuples = { { 800, 30 }, { 800, 255 } } },
	[TWO_LEVELS] = { "two levels", 255,
			 .tuples = { { 400, 255 }, { 0, 255 }, { 400, 50 }, { 0, 50 } } },
	[COUNTED] = { "two breaths", 187, .tuples = { { 512, 0 }, { 512, 255 } }, .repeat = 2 },
	[SINGLE_FADE] = { "one rise", 102, .tuples = { { 1024, 0 }, { 0, 255 } }, .repeat = 1 },
	[ORANGE] = { "steady", 255, { 255, 136, 40 } },
	[PINK_BLINK] = { "blink 512/512", 187, { 255, 0, 136 }, .blink = { 512, 512 } },
	[ORANGE_BREATH] = { "breath", 255, { 255, 136, 40 },
			    .tuples = { { 512, 0 }, { 512, 255 } } },
};

/**
 * struct board - a board, and what its LEDs are asked for
 * @wishes: for each LED, beside %DARK. The last of each is only for the larger walk.
 * @limited: mask of the outputs that have a limit
 * @inverted: of those that are active-low
 * @banked: of those that are in the bank of generator 0
 * @dimmer: that bank has a dimmer, which is steadily lit
 * @colors: the last LED has three colours
 */
struct board {
	enum wish wishes[LEDS][MOST_WISHES - 1];
	u32 limited;
	u32 inverted;
	u32 banked;
	bool dimmer;
	bool colors;
};

static struct state {
	u32 parent;
	u8 move;
} states[MOST_STATES];

static u64 seen[2 * MOST_STATES];
static const struct board *board;
static struct ti_leds_wish wishes[LEDS][MOST_WISHES];
static typeof(trial) first;

static enum wish wish_at(int led, int n)
{
	return n ? board->wishes[led][n - 1] : DARK;
}

static void make_wish(int led, int n)
{
	const struct wish_text *text = &texts[wish_at(led, n)];
	struct ti_leds_wish *wish = &wishes[led][n];
	u32 len = 0;

	while (text->tuples[len].delta_t || text->tuples[len].brightness)
		len++;
	*wish = (struct ti_leds_wish) {};
	if (wish_at(led, n) == RESTING)
		wish->state = TI_LEDS_PAUSED;
	else if (text->blink[0])
		ti_leds_fit_blink(wish, trial_board, led, text->blink[0], text->blink[1]);
	else if (len)
		*wish = make_pattern(led, text->tuples, len, text->repeat);
}

static void set_up(struct kunit *test)
{
	int colors = board->colors ? TRIAL_COLORS : 1;

	trial_start(test, rig_chip(test, NULL), LEDS - 1 + colors, colors);
	if (board->banked)
		trial_add_bank(0, board->banked, board->dimmer);
	if (board->dimmer)
		request_steady(OUTPUTS, TI_LEDS_STEADY, 153);
	for (int i = 0; i < OUTPUTS; i++) {
		struct ti_leds_output *out = &trial.in.outputs[i];

		out->limit = board->limited & BIT(i) && !out->switched ? 102 : TI_LEDS_FULL;
		out->inverted = board->inverted & BIT(i);
	}
	for (int move = 0; move < WAIT; move++)
		make_wish(move / MOST_WISHES, move % MOST_WISHES);
	plan_and_check(EVERY_LED);
	first = trial;
}

/* Returns false if @move is not part of this walk. */
static bool make_move(int move)
{
	int led = move / MOST_WISHES, n = move % MOST_WISHES;
	struct picture before = take_picture();

	trial.now += 30 * NSEC_PER_MSEC;
	if (move < WAIT) {
		const struct wish_text *text = &texts[wish_at(led, n)];

		if ((n && wish_at(led, n) == DARK) || (n == MOST_WISHES - 1 && host_scale == 1))
			return false;
		trial_note("led %d %s at", led, text->name);
		request_wish(led, &wishes[led][n]);
		request_color(led, text->brightness,
			      text->color[0] ? text->color : (u8 []) { 255, 255, 255 });
		plan_and_check(BIT(led) | trial_pass(0));
	} else if (move == WAIT) {
		/* Counts and delays run out, and the host reaches an edge. */
		wait_ms(20000);
		for (int plans = 0; plans < 8 && trial.plan.return_at != KTIME_MAX; plans++) {
			trial.now = trial.plan.return_at;
			plan_and_check(0);
		}
	} else if (move == SUSPEND) {
		suspend_and_check(TI_LEDS_SUSPENDED);
		resume_and_check(&before);
	} else {
		dim_and_check(trial.in.wishes.percent == TI_LEDS_UNSCALED ? 55 : TI_LEDS_UNSCALED);
	}
	return true;
}

static void mix(u64 *key, u64 value)
{
	*key = (*key ^ value) * 0x9e3779b97f4a7c15ULL;
	*key ^= *key >> 29;
}

static u64 state_key(void)
{
	u64 key = 1;

	mix(&key, trial.plan.percent + 256 * (trial.plan.return_at == KTIME_MAX));
	for (int i = 0; i < OUTPUTS; i++) {
		const struct ti_leds_wish *wish = wish_of(i);

		mix(&key, wish->pattern.hash + wish->pattern.length_ms);
		mix(&key, wish->state << 16 | wanted(i) << 8 | trial.pins[i].on_wave);
		mix(&key, trial.plan.answers[TI_LEDS_AT_FULL].given[i] << 8 | given(i));
	}
	for (int g = 0; g < GENERATORS; g++)
		mix(&key, trial.plan.answers[TI_LEDS_ASLEEP].users[g]);
	return key ?: 1;
}

static bool is_new(u64 key)
{
	u32 at = key % ARRAY_SIZE(seen);

	while (seen[at] && seen[at] != key)
		at = (at + 1) % ARRAY_SIZE(seen);
	swap(seen[at], key);
	return !key;
}

static void go_to(u32 state)
{
	if (!state) {
		trial = first;
		return;
	}
	go_to(states[state].parent);
	make_move(states[state].move);
}

static void walk(struct kunit *test, const struct board *which)
{
	static typeof(trial) here;
	u32 count = 1;

	board = which;
	set_up(test);
	memset(seen, 0, sizeof(seen));
	is_new(state_key());
	for (u32 state = 0; state < count; state++) {
		go_to(state);
		here = trial;
		for (int move = 0; move < MOVES; move++) {
			trial = here;
			if (!make_move(move) || !is_new(state_key()))
				continue;
			KUNIT_ASSERT_TRUE(test, count < MOST_STATES);
			states[count++] = (struct state) { .parent = state, .move = move };
		}
	}
	kunit_info(test, "%u states\n", count);
	trial_end();
}

static void levels_and_blinks(struct kunit *test)
{
	walk(test, &(struct board) { {
		{ LOW, FULL, BLINK, HIGH }, { MIDDLE, DIM_BLINK, DARK, RESTING },
		{ HIGH, FAST_BLINK, DARK, TWIN }, { RESTING, TWIN, DARK, FULL },
	} });
}

static void fades_and_counts(struct kunit *test)
{
	walk(test, &(struct board) { {
		{ BREATH, COUNTED, DARK, LOW }, { DIM_BREATH, MIDDLE, DARK, BLINK },
		{ NEVER_DARK, SINGLE_FADE, DARK, BREATH }, { FULL, BLINK, HIGH, TWO_LEVELS },
	} });
}

static void limit_and_active_low(struct kunit *test)
{
	walk(test, &(struct board) { {
		{ MIDDLE, NEVER_DARK, DARK, LOW }, { HIGH, BLINK, DARK, TWO_LEVELS },
		{ HIGH, BREATH, DARK, FULL }, { LOW, FULL, DARK, DIM_BLINK },
	}, .limited = BIT(0), .inverted = BIT(1) });
}

static void bank(struct kunit *test)
{
	walk(test, &(struct board) { {
		{ MIDDLE, BREATH, DARK, BLINK }, { HIGH, BLINK, DARK, TWO_LEVELS },
		{ LOW, TWIN, DARK, DIM_BREATH }, { HIGH, BREATH, DARK, FULL },
	}, .banked = BIT(0) | BIT(1) });
}

static void bank_with_a_dimmer(struct kunit *test)
{
	walk(test, &(struct board) { {
		{ FULL, SINGLE_FADE, DARK, BLINK }, { FULL, BREATH, DARK, FAST_BLINK },
		{ LOW, BLINK, DARK, BREATH }, { HIGH, DIM_BREATH, DARK, FULL },
	}, .banked = BIT(0) | BIT(1), .dimmer = true });
}

static void multicolor_led(struct kunit *test)
{
	walk(test, &(struct board) { {
		{ LOW, BLINK, DARK, BREATH }, { HIGH, DARK, DARK, FULL },
		{ FULL, DIM_BREATH, DARK, MIDDLE }, { ORANGE, PINK_BLINK, ORANGE_BREATH, MIDDLE },
	}, .colors = true });
}

static struct kunit_case cases[] = {
	KUNIT_CASE(levels_and_blinks),
	KUNIT_CASE(fades_and_counts),
	KUNIT_CASE(limit_and_active_low),
	KUNIT_CASE(bank),
	KUNIT_CASE(bank_with_a_dimmer),
	KUNIT_CASE(multicolor_led),
	{ }
};

RIG_SUITE(cases);
