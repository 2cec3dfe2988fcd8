"""From a registration over TLS to a real name server's referral, and to Debian's whois."""

import subprocess
import unittest

from harness.deployment import Deployment, sandbox
from srrpadm.test_zone import DS, records_of, run_tool, tool

NSD = """server:
    ip-address: 127.0.0.1@{port}
    username: ""
    zonesdir: "{folder}"
    xfrdir: "{folder}"
    database: ""
    pidfile: ""
    xfrdfile: ""
    zonelistfile: "zone.list"
    logfile: "{folder}/nsd.log"
remote-control:
    control-enable: no
zone:
    name: example
    zonefile: zones/example.zone
"""


class Resolving(unittest.TestCase):
    def setUp(self):
        self.service = self.enterContext(Deployment())
        for request in (["create", "domain", "ns1-name=ns1.shop.example", "ns1-address=192.0.2.1",
                         "ns1-address=2001:db8::1"], ["set", "dnssec", f"ds={DS}"]):
            done = self.service.srrp(*request, "domain-name=shop.example")
            self.assertEqual(done.returncode, 0, done)

    def start_nsd(self):
        self.port = self.enterContext(sandbox.reserve_port()).getsockname()[1]
        config = self.service.folder / "nsd.conf"
        config.write_text(NSD.format(port=self.port, folder=self.service.folder))
        nsd = self.enterContext(subprocess.Popen([tool("nsd"), "-d", "-c", config]))
        self.addCleanup(nsd.terminate)
        sandbox.wait_until(lambda: nsd.poll() is not None or sandbox.is_listening(self.port))
        self.assertIsNone(nsd.poll())

    def dig(self, *query):
        return run_tool("dig", "-r", "@127.0.0.1", "-p", self.port, "+norecurse", "+nosplit",
                        "+tcp", "+timeout=60", *query)

    def test_nsd_gives_the_referral_with_its_glue(self):
        self.assertEqual(self.service.cron("zone").returncode, 0)
        self.start_nsd()
        referral = self.dig("www.shop.example", "A")
        self.assertRegex(referral,
                         r"status: NOERROR.*\n;; flags: qr; QUERY: 1, ANSWER: 0, AUTHORITY: 1")
        self.assertCountEqual(records_of(referral), [
            "shop.example. NS ns1.shop.example.", "ns1.shop.example. A 192.0.2.1",
            "ns1.shop.example. AAAA 2001:db8::1"])
        self.assertIn(f"shop.example. DS {DS}", records_of(self.dig("shop.example", "DS")))
        self.assertIn("status: NXDOMAIN", self.dig("free.example", "A"))

    def test_debians_whois_shows_it(self):
        server = "-h", "127.0.0.1", "-p", self.service.ports["whois"]
        self.assertRegex(run_tool("whois", *server, "SHOP.example"),
                         r"(?s)\ADomain Name: shop\.example\n.*Registrar: alpha\n.*"
                         r"Name Server: ns1\.shop\.example\nDNSSEC: signedDelegation\n")
        self.assertIn('No match for "free.example"', run_tool("whois", *server, "free.example"))
