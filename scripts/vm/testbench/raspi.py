# SPDX-License-Identifier: GPL-2.0-only
"""QEMU's Raspberry Pi 3, with QEMU's own devices in the places of the chips."""

from pathlib import Path
from typing import Sequence

from . import host, qemu, tree
from .guest import Guest

MODULES = ("bcm2835_wdt", "i2c_bcm2835", "i2c_dev", "pwm_bcm2835", "spi_bcm2835")

# An EEPROM takes its address modulo its size, which drops a command's auto-increment flag.
STAND_INS = ("pca9552,address=0x60", "at24c-eeprom,address=0x45,rom-size=16",
             "at24c-eeprom,address=0x20,rom-size=32")

# QEMU has no power domains, and their driver would fault.
OPTIONS = "initcall_blacklist=bcm2835_power_driver_init"


def board(guest: Guest) -> Path:
    """Debian's tree with the shipped overlays, and with a dimmer on the TLC6C5816's G1."""
    debian = next(guest.kernel.build.parents[1].rglob("bcm2837-rpi-3-b.dtb"))
    output = tree.extend(debian, "raspi3b.dtsi", guest.folder / "raspi3b.dtb", guest.overlays())
    # What the overlay's g1_pwm=0 does. Only the Pi's own tools apply parameters.
    bank = "/soc/spi@7e204000/led-controller@0/bank-0"
    host.run("fdtput", "-t", "s", output, bank, "status", "okay")
    host.run("fdtput", "-t", "s", output, f"{bank}/dimmer", "label", "gate")
    return output


def command(guest: Guest, script: Sequence[str], options: str) -> list[str]:
    """The QEMU command that boots a packed guest on the Pi, in real time."""
    words = [str(host.script("vm/recent-qemu")), "-machine", "raspi3b", "-nodefaults",
             "-display", "none"]
    for device in STAND_INS:
        words += ["-device", f"{device},bus=i2c-bus.1"]
    return words + qemu.boot_words(guest, board(guest), script, f"{options} {OPTIONS}")
