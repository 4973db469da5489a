# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the tests read and set these variables
# What the tests of patterns share.

# expect PIN TUPLES: note that the pin should have played these since the mark. These may be set:
#
#   RANGE     the LED's max_brightness, if not $MAX
#   FULL      the pin's level for that, if not 255
#   GRAIN     the step between the pin's levels, if not $STEP
#   SLACK     how far the level may be from the line; without it, it must be the nearest
#   REPEAT    the count
#   INVERTED  1 if the LED is active-low
expect() {
	echo "$SIM/$DEV $1 ${INVERTED:-0} ${RANGE:-$MAX} ${FULL:-255} ${GRAIN:-$STEP} ${SLACK:-0}" \
		"${REPEAT:--1} $2" >>/tmp/expected
}

# All that was expected has been played, from one origin.
in_step() {
	mv /tmp/expected /tmp/judged
	/usr/bin/follows </tmp/judged
}

# follows PIN TUPLES: the same for one pin.
follows() {
	expect "$@"
	in_step
}

# The step between the levels that a dimmer or the chip's brightness gives
dimming_step() {
	echo $((STEP == 255 ? 1 : STEP))
}

# A breath that no chip plays by itself, with a period of 2 s
host_breath() {
	echo "$((MAX / 5)) 1000 $MAX 1000"
}

# Flashes that no chip plays by itself, with a period of 1.2 s
three_flashes() {
	echo "$(square "$MAX" 100 100) $(square "$MAX" 100 100) $(square "$MAX" 100 700)"
}

# wake_ups SECONDS: record for so long, and set $wake_ups to the runs of the driver's worker.
wake_ups() {
	trace_events workqueue_execute_start
	record "$1"
	wake_ups=$(traced ti_leds)
}

# fades PIN LEAST PEAK: these were its lowest lit level and its highest, since the mark.
fades() {
	wave "$1"
	same "pin $1's least and peak" "$least $peak" "$2 $3"
}
