# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154 # lib.sh sets the variables
# What clients write and read back agrees with the pins.

test_brightness_written_during_a_counted_pattern_outlasts_it() {
	[ "$MAX" != 1 ] || skip "the outputs only switch"
	plain
	# A chip may time the first. The second is the host's.
	play l0 3 "0 256 0 0 255 256 255 0"
	play l1 3 "0 301 0 0 255 29 255 0"
	usleep 400000
	put l0 brightness "$DIM"
	put l1 brightness "$DIM"
	sleep 2
	pins "$DIM" "$DIM"
	reads l0 brightness "$DIM"
	reads l1 brightness "$DIM"
}

test_blink_with_no_on_time_reads_as_dark() {
	board "$(led 0) $(rgb 1)"
	for led in l0:0 rgb:1; do
		name=${led%:*} pin=${led#*:}
		put "$name" brightness "$DIM"
		blink "$name" 0 "$OFF"
		reads "$name" brightness 0
		put "$name" delay_on "$ON"
		reads "$name" brightness "$DIM"
		record 3
		blinks "$pin" "$LOW" "$ON" "$OFF"

		put "$name" delay_on 0
		put "$name" brightness "$DIM2"
		reads "$name" brightness 0
		record 1
		steady "$pin" 0
		put "$name" delay_on "$ON"
		reads "$name" brightness "$DIM2"
		record 3
		blinks "$pin" "$LOW2" "$ON" "$OFF"
		put "$name" brightness 0
	done
}

test_blink_with_no_on_time_ends_with_its_trigger() {
	plain
	for end in "trigger none" "brightness 0"; do
		blink l0 0 "$OFF"
		put l0 "${end% *}" "${end#* }"
		put l0 brightness "$DIM"
		pins "$LOW"
		reads l0 brightness "$DIM"
	done
}

test_short_flash_keeps_its_period() {
	case $CHIP in
	lp3943) half_tick=4 ;;
	tlc59208f) half_tick=21 ;;
	*) skip "the chip has no generator with a duty cycle" ;;
	esac
	plain
	for times in "10 990" "5 495" "1 350"; do
		on=${times% *} off=${times#* }
		put l0 brightness 0
		blink l0 "$on" "$off"
		await_chip
		record 3
		blinks_as_shown 0 255
		near "the on time of $times" "$on_max" "$on" 2
		near "the period of $times" $((on_max + off_max)) $((on + off)) "$half_tick"
		traffic 0
	done
}
