# SPDX-License-Identifier: GPL-2.0-only
"""Which suites there are, and what a suite's console says about its tests."""

import re
from dataclasses import dataclass, field

from . import host

CHIPS = ("tca6507", "lp3943", "tlc59208f", "tlc6c5816")

# A shell test, or a KUnit case. KUnit indents its cases once, and their parameters twice.
RESULT = re.compile(r"^(?:system: |    )(ok|not ok) (?:\d+ (?:- )?)?(\S+)(.*# SKIP)?")


@dataclass(frozen=True)
class Suite:
    """One boot's worth of tests."""

    kind: str
    name: str
    chip: str = ""
    cpus: int = 1

    def __str__(self) -> str:
        return ".".join(part for part in (self.kind, self.name, self.chip) if part)

    def matches(self, word: str) -> bool:
        """By one part of its name, by all of it, or by all but its kind."""
        return word in (self.kind, self.name, self.chip, str(self), f"{self.name}.{self.chip}")


def find() -> list[Suite]:
    """Every suite. Its opening comment says if it runs for each chip, or on two CPUs."""
    suites = []
    files = [("kunit", path.stem.removeprefix("test-"), path)
             for path in sorted(host.TOP.glob("kunit/test-*.c"))]
    files += [("system", path.stem, path) for path in sorted(host.TOP.glob("kunit/system/*.sh"))]
    for kind, name, path in files:
        text = path.read_text()
        chips = CHIPS if "Runs for each chip" in text else ("",)
        suites += [Suite(kind, name, chip, 2 if "on two CPUs" in text else 1) for chip in chips]
    return suites


@dataclass
class Outcome:
    """The tests of one suite, by what became of them."""

    passed: list[str] = field(default_factory=list)
    failed: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    details: list[str] = field(default_factory=list)


def judge(lines: list[str], problems: list[str]) -> Outcome:
    """Read a console. Trouble, a cut-off run and a run with no tests each count as a failure."""
    outcome = Outcome()
    notes: list[str] = []
    for index, line in enumerate(lines):
        if result := RESULT.match(line):
            if result[1] == "not ok":
                outcome.failed.append(result[2])
                outcome.details += notes[-60:]
            else:
                (outcome.skipped if result[3] else outcome.passed).append(result[2])
            notes = []
        elif line.startswith("system: expect-at-exit "):
            name, wanted = line.split(" ", 3)[2:]
            (outcome.passed if wanted in lines[index:] else outcome.failed).append(name)
        elif "# Subtest:" in line or line == "system: start":
            notes = []
        else:
            notes.append(line)

    if "system: done" not in lines:
        problems = problems + ["the suite did not run to its end"]
    elif not outcome.passed and not outcome.failed:
        problems = problems + ["the suite ran no tests"]
    if problems:
        outcome.failed.append("console")
        outcome.details += problems[:10]
    return outcome
