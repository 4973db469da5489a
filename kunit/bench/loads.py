# SPDX-License-Identifier: GPL-2.0-only
"""
The loads, as steps for guest/player.c and the picture that they ask for.

Each has four marks: after probe, as it starts, once it is running, and at its end.
"""

from dataclasses import dataclass, field
from typing import Callable, Iterable, Sequence

from .pattern import FADE_MS, WHEEL, Pattern, breaths, chase
from .rigs import FULL, Chip, Driver

# Times that every chip can play. FAST is one of the few that leds-tca6507 plays without a fade.
SLOW, MEDIUM, FAST = (256, 768), (192, 192), (64, 64)
WINDOW_MS = 8192
BREATH_MS = 1024
# Longer than a TLC6C5816's wait for its link check, and shorter than a dark chip's for sleep
QUIET_MS = 1200
FLOOD_US = 100
EDGE_MS = 10
BURSTS = (100, 101, 102, 103, 1000, 1001)


@dataclass
class Request:
    """A step that asks something of the driver, and the levels that should follow."""

    line: str
    levels: dict[int, int]


@dataclass
class Script:
    """One load, written out for one driver."""

    chip: Chip
    driver: Driver
    leds: int
    file: str = "hw_pattern"    # that takes the patterns
    multicolor: bool = False
    lines: list[str] = field(default_factory=list)
    requests: list[Request] = field(default_factory=list)
    blinks: dict[int, tuple[int, int]] = field(default_factory=dict)
    peaks: dict[int, int] = field(default_factory=dict)     # of blinks that are not full
    pattern: Pattern | None = None
    unjudged: bool = False      # it is only timed

    def ask(self, line: str, levels: dict[int, int]) -> None:
        self.lines.append(line)
        self.requests.append(Request(line, levels))

    def value(self, level: int) -> int:
        return self.driver.full if level == FULL else level

    def put(self, led: int, file: str, text: object, levels: dict[int, int] | None = None) -> None:
        name = "rgb" if self.multicolor else f"{self.driver.prefix}l{led}"
        self.ask(f"put {name}/{file} {text}", levels or {})

    def show(self, led: int, level: int) -> None:
        self.put(led, "brightness", self.value(level), {led: level})

    def fire(self, level: int) -> None:
        self.ask(f"fire {self.value(level)}", dict.fromkeys(range(self.leds), level))

    def wait(self, ms: float) -> None:
        self.lines.append(f"wait {round(ms * 1000)}")

    def mark(self, after_ms: float) -> None:
        self.wait(after_ms)
        self.lines.append("mark")

    def begin(self, attach: int = 1, trigger: str = "none", rest_ms: int = 50) -> None:
        """The player gets to know LEDs through its trigger, which costs the load nothing."""
        self.mark(0)
        for name in dict.fromkeys(("bench", trigger)):
            for led in range(attach):
                self.put(led, "trigger", name)
        self.wait(rest_ms)
        self.lines += ["tick", "mark"]


def repeat(script: Script, step: Callable[[int], None], values: Iterable[int], ms: int) -> None:
    for value in values:
        script.wait(ms)
        step(value)
    script.mark(QUIET_MS)


def toggle(script: Script) -> None:
    script.begin()
    script.mark(0)
    repeat(script, lambda level: script.show(0, level), [FULL, 0] * 10, 100)


def ramp(script: Script) -> None:
    script.begin()
    script.mark(0)
    repeat(script, lambda level: script.show(0, level), range(1, FULL + 1), 10)


def chip_ramp(script: Script) -> None:
    """Every LED is at full, and the chip's brightness goes down to 0 and up again."""
    def dim(percent: int) -> None:
        level = round(FULL * percent / 100) if script.chip.dims else FULL * bool(percent)
        script.put(0, "device/brightness", percent, dict.fromkeys(range(script.leds), level))

    script.begin()
    for led in range(script.leds):
        script.show(led, FULL)
    script.mark(QUIET_MS)
    repeat(script, dim, [*range(99, 0, -1), *range(101)], 10)


def trigger(script: Script) -> None:
    script.begin(script.leds, "bench")
    script.mark(0)
    repeat(script, script.fire, [FULL, 0] * (10 if script.leds <= 16 else 2), 100)


def heartbeat(script: Script) -> None:
    script.begin(script.leds)
    script.lines.append("follow")
    for led in range(script.leds):
        script.put(led, "trigger", "heartbeat", {led: FULL})
    # LEDs that start a few jiffies apart are brought together by the first long pause.
    for beats in (1, 6):
        script.lines.append(f"wishes {4 * beats * script.leds}")
        script.mark(40)


def start_blink(script: Script, led: int, times: tuple[int, int]) -> None:
    script.blinks[led] = times
    script.put(led, "trigger", "timer")
    script.put(led, "delay_on", times[0])
    script.put(led, "delay_off", times[1])


def watch_blinks(script: Script) -> None:
    """Once they have settled: a blink may wait for its turn, and then for the generator."""
    script.mark(3 * QUIET_MS + script.chip.ready_ms)
    script.mark(WINDOW_MS)


def blink(script: Script, rates: Sequence[tuple[int, int]]) -> None:
    script.begin()
    for led in range(script.leds):
        start_blink(script, led, rates[led * len(rates) // script.leds])
    watch_blinks(script)


def levels_beside_blinks(script: Script) -> None:
    script.begin()
    start_blink(script, 0, SLOW)
    start_blink(script, 1, FAST)
    for led, level in ((2, 17), (3, 102)):
        script.wait(100)
        script.show(led, level)
    watch_blinks(script)


def set_peak(script: Script, led: int, level: int) -> None:
    script.peaks[led] = level if script.chip.dims else FULL
    script.put(led, "brightness", script.value(script.peaks[led]))


def openwrt(script: Script) -> None:
    """One LED on and one on a timer, at boot and at a reload."""
    script.begin()
    for _ in range(2):
        script.put(1, "trigger", "none")
        script.show(1, FULL)
        set_peak(script, 0, FULL)
        start_blink(script, 0, SLOW)
        script.wait(QUIET_MS)
    watch_blinks(script)


def openbmc(script: Script) -> None:
    """One LED on, one off, and one that was on and now blinks."""
    script.begin()
    for led, level in ((1, FULL), (2, 0)):
        script.put(led, "trigger", "none")
        script.show(led, level)
    script.put(0, "trigger", "none")
    set_peak(script, 0, FULL)
    script.wait(QUIET_MS)
    start_blink(script, 0, SLOW)
    watch_blinks(script)


def android_times(script: Script, led: int) -> None:
    script.blinks[led] = SLOW
    script.put(led, "delay_off", SLOW[1])
    script.put(led, "delay_on", SLOW[0])


def android_by_colour(script: Script) -> None:
    script.begin()
    for led in range(3):
        script.put(led, "brightness", 0)
        script.put(led, "trigger", "timer")
        android_times(script, led)
    watch_blinks(script)


def android_by_file(script: Script) -> None:
    script.begin()
    for led in range(3):
        script.put(led, "trigger", "timer")
    for led in range(3):
        android_times(script, led)
    for led, level in enumerate((FULL, 51, 153)):
        set_peak(script, led, level)
    watch_blinks(script)


def feedbackd(script: Script) -> None:
    """A red breath. No peer has multicolor LEDs, so there it is on a plain one."""
    script.leds, script.multicolor = 3, script.driver.ours
    script.begin()
    script.put(0, "trigger", "pattern")
    script.put(0, "repeat", 2)
    script.put(0, "brightness", script.driver.full, {0: FULL, 1: 0, 2: 0})
    if script.multicolor:
        script.put(0, "multi_intensity", f"{script.driver.full} 0 0")
    script.lines.append("follow")
    script.mark(100)
    script.put(0, "pattern", breath(script))
    script.wait(5 * BREATH_MS)
    script.show(0, 0)
    script.mark(100)


def breath(script: Script) -> str:
    return f"0 {BREATH_MS} {script.driver.full} {BREATH_MS}"


def pattern(script: Script) -> None:
    script.begin()
    script.put(0, "trigger", "pattern")
    script.put(0, "repeat", 2)
    script.lines.append("follow")
    script.mark(10)
    script.put(0, "pattern", breath(script))
    script.mark(5 * BREATH_MS)


def hw_square(script: Script) -> None:
    script.blinks[0] = SLOW
    full = script.driver.full
    script.begin()
    script.put(0, "trigger", "pattern")
    script.put(0, "hw_pattern", f"{full} {SLOW[0]} {full} 0 0 {SLOW[1]} 0 0")
    watch_blinks(script)


def play(script: Script, pattern: Pattern, watch_ms: int = 0) -> None:
    """It is watched for whole periods, so that each part of it weighs the same."""
    script.pattern = pattern
    script.begin()
    for led in range(pattern.leds):
        script.put(led, "trigger", "pattern")
    for led in range(pattern.leds):
        script.put(led, script.file, " ".join(f"{script.value(level)} {ms}"
                                              for level, ms in pattern.tuples_of(led)))
    script.mark(QUIET_MS)
    script.mark(watch_ms or WINDOW_MS - WINDOW_MS % -pattern.period_ms)


def rainbow(script: Script) -> None:
    """The colour wheel, as one pattern of a multicolor LED."""
    script.pattern, script.leds, script.multicolor = WHEEL, WHEEL.leds, True
    script.begin(trigger="ti-color-pattern")
    script.file = "pattern"
    script.put(0, script.file, " ".join(f"{colour} {FADE_MS}"
                                        for colour in ("255 0 0", "0 255 0", "0 0 255")))
    script.mark(QUIET_MS)
    script.mark(WINDOW_MS - WINDOW_MS % -WHEEL.period_ms)


def many_tuples(script: Script, count: int) -> None:
    """The same square wave in any number of tuples. 1,024 fit a sysfs file only as digits."""
    level = min(script.driver.full, 9)
    script.begin()
    script.put(0, "trigger", "pattern")
    script.put(0, "hw_pattern", " ".join([f"{level} 9 {level} 0 0 9 0 0"] * (count // 4)))
    script.unjudged = True
    script.mark(QUIET_MS)
    script.mark(256 * 18)


def beside_tables(script: Script, count: int) -> None:
    """
    A fast blink, which the host plays since it is counted. Each other LED has two short pulses
    and a long pause, which is the same picture in any number of tuples.
    """
    full, pause_ms = script.driver.full, 9 * 1015
    pause = [f"0 {pause_ms // (count - 8)}"] * (count - 8)
    script.unjudged = True
    script.begin(script.leds, "pattern")
    for led in range(1, script.leds):
        script.put(led, "hw_pattern", " ".join(["0 9 0 0 1 9 1 0 0 9 0 0 1 5 1 0", *pause]))
    script.put(0, "repeat", 10_000)
    script.put(0, "hw_pattern", f"{full} {EDGE_MS} {full} 0 0 {EDGE_MS} 0 0")
    script.mark(QUIET_MS)
    script.mark(10_000)


def overload(script: Script) -> None:
    """Seven LEDs, each of which goes to and fro between two levels every millisecond."""
    script.unjudged = True
    script.begin(7, "pattern")
    for led in range(7):
        high, low = (FULL - 17 * led, 17 * led) if script.chip.dims else (1, 0)
        script.put(led, "hw_pattern", f"{high} 1 {high} 0 {low} 1 {low} 0")
    script.mark(200)
    script.mark(1000)


def colours(script: Script, series: Sequence[tuple[int, int, int]]) -> None:
    """No peer has multicolor LEDs, so there each colour that changes is written in turn."""
    def mix(index: int) -> None:
        levels = dict(enumerate(series[index]))
        if script.multicolor:
            values = " ".join(str(script.value(level)) for level in series[index])
            script.put(0, "multi_intensity", values, levels)
            return
        for led, level in levels.items():
            if level != (series[index - 1][led] if index else 0):
                script.show(led, level)

    script.leds, script.multicolor = 3, script.driver.ours
    script.begin()
    mix(0)
    if script.multicolor:
        script.put(0, "brightness", script.driver.full)
    script.mark(100)
    repeat(script, mix, range(1, len(series)), 100)


def primaries(script: Script) -> None:
    wheel = [(FULL, 0, 0), (0, FULL, 0), (0, 0, FULL), (FULL, FULL, 0), (0, FULL, FULL),
             (FULL, 0, FULL)]
    colours(script, wheel * 2 + wheel[:1])


def shades(script: Script) -> None:
    """Green and blue take levels that neither has just had, and that every chip can show."""
    colours(script, [(FULL, 17 * (1 + i % 7), 17 * (8 + i * 3 % 7)) for i in range(13)])


def idle(script: Script, lit: bool) -> None:
    """A dark chip is first left to go to sleep, as it does once after probe."""
    script.begin(rest_ms=50 if lit else 3000)
    if lit:
        script.show(0, FULL)
    script.mark(QUIET_MS)
    script.mark(60_000)


def timing(script: Script) -> None:
    script.begin(script.leds, "bench")
    script.mark(0)
    script.lines += ["plan", "callbacks"]
    script.mark(0)


def binding(script: Script) -> None:
    """The bind is first profiled, and then timed with no sampler to slow it."""
    script.begin()
    script.mark(0)
    script.lines += ["unbind", "sample 50", "bind", "sampled"]
    script.put(0, "trigger", "bench")
    script.lines += ["unbind", "bind"]
    script.mark(0)


def interrupts(script: Script) -> None:
    """Every kind of request, on every LED, under the sampler."""
    def on_all(*writes: tuple[str, object]) -> None:
        for file, text in writes:
            for led in range(script.leds):
                script.put(led, file, text)

    def sampled(*writes: tuple[str, object]) -> None:
        script.lines.append("sample 4")
        on_all(*writes)
        for percent in (50, 100):
            script.wait(15)
            script.put(0, "device/brightness", percent)
        script.lines.append("sampled")

    script.unjudged = True
    script.begin(script.leds, "bench")
    script.mark(0)
    script.lines.append("sample 4")
    for level in (FULL, 0):
        script.ask(f"fire {script.value(level)}", {})
        script.wait(5)
    script.lines.append("sampled")
    on_all(("trigger", "timer"))
    sampled(("delay_on", 20))
    on_all(("trigger", "pattern"), ("repeat", 1))
    sampled(("hw_pattern", f"0 10 {script.driver.full} 10"))
    script.mark(0)


def flood(script: Script) -> None:
    """Bursts of both parities and many lengths, so that none ends well by luck."""
    script.begin(script.leds, "bench")
    script.mark(0)
    level = 0
    for length in BURSTS:
        for _ in range(length):
            level = FULL - level
            script.fire(level)
            script.wait(FLOOD_US / 1000)
        script.wait(100)
    script.mark(0)


@dataclass(frozen=True)
class Load:
    """Something that users do with LEDs."""

    name: str
    write: Callable[[Script], None]
    dims: bool = False
    for_peers: bool = True

    def script(self, chip: Chip, driver: Driver, leds: int = 0, file: str = "hw_pattern") -> Script:
        script = Script(chip, driver, leds or chip.outputs, file)
        self.write(script)
        return script


TOGGLE = Load("one LED toggled", toggle)
TRIGGER = Load("all on one trigger", trigger)
FLOOD = Load("flood", flood)
TIMING = Load("timing", timing)
BINDING = Load("binding", binding)
INTERRUPTS = Load("interrupts", interrupts)
BOARD_LOADS = (TOGGLE, TRIGGER, TIMING, BINDING, INTERRUPTS)
TUPLES = (Load("4 tuples", lambda script: many_tuples(script, 4)),
          Load("1,024 tuples", lambda script: many_tuples(script, 1024)))
TABLES = (Load("beside 9 tuples", lambda script: beside_tables(script, 9)),
          Load("beside 1,023 tuples", lambda script: beside_tables(script, 1023)))
OVERLOAD = Load("patterns of 1 ms", overload)
IDLE = (Load("idle, lit", lambda script: idle(script, True)),
        Load("idle, dark", lambda script: idle(script, False)))
LOADS = (
    TOGGLE,
    Load("brightness ramp", ramp, dims=True),
    Load("chip brightness ramp", chip_ramp, for_peers=False),
    TRIGGER,
    Load("heartbeat on all", heartbeat),
    Load("one blink rate", lambda script: blink(script, [FAST])),
    Load("two blink rates", lambda script: blink(script, [SLOW, FAST])),
    Load("three rates, slow first", lambda script: blink(script, [SLOW, MEDIUM, FAST])),
    Load("three rates, fast first", lambda script: blink(script, [FAST, MEDIUM, SLOW])),
    Load("levels beside blinks", levels_beside_blinks, dims=True),
    Load("breath, pattern", pattern, dims=True),
    Load("square, hw_pattern", hw_square),
    Load("RGB, primaries", primaries),
    Load("RGB, shades", shades, dims=True),
    Load("OpenWrt", openwrt),
    Load("OpenBMC", openbmc),
    Load("Android, by colour", android_by_colour),
    Load("Android, by file", android_by_file),
    Load("feedbackd", feedbackd, dims=True),
    *IDLE,
)

DRIFT = Load("ten minutes", lambda script: play(script, chase(3, 667), 600_000))
LONG_CHASE = Load("chase along 64 chips",
                  lambda script: play(script, chase(script.leds, 10), 10 * (script.leds + 16)))
RAINBOW = Load("rainbow", rainbow, dims=True, for_peers=False)
PATTERNS = (
    Load("one breath", lambda script: play(script, breaths(1)), dims=True),
    Load("all breathing alike", lambda script: play(script, breaths(script.leds)), dims=True),
    Load("all breathing in turn", lambda script: play(script, breaths(script.leds, True)),
         dims=True),
    Load("chase of all outputs", lambda script: play(script, chase(script.leds, 100))),
    Load("colour wheel", lambda script: play(script, WHEEL), dims=True),
    RAINBOW,
    DRIFT,
)
