# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2154 # lib.sh sets the variables
# The released interface, which kunit/released lists, on today's drivers.

# listed WORD...: the rest of each line that starts so
listed() {
	sed -n "s/^$* //p" /released/interface | grep .
}

# offers TREE FILE: the file gives the LEDs and files that are listed for the tree.
offers() {
	apply "$2"
	sleep 2
	same "the LEDs of $2" "$(ls "$LEDS")" \
		"$(listed leds "$1" | cut -d ' ' -f 2- | tr ' ' '\n' | sort)"
	while read -r max names; do
		for name in $names; do
			reads "$name" max_brightness "$max"
		done
	done <<-END
		$(listed leds "$1")
	END
	while read -r path mode format; do
		[ -n "$path" ] || continue
		same "the mode of $path" "$(stat -c %a "/sys/$path")" "$mode"
		got=$(head -n 1 "/sys/$path")
		echo "$got" | grep -q -x -e "${format:-^$}" || fail "$path reads '$got'"
	done <<-END
		$(listed file "$1")
	END
}

test_modules_have_their_names() {
	modules=$(listed module)
	for module in $modules; do
		modprobe "$module"
		[ -d "/sys/module/$(echo "$module" | tr - _)" ] || fail "there is no module $module"
	done
}

test_released_overlays_and_todays_give_the_same_leds() {
	chips=$(listed parameters | cut -d ' ' -f 1 | sort -u)
	for chip in $chips; do
		for folder in released/9b30241 released/fbce3d2 released/c679bb3 overlays; do
			use_chip "$chip"
			[ "$TYPE" = i2c ] || DEV=spi0.0
			offers "$chip" "/$folder/$chip.dtbo"
			put "$chip-$DEV::led1" brightness "$DIM"
			pins 0 "$LOW" 0
			echo clear >"$SIM/ctl"
		done
	done
}

test_released_example_works() {
	use_chip tca6507
	offers example /released/9b30241/example.dtbo
	put green:heartbeat trigger none
	put rgb:status multi_intensity 255 0 136
	put rgb:status brightness 255
	put keys brightness 51
	put alarm brightness 255
	pins 0 255 0 136 51 51 255
}

test_diagnostics_have_their_files() {
	DEV=spi1.0
	offers diagnostics /released/diagnostics.dtbo
	for fault in open short; do
		tell mend 0
		tell $fault 0
		sleep 3
		reads brake fault $fault
	done
}

test_properties_keep_their_meaning() {
	use_chip tlc59208f
	offers roles /released/roles.dtbo
	pins 51 255 102 0 153 255
	same "the call addresses" "$(registers 14 14) $(registers 17 17)" "e2 e0"
	unbind
	pins 0 255 0 0 0 255
	use_chip tlc6c5816
	pins 51 0
	same "the chain's last pin" "$(cut -d ' ' -f 44- "$SIM/$DEV/pins")" 255
}

test_lines_and_pwms_keep_their_numbers() {
	apply /released/roles.dtbo
	use_chip tca6507
	gpiodetect | grep -F "$(gpiochip) [gpio-tca6507] (1 lines)"
	gpioinfo "$(gpiochip)" | grep 'line *0: *"modem-reset"'
	hold_lines 0=0
	pins 0 0 255 0
	release_lines

	use_chip lp3943
	gpiodetect | grep -F "$(gpiochip) [$DEV] (16 lines)"
	set -- "$DEVICE"/pwm/pwmchip*
	echo 1 >"$1/export"
	echo 6250000 >"$1/pwm1/period"
	echo 6250000 >"$1/pwm1/duty_cycle"
	echo 1 >"$1/pwm1/enable"
	hold_lines 2=0 3=0
	pins 255 0 255 255 0
	release_lines
	echo 1 >"$1/unexport"
}

test_i2c_chips_keep_their_names_for_new_device() {
	for name in tca6507:tca6507 lp3943:lp3943 tlc59208f:tlc59208f tlc59208f:tlc59208; do
		kmod_modprobe --resolve-alias "i2c:${name#*:}" | grep -x "leds_${name%:*}"
	done
}
