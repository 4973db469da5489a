# SPDX-License-Identifier: GPL-2.0-only
"""Draw the board as lines for a terminal with 256 colours."""

import re
from typing import NamedTuple, Sequence

from testbench.chips import CHIPS

from .feed import Board, Chip

MARGIN = 16
PINS_PER_ROW = 16

BOLD, FAINT, ALARM, BAR = "1", "38;5;245", "1;38;5;203", "38;5;252;48;5;238"
DARK = "38;5;242;48;5;235"

# Red, green and blue from 0 to 1, by the kernel's LED_COLOR_ID. Any other is drawn white.
WHITE = (1.0, 1.0, 1.0)
COLORS = {
    1: (1.0, 0.0, 0.0), 2: (0.0, 1.0, 0.0), 3: (0.0, 0.1, 1.0), 4: (1.0, 0.4, 0.0),
    5: (0.4, 0.0, 1.0), 6: (1.0, 1.0, 0.0), 7: (0.3, 0.0, 0.0), 10: (0.6, 0.0, 0.6),
    11: (1.0, 0.2, 0.0), 12: (1.0, 0.3, 0.6), 13: (0.0, 1.0, 1.0), 14: (0.4, 1.0, 0.0),
}


class Span(NamedTuple):
    """Text, and its SGR parameters."""

    text: str
    style: str = ""


Row = list[Span]


def light(chip: Chip, pins: Sequence[int]) -> str:
    """The style of a lamp that mixes these pins' light."""
    lit = [(COLORS.get(chip.colors.get(pin, 0), WHITE), chip.levels[pin] / 255)
           for pin in pins if chip.levels[pin]]
    if not lit:
        return DARK
    mix = [min(1.0, sum(color[part] * duty for color, duty in lit)) for part in range(3)]
    # The root stands in for the eye. The faintest light must still differ from none.
    red, green, blue = (max(round(5 * part ** 0.5), int(part == max(mix))) for part in mix)
    ink = 16 if 3 * red + 6 * green + blue >= 24 else 231
    return f"38;5;{ink};48;5;{16 + 36 * red + 6 * green + blue}"


def ranges(pins: Sequence[int]) -> str:
    """Such as 0-3,7"""
    starts = [pin for pin in pins if pin - 1 not in pins]
    ends = [pin for pin in pins if pin + 1 not in pins]
    return ",".join(str(a) if a == b else f"{a}-{b}" for a, b in zip(starts, ends))


def lamps(chip: Chip, first: int, cell: int) -> Row:
    row = []
    for pin in range(first, min(first + PINS_PER_ROW, len(chip.levels))):
        row += [Span(f"{chip.levels[pin]:3}".center(cell - 1), light(chip, [pin])), Span(" ")]
    return row


def generators(chip: Chip, brief: bool) -> Row:
    row = []
    for name, (setting, outputs) in zip(CHIPS[chip.model].generators, chip.generators):
        setting = setting.replace("reserved, free", "reserved").replace("reserved, ", "")
        if brief:
            setting = re.sub(r"level \d+ |(?<=pattern) \S+", "", setting)
        row += [Span(f"{name} ", FAINT),
                Span(f"{setting}: {ranges(outputs)}  ") if outputs else Span(f"{setting}  ", FAINT)]
    return row


def width(row: Row) -> int:
    return sum(len(span.text) for span in row)


def names(board: Board, chip: Chip, room: int) -> Row:
    """The LEDs that have names of their own. Broken ones come first, so as not to be cut off."""
    broken = [name for name in chip.leds if board.faults.get(name) in ("open", "short")]
    named = [name for name in chip.leds
             if name not in broken and not name.startswith(f"{chip.model}-{chip.device}::")]
    row = []
    for name in broken + sorted(named, key=lambda name: chip.leds[name] or [len(chip.levels)]):
        pins = chip.leds[name]
        row += [Span(f"{ranges(pins) or 'dimmer'} ", FAINT), Span(f"{name} ")]
        if name in broken:
            row += [Span(f"{board.faults[name].upper()} ", ALARM)]
        if len(pins) > 1:
            row += [Span("   ", light(chip, pins)), Span(" ")]
        row += [Span(" ")]
    hint = [*row, Span(f"{chip.model}-{chip.device}::ledN", FAINT)]
    return hint if len(broken + named) < len(chip.leds) and width(hint) <= room else row


def condition(board: Board, chip: Chip) -> Span:
    if chip.power == "unpowered":
        return Span(" no power", ALARM)
    if board.bus_is_cut:
        return Span(" bus cut", ALARM)
    if chip.driver in ("", "unreachable"):
        return Span(f" {chip.driver or 'no driver'}", ALARM)
    return Span(f" {chip.device} {chip.power}", FAINT)


def chip_rows(board: Board, chip: Chip, columns: int, cell: int) -> list[Row]:
    """Its lamps, its generators, and its LEDs' names."""
    def row(label: Span, rest: Row) -> Row:
        return [Span(label.text[:MARGIN - 1].ljust(MARGIN), label.style), *rest]

    rows = [row(Span(f" from pin {first}", FAINT) if first else Span(chip.model.upper(), BOLD),
                lamps(chip, first, cell)) for first in range(0, len(chip.levels), PINS_PER_ROW)]
    brief = width(generators(chip, False)) > columns - MARGIN
    count = str(chip.transfers) if chip.transfers < 10000 else f"{chip.transfers // 1000}k"
    # The first row of a long chain stays with the chip's facts, in case the rest is cut off.
    return [rows[0], row(condition(board, chip), names(board, chip, columns - MARGIN)),
            row(Span(f" {count} transfers"), generators(chip, brief)), *rows[1:]]


def join(row: Row, columns: int) -> str:
    line = ""
    for text, style in row:
        text = re.sub(r"[^ -~]", "?", text)[:columns]
        columns -= len(text)
        line += f"\033[{style}m{text}\033[m" if style and text else text
    return line


def draw(board: Board, most_rows: int, columns: int) -> list[str]:
    """The panel's lines. Their number changes only with the chips and the space."""
    cell = max(4, min(8, (columns - MARGIN) // PINS_PER_ROW))
    ruler = "".join(f"{pin:3}".center(cell - 1) + " " for pin in range(PINS_PER_ROW))
    rows = [[Span(f"{'Models, by pin':{MARGIN}}{ruler}".ljust(columns), BAR)]]
    for chip in sorted(board.chips.values(),
                       key=lambda chip: (list(CHIPS).index(chip.model), chip.device)):
        rows += chip_rows(board, chip, columns, cell)
    if len(rows) > most_rows > 0:
        rows[most_rows - 1:] = [[Span(f"{len(rows) - most_rows + 1} more rows need a taller "
                                      "terminal", FAINT)]]
    return [join(row, columns) for row in rows[:max(most_rows, 0)]]
