# SPDX-License-Identifier: GPL-2.0-only
"""
The user's terminal, shared between the guest's console and the panel.

The console scrolls in a region at the top. Only from there do terminals keep what
scrolls off, so the panel goes below it.
"""

import contextlib
import os
import sys
import termios
import tty

SAVE, RESTORE = "\0337", "\0338"
WHOLE_SCREEN, ERASE_BELOW, ERASE_LINE, HOME = "\033[r", "\033[J", "\033[2K", "\033[H"
REPLAY_CHARACTERS = 65536


def is_interactive() -> bool:
    return os.isatty(0) and os.isatty(1) and os.environ.get("TERM", "dumb") != "dumb"


def size() -> os.terminal_size:
    """A serial line may know no size."""
    found = os.get_terminal_size(1)
    return found if found.lines and found.columns else os.terminal_size((80, 24))


def send(text: str) -> None:
    sys.stdout.buffer.write(text.encode())
    sys.stdout.buffer.flush()


class Terminal:
    """In raw mode for the length of a with block."""

    def __init__(self) -> None:
        self._modes = termios.tcgetattr(0)
        self._size = size()
        self._panel: list[str] = []
        self._recent = ""

    def __enter__(self) -> "Terminal":
        tty.setraw(0)
        return self

    def __exit__(self, *exception: object) -> None:
        # After a hangup there is no terminal left to put right.
        with contextlib.suppress(OSError, termios.error):
            termios.tcsetattr(0, termios.TCSAFLUSH, self._modes)
            send(f"{SAVE}{WHOLE_SCREEN}{RESTORE}\033[m{ERASE_BELOW}"
                 + ("" if self._recent.endswith("\n") else "\n"))

    @property
    def console_size(self) -> tuple[int, int]:
        """The rows and columns that are left for the guest."""
        return self._size.lines - len(self._panel), self._size.columns

    def write(self, text: str) -> None:
        """Show the console's text, which must not end inside an escape sequence."""
        self._recent = (self._recent + text)[-REPLAY_CHARACTERS:]
        # The shell's line editor erases to the end of the screen.
        send(text + (self._paint([]) if "\033" in text else ""))

    def show(self, panel: list[str]) -> None:
        """Bring the panel up to date, and follow a change of the terminal's size."""
        before, resized = self._panel, size() != self._size
        self._panel, self._size = panel, size()
        if not resized and len(panel) == len(before):
            send(self._paint(before) if panel != before else "")
            return

        if resized or before:
            # Terminals differ in where they leave the old text, so start again.
            lines = self._recent.split("\n")[-self.console_size[0]:]
            send(WHOLE_SCREEN + HOME + ERASE_BELOW + "\n".join(lines))
        # Scroll, if need be, until the cursor is above the panel.
        send("\033D" * len(panel) + "\033M" * len(panel) + self._paint([]))

    def _paint(self, before: list[str]) -> str:
        top = self.console_size[0]
        rows = (f"\033[{top + 1 + index}H{ERASE_LINE}{line}"
                for index, line in enumerate(self._panel) if before[index:index + 1] != [line])
        return f"{SAVE}\033[m\033[1;{top}r{''.join(rows)}{RESTORE}"
