# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What install, uninstall and deb share. Source it after lib.sh; it runs nothing.

# shellcheck source=scripts/tools/initramfs.sh
. "$TOP/scripts/tools/initramfs.sh"

# shellcheck disable=SC2034 # for the callers
VERSION=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"$/\1/p' "$TOP/dkms.conf")

# The record of a make install: its files, and the folders that it had to make.
# shellcheck disable=SC2034 # for install and uninstall
MANIFEST=/usr/local/share/ti-leds/manifest

# Work, and keep logs, in a folder of this run's own. Only a failure's logs stay.
use_scratch() {
	work=$(mktemp -d)
	export CACHE=$work
	trap '[[ $? != 0 && -d $work/log ]] || rm -rf "$work"' EXIT
}

# Stop unless this user may change the running system, and apt does not own the files.
claim_system() {
	[ "$(id -u)" = 0 ] || die "this needs root" "run: sudo make ${0##*/}"
	PATH=$PATH:/usr/sbin:/sbin
	case $(dpkg-query -W -f '${db:Status-Status}' ti-leds-dkms 2>/dev/null) in
	'' | not-installed | config-files) ;;
	*) die "the ti-leds-dkms package is installed" \
		"remove it with: sudo apt remove ti-leds-dkms" ;;
	esac
}
