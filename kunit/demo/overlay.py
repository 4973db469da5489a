# SPDX-License-Identifier: GPL-2.0-only
"""An overlay that a person wrote: compile it, and say plainly if it cannot fit the board."""

import subprocess
from pathlib import Path

from testbench import host

BLOB_MAGIC = b"\xd0\x0d\xfe\xed"


def fdtget(*arguments: object) -> list[str]:
    """The words that fdtget prints. There are none if the node or property is missing."""
    return subprocess.run(["fdtget", *map(str, arguments)], capture_output=True, text=True,
                          errors="replace").stdout.split()


def build(source: Path, includes: Path, output: Path) -> Path:
    """Compile it, unless it is a blob already. Errors name the source's own lines."""
    data = source.read_bytes()
    if data.startswith(BLOB_MAGIC) and int.from_bytes(data[4:8], "big") <= len(data):
        return source
    if source.suffix in (".dtbo", ".dtb"):
        host.die(f"{source} is not a whole compiled device tree",
                 "give its source, or compile it again with dtc")

    compiler = host.shell_library("cross_prefix", "arm64").strip() + "gcc"
    expanded = output.with_suffix(".dts")
    for command in ([compiler, "-E", "-nostdinc", "-undef", "-D__DTS__", f"-I{includes}",
                     "-x", "assembler-with-cpp", "-o", expanded, source],
                    ["dtc", "-q", "-i", source.parent, "-I", "dts", "-O", "dtb", "-o", output,
                     expanded]):
        if subprocess.run([str(word) for word in command]).returncode:
            host.die(f"{source} does not compile",
                     "mend the line named above; an overlay starts with /dts-v1/; and /plugin/;")
    return output


def check_fit(name: Path, blob: Path, board: Path) -> None:
    """Every label and path that the overlay refers to must be on the board."""
    nodes = fdtget("-l", blob, "/")
    if not any("__overlay__" in fdtget("-l", blob, f"/{node}") for node in nodes):
        host.die(f"{name} is not an overlay: it changes no node of the board",
                 "start it with /dts-v1/; and /plugin/; and put the chip in, say, &i2c1 { };")

    labels = fdtget("-p", board, "/__symbols__")
    advice = f"the board's labels are: {' '.join(sorted(labels))}"
    for label in fdtget("-p", blob, "/__fixups__"):
        if label not in labels:
            host.die(f"{name} refers to &{label}, which the simulated board lacks", advice)
    for node in nodes:
        for path in fdtget("-t", "s", blob, f"/{node}", "target-path"):
            if not fdtget("-p", board, path):
                host.die(f"{name} refers to {path}, which the simulated board lacks", advice)
