# SPDX-License-Identifier: GPL-2.0-only
"""Break a working system in one way, and see that ti-leds-doctor names that way and its fix."""

import re
import shlex

import fake_system
from fake_system import CONFIG, MODULES, ODD_LABEL, RELEASE, TREE

NODE = f"{TREE}/i2c/led-controller@45"
VIEW = "sys/kernel/debug/ti-leds/1-0045"


class Doctor(fake_system.WorkingPi):
    def log(self, line: str) -> None:
        self.append("log", f"[    5.000000] {line}")

    def unbind(self) -> None:
        for path in (self.device / "driver", self.device / "leds", VIEW):
            self.remove(path)

    def unload(self) -> None:
        self.unbind()
        self.remove("sys/module/ti_leds")

    def lose_headers(self) -> None:
        self.unload()
        self.write(f"{MODULES}/modules.dep", "")
        self.remove(f"{MODULES}/build")

    def test_healthy_system_is_only_read(self) -> None:
        def times() -> dict[str, int]:
            return {str(path): path.lstat().st_mtime_ns for path in self.root.rglob("*")}

        before = times()
        self.expect(0, "overlay in config.txt is applied", "bound to our leds-tca6507",
                    "1 of 1 LEDs", "No problem found")
        self.assertEqual(times(), before)

    def test_shows_who_holds_the_generators(self) -> None:
        self.append(VIEW, "generator 0: level 102, held by outputs 3\n"
                    "led lit: wish 100, output 3 shows 102\nled dark: wish 0, output 4 shows 0")
        self.assertNotIn("led dark", self.expect(0, "held by outputs 3", "led lit: wish 100"))

    def test_no_chip_anywhere(self) -> None:
        self.write(CONFIG, "#dtoverlay=tca6507\ndtoverlay=tca6507-other\n")
        self.remove(self.device)
        self.write(f"{NODE}/compatible", "ti,tca6507-other\0")
        self.expect(1, "add a line such as dtoverlay=tca6507 to /boot/firmware/config.txt")

    def test_chip_from_new_device_needs_no_overlay(self) -> None:
        self.write(CONFIG, "")
        self.remove(self.device / "of_node")
        self.remove(TREE)
        self.write(self.device / "name", "tca6507\n")
        self.expect(0, "1-0045 is bound")

    def test_line_in_the_wrong_config(self) -> None:
        self.write("boot/config.txt", "dtoverlay=lp3943\n")
        self.expect(1, "move the line to /boot/firmware/config.txt")

    def test_line_too_long(self) -> None:
        self.write(CONFIG, "dtoverlay=tca6507,label0=".ljust(98, "x") + "\r\n")
        self.expect(0)
        self.write(CONFIG, "dtoverlay=tca6507,label0=".ljust(99, "x") + "\n")
        self.expect(1, "over 98 characters", "dtparam=")

    def test_overlay_file_missing(self) -> None:
        self.append(CONFIG, "dtoverlay=lp3943,addr=0x61")
        self.expect(1, "lp3943.dtbo, which is not in /boot/firmware/overlays")

    def test_second_overlay_not_applied(self) -> None:
        self.append(CONFIG, "dtoverlay=tca6507,i2c0")
        self.expect(1, "has not been applied", "reboot")

    def test_node_without_a_device(self) -> None:
        self.remove(self.device)
        self.expect(1, "its bus has not come up")
        self.log("i2c i2c-1: Failed to register i2c client tca6507 at 0x45 (-16)")
        self.expect(1, "another device has the place")
        self.write(f"{TREE}/i2c/status", "disabled\0")
        self.expect(1, "the bus of /i2c/led-controller@45 is disabled")
        self.write(f"{NODE}/status", "disabled\0")
        self.expect(1, 'status = "okay"')

    def test_module_not_built(self) -> None:
        self.unload()
        self.write(f"{MODULES}/modules.dep", "")
        self.expect(1, "ti-leds is not built", "sudo make install")
        self.remove(f"{MODULES}/build")
        self.expect(1, "apt install linux-headers-6.12.20+rpt-rpi-v8")
        self.set_kernel("6.12.30-v8+")
        self.expect(1, "rpi-update")
        self.fake("dpkg", "echo armhf")
        self.expect(1, "64-bit Raspberry Pi OS")

    def test_32_bit_boot_is_advised_only_with_that_models_kernel(self) -> None:
        self.lose_headers()
        self.fake("dpkg", "echo armhf")
        for kernel, safe in (("kernel8.img", []), ("kernel7.img", ["2837"]),
                             ("kernel7l.img", ["2837", "2711"])):
            self.write(f"boot/firmware/{kernel}", "")
            for soc in ("2837", "2711", "2712"):
                self.write(f"{TREE}/compatible", f"raspberrypi,model\0brcm,bcm{soc}\0")
                self.assertEqual("arm_64bit=0" in self.expect(1), soc in safe, (kernel, soc))

    def test_32_bit_kernel_must_be_where_the_firmware_would_look(self) -> None:
        self.lose_headers()
        self.fake("dpkg", "echo armhf")
        self.write(f"{TREE}/compatible", "brcm,bcm2711\0")
        self.append(CONFIG, "os_prefix=a/")
        for name in ("kernel7l.img", "a/kernel8.img"):
            self.write(f"boot/firmware/{name}", "")
        self.assertNotIn("arm_64bit=0", self.expect(1))
        self.write("boot/firmware/a/kernel7l.img", "")
        self.expect(1, "arm_64bit=0")
        self.append(CONFIG, "kernel=kernel8.img")
        self.assertNotIn("arm_64bit=0", self.expect(1))

    def test_headers_are_named_as_each_system_names_them(self) -> None:
        self.lose_headers()
        for release, package, headers in (
                ("6.12.20-current-bcm2711", "", "linux-headers-current-bcm2711"),
                ("6.1.63-rockchip64", "linux-image-edge-rk", "linux-headers-edge-rk"),
                ("6.1.21-v8+", "raspberrypi-kernel", "raspberrypi-kernel-headers"),
                ("6.8.0-10-raspi", "linux-image-6.8.0-10-raspi", "linux-headers-6.8.0-10-raspi")):
            self.set_kernel(release)
            self.write(f"var/lib/dpkg/info/{package}.list", f"/lib/modules/{release}\n")
            self.expect(1, f"'sudo apt install {headers}'")

    def test_other_flavour_has_no_drivers(self) -> None:
        for release in ("6.12.20+rpt-rpi-2712", "6.6.1+rpt-rpi-v8"):
            self.write(f"lib/modules/{release}/kernel/a.ko", "")
        self.assertNotIn("6.6.1", self.expect(0, "install linux-headers-6.12.20+rpt-rpi-2712"))

    def test_compatible_that_is_nearly_ours(self) -> None:
        node = f"{TREE}/i2c/other@61"
        for string in ("ti,lp3934", "lp3943", "ti, lp3943", "TI,LP3943", "national,lp3944"):
            self.write(f"{node}/compatible", string + "\0")
            self.expect(1, f'/i2c/other@61 has compatible "{string}"', '= "ti,lp3943"')
        self.write(f"{MODULES}/modules.alias", "alias of:N*T*Cnational,lp3944 leds_lp3944\n")
        self.expect(0)
        self.write(f"{node}/compatible", "ti,tca6408\0")
        self.expect(0)

    def test_deprecated_compatibles_are_ours(self) -> None:
        for chip, name, old in (("tlc59208f", "1-0020", "tlc59208"),
                                ("tlc6c5816", "spi0.0", "tlc6c5816-q1")):
            self.write(self.add_chip(chip, name) / "of_node/compatible", f"ti,{old}\0")
            self.expect(0, f"{name} is bound", f'"ti,{old}", a spelling that works')

    def test_trigger_that_the_kernel_lacks(self) -> None:
        self.write(f"{NODE}/led@0/linux,default-trigger", "activity\0")
        self.expect(1, "led-controller@45/led@0: this kernel has no trigger activity")
        self.write(CONFIG, "dtoverlay=tca6507,trig0=activity,trig1=timer,trig2=patern\n")
        self.expect(2, "config.txt:1: ", "no trigger activity", "use pattern, or")
        self.append(f"{MODULES}/modules.dep", "kernel/leds/ledtrig-activity.ko.xz:")
        self.expect(2, "sudo modprobe ledtrig-activity")

    def test_board_without_config_txt(self) -> None:
        self.remove("boot")
        self.expect(0, "bound to our")
        self.remove(self.device)
        self.remove(TREE)
        self.expect(1, "other-boards.rst")

    def test_module_not_loaded(self) -> None:
        self.unload()
        self.expect(1, "sudo modprobe leds-tca6507")
        self.log("Loading of module with unavailable key is rejected")
        self.expect(1, "mokutil --import")
        self.write("etc/modprobe.d/old.conf", "blacklist leds_tca6507\n")
        self.expect(1, "take it out of /etc/modprobe.d/old.conf")

    def test_kernels_own_driver_has_the_chip(self) -> None:
        self.remove(VIEW)
        self.remove("sys/module/ti_leds")
        self.expect(1, "the kernel's own leds-tca6507 drives 1-0045")
        self.write(f"{MODULES}/modules.dep",
                   "updates/dkms/ti-leds.ko:\nkernel/drivers/leds/leds-tca6507.ko.xz:\n")
        self.expect(2, "modprobe finds the kernel's own")

    def test_mfd_driver_has_the_chip(self) -> None:
        device = self.add_chip("lp3943", "1-0060")
        self.link(device / "driver", "sys/bus/i2c/drivers/lp3943")
        self.expect(1, "softdep lp3943 pre: leds-lp3943")
        self.write(device / "of_node/pwm/compatible", "ti,lp3943-pwm\0")
        self.expect(0, "described for the kernel's MFD driver")

    def test_initramfs_has_the_kernels_driver(self) -> None:
        image, fix = f"boot/initrd.img-{RELEASE}", f"sudo update-initramfs -u -k {RELEASE}"
        self.fake("lsinitramfs", 'cat "$1"')
        self.write(image, f"{MODULES}/kernel/drivers/mfd/lp3943.ko.zst\n")
        self.expect(0)
        device = self.add_chip("lp3943", "1-0060")
        self.link(device / "driver", "sys/bus/i2c/drivers/lp3943")
        self.expect(1, "the initramfs has the kernel's own driver for the lp3943", fix)

        for path in (device, f"{TREE}/i2c/led-controller@60"):
            self.remove(path)
        self.write("proc/stat", "btime 1\n")
        self.append(image, f"{MODULES}/updates/dkms/leds-lp3943.ko.zst")
        self.expect(1, "waits for a reboot", fix)
        self.append(image, "usr/lib/modprobe.d/ti-leds.conf")
        self.expect(0, "waits for a reboot")

        self.remove(VIEW)
        self.remove("sys/module/ti_leds")
        self.append(image, f"{MODULES}/kernel/drivers/leds/leds-tca6507.ko")
        self.expect(1, "own driver for the tca6507", fix)

    def test_quotes_the_probes_last_word(self) -> None:
        self.unbind()
        self.expect(1, "echo 1-0045 | sudo tee /sys/bus/i2c/drivers/leds-tca6507/bind")
        self.log("leds-tca6507 1-0045: error -EINVAL: /i2c/x/led@9: reg 9 is out of range")
        self.expect(1, "reg 9 is out of range", "correct that parameter")
        self.log("leds-tca6507 1-0045: error -EBUSY: cannot get enable-gpios")
        self.expect(1, "nothing else holds")
        self.log("leds-tca6507 1-0045: error -EIO: cannot switch on the supply or the pins")
        self.expect(1, "check the regulator or expander")
        self.log("leds-tca6507 1-0045: error -ENXIO: the chip does not answer")
        self.log("leds-tca6507 1-0045: probe with driver leds-tca6507 failed with error -6")
        self.log("leds-tca6507 3-0045: error -EINVAL: another chip's trouble")
        self.expect(1, "does not answer", "EN is high")

    def test_deferred_probe(self) -> None:
        self.unbind()
        self.write("sys/kernel/debug/devices_deferred", "1-0045\tcannot get vcc-supply\n")
        self.expect(1, "waits for a pin, PWM or supply: cannot get vcc-supply")

    def test_outage(self) -> None:
        self.write(VIEW, "chip tca6507: unreachable\n")
        self.expect(1, "stopped answering")

    def test_without_root_says_what_is_hidden(self) -> None:
        self.fake("dmesg", "echo denied >&2; false")
        self.remove(VIEW)
        self.expect(0, "log cannot be read", "generators cannot be read", "bound to our")

    def test_leds_that_are_told_to_be_dark(self) -> None:
        self.write(self.led / "brightness", "0\n")
        self.expect(0, "all 1 LEDs are off", "'/sys/class/leds/front door/trigger'")
        self.write(self.led / "trigger", "none [heartbeat]\n")
        self.add_led(self.device, "night", uevent="OF_NAME=dimmer")
        self.add_led(self.device, "rgb", multi_intensity="0 0 0")
        self.expect(0, "1 of 2 LEDs", "the dimmer night is at 0", "every colour of rgb is at 0")

    def test_label_stays_text_in_a_fix(self) -> None:
        self.remove(self.led)
        self.add_led(self.device, ODD_LABEL)
        self.add_led(self.device, f"{ODD_LABEL}2", uevent="OF_NAME=dimmer")
        fixes = re.findall(r"sudo tee (.*)", self.expect(0, f"the dimmer {ODD_LABEL}2 is at 0"))
        self.assertEqual([shlex.split(fix) for fix in fixes],
                         [[f"/sys/class/leds/{ODD_LABEL}{end}"]
                          for end in ("2/brightness", "/trigger")])

    def test_udev_rule_that_splits_labels(self) -> None:
        rules = "etc/udev/rules.d/90-ti-leds.rules"
        self.write(rules, 'RUN+="/bin/chgrp -R gpio /sys%p", RUN+="/bin/chmod -R g=u /sys%p"\n')
        self.expect(0, f"/{rules} lets a label with a space")
        self.write(rules, 'ACTION=="add", ATTR{new_device}="tca6507 0x45"\n')
        self.assertNotIn(rules, self.expect(0))

    def test_chip_that_is_dimmed_as_a_whole(self) -> None:
        self.write(self.device / "brightness", "0\n")
        self.expect(0, "is 0 of 100", "tee /sys/bus/i2c/devices/1-0045/brightness")

    def test_refused_pattern(self) -> None:
        self.log("leds status: hw_pattern refused: it takes no time")
        self.expect(0, "it takes no time")

    def test_faults_and_heat(self) -> None:
        device = self.add_chip("tlc6c5816", "spi0.0")
        for fault in ("none", "unknown", "open", "short"):
            self.add_led(device, f"led-{fault}", fault=fault)
        self.write(device / "thermal_shutdown", "1\n")
        self.expect(3, "led-open is open", "led-short is shorted", "too hot")

    def test_spi_link(self) -> None:
        self.write(self.add_chip("tlc6c5816", "spi0.0") / "link_errors", "4\n")
        self.log("leds-tlc6c5816 spi0.0: no valid status on MISO: check SER OUT")
        self.expect(1, "no_miso")
        self.log("leds-tlc6c5816 spi0.0: cannot reach the chip (wrong status), will keep trying")
        self.expect(1, "stopped giving a valid status")
        self.log("leds-tlc6c5816 spi0.0: the chip is back")
        self.expect(0, "4 frames were answered wrongly")


class DoctorUnderBusybox(Doctor):
    busybox = True
