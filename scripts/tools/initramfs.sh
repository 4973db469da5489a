# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# An initramfs has its own copies of modules and of modprobe.d, and loads them before the root's
# are known. These functions need no other file, as the package's postrm has a copy of them.

# initramfs_of RELEASE: print its path, if it has one.
initramfs_of() {
	for image in "${root:-}/boot/initrd.img-$1" "${root:-}/boot/initramfs-$1.img"; do
		[ ! -f "$image" ] || { echo "$image" && break; }
	done
}

# initramfs_holds RELEASE: list the modules in it that are ours, that ours replace or that ours
# must precede, and our softdep.
initramfs_holds() {
	image=$(initramfs_of "$1")
	[ -z "$image" ] || { lsinitramfs "$image" || lsinitrd "$image"; } 2>/dev/null |
		grep -oE '/((ti-leds|(leds-)?lp3943|(kernel/drivers/leds/)?leds-tca6507)\.ko|ti-leds\.conf)' ||
		true
}

# initramfs_rivals RELEASE: print each chip that a driver in it would take before ours could.
initramfs_rivals() {
	initramfs_holds "$1" | awk '{ holds[$0] = 1 } END {
		if (holds["/lp3943.ko"] && !(holds["/leds-lp3943.ko"] && holds["/ti-leds.conf"]))
			print "lp3943"
		if (holds["/kernel/drivers/leds/leds-tca6507.ko"] && !holds["/leds-tca6507.ko"])
			print "tca6507"
	}'
}

# initramfs_command RELEASE: print the command that makes it afresh.
initramfs_command() {
	if command -v update-initramfs >/dev/null || ! command -v dracut >/dev/null; then
		echo "update-initramfs -u -k $1"
	else
		echo "dracut --force $(initramfs_of "$1") $1"
	fi
}

# A full /boot must not stop an install or a removal half way.
update_initramfs() {
	sh -c "$(initramfs_command "$1")" </dev/null ||
		echo "The initramfs of $1 is out of date. Mend the above, and run:" \
			"sudo $(initramfs_command "$1")" >&2
}

# After our modules have come, changed or gone. An initramfs with none of those is left alone.
update_each_initramfs() {
	for folder in /lib/modules/*; do
		case $(initramfs_holds "${folder##*/}") in
		*.ko*) update_initramfs "${folder##*/}" ;;
		esac
	done
}
