"""What all imports share: filling in, messages, and the temporary file."""

import re
import subprocess

import harness
from harness import postgresql

CLOCK = "2030-01-15 12:00:00"
ZONE_FILE = "shop.example. 3600 NS ns.host.test.\ngarden.example. 3600 NS ns.other.test.\n"
TABLE = ("Domain,Registrar,Created,Expires\n"
         "shop.example,beta,2011-03-14,2031-03-14\ngarden.example,beta,2019-07-02,2032-07-02\n")


def import_zone(registry, text, *options, registrar="alpha"):
    (registry.folder / "old.zone").write_text(text)
    return registry.admin("import-zone", "old.zone", "--zone", "example", "--registrar", registrar,
                          *options)


def import_table(registry, text, *options, status=0):
    (registry.folder / "old.csv").write_text(text)
    return registry.admin("import-csv", "old.csv", *options, status=status)


def shown(registry, name, attribute):
    return re.findall(rf"(?m)^{attribute}=(.*)$", registry.admin("domain", "show", name).stdout)


def records(registry, table):
    return re.findall(rf"(?ms)^\[{table}\]\n(.*?)^sum ", registry.admin("dump").stdout)


class FillingIn(harness.TestCase):
    def test_a_table_replaces_what_a_zone_file_assumed_and_leaves_no_cluster_behind(self):
        registry = self.make_registry(clock=CLOCK)
        import_zone(registry, ZONE_FILE)
        self.assertEqual(shown(registry, "shop.example", "assumed"),
                         ["registrar", "created", "expiry"])
        self.assertIn("skipped: 0, filled in: 2\n", import_table(registry, TABLE).stdout)
        for attribute, values in {"assumed": [], "updated": [], "registrar-id": ["beta"],
                                  "created-by": ["beta"], "paid-until": ["2031-03-14"]}.items():
            self.assertEqual(shown(registry, "shop.example", attribute), values, attribute)
        clusters = records(registry, "cluster")
        self.assertEqual(["registrar-id=beta\n" in cluster for cluster in clusters], [True, True])
        self.assertIn("there already: 2,", import_zone(registry, ZONE_FILE).stdout)
        self.assertIn("there already: 2,", import_table(registry, TABLE).stdout)

    def test_a_domain_that_was_changed_here_is_not_filled_in_and_a_locked_one_not_updated(self):
        registry = self.make_registry(clock=CLOCK)
        import_zone(registry, ZONE_FILE)
        registry.srrp("SET EXPIRE", domain_name="shop.example", expire_date="2033-01-15",
                      expect=200)
        registry.admin("domain", "lock", "garden.example", "--reason", "court order")
        self.assertEqual(shown(registry, "shop.example", "assumed"), [])
        before = registry.admin("dump").stdout
        done = import_table(registry, TABLE)
        self.assertIn("the file would change shop.example: the registrar from alpha to beta; ",
                      done.stdout)
        self.assertIn("different: 2\n", done.stdout)
        self.assertEqual(registry.admin("dump").stdout, before)
        done = import_table(registry, TABLE, "--update")
        self.assertIn("; not updated, because it is locked or on hold\n", done.stdout)
        self.assertIn("updated: 1, different: 1\n", done.stdout)
        self.assertEqual([shown(registry, name, "registrar-id")
                          for name in ("shop.example", "garden.example")], [["beta"], ["alpha"]])

    def test_a_row_of_another_sponsor_fills_in_nothing(self):
        registry = self.make_registry(clock=CLOCK)
        import_table(registry, TABLE)
        done = import_table(registry, "Domain,Registrar,NS1,Auth Code\n"
                                      "shop.example,alpha,ns.thief.test,a-secret-of-its-own\n")
        self.assertIn("different: 1\n", done.stdout)
        self.assertNotIn("a-secret", done.stdout + done.stderr)
        self.assertEqual(shown(registry, "shop.example", "(?:cluster-id|auth-hash)"), [])

    def test_a_contact_goes_to_the_sponsor_of_its_row_and_others_get_copies(self):
        registry = self.make_registry(clock=CLOCK)
        import_table(registry, "Domain,Registrar\nshop.example,beta\ngarden.example,alpha\n")
        table = ("Domain,Registrant ID,Registrant Name\n"
                 "shop.example,holder-1,Jo Example\ngarden.example,holder-1,Jo Example\n")
        import_table(registry, table)
        self.assertEqual(shown(registry, "shop.example", "registrant"), ["holder-1"])
        [copy] = shown(registry, "garden.example", "registrant")
        self.assertRegex(registry.admin("contact", "show", copy).stdout,
                         r"(?s)registrar-id=alpha\nname=Jo Example\n.*copy-of=holder-1\n")
        self.assertIn("domains imported: 0, there already: 2, skipped: 0\n",
                      import_table(registry, table).stdout)

    def test_a_domain_that_has_expired_is_not_assumed_to_be_created_later(self):
        registry = self.make_registry(clock=CLOCK)
        done = import_table(registry, "Domain,Registrar,Expires\nold.example,beta,2029-05-01\n")
        self.assertIn("past their expiry: 1;", done.stderr)
        self.assertEqual(shown(registry, "old.example", "created"), ["2029-05-01T00:00:00Z"])

    def test_a_table_after_a_zone_file_brings_its_roid_and_dates(self):
        registry = self.make_registry(clock=CLOCK)
        import_zone(registry, ZONE_FILE)
        table = ("Domain,Registrar,Expires,ROID,Updated,Transfer Date\n"
                 "shop.example,beta,2029-05-01,D1-OLD,2020-03-15,2019-03-16\n"
                 "garden.example,beta,,D2,,\n")
        self.assertIn("old.csv:3: warning: garden.example: its ROID does not have the form",
                      import_table(registry, table).stderr)
        for attribute, value in {"roid": "D1-OLD", "created": "2029-05-01T00:00:00Z",
                                 "updated": "2020-03-15T00:00:00Z",
                                 "transferred": "2019-03-16T00:00:00Z"}.items():
            self.assertEqual(shown(registry, "shop.example", attribute), [value])
        self.assertIn("there already: 2,", import_table(registry, table, "--update").stdout)

    def test_a_row_gives_glue_to_another_domains_host_only_if_that_has_none(self):
        registry = self.make_registry()
        done = import_table(registry, "Domain,Registrar,NS1,NS2\n"
                            "a.example,alpha,ns1.z.example 192.0.2.9,ns2.z.example 192.0.2.2\n"
                            "z.example,beta,ns1.z.example 192.0.2.1,\n")
        self.assertEqual(re.findall(r"(?m)^old.csv:.*", done.stderr), [
            "old.csv:2: warning: a.example: its name server ns1.z.example has other addresses, "
            "192.0.2.1, and keeps them"])
        self.assertEqual(re.findall(r"(ns.)\.z\.example\..*\tA\t(.*)",
                                    registry.admin("zone", "example").stdout),
                         [("ns1", "192.0.2.1"), ("ns2", "192.0.2.2")])

    def test_a_zone_file_keeps_an_old_name_only_by_the_option(self):
        registry = self.make_registry()
        text = ZONE_FILE + "xn--ls8h.example. 3600 NS ns.host.test.\n"
        self.assertRegex(import_zone(registry, text).stdout,
                         r"(?s)old.zone:3: .*; --keep-old-names imports it\n.*skipped: 1\n")
        self.assertIn("imported: 1, there already: 2, skipped: 0\n",
                      import_zone(registry, text, "--keep-old-names").stdout)
        self.assertIn("xn--ls8h.example.", registry.admin("zone", "example").stdout)


@harness.variant
class FillingInOnPostgresql(FillingIn):
    registry_class = postgresql.Registry


class LargeImports(harness.TestCase):
    def test_each_registrar_gets_one_message(self):
        registry = self.make_registry(registrars=("alpha", "beta", "idle"))
        import_table(registry, "Domain,Registrar,NS1\n" + "".join(
            f"d{number}.example,{('alpha', 'beta')[number % 2]},ns.host.test\n"
            for number in range(1001)))
        messages = records(registry, "poll-message")
        self.assertEqual([re.search("registrar-id=(.*)", each)[1] for each in messages],
                         ["alpha", "beta"])
        self.assertIn("text=IMPORT (", messages[0])
        self.assertEqual(len(records(registry, "cluster")), 2)

    def test_a_temporary_folder_that_cannot_be_used_is_named(self):
        registry = self.make_registry()
        (registry.folder / "old.csv").write_text(TABLE)
        done = subprocess.run(registry.command("srrpadm", "import-csv", "old.csv"), text=True,
                              cwd=registry.folder, capture_output=True,
                              env=registry.environment(TMPDIR="/nonexistent"))
        self.assertEqual(done.returncode, 1)
        self.assertIn("/nonexistent: cannot keep a temporary file there: No such file or "
                      "directory; TMPDIR chooses another folder", done.stderr)
        self.assertEqual(records(registry, "domain"), [])
