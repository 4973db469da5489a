# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2153,SC2154 # lib.sh sets the variables
# A front panel that the device tree alone sets up.

LIT='default-state = "on";'
DARK='ti,dark-in-suspend;'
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
	board "default-brightness = <20>; $DARK $(led 0 'ti,brightness-percent = <20>;')
		multi-led@3 { reg = <3>; led@3 { reg = <3>; color = <1>; $DARK }; };"
	logged 1 "led-controller@[0-9]*: ti,dark-in-suspend is ignored: it belongs on each LED"
	logged 1 "/led@3: ti,dark-in-suspend is ignored: it belongs on the multicolor LED"
	logged 1 "led-controller@[0-9]*: default-brightness is ignored: .*ti,brightness-percent"
	logged 1 "led@0: ti,brightness-percent is ignored: it belongs on the controller"
	reads l0 device/brightness 100
}

# Suspend for 2 to 3 s. The record has an edge of each pattern before that and after it, between
# which its time in the dark is measured.
nap() {
	watch 2
	suspend_for 3
	sleep 2
}

# slept_dark PIN...
slept_dark() {
	for pin; do
		wave "$pin"
		between "pin $pin's longest time in the dark" "$off_max" 1800 5200
	done
}

# The lowest and highest lit level of each pin, over two seconds
picture() {
	record 2
	cut -d ' ' -f 5,6 "$SIM/$DEV/waves" | tr '\n' ,
}

test_level_blink_and_colour_are_dark_in_suspend_and_come_back() {
	board "$(led 0 "$DARK") $(led 1 "$DARK") $(led 2) $(led 3 "$DARK active-low;") $(rgb 4 "$DARK $LIT")"
	put l0 brightness "$DIM"
	put l2 brightness "$DIM"
	put l3 brightness "$MAX"
	blink l1 "$ON" "$OFF"
	await_chip
	nap
	slept_dark 0 1 4 5 6
	steady 2 "$LOW"
	wave 3
	between "the time for which the active-low output sank" "$on_max" 1800 3200
	reads l0 brightness "$DIM"
	reads l1 delay_on "$ON"
	reads rgb brightness "$MAX"

	await_return
	record 3
	steady 0 "$LOW"
	blinks_as_shown 1 255
	steady 3 0
	steady 6 255
	timed_by_chip
}

test_neighbour_blinks_on_and_the_dark_led_rejoins_it() {
	[ "$WAVES" != 0 ] || skip "the chip times no blinks"
	board "$(led 0 "$DARK") $(led 1)"
	blink l0 "$ON" "$OFF"
	blink l1 "$ON" "$OFF"
	await_chip
	nap
	slept_dark 0
	blinks_as_shown 1 255
	record 3
	in_phase 0 1
}

test_patterns_are_dark_in_suspend_and_come_back() {
	breath="0 512 $MAX 512"
	board "$(led 0 "$DARK") $(led 1 "$DARK") $(led 2 "$DARK")"
	play l0 -1 "$breath"
	play l1 -1 "$MAX 70 $MAX 0 0 30 0 0 $MAX 20 $MAX 0 0 30 0 0"
	play l2 1 "$MAX 3000 $MAX 0 0 10 0 0 $DIM 10 $DIM 0"
	nap
	slept_dark 0 1 2
	record 2
	SLACK=${FADES:+$((2 * STEP))} follows 0 "$breath"
	wave 1
	near "the pulses" "$pulses" 26 1
	steady 2 "$LOW"
}

test_dark_leds_keep_their_levels_where_generators_are_short() {
	[ "$LEVELS" != 0 ] || skip "the outputs share no levels"
	board "$(led 0 "$DARK") $(led 1) $(led 2) $(led 3) $(led 4 "$DARK") $(led 5)"
	for pair in 0:34 1:119 2:204 3:68 4:170; do
		put "l${pair%:*}" brightness "${pair#*:}"
		settle
	done
	for value in 100 50; do
		put l0 device/brightness $value
		before=$(picture)
		nap
		slept_dark 0 4
		for pin in 1 2 3; do
			wave $pin
			same "pin $pin's changes at $value" "$changes" 0
		done
		same "the picture after resume" "$(picture)" "$before"
	done
}

test_dark_led_frees_its_generator_for_a_blink() {
	[ "$LEVELS" != 0 ] || skip "the outputs share no levels"
	board "$(led 0 "$DARK") $(led 1 "$DARK") $(led 2 "$DARK") $(led 3)"
	put l0 brightness 17
	put l1 brightness 51
	[ "$LEVELS" = 2 ] || put l2 brightness 119
	blink l3 "$ON2" "$OFF2"
	before=$(picture)
	nap
	slept_dark 0 1
	wave 3
	between "the blink's longest segment" $((on_max > off_max ? on_max : off_max)) "$ON2" $((3 * ON2))
	same "the picture after resume" "$(picture)" "$before"
}

test_dark_dimmer_darkens_its_bank() {
	board "$(led 0 "$LIT") bank-0 { $BANK dimmer { default-brightness = <102>; $DARK }; };"
	nap
	slept_dark 0
	pins 102
}

test_chip_with_all_leds_dark_sleeps() {
	trace_events regulator:regulator_disable_complete
	supplied_board "$(led 0 "$DARK $LIT") $(led 1 "$DARK $(trigger timer)") $(led 2)"
	put l2 brightness "$MAX"
	nap
	put l2 brightness 0
	nap
	same "how often the supply went off" "$(traced 'name=leds')" 1
	pins 255
}

# shines PEAK LEVEL...: l0 breathes up to PEAK, and the pins after it stay at these levels.
shines() {
	local pin=1

	record 3
	peaks "$1" 0
	if [ "$MAX" = 1 ]; then
		blinks 0 "$1" 1000 1000 20
	else
		# Beside two steady levels, an LP3943 has only those for it.
		between "the breath's lowest lit level" "$least" 1 $(($1 / 3))
		between "the breath's steps" "$changes" 6 400
	fi
	shift
	for value; do
		steady $pin "$value"
		pin=$((pin + 1))
	done
}

# The reboot is an unbind and a new probe, with the chip left powered. It ends as a shutdown does.
test_whole_panel_from_one_boot_to_the_next() {
	local standby=$KEEP ms=1000

	[ -z "$FADES" ] || ms=1024
	[ "$TYPE" = i2c ] || standby='retain-state-shutdown;'
	board "$(percent 60)
		$(led 0 "ti,default-pattern = <0 $ms 255 $ms>; retain-state-shutdown; $DARK")
		$(led 1 "$(trigger default-on) $DARK") $(led 2 "$standby")
		multi-led@3 { reg = <3>; label = \"rgb\"; color = <9>; $LIT $DARK
			led@3 { reg = <3>; color = <1>; };
			led@4 { reg = <4>; color = <2>; default-intensity = <255>; }; };"
	sleep 2
	peaks 153 0 1 4
	shines 153 153 0 0 153

	put l2 brightness "$MAX"
	put rgb multi_intensity "$MAX 0"
	shines 153 153 153 153 0

	nap
	slept_dark 0 1 3
	steady 2 153
	shines 153 153 153 153 0

	put l0 device/brightness 20
	shines 51 51 51 51 0
	nap
	slept_dark 0 1 3
	steady 2 51
	shines 51 51 51 51 0

	unbind
	if [ -n "$FADES" ]; then
		shines 51 0 51 0 0
	else
		pins 51 0 51 0 0
	fi

	watch 0
	bind
	sleep 2
	peaks 153 0 1 4
	shines 153 153 "$([ "$TYPE" = i2c ] && echo 51 || echo 0)" 0 153
	logged 0 "$DEV"
}
