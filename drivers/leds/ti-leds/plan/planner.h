/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the planner's files share. They do no I/O, read no clock, allocate nothing, and
 * write only the new plan. A file calls only those that come before it here.
 *
 * An output is "varying" if its pattern needs several lit levels in turn, whoever plays it.
 * A "fade" is a wave with a rise or a fall. A level is "scaled" by the chip's brightness,
 * and "dimmed" by the dimmer of a bank.
 */
#ifndef TI_LEDS_PLANNER_H
#define TI_LEDS_PLANNER_H

#include <linux/bitops.h>

#include "../wish/wish.h"

/* Only the first generators can play waves. */
#define TI_LEDS_MAX_WAVES	2

/* In place of a level: the peak of a wave that follows the master's dimmer */
#define TI_LEDS_AT_MASTER	0

/* All that a plan is made from */
struct ti_leds_input {
	const struct ti_leds_board *board;
	const struct ti_leds_wishes *wishes;
	const struct ti_leds_plan *last;
	ktime_t now;
};

/**
 * struct ti_leds_slot - the job of one generator in a draft
 * @users: mask of the outputs that hold it
 * @wave_users: those of @users that it plays a wave for
 * @fixed: those of @users that tie the job to this generator, since a move would be visible
 * @level: the level at which they sink, and the peak of the wave; or %TI_LEDS_AT_MASTER
 * @reserved: it has no @level, and is set aside for varying outputs that the host plays
 */
struct ti_leds_slot {
	unsigned long users;
	unsigned long wave_users;
	unsigned long fixed;
	u8 level;
	bool reserved;
};

/**
 * struct ti_leds_draft - the generators' jobs, while a plan is being made
 * @in: what it is made from
 * @slots: the job of each generator
 * @levels: what each output asks for, and gets; it gets 0 while it waits for a level
 * @ceilings: the most that each output may get
 * @patterned: mask of the lit outputs that have a blink or pattern
 * @varying: those of @patterned that need several levels in turn
 * @needs_generator: mask of the other lit outputs whose one level needs a generator
 * @scarce: mask of the generators that more @varying outputs want than can have their own
 */
struct ti_leds_draft {
	const struct ti_leds_input *in;
	struct ti_leds_slot slots[TI_LEDS_MAX_GENERATORS];
	struct ti_leds_levels levels;
	u8 ceilings[TI_LEDS_MAX_SHARED];
	unsigned long patterned;
	unsigned long varying;
	unsigned long needs_generator;
	unsigned long scarce;
};

/**
 * struct ti_leds_wave_group - outputs whose patterns one generator can play
 * @wave: their wave
 * @outputs: their mask
 * @in_step: mask of @outputs and all that must keep in step with them. Those that need
 *	another wave or peak form a second group, which has the same @in_step.
 * @gens: mask of the generators that they may take
 * @playing: mask of the generators that have this wave already, and need not start it again
 * @saving: the bus clocks that the host would spend on @in_step in a fixed time; 0 in
 *	the second of two groups
 * @peak: the level that the generator must have, or %TI_LEDS_AT_MASTER
 */
struct ti_leds_wave_group {
	const struct ti_leds_wave *wave;
	u16 outputs;
	u16 in_step;
	u8 gens;
	u8 playing;
	u32 saving;
	u8 peak;
};

struct ti_leds_wave_groups {
	unsigned int count;
	struct ti_leds_wave_group group[TI_LEDS_MAX_SHARED];
};

/**
 * struct ti_leds_choice - which waves go on the chip
 * @groups: what each generator plays, or NULL
 * @slots: the job of each generator, those waves included
 * @outputs: the mask of the outputs of @groups
 * @saving: the sum of their savings
 */
struct ti_leds_choice {
	const struct ti_leds_wave_group *groups[TI_LEDS_MAX_WAVES];
	struct ti_leds_slot slots[TI_LEDS_MAX_GENERATORS];
	unsigned long outputs;
	u32 saving;
};

#define ti_leds_for_each_output(i, mask)	for_each_set_bit(i, &(mask), TI_LEDS_MAX_SHARED)
#define ti_leds_for_each_generator(g, mask) \
	for_each_set_bit(g, &(mask), TI_LEDS_MAX_GENERATORS)

static inline bool ti_leds_has_host(const struct ti_leds_input *in)
{
	return in->wishes->life == TI_LEDS_RUNNING;
}

/* An output that serves no LED just now counts as one whose LED is dark. */
static inline const struct ti_leds_wish *ti_leds_wish_of(const struct ti_leds_input *in,
							 unsigned int output)
{
	const struct ti_leds_request *request = &in->wishes->requests[output];
	static const struct ti_leds_wish dark;

	return request->role == TI_LEDS_LED ? request->wish : &dark;
}

static inline u8 ti_leds_asked_level(const struct ti_leds_input *in, unsigned int output)
{
	const struct ti_leds_request *request = &in->wishes->requests[output];

	return request->role == TI_LEDS_LED ? request->level : 0;
}

/* Has the output the same pattern as in the last plan? */
static inline bool ti_leds_same_pattern(const struct ti_leds_input *in, unsigned int output)
{
	u32 serial = ti_leds_wish_of(in, output)->serial;

	return serial && serial == in->last->pins[output].serial;
}

/* Scale @level by the chip's brightness. Only a factor of 0 makes it dark. */
static inline u8 ti_leds_scale(const struct ti_leds_input *in, u8 level)
{
	unsigned int product = level * in->wishes->percent;

	return product ? max(DIV_ROUND_CLOSEST(product, TI_LEDS_UNSCALED), 1U) : 0;
}

/* Scale the @level of an output or a dimmer, but never both a dimmer and its members. */
static inline u8 ti_leds_scale_for(const struct ti_leds_input *in, unsigned int output, u8 level)
{
	bool exempt = !ti_leds_is_scaled(in->board, output);

	return exempt && in->wishes->percent ? level : ti_leds_scale(in, level);
}

/* plan-levels.c */
unsigned long ti_leds_unserved(const struct ti_leds_draft *draft);
unsigned long ti_leds_may_take(const struct ti_leds_board *board, unsigned int output);
void ti_leds_release(struct ti_leds_slot *slots, unsigned long outputs);
void ti_leds_keep_steady_levels(struct ti_leds_draft *draft, const struct ti_leds_levels *before);
void ti_leds_keep_other_levels(struct ti_leds_draft *draft, const struct ti_leds_levels *before);
void ti_leds_give_levels(struct ti_leds_draft *draft, const struct ti_leds_levels *before);
void ti_leds_give_nearest(struct ti_leds_draft *draft, unsigned int output, u8 level, u8 ceiling);

/* plan-waves.c */
void ti_leds_keep_fades(struct ti_leds_draft *draft, unsigned long outputs);
void ti_leds_list_waves(const struct ti_leds_draft *draft, struct ti_leds_wave_groups *list);
struct ti_leds_choice ti_leds_choose_waves(const struct ti_leds_draft *draft,
					   const struct ti_leds_wave_groups *list,
					   unsigned long outputs);

/* plan-varying.c */
void ti_leds_reserve_varying(struct ti_leds_draft *draft);
void ti_leds_place_varying(struct ti_leds_plan *plan, const struct ti_leds_input *in,
			   unsigned long outputs);

/* plan-generators.c */
unsigned long ti_leds_plan_generators(struct ti_leds_plan *plan, const struct ti_leds_input *in);

#endif
