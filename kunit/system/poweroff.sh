# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # lib.sh shares the variables
# What a power-off leaves lit.

# shellcheck source=kunit/guest/last-state.sh
. /tests/lib/last-state.sh

test_gpio_poweroff_can_use_a_line_of_a_resting_chip() {
	use_chip lp3943
	BUS=i2c3 DEV=3-0060
	overlay "&{/} { poweroff { compatible = \"gpio-poweroff\"; gpios = <&chip 6 1>;
		priority = <255>; }; }; $(node "$PIN $LINES $(led 0)")"
	sleep 3
	powered disabled
	[ -e /sys/bus/platform/devices/poweroff/driver ] ||
		skip "this kernel's gpio-poweroff gives way to the firmware"
	touch /tmp/leave-the-board
	tell kills 6
	echo "system: expect-at-exit sim: $DEV cut the power" >/dev/kmsg
}

test_only_retained_leds_outlast_a_poweroff() {
	expect_only_retained_leds_at_exit
}
