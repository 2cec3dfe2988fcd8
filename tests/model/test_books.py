"""Random business, by every protocol, must leave the books adding up to the cent."""

import json
import random
from collections import Counter
from datetime import timedelta
from unittest import mock

import harness
from harness import billing, epp, epp_xml, postgresql, resident
from harness.billing import cents, time_of
from harness.rules import RulesCase
from model.books import Books, Line, add_months, midnight

NUMBERS = {"alpha": 500, "beta": 400, "gamma": 600}
HOLDER = ('<RegistrantContact Name="Ann" Email="ann@quince.test">'
          '<PostalAddress Address1="1 Lane" City="Nelson" CountryCode="NZ"/>'
          '<Phone CountryCode="64" AreaCode="3" LocalNumber="5550100"/></RegistrantContact>')
SECRET = "sesame-sesame"
WEIGHTS = {"register": 4, "renew": 4, "delete": 3, "transfer": 3, "wait": 4, "set_price": 1,
           "set_policy": 1, "adjust": 2, "invoice": 2, "pay": 1}


class BooksCase(RulesCase):
    SETTINGS = {"zones": {"example": {}, "fixed": {"price": "10.01"}}, "maximum_period": 0}

    def setUp(self):
        super().setUp()
        self.office = billing.Office(self.registry)
        for registrar, number in NUMBERS.items():
            self.office.enrol(registrar, number)
            self.registry.admin("registrar", "set", registrar, "--credit-limit", "unlimited")
        policy = {"add_grace": 20, "renew_grace": 30, "auto_renew_grace": 45, "transfer_grace": 25,
                  "default_period": 2}
        self.office.store(on_expiry="renew", **policy)
        self.books = Books({"fixed": 1001}, policy)
        self.books.now = self.registry.now
        self.books.month_prices[self.books.now] = 137
        self.office.set_price("1.37")
        self.paid, self.names, self.periods_in_transfers = Counter(), [], 0

    def pick_domain(self):
        name = self.random.choice(sorted(self.books.domains))
        return name, self.books.domains[name]

    def rrp_domain(self, verb, name, registrar, *lines):
        self.rrp(verb, "EntityName:Domain", f"DomainName:{name}", *lines, registrar=registrar)

    def update(self, name, registrar, attributes):
        self.office.do(f"<DomainUpdate {attributes}><DomainNameFilter>{name}</DomainNameFilter>"
                       "</DomainUpdate>", registrar)

    def epp_domain(self, verb, name, registrar, *children, op=None):
        with epp.Client(self.registry, registrar) as client:
            response = client.do(epp_xml.about("domain", verb, name, *children), op=op)
        self.assertLess(response.code, 2000, response)

    def register(self, protocol):
        name = f"n{len(self.names)}.{self.random.choice(['example', 'example', 'fixed'])}"
        registrar, today = self.random.choice(list(NUMBERS)), midnight(self.books.now)
        end, details = add_months(today, self.books.policy["default_period"]), {}
        if protocol == "srrp":
            end = today + timedelta(self.random.randint(1, 100))
            self.send("CREATE DOMAIN", name, registrar=registrar, expire_date=f"{end:%F}")
        elif protocol == "rrp":
            self.rrp_domain("add", name, registrar)
        elif protocol == "epp":
            self.epp_domain("create", name, registrar)
            details["time_of_day"] = self.books.now - today
        else:
            term = details["term"] = self.random.randint(1, 3)
            end = add_months(today, term)
            self.office.do(f'<DomainCreate DomainName="{name}" Term="{term}">{HOLDER}'
                           "</DomainCreate>", registrar)
        self.names.append(name)
        self.books.register(name, registrar, end, **details)

    def renew(self, protocol):
        name, domain = self.pick_domain()
        if protocol == "srrp":
            end = domain.expires + timedelta(self.random.randint(1, 80))
            self.send("SET EXPIRE", name, registrar=domain.registrar, expire_date=f"{end:%F}")
        elif protocol == "rrp":
            end = add_months(domain.expires, 12)
            self.rrp_domain("renew", name, domain.registrar, "-Period:1",
                            f"-CurrentExpirationYear:{domain.expires.year}")
        elif protocol == "epp":
            months = self.random.randint(1, 13)
            end = add_months(domain.expires, months)
            self.epp_domain("renew", name, domain.registrar,
                            epp_xml.element("domain:curExpDate", f"{domain.expires:%F}"),
                            epp_xml.period(months))
        else:
            domain.term = self.random.randint(1, 3)
            end = add_months(domain.expires, domain.term)
            self.update(name, domain.registrar, f'Renew="1" Term="{domain.term}"')
        self.books.buy(name, "Renew", end)

    def delete(self, protocol):
        name, domain = self.pick_domain()
        if protocol == "srrp":
            self.send("DELETE DOMAIN", name, registrar=domain.registrar)
        elif protocol == "rrp":
            self.rrp_domain("del", name, domain.registrar)
        elif protocol == "epp":
            self.epp_domain("delete", name, domain.registrar)
        else:
            self.update(name, domain.registrar, 'Cancel="1"')
        self.books.delete(name)

    def transfer(self, protocol):
        name, domain = self.pick_domain()
        gaining = self.random.choice([other for other in NUMBERS if other != domain.registrar])
        is_new = any(cause == "Create" and self.books.now < line.confirmed_at
                     for cause, line in domain.charges)
        months = self.random.randint(1, 13) if protocol == "epp" else 0
        if protocol == "rrp":
            self.rrp_domain("transfer", name, gaining)
            self.rrp_domain("transfer", name, domain.registrar, "-Approve:Yes")
        else:
            self.send("SET PASSWORD", name, registrar=domain.registrar, domain_auth=SECRET)
            if protocol == "epp":
                self.epp_domain("transfer", name, gaining, epp_xml.period(months),
                                epp_xml.secret("domain", SECRET), op="request")
                self.epp_domain("transfer", name, domain.registrar, op="approve")
            elif protocol == "srrp" or is_new:
                self.send("TRANSFER DOMAIN", name, registrar=gaining, domain_auth=SECRET)
            else:
                self.update(name, gaining, f'UDAI="{SECRET}"')
        self.books.transfer(name, gaining, months)
        self.periods_in_transfers += months > 0

    def wait(self, _):
        self.registry.advance_clock(days=self.random.choice([0, 5, 20, 30, 70]),
                                    seconds=self.random.choice([0, 1, 43200]))
        self.books.now = self.registry.now
        self.registry.admin("maintain")
        self.books.maintain()

    def set_price(self, _):
        start = self.books.now + timedelta(self.random.choice([0, 5, 25]))
        amount = self.books.month_prices[start] = self.random.choice([0, 1, 99, 250, 1234])
        self.office.set_price(f"{amount / 100:.2f}", start)

    def set_policy(self, _):
        change = {self.random.choice(["renew_grace", "auto_renew_grace", "default_period"]):
                  self.random.choice([1, 3, 25])}
        self.office.store(**change)
        self.books.policy.update(change)

    def some_time(self):
        return self.books.now - timedelta(seconds=self.random.randrange(100 * 86400))

    def adjust(self, _):
        registrar, start = self.random.choice(list(NUMBERS)), self.some_time()
        months = self.random.randint(1, 14)
        details = (self.random.choice(self.names), months, self.random.choice(["Credit", "Debit"]),
                   self.some_time(), start, add_months(start, months))
        self.assertEqual(self.office.adjust(NUMBERS[registrar], *details).errors,
                         [None if self.books.adjust(registrar, *details) else "INVALID_FIELD"])

    def invoice(self, _):
        invoice, confirmed_only = f"I{self.random.getrandbits(32)}", self.random.randint(0, 1)
        registrar = self.random.choice([None, None, *NUMBERS])
        start = self.some_time() - timedelta(60)
        end = self.random.choice([self.books.now, self.books.now - timedelta(20)])
        reply = self.office.extract(
            f'InvoiceExtract="1" InvoiceId="{invoice}" ConfirmedTrans="{confirmed_only}"' +
            (f' RegistrarId="{NUMBERS[registrar]}"' if registrar else ""), start, end)
        self.assert_lines(reply.all("BillingTrans"),
                          self.books.invoice(invoice, registrar, start, end, confirmed_only))

    def pay(self, _):
        registrar, amount = self.random.choice(list(NUMBERS)), self.random.randint(1, 99)
        self.registry.admin("registrar", "credit", registrar, amount)
        self.paid[registrar] += amount * 100

    def assert_lines(self, elements, lines):
        self.assertCountEqual(
            [(int(element.get("RegistrarId")), element.get("Type"), element.get("DomainName"),
              cents(element.get("Amount")), int(element.get("BillingTerm")),
              element.get("TransStatus") == "Confirmed", element.get("InvoiceId"),
              *map(time_of, element)) for element in elements],
            [(NUMBERS[line.registrar], line.kind, line.name, line.amount, line.months,
              line.confirmed_at <= self.books.now, line.invoice, line.date, line.start, line.end)
             for line in lines])

    def compare_income(self, base, months, detailed):
        """Returns each registrar's sum over the months."""
        def queries(name, asked):
            return self.office.do("".join(
                f'<{name} BaseYear="{base[0]}" BaseMonth="{base[1]}" IncomeYear="{year}" '
                f'IncomeMonth="{month}"/>' for year, month in asked), "admin").responses

        totals = Counter()
        for first in range(0, len(months), 100):
            asked = months[first:first + 100]
            for month, response in zip(asked, queries("DeferredIncomeSummaryQry", asked)):
                expected = self.books.income(base, month)
                for registrar, number in NUMBERS.items():
                    row = response.find(f"DeferredRegistrarIncome[@RegistrarId='{number}']")
                    shares = [share for _, share in expected[registrar]]
                    self.assertEqual((cents(row.get("BilledAmount")), int(row.get("BilledCount"))),
                                     (sum(shares), len(shares)), f"{registrar}'s income in {month}")
                    totals[registrar] += cents(row.get("BilledAmount"))
        self.assert_lines(queries("DeferredIncomeDetailQry", [detailed])[0].findall("BillingTrans"),
                          [line for shares in self.books.income(base, detailed).values()
                           for line, _ in shares])
        return totals

    def audit(self):
        lines = self.books.lines
        self.assert_lines(self.office.extract().all("BillingTrans"), lines)
        months = sorted({month for line in lines for month in line.shares()})
        middle = lines[len(lines) // 2].date.timetuple()[:2]
        self.compare_income(middle, months[:12], middle)
        earned = self.compare_income(self.books.now.timetuple()[:2], months, middle)

        self.office.extract('InvoiceExtract="1" InvoiceId="last"')
        invoiced = Counter()
        for line in self.office.extract().all("BillingTrans[@InvoiceId]"):
            invoiced[int(line.get("RegistrarId"))] += cents(line.get("Amount"))
        balances = {row["registrar-id"]: cents(row["balance"]) for row in
                    json.loads(self.registry.admin("registrar", "list", "--json").stdout)}
        for registrar, number in NUMBERS.items():
            billed = sum(line.amount for line in lines if line.registrar == registrar)
            self.assertEqual((self.paid[registrar] - balances[registrar], invoiced[number],
                              earned[registrar]), (billed, billed, billed), registrar)

    def do_business(self, seed, steps):
        self.random = random.Random(seed)
        for _ in range(steps):
            step = self.random.choices(list(WEIGHTS), list(WEIGHTS.values()))[0]
            protocol = self.random.choice(["srrp", "rrp", "srs", "epp"])
            getattr(self, step if len(self.books.domains) > 1 else "register")(protocol)

    def assert_varied(self):
        self.assertEqual({line.kind for line in self.books.lines},
                         {"Create", "Renew", "Credit", "Debit"})
        self.assertTrue(any(line.invoice for line in self.books.lines))
        self.assertGreater(self.periods_in_transfers, 0)


class Quick(BooksCase):
    registry_class = resident.Registry

    def test_the_books_add_up(self):
        self.do_business(13, 40)
        self.assert_varied()
        self.audit()


@harness.long_run
@harness.sanitized_in_ci
class Long(BooksCase):
    registry_class = resident.Mixed
    SEED = 2

    def test_the_books_add_up(self):
        self.do_business(self.SEED, 250)
        self.assert_varied()
        self.audit()


@harness.long_run
class LongOnPostgresql(Long):
    registry_class = postgresql.ResidentRegistry
    SEED = 3


@harness.long_run
class Sensitive(BooksCase):
    registry_class = resident.Registry

    def test_one_cent_in_a_charge_or_in_the_wrong_month_is_noticed(self):
        self.do_business(4, 20)
        self.books.lines[0].amount += 1
        self.assertRaisesRegex(AssertionError, "Element counts were not equal", self.audit)
        self.books.lines[0].amount -= 1

        def odd_cents_first(line, shares=Line.shares):
            return dict(zip(shares(line), reversed(shares(line).values())))

        with mock.patch.object(Line, "shares", odd_cents_first):
            self.assertRaisesRegex(AssertionError, "income in", self.audit)
        self.audit()
