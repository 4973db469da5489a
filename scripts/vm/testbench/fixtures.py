# SPDX-License-Identifier: GPL-2.0-only
"""What the tests need in the guest, beyond busybox and the modules."""

import re
from pathlib import Path

from . import fuzz, host, recipes, tree
from .chips import CHIPS
from .guest import Guest, debian_files

RIG_VARIANTS = 5
PACKAGES = ("brightnessctl", "device-tree-compiler", "gpiod", "kmod", "libacl1", "libblkid1",
            "libc6", "libcap2", "libfdt1", "libgpiod2", "libkmod2", "liblzma5", "libpcre2-8-0",
            "libselinux1", "libssl3", "libyaml-0-2", "libzstd1", "udev")
PROGRAMS = ("brightnessctl", "dtc", "gpiodetect", "gpioget", "gpioinfo", "gpioset", "kmod",
            "udevadm", "python3")
PYTHON_PACKAGES = ("libexpat1", "libpython3.11-minimal", "python3-minimal", "python3.11-minimal",
                   "zlib1g")
# What Python needs to start. The recipes use only modules that are built into it.
PYTHON_FILES = ("os.py", "encodings/__init__.py", "encodings/aliases.py", "encodings/utf_8.py")


def add_debian_programs(guest: Guest, prefix: str) -> None:
    """Debian's own arm64 programs, with the libraries that they load."""
    files, python = debian_files("programs", PACKAGES), debian_files("python", PYTHON_PACKAGES)
    for name in PYTHON_FILES:
        guest.add(f"usr/lib/python3.11/{name}", python / "usr/lib/python3.11" / name)
    (guest.root / "usr/lib/python3.11/lib-dynload").mkdir()
    paths = {path.name: path for pattern in ("bin/*", "lib/aarch64-linux-gnu/*")
             for folder in (files, files / "usr", python, python / "usr")
             for path in folder.glob(pattern)}
    wanted = list(PROGRAMS)
    for name in wanted:
        guest.add(f"usr/bin/{name}" if name in PROGRAMS else f"lib/{name}", paths[name])
        dynamic = host.run(f"{prefix}readelf", "-d", paths[name])
        needed = re.findall(r"\(NEEDED\).*\[(.*)\]", dynamic)
        wanted += [library for library in needed if library not in wanted]


def add_gta04(guest: Guest, source: Path) -> None:
    """The TCA6507 node of a real board, straight from the kernel's source."""
    text = next((source / "arch/arm/boot/dts").rglob("omap3-gta04.dtsi")).read_text()
    node = re.search(r"^\t\S*\s*tca6507@45 \{$.*?^\t\};", text, re.M | re.S)
    if not node:
        host.die("omap3-gta04.dtsi has no TCA6507 node in this kernel")
    tree.compile_tree(f"/dts-v1/; /plugin/; &i2c1 {{ {node[0]} }};",
                      guest.root / "trees/gta04.dtbo")


def add_rigs(guest: Guest) -> None:
    """The boards of the KUnit suites: each variant, for each chip."""
    text = (host.TOP / "kunit/boards/rig.dtso").read_text()
    for name, chip in CHIPS.items():
        pin, flags = chip.facts["PIN"].split(",")
        macros = {name.upper(): "", "COMPATIBLE": f'"{chip.compatible}"',
                  "BUS": f"&{chip.bus}1", "NODE": f"leds@{chip.address:x}", "ADDRESS": chip.address,
                  "PIN": f"{pin}-gpios = <&gpio 4 {flags}>",
                  "SUPPLY": f"{chip.facts['SUPPLY']}-supply",
                  "LAST_BANK": f"bank-{len(chip.generators) - 1}"}
        for variant in range(RIG_VARIANTS):
            head = "".join(f"#define {macro} {value}\n"
                           for macro, value in (macros | {"VARIANT": variant}).items())
            tree.compile_tree(tree.preprocess(head + text),
                              guest.root / f"trees/rig-{name}-{variant}.dtbo")


def add_released(guest: Guest) -> None:
    """The released interface, with the trees that it is listed for."""
    folder = host.TOP / "kunit/released"
    guest.add("released/interface", folder / "interface")
    for source in folder.rglob("*.dts"):
        name = str(source.relative_to(folder).with_suffix("")).removesuffix("-overlay")
        tree.compile_tree(source.read_text(), guest.root / f"released/{name}.dtbo",
                          "-i", str(source.parent))


def add_all(guest: Guest, seed: int, scale: int) -> None:
    prefix = host.cross_prefix()
    source = (guest.kernel.build / "source").resolve()
    if host.run("dpkg", "--print-architecture").strip() != "arm64":
        host.need("libc6-dev-arm64-cross")

    add_debian_programs(guest, prefix)
    add_gta04(guest, source)
    add_rigs(guest)
    add_released(guest)
    fuzz.add_trees(guest, seed, scale)
    recipes.add(guest, source / "include")

    guest.add("tests", host.TOP / "kunit/system")
    guest.add("tests/lib", host.TOP / "kunit/guest")
    guest.add_tools()
    # Static, since the host's C library may be later than the guest's.
    for program in host.TOP.glob("kunit/guest/*.c"):
        host.run(f"{prefix}gcc", "-O2", "-Wall", "-Werror", "-static", "-s",
                 "-o", guest.root / "usr/bin" / program.stem, program)
