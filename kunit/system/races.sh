# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154 # lib.sh sets the variables
# Users of the LEDs race with all that takes a chip away, on two CPUs. Runs for each chip.

# 1,000 in the soak. The short run ends on a suspend, whose damage a new probe would hide.
CYCLES=$((SCALE == 1 ? 11 : 50 * SCALE))

keep_writing() {
	while [ ! -e /tmp/stop ]; do
		for value in 255 40 0 130; do
			put l0 brightness $value
			put rgb multi_intensity "$value 255 9"
			put dim brightness $value
		done
		blink l0 1 2
		put l1 trigger heartbeat
		blink rgb "$ON2" "$OFF2"
		play l1 2 "$MAX 128 $MAX 0 0 128 0 0"
		cat "/sys/kernel/debug/ti-leds/$DEV" "$DEVICE/thermal_shutdown" >/dev/null
	done
}

take_away_and_bring_back() {
	case $(($1 % 4)) in
	0) unbind && bind ;;
	1) remove && apply /tmp/overlay.dtbo ;;
	2) rmmod "leds-$CHIP" && modprobe "leds-$CHIP" ;;
	3) echo freeze >/sys/power/state ;;
	esac
}

test_users_race_with_unbind_overlays_rmmod_and_suspend() {
	board "$PIN $(led 0) $(led 1 'linux,default-trigger = "timer"; led-pattern = <3 3>;') $(rgb 2)
		bank-0 { $BANK dimmer { label = \"dim\"; }; };"
	# Suspend the devices, and come straight back.
	echo platform >/sys/power/pm_test
	echo 0 >/sys/module/suspend/parameters/pm_test_delay
	rm -f /tmp/stop
	(set +e && keep_writing 2>/dev/null) &

	for cycle in $(seq "$CYCLES"); do
		take_away_and_bring_back "$cycle"
		usleep 20000
	done
	touch /tmp/stop
	wait

	put dim brightness 255
	put l0 brightness 0
	put l1 brightness 0
	put rgb brightness 0
	put l1 brightness 255
	sleep 2
	pins 0 255 0 0 0
}
