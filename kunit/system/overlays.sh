# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154 # lib.sh sets the variables
# The shipped Raspberry Pi overlays, unchanged, and Debian's own tools on top of them.

shipped() {
	use_chip "$1"
	[ "$TYPE" = i2c ] || DEV=spi0.0
	DEVICE=/sys/bus/$TYPE/devices/$DEV
}

test_each_overlay_gives_every_output_and_loads_its_module() {
	for chip in $CHIPS; do
		rmmod "leds-$chip"
		shipped "$chip"
		apply "/overlays/$chip.dtbo"
		kmod_modprobe "$(cat "$DEVICE/modalias")"
		lit=''
		for i in $(seq 0 $((OUTPUTS - 1))); do
			put "$chip-$DEV::led$i" brightness "$MAX"
			lit="$lit 255"
		done
		pins "${lit# }"
	done
	rmmod lp3943
}

test_overlays_come_and_go_under_running_triggers() {
	for chip in $CHIPS $CHIPS; do
		shipped "$chip"
		apply "/overlays/$chip.dtbo"
		put "$chip-$DEV::led0" trigger heartbeat
		blink "$chip-$DEV::led1" 7 9
		play "$chip-$DEV::led2" -1 "$MAX 250 $MAX 0 0 250 0 0"
		record 1
		wave 1
		near "the pulses" "$pulses" 62 2
		remove
		same "the list of LEDs" "$(ls "$LEDS")" ""
		watch 1
		for pin in 0 1 2; do
			steady $pin 0
		done
	done
	[ -e /sys/bus/spi/devices/spi0.0 ] || fail "spidev did not get its chip select back"
}

test_brightnessctl_sets_a_level() {
	shipped tlc59208f
	apply /overlays/tlc59208f.dtbo
	brightnessctl -d "tlc59208f-$DEV::led1" set 40%
	pins 0 102
	same "the level that it reads" "$(brightnessctl -d "tlc59208f-$DEV::led1" get)" 102
}

# The demo takes such overlays.
test_chips_at_one_address_work_behind_a_multiplexer() {
	local cells='#address-cells = <1>; #size-cells = <0>;' channels='' n

	modprobe i2c-mux-pca954x
	for n in 0 1; do
		channels="$channels i2c@$n { reg = <$n>; $cells
			leds@60 { compatible = \"ti,lp3943\"; reg = <0x60>; $cells $(led $n) }; };"
	done
	overlay "&i2c1 { $cells mux@70 { compatible = \"nxp,pca9542\"; reg = <0x70>; $cells $channels }; };"
	put l0 brightness 255
	put l1 brightness 64
	DEV=$(basename "$(readlink "$LEDS/l0/device")") pins 255 0
	DEV=$(basename "$(readlink "$LEDS/l1/device")") pins 0 64
}
