# SPDX-License-Identifier: GPL-2.0-only
"""The fewest bus clocks that a change can take, from the chips' register maps."""

from typing import Mapping

from .rigs import FULL, Chip

SPI_CLOCKS_PER_CHIP = 24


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


def change(chip: Chip, before: Mapping[int, int], after: Mapping[int, int]) -> int:
    """
    Take some outputs to new levels. Dimmed levels cost the registers that hold them, taken to
    be as close together as the chip has them; whatever else that needs is taken to be in place.
    """
    moved = {pin: nearest(chip, level) for pin, level in after.items()
             if nearest(chip, level) != nearest(chip, before.get(pin, 0))}
    if not moved:
        return 0
    dimmed = set(moved.values()) - {0, FULL}
    if not dimmed:
        return switch(chip, list(moved))
    return write(chip, (len(dimmed) - 1) // chip.per_level * chip.level_stride + 1)


def blinks(chip: Chip, times: Mapping[int, tuple[int, int]], window_ms: int) -> int:
    """Keep blinks going. The chip times the fastest, and slower edges may ride on faster ones."""
    for_host = sorted(set(times.values()), key=sum)[chip.waves:]
    if not for_host:
        return 0
    pins = [pin for pin, pair in times.items() if pair == for_host[0]]
    return 2 * (window_ms // sum(for_host[0])) * switch(chip, pins)
