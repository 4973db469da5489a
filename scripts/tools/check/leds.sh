# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034,SC2154 # the parts share their variables
# Set an LED through its files.

# put LED FILE VALUE
put() {
	printf '%s\n' "$3" 2>/dev/null >"$1/$2" && return
	wrong "the kernel refused '$3' for ${1##*/}/$2"
	printf "The kernel refused '%s' for %s.\n" "$3" "${1##*/}/$2" >&2
	return 1
}

off() {
	[ ! -e "$1/trigger" ] || put "$1" trigger none
	put "$1" brightness 0
}

on() {
	read -r full <"$1/max_brightness"
	put "$1" brightness "$full"
}

is_dimmer() {
	grep -qsx OF_NAME=dimmer "$1/uevent"
}

has_levels() {
	[ "$(cat "$1/max_brightness")" = 255 ]
}

# start LED TRIGGER
start() {
	modprobe -q "ledtrig-$2" 2>/dev/null
	printf '%s\n' "$2" 2>/dev/null >"$1/trigger" && return
	if tr -s '[] ' '\n' <"$1/trigger" | grep -qx "$2"; then
		wrong "the kernel refused the $2 trigger for ${1##*/}"
	else
		skip "a test that needs the $2 trigger, which this kernel lacks"
	fi
	return 1
}

# blink LED ON-MS OFF-MS
blink() {
	on "$1" && start "$1" timer && put "$1" delay_on "$2" && put "$1" delay_off "$3" &&
		put "$1" delay_on "$2"
}

# play LED REPEAT TUPLES
play() {
	start "$1" pattern && put "$1" repeat "$2" && put "$1" hw_pattern "$3"
}

# mix LED [COLOUR]: light that colour of a multicolor LED, or all of them.
mix() {
	put "$1" multi_intensity "$(awk -v only="${2:-}" -v max="$(cat "$1/max_brightness")" \
		'{ for (i = 1; i <= NF; i++) $i = only == "" || $i == only ? max : 0; print }' \
		"$1/multi_index")"
}

darken() {
	off "$1"
	! is_dimmer "$1" || on "$1"
	[ ! -e "$1/multi_index" ] || mix "$1"
}

# The LED core answers EBUSY for an LED that another driver has taken. Any other goes dark.
is_owned() {
	echo 0 | { LC_ALL=C cat >"$1/brightness"; } 2>&1 | grep -q busy
}

# The lowest output of an LED. One with no node has it in its name.
output_of() {
	node=$(sed -n 's/^OF_FULLNAME=//p' "$1/uevent")
	# A multicolor LED's outputs are those of its colours.
	for reg in "$tree$node"/*/reg; do
		[ -z "$node" ] || cat "$reg" || cat "$tree$node/reg"
	done 2>/dev/null | od -An -v -tu1 | NAME=$1 awk '{
		for (i = 4; i <= NF; i += 4)
			if (!seen++ || $(i - 1) * 256 + $i < lowest)
				lowest = $(i - 1) * 256 + $i
	} END {
		if (!seen && match(ENVIRON["NAME"], /:led[0-9]+$/))
			lowest = substr(ENVIRON["NAME"], RSTART + 4)
		print lowest
	}'
}

# Save the device's LEDs, and list in leds those that can be tested, in the order of their outputs.
take_leds() {
	leds='' but=''
	for led in "$device"/leds/*; do
		save "$led"
		if is_owned "$led"; then
			rm -r "${saved:?}/${led##*/}"
			skip "${led##*/}, which a backlight or a multicolor group owns"
			printf 'Another driver owns %s, so it is skipped.\n' "${led##*/}"
			but="${but:-, apart from} ${led##*/}"
		else
			leds="$leds$(output_of "$led")$SEP$led
"
		fi
	done
	leds=$(printf %s "$leds" | sort -n)
}

# each_led FUNCTION: call it for each of those, with output set. Standard input stays the person's.
each_led() {
	while IFS=$SEP read -r output led <&3; do
		[ -z "$led" ] || "$1" "$led"
	done 3<<-END
		$leds
	END
}
