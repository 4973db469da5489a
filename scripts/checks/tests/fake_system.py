# SPDX-License-Identifier: GPL-2.0-only
"""A folder that passes for a Pi's /sys, /boot and /lib, for the installed tools to run on."""

import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parents[2]
RELEASE = "6.12.20+rpt-rpi-v8"
MODULES = f"lib/modules/{RELEASE}"
CONFIG = "boot/firmware/config.txt"
TREE = "sys/firmware/devicetree/base"
ODD_LABEL = """it's "a" $(touch ran); * %s \\c'"""


class FakeSystem(unittest.TestCase):
    """The tools run under dash with the host's commands, or under busybox with only its own."""

    busybox = False

    @classmethod
    def setUpClass(cls) -> None:
        if cls.busybox:
            cls.applets = cls.enterClassContext(tempfile.TemporaryDirectory())
            subprocess.run(["busybox", "--install", "-s", cls.applets], check=True)

    def setUp(self) -> None:
        self.root = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.env = {"TI_LEDS_ROOT": str(self.root), "PATH": f"{self.root}/fakes:/usr/bin:/bin",
                    "TMPDIR": str(self.root / "tmp")}
        (self.root / "tmp").mkdir()
        self.shell = ["/bin/sh"]
        if self.busybox:
            self.env["PATH"] = f"{self.root}/fakes:{self.applets}"
            self.shell = [f"{self.applets}/ash"]

        self.fake("modprobe", ":")
        self.fake("sleep", ":")
        self.fake("dmesg", f"cat {self.root}/log")
        self.set_kernel(RELEASE)
        self.write("log", "[    0.000000] Booting Linux\n")
        self.write(CONFIG, "")
        self.write(f"{MODULES}/build/Makefile", "")
        self.write(f"{MODULES}/modules.dep", "updates/dkms/ti-leds.ko.xz:\n")

    def write(self, path: str | Path, content: str | bytes) -> None:
        (self.root / path).parent.mkdir(parents=True, exist_ok=True)
        (self.root / path).write_bytes(content.encode() if isinstance(content, str) else content)

    def append(self, path: str, line: str) -> None:
        with open(self.root / path, "a", encoding="utf-8") as file:
            file.write(line + "\n")

    def remove(self, path: str | Path) -> None:
        if (self.root / path).is_dir() and not (self.root / path).is_symlink():
            shutil.rmtree(self.root / path)
        else:
            (self.root / path).unlink()

    def link(self, path: str | Path, target: str) -> None:
        (self.root / target).mkdir(parents=True, exist_ok=True)
        (self.root / path).unlink(missing_ok=True)
        (self.root / path).symlink_to(self.root / target)

    def fake(self, command: str, body: str) -> None:
        self.write(f"fakes/{command}", f"#!/bin/sh\n{body}\n")
        (self.root / "fakes" / command).chmod(0o755)

    def set_kernel(self, release: str) -> None:
        self.fake("uname", f'[ "$1" = -m ] && echo aarch64 || echo {release}')

    def command(self, tool: str, *arguments: str) -> list[str]:
        # Busybox prefers its applets to PATH, but not to functions.
        fakes = "".join(f"{fake.name}() {{\n{fake.read_text()}}}\n"
                        for fake in (self.root / "fakes").iterdir())
        return [*self.shell, "-c", fakes + '. "$0"', str(SCRIPTS / tool), *arguments]

    def doctor(self) -> subprocess.CompletedProcess[str]:
        done = subprocess.run(self.command("ti-leds-doctor"), env=self.env, text=True,
                              capture_output=True, check=False, timeout=120)
        self.assertEqual(done.stderr, "")
        return done

    def add_chip(self, chip: str, name: str) -> Path:
        """Add a chip that works, with no LEDs yet. Returns its device's folder."""
        bus = "spi" if name.startswith("spi") else "i2c"
        device = self.root / f"sys/bus/{bus}/devices/{name}"
        node = f"{TREE}/{bus}/led-controller@{name[-2:].lstrip('.')}"
        self.append(CONFIG, f"dtoverlay={chip}")
        self.write(f"boot/firmware/overlays/{chip}.dtbo", "")
        self.append(f"{MODULES}/modules.dep",
                    f"updates/dkms/leds-{chip}.ko.xz: updates/dkms/ti-leds.ko.xz")
        self.write(f"sys/module/ti_leds/holders/leds_{chip}", "")
        self.write(f"{node}/compatible", f"ti,{chip}\0")
        self.write(device / "uevent", "")
        self.link(device / "of_node", node)
        self.link(device / "subsystem", f"sys/bus/{bus}")
        self.link(device / "driver", f"sys/bus/{bus}/drivers/leds-{chip}")
        self.write(f"sys/kernel/debug/ti-leds/{name}", f"chip {chip}: awake\n")
        return device

    def add_led(self, device: Path, name: str, **files: str) -> Path:
        defaults = {"brightness": "0", "max_brightness": "255", "trigger": "[none] timer pattern",
                    "uevent": "OF_NAME=led"}
        led = device / "leds" / name
        for file, content in (defaults | files).items():
            self.write(led / file, content + "\n")
            if file in ("max_brightness", "multi_index", "fault"):
                (led / file).chmod(0o444)
        return led


class WorkingPi(FakeSystem):
    """A TCA6507 with one lit LED, for a test to break and ti-leds-doctor to look at."""

    def setUp(self) -> None:
        super().setUp()
        self.device = self.add_chip("tca6507", "1-0045")
        self.led = self.add_led(self.device, "front door", brightness="100")

    def expect(self, problems: int, *texts: str) -> str:
        done = self.doctor()
        self.assertEqual(done.stdout.count("PROBLEM"), problems, done.stdout)
        self.assertEqual(done.returncode, int(problems > 0))
        for text in texts:
            self.assertIn(text, done.stdout)
        return done.stdout
