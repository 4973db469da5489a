# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154 # lib.sh sets the variables
# The chips as GPIO expanders, in trees as boards write them.

# line_child PIN [PROPERTIES]
line_child() {
	echo "gpio@$1 { reg = <$1>; compatible = \"gpio\"; ${2:-} };"
}

# hog LINE: it makes that line sink.
hog() {
	echo "hog { gpio-hog; gpios = <$1 0>; output-low; };"
}

no_line() {
	if gpioset "$(gpiochip)" "$1=0" 2>/dev/null; then
		fail "output $1 was offered as a line"
	fi
}

test_spare_outputs_are_lines_by_pin() {
	board "$PIN $LINES $(led 0) $(led 2)"
	gpiodetect | grep "$(gpiochip) .*($OUTPUTS lines)"
	no_line 2
	put l0 brightness "$MAX"
	hold_lines 1=0 3=1 6=0
	pins 255 255 0 0 0 0 255
	put l0 brightness 0
	sleep 3
	pins 0 255 0 0 0 0 255
	release_lines
	DRIVE=open-drain hold_lines 1=1 3=0
	pins 0 0 0 255
	release_lines
}

test_gpio_child_is_a_line_and_no_led() {
	board "$(led 1) $(line_child 0)"
	same "the list of LEDs" "$(ls "$LEDS")" l1
	no_line 2
	hold_lines 0=0
	pins 255 0
	release_lines
}

test_line_takes_its_pin_from_a_default_led_until_freed() {
	board "$LINES"
	put "$CHIP-$DEV::led0" brightness "$DIM"
	blink "$CHIP-$DEV::led1" "$ON2" "$OFF2"
	put "$CHIP-$DEV::led2" brightness "$DIM2"
	await_chip
	hold_lines 0=1 1=0 3=0
	put "$CHIP-$DEV::led3" brightness "$DIM"
	record 1
	steady 0 0
	steady 1 255
	steady 2 "$LOW2"
	steady 3 255
	release_lines
	record 1
	steady 0 "$LOW"
	blinks 1 255 "$ON2" "$OFF2"
	steady 3 "$LOW"
}

test_led_gets_its_pin_back_with_no_old_pulse() {
	board "$LINES"
	put "$CHIP-$DEV::led0" trigger oneshot
	hold_lines 0=1
	put "$CHIP-$DEV::led0" shot 1
	watch 1
	release_lines
	settle
	steady 0 0
	put "$CHIP-$DEV::led0" shot 1
	sleep 1
	wave 0
	same "the changes for a new pulse" "$changes" 2
}

# leds_on_lines KEEP: gpio-leds called g0 and g1, as on a BMC board
leds_on_lines() {
	keep='default-state = "keep"; retain-state-shutdown;'
	modprobe leds-gpio
	overlay "$(node "$LINES $(line_child 0 "$1") $(line_child 1 "$1")")
		&{/} { leds { compatible = \"gpio-leds\";
			g0 { gpios = <&chip 0 1>; $keep }; g1 { gpios = <&chip 1 1>; $keep }; }; };"
}

test_gpio_leds_on_top() {
	leds_on_lines ""
	put g1 brightness 1
	pins 0 255
	put g1 trigger heartbeat
	record 3
	wave 1
	between "the beats" "$pulses" 3 8
}

test_line_that_is_taken_as_it_is_keeps_its_lit_led_lit() {
	[ ! -d /sys/module/leds_gpio ] || rmmod leds-gpio
	overlay "$(node "$LINES") &{/} { leds { compatible = \"gpio-leds\";
		g0 { gpios = <&chip 0 1>; default-state = \"keep\"; }; }; };"
	put "$CHIP-$DEV::led0" brightness "$MAX"
	watch 0
	modprobe leds-gpio
	settle
	reads g0 brightness 1
	steady 0 255
}

test_kept_line_has_no_glitch_at_reload() {
	if [ "$TYPE" = spi ]; then
		rejects 'gpio@0: default-state "keep" needs a chip that can be read' \
			"$LINES $(line_child 0 'default-state = "keep";')"
		return
	fi
	leds_on_lines 'default-state = "keep";'
	put g1 brightness 1
	watch 0
	remove
	apply /tmp/overlay.dtbo
	sleep 3
	steady 0 0
	steady 1 255
	reads g0 brightness 0
	reads g1 brightness 1

	# Without it, the probe releases the line.
	remove
	leds_on_lines ""
	pins 0 0
}

test_polled_keys_on_top() {
	[ -n "$READS_PINS" ] || skip "the lines cannot be inputs"
	modprobe -a gpio_keys_polled
	overlay "$(node "$LINES") &{/} { keys { compatible = \"gpio-keys-polled\"; poll-interval = <20>;
		key { gpios = <&chip 5 1>; linux,code = <2>; }; }; };"
	modprobe evdev
	mknod /tmp/key c 13 64 2>/dev/null || true
	settle
	timeout 1 head -c 24 /tmp/key >/tmp/event &
	usleep 200000
	tell ground 5
	wait $!
	same "the event's type, code and value" "$(od -An -j 16 -t u2 /tmp/event | xargs)" "1 2 1 0"
	rmmod evdev
}

test_line_cannot_be_in_a_dimmed_bank() {
	rejects "gpio@1: output 1 is .*GPIO line.* bank-0" "$(line_child 1) bank-0 { $BANK dimmer { }; };"
	board "$LINES bank-0 { $BANK dimmer { }; };"
	no_line 1
}

test_whole_chain_of_lines() {
	[ "$TYPE" = spi ] || skip "the chip is not on SPI"
	board "$LINES ti,chain-parts = \"tlc6c5816\", \"tlc6c5912\", \"tlc6c5816\", \"tlc6c5816\",
		\"tlc6c5816\"; $(led 0 ti,diagnostics\;)"
	no_line 1
	hold_lines 20=0 75=0
	watch 0
	steady 20 255
	steady 74 0
	steady 75 255
	release_lines
}

# The bootloader has left pins 0 and 2 sinking, and pin 1 dim.
as_the_bootloader_left_it() {
	[ "$TYPE" = i2c ] || skip "the chip is not on I2C"
	board "$(for i in 0 1 2; do led $i retain-state-shutdown\;; done)"
	put l0 brightness 255
	put l1 brightness "$DIM"
	put l2 brightness 255
	remove
	watch 0
}

test_childless_expander_starts_and_ends_as_found() {
	as_the_bootloader_left_it
	board "$PIN $LINES"
	sleep 3
	reads "$CHIP-$DEV::led0" brightness 255
	reads "$CHIP-$DEV::led1" brightness "$DIM"
	reads "$CHIP-$DEV::led3" brightness 0
	# These two are in use as LEDs.
	put "$CHIP-$DEV::led2" brightness 255
	put "$CHIP-$DEV::led3" brightness 255
	settle
	steady 2 255
	unbind
	pins 255 "$DIM" 0 0
	steady 0 255
	steady 1 "$DIM"
}

test_childless_expander_hands_its_lines_over_as_found() {
	as_the_bootloader_left_it
	keep='default-state = "keep"; retain-state-shutdown;'
	modprobe leds-gpio
	overlay "$(node "$LINES") &{/} { leds { compatible = \"gpio-leds\";
		g0 { gpios = <&chip 0 1>; $keep }; g3 { gpios = <&chip 3 1>; $keep }; }; };"
	settle
	reads g0 brightness 1
	reads g3 brightness 0
	remove
	steady 0 255
	steady 3 0
}

test_expander_with_only_hogs_starts_as_found() {
	as_the_bootloader_left_it
	board "$LINES $(hog 3)"
	sleep 3
	steady 0 255
	steady 2 255
	wave 3
	same "the hog's level" "$level" 255
}

test_childless_chip_that_is_no_expander_starts_dark() {
	as_the_bootloader_left_it
	board
	pins 0 0 0
	put "$CHIP-$DEV::led1" brightness "$MAX"
	pins 0 255 0
}

test_hog_must_be_on_a_line() {
	lit=$(led 0 'default-state = "on";')
	rejects "hog: gpio-hog line 0 is not a GPIO line" "$LINES $lit $(hog 0)"
	rejects "hog: gpio-hog line 2 is not a GPIO line" "$LINES $lit $(rgb 1) $(hog '4 0>, <2')"
	rejects "hog: gpio-hog line $OUTPUTS is not a GPIO line" "$LINES $lit $(hog "$OUTPUTS")"
	rejects "hog: gpio-hog line 1 is not a GPIO line" \
		"$LINES $lit $(hog 1) bank-0 { $BANK dimmer { }; };"
	# The first numbers its one line 0, and the second senses with that pin.
	[ "$CHIP" != tca6507 ] ||
		rejects "hog: gpio-hog line 5 is not a GPIO line" "$LINES $lit $(line_child 5) $(hog 5)"
	[ "$CHIP" != tlc6c5816 ] ||
		rejects "hog: gpio-hog line 3 is not a GPIO line" \
			"$LINES $lit $(led 2 ti,diagnostics\;) $(hog 3)"
}

test_line_without_its_compatible_gets_one_warning() {
	advice='this becomes an LED; for a GPIO line, add compatible = "gpio"'
	for children in 'gpio@3 { reg = <3>; type = <2>; };' 'gpio@3 { reg = <3>; };' \
		'led@3 { reg = <3>; type = <2>; }; gpio@4 { reg = <4>; type = <2>; };'; do
		dmesg -c >/dev/null
		board "$LINES $children"
		bound
		logged 1 "$DEV: .*@[34]: $advice"
		logged 1 "$DEV"
		remove
	done
	dmesg -c >/dev/null
	board "$LINES $(led 0 'type = <1>;') $(line_child 3 'type = <2>;')"
	logged 0 "$DEV"
}
