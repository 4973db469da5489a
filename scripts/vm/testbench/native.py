# SPDX-License-Identifier: GPL-2.0-only
"""The suites of the pure code, built and run as programs of this machine."""

import fcntl
import os
import subprocess
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Callable

from . import host
from .chips import CHIPS
from .suites import Suite
from .verdict import BECAUSE

TIMEOUT_S = 600
OUTCOMES = {"ok": "passed", "FAIL": "failed", "skip": "skipped"}


def build(names: set[str], cores: int) -> Path:
    """Build these suites from a copy of the sources, which BREAK may change."""
    edit = os.environ.get("BREAK")
    folder = host.BUILD / ("host-broken" if edit else "host")
    # Debian's gcc depends on the libraries of its sanitizers.
    host.need("make", "rsync", "gcc", "libc6-dev")
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        host.shell_library("copy_sources", str(folder / "source"))
        host.run("make", "-s", f"-j{cores}", "-f", folder / "source/kunit/host/Makefile",
                 f"OUT={folder}", *(folder / name for name in sorted(names)))
    return folder


def run(chosen: list[Suite], seed: int, scale: int, report: Callable[[str], None]) -> Counter[str]:
    """Run one suite on each core, and report on each as it ends."""
    def run_one(suite: Suite) -> Counter[str]:
        # A suite with one seed is not random, and takes its size from the scale.
        seeds = suite.seeds * scale if suite.seeds > 1 else 1
        command = [str(word) for word in (folder / suite.name, suite.chip or next(iter(CHIPS)),
                                          seed, seeds, scale)]
        started, counts, notes = time.monotonic(), Counter[str](), []
        done = subprocess.run(["timeout", "--foreground", "--verbose", str(TIMEOUT_S * scale),
                               *command], text=True, errors="replace",
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        for line in done.stdout.splitlines():
            outcome = OUTCOMES.get(line.partition(" ")[0])
            if outcome:
                counts[outcome] += 1
            if outcome == "skipped":
                counts[BECAUSE + line.partition(": ")[2]] += 1
            elif outcome != "passed":
                notes.append(line)
        if not counts["failed"] and (done.returncode or not counts["passed"]):
            notes.append(f"  it ended with status {done.returncode}" if done.returncode
                         else "  it ran no tests")
            counts["failed"] = 1
        result = (f"{suite}: " + ", ".join(f"{counts[what]} {what}" for what in OUTCOMES.values()
                                           if counts[what])
                  + f" in {time.monotonic() - started:.0f} s")
        again = f"  again: make {'soak' if scale > 1 else 'test'} SEED={seed} ONLY={suite}"
        report("\n".join([*notes, f"not ok {result}", again]) if counts["failed"]
               else f"ok {result}")
        return counts

    cores = len(os.sched_getaffinity(0))
    host.say(f"Running {len(chosen)} suites on this machine with SEED={seed}")
    folder = build({suite.name for suite in chosen}, cores)
    with ThreadPoolExecutor(cores) as pool:
        return sum(pool.map(run_one, chosen), Counter[str]())
