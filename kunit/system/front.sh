# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2153,SC2154 # lib.sh sets the variables
# A front panel that the device tree alone sets up.

LIT='default-state = "on";'
KEEP='default-state = "keep"; retain-state-shutdown;'

# percent N: the property, and what lets outputs 0 to 7 be dimmed where they only switch
percent() {
	echo "ti,brightness-percent = <$1>;"
	[ "$MAX" != 1 ] || echo "bank-0 { $BANK };"
}

trigger() {
	echo "linux,default-trigger = \"$1\";"
}

# peaks LEVEL PIN...: since the mark, or else since the probe, each has shown that and no more.
peaks() {
	local wanted=$1 pin
	shift
	for pin; do
		wave "$pin"
		same "pin $pin's peak" "$peak" "$wanted"
	done
}

test_no_led_is_ever_brighter_than_the_percent() {
	board "$(percent 20) $(led 0 "$LIT") $(led 1 "$(trigger default-on)") $(led 2 "$(trigger timer)")
		$(led 3 "$(trigger heartbeat)") $(rgb 4 "$LIT")"
	sleep 2
	peaks 51 0 1 2 3 4 5 6
	reads l0 device/brightness 20
	reads l0 brightness "$MAX"
	put l0 device/brightness 100
	pins 255 255
}

test_percent_scales_a_dimmer() {
	board "ti,brightness-percent = <20>; $(led 0 "$LIT") bank-0 { $BANK dimmer { }; };"
	pins 51
	peaks 51 0
}

test_percent_of_0_starts_dark() {
	board "$(percent 0) $(led 0 "$LIT") $(led 1 "$(trigger heartbeat)")"
	sleep 3
	peaks 0 0 1
	powered "$RESTING"
	put l0 device/brightness 100
	pins 255
}

test_percent_does_not_scale_a_kept_level_again() {
	[ "$TYPE" = i2c ] || skip "the chip cannot be read"
	board "$(percent 20) $(led 0 "$KEEP") $(led 1 "$KEEP")"
	put l0 brightness 255
	put l1 brightness 170
	watch 0
	for _ in 1 2 3; do
		unbind
		bind
		settle
	done
	steady 0 51
	steady 1 34

	put l0 device/brightness 100
	put l0 brightness 255
	pins 255 34
	unbind
	bind
	pins 51 34
}

test_wrong_percent_is_refused() {
	for value in ' = <101>' ' = <276>' ' = <20 20>' ' = "20"' ''; do
		rejects "led-controller@.*: ti,brightness-percent must be one number, 0 to 100" \
			"ti,brightness-percent$value; $(led 0)"
	done
}

test_misplaced_properties_get_a_warning() {
	board "default-brightness = <20>; $(led 0 'ti,brightness-percent = <20>;')"
	logged 1 "led-controller@[0-9]*: default-brightness is ignored: .*ti,brightness-percent"
	logged 1 "led@0: ti,brightness-percent is ignored: it belongs on the controller"
	reads l0 device/brightness 100
}
