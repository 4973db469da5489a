# SPDX-License-Identifier: GPL-2.0-only
"""The guest's file system: busybox, the modules, and whatever a caller adds."""

import lzma
import os
import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import Iterable

from . import chips, host


@dataclass
class Kernel:
    """An arm64 kernel: its image, a folder to build modules in, and its own modules to take."""

    image: Path
    build: Path
    release: str
    modules: list[Path]
    # As in modules.builtin, by which modprobe knows that there is nothing to load
    built_in: str = ""


def test_kernel(series: str) -> Kernel:
    """Build one of the test kernels, or the tree in KSRC."""
    host.script("vm/host")
    build = host.script("vm/kernel", series)
    names = (build / "modules.order").read_text().split()
    return Kernel(build / "arch/arm64/boot/Image", build,
                  (build / "include/config/kernel.release").read_text().strip(),
                  [(build / name).with_suffix(".ko") for name in names])


def stock_kernel(modules: Iterable[str]) -> Kernel:
    """Debian's own kernel, with those of these modules that it has, and what they depend on."""
    host.script("vm/host")
    build = host.script("vm/stock-kernel")
    root, release = build.parents[2], build.name.removeprefix("linux-headers-")
    folder = root / "lib/modules" / release
    paths = {path.name.split(".")[0].replace("-", "_"): path
             for path in (folder / "kernel").rglob("*.ko*")}
    wanted = [name for name in modules if name in paths]
    for name in wanted:
        needed = host.run("modinfo", "-F", "depends", paths[name]).strip().replace("-", "_")
        wanted += [other for other in needed.split(",") if other and other not in wanted]
    return Kernel(root / f"boot/vmlinuz-{release}", build, release,
                  [paths[name] for name in wanted], (folder / "modules.builtin").read_text())


def debian_files(name: str, packages: Iterable[str]) -> Path:
    """Unpack arm64 packages of Debian 12 into the cache, once, and return the folder."""
    folder = host.CACHE / "guest" / name
    wanted = " ".join(packages)
    stamp = folder / ".packages"
    if not stamp.exists() or stamp.read_text() != wanted:
        host.script("vm/debian", "unpack", "bookworm", "arm64", folder, *wanted.split())
        stamp.write_text(wanted)
    return folder


class Guest:
    """A root file system being put together below .build."""

    def __init__(self, name: str, kernel: Kernel) -> None:
        self.kernel = kernel
        self.folder = host.BUILD / "guest" / name
        self.root = self.folder / "root"
        self.modules = host.script("vm/modules", kernel.build)
        shutil.rmtree(self.folder, ignore_errors=True)

        self.add("bin/busybox", debian_files("busybox", ["busybox-static"]) / "bin/busybox")
        self.add("init", host.TOP / "kunit/guest/init")
        self.add("etc/modprobe.d/ti-leds.conf", host.TOP / "scripts/packaging/ti-leds.conf")
        self.write("etc/chips.sh", chips.as_shell())
        self.add("overlays", host.script("packaging/overlays"))
        self._add_modules()

    def add(self, name: str, source: Path) -> None:
        """Copy a file or a folder to a path in the guest. A file is unpacked if it is .xz."""
        target = self.root / name
        target.parent.mkdir(parents=True, exist_ok=True)
        if source.is_dir():
            shutil.copytree(source, target, dirs_exist_ok=True)
        elif source.suffix == ".xz":
            target.write_bytes(lzma.decompress(source.read_bytes()))
        else:
            shutil.copy(source, target)

    def write(self, name: str, text: str) -> None:
        """Create a file in the guest."""
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        (self.root / name).write_text(text)

    def add_tools(self) -> None:
        """Install ti-leds-doctor and ti-leds-check."""
        for tool in host.TOP.glob("scripts/tools/ti-leds-*"):
            self.add(f"usr/bin/{tool.name}", tool)
        self.add("usr/share/ti-leds", host.TOP / "scripts/tools")

    def overlays(self) -> list[Path]:
        """The shipped overlays, compiled."""
        return [self.root / f"overlays/{chip}.dtbo" for chip in chips.CHIPS]

    def _add_modules(self) -> None:
        """Ours go where they win over the kernel's own of the same name."""
        folder = f"lib/modules/{self.kernel.release}"
        for module in self.kernel.modules:
            self.add(f"{folder}/kernel/{module.name.removesuffix('.xz')}", module)
        for module in self.modules.rglob("*.ko"):
            self.add(f"{folder}/updates/{module.name}", module)
        for name in ("modules.order", "modules.builtin.modinfo"):
            self.write(f"{folder}/{name}", "")
        self.write(f"{folder}/modules.builtin", self.kernel.built_in)
        host.run("depmod", "-b", self.root, "-C", os.devnull, self.kernel.release)

    def pack(self) -> Path:
        """Make the initramfs, once everything has been added."""
        output = self.folder / "initramfs.cpio"
        host.run("sh", "-c", 'cd "$1" && find . | cpio -o -H newc -R 0:0 --quiet >"$2"', "sh",
                 self.root, output)
        return output
