# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2153,SC2154 # lib.sh sets the variables
# What programs write is neither lost, nor late, nor changed.

# 26 and 42 are one level of a TCA6507, but two when scaled.
test_small_change_shows_on_a_dimmed_chip() {
	board "$(led 0) bank-0 { $BANK dimmer { label = \"dim\"; }; };"
	put l0 brightness "$MAX"
	put l0 device/brightness 90
	step=$(dimming_step)
	for value in 26 42 26; do
		put dim brightness $value
		watch 0
		wave 0
		near "the level for $value" "$level" $((value * 90 / 100)) $((step / 2 + 1))
	done
}

test_colour_beyond_the_limit_keeps_its_hue() {
	[ "$MAX" != 1 ] || skip "the outputs only switch"
	board "$(rgb 0 "max-brightness = <85>;")"
	put rgb brightness 85
	for colour in "255 153 0:85 51 0" "0 68 170:0 34 85" "999 255 0:85 85 0" "51 17 0:51 17 0" \
		"255 1 0:85 $((STEP == 1)) 0"; do
		put rgb multi_intensity "${colour%:*}"
		pins "${colour#*:}"
	done
	put rgb multi_intensity 255 85 0
	reads rgb multi_intensity "255 85 0"
	put rgb brightness 51
	pins 51 17 0
}

test_default_colour_beyond_the_limit_keeps_its_hue() {
	[ "$MAX" != 1 ] || skip "the outputs only switch"
	board "multi-led@0 { reg = <0>; color = <9>; default-state = \"on\"; max-brightness = <85>;
		led@0 { reg = <0>; color = <1>; default-intensity = <255>; };
		led@1 { reg = <1>; color = <2>; default-intensity = <153>; }; };"
	pins 85 51
}

test_outputs_that_only_switch_show_the_strong_colours() {
	[ "$MAX" = 1 ] || skip "the outputs have levels"
	board "$(rgb 0)"
	put rgb brightness 1
	for colour in "255 40 160:255 0 255" "0 1 1:0 255 255" "9 20 10:0 255 255" "0 0 0:0 0 0"; do
		put rgb multi_intensity "${colour%:*}"
		pins "${colour#*:}"
	done
}

test_saved_blink_is_restored() {
	plain
	for times in "100 900" "100 1000"; do
		blink l0 "${times% *}" "${times#* }"
		get l0 delay_on
		on=$got
		get l0 delay_off
		off=$got
		put l0 trigger none
		put l0 trigger timer
		put l0 delay_off "$off"
		reads l0 delay_off "$off"
		put l0 delay_on "$on"
		reads l0 delay_on "$on"
		reads l0 delay_off "$off"
		record 3
		blinks 0 255 "$on" "$off"
	done
}

test_blink_with_one_time_written_is_timed_by_the_chip() {
	plain
	put l0 trigger timer
	put l0 delay_on 128
	reads l0 delay_on 128
	await_chip
	record 3
	blinks_as_shown 0 255
	timed_by_chip
}

test_endless_pattern_written_again_carries_on() {
	plain
	# The first is the host's. A chip may time the others.
	for tuples in "$(three_flashes)" "$(square "$MAX" "$ON" "$OFF")" "0 1024 $MAX 1024"; do
		play l0 -1 "$tuples"
		await_chip
		watch 0
		for _ in 1 2 3; do
			usleep 700000
			put l0 hw_pattern "$tuples"
			usleep 700000
			put l0 repeat -1
		done
		reads l0 brightness "$MAX"
		SLACK=${FADES:+$((2 * STEP))} follows 0 "$tuples"
	done
}

test_pattern_written_again_has_its_own_peak() {
	plain
	play l0 -1 "$(three_flashes)"
	put l0 brightness "$DIM"
	put l0 hw_pattern "$(three_flashes)"
	reads l0 brightness "$MAX"
	record 3
	follows 0 "$(three_flashes)"
}

test_counted_pattern_written_again_starts_again() {
	plain
	# Too long for a generator, whose phase would be its own
	flash=$(square "$MAX" 200 30000)
	play l0 -1 "$flash"
	for write in "repeat 1" "hw_pattern $flash" "repeat -1"; do
		usleep 400000
		pins 0
		put l0 "${write%% *}" "${write#* }"
		pins 255
	done
}
