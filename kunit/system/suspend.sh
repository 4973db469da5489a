# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154 # lib.sh sets the variables
# What the LEDs show during a suspend, and after it.

# levels BRIGHTNESS...: for l0, l1 and so on, one after the other
levels() {
	local i=0 value

	for value; do
		put "l$i" brightness "$value"
		settle
		i=$((i + 1))
	done
}

# The lowest and highest lit level of each pin, over two seconds
picture() {
	record 2
	cut -d ' ' -f 5,6 "$SIM/$DEV/waves" | tr '\n' ,
}

picture_outlasts_a_suspend() {
	before=$(picture)
	for pin in 0 1 2 3; do
		wave $pin
		between "pin $pin's peak" "$peak" 1 255
	done
	for cut in 0 1; do
		knob suspend_cuts_power $cut
		suspend_for 1
		same "the picture after resume" "$(picture)" "$before"
	done
}

test_levels_beside_dim_blinks_are_back_after_resume() {
	plain
	levels 187 119 68 34
	blink l2 512 512
	blink l3 256 256
	picture_outlasts_a_suspend
}

test_approximate_level_is_back_after_resume() {
	plain
	levels 200 40 30 255 119 85
	put l3 trigger timer
	picture_outlasts_a_suspend
}

# Two blinks would like the generators.
suspend_with_blinks() {
	blink l5 "$ON" "$OFF"
	blink l6 "$ON2" "$OFF2"
	watch 0
	cp "$SIM/$DEV/waves" /tmp/before
	suspend_for 3
}

test_level_gives_way_only_to_one_at_most_twice_as_bright() {
	[ "$LEVELS" != 0 ] || skip "the outputs share no levels"
	plain
	for scene in "20 0 0" "119 0 0" "17 51 0" "17 51 119"; do
		# shellcheck disable=SC2086 # three levels
		levels 0 0 0 && levels $scene
		suspend_with_blinks
		for pin in 0 1 2; do
			before=$(sed -n "s/^$pin \([0-9]*\).*/\1/p" /tmp/before)
			[ $pin != 0 ] || near "its level before" "$before" "${scene%% *}" 3
			wave $pin
			between "pin $pin's peak with $scene" "$peak" "$before" $((2 * before))
			same "pin $pin's level" "$level" "$before"
			# A TCA6507's output may pass through "off" on its way to another generator.
			between "pin $pin's longest time in the dark" "$off_max" 0 $((1 + LATE_MS))
		done
	done
}

test_level_gives_way_only_within_its_limit() {
	[ "$LEVELS" != 0 ] || skip "the outputs share no levels"
	board "$(led 0 'max-brightness = <153>;') $(led 1) $(led 2) $(led 5) $(led 6)"
	levels 153 204 221
	suspend_with_blinks
	wave 0
	same "the level, its peak, and how often it came on" "$level $peak $pulses" "153 153 0"
}

test_bright_levels_give_way_to_blinks() {
	[ "$LEVELS" != 0 ] || skip "the outputs share no levels"
	plain
	levels 136 204
	suspend_with_blinks
	for pin in 5 6; do
		wave $pin
		between "pin $pin's pulses" "$pulses" 2 16
	done
	pins 136 204
}
