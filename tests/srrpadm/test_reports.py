"""Statements, lists and block lists, and SRRP's extensions, also through srrp."""

import csv
import io
import json

import harness
from harness import transcript
from harness.deployment import Deployment

globals().update(transcript.test_classes(__name__, "extensions"))


class Spreadsheets(harness.TestCase):
    def setUp(self):
        self.registry = self.make_registry(clock="2030-01-15 12:00:00",
                                           zones={"example": {"price": "10.00"}})

    def as_json(self, *command):
        return json.loads(self.registry.admin(*command, "--json").stdout)

    def as_csv(self, *command):
        return list(csv.DictReader(io.StringIO(self.registry.admin(*command, "--csv").stdout)))

    def test_a_statement_has_every_kind_of_entry_and_takes_dates(self):
        self.registry.configure(add_grace=5)
        self.registry.admin("registrar", "credit", "alpha", "25.50")
        self.registry.set_clock("2030-01-16 23:59:59")
        self.registry.srrp("CREATE DOMAIN", domain_name="a.example", expect=200)
        self.registry.srrp("DELETE DOMAIN", domain_name="a.example", expect=200)
        self.registry.set_clock("2030-01-17 00:00:00")
        self.registry.admin("registrar", "credit", "alpha", "-0.75", status=1)
        self.registry.admin("registrar", "credit", "alpha", "-0.75", "--reason", "bank fee")
        entries = [("payment", "25.50", "25.50"), ("charge", "-10.00", "15.50"),
                   ("refund", "10.00", "25.50"), ("correction", "-0.75", "24.75")]
        for read in self.as_csv, self.as_json:
            for options, expected in ((), entries), (
                    ("--from", "2030-01-16", "--to", "2030-01-16"), entries[1:3]):
                rows = read("registrar", "statement", "alpha", *options)
                self.assertEqual([(row["kind"], row["amount"], row["balance"]) for row in rows],
                                 expected)
            self.assertEqual(read("registrar", "statement", "beta"), [])
        self.registry.admin("registrar", "statement", "nobody", status=1)
        self.registry.admin("registrar", "statement", "alpha", "--from", "16/01/2030", status=1)

    def test_text_stays_text(self):
        formulas = ["=1+1", "+1+1", "-1+1", "@SUM(A1)", '=HYPERLINK("x","y")']
        plain = ['say "hi", twice', "a;=1+1", "Müller \U0001f331 \\n %s"]
        for reason in formulas + plain:
            self.registry.admin("registrar", "credit", "alpha", "1", f"--reason={reason}")
        command = "registrar", "statement", "alpha"
        self.assertEqual([row["reason"] for row in self.as_json(*command)], formulas + plain)
        self.assertEqual([row["reason"] for row in self.as_csv(*command)],
                         [f"'{formula}" for formula in formulas] + plain)
        self.registry.admin("registrar", "set", "alpha", "--name==1+1")
        self.assertEqual(self.as_csv("registrar", "list")[0]["name"], "'=1+1")

    def test_a_domain_list_of_many_pages(self):
        names = [f"d{number:04}.example" for number in range(1200)]
        for registrar, own in ("alpha", names), ("beta", ["other.example"]):
            self.registry.admin("import-zone", "-", "--zone", "example", "--registrar", registrar,
                                feed="".join(f"{name}. NS ns.host.test.\n" for name in own))
        for read in self.as_csv, self.as_json:
            rows = read("domain", "list", "--registrar", "alpha")
            self.assertEqual([row["domain-name"] for row in rows], names)
            self.assertEqual({(row["expire-date"], row["name-servers"]) for row in rows},
                             {("2031-01-15", "ns.host.test")})
            self.assertEqual(len(read("domain", "list")), len(names) + 1)

    def test_each_power_needs_a_reason(self):
        for power in ["lock"], ["hold"], ["delete"], ["transfer", "--registrar", "beta"]:
            done = self.registry.admin("domain", *power, "a.example", status=2)
            self.assertIn("--reason", done.stderr)

    def test_a_block_list_as_a_spreadsheet_saves_it(self):
        path = self.registry.folder / "names.csv"
        path.write_text("nic\ntwo words\n")
        self.assertIn("names.csv:2:", self.registry.admin("block", "import", path, status=1).stderr)
        self.assertEqual(self.registry.admin("block", "list").stdout, "")
        path.write_text('# reserved\r\n"NIC",,\r\n\r\n Bücher.example. ;\r\n123', encoding="utf-16")
        self.registry.admin("block", "import", path)
        self.assertCountEqual(self.registry.admin("block", "list").stdout.split(),
                              ["nic", "xn--bcher-kva.example", "123"])


class ThroughTheClient(harness.TestCase):
    def test_the_example_request_of_each_extension(self):
        registry = self.make_registry(redemption_period=30, log="syslog")
        service = self.enterContext(Deployment(registry.config))
        credentials = registry.folder / "credentials"
        credentials.touch(0o600)
        credentials.write_text(f"registrar-id=alpha\nregistrar-auth={registry.secrets['alpha']}\n")

        def send(name):
            path = harness.SOURCE / f"examples/requests/{name}.srrp"
            done = service.srrp("--json", "--file", path, credentials=credentials)
            self.assertEqual(done.returncode, 0, done)
            return json.loads(done.stdout)["attributes"]

        self.assertEqual(send("check-domain")["available"], "yes")
        cluster = send("create-domain")["cluster-id"]
        self.assertEqual(send("list-domains")["domain"], ["shop.example"])
        self.assertEqual(send("list-clusters")["cluster"], [cluster])
        self.assertEqual(send("status-account")["balance"], "0.00")
        send("set-dnssec")
        send("delete-domain")
        self.assertEqual(send("restore-domain")["status"], "active")
        self.assertIn("\tDS\t12345 13 2 ", registry.admin("zone", "example").stdout)
        registry.admin("domain", "lock", "shop.example", "--reason", "dispute")
        self.assertRegex(send("list-messages")["message"][0], "shop.example LOCK DOMAIN.*dispute")
