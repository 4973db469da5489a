// SPDX-License-Identifier: GPL-2.0-only
/*
 * Generators for the patterns of several levels that the host plays, such as fades.
 *
 * They get the generators that steady levels leave, and the host changes those as it goes.
 * If there are enough, each pattern has its own. If not, they are set anew in each plan so
 * that the largest error is smallest.
 */

#include "planner.h"

/* Only a level between dark and full needs a generator. */
static bool ti_leds_is_between(u8 level)
{
	return level && level != TI_LEDS_FULL;
}

/* Those of @outputs that always show the same as the first */
static unsigned long ti_leds_find_alike(const struct ti_leds_input *in, unsigned long outputs)
{
	unsigned int first = __ffs(outputs), i;
	const struct ti_leds_output *out = in->board->outputs;
	const struct ti_leds_wish *wish = ti_leds_wish_of(in, first);
	unsigned long alike = 0;

	ti_leds_for_each_output(i, outputs)
		if (ti_leds_wish_of(in, i)->pattern.hash == wish->pattern.hash &&
		    ti_leds_wish_of(in, i)->origin == wish->origin &&
		    ti_leds_asked_level(in, i) == ti_leds_asked_level(in, first) &&
		    out[i].bank == out[first].bank && out[i].limit == out[first].limit &&
		    out[i].inverted == out[first].inverted)
			alike |= BIT(i);
	return alike;
}

/* Set a generator aside for each varying pattern, so that no blink takes it. */
void ti_leds_reserve_varying(struct ti_leds_draft *draft)
{
	unsigned long outputs = draft->varying & ~draft->levels.fades;

	while (outputs) {
		unsigned long gens = ti_leds_may_take(draft->in->board, __ffs(outputs));
		unsigned long alike = ti_leds_find_alike(draft->in, outputs);
		unsigned int g;

		ti_leds_for_each_generator(g, gens)
			if (!draft->slots[g].users)
				break;
		if (g < TI_LEDS_MAX_GENERATORS)
			draft->slots[g] = (struct ti_leds_slot) {
				.users = alike, .reserved = true,
			};
		else
			draft->scarce |= gens;
		outputs &= ~alike;
	}
}

/* Of the @free generators, the one that spares @outputs, and then @others, a change of selector */
static int ti_leds_pick_generator(const struct ti_leds_input *in, unsigned long free,
				  unsigned long outputs, unsigned long others)
{
	int best = TI_LEDS_NONE, best_score = INT_MIN;
	unsigned int g;

	ti_leds_for_each_generator(g, free) {
		unsigned long users = in->last->gens[g].users;
		int score = hweight_long(users & outputs) - hweight_long(users & others);

		/* In a tie, take one that plays no waves. */
		score = 2 * score + !(in->board->chip->wave_gens & BIT(g));
		if (score > best_score) {
			best = g;
			best_score = score;
		}
	}
	return best;
}

/*
 * Connect each set of @users, whose pins have their levels, to its generator. The sets of
 * the @free generators change places, so that as few outputs as possible change generator.
 */
static void ti_leds_set_users(struct ti_leds_plan *plan, const struct ti_leds_input *in,
			      const unsigned long *users, unsigned long free)
{
	unsigned long others = users[0] | users[1] | users[2], left = free;
	unsigned int i;

	for (int set = 0; others; set++) {
		int g = set;

		if (!users[set])
			continue;
		others &= ~users[set];
		if (free & BIT(set))
			g = ti_leds_pick_generator(in, left, users[set], others);
		left &= ~BIT(g);
		plan->gens[g].users |= users[set];
		ti_leds_for_each_output(i, users[set]) {
			if (!ti_leds_is_between(plan->pins[i].level))
				continue;
			plan->pins[i].gen = g;
			plan->gens[g].level = ti_leds_flip(in->board, i, plan->pins[i].level);
		}
	}
}

/* Give each pattern of @outputs one of the @free generators. Returns false if they are too few. */
static bool ti_leds_give_own(struct ti_leds_plan *plan, const struct ti_leds_input *in,
			     unsigned long outputs, unsigned long free)
{
	unsigned long users[TI_LEDS_MAX_GENERATORS] = {};
	unsigned int g;

	ti_leds_for_each_generator(g, free) {
		users[g] = outputs ? ti_leds_find_alike(in, outputs) : 0;
		outputs &= ~users[g];
	}
	if (!outputs)
		ti_leds_set_users(plan, in, users, free);
	return !outputs;
}

/**
 * struct ti_leds_sharing - varying outputs that outnumber their free generators
 * @in: what the plan is made from
 * @pins: the plan's, each with the level of light that it wants now
 * @outputs: mask of the outputs
 * @free: mask of the generators that they may set
 * @offered: mask of the generators that have a level to offer them
 * @levels: those levels
 */
struct ti_leds_sharing {
	const struct ti_leds_input *in;
	const struct ti_leds_pin *pins;
	unsigned long outputs;
	unsigned long free;
	unsigned long offered;
	u8 levels[TI_LEDS_MAX_GENERATORS];
};

/* Below full chip brightness, an output must be no brighter than its peak at full. */
static u8 ti_leds_ceiling(const struct ti_leds_input *in, unsigned int output)
{
	if (in->wishes->percent == TI_LEDS_UNSCALED)
		return in->board->outputs[output].limit;
	return ti_leds_fit_level(in->board, output, ti_leds_asked_level(in, output));
}

/* How far @level is from what @output wants. A level that it should not show counts for more. */
static int ti_leds_error(const struct ti_leds_sharing *sharing, unsigned int output, u8 level)
{
	int error = abs(level - sharing->pins[output].level);

	if (level > sharing->in->board->outputs[output].limit)
		return INT_MAX;
	/* Scaling should make no LED brighter than it was, and still less make it dark. */
	if (level > ti_leds_ceiling(sharing->in, output))
		return error + TI_LEDS_FULL;
	if (!level && sharing->in->wishes->percent != TI_LEDS_UNSCALED)
		return 2 * TI_LEDS_FULL;
	return error;
}

/* The level on offer that is nearest to what @output wants, and its generator in @gen */
static u8 ti_leds_nearest(const struct ti_leds_sharing *sharing, unsigned int output, s8 *gen)
{
	u8 nearest = 0;
	unsigned int g;

	*gen = TI_LEDS_NONE;
	if (ti_leds_error(sharing, output, TI_LEDS_FULL) < ti_leds_error(sharing, output, 0))
		nearest = TI_LEDS_FULL;

	ti_leds_for_each_generator(g, sharing->offered) {
		u8 offer = ti_leds_flip(sharing->in->board, output, sharing->levels[g]);

		if (ti_leds_is_between(offer) &&
		    ti_leds_error(sharing, output, offer) <=
		    ti_leds_error(sharing, output, nearest)) {
			nearest = offer;
			*gen = g;
		}
	}
	return nearest;
}

/* The levels of sinking, from @low to @high, that are within @error of what @output wants */
static void ti_leds_near_levels(const struct ti_leds_sharing *sharing, unsigned int output,
				int error, int *low, int *high)
{
	const struct ti_leds_board *board = sharing->in->board;
	int wanted = sharing->pins[output].level;

	*low = ti_leds_flip(board, output, max_t(int, wanted - error, board->chip->level_step));
	*high = ti_leds_flip(board, output,
			     min_t(int, wanted + error, ti_leds_ceiling(sharing->in, output)));
	if (*low > *high)
		swap(*low, *high);
}

/* Set a free generator for the lowest of @outputs, and all that can share it. Returns those. */
static unsigned long ti_leds_serve_lowest(struct ti_leds_sharing *sharing, unsigned long outputs,
					  int error)
{
	const struct ti_leds_board *board = sharing->in->board;
	int low, high, floor = 0, top = TI_LEDS_FULL, least = TI_LEDS_FULL, most = 0;
	int g = __ffs(sharing->free);
	unsigned long served = 0;
	unsigned int i;

	ti_leds_for_each_output(i, outputs) {
		ti_leds_near_levels(sharing, i, error, &low, &high);
		top = min(top, high);
	}
	ti_leds_for_each_output(i, outputs) {
		int wanted = ti_leds_flip(board, i, sharing->pins[i].level);

		ti_leds_near_levels(sharing, i, error, &low, &high);
		if (low > top)
			continue;
		served |= BIT(i);
		floor = max(floor, low);
		least = min(least, wanted);
		most = max(most, wanted);
	}

	sharing->levels[g] = clamp_t(int, rounddown((least + most) / 2, board->chip->level_step),
				     floor, top);
	sharing->free &= ~BIT(g);
	sharing->offered |= BIT(g);
	return served;
}

/* Set free generators until each output has a level within @error. Returns whether all have. */
static bool ti_leds_serve(struct ti_leds_sharing *sharing, int error)
{
	unsigned long outputs = 0;
	unsigned int i;
	s8 gen;

	ti_leds_for_each_output(i, sharing->outputs)
		if (ti_leds_error(sharing, i, ti_leds_nearest(sharing, i, &gen)) > error)
			outputs |= BIT(i);
	while (outputs && sharing->free)
		outputs &= ~ti_leds_serve_lowest(sharing, outputs, error);
	return !outputs;
}

/* Find the least error with which all can be served, by bisection, and serve them with that. */
static void ti_leds_share(struct ti_leds_plan *plan, struct ti_leds_sharing *sharing)
{
	int step = sharing->in->board->chip->level_step, low = 0, high = TI_LEDS_FULL / step;
	unsigned long users[TI_LEDS_MAX_GENERATORS] = {}, free = sharing->free;
	unsigned int i;

	while (low < high) {
		struct ti_leds_sharing trial = *sharing;
		int middle = (low + high) / 2;

		if (ti_leds_serve(&trial, middle * step))
			high = middle;
		else
			low = middle + 1;
	}
	ti_leds_serve(sharing, low * step);

	ti_leds_for_each_output(i, sharing->outputs) {
		struct ti_leds_pin *pin = &plan->pins[i];
		s8 g;

		pin->level = ti_leds_nearest(sharing, i, &g);
		if (!pin->level && pin->light == sharing->in->board->outputs[i].limit)
			plan->starved |= BIT(i);
		if (g != TI_LEDS_NONE)
			users[g] |= BIT(i);
	}
	ti_leds_set_users(plan, sharing->in, users, free);
}

/* Find generators for @outputs, whose pins have the levels of light that they want now. */
void ti_leds_place_varying(struct ti_leds_plan *plan, const struct ti_leds_input *in,
			   unsigned long outputs)
{
	while (outputs) {
		unsigned long gens = ti_leds_may_take(in->board, __ffs(outputs)), same_bank = 0;
		struct ti_leds_sharing sharing = { in, plan->pins };
		unsigned int i, g;

		ti_leds_for_each_output(i, outputs) {
			if (in->board->outputs[i].bank != in->board->outputs[__ffs(outputs)].bank)
				continue;
			same_bank |= BIT(i);
			sharing.outputs |= ti_leds_is_between(plan->pins[i].level) ? BIT(i) : 0;
		}
		ti_leds_for_each_generator(g, gens) {
			const struct ti_leds_generator *gen = &plan->gens[g];

			sharing.levels[g] = gen->level;
			if (!gen->users)
				sharing.free |= BIT(g);
			else if (!gen->at_master && !(gen->wave_users && gen->wave.one_shot))
				sharing.offered |= BIT(g);
		}

		if (!ti_leds_give_own(plan, in, same_bank, sharing.free))
			ti_leds_share(plan, &sharing);
		outputs &= ~same_bank;
	}
}
