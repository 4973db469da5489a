# SPDX-License-Identifier: GPL-2.0-only
"""Random device-tree nodes for each chip: sound ones, with a few things then made wrong."""

import random

from . import tree
from .chips import CHIPS
from .guest import Guest

TREES_PER_CHIP = 30

# What a TLC6C5816 may share its chain with, and the number of outputs
PLAIN_REGISTERS = {"tpic6c596": 8, "tlc6c598": 8, "tlc6c5912": 12}

LED_PROPERTIES = ('label = "led{n}"', "color = <{n}>", 'function = "status"',
                  "function-enumerator = <{n}>", 'default-state = "on"', "max-brightness = <100>",
                  'linux,default-trigger = "timer"', 'linux,default-trigger = "heartbeat"',
                  "retain-state-shutdown", "default-brightness = <{n}>", "active-low",
                  "ti,dark-in-suspend",
                  # Each of these only draws a warning.
                  "led-max-microamp = <20000>", "panic-indicator", "default-intensity = <{n}>")
COLOR_PROPERTIES = ("default-intensity = <0>", "default-intensity = <100>", "active-low",
                    "active-high", "led-max-microamp = <20000>")
MULTI_PROPERTIES = ('default-state = "on"', "default-brightness = <40>", "active-low")
CHILD_NAMES = ("reg", "label", "color", "function", "function-enumerator", "default-state",
               "max-brightness", "linux,default-trigger", "led-sources", "compatible", "status",
               "ti,diagnostics", "ti,gated-chips", "default-brightness", "default-intensity",
               "active-low", "active-high", "led-max-microamp")
CHIP_NAMES = ("#daisy-chained-devices", "ti,all-call-address", "ti,sub-call-addresses",
              "ti,software-reset", "ti,default-leds", "gpio-controller", "ti,chain-parts",
              "#gpio-cells", "#pwm-cells", "ti,brightness-percent")
# Any name with any value would seldom come to these.
CHILD_MISTAKES = (('compatible = "gpio"',), ('compatible = "gpio"', 'default-state = "keep"'),
                  ('compatible = "gpio"', 'default-state = "on"'), ("active-low", "active-high"),
                  ("default-brightness = <2 3>",), ("default-intensity",))
VALUES = ("", ' = ""', ' = "keep"', ' = "gpio"', ' = "disabled"', ' = ".."', ' = "a/b"',
          f' = "{"long" * 30}"', " = <0>", " = <1>", " = <2 3>", " = <6>", " = <15>", " = <16>",
          ' = "tlc6c598"', ' = "tlc6c5912", "tlc6c5816"',
          " = <65>", " = <0x4b>", " = <0xffffffff>", " = [41]", f" = <{'1 ' * 40}>")


class Node:
    """A node whose properties are kept by name, so that a second one replaces the first."""

    def __init__(self, name: str, *properties: str) -> None:
        self.name = name
        self.properties: dict[str, str] = {}
        self.children: dict[str, "Node"] = {}
        for text in properties:
            self.set(text)

    def set(self, text: str) -> None:
        self.properties[text.split(" = ")[0]] = text

    def add(self, child: "Node") -> "Node":
        self.children[child.name] = child
        return child

    def descendants(self) -> list["Node"]:
        return [node for child in self.children.values() for node in [child, *child.descendants()]]

    def __str__(self) -> str:
        body = [f"{text};" for text in self.properties.values()]
        return "\n".join([f"{self.name} {{", *body, *map(str, self.children.values()), "};"])


def some(rng: random.Random, properties: tuple[str, ...]) -> list[str]:
    return rng.sample(properties, rng.randint(0, 1))


def add_leds(rng: random.Random, top: Node, free: list[int]) -> list[int]:
    """Take outputs from free. Returns those of the plain LEDs, of which there is at least one."""
    if rng.random() < 0.5:
        multi = top.add(Node("multi-led@0", "color = <9>", *some(rng, MULTI_PROPERTIES)))
        for color in (1, 2, 3):
            output = free.pop()
            multi.add(Node(f"led@{output:x}", f"reg = <{output}>", f"color = <{color}>",
                           *some(rng, COLOR_PROPERTIES)))
    outputs = [free.pop() for _ in range(rng.randint(1, 4))]
    for output in outputs:
        top.add(Node(f"led@{output:x}", f"reg = <{output}>",
                     *(text.format(n=output % 8) for text in rng.sample(LED_PROPERTIES, 3))))
    return outputs


def add_lines(rng: random.Random, top: Node, free: list[int], readable: bool) -> None:
    top.set("gpio-controller")
    top.set("#gpio-cells = <2>")
    for output in free[:rng.randint(0, 2)]:
        line = top.add(Node(f"{rng.choice(('gpio', 'relay'))}@{output:x}", f"reg = <{output}>",
                            'compatible = "gpio"'))
        if readable and rng.random() < 0.5:
            line.set('default-state = "keep"')


def sound_node(rng: random.Random, chip: str) -> Node:
    row = CHIPS[chip]
    address, outputs, banks = row.address, row.outputs, len(row.generators)
    top = Node(f"led-controller@{address:x}", f'compatible = "{row.compatible}"',
               f"reg = <{address}>")
    parts = [chip]
    if chip == "tlc6c5816" and rng.random() < 0.5:
        parts += rng.choices([chip, *PLAIN_REGISTERS], k=rng.randint(1, 4))
        rng.shuffle(parts)
        top.set("ti,chain-parts = " + ", ".join(f'"{part}"' for part in parts))
        outputs = sum(PLAIN_REGISTERS.get(part, outputs) for part in parts)
    plain = [place for place, part in enumerate(parts) if part != chip]
    free = rng.sample(range(outputs), outputs)
    leds = add_leds(rng, top, free)
    if rng.random() < 0.6:
        bank = top.add(Node(f"bank-{rng.randrange(banks)}"))
        if chip == "tlc6c5816":
            bank.set("pwms = <&pwm 0 1000000 1>")
        else:
            sources = leds[:2] + [free.pop() for _ in free[:rng.randint(0, 1)]]
            bank.set(f"led-sources = <{' '.join(map(str, sources))}>")
        if plain:
            bank.set(f"ti,gated-chips = <{rng.choice(plain)}>")
        if rng.random() < 0.5:
            bank.add(Node("dimmer", *some(rng, ("default-brightness = <40>",))))
            # No line may be under a gate that dims; damage() puts some there.
            if chip == "tlc6c5816":
                free.clear()
    if chip == "lp3943" and rng.random() < 0.5:
        top.set(f"#pwm-cells = <{rng.choice((2, 3))}>")
    if rng.random() < 0.5:
        add_lines(rng, top, free, readable=chip != "tlc6c5816")
    return top


def damage(rng: random.Random, top: Node) -> None:
    node = rng.choice(top.descendants())
    choice = rng.random()
    if choice < 0.4:
        node.set(rng.choice(CHILD_NAMES) + rng.choice(VALUES))
    elif choice < 0.55:
        for text in rng.choice(CHILD_MISTAKES):
            node.set(text)
    elif choice < 0.7:
        top.set(rng.choice(CHIP_NAMES) + rng.choice(VALUES))
    elif choice < 0.8 and node.properties:
        del node.properties[rng.choice(sorted(node.properties))]
    else:
        name = rng.choice(("bank-7", "bank-x", "bank-01", "dimmer", "multi-led@1f", "led@1f",
                           "gpio@1f"))
        rng.choice((top, node)).add(Node(name, f"reg = <{rng.randrange(20)}>"))


def add_trees(guest: Guest, seed: int, scale: int) -> None:
    """Put each tree, and its source, in /fuzz/CHIP."""
    for chip, row in CHIPS.items():
        rng = random.Random(f"{seed} {chip}")
        for index in range(TREES_PER_CHIP * scale):
            top = sound_node(rng, chip)
            for _ in range(rng.randint(0, 2)):
                damage(rng, top)
            source = f"/dts-v1/;\n/plugin/;\n&{row.bus}1 {{\n{top}\n}};\n"
            guest.write(f"fuzz/{chip}/{index}.dts", source)
            tree.compile_tree(source, guest.root / f"fuzz/{chip}/{index}.dtbo")
