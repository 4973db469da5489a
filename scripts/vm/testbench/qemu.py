# SPDX-License-Identifier: GPL-2.0-only
"""Boot a guest, and judge what its console says."""

import re
import subprocess
from pathlib import Path
from typing import Callable, Optional, Sequence

from . import tree
from .guest import Guest

# Anything on the console that means the kernel, a sanitizer or a model objects.
# The one warning let through is what any overlay gets that enables a bus at run time.
TROUBLE = re.compile(r"BUG:|WARNING:(?! memory leak will occur if overlay removed.*/status$)"
                     r"|UBSAN:|VIOLATION|Kernel panic|Internal error|Unable to handle"
                     r"|ODEBUG:|INFO: |unreferenced object|suspected memory leak"
                     r"|OF: ERROR|nobody cared|Call trace:")

STAMP = re.compile(r"^\[ *\d+\.\d+\] ?")
TIMED_OUT = 124


def boot_words(guest: Guest, board: Path, script: Sequence[str], options: str) -> list[str]:
    """What QEMU needs to know of the guest and its console, whatever the machine."""
    return [
        "-no-reboot", "-kernel", str(guest.kernel.image), "-dtb", str(board),
        "-initrd", str(guest.folder / "initramfs.cpio"),
        "-chardev", "stdio,id=console,signal=off", "-serial", "chardev:console",
        "-append", f"console=ttyAMA0 panic=-1 printk.devkmsg=on {options} -- {' '.join(script)}",
    ]


def command(guest: Guest, board: Path, script: Sequence[str], cpus: int = 1,
            virtual_time: bool = True, channel: Optional[str] = None,
            options: str = "loglevel=7") -> list[str]:
    """
    The QEMU command that boots a packed guest, runs a script in it, and powers off.

    The console is on standard input and output. In virtual time an instruction takes 1 ns
    and idle time is skipped, which needs a single CPU. The channel is a QEMU character device,
    such as "file,path=out", which the guest sees as /dev/hvc0. The options are the kernel's.
    """
    words = [*tree.machine(cpus), *boot_words(guest, board, script, options)]
    if virtual_time:
        words += ["-icount", "shift=0,sleep=off", "-rtc", "clock=vm"]
    if channel:
        words += ["-chardev", f"{channel},id=channel", "-device", "virtio-serial-device",
                  "-device", "virtconsole,chardev=channel"]
    return words


def run(words: Sequence[str], log: Path, timeout_s: float,
        listener: Callable[[str], None] = lambda line: None) -> tuple[list[str], list[str]]:
    """Run QEMU to its end. Returns the console's lines, and the reasons to fail the run."""
    lines = []
    log.parent.mkdir(parents=True, exist_ok=True)
    with log.open("w", buffering=1) as console, subprocess.Popen(
            ["timeout", "--foreground", "-k", "5", str(timeout_s), *words], text=True,
            errors="replace", stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT) as process:
        for text in process.stdout or ():
            console.write(text)
            lines.append(STAMP.sub("", text.rstrip("\n")))
            listener(lines[-1])

    problems = [line for line in lines if TROUBLE.search(line)]
    if process.returncode == TIMED_OUT:
        problems.append(f"the guest hung: it had not ended after {timeout_s:.0f} s")
    elif process.returncode:
        problems.append(f"QEMU ended with status {process.returncode}")
    return lines, problems
