# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034,SC2154 # the parts share their variables
# One device's LEDs: is there a reason for them to be dark?

# write_fix VALUE LED FILE: a command to paste, in which the LED's name stays text
write_fix() {
	printf "echo %s | sudo tee '/sys/class/leds/%s/%s'" "$1" \
		"$(printf '%s\n' "$2" | sed "s/'/'\\\\''/g")" "$3"
}

check_led() {
	name=${1##*/}
	read -r brightness <"$1/brightness"
	in_use=yes
	if [ "$brightness" = 0 ] && { [ ! -e "$1/trigger" ] || grep -qF '[none]' "$1/trigger"; }; then
		in_use=
	fi

	if grep -qsx OF_NAME=dimmer "$1/uevent"; then
		[ -n "$in_use" ] || note "the dimmer $name is at 0, so its whole bank is dark" \
			"$(write_fix 255 "$name" brightness)"
		return
	fi

	count=$((count + 1))
	example=${example:-$name}
	[ -z "$in_use" ] || used=$((used + 1))
	if [ -e "$1/multi_intensity" ] && ! grep -q '[1-9]' "$1/multi_intensity"; then
		note "every colour of $name is at 0" "write levels to its multi_intensity"
	fi
	[ -e "$1/fault" ] || return 0
	case $(value "$1/fault") in
	open) problem "$name is open" "look for a broken joint, or an LED that is missing or reversed" ;;
	short) problem "$name is shorted" "look for a solder bridge, or replace the LED" ;;
	esac
}

check_leds() {
	count=0 used=0 example=
	for led in "$device"/leds/*; do
		[ ! -d "$led" ] || check_led "$led"
	done

	percent=$(value "$device/brightness")
	[ "${percent:-100}" = 100 ] || note "the whole chip's brightness is $percent of 100" \
		"echo 100 | sudo tee /sys${device#"$sys"}/brightness"

	if [ "$count" = 0 ]; then
		note "$id has no LEDs" "describe some in its node, or add ti,default-leds"
	elif [ "$used" = 0 ]; then
		note "all $count LEDs are off, and none has a trigger" \
			"$(write_fix default-on "$example" trigger)"
	else
		ok "$used of $count LEDs are on or have a trigger"
		note "an LED that is on and gives no light is miswired" \
			"its cathode goes to the output, and its anode through a resistor to the supply"
	fi
}
