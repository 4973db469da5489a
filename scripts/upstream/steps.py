# SPDX-License-Identifier: GPL-2.0-only
"""Read the file "series", which says what each patch has."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
TOP = HERE.parents[1]


@dataclass
class Step:
    """One patch."""

    subject: str
    message: str
    patterns: list[str]

    @property
    def files(self) -> list[str]:
        return [path for pattern in self.patterns for path in matches(pattern)]

    @property
    def chips(self) -> set[str]:
        """The chips whose drivers it adds."""
        return set(re.findall(r"drivers/leds/leds-(\w+)", " ".join(self.files)))


def matches(pattern: str) -> list[str]:
    """The sources that it matches, and nothing that a build has left beside them."""
    return sorted(str(path.relative_to(TOP)) for path in TOP.glob(pattern)
                  if not re.search(r"\.(o|ko|mod|mod\.c)$", path.name))


def expand(pattern: str) -> list[str]:
    """As a shell does with one pair of braces."""
    found = re.fullmatch(r"(.*)\{(.*)\}(.*)", pattern)
    return [found[1] + each + found[3] for each in found[2].split(",")] if found else [pattern]


def read() -> Iterator[Step]:
    for entry in (HERE / "series").read_text().split("\n== ")[1:]:
        head, _, message = entry.partition("\n\n")
        subject, _, files = head.partition("\n")
        yield Step(subject, message.strip(),
                   [each for word in files.split() for each in expand(word)])
