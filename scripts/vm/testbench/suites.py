# SPDX-License-Identifier: GPL-2.0-only
"""Which suites there are, and how they are dealt out over boots of the guest."""

import re
from dataclasses import dataclass, replace

from . import host
from .chips import CHIPS

SETTINGS = host.TOP / "kunit/suites"
FLAG = re.compile(r"each-chip|i2c-only|shared-levels|two-cpus|last|host=[1-9][0-9]*")
NEED_TEST_KERNEL = ("kunit", "system")


@dataclass(frozen=True)
class Suite:
    """A file of tests, for one chip if it runs for each."""

    kind: str
    name: str
    chip: str
    cpus: int
    last: bool
    seeds: int = 1

    def __str__(self) -> str:
        return ".".join(part for part in (self.kind, self.name, self.chip) if part)

    def matches(self, word: str) -> bool:
        """By one part of its name, by all of it, or by all but its kind or its chip."""
        return word in (self.kind, self.name, self.name.split("-")[0], self.chip, str(self),
                        f"{self.name}.{self.chip}", f"{self.kind}.{self.name}")


def find() -> list[Suite]:
    """Every suite, with the flags that SETTINGS gives it."""
    names = [(kind, path.stem.removeprefix("test-"))
             for kind, folder in (("host", "kunit/host"), ("kunit", "kunit"))
             for path in sorted(host.TOP.glob(f"{folder}/test-*.c"))]
    names += [(kind, path.stem) for kind in ("system", "stock")
              for path in sorted(host.TOP.glob(f"kunit/{kind}/*.sh"))]
    flags: dict[str, list[str]] = {f"{kind}.{name}": [] for kind, name in names}
    for number, line in enumerate(SETTINGS.read_text().splitlines(), 1):
        if words := line.partition("#")[0].split():
            if words[0] not in flags or not all(map(FLAG.fullmatch, words[1:])):
                host.die(f"{SETTINGS}:{number}: unknown suite or flag in '{line}'")
            flags[words[0]] = words[1:]
    own_files = [
        Suite(kind, name, chip, 2 if "two-cpus" in own else 1, "last" in own)
        for (kind, name), own in zip(names, flags.values())
        for chip in (CHIPS if "each-chip" in own else ("",))
        if "i2c-only" not in own or CHIPS[chip].bus == "i2c"
        if "shared-levels" not in own or CHIPS[chip].number("LEVELS")]
    return [replace(suite, kind="host", seeds=int(flag.removeprefix("host=")))
            for suite in own_files if suite.kind == "kunit"
            for flag in flags[f"kunit.{suite.name}"] if flag.startswith("host=")] + own_files


def sample(suites: list[Suite], which: int) -> list[Suite]:
    """
    Of each suite that a test kernel runs for each chip, one chip; and all other suites.

    The chips take turns from suite to suite, and from sample to sample.
    """
    chips: dict[tuple[str, str], list[str]] = {}
    for suite in find():
        if suite.chip and suite.kind in NEED_TEST_KERNEL:
            chips.setdefault((suite.kind, suite.name), []).append(suite.chip)
    turn = {name: own[(index + which) % len(own)]
            for index, (name, own) in enumerate(sorted(chips.items()))}
    return [suite for suite in suites
            if suite.chip == turn.get((suite.kind, suite.name), suite.chip)]


def boots(suites: list[Suite]) -> dict[str, list[Suite]]:
    """Booting and scanning for leaks take long, so each chip's suites share a boot."""
    groups: dict[str, list[Suite]] = {}
    for suite in sorted(suites, key=lambda suite: suite.last):
        name = suite.chip or (suite.name if suite.name in CHIPS else "general")
        if (suite.kind == "stock" or suite.cpus > 1
                or any(other.last for other in groups.get(name, []))):
            name = suite.name
        groups.setdefault(name, []).append(suite)
    return dict(sorted(groups.items(), key=lambda group: -len(group[1])))
