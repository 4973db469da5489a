# SPDX-License-Identifier: GPL-2.0-only
# Find the lines of config.txt that are meant for our overlays, and what keeps the firmware
# from taking them. It reads config-txt.awk's records, and prints these:
#
#   problem, what, fix       note, what, fix
#   trigger, line, name
#   chip, line, name, address, doubt, whether a problem was found
#
# From the environment: OVERLAYS starts the path of each overlay, and MODEL is the board's
# name. parameters.awk and wiring.awk need more.

# Bytes that a terminal hides, or that may be no UTF-8, are shown as numbers.
function visible(text,    shown) {
	while (match(text, /[^ -~]/)) {
		shown = shown substr(text, 1, RSTART - 1) HEX[substr(text, RSTART, 1)]
		text = substr(text, RSTART + 1)
	}
	return shown text
}

function report(level, where, what, fix) {
	if (level == "problem")
		Faulty[Load] = 1
	if (++Reports <= MAX_REPORTS)
		print level, visible(where ": " what), visible(fix)
	else if (Reports == MAX_REPORTS + 1)
		print "problem", "config.txt has over " MAX_REPORTS " faults", "mend these first"
}

function problem(what, fix) {
	report("problem", Here, what, fix)
}

# The first word of a dtoverlay's value, and in Rest what follows it.
function overlay_name(value) {
	sub(/^[ =]+/, "", value)
	Rest = value
	sub(/[,: ].*/, "", value)
	Rest = substr(Rest, length(value) + 2)
	return value
}

function is_ours(name) {
	return has_word(Chips, tolower(name))
}

# "echo >>" glues its line to a last line that has no newline. Within a comment, that is judged
# at the end: it does no harm if the chip has a good line too.
function check_glue(line,    head, tail, chip) {
	if (!match(line, /^[^#]*[^ #] +dt(overlay|param)=/) &&
	    !match(line, /^.*[^ #"'`(]dt(overlay|param)=/) && !match(line, /^[^#]*[^ #]\[all\]/))
		return 0
	head = substr(line, 1, RLENGTH)
	sub(/(dt(overlay|param)=|\[all\])$/, "", head)
	tail = substr(line, length(head) + 1)
	chip = tail ~ /^dtoverlay/ ? nearest_chip(overlay_name(substr(tail, 11)), 0) : ""
	if (!chip && Key == "dtoverlay")
		chip = nearest_chip(overlay_name(substr(head, index(head, "=") + 1)), 0)
	if (!chip && !(Load && line ~ /dtparam=/ && has_output_parameter(line)))
		return 0

	Glued[++GluedCount] = Here
	GluedTail[GluedCount] = tail
	GluedChip[GluedCount] = head ~ /#/ ? chip : ""
	return Key == "#" || head !~ /#/
}

function has_output_parameter(text) {
	return match(text, /[=,](label|trig|state|retain|max|rgb|diag)[0-9]+/)
}

function check_spaces(    fixed) {
	fixed = $8
	sub(/ *#.*/, "", fixed)
	if (!gsub(/ += *|= +/, "=", fixed))
		return 0
	problem("the firmware takes no spaces round =", "write " fixed)
	return 1
}

function check_length() {
	if ($7 != "")
		problem("the line is over 98 characters, and the firmware drops \"" $7 "\"",
			"move some parameters to a dtparam= line right below it")
}

# A name that no overlay on the card has may be meant for one of ours.
function check_name(name,    chip, tail, fixed) {
	tail = Rest == "" ? "" : "," Rest
	if (match(name, /^[a-z]+[0-9][a-z0-9]*[0-9]f?/) && name ~ /=/) {
		for (chip in Bus)
			if (index(name, chip) == 1)
				problem("the firmware takes " name " for the overlay's name",
					"put a comma after " chip ", or start a new line there")
		return
	}
	fixed = name
	sub(/.*\//, "", fixed)
	if (!(chip = nearest_chip(fixed, 2)) || is_file(ENVIRON["OVERLAYS"] name ".dtbo"))
		return
	problem(name ~ /\.dtbo$/ ? "the firmware adds .dtbo to the name by itself" : \
		"there is no overlay " name, "write dtoverlay=" chip tail)
}

function read_overlay(    name, parameters) {
	name = overlay_name($6 $7)
	parameters = Rest
	Load = 0
	Foreign = name
	if (!is_ours(name))
		return check_name(name)
	Foreign = "ours"
	if (check_spaces())
		return
	if (Loads == MAX_LOADS) {
		if (!TooMany++)
			report("note", Here, "only the first " MAX_LOADS " lines for these chips are checked",
			       "delete those that no board uses")
		return
	}
	Load = ++Loads
	Chip[Load] = tolower(name)
	Loaded[Chip[Load]] = LoadedUnder[$3] = 1
	Where[Load] = Here
	Applies[Load] = $1
	FilterKind[Load] = $3
	Filter[Load] = $4
	if (name != Chip[Load])
		report("note", Here, "only a FAT partition finds an overlay by its name in capitals",
		       "write " Chip[Load])
	check_length()
	read_parameters(parameters, substr($6, length(name) + 1, 1) == " ")
}

function read_dtparam() {
	if (Load) {
		if (!is_for_us($6 $7) || check_spaces())
			return
		check_length()
		read_parameters($6 $7)
	} else if (Foreign != "ours" && has_output_parameter($8)) {
		Strays[++StrayCount] = Here
		StrayName[StrayCount] = substr($8, RSTART + 1, RLENGTH - 1)
		StrayUnder[StrayCount] = Foreign
	}
}

function overlay_mentions(overlay, word,    path) {
	path = ENVIRON["OVERLAYS"] overlay ".dtbo"
	return succeeds("grep -qsF " word " " shell_word(path))
}

# A line under a filter that does not apply is judged at the end, when the others are known.
function read_skipped(key) {
	if (key == "dtoverlay" && is_ours(overlay_name($6))) {
		Skipped[++SkippedCount] = Here
		SkippedChip[SkippedCount] = tolower(overlay_name($6))
		SkippedKind[SkippedCount] = $3
		SkippedFilter[SkippedCount] = $4
		SkippedUnder = $4
	} else if (key == "dtparam" && Load && SkippedUnder != $4 && has_output_parameter($8)) {
		report("note", Here, "it stands under " $4 ", which does not apply",
		       "put [all] above it, if it is meant for this board")
	}
}

# It is meant so if this board has a line of its own: for that chip, or under such a filter.
function judge_skipped(n,    level, board) {
	if (SkippedChip[n] in Loaded)
		return
	level = "problem"
	if (SkippedKind[n] in LoadedUnder || SkippedKind[n] == "none" && (Loads || ENVIRON["BOUND"] != ""))
		level = "note"
	board = SkippedKind[n] ~ /model|serial/ && ENVIRON["MODEL"] != "" ? " to this " ENVIRON["MODEL"] : ""
	report(level, Skipped[n], "it stands under " SkippedFilter[n] ", which does not apply" board,
	       "put a line with [all] above it, or above the include that brings it")
}

function doubt(load) {
	if (Applies[load] == "yes")
		return ""
	if (FilterKind[load] == "nul")
		return "it comes after " Filter[load] ", where the firmware may stop; delete them"
	return "it stands under " Filter[load] ", which " (FilterKind[load] == "unknown" ? \
		"is no filter that the firmware documents" : "may not apply") "; put [all] above it"
}

# How bad it is that two lines clash. Under different filters that cannot be judged, they may
# never apply together, and then it is "".
function clash_level(first, second) {
	if (first in Unsure && second in Unsure)
		return Unsure[first] == Unsure[second] ? "problem" : ""
	return first in Unsure || second in Unsure ? "note" : "problem"
}

function is_repeated(load,    key, first) {
	key = place_of(load)
	first = key in Taken ? Taken[key] : 0
	if (!first || !clash_level(Where[first], Where[load])) {
		Taken[key] = load
		return 0
	}
	report(clash_level(Where[first], Where[load]), Where[load],
	       (Chip[first] == Chip[load] ? "the same chip is loaded twice" : \
		"another chip has that address") ", first by " Where[first],
	       "delete one of the lines, and use dtparam= for more parameters; for a second chip, " \
	       "give another " (Bus[Chip[load]] == "i2c" ? "addr= or bus" : "chip select, such as spi0-1"))
	return 1
}

function finish_loads(verdict) {
	for (Load = 1; Load <= Loads && Reports <= MAX_REPORTS; Load++) {
		if (Applies[Load] != verdict)
			continue
		check_clashes()
		if (is_repeated(Load))
			continue
		check_wiring()
		print "chip", visible(Where[Load]), Chip[Load], sprintf("%x", address_of(Load)),
		      visible(doubt(Load)), Load in Faulty
	}
}

function error_fix(why) {
	if (why ~ /UTF-16/)
		return "save it as UTF-8 or ASCII"
	if (why ~ /root$/)
		return "run this with sudo"
	return why ~ /1 MB/ ? "see what was written to it, and cut it down" : "take that include out"
}

BEGIN {
	MAX_REPORTS = 50
	MAX_LOADS = 200
	for (byte = 1; byte < 256; byte++)
		HEX[sprintf("%c", byte)] = sprintf("\\x%02x", byte)
}

$1 == "error" {
	report("problem", $2, $8, error_fix($8))
	next
}

# Nearly every line is someone else's.
!Load && $8 !~ /[0-9]/ && $5 !~ /overlay$/ || Reports > MAX_REPORTS {
	next
}

{
	if (check_glue($8) || Key == "#")
		next
	if ($1 == "no")
		read_skipped(Key)
	else if (Key == "dtoverlay")
		read_overlay()
	else if (is_ours(overlay_name(Key ~ /overlay:/ ? substr(Key, index(Key, ":") + 1) : $6)) ||
		 is_ours(overlay_name(Key)))
		problem("only dtoverlay= loads an overlay", "start the line with dtoverlay=")
	else if (Key == "dtparam")
		read_dtparam()
	else if (Load && has_word(Parameters[Chip[Load]], overlay_name(Key)))
		problem("a parameter cannot stand on a line by itself", "write dtparam=" $8)
}

END {
	if (Loads)
		take_others_pins()
	finish_loads("yes")
	finish_loads("maybe")
	for (n = 1; n <= GluedCount; n++)
		if (!(GluedChip[n] in Loaded))
			report("problem", Glued[n], "two lines are glued together, as the first had no newline",
			       "start a new line before " GluedTail[n])
	for (n = 1; n <= SkippedCount; n++)
		judge_skipped(n)
	for (n = 1; Loads && n <= StrayCount && Reports <= MAX_REPORTS; n++)
		if (!overlay_mentions(StrayUnder[n], StrayName[n]))
			report("problem", Strays[n], "a dtparam reaches only the overlay that was loaded last",
			       "move it right below the dtoverlay line of its chip")
}
