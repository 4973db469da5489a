# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154 # lib.sh sets the variables
# How soon the TLC6C5816's diagnostics are right: beside other traffic, and when read.

# shellcheck source=kunit/guest/tlc6c5816.sh
. /tests/lib/tlc6c5816.sh

# gated PERIOD-NS LEVEL [PROPERTIES]: l0 and l2 are diagnosed and dimmed; l8 is at the other gate.
gated() {
	board "${3:-} $(led 0 "$DIAG") $(led 2 "$DIAG") $(led 8)
		bank-0 { pwms = <&pwm 0 $1 1>; dimmer { label = \"dim\"; }; };"
	put dim brightness "$2"
}

# Most statuses cover no pulse of the gate, and must not pass for health.
mended_beside_a_blink() {
	forget
	tell open 0
	put l0 brightness 1
	blink l8 "$1" "$1"
	sleep 2
	announced l0 open
	tell mend 0
	sleep 3
	announced l0 open none
}

test_mended_led_clears_beside_a_fast_blink() {
	listen
	for irq in "" "$LEVEL_IRQ"; do
		for case in 5000000:8 400000000:50; do
			gated "${case%:*}" 26 "$irq"
			mended_beside_a_blink "${case#*:}"
			echo clear >"$SIM/ctl"
		done
	done
}

test_mended_led_delays_no_edge_on_a_bus_of_its_own() {
	listen
	gated 50000000 26
	tell open 0
	put l0 brightness 1
	blink l8 10 10
	sleep 2
	tell mend 0
	record 3
	blinks 8 255 10 10 $((2 + LATE_MS))
	found l0 none
}

test_mended_led_clears_beside_a_fast_blink_on_a_busy_bus() {
	listen
	for period in 5000000 50000000; do
		neighbour
		neighbour_sends always a5
		gated $period 26
		mended_beside_a_blink 8
		echo clear >"$SIM/ctl"
	done
}

# Light l2 and read it at once, in each state that it can be in.
self_test() {
	for step in mend:none short:short open:open mend:none; do
		put l2 brightness 0
		settle
		tell "${step%:*}" 2
		put l2 brightness 1
		reads l2 fault "${step#*:}"
	done
	for step in short:short mend:none; do
		tell "${step%:*}" 2
		reads l2 fault "${step#*:}"
	done
}

test_read_of_a_lit_led_is_fresh() {
	for readings in 0 255; do
		for irq in "" "$LEVEL_IRQ"; do
			knob readings $readings
			board "$irq $PIN $(led 0 "$DIAG") $(led 2 "$DIAG")"
			sleep 3
			self_test
			tell open 0
			put l0 brightness 1
			sleep 2
			self_test
			link_errors 0
			echo clear >"$SIM/ctl"
		done
	done
}

test_read_is_fresh_under_a_pwm_beside_a_fast_blink() {
	for busy in "" a5; do
		for period in 5000000 50000000; do
			neighbour
			neighbour_sends always $busy
			gated $period 26 "$LEVEL_IRQ"
			self_test
			blink l8 2 2
			self_test
			echo clear >"$SIM/ctl"
		done
	done
}

test_read_is_fresh_for_each_colour() {
	board "$(rgb 8 | sed "s/reg = <9>/reg = <12>/; s/color = <[13]>;/& $DIAG/g")"
	put rgb brightness 1
	reads rgb fault none
	tell open 10
	reads rgb fault open
	tell mend 10
	reads rgb fault none
}

test_read_tells_of_a_blinking_leds_last_pulse() {
	gated 5000000 26
	blink l2 20 180
	for step in short:short mend:none open:open; do
		tell "${step%:*}" 2
		usleep 430000
		reads l2 fault "${step#*:}"
	done
	put l2 brightness 0
	tell short 0
	put l0 brightness 1
	settle
	put l0 brightness 0
	reads l0 fault short
}

test_reads_delay_no_edge_on_a_bus_of_its_own() {
	gated 50000000 26
	put l0 brightness 1
	blink l8 10 10
	for _ in 1 2 3 4 5 6 7 8 9 10; do
		usleep 100000
		reads l0 fault none
	done &
	record 2
	wait $!
	blinks 8 255 10 10 4
}

test_read_finds_an_outage_and_its_end() {
	board "$(led 0 "$DIAG") $(led 2 "$DIAG")"
	light_all
	sleep 2
	tell unplug
	reads l0 fault unknown
	tell plug
	reads l0 fault none
	knob dead 1
	reads l0 fault unknown
	knob dead 0
	reads l0 fault none

	unbind
	tell unplug
	bind
	put l0 brightness 1
	reads l0 fault unknown
	tell plug
	reads l0 fault none
}

test_read_leaves_a_sleeping_chain_alone() {
	board "$PIN $(led 0 "$DIAG")"
	put l0 brightness 1
	reads l0 fault none
	put l0 brightness 0
	sleep 4
	watch 0
	reads l0 fault none
	powered disabled
	traffic 0
}

test_poll_loop_causes_no_storm() {
	listen
	for irq in "" "$LEVEL_IRQ"; do
		gated 5000000 26 "$irq"
		put l0 brightness 1
		sleep 2
		forget
		tell mark
		while await poll "$LEDS/l0/fault"; do :; done >/tmp/seen &
		for step in "short 0" unplug; do
			sleep 2
			tell "$step"
		done
		sleep 2
		tell mend 0
		tell plug
		wait $!
		same "what the loop saw" "$(xargs </tmp/seen)" "short unknown none"
		announced l0 short unknown none
		stats
		between "the frames" "$transfers" 40 150
		echo clear >"$SIM/ctl"
	done
}

# The read waits for a pulse of the gate.
test_unbind_during_a_read() {
	gated 1000000000 26
	put l0 brightness 1
	reads l0 fault none
	dd if="$LEDS/l0/fault" count=1 >/tmp/seen &
	settle
	same "what was read so far" "$(cat /tmp/seen)" ""
	unbind
	wait $!
	same "what was read" "$(cat /tmp/seen)" none
	pins 0
}

# ERR is high again after each frame that falls between two pulses.
test_fault_under_a_pwm_causes_no_storm_beside_a_fast_blink() {
	gated 5000000 26 "$LEVEL_IRQ"
	tell open 0
	put l0 brightness 1
	blink l8 2 2
	sleep 1
	record 2
	stats
	between "the frames" "$transfers" 990 1010
	reads l0 fault open
}
