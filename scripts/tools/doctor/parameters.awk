# SPDX-License-Identifier: GPL-2.0-only
# Check the parameters of the overlay that lines.awk is reading, which is number Load.
# Value[load, name] keeps each, and Line[load, name] where it was given.
#
# From the environment: BASE lists the parameters of the board's own tree, and BOUND each
# chip@address and chip@bus that works.

# Split at commas and spaces, but not within quotes. Returns how many words there are.
function split_words(text, words,    count, i, letter, quote, word) {
	for (i = 1; i <= length(text) + 1; i++) {
		letter = substr(text, i, 1)
		if (quote != "" && letter == quote) {
			quote = ""
		} else if (quote == "" && letter ~ /["']/ && word ~ /=$/) {
			quote = letter
		} else if (letter != "" && (quote != "" || letter !~ /[, ]/)) {
			word = word letter
		} else {
			Spaced = Spaced || letter == " "
			if (word != "")
				words[++count] = word
			word = ""
		}
	}
	return count + 0
}

function name_of(word) {
	sub(/=.*/, "", word)
	return word
}

function value_of(word) {
	return index(word, "=") ? substr(word, index(word, "=") + 1) : "on"
}

function is_boards(name) {
	return name in Sets || has_word(ENVIRON["BASE"], name)
}

function works_at(place) {
	return has_word(ENVIRON["BOUND"], Chip[Load] "@" place)
}

# The nearest parameter. One for an output keeps its kind, or failing that its number.
function nearest_parameter(name, limit,    list, stem, n, step) {
	list = Parameters[Chip[Load]]
	name = tolower(name)
	if (match(name, "^" PER_OUTPUT) && (name ~ /[0-9]/ || name !~ /^max./)) {
		stem = substr(name, 1, RLENGTH)
		n = match(name, /[0-9]+/) ? substr(name, RSTART, RLENGTH) + 0 : 0
		for (step = least(n, Outputs[Chip[Load]]); step >= 0; step--)
			if (has_word(list, stem step))
				return stem step
	}
	sub(/^(i2c_?)?(address|reg)$/, "addr", name)
	if (name ~ /^(reset|rst|en|enable)(_?(pin|gpio))?$/)
		name = name ~ /^r/ && has_word(list, "reset_pin") || !has_word(list, "en_pin") ? \
		       "reset_pin" : "en_pin"
	if (!((Chip[Load], name, limit) in Nearest))
		Nearest[Chip[Load], name, limit] = nearest(name, list, limit)
	return Nearest[Chip[Load], name, limit]
}

# A dtparam line below our overlay may as well be for the board.
function is_for_us(text,    words, count, i, name) {
	sub(/^[ =]+/, "", text)
	count = split_words(text, words)
	for (i = 1; i <= count; i++) {
		name = name_of(words[i])
		if (has_word(Parameters[Chip[Load]], name) || is_unknown(name))
			return 1
	}
	return 0
}

# One that is far from all of ours may be for the tree of another model.
function is_unknown(name) {
	return !is_boards(name) && (Key == "dtoverlay" || nearest_parameter(name, 1 + (length(name) > 5)))
}

function read_parameters(text, spaced,    words, count, i, name, reports) {
	Spaced = spaced
	reports = Reports
	count = split_words(text, words)
	for (i = 1; i <= count; i++) {
		name = name_of(words[i])
		if (has_word(Parameters[Chip[Load]], name))
			read_parameter(name, value_of(words[i]), name != words[i])
		else if (is_unknown(name))
			problem(Chip[Load] " has no parameter " name,
				"the nearest is " nearest_parameter(substr(name, 1, 20), 20) \
				(Spaced ? "; a value with a space needs quotes" : "") "; README.overlays lists them")
	}
	if (Spaced && reports == Reports)
		report("note", Here, "the firmware may not take a space between parameters",
		       "part them with a comma alone")
}

function is_bus(name) {
	return name ~ /^(i2c|spi)/
}

function is_switch(name) {
	return name ~ /^((retain|suspendoff|activelow|rgb|gpio|diag)[0-9]+|no_miso|swreset)$/ ||
	       (is_bus(name) && name != "i2c-path")
}

function is_off(value) {
	return value ~ /^(n|no|off|false)$/ || number(value) == 0
}

function read_parameter(name, value, given) {
	if ((Load, name) in Line && Line[Load, name] == Here && Value[Load, name] != value)
		problem(name " is given twice, and only the last counts", "take one out")
	if (is_bus(name))
		choose_bus(name, value, given)
	Value[Load, name] = value
	Line[Load, name] = Here

	if (value ~ /=/)
		problem(name " has the value " value, "a comma or a newline is missing in it")
	else if (is_switch(name))
		check_switch(name, value)
	else if (!given || value == "")
		problem(name " needs a value", "write " name "= and the value")
	else if (name == "addr" || name == "allcall")
		check_address(name, value)
	else if (name ~ /_pin$/)
		check_number(name, value, 0, 53, "a GPIO number")
	else if (name ~ /_pwm$/)
		check_number(name, value, 0, 3, "a PWM channel, which is not the GPIO's number")
	else if (name ~ /^pwm/)
		check_number(name, value, 0, Outputs[Chip[Load]] - 1, "an output")
	else if (name ~ /^brightness/)
		check_number(name, value, 0, 255, "a brightness")
	else if (name ~ /^max/)
		check_limit(name, value)
	else if (name == "chain")
		check_number(name, value ~ /^0/ ? "" : value, 1, 16, "the number of chips")
	else if (name == "speed")
		check_number(name, value, 1, fact(Chip[Load], "MAX_HZ") + 0, "the clock in Hz")
	else if (name ~ /^state/)
		check_state(name, value)
	else if (name ~ /^trig/ && !Triggers[value]++ && ++TriggerCount <= MAX_REPORTS)
		print "trigger", visible(Here), visible(value)
}

# The board has parameters with the names of some of ours. People write those with "=on".
function choose_bus(name, value, given,    meant) {
	meant = !given || has_output_parameter($8) || works_at(name)
	if (Key == "dtparam" && is_boards(name) && name != bus_of(Load) && !is_off(value))
		report(meant ? "note" : "problem", Here,
		       name " goes to the overlay above, not to the board, and moves the " Chip[Load] \
		       " from " bus_of(Load) " to " name,
		       "put it above the dtoverlay line; or, if the chip is on " name ", into that line")
	else if (Load in BusOf && BusOf[Load] != name)
		report(Line[Load, BusOf[Load]] == Here ? "problem" : "note", Here,
		       BusOf[Load] " and " name " both choose the bus, and only the last counts", "take one out")
	BusOf[Load] = name
}

function check_switch(name, value) {
	if (is_bus(name) && is_off(value) && name !~ /^(i2c1|spi0-0)$/)
		problem(name "=" value " chooses that bus, as any value does",
			"leave " name " out" (Key == "dtparam" ? \
			"; if it is for the board, put it above the dtoverlay line" : ""))
	else if (is_bus(name) && is_off(value))
		report("note", Here, name "=" value " chooses that bus, as any value does", "leave " name " out")
	else if (!is_bus(name) && value !~ /^([01]|y|yes|on|true|n|no|off|false)$/ && number(value) < 1)
		problem(name " is a switch, and " value " is neither on nor off", "write " name " or " name "=off")
}

function check_number(name, value, lowest, highest, meaning) {
	if (number(value) < lowest || number(value) > highest)
		problem(name "=" Value[Load, name] " is not " meaning,
			"give a number from " lowest " to " sprintf("%d", highest))
}

function check_limit(name, value) {
	if (number(value) == 0)
		report("note", Here, name "=" value " sets no limit", "leave it out, or give a limit")
	else
		check_number(name, value, fact(Chip[Load], "STEP") + 0, 255,
			     "a limit within which the " Chip[Load] " can light an LED")
}

# An SPI chip's outputs cannot be read back.
function check_state(name, value,    states) {
	states = Bus[Chip[Load]] == "spi" ? "on off" : "on off keep"
	if (!has_word(states, value))
		problem(Chip[Load] " has no state " value, "give " name " one of: " states)
}

# RANGES is such as 0x10-0x2f,0x45.
function is_within(address, ranges,    list, count, ends, last) {
	for (count = split(ranges, list, ","); count; count--) {
		last = split(list[count], ends, "-")
		if (address >= number(ends[1]) && address <= number(ends[last]))
			return 1
	}
	return 0
}

# What the chip does with an address, if that rules it out for the parameter.
function reserved_as(name, address) {
	return (Chip[Load], name, address) in Reserved ? Reserved[Chip[Load], name, address] : ""
}

function is_8_bit(name, address, ranges) {
	return !is_within(address, ranges) && address % 2 == 0 && is_within(address / 2, ranges) &&
	       !reserved_as(name, address / 2)
}

function check_address(name, value,    chip, read, meant, ranges, usual, fits, halves, is_sure) {
	chip = Chip[Load]
	read = number(value)
	usual = name == "addr" ? Address[chip] : -1
	ranges = name == "addr" ? fact(chip, "ADDRESSES") : "0x08-0x77"
	if (ranges !~ /-/)
		ranges = sprintf("0x%02x-0x%02x", Lowest[chip], Highest[chip])
	fits = is_within(read, ranges)
	halves = is_8_bit(name, read, ranges)
	meant = value
	gsub(/^[x$]|[hH]$/, "", meant)
	meant = number("0x" meant)
	is_sure = !fits || meant == usual
	if (is_8_bit(name, meant, ranges) && !halves)
		meant /= 2

	if (reserved_as(name, read))
		problem(name "=" value " is the " chip "'s " reserved_as(name, read) " address",
			halves ? sprintf("if it is the datasheet's 8-bit value, write %s=0x%02x", name, read / 2) : \
			name == "addr" ? "give the one that its pins choose" : "give another")
	else if (name == "addr" && (read == usual || works_at(sprintf("%x", read))))
		return
	else if (is_within(meant, ranges))
		report(is_sure ? "problem" : "note", Here,
		       name "=" value (read < 0 ? " is no number" : sprintf(" is %s, so it means 0x%02x",
				       value ~ /^0/ ? "octal" : "decimal", read)),
		       sprintf("write %s=0x%02x", name, meant))
	else if (halves)
		problem(name "=" value " is an 8-bit address", sprintf("write %s=0x%02x", name, read / 2))
	else if (!fits && gsub(/-/, " to ", ranges) + gsub(/,/, " or ", ranges))
		problem(name "=" value " is no address of the " chip, "give one from " ranges)
	else if (name == "addr" && number(fact(chip, "ADDRESSES")) == usual)
		report("note", Here, "the " chip " answers only to " fact(chip, "ADDRESSES"),
		       "leave addr out, unless the chip is behind an address translator")
}

function address_of(load) {
	if (Bus[Chip[load]] == "spi")
		return load in BusOf ? substr(BusOf[load], 6) + 0 : 0
	if ((load, "addr") in Value && number(Value[load, "addr"]) >= 0)
		return least(number(Value[load, "addr"]), 65535)
	return Address[Chip[load]]
}

function bus_of(load) {
	if (!(load in BusOf))
		return Bus[Chip[load]] == "spi" ? "spi0" : "i2c1"
	return BusOf[load] == "i2c-path" ? Value[load, "i2c-path"] : \
	       BusOf[load] ~ /^spi/ ? substr(BusOf[load], 1, 4) : BusOf[load]
}

function place_of(load) {
	return bus_of(load) "@" address_of(load)
}
