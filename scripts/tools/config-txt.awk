# SPDX-License-Identifier: GPL-2.0-only
# Read a Raspberry Pi's config.txt as its firmware does, and print a record for each line:
#
#   1  whether the line applies: yes, no or maybe. Or "error", and then field 8 says why.
#   2  its file and number
#   3  the kind of filter that it stands under. That is the one at fault, unless field 1 is yes.
#   4  that filter and its place
#   5  the line's key, in lower case; "#" for a comment
#   6  its value, as far as the firmware reads it
#   7  the rest of the value, which the firmware drops
#   8  the whole line
#
# From the environment: BOOT is the partition, below ROOT. MODELS lists the model filters that
# this board answers to. BOARD_TYPE and SERIAL are hexadecimal. Any of those three may be empty.

function fail(place, why) {
	print "error", place, "", "", "", "", "", why
}

function verdict(known, holds) {
	return !known ? "maybe" : holds ? "yes" : "no"
}

function set_filter(kind, holds, name) {
	Holds[kind] = holds
	Name[kind] = name
}

# A filter replaces the last of its kind, and adds to those of other kinds.
function read_filter(filter, name,    type, serial) {
	type = ENVIRON["BOARD_TYPE"]
	serial = tolower(ENVIRON["SERIAL"])
	if (filter == "all")
		split("", Holds)
	else if (filter == "none" || filter == "tryboot")
		set_filter(filter, "no", name)
	else if (has_word(MODEL_FILTERS, filter))
		set_filter("model", verdict(ENVIRON["MODELS"] != "", has_word(ENVIRON["MODELS"], filter)), name)
	else if (filter ~ /^board-type=/)
		set_filter("model", verdict(type != "", number(substr(filter, 12)) == number("0x" type)), name)
	else if (filter ~ /^0x[0-9a-f]+$/)
		set_filter("serial", verdict(serial != "", last_digits(filter) == last_digits("0x" serial)), name)
	else if (filter ~ /^gpio[0-9]+=[01]$/)
		set_filter("gpio", "maybe", name)
	else if (filter ~ /^edid=/)
		set_filter("edid", "maybe", name)
	else if (filter ~ /^(boot_[a-z0-9]+|bootvar0|cust_otp[0-7]|partition)([=&<>]|$)/)
		set_filter("boot", "maybe", name)
	else if (filter !~ /^hdmi:[01]$/)
		set_filter("unknown", "maybe", name)
	weigh_filters()
}

function last_digits(hex) {
	hex = "00000000" substr(hex, 3)
	return substr(hex, length(hex) - 7)
}

# Set Applies, and Kind to the filter that decides it.
function weigh_filters(    i, kind) {
	Applies = "yes"
	Kind = ""
	for (i = 1; i in KINDS; i++) {
		kind = KINDS[i]
		if (kind in Holds && (Kind == "" || WEIGHT[Holds[kind]] > WEIGHT[Applies])) {
			Applies = Holds[kind]
			Kind = kind
		}
	}
}

function emit(place, key, value, lost, line) {
	print Applies, place, Kind, Kind == "" ? "" : Name[Kind], key, value, lost, line
}

# The firmware skips an include that does not apply. It is read all the same, to show which
# lines are lost, but its filters change nothing.
function include(file, place,    was_skipping) {
	sub(/^[ =]*\/*/, "", file)
	was_skipping = Skipping
	Skipping = Skipping || Applies == "no"
	if (!(tolower(file) in Open) && ++Includes <= MAX_INCLUDES)
		read_file(file)
	else if (!Skipping && tolower(file) in Open)
		fail(place, "\"include " file "\" makes a loop, as that file is being read already")
	else if (!Skipping && !Overflowed++)
		fail(place, "there are over " MAX_INCLUDES " includes, so the rest were not read")
	Skipping = was_skipping
}

function read_line(line, place,    text, kept, key) {
	gsub(/\t/, " ", line)
	gsub(/[\001-\037]/, "?", line)
	text = line
	sub(/#.*/, "", text)
	text = trim_end(text, " ")
	kept = substr(text, 1, MAX_LINE)
	sub(/^ +/, "", kept)

	if (match(kept, /^\[[^]]*\]/)) {
		key = substr(kept, 1, RLENGTH)
		if (!Skipping)
			read_filter(tolower(substr(key, 2, length(key) - 2)), key " at " place)
		if (kept != key)
			emit(place, key, substr(kept, length(key) + 1), "", line)
	} else if (kept != "") {
		key = kept
		sub(/[ =].*/, "", key)
		emit(place, tolower(key), substr(kept, length(key) + 2), substr(text, MAX_LINE + 1), line)
		if (tolower(key) == "include")
			include(substr(kept, 9), place)
	} else if (index(line, "=")) {
		emit(place, "#", "", "", line)
	}
}

# A pattern such as / +$/ would take a time that grows as the square of a run within the text.
function trim_end(text, byte,    end) {
	for (end = length(text); end && substr(text, end, 1) == byte; end--)
		continue
	return substr(text, 1, end)
}

# Raspberry Pi does not say what becomes of the lines after a NUL, so they only may apply.
function strip_nuls(line, place) {
	if (!index(line, "\001"))
		return line
	if (!Skipping) {
		set_filter("nul", "maybe", "the NUL bytes at " place)
		weigh_filters()
	}
	gsub(/\001/, "", line)
	return line
}

function is_readable(path, name,    command, size, why) {
	path = shell_word(path)
	command = "test -f " path " || exit; test -r " path " && exec stat -Lc %s " path "; echo -1"
	command | getline size
	close(command)
	why = size + 0 > MAX_SIZE ? "it is over 1 MB, so it was not read" : \
	      size + 0 < 0 ? "it cannot be read without root" : ""
	if (why != "" && !Skipping)
		fail(name, why)
	return size != "" && why == ""
}

function read_file(file,    name, path, command, line, count, parts, pieces, i) {
	name = ENVIRON["BOOT"] "/" file
	path = ENVIRON["ROOT"] name
	if (!is_readable(path, name))
		return

	Open[tolower(file)] = 1
	command = "exec tr '\\0' '\\001' <" shell_word(path)
	while ((command | getline line) > 0) {
		if (!count && (substr(line, 1, 2) == "\377\376" || substr(line, 1, 2) == "\376\377" ||
			       line ~ /^\001?[^\001]\001[^\001]\001/)) {
			if (!Skipping)
				fail(name, "it is saved as UTF-16, which the firmware cannot read")
			while ((command | getline line) > 0)
				continue
			break
		}
		if (!count && substr(line, 1, 3) == "\357\273\277")
			line = substr(line, 4)
		for (parts = split(line, pieces, "\r"); parts && pieces[parts] == ""; parts--)
			continue
		for (i = 1; i <= parts; i++)
			if (pieces[i] != "")
				read_piece(substr(pieces[i], 1, MAX_QUOTED), name ":" (count + i))
		count += parts ? parts : 1
	}
	close(command)
	delete Open[tolower(file)]
	delete Holds["nul"]
	weigh_filters()
}

# NULs at the end of a line cast no doubt on that line.
function read_piece(line, place,    text) {
	text = trim_end(line, "\001")
	read_line(strip_nuls(text, place), place)
	if (text != line)
		strip_nuls("\001", place)
}

BEGIN {
	MAX_LINE = 98
	MAX_QUOTED = 1000
	MAX_SIZE = 1000000
	MAX_INCLUDES = 32
	MODEL_FILTERS = "pi0 pi0w pi02 pi1 pi2 pi3 pi3+ pi4 pi400 pi5 pi500 cm0 cm1 cm3 cm3+ cm4 cm4s cm5"
	split("none model serial tryboot unknown gpio edid boot nul", KINDS, " ")
	WEIGHT["maybe"] = 1
	WEIGHT["no"] = 2
	weigh_filters()
	read_file("config.txt")
}
