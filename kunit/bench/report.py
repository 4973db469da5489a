# SPDX-License-Identifier: GPL-2.0-only
"""The results as reST, which reads as well in a terminal as in the manual."""

from typing import Iterator, Sequence

from . import targets
from .judge import Result
from .loads import TOGGLE
from .record import END
from .targets import Board, Results

Row = Sequence[object]


def table(title: str, head: Row, rows: Sequence[Row]) -> str:
    """A first cell that repeats the one above becomes an empty comment."""
    cells = [[str(cell) for cell in row] for row in (head, *rows)]
    for row, above in reversed(list(zip(cells[1:], cells))):
        row[0] = ".." if row[0] == above[0] else row[0]
    widths = [max(map(len, column)) for column in zip(*cells)]
    numeric = [not any(map(str.isalpha, "".join(column))) for column in zip(*cells[1:])]
    rule = " ".join("=" * width for width in widths)
    lines = [" ".join(cell.rjust(width) if right and index else cell.ljust(width)
                      for index, (cell, width, right) in enumerate(zip(row, widths, numeric)))
             .rstrip() for row in cells]
    return "\n".join([title, "-" * len(title), "", rule, lines[0], rule, *lines[1:], rule, ""])


def ms(us: float) -> str:
    return f"{us / 1000:.2f}"


def load_table(results: Results) -> str:
    spi = results.chip.spi_hz
    rows: list[Row] = []
    for result in results.loads:
        figures = [result.start_clocks, result.changes or "", result.transfers, result.clocks,
                   results.own(result.load).floor, *([result.checks] if spi else []),
                   result.record.running("wakeups"),
                   ms(targets.slowest_us(result)) if result.delays else ""]
        rows.append([result.load.name, result.driver.name,
                     *(figure if result.played else "" for figure in figures), result.picture])
    return table(results.chip.name,
                 ["load", "driver", "start", "changes", "transfers", "clocks", "floor",
                  *(["checks"] if spi else []), "wake-ups", "delay", "picture"], rows)


def pattern_row(result: Result) -> Row:
    shown, steps = result.shown, result.changes or 1
    floored = result.driver.ours and targets.has_floor(result)
    errors = [f"{round(shown.period_error * 100, 2) or 0:.2f}", round(shown.drift_us / 1000),
              f"{shown.level_error:.0f}"]
    return [result.load.name, result.driver.name, result.record.script.file,
            *(error if shown.repeated else "" for error in errors),
            f"{result.changes / targets.seconds(result):.1f}",
            f"{result.clocks / steps:.1f}", f"{result.floor / steps:.1f}" if floored else ""]


def flood_row(flood: Result) -> Row:
    fired = sum(request.line.startswith("fire") for request in flood.record.script.requests)
    return [flood.chip.name, fired, flood.transfers, flood.record.running("wakeups"),
            flood.record.marks[END]["backlog"], ms(targets.flood_lag_us(flood)), flood.picture]


def memory_row(results: Results) -> Row:
    whole = results.own(TOGGLE)
    return [results.chip.name, whole.record.marks[END]["classdev"], targets.held(results.one_led),
            targets.held(whole), f"{targets.held(whole) / results.chip.outputs:.0f}",
            f"{targets.bytes_per_led(results):.0f}"]


def chain_row(board: Board) -> Row:
    one, every = board.one, board.every
    return [one.chip.units, one.chip.outputs, f"{one.clocks / one.changes:g}",
            ms(targets.slowest_us(one)), f"{every.clocks / every.changes:g}",
            ms(targets.slowest_us(every)), f"{every.floor / every.changes:g}", targets.held(one)]


def cpu_row(board: Board) -> Row:
    timing, binding = board.timing.record, board.binding.record.figures
    bind_us = binding["bind_ns"][-1] / 1000
    return [board.one.chip.name, board.one.chip.outputs, f"{timing.us('callback_max'):.2f}",
            f"{timing.us('plan'):.0f}", f"{timing.us('search'):.0f}",
            f"{board.interrupts.record.us('irqs_off'):.1f}",
            f"{bind_us:.0f}", f"{bind_us * binding['lookups'][0] / binding['samples'][0]:.0f}"]


def sections(every: Sequence[Results]) -> Iterator[str]:
    yield from map(load_table, every)
    for results in every:
        yield table(f"Patterns on the {results.chip.name}",
                    ["pattern", "driver", "file", "period: %", "drift", "level error", "steps/s",
                     "clocks a step", "floor"],
                    [pattern_row(result) for result in results.patterns if result.played])
    yield table("A trigger faster than the bus",
                ["chip", "requests", "transfers", "wake-ups", "longest queue", "delay", "picture"],
                [flood_row(results.flood) for results in every])
    yield table("Memory, in bytes",
                ["chip", "led_classdev", "with one LED", "with all", "with all, per LED",
                 "each further LED"], list(map(memory_row, every)))
    yield table("Times, in microseconds",
                ["chip", "LEDs", "callback", "plan", "search", "interrupts off", "bind",
                 "of that, names"],
                [cpu_row(board) for results in every for board in results.boards])
    if chains := [chain_row(board) for results in every for board in results.boards[1:]]:
        yield table("Chains of TLC6C5816",
                    ["chips", "LEDs", "one LED: clocks", "delay", "all LEDs: clocks", "delay",
                     "floor", "bytes"], chains)
    yield table("Targets", ["target", "chip", "measured", "verdict"],
                [[*row, "met" if met else "MISSED"] for *row, met in targets.check(every)])
