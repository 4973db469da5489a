# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154 # lib.sh sets the variables
# max-brightness holds after errors and a loss of power, and between the levels that a chip has.

limited() {
	led "$1" "max-brightness = <$2>;"
}

needs_levels() {
	[ "$MAX" != 1 ] || skip "the outputs only switch"
}

# peaks_at PIN LEVEL: since the mark
peaks_at() {
	settle
	wave "$1"
	same "pin $1's peak" "$peak" "$2"
}

# As l0 goes dark, its generator passes to the level of l3 or l2, and later comes back.
test_rewrite_after_an_error_keeps_the_safe_order() {
	needs_levels
	board "$(limited 0 34) $(led 1) $(led 2) $(led 3)"
	for fault in "0 1" "1 1" "0 2" "1 2"; do
		knob cut "${fault% *}"
		for change in 3:0 2:0 1:0 0:34 1:85 2:119 3:221; do
			put "l${change%:*}" brightness "${change#*:}"
			settle
		done
		tell mark
		for change in 0:0 3:0 2:0 0:34; do
			knob fail_in "${fault#* }"
			put "l${change%:*}" brightness "${change#*:}"
			settle
			knob fail_in 0
		done
		pins 34 85 0 0
		peaks_at 0 34
	done
}

# light_after_a_dip LED: it has a limit of 34, and the driver cannot know of the loss of power.
light_after_a_dip() {
	for wait in 0 1 6; do
		put "$1" brightness 34
		sleep $wait
		settle
		put "$1" brightness 0
		settle
		tell dip
		put "$1" brightness 34
		usleep 70000
		# A shift register that has been reset stays dark until it gets a frame.
		[ "$TYPE" = i2c ] || sleep 10
		pins 34
	done
}

test_limited_led_is_checked_after_the_last_write() {
	needs_levels
	board "$(limited 0 34)"
	light_after_a_dip l0
}

test_limited_member_is_checked_after_the_last_write() {
	[ "$CHIP" != tlc59208f ] || skip "the chip multiplies a member's level and its dimmer's"
	board "$(led 0 'max-brightness = <34>; default-state = "on";')
		bank-0 { $BANK dimmer { label = \"dim\"; }; };"
	light_after_a_dip dim
}

test_limited_dimmer_is_checked_after_the_last_write() {
	board "$(led 0 'default-state = "on";')
		bank-0 { $BANK dimmer { label = \"dim\"; max-brightness = <34>; }; };"
	light_after_a_dip dim
}

test_write_to_a_neighbour_of_a_limited_led_is_checked_too() {
	needs_levels
	board "$(limited 0 34) $(led 1)"
	put l0 brightness 34
	sleep 12
	tell dip
	put l1 brightness 255
	usleep 70000
	pins 34 255
}

# Since the mark, pin 0 has been above 34 for no more than 100 ms in all, and it is back there.
soon_within_the_limit() {
	pins 34
	between "the milliseconds above the limit" "$(awk '
		$2 == 0 { sum += above * ($1 - at); at = $1; above = $3 > 34 }
		END { print int(sum / 1000) }' "$SIM/$DEV/trace")" 0 100
}

test_limit_soon_holds_again_beside_a_pattern() {
	needs_levels
	board "$(limited 0 34) $(led 1)"
	put l0 brightness 34
	for ms in 1 30 170; do
		play l1 -1 "$(square 255 $ms 7) $(square 255 $ms 9) $(square 255 $ms 11)"
		for wait in 310000 325000 340000; do
			tell mark
			tell dip
			usleep $wait
			soon_within_the_limit
		done
	done
}

test_last_write_before_suspend_or_unbind_is_checked() {
	needs_levels
	board "$(led 0 'max-brightness = <34>; retain-state-shutdown;') $(led 1)"
	put l0 brightness 34
	put l1 brightness 255
	watch 1
	tell dip
	unbind
	sleep 1
	soon_within_the_limit

	bind
	put l0 brightness 34
	watch 1
	tell dip
	# The worker is stopped before this blink is due to start.
	echo 0 >/sys/class/rtc/rtc0/wakealarm
	echo +2 >/sys/class/rtc/rtc0/wakealarm
	put l1 trigger timer
	echo freeze >/sys/power/state
	soon_within_the_limit
}

test_chip_whose_limited_led_is_dark_stays_silent() {
	needs_levels
	board "$(limited 0 34) $(led 1)"
	put l1 brightness "$DIM"
	put l0 brightness 34
	pins 34
	put l0 brightness 0
	watch 30
	traffic 0
	steady 1 "$DIM"
}

# The highest level that is within a limit of 26
within_26() {
	echo $((STEP == 17 ? 17 : 26))
}

test_limit_between_two_levels_is_rounded_down() {
	needs_levels
	board "$(limited 0 26) $(limited 1 26) $(limited 2 26) $(rgb 3 'max-brightness = <26>;')
		$(led 6 'max-brightness = <254>; default-state = "on";')"
	reads l0 max_brightness 26
	put l0 brightness 26
	blink l1 "$ON" "$OFF"
	play l2 -1 "$(square 26 "$ON2" "$OFF2")"
	put rgb brightness 26
	sleep 1
	for pin in 0 1 2 3 4 5; do
		peaks_at $pin "$(within_26)"
	done
	peaks_at 6 $((254 / STEP * STEP))
	logged 0 "$DEV"
}

test_fade_stays_below_a_limit_between_two_levels() {
	[ -n "$FADES" ] || skip "the chip times no fades"
	board "$(limited 0 60)"
	play l0 -1 "0 512 60 512"
	sleep 2
	peaks_at 0 51
}

# dimmed_board LED-PROPERTIES DIMMER-PROPERTIES
dimmed_board() {
	dmesg -c >/dev/null
	board "$(led 0 "default-state = \"on\"; $1") bank-0 { $BANK dimmer { label = \"dim\"; $2 }; };"
	put dim brightness 255
}

test_limit_of_a_dimmer_or_member_is_rounded_down() {
	dimmed_board '' 'max-brightness = <26>;'
	peaks_at 0 "$(within_26)"
	echo clear >"$SIM/ctl"
	dimmed_board 'max-brightness = <26>;' ''
	peaks_at 0 "$(within_26)"
}

lowest_level_with_a_warning() {
	peaks_at 0 17
	logged 1 "$DEV: .*max-brightness 5 is below the lowest level; using 17"
	echo clear >"$SIM/ctl"
	dmesg -c >/dev/null
}

test_limit_below_the_lowest_level_gives_that_level() {
	[ "$STEP" = 17 ] || skip "no limit is below the lowest level"
	limit='max-brightness = <5>;'
	board "$(led 0 "$limit default-state = \"on\";")"
	lowest_level_with_a_warning
	board "$(rgb 0 "$limit default-state = \"on\";")"
	lowest_level_with_a_warning
	dimmed_board '' "$limit"
	lowest_level_with_a_warning
	dimmed_board "$limit" ''
	lowest_level_with_a_warning
}
