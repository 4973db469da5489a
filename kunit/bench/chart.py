# SPDX-License-Identifier: GPL-2.0-only
"""The chart that opens the benchmark's page, as SVG."""

from typing import Iterator, Sequence

from .judge import RIGHT, Result
from .loads import TOGGLE, TRIGGER
from .targets import Results

PANELS = ((TOGGLE, "One LED"), (TRIGGER, "All LEDs, on one trigger"))
OURS, PEER, INK, FAINT = "#1f6fb2", "#b5b9bf", "#1c1e21", "#5c6168"
WIDTH, LEFT, LONGEST, BAR, ROW = 720, 104, 450, 13, 38


def text(x: float, y: float, words: str, more: str = "", color: str = INK) -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" fill="{color}"{more}>{words}</text>'


def box(x: float, y: float, width: float, color: str) -> str:
    return f'<rect x="{x:.0f}" y="{y:.0f}" width="{width:.1f}" height="{BAR}" fill="{color}"/>'


def cost(result: Result) -> float:
    return result.clocks / result.changes


def bars(results: Results, own: Result) -> list[Result]:
    """Ours, and the cheapest peer whose picture was right."""
    peers = [result for result in results.loads
             if result.load is own.load and not result.driver.ours and result.picture == RIGHT]
    return [own, *sorted(peers, key=cost)[:1]]


def panel(title: str, rows: Sequence[list[Result]], top: int, scale: float) -> Iterator[str]:
    yield text(16, top, title, ' font-weight="bold"')
    for number, row in enumerate(rows):
        y = top + 12 + number * ROW
        yield text(LEFT - 8, y + BAR + 5, row[0].chip.name, ' text-anchor="end"')
        for place, result in enumerate(row):
            width, at = cost(result) * scale, y + place * (BAR + 2)
            yield box(LEFT, at, width, PEER if place else OURS)
            name = f" ({result.driver.name})" if place else ""
            yield text(LEFT + width + 6, at + BAR - 2, f"{cost(result):,.0f}{name}",
                       color=FAINT if place else INK)


def draw(every: Sequence[Results]) -> str:
    panels = {title: [bars(results, results.own(load)) for results in every]
              for load, title in PANELS}
    scale = LONGEST / max(cost(bar) for rows in panels.values() for row in rows for bar in row)
    tall = len(every) * ROW + 32
    height = 66 + len(panels) * tall
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
             f'viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="12">',
             '<rect width="100%" height="100%" fill="white"/>',
             text(16, 26, "Bus clocks to switch LEDs on or off; fewer is better",
                  ' font-size="16" font-weight="bold"'),
             box(16, 39, BAR, OURS), text(35, 50, "these drivers"),
             box(136, 39, BAR, PEER), text(155, 50, "the kernel's cheapest for a like chip")]
    for number, (title, rows) in enumerate(panels.items()):
        parts += panel(title, rows, 80 + number * tall, scale)
    return "\n".join([*parts, "</svg>\n"])
