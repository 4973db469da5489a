# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154 # lib.sh sets the variables
# The properties of the kernel's common LED bindings.

ACTIVE_LOW='active-low;'

test_default_brightness() {
	on='default-state = "on";'
	board "$(led 0 "$on default-brightness = <$DIM>;") $(led 1 "default-brightness = <$DIM>;")
		$(led 2 "$on default-brightness = <1000>; max-brightness = <$DIM2>;")"
	pins "$LOW" 0 "$LOW2"
	reads l0 brightness "$DIM"
	wave 0
	same "the peak" "$peak" "$LOW"
	remove
	board "$(led 0 "$on") bank-0 { $BANK dimmer { default-brightness = <102>; }; };"
	pins 102
}

test_default_intensity() {
	board "multi-led@0 { reg = <0>; label = \"rgb\"; color = <9>; default-state = \"on\";
		led@2 { reg = <2>; color = <3>; default-intensity = <$LOW>; };
		led@0 { reg = <0>; color = <1>; default-intensity = <999>; };
		led@1 { reg = <1>; color = <2>; }; };"
	reads rgb multi_intensity "255 0 $LOW"
	pins 255 0 "$LOW"
	logged 0 ignored
}

test_active_low_levels() {
	board "$PIN $(led 0 $ACTIVE_LOW) $(led 1) $(led 2 "$ACTIVE_LOW max-brightness = <$DIM2>;")"
	sleep 3
	pins 255 0 255
	put l0 brightness "$MAX"
	pins 0 0 255
	put l0 brightness "$DIM"
	put l1 brightness "$DIM"
	put l2 brightness 255
	[ "$LEVELS" = 2 ] || pins $((255 - LOW)) "$LOW" $((255 - LOW2))
	# Its two generators are taken, and of their levels only one is within the limit.
	[ "$LEVELS" != 2 ] || { put l2 brightness 0 && put l1 brightness "$DIM" && settle &&
		put l2 brightness 255 && pins 204 51 204; }
	unbind
	pins 255 0 255
}

test_active_low_blinks() {
	board "$(led 0 $ACTIVE_LOW) $(led 1)"
	blink l0 "$ON" "$OFF"
	await_chip
	record 4
	blinks 0 255 "$OFF" "$ON"
	timed_by_chip

	blink l1 "$ON" "$OFF"
	await_return
	record 4
	take_turns 0 1

	put l1 brightness 0
	put l0 brightness "$DIM"
	record 4
	same "the levels of a dim blink" "$(awk '{ print $3 }' "$SIM/$DEV/trace" | sort -nu | xargs)" \
		"$((255 - LOW)) 255"
}

test_active_low_pattern_starts_lit_and_ends_dark() {
	board "$(led 0 $ACTIVE_LOW)"
	watch 0
	play l0 3 "$(square "$MAX" "$ON" "$OFF")"
	sleep 4
	wave 0
	same "the changes and the last level" "$changes $level" "6 255"
	near "the time that it is lit" "$off_max" "$ON" 2
	play l0 -1 "0 512 $MAX 512"
	record 2
	INVERTED=1 follows 0 "0 512 $MAX 512"
}

test_active_low_colours() {
	board "$(rgb 0 $ACTIVE_LOW)"
	put rgb multi_intensity "$MAX $DIM 0"
	put rgb brightness "$MAX"
	pins 0 $((255 - LOW)) 255
	remove
	board "multi-led@0 { reg = <0>; label = \"rgb\"; color = <8>;
		led@0 { reg = <0>; color = <1>; $ACTIVE_LOW }; led@1 { reg = <1>; color = <2>; }; };"
	pins 255 0
	blink rgb "$ON" "$OFF"
	await_chip
	record 3
	take_turns 0 1
}

test_active_low_is_kept_without_a_flicker() {
	[ "$TYPE" = i2c ] || skip "the chip is not on I2C"
	keep="$ACTIVE_LOW retain-state-shutdown; default-state = \"keep\";"
	board "$(led 0 "$keep") $(led 1 "$keep") $(led 2 "$keep")"
	put l0 brightness "$DIM"
	put l2 brightness 0
	blink l1 "$ON" "$OFF"
	await_chip
	watch 2
	unbind
	bind
	sleep 2
	steady 0 $((255 - DIM))
	blinks 1 255 "$OFF" "$ON"
	steady 2 255
	reads l0 brightness "$DIM"
	reads l2 brightness 0
}

# warns NODE PROPERTY CONTENTS: the tree is taken, with one line that names both.
warns() {
	dmesg -c >/dev/null
	board "$3"
	bound
	logged 1 "$DEV: .*/$1: $2 is ignored: ."
	logged 1 "$DEV"
	remove
}

test_what_cannot_work_gets_one_warning() {
	for property in "led-max-microamp = <20000>" "flash-max-microamp = <1>" panic-indicator \
		"flash-max-timeout-us = <1>" "led-sources = <0>" "default-intensity = <1>"; do
		warns "led@." "${property%% *}" "$(led 0 "$property;") $(led 1 "$property;")"
	done
	for property in 'label = "red"' 'default-state = "on"' "max-brightness = <1>" \
		'linux,default-trigger = "timer"' retain-state-shutdown; do
		warns led@3 "${property%% *}" \
			"multi-led@3 { reg = <3>; led@3 { reg = <3>; color = <1>; $property; }; };"
	done
	warns led@0 inactive-high-impedance "$(led 0 "$ACTIVE_LOW inactive-high-impedance;")"
	warns led@0 active-low "$(led 0 $ACTIVE_LOW) bank-0 { $BANK dimmer { }; };"
	[ "$MAX" != 1 ] || warns led@0 max-brightness "$(led 0 'max-brightness = <100>;')"
	warns gpio@0 default-state 'gpio@0 { reg = <0>; compatible = "gpio"; default-state = "on"; };'

	dmesg -c >/dev/null
	board "$(led 0 'active-high; inactive-high-impedance; default-state = "on";')"
	pins 255
	logged 0 "$DEV"
}

test_wrong_values() {
	rejects "led@0: default-brightness must be one number" "$(led 0 'default-brightness;')"
	rejects "led@0: it cannot be both active-low and active-high" "$(led 0 'active-low; active-high;')"
}

test_pin_of_the_wrong_polarity_is_named() {
	[ "$TYPE" = i2c ] || skip "the chip is not on I2C"
	name=${PIN%%-*}
	case $PIN in *"0>;") flag=1 ;; *) flag=0 ;; esac
	# Without the s, as in a public overlay
	board "$name-gpio = <&gpio 4 $flag>; $(led 0)"
	logged 1 "$DEV: .*does not answer; the polarity of $name-gpios is a likely cause"
}
