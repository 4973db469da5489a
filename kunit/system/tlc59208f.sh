# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154 # lib.sh sets the variables
# What only the TLC59208F does.

use_chip tlc59208f

# The call addresses, among the usual ones and those of these tests, at which someone answers
answering() {
	for address in 0x48 0x49 0x4a 0x4c 0x70 0x71 0x72 0x73; do
		if i2cget -y 1 $address 0 >/dev/null 2>&1; then
			printf '%s ' $address
		fi
	done
}

# neighbour BUS ADDRESS [PROPERTIES]
neighbour() {
	overlay "&$1 { leds@$2 { compatible = \"ti,tlc59208f\"; reg = <0x$2>; ${3:-} }; };"
}

test_every_led_has_a_level_of_its_own() {
	plain
	i=0
	for value in 1 2 77 128 200 254 255; do
		put l$i brightness $value
		i=$((i + 1))
	done
	pins 1 2 77 128 200 254 255
}

test_rgba_changes_in_one_transfer() {
	board 'multi-led@2 { reg = <2>; label = "rgba"; color = <8>; led@2 { reg = <2>; color = <1>; };
		led@3 { reg = <3>; color = <2>; }; led@4 { reg = <4>; color = <3>; };
		led@7 { reg = <7>; color = <4>; }; };'
	put rgba brightness 255
	watch 0
	put rgba multi_intensity "10 0 30 40"
	pins 0 0 10 0 30 0 0 40
	traffic 1
	same "the moments of change" "$(cut -d ' ' -f 1 "$SIM/$DEV/trace" | sort -u | wc -l)" 1
}

test_three_blink_rates_each_at_its_own_brightness() {
	plain
	put l0 brightness 10
	put l1 brightness 99
	blink l0 250 750
	blink l1 250 750
	await_chip
	watch 3
	traffic 0
	blink l2 125 125
	blink l3 300 100
	record 3
	blinks 0 10 "$ON" "$OFF"
	blinks 1 99 "$ON" "$OFF"
	blinks 2 255 "$ON2" "$OFF2"
	blinks_as_shown 3 255
}

test_dimmer_multiplies_levels_and_blinks_go_to_the_host() {
	board "$(led 0) $(led 1) $(led 2) bank-0 { $BANK dimmer { label = \"dim\"; }; };"
	put l0 brightness 200
	put l1 brightness 100
	put dim brightness 51
	blink l2 250 250
	record 2
	steady 0 40
	steady 1 20
	blinks 2 255 250 250
}

# never_stands_still SECONDS MS: in that time since the mark, pin 0 has changed every MS.
never_stands_still() {
	wave 0
	near "the changes" "$changes" $(($1 * 1000 / $2)) 3
	between "the longest pulse" "$on_max" 1 $((2 * $2 + 15))
	between "the longest pause" "$off_max" 1 $((2 * $2 + 15))
}

test_new_or_faster_blink_never_stands_still() {
	plain
	put l6 brightness 1
	for ms in 2000 1000 500 126 63 2000 63; do
		blink l0 $ms $ms
		record 17
		get l0 delay_on
		never_stands_still 17 "$got"
		odd_segments 0 "$got" "$got"
		between "the odd segments" "$odd" 0 1
		record 5
		traffic 0
	done
}

test_time_asleep_does_not_make_the_generator_ready() {
	plain
	blink l0 2000 2000
	sleep 18
	blink l0 63 63
	sleep 1
	put l0 brightness 0
	sleep 20
	blink l0 63 63
	record 15
	never_stands_still 15 63
}

# We wake it unawares, and its counter runs in dimming mode until the loss is noticed.
test_blink_never_stands_still_after_a_loss_of_power() {
	plain
	blink l0 63 63
	await_chip
	# This brings a check, so that the next is some seconds away.
	put l0 brightness 254
	settle
	put l0 brightness 0
	sleep 3
	tell dip
	put l4 trigger heartbeat
	blink l0 63 63
	sleep 7
	logged 1 "$DEV: the chip has lost power"
	record 15
	never_stands_still 15 63
}

test_slower_blink_needs_no_wait() {
	plain
	put l6 brightness 1
	sleep 12
	for ms in 63 500; do
		blink l0 $ms $ms
		record 3
		blinks_as_shown 0 255
		traffic 0
	done
}

test_dimmer_goes_down_without_a_flash_and_keeps_colours() {
	for adapter in 0 1 3; do
		knob adapter $adapter
		board "$(rgb 0) bank-0 { led-sources = <0 1 2>; dimmer { label = \"dim\"; }; };"
		put rgb multi_intensity "255 100 10"
		put rgb brightness 255
		before=255
		for value in 200 199 100 30 29 9 8 2 1; do
			watch 0
			put dim brightness $value
			pins $value $(((100 * value + 254) / 255)) $(((10 * value + 254) / 255))
			wave 0
			same "the peak on the way to $value" "$peak" $before
			before=$value
		done
		same "the own levels of green and blue" "$(registers 3 4)" "64 0a"
		same "the group's" "$(registers 10 10)" 01

		watch 0
		for value in 0 50 40 30 20 10; do
			put dim brightness $value
			usleep 3000
		done
		pins 10
		wave 0
		between "the peak of a quick fade" "$peak" 10 50
		echo clear >"$SIM/ctl"
	done
}

test_all_call_is_off_after_probe() {
	plain
	unbind
	tell dip
	same "the addresses that answer at power-up" "$(answering)" "0x48 "
	bind
	same "the addresses that answer after probe" "$(answering)" ""
	sleep 3
	powered asleep
	same "the addresses that answer asleep" "$(answering)" ""
	knob suspend_cuts_power 1
	suspend_for 1
	powered asleep
	same "the addresses that answer after resume" "$(answering)" ""
}

test_short_spelling_binds_and_loads_the_module() {
	rmmod leds-tlc59208f
	overlay "&i2c1 { leds@20 { compatible = \"ti,tlc59208\"; reg = <0x20>; $(led 0) }; };"
	kmod_modprobe "$(cat "$DEVICE/modalias")"
	put l0 brightness 9
	pins 9
}

test_call_addresses() {
	plain "ti,all-call-address = <0x70>; ti,sub-call-addresses = <0x71 0x73>;"
	same "the addresses that answer" "$(answering)" "0x70 0x71 0x73 "
	sleep 3
	put l0 brightness 9
	pins 9
	same "the addresses that answer after sleep" "$(answering)" "0x70 0x71 0x73 "
}

# Else it would answer to the address that it has from a reset, which may be a stranger's.
test_call_is_enabled_only_once_its_address_is_set() {
	trace_events smbus_write
	plain "ti,sub-call-addresses = <0x71>;"
	settle
	: >"$TRACE/set_event"
	same "the values of MODE1" "$(sed -n 's/.* c=0 BYTE_DATA l=1 //p' "$TRACE/trace" | xargs)" "[00] [08]"
}

test_wrong_call_addresses() {
	rejects "ti,all-call-address: 0x4b is reserved" "ti,all-call-address = <0x4b>;"
	rejects "ti,all-call-address: 0x90 is reserved, or not a 7-bit" "ti,all-call-address = <0x90>;"
	rejects "ti,sub-call-addresses: 0x3 is reserved" "ti,sub-call-addresses = <0x70 0x03>;"
	rejects "must hold one to three addresses" "ti,sub-call-addresses = <0x70 0x71 0x72 0x73>;"
}

test_software_reset_costs_the_others_nothing() {
	plain
	neighbour i2c1 21
	neighbour i2c3 20
	put l0 brightness 77
	blink l1 250 750
	put tlc59208f-3-0020::led0 brightness 5
	sleep 3
	tell mark
	echo mark >"$SIM/3-0020/ctl"
	neighbour i2c1 22 "ti,software-reset;"
	wave 0
	same "the level, and its changes in the reset" "$level $changes" "77 2"
	same "the addresses that answer" "$(answering)" ""
	DEV=3-0020
	traffic 0
	DEV=1-0020
	record 3
	blinks 1 255 "$ON" "$OFF"
}

test_absent_chip_resets_the_others_only_once() {
	plain
	put l0 brightness 77
	watch 0
	knob absent 1
	neighbour i2c1 22 "ti,software-reset;"
	logged 1 "1-0022: .*does not answer"
	wave 0
	same "the level, and its changes in the reset" "$level $changes" "77 2"
}

test_software_reset_reaches_a_dark_chip_on_a_shared_supply() {
	overlay "&{/} { rail: rail { compatible = \"regulator-fixed\"; regulator-name = \"rail\";
		regulator-always-on; }; }; $(node "vcc-supply = <&rail>;")"
	sleep 3
	neighbour i2c1 22 "ti,software-reset;"
	same "the addresses that answer" "$(answering)" ""
	powered asleep
}

test_software_reset_spares_a_stranger_at_its_address() {
	overlay '&i2c1 { adc@4b { compatible = "ti,ads1115"; reg = <0x4b>; }; };'
	plain "ti,software-reset;"
	logged 1 "ti,software-reset needs address 0x4b to be free"
	logged 0 "does not answer"
	same "the list of LEDs" "$(ls "$LEDS")" ""
}

# No chip has ADDRESS as its own, but the one at 0x20 answers there.
is_refused_as_a_call_address() {
	before=$(registers 0 17)
	knob absent 1
	neighbour i2c1 "$1"
	logged 1 "1-00$1: .*0x$1 is a call address, not the chip's own"
	same "the registers" "$(registers 0 17)" "$before"
	DEV=1-00$1 stats
	same "the writes" $((transfers - reads)) 0
}

test_node_at_the_all_call_address_is_refused() {
	plain
	unbind
	tell dip
	is_refused_as_a_call_address 48
}

# After a reset SUBADR1 holds 0x49, switched off. An address translator can put the chip there.
test_node_at_a_call_address_that_is_off_binds() {
	neighbour i2c1 49
	put tlc59208f-1-0049::led0 brightness 9
	DEV=1-0049 pins 9
}

test_node_at_another_chips_call_address_is_refused() {
	plain "ti,all-call-address = <0x70>; ti,sub-call-addresses = <0x71 0x72 0x73>;"
	sleep 3
	for address in 70 71 72 73; do
		is_refused_as_a_call_address $address
	done
}
