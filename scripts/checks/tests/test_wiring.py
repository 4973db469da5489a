# SPDX-License-Identifier: GPL-2.0-only
"""Lines of config.txt that are each well formed, and what ti-leds-doctor says of their wiring."""

import re

import fake_system
from fake_system import CONFIG, TREE

# A semicolon parts the lines, and a line that starts with + loads that overlay. Each file has
# one finding, which matches the pattern, or none.
PI_4 = {
    "+tlc59208f,addr=0x40": "PROBLEM.*8-bit.*write addr=0x20",
    "+tlc59208f,addr=40h": "PROBLEM.*write addr=0x20",
    "+tlc59208f,addr=40": "note.*decimal.*write addr=0x20",
    "+tlc59208f,addr=0x69": "PROBLEM.*0x10 to 0x2f or 0x50 to 0x67 or 0x70 to 0x77",
    "+tlc59208f,addr=0x48": "PROBLEM.*All Call.*write addr=0x24",
    "+tlc59208f,addr=0x4b": "PROBLEM.*software reset",
    "+tlc59208f,allcall=0x4b": "PROBLEM.*software reset",
    "+lp3943;+tlc59208f,addr=0x60": "PROBLEM.*another chip has that address",
    "+tca6507,addr=0x44": "note.*only to 0x45",
    "+tlc59208f,addr=0x2f,allcall=0x48;+tlc59208f,addr=0x50;+tlc59208f,addr=0x77": "",

    "+tlc6c5816,en_pin=7": "PROBLEM.*the bus spi0 and en_pin clash: both want GPIO 7",
    "+tlc6c5816,err_pin=9": "PROBLEM.*GPIO 9",
    "dtparam=spi=on;+tca6507,en_pin=8": r"PROBLEM.*:2:.*the bus spi0 \(\S+:1\)",
    "+spi1-2cs;+tlc6c5816,spi1-0,en_pin=17": "PROBLEM.*spi1-2cs.*GPIO 17",
    "+tca6507,en_pin=17;+lp3943,reset_pin=0x11": r"PROBLEM.*:2:.*en_pin \(\S+:1\) and reset_pin",
    "+tca6507,en_pin=4;+w1-gpio": r"PROBLEM.*:1:.*w1-gpio \(\S+:2\).*GPIO 4",
    "+w1-gpio;dtparam=gpiopin=17;+tca6507,en_pin=17": "PROBLEM.*w1-gpio.*GPIO 17",
    "+mine,gpio_pin=5;+tca6507,en_pin=5": "PROBLEM.*the overlay mine",
    "+gpio-led,gpio=5;+tca6507,en_pin=5": "PROBLEM.*gpio-led",
    "+tca6507;+gpio-shutdown": "PROBLEM.*gpio-shutdown.*the bus i2c1.*GPIO 3",
    "+i2c3,pins_2_3;+tca6507,i2c3,en_pin=2": "PROBLEM.*i2c3.*GPIO 2",
    "+mcp2515-can0,interrupt=25;+tca6507,en_pin=25": "note.*may clash",
    "enable_uart=1;+tca6507,en_pin=14": "note.*uart0",
    "[gpio6=1];+w1-gpio;[all];+tca6507,en_pin=4": "note.*may clash",
    "[gpio6=1];+w1-gpio;[gpio6=0];+tca6507,en_pin=4": "",
    "+spi0-1cs,no_miso;+tlc6c5816,no_miso,en_pin=7,reset_pin=9": "",
    "+w1-gpio,gpiopin=17;gpio=4=op,dh;+tca6507,en_pin=4;[pi5];+gpio-led,gpio=4": "",
    "dtparam=spi=on;dtparam=spi=off;+w1-gpio;+gpio-led,gpio=4;+tca6507,en_pin=8": "",

    "dtparam=audio=on;+pwm;+tlc6c5816,g1_pwm=0": r"PROBLEM.*headphone.*:1\).*audio=off",
    "dtparam=audio=on;+pwm-2chan;+tlc6c5816,g1_pwm=0,g2_pwm=1;dtparam=audio=off": "",
    "dtparam=audio=on;+vc4-kms-v3d,audio=off;+pwm;+tlc6c5816,g1_pwm=0": "PROBLEM.*headphone",
    "+vc4-kms-v3d,audio=on;+pwm;+tlc6c5816,g1_pwm=0": "",
    "+pwm;+tlc6c5816,g1_pwm=0,g2_pwm=0": "PROBLEM.*both want PWM channel 0",

    "dtparam=i2c_arm=on,i2c_arm_baudrate=1000000;+lp3943": "PROBLEM.*at most 400000 Hz",
    "+tlc59208f;dtparam=i2c_baudrate=1000001": "PROBLEM.*at most 1000000 Hz",
    "+i2c4,baudrate=500000;+tca6507,i2c4": "PROBLEM.*is set to 500000",
    "dtparam=i2c_arm_baudrate=1000000,i2c_vc_baudrate=400000;+tlc59208f;+lp3943,i2c0": "",

    "+tlc6c5816;+tlc6c5816,spi0-1": "PROBLEM.*:2:.*cannot share MISO",
    "+spi1-1cs;+tlc6c5816;+tlc6c5816,spi0-1,no_miso;+tlc6c5816,spi1-0": "",
    "+spi0-1cs,no_miso;+tlc6c5816": "PROBLEM.*gives up MISO",

    "+tlc6c5816,spi1-0": "PROBLEM.*put dtoverlay=spi1-1cs above",
    "+spi1-1cs;+tlc6c5816,spi1-2": "PROBLEM.*no chip select 2.*spi1-3cs",
    "+tlc6c5816,spi1-0;+spi1-1cs": "PROBLEM.*comes later",
    "+i2c-rtc,ds3231;+tca6507,i2c3": "PROBLEM.*needs the overlay i2c3",
    "+mine;+tca6507,i2c3": "note.*needs the overlay i2c3",
    "+tlc6c5816,g1_pwm=0": "PROBLEM.*needs the overlay pwm,",
    "+pwm;+tlc6c5816,g2_pwm=1": "PROBLEM.*gives no pin.*GPIO 13 19",
    "+pwm;+tlc6c5816,g2_pwm=2": "PROBLEM.*no PWM channel 2",
    "+tca6507,i2c3;+i2c3;+tlc6c5816,g2_pwm=1;+pwm,pin=13,func=4;+lp3943,i2c-path=/i2c@0": "",

    "+tca6507;dtparam=i2c0=on": "PROBLEM.*:2:.*moves the tca6507 from i2c1 to i2c0",
    "+tca6507;dtparam=i2c0": "note.*moves the tca6507",
    "dtparam=i2c0=on;+tca6507;dtparam=i2c1=on,i2c_vc=on;+;dtparam=i2c0=on": "",
}
PI_5 = {
    "dtparam=audio=on;+pwm;+tlc6c5816,g1_pwm=2;+i2c3-pi5,pins_22_23;+tca6507,i2c3,en_pin=4": "",
    "+pwm;+tlc6c5816,g1_pwm=0": "PROBLEM.*gives no pin.*GPIO 12;",
    "+i2c3;+tca6507,i2c3,en_pin=6": "PROBLEM.*i2c3-pi5.*GPIO 6",
}
PI_3 = {"+i2c3;+tca6507,i2c3": "PROBLEM.*no overlay gives i2c3 pins on this Raspberry Pi 3"}


class Wiring(fake_system.FakeSystem):
    def findings(self, model: str, lines: str) -> list[str]:
        self.write(f"{TREE}/model", f"Raspberry Pi {model} Model B Rev 1.0\0")
        self.write(CONFIG, re.sub(r"(?m)^\+", "dtoverlay=", lines.replace(";", "\n")))
        self.write("boot/firmware/overlays/mine.dtbo", "i2c3\0")
        self.write("boot/firmware/overlays/i2c-rtc.dtbo", "i2c3\0")
        section = re.search(r"(?m)^config.txt\n((?: .*\n)+)", self.doctor().stdout)
        return re.findall(r"(?m)^  (\S.*\n.*)", section[1] if section else "")

    def test_each_file(self) -> None:
        for model, files in (("4", PI_4), ("5", PI_5), ("3", PI_3)):
            for lines, pattern in files.items():
                with self.subTest(lines, model=model):
                    found = self.findings(model, lines)
                    self.assertEqual(len(found), int(bool(pattern)), found)
                    self.assertRegex("".join(found), f"(?s)^{pattern}")

    def test_a_bus_that_works_or_a_hat_makes_a_note_of_a_missing_overlay(self) -> None:
        self.write(f"{TREE}/hat/product", "Panel\0")
        self.assertRegex(self.findings("4", "+tca6507,i2c3")[0], "^note")
        self.remove(f"{TREE}/hat")
        self.add_chip("tca6507", "3-0045")
        self.assertRegex(self.findings("4", "+tca6507,i2c3")[0], "^PROBLEM")
        self.write(f"{TREE}/__symbols__/i2c3", "/i2c\0")
        self.assertRegex(self.findings("4", "+tca6507,i2c3")[0], "^note")


class WiringUnderBusybox(Wiring):
    busybox = True

    def test_each_file(self) -> None:
        """Its awk is slow to start, so one file has a fault of each kind."""
        found = self.findings("4", "dtparam=audio=on,i2c_baudrate=999999;+w1-gpio;+pwm;"
                              "+tlc59208f,addr=0x40;+lp3943,reset_pin=4;+tca6507;dtparam=i2c0=on;"
                              "+tlc6c5816,g1_pwm=1;+tlc6c5816,spi0-1;+tlc6c5816,spi1-0")
        self.assertRegex("".join(found), "(?s)8-bit.*moves.*GPIO 4.*400000.*no pin.*headphone"
                                         ".*share MISO.*spi1-1cs")
        self.assertEqual(len(found), 8)
