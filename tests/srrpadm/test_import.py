"""srrpadm import-zone."""

import json
import subprocess
import unittest

import harness
from srrpadm import test_zone
from srrpadm.test_zone import DS, records_of, run_tool, serial_of

GOV = harness.SOURCE.parent / "shared/data/gov.zone"
TEXT = f"""; every form that RFC 1035 allows
$TTL 1h
@ IN SOA ns.host.test. hostmaster ( 2100000000 ; the serial (a comment)
    1h 15m
    2w 300 )
  NS ns.host.test.
SHOP 300 IN NS ns1.shop
     IN 300 NS NS.Host.Test.
     ds ( {DS[:30]}
          {DS[30:]} )

$ORIGIN shop.example.
ns1 A 192.0.2.1
\tAAAA 2001:DB8:0::1
$ORIGIN example.
$ORIGIN blog
@ NS ns.host.test.
@ NS ns1.shop.example.
@ NS ns1.shop.example.
$ORIGIN .
xn--bcher-kva.example NS ns.host.test
"""
RECORDS = ["shop.example. NS ns1.shop.example.", "shop.example. NS ns.host.test.",
           f"shop.example. DS {DS}", "ns1.shop.example. A 192.0.2.1",
           "ns1.shop.example. AAAA 2001:db8::1", "blog.example. NS ns.host.test.",
           "blog.example. NS ns1.shop.example.", "xn--bcher-kva.example. NS ns.host.test."]


class ImportCase(test_zone.ZoneCase):
    def setUp(self):
        self.registry = self.make_registry(zones={"example": {"price": "10.00"}})

    def load(self, content, *options, zone="example", registrar="alpha", status=0):
        data = content.encode() if isinstance(content, str) else content
        (self.registry.folder / "in.zone").write_bytes(data)
        return self.registry.admin("import-zone", "in.zone", "--zone", zone, "--registrar",
                                   registrar, *options, status=status)

    def dump(self):
        return self.registry.admin("dump").stdout

    def clusters(self):
        rows = json.loads(self.registry.admin("domain", "list", "--json").stdout)
        return {row["domain-name"]: row["cluster-id"] for row in rows}


class Reading(ImportCase):
    def test_every_syntax_in_every_way_of_saving(self):
        windows = TEXT.replace("\n", "\r\n")
        for data in (TEXT, windows.encode("utf-8-sig"), windows.encode("utf-16"), TEXT.rstrip(),
                     TEXT.replace(" ", "\xa0")):
            with self.subTest(data[:20]):
                self.setUp()
                self.assertIn("imported: 3,", self.load(data).stdout)
                self.assertCountEqual(self.zone(), RECORDS)

    def test_a_signed_zone(self):
        folder = self.registry.folder
        (folder / "plain").write_text(TEXT)
        for flags in [], ["-f", "KSK"]:
            run_tool("dnssec-keygen", "-a", "ECDSAP256SHA256", *flags, "example", cwd=folder)
        for denial in [], ["-3", "-"]:
            run_tool("dnssec-signzone", "-S", *denial, "-o", "example", "plain", cwd=folder)
            self.setUp()
            self.assertRegex(self.load((folder / "plain.signed").read_text()).stdout,
                             r"skipped \d+ records of the zone's own signing")
            self.assertCountEqual(self.zone(), RECORDS)

    def test_the_root(self):
        self.registry.configure(zones={".": {}})
        self.load(". SOA a.test. b.test. 1 2 3 4 5\nshop NS a.nic.shop\na.nic.shop A 192.0.2.1\n",
                  zone=".")
        self.assertCountEqual(self.zone("."), [
            "shop. NS a.nic.shop.", "a.nic.shop. A 192.0.2.1", "localhost. A 127.0.0.1"])

    def test_a_malformed_or_truncated_file_changes_nothing_and_names_the_line(self):
        before = self.dump()
        for bad in ["b NS\n", "b NS one.test. two.test.\n", "b A 192.0.2.256\n", "b AAAA 2001:\n",
                    "b NZ ns.host.test.\n", "b CH NS ns.host.test.\n", "b NS ( ns.host.test.\n",
                    "b NS ns.host.test. )\n", 'b TXT "open\n', f"b DS 7{DS}\n", "<html>\n",
                    "$INCLUDE other\n", "$ORIGIN a..b\n", "$TTL soon\n", "@ SOA a b 1 2 3\n",
                    "@ SOA a b 4294967296 2 3 4 5\n", "other. SOA a b 1 2 3 4 5\n",
                    "b", "b 3600 IN", "b NS ns.ho", f"a DS {DS[:-8]}", "ns.a A 192.0"]:
            with self.subTest(bad):
                done = self.load(f"a NS ns.host.test.\n\n{bad}", status=1)
                self.assertRegex(done.stderr, r"in\.zone:3: .*nothing was imported")
        self.assertIn("no delegation", self.load("", status=1).stderr)
        self.assertIn("nobody", self.load(TEXT, registrar="nobody", status=1).stderr)
        self.assertEqual(self.dump(), before)

    def test_a_cut_that_cannot_be_told_from_a_whole_record_is_warned_of(self):
        self.assertIn("in.zone:2: the last record has no line end",
                      self.load("a NS ns.a\nns.a A 192.0.2.1").stderr)


class Importing(ImportCase):
    def test_what_is_skipped_is_reported_and_a_dry_run_says_the_same(self):
        self.load("theirs NS ns.beta.test.\n", registrar="beta")
        self.registry.admin("block", "add", "nic")
        lines = {"www A 192.0.2.1": "no delegation", "a.test. NS ns.host.test.": "outside",
                 "@ MX 0 mail.test.": "no part of a delegation", f"lone DS {DS}": "no NS",
                 "_x NS ns.host.test.": "not a valid name", "sub.a NS ns.host.test.": "below",
                 "a DS 1 8 2 ABCD": "64 hexadecimal"}
        text = "".join(f"{line}\n" for line in lines) + "".join(
            f"{name} NS ns.host.test.\n" for name in ("a", "theirs", "nic", "too.deep"))
        before = self.dump()
        dry = self.load(text, "--dry-run").stdout
        self.assertEqual(self.dump(), before)
        printed = self.load(text).stdout
        self.assertEqual(printed, dry.replace("to import", "imported"))
        for number, why in enumerate(lines.values(), 1):
            self.assertRegex(printed, f"in.zone:{number}: skipped .*{why}")
        for why in "theirs.example.*another registrar", "nic.example.*block", "too.deep.*labels":
            self.assertRegex(printed, why)
        self.assertIn("imported: 1, there already: 0, skipped: 6", printed)
        self.assertEqual(self.zone(), ["a.example. NS ns.host.test.",
                                       "theirs.example. NS ns.beta.test."])

    def test_a_name_server_that_lacks_its_final_dot_is_pointed_out(self):
        printed = self.load("a NS ns.host.test\nb NS ns.a\nb NS bad_name.test.\n").stdout
        self.assertRegex(printed, r":1: a.example is kept.*ns.host.test.example .*final dot")
        self.assertNotIn("b.example is kept", printed)
        self.assertIn("imported: 2, there already: 0, skipped: 0", printed)

    def test_equal_sets_share_a_cluster_and_nothing_is_charged(self):
        self.load(TEXT)
        clusters = self.clusters()
        self.assertEqual(clusters["shop.example"], clusters["blog.example"])
        self.assertNotEqual(clusters["shop.example"], clusters["xn--bcher-kva.example"])
        self.assertEqual(self.registry.srrp("STATUS ACCOUNT")["balance"], "0.00")
        before = self.dump()
        self.assertIn("imported: 0, there already: 3", self.load(TEXT).stdout)
        self.assertEqual(self.dump(), before)

    def test_the_serial_follows_the_imported_one(self):
        self.registry.set_clock("2030-01-15")
        self.load(TEXT)
        self.assertEqual(serial_of(self.registry.admin("zone", "example").stdout), 2100000001)

    def test_a_killed_import_is_finished_by_the_next(self):
        records = [f"d{number:04}.example. NS ns{number % 7}.host.test." for number in range(6000)]
        text = "".join(f"{record}\n" for record in records)
        self.load(text, "--dry-run")
        with subprocess.Popen(
                self.registry.command("srrpadm", "import-zone", "in.zone", "--zone", "example",
                                      "--registrar", "alpha"), cwd=self.registry.folder,
                env=self.registry.environment(), stdout=subprocess.DEVNULL) as first:
            while first.poll() is None and not self.registry.srrp("LIST DOMAINS").all("domain"):
                pass
            first.kill()
        printed = self.load(text).stdout
        self.assertEqual(self.zone(), records)
        self.assertEqual(len(set(self.clusters().values())), 7)
        if "imported: 0," in printed:
            self.skipTest("the first import ended before it could be killed")


class RealZone(ImportCase):
    @unittest.skipUnless(GOV.exists(), "../shared/data/gov.zone is not there")
    def test_gov_comes_out_as_it_went_in(self):
        self.registry.configure(zones={"gov": {}})
        self.assertIn("imported: 16536, there already: 0, skipped: 0",
                      self.load(GOV.read_bytes(), zone="gov").stdout)
        wanted = {record.lower() for record in records_of(GOV.read_text())
                  if record.split()[1] in ("NS", "DS", "A", "AAAA") and record[:5] != "gov. "}
        self.assertEqual(sorted(record.lower() for record in self.zone("gov")), sorted(wanted))
