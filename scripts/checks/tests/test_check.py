# SPDX-License-Identifier: GPL-2.0-only
"""Answer ti-leds-check as a person would, and look at the LEDs' files meanwhile and after."""

import os
import re
import select
import signal
import subprocess
from pathlib import Path

import fake_system


class Check(fake_system.FakeSystem):
    def setUp(self) -> None:
        super().setUp()
        self.device = self.add_chip("tca6507", "1-0045")
        self.first = self.add_led(self.device, "a door", brightness="90", delay_on="100",
                                  delay_off="900", trigger="none [timer] pattern")
        self.second = self.add_led(self.device, "b", brightness="7", multi_index="red green",
                                   multi_intensity="10 20")
        self.dimmer = self.add_led(self.device, "c", brightness="50", uevent="OF_NAME=dimmer")
        self.write(self.device / "brightness", "30\n")

    def run_check(self, answers: str, *arguments: str) -> subprocess.CompletedProcess[str]:
        return subprocess.run(self.command("ti-leds-check", *arguments), input=answers, text=True,
                              env=self.env, cwd=self.root, capture_output=True, check=False,
                              timeout=120)

    def start(self) -> subprocess.Popen[bytes]:
        # A test run in the background inherits an ignored SIGINT, which no shell can trap.
        process = self.enterContext(subprocess.Popen(
            ["/usr/bin/env", "--default-signal", *self.command("ti-leds-check")], env=self.env,
            cwd=self.root, bufsize=0, stdin=subprocess.PIPE, stdout=subprocess.PIPE))
        self.assertIn("Start?", self.next_prompt(process))
        return process

    def next_prompt(self, process: subprocess.Popen[bytes]) -> str:
        assert process.stdout
        heard = ""
        while not heard.endswith(("] ", ". ")):
            self.assertTrue(select.select([process.stdout], [], [], 60)[0], heard)
            more = os.read(process.stdout.fileno(), 4096).decode()
            self.assertTrue(more, f"it ended after: {heard}")
            heard += more
        return heard

    def agree_until(self, process: subprocess.Popen[bytes], question: str) -> None:
        assert process.stdin
        process.stdin.write(b"y\n")
        while question not in self.next_prompt(process):
            process.stdin.write(b"y\n")

    def read(self, led: Path, *files: str) -> list[str]:
        return [(led / file).read_text().strip() for file in files]

    def report(self) -> str:
        return (self.root / "ti-leds-report.txt").read_text()

    def assert_restored(self) -> None:
        self.assertEqual(self.read(self.first, "trigger", "brightness", "delay_on", "delay_off"),
                         ["timer", "90", "100", "900"])
        self.assertEqual(self.read(self.second, "trigger", "brightness", "multi_intensity"),
                         ["none", "7", "10 20"])
        self.assertEqual(self.read(self.dimmer, "brightness"), ["50"])
        self.assertEqual(self.read(self.device, "brightness"), ["30"])
        self.assertEqual(list((self.root / "tmp").iterdir()), [])

    def test_each_chip_gets_its_own_questions(self) -> None:
        self.add_led(self.add_chip("lp3943", "1-0060"), "lp")
        self.add_led(self.add_chip("tlc59208f", "1-0020"), "tlc")
        chain = self.add_chip("tlc6c5816", "spi0.0")
        self.add_led(chain, "switch", max_brightness="1", fault="none")
        self.write(chain / "thermal_shutdown", "0\n")
        self.write(chain / "link_errors", "3\n")
        done = self.run_check("y\n" * 100)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        for text in ("right    Did it fade out once", "does not restart the period",
                     "right    Its period has changed", "right    20 changing frames",
                     "switch gives light, and has no fault", "skipped  timing the clock",
                     "right    Does lp give three even flashes", "right    The whole chip was",
                     "0 wrong", "complete", "== ti-leds-doctor\nKernel"):
            self.assertIn(text, self.report())
        self.assert_restored()

    def test_leds_show_what_the_question_asks(self) -> None:
        process = self.start()
        self.agree_until(process, "Is a door lit")
        self.assertEqual(self.read(self.first, "trigger", "brightness"), ["none", "255"])
        self.assertEqual(self.read(self.second, "brightness"), ["0"])
        self.assertEqual(self.read(self.dimmer, "brightness"), ["255"])
        self.assertEqual(self.read(self.device, "brightness"), ["100"])
        self.agree_until(process, "Is it green?")
        self.assertEqual(self.read(self.first, "brightness"), ["0"])
        self.assertEqual(self.read(self.second, "brightness", "multi_intensity"), ["255", "0 255"])
        self.agree_until(process, "is its bank dark")
        self.assertEqual(self.read(self.dimmer, "brightness"), ["0"])
        self.assertEqual(self.read(self.first, "brightness"), ["255"])
        process.communicate()

    def test_signals_restore_the_leds(self) -> None:
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            with self.subTest(number.name):
                self.write(self.first / "trigger", "none [timer]\n")
                process = self.start()
                self.agree_until(process, "blink evenly")
                self.assertEqual(self.read(self.first, "delay_on"), ["512"])
                process.send_signal(number)
                self.assertEqual(process.wait(60), 3)
                self.assert_restored()
                self.assertIn("stopped early", self.report())

    def test_no_is_reported_with_what_was_seen(self) -> None:
        done = self.run_check("y\ny\nmaybe\nn\nthe one beside it\n" + "y\n" * 50)
        self.assertEqual(done.returncode, 1)
        self.assertIn("Answer y for yes", done.stdout)
        self.assertRegex(self.report(),
                         r"WRONG    Is a door lit.*\n +chip tca6507: awake\n +seen: the one beside")
        self.assertIn("Does b blink", self.report())

    def test_outputs_are_walked_in_their_order(self) -> None:
        chain = self.add_chip("tlc6c5816", "spi0.0")
        for name, regs in (("a", {"reg": 300}), ("c::led10", {}), ("c::led2", {}),
                           ("z", {"reg": 99, "led@1/reg": 4, "led@2/reg": 3})):
            self.add_led(chain, name, uevent=f"OF_FULLNAME=/{name}" if regs else "")
            for file, reg in regs.items():
                self.write(f"{fake_system.TREE}/{name}/{file}", reg.to_bytes(4, "big"))
        self.run_check("y\n" * 50, "spi0.0")
        self.assertEqual(re.findall(r"Is (\S+) lit, on output (\d+)", self.report()),
                         [("c::led2", "2"), ("z", "3"), ("c::led10", "10"), ("a", "300")])

    def test_refused_write_is_a_failure(self) -> None:
        (self.first / "hw_pattern").mkdir()
        self.assertEqual(self.run_check("y\n" * 50).returncode, 1)
        self.assertRegex(self.report(), "WRONG    the kernel refused '.*' for a door/hw_pattern")

    def test_label_stays_text(self) -> None:
        label = f"a {fake_system.ODD_LABEL}"
        self.first = self.first.rename(self.first.with_name(label))
        (self.first / "hw_pattern").mkdir()
        owned = self.add_led(self.device, f"{label}2")
        self.fake("cat", '[ $# != 0 ] || [ ! /proc/self/fd/1 -ef "$OWNED" ] || echo busy >&2\n'
                  'env PATH=/bin cat "$@"')
        self.env["OWNED"] = str(owned / "brightness")
        done = self.run_check("y\n" * 50)
        self.assertIn(f"Another driver owns {label}2, so it is skipped.\n", done.stdout)
        self.assertIn(f"Is {label} lit", done.stdout)
        self.assertIn(f" for {label}/hw_pattern.\n", done.stderr)
        self.assertFalse((self.root / "ran").exists())
        self.assert_restored()

    def test_q_restores_the_leds(self) -> None:
        self.assertEqual(self.run_check("y\ny\nq\n" + "y\n" * 50).returncode, 3)
        self.assert_restored()

    def test_end_of_input_restores_the_leds(self) -> None:
        self.assertEqual(self.run_check("y\ny\ny\ny\n").returncode, 3)
        self.assert_restored()

    def test_nothing_changes_without_consent(self) -> None:
        self.assertEqual(self.run_check("n\n" + "y\n" * 50).returncode, 3)
        self.assertEqual(self.read(self.first, "trigger"), ["none [timer] pattern"])

    def test_named_chip_alone_and_its_false_fault(self) -> None:
        self.add_led(self.add_chip("tlc6c5816", "spi0.0"), "d", max_brightness="1", fault="open")
        self.assertEqual(self.run_check("y\n" * 50, "-o", "mine", "spi0.0").returncode, 1)
        self.assertIn("WRONG    d gives light, but its fault", (self.root / "mine").read_text())
        self.assertEqual(self.read(self.first, "trigger"), ["none [timer] pattern"])

    def test_bad_arguments_are_explained(self) -> None:
        for arguments, text in ((["1-0099"], "not a chip with LEDs"), (["-o"], "needs a file"),
                                (["-x"], "unknown option"), (["-o", "no/such"], "cannot write")):
            done = self.run_check("y\n", *arguments)
            self.assertEqual(done.returncode, 2)
            self.assertIn(text, done.stderr)
        self.remove(self.device)
        self.assertIn("ti-leds-doctor says why", self.run_check("y\n").stderr)


class CheckUnderBusybox(Check):
    busybox = True
