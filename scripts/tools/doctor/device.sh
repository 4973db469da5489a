# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034,SC2154 # the parts share their variables
# One device: did our driver take it, and does the chip answer?

link_name() {
	target=$(readlink "$1")
	echo "${target##*/}"
}

wiring_fix() {
	case $chip in
	tca6507) echo "check power, SDA and SCL, and that EN is high" ;;
	tlc6c5816) echo "check power and the SPI wires, that EN is low and that CLR is high" ;;
	*) echo "check power, SDA and SCL, that reset is high, and that addr= matches the A0-A2 pins" ;;
	esac
}

check_unbound() {
	if ! is_ours_loaded "$chip"; then
		note "$id has no driver"
		check_unloaded
		return
	fi

	waiting=$(grep -s "^${id}[[:space:]]" "$debug/devices_deferred" | cut -f 2-)
	said=$(logged "leds-$chip $id: ")
	bind="echo $id | sudo tee /sys/bus/$(link_name "$device/subsystem")/drivers/leds-$chip/bind"
	if grep -qsE "^$id([[:space:]]|\$)" "$debug/devices_deferred"; then
		problem "$id waits for a pin, PWM or supply${waiting:+: $waiting}" \
			"enable what provides it; a gate's PWM needs dtoverlay=pwm"
		return
	fi
	case $said in
	'') problem "$id has no driver, and the log does not say why" "probe it again: $bind" ;;
	*'does not answer'*) problem "the probe said: $said" "$(wiring_fix); then: $bind" ;;
	*'cannot get'*) problem "the probe said: $said" "use a pin that exists and that nothing else holds" ;;
	*'cannot switch on'*)
		problem "the probe said: $said" "check the regulator or expander that they are on; then: $bind"
		;;
	*) problem "the probe said: $said" "correct that parameter or node, and reboot" ;;
	esac
}

check_other_driver() {
	if grep -qsE 'ti,lp3943-(pwm|gpio)' "$device"/of_node/*/compatible; then
		note "$id is described for the kernel's MFD driver, which has it"
	elif [ "${driver#leds-}" = "$chip" ] && ! check_initramfs; then
		[ -n "$library_missing" ] || check_module "leds-$chip"
	elif [ "$driver" = "leds-$chip" ]; then
		problem "the kernel's own leds-$chip drives $id, not ours" \
			"reboot if ours is newly installed; a built-in one needs a kernel without it"
		[ -n "$library_missing" ] || check_module "leds-$chip"
	elif [ "$driver" = lp3943 ]; then
		softdep="put 'softdep lp3943 pre: leds-lp3943' in /etc/modprobe.d/ti-leds.conf"
		problem "the kernel's MFD driver took $id before ours could" \
			"$softdep, update the initramfs if there is one, and reboot"
	else
		problem "$driver drives $id" "unbind it, or remove the overlay that asks for it"
	fi
}

check_generators() {
	view=$(value "$debug/ti-leds/$id")
	if [ -z "$view" ]; then
		note "who holds the generators cannot be read" \
			"run this with sudo, after 'sudo mount -t debugfs none /sys/kernel/debug'"
		return
	fi

	case $view in
	*": unreachable"*) problem "$id has stopped answering; the driver keeps trying" "$(wiring_fix)" ;;
	esac
	printf '%s\n' "$view" | grep -vE '^led .*: wish 0(,|$)' | sed 's/^/           /'
}

# Only the TLC6C5816 has these files and messages.
check_link() {
	said=$(logged "leds-$chip $id: (no valid status|cannot reach the chip .wrong|the chip is back)")
	case $said in
	*'no valid status'*)
		problem "$id gives no valid status" \
			"wire the last chip's SER OUT to MISO and check chain=, or add no_miso"
		;;
	*'cannot reach'*) problem "$id has stopped giving a valid status" "$(wiring_fix)" ;;
	*)
		errors=$(value "$device/link_errors")
		[ "${errors:-0}" = 0 ] ||
			note "$errors frames were answered wrongly" "shorten the wires, or lower speed="
		;;
	esac
	[ "$(value "$device/thermal_shutdown")" != 1 ] ||
		problem "a chip of $id is too hot, and has gone dark" "lower the LEDs' current"
}

check_device() {
	id=${device##*/}
	if [ ! -L "$device/driver" ]; then
		check_unbound
		return
	fi

	driver=$(link_name "$device/driver")
	if [ "$driver" != "leds-$chip" ] ||
		{ [ ! -e "$debug/ti-leds/$id" ] && ! is_ours_loaded "$chip"; }; then
		check_other_driver
		return
	fi

	ok "$id is bound to our $driver"
	check_generators
	check_link
	check_leds
}
