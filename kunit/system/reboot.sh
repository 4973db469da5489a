# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # lib.sh shares the variables
# What a reboot leaves lit.

# shellcheck source=kunit/guest/last-state.sh
. /tests/lib/last-state.sh

test_childless_expander_outlasts_a_reboot_as_found() {
	use_chip lp3943
	BUS=i2c3 DEV=3-0060
	board "led@0 { reg = <0>; default-state = \"on\"; retain-state-shutdown; };"
	remove
	board "$LINES"
	put "lp3943-$DEV::led1" brightness 255
	pins 255 255
	touch /tmp/leave-the-board
	echo "system: expect-at-exit sim: $DEV left at 255 0 0 0" >/dev/kmsg
}

test_only_retained_leds_outlast_a_reboot() {
	expect_only_retained_leds_at_exit
	touch /tmp/reboot
}
