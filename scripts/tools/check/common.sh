# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034,SC2154 # the parts share their variables
# The tests that every chip gets.

try_colours() {
	colours=$(cat "$1/multi_index")
	for colour in $colours; do
		mix "$1" "$colour"
		ask "Is it $colour?"
	done
	mix "$1"
}

try_led() {
	[ "$seen" != s ] && ! is_dimmer "$1" || return 0
	on "$1"
	ask "Is ${1##*/} lit${output:+, on output $output}, and no other LED of this chip$but?"
	seen=$answer
	if [ "$seen" = y ]; then
		[ -z "$first" ] || second=${second:-$1}
		first=${first:-$1}
		[ ! -e "$1/multi_index" ] || try_colours "$1"
		[ ! -e "$1/fault" ] || try_fault "$1"
	fi
	off "$1"
}

# Light each LED in turn. The first two that were seen serve the other tests.
walk() {
	first='' second='' seen=''
	echo "Each LED will light in turn. Here s skips all the rest of them."
	each_led try_led
}

try_fault() {
	sleep 2
	fault=$(cat "$1/fault")
	if [ "$fault" = none ]; then
		right "${1##*/} gives light, and has no fault"
	else
		wrong "${1##*/} gives light, but its fault is $fault"
	fi
}

try_levels() {
	has_levels "$first" || return 0
	watch_led "$first" 4
	for level in 1 68 136 255; do
		put "$first" brightness "$level"
		sleep 1
	done
	off "$first"
	ask "Did it start faint, and get brighter in three steps?"
}

try_blink() {
	blink "$first" 512 512 || return 0
	ask "Does ${first##*/} blink evenly, about once a second?"
	if [ -n "$second" ]; then
		watch_led "$first" 4
		for level in 1 0 85 0 170 0 255 0; do
			put "$second" brightness "$level"
			sleep 0.5
		done
		ask "Did it keep its rhythm and its brightness while ${second##*/} changed?"
	fi
	off "$first"
}

# No chip can time three flashes and a pause.
try_host_pattern() {
	read -r full <"$first/max_brightness"
	flash="$full 150 $full 0 0 150 0 0"
	play "$first" -1 "$flash $flash $flash 0 1100 0 0" &&
		ask "Does ${first##*/} give three even flashes and a pause, every two seconds?"
	off "$first"
}

# The question comes afterwards, as the chip may light the screen that shows it.
try_panel() {
	[ -e "$device/brightness" ] || return 0
	on "$first"
	watch_led "$first" 4
	for percent in 100 40 10 0; do
		put "$device" brightness "$percent"
		sleep 1
	done
	put "$device" brightness 100
	fading="stay lit, or get fainter if a PWM drives its gate"
	[ "$(cat "$first/max_brightness")" = 1 ] || fading="get fainter"
	ask "The whole chip was dimmed. Did the LED $fading; then go dark; and come back as it was?"
	off "$first"
}

try_wake() {
	watch_led "$first" 4
	sleep 3
	put "$first" brightness 34
	ask "The chip had time to fall asleep. Did the LED then come on, with no flash?"
	off "$first"
}

try_dimmer() {
	is_dimmer "$1" || return 0
	each_led on
	put "$1" brightness 8
	ask "With the dimmer ${1##*/} at 8, is its bank faint?"
	put "$1" brightness 0
	ask "With it at 0, is its bank dark?"
	each_led darken
}
