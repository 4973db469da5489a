# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154 # lib.sh sets the variables
# What only the LP3943 does.

use_chip lp3943

driver_of() {
	basename "$(readlink "/sys/bus/i2c/devices/$1/driver")"
}

test_datasheet_example() {
	board
	for i in 0 1 2 3 4 5 6 7; do
		blink "lp3943-$DEV::led$i" 250 750
	done
	for i in 8 9 10 11 12; do
		blink "lp3943-$DEV::led$i" 100 100
	done
	watch 60
	case $(registers 2 9) in
	"9f 40 1f 8"[01]" aa aa ff 03") ;;
	*) fail "the registers are $(registers 2 9)" ;;
	esac
	traffic 0
}

test_two_levels_come_before_three_blinks() {
	plain
	knob readings 255
	put l0 brightness 40
	blink l1 250 750
	blink l2 100 100
	blink l3 300 900
	settle
	put l4 brightness 200
	put l5 brightness 60
	record 4
	steady 0 40
	blinks 1 255 250 750
	blinks 2 255 100 100
	blinks 3 255 300 900
	steady 4 200
	# Both generators give levels, and of those and full, 40 is nearest.
	steady 5 40

	put l4 brightness 0
	pins 40
	watch 1
	steady 5 60
}

test_host_plays_dim_and_fading_patterns() {
	plain
	for tuples in "$(square 100 250 250)" "255 500 0 500"; do
		play l0 -1 "$tuples"
		record 2
		follows 0 "$tuples"
	done
}

test_inputs_are_read_even_from_a_resting_chip() {
	board "$PIN $LINES $(led 0)"
	tell ground 9
	sleep 3
	powered disabled
	same "the inputs" "$(gpioget "$(gpiochip)" 1 9 15)" "1 0 1"
	tell release 9
	tell ground 1
	same "the inputs" "$(gpioget "$(gpiochip)" 1 9 15)" "0 1 1"
}

test_eight_chips_on_one_bus() {
	overlay "&i2c1 { $(for i in 0 1 2 3 4 5 6 7; do
		echo "leds@6$i { compatible = \"ti,lp3943\"; reg = <0x6$i>; led@$i { reg = <$i>; }; };"
	done) };"
	for i in 0 1 2 3 4 5 6 7; do
		put "lp3943-1-006$i::led$i" brightness $((i + 10))
	done
	for i in 0 1 2 3 4 5 6 7; do
		DEV=1-006$i
		watch 0
		steady $i $((i + 10))
	done
}

test_declines_nodes_of_the_mfd_driver() {
	board 'pwm { compatible = "ti,lp3943-pwm"; #pwm-cells = <2>; ti,pwm0 = <8>; };'
	same "the list of LEDs" "$(ls "$LEDS")" ""
	logged 0 "$DEV"
	traffic 0
}

# The last test, since the MFD core keeps hold of its nodes and the overlay cannot be removed.
test_lives_beside_the_mfd_driver() {
	touch /tmp/leave-the-board
	rmmod leds-lp3943
	overlay '&i2c1 { ours@60 { compatible = "ti,lp3943"; reg = <0x60>; led@0 { reg = <0>; }; };
		theirs@61 { compatible = "ti,lp3943"; reg = <0x61>;
			gpio { compatible = "ti,lp3943-gpio"; gpio-controller; #gpio-cells = <2>; }; }; };'
	# Even if the MFD driver is asked for first, the softdep puts ours before it.
	kmod_modprobe lp3943
	same "the drivers" "$(driver_of 1-0060) $(driver_of 1-0061)" "leds-lp3943 lp3943"
	logged 0 "leds-lp3943 1-0061"
	put "lp3943-$DEV::led0" brightness 77
	pins 77
}
