# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the host's shell scripts share. Source it; it runs nothing.

set -euo pipefail

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
CACHE=${TI_LEDS_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/ti-leds}
BUILD=$TOP/.build
export TOP CACHE BUILD

# A calling make's variables and jobserver must not reach a kernel build.
unset MAKEFLAGS MFLAGS MAKELEVEL MAKEOVERRIDES

say() {
	printf '%s\n' "$*" >&2
}

# die WHAT-FAILED [WHAT-TO-DO]
die() {
	say "${0##*/}: $1"
	[ $# -lt 2 ] || say "${0##*/}: $2"
	exit 1
}

# Answer --help with the calling script's opening comment.
help_if_asked() {
	case ${1:-} in
	-h | --help)
		sed -n '3,/^[^#]\|^$/s/^# \{0,1\}//p' "$0"
		exit 0
		;;
	esac
}

last_line() {
	tail -n 1 "$1" | cut -c 1-60
}

# step TITLE LOG COMMAND...: run a long command, with a sign of life every 20 s. That is the
# log's last line, or what the function that STEP_PROGRESS names makes of the log.
step() {
	local title=$1 log=$2 start=$SECONDS ticker status=0
	shift 2
	say "$title"
	mkdir -p "$(dirname "$log")"
	(
		trap 'kill $! 2>/dev/null; exit' TERM
		while sleep 20 2>&- & wait $! && kill -0 $$ 2>/dev/null; do
			say "  $((SECONDS - start)) s: $("${STEP_PROGRESS:-last_line}" "$log")"
		done
	) >/dev/null </dev/null 8>&- 9>&- &
	ticker=$!
	"$@" >"$log" 2>&1 </dev/null || status=$?
	kill "$ticker" 2>/dev/null || true
	[ "$status" = 0 ] && return
	# A parallel build goes on long after its first error.
	head -n -25 "$log" | grep -E -m 10 '[Ee]rror:|ERROR:|undefined reference' >&2 || true
	tail -n 25 "$log" >&2
	die "failed: $title" "the whole log is $log"
}

# check FUNCTION [ARGUMENT]: it passes if each of its commands does, and else sets failed.
check() {
	local status said
	set +e
	said=$(exec 2>&1 </dev/null && set -ex && "$@")
	status=$?
	set -e
	if [ "$status" = 0 ]; then
		echo "ok $*"
	else
		echo "not ok $*"
		tail -n 40 <<<"$said" | sed 's/^/# /'
		# shellcheck disable=SC2034 # for the caller
		failed=1
	fi
}

# apt_get_as_root TITLE APT-GET-ARGUMENT...
apt_get_as_root() {
	local title=$1 root=()
	shift
	if [ "$(id -u)" != 0 ]; then
		root=(sudo)
		sudo -v || die "cannot become root" "as root, run: apt-get $*"
	fi
	# apt waits for another apt to install, but not to update.
	mkdir -p "$CACHE"
	step "$title" "$CACHE/log/apt.log" flock -o "$CACHE/apt.lock" "${root[@]}" \
		env DEBIAN_FRONTEND=noninteractive \
		apt-get -y -o DPkg::Lock::Timeout=300 --no-install-recommends "$@"
}

# Once in a script is enough.
update_package_lists() {
	[ -n "${lists_updated:-}" ] || apt_get_as_root "Updating the package lists" update
	lists_updated=yes
}

# need PACKAGE...: install the Debian packages that the host lacks.
need() {
	local package missing=()
	command -v dpkg-query >/dev/null ||
		die "this is not Debian, nor based on it" "run it in a Debian container"
	for package; do
		[ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
			missing+=("$package")
	done
	[ ${#missing[@]} -gt 0 ] || return 0
	[ "$(id -u)" = 0 ] || sudo -v ||
		die "cannot install ${missing[*]}" "as root, run: apt-get install ${missing[*]}"
	update_package_lists
	apt_get_as_root "Installing ${missing[*]}" install "${missing[@]}"
}

# copy_sources FOLDER: bring a copy of the drivers and the test bench up to date, apply BREAK to
# it, and print what has changed. The other files keep their times, and so their objects.
copy_sources() {
	local file

	rsync -ircm --delete --include='*/' --exclude='*.mod.c' --include='*.[ch]' --include='*.mk' \
		--include=Kbuild --include=Makefile --exclude='*' \
		"$TOP/Kbuild" "$TOP/drivers" "$TOP/kunit" "$1" || return
	[ -n "${BREAK:-}" ] || return 0
	file=drivers/leds/${BREAK%% *}
	sed -i -e "${BREAK#* }" "$1/$file" || return
	! cmp -s "$TOP/$file" "$1/$file" || die "BREAK changes nothing in $file"
	echo "$file"
}

# Print the Debian release whose kernel the guest runs. Its build tools must run on this host,
# so the C library decides, and not the name that a derivative gives its own release.
debian_suite() {
	local libc

	need
	libc=$(getconf GNU_LIBC_VERSION)
	if dpkg --compare-versions "${libc#* }" ge 2.41; then
		echo trixie
	elif dpkg --compare-versions "${libc#* }" ge 2.36; then
		echo bookworm
	else
		die "this system, with $libc, is too old for Debian 12's tools" \
			"use Debian 12, Ubuntu 24.04 or later, perhaps in a container"
	fi
}

# host_mirror LABEL: where the host's apt gets that archive; nothing before its first update.
host_mirror() {
	# shellcheck disable=SC2016 # apt expands it
	apt-get indextargets --format '$(REPO_URI)' "Label: $1" | sed '/^cdrom:/d' | sed -n 1p
}

# Print DEBIAN_MIRROR, or the host's own mirror of Debian. A derivative such as Ubuntu has
# none, but its debootstrap knows Debian's default.
debian_mirror() {
	local mirror=${DEBIAN_MIRROR:-$(host_mirror Debian)}

	if [[ -z $mirror && -z $(apt-get indextargets 'Created-By: Packages') ]]; then
		update_package_lists
		mirror=$(host_mirror Debian)
	fi
	if [ -z "$mirror" ]; then
		need debootstrap
		mirror=$(sed -n 's/^DEF_MIRROR="\(.*\)"$/\1/p' "$(PATH+=:/usr/sbin command -v debootstrap)")
	fi
	[ -n "$mirror" ] || die "Debian's own packages are needed, and apt knows no mirror of Debian" \
		"set DEBIAN_MIRROR to the URL of one"
	echo "$mirror"
}

# Print an apt.conf for another root. The mirror may need the host's proxy, or its view of the date.
mirror_settings() {
	apt-config dump | sed -n '/^Acquire::\(Check-\|https\?::Proxy\)/Ip'
}

# chips [BUS]: the names in the table of chips.
chips() {
	awk -v bus="${1:-}" '/^[a-z]/ && (bus == "" || $3 == bus) { print $1 }' "$TOP/scripts/tools/chips"
}

# compatible_of CHIP
compatible_of() {
	awk -v chip="$1" '$1 == chip { print $2 "," $1 }' "$TOP/scripts/tools/chips"
}

# missing_option CONFIG: print what the drivers need and that .config lacks, if there is one.
missing_option() {
	if [ ! -f "$1" ]; then
		return
	elif ! grep -q '^CONFIG_LEDS_CLASS=' "$1"; then
		echo CONFIG_LEDS_CLASS
	elif ! grep -qE '^CONFIG_(I2C|SPI_MASTER)=' "$1"; then
		echo CONFIG_I2C or CONFIG_SPI_MASTER
	fi
}

# copy_work_tree FOLDER: as it is, so that changes are tested before they are committed.
copy_work_tree() {
	mkdir -p "$1"
	git -C "$TOP" ls-files -z --cached --others --exclude-standard |
		tar -C "$TOP" --null --ignore-failed-read -T - -c | tar -C "$1" --no-same-owner -x
}

# cross_prefix ARCH: install the compiler for a kernel ARCH; print its CROSS_COMPILE.
cross_prefix() {
	local triplet debian
	case $1 in
	arm64) triplet=aarch64-linux-gnu debian=arm64 ;;
	arm) triplet=arm-linux-gnueabihf debian=armhf ;;
	x86_64) triplet=x86_64-linux-gnu debian=amd64 ;;
	*) die "unknown architecture $1" "use arm64, arm or x86_64" ;;
	esac
	if [ "$(dpkg --print-architecture)" = "$debian" ]; then
		need gcc
	else
		need "gcc-${triplet//_/-}"
	fi
	echo "$triplet-"
}
