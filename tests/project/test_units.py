"""The limits that the files of inetd/systemd set, as systemd reads them."""

import re
import resource
import shutil
import tempfile
import unittest
from pathlib import Path

from harness.deployment import Deployment, read_all, run, sandbox


def settings_of(unit):
    """From systemd's dump of the unit. A bare unit stands in for each of the two super-servers'."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(sandbox.SOURCE / "inetd/systemd", folder, dirs_exist_ok=True)
        for name in ("xinetd.service", "inetd.service"):
            Path(folder, name).write_text("[Service]\nExecStart=/bin/true\n")
        done = run("systemd-analyze", "verify", "--man=no", unit, cwd="/",
                   environment={"SYSTEMD_UNIT_PATH": f"{folder}:", "SYSTEMD_LOG_LEVEL": "debug"})
    return dict(re.findall(r"(?m)^\t\t(\w+): (.*)$", done.stdout))


class UnitDeployment(Deployment):
    """Its stunnel may open as many files as the unit allows."""

    def listener_command(self, way):
        limit = int(settings_of("stunnel@srrpd.service")["LimitNOFILESoft"])
        limit = min(limit, resource.getrlimit(resource.RLIMIT_NOFILE)[1])
        return ["prlimit", f"--nofile={limit}:", *super().listener_command(way)]


class Units(unittest.TestCase):
    def test_journald_may_keep_a_line_for_every_request(self):
        for unit in ("xinetd", "inetd", "stunnel@srrpd", "srrpd-resident", "srrpd-rrp@1",
                     "srrpd-epp@1", "srrpd-rdap@1", "srrpd-resident-rdap"):
            with self.subTest(unit):
                settings = settings_of(f"{unit}.service")
                self.assertEqual(settings.get("LogRateLimitIntervalSec"), "1s")
                self.assertGreaterEqual(int(settings["LogRateLimitBurst"]), 1000000)

    def test_only_the_units_that_write_zones_let_others_read_their_files(self):
        for unit, mask in (("maintain", "0022"), ("schedule", "0022"), ("zone@example", "0022"),
                           ("backup", "0077"), ("srs@1", "0077")):
            with self.subTest(unit):
                self.assertEqual(settings_of(f"srrpd-{unit}.service").get("UMask"), mask)

    def test_epp_gets_port_700_without_a_privilege(self):
        settings = settings_of("srrpd-epp@1.service")
        self.assertEqual([settings.get(name) for name in (
            "User", "CapabilityBoundingSet", "ProtectSystem", "StandardInput")],
            ["srrpd", "", "strict", "socket"])
        self.assertRegex(settings_of("srrpd-epp.socket")["ListenStream"], r":700$")

    def test_rdap_is_confined_and_limited_as_under_xinetd(self):
        for unit in ("srrpd-rdap@1.service", "srrpd-resident-rdap.service"):
            settings = settings_of(unit)
            self.assertEqual([settings.get("User"), settings.get("ProtectSystem")],
                             ["srrpd", "strict"], unit)
        settings = settings_of("srrpd-rdap.socket")
        xinetd = dict(re.findall(r"(?m)^\t(\w+) += (.*)",
                                 (sandbox.SOURCE / "inetd/xinetd/rdap").read_text()))
        self.assertEqual([settings["MaxConnections"], settings["MaxConnectionsPerSource"]],
                         [xinetd["instances"], xinetd["per_source"]])
        self.assertRegex(settings["ListenStream"], r":443$")

    def test_rdap_has_a_resident_server_and_a_stunnel_of_its_own(self):
        self.assertRegex(settings_of("srrpd-resident-rdap.socket")["Triggers"],
                         r"^srrpd-resident-rdap\.service ")
        self.assertEqual(settings_of("stunnel@srrpd-rdap.service")["LimitNOFILESoft"], "8192")

    def test_a_running_stunnel_holds_more_than_500_connections(self):
        with UnitDeployment(way="resident") as service:
            connections = [self.enterContext(service.connect("rrp")) for _ in range(600)]
            for connection in connections:
                connection.sendall(b"quit\r\n.\r\n")
                self.assertIn(b"\r\n220 ", read_all(connection))
