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

# LEDs whose labels udev or a shell could take for more than text
odd_board() {
	local n=0 label nodes=''

	# shellcheck disable=SC2016 # they are text
	for label in 'at home' "it's at home" 'a " home "' '$(touch ran) $HOME' 'a;touch ran;' \
		'*' '%k 5% $$ \n'; do
		nodes="$nodes $(labelled $n "$label")"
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

is_the_front_panel() {
	watch 7
	fades 0 17 102
	fades 1 102 102
	steady 2 102
	reads alive device/brightness 40
	reads ready brightness 255

	watch 2
	suspend_for 5
	sleep 2
	for pin in 1 2; do
		wave $pin
		between "the time for which pin $pin was dark" "$off_max" 4000 7000
	done
	between "the longest step of the breath" "$(awk '
		$2 == 0 { if (at && $1 - at > most) most = $1 - at; at = $1 }
		END { print int(most / 1000) }' "$SIM/$DEV/trace")" 50 700

	unbind
	watch 4
	fades 0 17 102
	steady 2 0
}

test_front_panel_from_the_tree() {
	apply /recipes/panel.dtbo
	is_the_front_panel
}

test_front_panel_from_config_txt() {
	apply /recipes/panel-config.dtbo
	is_the_front_panel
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

test_fade_to_a_level_that_stays() {
	recipe fade
	use_chip tlc59208f
	watch 3
	wave 1
	same "the level and the peak" "$level $peak" "180 180"
	near "the steps" "$changes" 100 3
	watch 0
	put bar1 hw_pattern 180 2000 40 0
	sleep 3
	wave 1
	same "the level, the least and the peak" "$level $least $peak" "40 40 180"
	awk '$2 == 1 && !$3 { exit 1 }' "$SIM/$DEV/trace" || fail "it went dark on the way"
}

test_error_code() {
	recipe code
	record 7
	follows 0 "$(square 255 200 300) $(square 255 200 300) $(square 255 200 1800)"
}

test_rainbow() {
	recipe rainbow
	use_chip tlc59208f
	record 5
	expect 4 "255 1000 0 1000 0 1000"
	expect 5 "0 1000 255 1000 0 1000"
	expect 6 "0 1000 0 1000 255 1000"
	in_step
}

test_sunrise() {
	recipe sunrise
	use_chip tlc59208f
	for colour in "30 2 0" "120 40 4" "255 180 90"; do
		sleep 600
		pins 0 0 0 0 "$colour"
	done
	watch 10
	steady 4 255
	traffic 0
}

test_long_pattern() {
	use_chip tlc59208f
	board "$(led 0)"
	cd "$LEDS/l0" || exit
	sh -e /recipes/long.sh 2>/tmp/said
	grep '^0+1 records out' /tmp/said
	same "the numbers in the pattern" "$(wc -w <hw_pattern)" 1000
	record 51
	follows 0 "$(cat hw_pattern)"

	# shellcheck disable=SC2046 # one word for each number
	put l0 hw_pattern $(yes 200 100 | head -n 600)
	same "the tuples that are left of 600" $(($(wc -w <hw_pattern) / 2)) 88
}

test_repeat_undoes_a_scaling_and_the_kernel_uses_it_up() {
	use_chip tlc59208f
	board "$(led 0)"
	play l0 -1 "50 100 200 100"
	put l0 brightness 100
	watch 1
	fades 0 25 100
	put l0 repeat -1
	watch 1
	fades 0 50 200

	put l0 repeat 3
	put l0 pattern "$(square 255 50 50)"
	sleep 1
	reads l0 repeat 3
	watch 0
	put l0 hw_pattern "$(square 255 50 50)"
	sleep 1
	wave 0
	[ "$pulses" != 3 ] || fail "the count was not used up"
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

test_self_test() {
	recipe self-test >/tmp/said
	same "the report" "$(xargs </tmp/said)" "beam: none brake: none"
	DEV=spi1.0
	tell open 0
	tell short 4
	same "the report" "$(sh -e /recipes/self-test.sh | xargs)" "beam: short brake: open"
	pins 255 0 0 0 0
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

# router [PROPERTIES]: a ring of eight LEDs, which the bootloader has left blinking
router() {
	local n nodes=''

	use_chip tlc59208f
	DEV=1-0027 DEVICE=/sys/bus/i2c/devices/1-0027
	for n in 0 1 2 3 4 5 6 7; do
		nodes="$nodes led@$n { reg = <$n>; function = \"indicator\"; function-enumerator = <$n>;
			${1:-} };"
	done
	rmmod leds-tlc59208f
	overlay "&i2c1 { led-controller@27 { compatible = \"ti,tlc59208f\", \"ti,tlc59108\";
		reg = <0x27>; #address-cells = <1>; #size-cells = <0>; $nodes }; };"
	i2cset -y 1 0x27 0 0
	settle
	# From MODE2 on: each output at 128, under a group blink of 1,007 ms
	i2cset -y 1 0x27 0x81 0x20 128 128 128 128 128 128 128 128 128 23 0xff 0xff i
	sleep 12
}

has_the_ring() {
	same "the driver" "$(basename "$(readlink "$DEVICE/driver")")" "$1"
	same "the LEDs" "$(cd "$LEDS" && echo *)" "$(seq 0 7 | sed 's/^/:indicator-/' | xargs)"
	reads :indicator-7 max_brightness "$2"
}

test_router_moves_over_from_the_kernels_driver() {
	trap load_drivers EXIT
	router
	modprobe leds-tlc591xx
	has_the_ring tlc591xx 256
	rmmod leds-tlc591xx
	load_drivers
	has_the_ring leds-tlc59208f 255
	put :indicator-7 brightness 256
	reads :indicator-7 brightness 255
	pins 0 0 0 0 0 0 0 255
}

test_router_that_is_found_blinking() {
	trap 'rm /etc/modprobe.d/router.conf; load_drivers' EXIT
	cp /recipes/softdep.text /etc/modprobe.d/router.conf
	for start in '' 'linux,default-trigger = "default-on";' 'default-state = "keep";'; do
		router "$start"
		kmod_modprobe leds-tlc591xx
		has_the_ring leds-tlc59208f 255
		rmmod leds-tlc591xx
		record 3
		for pin in 0 1 2 3 4 5 6 7; do
			case $start in
			'') steady $pin 0 ;;
			*default-on*) steady $pin 255 ;;
			*keep*) blinks $pin 128 503 503 ;;
			esac
		done
		echo clear >"$SIM/ctl"
	done
}

test_tca6507_node_named_led_is_renamed_whatever_its_address() {
	board 'led@red { reg = <3>; };'
	put "tca6507-$DEV::led3" brightness 255
	pins 0 0 0 255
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
