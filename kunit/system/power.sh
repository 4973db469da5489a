# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154 # lib.sh sets the variables
# What outlasts a loss of power, a power domain's rest, and a reboot in night mode.

KEEP='retain-state-shutdown; default-state = "keep";'

in_a_domain() {
	knob power_domain 1
	board "${1:-} $(led 0) $(led 1)"
}

# The chip is dark, so its domain goes off; and the same level as before comes back.
rests_and_wakes() {
	put l0 brightness 0
	sleep 3
	powered unpowered
	tell mark
	put l0 brightness "$DIM"
	pins "$LOW" 0
	wave 0
	same "the peak" "$peak" "$LOW"
}

test_level_comes_back_in_a_power_domain() {
	for pin in "" "$PIN"; do
		in_a_domain "$pin"
		put l0 brightness "$DIM"
		sleep 3
		pins "$LOW"
		rests_and_wakes
		rests_and_wakes
		logged 0 "$DEV"
		echo clear >"$SIM/ctl"
	done
}

# A TCA6507's model objects if its power is back within half a second.
test_power_domain_may_rest_at_once() {
	in_a_domain
	echo 0 >"$DEVICE/power/autosuspend_delay_ms"
	for _ in 1 2 3; do
		put l0 brightness 0
		settle
		powered unpowered
		put l0 brightness "$DIM"
		usleep 520000
		pins "$LOW"
	done
	logged 0 "$DEV"
}

test_dark_chip_in_a_power_domain_suspends_and_unbinds() {
	in_a_domain
	sleep 3
	suspend_for 1
	sleep 3
	powered unpowered
	unbind
	bind
	put l0 brightness "$DIM"
	pins "$LOW"
	logged 0 "$DEV"
}

test_power_domain_waits_for_the_last_write() {
	in_a_domain
	put l0 brightness "$DIM"
	pins "$LOW"
	knob dead 1
	put l0 brightness 0
	sleep 4
	same "the device's state" "$(cat "$DEVICE/power/runtime_status")" active
	knob dead 0
	sleep 2
	powered unpowered
	put l0 brightness "$DIM"
	pins "$LOW"
	logged 1 "$DEV: cannot reach the chip"
}

test_dimmer_with_dark_members_lets_the_domain_rest() {
	in_a_domain "bank-0 { $BANK dimmer { label = \"dim\"; }; };"
	put l0 brightness "$MAX"
	pins 255
	put l0 brightness 0
	put dim trigger heartbeat
	sleep 3
	powered unpowered
}

needs_fades() {
	[ -n "$FADES" ] || skip "the chip times no fades"
}

# The first level of another LED writes Select1 again, so that does not show the reset.
take_turns_and_lose_power() {
	needs_fades
	plain
	play l0 -1 "$(square 255 512 512)"
	play l1 -1 "0 512 0 0 255 512 255 0"
	sleep 1
	tell dip
	put l2 brightness "$DIM"
	settle
}

turns_are_back() {
	record 3
	take_turns 0 1
	traffic 0
}

test_patterns_take_turns_again_after_a_check() {
	take_turns_and_lose_power
	for level in 255 0 255 0 255 0; do
		put l3 brightness $level
		sleep 2
	done
	turns_are_back
}

test_patterns_take_turns_again_after_an_error() {
	take_turns_and_lose_power
	knob fail_in 1
	put l3 brightness 255
	turns_are_back
}

# fades_on FROM TO: the single fade of l0 began at $began, and follows its line to the end.
fades_on() {
	for _ in 1 2 3; do
		settle
		stats
		wave 0
		near "the level" "$level" $(($1 + ($2 - $1) * (now_us - began) / 8128000)) 20
		sleep 1
	done
	sleep 5
	pins "$2"
}

test_single_fade_goes_on_after_a_suspend() {
	needs_fades
	plain
	for scene in "1 0 255" "1 255 0" "0 0 255"; do
		# shellcheck disable=SC2086 # whether the power is cut, and two levels
		set -- $scene
		knob suspend_cuts_power "$1"
		play l0 1 "$2 8128 $3 0"
		stats
		began=$now_us
		watch 1
		traffic 0
		suspend_for 1
		watch 0
		fades_on "$2" "$3"
		stats
		[ "$1" = 1 ] || between "the transfers of a fade that the chip kept" "$transfers" 0 4
	done
}

# A register that a failed write was to change still has its default, as it would after a reset.
test_failed_write_is_not_taken_for_a_reset() {
	needs_fades
	plain
	play l0 -1 "$(square 255 512 512)"
	play l1 -1 "0 512 0 0 255 512 255 0"
	watch 1
	usleep 200000
	knob fail_in 1
	put l2 brightness "$DIM"
	sleep 3
	blinks 0 255 512 512
	logged 1 "$DEV: the chip is back"
}

night() {
	echo "$1" >"$DEVICE/brightness"
}

# boots_alike PERCENT: night mode is set at each boot, and the pins come back to what they were.
boots_alike() {
	night "$1"
	settle
	before=$(cat "$SIM/$DEV/pins")
	for _ in 1 2 3; do
		unbind
		bind
		night "$1"
		pins "$before"
	done
}

needs_reading() {
	[ "$CHIP" != tlc6c5816 ] || skip "the chip cannot be read"
}

test_kept_level_is_not_scaled_again() {
	needs_reading
	board "$(led 0 "$KEEP") $(led 1 "$KEEP")"
	for percent in 10 70 20; do
		put l0 brightness 255
		put l1 brightness 170
		boots_alike $percent
	done
	pins 51 34
	night 100
	pins 51 34
	night 7
	pins $((STEP == 17 ? 17 : 18))
	night 0
	pins 0 0

	night 33
	put l0 brightness 51
	pins 17 34
}

test_kept_colour_is_not_scaled_again_and_keeps_its_hue() {
	needs_reading
	board "$(rgb 0 "$KEEP")"
	put rgb multi_intensity "255 170 0"
	put rgb brightness 255
	settle
	unbind
	bind
	boots_alike 20
	pins 51 34 0
	put rgb multi_intensity "255 0 170"
	pins 51 0 34
}

test_kept_dimmer_is_not_scaled_again() {
	needs_reading
	board "$(led 0 "$KEEP") bank-0 { $BANK dimmer { label = \"dim\"; $KEEP }; };"
	put l0 brightness 255
	put dim brightness 170
	boots_alike 20
	pins 34
}

test_trigger_at_a_kept_level_is_not_scaled_again() {
	needs_reading
	board "$(led 0 "$KEEP")"
	put l0 brightness 255
	boots_alike 20
	blink l0 "$ON" "$OFF"
	record 2
	wave 0
	same "the blink's levels" "$least $peak" "51 51"
	play l0 -1 "$(square 51 "$ON" "$OFF")"
	record 2
	wave 0
	same "the peak of a pattern that names its level" "$peak" $((STEP == 17 ? 17 : 10))
}
