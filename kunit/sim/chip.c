// SPDX-License-Identifier: GPL-2.0-only
/*
 * What all models have in common: time, power, and a record of their pins.
 *
 * Nothing ticks. A model is run up to the present whenever something touches it
 * or looks at it, so a blinking chip costs no timer and goes on through suspend.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/export.h>
#include <linux/pm.h>
#include <linux/sched.h>
#include <linux/string.h>

#include "sim.h"

/* A shorter gap is lost in any chip's own PWM, so it does not start a new pulse. */
#define SIM_GAP_US	500
/* Long enough for any chip to wake and take a change */
#define SIM_SETTLE_US	30000

static void sim_record_edge(struct sim_pin *pin, ktime_t now)
{
	bool was_lit = pin->level;
	u32 us = ktime_us_delta(now, pin->edge_at);

	if (pin->edge_at) {
		pin->min_us[was_lit] = min_not_zero(pin->min_us[was_lit], us);
		pin->max_us[was_lit] = max(pin->max_us[was_lit], us);
	}
	pin->pulses += !was_lit && (!pin->edge_at || us > SIM_GAP_US);
	pin->edge_at = now;
}

static void sim_record(struct sim_chip *chip)
{
	for (unsigned int i = 0; i < chip->num_pins; i++) {
		u8 level = chip->running ? chip->model->level(chip, i) : 0;
		struct sim_pin *pin = &chip->pins[i];

		if (level == pin->level)
			continue;
		if (!level || !pin->level)
			sim_record_edge(pin, chip->now);
		pin->level = level;
		pin->peak = max(pin->peak, level);
		pin->least = min_not_zero(pin->least, level);
		pin->changes++;
		pin->changed_at = chip->now;
		chip->trace[chip->events++ % SIM_TRACE_LEN] = (struct sim_event) {
			chip->now, i, level
		};
		if (level && i < 32 && chip->kill_pins & BIT(i)) {
			pr_info("sim: %s cut the power\n", chip->name);
			pm_power_off();
		}
	}
}

/* Take in whatever has just been done to @chip, and simulate it up to @until. */
void sim_run(struct sim_chip *chip, ktime_t until)
{
	ktime_t next;

	lockdep_assert_held(&sim_lock);

	for (;;) {
		next = chip->running ? chip->model->tick(chip) : KTIME_MAX;
		sim_record(chip);
		if (next > until)
			break;
		chip->now = next;
	}
	chip->now = max(chip->now, until);

	if (chip->lines[SIM_ERROR] >= 0 && next != KTIME_MAX)
		hrtimer_start(&chip->timer, next, HRTIMER_MODE_ABS);
}

/* An enable or reset wire that nothing drives is strapped so that the chip runs. */
static bool sim_wire_is(const struct sim_chip *chip, enum sim_wire wire, bool level)
{
	return sim_line(chip->lines[wire], level) == level;
}

/* A switched supply is off until its regulator turns it on. */
static bool sim_is_supplied(const struct sim_chip *chip)
{
	int line = chip->lines[SIM_SUPPLY];

	if (chip->unplugged || chip->domain_off)
		return false;
	return line < 0 || sim_line(line, chip->supply_is_low) != chip->supply_is_low;
}

/* Follow a change of the supply, enable or reset wire, the power domain or the plug. */
void sim_check_power(struct sim_chip *chip)
{
	bool supplied = sim_is_supplied(chip);
	bool running = supplied && sim_wire_is(chip, SIM_RESET, true) &&
		       sim_wire_is(chip, SIM_ENABLE, !chip->model->enable_is_low);
	bool changed = running != chip->running;

	chip->running = running;
	if (changed && chip->model->power_changed)
		chip->model->power_changed(chip);
	if (changed) {
		chip->running_at = chip->now;
		chip->selected = false;
		chip->hung = false;
		chip->stats.resets += !running;
		chip->model->reset(chip);
	}
	if (supplied != chip->supplied) {
		chip->supplied_at = chip->now;
		chip->ramp_end = ktime_add_ms(chip->now, sim_knobs.ramp_ms);
	}
	chip->supplied = supplied;
	sim_run(chip, chip->now);
}

/* A dip in the supply that the host had no part in, and so is not held to account for. */
void sim_cycle_power(struct sim_chip *chip)
{
	sim_run(chip, ktime_get_boottime());
	chip->hung = false;
	chip->model->reset(chip);
	sim_run(chip, chip->now);
}

void sim_violation(struct sim_chip *chip, const char *fmt, ...)
{
	struct va_format what = { .fmt = fmt };
	va_list args;

	chip->stats.violations++;
	if (sim_knobs.lenient)
		return;

	va_start(args, fmt);
	what.va = &args;
	pr_err("sim: VIOLATION: %s %s: %pV\n", chip->model->names[0], chip->name, &what);
	va_end(args);
}

/* Bring the record of @chip's pins up to the present. */
void sim_update(struct sim_chip *chip)
{
	mutex_lock(&sim_lock);
	sim_run(chip, ktime_get_boottime());
	mutex_unlock(&sim_lock);
}
EXPORT_SYMBOL_GPL(sim_update);

static void sim_forget(struct sim_pin *pin)
{
	*pin = (struct sim_pin) { .level = pin->level, .peak = pin->level, .least = pin->level };
}

/* Start a new record of one pin. */
void sim_mark_pin(struct sim_chip *chip, unsigned int pin)
{
	mutex_lock(&sim_lock);
	sim_run(chip, ktime_get_boottime());
	sim_forget(&chip->pins[pin]);
	mutex_unlock(&sim_lock);
}
EXPORT_SYMBOL_GPL(sim_mark_pin);

/* Start a new record of @chip's pins and traffic. */
void sim_mark(struct sim_chip *chip)
{
	mutex_lock(&sim_lock);
	sim_run(chip, ktime_get_boottime());
	for (unsigned int i = 0; i < chip->num_pins; i++)
		sim_forget(&chip->pins[i]);
	chip->stats = (struct sim_stats) {};
	chip->events = 0;
	chip->told = 0;
	chip->closed.end = 0;
	mutex_unlock(&sim_lock);
}
EXPORT_SYMBOL_GPL(sim_mark);

/*
 * Make a record of @seconds in which the caller sleeps. A shell that works, or that reads
 * the record, would hold up the driver's worker and so bend the times that it measures.
 */
static void sim_record_quietly(struct sim_chip *chip, unsigned int seconds)
{
	usleep_range_state(SIM_SETTLE_US, SIM_SETTLE_US, TASK_IDLE);
	sim_mark(chip);
	usleep_range_state(seconds * USEC_PER_SEC, seconds * USEC_PER_SEC, TASK_IDLE);

	mutex_lock(&sim_lock);
	sim_run(chip, ktime_get_boottime());
	chip->closed.end = chip->now;
	chip->closed.stats = chip->stats;
	chip->closed.events = chip->events;
	memcpy(chip->closed.pins, chip->pins, chip->num_pins * sizeof(*chip->pins));
	mutex_unlock(&sim_lock);
}

static void sim_set_plugged(struct sim_chip *chip, bool plugged)
{
	/* The host did not do this, so the rules for the timing of its pins do not apply. */
	chip->supplied_at = 0;
	chip->running_at = 0;
	chip->unplugged = !plugged;
	sim_check_power(chip);
	chip->supplied_at = 0;
	chip->running_at = 0;
}

/* "mark", "record", "unplug", "plug", "dip", "hang", "kills PIN", or a word of the model's own. */
int sim_command(struct sim_chip *chip, const char *word, unsigned int number)
{
	int ret = 0;

	if (!strcmp(word, "mark")) {
		sim_mark(chip);
		return 0;
	}
	if (!strcmp(word, "record")) {
		sim_record_quietly(chip, number);
		return 0;
	}

	mutex_lock(&sim_lock);
	sim_run(chip, ktime_get_boottime());
	if (!strcmp(word, "unplug") || !strcmp(word, "plug"))
		sim_set_plugged(chip, word[0] == 'p');
	else if (!strcmp(word, "dip"))
		sim_cycle_power(chip);
	else if (!strcmp(word, "hang"))
		chip->hung = true;
	else if (!strcmp(word, "kills") && number < 32)
		chip->kill_pins |= BIT(number);
	else
		ret = chip->model->command ? chip->model->command(chip, word, number) : -EINVAL;
	sim_run(chip, chip->now);
	mutex_unlock(&sim_lock);
	return ret;
}
EXPORT_SYMBOL_GPL(sim_command);
