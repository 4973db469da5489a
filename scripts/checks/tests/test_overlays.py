# SPDX-License-Identifier: GPL-2.0-only
"""What can be checked of the overlays without the Pi's tools; check-overlays does the rest."""

import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "vm"))
from testbench.chips import CHIPS  # noqa: E402

TOP = Path(__file__).resolve().parents[3]
BUSES = {"i2c": "/i2c1", "spi": "/spi0"}
# Only the labels that every supported Pi has
BOARD = """/dts-v1/;
/ {
    gpio: gpio { }; pwm: pwm { }; i2c0: i2c0 { }; i2c0if: i2c0if { }; i2c0mux: i2c0mux { };
    i2c_csi_dsi: csi { }; i2c_arm: i2c1: i2c1 { status = "disabled"; }; spi1: spi1 { };
    spi0: spi0 { status = "disabled"; spidev0: spidev@0 { }; spidev1: spidev@1 { }; };
};
"""


def words(*command: str | Path) -> list[str]:
    return subprocess.check_output(command, text=True).split()


def expand(name: str) -> list[str]:
    """The parameters that a name in the README stands for."""
    match = re.fullmatch(r"(.*)<(.*)>(.*)", name)
    if not match:
        return [name]
    numbers = [int(number) for number in re.findall(r"\d+", match[2])]
    if "-" in match[2]:
        numbers = list(range(numbers[0], numbers[1] + 1))
    elif "..." in match[2]:
        numbers = list(range(numbers[0], numbers[2] + 1, numbers[1] - numbers[0]))
    return [f"{match[1]}{number}{match[3]}" for number in numbers]


class Overlays(unittest.TestCase):
    def setUp(self) -> None:
        self.work = Path(self.enterContext(tempfile.TemporaryDirectory()))
        words(TOP / "scripts/packaging/overlays", self.work)
        self.merged = self.work / "board.dtb"
        subprocess.run(["dtc", "-q", "-@", "-o", self.merged], input=BOARD, text=True, check=True)

    def apply(self, *names: str) -> None:
        words("fdtoverlay", "-i", self.merged, "-o", self.merged,
              *(self.work / f"{name}.dtbo" for name in names))

    def test_all_apply_together_and_give_every_output(self) -> None:
        self.apply(*CHIPS)
        for chip in CHIPS.values():
            node = f"{BUSES[chip.bus]}/led-controller@{chip.address:x}"
            leds = [name for name in words("fdtget", "-l", self.merged, node) if "@" in name]
            self.assertCountEqual(leds, [f"led@{n:x}" for n in range(chip.outputs)])
        self.assertEqual(words("fdtget", self.merged, "/i2c1", "status", "/spi0", "status",
                               "/spi0/spidev@0", "status"), ["okay", "okay", "disabled"])

    def test_no_symbols_for_the_kernels_loader_to_refuse(self) -> None:
        for chip in CHIPS:
            self.assertNotIn("__symbols__", words("fdtget", "-l", self.work / f"{chip}.dtbo", "/"))

    def test_readme_lists_just_the_parameters_that_exist(self) -> None:
        entries = (TOP / "dts/README").read_text().split("\nName:")[1:]
        self.assertCountEqual([entry.split()[0] for entry in entries], CHIPS)
        for entry in entries:
            names = re.findall(r"^(?:Params: | {8})(\S+)", entry[entry.index("Params:"):], re.M)
            overlay = self.work / f"{entry.split()[0]}.dtbo"
            self.assertCountEqual([parameter for name in names for parameter in expand(name)],
                                  words("fdtget", "-p", overlay, "/__overrides__"))

    def test_doctor_knows_just_the_parameters_that_exist(self) -> None:
        tools = TOP / "scripts/tools"
        for chip in CHIPS:
            (self.work / "show.awk").write_text(f'BEGIN {{ print Parameters["{chip}"] }}')
            self.assertCountEqual(
                words("env", f"TOOLS={tools}", "awk", "-f", tools / "text.awk",
                      "-f", tools / "doctor/chips.awk", "-f", self.work / "show.awk"),
                words("fdtget", "-p", self.work / f"{chip}.dtbo", "/__overrides__"))

    def test_numbered_parameter_sets_its_own_property_of_its_own_led(self) -> None:
        properties = {"label": "label", "trig": "linux,default-trigger", "state": "default-state",
                      "activelow": "active-low?", "retain": "retain-state-shutdown?",
                      "brightness": "default-brightness:0", "max": "max-brightness:0",
                      "suspendoff": "ti,dark-in-suspend?", "intensity": "default-intensity:0",
                      "breathe": "ti,default-pattern:4 ti,default-pattern:8=255 "
                                 "ti,default-pattern:12"}
        for chip in CHIPS.values():
            overlay = self.work / f"{chip.name}.dtbo"
            source = " ".join(words("dtc", "-q", "-I", "dtb", "-O", "dts", overlay))
            offered = words("fdtget", "-p", overlay, "/__overrides__")
            for n in range(chip.outputs):
                # The output's own node, and then its node as a colour
                phandles = re.findall(rf" led@{n:x} {{[^{{}}]* phandle = <(\w+)>", source)
                for name in (name for name in properties if f"{name}{n}" in offered):
                    phandle = phandles[name == "intensity"]
                    value = words("fdtget", "-t", "bu", overlay, "/__overrides__", f"{name}{n}")
                    wanted = b"".join(int(phandle, 16).to_bytes(4, "big") + f"{target}\0".encode()
                                      for target in properties[name].split())
                    self.assertEqual(bytes(map(int, value)), wanted, f"{chip.name},{name}{n}")

    def test_example_compiles_quietly_and_applies(self) -> None:
        done = subprocess.run(["dtc", "-@", "-o", self.work / "example.dtbo", "-O", "dtb",
                               TOP / "dts/example.dts"], capture_output=True, check=True)
        self.assertEqual(done.stderr, b"")
        self.apply("example")
        self.assertEqual(words("fdtget", self.merged, "/i2c1/led-controller@45/bank-2/dimmer",
                               "label"), ["keys"])
