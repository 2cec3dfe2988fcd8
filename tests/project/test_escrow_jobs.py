"""The daily escrow jobs of inetd/, for cron and for systemd."""

import re
import unittest

import harness
from harness import gpg
from harness.deployment import Deployment, sandbox


class Jobs(unittest.TestCase):
    def test_full_on_sunday_and_differential_on_other_days(self):
        service = self.enterContext(Deployment())
        keys = service.folder / "keys"
        keys.mkdir()
        (keys / "agent").write_text(gpg.Key("Agent", "future-default", usage="default").public)
        (keys / "signing").write_text(gpg.key("Registry").export("--export-secret-keys"))
        (service.folder / "escrow").mkdir()
        for folder in (keys, service.folder / "escrow"):
            sandbox.hand_over(folder)
        with service.config.open("a") as config:
            config.write(f"[escrow]\nagent-key = {keys}/agent\nsigning-key = {keys}/signing\n")
        for day in (6, 7, 12, 13):
            done = service.cron("escrow", LD_PRELOAD=harness.find_libfaketime(), TZ="UTC",
                                FAKETIME=f"@2030-01-{day:02} 04:17:00",
                                NO_FAKE_STAT="1", FAKETIME_DONT_FAKE_MONOTONIC="1",
                                ASAN_OPTIONS="verify_asan_link_order=0:intercept_tls_get_addr=0")
            self.assertEqual((done.returncode, done.stdout, done.stderr), (0, "", ""))
        self.assertEqual(sorted(path.stem for path in service.folder.glob("escrow/*.ryde")), [
            f"example_2030-01-{name}_S1_R0"
            for name in ("06_full", "07_diff", "12_diff", "13_full")])

    def test_the_unit_runs_the_same_command(self):
        cron = (sandbox.SOURCE / "inetd/cron/escrow").read_text()
        unit = (sandbox.SOURCE / "inetd/systemd/srrpd-escrow@.service").read_text()
        command = re.search(r"(?m)^ExecStart=/bin/sh -c 'exec (.*)'$", unit)[1]
        for escaped, plain in (("$$", "$"), ("%%", "\\%"), ("%i", "example")):
            command = command.replace(escaped, plain)
        self.assertIn(f" srrpd {command} >/dev/null\n", cron)
