# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034,SC2154 # the parts share their variables
# Save the LEDs' settings, and put them back.

# The files of an LED that hold settings, those that start something last.
settings_of() {
	find "$1/" -maxdepth 1 -type f -perm -600 | sed 's,.*/,,' | sort |
		grep -vxE 'brightness|trigger|uevent|activate|.*pattern'
	for file in pattern hr_pattern hw_pattern activate; do
		[ ! -f "$1/$file" ] || echo "$file"
	done
}

save() {
	mkdir "$saved/${1##*/}"
	for file in brightness $(settings_of "$1"); do
		cat "$1/$file" >"$saved/${1##*/}/$file" 2>/dev/null
	done
	sed -n 's/.*\[\(.*\)\].*/\1/p' "$1/trigger" >"$saved/${1##*/}/trigger" 2>/dev/null
	ln -s "$(readlink -f "$1")" "$saved/${1##*/}/.led"
}

# The tests need the whole chip's brightness at 100.
take_panel() {
	[ -e "$device/brightness" ] || return 0
	panel=$(cat "$device/brightness")
	put "$device" brightness 100
}

restore_settings() {
	for file in $(settings_of "$1"); do
		was=$(cat "$2/$file" 2>/dev/null)
		[ -z "$was" ] || [ "$was" = "$(cat "$1/$file")" ] || put "$1" "$file" "$was"
	done
}

# restore LED SAVED-FOLDER
restore() {
	trigger=$(cat "$2/trigger")
	brightness=$(cat "$2/brightness")
	restore_settings "$1" "$2"
	put "$1" brightness "$brightness"
	[ "${trigger:-none}" = none ] || put "$1" trigger "$trigger"
	# Twice, because the driver rounds a blink's on time to suit its off time.
	restore_settings "$1" "$2"
	restore_settings "$1" "$2"
	# Some triggers set a level as they start. Writing 0 would remove the trigger.
	[ "$brightness" = 0 ] || put "$1" brightness "$brightness"
}

# All go dark first, so that each finds its generator free.
restore_all() {
	for state in "$saved"/*; do
		[ ! -L "$state/.led" ] || off "$(readlink "$state/.led")"
	done
	[ -z "$panel" ] || put "$device" brightness "$panel"
	panel=
	for state in "$saved"/*; do
		[ ! -L "$state/.led" ] || restore "$(readlink "$state/.led")" "$state"
		rm -rf "$state"
	done
}
