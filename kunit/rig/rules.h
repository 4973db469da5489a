/* SPDX-License-Identifier: GPL-2.0-only */
/* What must hold of every plan in a trial: that a chip can show it, and its first priorities. */
#ifndef RIG_RULES_H
#define RIG_RULES_H

#include "trial.h"

/* For each output or dimmer with a lit pattern, the mask of those that must keep in step with it */
static u32 in_step[TRIAL_ENTRIES];

static bool has_pattern(int i)
{
	return ti_leds_has_pattern(wish_of(i)) && wanted(i);
}

static bool belong_together(const struct ti_leds_wish *a, const struct ti_leds_wish *b)
{
	if (a == b || a->state == TI_LEDS_COUNTED || b->state == TI_LEDS_COUNTED)
		return a == b;
	if (a->playable && b->playable && ti_leds_same_wave(&a->wave, &b->wave))
		return true;
	if (a->state == TI_LEDS_BLINK || b->state == TI_LEDS_BLINK)
		return a->pattern.length_ms == b->pattern.length_ms &&
		       a->pattern.on_ms == b->pattern.on_ms;
	return a->pattern.length_ms == b->pattern.length_ms;
}

static void find_in_step(unsigned long ignored)
{
	for (int i = 0; i < ENTRIES; i++) {
		u32 set = has_pattern(i) ? BIT(i) & ~ignored : 0;

		for (int j = 0; set && j < i; j++)
			if (in_step[j] && belong_together(wish_of(i), wish_of(j)))
				set |= in_step[j];
		for (int j = 0; j <= i; j++)
			if (j == i || set & BIT(j))
				in_step[j] = set;
	}
}

static bool blinks(int output)
{
	return has_pattern(output) && !wish_of(output)->pattern.varies;
}

static bool has_host(void)
{
	return trial.in.wishes.life == TI_LEDS_RUNNING;
}

static bool is_fade_on_chip(const struct ti_leds_plan *plan, int i)
{
	return plan->pins[i].on_wave && !ti_leds_is_square(&wish_of(i)->wave);
}

/* The level that output @i could take from generator @g without changing it, or 0 */
static u8 offer_of(int i, int g)
{
	const struct ti_leds_generator *gen = &trial.plan.gens[g];

	if (!gen->users || gen->at_master || (gen->wave_users && gen->wave.one_shot))
		return 0;
	return trial.in.outputs[i].inverted ? 255 - gen->level : gen->level;
}

/* What the plan says of an output is what the hardware would do. */
static void check_hardware(int i)
{
	const struct ti_leds_pin *pin = &trial.pins[i];
	const struct ti_leds_generator *gen = &trial.plan.gens[max_t(int, pin->gen, 0)];
	bool dimmed = ti_leds_is_dimmed(trial_board, i);
	const struct ti_leds_wish *wish = wish_of(i);
	const struct ti_leds_chip *chip = trial_chip;

	if (pin->gen == TI_LEDS_NONE) {
		RULE(i, !pin->on_wave && (chip->own_levels || !pin->level || pin->level == 255));
		RULE(i, !pin->level || !dimmed || !chip->wave_gens || pin->on_host);
		return;
	}

	RULE(i, gen->at_master ? dimmed && !trial_board->banks[pin->gen] : may_take(i, pin->gen));
	RULE(i, dimmed || chip->own_levels || !light_of(i) || gen->level == pin->level);
	RULE(i, chip->dim_waves || !gen->wave_users || (gen->wave_users == gen->users && !dimmed));
	RULE(i, pin->on_wave || !gen->wave_users || !gen->wave.one_shot || dimmed);
	if (!pin->on_wave)
		return;

	RULE(i, chip->wave_gens & BIT(pin->gen) && ti_leds_same_wave(&gen->wave, &wish->wave));
	RULE(i, gen->wave.inverted == trial.in.outputs[i].inverted);
	RULE(i, !gen->wave.inverted || pin->level == 255);
	RULE(i, trial.now >= trial.in.wishes.readiness.from || !has_host());
	RULE(i, wish->playable && (wish->state != TI_LEDS_COUNTED || wish->pattern.varies));
}

/* Between two steps, the end of a fade need not show yet. */
static bool is_recent(const struct ti_leds_player *player, u8 level)
{
	for (int ms = 0; ms <= TI_LEDS_STEP_MS; ms++)
		if (level == ti_leds_level_at(player, ktime_sub_ms(trial.now, ms)))
			return !ms || player->pattern->varies;
	return false;
}

/* Is the pattern that the host plays on @i on a line between two lit levels, or near its peak? */
static bool must_be_lit(int i)
{
	const struct ti_leds_wish *wish = wish_of(i);
	const struct ti_leds_player player = {
		&wish->pattern, wish->origin, trial_board, i, wish->pattern.peak,
	};
	struct ti_leds_line line = ti_leds_find_span(&player, trial.now).line;

	if (wish->origin == TI_LEDS_UNSTARTED || !trial.plan.next ||
	    (wish->host_ms && trial.now >= ktime_add_ms(wish->origin, wish->host_ms)))
		return false;
	return trial.plan.final || (line.from && line.to) ||
	       8 * (ti_leds_level_at(&player, trial.now) - trial_chip->level_step / 2) >=
	       7 * wish->pattern.peak;
}

/* Only its limit keeps an LED dark, and only if no generator has a level within that. */
static void check_lit(int i)
{
	bool should = varies(i) ? trial.pins[i].on_wave || must_be_lit(i) :
				  has_pattern(i) || ti_leds_is_on(wish_of(i));
	u8 limit = trial.in.outputs[i].limit;
	bool lit = false;

	for (u32 colors = colors_of(i); colors; colors &= colors - 1)
		lit |= varies(i) || !has_pattern(i) ? light_of(__ffs(colors)) :
						      given(__ffs(colors));
	if (lit || !should || !wanted_now(i))
		return;

	RULE(i, limit < 255 && trial.plan.starved & BIT(i));
	for (int g = 0; g < GENERATORS && has_host(); g++)
		RULE(i, !may_take(i, g) || trial.in.wishes.percent < TI_LEDS_UNSCALED ||
		     (trial.plan.gens[g].users && !offer_of(i, g)) || offer_of(i, g) > limit ||
		     trial.plan.answers[TI_LEDS_AT_FULL].gens[g].job == TI_LEDS_FREE ||
		     varies(__ffs(trial.plan.gens[g].users | BIT(i))));
}

static void check_light(int i)
{
	const struct ti_leds_wish *wish = wish_of(i);
	const struct ti_leds_pin *pin = &trial.pins[i];

	RULE(i, light_of(i) <= trial.in.outputs[i].limit && (wanted_now(i) || !light_of(i)));
	check_lit(i);
	if (!has_host() || !trial.in.wishes.percent || (varies(i) && !pin->on_wave))
		return;

	if (pin->on_wave || !has_pattern(i)) {
		RULE(i, light_of(i) == (pin->on_wave || ti_leds_is_on(wish) ? given(i) : 0));
	} else if (given(i) && (!wish->host_ms || pin->due != KTIME_MAX)) {
		const struct ti_leds_player player = {
			&wish->pattern, wish->origin, trial_board, i, given(i),
		};

		RULE(i, pin->on_host && trial.plan.next <= pin->due);
		RULE(i, wish->origin == TI_LEDS_UNSTARTED || is_recent(&player, light_of(i)));
	}
}

/* Is the LED of @i far too dim or too bright with @levels? */
static bool is_far_off(int i, const u8 *levels)
{
	int peak = 0, most = 0;

	for (u32 colors = colors_of(i); colors; colors &= colors - 1) {
		peak = max_t(int, peak, levels[__ffs(colors)]);
		most = max_t(int, most, wanted_now(__ffs(colors)));
	}
	return 4 * peak < most || 3 * peak > 4 * most;
}

/* Has the LED of @i come nearer to what it asked for? A colour may give a little hue for that. */
static bool has_improved(int i, const u8 *before, const u8 *after)
{
	if (has_colors(i))
		return angle_of(i, after) <= angle_of(i, before) + 4 || is_far_off(i, before);
	return after[i] &&
	       (!before[i] || abs(after[i] - wanted_now(i)) < abs(before[i] - wanted_now(i)));
}

/* Could one of the outputs @asked have gone dark for its limit, if the others had not given way? */
static bool limit_comes_first(unsigned long asked)
{
	for (int i = 0; i < OUTPUTS; i++)
		if ((asked & BIT(i) || varies(i)) && trial.in.outputs[i].limit < 255 && given(i) &&
		    given_in(&trial.in.last, i))
			return true;
	return false;
}

/* An output that nobody asked to change is as it was, or nearer to what it asked for. */
static void check_undisturbed(int i, unsigned long asked)
{
	const struct ti_leds_pin *pin = &trial.pins[i], *old = &trial.in.last.pins[i];
	const struct ti_leds_plan *last = &trial.in.last;
	const u8 *before = last->answers[TI_LEDS_ASLEEP].given;
	const u8 *after = trial.plan.answers[TI_LEDS_ASLEEP].given;
	bool with_blink = false, same = true, free_to_go = false;

	for (int j = 0; j < OUTPUTS; j++) {
		with_blink |= in_step[i] & BIT(j) && blinks(j);
		free_to_go |= in_step[i] & BIT(j) && !given_in(last, j) && !has_colors(j);
		same &= !(colors_of(i) & BIT(j)) || before[j] == after[j];
	}

	/* A pattern that is to keep in step with a fade may restart it, or take it to the host. */
	if (is_fade_on_chip(last, i) && !(in_step[i] & asked) && !with_blink && !free_to_go) {
		RULE(i, (!same && has_colors(i)) || limit_comes_first(asked) ||
		     (pin->on_wave && pin->gen == old->gen &&
		      trial.plan.gens[pin->gen].starts == last->gens[pin->gen].starts));
		RULE(i, same || limit_comes_first(asked) || has_improved(i, before, after));
	} else if (!varies(i) && !same) {
		RULE(i, has_improved(i, before, after));
	} else if (!has_pattern(i)) {
		RULE(i, pin->gen == old->gen);
	}
}

/* A level is only off if every generator that it may take is held for another LED. */
static void check_exact(int i)
{
	if (varies(i) || has_colors(i) || given(i) == wanted(i))
		return;

	for (int g = 0; g < GENERATORS; g++) {
		bool held = false;

		for (int j = 0; j < OUTPUTS; j++)
			held |= j != i && trial.plan.gens[g].users & BIT(j) &&
				(is_fade_on_chip(&trial.plan, j) ||
				 (!varies(j) && given(j) != 255));
		for (int j = 0; j < OUTPUTS; j++)
			held |= (varies(j) && given(j) && trial.in.outputs[j].limit < 255) ||
				(has_colors(j) && given(j) != wanted(j));
		RULE(i, !may_take(i, g) || held);
	}
}

static void check_in_step(int i)
{
	const struct ti_leds_generator *gens = trial.plan.gens, *old = trial.in.last.gens;
	const struct ti_leds_pin *pins = trial.pins;

	for (int j = 0; pins[i].on_wave && j < TRIAL_ENTRIES; j++) {
		if (!(in_step[i] & BIT(j)) || (j < OUTPUTS && !given(j) && has_colors(j)))
			continue;
		RULE(i, pins[j].on_wave);
		RULE(i, wish_of(i)->pattern.length_ms != wish_of(j)->pattern.length_ms ||
		     ti_leds_cycle_ms(&gens[pins[i].gen].wave) ==
		     ti_leds_cycle_ms(&gens[pins[j].gen].wave));
		RULE(i, pins[i].gen == pins[j].gen ||
		     (trial_chip->restarts &&
		      (gens[0].starts == old[0].starts) == (gens[1].starts == old[1].starts)));
	}
}

/* A plan with nothing new to go by searches for nothing, and changes nothing. */
static void check_same_plan(void)
{
	const struct ti_leds_plan *plan = &trial.plan, *last = &trial.in.last;
	unsigned long searches = rig_searches;

	trial_plan();
	RULE(TI_LEDS_NONE, rig_searches == searches);
	for (int i = 0; i < ENTRIES; i++) {
		RULE(i, plan->pins[i].level == last->pins[i].level);
		RULE(i, plan->pins[i].gen == last->pins[i].gen);
		RULE(i, plan->pins[i].on_wave == last->pins[i].on_wave);
	}
	for (int g = 0; g < GENERATORS; g++) {
		RULE(TI_LEDS_NONE, plan->gens[g].level == last->gens[g].level);
		RULE(TI_LEDS_NONE, plan->gens[g].starts == last->gens[g].starts);
	}
}

/* Plan, after requests to the LEDs in the mask @asked. */
static void plan_and_check(unsigned long asked)
{
	bool full = trial.in.wishes.percent == TI_LEDS_UNSCALED;
	u32 dark = 0;

	for (int i = 0; i < ENTRIES; i++)
		asked |= asked & BIT(led_of(i)) ? BIT(i) : 0;
	trial_plan();

	/* An output that its limit keeps dark is in step with none, and links no others. */
	for (int i = 0; i < OUTPUTS; i++)
		dark |= (!given(i) && !has_colors(i)) << i;
	find_in_step(dark);
	for (int i = 0; i < OUTPUTS; i++)
		check_in_step(i);

	find_in_step(0);
	for (int i = 0; i < OUTPUTS; i++) {
		check_hardware(i);
		if (has_host() && wanted(i) && !(asked & BIT(i)))
			check_undisturbed(i, asked);
		if (has_host() && full)
			check_exact(i);
	}

	/* A pulse that the wait has jumped over takes one more plan, as may crowding. */
	if (trial.plan.next <= trial.now || (has_host() && !trial.plan.settled))
		trial_plan();
	RULE(TI_LEDS_NONE, trial.plan.next > trial.now);
	for (int i = 0; i < OUTPUTS; i++)
		check_light(i);
	if (asked && trial.plan.settled)
		check_same_plan();
}

#define EVERY_LED	(~0UL)

static inline void wait_ms(u64 ms)
{
	trial_note("wait %llu ms;", ms);
	plan_and_check(trial_pass(ms * NSEC_PER_MSEC));
}

struct picture {
	u8 levels[TI_LEDS_MAX_SHARED];
};

static struct picture take_picture(void)
{
	struct picture picture = {};

	for (int i = 0; i < OUTPUTS; i++)
		picture.levels[i] = given(i);
	return picture;
}

/* A level may have come nearer, by a generator that others have left or now share. */
static void check_picture_is_back(const struct picture *before)
{
	struct picture after;

	plan_and_check(EVERY_LED);
	after = take_picture();
	for (int i = 0; i < OUTPUTS; i++)
		RULE(i, varies(i) || after.levels[i] == before->levels[i] ||
		     has_improved(i, before->levels, after.levels));
}

/* Change the chip's brightness. No LED gets brighter as that falls, and none goes dark. */
static void dim_and_check(u8 percent)
{
	bool falls = percent < trial.in.wishes.percent;
	struct picture before = take_picture();

	if (percent == trial.in.wishes.percent)
		return;

	request_percent(percent);
	plan_and_check(EVERY_LED);
	for (int i = 0; i < OUTPUTS && trial_chip->wave_gens; i++) {
		RULE(i, varies(i) || given(i) <= trial.plan.answers[TI_LEDS_AT_FULL].given[i]);
		RULE(i, varies(i) || !falls || given(i) <= before.levels[i] || !before.levels[i]);
		RULE(i, given(i) || !before.levels[i] || !percent || has_colors(i));
	}
}

/* Suspend. Levels may give way to patterns, but stay lit, and at most twice as bright. */
static void suspend_and_check(enum ti_leds_life life)
{
	struct picture before = take_picture();

	trial_note(life == TI_LEDS_SUSPENDED ? "suspend;" : "shut down;");
	trial.in.wishes.life = life;
	plan_and_check(EVERY_LED);
	for (int i = 0; i < OUTPUTS; i++) {
		RULE(i, varies(i) || !before.levels[i] || light_of(i) <= 2 * before.levels[i]);
		RULE(i, !ti_leds_is_on(wish_of(i)) || !before.levels[i] || light_of(i));
	}
}

static inline void resume_and_check(const struct picture *before)
{
	trial_note("resume;");
	trial.in.wishes.life = TI_LEDS_RUNNING;
	check_picture_is_back(before);
}

#endif
