# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154 # lib.sh sets the variables
# Device trees, as users write them, right and wrong.

count_leds() {
	set -- "$LEDS"/*
	echo $#
}

test_no_children_makes_every_output_an_led() {
	board
	same "the number of LEDs" "$(count_leds)" "$OUTPUTS"
	put "$CHIP-$DEV::led$((OUTPUTS - 1))" brightness "$MAX"
	settle
	wave $((OUTPUTS - 1))
	same "the last output's level" "$level" 255
}

test_new_device_needs_no_tree() {
	[ "$TYPE" = i2c ] || skip "the chip is not on I2C"
	echo "$CHIP $ADDRESS" >/sys/bus/i2c/devices/i2c-1/new_device
	put "$CHIP-$DEV::led1" brightness "$DIM"
	pins 0 "$DIM"
	echo "$ADDRESS" >/sys/bus/i2c/devices/i2c-1/delete_device
	pins 0 0
}

test_default_leds_fill_the_gaps() {
	board "ti,default-leds; $(led 1) $(rgb 2) $(led 5 'status = "disabled";')"
	same "the number of LEDs" "$(count_leds)" $((OUTPUTS - 2))
	put "$CHIP-$DEV::led5" brightness "$MAX"
	pins 0 0 0 0 0 255
}

test_disabled_child_is_no_led() {
	board "$(led 0 'status = "disabled";')"
	bound
	same "the list of LEDs" "$(ls "$LEDS")" ""
}

test_names() {
	board 'led@0 { reg = <0>; label = "my:own:name"; color = <1>; };
		led@1 { reg = <1>; color = <2>; function = "status"; };
		led@2 { reg = <2>; color = <2>; function = "lan"; function-enumerator = <7>; };
		power-red@3 { reg = <3>; };
		led@4 { reg = <4>; };
		multi-led@5 { reg = <5>; color = <8>;
			led@6 { reg = <6>; color = <4>; }; led@5 { reg = <5>; color = <1>; }; };'"
		bank-0 { $BANK dimmer { }; };"
	same "the number of LEDs" "$(count_leds)" 7
	for name in my:own:name green:status green:lan-7 power-red@3 "$CHIP-$DEV::led4" \
		"$CHIP-$DEV::led5"; do
		put "$name" brightness 255
	done
	pins 255 255 255 255 255 255 255
	reads "$CHIP-$DEV::led5" multi_index "red amber"
	put "$CHIP-$DEV::dimmer0" brightness 0
	pins 0 0
}

test_overlong_label_is_cut() {
	label=$(printf '%070d' 0)
	board "led@0 { reg = <0>; label = \"$label\"; linux,default-trigger = \"default-on\"; };"
	same "the list of LEDs" "$(ls "$LEDS")" "$(printf '%063d' 0)"
	pins 255
}

# The LED core reads some nodes, and the library those that the core would get wrong.
test_each_kind_of_name_has_its_node_and_trigger() {
	on='linux,default-trigger = "default-on";'
	board "$(led 0 "$on") led@1 { reg = <1>; function = \"status\"; $on }; led@2 { reg = <2>; $on };
		own@3 { reg = <3>; $on }; $(led 4 "$on max-brightness = <999>;")
		multi-led@5 { reg = <5>; color = <8>; $on led@5 { reg = <5>; color = <1>; }; };"
	pins 255 255 255 255 255 255
	for path in "$LEDS"/*; do
		grep -q ^OF_NAME= "$path/uevent" || fail "${path##*/} has no node"
	done
}

test_max_brightness_is_a_limit() {
	board "$(led 0 "max-brightness = <$DIM2>;") $(led 1 'max-brightness = <1000>;')
		$(led 2 'max-brightness = <0>;')"
	reads l0 max_brightness "$DIM2"
	reads l1 max_brightness "$MAX"
	reads l2 max_brightness "$MAX"
	put l0 brightness 255
	put l1 brightness 1000
	pins "$LOW2" 255
}

test_led_pattern_starts_the_pattern_trigger() {
	board "$(led 0 "linux,default-trigger = \"pattern\"; led-pattern = <$MAX 200 $MAX 0 0 200 0 0>;")"
	record 2
	blinks 0 255 204 204 8
}

test_dimmer_may_start_off() {
	board "$(led 0 'default-state = "on";') bank-0 { $BANK dimmer { default-state = \"off\"; }; };"
	settle
	steady 0 0
	put "$CHIP-$DEV::dimmer0" brightness 102
	pins 102
}

test_wrong_outputs() {
	rejects "led@1: reg is missing" "$(led 0 'default-state = "on";') led@1 { };"
	rejects "led@$OUTPUTS: reg $OUTPUTS is out of range" "$(led "$OUTPUTS")"
	rejects "output 2 is used twice" "$(rgb 0) other@2 { reg = <2>; };"
	rejects "multi-led@0: it has 0 colours" "multi-led@0 { reg = <0>; };"
	rejects "led@3: color is missing" "multi-led@3 { led@3 { reg = <3>; }; };"
}

test_wrong_properties() {
	rejects 'led@0: default-state "ON" is not on, off or keep' "$(led 0 'default-state = "ON";')"
	rejects "led@0: color must be one number" "$(led 0 'color = "yellowish";')"
	rejects "led@0: color must be an LED_COLOR_ID number" "$(led 0 'color = "red";')"
	rejects "led@0: color must be an LED_COLOR_ID number" "$(led 0 'color = <99>;')"
	rejects "led@0: label must be a string" "led@0 { reg = <0>; label; };"
	rejects "led@0: compatible must be a string" "$(led 0 'compatible = <0xffffffff>;')"
	rejects 'led@0: label "" cannot name an LED' 'led@0 { reg = <0>; label = ""; };'
}

test_wrong_banks() {
	rejects "bank-3: no such bank" "bank-3 { $BANK };"
	rejects "dim: a bank's only child is" "bank-0 { $BANK dim { }; };"
	[ "$CHIP" != tlc6c5816 ] || return 0
	rejects "bank-0: led-sources must list" "bank-0 { };"
	rejects "bank-0: led-sources 99 is out of range" "bank-0 { led-sources = <99>; };"
	rejects "bank-0: output 1 is in bank-0 already" "bank-0 { led-sources = <1 1>; };"
	[ "$CHIP" = tlc59208f ] ||
		rejects "a dimmer must have all of the colours or none" \
			"$(rgb 0) bank-0 { $BANK dimmer { }; };"
}

# labelled LABEL LABEL: two LEDs that would light
labelled() {
	echo "led@0 { reg = <0>; label = \"$1\"; linux,default-trigger = \"default-on\"; };
		led@1 { reg = <1>; label = \"$2\"; default-state = \"on\"; };"
}

test_equal_labels_that_cannot_be_numbered_are_refused() {
	long=$(printf '%062d' 0)
	for pair in "$long $long" "${long}1a ${long}1b" "a/b a/b" "a/b a!b"; do
		rejects "led@[01]: the name .* is also that of .*led@[01]" \
			"$(labelled "${pair% *}" "${pair#* }")"
	done
}

test_short_equal_labels_are_numbered() {
	label=$(printf '%061d' 0)
	board "$(labelled "$label" "$label")"
	same "the list of LEDs" "$(cd "$LEDS" && echo *)" "$label ${label}_1"
	pins 255 255
}

# kept_dimmer BANK [PROPERTIES OF l0]
kept_dimmer() {
	board "$(led 0 "${2:-}") bank-$1 { $BANK dimmer { label = \"dim\"; default-state = \"keep\";
		retain-state-shutdown; }; };"
}

test_dimmer_with_nothing_to_keep_starts_at_full() {
	[ "$TYPE" = i2c ] || skip "the chip is not on I2C"
	number=0
	for _ in $(echo "$GENERATORS" | tr , ' '); do
		kept_dimmer $number
		reads dim brightness 255
		put l0 brightness 255
		pins 255
		echo clear >"$SIM/ctl"
		number=$((number + 1))
	done
}

# An LP3943 has this level after a reset too, but then no output follows it.
test_dimmer_with_a_lit_member_keeps_even_128() {
	[ "$STEP" = 1 ] || skip "the chip does not have 256 levels"
	kept_dimmer 0 'default-state = "keep"; retain-state-shutdown;'
	put l0 brightness 255
	put dim brightness 128
	watch 0
	unbind
	bind
	settle
	steady 0 128
	reads dim brightness 128
}

test_dimmer_with_dark_members_keeps_its_level() {
	[ "$TYPE" = i2c ] || skip "the chip is not on I2C"
	kept_dimmer 0
	put l0 brightness 255
	put dim brightness 102
	pins 102
	unbind
	pins 0
	bind
	reads dim brightness 102
}
