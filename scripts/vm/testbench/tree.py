# SPDX-License-Identifier: GPL-2.0-only
"""Device trees: the simulated board, and overlays for it."""

from pathlib import Path
from typing import Sequence

from . import host


def machine(cpus: int) -> list[str]:
    """
    The QEMU command for the simulated board.

    Before 8.1, QEMU can go on running code that another CPU has patched. If that is the
    freezer's static key, a kernel thread neither sleeps nor freezes, and the suspend fails.
    """
    program = host.script("vm/recent-qemu") if cpus > 1 else "qemu-system-aarch64"
    return [str(program), "-machine", "virt", "-cpu", "cortex-a53", "-smp", str(cpus), "-m", "384",
            "-nodefaults", "-display", "none"]


def preprocess(source: str, includes: Sequence[Path] = ()) -> str:
    """Run the C preprocessor over device-tree source, as the kernel's build does."""
    return host.run(host.cross_prefix() + "gcc", "-E", "-P", "-nostdinc", "-undef", "-D__DTS__",
                    "-x", "assembler-with-cpp", *(f"-I{folder}" for folder in includes), "-",
                    stdin=source)


def compile_tree(source: str, output: Path, *options: str) -> Path:
    """Compile a tree or an overlay."""
    output.parent.mkdir(parents=True, exist_ok=True)
    host.run("dtc", "-q", *options, "-I", "dts", "-O", "dtb", "-o", output, "-", stdin=source)
    return output


def extend(base: Path, addition: str, output: Path, overlays: Sequence[Path]) -> Path:
    """Add a file of kunit/boards to a compiled tree, and overlays as a Pi's firmware would."""
    source = host.run("dtc", "-q", "-I", "dtb", "-O", "dts", base)
    source += preprocess((host.TOP / "kunit/boards" / addition).read_text())
    compile_tree(source, output, "-@")
    if overlays:
        host.run("fdtoverlay", "-i", output, "-o", output, *overlays)
    return output


def board(folder: Path, cpus: int, overlays: Sequence[Path] = ()) -> Path:
    """Build the simulated board's tree in the folder."""
    virt = folder / f"virt-{cpus}.dtb"
    host.run("sh", "-c", '"$@" 2>/dev/null', "sh", *machine(cpus), "-machine", f"dumpdtb={virt}")
    return extend(virt, "pi.dtsi", folder / f"board-{cpus}.dtb", overlays)
