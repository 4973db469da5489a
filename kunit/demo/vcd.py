# SPDX-License-Identifier: GPL-2.0-only
"""
Write the pins' changes as a Value Change Dump.

PulseView reads only wires of one bit, and ignores scopes. So each pin is a wire with a name
of its own, high while lit, and a pin that was ever dimmed has eight more for its level.
"""

import re
from typing import Iterator, NamedTuple

from .feed import Board

# PulseView makes a sample of every tick, so a finer one costs it memory.
TICK_US = 100
FULL = 255


class Wire(NamedTuple):
    """High while the pin's level has a bit of the mask."""

    code: str
    mask: int


def dump(board: Board) -> Iterator[str]:
    """The lines of the file. Time 0 is when the guest's kernel started."""
    wires: dict[tuple[str, int], list[Wire]] = {}
    names: list[str] = []

    def add(device: str, pin: int, suffix: str, mask: int) -> None:
        name = re.sub(r"\W", "_", f"{board.chips[device].model}_{device}_pin{pin}")
        wires.setdefault((device, pin), []).append(Wire(f"w{len(names)}", mask))
        names.append(name + suffix)

    for device, chip in sorted(board.chips.items()):
        for pin in range(len(chip.levels)):
            add(device, pin, "", FULL)
    for device, pin in sorted({(change.device, change.pin) for change in board.changes
                               if 0 < change.level < FULL}):
        for bit in reversed(range(8)):
            add(device, pin, f"_level [{bit}]", 1 << bit)

    yield "$comment Pins of the ti-leds chip models, not of real chips $end"
    yield f"$timescale {TICK_US} us $end"
    yield "$scope module board $end"
    yield from (f"$var wire 1 w{index} {name} $end" for index, name in enumerate(names))
    yield "$upscope $end"
    yield "$enddefinitions $end"
    yield "#0"
    yield from (f"0w{index}" for index in range(len(names)))

    tick, high = 0, set[str]()
    for change in sorted(board.changes, key=lambda change: change.at_us):
        if change.at_us // TICK_US > tick:
            tick = change.at_us // TICK_US
            yield f"#{tick}"
        for code, mask in wires[change.device, change.pin]:
            if bool(change.level & mask) != (code in high):
                high ^= {code}
                yield f"{int(code in high)}{code}"
    yield f"#{max(tick, board.now_us // TICK_US) + 1}"
