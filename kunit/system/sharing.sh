# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154 # lib.sh sets the variables
# The rules by which generators are shared, at the pins.

# For a chip that shows only so many levels at once
needs_few_levels() {
	[ "$LEVELS" != 0 ] || skip "the outputs share no levels"
}

# edges_by_host PIN: since the mark, the host has written that pin's edges and nothing else.
edges_by_host() {
	wave "$1"
	stats
	near "the writes for $changes edges" $((transfers - reads)) "$changes" 1
}

test_level_is_exact_beside_blinks() {
	board "$(led 0) $(led 1) $(led 2) $(led 3) $(led 4 'max-brightness = <102>;')"
	blink l0 "$ON" "$OFF"
	blink l1 "$ON2" "$OFF2"
	await_chip
	put l2 brightness 17
	put l4 brightness 255
	record 4
	steady 2 $((MAX > 1 ? 17 : 255))
	steady 4 $((MAX > 1 ? 102 : 255))
	blinks 0 255 "$ON" "$OFF"
	blinks 1 255 "$ON2" "$OFF2"
}

test_limit_holds_with_no_generator_left() {
	needs_few_levels
	board "$(led 0) $(led 1) $(led 2) $(led 3 'max-brightness = <102>;')"
	for i in $(seq 0 $((LEVELS - 1))); do
		put "l$i" brightness $((119 + 17 * i))
	done
	watch 0
	for value in 51 102 68; do
		put l3 brightness $value
		settle
	done
	steady 3 0
	logged 1 "$DEV: l3 stays dark: .*bank node"
	# A lower level will do, and then its own.
	put l0 brightness 0
	put l1 brightness 34
	settle
	wave 3
	same "the level and its peak" "$level $peak" "68 68"
	put l3 brightness 0
	put l0 brightness 119
	settle
	put l3 brightness 102
	watch 0
	steady 3 34
}

# l0 has a limit and a generator, and l3 shows that level in place of its own.
share_with_a_limited_led() {
	needs_few_levels
	board "$(led 0 'max-brightness = <102>;') $(led 1) $(led 2) $(led 3) $(led 4)"
	[ "$LEVELS" = 2 ] || put l2 brightness 221
	put l1 brightness 204
	put l0 trigger "$1"
	put l0 brightness 102
	sleep 1
	put l3 brightness 136
	watch 0
	steady 3 102
}

test_limited_led_stays_lit_when_its_level_changes() {
	share_with_a_limited_led none
	put l0 brightness 85
	pins 102
}

test_led_that_its_trigger_has_dark_keeps_its_generator_through_suspend() {
	share_with_a_limited_led oneshot
	put l0 invert 0
	pins 0
	suspend_for 1
	put l0 invert 1
	pins 102
}

test_level_that_gave_way_in_suspend_gets_its_generator_back() {
	needs_few_levels
	plain
	[ "$LEVELS" = 2 ] || put l4 brightness 34
	put l5 brightness 68
	put l6 brightness 170
	settle
	put l0 brightness 85
	blink l1 "$ON" "$OFF"
	blink l2 "$ON2" "$OFF2"
	suspend_for 1
	watch 0
	steady 5 68
	steady 6 170
}

test_members_limit_holds_its_dimmer() {
	board "$(led 0 'max-brightness = <102>; default-state = "on";')
		bank-0 { $BANK dimmer { label = \"dim\"; }; };"
	put dim brightness 255
	pins 102
	wave 0
	same "the peak" "$peak" 102
}

test_equal_times_stay_in_phase_at_any_levels() {
	plain
	[ "$CHIP" != tca6507 ] || tell khz 58
	for step in "0 $MAX" "1 $DIM" "2 $DIM2"; do
		put "l${step% *}" brightness "${step#* }"
		blink "l${step% *}" 240 780
		usleep 300000
	done
	await_return
	record 20
	blinks_as_shown 0 255
	blinks_as_shown 1 "$LOW"
	blinks_as_shown 2 "$LOW2"
	in_phase 0 1
	in_phase 0 2
	[ "$CHIP" != tlc59208f ] || traffic 0
}

test_times_do_not_depend_on_the_order_that_they_are_set_in() {
	plain
	for times in "250 30" "70 900" "333 333" "1100 130"; do
		put l0 brightness 0
		put l1 brightness 0
		blink l0 "${times% *}" "${times#* }"
		put l1 trigger timer
		put l1 delay_off "${times#* }"
		put l1 delay_on "${times% *}"
		record 4
		in_phase 0 1
	done
}

test_rotated_patterns_take_turns() {
	plain
	play l0 -1 "$(square "$MAX" 500 500)"
	await_chip
	usleep 700000
	play l1 -1 "0 500 0 0 $MAX 500 $MAX 0"
	await_return
	record 10
	take_turns 0 1
}

test_request_to_a_dimmed_chip_disturbs_no_other() {
	needs_few_levels
	plain
	[ "$LEVELS" = 2 ] || put l3 brightness 34
	put l0 brightness 255
	put l1 brightness 187
	put l2 brightness 68
	settle
	echo 55 >"$DEVICE/brightness"
	watch 0
	wave 0
	first=$level
	wave 2
	third=$level
	put l1 brightness 20
	settle
	wave 0
	between "the first LED's level" "$level" "$first" 140
	wave 2
	between "the third's" "$level" "$third" 37
	wave 1
	between "the second's" "$level" 1 68
}

# A TCA6507 would round the first to 896 ms, and the second to 1,024.
test_equal_lengths_with_unlike_pulses_stay_in_step() {
	plain
	play l0 -1 "$(square "$MAX" 130 870)"
	play l1 -1 "$(square "$MAX" 500 500)"
	await_return
	record 10
	expect 0 "$(square "$MAX" 130 870)"
	expect 1 "$(square "$MAX" 500 500)"
	in_step
}

test_patterns_of_equal_period_never_drift() {
	plain
	play l0 -1 "$(square "$MAX" 130 870)"
	play l1 -1 "0 500 0 0 $MAX 500 $MAX 0"
	play l2 -1 "0 130 0 0 $MAX 130 $MAX 0 0 740 0 0"
	record 30
	wave 0
	period=$((on_max + off_max))
	near "pin 0's period" $period 1000 1
	for pin in 1 2; do
		wave $pin
		near "pin $pin's period" $((on_max + off_max)) $period 1
		near "its pulses" "$pulses" 30 1
	done
	# Pin 2 lights as pin 0 goes dark, in the last period as in the first.
	same "the times that pin 2 lit alone" "$(awk '
		$2 == 2 && $3 { lit[++n] = $1 } $2 == 0 && !$3 { at[++m] = $1 }
		END { for (i = 1; i <= n; i++) odd += lit[i] - at[i] > 1000 || at[i] - lit[i] > 1000
			print odd + 0 }' "$SIM/$DEV/trace")" 0
}

test_costliest_blinks_get_the_generators_in_any_order() {
	[ "$WAVES" != 0 ] || skip "the chip times no blinks"
	plain
	for order in "0 1 2" "2 1 0" "1 0 2"; do
		for i in 0 1 2; do
			put "l$i" brightness 0
		done
		for i in $order; do
			[ "$i" -gt "$WAVES" ] || blink "l$i" $((OFF >> i)) $((OFF >> i))
			sleep 1
		done
		await_return
		record 8
		for i in $(seq 0 "$WAVES"); do
			blinks_as_shown "$i" 255
		done
		edges_by_host 0
	done
}

test_blink_returns_to_the_chip_for_one_odd_segment() {
	[ "$WAVES" != 0 ] || skip "the chip times no blinks"
	plain
	blink l0 "$ON" "$OFF"
	blink l1 "$ON2" "$OFF2"
	blink l2 "$ON" "$ON"
	await_chip
	watch 2
	put l1 brightness 0
	put l2 brightness 0
	await_return
	odd_segments 0 "$ON" "$OFF"
	between "the odd segments" "$odd" 0 1
	record 3
	blinks 0 255 "$ON" "$OFF"
	traffic 0
}

test_ramp_or_busy_trigger_does_not_shuttle_a_blink() {
	needs_few_levels
	plain
	[ "$CHIP" != tca6507 ] || put l6 brightness 238
	blink l0 "$ON" "$OFF"
	blink l1 "$ON2" "$OFF2"
	watch 1
	for _ in 1 2 3 4 5; do
		for value in 60 120 180 255 120 0; do
			put l2 brightness $value
			usleep $((value % 255 ? 100000 : 1000000))
		done
	done
	put l2 trigger pattern
	put l2 pattern "0 500 255 3000 255 500 0 3000"
	sleep 30
	# Now it makes room by moving to a level that another LED has.
	[ "$CHIP" != tca6507 ] || put l2 pattern "102 3000 102 0 238 3000 238 0"
	[ "$CHIP" != tca6507 ] || sleep 30
	odd_segments 0 "$ON" "$OFF"
	between "the slow blink's odd segments" "$odd" 0 2
	odd_segments 1 "$ON2" "$OFF2"
	same "the fast blink's odd segments" "$odd" 0
	record 3
	blinks 0 255 "$ON" "$OFF"
	blinks 1 255 "$ON2" "$OFF2"
}

test_blink_set_just_before_suspend_is_on_the_chip() {
	[ "$WAVES" != 0 ] || skip "the chip times no blinks"
	plain
	# These would keep it on the host.
	put l1 brightness 34
	put l2 brightness 68
	put l3 brightness 102
	sleep 12
	tell mark
	blink l0 "$ON" "$OFF"
	suspend_for 8
	wave 0
	between "the pulses" "$pulses" 7 10
	settle
	watch 0
	steady 1 34
	steady 2 68
}

test_dim_led_stays_dim_when_its_timer_is_set_again() {
	plain
	put l0 brightness "$DIM"
	for level in "$DIM" "$DIM2"; do
		blink l0 "$ON" "$OFF"
		put l0 brightness "$level"
		wanted=$((level * 255 / MAX))
		blink l0 "$ON" "$OFF"
		record 3
		blinks 0 $wanted "$ON" "$OFF"
	done
}

test_inherited_blink_ends_with_any_brightness() {
	[ "$WAVES" != 0 ] || skip "the chip times no blinks"
	keep='retain-state-shutdown; default-state = "keep";'
	board "$(led 0 "$keep") $(led 1 "$keep") $(led 2 "$keep")"
	for i in 0 1 2; do
		blink "l$i" "$ON" "$OFF"
	done
	await_chip
	unbind
	bind
	put l0 trigger none
	put l0 brightness 255
	put l1 trigger default-on
	record 3
	steady 0 255
	steady 1 255
	blinks 2 255 "$ON" "$OFF"
}
