# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154 # lib.sh sets the variables
# The LP3943 as a PWM provider.

use_chip lp3943

PROVIDER="#pwm-cells = <3>; bank-0 { led-sources = <1 9>; };"

# channel N: export it, and set $PWM to its folder.
channel() {
	set -- "$1" "$DEVICE"/pwm/pwmchip*
	echo "$1" >"$2/export"
	PWM=$2/pwm$1
}

# drive PERIOD-NS DUTY-NS
drive() {
	echo 0 >"$PWM/duty_cycle" || true
	echo "$1" >"$PWM/period"
	echo "$2" >"$PWM/duty_cycle"
	echo 1 >"$PWM/enable"
}

# CONFIG_PWM_DEBUG has had nothing to say.
rounds_rightly() {
	logged 0 "\.apply\|requested disabled\|reapply"
}

test_periods_are_true_and_rounded_down() {
	board "$PIN $PROVIDER"
	channel 0
	for case in "6250000 3125000 00 80" "12499999 3124999 00 7f" "12500000 48829 01 01" \
		"1000000000 250000000 9f 40" "1600000000 1599999999 ff ff" "9000000000 800000000 ff 80"; do
		# shellcheck disable=SC2086 # two times and two registers
		set -- $case
		drive "$1" "$2"
		same "PSC0 and PWM0 for $2 of $1 ns" "$(registers 2 3)" "$3 $4"
	done
	drive 1000000000 250000000
	record 4
	blinks 1 255 250 750 0
	blinks 9 255 250 750 0
	traffic 0
	if drive 6249999 0 2>/dev/null && [ "$(cat "$PWM/period")" = 6249999 ]; then
		fail "it took a period that is too short"
	fi
	rounds_rightly
}

test_no_duty_full_duty_and_polarity() {
	board "$PIN $PROVIDER"
	channel 0
	drive 6250000 6250000
	pins 0 255
	drive 6250000 24414
	pins 0 0
	drive 6250000 1562500
	pins 0 64
	echo 0 >"$PWM/enable"
	sleep 3
	powered disabled
	echo inversed >"$PWM/polarity"
	pins 0 255
	echo 1 >"$PWM/enable"
	pins 0 192
	rounds_rightly
}

test_other_generator_still_serves_leds() {
	board "$PROVIDER $(led 0) $(led 2)"
	channel 0
	drive 6250000 1562500
	put l0 brightness 10
	blink l2 100 100
	tell dip
	sleep 11
	record 2
	steady 0 10
	steady 1 64
	blinks 2 255 100 100
}

test_channel_needs_a_bank_with_no_dimmer() {
	board "#pwm-cells = <3>; bank-1 { led-sources = <2>; dimmer { }; };"
	for number in 0 1; do
		if echo $number >"$(echo "$DEVICE"/pwm/pwmchip*)/export"; then
			fail "PWM $number was given out"
		fi
		logged 1 "$DEV: PWM $number needs a bank-$number node"
	done
	echo clear >"$SIM/ctl"
	rejects "#pwm-cells must be 3" "#pwm-cells = <1>;"
}

test_channel_takes_its_outputs_from_leds_until_freed() {
	board "$PROVIDER $(led 1)"
	put l1 brightness 10
	pins 0 10
	channel 0
	drive 6250000 1562500
	put l1 brightness 20
	pins 0 64
	echo 0 >"${PWM%/*}/unexport"
	pins 0 20 0 0 0 0 0 0 0 0
}

test_pwm_leds_and_backlight_on_top() {
	modprobe -a leds-pwm pwm_bl
	overlay "$(node "$PROVIDER bank-1 { led-sources = <2>; };")
		&{/} { leds { compatible = \"pwm-leds\";
				led { label = \"p\"; pwms = <&chip 0 6250000 0>; max-brightness = <256>; }; };
			backlight { compatible = \"pwm-backlight\"; pwms = <&chip 1 6250000 0>;
				brightness-levels = <0 64 128 256>; default-brightness-level = <1>; }; };"
	echo 0 >/sys/class/backlight/backlight/bl_power
	put p brightness 192
	pins 0 192 64
	echo 3 >/sys/class/backlight/backlight/brightness
	put p brightness 0
	pins 0 0 255
	rounds_rightly
}

# The regulator core holds the rail's lock while a regulator below it sets its PWM.
test_channel_may_drive_a_regulator_below_the_chips_own_rail() {
	overlay "&{/} { rail: rail { compatible = \"regulator-fixed\"; regulator-name = \"rail\";
			gpio = <&gpio 5 0>; enable-active-high; }; };
		$(node "vdd-supply = <&rail>; $PROVIDER")
		&{/} { buck: buck { compatible = \"pwm-regulator\"; regulator-name = \"buck\";
			pwm-supply = <&rail>; pwms = <&chip 0 6250000 0>;
			regulator-min-microvolt = <3300000>; regulator-max-microvolt = <3300000>;
			voltage-table = <3300000 50>; }; };
		&i2c3 { leds@21 { compatible = \"ti,tlc59208f\"; reg = <0x21>; vcc-supply = <&buck>; }; };"
	echo 0 >"$DEVICE/power/autosuspend_delay_ms"
	sleep 4
	pins 0 0
	put tlc59208f-3-0021::led0 brightness 255
	pins 0 128
}

# refused_write FILE VALUE: the bus is down for this write to the channel.
refused_write() {
	knob dead 1
	if echo "$2" >"$PWM/$1"; then
		fail "$1 took $2 with the bus down"
	fi
	knob dead 0
	sleep 1
}

test_refused_state_has_no_later_effect() {
	board "$PROVIDER $(led 0)"
	channel 0
	drive 6250000 1562500
	watch 0
	for change in "duty_cycle 3125000" "period 12500000" "enable 0"; do
		refused_write "${change% *}" "${change#* }"
		steady 1 64
	done
	echo 0 >"$PWM/enable"
	watch 0
	refused_write enable 1
	refused_write polarity inversed
	put l0 brightness 255
	settle
	steady 1 0
	echo 1 >"$PWM/enable"
	pins 255 64
	rounds_rightly
}

test_hung_chip_is_not_reset_while_a_channel_is_requested() {
	board "$PIN $PROVIDER $(led 0 'default-state = "on";')"
	channel 0
	watch 0
	tell hang
	put l0 brightness 10
	sleep 10
	steady 0 255
	logged 0 "resetting the chip"
	echo 0 >"${PWM%/*}/unexport"
	sleep 8
	pins 10
	logged 1 "resetting the chip"
}
