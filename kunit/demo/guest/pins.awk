# SPDX-License-Identifier: GPL-2.0-only
# Say what one pin did between two times, from a model's trace. Takes pin, from_us and to_us.

$2 != pin || $1 > to_us { next }

$1 > from_us {
	if (!changes++)
		seen[level + 0] = 1
	seen[$3] = 1
	if (!level != !$3) {
		# Four times, or two for each second of a longer look
		if (edge_us && (++spans <= 4 || spans <= (to_us - from_us) / 500000))
			times = times sprintf(", %s %d", level ? "lit" : "dark", ($1 - edge_us) / 1000 + 0.5)
		edge_us = $1
	}
}

{ level = $3 }

END {
	for (each in seen) {
		levels++
		if (each + 0 > peak)
			peak = each + 0
		if (least == "" || each + 0 < least)
			least = each + 0
	}
	printf "  pin %d: ", pin
	if (!changes)
		print level ? "steady at " level : "dark"
	else
		print (levels > 2 ? "fades in " levels " levels up to " : "blinks at ") peak \
		      (least ? ", never below " least : "") (times ? times " ms" : "")
}
