"""Ledgers that are long, out of order or from format 1, as the SRS's actions read them."""

import csv
import itertools
import json
import re
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime, timedelta

import harness
from compat import format1, story
from harness import billing, postgresql, resident
from harness.billing import cents, dates
from harness.rules import RulesCase

START = datetime(2029, 1, 1)
COUNT = 2600


def names(reply):
    return [line.get("DomainName") for line in reply.all("BillingTrans")]


def has_more(reply):
    return reply.responses[0].get("MoreRowsAvailable") == "1"


def hour(number):
    return START + timedelta(hours=number)


def with_long_ledger(dump):
    """Entry N is a charge of 1.20 for N.example, in hour N. Each 20th is dated a year earlier."""
    def entry(number):
        text = (f"[ledger]\nregistrar-id=alpha\nnumber={number}\ntime={hour(number):%FT%TZ}\n"
                f"amount=-1.20\nbalance=-{number * 1.2:.2f}\ndomain-name={number}.example\n")
        if number % 20:
            return text + "kind=charge\nitem=registration\nfrom=2029-01-01\nto=2030-01-01\n"
        return text + ("kind=correction\nitem=adjustment\nmonths=12\n"
                       f"dated={hour(number).replace(year=2028):%FT%TZ}\n"
                       "period-start=2029-01-01T00:00:00Z\nperiod-end=2030-01-01T00:00:00Z\n")

    account = "[account]\nregistrar-id=alpha\nbalance="
    dump = dump.replace(f"{account}0.00", f"{account}-{COUNT * 1.2:.2f}\nlast-entry={COUNT}\n"
                                          f"latest-time={hour(COUNT):%FT%TZ}")
    entries = "".join(f"{entry(number)}sum 0\n\n" for number in range(1, COUNT + 1))
    return dump.replace("[end]", f"{entries}[end]")


@harness.long_run
class Long(harness.TestCase):
    registry_class = resident.Registry

    def setUp(self):
        dump = self.make_registry().admin("dump").stdout
        self.registry = self.make_registry(registrars=(), clock="2030-01-15 12:00:00")
        self.registry.admin("load", "--edited", feed=with_long_ledger(dump))
        self.registry.secrets["alpha"] = "unknown"
        self.office = billing.Office(self.registry)
        self.office.enrol("alpha", 500)

    def test_pages_and_ranges_miss_and_repeat_nothing(self):
        pages = self.office.do("".join(
            f'<RegistrarAccountQry MaxResults="5000" SkipResults="{skip}"/>'
            for skip in range(0, COUNT, 1000)))
        self.assertEqual(names(pages), [f"{number}.example" for number in range(1, COUNT + 1)])
        self.assertEqual([page.get("MoreRowsAvailable") for page in pages.responses], list("110"))

        def date_of(number):
            return hour(number) if number % 20 else hour(number).replace(year=2028)

        ends = [date_of(number) for number in (20, 1400, 2600, 1, 2, 501, 1999, 2599)]
        ranges = list(itertools.combinations_with_replacement(ends, 2))
        counts = self.office.do("".join(
            f'<RegistrarAccountQry CountResults="1">{dates(*pair)}</RegistrarAccountQry>'
            for pair in ranges))
        self.assertEqual([int(response.get("Count")) for response in counts.responses],
                         [sum(start <= date_of(number) <= end for number in range(1, COUNT + 1))
                          for start, end in ranges])

    def test_nothing_is_cut_silently(self):
        months = 'BaseYear="2029" BaseMonth="12" IncomeYear="2029" IncomeMonth="7"'
        for reply in (self.office.extract(),
                      self.office.do(f"<DeferredIncomeDetailQry {months}/>", "admin")):
            self.assertEqual((len(names(reply)), has_more(reply)), (1000, True))
        summary = self.office.do(f"<DeferredIncomeSummaryQry {months}/>", "admin")
        self.assertEqual(summary.all("DeferredRegistrarIncome")[0].attrib,
                         {"RegistrarId": "500", "BilledAmount": "260.00", "BilledCount": "2600"})
        report = self.registry.admin("deferred-income", "2029-12", "2029-07", "--csv").stdout
        self.assertEqual([row["share"] for row in csv.DictReader(report.splitlines())],
                         ["0.10"] * COUNT)

    def test_invoices_that_run_at_once_share_no_entry_and_miss_none(self):
        def invoice(name):
            taken, more = [], True
            while more:
                reply = self.office.extract(f'InvoiceExtract="1" InvoiceId="{name}"')
                taken, more = taken + names(reply), has_more(reply)
            return taken

        with ThreadPoolExecutor() as pool:
            invoices = dict(zip("ABC", pool.map(invoice, "ABC")))
        self.assertCountEqual(sum(invoices.values(), []),
                              [f"{number}.example" for number in range(1, COUNT + 1)])
        marks = re.findall(r"\[invoice-mark]\n.*\nnumber=(\d+)\ninvoice-id=(.)",
                           self.registry.admin("dump").stdout)
        self.assertCountEqual([(f"{number}.example", name) for number, name in marks],
                              [(entry, name) for name in invoices for entry in invoices[name]])


@harness.long_run
class LongOnPostgresql(Long):
    registry_class = postgresql.Registry


@harness.long_run
class Irregular(RulesCase):
    SETTINGS = {"zones": {"example": {"price": "12.00"}}, "on_expiry": "renew",
                "auto_renew_grace": 45}

    def setUp(self):
        super().setUp()
        self.office = billing.Office(self.registry)
        for registrar, number in (("alpha", 500), ("beta", 501)):
            self.office.enrol(registrar, number)
            self.registry.admin("registrar", "set", registrar, "--credit-limit", "unlimited")

    def test_entries_are_found_although_the_clock_was_set_back(self):
        days = [10, 20, 5, 15, 25, 21, 30]
        for day in days:
            self.registry.set_clock(f"2030-03-{day:02}")
            self.send("CREATE DOMAIN", f"{day}.example")
        for start, end in ((1, 9), (6, 19), (20, 20), (21, 24), (26, 31)):
            reply = self.office.extract("", f"2030-03-{start:02}", f"2030-03-{end:02}")
            self.assertEqual(names(reply),
                             [f"{day}.example" for day in days if start <= day <= end])

    def test_a_registrant_ref_stays_with_the_registrar_that_gave_it(self):
        self.send("CREATE DOMAIN", domain_auth="sesame-sesame")
        self.office.do('<DomainUpdate RegistrantRef="Kunde 7 &amp; Co">'
                       '<DomainNameFilter>a.example</DomainNameFilter></DomainUpdate>')
        self.registry.set_clock("2031-01-16")
        self.registry.admin("maintain")
        self.office.adjust(501, "a.example", 1, "Debit", *["2031-01-16"] * 3)
        self.send("TRANSFER DOMAIN", domain_auth="sesame-sesame", registrar="beta")
        self.assertEqual([(line.get("RegistrarId"), line.get("Type"), line.get("RegistrantRef"))
                          for line in self.office.extract().all("BillingTrans")],
                         [("500", "Create", None), ("500", "Renew", "Kunde 7 & Co"),
                          ("500", "Credit", "Kunde 7 & Co"), ("501", "Debit", None),
                          ("501", "Renew", None)])
        found = self.office.do('<RegistrarAccountQry RegistrantRef="k*? &amp;*"/>')
        self.assertEqual([line.get("Type") for line in found.all("BillingTrans")],
                         ["Renew", "Credit"])

    def test_check_finds_a_stray_mark_a_bad_price_and_a_hidden_step_back(self):
        self.registry.set_clock("2030-01-20")
        self.send("CREATE DOMAIN")
        self.registry.set_clock("2030-01-19")
        self.send("CREATE DOMAIN", "b.example")
        self.office.set_price("1.00")
        self.office.extract('InvoiceExtract="1" InvoiceId="I"')

        def damage(dump):
            dump = dump.replace("number=1\ninvoice-id", "number=9\ninvoice-id")
            return re.sub(r"latest-time=.*\n", "", dump.replace("month-price=", "month-price=-"))

        self.use_stored(damage)
        self.registry.check_at_close = False
        faults = self.registry.admin("check", status=1).stdout
        for fault in ("invoice-mark alpha 000000000009: the ledger has no such entry",
                      "its month-price is negative", "account alpha: its latest-time must be",
                      "ledger alpha 000000000002: it is older than an entry before it"):
            self.assertIn(fault, faults)


@harness.long_run
class Format1(harness.TestCase):
    def test_every_charge_and_refund_shows_with_its_period(self):
        dump = re.sub(r"reason=(automatic renewal) from", r"reason=\1, in other words, from",
                      format1.dump())
        registry = self.make_registry(zones=story.ZONES, registrars=(), clock=story.END)
        registry.admin("load", "--edited", feed=dump)
        lines = billing.Office(registry).extract().all("BillingTrans")

        def report(*words):
            return json.loads(registry.admin("registrar", *words, "--json").stdout)

        stated = [row for registrar in report("list")
                  for row in report("statement", registrar["registrar-id"]) if row["domain-name"]]
        self.assertCountEqual(
            [(line.get("DomainName"), -cents(line.get("Amount")),
              [f"{billing.time_of(end):%F}" for end in line[1:] if line.get("BillingTerm") != "0"])
             for line in lines],
            [(row["domain-name"], cents(row["amount"]), re.findall(r"\d+-\d+-\d+", row["reason"]))
             for row in stated])
        self.assertLessEqual({("Create", "12"), ("Credit", "-36"), ("Uncancel", "0"),
                              ("Debit", "12")},
                             {(line.get("Type"), line.get("BillingTerm")) for line in lines})
