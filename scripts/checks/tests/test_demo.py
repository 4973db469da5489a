# SPDX-License-Identifier: GPL-2.0-only
"""The demo's host side, on input that a normal run does not give. scripts/test-demo boots it."""

import re
import socket
import sys
import unittest
from pathlib import Path
from unittest import mock

sys.path[:0] = [str(Path(__file__).resolve().parents[3] / top) for top in ("kunit", "scripts/vm")]

from demo import live, panel, vcd  # noqa: E402
from demo.feed import Board  # noqa: E402


def board_of(model, levels, *lines):
    board = Board(recording=True)
    board.read([f"sim/dev/pins:{' '.join(map(str, levels))}",
                f"sim/dev/stats:model={model} power=awake now_us=5000 transfers=3",
                f"ti-leds/dev:chip {model}: awake", *lines], True)
    return board


def plain(lines):
    return [re.sub(r"\033\[[\d;]*m", "", line) for line in lines]


class Console(unittest.TestCase):
    def test_any_split_of_the_bytes_shows_the_same(self):
        data = ("boot\033_ti-leds started\033\\é\033[1mx\033[6n"
                "\033_ti-leds ended\033\\late").encode()
        for size in range(1, len(data)):
            console = live.Console()
            parts = [console.read(data[at:at + size]) for at in range(0, len(data), size)]
            self.assertEqual(("".join(parts), console.stage), ("é\033[1mx", "ended"))
            self.assertFalse([part for part in parts if re.search(r"\033(\[1?)?$", part)])

    def test_trouble_is_the_kernels_and_not_what_was_typed(self):
        console = live.Console()
        console.read(b"# echo BUG: none\r\n# [    9.100000] sim: VIOLATION: a frame\r\n")
        self.assertEqual(console.trouble(), ["sim: VIOLATION: a frame"])


class Ending(unittest.TestCase):
    def run_instead_of_qemu(self, script):
        ours, theirs = socket.socketpair()
        with ours, theirs, live.Machine(["sh", "-c", script], theirs.fileno()) as machine:
            return live.run(machine, live.Console(), live.Feed(ours, Board(), 0), None)

    def test_silent_guest_has_hung(self):
        with mock.patch.object(live, "PATIENCE_S", 0.1):
            self.assertEqual(self.run_instead_of_qemu("exec sleep 60"), "hung")

    def test_early_power_off_is_no_success(self):
        self.assertEqual(self.run_instead_of_qemu("exit 0"), "stopped")


class Panel(unittest.TestCase):
    def test_longest_chain_fits_any_terminal(self):
        board = board_of("tlc6c5816", [255] * 1024)
        for rows, columns in ((-3, 10), (1, 20), (16, 80), (100, 300)):
            lines = plain(panel.draw(board, rows, columns))
            self.assertEqual(len(lines), max(0, min(rows, 67)))
            self.assertLessEqual(max(map(len, lines), default=0), columns)
        self.assertIn("52 more rows", plain(panel.draw(board, 16, 80))[-1])

    def test_lamp_mixes_its_colours(self):
        board = board_of("tlc59208f", [255, 255, 0, 1],
                         *(f"/tmp/colors/dev:{pin:08x}{pin % 3 + 1:08x}" for pin in range(4)))
        chip = board.chips["dev"]
        self.assertTrue(panel.light(chip, [0, 1, 2]).endswith("48;5;226"))
        self.assertTrue(panel.light(chip, [3]).endswith("48;5;52"))
        self.assertEqual(panel.light(chip, [2]), panel.DARK)

    def test_generator_lists_its_holders(self):
        board = board_of("lp3943", [0] * 16, "ti-leds/dev:generator 0: reserved, free",
                         "ti-leds/dev:generator 1: level 9, held by outputs 0 1 2 7")
        self.assertIn("DIM0 reserved  DIM1 level 9: 0-2,7", plain(panel.draw(board, 16, 80))[3])

    def test_label_cannot_move_the_cursor(self):
        board = board_of("lp3943", [0] * 16, "ti-leds/dev:led a\033[Hb: wish 0, output 0 shows 0")
        self.assertIn("0 a?[Hb", plain(panel.draw(board, 16, 80))[2])

    def test_unbound_chip_loses_its_leds(self):
        board = board_of("lp3943", [0] * 16, "ti-leds/dev:led door: wish 0, output 0 shows 0")
        board.read([], False)
        self.assertIn("door", plain(panel.draw(board, 16, 80))[2])
        board.read([], True)
        self.assertEqual(plain(panel.draw(board, 16, 80))[2].strip(), "no driver")


class Recording(unittest.TestCase):
    def test_changes_are_in_order_and_only_dimmed_pins_have_levels(self):
        board = board_of("tca6507", [0, 0], "sim/dev/news:3000 0 255", "sim/dev/news:1000 1 129",
                         "sim/dev/news:2000 1 1")
        text = " ".join(vcd.dump(board))
        self.assertEqual(re.findall(r"(\w+)_level", text), ["tca6507_dev_pin1"] * 8)
        self.assertTrue(text.endswith("#10 1w1 1w2 1w9 #20 0w2 #30 1w0 #51"), text)

    def test_changes_that_the_ring_dropped_are_counted(self):
        board = board_of("tca6507", [0], "sim/dev/news:lost 12", "sim/dev/news:1000 0 255")
        self.assertEqual((board.lost, len(board.changes)), (12, 1))
