# SPDX-License-Identifier: GPL-2.0-only
"""The host's part of the released interface. kunit/system/released.sh checks the rest."""

import subprocess
import tempfile
import unittest
from pathlib import Path

TOP = Path(__file__).resolve().parents[3]


def listed(kind):
    lines = map(str.split, (TOP / "kunit/released/interface").read_text().splitlines())
    found = [words[1:] for words in lines if words[:1] == [kind]]
    assert found, f"no {kind} is listed"
    return found


def output(*command):
    return subprocess.check_output(command, text=True, cwd=TOP)


class Released(unittest.TestCase):
    def test_each_make_target_has_a_recipe(self):
        for target in sum(listed("target"), []):
            with self.subTest(target):
                self.assertTrue(output("make", "-sn", "MAKE=true", target).strip())

    def test_each_script_runs_by_its_old_path(self):
        for path in sum(listed("script"), []):
            with self.subTest(path):
                self.assertIn(f"usage: {Path(path).name}", output(TOP / path, "--help"))

    def test_each_overlay_has_its_parameters(self):
        with tempfile.TemporaryDirectory() as folder:
            output("scripts/packaging/overlays", folder)
            for chip, *names in listed("parameters"):
                offered = output("fdtget", "-p", f"{folder}/{chip}.dtbo", "/__overrides__").split()
                self.assertEqual(set(names) - set(offered), set(), chip)

    def test_the_list_has_each_parameter_of_the_released_overlays(self):
        sources = sorted(TOP.glob("kunit/released/*/*-overlay.dts"))
        self.assertTrue(sources)
        for source in sources:
            with self.subTest(source), tempfile.NamedTemporaryFile() as blob:
                output("dtc", "-q", "-O", "dtb", "-o", blob.name, source)
                names = {name for chip, *names in listed("parameters") for name in names
                         if source.name == f"{chip}-overlay.dts"}
                offered = output("fdtget", "-p", blob.name, "/__overrides__").split()
                self.assertEqual(set(offered) - names, set())
