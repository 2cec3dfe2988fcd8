"""srrpadm dump and load, and the progress that long jobs show."""

import contextlib
import os
import pty
import re
import unittest

import harness
from crash.damage import edit_rows
from crash.rig import Rig, parse_dump

TABLES = {"registrar", "account", "block", "cluster", "domain", "host", "zone", "guesses",
          "contact", "event", "ledger", "message", "poll-queue", "poll-message", "receipt", "end"}


class Dump(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.source = cls.enterClassContext(Rig())
        cls.source.populate()
        # More than one of load's transactions holds.
        cls.source.admin("block", "add", *(f"n{number}.example" for number in range(1100)))
        cls.dump = cls.source.admin("dump")

    def setUp(self):
        self.rig = self.enterContext(Rig(create=False))
        self.rig.admin("init")
        self.rig.secrets = self.source.secrets

    def test_dump_load_dump_is_identical_and_the_copy_serves(self):
        self.assertEqual({table for table, _ in parse_dump(self.dump)}, TABLES)
        self.rig.admin("load", feed=self.dump)
        self.assertEqual(self.rig.admin("dump"), self.dump)
        self.assertIn("cluster-id=3\r\n", self.rig.do(self.rig.registration("three.example")))
        self.rig.admin("check")

    def test_a_dump_as_an_editor_saves_it(self):
        self.rig.admin("load", feed="\ufeff" + self.dump.replace("\n", "\r\n").rstrip())
        self.assertEqual(self.rig.admin("dump"), self.dump)

    def test_a_cut_or_damaged_dump_is_refused_with_its_line_and_leaves_nothing(self):
        dump, empty = self.dump, self.rig.admin("dump")
        host, zone, end = (dump.rindex(f"[{table}]") for table in ("host", "zone", "end"))

        def line(offset):
            return dump.count("\n", 0, offset) + 1
        cases = {
            "empty": ("", 1),
            "something else": ("domain-name=one.example\n", 1),
            "a newer format": (dump.replace("srrpd-dump 2", "srrpd-dump 3"), 1),
            "cut between records": (dump[:host], line(host) - 1),
            "cut within a line": (dump[:host + 20], line(host) + 1),
            "cut in the last sum": (dump[:-3], line(end)),
            "a changed value": (dump.replace("=ns.two.example\n", "=ns.too.example\n"), line(host)),
            "records missing": (dump[:host] + dump[zone:], line(host)),
            "an unknown table": (dump.replace("[zone]", "[zoo]"), line(zone)),
            "a hole": (dump[:zone] + "\0" * 512 + dump[zone + 512:], line(zone)),
            "an endless line": (dump[:zone] + "x" * 100000, line(zone)),
            "more after the end": (dump + dump, line(len(dump))),
        }
        for name, (text, number) in cases.items():
            with self.subTest(name):
                result = self.rig.attempt("load", feed=text)
                self.assertEqual(result.status, 1)
                self.assertIn(f"line {number}: ", result.errors)
                self.assertEqual(self.rig.admin("dump"), empty)
        self.assertRegex(self.rig.admin("check"), "records: 0, domains: 0, faults: 0")

    def test_a_bad_line_is_named_by_its_own_number(self):
        lines = self.dump.replace("\ncreated=", "\n\n\ncreated=").replace(
            "[end]\n", "[end]\n\n").split("\n")
        for start, bad in (("paid-until=", "paid-until=soon"), ("created-by=", "created by=x"),
                           ("last-event=", "created=2030-01-15T12:00:00Z"),
                           ("balance=", "balance=1,00"),
                           ("last-cluster-id=", "last-cluster-id=many")):
            place = next(place for place, line in enumerate(lines) if line.startswith(start))
            text = "\n".join([*lines[:place], bad, *lines[place + 1:]])
            for options in [], ["--edited"]:
                with self.subTest(bad, options=options):
                    result = self.rig.attempt("load", *options, feed=text)
                    self.assertEqual(result.status, 1)
                    self.assertIn(f"line {place + 1}: ", result.errors)

    def test_load_refuses_a_registry_that_is_not_empty(self):
        result = self.source.attempt("load", feed=self.dump)
        self.assertEqual(result.status, 1)
        self.assertIn("not empty", result.errors)
        self.assertEqual(self.source.admin("dump"), self.dump)

    def test_a_dump_that_cannot_be_written_fails(self):
        with open("/dev/full", "w") as full:
            self.assertEqual(self.source.attempt("dump", stdout=full).status, 1)

    def test_a_dump_that_lacks_a_record_says_so_and_loads_only_as_edited(self):
        self.rig.admin("load", feed=self.dump)
        edit_rows(self.rig, "registry.db", lambda rows: rows.update({"block n1.example": "?"}))
        result = self.rig.attempt("dump")
        self.assertEqual(result.status, 1)
        self.assertIn("n1.example", result.errors)
        self.rig.remove_store()
        self.rig.admin("init")
        self.assertEqual(self.rig.attempt("load", feed=result.output).status, 1)
        self.rig.admin("load", "--edited", feed=result.output)
        self.assertEqual(self.source.state() - self.rig.state(),
                         {("block", ("name", "n1.example"))})

    def on_terminal(self, *arguments, **options):
        ours, theirs = pty.openpty()
        process = self.rig.start("srrpadm", *arguments, stderr=theirs, **options)
        os.close(theirs)
        shown = b""
        with open(ours, "rb", buffering=0) as terminal, contextlib.suppress(OSError):
            while more := terminal.read(4096):
                shown += more
        self.assertEqual(process.wait().status, 0, shown)
        return shown.decode()

    def test_progress_shows_on_a_terminal_only(self):
        for job in (["load"], ["dump"], ["check"], ["backup", "disk/b"],
                    ["restore", "disk/b", "--force"]):
            with self.subTest(job=job[0]):
                rewind = self.rig.bookmark()
                warning = (r"srrpadm: payments, [^\n]*\nsrrpadm: [^\n]*--last-serial[^\n]*\n"
                           if job[0] == "restore" else "")
                result = self.rig.attempt(*job, feed=self.dump)
                self.assertEqual(result.status, 0)
                self.assertTrue(re.fullmatch(warning, result.errors), repr(result.errors))
                rewind()
                shown = self.on_terminal(*job, feed=self.dump)
                self.assertTrue(re.fullmatch(r"(?s)\r[a-z ]+\.\.\..*\r\033\[K" + warning, shown),
                                repr(shown))


class LargeRecords(harness.TestCase):
    def setUp(self):
        self.registry = self.make_registry()

    def assert_loads(self):
        dump = self.registry.admin("dump").stdout
        copy = self.make_registry(registrars=())
        copy.admin("load", feed=dump)
        self.assertTrue(copy.admin("dump").stdout == dump, "the copy differs")
        return dump

    def import_zone(self, records):
        self.registry.admin("import-zone", "-", "--zone", "example", "--registrar", "alpha",
                            feed="".join(f"{record}\n" for record in records))

    def test_a_change_to_thirteen_long_names_with_thirteen_addresses_each(self):
        cluster = self.registry.srrp("CREATE DOMAIN", domain_name="a.example",
                                     ns1_name="ns.host.test")["cluster-id"]
        lines = []
        for server in range(1, 14):
            lines.append(f"ns{server}-name={'a' * 62}.{'b' * 59}.n{server:02}.test")
            lines += [f"ns{server}-address=2a00:1111:2222:3333:4444:5555:{server + 4096:x}:{last}"
                      for last in range(1000, 1013)]
        self.registry.srrp("SET NAMESERVERS", *lines, cluster_id=cluster, expect=200)
        self.assertGreater(max(map(len, self.assert_loads().splitlines())), 8192)

    def test_an_imported_record_of_more_than_a_mebibyte(self):
        self.import_zone(f"a DS {tag} 13 4 {'AB' * 48}" if tag else "a NS ns.host.test."
                         for tag in range(10500))
        self.assertGreater(max(map(len, self.assert_loads().split("\n\n"))), 2**20)
