# SPDX-License-Identifier: GPL-2.0-only
"""What make test concludes from a guest's console."""

import sys
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "vm"))
from testbench.verdict import Verdict, skips_by_reason  # noqa: E402


class Skips(unittest.TestCase):
    def test_shell_and_kunit_skips_are_counted_by_reason(self) -> None:
        verdict = Verdict(lambda text: None)
        for line in ("system: ok a", "system: ok b # SKIP no fades", "system: end system.one",
                     "    ok 1 c # SKIP one line", "    ok 2 - d # SKIP one line", "    ok 3 e",
                     "system: end kunit.two"):
            verdict.feed(line)
        self.assertEqual(skips_by_reason(verdict.counts),
                         ["skipped 2: one line", "skipped 1: no fades"])
        self.assertEqual((verdict.counts["passed"], verdict.counts["skipped"]), (2, 3))

    def test_suite_that_runs_nothing_fails_unless_tests_were_picked(self) -> None:
        for picked, failed in ((False, ["system.skips", "system.empty", "system.bad"]),
                               (True, ["system.bad"])):
            verdict = Verdict(lambda text: None, picked)
            for line in ("ok a # SKIP no fades", "end system.skips", "end system.empty",
                         "not ok b", "end system.bad", "done"):
                verdict.feed(f"system: {line}")
            verdict.finish(["system.skips", "system.empty", "system.bad"], [])
            self.assertEqual(verdict.failed_suites, failed)
            self.assertEqual((verdict.counts["failed"], verdict.counts["skipped"]),
                             (len(failed), 1))
