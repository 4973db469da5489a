# SPDX-License-Identifier: GPL-2.0-only
"""This project's files as the newest kernel is to have them: where they go, and their text."""

import re
from collections.abc import Collection, Mapping
from pathlib import PurePosixPath

DRIVERS = "drivers/leds/ti"
LIBRARY = f"{DRIVERS}/ti-leds"
CORE = f"{LIBRARY}/core.c"
MANUAL = "Documentation/leds/ti"
PROJECT = "The ti-leds project <ti-leds@example.org>"

# What each use of compat.h comes to on the newest kernel, and what only that kernel can spell
NATIVE = (
    (r'(?<=\n\n)#include "compat\.h"\n\n|#include "compat\.h"\n', ""),
    (r"TI_LEDS_I2C_PROBE", "probe"),
    (r"TI_LEDS_UEVENT_CONST", "const"),
    (r"TI_LEDS_GPIO_SETTERS\(.*\)\n\n", ""),
    (r"TI_LEDS_(?:GPIO_SETTER|PWM_GET_STATE)\((\w+)\)", r"\1"),
    (r",\s+TI_LEDS_GPIO_SET_CAN_FAIL", ", true"),
    (r"\bkzalloc\(sizeof\((\*[\w>-]+)\), GFP_KERNEL\)", r"kzalloc_obj(\1)"),
    (r"ti_leds_set_color\((\w+), (\w+)\)", r"\1->color = \2"),
    (r"ti_leds_set_max_intensity\(&(\S+), (\w+)\)", r"\1.max_intensity = \2"),
)

PAGE = (
    (r"(?m)^\.\. out-of-tree: the next paragraph\n\n(?:.+\n)+\n?", ""),
    (r"(?ms)^\.\. out-of-tree: the rest.*", ""),
    (r"(?m)^ +:name: recipe-.*\n", ""),
    (r":download:`([^`<]*?)\s*<(?:\.\./)?(ABI/[^>]*)>`", r"\1 (Documentation/\2)"),
    (r"drivers/leds/", f"{DRIVERS}/"),
    (r"\n+\Z", "\n"),
)

# In a header of the library, a file's name without its folder, then all that is declared for it
SECTION = re.compile(r"(?ms)^/\* ([\w-]+\.c) \*/\n.*?(?=^/\* [\w-]+\.c \*/|^#endif)")


class Mismatch(Exception):
    """The sources have changed in a way that the rules here do not cover."""


def place(path: str) -> str:
    """Where a file goes."""
    if path.startswith("drivers/leds/"):
        return path.replace("drivers/leds", DRIVERS, 1)
    return f"{MANUAL}/{PurePosixPath(path).name}" if path.endswith(".rst") else path


def rewrite(text: str, rules: Collection[tuple[str, str]]) -> str:
    for pattern, replacement in rules:
        text = re.sub(pattern, replacement, text)
    return text


def check_native(sources: Collection[str], compat: str) -> None:
    """Each rule must be needed, and no use of compat.h may be left after them."""
    text = "".join(sources)
    for pattern, _ in NATIVE:
        if not re.search(pattern, text):
            raise Mismatch(f"no source has {pattern} any more")
    text = rewrite(text, NATIVE)
    for name in ("compat.h", *re.findall(r"(?i)\bti_leds_\w+", compat)):
        if re.search(rf"\b{name}\b", text):
            raise Mismatch(f"no rule replaces a use of {name}")


def without_later_files(files: Mapping[str, str], whole: Mapping[str, str]) -> dict[str, str]:
    """These files of the whole, less what declares and calls those that later patches add."""
    files = dict(files)
    if CORE not in files and any(path.startswith(LIBRARY) for path in files):
        # A module does not link without its licence.
        files[CORE] = "".join([whole[CORE].splitlines(True)[0], "\n#include <linux/module.h>\n\n",
                               *re.findall(r"(?m)^MODULE_.*\n", whole[CORE])])
    paths = {PurePosixPath(path).name: path for path in whole if path.startswith(LIBRARY)}
    for header in (path for path in files if path.startswith(LIBRARY) and path.endswith(".h")):
        for section in SECTION.finditer(files[header]):
            if section[1] not in paths:
                raise Mismatch(f"{header} has a section for {section[1]}, which no patch has")
            if paths[section[1]] not in files:
                files[header] = files[header].replace(section[0], "")

    later = [path for path in whole
             if path.startswith(LIBRARY) and path.endswith(".c") and path not in files]
    for path in later:
        for name in re.findall(r"(?m)^(?!static)\w[\w *]*\b(ti_leds_\w+)\(", whole[path]):
            # A statement of its own with any condition, or a later link in a chain of ?:
            call = rf"(?m)^(?:\tif \(.*\)\n\t)?\tret = {name}\(\w+\);\n|\s\?:\s+{name}\(\w+\)"
            call += rf"|^\t{name}\(\);\n"
            if CORE in files:
                files[CORE] = re.sub(call, "", files[CORE])
            for user, text in files.items():
                if user.startswith(DRIVERS) and re.search(rf"(?m)^\t(?! \*|/\*).*\b{name}\b", text):
                    raise Mismatch(f"{user} uses {name}(), but a later patch adds {path}")
    return files


def links(text: str, present: Collection[str], whole: Collection[str]) -> str:
    """All pages are in one folder. One that a later patch adds is named, but not yet linked."""
    def link(found: re.Match[str]) -> str:
        title, page = found[1], PurePosixPath(found[2]).name
        if place(f"{page}.rst") not in whole:
            raise Mismatch(f"a page links to {page}.rst, which no patch has")
        if place(f"{page}.rst") not in present:
            return title or f"``{page}.rst``"
        return f":doc:`{title} <{page}>`" if title else f":doc:`{page}`"

    return re.sub(r":doc:`(?:([^`<]*?)\s*<)?([^`<>]*)>?`", link, text)


def index(text: str, present: Collection[str]) -> str:
    """With a table of the pages that are there."""
    pages = [PurePosixPath(path).stem for path in present
             if path.startswith(MANUAL) and not path.endswith("/index.rst")]
    return text + "\n.. toctree::\n   :maxdepth: 1\n\n" + "".join(f"   {page}\n" for page in pages)


def convert(path: str, text: str, present: Collection[str], whole: Collection[str], sender: str,
            before: str) -> str:
    """A file's text in a tree that has part of the whole, and had that text in its place."""
    if path.endswith(".rst"):
        text = links(rewrite(text, PAGE), present, whole)
        return index(text, present) if path.endswith("/index.rst") else text
    if path.endswith((".c", ".h")):
        return rewrite(text, NATIVE)
    # A binding keeps the maintainers that it has.
    kept = re.search(r"(?m)^maintainers:\n((?:  - .*\n)+)", before)
    if kept:
        text = text.replace("maintainers:\n", kept[0])
    return text.replace(PROJECT, sender)


def kconfig(text: str, chips: Collection[str]) -> str:
    """The library's entry, and those of these chips."""
    head, *entries = re.split(r"\n(?=config )", text)
    wanted = [f"LEDS_{name.upper()}" for name in ("ti_core", *chips)]
    if missing := set(wanted) - {entry.split()[1] for entry in entries}:
        raise Mismatch(f"Kconfig has no entry for {min(missing)}")
    return "\n".join([head, *(entry for entry in entries if entry.split()[1] in wanted)])


def makefile(text: str, present: Collection[str], chips: Collection[str]) -> str:
    """The rules for the files that are there, with none of what a build outside the tree needs."""
    objects = [str(PurePosixPath(path).relative_to(DRIVERS).with_suffix(".o")) for path in present
               if path.startswith(LIBRARY) and path.endswith(".c")]
    optional = [line for line in re.findall(r"(?m)^ti-leds-\$\(.*\n", text)
                if line.split()[-1] in objects]
    lines = [f"ti-leds-y\t\t\t+= {name}\n" for name in sorted(objects)
             if not any(line.endswith(f" {name}\n") for line in optional)]
    drivers = [line for line in re.findall(r"(?m)^(?:obj|leds)-.*\n", text)
               if any(f"leds-{chip}" in line for chip in chips)]
    return "".join([text.splitlines(True)[0], "\nobj-$(CONFIG_LEDS_TI_CORE)\t+= ti-leds.o\n",
                    *lines, *optional, "\n" if drivers else "", *drivers])
