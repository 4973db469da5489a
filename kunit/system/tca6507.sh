# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154 # lib.sh sets the variables
# What only the TCA6507 does.

use_chip tca6507

# ramp PIN: the milliseconds from its first change since the mark to its last, and their number.
ramp() {
	awk -v pin="$1" '$2 == pin { if (!n++) first = $1; last = $1 }
		END { print int((last - first) / 1000), n }' "$SIM/$DEV/trace" >/tmp/ramp
	read -r ramp_ms steps </tmp/ramp
}

await_power() {
	for _ in $(seq 100); do
		settle
		stats
		[ "$power" != "$1" ] || break
	done
	powered "$1"
}

test_datasheet_example() {
	board "$(led 0) $(led 1) $(led 2) bank-0 { led-sources = <0>; }; bank-1 { led-sources = <2>; };"
	play l0 -1 "0 1024 255 512 255 1024 0 512 0 1024 255 512 255 1024 0 2048"
	put l1 brightness 255
	play l2 -1 "0 256 153 512 153 512 0 1024"
	watch 60
	same "registers 0 to 8" "$(registers 0 8)" "04 05 07 48 66 68 86 8a 9f"
	traffic 0
}

test_gta04_board_gives_its_leds_and_its_gpio() {
	apply /trees/gta04.dtbo
	same "the LEDs" "$(cd "$LEDS" && echo *)" \
		"gta04:green:aux gta04:green:power gta04:red:aux gta04:red:power"
	put gta04:green:aux brightness 255
	pins 0 255 0 255 0 0 0
	gpiodetect | grep "\[gpio-tca6507\] (1 lines)"
	hold_lines 0=0
	pins 0 255 0 255 0 0 255
	release_lines
}

test_heartbeat_never_disturbs_a_chip_timed_blink() {
	plain
	blink l0 512 1024
	put l1 trigger heartbeat
	record 600
	blinks 0 255 512 1024 0
	wave 1
	near "the beat" "$on_max" 72 8
	between "the long pause in short ones" $((off_max / off_min)) 3 5
	stats
	same "transfers, clocks and needless writes" "$transfers $clocks $needless" \
		"$((changes + reads)) $((changes * 29 + reads * READ)) 0"
	between "the checks for a loss of power" "$reads" 60 70
}

test_three_levels_then_the_nearest() {
	plain
	put l0 brightness 34
	put l1 brightness 102
	put l2 brightness 170
	settle
	put l3 brightness 119
	put l4 brightness 1
	put l5 brightness 238
	put l6 brightness 170
	pins 34 102 170 102 34 255 170
	# A generator comes free, and one LED on an approximate level gets it.
	put l2 brightness 0
	put l6 brightness 0
	pins 34 102 0 119 34 255 0
}

test_steady_led_shares_a_blinking_bank() {
	plain
	put l0 brightness 34
	put l1 brightness 68
	settle
	blink l1 256 256
	blink l2 128 128
	put l3 brightness 68
	record 2
	steady 3 68
	blinks 1 68 256 256
	traffic 0
}

test_change_of_level_never_overshoots() {
	plain
	put l0 brightness 34
	settle
	put l1 brightness 68
	watch 0
	# From the master to a bank, by way of "fully on" unless care is taken.
	put l0 brightness 68
	pins 68 68
	wave 0
	same "the peak" "$peak" 68
	steady 1 68
}

test_breathing_starts_dark_and_runs_alone() {
	plain
	put l0 trigger pattern
	tell mark
	put l0 hw_pattern "0 1000 204 1000"
	usleep 1000000
	same "the levels on the way up" "$(awk '{ printf "%s ", $3 }' "$SIM/$DEV/trace")" \
		"17 34 51 68 85 102 119 136 153 170 187 204 "
	watch 10
	fades 0 17 204
	traffic 0
}

test_fade_starts_once_its_intensity_is_in_place() {
	plain
	knob readings 255
	for pattern in "-1 0 1000 204 1000" "1 0 1000 204 0" "2 0 1000 204 1000 0 500 0 0"; do
		put l0 trigger none
		watch 0
		# shellcheck disable=SC2086 # a count and tuples
		play l0 $pattern
		usleep 1000000
		same "the levels on the way up" "$(awk '{ printf "%s ", $3 }' "$SIM/$DEV/trace")" \
			"17 34 51 68 85 102 119 136 153 170 187 204 "
	done
}

test_double_pulse() {
	plain
	play l0 -1 "255 64 255 0 0 1024 0 0 255 64 255 0 0 192 0 0"
	record 5
	wave 0
	same "the times" "$on_min $on_max $off_min $off_max" "64 64 192 1024"
	traffic 0
}

test_counted_breathing() {
	plain
	tell mark
	play l0 3 "0 512 255 512 0 256 0 0"
	sleep 10
	wave 0
	same "the pulses, the peak and the last level" "$pulses $peak $level" "3 255 0"
}

test_counted_square_pattern_is_exact_at_any_clock() {
	plain
	for khz in 28 58; do
		tell khz $khz
		put l0 trigger none
		watch 0
		play l0 20 "$(square 153 128 128)"
		sleep 7
		wave 0
		same "the pulses, the peak and the last level" "$pulses $peak $level" "20 153 0"
	done
}

test_counted_pattern_waits_for_the_supply() {
	supplied_board "$(led 0)"
	await_power unpowered
	tell mark
	play l0 3 "$(square 255 64 64)"
	sleep 2
	wave 0
	same "the pulses" "$pulses" 3
}

test_twin_patterns_take_turns_on_the_two_banks_even_after_a_reset() {
	plain
	tell khz 58
	play l0 -1 "$(square 255 512 512)"
	sleep 1
	play l1 -1 "0 512 0 0 255 512 255 0"
	for _ in 1 2; do
		record 5
		take_turns 0 1
		traffic 0
		knob suspend_cuts_power 1
		suspend_for 1
	done
}

test_blink_and_its_twin_pattern_return_to_the_chip_though_they_began_apart() {
	plain
	# Faster blinks hold both banks, so the host plays this one.
	blink l3 64 64
	blink l4 64 128
	blink l2 256 256
	usleep 100000
	# The square pattern starts with the other pattern of its length, and not with the blink.
	play l0 -1 "51 256 255 256"
	play l1 -1 "$(square 153 256 256)"
	sleep 1
	for led in l0 l3 l4; do
		put $led brightness 0
	done
	sleep 4
	record 3
	traffic 0
	blinks 1 153 256 256
	blinks 2 255 256 256
	in_phase 1 2
}

test_fade_takes_a_bank_from_a_blink_but_not_from_a_fade() {
	plain
	blink l0 256 256
	blink l1 128 128
	play l2 -1 "0 512 255 512"
	play l3 -1 "0 1024 255 1024"
	# The host plays a third, with the master intensity.
	play l4 -1 "0 256 255 256"
	record 2
	follows 4 "0 256 255 256"
	# It keeps its bank while its count is changed, even while another LED waits for one.
	put l5 brightness 34
	put l6 brightness 68
	put l3 repeat -1
	record 5
	blinks 0 255 256 256
	blinks 1 255 128 128
	fades 2 17 255
	fades 3 17 255
	steady 5 34
	fades 4 34 255
}

test_fade_keeps_its_bank_when_its_twin_gets_a_count() {
	plain
	play l0 -1 "0 512 255 512"
	play l1 -1 "0 512 255 512"
	put l2 brightness 102
	put l3 brightness 170
	# This level waits for a bank, and takes any that comes free.
	put l4 brightness 34
	sleep 2
	put l1 repeat 1
	sleep 3
	watch 3
	traffic 0
	fades 0 17 255
	steady 4 102
}

test_new_brightness_rescales_a_fading_pattern() {
	plain
	play l0 -1 "0 512 255 512"
	put l0 brightness 102
	watch 3
	fades 0 17 102
	traffic 0
}

test_fades_end_by_themselves_at_any_clock() {
	plain
	for khz in 28 32 58; do
		tell khz $khz
		put l0 trigger none
		watch 0
		play l0 1 "0 1024 255 0"
		usleep 1250000
		ramp 0
		near "the fade in at $khz kHz" "$ramp_ms" $((1024 * 32 * 14 / 15 / khz)) 5
		same "its steps" "$steps" 15
		sleep 1
		pins 255
		put l0 hw_pattern "255 2048 0 0"
		watch 4
		wave 0
		same "the pulses and the last level" "$pulses $level" "0 0"
		reads l0 brightness 0
	done
	# With no host to end it
	watch 0
	play l0 1 "0 1024 255 0"
	suspend_for 40
	wave 0
	# At resume the output leaves its bank, which takes it through "off" for one byte.
	between "the steps" "$changes" 15 17
	pins 255
}

test_neighbour_does_not_restart_a_finished_fade() {
	plain
	knob readings 255
	tell khz 58
	for fade in "0 4096 153 0:153" "153 4096 0 0:0"; do
		play l0 1 "${fade%:*}"
		put l1 trigger heartbeat
		sleep 2
		wave 0
		between "the level half way" "$level" 17 153
		usleep 400000
		watch 2
		steady 0 "${fade#*:}"
		sleep 2
		pins "${fade#*:}"
	done
}

test_pattern_may_follow_hard_on_a_fade() {
	plain
	play l0 1 "0 2048 255 0"
	usleep 2200000
	put l0 repeat -1
	watch 5
	fades 0 17 255
}

test_fade_survives_a_bus_error() {
	plain
	play l0 1 "0 4096 255 0"
	sleep 1
	tell mark
	knob fail_in 2
	put l1 brightness 255
	sleep 1
	wave 0
	between "the peak half way" "$peak" 119 153
	sleep 4
	pins 255 255
}

test_host_plays_fades_that_are_too_fast_never_dark_or_bent() {
	plain
	for tuples in "0 20 255 20" "50 512 255 512" "0 512 20 512 255 1024"; do
		play l0 -1 "$tuples"
		record 3
		follows 0 "$tuples"
	done
}

# In the manner of Qualcomm's light HALs
test_chip_plays_a_staircase_or_curve_near_a_straight_fade() {
	plain
	stairs=$(for level in $(seq 17 17 255) $(seq 238 -17 17); do echo "$level 68 $level 0"; done | xargs)
	for tuples in "$stairs 0 512 0 0" "0 256 52 256 128 256 203 256 255 256 203 256 128 256 52 256 0 512"; do
		play l0 -1 "$tuples"
		watch 0
		suspend_for 6
		fades 0 17 255
		between "the pulses" "$pulses" 2 4
		record 3
		fades 0 17 255
		traffic 0
	done
}

test_master_dimmer_takes_its_blinking_members_along() {
	board "$(led 0) $(led 1) $(led 2) $(led 3)
		bank-2 { led-sources = <0 1 2>; dimmer { label = \"dim\"; }; };"
	put l0 brightness 1
	blink l1 256 256
	play l2 -1 "0 512 1 512"
	put l3 brightness 255
	watch 0
	put dim brightness 85
	settle
	stats
	same "transfers and clocks" "$transfers $clocks" "1 29"
	record 3
	steady 0 85
	blinks 1 85 256 256
	wave 2
	same "the peak of the breathing member" "$peak" 85
	steady 3 255
	traffic 0
}

test_gpio_lines_are_numbered_in_order_of_pin() {
	board "$PIN gpio-controller; #gpio-cells = <2>; $(led 0)
		wifi@5 { reg = <5>; compatible = \"gpio\"; }; gpio@2 { reg = <2>; compatible = \"gpio\"; };"
	tell mark
	hold_lines 0=0 1=1
	pins 0 0 255 0 0 0
	# A sinking line keeps the chip up; a released one does not need it.
	sleep 5
	powered awake
	release_lines
	hold_lines 0=1 1=0
	pins 0 0 0 0 0 255
	release_lines
	same "released lines" "$(gpioget "$(gpiochip)" 0 1)" "1 1"
	sleep 3
	powered disabled
}

test_fade_that_lost_its_bank_to_a_line_goes_on_on_the_host() {
	board "$LINES"
	play "tca6507-$DEV::led0" -1 "0 1024 255 1024"
	hold_lines 0=1
	play "tca6507-$DEV::led1" -1 "0 512 255 512"
	play "tca6507-$DEV::led2" -1 "0 256 255 256"
	settle
	release_lines
	play "tca6507-$DEV::led3" -1 "0 256 255 256"
	record 3
	follows 0 "0 1024 255 1024"
	in_phase 2 3
}

test_open_drain_consumer_and_hog() {
	board "gpio-controller; #gpio-cells = <2>; gpio@1 { reg = <1>; compatible = \"gpio\"; };
		gpio@2 { reg = <2>; compatible = \"gpio\"; };
		reset-hog { gpio-hog; gpios = <1 0>; output-low; };"
	pins 0 0 255
	DRIVE=open-drain hold_lines 0=0
	pins 0 255 255
	release_lines
}

test_supply_stays_off_for_long_enough() {
	supplied_board "$(led 0)"
	await_power unpowered
	put l0 brightness 255
	usleep 600000
	pins 255
	stats
	same "the model's objections" "$violations" 0
}

test_gpio_line_cannot_be_in_a_bank() {
	rejects "gpio@1: output 1 is both a GPIO line and in bank-0" \
		"gpio@1 { reg = <1>; compatible = \"gpio\"; }; bank-0 { $BANK };"
}

# What a script sees: the names, and where its writes arrive.
script_view() {
	for name in $(cd "$LEDS" && echo *); do
		put "$name" brightness 255
		settle
		echo "$name $(cat "$LEDS/$name/max_brightness" "$SIM/$DEV/pins")"
	done
	gpiodetect | grep -o "\[gpio-tca6507.*"
	hold_lines 0=1 1=0
	cat "$SIM/$DEV/pins"
	release_lines
}

# The last test, since the kernel's driver leaves work queued when it is unbound.
test_scripts_see_what_they_saw_with_the_kernels_driver() {
	touch /tmp/leave-the-board
	board 'gpio-controller; #gpio-cells = <2>; led@4 { reg = <4>; label = "a:red:aux"; };
		power-red@0 { reg = <0>; }; led@6 { reg = <6>; compatible = "gpio"; };
		wifi@2 { reg = <2>; compatible = "gpio"; };'
	script_view >/tmp/ours
	rmmod leds-tca6507
	tell dip
	insmod /lib/modules/*/kernel/leds-tca6507.ko
	script_view >/tmp/theirs
	grep "0 0 0 255 0 255" /tmp/ours
	diff /tmp/theirs /tmp/ours
}
