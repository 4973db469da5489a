# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154 # lib.sh sets the variables
# Points 6 to 10 of the contract: triggers, probe, faults, power and idle.

# Since the mark, no pin from FIRST on has been lit.
never_lit_from() {
	same "the pins that were lit" "$(awk -v first="$1" '$1 >= first && $6' "$SIM/$DEV/waves")" ""
}

# Let the TLC6C5816 check its last frame, and runtime PM's timer from the probe run out.
quiet_down() {
	sleep 3
}

test_heartbeat_has_its_double_beat() {
	plain
	put l0 trigger heartbeat
	record 5
	wave 0
	near "the beat" "$on_min" 72 8
	near "the beat" "$on_max" 72 8
	between "the long pause in short ones" $((off_max / off_min)) 3 5
}

test_pattern_trigger() {
	plain
	put l0 trigger pattern
	put l0 pattern "$DIM 100 $DIM 0 0 200 0 0"
	record 3
	blinks 0 "$LOW" 104 204 6
}

test_oneshot_trigger() {
	plain
	put l0 trigger oneshot
	put l0 delay_on 100
	put l0 delay_off 100
	watch 0
	put l0 shot 1
	sleep 1
	wave 0
	same "the pulses and the last level" "$pulses $level" "1 0"
	near "the pulse" "$on_max" 104 8
}

test_transient_trigger() {
	plain
	put l0 trigger transient
	put l0 state 1
	put l0 duration 200
	watch 0
	put l0 activate 1
	sleep 1
	wave 0
	same "the pulses and the last level" "$pulses $level" "1 0"
	near "the pulse" "$on_max" 204 8
}

test_netdev_trigger() {
	plain
	ip link set lo up
	put l0 trigger netdev
	put l0 device_name lo
	put l0 link 1
	put l0 tx 1
	pins 255
	tell mark
	ping -q -c 4 127.0.0.1
	sleep 1
	wave 0
	between "the blinks" "$pulses" 3 8
	pins 255
	ip link set lo down
	pins 0
}

test_activity_trigger() {
	plain
	put l0 trigger activity
	watch 5
	wave 0
	between "the pulses" "$pulses" 3 100
}

test_default_triggers_and_states_survive_the_probe() {
	board "$(led 0 'linux,default-trigger = "default-on";') $(led 1 'default-state = "on";')
		$(led 2 "linux,default-trigger = \"timer\"; led-pattern = <$ON $OFF>;")
		$(led 3 'default-state = "off";')"
	pins 255 255
	wave 0
	same "the changes of a default-on LED" "$changes" 1
	never_lit_from 3
	record 3
	blinks 2 255 "$ON" "$OFF"
}

test_probe_darkens_what_the_tree_does_not_keep() {
	board "$(led 0 retain-state-shutdown\;) $(led 1 retain-state-shutdown\;)"
	put l0 brightness "$MAX"
	put l1 brightness "$DIM"
	remove
	pins 255 "$LOW"
	board "$(led 0)"
	pins 0 0
}

test_keep_takes_over_without_a_flicker() {
	[ "$CHIP" != tlc6c5816 ] || skip "the chip cannot be read"
	keep='retain-state-shutdown; default-state = "keep";'
	board "$PIN $(led 0 "$keep") $(led 1 "$keep") $(led 2 "$keep") $(rgb 3 "$keep")"
	put l0 brightness "$DIM"
	blink l1 "$ON" "$OFF"
	put rgb multi_intensity "255 0 $DIM"
	put rgb brightness 255
	await_chip
	watch 2
	unbind
	sleep 1
	bind
	sleep 2
	steady 0 "$DIM"
	blinks 1 255 "$ON" "$OFF"
	between "the pulses" "$pulses" 4 6
	steady 2 0
	steady 3 255
	steady 5 "$DIM"
	reads l0 brightness "$DIM"
	reads rgb multi_intensity "255 0 $DIM"
}

test_kept_level_is_held_to_the_limit() {
	[ "$CHIP" != tlc6c5816 ] || skip "the chip cannot be read"
	board "$(led 0 retain-state-shutdown\;)"
	put l0 brightness 255
	remove
	board "$(led 0 'default-state = "keep"; max-brightness = <102>;')"
	pins 102
	reads l0 brightness 102
}

test_keep_takes_over_a_dimmer() {
	[ "$CHIP" != tlc6c5816 ] || skip "the chip cannot be read"
	keep='retain-state-shutdown; default-state = "keep";'
	board "$(led 0 "$keep") bank-0 { $BANK dimmer { label = \"dim\"; $keep }; };"
	put l0 brightness 255
	put dim brightness 102
	watch 0
	unbind
	bind
	settle
	steady 0 102
	reads dim brightness 102
}

test_unbind_darkens_all_but_the_retained() {
	board "$PIN $(led 0) $(led 1 retain-state-shutdown\;) $(led 2 retain-state-shutdown\;) $(led 3)"
	put l0 brightness "$DIM"
	put l1 trigger default-on
	blink l2 33 20000
	put l3 brightness "$DIM2"
	blink l3 "$ON" "$OFF"
	watch 1
	unbind
	pins 0 255 255 0
	steady 1 255
	wave 3
	same "the peak of a dim blink as it stops" "$peak" "$LOW2"
	never_lit_from 4
}

test_retained_pattern_with_a_count_is_left_at_its_last_level() {
	board "$(led 0 retain-state-shutdown\;)"
	play l0 50 "$(square "$MAX" "$ON" "$OFF")"
	pins 255
	unbind
	watch 2
	steady 0 0
}

test_unloading_under_triggers() {
	plain "$PIN"
	put l0 trigger heartbeat
	blink l1 1 1
	sleep 1
	rmmod "leds-$CHIP"
	pins 0 0
	powered disabled
	kmod_modprobe "$(cat "$DEVICE/modalias")"
	[ "$CHIP" != lp3943 ] || rmmod lp3943
	put l0 brightness "$MAX"
	pins 255 0
}

test_write_arrives_after_a_minute_of_dead_bus() {
	plain
	put l0 brightness "$DIM"
	blink l1 "$ON" "$OFF"
	settle
	knob dead 1
	tell dip
	tell mark
	put l2 brightness "$MAX"
	put l3 trigger heartbeat
	sleep 60
	stats
	between "the attempts" "$transfers" 55 75
	grep -q unreachable "/sys/kernel/debug/ti-leds/$DEV"
	knob dead 0
	sleep 1
	record 3
	steady 0 "$LOW"
	blinks 1 255 "$ON" "$OFF"
	steady 2 255
	logged 1 "$DEV: cannot reach the chip"
	logged 1 "$DEV: the chip is back"
}

test_unplugged_chip_gets_its_state_back() {
	plain
	put l0 brightness "$DIM"
	quiet_down
	tell unplug
	put l1 brightness "$MAX"
	sleep 5
	tell plug
	sleep 3
	pins "$LOW" 255 0
	logged 1 "$DEV: cannot reach the chip"
	logged 1 "$DEV: the chip is back"
}

test_absent_chip_fails_the_probe() {
	[ "$TYPE" = i2c ] || skip "the chip is not on I2C"
	knob absent 1
	plain "$PIN"
	same "the list of LEDs" "$(ls "$LEDS")" ""
	logged 1 "$DEV: .*the chip does not answer"
}

test_absent_chip_is_refused_within_200_ms() {
	[ "$TYPE" = i2c ] || skip "the chip is not on I2C"
	knob absent 1
	supplied_board "$(led 0)"
	sleep 1
	stats
	before=$now_us
	bind || true
	stats
	between "the probe's milliseconds" $(((now_us - before) / 1000)) 0 200
}

test_probe_outwaits_a_ramping_supply() {
	[ "$TYPE" = i2c ] || skip "the chip is not on I2C"
	knob ramp_ms 100
	supplied_board "$(led 0 'default-state = "on";')"
	pins 255
	logged 0 "$DEV"
}

# light_and_lose_power: l0 is dim, and will not be written again.
light_and_lose_power() {
	put l0 brightness "$DIM"
	sleep "$1"
	tell dip
	sleep 10
	pins "$LOW"
}

test_power_loss_is_noticed_under_a_heartbeat() {
	plain
	put l4 trigger heartbeat
	for wait in 1 4 9; do
		light_and_lose_power $wait
	done
	[ "$TYPE" = spi ] || logged 3 "$DEV: the chip has lost power"
	[ "$TYPE" = spi ] || logged 3 "$DEV"
}

test_power_loss_is_noticed_under_slow_traffic() {
	plain
	put l0 brightness "$DIM"
	while put l4 brightness "$MAX" && sleep 4 && put l4 brightness 0 && sleep 4; do :; done &
	trap 'kill $!' EXIT
	for wait in 1 2 3 5; do
		light_and_lose_power $wait
	done
}

test_watching_for_power_loss_costs_a_busy_chip_little() {
	[ "$TYPE" = i2c ] || skip "the chip is not on I2C"
	plain
	put l0 brightness "$DIM"
	blink l4 350 1
	record 60
	wave 4
	stats
	between "the reads" "$reads" 6 7
	between "the clocks" "$clocks" $((changes * SWITCH)) $((changes * SWITCH * 103 / 100))
	blinks 4 255 350 1 1
}

test_idle_chip_is_watched_on_request() {
	parameter=/sys/module/ti_leds/parameters/check_idle
	same "the default" "$(cat $parameter)" N
	trap 'echo N >$parameter' EXIT
	echo Y >$parameter
	plain
	light_and_lose_power 12
	put l0 brightness 0
	quiet_down
	watch 30
	traffic 0
}

test_every_kind_of_adapter_will_do() {
	[ "$TYPE" = i2c ] || skip "the chip is not on I2C"
	for adapter in $ADAPTERS; do
		knob adapter "$adapter"
		board "$(led 0) $(rgb 1) $(led 6)"
		blink l0 "$ON" "$OFF"
		put rgb multi_intensity "255 $DIM 0"
		put rgb brightness 255
		put l6 brightness 255
		tell dip
		suspend_for 1
		await_chip
		record 3
		blinks 0 255 "$ON" "$OFF"
		steady 1 255
		steady 2 "$DIM"
		steady 6 255
		traffic 0
		logged 0 "$DEV: cannot reach the chip"
		echo clear >"$SIM/ctl"
	done
}

# suspend_case CUTS-POWER
suspend_case() {
	plain "$PIN"
	put l0 brightness "$DIM"
	blink l1 "$ON" "$OFF"
	put l2 trigger heartbeat
	await_chip
	knob suspend_cuts_power "$1"
	watch 0
	suspend_for 5
}

test_suspend_leaves_the_lights_on() {
	suspend_case 0
	steady 0 "$LOW"
	wave 1
	[ "$WAVES" = 0 ] || between "the blinks during suspend" "$pulses" 4 7
	never_lit_from 3
	record 3
	blinks 1 255 "$ON" "$OFF"
	wave 2
	between "the heartbeats after resume" "$pulses" 4 12
}

test_resume_restores_a_chip_that_lost_power() {
	suspend_case 1
	wave 0
	same "the level, its peak and its changes" "$level $peak $changes" "$LOW $LOW 2"
	never_lit_from 3
	record 3
	blinks 1 255 "$ON" "$OFF"
}

test_dark_chip_rests_through_suspend() {
	plain "$PIN"
	suspend_for 1
	powered disabled
	put l0 brightness "$DIM"
	pins "$LOW"
}

# rests_as STATE: after 2 s of darkness and no sooner, and a blink alone wakes it.
rests_as() {
	put l0 brightness "$MAX"
	sleep 3
	put l0 brightness 0
	usleep 1900000
	powered awake
	usleep 700000
	powered "$1"
	tell mark
	blink l1 "$ON" "$OFF"
	sleep 1
	steady 0 0
	record 4
	blinks 1 255 "$ON" "$OFF"
}

test_dark_chip_rests_by_itself() {
	plain
	rests_as "$RESTING"
}

test_dark_chip_rests_by_its_pin() {
	plain "$PIN"
	rests_as disabled
}

test_dark_chip_rests_by_its_supply() {
	supplied_board "$(led 0) $(led 1)"
	rests_as unpowered
	unbind
	powered unpowered
}

test_chip_that_was_unbound_while_lit_still_rests() {
	plain "$PIN"
	put l0 brightness "$MAX"
	pins 255
	unbind
	bind
	rests_as disabled
}

test_dark_chip_with_lines_keeps_its_supply() {
	supplied_board "$LINES $(led 0)"
	quiet_down
	powered "$RESTING"
}

test_runtime_pm_can_keep_it_awake() {
	plain "$PIN"
	sleep 3
	put l0 brightness "$MAX"
	pins 255
	echo on >"$DEVICE/power/control"
	put l0 brightness 0
	sleep 5
	powered awake
}

test_supply_may_arrive_late() {
	echo 0 >/sys/bus/platform/drivers_autoprobe
	supplied_board "$(led 0 'default-state = "on";')"
	echo 1 >/sys/bus/platform/drivers_autoprobe
	pins 0
	echo supply >/sys/bus/platform/drivers_probe
	sleep 1
	pins 255
}

expanded_board() {
	overlay "&i2c3 { expander: expander@61 { compatible = \"ti,lp3943\"; reg = <0x61>;
		gpio-controller; #gpio-cells = <2>; led@0 { reg = <0>; }; }; };
		$(node "${PIN%%=*} = <&expander 4 0>; $(led 0)")"
}

test_pin_may_be_a_line_of_one_of_our_chips() {
	expanded_board
	sleep 1
	put l0 brightness "$MAX"
	pins 255
	lit=$(cut -d ' ' -f 5 "$SIM/3-0061/pins")
	put l0 brightness 0
	sleep 3
	same "the sum of the line's two levels" $((lit + $(cut -d ' ' -f 5 "$SIM/3-0061/pins"))) 255
}

# The regulator core holds the rail's lock while it sets the GPIO of a switch below it.
# rail_board PROPERTIES: the chip is on the rail, and its pin 6 switches another chip's supply.
rail_board() {
	line=6
	[ "$CHIP" != tca6507 ] || line=0 child='gpio@6 { reg = <6>; compatible = "gpio"; };'
	# Each provider before its users, since Linux 6.1 cannot take them away in another order.
	overlay "&{/} { rail: rail { compatible = \"regulator-fixed\"; regulator-name = \"rail\";
			gpio = <&gpio 5 0>; enable-active-high; }; };
		&i2c3 { expander: expander@61 { compatible = \"ti,lp3943\"; reg = <0x61>;
			vdd-supply = <&rail>; $LINES led@0 { reg = <0>; }; }; };
		$(node "$SUPPLY = <&rail>; $LINES $1 $(led 0) ${child:-}")
		&{/} { switch: switch { compatible = \"regulator-fixed\"; regulator-name = \"switch\";
			vin-supply = <&rail>; gpio = <&chip $line 1>; }; };
		&i2c3 { leds@21 { compatible = \"ti,tlc59208f\"; reg = <0x21>; vcc-supply = <&switch>; }; };"
	sleep 1
	for each in "$DEVICE" /sys/bus/i2c/devices/3-0021 /sys/bus/i2c/devices/3-0061; do
		echo 0 >"$each/power/autosuspend_delay_ms"
	done
	for _ in 1 2; do
		sleep 1
		pins 0 0 0 0 0 0 0
		put tlc59208f-3-0021::led0 brightness 255
		pins 0 0 0 0 0 0 255
		put tlc59208f-3-0021::led0 brightness 0
	done
}

test_line_may_switch_a_regulator_below_the_chips_own_rail() {
	rail_board ""
}

test_line_may_switch_a_regulator_while_the_chips_pin_is_on_that_rail_too() {
	rail_board "${PIN%%=*} = <&expander 4 0>;"
}

test_led_with_the_panic_trigger_can_be_lit() {
	plain
	put l0 trigger panic
	put l0 brightness "$MAX"
	pins 255
}

test_probe_does_not_blame_the_chip_for_a_pin_that_fails() {
	expanded_board
	sleep 1
	unbind
	knob dead 1
	put lp3943-3-0061::led0 brightness 255
	settle
	bind || true
	logged 1 "$DEV: .*cannot switch on the supply or the pins"
	logged 0 "does not answer"
	knob dead 0
	bind
	put l0 brightness "$MAX"
	pins 255
}

test_idle_is_silent() {
	plain
	put l0 brightness "$DIM"
	[ "$WAVES" = 0 ] || blink l1 "$ON" "$OFF"
	await_chip
	quiet_down
	watch 0
	trace_events hrtimer_expire_entry workqueue_execute_start
	put l0 brightness "$DIM"
	sleep 30
	same "timers and wake-ups" "$(traced 'ti_leds|pm_suspend_timer')" 0
	traffic 0
	steady 0 "$LOW"

	put l2 brightness "$MAX"
	settle
	trace_events hrtimer_expire_entry workqueue_execute_start
	put l0 brightness 0
	settle
	same "timers and wake-ups for one change" "$(traced 'ti_leds')" 1
}

test_switching_one_led_is_one_write() {
	plain
	for value in "$MAX" "$DIM"; do
		put l3 brightness "$value"
		watch 0
		put l3 brightness 0
		settle
		put l3 brightness "$value"
		pins 0 0 0 $((value * 255 / MAX))
		stats
		same "transfers, clocks and reads" "$transfers $clocks $reads" "2 $((2 * SWITCH)) 0"
	done
}

test_one_instant_is_one_transfer() {
	board
	for path in "$LEDS"/*; do
		blink "${path##*/}" 20 20000
	done
	sleep 3
	record 100
	wave 0
	stats
	same "the clocks for $changes edges" "$clocks" $((changes * EDGE + repeats * 24 + reads * READ))
	between "the edges" "$changes" 8 10
	in_phase 0 $((OUTPUTS - 1))
}
