# SPDX-License-Identifier: GPL-2.0-only
# The table of chips, in the folder TOOLS: their overlays' parameters, facts and misspellings.

function list_parameters(chip, own,    list, words, count, i, n) {
	list = Bus[chip] == "i2c" ? "addr i2c0 i2c1 i2c3 i2c4 i2c5 i2c6 i2c_csi_dsi i2c-path" : \
	       "spi0-0 spi0-1 spi1-0 spi1-1 spi1-2 speed"
	count = split("dim,label,trig,state,retain,suspendoff,activelow,rgb,intensity," own, words, ",")
	for (i = 1; i <= count; i++) {
		if (words[i] !~ "^" PER_OUTPUT "$")
			list = list " " words[i]
		else
			for (n = 0; n + width(words[i]) <= reach(chip, words[i]); n += width(words[i]))
				list = list " " words[i] n
	}
	return list
}

# How many outputs have a parameter. Only those that can be colours have an intensity.
function reach(chip, stem) {
	return Outputs[chip] - (stem == "intensity" ? Outputs[chip] % 3 : 0)
}

# How many outputs a parameter takes.
function width(stem) {
	return stem == "rgb" ? 3 : stem == "diag" ? 2 : 1
}

# The chip whose name this nearly is, whatever its case, its punctuation and the words round it.
function nearest_chip(name, limit) {
	name = tolower(name)
	gsub(/[^a-z0-9]/, "", name)
	sub(/^(ti)?(leds?)?/, "", name)
	sub(/(q1)?(leds?)?(overlay)?(dtbo|dtb|dts)?$/, "", name)
	if (!((name, limit) in NearestChip))
		NearestChip[name, limit] = name ~ /[0-9].*[0-9]/ ? nearest(name, Chips, limit) : ""
	return NearestChip[name, limit]
}

function fact(chip, name) {
	return (chip, name) in Facts ? Facts[chip, name] : Facts["", name]
}

function read_chips(    row, cell, count, chip, pair) {
	while ((getline row < (ENVIRON["TOOLS"] "/chips")) > 0) {
		sub(/#.*/, "", row)
		count = split(row, cell, " ")
		if (row !~ /^[a-z]/) {
			for (; count; count--)
				if (split(cell[count], pair, "="))
					Facts[chip, pair[1]] = pair[2]
			continue
		}
		chip = cell[1]
		Chips = Chips " " chip
		Vendor[chip] = cell[2]
		Bus[chip] = cell[3]
		Outputs[chip] = cell[4] + 0
		Address[chip] = number(cell[5])
		Lowest[chip] = number(cell[6])
		Highest[chip] = number(cell[7])
		Also[chip] = cell[8]
		Parameters[chip] = list_parameters(chip, cell[9])
	}
}

BEGIN {
	PER_OUTPUT = "(label|trig|state|retain|suspendoff|brightness|max|breathe|activelow|rgb|intensity|gpio|diag)"
	read_chips()
}
