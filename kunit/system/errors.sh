# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154 # lib.sh sets the variables
# A chip that has stopped answering, while it is in use and at unbind.

RESETTING='no answer for 5 s; resetting the chip'
SWITCHED_OFF='cannot reach the chip (.*); switched it off by its pin'
MAY_STAY_LIT='cannot reach the chip (.*); its LEDs may stay lit'

# resets COUNT: so many since the mark, and each has been logged.
resets() {
	stats
	same "the number of resets" "$resets" "$1"
	logged "$1" "$DEV: $RESETTING"
}

# l0 is lit, and the driver finds the chip hung as it lights l1.
hang() {
	put l0 brightness "$DIM"
	watch 2
	tell hang
	put l1 brightness "$MAX"
}

hung_chip_is_reset_by() {
	board "$1 $(led 0) $(led 1) $(led 2)"
	blink l2 "$ON" "$OFF"
	hang
	usleep 4800000
	resets 0
	sleep 3
	resets 1
	record 3
	steady 0 "$LOW"
	steady 1 255
	blinks 2 255 "$ON" "$OFF"
	logged 1 "$DEV: the chip is back"
}

test_hung_chip_is_reset_by_its_pin() {
	hung_chip_is_reset_by "$PIN"
}

test_hung_chain_is_reset_by_its_clear_pin() {
	[ "$TYPE" = spi ] || skip "the chip is not on SPI"
	hung_chip_is_reset_by 'reset-gpios = <&gpio 6 1>;'
}

test_reset_comes_at_most_once_a_minute() {
	plain "$PIN"
	hang
	sleep 8
	resets 1
	tell hang
	put l2 brightness "$MAX"
	sleep 56
	resets 1
	sleep 6
	resets 2
	pins "$LOW" 255 255
}

test_short_outages_do_not_add_up_to_a_reset() {
	plain "$PIN"
	put l0 brightness "$DIM"
	watch 0
	for i in 1 2 3; do
		knob dead 1
		put "l$i" brightness "$MAX"
		sleep 3
		knob dead 0
		sleep 2
	done
	resets 0
	pins "$LOW" 255 255 255
}

test_chip_without_a_pin_is_not_said_to_be_reset() {
	plain
	hang
	sleep 10
	resets 0
}

test_no_reset_while_a_line_is_requested() {
	board "$PIN $LINES $(led 0) $(led 1)"
	hold_lines 3=1
	hang
	sleep 10
	resets 0
	release_lines
	sleep 8
	resets 1
	pins "$LOW" 255
}

test_no_reset_while_a_line_sinks() {
	board "$PIN $LINES $(led 0) $(led 1)"
	gpioset "$(gpiochip)" 3=0
	hang
	sleep 10
	resets 0
	steady 3 255
}

# unbind_on_a_dead_bus MESSAGE: l0 is lit then, and that is all that the log says.
unbind_on_a_dead_bus() {
	put l0 brightness "$MAX"
	pins 255
	watch 2
	knob dead 1
	unbind
	logged 1 "$DEV: $1"
	logged 1 "$DEV: "
}

test_unbind_on_a_dead_bus_uses_the_pin() {
	plain "$PIN"
	unbind_on_a_dead_bus "$SWITCHED_OFF"
	pins 0
	powered disabled
}

test_unbind_on_a_dead_bus_says_that_leds_may_stay_lit() {
	plain
	unbind_on_a_dead_bus "$MAY_STAY_LIT"
}

test_unbind_on_a_dead_bus_spares_a_retained_led() {
	board "$PIN $(led 0) $(led 1 'retain-state-shutdown; default-state = "on";')"
	unbind_on_a_dead_bus "$MAY_STAY_LIT"
	steady 1 255
}

test_unbind_on_a_dead_bus_spares_a_line_that_sinks() {
	board "$PIN $LINES $(led 0)"
	gpioset "$(gpiochip)" 3=0
	unbind_on_a_dead_bus "$MAY_STAY_LIT"
	steady 3 255
}
