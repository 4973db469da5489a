# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154 # lib.sh sets the variables
# The tests of contract.sh, on awkward I2C adapters.

# shellcheck source=kunit/system/contract.sh
. /tests/contract.sh

# on_adapter KIND TEST
on_adapter() {
	knob adapter "$1"
	# Not in a condition, where the shell would ignore errors within it.
	set +e
	(set -e && dmesg -c >/dev/null && "test_$2")
	status=$?
	set -e
	[ $status = 0 ] || [ $status = "$SKIPPED" ] || fail "that was $2 on adapter $1"
	echo clear >"$SIM/ctl"
}

# Adapters 1 and 3 cut writes up, so they get the most turns. The others only object to what no
# driver sends. Each test takes one turn, or in a soak three.
test_contract_holds_on_each_kind_of_adapter() {
	turn=$((SEED + $(echo "${CHIPS%%"$CHIP"*}" | wc -w)))
	for each in $(tests_in contract); do
		for _ in $(seq $((SCALE > 1 ? 3 : 1))); do
			turn=$((turn + 1))
			on_adapter "$(echo 1 3 2 1 3 4 1 3 5 1 3 6 1 3 7 | cut -d ' ' -f $((turn % 15 + 1)))" "$each"
		done
	done
}
