# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2153,SC2154 # lib.sh sets the variables
# ti,default-pattern: patterns from the tree, with no trigger.

from_boot() {
	echo "ti,default-pattern = <$*>;"
}

# lines RED GREEN BLUE [PROPERTIES]: an LED called rgb, whose colours have these tuples, or none
lines() {
	echo "multi-led@0 { reg = <0>; label = \"rgb\"; color = <9>; ${4:-}
		led@0 { reg = <0>; color = <1>; ${1:+$(from_boot "$1")} };
		led@1 { reg = <1>; color = <2>; ${2:+$(from_boot "$2")} };
		led@2 { reg = <2>; color = <3>; ${3:+$(from_boot "$3")} }; };"
}

test_plays_from_the_probe_and_in_step() {
	board "$(led 0 "$(from_boot "$(MAX=255 three_flashes)") default-state = \"on\";") $(led 1)
		$(led 2 "$(from_boot 255 100) default-state = \"off\";")"
	reads l0 brightness "$MAX"
	grep -q '\[none\]' "$LEDS/l0/trigger" || fail "l0 has a trigger"
	usleep 250000
	play l1 -1 "$(square "$MAX" 350 850)"
	record 3
	expect 0 "$(three_flashes)"
	expect 1 "$(square "$MAX" 350 850)"
	in_step
	steady 2 255
}

test_chip_plays_it_and_retains_it() {
	[ "$WAVES" != 0 ] || skip "the chip times no blinks"
	tuples=$(square 255 "$ON" "$OFF")
	[ -z "$FADES" ] || tuples="0 512 255 512"
	board "$(led 0 "$(from_boot "$tuples") retain-state-shutdown; default-state = \"keep\";")"
	for step in await_chip unbind bind await_chip; do
		$step
		[ $step != bind ] || continue
		record 3
		SLACK=${FADES:+$((2 * STEP))} follows 0 "$tuples"
		traffic 0
	done
}

test_any_brightness_or_trigger_ends_it() {
	flashes=$(from_boot "$(MAX=255 three_flashes)")
	board "$(led 0 "$flashes") $(led 1 "$flashes") $(led 2 "$flashes") $(led 3 "$flashes")
		$(led 4 "$flashes linux,default-trigger = \"pattern\";") $(led 5 "$flashes")
		$(led 6 "$flashes")"
	put l0 brightness "$MAX"
	put l1 brightness 0
	put l2 trigger pattern
	put l3 trigger oneshot
	put l5 trigger default-on
	# As udev does at boot
	put l6 uevent change
	watch 2
	for pin in 1 2 3 4; do
		steady $pin 0
	done
	steady 0 255
	steady 5 255
	reads l2 brightness 0
	follows 6 "$(three_flashes)"
}

test_levels_are_scaled_to_the_range() {
	board "$(led 0 "$(from_boot 0 1000 255 1000) max-brightness = <102>;")"
	top=$((MAX == 1 ? 1 : 102))
	reads l0 brightness $top
	record 3
	SLACK=${FADES:+$((2 * STEP))} RANGE=$MAX FULL=$((top * 255 / MAX)) follows 0 "0 1000 $MAX 1000"
}

test_dimmer_plays_it() {
	board "$(led 0 'default-state = "on";') bank-0 { $BANK
		dimmer { label = \"dim\"; $(from_boot 51 1000 255 1000) }; };"
	record 3
	RANGE=255 GRAIN=$(dimming_step) SLACK=$(dimming_step) follows 0 "51 1000 255 1000"
}

test_colours_turn_a_wheel_until_a_brightness_is_written() {
	board "$(lines "255 500 0 500 0 500" "0 500 255 500 0 500" "0 500 0 500 255 500")"
	record 3
	expect 0 "$MAX 500 0 500 0 500"
	expect 1 "0 500 $MAX 500 0 500"
	expect 2 "0 500 0 500 $MAX 500"
	in_step
	put rgb brightness "$MAX"
	watch 1
	for pin in 0 1 2; do
		steady $pin 255
	done
}

test_colours_may_differ_in_length() {
	board "$(lines "$(square 255 "$ON" "$OFF")" "" "$(MAX=255 three_flashes)")"
	await_chip
	watch 1
	# A sync must not start the host's colour again.
	put rgb device/brightness 100
	sleep 2
	blinks 0 255 "$ON" "$OFF"
	steady 1 0
	follows 2 "$(three_flashes)"
}

test_multicolor_led_plays_it_in_its_default_colour() {
	board "multi-led@0 { reg = <0>; color = <9>; $(from_boot "$(MAX=255 three_flashes)")
		led@0 { reg = <0>; color = <1>; };
		led@1 { reg = <1>; color = <2>; default-intensity = <255>; }; };"
	record 2
	steady 0 0
	follows 1 "$(three_flashes)"
}

test_wrong_patterns() {
	for case in "0 100 255:its last tuple is short" "256 100:a level is above 255" \
		"0 0 255 0:it takes no time" "1 0x80000000:a time is above" ":it must be numbers"; do
		rejects "led@1: ti,default-pattern refused: ${case#*:}" \
			"$(led 0 "$(from_boot 0 9 255 9)") $(led 1 "$(from_boot "${case%:*}")")"
	done
	rejects "multi-led@0/led@2: ti,default-pattern refused" "$(lines "0 9 255 9" "" 255)"
}
