# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash
# The commands that the demo adds to the guest's shell.

SIM=/sys/kernel/debug/sim
DRIVERS=/sys/kernel/debug/ti-leds
LEDS=/sys/class/leds

# The shell starts in sysfs, where no report can be written.
alias ti-leds-check='ti-leds-check -o /tmp/report.txt'

help() {
	cat <<-END
		echo 1 > LED/brightness, echo timer > LED/trigger     as on a real board
		leds [CHIP]           list the LEDs; with CHIP, what its driver has planned
		pins LED [SECONDS]    measure what an LED's pins do
		open LED, short LED   break a TLC6C5816's LED; see LED/fault while it is lit
		mend LED              repair it
		cut bus               make every transfer fail
		cut CHIP              cut a chip's power; CHIP is a name such as lp3943 or 1-0060
		restore               bring back the bus and the power
		ti-leds-doctor        check the chips, and /boot/firmware/config.txt; try to break it
		ti-leds-check         test the chips as on a real board; answer from the panel
		exit, Ctrl-C          leave the demo; Ctrl-X interrupts a command
	END
}

# Tell the host how far the guest has got, in order with the console's text.
stage() {
	printf '\033_ti-leds %s\033\134' "$1"
}

complain() {
	echo "$*" >&2
	return 1
}

# The devices that have a model behind them
chips() {
	local file

	for file in "$SIM"/*/stats; do
		file=${file%/stats}
		[ ! -d "$file" ] || echo "${file##*/}"
	done
}

# statistic DEVICE NAME
statistic() {
	sed "s/.*\b$2=\([^ ]*\).*/\1/" "$SIM/$1/stats"
}

# find_chip DEVICE-OR-MODEL: print the devices that it names.
find_chip() {
	local device

	for device in $(chips); do
		echo "$device $(statistic "$device" model)"
	done | awk -v name="$1" '$1 == name || $2 == tolower(name) { print $1 }' | grep . ||
		complain "There is no chip '$1'. 'leds' lists the chips."
}

# find_led LED: print its device, and then its outputs.
find_led() {
	START="led ${1%/}: wish " awk 'index($0, ENVIRON["START"]) == 1 {
		$0 = substr($0, length(ENVIRON["START"]))
		sub(/.*\//, "", FILENAME)
		printf "%s", FILENAME
		for (i = 1; i < NF; i++)
			if ($i == "output")
				printf " %s", $(i + 1)
		print ""
	}' "$DRIVERS"/* | grep ' ' || complain "No LED with pins is called '$1'. 'leds' lists them."
}

leds() {
	local device devices

	if [ -n "${1:-}" ]; then
		devices=$(find_chip "$1") && for device in $devices; do
			cat "$DRIVERS/$device"
		done
		return
	fi
	for device in $(chips); do
		echo "$(statistic "$device" model) at $device:"
		# A name is quoted if it could not be typed as it is.
		sed -n 's/^led \(.*\): wish .*/\1/p' "$DRIVERS/$device" | sort -V |
			sed "/[^[:alnum:]:@._,+-]/ { s/'/'\\\\''/g; s/.*/'&'/; }" | paste -s -d ' ' |
			fold -s -w 76 | sed 's/^/  /'
	done
}

pins() {
	local found device from_us to_us before after pin

	case ${2:-2} in
	*[!0-9.]* | .* | *.*.*) complain "usage: pins LED [SECONDS]" || return ;;
	esac
	found=$(find_led "${1:-}") || return
	device=${found%% *}
	IFS=' =' read -r _ _ _ _ _ from_us _ before _ <"$SIM/$device/stats"
	sleep "${2:-2}"
	IFS=' =' read -r _ _ _ _ _ to_us _ after _ <"$SIM/$device/stats"
	for pin in ${found#* }; do
		awk -v pin="$pin" -v from_us="$from_us" -v to_us="$to_us" -f /demo/pins.awk \
			"$SIM/$device/trace"
	done
	[ "${2:-}" = 0 ] ||
		echo "  bus transfers in these $(((to_us - from_us) / 1000)) ms: $((after - before))"
}

# damage open|short|mend LED
damage() {
	local found pin

	found=$(find_led "${2:-}") || return
	[ -e "$LEDS/$2/fault" ] ||
		complain "'$2' has no fault file: that takes a TLC6C5816 and ti,diagnostics." || return
	for pin in ${found#* }; do
		echo "$1 $pin" >"$SIM/${found%% *}/ctl"
	done
}

open() {
	damage open "$@"
}

short() {
	damage short "$@"
}

mend() {
	damage mend "$@"
}

# With an option, this is the text tool of the same name.
cut() {
	local device devices

	case ${1:-} in
	-*) command cut "$@" ;;
	'') complain "usage: cut bus, or cut CHIP" ;;
	bus) echo 1 >$SIM/dead ;;
	*)
		devices=$(find_chip "$1") || return
		for device in $devices; do
			echo unplug >"$SIM/$device/ctl"
		done
		echo "A driver learns of this from a failed transfer: change an LED, then 'restore'."
		;;
	esac
}

restore() {
	local device

	for device in $(chips); do
		echo plug >"$SIM/$device/ctl"
	done
	echo 0 >$SIM/dead
}
