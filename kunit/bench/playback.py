# SPDX-License-Identifier: GPL-2.0-only
"""How closely the pins followed a pattern, and the least that showing it could have cost."""

from dataclasses import dataclass
from statistics import mean, median_low
from typing import Iterator

from . import floor
from .pattern import Pattern
from .record import END, RUNNING, Record
from .rigs import FULL

# A jump may be off by this much, and a level that lasts less is part of a transfer.
JITTER_US = 2000


@dataclass
class Playback:
    """The errors are known only if some LED has shown two pulses."""

    steps: int = 0
    repeated: bool = False
    period_error: float = 1
    drift_us: float = 0
    level_error: float = FULL


def holds(record: Record, pin: int) -> list[tuple[int, int, int]]:
    """Each level of the pin in the running part, from when and until when."""
    from_us, to_us = record.marks[RUNNING]["us"], record.marks[END]["us"]
    events = [(from_us, record.level(pin, from_us)), *record.events(pin, from_us, to_us)]
    ends = [us for us, _ in events[1:]] + [to_us]
    return [(level, us, end) for (us, level), end in zip(events, ends) if end - us > JITTER_US]


def middles(record: Record, pin: int) -> Iterator[float]:
    """Of each whole pulse: its time in the top quarter, between two visits to the lowest."""
    top: list[int] = []
    whole = False
    for level, from_us, to_us in holds(record, pin):
        if level > FULL * 3 / 4:
            top += [from_us, to_us]
        elif level < FULL / 4:
            if whole and top:
                yield (top[0] + top[-1]) / 2
            top, whole = [], True


def level_error(record: Record, pattern: Pattern, pin: int, origin_us: float,
                stretch: float) -> float:
    """The lines are straight, so the error is largest at a hold's end or at a corner in it."""
    def error(level: int, us: float) -> float:
        wanted = pattern.level(pin, (us - origin_us) / stretch / 1000)
        # Tuples that begin inside a fade have a line between lit levels there, which is never dark.
        if pattern.outnumbers(record.script.chip) and 0 < first and wanted < level <= FULL / 3:
            return min(level - wanted, max(first - wanted, 0) + level / 2)
        return abs(level - wanted)

    first = pattern.level(pin, 0)
    period_us = pattern.period_ms * 1000 * stretch
    corners = [origin_us + (ms + pin * pattern.lag_ms) * 1000 * stretch
               for ms in (pattern.middle_ms, *(line[0] for line in pattern.lines))]
    margin_us = 0 if pattern.fades else JITTER_US
    return max((error(level, us) for level, from_us, to_us in holds(record, pin)
                for us in (from_us + margin_us, to_us - margin_us,
                           *(from_us + (corner - from_us) % period_us for corner in corners))
                if from_us + margin_us <= us <= to_us - margin_us), default=FULL)


def measure(record: Record, pattern: Pattern) -> Playback:
    """Levels are held against the pattern at its measured period, so no error counts twice."""
    playback = Playback(len(record.shown()))
    pulses = [list(middles(record, pin)) for pin in range(pattern.leds)]
    periods = [(each[-1] - each[0]) / (len(each) - 1) for each in pulses if len(each) > 1]
    if not periods:
        return playback

    period_us = mean(periods)
    stretch = period_us / 1000 / pattern.period_ms
    origins = [us - (pattern.middle_ms + pin * pattern.lag_ms) * 1000 * stretch
               for pin, each in enumerate(pulses) for us in each]
    origin_us = origins[0] + median_low(
        (us - origins[0] + period_us / 2) % period_us - period_us / 2 for us in origins)
    playback.repeated = True
    playback.period_error = stretch - 1
    playback.drift_us = playback.period_error * record.running("us")
    playback.level_error = max(level_error(record, pattern, pin, origin_us, stretch)
                               for pin in range(pattern.leds))
    return playback


def least_clocks(record: Record, pattern: Pattern) -> int:
    chip = record.script.chip
    if pattern.suits(chip):
        return 0
    if not pattern.fades:
        return sum(floor.switch(chip, list(step.levels)) for step in record.shown())
    steps = sum(floor.step(chip, {pin: record.level(pin, step.first_us)
                                  for pin in range(pattern.leds)}, step.levels)
                for step in record.shown())
    if not pattern.lag_ms or not 1 < chip.per_level < pattern.leds:
        return steps
    # One register cannot hold all their levels, so each period needs another at least once.
    periods = record.running("us") // 1000 // pattern.period_ms
    return steps + periods * (floor.write(chip, 2) - floor.write(chip, 1))
