# SPDX-License-Identifier: GPL-2.0-only
"""The chips, the drivers that can run each, and the trees that bind them."""

from dataclasses import dataclass

from testbench import chips

FULL = 255
I2C_HZ = 100_000
SPI_HZ = 1_000_000


@dataclass(frozen=True)
class Chip:
    """A chip or a chain, as its datasheet describes it."""

    name: str
    address: int
    outputs: int
    level_step: int     # between the levels that an output can show
    waves: int          # blink rates that it times by itself
    per_selector: int = 0   # outputs that one register switches
    per_level: int = 0      # levels that one register holds
    level_stride: int = 1   # from one such register to the next
    generators: int = 0     # if levels need one, how many it has, those for blinks included
    ready_ms: int = 0       # the longest that a generator may stand still after a change
    fades: bool = False
    spi_hz: int = 0
    on_pi5: bool = False    # on an SPI controller like that of the Raspberry Pi 5

    @property
    def device(self) -> str:
        return f"spi{1 + self.on_pi5}.0" if self.spi_hz else f"1-{self.address:04x}"

    @property
    def dims(self) -> bool:
        return self.level_step < FULL

    @property
    def units(self) -> int:
        return self.outputs // 16 if self.spi_hz else 1

    def wire_us(self, clocks: float) -> float:
        return clocks * 1e6 / (self.spi_hz or I2C_HZ)


CHIPS = tuple(
    Chip(row.name.upper(), row.address, row.outputs, row.number("STEP"), row.number("WAVES"),
         row.number("PER_SELECTOR"), row.number("PER_LEVEL"), row.number("LEVEL_STRIDE"),
         row.number("LEVELS"), row.number("STILL_MS"), bool(row.facts["FADES"]),
         SPI_HZ if row.bus == "spi" else 0) for row in chips.CHIPS.values())


@dataclass(frozen=True)
class Driver:
    """Ours, or one of the kernel's, with what it needs in the tree to do its best."""

    name: str
    compatible: str
    modules: str
    full: int = FULL
    properties: str = ""
    led_properties: str = ""
    prefix: str = ""    # what it puts before an LED's label

    @property
    def ours(self) -> bool:
        return self.name == "ours"


PEERS = {
    "TCA6507": [Driver("leds-tca6507", "ti,tca6507", "leds-tca6507")],
    "LP3943": [Driver("leds-pca9532", "nxp,pca9532", "leds-pca9532", led_properties="type = <1>;")],
    "TLC59208F": [Driver("leds-pca963x", "nxp,pca9634", "leds-pca963x", properties="nxp,hw-blink;",
                         prefix="pca963x:"),
                  Driver("leds-tlc591xx", "ti,tlc59108", "regmap-i2c leds-tlc591xx", full=256)],
    "TLC6C5816": [Driver("gpio-74x164", "fairchild,74hc595", "gpio-74x164 leds-gpio", full=1,
                         properties="gpio-controller; #gpio-cells = <2>;")],
}


def ours(chip: Chip) -> Driver:
    name = chip.name.lower()
    return Driver("ours", chips.CHIPS[name].compatible, f"ti-leds leds-{name}",
                  FULL if chip.dims else 1)


RGB = """multi-led@0 { reg = <0>; label = "rgb"; color = <9>;
    led@0 { reg = <0>; color = <1>; };
    led@1 { reg = <1>; color = <2>; };
    led@2 { reg = <2>; color = <3>; }; };"""

# It has memory operations, chip selects on GPIO lines, and a spidev on the second of them.
PI5 = """&{/} { sim-spi2 { compatible = "ti-leds,sim-spi"; ti-leds,sim-mem-ops;
    cs-gpios = <&gpio 20 1>, <&gpio 21 1>; #address-cells = <1>; #size-cells = <0>;
    spidev@1 { compatible = "spidev"; reg = <1>; }; %s }; };"""


def overlay(chip: Chip, driver: Driver, leds: int, multicolor: bool) -> str:
    """A board with the LEDs l0, l1 and so on, or with one called rgb."""
    # An overlay's nodes arrive in reverse, and leds-pca9532 goes by their order.
    children = RGB if multicolor else "".join(
        f'led@{i:x} {{ reg = <{i}>; label = "l{i}"; {driver.led_properties} }};'
        for i in reversed(range(leds)))
    beside = ""
    if "leds-gpio" in driver.modules:
        # The third register of each chip is its DIAG byte, which stays 0.
        children = f"registers-number = <{3 * chip.units}>;"
        beside = '&{/} { leds { compatible = "gpio-leds"; %s }; };' % "".join(
            f'led-{i} {{ label = "l{i}"; gpios = <&chip {i + i // 16 * 8} 0>; }};'
            for i in range(leds))
    spi = f"spi-max-frequency = <{chip.spi_hz}>; #daisy-chained-devices = <{chip.units}>;"
    node = f"""chip: led-controller@{chip.address:x} {{
        compatible = "{driver.compatible}"; reg = <{chip.address}>; {spi if chip.spi_hz else ""}
        {driver.properties} #address-cells = <1>; #size-cells = <0>; {children} }};"""
    bus = PI5 if chip.on_pi5 else "&spi1 { %s };" if chip.spi_hz else "&i2c1 { %s };"
    return f"/dts-v1/; /plugin/; {bus % node} {beside}"
