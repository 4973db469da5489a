# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154 # lib.sh sets the variables
# Any hw_pattern on any chip: exact, in step, and with few generators.

# plays SECONDS TUPLES: l0 takes them, and its pin follows them.
plays() {
	play l0 -1 "$2"
	record "$1"
	follows 0 "$2"
}

# The error that is allowed where so many fades want different levels
slack_for() {
	echo $((LEVELS && $1 > LEVELS ? 43 : 0))
}

# bump N: the Nth of seven rotations of a fade up and down and a pause, with a period of 1.4 s
bump() {
	for i in 0 1 2 3 4 5 6; do
		case $(((i + 7 - $1) % 7)) in
		1 | 3) printf '%s 200 ' $((MAX / 2)) ;;
		2) printf '%s 200 ' "$MAX" ;;
		*) printf '0 200 ' ;;
		esac
	done
}

test_breath_that_never_gets_dark() {
	plain
	plays 3 "$(host_breath)"
}

test_morse_code() {
	plain
	dot=$(square "$MAX" 70 70) dash=$(square "$MAX" 210 70)
	plays 4 "$dot $dot $dot 0 140 0 0 $dash $dash $dash 0 140 0 0 $dot $dot $dot 0 420 0 0"
}

test_three_flashes_and_a_pause() {
	plain
	plays 3 "$(three_flashes)"
}

test_two_levels_in_turn() {
	[ "$MAX" != 1 ] || skip "the outputs only switch"
	plain
	plays 2 "$DIM 300 $DIM 0 $DIM2 300 $DIM2 0"
}

test_candle_of_200_tuples() {
	plain
	plays 5 "$(awk -v max="$MAX" 'BEGIN { for (i = 0; i < 200; i++)
		printf "%d %d ", (60 + i * i * 37 % 196) * (max + 1) / 256, 7 + i * 13 % 29 }')"
}

# A write to sysfs holds a page, so only tuples of one digit each reach the trigger's limit.
test_1024_tuples() {
	plain
	tuples=$(awk 'BEGIN { for (i = 0; i < 1024; i++) printf "%s%d 2", i ? " " : "", i % 100 < i / 16 }')
	plays 3 "$tuples"
}

test_short_squares() {
	plain
	play l0 -1 "$(square "$MAX" 100 100)"
	await_chip
	record 2
	blinks 0 255 100 100 12
	play l0 -1 "$(square "$MAX" 16 16)"
	record 1
	blinks 0 255 16 16
}

test_any_times_are_safe() {
	plain
	play l0 -1 "$MAX 4294967295 0 4294967295"
	play l1 2147483647 "$(square "$MAX" 4294967295 4294967295)"
	play l2 -1 "0 4294967295 $MAX 1"
	play l3 -1 "$DIM 1"
	watch 2
	steady 0 255
	steady 1 255
	steady 2 0
	steady 3 "$LOW"
}

test_capped_led_fades_up_to_its_cap() {
	[ "$MAX" != 1 ] || skip "the outputs only switch"
	board "$(led 0 "max-brightness = <$DIM2>;")"
	RANGE=$DIM2 FULL=$LOW2 plays 2 "$DIM 500 $DIM2 500"
}

test_dimmer_and_its_member_play() {
	board "$(led 0) bank-0 { $BANK dimmer { label = \"dim\"; }; };"
	put l0 brightness 255
	play dim -1 "0 700 255 300 255 0 51 500"
	record 3
	RANGE=255 GRAIN=$(dimming_step) follows 0 "0 700 255 300 255 0 51 500"
	put dim trigger none
	put dim brightness 102
	get l0 max_brightness
	RANGE=$got FULL=102 GRAIN=1 plays 2 "0 300 $got 100 $got 500"
}

test_only_a_pattern_with_no_length_is_refused() {
	plain
	play l0 -1 "$(host_breath)"
	put l1 trigger pattern
	put l1 brightness "$MAX"
	watch 1
	refused l0 hw_pattern "$MAX 0 0 0" "Invalid argument"
	refused l1 hw_pattern "0 0" "Invalid argument"
	sleep 3
	follows 0 "$(host_breath)"
	steady 1 255
	logged 1 "l0: hw_pattern refused: it takes no time"
	logged 1 "l1: hw_pattern refused: it takes no time"
}

test_tuples_that_the_trigger_rejects_stop_the_pattern() {
	plain
	for tuples in "0 300 $MAX" "0 300 $((MAX + 1)) 300"; do
		play l0 -1 "$(square "$MAX" 30000 1000)"
		pins 255
		refused l0 hw_pattern "$tuples" "Invalid argument"
		sleep 1
		pins 0
	done
}

test_clearing_darkens_within_a_step() {
	plain
	play l0 -1 "$MAX 1000 $MAX 100 $((MAX / 5)) 100"
	usleep 100000
	pins 255
	put l0 hw_pattern ""
	usleep 23000
	tell mark
	sleep 1
	steady 0 0
}

test_chips_own_pattern_costs_nothing_and_outlasts_suspend() {
	[ "$WAVES" != 0 ] || skip "the chip times no blinks"
	plain
	play l0 -1 "$(square 255 "$ON" "$OFF")"
	await_chip
	sleep 3
	wake_ups 3
	same "the wake-ups" "$wake_ups" 0
	traffic 0
	tell mark
	suspend_for 4
	blinks 0 255 "$ON" "$OFF"
}

test_short_edges_are_jumps() {
	plain
	for tuples in "$MAX $((ON - 1)) $MAX 1 0 $((OFF - 1)) 0 1" \
		"0 10 $MAX $((ON - 10)) $MAX 10 0 $((OFF - 10))"; do
		play l0 -1 "$tuples"
		await_chip
		record 3
		blinks 0 255 "$ON" "$OFF"
		timed_by_chip
	done
}

test_period_does_not_drift_and_jumps_are_on_time() {
	plain
	plays 200 "$(square "$MAX" 33 4001) 0 61 $MAX 0 0 2903 0 0"
}

test_fades_take_50_steps_a_second_in_one_sync() {
	plain
	# Their periods differ, and they start at different times.
	play l0 -1 "$(host_breath)"
	usleep 7000
	play l1 -1 "$((MAX / 5)) 777 $MAX 777"
	wake_ups 4
	between "the wake-ups" "$wake_ups" 8 204
	[ -z "$LATCHES" ] || { stats && between "the transfers" "$transfers" 8 210; }
	wave 0
	[ "$STEP" != 1 ] || near "the steps" "$changes" 200 4
	same "the changes off the grid" "$(awk '$1 % 20000 > 3000' "$SIM/$DEV/trace")" ""
	follows 0 "$(host_breath)"
	follows 1 "$((MAX / 5)) 777 $MAX 777"
}

test_no_transfer_or_wake_up_while_no_level_changes() {
	plain
	least=$((MAX / 5)) most=$((MAX / 5 + (MAX == 1 ? 1 : 2 * STEP)))
	play l0 -1 "$least 1000 $least 1500 $most 1000 $most 1500"
	sleep 3
	wake_ups 5
	wave 0
	same "the changes" "$changes" $((MAX == 1 ? 2 : 4))
	stats
	same "the writes" $((transfers - reads - repeats)) "$changes"
	# A TLC6C5816's last frame is checked later, by its CRC.
	[ "$TYPE" = i2c ] && checks=1 || checks=$changes
	between "the wake-ups" "$wake_ups" "$changes" $((changes + checks))
}

test_output_that_only_switches_is_lit_from_half() {
	board "$(led 0) bank-0 { $BANK dimmer { }; };"
	get l0 max_brightness
	[ "$got" = 1 ] || skip "the outputs have levels"
	play l0 -1 "0 400 1 200 1 800 0 300"
	record 4
	blinks 0 255 800 900 20
}

test_repeat_is_exact_and_ends_at_the_last_brightness() {
	plain
	tuples="0 130 $MAX 0 0 70 0 0 $MAX 210 $DIM 90 $DIM 0"
	tell mark
	play l0 4 "$tuples"
	sleep 3
	REPEAT=4 follows 0 "$tuples"
	pins "$LOW"
	reads l0 brightness "$DIM"
}

test_counted_pattern_starts_when_it_is_written() {
	plain
	play l1 -1 "$(three_flashes)"
	usleep 650000
	tell mark
	play l0 2 "$(three_flashes)"
	pins 255 0
	sleep 3
	REPEAT=2 follows 0 "$(three_flashes)"
}

test_counted_fade_that_begins_inside_a_pause_is_on_time() {
	plain
	play l0 1 "0 200 0 512 $MAX 512 0 1336"
	record 1
	wave 0
	between "the peak within a second" "$peak" 250 255
}

test_rotations_make_a_chase() {
	plain
	for n in 0 1 2 3 4 5 6; do
		play "l$n" -1 "$(bump $n)"
		usleep 130000
	done
	record 3
	for n in 0 1 2 3 4 5 6; do
		SLACK=$(slack_for 4) expect $n "$(bump $n)"
	done
	in_step
}

test_rotations_make_a_colour_wheel() {
	plain
	set -- "$MAX 500 0 500 0 500" "0 500 $MAX 500 0 500" "0 500 0 500 $MAX 500"
	n=0
	for tuples; do
		play "l$n" -1 "$tuples"
		n=$((n + 1))
		usleep 370000
	done
	record 3
	expect 0 "$1"
	expect 1 "$2"
	expect 2 "$3"
	in_step
}

test_unlike_patterns_of_one_period_are_in_step() {
	plain
	# A chip could play the first, but not the others.
	play l0 -1 "$(square "$MAX" "$ON" "$OFF")"
	await_chip
	usleep 330000
	fade="$((MAX / 5)) $OFF $MAX $ON"
	play l1 -1 "$fade"
	usleep 330000
	play l2 -1 "$fade $fade"
	record 4
	expect 2 "$fade $fade"
	expect 1 "$fade"
	expect 0 "$(square "$MAX" "$ON" "$OFF")"
	in_step
}

# Times that a TCA6507 has, so that it may play both itself
test_opposite_breaths_are_in_step() {
	plain
	play l0 -1 "0 1024 $MAX 1024"
	usleep 700000
	play l1 -1 "$MAX 1024 0 1024"
	record 4
	SLACK=${FADES:+17} expect 0 "0 1024 $MAX 1024"
	SLACK=${FADES:+17} expect 1 "$MAX 1024 0 1024"
	in_step
}

test_host_keeps_two_chips_in_step() {
	overlay "$(node "$(led 0)")
		&i2c3 { leds@21 { compatible = \"ti,tlc59208f\"; reg = <0x21>;
			led@0 { reg = <0>; label = \"far\"; }; }; };"
	play l0 -1 "$(bump 0)"
	usleep 530000
	play far -1 "$(MAX=255 bump 3)"
	settle
	DEV=3-0021 record 3 &
	record 3
	wait $!
	expect 0 "$(bump 0)"
	DEV=3-0021 RANGE=255 GRAIN=1 expect 0 "$(MAX=255 bump 3)"
	in_step
}

test_fades_alike_have_every_level() {
	[ "$MAX" != 1 ] || skip "the outputs only switch"
	plain
	blink l5 "$ON" "$OFF"
	blink l6 "$ON2" "$OFF2"
	await_chip
	for n in 0 1 2 3 4; do
		play "l$n" -1 "$(host_breath)"
	done
	record 3
	for n in 0 1 2 3 4; do
		expect $n "$(host_breath)"
	done
	in_step
	blinks 5 255 "$ON" "$OFF" 3
	blinks 6 255 "$ON2" "$OFF2" 3
}

# turns PIN: set $turns to how often that pin has changed direction since the mark.
turns() {
	# An output that changes generators may pass through another level for a moment.
	turns=$(awk -v pin="$1" '$2 == pin { at[++n] = $1; level[n] = $3 }
		END { for (i = 1; i <= n; i++) {
			if (i < n && at[i + 1] - at[i] < 2000) continue
			if (seen && level[i] != last) { up = level[i] > last; turns += moved && up != was; was = up; moved = 1 }
			last = level[i]; seen = 1 }
		print turns + 0 }' "$SIM/$DEV/trace")
}

test_seven_fades_stay_within_43_and_do_not_flicker() {
	[ "$LEVELS" != 0 ] || skip "the outputs share no levels"
	plain
	for n in 0 1 2 3 4 5 6; do
		play "l$n" -1 "0 $((300 + 70 * n)) 255 $((1700 - 70 * n))"
	done
	sleep 1
	record 4
	for n in 0 1 2 3 4 5 6; do
		SLACK=43 follows $n "0 $((300 + 70 * n)) 255 $((1700 - 70 * n))"
		turns $n
		between "pin $n's changes of direction" "$turns" 3 4
	done
}

# The fades are so slow that they stand still.
test_crowded_generators_are_held_at_even_steps() {
	case $LEVELS in
	2) set -- 51:85 68:85 102:85 153:170 187:170 221:255 ;;
	3) set -- 34:68 51:68 85:68 102:119 136:119 170:187 238:255 ;;
	*) skip "the outputs share no levels" ;;
	esac
	plain
	n=0 wanted=''
	for pair; do
		play "l$n" -1 "${pair%:*} 600000 255 600000"
		n=$((n + 1)) wanted="$wanted ${pair#*:}"
	done
	settle
	# shellcheck disable=SC2086 # a level for each pin
	pins $wanted
}

# take_every_generator [PROPERTIES]: l0 to l2 are steady, and brighter than 100.
take_every_generator() {
	[ "$LEVELS" != 0 ] || skip "the outputs share no levels"
	board "$(led 0) $(led 1) $(led 2) $(led 3 "${1:-}") $(led 4) $(led 5)"
	for n in $(seq 0 $((LEVELS - 1))); do
		put "l$n" brightness $((119 + 34 * n))
	done
	settle
}

test_patterns_stay_lit_with_no_generator_left() {
	take_every_generator
	play l3 -1 "0 800 45 800"
	play l4 -1 "30 800 255 800"
	play l5 -1 "255 400 255 0 50 400 50 0"
	for percent in 100 99; do
		echo $percent >"$DEVICE/brightness"
		record 4
		wave 3
		between "the dim breath's pulses at $percent" "$pulses" 2 3
		for pin in 4 5; do
			wave $pin
			same "pin $pin's peak at $percent" "$peak" 255
			between "pin $pin's longest dark time at $percent" "$off_max" 0 2
		done
	done
}

test_retained_fade_is_left_lit_with_no_generator_left() {
	take_every_generator 'retain-state-shutdown;'
	play l3 -1 "0 800 45 700"
	settle
	unbind
	wave 3
	between "its level" "$level" 17 119
}

test_colour_keeps_its_hue_with_no_generator_left() {
	[ "$LEVELS" != 0 ] || skip "the outputs share no levels"
	board "$(rgb 0) $(led 3) $(led 4) $(led 5)"
	put l3 brightness 34
	put l4 brightness 204
	[ "$LEVELS" = 2 ] || put l5 brightness 221
	settle
	put rgb multi_intensity "255 100 10"
	put rgb brightness 255
	pins 204 34 0 34 204
}

test_dimmed_colour_keeps_its_hue() {
	[ "$LEVELS" != 0 ] || skip "the outputs share no levels"
	board "$(rgb 0)"
	put rgb multi_intensity "255 136 40"
	put rgb brightness 255
	echo 50 >"$DEVICE/brightness"
	if [ "$LEVELS" = 2 ]; then
		pins 128 68 0
	else
		pins 136 68 17
		put rgb multi_intensity "255 60 0"
		echo 5 >"$DEVICE/brightness"
		pins 17 0 0
	fi
}

test_steady_levels_and_limits_come_before_fades() {
	[ "$LEVELS" != 0 ] || skip "the outputs share no levels"
	board "$(led 0 'max-brightness = <102>;') $(led 1) $(led 2) $(led 3) $(led 4)"
	play l0 -1 "17 450 102 450"
	for n in 1 2 3; do
		play "l$n" -1 "119 $((n * 170)) 221 300"
	done
	sleep 1
	put l4 brightness 68
	record 3
	steady 4 68
	wave 0
	between "the capped LED's peak" "$peak" 68 102
	for n in 1 2 3; do
		wave $n
		between "pin $n's peak" "$peak" 170 255
	done
}

test_new_colour_shows_during_a_pattern() {
	board "$(rgb 0)"
	put rgb multi_intensity "0 0 $MAX"
	play rgb -1 "0 1024 $MAX 1024"
	record 3
	fades 0 0 0
	wave 2
	between "the peak of blue" "$peak" 250 255
	green=$((MAX == 1 ? 1 : 136)) blue=$((MAX / 5))
	put rgb multi_intensity "$MAX $green $blue"
	# With only two generators, the hue is nearest without the weakest colour.
	[ "$LEVELS" != 2 ] || blue=0
	record 4
	pin=0
	for intensity in "$MAX" $green $blue; do
		[ "$intensity" = 0 ] ||
			FULL=$((intensity * 255 / MAX)) SLACK=$((pin && LEVELS ? STEP : 0)) \
				expect $pin "0 1024 $MAX 1024"
		pin=$((pin + 1))
	done
	in_step
	[ "$blue" != 0 ] || steady 2 0
}

test_new_brightness_scales_a_pattern_and_its_end() {
	[ "$MAX" != 1 ] || skip "the outputs only switch"
	plain
	play l0 -1 "$(host_breath)"
	play l1 2 "0 1500 255 0 85 0"
	reads l0 brightness 255
	put l0 brightness 153
	put l1 brightness 153
	reads l0 brightness 153
	record 4
	FULL=153 follows 0 "$(host_breath)"
	wave 1
	same "the last level" "$level" 51
	reads l1 brightness 51
}

test_last_tuple_is_the_peak_only_of_a_pattern_that_ends_there() {
	[ "$MAX" != 1 ] || skip "the outputs only switch"
	plain
	play l0 1 "51 1000 51 0 255 0"
	play l1 -1 "51 1000 51 0 255 0"
	reads l0 brightness 255
	reads l1 brightness 51
	put l0 brightness 85
	pins 17 51
	sleep 1
	pins 85 51
}

test_low_brightness_makes_no_lit_part_of_a_pattern_dark() {
	[ "$MAX" != 1 ] || skip "the outputs only switch"
	plain
	play l0 -1 "1 300 1 300 255 300"
	put l0 brightness 34
	record 2
	fades 0 "$STEP" 34
	same "the longest dark time" "$off_max" 0
}

test_new_brightness_shows_with_no_generator_free() {
	[ "$LEVELS" != 0 ] || skip "the outputs share no levels"
	plain
	put l2 brightness 17
	[ "$LEVELS" = 2 ] || put l3 brightness 34
	play l0 -1 "0 1024 255 1024"
	play l1 -1 "0 1024 255 1024"
	sleep 1
	put l0 brightness 102
	record 3
	wave 0
	between "the new peak" "$peak" 85 153
	wave 1
	between "the neighbour's peak" "$peak" 250 255
	steady 2 17
}

test_pattern_faster_than_the_bus_starves_no_led() {
	plain
	for n in 0 1 2 3 4; do
		play "l$n" -1 "$(square "$MAX" 1 $((n + 1))) $(square "$DIM" 1 1) $(square "$MAX" 2 1)"
	done
	tell mark
	put l6 brightness "$MAX"
	settle
	wave 6
	same "the neighbour's level" "$level" 255
	wave 0
	between "the pulses" "$pulses" 2 1000
	# No old states are waiting to be sent.
	for n in 0 1 2 3 4; do
		put "l$n" trigger none
	done
	pins 0 0 0 0 0 0 255
}

# The clocks of one second are at most half of those of 100 kHz.
test_chips_on_one_bus_together_leave_half_of_it() {
	overlay "$(node "$(led 0) $(led 1) $(led 6)" | sed 's/<1000000>/<100000>/')
		&i2c1 { leds@21 { compatible = \"ti,tlc59208f\"; reg = <0x21>;
			led@0 { reg = <0>; label = \"a\"; }; led@7 { reg = <7>; label = \"b\"; }; }; };"
	for name in l0 l1 l6; do
		play $name -1 "$MAX 1 $MAX 0 $((DIM / 2)) 1 $((DIM / 2)) 0"
	done
	for name in a b; do
		play $name -1 "200 1 200 0 50 1 50 0"
	done
	settle
	DEV=1-0021 record 1 &
	record 1
	wait $!
	DEV=1-0021 stats
	between "the neighbour's clocks" "$clocks" 10000 50000
	[ "$TYPE" = i2c ] && others=$clocks || others=0
	stats
	between "the chip's clocks" "$clocks" 10000 $((50000 - others))
}
