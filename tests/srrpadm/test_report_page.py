"""The report's page, in Chromium."""

import contextlib

import harness
from harness import business
from harness.browser import Browser

HOSTILE = "</td><script>alert(1)</script><img src=x onerror=\"alert(1)\"> &amp; 'q' " + "W" * 200
ROWS = """[...document.querySelectorAll('table[aria-label="%s"] tr')].map(
    row => [...row.cells].map(cell => cell.innerText.replace(/\\n+/g, ' / ')))"""


class Page(harness.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.browser = cls.enterClassContext(contextlib.closing(Browser()))

    def show(self, registry, *options):
        """Opens the page, which must need nothing else, and fit a wide and a narrow screen."""
        path = registry.folder / "report.html"
        registry.admin("report", "--html", "-o", path, *options)
        self.assertNotRegex(path.read_text(), r"\b(nan|inf|null)\b|<script|<img")
        self.browser.open(path.as_uri())
        self.assertEqual([url for url in self.browser.requests() if not url.startswith("data:")],
                         [path.as_uri()])
        self.assertEqual(self.browser.console(), [])
        for width in 320, 1200:
            self.browser.set_screen(width, 800)
            self.assertEqual(self.browser.evaluate("document.documentElement.scrollWidth"),
                             self.browser.evaluate("document.documentElement.clientWidth"))

    def table(self, label):
        return self.browser.evaluate(ROWS % label)

    def colour(self, name):
        return self.browser.evaluate(f"getComputedStyle(document.body).{name}")

    def test_a_year(self):
        registry, browser = self.enterContext(business.tell()), self.browser
        registry.configure(name="<b>Kiwi</b> & Co")
        registry.admin("registrar", "set", "beta", "--name", HOSTILE)
        self.show(registry, "--from", "2030-01-01", "--to", "2030-12-31")
        self.assertEqual(browser.text("h1"), "<b>Kiwi</b> & Co: report")
        self.assertEqual(self.table("Figures by registrar"), [
            ["Registrar", "Domains", "Registrations", "Imports", "Renewals", "Transfers in",
             "Transfers out", "Deletions", "Income (USD)"],
            ["Alpha Names / alpha", "2", "3", "0", "2", "0", "1", "1", "70.00"],
            [f"{HOSTILE} / beta", "2", "1", "2", "0", "1", "0", "2", "0.00"],
            ["Total", "4", "4", "2", "2", "1", "1", "3", "70.00"]])
        self.assertEqual(self.table("The next domains to expire")[1],
                         ["soon.test", "15 Feb 2031", HOSTILE])

        bars = browser.evaluate("""[...document.querySelectorAll('figure:nth-child(2) rect')].map(
            bar => [bar.textContent, bar.getBoundingClientRect().height])""")
        self.assertEqual(bars, [["Income, Jan 2030: 20.00", 80], ["Income, Mar 2030: 10.00", 40],
                                ["Income, Apr 2030: 40.00", 160]])
        pictures = [name for role, name, _ in browser.accessibility_tree()
                    if role in ("img", "image")]
        self.assertEqual(len(pictures), 4)
        self.assertIn("from 0 to 4", pictures[0])
        self.assertIn("Jan 2031: 0; Feb 2031: 2; Mar 2031: 0", pictures[3])

        light = self.colour("color")
        browser.set_screen(1200, 800, "dark")
        self.assertNotEqual(self.colour("color"), light)
        browser.call("Emulation.setEmulatedMedia", media="print",
                     features=[{"name": "prefers-color-scheme", "value": "dark"}])
        self.assertEqual((self.colour("color"), self.colour("backgroundColor")),
                         (light, "rgb(255, 255, 255)"))

        self.show(registry, "--from", "2030-02-12", "--to", "2030-02-12")
        self.assertEqual(self.table("Day by day")[1][-1], "\N{MINUS SIGN}10.00")

    def add_registrars(self, registry, numbers):
        """Each gets as many domains as the last digit of its number, or 10."""
        for number in numbers:
            registry.add_registrar(f"r{number}")
            registry.admin("import-zone", "-", "--zone", "example", "--registrar", f"r{number}",
                           feed="".join(f"d{number}-{n} NS ns.host.invalid.\n"
                                        for n in range(number % 10 or 10)))

    def test_no_registrar_one_and_more_than_the_chart_names(self):
        registry = self.make_registry(registrars=())
        self.show(registry)
        self.assertIn("No registrar had a domain", self.browser.text("main"))
        self.add_registrars(registry, [1])
        self.show(registry)
        self.assertEqual([row[0] for row in self.table("Figures by registrar")],
                         ["Registrar", "r1"])
        self.add_registrars(registry, range(2, 10))
        self.show(registry)
        self.assertEqual(self.browser.text(".shares li:last-child").split(),
                         ["3", "others", "6", "·", "13.3%"])

    @harness.long_run
    def test_300_registrars(self):
        registry = self.make_registry(registrars=())
        self.add_registrars(registry, range(1, 301))
        self.show(registry)
        rows = self.table("Figures by registrar")
        self.assertEqual((len(rows), rows[1][:2], rows[-1][:2]),
                         (302, ["r10", "10"], ["Total", "1,650"]))
