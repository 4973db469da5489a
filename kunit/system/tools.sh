# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154 # lib.sh sets the variables
# The installed tools, against the real drivers.

# doctor STATUS PATTERN: it exits so, and says that.
doctor() {
	local status=0

	ti-leds-doctor >/tmp/said || status=$?
	cat /tmp/said
	same "the doctor's status" $status "$1"
	grep -q "$2" /tmp/said
}

test_doctor_shows_who_holds_the_generators_and_changes_nothing() {
	use_chip tca6507
	plain
	blink l0 256 768
	watch 0
	doctor 0 "generator 0: level 255 blink 256/768, held by outputs 0"
	traffic 0
}

test_doctor_repeats_what_the_probe_said() {
	use_chip lp3943
	board "$(led 16)"
	doctor 1 "the probe said: .*reg 16 is out of range"
}

test_doctor_tells_a_dimmer_at_zero_from_a_dark_led() {
	use_chip tca6507
	board "$(led 0) $(led 1) bank-0 { $BANK dimmer { label = \"dim\"; }; };"
	put l0 brightness 1
	put dim brightness 0
	doctor 0 "the dimmer dim is at 0"
}

test_doctor_finds_a_dead_bus_and_an_open_led() {
	use_chip tlc6c5816
	board "$(led 0 'ti,diagnostics; default-state = "on";')"
	tell open 0
	sleep 2
	doctor 1 "l0 is open"
	knob dead 1
	put l0 brightness 0
	settle
	doctor 1 "$DEV has stopped answering"
}

test_board_check_puts_every_led_back() {
	for chip in $CHIPS; do
		use_chip "$chip"
		board "$(led 0) $(led 1) $(led 2)"
		blink l0 "$ON" "$OFF"
		put l1 brightness "$DIM"
		put l0 device/brightness 40
		yes | ti-leds-check -o /tmp/report >/dev/null
		grep "right, 0 wrong, .*; complete" /tmp/report
		same "its questions on patterns and the panel" "$(grep -c '^right .*\(three even\|whole chip\)' /tmp/report)" 2
		reads l0 device/brightness 40
		put l0 device/brightness 100
		# The blink may return to the chip, at the price of one odd segment.
		sleep $((READY + 2))
		record 3
		blinks 0 255 "$ON" "$OFF"
		steady 1 "$LOW"
		steady 2 0
		echo clear >"$SIM/ctl"
	done
}

test_board_check_goes_by_output_and_skips_what_another_driver_owns() {
	local owned='lit: led@0 { reg = <0>; label = "screen"; };' names="screen"
	local owners='backlight { compatible = "led-backlight"; leds = <&lit>; };'

	use_chip lp3943
	modprobe led_bl
	if modprobe -q leds-group-multicolor; then
		owned="$owned red: $(led 1 'color = <1>;') blue: $(led 3 'color = <3>;')"
		owners="$owners group { compatible = \"leds-group-multicolor\"; color = <8>;
			function = \"status\"; leds = <&red &blue>; };"
		names="l1 l3 screen"
	fi
	overlay "$(node "$owned $(led 10) $(led 2)") &{/} { $owners };"
	echo 255 >/sys/class/backlight/backlight/brightness
	yes | ti-leds-check -o /tmp/report >/dev/null
	pins 255
	same "those skipped" "$(sed -n 's/^skipped *\(.*\), which .* owns$/\1/p' /tmp/report | xargs)" "$names"
	same "the walk" "$(sed -n 's/.* Is \(.*\) lit, on output \([0-9]*\).*/\1=\2/p' /tmp/report | xargs)" \
		"l2=2 l10=10"
}
