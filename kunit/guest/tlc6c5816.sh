# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the tests read and set these variables
# What the TLC6C5816's suites share.

use_chip tlc6c5816

DIAG='ti,diagnostics;'
LEVEL_IRQ='interrupt-parent = <&gpio>; interrupts = <7 8>;'
EDGE_IRQ='interrupt-parent = <&gpio>; interrupts = <9 2>;'

link_errors() {
	same link_errors "$(cat "$DEVICE/link_errors")" "$1"
}

# Reading a fault asks the chain. To see what the driver finds by itself, record its uevents.
listen() {
	: >/tmp/uevents
	udevadm monitor --kernel --property --subsystem-match=leds >>/tmp/uevents &
	listener=$!
	trap 'kill $listener' EXIT
	until [ -s /tmp/uevents ]; do
		settle
	done
}

# news LED: the faults that have been announced for it
news() {
	awk -v led="/$1\$" '/^KERNEL\[/ { ours = $3 ~ led }
		ours && sub(/^FAULT=/, "") { printf "%s%s", n++ ? " " : "", $0 }' /tmp/uevents
}

# announced LED FAULT...: just these have been, since the last forget.
announced() {
	local led=$1

	shift
	same "the news of $led" "$(news "$led")" "$*"
}

forget() {
	settle
	: >/tmp/uevents
}

# found LED FAULT: that was announced last, and a read agrees.
found() {
	got=$(news "$1")
	same "the last news of $1" "${got##* }" "$2"
	reads "$1" fault "$2"
}

light_all() {
	for path in "$LEDS"/*; do
		echo 1 >"$path/brightness"
	done
}

# lit_pins PIN...: just these are lit.
lit_pins() {
	settle
	same "the lit pins" "$(awk '$2 { printf "%s ", $1 }' "$SIM/$DEV/waves")" "$* "
}

# on_further_bus PATH: from now on, boards are on that controller, which a test has added.
on_further_bus() {
	BUS="{$1}" DEV=spi2.0 DEVICE=/sys/bus/spi/devices/spi2.0
}

# own_controller PROPERTIES
own_controller() {
	overlay "&{/} { sim-spi2 { compatible = \"ti-leds,sim-spi\"; $*
		#address-cells = <1>; #size-cells = <0>; }; };"
	on_further_bus /sim-spi2
}

# Another device on the same clock, slow enough to take 6 ms for three bytes
neighbour() {
	overlay "&$BUS { neighbour@1 { compatible = \"ti-leds,sim-neighbour\"; reg = <1>;
		spi-max-frequency = <4000>; }; };"
}

# neighbour_sends once|always [HEXADECIMAL]
neighbour_sends() {
	echo "${2:-}" >"${DEVICE%.*}.1/$1"
}
