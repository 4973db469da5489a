# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# What a power-off leaves lit. Ends its boot.

# shellcheck source=kunit/guest/last-state.sh
. /tests/lib/last-state.sh

test_only_retained_leds_outlast_a_poweroff() {
	expect_only_retained_leds_at_exit
}
