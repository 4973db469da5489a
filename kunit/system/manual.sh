# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2153,SC2154 # lib.sh sets the variables
# The manual's recipes and waveforms, which the host has taken out of its pages.

use_chip tca6507

recipe() {
	apply /recipes/board.dtbo
	sh -e "/recipes/$1.sh"
}

# draw COLUMN-US PULSE: pin 0 since the mark, from the start of that pulse.
draw() {
	awk -v step="$1" -v pulse="$2" '
		$2 == 0 { if ($3 && !lit && ++pulses == pulse) start = $1; lit = $3; at[++n] = $1; is[n] = $3 }
		END {
			for (row = 3; row >= 0; row--) {
				line = row == 3 ? "full |" : "     |"
				for (column = i = 0; column < 64; column++) {
					while (i < n && at[i + 1] <= start + (column + 0.5) * step) i++
					line = line (is[i] > 64 * row + 25 ? "#" : " ")
				}
				sub(/ +$/, "", line)
				print line
			}
			quarter = "---------------+"
			printf "   0 +%s %.1f s\n", quarter quarter quarter quarter, 64 * step / 1e6
		}' "$SIM/$DEV/trace"
}

# Start Debian's udevd with this one of the manual's rules, until the test ends.
rule() {
	mkdir -p /etc/udev/rules.d /run/udev
	cp "/recipes/$1.text" /etc/udev/rules.d/90-ti-leds.rules
	ln -sf udevadm /usr/bin/systemd-udevd
	systemd-udevd --children-max=2 &
	trap 'udevadm control --exit; wait' EXIT
	until [ -e /run/udev/control ] && udevadm control --ping; do
		kill -0 $!
		usleep 100000
	done
}

# odd_board [PROPERTIES]: LEDs whose labels udev or a shell could take for more than text
odd_board() {
	local n=0 label nodes=''

	# shellcheck disable=SC2016 # they are text
	for label in 'at home' "it's at home" 'a " home "' '$(touch ran) $HOME' 'a;touch ran;' \
		'*' '%k 5% $$ \n'; do
		nodes="$nodes $(labelled $n "$label" "${1:-}")"
		n=$((n + 1))
	done
	board "$nodes"
	udevadm settle
}

test_every_recipe_has_a_test() {
	for file in /recipes/*; do
		name=${file##*/}
		name=${name%.*}
		case $name in
		board | shape-*) ;;
		wave-*) [ -e "/recipes/shape-${name#wave-}.sh" ] ;;
		*) grep -q -E "^	((recipe|rule) $name$|.* $file)" /tests/manual.sh ;;
		esac || fail "no test runs the recipe $name"
	done
}

test_heartbeat() {
	recipe heartbeat
	record 5
	wave 0
	between "the long pause in short ones" $((off_max / off_min)) 3 5
}

test_breathing() {
	recipe breathing
	watch 7
	fades 0 17 255
	traffic 0
}

test_breath_with_gamma() {
	recipe gamma
	use_chip tlc59208f
	record 4
	SLACK=3 follows 0 "$(python3 -c 'print(*(f"{255 * (1 - abs(i) / 32) ** 2.2:.0f} 50"
		for i in range(-32, 32)))')"
}

test_chase() {
	recipe chase
	use_chip tlc59208f
	record 2
	for pin in 0 1 2 3; do
		expect $pin "0 $((pin * 150)) 0 0 $(square 255 150 $((450 - pin * 150)))"
	done
	in_step
}

test_colour_wheel() {
	recipe wheel
	use_chip tlc59208f
	record 5
	expect 4 "255 1000 0 1000 0 1000"
	expect 5 "0 1000 255 1000 0 1000"
	expect 6 "0 1000 0 1000 255 1000"
	in_step
}

# The guest's only interface is its loopback.
test_link_and_traffic() {
	ip link set lo down
	ip link set lo name eth0
	trap 'ip link set eth0 down; ip link set eth0 name lo' EXIT
	ip link set eth0 up
	recipe network
	use_chip tlc59208f
	watch 1
	steady 0 255
	ping -c 3 127.0.0.1
	sleep 1
	wave 0
	same "the pulses and the level" "$pulses $level" "3 255"
	ip link set eth0 down
	pins 0
}

test_disk_activity() {
	modprobe ti-leds-mmc
	recipe disk
	use_chip tlc59208f
	watch 0
	for _ in 1 2 3 4 5; do
		echo >/sys/module/ti_leds_mmc/parameters/request
		settle
	done
	wave 1
	same "the pulses, the peak and the level" "$pulses $peak $level" "5 255 0"
}

test_60_frames_a_second() {
	apply /recipes/board.dtbo
	use_chip tlc59208f
	watch 0
	python3 /recipes/frames.python
	settle
	for pin in 0 1 2 3; do
		wave $pin
		same "pin $pin's changes" "$changes" 180
	done
	near "the time of the frames" "$(awk 'NR == 1 { first = $1 }
		END { print int(($1 - first) / 1000) }' "$SIM/$DEV/trace")" 2983 8
}

test_seven_segment_digit() {
	recipe digit
	use_chip tlc6c5816
	pins 255 0 0 0 0 0 0 0 0 255 255 0 0 255 255
	# shellcheck source=/dev/null
	. /recipes/digit.sh
	n=0
	for segments in 0x3f 0x06 0x5b 0x4f 0x66 0x6d 0x7d 0x07 0x7f 0x6f; do
		digit $n
		pins "255 0 0 0 0 0 0 0$(for bit in 0 1 2 3 4 5 6; do
			printf ' %s' $((255 * (segments >> bit & 1)))
		done)"
		n=$((n + 1))
	done
}

test_backlight() {
	modprobe led_bl
	apply /recipes/display.dtbo
	use_chip lp3943
	sleep 1
	pins 0 0
	sh -e /recipes/backlight.sh
	pins 64 64 0
	refused top brightness 1 busy
}

test_night_mode() {
	recipe night-mode
	put bar0 brightness 255
	pins 0 0 0 0 51 51
	DEV=1-0020 pins 51
	reads brake device/brightness 20
}

test_night_mode_from_the_start() {
	rule night-start
	for chip in $CHIPS; do
		use_chip "$chip"
		board "$(led 0 'default-state = "on";') bank-0 { $BANK };"
		udevadm settle
		pins 51
		echo clear >"$SIM/ctl"
	done
}

test_night_mode_from_the_start_with_any_label() {
	rule night-start
	odd_board 'default-state = "on";'
	for led in "$LEDS"/*; do
		echo 100 >"$DEVICE/brightness"
		echo add >"$led/uevent"
		udevadm settle
		pins 51 51 51 51 51 51 51
	done
}

# The hook is called as systemd-sleep calls it.
test_dark_during_suspend() {
	apply /recipes/board.dtbo
	mkdir -p /run
	cp /recipes/sleep.sh /tmp/hook
	chmod +x /tmp/hook
	put keys device/brightness 40
	put bar0 brightness 255
	/tmp/hook pre suspend
	suspend_for 2
	for DEV in 1-0045:4 1-0020:0 spi1.0:0; do
		pin=${DEV#*:} DEV=${DEV%:*}
		wave "$pin"
		same "the level of $DEV" "$level" 0
		between "the time that it has been dark" "$still" 1000 4000
	done
	/tmp/hook post suspend
	pins 255
	DEV=1-0020 pins 255
	DEV=1-0045 pins 0 0 0 0 102 102
}

test_notification() {
	recipe notification
	settle
	grep "^led power: .* on the chip" "/sys/kernel/debug/ti-leds/$DEV"
	watch 0
	suspend_for 6
	blinks 0 255 128 1024
}

test_dimming_some_leds() {
	recipe night
	pins 0 0 0 0 51 51
	put keys brightness 255
	brightnessctl -d keys set 20%
	pins 0 0 0 0 51 51
}

test_rgb_status() {
	recipe status
	pins 0 255 136 0
}

test_hazard_lights() {
	recipe hazard
	DEV=spi1.0
	record 3
	blinks 2 255 333 333
	in_phase 2 3
}

test_fault_alarm() {
	rule alarm
	for fault in open short; do
		apply /recipes/board.dtbo
		sleep 2
		udevadm settle
		pins 0
		echo $fault 0 >"$SIM/spi1.0/ctl"
		settle
		udevadm settle
		record 3
		blinks 0 255 512 512
		echo clear >"$SIM/ctl"
	done
}

# At boot, udev is told of each device that it has missed.
test_fault_alarm_for_an_led_that_broke_before_udevd_started() {
	apply /recipes/board.dtbo
	echo open 0 >"$SIM/spi1.0/ctl"
	sleep 2
	rule alarm
	udevadm trigger --action=add --subsystem-match=leds
	udevadm settle
	record 3
	blinks 0 255 512 512
}

test_fault_alarm_whose_led_appears_after_the_fault() {
	rule alarm
	use_chip tlc6c5816
	board "$(labelled 0 "it's \"at\" \$home" 'ti,diagnostics; default-state = "on";')"
	tell short 0
	sleep 2
	use_chip tca6507
	board "$(labelled 0 power)"
	udevadm settle
	record 3
	blinks 0 255 512 512
}

test_fault_alarm_for_a_chain_that_stays_away() {
	rule alarm
	use_chip tlc6c5816
	label="it's \"at\" \$home"
	board "$(labelled 0 "$label" 'ti,diagnostics; default-state = "on";')
		$(led 2 'ti,diagnostics;')"
	use_chip tca6507
	board "$(labelled 0 power)"
	sleep 2
	echo unplug >"$SIM/spi1.0/ctl"
	reads "$label" fault unknown
	echo plug >"$SIM/spi1.0/ctl"
	sleep 3
	udevadm settle
	grep -F '[none]' "$LEDS/power/trigger"

	echo unplug >"$SIM/spi1.0/ctl"
	sleep 4
	udevadm settle
	record 3
	blinks 0 255 512 512
}

test_group_may_use_the_leds_and_a_new_triggers_files() {
	echo gpio:x:997: >/etc/group
	rule group
	for chip in $CHIPS; do
		use_chip "$chip"
		board "$(led 0)"
		udevadm settle
		same "brightness" "$(stat -c %g:%a "$LEDS/l0/brightness")" 997:664
		same "the chip's brightness" "$(stat -c %g:%a "$DEVICE/brightness")" 997:664
		put l0 trigger timer
		udevadm settle
		same "delay_on" "$(stat -c %g:%a "$LEDS/l0/delay_on")" 997:664
		echo clear >"$SIM/ctl"
	done
}

test_group_gets_only_the_leds_whatever_their_labels() {
	echo gpio:x:997: >/etc/group
	mkdir -p /home
	cd /
	rule group
	odd_board
	same "/home" "$(stat -c %g:%a /home)" 0:755
	[ ! -e /ran ] || fail "a label was run"
	same "the LEDs" "$(stat -c %g:%a "$LEDS"/*/brightness | uniq -c | xargs)" "7 997:664"
	same "the rest of the chip" "$(find "$DEVICE/" -name leds -prune -o -group 997 -print)" \
		"$DEVICE/brightness"
}

test_chip_is_added_when_its_adapter_appears() {
	echo "CP2112 SMBus Bridge" >/tmp/name
	mount --bind /tmp/name /sys/bus/i2c/devices/i2c-1/name
	rule adapter
	echo add >/sys/bus/i2c/devices/i2c-1/uevent
	udevadm settle
	umount /sys/bus/i2c/devices/i2c-1/name
	put "tca6507-$DEV::led0" brightness 255
	pins 255
	echo 0x45 >/sys/bus/i2c/devices/i2c-1/delete_device
}

test_waveforms_are_what_the_models_record() {
	wrong=0
	for script in /recipes/shape-*.sh; do
		name=${script#*shape-}
		use_chip "${name%%-*}"
		board "$(led 0)"
		put l0 trigger pattern
		(cd "$LEDS/l0" && sh -e "$script")
		sleep 6
		# Only the TCA6507 can be told to start with a whole pulse.
		get l0 repeat
		if [ "$CHIP" = tca6507 ]; then
			draw 64000 1
		else
			draw 62500 $((got < 0 ? 2 : 1))
		fi >/tmp/drawn
		if [ "$(cat /tmp/drawn)" != "$(cat "/recipes/wave-${name%.sh}.text")" ]; then
			sed "s/^/${name%.sh}:/" /tmp/drawn
			wrong=$((wrong + 1))
		fi
		echo clear >"$SIM/ctl"
	done
	same "waveforms that differ from the manual's" $wrong 0
}
