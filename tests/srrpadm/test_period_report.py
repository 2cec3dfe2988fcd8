"""srrpadm report, with figures worked out from the stories of harness/business.py and format 1."""

import csv
import io
import json
import stat

import harness
from compat import format1, story
from harness import billing, business, epp, postgresql
from harness.epp_xml import about, period, secret

FIGURES = ("domains-at-start", "domains", "registrations", "imports", "renewals", "transfers-in",
           "transfers-out", "deletions", "restores", "releases", "income")
YEAR = "--from", "2030-01-01", "--to", "2030-12-31"


def report(registry, *options):
    return json.loads(registry.admin("report", "--json", *options).stdout)


def figures(row):
    return tuple(row[name] for name in FIGURES)


def by(rows, *keys):
    return {" ".join(str(row[key]) for key in keys): figures(row) for row in rows}


class Story(harness.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.registry = cls.enterClassContext(business.tell(cls.registry_class))

    def test_a_year(self):
        year = report(self.registry, *YEAR)
        self.assertEqual(figures(year["total"]), (0, 4, 4, 2, 2, 1, 1, 3, 1, 2, "70.00"))
        self.assertEqual(by(year["zones"], "zone"), {
            "example": (0, 3, 3, 2, 1, 1, 1, 3, 1, 2, "70.00"),
            "test": (0, 1, 1, 0, 1, 0, 0, 0, 0, 0, "0.00")})
        self.assertEqual(by(year["registrars"], "registrar-id"), {
            "alpha": (0, 2, 3, 0, 2, 0, 1, 1, 1, 0, "70.00"),
            "beta": (0, 2, 1, 2, 0, 1, 0, 2, 0, 2, "0.00"),
            "idle": (0, 0, 0, 0, 0, 0, 0, 0, 0, 0, "0.00")})
        self.assertEqual(by(year["registrars-in-zones"], "zone", "registrar-id"), {
            "example alpha": (0, 1, 2, 0, 1, 0, 1, 1, 1, 0, "70.00"),
            "example beta": (0, 2, 1, 2, 0, 1, 0, 2, 0, 2, "0.00"),
            "test alpha": (0, 1, 1, 0, 1, 0, 0, 0, 0, 0, "0.00"),
            "test beta": (0, 0, 0, 0, 0, 0, 0, 0, 0, 0, "0.00")})  # for its coming expiries
        self.assertEqual([(step["to"], step["domains"], step["income"])
                          for step in year["steps"][:6]],
                         [("2030-01-31", 5, "20.00"), ("2030-02-28", 5, "0.00"),
                          ("2030-03-31", 5, "10.00"), ("2030-04-30", 5, "40.00"),
                          ("2030-05-31", 4, "0.00"), ("2030-06-30", 4, "0.00")])

    def test_a_period_has_its_first_and_its_last_second(self):
        march = report(self.registry, "--from", "2030-03-01", "--to", "2030-03-31")
        self.assertEqual(figures(march["total"]), (5, 5, 0, 0, 2, 1, 1, 0, 0, 0, "10.00"))
        self.assertEqual(len(march["steps"]), 31)
        inside = report(self.registry, "--from", "2030-03-02", "--to", "2030-03-30")
        self.assertEqual(figures(inside["total"]), (5, 5, 0, 0, 0, 0, 0, 0, 0, 0, "0.00"))
        refund = report(self.registry, "--from", "2030-02-12", "--to", "2030-02-12")
        self.assertEqual(figures(refund["total"]), (6, 5, 0, 0, 0, 0, 0, 1, 0, 1, "-10.00"))
        ever = report(self.registry, "--from", "0001-01-01", "--to", "9999-12-31")
        self.assertEqual((ever["from"], ever["to"], len(ever["steps"])),
                         ("1970-01-01", "2031-01-16", 62))
        self.assertEqual(figures(ever["total"]), (0, 6, 6, 2, 4, 1, 1, 3, 1, 2, "90.00"))

    def test_filters(self):
        only = report(self.registry, *YEAR, "--zone", "EXAMPLE.", "--registrar", "alpha")
        expected = (0, 1, 2, 0, 1, 0, 1, 1, 1, 0, "70.00")
        self.assertEqual(figures(only["total"]), expected)
        self.assertEqual(by(only["zones"], "zone"), {"example": expected})
        self.assertEqual(by(only["registrars"], "registrar-id"), {"alpha": expected})
        self.assertEqual([row["domain-name"] for row in only["next-to-expire"]], ["b.example"])

    def test_the_text_of_the_last_twelve_months(self):
        self.assertEqual(self.registry.admin("report").stdout, """\
From 2030-02-01 to 2031-01-16; income in USD

zone     domains  registrations  renewals  transfers-in  transfers-out  deletions  income
example        3              1         3             1              1          3   70.00
test           3              2         1             0              0          0    0.00
(total)        6              3         4             1              1          3   70.00

registrar-id  domains  registrations  renewals  transfers-in  transfers-out  deletions  income
alpha               2              0         3             0              1          1   60.00
beta                4              3         1             1              0          2   10.00
idle                0              0         0             0              0          0    0.00
(total)             6              3         4             1              1          3   70.00

Expiring after 2031-01-16T12:00:00Z: 1 within 30 days, 2 within 90

expire-date  domain-name   registrar-id
2031-02-15   soon.test     beta
2031-02-16   later.test    beta
2032-01-15   a.example     beta
2032-01-15   b.example     alpha
2032-01-15   old1.example  beta
2032-01-15   free.test     alpha
""")

    def test_csv_has_the_same_figures_and_no_formula(self):
        options = "--from", "2030-02-12", "--to", "2030-02-12"
        self.assertEqual(self.registry.admin("report", "--csv", "-o", "r.csv", *options).stdout, "")
        path = self.registry.folder / "r.csv"
        self.assertFalse(path.stat().st_mode & stat.S_IROTH)
        rows = list(csv.DictReader(io.StringIO(path.read_text())))
        whole = report(self.registry, *options)
        expected = [whole["total"], *whole["zones"], *whole["registrars"],
                    *whole["registrars-in-zones"]]
        self.assertEqual([figures(row) for row in rows],
                         [tuple(map(str, figures(row))) for row in expected])
        beta = next(row for row in rows if row["registrar-id"] == "beta")
        self.assertEqual((beta["scope"], beta["name"], beta["income"], beta["next-expiry"]),
                         ("registrar", "'=Beta", "-10.00", "2031-02-15"))

    def test_refusals(self):
        for options, status, cause in (
                (["--from", "1/2/2030"], 1, "is not a date"),
                (["--from", "2030-05-02", "--to", "2030-05-01"], 1, "is after --to 2030-05-01"),
                (["--from", "2031-01-17"], 1, "is after today, 2031-01-16"),
                (["--to", "1969-12-31"], 1, "1970 or later"),
                (["--zone", "other"], 1, "has no [zone other]"),
                (["--zone", "test", "--zone", "example"], 1, "one --zone"),
                (["--registrar", "nobody"], 1, "there is no registrar nobody"),
                (["-o", "missing/report"], 1, "cannot write missing/report"),
                (["--csv", "--html"], 2, "--html")):
            done = self.registry.admin("report", *options, status=status)
            self.assertIn(cause, done.stderr)
            self.assertEqual(done.stdout, "")


@harness.variant
class StoryOnPostgresql(Story):
    registry_class = postgresql.Registry


class Cases(harness.TestCase):
    def test_the_history_of_format_1(self):
        registry = self.make_registry(zones=story.ZONES, registrars=(), clock=story.END)
        registry.admin("load", feed=format1.dump())
        rows = by(report(registry, "--from", "2030-01-01")["registrars"], "registrar-id")
        self.assertEqual({name: row for name, row in rows.items() if row[1]}, {
            "123": (0, 3, 1, 2, 0, 0, 0, 0, 0, 0, "30.00"),
            "alpha": (0, 19, 22, 0, 2, 0, 1, 4, 1, 2, "514.86"),
            "beta": (0, 3, 2, 0, 0, 1, 0, 0, 0, 0, "60.00")})
        self.assertNotIn("None", rows)

    def test_a_lapse_a_name_used_again_and_a_transfer_that_adds_time(self):
        registry = self.make_registry(zones={"example": {"price": "10.00"}}, registrars=(),
                                      clock="2030-01-15", on_expiry="lapse", redemption_period=30)
        for registrar in "alpha", "beta":
            registry.add_registrar(registrar, "--credit-limit", "unlimited")
        for name in "lapses.example", "moves.example", "seized.example":
            registry.srrp("CREATE DOMAIN", domain_name=name, domain_auth="sesame", expect=200)
        registry.set_clock("2030-06-01")
        with epp.Client(registry, "beta") as client:
            client.do(about("domain", "transfer", "moves.example", period(12),
                            secret("domain", "sesame")), expect=1001, op="request")
        registry.srrp("DELETE DOMAIN", domain_name="seized.example", expect=200)
        registry.admin("domain", "delete", "seized.example", "--reason", "court order")
        for day in "2030-07-01", "2031-01-16", "2031-02-16", "2031-03-20":
            registry.set_clock(day)
            registry.admin("maintain")
        registry.srrp("CREATE DOMAIN", domain_name="lapses.example", registrar="beta", expect=200)
        whole = report(registry, "--from", "2030-01-01")
        self.assertEqual(by(whole["registrars"], "registrar-id"), {
            "alpha": (0, 0, 3, 0, 0, 0, 1, 2, 0, 2, "30.00"),
            "beta": (0, 2, 1, 0, 1, 1, 0, 0, 0, 0, "20.00")})
        self.assertEqual([(step["from"], step["deletions"], step["releases"])
                          for step in whole["steps"] if step["deletions"] or step["releases"]],
                         [("2030-06-01", 1, 1), ("2031-02-01", 1, 0), ("2031-03-01", 0, 1)])

    def test_the_operators_own_changes_and_a_removed_registrar(self):
        registry = self.make_registry(zones={"example": {"price": "12.00"}}, clock="2030-01-15")
        for *command, day in (
                ("domain", "create", "a.example", "--registrar", "alpha", "--charge", "01-15"),
                ("domain", "renew", "a.example", "01-16"),
                ("domain", "redate", "a.example", "2033-01-15", "01-17"),
                ("domain", "redate", "a.example", "2033-02-15", "--charge", "01-18"),
                ("registrar", "move-domains", "alpha", "beta", "01-19"),
                ("registrar", "credit", "alpha", "13", "01-19"),
                ("registrar", "remove", "alpha", "01-20")):
            registry.set_clock(f"2030-{day}")
            registry.admin(*command, "--reason", "by letter")
        self.assertEqual(by(report(registry)["registrars"], "registrar-id"), {
            "alpha": (0, 0, 1, 0, 2, 0, 1, 0, 0, 0, "13.00"),
            "beta": (0, 1, 0, 0, 0, 1, 0, 0, 0, 0, "0.00")})
        self.assertEqual(by(report(registry, "--from", "2030-01-20")["registrars"], "registrar-id"),
                         {"beta": (1, 1, 0, 0, 0, 0, 0, 0, 0, 0, "0.00")})
        self.assertNotIn("alpha", registry.admin("metrics").stdout)

    def test_an_adjustment_counts_on_the_date_that_it_was_given(self):
        registry = self.make_registry(zones={"example": {"price": "12.00"}}, clock="2030-01-15")
        registry.admin("domain", "create", "a.example", "--registrar", "alpha", "--reason", "gift")
        registry.set_clock("2030-04-15")
        reply = billing.Office(registry).adjust(100001, "a.example", 2, "Credit", "2030-02-20",
                                                "2030-02-01", "2030-04-01")
        self.assertEqual(reply.errors, [None])
        self.assertEqual([step["income"] for step in
                          report(registry, "--from", "2030-01-01")["steps"]],
                         ["0.00", "-2.00", "0.00", "0.00"])

    def test_a_later_deposit_moves_one_domain_and_deletes_another(self):
        source = self.make_registry(clock="2030-01-15")
        for name in "stays.example", "moves.example", "goes.example":
            source.srrp("CREATE DOMAIN", domain_name=name, expect=200)
        source.admin("escrow", "example", "-o", "full.xml")
        source.set_clock("2030-01-16")
        source.admin("domain", "transfer", "moves.example", "--registrar", "beta", "--reason", "x")
        source.srrp("DELETE DOMAIN", domain_name="goes.example", expect=200)
        source.srrp("SET EXPIRE", domain_name="stays.example", expire_date="2032-01-15", expect=200)
        source.admin("escrow", "example", "-o", "diff.xml", "--since", "last")
        registry = self.make_registry(registrars=(), clock="2030-02-01")
        registry.admin("import-escrow", source.folder / "full.xml")
        registry.set_clock("2030-03-01")
        registry.admin("import-escrow", source.folder / "diff.xml")
        self.assertEqual(by(report(registry)["registrars"], "registrar-id"), {
            "alpha": (0, 1, 0, 3, 0, 0, 1, 1, 0, 1, "0.00"),
            "beta": (0, 1, 0, 0, 0, 1, 0, 0, 0, 0, "0.00")})
        self.assertEqual(
            by(report(registry, "--to", "2030-02-28")["registrars-in-zones"], "registrar-id"),
            {"alpha": (0, 3, 0, 3, 0, 0, 0, 0, 0, 0, "0.00"),
             "beta": (0, 0, 0, 0, 0, 0, 0, 0, 0, 0, "0.00")})

    def test_many_pages_of_domains_and_a_zone_that_is_gone(self):
        registry = self.make_registry(zones={"example": {}, "co.example": {}, "test": {}},
                                      clock="2030-01-15")
        for zone, count in ("example", 1100), ("co.example", 3), ("test", 2):
            registry.admin("import-zone", "-", "--zone", zone, "--registrar", "alpha",
                           feed="".join(f"d{n:04} NS ns.host.invalid.\n" for n in range(count)))
        for name in "d0000.example", "d0497.example", "d0498.example", "d0001.test":
            registry.srrp("DELETE DOMAIN", domain_name=name, expect=200)
        del registry.zones["test"]
        registry.configure()
        whole = report(registry)
        zones = {row["zone"]: (row["domains"], row["deletions"]) for row in whole["zones"]}
        self.assertEqual(zones, {"example": (1097, 3), "co.example": (3, 0), None: (1, 1)})
        self.assertEqual([row["domain-name"] for row in whole["next-to-expire"]],
                         [f"d{n:04}.co.example" for n in range(3)] +
                         [f"d{n:04}.example" for n in range(1, 18)])
