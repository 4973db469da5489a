# SPDX-License-Identifier: GPL-2.0-only
"""The fewest bus clocks that a change can take, from the chips' register maps."""

from itertools import combinations
from typing import Mapping, Sequence

from .rigs import FULL, Chip

SPI_CLOCKS_PER_CHIP = 24
# Edges this close could leave in one write.
SAME_MOMENT_US = 1000


def write(chip: Chip, registers: int) -> int:
    """One write of adjacent registers: start, address, command, data, stop. Or one frame."""
    if chip.spi_hz:
        return SPI_CLOCKS_PER_CHIP * chip.units
    return 2 + 9 * (2 + registers)


def switch(chip: Chip, pins: list[int]) -> int:
    """Switch these outputs: every selector register from the first one's to the last one's."""
    size = chip.per_selector or chip.outputs
    return write(chip, max(pins) // size - min(pins) // size + 1)


def nearest(chip: Chip, level: int) -> int:
    """The level that the chip can show. Only 0 is dark."""
    return max(round(level / chip.level_step), 1) * chip.level_step if level else 0


def level_registers(chip: Chip, levels: int) -> int:
    """From the first to the last register of so many levels, where the plan must put them."""
    if chip.generators > chip.waves:
        # The first level takes the generator that cannot blink, which has a register to itself.
        return 1 + -(-(levels - 1) // chip.per_level)
    return (levels - 1) // chip.per_level * chip.level_stride + 1


def own_levels(chip: Chip, before: Mapping[int, int], moved: Mapping[int, int]) -> int:
    """With a register for each output. One that was dark or full may still hold its new level."""
    pins = [pin for pin in moved if moved[pin] % FULL and before.get(pin, 0) % FULL] or [0]
    return write(chip, max(pins) - min(pins) + 1)


def change(chip: Chip, before: Mapping[int, int], after: Mapping[int, int], fresh: bool) -> int:
    """
    Take some outputs to new levels. Dimmed levels cost the registers that hold them; whatever
    else that needs is taken to be in place, unless the chip is fresh: it has never dimmed.
    """
    moved = {pin: nearest(chip, level) for pin, level in after.items()
             if nearest(chip, level) != nearest(chip, before.get(pin, 0))}
    if not moved:
        return 0
    dimmed = set(moved.values()) - {0, FULL}
    if not dimmed:
        return switch(chip, list(moved))
    if not chip.generators and not fresh:
        return own_levels(chip, before, moved)
    return write(chip, level_registers(chip, len(dimmed)) + fresh)


def step(chip: Chip, before: Mapping[int, int], after: Mapping[int, int]) -> int:
    """One step of a fade, which may reach dark or full by its level and not by its selector."""
    levels = {pin: level for pin, level in after.items() if level != before[pin]}
    if not chip.generators:
        return own_levels(chip, before, levels)
    new = set(levels.values()) - {0, FULL, *before.values()}
    return write(chip, max(len(new) - 1, 0) // chip.per_level * chip.level_stride + 1)


def has_room(chip: Chip, peaks: Sequence[set[int]], levels: set[int]) -> bool:
    """Can the chip play blinks with these peaks, each in step, beside these other levels?"""
    if not chip.generators:
        return len(peaks) <= chip.waves
    if not chip.fades and any(each != {FULL} for each in peaks):
        return False
    waves = sum(map(len, peaks))
    return waves <= chip.waves and waves + len(levels.difference(*peaks)) <= chip.generators


def edge(chip: Chip, peaks: Mapping[int, int]) -> int:
    """Switch these outputs. One of the TCA6507's selector bits switches at most two levels."""
    if chip.fades and len(set(peaks.values())) > 2:
        return write(chip, 2)
    return switch(chip, list(peaks))


def by_host(chip: Chip, edges: Mapping[int, Sequence[int]], peaks: Mapping[int, int]) -> int:
    """One write for each moment at which some of these outputs have an edge."""
    moments: list[tuple[int, dict[int, int]]] = []
    for us, pin in sorted((us, pin) for pin, times in edges.items() for us in times):
        if not moments or us - moments[-1][0] > SAME_MOMENT_US:
            moments.append((us, {}))
        moments[-1][1][pin] = peaks[pin]
    return sum(edge(chip, pins) for _, pins in moments)


def blinks(chip: Chip, times: Mapping[int, tuple[int, int]], peaks: Mapping[int, int],
           edges: Mapping[int, Sequence[int]], steady: set[int]) -> int:
    """Keep blinks going beside steady levels: the cheapest of all that the chip has room for."""
    rates = {rate: [pin for pin in times if times[pin] == rate] for rate in times.values()}
    levels = (steady | set(peaks.values())) - {0, FULL}
    return min(by_host(chip, {pin: edges[pin] for pin in times if times[pin] not in chosen}, peaks)
               for count in range(chip.waves + 1) for chosen in combinations(rates, count)
               if not chosen
               or has_room(chip, [{peaks[pin] for pin in rates[rate]} for rate in chosen], levels))
