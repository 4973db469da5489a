# SPDX-License-Identifier: GPL-2.0-only
"""Turn a record into figures, and judge the picture at the pins."""

import errno
from dataclasses import dataclass, field

from testbench import host

from . import floor, playback
from .loads import TOGGLE, WINDOW_MS, Load
from .pattern import Pattern
from .record import END, RUNNING, Change, Record
from .rigs import FULL

RIGHT = "right"
SETTLED_US = 30_000
STEP_MS = 20
# The most that a level may be off where fades outnumber the generators
SHARED_ERROR = 43
NOT_OFFERED = "not offered"


@dataclass
class Delay:
    """From a change's first request, and from its last, until its last pin had moved."""

    first_us: int
    last_us: int
    floor: int


@dataclass
class Result:
    """One load on one driver. The counts are those of the running part."""

    load: Load
    record: Record
    picture: str = RIGHT
    floor: int = 0
    changes: int = 0
    edges: int = 0
    delays: list[Delay] = field(default_factory=list)
    shown: playback.Playback = field(default_factory=playback.Playback)

    def __post_init__(self) -> None:
        script, record = self.record.script, self.record
        self.chip, self.driver = script.chip, script.driver
        # A peer's repeated frames check nothing, so they stay in its account.
        frame = floor.write(self.chip, 0) * self.driver.ours
        self.checks = record.running("repeats") * self.driver.ours
        self.transfers = record.running("transfers") - self.checks
        self.clocks = record.running("clocks") - frame * self.checks
        self.start_clocks = record.starting("clocks") - frame * record.starting("repeats")

    @property
    def played(self) -> bool:
        return self.picture != NOT_OFFERED

    def fault(self, why: str) -> None:
        if self.picture == RIGHT:
            self.picture = f"WRONG: {why}"


def check_level(result: Result, pin: int, level: int, change: Change, until_us: int) -> int:
    """The pin comes within a step of its level and stays there. Returns when it last moved."""
    if change.last_us + SETTLED_US > result.record.marks[END]["us"]:
        return 0    # The record ends while it may be on its way.
    shown = result.record.level(pin, until_us)
    slack = result.chip.level_step if 0 < level < FULL else 0
    if abs(shown - level) > slack or (result.driver.ours and level and not shown):
        result.fault("level")
    events = result.record.events(pin, change.first_us, until_us)
    moved_us = events[-1][0] if events else 0
    if moved_us > change.last_us + SETTLED_US:
        result.fault("strays")
    return moved_us


def follow_changes(result: Result) -> set[int]:
    """Returns the levels that are wanted in the end."""
    record = result.record
    changes = record.changes()
    wanted: dict[int, int] = {}
    fresh = True
    for index, change in enumerate(changes):
        least = floor.change(result.chip, wanted, change.levels, fresh)
        fresh &= set(change.levels.values()) <= {0, FULL}
        wanted.update(change.levels)
        done_us = 0
        for pin, level in change.levels.items():
            until_us = next((later.first_us for later in changes[index + 1:]
                             if pin in later.levels), record.marks[END]["us"])
            done_us = max(done_us, check_level(result, pin, level, change, until_us))
        if change.first_us < record.marks[RUNNING]["us"]:
            continue
        result.changes += 1
        result.floor += least
        if done_us:
            result.delays.append(Delay(done_us - change.first_us, done_us - change.last_us, least))
    return set(wanted.values())


def check_blink(result: Result, pin: int, peak: int, on_ms: int, off_ms: int) -> list[int]:
    """
    Every pulse is square and at its peak, and its times are within an eighth; a peer's, a
    quarter. Returns when the edges were.
    """
    from_us, to_us = (mark["us"] for mark in result.record.marks[RUNNING:])
    events = result.record.events(pin, from_us, to_us)
    slack = 1 / 8 if result.driver.ours else 1 / 4
    if dimmed := {level for _, level in events} - {0, peak}:
        result.fault("fades" if len(dimmed) > 1 else "level")
    if len(events) < WINDOW_MS // (on_ms + off_ms) * 2 / (1 + slack) - 1:
        result.fault("rate" if events else "no blink")
    for (us, level), (next_us, _) in zip(events, events[1:]):
        if abs((next_us - us) / 1000 / (on_ms if level else off_ms) - 1) > slack:
            result.fault("rate")
    return [us for us, _ in events]


def check_pattern(result: Result, pattern: Pattern) -> None:
    """Levels may be off by one of the chip's steps, and by what a fade moves in one of its own."""
    chip = result.chip
    result.shown = playback.measure(result.record, pattern)
    result.changes = result.shown.steps
    result.floor = playback.least_clocks(result.record, pattern)
    slack = 0.0
    if pattern.fades:
        slack = pattern.slope * STEP_MS + (SHARED_ERROR if pattern.outnumbers(chip)
                                           else chip.level_step)
    if abs(result.shown.period_error) > (1 / 8 if pattern.suits(chip) else 1 / 100):
        result.fault("period")
    if result.shown.level_error > slack:
        result.fault("level")


def check_rest(result: Result, busy: set[int]) -> None:
    """Outputs that the load never speaks of stay dark."""
    record = result.record
    if any(record.events(pin, 0, record.marks[END]["us"]) for pin in record.pins.keys() - busy):
        result.fault("neighbour")


def judge(load: Load, record: Record) -> Result:
    result, script = Result(load, record), record.script
    for (_, error), request in zip(record.steps, script.requests):
        if error == errno.ENOENT and not script.driver.ours and "_pattern " in request.line:
            result.picture = NOT_OFFERED
        elif error:
            host.die(f"{script.chip.name}, {script.driver.name}: '{request.line}' failed with "
                     f"{errno.errorcode[error]}")
    if not result.played or script.unjudged:
        return result

    steady = follow_changes(result)
    peaks = {pin: script.peaks.get(pin, FULL) for pin in script.blinks}
    edges = {pin: check_blink(result, pin, peaks[pin], *times)
             for pin, times in script.blinks.items()}
    result.edges = sum(map(len, edges.values()))
    result.floor += floor.blinks(script.chip, script.blinks, peaks, edges, steady)
    if script.pattern:
        check_pattern(result, script.pattern)
    check_rest(result, {*script.blinks, *range(script.pattern.leds if script.pattern else 0),
                        *(pin for change in record.changes() for pin in change.levels)})
    if "follow" in script.lines and not record.wishes:
        result.fault("no requests")
    if load is TOGGLE and not script.driver.ours and result.picture != RIGHT:
        host.die(f"{script.driver.name} cannot even switch an LED", "its tree must be wrong")
    return result
