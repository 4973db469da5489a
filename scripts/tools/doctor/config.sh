# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034,SC2154 # the parts share their variables
# What config.txt asks for, and whether the running tree has it.

doctor_awk() {
	TOOLS=$tools run_awk -f "$tools/doctor/chips.awk" "$@"
}

# The chips that have a driver, each as chip@address, and as chip@label for each label of its bus.
bound_chips() {
	while IFS=$SEP read -r owner node _; do
		[ -L "$(device_of "$node")/driver" ] || continue
		printf '%s ' "$owner@${node##*@}"
		for label in "$tree"/__symbols__/i2c* "$tree"/__symbols__/spi?; do
			[ "$tree$(value "$label")" != "${node%/*}" ] || printf '%s ' "$owner@${label##*/}"
		done
	done <<-END
		$found_nodes
	END
}

# judge RECORDS: print what lines.awk makes of them.
judge() {
	printf '%s\n' "$1" | OVERLAYS=$root$boot/$overlays MODEL=$model \
		MODELS=$(model_filters) HAT=$(value "$tree/hat/product") \
		BASE=$(cd "$tree/__overrides__" 2>/dev/null && echo *) BOUND=$(bound_chips) \
		doctor_awk -f "$tools/doctor/others.awk" -f "$tools/doctor/lines.awk" \
		-f "$tools/doctor/parameters.awk" -f "$tools/doctor/clashes.awk" \
		-f "$tools/doctor/wiring.awk"
}

# Has a file that the firmware reads been written since the boot? A FAT partition keeps local
# times, so one from the future proves nothing.
is_newer_than_boot() {
	[ -n "$boot" ] && [ -f "$root/proc/stat" ] || return 1
	booted=$(sed -n 's/^btime //p' "$root/proc/stat")
	{
		printf '%s\n' "$config" | cut -d "$SEP" -f 2 | sed 's/:[0-9]*$//' | uniq
		echo "$boot/config.txt"
		for chip in $CHIPS; do
			echo "$boot/$overlays$chip.dtbo"
		done
	} | while IFS= read -r file; do
		[ ! -f "$root$file" ] || stat -c %Y "$root$file"
	done | awk -v booted="$booted" -v now="$(date +%s)" \
		'$1 > booted && $1 <= now + 2 { newer = 1 } END { exit !newer }'
}

# Since Raspberry Pi OS 12 the partition is at /boot/firmware, but old advice names /boot.
check_unread_config() {
	[ "$boot" = /boot/firmware ] && [ -f "$root/boot/config.txt" ] &&
		[ ! -L "$root/boot/config.txt" ] || return 0
	while IFS=$SEP read -r kind line chip _; do
		if [ "$kind" = chip ] && [ -z "$(loads_of "$chip")" ]; then
			problem "$line: the firmware does not read that file" \
				"move the line to /boot/firmware/config.txt"
		fi
	done <<-END
		$(judge "$(read_config /boot)")
	END
}

check_config() {
	open_section config.txt
	before=$problems
	findings=$(judge "$config")
	! is_newer_than_boot || waits_for_reboot=yes
	check_unread_config
	while IFS=$SEP read -r kind what fix; do
		case $kind in
		problem | note) "$kind" "$what" "$fix" ;;
		trigger) check_trigger "$what" "$fix" ;;
		esac
	done <<-END
		$findings
	END
	[ "$problems" = "$before" ] || found=yes
}

loads_of() {
	while IFS= read -r record; do
		case $record in
		"chip$SEP"*"$SEP$1$SEP"*) printf '%s\n' "$record" ;;
		esac
	done <<-END
		$findings
	END
}

explain_unapplied() {
	reboot="reboot; if you have, 'sudo vclog -m' shows why the firmware refused it"
	trouble=$(symbols_trouble "$root$boot/$overlays$chip.dtbo")
	if [ -z "$found_nodes" ] && [ -n "$trouble" ]; then
		problem "$line has not been applied: $trouble" "$SYMBOLS_FIX; then reboot"
	elif [ -n "$waits_for_reboot" ]; then
		note "$line waits for a reboot${doubt:+, but $doubt}" "$reboot"
		[ -n "$nodes" ] || { check_loadable && check_initramfs; }
	elif [ -n "$doubt" ] && [ -n "$found_nodes" ]; then
		note "$line has not been applied: $doubt"
	elif [ -n "$doubt" ]; then
		problem "$line has not been applied" "$doubt"
	else
		problem "$line has not been applied" "$reboot"
	fi
}

# Pair each of the chip's lines with a node: by its address, or else with one that is left.
check_loads() {
	[ -n "$loads" ] || return 0
	if [ ! -f "$root$boot/$overlays$chip.dtbo" ]; then
		line=$(printf '%s\n' "$loads" | head -n 1 | cut -d "$SEP" -f 2)
		problem "$line asks for $chip.dtbo, which is not in $boot/${overlays%/}" "$REINSTALL"
		return
	fi

	spare=" " unpaired=
	for node in $nodes; do
		spare="$spare${node##*@} "
	done
	while IFS=$SEP read -r _ line _ address doubt faulty; do
		case $spare in
		*" $address "*)
			spare="${spare%%" $address "*} ${spare#*" $address "}"
			ok "the overlay in config.txt is applied"
			;;
		*) [ "$faulty" = 1 ] || unpaired=$(printf '%s\n' "$line$SEP$doubt" "$unpaired") ;;
		esac
	done <<-END
		$loads
	END

	while IFS=$SEP read -r line doubt; do
		if [ -z "$line" ]; then
			continue
		elif [ "$spare" = " " ] || [ -n "$doubt" ]; then
			explain_unapplied
		else
			spare=${spare# }
			note "$line is not what runs now, as the chip is at 0x${spare%% *}" "reboot"
			spare=" ${spare#* }"
		fi
	done <<-END
		$unpaired
	END
}
