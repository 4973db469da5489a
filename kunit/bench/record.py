# SPDX-License-Identifier: GPL-2.0-only
"""What the guest saw during one run: the player's log and the model's trace."""

from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass, field
from typing import Iterable

from testbench import host

from .loads import Script
from .rigs import FULL

# Requests or edges that follow each other more closely than this are one change.
TOGETHER_US = 3000

PROBED, STARTING, RUNNING, END = range(4)


def named(words: list[str]) -> dict[str, int]:
    return {name: int(value) for name, value in (word.split("=") for word in words)}


@dataclass
class Change:
    """Levels that were asked for or shown together, from the first to the last."""

    first_us: int
    last_us: int
    levels: dict[int, int]


def together(moments: Iterable[tuple[int, dict[int, int]]]) -> list[Change]:
    changes: list[Change] = []
    for us, levels in sorted(moments, key=lambda pair: pair[0]):
        if not changes or us - changes[-1].last_us > TOGETHER_US:
            changes.append(Change(us, us, {}))
        changes[-1].last_us = us
        changes[-1].levels.update(levels)
    return changes


@dataclass
class Record:
    """Times are in microseconds."""

    script: Script
    figures: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))
    marks: list[dict[str, int]] = field(default_factory=list)
    steps: list[tuple[int, int]] = field(default_factory=list)
    wishes: list[tuple[int, dict[int, int]]] = field(default_factory=list)
    pins: dict[int, list[tuple[int, int]]] = field(default_factory=lambda: defaultdict(list))

    def take(self, line: str) -> None:
        word, *rest = line.split()
        if word == "mark":
            self.marks.append(named(rest))
        elif word == "step":
            self.steps.append((int(rest[0]), int(rest[1])))
        elif word == "figures":
            for name, value in named(rest).items():
                self.figures[name].append(value)
        elif word == "wish":
            level = min(int(rest[2]) * (FULL if self.script.driver.full == 1 else 1), FULL)
            self.wishes.append((int(rest[0]), {int(rest[1]): level}))
        else:
            self.pins[int(rest[0])].append((int(word), int(rest[1])))

    def is_whole(self) -> bool:
        return (len(self.marks) == 4 and len(self.steps) == len(self.script.requests)
                and sum(map(len, self.pins.values())) >= self.marks[END]["events"]
                and not self.marks[END]["untracked"])

    def us(self, figure: str) -> float:
        """The longest of the times with that name."""
        return max(self.figures[f"{figure}_ns"]) / 1000

    def starting(self, counter: str) -> int:
        return self.marks[RUNNING][counter] - self.marks[STARTING][counter]

    def running(self, counter: str) -> int:
        return self.marks[END][counter] - self.marks[RUNNING][counter]

    def level(self, pin: int, before_us: int) -> int:
        index = bisect_left(self.pins[pin], (before_us, 0))
        return self.pins[pin][index - 1][1] if index else 0

    def events(self, pin: int, from_us: int, to_us: int) -> list[tuple[int, int]]:
        events = self.pins[pin]
        return events[bisect_left(events, (from_us, 0)):bisect_left(events, (to_us, 0))]

    def changes(self) -> list[Change]:
        """What was asked for."""
        asked = [(us, request.levels) for (us, _), request in zip(self.steps, self.script.requests)]
        return together((us, levels) for us, levels in asked + self.wishes
                        if levels and us <= self.marks[END]["us"])

    def shown(self) -> list[Change]:
        """What the pins did in the running part."""
        return together((us, {pin: level}) for pin in list(self.pins) for us, level
                        in self.events(pin, self.marks[RUNNING]["us"], self.marks[END]["us"]))


def read(text: str, scripts: list[Script]) -> list[Record]:
    records = [Record(script) for script in scripts]
    for section in text.split("run ")[1:]:
        number, *lines = section.splitlines()
        for line in lines:
            records[int(number)].take(line)
    for index, record in enumerate(records):
        if not record.is_whole():
            host.die(f"the record of run {index} ({record.script.chip.name}, "
                     f"{record.script.driver.name}) is not whole")
    return records
