# SPDX-License-Identifier: GPL-2.0-only
"""The manual's recipes, taken out of its pages so that the tests run what readers copy."""

import re
import textwrap
from pathlib import Path

from . import host, tree
from .guest import Guest

BLOCK = re.compile(r"^\.\. code-block:: (\w+)\n +:name: recipe-(\S+)\n((?:\n| +.*\n)+)", re.M)


def set_parameter(overlay: Path, name: str, value: str) -> None:
    """Do as a Pi's firmware does, for a parameter that sets strings, flags or single cells."""
    paths, nodes = {}, []
    for line in host.run("dtc", "-q", "-I", "dtb", "-O", "dts", overlay).splitlines():
        words = line.split()
        if line.endswith("{"):
            nodes.append(words[0])
        elif words == ["};"]:
            nodes.pop()
        elif words[:1] == ["phandle"]:
            paths[int(words[2].strip("<>;"), 16)] = "/" + "/".join(nodes[1:])

    override = host.run("fdtget", "-t", "bu", overlay, "/__overrides__", name)
    for phandle, target in re.findall(rb"(?s)(....)(.*?)\0", bytes(map(int, override.split()))):
        node = paths.get(int.from_bytes(phandle, "big"))
        found = re.fullmatch(r"([\w,-]+)(?:(\?)|:(\d+)(?:=(\d+))?)?", target.decode())
        if not node or not found:
            host.die(f"the tests cannot apply the overlay parameter {name}")
        prop, flag, offset, fixed = found.groups()
        if offset:
            cells = host.run("fdtget", "-d", "", overlay, node, prop).split()
            index = int(offset) // 4
            cells += ["0"] * (index + 1 - len(cells))
            cells[index] = fixed or value
            host.run("fdtput", "-t", "u", overlay, node, prop, *cells)
        else:
            host.run("fdtput", "-t", "s", overlay, node, prop, *([] if flag else [value]))


def add_config(guest: Guest, text: str, name: str) -> None:
    """The shipped overlay that these lines of config.txt load, with their parameters."""
    chip, *parameters = ",".join(re.findall(r"(?m)^dt(?:overlay|param)=(.*)", text)).split(",")
    guest.add(name, guest.root / f"overlays/{chip}.dtbo")
    for parameter in parameters:
        key, _, value = parameter.partition("=")
        set_parameter(guest.root / name, key, value)


def add(guest: Guest, includes: Path) -> None:
    """Each code block named recipe-NAME becomes /recipes/NAME, with an ending for its language."""
    for page in host.TOP.glob("Documentation/**/*.rst"):
        for language, name, body in BLOCK.findall(page.read_text()):
            text = textwrap.dedent(body).strip("\n") + "\n"
            if language == "dts":
                tree.compile_tree(tree.preprocess(text, [includes]),
                                  guest.root / f"recipes/{name}.dtbo")
            elif language == "ini":
                add_config(guest, text, f"recipes/{name}.dtbo")
            else:
                guest.write(f"recipes/{name}.{language}", text)
