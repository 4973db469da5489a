# SPDX-License-Identifier: GPL-2.0-only
# Read the table doctor/wiring, and keep what config.txt says to the board and to overlays that
# are not ours, for wiring.awk. It sees each record before lines.awk does.
#
#   OtherName[n], OtherLine[n]   overlay number n
#   Set[n, name], SetBy[n, name] a parameter's last value and line; n is 0 for the board
#   Named[n]                     those of its parameters that seem to be GPIO numbers
#   Giver[bus]                   the overlay that gives a bus or the PWM its pins
#   Unsure[line]                 the filter, for a line that only may apply
#
# From the environment: MODELS lists this board's model filters, if they are known.

# It may be, if the model is not known.
function is_model(models,    list, count) {
	for (count = split(models, list, ","); count; count--)
		if (has_word(ENVIRON["MODELS"], list[count]))
			return 1
	return models == "-" || ENVIRON["MODELS"] == ""
}

function words_from(first, cell,    text) {
	for (; first in cell; first++)
		text = text (text == "" ? "" : " ") cell[first]
	return text
}

function read_wiring(    row, cell, i) {
	while ((getline row < (ENVIRON["TOOLS"] "/doctor/wiring")) > 0) {
		split(row, cell, " ")
		if (cell[1] == "overlay" && is_model(cell[3])) {
			Gives[cell[2]] = cell[4]
			OverlayPins[cell[2]] = words_from(5, cell)
			Rows[++RowCount] = cell[2]
		} else if (cell[1] == "bus") {
			BusPins[cell[2]] = words_from(3, cell)
			Buses[++BusCount] = cell[2]
		} else if (cell[1] == "board") {
			for (i = 3; i in cell; i++)
				Sets[cell[i]] = cell[2]
		} else if (cell[1] == "channel" && is_model(cell[3])) {
			ChannelPins[cell[2]] = ChannelPins[cell[2]] " " words_from(4, cell)
		} else if (cell[1] == "reserved") {
			Reserved[cell[2], cell[3], number(cell[4])] = words_from(5, cell)
		}
	}
}

function set(n, name, value) {
	if (!((n, name) in Set) && name ~ /(^gpiopin|gpio|_pin|^interrupt)$/)
		Named[n] = Named[n] " " name
	Set[n, name] = value
	SetBy[n, name] = Here
}

# A parameter goes to the overlay above it if that has one of the name, and else to the board.
# The KMS overlays have an audio of their own, which is HDMI's.
function read_other_parameters(text,    words, count, i, name, bus) {
	if (Ours && text !~ /audio|i2|spi|uart/)
		return
	count = split_words(text, words)
	bus = Other && OtherName[Other] in Gives ? Gives[OtherName[Other]] : "-"
	for (i = 1; i <= count; i++) {
		name = name_of(words[i])
		if (Ours && has_word(Parameters[Ours], name))
			continue
		if (name == "baudrate" && bus != "-")
			set(0, bus ":hz", value_of(words[i]))
		else if (name in Sets && !(Other && (is_bus_choice(name) || name == "audio" && OtherName[Other] ~ /^vc4-kms/)))
			set(0, Sets[name], value_of(words[i]))
		else if (name ~ /^pins_[0-9]+_[0-9]+$/)
			set(Other, "pins", substr(name, 6))
		else if (!Ours)
			set(Other, name, value_of(words[i]))
	}
}

# Many overlays choose their bus as ours do.
function is_bus_choice(name) {
	return Key == "dtoverlay" && name ~ /^i2c([0-9]|_csi_dsi)$/
}

function read_other_overlay(    name) {
	name = overlay_name($6)
	Ours = is_ours(name) ? tolower(name) : ""
	Other = Ours || name == "" ? 0 : ++Others
	if (Other) {
		name = tolower(name)
		OtherName[Other] = has_word(ENVIRON["MODELS"], "pi5") && (name "-pi5") in Gives ? name "-pi5" : name
		OtherLine[Other] = Here
		if (OtherName[Other] in Gives)
			Giver[Gives[OtherName[Other]]] = Other
	}
	if (Ours)
		OthersAbove[Here] = Others
	read_other_parameters(Rest)
}

BEGIN {
	Other = 0
	read_wiring()
}

{
	Here = $2 ": \"" $8 "\""
	Key = $5 == "device_tree_overlay" ? "dtoverlay" : $5 == "device_tree_param" ? "dtparam" : $5
	if ($1 == "maybe")
		Unsure[Here] = $4
}

$1 == "yes" || $1 == "maybe" {
	if (Key == "dtoverlay")
		read_other_overlay()
	else if (Key == "dtparam")
		read_other_parameters($6)
	else if (Key == "enable_uart")
		set(0, "uart0", $6)
}
