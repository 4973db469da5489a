# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154 # lib.sh sets the variables
# Points 1 to 5 of the contract: brightness, sharing, blinks and patterns.

test_brightness_reads_back_and_only_zero_is_dark() {
	plain
	reads l0 max_brightness "$MAX"
	for value in 1 "$DIM" "$MAX"; do
		put l0 brightness "$value"
		reads l0 brightness "$value"
		settle
		wave 0
		between "the level at $value" "$level" "$value" $((value == 1 && MAX > 1 ? 17 : 255))
	done
	pins 255 0
	put l0 brightness "$DIM2"
	pins "$LOW2" 0
	put l0 brightness 0
	pins 0 0
}

test_last_write_wins() {
	plain
	for value in "$MAX" 0 "$DIM2" 0 "$MAX" "$DIM"; do
		put l0 brightness "$value"
		put l1 brightness $((MAX - value))
	done
	put l1 brightness 0
	pins "$LOW" 0
	# Before, during and after the previous write's transfer. put and usleep are too slow.
	for spins in $(seq 0 2 80); do
		{
			echo "$MAX"
			while [ $((spins -= 1)) -gt 0 ]; do :; done
			echo 0
		} >"$LEDS/l1/brightness"
		pins "$LOW" 0
	done
}

test_dimming_leaves_neighbours_alone() {
	plain
	blink l0 "$ON" "$OFF"
	put l1 brightness "$DIM"
	await_chip
	watch 1
	for value in 10 40 90 140 200 255 0 77; do
		put l2 brightness "$value"
		put l3 brightness $((255 - value))
		usleep 300000
	done
	sleep 2
	# The blink may have moved to the host, once.
	odd_segments 0 "$ON" "$OFF"
	between "the odd segments" "$odd" 0 $((WAVES == 2))
	wave 0
	same "the blink's levels" "$least $peak" "255 255"
	between "its pulses" "$pulses" 4 7
	steady 1 "$LOW"
	stats
	same "needless writes to a running generator" "$needless" 0
}

test_blinking_leaves_neighbours_alone() {
	plain
	blink l0 "$ON" "$OFF"
	put l1 brightness "$DIM"
	await_chip
	watch 1
	for times in "$ON2 $OFF2" "1000 500" "30 70"; do
		# shellcheck disable=SC2086 # two times
		blink l2 $times
		blink l3 "$OFF" "$ON"
		sleep 1
	done
	# Two of these cost the host more, and may each have sent it to the host.
	odd_segments 0 "$ON" "$OFF"
	between "the odd segments" "$odd" 0 $((WAVES ? 2 : 0))
	wave 0
	between "the pulses" "$pulses" 3 6
	steady 1 "$LOW"
}

test_heartbeat_keeps_its_level_while_others_take_generators() {
	plain
	put l0 trigger heartbeat
	put l0 brightness "$DIM"
	sleep 1
	watch 1
	for i in 1 2 3 4 5; do
		put "l$i" brightness $((i * 25 + 100))
		usleep 400000
	done
	sleep 2
	wave 0
	same "the heartbeat's levels" "$least $peak" "$LOW $LOW"
}

test_equal_blinks_share_a_generator() {
	plain
	for led in l0 l1 l2 l3; do
		blink $led "$ON" "$OFF"
	done
	await_chip
	record 4
	for pin in 0 1 2 3; do
		blinks $pin 255 "$ON" "$OFF"
	done
	in_phase 0 3
	timed_by_chip
}

test_blinks_beyond_the_generators_run_on_the_host() {
	plain
	blink l0 "$ON" "$OFF"
	blink l1 "$ON2" "$OFF2"
	blink l2 1024 384
	record 5
	blinks 0 255 "$ON" "$OFF"
	blinks 1 255 "$ON2" "$OFF2"
	blinks_as_shown 2 255
}

test_real_times_are_written_back_and_are_stable() {
	plain
	blink l0 530 950
	get l0 delay_on
	on=$got
	get l0 delay_off
	off=$got
	near "the on time" "$on" 530 66
	near "the off time" "$off" 950 118
	await_chip
	watch 2
	put l0 delay_on "$on"
	put l0 delay_off "$off"
	sleep 3
	reads l0 delay_on "$on"
	reads l0 delay_off "$off"
	blinks 0 255 "$on" "$off"
	timed_by_chip
}

test_times_that_no_generator_has_run_on_the_host() {
	plain
	blink l0 5 20000
	reads l0 delay_on 5
	reads l0 delay_off 20000
	record 45
	blinks 0 255 5 20000 1
}

test_zero_times() {
	plain
	put l0 brightness "$DIM"
	put l0 trigger timer
	record 3
	blinks 0 "$LOW" 500 500 12
	put l0 delay_on 0
	put l0 brightness "$DIM"
	watch 2
	steady 0 0
	put l0 delay_on "$ON"
	put l0 delay_off 0
	watch 2
	steady 0 "$LOW"
}

test_any_two_times_are_safe() {
	plain
	huge=18446744073709551615
	blink l0 $huge 1
	blink l1 1 $huge
	blink l2 $huge $huge
	blink l3 4294967296 4294967796
	watch 3
	steady 0 255
	steady 1 0
	steady 2 255
	steady 3 255
}

test_blink_keeps_its_brightness() {
	plain
	put l0 brightness "$DIM"
	blink l0 "$ON" "$OFF"
	await_chip
	record 3
	blinks 0 "$LOW" "$ON" "$OFF"
	reads l0 brightness "$DIM"
	[ -z "$DIM_WAVES" ] || traffic 0
}

test_new_brightness_keeps_the_blink() {
	plain
	blink l0 "$ON" "$OFF"
	blink l1 "$ON" "$OFF"
	blink l2 "$ON2" "$OFF2"
	for value in "$DIM" "$MAX" "$DIM2" "$MAX"; do
		put l0 brightness "$value"
		sleep 3
		record 3
		blinks 0 $((value * 255 / MAX)) "$ON" "$OFF"
		blinks 1 255 "$ON" "$OFF"
		in_phase 0 1
		grep -q '\[timer\]' "$LEDS/l0/trigger"
	done
}

test_brightness_zero_stops_a_blink() {
	plain
	blink l0 "$ON2" "$OFF2"
	blink l1 33 44
	sleep 1
	put l0 brightness 0
	put l1 brightness 0
	watch 1
	steady 0 0
	steady 1 0
	put l0 brightness "$MAX"
	watch 1
	steady 0 255
}

test_hw_pattern_in_any_spelling() {
	plain
	half=$((ON / 2))
	for tuples in "$(square "$MAX" "$ON" "$OFF")" \
		"0 $OFF 0 0 $MAX $ON $MAX 0" \
		"$MAX 0 0 $OFF 0 0 $MAX $ON" \
		"$MAX $half $MAX 0 0 $OFF 0 0 $MAX $half $MAX 0" \
		"$MAX $half $MAX $half $MAX 0 $MAX 0 0 0 0 $OFF 0 0" \
		"$(square "$MAX" "$ON" "$OFF") $(square "$MAX" "$ON" "$OFF") $(square "$MAX" "$ON" "$OFF")"; do
		play l0 -1 "$tuples"
		await_chip
		record 3
		blinks 0 255 "$ON" "$OFF"
		timed_by_chip
	done
}

test_hw_pattern_repeats_until_told_otherwise() {
	plain
	put l0 trigger pattern
	put l0 hw_pattern "$(square "$MAX" "$ON2" "$OFF2")"
	watch 10
	wave 0
	near "the number of pulses" "$pulses" 40 1
}

test_repeat_counts_whole_patterns_and_holds_the_last_level() {
	plain
	tell mark
	play l0 3 "$(square "$MAX" "$ON" "$OFF")"
	play l1 2 "0 $OFF 0 0 $MAX $ON $MAX 0"
	sleep 4
	play l2 2 "$(square "$MAX" "$ON2" "$OFF2") $(square "$MAX" "$ON2" "$OFF2")"
	sleep 4
	wave 0
	near "the longest pulse" "$on_max" "$ON" 2
	near "the longest pause" "$off_max" "$OFF" 2
	same "the pulses and the last level" "$pulses $level" "3 0"
	wave 1
	same "the pulses and the last level" "$pulses $level" "2 255"
	reads l1 brightness "$MAX"
	wave 2
	same "the pulses and the last level" "$pulses $level" "4 0"
}

test_changing_repeat_keeps_the_pattern_on_the_chip() {
	plain
	play l0 -1 "$(square "$MAX" "$ON" "$OFF")"
	await_chip
	put l0 repeat -1
	record 3
	blinks 0 255 "$ON" "$OFF"
	timed_by_chip
}

test_clearing_a_pattern_darkens_and_frees() {
	plain
	blink l2 "$OFF" "$OFF"
	play l0 -1 "$(square "$MAX" "$ON2" "$OFF2")"
	play l1 -1 "$(square "$MAX" "$ON" "$ON")"
	await_chip
	watch 2
	wave 1
	between "the pulses before" "$pulses" 3 5
	grep "^led l2: .* on the host" "/sys/kernel/debug/ti-leds/$DEV"
	put l0 hw_pattern ""
	put l1 hw_pattern ""
	await_return
	record 4
	steady 0 0
	steady 1 0
	blinks_as_shown 2 255
	timed_by_chip
}

test_unlike_pulses_keep_their_times() {
	plain
	play l0 -1 "$(square "$MAX" 128 128) $(square "$MAX" 512 128)"
	record 3
	fades 0 255 255
	near "the short pulse" "$on_min" 128 2
	near "the long pulse" "$on_max" 512 2
}

test_square_pattern_with_no_generator_left_runs_on_the_host() {
	plain
	blink l0 "$ON" "$ON"
	blink l1 "$ON2" "$OFF2"
	play l2 -1 "$(square "$MAX" "$OFF" "$OFF")"
	record 5
	blinks 0 255 "$ON" "$ON"
	blinks 2 255 "$OFF" "$OFF"
}

# Where the chip latches its outputs, they change at one moment. Elsewhere none overshoots.
test_colours_change_together() {
	board "$(rgb 2)"
	reads rgb multi_index "red green blue"
	put rgb brightness "$MAX"
	pins 0 0 255 255 255
	before="255 255 255"
	for colour in "$MAX 0 0" "0 $DIM $MAX" "$DIM2 0 $DIM" "$MAX $DIM2 0" "$DIM $DIM2 $DIM"; do
		tell mark
		put rgb multi_intensity "$colour"
		# shellcheck disable=SC2086 # three intensities
		set -- $colour
		after="$(($1 * 255 / MAX)) $(($2 * 255 / MAX)) $(($3 * 255 / MAX))"
		pins 0 0 "$after"
		# shellcheck disable=SC2086 # three levels each
		set -- $before $after
		for pin in 2 3 4; do
			wave $pin
			between "pin $pin's peak" "$peak" 0 $(($1 > $4 ? $1 : $4))
			shift
		done
		before=$after
		[ -z "$LATCHES" ] || short_messages || traffic 1
	done
}

test_colours_blink_in_phase() {
	board "$(rgb 0)"
	put rgb multi_intensity "$MAX $DIM 0"
	blink rgb "$ON" "$OFF"
	await_chip
	record 3
	blinks 0 255 "$ON" "$OFF"
	blinks 1 "$LOW" "$ON" "$OFF"
	in_phase 0 1
	[ -z "$DIM_WAVES" ] || traffic 0
	put rgb multi_intensity "$DIM2 $MAX $DIM"
	record 3
	blinks 0 "$LOW2" "$ON" "$OFF"
	blinks 2 "$LOW" "$ON" "$OFF"
	in_phase 0 2
}

test_dimmer_scales_its_members_with_one_transfer() {
	board "$(led 0) $(led 1) bank-0 { $BANK dimmer { label = \"dim\"; }; };"
	reads dim brightness 255
	[ "$CHIP" = tlc59208f ] || reads l0 max_brightness 1
	put l0 brightness 255
	put l1 brightness 255
	pins 255 255
	tell mark
	put dim brightness 102
	pins 102 102
	stats
	short_messages || between "the transfers" "$transfers" 0 1
	wave 0
	same "the changes" "$changes" 1
	put dim brightness 0
	pins 0 0
	put dim brightness 51
	put l1 brightness 0
	pins 51 0
}

test_dimmer_takes_triggers_and_members_blink() {
	board "$(led 0) $(led 1) bank-0 { $BANK dimmer { label = \"dim\"; }; };"
	put dim brightness 102
	blink l0 "$ON" "$OFF"
	record 3
	blinks 0 102 "$ON" "$OFF"
	put l0 brightness 0
	put l1 brightness 255
	blink dim 100 300
	record 2
	blinks 1 102 100 300
}

test_reserved_generator_is_left_to_its_bank() {
	[ "$WAVES" != 0 ] || skip "the chip times no blinks"
	board "$(led 0) $(led 2) $(led 3) bank-0 { $BANK };"
	blink l2 "$ON2" "$OFF2"
	blink l3 1024 384
	blink l0 "$ON" "$OFF"
	put l2 brightness 0
	put l3 brightness 0
	await_chip
	record 3
	blinks 0 255 "$ON" "$OFF"
	traffic 0
	# Nor does a member take another.
	remove
	board "$(led 0) $(led 1) bank-0 { $BANK };"
	blink l0 "$ON" "$OFF"
	blink l1 "$ON2" "$OFF2"
	await_chip
	record 4
	blinks 0 255 "$ON" "$OFF"
	blinks 1 255 "$ON2" "$OFF2"
	stats
	near "the transfers of the slower blink" "$transfers" 8 1
}

test_debugfs_shows_wish_plan_and_holders() {
	plain
	blink l0 "$ON" "$OFF"
	put l1 brightness "$DIM"
	await_chip
	record 3
	blinks 0 255 "$ON" "$OFF"
	steady 1 "$LOW"
	view=/sys/kernel/debug/ti-leds/$DEV
	cat "$view"
	grep -q "^chip $CHIP: awake" "$view"
	grep -q "^led l1: wish $DIM, output 1 shows $LOW" "$view"
	grep -q "^led l0: wish $MAX blink $ON/$OFF on the" "$view"
	[ "$WAVES" = 0 ] || grep -q "^generator .: level 255 blink $ON/$OFF, held by outputs 0$" "$view"
}
