"""Moving all of a registrar's domains to another, and removing a registrar."""

import re

import harness
from harness import epp, poll, postgresql, rdap, srs, xml_pattern
from harness.epp_xml import about, element, secret
from protocols.test_rrp import domain
from registry.test_contacts import ANN, BO
from srrpadm.test_daily_work import DailyCase
from srrpadm.test_zone import server_lines

MOVE = ("registrar", "move-domains", "alpha", "beta")
TOLD = ("TRANSFER ALL DOMAINS (from registrar alpha to registrar beta, {}) by operator: "
        "sealed order")


class Exit(DailyCase):
    def listed(self, kind, registrar):
        return self.registry.srrp(f"LIST {kind.upper()}S", registrar=registrar).all(kind)

    def shown(self, kind, name):
        lines = self.registry.admin(kind, "show", name).stdout.splitlines()
        return dict(line.split("=", 1) for line in lines)

    def add_contact(self, name, fields):
        self.registry.srrp("CREATE CONTACT", contact_id=name, expect=200, **fields)

    def test_what_was_shared_stays_shared(self):
        for name, fields in ("ann", ANN), ("tech", BO), ("idle", BO):
            self.add_contact(name, fields)
        shared = self.create("a.example", "ns.a.example 192.0.2.1", "ns.test", registrant="ann",
                             tech_contact="tech", domain_auth="sesame")["cluster-id"]
        for name in "b.example", "deleted.example":
            self.create(name, cluster_id=shared, tech_contact="tech")
        own = self.create("c.example", "ns.test")["cluster-id"]
        idle = self.registry.srrp("CREATE CLUSTER", *server_lines("ns.idle.test"))["cluster-id"]
        self.create("third.example", "ns.test", registrar="gamma")
        self.send("DELETE DOMAIN", "deleted.example")
        self.operator("domain", "lock", "b.example")
        self.rrp("transfer", *domain("c.example"), registrar="gamma")
        poll.drain(self.registry, "alpha")
        zone, dump = self.zone(), self.registry.admin("dump").stdout
        counts = "from alpha to beta: domains: 4, outside hosts: 1, contacts: 3, clusters: 3\n"
        self.assertEqual(self.registry.admin(*MOVE, "--dry-run").stdout, f"would move {counts}")
        self.assertIn("needs --reason", self.registry.admin(*MOVE, status=2).stderr)
        self.assertIn("erased=ann",
                      self.registry.admin("contact", "erase", "ann", "--dry-run").stdout)
        self.assertIn("already", self.refusal(*MOVE[:3], "alpha"))
        self.assertIn("no registrar", self.refusal(*MOVE[:3], "nobody"))
        self.assertEqual(self.registry.admin("dump").stdout, dump)

        self.assertEqual(self.operator(*MOVE).stdout, f"moved {counts}")
        self.assertEqual(self.zone(), zone)
        a, b, deleted = (self.shown("domain", f"{name}.example") for name in ("a", "b", "deleted"))
        for field in "registrar-id", "cluster-id", "tech-contact":
            self.assertEqual({b[field], deleted[field]}, {a[field]}, field)
        self.assertEqual((a["registrar-id"], a["registrant"], b["registry-lock"], deleted["stage"]),
                         ("beta", "ann", "sealed order", "redemption"))
        self.assertNotIn("auth-hash", a)
        self.assertCountEqual(self.listed("cluster", "beta"), [a["cluster-id"], own, idle])
        self.assertCountEqual(self.listed("contact", "beta"), ["ann", "idle", a["tech-contact"]])
        self.assertEqual(self.listed("cluster", "alpha") + self.listed("contact", "alpha"), [])
        self.assertEqual({row["registrar-id"] for row in self.rows("host", "list")}, {"beta"})
        self.assertRegex(self.registry.admin("domain", "history", "a.example").stdout,
                         r"TRANSFER DOMAIN \(from registrar alpha\) +sealed order")
        self.assertIn("TRANSFER ENDED", self.messages("gamma")[-1])

        self.assertIn("domains: 0", self.operator(*MOVE).stdout)
        told = [TOLD.format("started"), TOLD.format("finished")]
        self.assertEqual(self.messages("beta"), [f"beta {text}" for text in told])
        for registrar in "alpha", "beta":
            self.assertEqual(list(map(poll.summary, poll.drain(self.registry, registrar))),
                             [f"{registrar}: {text}" for text in told])
        self.assertEqual(self.operator("registrar", "remove", "alpha").stdout,
                         "removed registrar alpha\n")
        self.send("RESTORE DOMAIN", "deleted.example", registrar="beta")
        with epp.Client(self.registry, "beta") as client:
            last = client.do(about("domain", "transfer", "a.example"), 1000, "query")
            self.assertEqual(last.text("domain:acID"), "alpha")

    def test_a_move_that_is_cut_short_goes_on_with_the_same_copies(self):
        self.add_contact("ann", ANN)
        (self.registry.folder / "zone").write_text(
            "$ORIGIN example.\n$GENERATE 100-349 d$ 60 NS ns.test.\n")
        self.registry.admin("import-zone", "zone", "--zone", "example", "--registrar", "alpha")
        for name in "d100.example", "d349.example":
            self.send("SET CONTACTS", name, registrant="ann")
        record = re.search(r"(?s)\[domain\]\n(domain-name=d250.*?\n)sum ",
                           self.registry.admin("dump").stdout)[1]
        self.registry.overwrite_record("domain example.d250.", "damaged\n")
        self.assertIn("run the command again", self.refusal(*MOVE))
        self.registry.overwrite_record("domain example.d250.", record)
        self.registry.admin("check")
        self.assertEqual(len(self.rows("domain", "list", "--registrar", "beta")), 100)
        self.assertEqual(self.messages("beta"), ["beta " + TOLD.format("started")])

        self.assertIn("domains: 150", self.operator(*MOVE).stdout)
        self.assertEqual(len(self.rows("domain", "list", "--registrar", "beta")), 250)
        self.assertEqual([len(self.listed(kind, registrar)) for registrar in ("alpha", "beta")
                          for kind in ("cluster", "contact")], [0, 0, 1, 1])
        self.operator("contact", "erase", *self.listed("contact", "beta"))
        self.assertNotIn(ANN["email"], self.registry.admin("dump").stdout)
        self.registry.admin("check")

    def test_the_srs_after_a_move_and_a_removal(self):
        service = srs.Service(self.registry)
        service.enrol("alpha", 500)
        service.enrol("beta", 501, srs.ALL_ROLES)
        service.do(srs.creation("a.example"))
        self.operator(*MOVE)
        self.operator("registrar", "remove", "alpha")
        service.do(srs.update("a.example", Renew=1, Term=12), "beta")
        messages = service.do(xml_pattern.spell_out_times(
            "<GetMessages><TransDateRange><From 2030-01-15 00:00:00/><To 2030-01-16 00:00:00/>"
            "</TransDateRange></GetMessages>"), "beta")
        self.assertIn(TOLD.format("finished"), messages.document.decode())
        self.assertEqual(len(self.listed("contact", "beta")), len(self.rows("contact", "list")))
        self.assertTrue(service.ask('<Whois DomainName="a.example"/>').fault)
        refusal = service.ask(srs.creation("b.example"), "beta", acting_for=500)
        self.assertIn("was removed", refusal.document.decode())
        day = 'Year="2030" Month="01" Day="15" Hour="0" Minute="0" Second="0"'
        refusal = service.ask(
            '<AdjustRegistrarAccount RegistrarId="500" DomainName="a.example" Months="1" '
            f'ActionType="Credit"><TransactionDate {day}/><BillPeriodStart {day}/>'
            f'<BillPeriodEnd {day}/><AuditText>late</AuditText></AdjustRegistrarAccount>', "beta")
        self.assertIn("was removed", refusal.document.decode())

        def numbers(query):
            document = service.do(query, "beta").document.decode()
            return set(re.findall(r'<Registrar [^>]*RegistrarId="(50\d)"', document))
        self.assertEqual(numbers('<RegistrarDetailsQry NameFilter="*"/>'), {"501"})
        self.assertEqual(numbers('<RegistrarDetailsQry RegistrarId="500"/>'), set())
        self.registry.advance_clock(days=3)
        for start, found in ("2030-01-15", {"500", "501"}), ("2030-01-17", {"501"}):
            self.assertEqual(numbers(xml_pattern.spell_out_times(
                f'<RegistrarDetailsQry NameFilter="*"><ResultDateRange><From {start} 00:00:00/>'
                "</ResultDateRange></RegistrarDetailsQry>")), found, start)

    def test_removal(self):
        remove = ("registrar", "remove", "alpha")
        self.registry.admin("registrar", "set", "alpha", "--number", 7, "--iana-id", 99)
        self.registry.admin("registrar", "credit", "alpha", "12.50")
        self.add_contact("ann", ANN)
        for name in "a.example", "b.example":
            self.create(name, "ns.test")
        with epp.Client(self.registry, "alpha") as client:
            for name in "used.test", "unused.test":
                client.do(about("host", "create", name), 1000)
            client.do(about("contact", "update", "ann", element(
                "contact:chg", secret("contact", "correct horse battery staple"))), 1000)
        with epp.Client(self.registry, "beta") as client:
            client.do(about("contact", "transfer", "ann",
                            secret("contact", "correct horse battery staple")), 1001, "request")
        self.create("other.example", "used.test", registrar="gamma")
        self.rrp("transfer", *domain("other.example"))
        self.assertIn("registrar alpha still has the domain a.example and 1 more; the host ns.test "
                      "and 2 more; the contact ann; the pending request for a domain "
                      "other.example; a balance of 12.50\n", self.refusal(*remove))
        self.assertIn("the domain a.example", self.refusal(*remove, "--force"))
        for name in "a.example", "b.example":
            self.operator("domain", "transfer", name, "--registrar", "beta")
        self.assertIn("registrar credit alpha -12.50", self.refusal(*remove, "--force"))
        self.operator("registrar", "credit", "alpha", "-12.50")
        self.assertIn("--force deletes", self.refusal(*remove))
        zone, dump = self.zone(), self.registry.admin("dump").stdout
        self.assertIn("would remove", self.registry.admin(*remove, "--force", "--dry-run").stdout)
        self.assertEqual(self.registry.admin("dump").stdout, dump)

        with epp.Client(self.registry, "alpha") as client:
            self.operator(*remove, "--force")
            self.assertGreater(client.do(poll.REQUEST).code, 2000)
        self.assertEqual(self.zone(), zone)
        hosts = self.rows("host", "list")
        self.assertEqual({row["host-name"]: row["registrar-id"] for row in hosts},
                         {"ns.test": "beta", "used.test": "gamma"})
        self.assertNotIn("pendingTransfer", self.whois_values("Domain Status", "other.example"))
        self.assertIn("id or secret is wrong", self.registry.srrp("LIST DOMAINS")["text"])
        self.assertEqual([row["registrar-id"] for row in self.rows("registrar", "list")],
                         ["beta", "gamma"])
        self.assertEqual(self.shown("registrar", "alpha")["status"], "removed")
        self.assertEqual(self.ledger("alpha"), [("payment", "12.50"), ("correction", "-12.50")])
        self.assertEqual(rdap.get(self.registry, "/entity/alpha").status, 404)
        for words in ("registrar resume alpha", "registrar reset-auth alpha",
                      "registrar credit alpha 5", "registrar remove alpha --reason x",
                      "registrar move-domains beta alpha --reason x",
                      "domain create c.example --registrar alpha --reason x",
                      "domain transfer a.example --registrar alpha --reason x"):
            self.assertIn("alpha was removed on 2030-01-15",
                          self.registry.admin(*words.split(), status=1).stderr, words)
        self.assertIn("a removed registrar",
                      self.registry.admin("registrar", "add", "alpha", status=1).stderr)
        self.registry.admin("registrar", "add", "delta", "--number", 7, status=1)
        self.registry.admin("registrar", "add", "delta", "--iana-id", 99)
        self.assertEqual(rdap.get(self.registry, "/entity/99").json["handle"], "delta")
        self.registry.admin("maintain")
        dump = self.registry.admin("dump").stdout
        copy = self.make_registry(registrars=())
        copy.admin("load", feed=dump)
        self.assertEqual(copy.admin("dump").stdout, dump)


@harness.variant
class ExitOnPostgreSQL(Exit):
    registry_class = postgresql.Registry
