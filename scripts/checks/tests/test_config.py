# SPDX-License-Identifier: GPL-2.0-only
"""Give ti-leds-doctor config.txt as people write it, on a Pi 4 whose TCA6507 works."""

import os
import re
import subprocess
import time

import fake_system
from fake_system import CONFIG, MODULES, SCRIPTS, TREE

LINE = "dtoverlay=tca6507"
WORKING: list[str | bytes] = [
    f"[pi4]\n{LINE}\n[pi5]\n{LINE}\n[all]\n",
    f"[cm4]\notg_mode=1\n[pi4]\n{LINE}\n[pi5]\ndtoverlay=lp3943\n",
    f"[none]\ndtoverlay=lp3943,nonsense\n[ALL]\n  {LINE}  # the panel, dtoverlay=lp3943\n",
    f"[gpio4=1]\n{LINE}\n[gpio4=0]\n{LINE},label0=b\n",
    f"[board-type=0x11]\n[0x89abcdef]\n{LINE}",
    f"\ufeff{LINE}\r\ndtparam=label0=a\r\n",
    f"# Gr\xfc\xdfe\n{LINE},label0=T\xfcr\n\0\0\0".encode("latin-1"),
    f"{LINE}\0\0\0\0",
    "device_tree_overlay=tca6507:addr=69,label0='front door'\n",
    "dtoverlay tca6507\n",
    f"#dtoverlay=lp3943\n# dtoverlay=lp3943\n# {'x' * 120}\n{LINE} # {'y' * 120}\n",
    f"{LINE},rgb0=off,gpio1,watchdog\ndtparam=audio=on,spi=on,i2c_arm=on,act_led_trigger=none\n",
    f"{LINE},label0=a\n[pi4]\ndtparam=label0=b\n[all]\ndtoverlay=uart2\ndtparam=addr=zz\n",
    f"dtoverlay=\n{LINE}\ncmdline=\nword\ndtparam=\ndtoverlay=\ndtparam=i2c0=off\n",
    f"#dtparam=audio=on{LINE}\n{LINE}\ndtparam=pciex1,fan_temp0=5\n",
    f"{LINE},rgb0,activelow0,state0=on,brightness0=0x20,gpio3,activelow3=off\n",
    f"{LINE},retain0,state0=keep,max0=17,retain6=off\ndtparam=max_current=1\n",
    f"{LINE},dim=20,rgb0,intensity0=255,intensity2=40,suspendoff0,breathe3=768\n",
    f"include absent.txt\n{LINE}\n",
]

# What follows a line that works, and what the doctor must say of the last line
BROKEN = {
    "[pi5]\ndtoverlay=lp3943": ["[pi5] at /boot/firmware/config.txt:2", "Pi 4 Model B", "[all]"],
    "[cm4]\n[gpio4=1]\ndtoverlay=lp3943": ["under [cm4]"],
    "[0x12345678]\n[pi4]\ndtoverlay=lp3943": ["under [0x12345678]"],
    "[board-type=0x14]\ndtoverlay=lp3943": ["under [board-type=0x14]"],
    "dtoverlay = lp3943": ["write dtoverlay=lp3943"],
    "dtoverlay= lp3943": ["spaces round ="],
    "dtparam=label0 = a": ["write dtparam=label0=a"],
    "dtoverlay=lp3943.dtbo,addr=0x61": ["adds .dtbo", "write dtoverlay=lp3943,addr=0x61"],
    "dtoverlay=lp3934": ["write dtoverlay=lp3943"],
    "dtoverlay=tlc59208": ["write dtoverlay=tlc59208f"],
    "dtoverlay=leds-tlc6c5816-q1": ["write dtoverlay=tlc6c5816"],
    "dtoverlay=lp3943.addr=0x61": ["put a comma after lp3943"],
    "dtoverly=lp3943": ["start the line with dtoverlay="],
    "dtparam=audio=ondtoverlay=lp3943": ["start a new line before dtoverlay=lp3943"],
    "[all]dtoverlay=lp3943": ["glued"],
    "[all] dtoverlay=lp3943": ["glued"],
    "include user.txtdtoverlay=lp3943": ["glued"],
    "# the enddtoverlay=lp3943": ["glued"],
    "dtoverlay=lp3943dtparam=spi=on": ["start a new line before dtparam=spi=on"],
    "dtparam=trig0=timerenable_uart=1": ["a comma or a newline is missing"],
    "dtoverlay=lp3943,lable0=a": ["no parameter lable0", "nearest is label0"],
    "dtoverlay=lp3943,address=0x61": ["nearest is addr"],
    "dtparam=trigger3=timer": ["nearest is trig3"],
    "dtparam=label7=a": ["nearest is label6"],
    "dtparam=reset_pin=17": ["nearest is en_pin"],
    "label0=a": ["write dtparam=label0=a"],
    "dtoverlay=uart2\ndtparam=label0=a": ["right below the dtoverlay line"],
    "dtoverlay=lp3943,addr=61": ["is decimal, so it means 0x3d", "write addr=0x61"],
    "dtoverlay=tlc59208f,addr=20": ["write addr=0x20"],
    "dtoverlay=lp3943,addr=0xc2": ["8-bit", "write addr=0x61"],
    "dtoverlay=lp3943,addr=0x68": ["0x60 to 0x67"],
    "dtparam=label0=" + "x" * 84: ["over 98 characters", 'drops "x"'],
    LINE + ",label0=a": ["loaded twice, first by /boot/firmware/config.txt:1"],
    "dtparam=en_pin=GPIO17": ["0 to 53"],
    "dtparam=state0=1": ["on off keep"],
    "dtparam=rgb0=red": ["neither on nor off"],
    "dtparam=i2c3=off": ["chooses that bus", "leave i2c3 out"],
    "dtparam=i2c3,i2c4": ["i2c3 and i2c4 both choose"],
    "dtparam=rgb0,gpio1": ["rgb0 and gpio1 clash: both want output 1"],
    "dtparam=rgb3,label4=a": ["output 4 then has no LED"],
    "dtparam=label0=a,label1=a": ["both want the name a"],
    "dtparam=en_pin=3": ["both want GPIO 3"],
    "dtoverlay=tlc6c5816,diag2,rgb3": ["diag2 and rgb3 clash"],
    "dtoverlay=tlc6c5816,diag0,no_miso": ["no_miso and diag0 clash"],
    "dtoverlay=tlc6c5816,g1_pwm=0,g1_pin=6": ["both want gate G1"],
    "dtoverlay=tlc6c5816,g1_pwm=18": ["not a PWM channel"],
    "dtparam=brightness0=256,state0=on": ["not a brightness", "0 to 255"],
    "dtparam=brightness7=1": ["nearest is brightness6"],
    "dtparam=max0=16": ["can light an LED", "17 to 255"],
    "dtparam=gpio2,max2=99": ["output 2 then has no LED"],
    "dtparam=retain7": ["nearest is retain6"],
    "dtoverlay=tlc6c5816,max0=1": ["no parameter max0"],
    "dtparam=rgb3,intensity6=1": ["nearest is intensity5"],
    "dtoverlay=tlc6c5816,breathe0=768": ["no parameter breathe0"],
    "dtparam=activelow0=low": ["neither on nor off"],
    "dtparam=active_low0": ["nearest is activelow0"],
    "dtparam=gpio2,activelow2": ["output 2 then has no LED"],
    "dtparam=rgb0,brightness1=9": ["output 1 then has no LED"],
    "dtoverlay=tlc59208f,rgb3,gpio5": ["rgb3 and gpio5 clash"],
    "dtoverlay=tlc6c5816,brightness0=1": ["no parameter brightness0"],
    "dtoverlay=tlc6c5816,diag2,gpio3": ["diag2 and gpio3 clash"],
    "dtoverlay=tlc6c5816,gpio8,g2_pwm=0": ["g2_pwm and gpio8 clash"],
    "dtoverlay=tlc6c5816,activelow7,g1_pwm=0": ["output 7 is under that dimmer"],
    "dtoverlay=tlc6c5816,rgb6,activelow6,g2_pwm=0": ["output 8 is under that dimmer"],
    "dtoverlay=lp3943,pwm0": ["needs a value"],
    "dtoverlay=lp3943,pwm1=16": ["not an output", "0 to 15"],
    "dtoverlay=lp3943,pwm0=10,pwm1=0xa": ["pwm0 and pwm1 clash: both want output 10"],
    "dtoverlay=lp3943,pwm0=0,gpio0": ["gpio0 and pwm0 clash"],
    "dtoverlay=lp3943,pwm0=4,rgb3": ["rgb3 and pwm0 clash"],
    "dtoverlay=tlc6c5816,chain=17": ["1 to 16"],
}


class Config(fake_system.WorkingPi):
    def setUp(self) -> None:
        super().setUp()
        self.write(f"{TREE}/model", "Raspberry Pi 4 Model B Rev 1.4\0")
        self.write(f"{TREE}/serial-number", "1000000089abcdef\0")
        self.write(f"{TREE}/system/linux,revision", b"\x00\xc0\x31\x14")
        self.write(f"{TREE}/__symbols__/i2c1", "/i2c\0")
        self.write(f"{TREE}/__overrides__/watchdog", "")
        for chip in ("lp3943", "tlc59208f", "tlc6c5816"):
            self.write(f"boot/firmware/overlays/{chip}.dtbo", "")

    def lose_the_chip(self) -> None:
        self.remove(self.device)
        self.remove(f"{TREE}/i2c")

    def test_working_files(self) -> None:
        for text in WORKING:
            with self.subTest(text):
                self.write(CONFIG, text)
                self.expect(0, "overlay in config.txt is applied")

    def test_broken_lines(self) -> None:
        for text, words in BROKEN.items():
            with self.subTest(text):
                self.write(CONFIG, f"{LINE}\n{text}\n")
                lines = text.split("\n")
                self.expect(1, f'/boot/firmware/config.txt:{len(lines) + 1}: "{lines[-1]}"', *words)

    def test_parameters_that_go_together(self) -> None:
        self.write("proc/stat", f"btime {int(time.time()) - 600}\n")
        for text in ("lp3943,pwm0=0,label0=a,pwm1=15,gpio1",
                     "tlc6c5816,g1_pwm=0,g2_pin=6,gpio8,activelow9,activelow0=off\ndtoverlay=pwm"):
            self.write(CONFIG, f"{LINE}\ndtoverlay={text}\n")
            self.expect(1, "waits for a reboot", "is not built")

    def test_parameters_that_do_little_alone(self) -> None:
        self.write(CONFIG, f"{LINE},brightness2=9,state0=keep,retain1,max3=0\n")
        self.expect(0, "brightness2 is only for an LED that starts on", "add state2=on",
                    "add retain0", "add state1=keep", "max3=0 sets no limit")

    def test_each_model_sees_its_own_filters(self) -> None:
        names = "pi0 pi0w pi02 pi3 pi3+ cm3 cm3+ pi4 pi400 cm4 cm4s pi5 pi500 cm5".split()
        self.write(CONFIG, "".join(f"[{name}]\n{LINE},in_{name}\n" for name in names))
        for model, seen in (("Zero 2 W", "pi0 pi0w pi02"), ("3 Model B Plus", "pi3 pi3+"),
                            ("3 Model B", "pi3"), ("400", "pi4 pi400"), ("500", "pi5 pi500"),
                            ("Compute Module 4S", "pi4 cm4s"), ("Compute Module 5", "pi5 cm5")):
            self.write(f"{TREE}/model", f"Raspberry Pi {model} Rev 1.0\0")
            said = self.expect(2 * len(seen.split()) - 1)
            self.assertEqual(re.findall(r"no parameter in_(\S+)", said), seen.split())

    def test_only_all_ends_none(self) -> None:
        self.lose_the_chip()
        self.write(CONFIG, f"[none]\n[pi4]\n{LINE}\n")
        self.expect(1, "config.txt:3", "under [none]")

    def test_filter_that_cannot_be_judged_is_named_if_the_chip_is_absent(self) -> None:
        self.lose_the_chip()
        self.write(CONFIG, f"[pi4b]\n{LINE}\n")
        self.expect(1, "[pi4b] at /boot/firmware/config.txt:1", "no filter")
        for name in ("[bootvar0=42]", "[cust_otp3&0x1]"):
            self.write(CONFIG, f"{name}\n{LINE}\n")
            self.expect(1, f"{name} at /boot/firmware/config.txt:1, which may not apply")
        self.write(CONFIG, f"a=1\n\0\0{LINE}\n")
        self.expect(1, "NUL bytes at /boot/firmware/config.txt:2")

    def test_includes(self) -> None:
        self.write("boot/firmware/it's mine.txt", f"[all]\n{LINE}\n[pi5]\n")
        self.write(CONFIG, "include it's mine.txt\n")
        self.expect(0, "is applied")
        self.append(CONFIG, "dtoverlay=lp3943")
        self.expect(1, "config.txt:2", "[pi5] at /boot/firmware/it's mine.txt:3")
        self.write(CONFIG, "[cm4]\ninclude it's mine.txt\n")
        self.expect(1, "mine.txt:2", "under [cm4]")

    def test_files_that_cannot_be_read_to_the_end(self) -> None:
        self.write("boot/firmware/a.txt", "\ninclude config.txt\n")
        self.write(CONFIG, f"{LINE}\ninclude a.txt\n")
        self.expect(1, 'a.txt:2: "include config.txt" makes a loop')
        self.write("boot/firmware/a.txt", "\n" * 1_100_000)
        self.expect(1, "a.txt: it is over 1 MB")
        self.write("boot/firmware/a.txt", "dtparam=audio=on\r\n".encode("utf-16"))
        self.expect(1, "UTF-16", "save it as UTF-8")
        self.write("boot/firmware/a.txt", "include b.txt\n" * 40)
        self.expect(1, "over 32 includes")

    def test_own_overlay_with_a_name_like_ours(self) -> None:
        self.write("boot/firmware/overlays/tca6507b.dtbo", "label0")
        self.append(CONFIG, "dtoverlay=tca6507b\ndtparam=label0=a")
        self.expect(0)

    def test_many_lines_start_no_more_commands_than_one(self) -> None:
        self.write("boot/firmware/overlays/mine.dtbo", "label0")
        self.write("counted/grep", f'#!/bin/sh\necho >>{self.root}/calls\nexec /bin/grep "$@"\n')
        (self.root / "counted/grep").chmod(0o755)
        self.env["PATH"] = f"{self.root}/counted:{self.env['PATH']}"
        calls = []
        for lines in (1, 300):
            self.write("calls", "")
            self.write(CONFIG, f"{LINE}\ndtoverlay=mine\n" + "dtparam=label0=a\n" * lines)
            self.expect(0)
            calls.append((self.root / "calls").stat().st_size)
        self.assertEqual(calls[0], calls[1])

    def test_lines_that_end_in_carriage_returns_are_counted(self) -> None:
        self.write(CONFIG, f"{LINE}\r\r\n" + "\r" * 400_000 + "dtoverlay=lp3934\r\r\n")
        self.expect(1, "config.txt:400002:")

    def test_overlay_is_sought_where_the_firmware_seeks_it(self) -> None:
        self.append(CONFIG, "os_prefix=current/\n[tryboot]\nos_prefix=new/")
        self.write("boot/firmware/current/kernel8.img", "")
        self.expect(0)
        self.write("boot/firmware/current/overlays/README", "")
        self.expect(1, "not in /boot/firmware/current/overlays")
        self.write("boot/firmware/kernel8.img", "")
        self.remove("boot/firmware/current/kernel8.img")
        self.expect(0)
        self.append(CONFIG, "[all]\noverlay_prefix=mine/")
        self.expect(1, "not in /boot/firmware/mine")

    def test_before_the_reboot(self) -> None:
        self.lose_the_chip()
        self.write("proc/stat", f"btime {int(time.time()) - 600}\n")
        self.expect(0, "waits for a reboot", "leds-tca6507 is built")
        self.write("etc/modprobe.d/a.conf", "blacklist leds-tca6507\n")
        self.expect(1, "blacklisted")
        self.write(f"{MODULES}/modules.dep", "")
        self.expect(1, "leds-tca6507 is not built")
        for path in (self.root / "boot").rglob("*"):
            os.utime(path, (0, time.time() - 900))
        self.expect(1, "has not been applied", "vclog")

    def test_tree_without_symbols(self) -> None:
        self.lose_the_chip()
        self.write("boot/firmware/overlays/tca6507.dtbo", "gpio\0i2c_csi_dsi\0")
        self.expect(1, "lack i2c_csi_dsi")
        self.remove(f"{TREE}/__symbols__")
        self.expect(1, "no symbols")

    def test_readmes_command_is_safe_on_any_last_line(self) -> None:
        command = re.search(r"^(.*)\| sudo tee -a /boot/firmware/config.txt$",
                            (SCRIPTS.parent / "README.md").read_text(), re.M)[1]
        self.write(self.led / "trigger", "[heartbeat]\n")
        self.write(CONFIG, b"[cm5]\notg_mode=1" + subprocess.check_output(["sh", "-c", command]))
        self.expect(0, "is applied")


class ConfigUnderBusybox(Config):
    busybox = True
