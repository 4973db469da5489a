# SPDX-License-Identifier: GPL-2.0-only
"""The patterns that the loads play, as the kernel's ABI defines their tuples."""

from dataclasses import dataclass
from itertools import accumulate

from .rigs import FULL, Chip

FADE_MS = 1000


@dataclass(frozen=True)
class Pattern:
    """One pulse a period, which each LED plays a little later than the one before."""

    tuples: tuple[tuple[int, int], ...]     # of the first LED: level and milliseconds
    middle_ms: float                        # of its pulse
    leds: int
    lag_ms: int = 0

    @property
    def period_ms(self) -> int:
        return sum(ms for _, ms in self.tuples)

    @property
    def lines(self) -> list[tuple[int, int, int, int]]:
        """The start and length of each tuple that takes time, and its first and last level."""
        starts = accumulate((ms for _, ms in self.tuples), initial=0)
        following = self.tuples[1:] + self.tuples[:1]
        return [(start, ms, level, last)
                for start, (level, ms), (last, _) in zip(starts, self.tuples, following) if ms]

    @property
    def slope(self) -> float:
        """Levels a millisecond, in the steepest fade."""
        return max(abs(last - first) / ms for _, ms, first, last in self.lines)

    @property
    def fades(self) -> bool:
        return self.slope > 0

    def suits(self, chip: Chip) -> bool:
        """Could the chip play it by itself?"""
        return chip.fades and not self.lag_ms

    def outnumbers(self, chip: Chip) -> bool:
        """Can it want more levels at once than the chip has generators?"""
        fading_ms = sum(ms for _, ms, first, last in self.lines if first != last)
        return bool(self.lag_ms) and 0 < chip.generators < fading_ms / self.lag_ms

    def level(self, led: int, ms: float) -> float:
        ms = (ms - led * self.lag_ms) % self.period_ms
        start, length, first, last = max(line for line in self.lines if line[0] <= ms)
        return first + (last - first) * (ms - start) / length

    def tuples_of(self, led: int) -> list[tuple[int, int]]:
        """Those of the first LED, rotated."""
        cut_ms = -led * self.lag_ms % self.period_ms
        for index, start in enumerate(accumulate((ms for _, ms in self.tuples), initial=0)):
            level, ms = self.tuples[index]
            if start + ms > cut_ms:
                break
        rest = [*self.tuples[index + 1:], *self.tuples[:index]]
        if start == cut_ms:
            return [(level, ms), *rest]
        return [(round(self.level(0, cut_ms)), start + ms - cut_ms), *rest, (level, cut_ms - start)]


def breaths(leds: int, in_turn: bool = False) -> Pattern:
    return Pattern(((0, FADE_MS), (FULL, FADE_MS)), FADE_MS, leds, in_turn * 2 * FADE_MS // leds)


def chase(leds: int, lit_ms: int) -> Pattern:
    return Pattern(((FULL, lit_ms), (FULL, 0), (0, (leds - 1) * lit_ms), (0, 0)), lit_ms / 2,
                   leds, lit_ms)


# Each of three colours fades into the next.
WHEEL = Pattern(((0, FADE_MS), (FULL, FADE_MS), (0, FADE_MS)), FADE_MS, 3, FADE_MS)
