# SPDX-License-Identifier: GPL-2.0-only
"""What a guest's console says about its tests."""

import re
import time
from collections import Counter
from typing import Callable

# A shell test, or a KUnit case. KUnit indents its cases once, and their parameters twice.
RESULT = re.compile(r"^(?:system: |    )(ok|not ok) (?:\d+ (?:- )?)?(\S+)(.*# SKIP *(.*))?")

# Beside the outcomes, the counts have this and a reason for each kind of skip.
BECAUSE = "because "

NOTES_SHOWN = 60


def skips_by_reason(counts: Counter[str]) -> list[str]:
    return [f"skipped {count}: {what.removeprefix(BECAUSE)}"
            for what, count in counts.most_common() if what.startswith(BECAUSE)]


class Verdict:
    """Follows the console of one boot, and reports on each suite as it ends.

    A suite that runs no test fails, unless only some of its tests were picked.
    """

    def __init__(self, report: Callable[[str], None], picked: bool = False) -> None:
        self.report = report
        self.picked = picked
        self.counts: Counter[str] = Counter()
        self.failed_suites: list[str] = []
        self._ended: list[str] = []
        self._suite: Counter[str] = Counter()
        self._notes: list[str] = []
        self._expected: list[str] = []
        self._done = False
        self._started = time.monotonic()

    def feed(self, line: str) -> None:
        if result := RESULT.match(line):
            outcome = "failed" if result[1] == "not ok" else "skipped" if result[3] else "passed"
            self._suite[outcome] += 1
            if outcome == "skipped":
                self.counts[BECAUSE + (result[4] or "no reason was given")] += 1
            if outcome == "failed":
                self.report("\n".join([*self._notes[-NOTES_SHOWN:], f"  failed: {result[2]}"]))
            self._notes = []
        elif line.startswith("system: start "):
            self._started = time.monotonic()
            self._notes = []
        elif line.startswith("system: end "):
            self._end_suite(line.split()[2])
        elif line.startswith("system: expect-at-exit "):
            self._expected.append(line.split(" ", 2)[2])
        elif line in self._expected:
            self._expected.remove(line)
        elif line == "system: done":
            self._done = True
        else:
            self._notes.append(line)

    def _end_suite(self, name: str) -> None:
        self._ended.append(name)
        if self.picked and not self._suite.total():
            return
        if not (self.picked or self._suite["passed"] or self._suite["failed"]):
            self.report("\n".join([*self._notes[-NOTES_SHOWN:], "  it ran no tests"]))
            self._suite["failed"] = 1
        if self._suite["failed"]:
            self.failed_suites.append(name)
        self.report(f"{'not ok' if self._suite['failed'] else 'ok'} {name}: "
                    + ", ".join(f"{count} {what}" for what, count in self._suite.items())
                    + f" in {time.monotonic() - self._started:.0f} s")
        self.counts += self._suite
        self._suite = Counter()

    def finish(self, suites: list[str], problems: list[str]) -> None:
        """Trouble on the console, and a run that was cut off, count as one more failure."""
        problems = problems + [f"never saw at exit: {line}" for line in self._expected]
        problems += [f"{name} did not run to its end" for name in suites if name not in self._ended]
        if not self._done:
            problems.append("the guest did not finish")
        if problems:
            self.report("\n  ".join(["not ok console:", *problems[:20]]))
            self.counts["failed"] += 1
            self.failed_suites = self.failed_suites or suites
