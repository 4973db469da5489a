# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # lib.sh sets the variables
# The TLC6C5816 on awkward SPI controllers, and with other devices on its clock.

# shellcheck source=kunit/guest/tlc6c5816.sh
. /tests/lib/tlc6c5816.sh

# at_clock HZ CONTENTS: a board with that spi-max-frequency
at_clock() {
	overlay "$(node "$2" | sed "s/spi-max-frequency = <1000000>/spi-max-frequency = <$1>/")"
}

# The status that a chip gives for a configuration when it has no fault, as a number
healthy_status() {
	local rest=$(($1 << 6)) bit

	for bit in $(seq 23 -1 0); do
		[ $((rest >> (bit + 6) & 1)) = 0 ] || rest=$((rest ^ 0x43 << bit))
	done
	echo $rest
}

# The model objects to more than 10 MHz, and to more than 5 MHz where SER OUT is used.
test_too_fast_a_clock_is_slowed() {
	for hz in 10000000 50000000; do
		for wiring in '' 'spi-rx-bus-width = <0>;' \
			'spi-rx-bus-width = <0>; #daisy-chained-devices = <2>;'; do
			at_clock $hz "$wiring $(led 0 'default-state = "on";')"
			pins 255
			stats
			same "the model's objections to '$wiring'" "$violations" 0
			echo clear >"$SIM/ctl"
		done
	done
}

test_frames_go_on_after_an_overrun() {
	plain
	knob cut 1
	knob fail_in 1
	put l0 brightness 1
	pins 255 0 0 0 0 0 0
	logged 1 "$DEV: cannot reach the chip"
	logged 1 "$DEV: the chip is back"
	put l1 brightness 1
	pins 255 255
}

# At 500 Hz a frame takes 48 ms, so the second write is sure to come while the first is sent.
test_write_during_a_frame_wins() {
	at_clock 500 "$(led 0) $(led 1 'default-state = "on";')"
	for first in 1 0; do
		put l0 brightness $((!first))
		sleep 2
		tell mark
		put l0 brightness $first
		usleep 15000
		put l0 brightness $((!first))
		traffic 0
		usleep 150000
		wave 0
		same "the level and the changes" "$level $changes" "$((!first * 255)) 2"
	done
}

# lit_when_the_fifo_runs_dry CONTROLLER-PROPERTIES: sets $strays, the other pins that were lit
lit_when_the_fifo_runs_dry() {
	own_controller "$1"
	board "#daisy-chained-devices = <2>; $(led 0) $(led 1)"
	put l0 brightness 1
	watch 2
	knob dry_after 3
	put l1 brightness 1
	sleep 1
	strays=$(awk '$1 > 1 && $6' "$SIM/$DEV/waves" | wc -l)
	lit_pins 0 1
}

test_native_chip_select_that_rises_early_flashes_and_is_repaired() {
	lit_when_the_fifo_runs_dry ''
	between "the pins that flashed" "$strays" 1 30
	link_errors 1
}

test_gpio_chip_select_does_not_rise_early() {
	lit_when_the_fifo_runs_dry 'cs-gpios = <&gpio 20 1>;'
	same "the pins that flashed" "$strays" 0
	link_errors 0
}

# Zeros, ones, a part of a frame, and statuses with the right CRC: open and too hot, and shorted
test_neighbours_data_is_no_error_and_no_fault() {
	status=$(healthy_status 0x010001)
	for readings in 0 255; do
		for how in once always; do
			knob readings $readings
			neighbour
			board "$(led 0 "$DIAG") $(led 2)"
			put l0 brightness 1
			sleep 2
			uevents=$(cat /sys/kernel/uevent_seqnum)
			for data in 000000 ffffffff 5a $(printf '%06x ' $((status | 0x280)) \
				$((status | 0x100))); do
				neighbour_sends $how "$data"
				sleep 1
				neighbour_sends $how "$data"
				put l2 brightness 1
				settle
				neighbour_sends $how "$data"
				put l2 brightness 0
				pins 255 0 0
			done
			same "the count of uevents" "$(cat /sys/kernel/uevent_seqnum)" "$uevents"
			reads l0 fault none
			link_errors 0
			logged 0 "$DEV: "
			echo clear >"$SIM/ctl"
		done
	done
}

test_faults_are_found_on_a_bus_that_was_never_quiet() {
	listen
	for readings in 0 255; do
		for irq in "" "$LEVEL_IRQ"; do
			knob readings $readings
			neighbour
			# It would pass for the status of a healthy l0.
			neighbour_sends always "$(printf %06x "$(healthy_status 0x050001)")"
			board "$irq $(led 0 "$DIAG") $(led 4 "$DIAG")"
			put l0 brightness 1
			sleep 2
			found l0 none
			tell open 0
			usleep $((${#irq} ? 20000 : 1100000))
			found l0 open
			tell mend 0
			tell short 4
			# Dark at nearly every check
			blink l4 10 940
			sleep 3
			found l0 none
			found l4 short
			tell hot 0
			same thermal_shutdown "$(cat "$DEVICE/thermal_shutdown")" 1
			link_errors 0
			echo clear >"$SIM/ctl"
		done
	done
}

test_broken_link_is_found_on_a_busy_bus() {
	neighbour
	neighbour_sends always a5a5a5
	board "$(led 0) $(led 1)"
	put l0 brightness 1
	blink l1 100 100
	sleep 1
	knob flip 5
	sleep 1
	link_errors 1
	knob miso 1
	sleep 2
	logged 1 "$DEV: cannot reach the chip (wrong status)"
	knob miso 0
	sleep 2
	logged 1 "$DEV: the chip is back"

	unbind
	knob miso 2
	bind
	sleep 1
	logged 1 "$DEV: no valid status on MISO"
}

test_only_a_bus_in_use_costs_a_second_frame() {
	neighbour
	neighbour_sends once ff
	plain
	sleep 1
	for step in 1:1 0:2 1:1; do
		[ "${step#*:}" = 1 ] || neighbour_sends once ff
		watch 0
		put l0 brightness "${step%:*}"
		settle
		traffic "${step#*:}"
		put l1 brightness 1
		sleep 12
	done
	link_errors 0
}

test_two_chains_share_a_clock() {
	(ADDRESS=1 && board "spi-rx-bus-width = <0>; $(led 1)")
	board "$(led 0 "$DIAG")"
	blink l1 30 30
	blink l0 100 100
	sleep 3
	reads l0 fault none
	link_errors 0
}

test_controller_with_no_room_for_two_frames_waits_for_a_gap() {
	own_controller 'ti-leds,sim-max-message = <5>;'
	neighbour
	board "$(led 0 "$DIAG") $(led 2)"
	put l0 brightness 1
	sleep 2
	neighbour_sends always ffffff
	tell open 0
	put l2 brightness 1
	sleep 3
	pins 255 0 255
	if cat "$DEVICE/thermal_shutdown"; then
		fail "thermal_shutdown claims to know"
	fi
	neighbour_sends always
	sleep 2
	reads l0 fault open
	link_errors 0
	logged 0 "$DEV: "
}

survives_unseen_traffic() {
	listen
	board "$(led 0 "$DIAG") $(led 2)"
	put l0 brightness 1
	for data in 0xffffff $(($(healthy_status 0x010005) | 0x200)); do
		put l2 brightness 1
		sleep 2
		tell clock "$data"
		put l2 brightness 0
		settle
		announced l0 none
	done
	link_errors 0
}

test_traffic_beyond_a_mux_is_no_error_and_no_fault() {
	overlay '&spi1 { mux@0 { compatible = "ti-leds,sim-neighbour"; reg = <0>; ti-leds,sim-mux;
		#address-cells = <1>; #size-cells = <0>; }; };'
	on_further_bus /sim-spi1/mux@0
	survives_unseen_traffic
}

test_memory_operations_are_no_error_and_no_fault() {
	own_controller 'ti-leds,sim-mem-ops;'
	neighbour
	survives_unseen_traffic

	# With no other device, there are none.
	remove
	remove
	plain
	watch 0
	put l0 brightness 1
	settle
	traffic 1
}

# The core does memory operations only on a native chip select, and for a driver of memories.
test_controller_of_a_pi_5_takes_one_frame_an_edge() {
	own_controller 'ti-leds,sim-mem-ops; cs-gpios = <&gpio 20 1>, <&gpio 21 1>;'
	overlay "&$BUS { spidev@1 { compatible = \"spidev\"; reg = <1>; }; };"
	plain
	blink l0 100 100
	sleep 1
	record 2
	wave 0
	stats
	between "the edges" "$changes" 19 21
	same "the clocks" "$clocks" $((changes * 24))
}

test_only_the_neighbours_chip_select_decides_on_a_second_frame() {
	for case in "2:<&gpio 20 1>, <0>" "1:<0>, <&gpio 21 1>"; do
		own_controller "ti-leds,sim-mem-ops; cs-gpios = ${case#*:};"
		neighbour
		plain
		watch 0
		put l0 brightness 1
		pins 255
		traffic "${case%%:*}"
		echo clear >"$SIM/ctl"
	done
}

# A frame takes 6 ms, and some LED changes in nearly every millisecond.
test_patterns_faster_than_the_bus_leave_half_of_it() {
	at_clock 4000 ""
	for n in 0 1 2 3 4 5 6; do
		play "tlc6c5816-$DEV::led$n" -1 "$(square 1 $((n + 1)) $((n + 2)))"
	done
	record 2
	stats
	between "the clocks, of 8000," "$clocks" 3000 4400
}

# At 500 Hz, a frame leaves the listener 48 ms to look before the probe could end.
test_thermal_uevent_at_probe_comes_after_its_file() {
	at_clock 500 "$(led 0 'default-state = "on";')"
	tell hot 0
	for news in THERMAL_SHUTDOWN=1:thermal_shutdown HOT_CHIPS=0:hot_chips; do
		unbind
		{ await uevent "${news%:*}" >/dev/null && [ -e "$DEVICE/${news#*:}" ]; } &
		settle
		bind
		wait $! || fail "${news%:*} did not come, or came before ${news#*:} was there"
	done
}
