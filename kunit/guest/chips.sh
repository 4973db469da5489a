# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2153,SC2154 # the tests read these variables
# The chip under test, and boards made for it.
#
# use_chip sets the facts that the table of chips has, and these:
#
#   MAX          an LED's max_brightness
#   DIM, DIM2    two brightnesses that the chip shows exactly; LOW and LOW2 at its pins
#   READY        seconds that it may take to be ready for a blink
#   PIN, SUPPLY  as properties
#   BANK         what reserves generator 0 for outputs 0 and 1

# The host writes this from the table.
# shellcheck source=/dev/null
. /etc/chips.sh

# Clocks to read one register
READ=39
LINES='gpio-controller; #gpio-cells = <2>;'

use_chip() {
	chip_facts "$1"
	CHIP=$1 BUS=${TYPE}1 MAX=255 DIM=51 DIM2=153 BANK='led-sources = <0 1>;'
	DEV=1-00${ADDRESS#0x} SUPPLY=$SUPPLY-supply PIN="${PIN%,*}-gpios = <&gpio 4 ${PIN#*,}>;"
	READY=$((STILL_MS ? STILL_MS / 1000 + 2 : 0))
	[ "$TYPE" = i2c ] || DEV=spi1.$((ADDRESS))
	[ "$STEP" != 255 ] || MAX=1 DIM=1 DIM2=1 BANK='pwms = <&pwm 0 1000000 1>;'
	LOW=$((DIM * 255 / MAX)) LOW2=$((DIM2 * 255 / MAX))
	DRIVER=/sys/bus/$TYPE/drivers/leds-$CHIP
	DEVICE=/sys/bus/$TYPE/devices/$DEV
}

# led N [PROPERTIES]: the node of an LED called lN
led() {
	echo "led@$1 { reg = <$1>; label = \"l$1\"; ${2:-} };"
}

# labelled N LABEL [PROPERTIES]: the same with any label
labelled() {
	echo "led@$1 { reg = <$1>; label = \"$(echo "$2" | sed 's/["\]/\\&/g')\"; ${3:-} };"
}

# rgb N [PROPERTIES]: the node of an LED called rgb, on three outputs from N
rgb() {
	echo "multi-led@$1 { reg = <$1>; label = \"rgb\"; color = <9>; ${2:-}
		led@0 { reg = <$1>; color = <1>; };
		led@1 { reg = <$(($1 + 1))>; color = <2>; };
		led@2 { reg = <$(($1 + 2))>; color = <3>; }; };"
}

# node CONTENTS: the chip's node, on its bus
node() {
	local speed=''

	[ "$TYPE" = i2c ] || speed='spi-max-frequency = <1000000>;'
	echo "&$BUS { chip: led-controller@${ADDRESS#0x} { compatible = \"$COMPATIBLE\"; reg = <$ADDRESS>;
		$speed #address-cells = <1>; #size-cells = <0>; $* }; };"
}

board() {
	overlay "$(node "$@")"
}

# plain [PROPERTIES]: a board with the LEDs l0 to l6
plain() {
	board "${1:-} $(for i in 0 1 2 3 4 5 6; do led "$i"; done)"
}

# A board whose chip is behind a switched supply
supplied_board() {
	overlay "&{/} { supply: supply { compatible = \"regulator-fixed\"; regulator-name = \"leds\";
		gpio = <&gpio 5 0>; enable-active-high; }; }; $(node "$SUPPLY = <&supply>; $*")"
}

unbind() {
	echo "$DEV" >"$DRIVER/unbind"
}

bind() {
	echo "$DEV" >"$DRIVER/bind"
}

bound() {
	[ -e "$DEVICE/driver" ]
}

# rejects MESSAGE CONTENTS: the probe fails with that line, and neither LEDs nor traffic appear.
rejects() {
	local message=$1
	shift
	dmesg -c >/dev/null
	board "$@"
	if bound; then
		fail "the probe took: $*"
	fi
	logged 1 "$DEV: .*$message"
	same "the list of LEDs" "$(ls "$LEDS")" ""
	traffic 0
	echo clear >"$SIM/ctl"
}

# Let the chip take over the new blinks that it has room for.
await_chip() {
	sleep "$READY"
}

# The same for blinks that the host has been playing, which also wait for their turn
await_return() {
	sleep $((READY + 3))
}

# Since the mark the chip has needed no help, if it has a generator at all.
timed_by_chip() {
	[ "$WAVES" = 0 ] || traffic 0
}
