"""The prices of single names: their transcripts, and `price import`."""

import csv
import io

import harness
from harness import postgresql, transcript

globals().update(transcript.test_classes(__name__, "prices"))

STANDARD = "standard"
TWO_NAMES = {"gold.example": ("1250.50", "1250.50", "1250.50", STANDARD),
             "xn--bcher-kva.example": ("80.00", "80.00", "80.00", STANDARD)}


class Import(harness.TestCase):
    def setUp(self):
        self.registry = self.make_registry(zones={"example": {"price": "12.00"}}, currency="EUR")

    def run_import(self, content, *options, status=0):
        data = content if isinstance(content, bytes) else content.encode()
        (self.registry.folder / "prices.csv").write_bytes(data)
        return self.registry.admin("price", "import", "prices.csv", *options, status=status)

    def prices(self, registry=None):
        listed = (registry or self.registry).admin("price", "list", "--csv").stdout
        return {row["name"]: tuple(row[f"{kind}-price"]
                                   for kind in ("year", "renewal", "transfer", "restore"))
                for row in csv.DictReader(io.StringIO(listed)) if row.get("name")}

    def test_files_as_people_save_them(self):
        for content, *options in (
                ["name,price\ngold.example,1250.50\nbücher.example,80\n"],
                ["gold.example,1250.5\r\nbücher.example,80\r\nGOLD.example.,1250.50"],
                ["gold.example;1250,50\nbücher.example;80\n"],
                ["Premium names\n\nDomain Name;Price (EUR)\ngold.example;1.250,50 €\n;\n"
                 "bücher.example;80,00 €\n".encode("cp1252")],
                ["Tier\tRegistration fee\tDomain\nA\t1,250.50\tgold.example\n"
                 "B\tEUR 80\tbücher.example\n".encode("utf-16")],
                ['Label,Amount,Currency\ngold,"1,250.50",EUR\nbücher,80,eur\n',
                 "--zone", "example"],
                ["Nom,Tarif,Price\ngold.example,1250.50,1\nbücher.example,80,1\n",
                 "--column", "name=Nom", "--column", "price=tarif"]):
            with self.subTest(content):
                done = self.run_import(content, *options)
                self.assertEqual(done.stdout, "names priced: 2 new, 0 changed, 0 unchanged\n")
                self.assertEqual(self.prices(), TWO_NAMES)
                self.registry.admin("price", "remove", *TWO_NAMES)

    def test_separate_prices_survive_the_list_and_a_dump(self):
        content = ("Domain,Create,Renewal,Transfer price,Redemption fee,Note\n"
                   'a.example,"1,000",20.00,30,40,x\nb.example,500,,,\nc.example,500,Standard\n'
                   "d.example,standard,,,0\n")
        expected = {"a.example": ("1000.00", "20.00", "30.00", "40.00"),
                    "b.example": ("500.00", "500.00", "500.00", STANDARD),
                    "c.example": ("500.00", STANDARD, STANDARD, STANDARD),
                    "d.example": (STANDARD, STANDARD, STANDARD, "0.00")}
        self.registry.admin("price", "set", "a.example", "5")
        before = self.prices()
        done = self.run_import(content, "--dry-run")
        self.assertIn("3 new, 1 changed, 0 unchanged (a dry run", done.stdout)
        self.assertIn('columns that are not read: "Note"', done.stderr)
        self.assertEqual(self.prices(), before)
        self.run_import(content)
        self.assertEqual(self.prices(), expected)
        listed = self.registry.admin("price", "list", "--csv").stdout
        self.assertIn("0 new, 0 changed, 4 unchanged",
                      self.registry.admin("price", "import", "-", feed=listed).stdout)
        with harness.Registry(registrars=(), zones=self.registry.zones) as copy:
            copy.admin("load", feed=self.registry.admin("dump").stdout)
            self.assertEqual(self.prices(copy), expected)
            self.assertIn("renewal-price=20.00", copy.admin("price", "show", "a.example").stdout)

    def test_a_file_without_registration_prices_changes_only_what_it_has(self):
        self.registry.admin("price", "set", "a.example", "600", "--restore-price", "75")
        content = "Domain,Renewal\na.example,120\nb.example,50\n"
        self.assertIn("1 new, 1 changed", self.run_import(content).stdout)
        self.assertEqual(self.prices(), {"a.example": ("600.00", "120.00", "120.00", "75.00"),
                                         "b.example": (STANDARD, "50.00", "50.00", STANDARD)})
        self.assertIn("2 unchanged", self.run_import(content).stdout)
        self.run_import("Domain,Transfer,Restore\na.example,,standard\nb.example,40,\n")
        self.assertEqual(self.prices(), {"a.example": ("600.00", "120.00", "120.00", STANDARD),
                                         "b.example": (STANDARD, "50.00", "40.00", STANDARD)})

    def test_every_bad_row_is_named_and_nothing_changes(self):
        rows = {"good.example,5": None,
                "a.test,5": "a.test is not in a zone",
                "b..example,5": '"b..example"',
                "c.example,free": 'the registration price "free" is not an amount',
                "d.example,-5": "must be from 0.00",
                "e.example,1,250": "more cells than the heading",
                'f.example,"1,250"': "is ambiguous",
                "g.example,$5": "the price is in $, but the setting currency is EUR",
                "h.example,": "the row has no price",
                ",5": "the row has no name",
                "GOOD.example,6": "good.example has other prices on line 2",
                "total,99": "give --zone"}
        done = self.run_import("name,price\n" + "\n".join(rows), status=1)
        *faults, last = done.stderr.splitlines()
        self.assertEqual(last, "srrpadm: bad rows: 11; nothing was imported")
        for line, (cause, fault) in enumerate(zip([*rows.values()][1:], faults, strict=True), 3):
            self.assertIn(f"prices.csv:{line}: ", fault)
            self.assertIn(cause, fault)
        for content, cause, *options in (
                ["", "no heading"],
                ["a.example,12,50\n", "more than a name and a price"],
                ["name,price,renewal\na.example,,5\n", "the registration price is empty"],
                ["name,Price (USD)\na.example,5\n", "in the registry's currency"],
                ["name,price,cost\na.example,5,4\n", "--column price=HEADING"],
                ['name,price\ngood.example,5\n"a.example,5\n', "prices.csv:3: a quote"],
                ["name,price\na.example,5\n", "for restore-price", "--column", "restore-price=x"],
                ["name,price\na.example,5\n", "FIELD=HEADING", "--column", "price"]):
            self.assertIn(cause, self.run_import(content, *options, status=1).stderr)
        self.assertEqual(self.prices(), {})

    def test_more_rows_than_one_transaction_takes(self):
        rows = "".join(f"n{number}.example,{number}\n" for number in range(1201))
        self.assertIn(":1202: z.test", self.run_import(rows + "z.test,1\n", status=1).stderr)
        self.assertEqual(self.prices(), {})
        self.assertIn("1201 new", self.run_import(rows).stdout)
        self.assertEqual({name: prices[0] for name, prices in self.prices().items()},
                         {f"n{number}.example": f"{number}.00" for number in range(1201)})


@harness.variant
class ImportOnPostgreSQL(Import):
    registry_class = postgresql.Registry
