# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=dash disable=SC2034,SC2154 # the tests read and set these variables
# What the system tests are written with. DEV is the device under test; see chips.sh.

SIM=/sys/kernel/debug/sim
LEDS=/sys/class/leds
TRACE=/sys/kernel/debug/tracing
SKIPPED=77
# Each enum sim_adapter but the plain one
ADAPTERS="1 2 3 4 5 6 7"
# With the sanitizers, another task can keep the worker waiting for one tick of the scheduler.
LATE_MS=0
[ ! -e /sys/kernel/debug/kmemleak ] || LATE_MS=4

load_drivers() {
	# shellcheck disable=SC2046,SC2086 # one word for each chip
	modprobe -a $(printf 'leds-%s ' $CHIPS)
}

# Debian's modprobe, which unlike busybox's knows of softdeps
kmod_modprobe() {
	ln -sf /usr/bin/kmod /tmp/modprobe
	/tmp/modprobe "$@"
}

tests_in() {
	sed -n 's/^test_\(.*\)() {$/\1/p' "/tests/$1.sh"
}

fail() {
	echo "$*" >&2
	exit 1
}

# skip REASON: the test does not apply. Summaries count by reason, so use the words of its like.
skip() {
	[ -n "${1:-}" ] || fail "skip needs a reason"
	echo "$*" >/tmp/skipped
	exit $SKIPPED
}

# same WHAT GOT WANTED
same() {
	[ "$2" = "$3" ] || fail "$1 is '$2', not '$3'"
}

# between WHAT GOT LEAST MOST
between() {
	[ "$2" -ge "$3" ] && [ "$2" -le "$4" ] && return
	fail "$1 is $2, not $3 to $4"
}

# near WHAT GOT WANTED SLACK
near() {
	between "$1" "$2" $(($3 - $4)) $(($3 + $4))
}

knob() {
	echo "$2" >"$SIM/$1"
}

# Does the adapter cut long writes up?
short_messages() {
	read -r got <"$SIM/adapter"
	[ "$got" = 1 ] || [ "$got" = 3 ]
}

# Give the model a command; see sim_command().
tell() {
	echo "$*" >"$SIM/$DEV/ctl"
}

apply() {
	echo "apply $1" >$SIM/ctl
}

remove() {
	echo remove >$SIM/ctl
}

# Compile and apply the body of an overlay.
overlay() {
	echo "/dts-v1/; /plugin/; $*" >/tmp/overlay.dts
	dtc -q -I dts -O dtb -o /tmp/overlay.dtbo /tmp/overlay.dts
	apply /tmp/overlay.dtbo
}

# Long enough for any chip to wake and take a change
settle() {
	usleep 30000
}

# put LED FILE VALUE...
put() {
	local file=$LEDS/$1/$2
	shift 2
	echo "$*" >"$file"
}

# get LED FILE: sets $got
get() {
	read -r got <"$LEDS/$1/$2"
}

# reads LED FILE WANTED
reads() {
	get "$1" "$2"
	same "$1/$2" "$got" "$3"
}

# refused LED FILE VALUE ERROR-TEXT
refused() {
	if put "$1" "$2" "$3" 2>/tmp/error; then
		fail "$1/$2 took '$3'"
	fi
	grep -q "$4" /tmp/error || fail "$1/$2 gave $(cat /tmp/error), not $4"
}

# blink LED ON OFF
blink() {
	put "$1" trigger timer
	put "$1" delay_on "$2"
	put "$1" delay_off "$3"
}

# play LED REPEAT TUPLES...
play() {
	local led=$1 repeat=$2
	shift 2
	put "$led" trigger pattern
	put "$led" repeat "$repeat"
	put "$led" hw_pattern "$*"
}

# Record the pins and the traffic for some seconds, once the last change has arrived.
watch() {
	settle
	tell mark
	sleep "$1"
}

# The same for exact times: the shell sleeps throughout, and the record then ends.
record() {
	tell record "$1"
}

# Sets $power, $transfers, $clocks, $reads and so on, since the mark.
stats() {
	read -r got <"$SIM/$DEV/stats"
	eval "$got"
}

# wave PIN: sets $level, $changes and so on, since the mark.
wave() {
	read -r _ level changes pulses least peak on_min on_max off_min off_max still <<-END
		$(grep -m 1 "^$1 " "$SIM/$DEV/waves")
	END
}

# pins LEVEL...: the first pins show these levels, once the last change has arrived.
pins() {
	settle
	read -r got <"$SIM/$DEV/pins"
	case "$got " in
	"$* "*) ;;
	*) fail "the pins are '$got', not '$*'" ;;
	esac
}

# steady PIN LEVEL: it has shown just that since the mark.
steady() {
	wave "$1"
	same "pin $1's level and changes" "$level $changes" "$2 0"
}

# blinks PIN LEVEL ON OFF [SLACK]: every pulse since the mark was square with these times,
# and the blink goes on.
blinks() {
	wave "$1"
	same "pin $1's lit levels" "$least $peak" "$2 $2"
	near "pin $1's shortest on time" "$on_min" "$3" "${5:-2}"
	near "pin $1's longest on time" "$on_max" "$3" "${5:-2}"
	near "pin $1's shortest off time" "$off_min" "$4" "${5:-2}"
	near "pin $1's longest off time" "$off_max" "$4" "${5:-2}"
	between "the time since pin $1 changed" "$still" 0 $(((level ? $3 : $4) + ${5:-2}))
}

# blinks_as_shown PIN LEVEL: the same, with the times that the LED lPIN reads back.
blinks_as_shown() {
	local on
	get "l$1" delay_on
	on=$got
	get "l$1" delay_off
	blinks "$1" "$2" "$on" "$got"
}

# odd_segments PIN ON OFF: sets $odd to the number of segments since the mark with other times.
odd_segments() {
	odd=$(awk -v pin="$1" -v on="$2" -v off="$3" '
		$2 == pin && ($3 > 0) != lit {
			error = ($1 - at) / 1000 - (lit ? on : off)
			odd += at && (error > 5 || error < -5)
			at = $1
			lit = $3 > 0
		}
		BEGIN { lit = -1 }
		END { print odd + 0 }' "$SIM/$DEV/trace")
}

# square BRIGHTNESS ON OFF: the tuples of a pulse
square() {
	echo "$1 $2 $1 0 0 $3 0 0"
}

# in_phase PIN PIN: they have changed together since the mark, within a millisecond.
in_phase() {
	awk -v a="$1" -v b="$2" -v opposite="${3:-0}" '
		$2 == a { at[++n] = $1; lit[n] = $3 > 0 }
		$2 == b { bt[++m] = $1; blit[m] = ($3 > 0) != opposite }
		END {
			if (n < 2 || n != m) exit 1
			for (i = 1; i <= n; i++)
				if (at[i] - bt[i] > 1000 || bt[i] - at[i] > 1000 || lit[i] != blit[i]) exit 1
		}' "$SIM/$DEV/trace" || fail "pins $1 and $2 are not in step"
}

# take_turns PIN PIN: since the mark, each has gone dark as the other lit, within a millisecond.
take_turns() {
	in_phase "$1" "$2" 1
}

traffic() {
	stats
	same "the number of transfers" "$transfers" "$1"
}

powered() {
	stats
	same "the chip's power state" "$power" "$1"
}

# logged COUNT PATTERN: the kernel has said this so many times during the test.
logged() {
	same "the count of '$2' in the log" "$(dmesg | grep -c -e "$2" || true)" "$1"
}

# trace_events EVENT...: start to record these; traced PATTERN then counts lines.
trace_events() {
	echo "$*" >$TRACE/set_event
	: >$TRACE/trace
}

traced() {
	: >$TRACE/set_event
	grep -c -E "$1" $TRACE/trace || true
}

# Suspend the system until an alarm some seconds from now.
suspend_for() {
	echo 0 >/sys/class/rtc/rtc0/wakealarm
	echo "+$1" >/sys/class/rtc/rtc0/wakealarm
	echo freeze >/sys/power/state
}

# The name of the GPIO chip that belongs to the device under test
gpiochip() {
	set -- "$DEVICE"/gpiochip*
	echo "${1##*/}"
}

# [DRIVE=open-drain] hold_lines LINE=VALUE...: gpioset, keeping the lines until release_lines
hold_lines() {
	gpioset --mode=signal --drive="${DRIVE:-push-pull}" "$(gpiochip)" "$@" &
	holder=$!
	usleep 200000
}

release_lines() {
	kill "$holder"
	wait "$holder" || true
}

# registers FIRST LAST: of the model, in hexadecimal
registers() {
	cut -d ' ' -f "$(($1 + 1))-$(($2 + 1))" "$SIM/$DEV/regs"
}
