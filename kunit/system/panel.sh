# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2153,SC2154 # lib.sh sets the variables
# The brightness of all of a chip's LEDs together: device/brightness.

# What lets outputs 0 to 7 be dimmed, where they only switch
gate() {
	[ "$MAX" != 1 ] || echo "bank-0 { $BANK };"
}

panel() {
	echo "$1" >"$DEVICE/brightness"
}

# dimmed LEVEL PERCENT: the chip's nearest lit level to that
dimmed() {
	local step steps
	step=$(dimming_step)
	steps=$((($1 * $2 + 50 * step) / (100 * step)))
	echo $((steps ? steps * step : step))
}

test_starts_at_100_and_is_there_before_the_leds() {
	plain
	reads l0 device/brightness 100
	put l0 brightness "$MAX"
	pins 255
	# sysfs numbers its files in the order in which they are made.
	[ "$(stat -c %i "$DEVICE/brightness")" -lt "$(stat -c %i "$LEDS/l0/uevent")" ] ||
		fail "the file came after the LED's uevent"
}

test_bad_value_changes_nothing() {
	plain "$(gate)"
	put l0 brightness "$MAX"
	put l0 device/brightness 40
	watch 0
	for value in 101 -1 256 4294967346 99999999999999999999 dim 5x 0x10 5.5 "5 5" ""; do
		refused l0 device/brightness "$value" "Invalid argument"
	done
	reads l0 device/brightness 40
	settle
	steady 0 102
}

test_scales_levels_and_leaves_their_files() {
	plain "$(gate)"
	put l0 brightness "$MAX"
	put l1 brightness "$DIM2"
	for percent in 80 40 99 7 1 100; do
		panel $percent
		reads l0 device/brightness $percent
		pins "$(dimmed 255 $percent)" "$(dimmed "$LOW2" $percent)" 0
		reads l0 brightness "$MAX"
		reads l1 brightness "$DIM2"
	done
}

test_scales_what_is_written_meanwhile() {
	plain "$(gate)"
	panel 40
	watch 0
	put l0 brightness "$MAX"
	pins 102
	fades 0 102 102
	panel 0
	put l1 brightness "$DIM"
	pins 0 0
	panel 100
	pins 255 "$LOW"
}

test_scales_colours() {
	board "$(rgb 0) $(gate)"
	put rgb multi_intensity "$MAX 0 $DIM2"
	put rgb brightness "$MAX"
	panel 40
	pins 102 0 "$(dimmed "$LOW2" 40)"
	reads rgb multi_intensity "$MAX 0 $DIM2"
	reads rgb brightness "$MAX"
}

test_scales_blinks_and_leaves_their_times() {
	plain "$(gate)"
	blink l0 "$ON" "$OFF"
	put l1 trigger heartbeat
	for percent in 40 100; do
		panel $percent
		await_return
		record 3
		blinks 0 "$(dimmed 255 $percent)" "$ON" "$OFF"
		fades 1 "$peak" "$peak"
		reads l0 delay_on "$ON"
		reads l0 delay_off "$OFF"
		grep -q '\[timer\]' "$LEDS/l0/trigger"
	done
}

test_scales_patterns() {
	plain "$(gate)"
	# A TCA6507 plays the second itself.
	for tuples in "$(host_breath)" "0 1024 $MAX 1024"; do
		panel 100
		play l0 -1 "$tuples"
		panel 40
		record 4
		FULL=102 GRAIN=1 SLACK=$((STEP % 255)) follows 0 "$tuples"
		reads l0 brightness "$MAX"
		reads l0 hw_pattern "$tuples"
	done
}

test_scales_active_low_leds() {
	board "$(led 0 'active-low;') $(led 1 'active-low;') $(led 2) $(gate)"
	put l0 brightness "$MAX"
	put l2 brightness "$MAX"
	panel 40
	# Closing a gate would light them.
	if [ "$MAX" = 1 ]; then
		pins 0 255 255
	else
		pins 153 255 102
	fi
	panel 0
	pins 255 255 0
	panel 100
	pins 0 255 255
}

test_scales_a_dimmers_members_once() {
	board "$(led 0) $(led 1) bank-0 { $BANK dimmer { label = \"dim\"; }; };"
	put l0 brightness 255
	panel 40
	pins 102 0
	put dim brightness 170
	pins 68 0
	reads dim brightness 170
	panel 1
	pins "$(dimmed 170 1)" 0
	panel 0
	pins 0 0
	panel 100
	pins 170 0
}

test_leaves_gpio_lines_alone() {
	board "$LINES $(led 1) gpio@0 { reg = <0>; compatible = \"gpio\"; }; $(gate)"
	put l1 brightness "$MAX"
	hold_lines 0=0
	trap release_lines EXIT
	watch 0
	panel 40
	# Where the line shares a gate with the LED, neither is dimmed.
	pins 255 $((MAX == 1 ? 255 : 102))
	panel 0
	pins 255 0
	sleep 3
	steady 0 255
}

test_leaves_pwm_channels_alone() {
	[ "$CHIP" = lp3943 ] || skip "the chip has no PWM channels"
	board "#pwm-cells = <3>; bank-0 { led-sources = <1>; }; $(led 0 'default-state = "on";')"
	cd "$DEVICE"/pwm/pwmchip* || exit
	echo 0 >./export
	echo 6250000 >pwm0/period
	echo 1562500 >pwm0/duty_cycle
	echo 1 >pwm0/enable
	watch 0
	panel 40
	pins 102 64
	panel 0
	sleep 3
	pins 0 64
	steady 1 64
}

test_with_few_generators_none_is_dark_or_brighter_and_100_restores() {
	plain "$(gate)"
	n=0
	for value in 255 34 200 119 1 170 85; do
		put "l$n" brightness $value
		settle
		n=$((n + 1))
	done
	read -r before <"$SIM/$DEV/pins"
	for percent in 90 50 13 1 60 0 99; do
		panel $percent
		settle
		# shellcheck disable=SC2086 # a level for each pin
		set -- $before
		read -r now <"$SIM/$DEV/pins"
		for level in $now; do
			between "a level at $percent, of $now," "$level" $(($1 && percent)) $((percent ? $1 : 0))
			shift
		done
		[ $percent != 50 ] || between "the first level at 50" "${now%% *}" 1 170
	done
	panel 100
	pins "$before"
}

test_fades_that_outnumber_the_generators_never_go_dark() {
	[ "$LEVELS" != 0 ] || skip "the outputs share no levels"
	plain
	for n in 0 1 2 3 4; do
		play "l$n" -1 "1 $((300 + 70 * n)) 255 500"
	done
	panel 50
	record 2
	for n in 0 1 2 3 4; do
		wave $n
		between "pin $n's peak" "$peak" 85 170
		between "its longest dark time" "$off_max" 0 2
	done
}

# The fades are so slow that they stand at their peaks.
test_fades_that_outnumber_the_generators_are_no_brighter_than_at_100() {
	[ "$LEVELS" != 0 ] || skip "the outputs share no levels"
	plain
	n=0
	for top in 34 51 68 119 153 187 221; do
		play "l$n" -1 "$top 600000 17 600000"
		n=$((n + 1))
	done
	settle
	read -r before <"$SIM/$DEV/pins"
	for percent in 99 60 20; do
		panel $percent
		watch 0
		# shellcheck disable=SC2086 # a level for each pin
		set -- $before
		for n in 0 1 2 3 4 5 6; do
			wave $n
			between "pin $n's level at $percent" "$level" 1 "$1"
			shift
		done
	done
}

test_chain_dims_through_the_gates_that_have_a_pwm() {
	[ "$MAX" = 1 ] || skip "the outputs have levels"
	on='default-state = "on";'
	board "#daisy-chained-devices = <2>; $(gate) bank-1 { gate-gpios = <&gpio 8 1>; };
		$(led 0 "$on") $(led 8 "$on") $(led 16 "$on") $(led 24 "$on")"
	for case in 40:102:255 1:3:255 0:0:0 100:255:255; do
		panel "${case%%:*}"
		settle
		levels=${case#*:}
		same "outputs 0, 8, 16 and 24" "$(cut -d ' ' -f 1,9,17,25 "$SIM/$DEV/pins" | tr ' ' :)" \
			"$levels:$levels"
	done
}

test_output_with_no_level_is_lit_above_0() {
	[ "$MAX" = 1 ] || skip "the outputs have levels"
	plain
	put l0 brightness 1
	panel 1
	pins 255 0
	panel 0
	pins 0 0
}

test_at_0_nothing_runs_whatever_the_triggers_do() {
	plain "$PIN $(gate)"
	put l0 trigger heartbeat
	blink l1 33 44
	blink l2 "$ON" "$OFF"
	play l3 -1 "$(host_breath)"
	put l4 brightness "$MAX"
	wake_ups 1
	between "the wake-ups at 100" "$wake_ups" 20 200
	steady 4 255
	panel 0
	pins 0 0 0 0 0
	sleep 3
	powered disabled

	tell mark
	trace_events workqueue_execute_start
	put l4 brightness 0
	put l5 brightness "$DIM"
	blink l6 "$ON2" "$OFF2"
	play l3 -1 "$(three_flashes)"
	sleep 12
	same "the wake-ups at 0" "$(traced ti_leds)" 0
	traffic 0
	same "the changes" "$(cat "$SIM/$DEV/trace")" ""

	panel 100
	await_return
	record 3
	fades 0 255 255
	blinks_as_shown 1 255
	follows 3 "$(three_flashes)"
	steady 4 0
	steady 5 "$LOW"
	blinks 6 255 "$ON2" "$OFF2" 3
}

test_counted_pattern_ends_on_time_at_0() {
	plain
	play l0 2 "$(three_flashes)"
	pins 255
	panel 0
	sleep 2
	reads l0 brightness "$MAX"
	usleep 500000
	reads l0 brightness 0
	panel 100
	watch 2
	steady 0 0
}

test_counted_pattern_that_is_written_at_0_starts_then() {
	plain
	panel 0
	settle
	play l0 1 "$(square "$MAX" 500 500)"
	play l1 1 "$(square "$MAX" 2000 500)"
	usleep 1100000
	reads l0 brightness 0
	panel 100
	pins 0 255
	sleep 1
	pins 0 0
}

test_patterns_come_back_in_step() {
	plain
	late="$MAX 500 $((MAX / 5)) 1500"
	play l0 -1 "$(host_breath)"
	usleep 300000
	panel 0
	usleep 470000
	play l1 -1 "$late"
	usleep 470000
	pins 0 0
	panel 100
	record 4
	expect 0 "$(host_breath)"
	expect 1 "$late"
	in_step
}

test_lasts_through_suspend() {
	plain "$(gate)"
	put l0 brightness "$MAX"
	knob suspend_cuts_power 1
	for percent in 40 0; do
		panel $percent
		watch 0
		suspend_for 1
		pins $((255 * percent / 100))
		fades 0 $((255 * percent / 100)) $((255 * percent / 100))
		reads l0 device/brightness $percent
	done
}

test_lasts_through_a_bus_outage() {
	plain "$(gate)"
	put l0 brightness "$MAX"
	panel 80
	pins 204
	knob dead 1
	tell dip
	put l1 brightness "$MAX"
	panel 40
	sleep 2
	knob dead 0
	sleep 2
	pins 102 102
	reads l0 device/brightness 40
}
