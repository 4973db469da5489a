# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2153,SC2154 # lib.sh sets the variables
# The trigger ti-color-pattern.

RAINBOW="255 0 0 500 0 255 0 500 0 0 255 500"

# colours REPEAT TUPLES [PROPERTIES]: a board whose LED rgb plays them, beside l3
colours() {
	board "$(rgb 0 "${3:-}") $(led 3)"
	put rgb trigger ti-color-pattern
	put rgb repeat "$1"
	put rgb pattern "$2"
}

is_rainbow() {
	expect 0 "$MAX 500 0 500 0 500"
	expect 1 "0 500 $MAX 500 0 500"
	expect 2 "0 500 0 500 $MAX 500"
	in_step
}

test_rainbow_ignores_the_intensities_and_ends_with_its_trigger() {
	colours -1 "$RAINBOW"
	grep -q '\[ti-color-pattern\]' "$LEDS/rgb/trigger" || fail "the trigger is not shown"
	same "the mentions for a plain LED" "$(grep -c ti-color "$LEDS/l3/trigger" || true)" 0
	reads rgb pattern "$RAINBOW"
	reads rgb repeat -1
	reads rgb brightness "$MAX"
	put rgb multi_intensity 0 "$MAX" 0
	record 3
	is_rainbow

	for end in "brightness 0" "trigger oneshot"; do
		put rgb "${end% *}" "${end#* }"
		watch 1
		steady 0 0
		steady 2 0
		put rgb brightness "$MAX"
		pins 0 255 0
		put rgb trigger ti-color-pattern
		same "the new trigger's pattern" "$(cat "$LEDS/rgb/pattern")" ""
		put rgb pattern "$RAINBOW"
	done
	unbind
	pins 0 0 0
}

test_keeps_in_step_with_a_pattern_of_its_length() {
	colours -1 "255 0 0 150  255 0 0 0  0 0 255 1050  0 0 255 0"
	usleep 250000
	play l3 -1 "$(three_flashes)"
	record 3
	steady 1 0
	expect 0 "$(square "$MAX" 150 1050)"
	expect 2 "0 150 0 0 $MAX 1050 $MAX 0"
	expect 3 "$(three_flashes)"
	in_step
}

test_chip_plays_what_it_can() {
	[ "$WAVES" != 0 ] || skip "the chip times no blinks"
	colours -1 "255 255 0 $ON  255 255 0 0  0 255 0 $OFF  0 255 0 0"
	await_chip
	record 3
	blinks 0 255 "$ON" "$OFF"
	steady 1 255
	steady 2 0
	traffic 0
}

levels_shown() {
	put rgb brightness 50
	sleep 1
	record 3
	awk '$2 < 3 { print $2 ":" $3 }' "$SIM/$DEV/trace" | sort -u | xargs
}

test_colours_in_proportion_play_as_one_colour() {
	[ "$MAX" != 1 ] || skip "the outputs only switch"
	colours -1 "255 136 40 700  51 27 8 700"
	shown=$(levels_shown)
	between "the number of levels" "$(echo "$shown" | wc -w)" 4 150
	put rgb multi_intensity 255 136 40
	play rgb -1 "255 700 51 700"
	same "the list of levels" "$shown" "$(levels_shown)"
}

test_brightness_and_limits_scale_it() {
	[ "$MAX" != 1 ] || skip "the outputs only switch"
	colours -1 "$RAINBOW" "max-brightness = <204>;"
	reads rgb brightness 204
	record 3
	FULL=204 SLACK=$STEP is_rainbow
	put rgb brightness 102
	reads rgb brightness 102
	record 3
	FULL=102 SLACK=$STEP is_rainbow
	put rgb device/brightness 50
	record 3
	FULL=51 SLACK=$STEP is_rainbow
}

test_counted_pattern_holds_its_last_colour() {
	colours -1 "0 0 0 1"
	put rgb repeat 2
	reads rgb repeat 2
	watch 0
	put rgb pattern "0 0 0 100  0 0 0 0  255 0 0 200  255 0 0 0  0 255 0 200  0 255 0 0  0 0 255 0"
	sleep 2
	wave 0
	same "red's changes" "$changes" 4
	near "red's on time" "$on_max" 200 2
	pins 0 0 255
	put rgb multi_intensity "$MAX" 0 0
	put rgb brightness "$DIM"
	pins 0 0 "$LOW"
	put rgb repeat 1
	usleep 170000
	pins 255 0 0
	sleep 1
	pins 0 0 255
	put rgb trigger none
	put rgb brightness "$MAX"
	pins 255 0 0
}

test_single_fade_does_not_prolong_a_pulse_beside_it() {
	colours -1 "0 0 0 1"
	put rgb repeat 1
	watch 0
	put rgb pattern "0 0 0 512  128 255 0 512  255 0 0 0"
	sleep 2
	wave 1
	between "the time since green changed" "$still" 950 1300
	pins 255 0 0
}

test_one_tuple_is_a_steady_colour() {
	colours -1 "255 51 0 1000"
	pins 255 $((MAX == 1 ? 0 : 51)) 0
	watch 2
	steady 0 255
}

test_retained_counted_pattern_is_left_at_its_last_colour() {
	colours 5 "255 0 0 9000  0 0 255 0" "retain-state-shutdown;"
	settle
	unbind
	pins 0 0 255
}

test_bad_text_is_refused_and_the_pattern_carries_on() {
	colours -1 "$RAINBOW"
	watch 0
	for case in "255 0 0:short" "red 0 0 9:word" "1 -1 0 9:negative" "256 0 0 9:level is above" \
		"1 0 0 99999999999:time is above" "1 0 0 0:no time" \
		"$(yes "255 0 0 1000000" | head -n 300):fills a page"; do
		refused rgb pattern "${case%:*}" "Invalid argument"
		logged 1 "rgb: pattern refused: .*${case##*:}"
		usleep 130000
	done
	for repeat in 0 -2 twice; do
		refused rgb repeat $repeat "Invalid argument"
	done
	reads rgb pattern "$RAINBOW"
	# The same pattern is no new start either.
	put rgb pattern "$(echo "$RAINBOW" | tr ' ' '\n' | sed 's/^/\t/')"
	usleep 130000
	put rgb repeat -1
	sleep 2
	is_rainbow
}
