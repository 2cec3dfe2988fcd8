"""srrpadm import-csv."""

import csv
import io
import json
import re
import subprocess

import harness
from harness import postgresql
from srrpadm import test_zone
from srrpadm.test_zone import DS

CLOCK = "2030-01-15 12:00:00"
ROWS = [["Domain Name", "Registrar", "Created", "Expiry Date", "Status", "NS1", "NS2", "Owner"],
        ["cœur.example", "alpha", "2019-03-25", "2031-03-25", "ok", "ns.host.test", "",
         "Zoë Œuvre"],
        ["shop.example", "beta", "2021-11-02", "2030-11-02", "clientHold", "ns.host.test",
         "ns2.host.test", 'Ann "A", B; C']]
LISTED = {"xn--cur-fya.example": ("alpha", "active", "2019-03-25", "2031-03-25", "ns.host.test"),
          "shop.example": ("beta", "inactive", "2021-11-02", "2030-11-02",
                           "ns.host.test ns2.host.test")}


def as_csv(rows, **options):
    text = io.StringIO()
    csv.writer(text, **options).writerows(rows)
    return text.getvalue()


class SheetCase(test_zone.ZoneCase):
    def setUp(self):
        self.registry = self.new_registry()

    def new_registry(self, **settings):
        return self.make_registry(clock=CLOCK, zones={"example": {"price": "10.00"}, "other": {}},
                                  **settings)

    def load(self, content, *options, status=0):
        data = content.encode() if isinstance(content, str) else content
        (self.registry.folder / "in.csv").write_bytes(data)
        return self.registry.admin("import-csv", "in.csv", *options, status=status)

    def refuse(self, content, *options):
        """What is said of each line, by its number. Nothing may have changed."""
        before = self.registry.admin("dump").stdout
        said = self.load(content, *options, status=1).stderr
        self.assertEqual(self.registry.admin("dump").stdout, before)
        lines = {}
        for line, text in re.findall(r"(?m)^in\.csv:(\d*):? (.*)", said):
            lines[int(line or 0)] = lines.get(int(line or 0), "") + text + "\n"
        return lines

    def listed(self, *columns):
        columns = columns or ("registrar-id", "status", "created-date", "expire-date",
                              "name-servers")
        return {row["domain-name"]: tuple(row[column] for column in columns)
                for row in json.loads(self.registry.admin("domain", "list", "--json").stdout)}

    def statuses(self, name):
        whois = self.registry.request(f"{name}\r\n".encode(), "whois").decode()
        return sorted(re.findall(r"Domain Status: (\w+)", whois))

    def contact(self, name, role="registrant"):
        """The id and the fields, as `contact show` prints them."""
        shown = self.registry.admin("domain", "show", name).stdout
        contact_id = re.search(rf"(?m)^{role}=(.*)", shown)[1]
        return self.registry.admin("contact", "show", contact_id).stdout.splitlines()


class Files(SheetCase):
    def test_every_way_of_saving_gives_the_same_domains(self):
        plain, tabs = as_csv(ROWS), as_csv(ROWS, delimiter="\t")
        titled = [["Domains"], ["Registrar:", "all"], [], ["", *ROWS[0], ""], ["", *ROWS[1]],
                  [""] * 9, ["", *ROWS[0]], ["", *ROWS[2]], ["", "Total", "2"]]
        guarded = [ROWS[0], [f'="{cell}"' for cell in ROWS[1]],
                   [f"\u00a0{cell} " for cell in ROWS[2]]]
        self.load(plain)
        self.assertEqual(self.listed(), LISTED)
        self.assertIn("name=Zoë Œuvre", self.contact("cœur.example"))
        self.assertIn('name=Ann "A", B; C', self.contact("shop.example"))
        for content in (plain.encode("utf-8-sig"), plain.encode("cp1252"), tabs.encode("utf-16"),
                        tabs.encode("utf-16-be"), plain.replace("\r\n", "\r"), plain.rstrip(),
                        plain + "\x1a", "sep=:\n" + as_csv(ROWS, delimiter=":"),
                        as_csv(titled, delimiter=";"), as_csv(guarded, delimiter="|"),
                        as_csv([[cell.upper() for cell in ROWS[0]], *ROWS[1:]]),
                        as_csv([ROWS[0], ["", "(id)", "YYYY-MM-DD", "-"], *ROWS[1:]]),
                        f"```csv\n{plain}```\n", f"# ours, and yours\n{plain}# the end\n",
                        as_csv([row[::-1] for row in ROWS], quoting=csv.QUOTE_ALL)):
            with self.subTest(content):
                printed = self.load(content).stdout
                self.assertRegex(printed, r"domains imported: 0, there already: 2\b")
                self.assertNotIn("different", printed)
                self.assertNotIn("ignored", printed)

    def test_a_long_pipe_in_utf_16_is_read_twice(self):
        note = "\U0001F600" * 5000
        text = "Domain\tNote\tExpires\r\n" + "".join(
            f"d{number}.example\t{note}\t01/02/2031\r\n" for number in range(300))
        data = (text + "last.example\t\t01/31/2031\r\n").encode("utf-16")
        done = subprocess.run(self.registry.command("srrpadm", "import-csv", "-", "--registrar",
                                                    "alpha"),
                              input=data, env=self.registry.environment(), capture_output=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertEqual(self.listed("expire-date"), {
            "last.example": ("2031-01-31",),
            **{f"d{number}.example": ("2031-01-02",) for number in range(300)}})

    def test_a_file_that_cannot_be_read_is_refused_with_the_cause(self):
        for content, line, cause in (
                ("Domain\na.example\n" + "x" * 2**20 + "x\n", 3, "longer than 1048576 bytes"),
                ("Domain,Note\na.example," + "x" * 65537, 2, "cell 2 is longer than 65536 bytes"),
                ("Domain\na.example" + "," * 16384, 2, "more than 16384 cells"),
                ('Domain,Note\na.example,"x\nb.example,y\n', 2, "a quote is not closed"),
                ('Domain,Note\na.example,"x\nb.example,"y"\n', 2, "a quote is not closed"),
                (b"PK\3\4\0\0", 0, "save the sheet as CSV"), (b"Domain\na\0b\n", 0, "NUL bytes"),
                ("", 0, "--column name=HEADING"), ("a.example,alpha\n", 0, "--column name=HEADING"),
                ("Domain,Expires\n,\n", 1, "no row below")):
            with self.subTest(cause):
                self.assertIn(cause, self.refuse(content, "--registrar", "alpha")[line])

    def test_an_endless_line_is_refused_without_waiting_for_its_end(self):
        with subprocess.Popen(self.registry.command("srrpadm", "import-csv", "-"), bufsize=0,
                              stdin=subprocess.PIPE, stderr=subprocess.PIPE,
                              env=self.registry.environment()) as process:
            with self.assertRaises(BrokenPipeError):
                for _ in range(1000):
                    process.stdin.write(b"x" * 65536)
            self.assertIn(b"-:1: the line is longer than", process.stderr.read())


class Columns(SheetCase):
    def test_the_columns_are_named_and_can_be_chosen(self):
        text = "Nom;Name;Fin;Renewal Date;Status\nshop;Ann;2031-05-06;2031-01-01;sold\n"
        self.assertIn('names "Ende"', self.refuse(text, "--column", "expires=Ende")[1])
        self.assertIn("FIELD=HEADING", self.load(text, "--column", "age=Fin", status=1).stderr)
        printed = self.load(text, "--column", "name=nom", "--column", "expiry=Fin", "--column",
                            "status=", "--zone", "example", "--registrar", "beta").stdout
        self.assertIn('columns used: "Nom" as name, "Fin" as expires\n'
                      'columns ignored: "Name", "Renewal Date", "Status"\n', printed)
        self.assertEqual(self.listed("registrar-id", "expire-date"),
                         {"shop.example": ("beta", "2031-05-06")})

    def test_the_zone_completes_labels_and_confines_names(self):
        said = self.refuse("Domain\n123\na.other\n", "--zone", "example", "--registrar", "alpha")
        self.assertEqual(said, {3: 'Domain: "a.other" is not in the zone example\n'})
        self.assertIn("--zone", self.refuse("Domain\nshop\n", "--registrar", "alpha")[2])
        self.load("Label,TLD,Sponsor\n123,.EXAMPLE,\nshop,other,beta\n", "--registrar", "alpha")
        self.assertEqual(self.listed("registrar-id"),
                         {"123.example": ("alpha",), "shop.other": ("beta",)})

    def test_dates_that_could_be_read_two_ways_need_the_option(self):
        text = ("Domain,Created,Expires\na.example,25/12/2020,01/01/2031\n"
                "b.example,1/2/20,01/02/2031\n")
        self.assertEqual(self.refuse(text, "--registrar", "alpha"), {
            3: 'Expires: "01/02/2031" could be day-first or month-first; say which with '
               "--date-order dmy or --date-order mdy\n"})
        self.assertIn('"25/12/2020" is a date only with --date-order dmy',
                      self.refuse(text, "--registrar", "alpha", "--date-order", "mdy")[2])
        self.load(text, "--registrar", "alpha", "--date-order", "dmy")
        self.load("Domain,Expires (MM/DD/YYYY)\nc.example,01/02/2031\n", "--registrar", "alpha")
        self.assertEqual(self.listed("created-date", "expire-date"), {
            "a.example": ("2020-12-25", "2031-01-01"), "b.example": ("2020-02-01", "2031-02-01"),
            "c.example": ("2030-01-15", "2031-01-02")})

    def test_statuses_in_each_protocols_words(self):
        lock = ["clientDeleteProhibited", "clientTransferProhibited", "clientUpdateProhibited"]
        cases = [("ok", ["ok"]), ("Active", ["ok"]), ("REGISTRAR-LOCK", lock),
                 ("client hold, server renew prohibited", ["clientHold", "serverRenewProhibited"]),
                 ("serverHold https://icann.org/epp#serverHold", ["serverHold"]),
                 ("CLIENT_UPDATE_PROHIBITED|addPeriod", ["clientUpdateProhibited"]),
                 ("inactive", ["clientHold"])]
        self.load(as_csv([["Domain", "Status", "NS"], ["bare.example", "inactive", ""], *(
            [f"d{place}.example", cell, "ns.host.test"] for place, (cell, _) in enumerate(cases))]),
            "--registrar", "alpha")
        for place, (cell, wanted) in enumerate(cases):
            with self.subTest(cell):
                self.assertLessEqual(set(wanted), set(self.statuses(f"d{place}.example")))
                self.assertEqual("clientHold" in wanted,
                                 "clientHold" in self.statuses(f"d{place}.example"))
        self.assertEqual(self.statuses("bare.example"), ["inactive"])

    def test_name_servers_glue_and_ds_in_a_cell_or_in_columns(self):
        digest, other = DS.split()[3], "7 8 2 " + "CD" * 32
        self.load(as_csv([
            ["Domain", "Name Servers", "Glue", "DS Records"],
            ["a.example", "NS1.a.example. (192.0.2.1, 2001:DB8::1)\nns.host.test", "",
             f"a.example. 60 IN DS {DS[:30]} {DS[30:]}; {other}"],
            ["b.example", "ns1.b.example;ns.host.test", "192.0.2.2", "NULL"]]),
            "--registrar", "alpha")
        self.load("Domain,NS1,NS1 IPv4,NS 2,NS2 IPv6,Key Tag,Algorithm,Digest Type,Digest\n"
                  "c.example,ns1.c.example,192.0.2.3,ns2.c.example,2001:db8::3,"
                  f'"12,345",ECDSAP256SHA256,2 (SHA-256),{digest.lower()}\n', "--registrar", "beta")
        self.assertCountEqual(self.zone(), [
            "a.example. NS ns1.a.example.", "a.example. NS ns.host.test.", f"a.example. DS {DS}",
            f"a.example. DS {other}", "ns1.a.example. A 192.0.2.1",
            "ns1.a.example. AAAA 2001:db8::1", "b.example. NS ns1.b.example.",
            "b.example. NS ns.host.test.", "ns1.b.example. A 192.0.2.2",
            "c.example. NS ns1.c.example.", "c.example. NS ns2.c.example.", f"c.example. DS {DS}",
            "ns1.c.example. A 192.0.2.3", "ns2.c.example. AAAA 2001:db8::3"])

    def test_contacts_with_and_without_ids(self):
        jane = ("jane-1,Jane,Null,1 Main St,Flat 2,Napier,New Zealand,'+64 4 472 1600,"
                "jane@example.org")
        self.load("Domain,Registrant ID,Registrant First Name,Registrant Last Name,Owner Address 1,"
                  "Owner Address 2,Registrant City,Registrant Country,Registrant Phone,"
                  f"Registrant E-mail,Tech-C,Admin Contact\na.example,{jane},jane-1,Bo Li\n"
                  f"b.example,{jane},,\n", "--registrar", "alpha")
        fields = self.contact("a.example")
        self.assertLessEqual({"name=Jane Null", "street=1 Main St", "street=Flat 2", "country=NZ",
                              "phone=+64.44721600", "email=jane@example.org"}, set(fields))
        self.assertEqual(self.contact("b.example"), fields)
        self.assertEqual(self.contact("a.example", "tech-contact"), fields)
        self.assertIn("name=Bo Li", self.contact("a.example", "admin-contact"))

    def test_the_values_tell_what_a_column_of_a_bare_role_holds(self):
        printed = self.load("Domain,Tech Name,Owner,Admin,Tech,State\n"
                            "a.example,Bo Li,Alice,a@example.org,t-1,VA\n",
                            "--registrar", "alpha", "--dry-run").stdout
        self.assertIn('"Owner" as registrant-name, "Admin" as admin-email, "Tech" as tech-id\n'
                      'columns ignored: "State"\n', printed)

    def test_a_secret_moves_its_domain_and_a_masked_one_does_not(self):
        self.load("Domain,Auth Code\na.example,'=s3cret pass\nb.example,********\n",
                  "--registrar", "alpha")
        self.registry.admin("registrar", "credit", "beta", "100")
        for name, secret, code in ("a", "=s3cret pass", 200), ("b", "********", 412):
            self.registry.srrp("TRANSFER DOMAIN", registrar="beta", domain_name=f"{name}.example",
                               domain_auth=secret, expect=code)

    def test_registrars_exports(self):
        self.load("Domain Name,TLD,Create Date,Expiration Date,Lock,Auto-renew,Status,Nameservers\n"
                  "a.example,.EXAMPLE,2014-01-26,2031-01-26,Locked,On,Active,ns.host.test\n",
                  "--registrar", "alpha")
        self.load("Domain Name,Domain privacy protection status,Domain status at NC,"
                  "Domain expiration date\nb.example,ON,Active,Dec 13 2031\n",
                  "--registrar", "alpha")
        self.load("Domain,Renewal Status,Punycode,Expiration Date,Name Server,Locked\n"
                  "c.example,auto renew,,2031/11/24 17:43 PST,NS: ns.host.test,no\n",
                  "--registrar", "alpha")
        self.assertEqual(self.listed("expire-date", "name-servers", "conditions"), {
            "a.example": ("2031-01-26", "ns.host.test", "registrar-lock"),
            "b.example": ("2031-12-13", None, None),
            "c.example": ("2031-11-25", "ns.host.test", None)})


class Importing(SheetCase):
    def test_every_bad_row_is_reported_and_no_secret(self):
        rows = {"good.example,alpha,hush-1,2031-01-01,ok,,,": None,
                "bad_.example,alpha,hush-2,2031-02-30,ok,,,": r"valid name.*\n.*not a date",
                "a.example,nobody,hush-3,2031-01-01,ok,,,": "nobody",
                "b.example,alpha,hush-4,2031-01-01,sold,,,": '"sold" has a status that is not',
                "c.example,alpha,hush-5,2031-01-01,ok,ns1 192.0.2.1,,": "not a valid host name",
                "d.example,alpha,hush-6,2031-01-01,ok,,1 13 2 AB,": "64 hexadecimal digits",
                "e.example,alpha,hush-7,2031-01-01,ok,,,jane at home": "Admin Email: .* has no @",
                "f.example,alpha,,hush-8,2031-01-01,ok,,,": "Expires: the value is not a date",
                "g.example,alpha,hush,hush-9,2031-01-01,ok,,,x": "9 cells",
                ",alpha,hush-10,2031-01-01,ok,,,": "Domain: the value is missing",
                "h.nowhere,alpha,hush-11,2031-01-01,ok,,,": "zone",
                "GOOD.example,beta,hush-12,2031-01-01,ok,,,": "good.example"}
        said = self.refuse("Domain,Registrar,Secret,Expires,Status,NS,DS,Admin Email\n"
                           + "\n".join(rows))
        for line, cause in enumerate(rows.values(), 2):
            self.assertRegex(said.get(line, ""), cause or "^$")
        self.assertNotRegex(str(said), "hush|jane")

    def test_a_secret_that_has_slipped_is_not_quoted_as_a_registrar_or_a_contact(self):
        said = self.refuse("Domain,Registrar,Secret,Registrant ID,Registrant Name\n"
                           "a.example,hush-1,jo-1,Jo\nb.example,alpha,,hush-2\n"
                           "c.example,hush-3,,jo-3,Jo\nd.example,nobody,hush-4,jo-4,Jo\n")
        self.assertEqual([said[line].count("\n") for line in range(2, 6)], [1] * 4)
        self.assertIn("there is no contact with the id that the row gives", said[3])
        self.assertIn('"nobody"', said[5])
        self.assertNotIn("hush", str(said))

    def test_a_dry_run_changes_nothing_and_an_import_is_free(self):
        before = self.registry.admin("dump").stdout
        self.assertIn("domains to import: 2", self.load(as_csv(ROWS), "--dry-run").stdout)
        self.assertEqual(self.registry.admin("dump").stdout, before)
        self.assertIn("srrpadm zone", self.load(as_csv(ROWS)).stdout)
        self.assertIn("balance=0.00", self.registry.admin("registrar", "show", "alpha").stdout)

    def test_a_domain_that_differs_changes_only_with_update(self):
        self.load(as_csv(ROWS))
        text = "Domain,Status,Expires\nshop.example,ok,\n"
        self.load(text)
        self.assertEqual(self.listed(), LISTED)
        self.load(text, "--update")
        self.assertEqual(self.listed()["shop.example"],
                         ("beta", "active", *LISTED["shop.example"][2:]))

    def test_an_old_name_is_kept_by_the_option(self):
        text = "Domain,Registrar\n\U0001F4A9.example,alpha\n"
        self.assertIn("--keep-old-names", self.refuse(text)[2])
        self.load(text, "--keep-old-names")
        self.assertEqual(list(self.listed()), ["xn--ls8h.example"])

    def test_a_zone_file_and_a_table_fill_in_the_same_domains_in_either_order(self):
        records = ["a.example. NS ns.a.example.", f"a.example. DS {DS}",
                   "ns.a.example. A 192.0.2.1", "b.example. NS ns.a.example."]

        def load_zone():
            self.registry.admin("import-zone", "-", "--zone", "example", "--registrar", "alpha",
                                feed="\n".join(records) + "\n")

        def load_table():
            self.load("Domain,Registrar,Created,Expires\na.example,beta,2001-02-03,2030-02-03\n"
                      "b.example,alpha,2002-03-04,2034-03-04\n"
                      "c.example,beta,2003-04-05,2031-04-05\n")

        for steps in (load_zone, load_table), (load_table, load_zone):
            with self.subTest(steps[0].__name__):
                self.registry = self.new_registry()
                for step in steps:
                    step()
                self.assertCountEqual(self.zone(), records)
                self.assertEqual(self.listed(), {
                    "a.example": ("beta", "active", "2001-02-03", "2030-02-03", "ns.a.example"),
                    "b.example": ("alpha", "active", "2002-03-04", "2034-03-04", "ns.a.example"),
                    "c.example": ("beta", "active", "2003-04-05", "2031-04-05", None)})

    def test_what_domain_list_writes_comes_back_the_same(self):
        settings = {"redemption_period": 30, "on_expiry": "lapse"}
        self.registry = self.new_registry(**settings)
        self.load("Domain,Status,Created,Expires\nlocked.other,REGISTRAR-LOCK,,\n"
                  "one.other,clientTransferProhibited,,\n"
                  "more.other,REGISTRAR-LOCK clientRenewProhibited serverDeleteProhibited,,\n"
                  "lapsed.other,,2020-01-10,2030-01-10\n", "--registrar", "alpha")
        for name in "plain", "held", "both", "deleted", "moving":
            self.create(f"{name}.other", "ns.host.test")
        self.create("off.other", "ns.host.test", status="inactive")
        self.create("bare.other", status="inactive")
        self.registry.admin("domain", "hold", "held.other", "--reason", '=court; case "7", of 2029')
        self.registry.admin("domain", "hold", "both.other", "--reason", "abuse")
        self.registry.admin("domain", "lock", "both.other", "--reason", "a dispute")
        self.registry.srrp("DELETE DOMAIN", domain_name="deleted.other", expect=200)
        lines = ["session", "-Id:beta", f"-Password:{self.registry.secrets['beta']}", ".",
                 "transfer", "EntityName:Domain", "DomainName:moving.other", ".", ""]
        self.registry.request("\r\n".join(lines).encode(), "rrp")
        self.registry.admin("maintain")
        columns = ("registrar-id", "status", "created-date", "expire-date", "name-servers",
                   "conditions")
        before, text = self.listed(*columns), self.registry.admin("domain", "list", "--csv").stdout
        statuses = {name: self.statuses(name) for name in before}
        for word in "redemption until", "lapsed until", "pending-transfer", "registrar-lock":
            self.assertIn(word, text)
        self.registry = self.new_registry(**settings)
        self.load(text)
        self.assertEqual(self.listed(*columns), before)
        self.assertEqual({name: self.statuses(name) for name in before}, statuses)

    def test_a_killed_import_is_finished_by_the_next(self):
        wanted = {f"d{number}.example": (f"ns{number % 7}.host.test",) for number in range(4000)}
        text = as_csv([["Domain", "NS"], *([name, *server] for name, server in wanted.items())])
        (self.registry.folder / "in.csv").write_text(text)
        with subprocess.Popen(
                self.registry.command("srrpadm", "import-csv", "in.csv", "--registrar", "alpha"),
                cwd=self.registry.folder, env=self.registry.environment(),
                stdout=subprocess.DEVNULL) as first:
            while first.poll() is None and not self.registry.srrp("LIST DOMAINS").all("domain"):
                pass
            first.kill()
        printed = self.load(text, "--registrar", "alpha").stdout
        self.assertEqual(self.listed("name-servers"), wanted)
        if "imported: 0," in printed:
            self.skipTest("the first import ended before it could be killed")


@harness.long_run
@harness.variant
class ColumnsOnPostgresql(Columns):
    registry_class = postgresql.Registry


@harness.long_run
@harness.variant
class ImportingOnPostgresql(Importing):
    registry_class = postgresql.Registry
