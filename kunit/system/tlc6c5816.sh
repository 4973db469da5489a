# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154 # lib.sh sets the variables
# What only the TLC6C5816 does.

# shellcheck source=kunit/guest/tlc6c5816.sh
. /tests/lib/tlc6c5816.sh

faults() {
	same "the faults" "$(cd "$LEDS" && cat l0/fault l2/fault l4/fault l6/fault l8/fault \
		l10/fault l12/fault l14/fault | tr '\n' ' ')" "$* "
}

# The datasheet's example: 8 diagnosed LEDs on the first chip, and 16 plain ones on the second.
cluster() {
	board "#daisy-chained-devices = <2>; ti,default-leds; ${1:-}
		$(for i in 0 2 4 6 8 10 12 14; do led $i "$DIAG"; done)"
}

test_cluster_reports_each_fault_on_its_led() {
	cluster
	same "the number of LEDs" "$(find "$LEDS" -mindepth 1 | wc -l)" 24
	faults unknown unknown unknown unknown unknown unknown unknown unknown
	light_all
	tell open 4
	tell short 10
	sleep 2
	faults none none open none none short none none
	tell mend 4
	tell open 10
	sleep 4
	faults none none none none none open none none
	link_errors 0
}

# The flag of the old fault is still set beside that of the new one.
test_fault_that_changes_shows_in_the_first_status_after_it() {
	listen
	cluster
	put l0 brightness 1
	tell open 0
	sleep 2
	for fault in short open; do
		tell "$fault" 0
		for value in 1 0; do
			settle
			put l2 brightness $value
		done
		settle
		found l0 "$fault"
		sleep 2
	done
}

test_flipped_bit_is_found_and_repaired_under_either_reading() {
	for readings in 0 255; do
		knob readings $readings
		cluster
		for i in 0 1 2 3; do
			put l0 brightness $((i % 2))
			settle
		done
		errors=0
		# Another chip's output, the very bit that changes, and a pin that senses
		for bit in 30 3 2; do
			knob flip $bit
			put l2 brightness $((errors % 2 == 0))
			sleep 1
			errors=$((errors + 1))
			link_errors $errors
			pins 255 0 $((errors % 2 * 255)) 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0
		done
		echo clear >"$SIM/ctl"
	done
}

test_no_false_alarm_under_either_reading() {
	for readings in 0 255; do
		knob readings $readings
		cluster "$PIN"
		put l0 trigger heartbeat
		blink l2 30 50
		sleep 5
		put l0 brightness 0
		put l2 brightness 0
		sleep 3
		put l4 brightness 1
		sleep 2
		lit_pins 4
		link_errors 0
		echo clear >"$SIM/ctl"
	done
}

test_chain_that_lost_power_is_rewritten() {
	board "$(led 0 "$DIAG") $(led 3)"
	light_all
	sleep 2
	tell dip
	sleep 1
	pins 255 0 0 255
	link_errors 1
}

test_longest_chain() {
	board "#daisy-chained-devices = <64>; $(led 0) $(led 17) $(led 1023)"
	blink l0 100 100
	blink l1023 100 100
	put l17 brightness 1
	record 1
	steady 17 255
	blinks 1023 255 100 100
	in_phase 0 1023
	link_errors 0
}

test_hazard_lights_stay_in_phase_and_do_not_drift() {
	plain
	blink l0 333 334
	usleep 123456
	blink l5 333 334
	record 600
	in_phase 0 5
	wave 0
	traffic "$changes"
	near "microseconds that $((changes - 1)) edges are off by" "$(awk '$2 == 0 && $3 {
		if (!n++) first = $1; last = $1 } END { print last - first - (n - 1) * 667000 }' \
		"$SIM/$DEV/trace")" 0 3000
}

test_fault_does_not_flap_while_the_led_blinks() {
	for irq in "" "$LEVEL_IRQ"; do
		board "$irq $(led 0 "$DIAG")"
		tell open 0
		blink l0 300 1500
		sleep 3
		reads l0 fault open
		if await poll "$LEDS/l0/fault"; then
			fail "the fault flapped"
		fi
		tell mend 0
		same "the news" "$(await poll "$LEDS/l0/fault")" none
		echo clear >"$SIM/ctl"
	done
}

test_interrupt_tells_at_once_and_does_not_storm() {
	listen
	for irq in "$LEVEL_IRQ" "$EDGE_IRQ"; do
		cluster "$irq"
		light_all
		sleep 2
		watch 10
		stats
		between "the frames with no fault" "$transfers" 18 22
		for round in 1 2; do
			tell short 6
			usleep 9000
			found l6 short
			watch 10
			stats
			between "the frames in round $round" "$transfers" 16 22
			tell mend 6
			sleep 4
			found l6 none
		done
		echo clear >"$SIM/ctl"
	done
}

test_stuck_error_line_does_not_storm() {
	cluster "$LEVEL_IRQ"
	put l0 brightness 1
	tell stuck 1
	watch 10
	stats
	between "the frames" "$transfers" 16 24
}

test_polls_only_while_a_diagnosed_led_is_lit() {
	board "$(led 0 "$DIAG") $(led 3)"
	light_all
	watch 10
	stats
	between "the frames" "$transfers" 18 22
	put l0 brightness 0
	sleep 1
	watch 10
	traffic 0
	reads l0 fault none
}

test_change_of_fault_sends_a_uevent() {
	board "$(rgb 4 | sed "s/reg = <4>; color = <1>;/& $DIAG/; s/reg = <5>/reg = <7>/")"
	put rgb brightness 1
	sleep 2
	reads rgb fault none
	tell open 4
	await uevent FAULT= >/tmp/event
	grep -x FAULT=open /tmp/event
	grep -x SUBSYSTEM=leds /tmp/event
	grep "^DEVPATH=.*/rgb$" /tmp/event
}

# The multicolor class leaves no way to have the file there when the LED itself is announced.
test_multicolor_leds_fault_file_is_announced() {
	await uevent change@ >/tmp/event &
	settle
	board "$(rgb 4 | sed "s/reg = <4>; color = <1>;/& $DIAG/; s/reg = <5>/reg = <7>/")"
	wait $!
	grep "^DEVPATH=.*/rgb$" /tmp/event
	reads rgb fault unknown
}

test_closed_gate_proves_nothing() {
	board "$(led 0 "$DIAG") $(led 8) bank-0 { $BANK dimmer { label = \"dim\"; }; };"
	tell open 0
	light_all
	put dim brightness 128
	sleep 2
	reads l0 fault open
	# Dark, and then pulses too short for the comparators
	for value in 0 2; do
		put dim brightness $value
		sleep 4
		reads l0 fault open
	done
	tell mend 0
	put dim brightness 128
	sleep 3
	reads l0 fault none
}

test_thermal_shutdown() {
	board "#daisy-chained-devices = <2>; $(led 0 "$DIAG") $(led 16)"
	tell open 0
	light_all
	sleep 2
	tell hot 0
	await uevent THERMAL_SHUTDOWN=1
	sleep 3
	reads l0 fault open
	tell cool 0
	await uevent THERMAL_SHUTDOWN=0
	put l0 brightness 0
	sleep 5
	tell hot 1
	same "thermal_shutdown on an idle chain" "$(cat "$DEVICE/thermal_shutdown")" 1
}

test_gates_open_only_on_a_known_frame() {
	board "$PIN reset-gpios = <&gpio 6 1>; $(led 0 'default-state = "on";')
		$(led 8 'default-state = "on";') bank-0 { $BANK }; bank-1 { gate-gpios = <&gpio 8 1>; };"
	pins 255 0 0 0 0 0 0 0 255
	put l0 brightness 0
	put l8 brightness 0
	sleep 3
	powered disabled
	put l8 brightness 1
	pins 0 0 0 0 0 0 0 0 255
	stats
	same "gates that opened early" "$early_gates" 0
}

test_dark_chain_lets_its_pwm_rest() {
	knob readings 255
	board "$(led 0) bank-0 { $BANK dimmer { label = \"dim\"; }; };"
	put dim brightness 51
	sleep 3
	same "enabled channels" "$(grep -c ' enabled' /sys/kernel/debug/pwm)" 0
	tell mark
	put l0 brightness 1
	pins 51
	wave 0
	same "the peak" "$peak" 51
	# Dark by the dimmer alone, so the gate must stay closed.
	put dim brightness 0
	watch 3
	steady 0 0
}

test_works_without_a_receive_line() {
	plain "spi-rx-bus-width = <0>; $LEVEL_IRQ"
	watch 0
	put l0 brightness 1
	sleep 5
	pins 255
	traffic 1
	if cat "$DEVICE/thermal_shutdown"; then
		fail "thermal_shutdown claims to know"
	fi
}

test_unwired_miso_gets_one_line_of_advice() {
	for miso in 1 2 3; do
		dmesg -c >/dev/null
		knob miso $miso
		board "$(led 0) $(led 2)"
		put l2 brightness 1
		put l0 trigger heartbeat
		sleep 5
		put l0 brightness 0
		watch 30
		traffic 0
		pins 0 0 255
		logged 1 "$DEV: "
		logged 1 "no valid status on MISO: check SER OUT"
		echo clear >"$SIM/ctl"
	done
}

# Pulses of 20 and 78 microseconds, which a quick chip takes and a slow one does not
test_short_pulses_can_show_a_fault_but_not_health() {
	listen
	board "$(led 0 "$DIAG") bank-0 { $BANK dimmer { label = \"dim\"; }; };"
	tell deglitch 99
	tell open 0
	put dim brightness 20
	put l0 brightness 1
	sleep 3
	reads l0 fault unknown
	put dim brightness 26
	sleep 2
	found l0 open

	tell deglitch 15
	put dim brightness 5
	sleep 3
	tell short 0
	sleep 3
	found l0 short
}

# The shipped overlay gives three cells, whatever the controller takes.
test_gate_on_a_pwm_without_a_polarity_cell_is_wired_directly() {
	for flags in '' 1; do
		overlay "&{/} { pwm2: pwm2 { compatible = \"ti-leds,sim-pwm\"; #pwm-cells = <2>; }; };
			$(node "$(led 0) bank-0 { pwms = <&pwm2 0 1000000 $flags>;
				dimmer { label = \"dim\"; }; };")"
		put l0 brightness 1
		for value in 64 255 0 1; do
			put dim brightness $value
			pins $value
		done
		stats
		same "gates that opened early" "$early_gates" 0
		echo clear >"$SIM/ctl"
	done
}

test_polarity_cell_can_say_that_the_board_inverts_the_gate() {
	board "$(led 0) bank-0 { pwms = <&pwm 0 1000000 0>; dimmer { label = \"dim\"; }; };"
	put l0 brightness 1
	put dim brightness 64
	# The simulated board has no inverter.
	pins 191
}

test_datasheets_spelling_loads_the_module_and_binds() {
	rmmod leds-tlc6c5816
	overlay "$(node "$(led 0 'default-state = "on";')" | sed 's/"ti,tlc6c5816"/"ti,tlc6c5816-q1"/')"
	kmod_modprobe "$(cat "$DEVICE/modalias")" || { load_drivers && fail "no module is loaded"; }
	pins 255
}

test_pin_of_the_wrong_polarity_is_named() {
	enable='enable-gpios = <&gpio 4 0>;' reset='reset-gpios = <&gpio 6 0>;'
	for pins in "$enable:enable-gpios" "$reset:reset-gpios" \
		"$PIN $reset:enable-gpios or reset-gpios"; do
		dmesg -c >/dev/null
		board "${pins%:*} $(led 0 'default-state = "on";')"
		pins 0
		logged 1 "$DEV: "
		logged 1 "no valid status on MISO: the polarity of ${pins#*:} is a likely cause"
		echo clear >"$SIM/ctl"
	done
}

test_wrong_trees() {
	rejects "led@3: ti,diagnostics needs an even output" "$(led 3 "$DIAG")"
	rejects "led@3: output 3 is claimed by ti,diagnostics of led@2" "$(led 2 "$DIAG") $(led 3)"
	rejects "multi-led@0: ti,diagnostics belongs on the node of one" "$(rgb 0 "$DIAG")"
	rejects "led@2: ti,diagnostics needs MISO" "spi-rx-bus-width = <0>; $(led 2 "$DIAG")"
	rejects "#daisy-chained-devices must be 1 to 64" "#daisy-chained-devices = <65>;"
	rejects "#daisy-chained-devices must be 1 to 64" "#daisy-chained-devices = <0>;"
	rejects "the chip takes SPI mode 0" "spi-cpha;"
	rejects 'led@0: default-state "keep" needs' "$(led 0 'default-state = "keep";')"
	rejects "bank-0: a bank needs either pwms or gate-gpios" "bank-0 { };"
	rejects "bank-1: a dimmer needs pwms" "bank-1 { gate-gpios = <&gpio 8 1>; dimmer { }; };"
	rejects "bank-0: this chip's banks are fixed" "bank-0 { $BANK led-sources = <0>; };"
}
