# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154 # lib.sh sets the variables
# Random device trees, which the host has made from the seed. Runs for each chip.

# Every LED lights something, and all go dark again.
works() {
	local path lit=0

	for path in "$LEDS"/*; do
		[ -e "$path" ] || return 0
		echo 0 >"$path/brightness"
		echo 255 >"$path/brightness"
	done
	settle
	lit=$(tr ' ' '\n' <"$SIM/$DEV/pins" | grep -c -v '^0$' || true)
	[ "$lit" -ge "$(grep -c ', output' "/sys/kernel/debug/ti-leds/$DEV")" ] || return 1
	unbind
}

test_each_tree_works_or_is_refused_with_its_cause() {
	local worked=0 refused=0

	for tree in "/fuzz/$CHIP"/*.dtbo; do
		dmesg -c >/dev/null
		apply "$tree"
		if bound && works; then
			worked=$((worked + 1))
		elif ! bound && dmesg | grep -q "$DEV: error -[EINVAL2]*: /.*led-controller.*: ."; then
			refused=$((refused + 1))
			traffic 0
		else
			cat "${tree%.dtbo}.dts"
			fail "SEED=$SEED: $tree neither works nor is refused with its cause"
		fi
		echo clear >"$SIM/ctl"
	done
	between "trees that worked" "$worked" 3 100000
	between "trees that were refused" "$refused" 3 100000
}
