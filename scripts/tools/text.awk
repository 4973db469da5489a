# SPDX-License-Identifier: GPL-2.0-only
# Functions on words and numbers, for the other awk programs.

function shell_word(text) {
	gsub(/'/, "'\"'\"'", text)
	return "'" text "'"
}

function is_file(path) {
	return succeeds("test -f " shell_word(path))
}

# A command is run only once, however many lines ask for it.
function succeeds(command) {
	if (!(command in Succeeded))
		Succeeded[command] = system(command) == 0
	return Succeeded[command]
}

function has_word(list, word) {
	return word != "" && index(" " list " ", " " word " ") > 0
}

function digits_value(digits, base,    i, sum) {
	for (i = 1; i <= length(digits); i++)
		sum = sum * base + index("0123456789abcdef", substr(digits, i, 1)) - 1
	return sum + 0
}

# A number as the firmware reads it, which is as C does; -1 if it is none.
function number(text) {
	text = tolower(text)
	if (text ~ /^0x[0-9a-f]+$/)
		return digits_value(substr(text, 3), 16)
	if (text ~ /^0[0-7]*$/)
		return digits_value(text, 8)
	return text ~ /^[1-9][0-9]*$/ ? text + 0 : -1
}

function least(a, b) {
	return a < b ? a : b
}

# How many letters must be added, dropped, changed or swapped to make one word the other.
function distance(a, b,    i, j, cost) {
	for (i = 0; i <= length(a); i++) {
		for (j = 0; j <= length(b); j++) {
			if (!i || !j) {
				cost[i, j] = i + j
				continue
			}
			cost[i, j] = least(least(cost[i - 1, j], cost[i, j - 1]) + 1,
					   cost[i - 1, j - 1] + (substr(a, i, 1) != substr(b, j, 1)))
			if (i > 1 && j > 1 && substr(a, i - 1, 2) == substr(b, j, 1) substr(b, j - 1, 1))
				cost[i, j] = least(cost[i, j], cost[i - 2, j - 2] + 1)
		}
	}
	return cost[length(a), length(b)]
}

# Does b lack over limit of a's letters? That rules it out far sooner than distance() does.
function lacks_letters(a, b, limit,    i) {
	for (i = length(a); i && limit >= 0; i--)
		limit -= !index(b, substr(a, i, 1))
	return limit < 0
}

# The first word of the list that is nearest, and no further than limit; "" if none is.
function nearest(word, list, limit,    words, count, i, gap, best) {
	count = split(list, words, " ")
	for (i = 1; i <= count; i++) {
		gap = length(word) - length(words[i])
		if (gap <= limit && -gap <= limit && !lacks_letters(word, words[i], limit) &&
		    (gap = distance(word, words[i])) <= limit) {
			best = words[i]
			limit = gap - 1
		}
	}
	return best ""
}
