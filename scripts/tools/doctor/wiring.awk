# SPDX-License-Identifier: GPL-2.0-only
# Check overlay number Load against the rest of config.txt, which others.awk has read: its pins,
# its bus and its PWMs.
#
# From the environment: HAT is the name of a HAT, whose EEPROM may hold an overlay.

function place_of_line(line) {
	return substr(line, 1, index(line, ": \"") - 1)
}

# Give a pin or a PWM channel to a user, whose line asks for it. That is the line of overlay
# number load, or serves it; load is 0 for a user that is none of our concern. A clash with a
# user that is only a guess is a note.
function take(thing, user, line, load, is_guess,    level) {
	if (thing in User && (load || UserLoad[thing]) && (level = clash_level(UserLine[thing], line))) {
		if (is_guess || UserIsGuess[thing])
			level = "note"
		if (load)
			report_taken(level, thing, user, line, load, User[thing], UserLine[thing])
		else
			report_taken(level, thing, User[thing], UserLine[thing], UserLoad[thing], user, line)
	}
	if (thing in User && !(UserLine[thing] in Unsure) && !UserIsGuess[thing])
		return
	User[thing] = user
	UserLine[thing] = line
	UserLoad[thing] = load
	UserIsGuess[thing] = is_guess
}

function report_taken(level, thing, user, line, load, rival, rival_line) {
	Load = load
	if (rival_line != line && rival_line != Where[load])
		rival = rival " (" place_of_line(rival_line) ")"
	report(level, line, rival " and " user (level == "note" ? " may" : "") " clash: both want " thing,
	       "move one of them to another " (thing ~ /^GPIO/ ? "GPIO" : "channel"))
}

# Fill pins with the GPIOs of another overlay that the table knows, each by its parameter if
# it has one. Returns how many there are.
function pins_of(n, pins, names,    words, count, i, word, total) {
	if (!(OtherName[n] in Gives))
		return 0
	count = (n, "pins") in Set ? split(Set[n, "pins"], words, "_") : split(OverlayPins[OtherName[n]], words, " ")
	for (i = 1; i <= count; i++) {
		if (split(words[i], word, "/") == 2 && is_on(n, word[2]))
			continue
		names[++total] = name_of(words[i])
		pins[total] = (n, names[total]) in Set ? number(Set[n, names[total]]) : \
			      index(words[i], "=") ? value_of(words[i]) : word[1]
	}
	return total
}

function is_on(n, name) {
	return (n, name) in Set && !is_off(Set[n, name])
}

function take_overlays_pins(n,    bus, load, pins, names, count, i, known, line) {
	bus = OtherName[n] in Gives ? Gives[OtherName[n]] : "-"
	if (bus != "-" && Giver[bus] != n)
		return
	load = bus in UsedBy ? UsedBy[bus] : 0
	count = pins_of(n, pins, names)
	for (i = 1; i <= count; i++) {
		known = known " " names[i]
		line = (n, names[i]) in SetBy && !(OtherLine[n] in Unsure) ? SetBy[n, names[i]] : OtherLine[n]
		if (pins[i] >= 0)
			take("GPIO " pins[i], "the overlay " OtherName[n], line, load)
	}
	count = split(Named[n], names, " ")
	for (i = 1; i <= count; i++)
		if (!has_word(known, names[i]) && number(Set[n, names[i]]) >= 0)
			take("GPIO " number(Set[n, names[i]]), n ? "the overlay " OtherName[n] : names[i],
			     SetBy[n, names[i]], 0, names[i] !~ /^gpio(_?pin)?$/)
}

# The pins of I2S are in use only while a sound card is, and the UART may be elsewhere.
function take_bus_pins(bus,    load, pins, count, i) {
	load = bus in UsedBy ? UsedBy[bus] : 0
	count = bus in Giver || !load && !is_on(0, bus) ? 0 : split(BusPins[bus], pins, " ")
	for (i = 1; i <= count; i++)
		take("GPIO " pins[i], "the bus " bus, load ? Where[load] : SetBy[0, bus], load, bus ~ /i2s|uart/)
}

function take_others_pins(    n) {
	for (n = 1; n <= Loads; n++) {
		if (!(bus_of(n) in UsedBy) || Applies[UsedBy[bus_of(n)]] != "yes")
			UsedBy[bus_of(n)] = n
		if ((n, "g1_pwm") in Value || (n, "g2_pwm") in Value)
			UsedBy["pwm"] = n
	}
	for (n = 1; n <= BusCount; n++)
		take_bus_pins(Buses[n])
	for (n = 0; n <= Others && Reports <= MAX_REPORTS; n++)
		take_overlays_pins(n)
}

function take_own_pins(    names, count, i, name) {
	count = split(Parameters[Chip[Load]], names, " ")
	for (i = 1; i <= count; i++) {
		name = names[i]
		if (name ~ /_(pin|pwm)$/ && is_given(name) && number(Value[Load, name]) >= 0)
			take((name ~ /pwm/ ? "PWM channel " : "GPIO ") number(Value[Load, name]), name,
			     Applies[Load] == "yes" ? Line[Load, name] : Where[Load], Load)
	}
}

# The first overlay that gives the bus on this board, with that parameter if one is named.
function overlay_for(bus, parameter,    i) {
	for (i = 1; i <= RowCount; i++)
		if (Gives[Rows[i]] == bus && (parameter == "" || index(OverlayPins[Rows[i]], parameter)))
			return Rows[i]
	return ""
}

# A HAT, or an overlay that the table lacks, may do the work of the missing one.
function may_be_given(bus,    n, unknown) {
	for (n = 1; n <= Others; n++)
		if (!(OtherName[n] in Gives) && (++unknown > MAX_REPORTS || overlay_mentions(OtherName[n], bus)))
			return 1
	return ENVIRON["HAT"] != "" || works_at(bus)
}

function report_missing(name, bus, overlay) {
	report(may_be_given(bus) ? "note" : "problem", Line[Load, name],
	       name " needs the overlay " overlay ", which no line loads",
	       "put dtoverlay=" overlay " above the chip's dtoverlay line")
}

# A Pi 5 has buses named i2c4 and i2c6 for its camera connectors.
function check_bus(bus,    select, wanted, n) {
	select = Bus[Chip[Load]] == "spi" ? "cs" address_of(Load) "_pin" : ""
	wanted = overlay_for(bus, select)
	n = bus in Giver ? Giver[bus] : 0
	if (!n && (bus in BusPins || (Load, "i2c-path") in Value))
		return
	if (wanted == "")
		report(is_model("pi5") ? "note" : "problem", Line[Load, BusOf[Load]],
		       "no overlay gives " bus " pins on this " ENVIRON["MODEL"], "use another bus")
	else if (!n)
		report_missing(BusOf[Load], bus, wanted)
	else if (select && !index(OverlayPins[OtherName[n]], select))
		report_against(OtherLine[n], OtherName[n] " gives no chip select " address_of(Load),
			       "load " wanted " in its place")
	else if (select && !(bus in BusPins) && n > OthersAbove[Where[Load]])
		report_against(OtherLine[n], "the chip select does not exist yet, as " OtherName[n] " comes later",
			       "put that line above this one")
	else if (select && is_on(n, "no_miso") && !is_given("no_miso"))
		report_against(OtherLine[n], OtherName[n] " gives up MISO", "add no_miso to this line too")
}

# Something is wrong with our line, if another one applies too.
function report_against(line, what, fix, is_guess,    level) {
	if ((level = clash_level(line, Where[Load])))
		report(is_guess ? "note" : level, Where[Load], what " (" place_of_line(line) ")", fix)
}

function check_pwm(name,    channel, pins, names, count) {
	if (!is_given(name))
		return
	channel = number(Value[Load, name])
	if (!(channel in ChannelPins))
		return report("problem", Line[Load, name], "this " ENVIRON["MODEL"] " has no PWM channel " channel,
			      "give 0 or 1")
	if (!("pwm" in Giver))
		return report_missing(name, "pwm", is_given("g1_pwm") && is_given("g2_pwm") ? "pwm-2chan" : "pwm")
	for (count = pins_of(Giver["pwm"], pins, names); count; count--)
		if (has_word(ChannelPins[channel], pins[count]))
			return
	report_against(OtherLine[Giver["pwm"]],
		       name " is channel " channel ", to which " OtherName[Giver["pwm"]] " gives no pin",
		       "that channel comes out on GPIO" ChannelPins[channel] "; choose the pin and the channel to match",
		       may_be_given("pwm"))
}

# Only the boards with a headphone jack are sure to use the PWM for sound.
function check_audio() {
	if ((is_given("g1_pwm") || is_given("g2_pwm")) && is_on(0, "audio") && is_model("pi0,pi1,pi2,pi3,pi4"))
		report_against(SetBy[0, "audio"], "the headphone output uses the PWM too, as audio is on",
			       "write dtparam=audio=off there, or use g1_pin and g2_pin", ENVIRON["MODEL"] !~ /Model [AB]/)
}

# Before the Pi 5, the connectors' bus is a branch of i2c0.
function check_clock(bus,    limit) {
	limit = fact(Chip[Load], "MAX_HZ")
	bus = (bus == "i2c_csi_dsi" && !is_model("pi5") ? "i2c0" : bus) ":hz"
	if ((0, bus) in Set && number(Set[0, bus]) > limit + 0)
		report_against(SetBy[0, bus], "the " Chip[Load] " takes at most " limit " Hz, and its bus is set to " \
			       Set[0, bus], "lower that baud rate to " limit ", or move the chip to another bus")
}

function check_miso(bus) {
	if (Bus[Chip[Load]] != "spi" || is_given("no_miso"))
		return
	if (bus in DrivesMiso)
		report_against(DrivesMiso[bus], "SER OUT is always driven, so this chip cannot share MISO with another",
			       "chain the chips and give chain=; or leave one SER OUT open, and give its line no_miso")
	else
		DrivesMiso[bus] = Where[Load]
}

function check_wiring(    was_faulty) {
	was_faulty = Load in Faulty
	take_own_pins()
	check_miso(bus_of(Load))
	check_clock(bus_of(Load))
	# A line that has to be mended may then ask for another bus or channel.
	if (was_faulty)
		return
	check_bus(bus_of(Load))
	check_pwm("g1_pwm")
	check_pwm("g2_pwm")
	check_audio()
}
