# SPDX-License-Identifier: GPL-2.0-only
"""Run the demo's guest in real time: pass its console on, and keep asking for its pins."""

import codecs
import contextlib
import os
import re
import select
import socket
import subprocess
import time
from typing import Optional, Sequence

from testbench import qemu

from . import panel, terminal
from .feed import Board

PATIENCE_S = 180
FRAME_S = 0.04
DRIVER_STATE_S = 0.25
LEAST_CONSOLE_ROWS = 8
CTRL_C = b"\x03"

# See stage() in guest/commands.sh.
STAGE = re.compile(r"\033_ti-leds (\w+)\033\\")
LAST_STAGES = ("ended", "failed", "refused")
UNFINISHED_ESCAPE = re.compile(r"\033(?:\[[0-?]*|_[a-z -]*\033?)?\Z")
# The terminal's answer could come after the guest has gone, and land in the user's own shell.
CURSOR_QUERY = "\033[6n"
KERNEL_MESSAGE = re.compile(r"\[ *\d+\.\d+\] (.*)")


class Console:
    """Sorts the console's bytes into text for the user, the guest's stage, and a log."""

    def __init__(self) -> None:
        self.stage = "booting"
        self.log: list[str] = []
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self._held = ""

    def read(self, data: bytes) -> str:
        """Returns what to show, which never ends inside a character or an escape sequence."""
        text, self._held = self._held + self._decoder.decode(data), ""
        cut = max((found.end() for found in STAGE.finditer(text)), default=0)
        if unfinished := UNFINISHED_ESCAPE.search(text, cut):
            text, self._held = text[:unfinished.start()], unfinished[0]

        shown = ""
        for index, part in enumerate(STAGE.split(text)):
            if index % 2:
                self.stage = part
                continue
            self.log.append(part)
            if self.stage in ("started", "shell"):
                shown += part.replace(CURSOR_QUERY, "")
        return shown

    def trouble(self) -> list[str]:
        """What the kernel objected to. What the user typed does not count."""
        return [message.strip() for message in KERNEL_MESSAGE.findall("".join(self.log))
                if qemu.TROUBLE.search(message)]


class Feed:
    """The host's end of guest/feed. One request at a time, so a slow guest sets the pace."""

    def __init__(self, channel: socket.socket, board: Board, period_s: float) -> None:
        self.channel = channel
        self.board = board
        self.frames = 0
        self.waiting = True
        self.due = 0.0
        self._period_s = period_s
        self._drivers_due = 0.0
        self._with_drivers = False
        self._received = b""
        self._size: Optional[tuple[int, int]] = None

    def ask(self, size: Optional[tuple[int, int]]) -> None:
        """Ask for a frame, and tell the guest if its console's size has changed."""
        now = time.monotonic()
        if size and size != self._size:
            self.channel.sendall(b"size %d %d\n" % size)
        self._with_drivers = now >= self._drivers_due
        if self._with_drivers:
            self._drivers_due = now + DRIVER_STATE_S
        self.channel.sendall(b"all\n" if self._with_drivers else b"pins\n")
        self.waiting, self.due, self._size = True, now + self._period_s, size

    def read(self) -> bool:
        """Take what has arrived. Returns whether that completed a frame."""
        self._received += self.channel.recv(1 << 20)
        if self._received == b"ready\n":
            self._received, self.waiting = b"", False
        if not (self._received == b"end\n" or self._received.endswith(b"\nend\n")):
            return False
        self.board.read(self._received.decode(errors="replace").split("\n"), self._with_drivers)
        self._received, self.waiting = b"", False
        self.frames += 1
        return True


class Machine:
    """A running QEMU, which ends with the with block."""

    def __init__(self, command: Sequence[str], channel_fd: int) -> None:
        # setpriv has the kernel stop QEMU even if this process is killed outright.
        self._qemu = subprocess.Popen(["setpriv", "--pdeathsig", "KILL", *command], bufsize=0,
                                      stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                      stderr=subprocess.STDOUT, pass_fds=[channel_fd],
                                      start_new_session=True)
        assert self._qemu.stdin and self._qemu.stdout
        self.screen, self._keyboard = self._qemu.stdout, self._qemu.stdin
        os.set_blocking(self._keyboard.fileno(), False)

    def __enter__(self) -> "Machine":
        return self

    def __exit__(self, *exception: object) -> None:
        with self._qemu:
            self._qemu.kill()

    def press(self, keys: bytes) -> bytes:
        """Type on the console. Returns the keys that it has no room for yet."""
        with contextlib.suppress(BrokenPipeError):
            return keys[self._keyboard.write(keys) or 0:]
        return b""

    def status(self) -> int:
        return self._qemu.wait()


def run(machine: Machine, console: Console, feed: Feed, user: Optional[terminal.Terminal]) -> str:
    """Returns how it ended: one of LAST_STAGES, "hung" or "stopped"."""
    deadline = time.monotonic() + PATIENCE_S
    sources = [machine.screen.fileno(), feed.channel.fileno()] + ([0] if user else [])
    typed, last_frame = b"", 0

    while time.monotonic() < deadline:
        wait_s = FRAME_S if feed.waiting else max(0, feed.due - time.monotonic())
        ready = select.select(sources, [], [], wait_s)[0]
        if 0 in ready:
            keys = os.read(0, 4096)
            if not keys or CTRL_C in keys:
                return "ended"
            typed += keys
        if typed and console.stage == "shell":
            typed = machine.press(typed)

        if machine.screen.fileno() in ready:
            if not (data := machine.screen.read(65536)):
                return "ended" if console.stage == "shell" and not machine.status() else "stopped"
            if user:
                user.write(console.read(data))
            else:
                terminal.send(console.read(data).replace("\r", ""))
        if console.stage in LAST_STAGES and not last_frame:
            # The next frame may have been taken before the end.
            last_frame = feed.frames + 2

        if feed.channel.fileno() in ready and feed.read():
            if feed.frames == last_frame:
                return console.stage
            if console.stage == "shell":
                deadline = time.monotonic() + PATIENCE_S
            if user and not last_frame:
                columns, rows = terminal.size()
                user.show(panel.draw(feed.board, rows - LEAST_CONSOLE_ROWS, columns))
        if not feed.waiting and (last_frame or time.monotonic() >= feed.due):
            feed.ask(user.console_size if user else None)
    return "hung"
