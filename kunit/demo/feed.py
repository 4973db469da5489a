# SPDX-License-Identifier: GPL-2.0-only
"""The state of the demo's board, as read from the frames of guest/feed."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple


class Change(NamedTuple):
    """A pin took a level."""

    at_us: int
    device: str
    pin: int
    level: int


class Generator(NamedTuple):
    """What a generator does, in the driver's words, and the outputs that hold it."""

    setting: str
    outputs: list[int]


@dataclass
class Chip:
    """A model's pins and traffic, and what its driver says of it."""

    device: str
    model: str = ""
    power: str = ""
    transfers: int = 0
    levels: list[int] = field(default_factory=list)
    colors: dict[int, int] = field(default_factory=dict)
    driver: str = ""
    generators: list[Generator] = field(default_factory=list)
    leds: dict[str, list[int]] = field(default_factory=dict)


@dataclass
class Board:
    """Every chip by its device's name. The pins' changes are kept only while recording."""

    recording: bool = False
    chips: dict[str, Chip] = field(default_factory=dict)
    faults: dict[str, str] = field(default_factory=dict)
    bus_is_cut: bool = False
    now_us: int = 0
    changes: list[Change] = field(default_factory=list)
    lost: int = 0

    def read(self, frame: list[str], with_drivers: bool) -> None:
        """Take in a frame."""
        if with_drivers:
            self.faults = {}
            for chip in self.chips.values():
                chip.driver, chip.generators, chip.leds = "", [], {}
        for line in frame:
            if found := re.fullmatch(r"sim/([^/]+)/(news|pins|stats):(.*)", line):
                self._read_model(self._chip(found[1]), found[2], found[3].split())
            elif found := re.fullmatch(r"ti-leds/([^:]+):(.*)", line):
                _read_driver(self._chip(found[1]), found[2])
            elif found := re.fullmatch(r"/tmp/colors/(.+):(\w{8})(\w{8})", line):
                self._chip(found[1]).colors[int(found[2], 16)] = int(found[3], 16)
            elif found := re.fullmatch(r"/sys/class/leds/(.+)/fault:(\w+)", line):
                self.faults[found[1]] = found[2]
            elif line.startswith("sim/dead:"):
                self.bus_is_cut = line != "sim/dead:0"

    def _chip(self, device: str) -> Chip:
        return self.chips.setdefault(device, Chip(device))

    def _read_model(self, chip: Chip, file: str, words: list[str]) -> None:
        if file == "pins":
            chip.levels = [int(word) for word in words]
        elif file == "stats":
            stats = dict(word.split("=") for word in words)
            chip.model, chip.power = stats["model"], stats["power"]
            chip.transfers, self.now_us = int(stats["transfers"]), int(stats["now_us"])
        elif words[0] == "lost":
            self.lost += int(words[1])
        elif self.recording:
            self.changes.append(Change(int(words[0]), chip.device, int(words[1]), int(words[2])))


def _read_driver(chip: Chip, line: str) -> None:
    """A line of the driver's debugfs file"""
    if found := re.fullmatch(r"chip \S+: (\w+)", line):
        chip.driver = found[1]
    elif found := re.fullmatch(r"generator \d+: (.*?)(?:, held by outputs(.*))?", line):
        chip.generators.append(Generator(found[1], [int(pin) for pin in (found[2] or "").split()]))
    elif found := re.fullmatch(r"led (.*): wish (.*)", line):
        chip.leds[found[1]] = [int(pin) for pin in re.findall(r"output (\d+)", found[2])]
