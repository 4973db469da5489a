# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034,SC2154 # the parts share their variables
# Are our modules built for this kernel, and can they be loaded?

is_built_in() {
	grep -qs '/ti-leds\.ko' "$modules/modules.builtin"
}

# The kernel has a leds-tca6507 too, but only ours uses the library.
is_ours_loaded() {
	[ -e "$sys/module/ti_leds/holders/leds_$1" ] || is_built_in
}

# check_module NAME: would modprobe find our module of that name?
check_module() {
	entry=$(grep -sE "(^|/)$1\.ko[^: ]*:" "$modules/modules.dep")
	case $entry in
	*/ti-leds.ko*)
		ok "$1 is built for this kernel: ${entry%%:*}"
		return 0
		;;
	esac

	if ! has_headers "$release"; then
		problem "our $1 is not built for $release, which has no headers" "$(headers_fix "$release")"
	elif [ -n "$entry" ]; then
		problem "modprobe finds the kernel's own $1, not ours" "$REINSTALL"
	else
		problem "$1 is not built for $release" "$REINSTALL"
	fi
	return 1
}

# The next boot may be of a newer kernel, or of another flavour in another Pi.
check_other_kernels() {
	for other in $(installed_kernels); do
		if [ "$other" = "$release" ] || ! is_at_least "${release%%[-+]*}" "$other" ||
			grep -qs '/ti-leds\.ko' "$root/lib/modules/$other"/modules.dep \
				"$root/lib/modules/$other"/modules.builtin; then
			continue
		fi
		fix=$REINSTALL
		has_headers "$other" || fix=$(headers_fix "$other")
		note "the drivers are not built for $other, which is installed too" "$fix"
	done
}

check_library() {
	open_section "Kernel $release"
	if [ -d "$sys/module/ti_leds" ] || is_built_in; then
		ok "the ti-leds library is loaded"
	else
		check_module ti-leds || library_missing=yes
	fi
	check_other_kernels
	[ -n "$log" ] || note "the kernel's log cannot be read" "run this with sudo"
}

# check_loadable: will the chip's module load when its device appears?
check_loadable() {
	[ -z "$library_missing" ] && check_module "leds-$chip" || return 1
	listed=$(grep -lsE "^blacklist[[:space:]]+leds[-_]$chip" "$root"/etc/modprobe.d/*.conf)
	[ -n "$listed" ] || return 0
	problem "leds-$chip is blacklisted" "take it out of ${listed#"$root"}"
	return 1
}

# check_initramfs: fails if the kernel's own driver would take the chip before the root is mounted.
check_initramfs() {
	rivals=${rivals-$(initramfs_rivals "$release")}
	printf '%s\n' "$rivals" | grep -qx "$chip" || return 0
	problem "the initramfs has the kernel's own driver for the $chip, and loads it before ours" \
		"run 'sudo $(initramfs_command "$release")', and reboot"
	return 1
}

check_unloaded() {
	check_loadable || return 0
	said=$(logged 'Loading of .* is rejected|unsigned module loading is restricted')
	if [ -n "$said" ]; then
		problem "the kernel refused a module's signature: $said" \
			"enrol the key of DKMS with 'sudo mokutil --import $(dkms_key)', and reboot"
	else
		problem "leds-$chip is not loaded" "run 'sudo modprobe leds-$chip', which says why if it fails"
	fi
}

# Ubuntu's DKMS signs with shim's key.
dkms_key() {
	key=/var/lib/shim-signed/mok/MOK.der
	[ -e "$root$key" ] || key=/var/lib/dkms/mok.pub
	echo "$key"
}
