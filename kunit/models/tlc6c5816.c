// SPDX-License-Identifier: GPL-2.0-only
/*
 * Model of a chain of TLC6C5816-Q1, bit by bit. Chip 0 is nearest to the host.
 *
 * The chain may have plain registers too: a shift register, a latch and one gate. They are
 * where ti,chain-parts says, or where ti-leds,sim-parts does if the board is to differ from that.
 *
 * Commands: "open N", "short N" and "mend N" for the LED on output N; "hot N" and
 * "cool N" for chip N; "stuck 1" holds ERR low, as a wiring fault would; "deglitch N"
 * makes a fault take N microseconds to show, in place of the typical time; "clock N" shifts
 * the 24 bits of N in, as traffic does that the SPI core knows nothing of; "pulse" moves
 * the chip select with no clocks, as the next boot's firmware may.
 */

#include <linux/math64.h>
#include <linux/string.h>

#include "../sim/sim.h"

#define PINS		16
#define BITS		24
#define DEGLITCH_NS	35000

#define TSD		0x80
#define CMD_ERR		0x40

/* An LED's state, as its two bits in the status */
enum { HEALTHY, SHORTED, OPEN };

struct unit {
	u32 shift;
	u32 config;
	u32 flags;
	ktime_t seen_since[PINS / 2];
	bool latched;
	bool gate_open[2];
	/* The world outside, which no reset changes */
	u8 leds[PINS];
	unsigned int first_pin;
	unsigned int pins;
	int plain_gate;
	bool hot;
	bool stuck;
	u32 deglitch_ns;
};

static bool is_plain(const struct unit *unit)
{
	return unit->pins < PINS;
}

static unsigned int length(const struct unit *unit)
{
	return is_plain(unit) ? unit->pins : BITS;
}

static struct unit *unit_of(struct sim_chip *chip, unsigned int pin)
{
	struct unit *unit = (struct unit *)chip->state + pin / PINS;

	while (pin >= unit->first_pin + unit->pins)
		unit++;
	return unit;
}

/* 7.3.9.3, as a shift register that feeds its top bit back into bits 0 and 1. */
static u32 crc6(u32 data)
{
	u32 crc = 0;

	for (int bit = BITS - 1; bit >= 0; bit--)
		crc = (crc << 1 & 0x3f) ^ ((crc >> 5 ^ data >> bit) & 1 ? 0x03 : 0);
	return crc;
}

/* A gate is open while low. With nothing wired to it, it is tied to ground. */
static u8 gate_level(const struct sim_chip *chip, unsigned int gate, u64 *open_ns)
{
	int line = chip->lines[SIM_GATE1 + gate];
	u8 level;

	if (chip->pwms[gate] >= 0)
		level = sim_pwm_low_level(chip->pwms[gate], open_ns);
	else
		level = line >= 0 && sim_line(line, true) ? 0 : SIM_FULL;
	if (level == SIM_FULL || !level)
		*open_ns = level ? U64_MAX : 0;
	return level;
}

static u8 tlc6c5816_level(struct sim_chip *chip, unsigned int pin)
{
	const struct unit *unit = unit_of(chip, pin);
	u64 open_ns;

	pin -= unit->first_pin;
	if (unit->hot || !(unit->config & BIT(pin)))
		return 0;
	if (is_plain(unit) && unit->plain_gate < 0)
		return SIM_FULL;
	return gate_level(chip, is_plain(unit) ? unit->plain_gate : pin / 8, &open_ns);
}

static u32 deglitch_ns(const struct sim_chip *chip)
{
	return ((struct unit *)chip->state)->deglitch_ns ?: DEGLITCH_NS;
}

/* 7.3.6 */
static bool is_contradictory(u32 config, unsigned int pair)
{
	return config & BIT(16 + pair) && config & BIT(2 * pair + 1);
}

/* 7.3.4: the flag that the comparators of @pair call for now. */
static u32 sensed(const struct sim_chip *chip, const struct unit *unit, unsigned int pair)
{
	u64 open_ns;

	if (!unit->leds[2 * pair] || unit->hot || !(unit->config & BIT(16 + pair)) ||
	    !(unit->config & BIT(2 * pair)) || is_contradictory(unit->config, pair))
		return 0;
	gate_level(chip, pair / 4, &open_ns);
	return open_ns >= deglitch_ns(chip) ? unit->leds[2 * pair] << (8 + 2 * pair) : 0;
}

/* When a fault that is there @since shows next. Under a PWM it must last within one pulse. */
static ktime_t shows_at(const struct sim_chip *chip, unsigned int gate, ktime_t since)
{
	u64 open_ns, period, phase;
	ktime_t pulse, at;

	gate_level(chip, gate, &open_ns);
	if (open_ns == U64_MAX)
		return since + deglitch_ns(chip);

	period = sim_pwms[chip->pwms[gate]].period;
	div64_u64_rem(chip->now, period, &phase);
	pulse = chip->now - phase;
	at = max(since, pulse) + deglitch_ns(chip);
	return max(at, chip->now) <= pulse + open_ns ? at : pulse + period + deglitch_ns(chip);
}

/* Set the flags whose causes are there. Returns when a fault will have lasted long enough. */
static ktime_t tick_unit(struct sim_chip *chip, struct unit *unit)
{
	ktime_t next = KTIME_MAX;

	if (unit->hot && !is_plain(unit))
		unit->flags |= TSD;

	for (unsigned int pair = 0; pair < PINS / 2; pair++) {
		u32 flag = sensed(chip, unit, pair);
		ktime_t at;

		if (is_contradictory(unit->config, pair))
			unit->flags |= CMD_ERR;
		unit->seen_since[pair] = flag ? unit->seen_since[pair] ?: chip->now : 0;
		if (!(flag & ~unit->flags))
			continue;

		at = shows_at(chip, pair / 4, unit->seen_since[pair]);
		if (chip->now >= at)
			unit->flags |= flag;
		else
			next = min(next, at);
	}
	return next;
}

static void watch_gates(struct sim_chip *chip, struct unit *unit)
{
	for (int gate = 0; gate < 2; gate++) {
		bool wired = chip->pwms[gate] >= 0 || chip->lines[SIM_GATE1 + gate] >= 0;
		u64 open_ns;
		bool open = gate_level(chip, gate, &open_ns);

		if (wired && open && !unit->gate_open[gate] && !unit->latched)
			chip->stats.early_gates++;
		unit->gate_open[gate] = open;
	}
}

static ktime_t tlc6c5816_tick(struct sim_chip *chip)
{
	struct unit *units = chip->state;
	bool error = units[0].stuck;
	ktime_t next = KTIME_MAX;

	watch_gates(chip, &units[0]);
	for (unsigned int i = 0; i < chip->units; i++) {
		next = min(next, tick_unit(chip, &units[i]));
		error |= units[i].flags;
	}
	sim_pull_line(chip->lines[SIM_ERROR], !error);
	return next;
}

static bool tlc6c5816_shift(struct sim_chip *chip, bool bit)
{
	struct unit *units = chip->state;

	for (unsigned int i = 0; i < chip->units; i++) {
		u32 top = BIT(length(&units[i]) - 1);
		bool out = units[i].shift & top;

		units[i].shift = (units[i].shift & ~top) << 1 | bit;
		bit = out;
	}
	return bit;
}

/* 7.3.9: take the frame, and load the status. Flags whose causes remain are set again. */
static void tlc6c5816_latch(struct sim_chip *chip, unsigned int bits, bool damaged)
{
	bool older = sim_knobs.readings & SIM_TLC6C5816_CRC_IS_OLDER, same = true;
	struct unit *units = chip->state;
	unsigned int room = 0;

	for (unsigned int i = 0; i < chip->units; i++)
		room += length(&units[i]);
	if (bits != round_up(room, 8) && !damaged)
		sim_violation(chip, "a frame of %u bits", bits);

	for (struct unit *unit = units; unit < units + chip->units; unit++) {
		u32 config = unit->shift;

		for (unsigned int pair = 0; pair < PINS / 2; pair++)
			if (is_contradictory(config, pair) && !damaged)
				sim_violation(chip, "CMD_ERR: frame %#08x", config);

		same &= unit->latched && config == unit->config;
		if (!is_plain(unit))
			unit->shift = unit->flags | crc6(older ? unit->config : config);
		unit->flags = 0;
		tick_unit(chip, unit);
		unit->config = config;
		unit->latched = true;
	}
	chip->stats.repeats += same;
}

static void tlc6c5816_reset(struct sim_chip *chip)
{
	struct unit *units = chip->state;

	for (unsigned int i = 0; i < chip->units; i++)
		memset(&units[i], 0, offsetof(struct unit, leds));
	sim_pull_line(chip->lines[SIM_ERROR], true);
}

static int tlc6c5816_command(struct sim_chip *chip, const char *word, unsigned int number)
{
	static const char * const states[] = { "mend", "short", "open" };
	int state = match_string(states, ARRAY_SIZE(states), word);
	struct unit *units = chip->state;

	if (state >= 0 && number < chip->num_pins)
		unit_of(chip, number)->leds[number - unit_of(chip, number)->first_pin] = state;
	else if ((!strcmp(word, "hot") || !strcmp(word, "cool")) && number < chip->units)
		units[number].hot = word[0] == 'h';
	else if (!strcmp(word, "stuck"))
		units[0].stuck = number;
	else if (!strcmp(word, "clock"))
		for (int bit = BITS - 1; bit >= 0; bit--)
			tlc6c5816_shift(chip, number & BIT(bit));
	else if (!strcmp(word, "pulse") && chip->running)
		tlc6c5816_latch(chip, 0, true);
	else if (!strcmp(word, "deglitch"))
		units[0].deglitch_ns = number * NSEC_PER_USEC;
	else
		return -EINVAL;
	return 0;
}

/* The gate that the G pin of the plain register @index is wired to, or -1 for ground. */
static int find_gate(struct device_node *node, unsigned int index)
{
	int found = -1;

	for (int gate = 0; gate < 2; gate++) {
		struct device_node *bank = of_get_child_by_name(node, gate ? "bank-1" : "bank-0");
		u32 gated;

		for (int i = 0; !of_property_read_u32_index(bank, "ti,gated-chips", i, &gated); i++)
			if (gated == index && of_device_is_available(bank))
				found = gate;
		of_node_put(bank);
	}
	return found;
}

static unsigned int tlc6c5816_populate(struct sim_chip *chip, struct device_node *node)
{
	struct unit *units = chip->state;
	unsigned int pins = 0;

	for (unsigned int i = 0; i < chip->units; i++) {
		const char *part = "";

		of_property_read_string_index(node, "ti,chain-parts", i, &part);
		of_property_read_string_index(node, "ti-leds,sim-parts", i, &part);
		if (!strcmp(part, "tpic6c596") || !strcmp(part, "tlc6c598"))
			units[i].pins = 8;
		else
			units[i].pins = strcmp(part, "tlc6c5912") ? PINS : 12;
		units[i].first_pin = pins;
		units[i].plain_gate = find_gate(node, i);
		pins += units[i].pins;
	}
	return pins;
}

const struct sim_model sim_tlc6c5816 = {
	.names = { "tlc6c5816", "tlc6c5816-q1", "74hc595" },
	.pins = PINS,
	.state_size = sizeof(struct unit),
	.enable_is_low = true,
	.populate = tlc6c5816_populate,
	.reset = tlc6c5816_reset,
	.tick = tlc6c5816_tick,
	.level = tlc6c5816_level,
	.command = tlc6c5816_command,
	.shift = tlc6c5816_shift,
	.latch = tlc6c5816_latch,
};
