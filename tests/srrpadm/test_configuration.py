"""Errors in the configuration, and files as people really save them."""

import re
import subprocess

import harness

# Each is a file, the line of its error, and a word that the error must have.
ERRORS = [
    ("[zone example]\ncolour = green\n", 2, "colour"),
    ("[zone example]\n\n[polcy]\n", 3, "polcy"),
    ("[zone example]\nminimum-ns = 2\n", 2, "[policy]"),
    ("price = 1\n[zone example]\n", 1, "price"),
    ("[zone example]\nprice = 1\n; twice\nprice = 2\n", 4, "line 2"),
    ("[zone example]\n[zone EXAMPLE.]\n", 2, "example"),
    ("[zone under_score]\n", 1, "under_score"),
    ("[zone example\n", 1, "]"),
    ("[zone example]\nprice\n", 2, "="),
    ("[zone example]\nprice = 1,50\n", 2, "1,50"),
    ("[zone example]\nprice = -1\n", 2, "price"),
    ("[zone example]\nlabels = 2-1\n", 2, "labels"),
    ("[zone example]\n[policy]\ndefault-period = 0\n", 3, "from 1"),
    ("[zone example]\n[policy]\ndefault-period = 12 months\n", 3, "12 months"),
    ("[zone example]\n[policy]\ndefault-status = on\n", 3, "active or inactive"),
    ("[zone example]\n[policy]\nmaximum-ns = 2\nminimum-ns = 3\n", 4, "maximum-ns"),
    ("[zone example]\nminimum-ttl = 600\nmaximum-ttl = 599\n[zone test]\n", 3, "minimum-ttl (600)"),
    ("[zone example]\nmaximum-length = 2\nminimum-length = 3\n", 3, "minimum-length (3)"),
    ('[zone example]\nidn-tables = a.txt "b c.txt\n', 2, "quote"),
    ("[zone example]\nrenewal-price = -1\n", 2, "renewal-price"),
    ("[zone example]\n[registry]\ncurrency = eur\n", 3, "capital"),
    ("[zone example]\n[registry]\ncurrency = EU\n", 3, "three"),
    ("[zone example]\n[policy]\nmaximum-period = 6\n", 3, "default-period"),
    ("[zone example]\n[registry]\ndatabase = mysql://host/db\n", 3, "postgresql://"),
    ("[zone example]\n[registry]\ndatabase = host=db password=Hunter2\n", 3, "postgresql://"),
    ("[zone example]\n[registry]\ndatabase = postgresql:/me:Hunter2@db\n", 3, "postgresql://"),
    ("[zone example]\n[registry]\nname = " + "x" * 100000 + "\n", 3, "longer"),
    ("[zone example]\r\n\r\n[server]\r\nproxy-from = here\r\n", 4, "proxy-from"),
    ('[zone example]\n[registry]\ndatabase = "data #2\n', 3, "quote"),
    ("[zone example]\nrecords = 'own ; zone\n", 2, "quote"),
    ("[registry]\n", 1, "no zone"),
    ("", 1, "no zone"),
]


class Configuration(harness.TestCase):
    def setUp(self):
        self.registry = self.make_registry(registrars=["alpha"])
        self.addCleanup(self.registry.configure)

    def test_an_error_names_its_file_line_and_cause(self):
        for text, line, word in ERRORS:
            with self.subTest(text[:80]):
                self.registry.config.write_bytes(text.encode())
                error = self.registry.admin("registrar", "list", status=1).stderr
                self.assertIn(word, error.partition(f"{self.registry.config}:{line}: ")[2], error)
                self.assertNotIn("Hunter2", error)

    def test_a_new_cache_size_holds_from_the_next_process(self):
        def cached():
            self.registry.srrp("STATUS ACCOUNT", expect=200)
            return max(path.stat().st_size for path in self.registry.folder.glob("db/__db.*"))
        before = cached()
        self.registry.configure(cache_size=512)
        self.assertGreater(cached(), 4 * before)

    def test_the_cache_is_as_large_as_cache_size_says(self):
        for size in 4, 64, 499, 500:
            self.registry.configure(cache_size=size)
            self.registry.srrp("STATUS ACCOUNT", expect=200)
            report = subprocess.check_output(
                ["db5.3_stat", "-m", "-h", self.registry.folder / "db"], text=True)
            self.assertRegex(report, rf"(?m)^{size}MB( \d\d?KB)?\tTotal cache size")

    def test_quotes_hold_comment_marks(self):
        folder = self.registry.folder
        (folder / "own ; zone").write_text("www A 192.0.2.1\n")
        self.registry.config.write_text("""
            [registry]
            database = "data #2" # it's "ours"
            log = 'log #1';a comment
            name = "Alpha ; Beta #1"
            [zone example]
            records = 'own ; zone'
            name-servers = "a.ns.test", "b.ns.test" ; two
            """)
        self.registry.admin("init")
        self.registry.add_registrar("alpha")
        self.assertIn("Registry: Alpha ; Beta #1", self.registry.srrp("STATUS SERVER").all("text"))
        self.assertRegex(self.registry.admin("zone", "example").stdout,
                         r"NS\ta.ns.test.\n.*NS\tb.ns.test.\nwww.example.")
        self.assertEqual({path.name for path in folder.glob("*#*")}, {"data #2", "log #1"})

    def test_each_path_of_a_list_may_have_quotes(self):
        folder = self.registry.folder
        self.registry.config.write_text(
            "[zone example]\nidn-tables = 'a #1', b,“c d” \"e\" ; it's four\n")
        self.assertIn(f'"{folder}/a #1" {folder}/b "{folder}/c d" {folder}/e\n',
                      self.registry.admin("settings").stdout)

    def test_typographic_quotes_are_no_part_of_a_path(self):
        self.registry.configure(database="“db” # pasted")
        self.registry.srrp("STATUS ACCOUNT", expect=200)

    def test_text_may_start_with_a_quote_that_does_not_enclose_it(self):
        for name in '"Alpha" Registry', "'t Register":
            self.registry.configure(name=f'{name} ; a "comment"')
            self.assertIn(f"Registry: {name}", self.registry.srrp("STATUS SERVER").all("text"))

    def test_a_registry_that_the_first_release_made_in_a_misread_folder_still_opens(self):
        (self.registry.folder / "db").rename(self.registry.folder / '"data')
        self.registry.configure(database='"data #2"')
        self.registry.srrp("STATUS ACCOUNT", expect=200)

    def test_a_missing_file_is_named(self):
        self.registry.config.unlink()
        self.assertRegex(self.registry.admin("registrar", "list", status=1).stderr,
                         re.escape(str(self.registry.config)) + ".*No such file")

    def test_a_client_gets_only_300_and_the_log_gets_the_error(self):
        self.registry.config.write_text(
            "[registry]\nlog = srrpd.log\ncontact = noc@registry.example\ncolour = green\n")
        reply = self.registry.srrp("STATUS DEFAULTS", expect=300)
        self.assertIn(b"noc@registry.example", reply.raw)
        self.assertNotRegex(reply.raw, b"colour|srrpd.conf")
        self.assertRegex(self.registry.log()[-1], r"code=300 .*srrpd\.conf:4: .*colour")

    def test_a_file_means_the_same_however_it_was_saved(self):
        clean = "[registry]\nlog = srrpd.log\nname = Bücher\n[zone example]\nprice = 7.50\n"
        loose = ("  [Registry] ; ours\n\tLOG=srrpd.log\n\tname = 'Bücher'  \n\n# the zones\n"
                 "[ zone EXAMPLE. ]\n    price = 7.5 # a year")
        for saved in (clean.encode(), loose.encode(), clean.encode("utf-8-sig"),
                      clean.replace("\n", "\r\n").encode("utf-16")):
            with self.subTest(saved):
                self.registry.config.write_bytes(saved)
                self.assertEqual(self.registry.srrp("STATUS SERVER").all("text")[1:],
                                 [r"Registry: B\u00fccher", "Zone: example, 7.50 a year"])
