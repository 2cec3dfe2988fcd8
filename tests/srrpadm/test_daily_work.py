"""What the operator does for a registrar, the lists, unlocking, and maintain's dry run."""

import json
import re

import harness
from harness import epp, poll, postgresql
from harness.epp_xml import about, period, secret
from harness.rules import RulesCase
from protocols.test_rrp import domain
from registry.test_contacts import ANN
from srrpadm.test_schedules import IDLE, JobCase, schedule


class DailyCase(RulesCase):
    SETTINGS = {"on-expiry": "lapse", "lapse-period": 10, "redemption-period": 30}

    def rows(self, *words):
        return json.loads(self.registry.admin(*words, "--json").stdout)

    def refusal(self, *words):
        return self.registry.admin(*words, "--reason", "sealed order", status=1).stderr


class ForARegistrar(DailyCase):
    SETTINGS = DailyCase.SETTINGS | {
        "add-grace": 5, "zones": {"example": {"price": "10.00", "restore-price": "25.00"}}}

    def outcome(self, *words):
        lines = dict(line.split("=") for line in self.operator("domain", *words).stdout.split())
        return lines["expire-date"], lines["charged"]

    def test_create_names_the_holder_and_warns_of_name_servers_that_get_no_glue(self):
        def create(name, *servers):
            options = [f"--name-server={server}" for server in servers]
            return self.operator("domain", "create", name, "--registrar", "alpha", *options).stderr
        self.assertEqual(create("a.example", "ns.a.example,2001:db8::1,192.0.2.1", "ns.test"), "")
        self.assertEqual(create("b.example", "ns.a.example", "ns2.a.example,192.0.2.2"), "")
        self.assertEqual(
            create("c.example", "ns.a.example,192.0.2.9", "ns.test,192.0.2.3", "ns.typo.example"),
            "srrpadm: the addresses given for ns.a.example do not become its glue\n"
            "srrpadm: the addresses given for ns.test do not become its glue\n"
            "srrpadm: the name server ns.typo.example lies in no registered domain\n")
        for registrar in "alpha", "beta":
            refusal = self.refusal("domain", "create", "a.example", "--registrar", registrar)
            self.assertEqual(refusal, "srrpadm: a.example is already registered to alpha\n")

    def test_redate_warns_if_it_takes_paid_time_away(self):
        self.operator("domain", "create", "a.example", "--registrar", "alpha")
        self.assertEqual([self.operator("domain", "redate", "a.example", date).stderr
                          for date in ("2031-06-01", "2031-05-01")],
                         ["", "srrpadm: a.example counted as paid until 2031-06-01; to refund that "
                              "time, use registrar credit\n"])

    def test_each_step_is_free_or_charged_and_is_told(self):
        self.registry.admin("block", "add", "nic")
        self.assertEqual(self.outcome("create", "NIC.example", "--registrar", "alpha", "--years", 2,
                                      "--name-server", "ns.nic.example,192.0.2.1,2001:db8::1",
                                      "--name-server", "ns.test"), ("2032-01-15", "0.00"))
        self.assertIn("ns.nic.example. AAAA 2001:db8::1", self.zone())
        self.assertEqual(self.outcome("renew", "nic.example"), ("2033-01-15", "0.00"))
        self.assertEqual(self.outcome("redate", "nic.example", "2031-03-01"),
                         ("2031-03-01", "0.00"))
        self.assertEqual(self.ledger("alpha"), [])
        self.assertEqual(self.outcome("renew", "nic.example", "--years", 2, "--charge"),
                         ("2033-03-01", "20.00"))
        self.assertEqual(self.outcome("redate", "nic.example", "2033-09-01", "--charge"),
                         ("2033-09-01", "5.00"))
        self.registry.advance_clock(days=6)
        for options, charged in ((), "0.00"), (("--charge",), "25.00"):
            self.send("DELETE DOMAIN", "nic.example")
            for words in ("renew", "nic.example"), ("redate", "nic.example", "2034-01-01"):
                self.assertIn("must be restored first", self.refusal("domain", *words))
            self.assertEqual(self.outcome("restore", "nic.example", *options),
                             ("2033-09-01", charged))
        self.assertEqual([amount for _, amount in self.ledger("alpha")],
                         ["-20.00", "-5.00", "-25.00"])
        changes = ["CREATE DOMAIN", "SET EXPIRE (to 2033-01-15)",
                   "SET EXPIRE (corrected to 2031-03-01)", "SET EXPIRE (to 2033-03-01)",
                   "SET EXPIRE (to 2033-09-01)", *["RESTORE DOMAIN (to 2033-09-01)"] * 2]
        self.assertEqual([text for text in self.messages("alpha") if text.startswith("nic.")],
                         [f"nic.example {change} by operator: sealed order" for change in changes])
        history = self.registry.admin("domain", "history", "nic.example").stdout
        self.assertEqual(history.count("sealed order"), len(changes))
        self.assertEqual(poll.summary(poll.drain(self.registry, "alpha")[0]),
                         "nic.example create after by operator")

    def test_a_free_registration_refunds_nothing_and_a_charge_passes_the_limit(self):
        self.outcome("create", "a.example", "--registrar", "alpha", "--expires", "2030-07-15")
        self.send("DELETE DOMAIN")
        self.assertEqual(self.ledger("alpha"), [])
        done = self.operator("domain", "create", "a.example", "--registrar", "alpha", "--charge")
        self.assertIn("alpha is now past its credit limit, with a balance of -10.00", done.stderr)
        self.send("DELETE DOMAIN")
        self.assertEqual(self.ledger("alpha"), [("charge", "-10.00"), ("refund", "10.00")])

    def test_a_renewal_that_was_undone_is_not_taken_back_twice(self):
        self.registry.configure(renew_grace=5)
        self.outcome("create", "a.example", "--registrar", "alpha")
        self.registry.advance_clock(days=6)
        self.outcome("renew", "a.example")
        self.outcome("redate", "a.example", "2031-01-15")
        self.send("DELETE DOMAIN")
        self.assertEqual(self.rows("domain", "list")[0]["expire-date"], "2031-01-15")

    def test_refusals_change_nothing(self):
        self.registry.configure(zones={"thick": {"contacts": "required"}})
        self.registry.srrp("CREATE CONTACT", contact_id="ann", expect=200, **ANN)
        self.outcome("create", "a.thick", "--registrar", "alpha", "--registrant", "ann")
        self.registry.advance_clock(days=100)
        before = self.registry.admin("dump").stdout
        create = "create b.example --registrar alpha"
        for words, cause in (
                ("create a.thick --registrar beta", "already registered"),
                ("create b.thick --registrar alpha", "needs a registrant"),
                ("create b.thick --registrar beta --registrant ann", "another registrar"),
                ("create b.test --registrar alpha", "not in a zone"),
                ("create b.example --registrar nobody", "no registrar"),
                (f"{create} --years 0", "--years must be"),
                (f"{create} --years 1 --expires 2031-01-01", "not both"),
                (f"{create} --expires 2030-02-30", "no such date"),
                (f"{create} --name-server ns.b.example", "needs an address"),
                (f"{create} --name-server a.test,b.test", "its own --name-server"),
                ("renew b.example", "not registered"),
                ("renew a.thick --years 99", "maximum-period"),
                ("redate a.thick 2030-02-01", "--force sets it"),
                ("redate a.thick 2029-01-01 --force", "cannot expire before that"),
                ("restore a.thick", "not in its redemption period")):
            self.assertIn(cause, self.refusal("domain", *words.split()), words)
        self.registry.admin("domain", "renew", "a.thick", status=2)
        self.assertEqual(self.registry.admin("dump").stdout, before)
        self.outcome("redate", "a.thick", "2030-02-01", "--force")
        self.assertIn("lapsed: 1", self.registry.admin("maintain").stdout)
        self.assertIn("domain renew brings it back", self.refusal("domain", "restore", "a.thick"))
        self.assertEqual(self.outcome("renew", "a.thick"), ("2031-02-01", "0.00"))
        self.assertEqual(self.rows("domain", "list")[0]["status"], "active")


class Lists(DailyCase):
    SETTINGS = DailyCase.SETTINGS | {"zones": {"example": {}, "co.example": {}}}

    def names(self, kind, options):
        return " ".join(row[f"{kind}-name"].removesuffix(".example")
                        for row in self.rows(kind, "list", *options.split()))

    def test_filters(self):
        self.create("shop.example", "ns.shop.example 192.0.2.1", "ns.test",
                    expire_date="2030-06-01")
        self.create("shop.co.example", "ns.test", expire_date="2030-06-30", registrar="beta")
        self.create("bücher.example", "ns.other.test", expire_date="2030-07-01", registrar="beta")
        self.create("late.example", "ns.test", expire_date="2030-01-16")
        self.create("bare.example")
        self.operator("domain", "hold", "shop.co.example")
        self.registry.set_clock("2030-01-20")
        self.registry.admin("maintain")
        for options, names in {
                "": "bare shop.co late shop xn--bcher-kva",
                "--expires-from 2030-06-01 --expires-to 2030-06-30": "shop.co shop",
                "--expires-to 2030-01-16": "late",
                "--expires-from 2030-06-02 --registrar alpha": "bare",
                "--status inactive": "shop.co late",
                "--status active --registrar beta": "xn--bcher-kva",
                "--status SERVERHOLD": "shop.co late",
                "--status ok": "shop xn--bcher-kva",
                "--status lapsed,no-name-servers --status registry-hold": "bare shop.co late",
                "--status pendingTransfer": "",
                "--match SHOP*": "shop.co shop",
                "--match *.co.example.": "shop.co",
                "--match ?a?e.example --registrar alpha": "bare late",
                "--match bü*": "xn--bcher-kva",
                "--match Bücher.example": "xn--bcher-kva",
                "--zone example --match shop*": "shop",
                "--zone co.example --match *.example": "shop.co"}.items():
            self.assertEqual(self.names("domain", options), names, options)
        for options, cause in {"--status gone": "clientHold", "--status=": "not a status",
                               "--expires-to 1/2/2030": "YYYY-MM-DD",
                               "--zone test": "no [zone test]",
                               "--expires-from 2031-01-01 --expires-to 2030-01-01": "is after",
                               "--registrar nobody": "no registrar"}.items():
            self.assertIn(cause,
                          self.registry.admin("domain", "list", *options.split(), status=1).stderr)
        for options, names in {"": "ns.shop ns.test ns.other.test", "--zone example": "ns.shop",
                               "--registrar beta": "ns.other.test",
                               "--match *.test --registrar alpha": "ns.test"}.items():
            self.assertEqual(self.names("host", options), names, options)
        self.assertEqual(self.rows("host", "list")[0],
                         {"host-name": "ns.shop.example", "registrar-id": "alpha",
                          "created-date": "2030-01-15", "statuses": "linked ok",
                          "addresses": "192.0.2.1"})


class ImportedBans(DailyCase):
    def test_unlock_lifts_them_and_leaves_the_sponsors(self):
        self.registry.srrp("CREATE CONTACT", contact_id="ann", expect=200, **ANN)
        self.create("a.example", "ns.a.example 192.0.2.1", registrant="ann")
        self.rrp("transfer", *domain("a.example"), registrar="beta")
        self.use_stored(lambda dump: re.sub(
            r"(?m)^\[(domain|host|contact)\]\n",
            r"\g<0>ban=clientDeleteProhibited\nban=serverDeleteProhibited\n", dump))
        for kind, name in ("domain", "a.example"), ("host", "ns.a.example"), ("contact", "ann"):
            self.operator(kind, "unlock", name)
            shown = self.registry.admin(kind, "show", name).stdout
            self.assertEqual(re.findall(r"(?m)^ban=(.*)", shown), ["clientDeleteProhibited"])
            self.assertIn("(lifted serverDeleteProhibited) by operator: sealed order",
                          self.messages("alpha")[-1])
            self.assertIn("has no lock", self.refusal(kind, "unlock", name))
        self.assertIn("pendingTransfer", self.whois_values("Domain Status"))
        self.assertEqual(len(poll.drain(self.registry, "alpha")), 4)


class DryRun(DailyCase):
    SETTINGS = DailyCase.SETTINGS | {"contact-retention": 5, "transfer-timeout": 5}

    def foresee(self, time):
        """The lines of a dry run, which must change nothing and count as the real run then does."""
        self.registry.set_clock(time)
        before = self.registry.admin("dump").stdout
        *steps, counts = self.registry.admin("maintain", "--dry-run").stdout.splitlines()
        self.assertEqual(self.registry.admin("dump").stdout, before)
        self.assertEqual(self.registry.admin("maintain").stdout, counts + "\n")
        return [step.removeprefix("would ") for step in steps]

    def test_it_names_what_the_real_run_does(self):
        for name in "gone", "locked", "moving", "serving":
            self.create(f"{name}.example", f"ns.{name}.example 192.0.2.1", expire_date="2030-01-18",
                        domain_auth="sesame")
        self.create("user.example", "ns.serving.example")
        self.operator("domain", "lock", "locked.example")
        self.registry.srrp("CREATE CONTACT", contact_id="ann", expect=200, **ANN)
        with epp.Client(self.registry, "beta") as client:
            client.do(about("domain", "transfer", "moving.example", period(12),
                            secret("domain", "sesame")), 1001, "request")
        kept = ["keep locked.example: the registry has a lock or a hold on it",
                "keep serving.example: others use its name servers"]
        self.assertEqual(self.foresee("2030-01-16"), [])
        self.assertEqual(self.foresee("2030-01-21"), [
            "approve the transfer of moving.example to beta", "let gone.example lapse", *kept,
            "remove the unused contact ann"])
        self.assertEqual(self.foresee("2030-02-01"), [*kept, "put gone.example in redemption"])
        self.assertEqual(self.foresee("2030-03-05"), [*kept, "release gone.example"])
        self.registry.configure(on_expiry="renew", zones={"example": {"price": "10.00"}})
        self.assertEqual(self.foresee("2030-03-06"), [
            f"renew {name}.example to 2031-01-18, and charge alpha 10.00"
            for name in ("locked", "serving")])


class DryRunOfSchedules(JobCase):
    def test_a_due_schedule_is_named_and_stays_due(self):
        self.start()
        self.do(schedule("BuildDnsZoneFiles", first="2030-01-16 00:00:00"))
        self.assertEqual(self.registry.admin("maintain", "--dry-run").stdout, IDLE)
        self.registry.advance_clock(days=1)
        self.assertEqual(self.registry.admin("maintain", "--dry-run").stdout,
                         "would run schedule 1: BuildDnsZoneFiles\n" + IDLE)
        self.assertIn("BuildDnsZoneFiles succeeded", self.registry.admin("maintain").stdout)


@harness.variant
class ForARegistrarOnPostgreSQL(ForARegistrar):
    registry_class = postgresql.Registry


@harness.variant
class ListsOnPostgreSQL(Lists):
    registry_class = postgresql.Registry


@harness.variant
class DryRunOnPostgreSQL(DryRun):
    registry_class = postgresql.Registry
