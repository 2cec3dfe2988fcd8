"""The three programs read their words alike."""

import subprocess
import unittest

from harness.deployment import run, sandbox

VALUED = {"srrpd": "--config", "srrpadm": "--config", "srrp": "--ca-file"}


class Words(unittest.TestCase):
    def refusal(self, program, *words):
        done = run(sandbox.BUILD / program, *words)
        self.assertEqual((done.returncode, done.stdout), (2, ""), done)
        return done.stderr.removeprefix(f"{program}: ").rstrip()

    def test_each_fault_has_one_message(self):
        for program, option in VALUED.items():
            see = f"; see {program} --help"
            for words, message in [
                    (["--vers"], "unknown option --vers" + see),
                    (["-xy"], "unknown option -x" + see),
                    (["--bogus=secret"], "unknown option --bogus" + see),
                    ([option], f"{option} needs a value: {option} FILE"),
                    ([option, "--force"], f"{option} needs a value: {option} FILE"),
                    ([option, "a", f"{option}=b"], f"{option} is given more than once"),
                    (["--version=1"], "--version takes no value")]:
                self.assertEqual(self.refusal(program, *words), message)

    def test_a_value_may_follow_in_any_usual_way(self):
        for words in ["-c", "absent"], ["-cabsent"], ["--config", "absent"], ["--config=absent"]:
            for program, *command in ["srrpd"], ["srrpadm", "check"]:
                done = run(sandbox.BUILD / program, *command, *words)
                self.assertIn("/absent: No such", done.stderr)

    def test_a_malformed_address(self):
        for endpoint in "6480", ":6480", "127.0.0.1", "127.0.0.1:65536", "[::1:6480", "::1":
            self.assertIn("ADDRESS:PORT", self.refusal("srrpd", "--listen", endpoint), endpoint)

    def test_output_that_cannot_be_written_is_a_failure(self):
        for program in VALUED:
            with open("/dev/full", "w") as full:
                done = subprocess.run([sandbox.BUILD / program, "--version"], stdout=full,
                                      stderr=subprocess.PIPE, text=True)
            self.assertEqual((done.returncode, "No space left" in done.stderr), (1, True), done)
