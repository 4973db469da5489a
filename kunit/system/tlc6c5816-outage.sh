# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154 # lib.sh sets the variables
# What the TLC6C5816's diagnostics say while the chain cannot be asked, and afterwards.

# shellcheck source=kunit/guest/tlc6c5816.sh
. /tests/lib/tlc6c5816.sh

chain_is() {
	same "the chain's state" "$(head -n 1 "/sys/kernel/debug/ti-leds/$DEV")" "chip $CHIP: $1"
}

begin_outage() {
	case $1 in
	bus) knob dead 1 ;;
	power) tell unplug ;;
	hang) tell hang ;;
	miso*) knob miso "${1#miso}" ;;
	esac
}

end_outage() {
	case $1 in
	bus) knob dead 0 ;;
	power) tell plug ;;
	hang) tell dip ;;
	miso*) knob miso 0 ;;
	esac
}

# outage KIND PROPERTIES: l0 and rgb are lit, and l2 and the open l4 have been.
outage() {
	board "$2 $(led 0 "$DIAG") $(led 2 "$DIAG") $(led 4 "$DIAG")
		$(rgb 8 | sed "s/reg = <9>/reg = <12>/; s/color = <[13]>;/& $DIAG/g")"
	tell open 4
	light_all
	sleep 2
	put l2 brightness 0
	put l4 brightness 0
	sleep 3
	forget
	begin_outage "$1"
	sleep 2
	chain_is unreachable
	for name in l0 l2 l4 rgb; do
		found $name unknown
	done
	tell short 10
	end_outage "$1"
	sleep 3
	chain_is awake
	announced l0 unknown none
	announced l2 unknown none
	announced l4 unknown open
	announced rgb unknown short
	echo clear >"$SIM/ctl"
}

test_faults_are_unknown_while_the_chain_is_unreachable() {
	listen
	for kind in bus power hang miso1 miso2 miso3; do
		outage $kind ""
	done
}

# A chain that is out of reach does not pull ERR.
test_outage_is_found_with_the_interrupt_too() {
	listen
	for kind in bus power hang miso1; do
		outage $kind "$LEVEL_IRQ"
	done
}

test_outage_wakes_poll() {
	board "$(led 0 "$DIAG")"
	put l0 brightness 1
	sleep 2
	{ sleep 1 && tell unplug && sleep 3 && tell plug; } &
	same "the news" "$(await poll "$LEDS/l0/fault")" unknown
	same "the news" "$(await poll "$LEDS/l0/fault")" none
}

test_failed_power_on_makes_faults_unknown() {
	listen
	board "$PIN $(led 0 "$DIAG")"
	put l0 brightness 1
	sleep 2
	put l0 brightness 0
	sleep 4
	powered disabled
	forget
	knob fail_call_in 1
	put l0 brightness 1
	sleep 2
	announced l0 unknown none
}

test_dark_chain_comes_back_by_itself() {
	listen
	for kind in bus power; do
		board "$PIN $(led 0 "$DIAG")"
		put l0 brightness 1
		sleep 2
		forget
		begin_outage $kind
		put l0 brightness 0
		sleep 10
		chain_is unreachable
		end_outage $kind
		sleep 5
		announced l0 unknown none
		chain_is asleep
		watch 5
		traffic 0
		echo clear >"$SIM/ctl"
	done
}

test_chain_without_diagnostics_is_unreachable_too() {
	plain
	put l0 brightness 1
	sleep 2
	tell unplug
	put l1 brightness 1
	sleep 2
	chain_is unreachable
	put l0 brightness 0
	put l1 brightness 0
	sleep 5
	chain_is unreachable
	tell plug
	sleep 5
	chain_is asleep
}

test_faults_are_unknown_while_other_devices_spoil_every_answer() {
	listen
	own_controller 'ti-leds,sim-max-message = <5>;'
	neighbour
	board "$(led 0 "$DIAG") $(led 2)"
	put l0 brightness 1
	blink l2 100 100
	sleep 2
	forget
	neighbour_sends always ffffff
	sleep 3
	announced l0 unknown
	neighbour_sends always
	sleep 3
	announced l0 unknown none
}

# With outputs 0, 9 and 13 lit the CRC is 0, so a healthy chip answers as a dead one does.
test_status_of_all_zeros_is_not_taken_for_health() {
	listen
	for kind in power miso1; do
		board "$(led 0 "$DIAG") $(led 9) $(led 13)"
		forget
		light_all
		sleep 3
		begin_outage $kind
		sleep 2
		end_outage $kind
		sleep 3
		announced l0 none unknown none
		echo clear >"$SIM/ctl"
	done
}

test_dark_chain_without_power_is_not_said_to_be_cool() {
	plain
	put l0 brightness 1
	sleep 2
	put l0 brightness 0
	sleep 4
	tell unplug
	if cat "$DEVICE/thermal_shutdown"; then
		fail "thermal_shutdown claims to know"
	fi
	tell plug
	same thermal_shutdown "$(cat "$DEVICE/thermal_shutdown")" 0
}

test_chain_whose_power_comes_after_the_probe_is_found() {
	listen
	board "$(led 0 "$DIAG"' default-state = "on";')"
	unbind
	tell unplug
	forget
	bind
	sleep 10
	chain_is unreachable
	logged 1 "$DEV: no valid status on MISO"
	tell plug
	sleep 3
	pins 255
	announced l0 none
}
