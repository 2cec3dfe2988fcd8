"""srrpadm check names each kind of damage, and a damaged store never passes for an empty one."""

import itertools
import re
import shutil
import subprocess
import unittest

from crash.damage import blank, cut, edit_rows, flip, put_on_disk
from crash.disk import BLOCK
from crash.rig import Rig

INDEXES = {
    "registry.db": ["domain-by-registrar", "domain-by-cluster", "domain-by-deadline",
                    "domain-by-transfer", "cluster-by-registrar", "cluster-by-host",
                    "host-by-address", "registrar-by-number", "domain-by-contact",
                    "contact-by-registrar", "contact-by-unused"],
    "journal.db": ["receipt-by-time", "event-by-number", "event-by-original"],
}
JOURNAL = ("event", "ledger", "message", "receipt")

# The start of a key, a pattern and its replacement in the row (none removes it), and the faults.
RECORDS = [
    ("registrar alpha", None, *(f"{table} .*: there is no registrar alpha" for table in (
        "account", "domain", "cluster", "contact", "ledger", "message", "receipt"))),
    ("registrar beta", None, "guesses beta: there is no registrar beta",
     "domain example.one.*: there is no registrar beta"),
    ("registrar alpha", ("created=", r"removed=2030-01-01T00:00:00Z\\0acreated="),
     *(f"{table} .*: registrar alpha has been removed"
       for table in ("domain", "cluster", "contact")), "removed, but its balance is 30.00"),
    ("registrar beta", ("created=", r"removed=2030-01-01T00:00:00Z\\0acreated="),
     "domain example.one.*: registrar beta has been removed"),
    ("account alpha", None, "registrar alpha: its account is missing"),
    ("account alpha", ("balance=30", "balance=31"), "is 31.00, but the ledger's is 30.00"),
    ("account alpha", ("last-entry=3", "last-entry=4"), "last entry is 4, but the ledger's is 3"),
    ("account alpha", (r"last-message=\d+\\0a", ""), "past the account's last-message"),
    ("ledger alpha", ("amount=-10", "amount=-11"), "is -10.00, but the amounts sum to -11.00"),
    ("ledger alpha", None, "ledger alpha .*: number 1 is missing"),
    ("cluster ", None, "there is no cluster 1"),
    ("cluster ", ("=alpha", "=beta"), "its cluster 1 belongs to beta"),
    ("cluster ", (r"in-use=yes\\0a", ""), "it is in use, but not marked so"),
    ("meta last-number", ("2", "1"), "its id is past the counter"),
    ("domain example.one", None, "host .*: its parent domain is not registered"),
    ("domain example.one", (r"paid-until=\d+", "paid-until=2001"), "past paid-until"),
    ("domain example.one", ("status=active", "status=sideways"), "domain example.one.*status"),
    ("domain example.one", ("=one.example", "=other.example"), "domain example.one"),
    ("domain example.two", None, "event domain example.two.*: its domain is missing"),
    ("domain example.one", (r"roid=D\d+\\0a", ""), "domain example.one.*: it has no roid"),
    ("domain example.two", (r"roid=D\d+", "roid=D5"), "roid 5: two objects have this number"),
    ("domain example.two", (r"roid=D\d+", "roid=D9999"), "its roid is past the last event"),
    ("domain example.one", (r"last-event=\d+", "last-event=5"), "last-event is 5, but its latest"),
    ("event domain example.two", None, "domain example.two.*: it has no event"),
    ("event domain example.one", None, "event domain .*: the event before it, 5, is missing"),
    ("event domain example.moved. 000000000012", None, "message .*: there is no event domain"),
    ("event domain example.moved. 000000000012", ("before=status=active", "before=status=x"),
     "in the version before it, status has a bad value"),
    ("host example.two", None, "cluster .*: there is no host ns.two.example"),
    ("registrar beta", ("number=100002", "number=100001"), "registrar alpha has its number too"),
    ("contact ann", None, "domain example.one.*: there is no contact ann"),
    ("contact ann", ("=alpha", "=beta"), "its contact ann belongs to beta"),
    ("contact ann", ("roid=", r"unused-since=2030-01-01T00:00:00Z\\0aroid="), "it is in use, but"),
    ("contact bob", (r"unused-since=[^\\]+\\0a", ""), "it is not in use, but has no unused-since"),
    ("contact ann", ("roid=", r"erased=2030-01-01T00:00:00Z\\0aroid="), "but has personal data"),
    ("domain example.one", ("transfer-to=beta", "transfer-to=alpha"), "is to its own sponsor"),
    ("domain example.one", (r"transfer-requested=[^\\]+\\0a", ""), "only one of transfer-to and"),
    ("domain example.two", ("roid=", r"transfer-months=12\\0aroid="), "but no transfer-to"),
    ("domain example.moved", ("serverApproved", "pending"), "pending, which is no outcome"),
    ("domain example.moved", (r"last-transfer-to=beta\\0a", ""), "lacks a registrar or a time"),
    ("domain example.moved", ("from=alpha", "from=nobody"), "there is no registrar nobody"),
    ("contact bob", ("roid=", r"transfer-to=beta\\0aroid="), "only one of transfer-to and"),
    ("contact bob", ("roid=", r"last-transfer-expires=2030-01-01T00:00:00Z\\0aroid="),
     "but no approved last-transfer"),
]


def first(rows, prefix):
    return next(key for key in rows if key.startswith(prefix))


class Check(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.rig = cls.enterClassContext(Rig())
        cls.rig.populate()
        cls.rewind = staticmethod(cls.rig.bookmark())

    def setUp(self):
        self.rewind()

    def assert_named(self, *patterns):
        result = self.rig.attempt("check")
        self.assertEqual(result.status, 1, result)
        for pattern in patterns:
            self.assertRegex(result.output + result.errors, pattern)

    def assert_not_taken_for_empty(self):
        reply = self.rig.ask(self.rig.registration("one.example", "beta"))
        self.assertIn(reply[:4], ("300 ", "400 "), reply)
        self.assertEqual(self.rig.attempt("init").status, 1)

    def test_a_sound_store_passes_also_when_rewritten(self):
        for file in INDEXES:
            edit_rows(self.rig, file, lambda rows: None)
        self.assertRegex(self.rig.admin("check"), "domains: 3, faults: 0")

    def test_records_references_and_balances(self):
        def edit(rows):
            key = first(rows, prefix)
            value = rows.pop(key)
            if change:
                rows[key] = re.sub(*change, value)
                self.assertNotEqual(rows[key], value)
        for prefix, change, *faults in RECORDS:
            with self.subTest(row=prefix, change=change):
                self.rewind()
                edit_rows(self.rig, "journal.db" if prefix.startswith(JOURNAL) else "registry.db",
                          edit)
                self.assert_named(*faults)

    def test_an_entry_missing_from_each_index(self):
        for file, indexes in INDEXES.items():
            edit_rows(self.rig, file, lambda rows: [rows.pop(first(rows, i)) for i in indexes])
        self.assert_named(*(f'its entry "{index} .*" is missing'
                            for indexes in INDEXES.values() for index in indexes))

    def test_a_stray_entry_in_each_index(self):
        for file, indexes in INDEXES.items():
            edit_rows(self.rig, file,
                      lambda rows: rows.update({first(rows, i) + "9": "" for i in indexes}))
        self.assert_named(*(f"fault: {index} .*9: no .* has this entry"
                            for indexes in INDEXES.values() for index in indexes))

    def test_a_newer_format_is_refused_by_name(self):
        edit_rows(self.rig, "registry.db", lambda rows: rows.update(
            {first(rows, "meta format"): r"format=99\0a"}))
        self.assert_named("has format 99, and srrpd .* reads format 2")
        self.assert_not_taken_for_empty()

    def test_a_flipped_bit_in_each_page(self):
        put_on_disk(self.rig)
        rewind = self.rig.bookmark()
        for file in INDEXES:
            for start in range(0, (self.rig.database / file).stat().st_size, BLOCK):
                with self.subTest(file=file, page=start // BLOCK):
                    rewind()
                    flip(self.rig.database / file, start + (29 if start == 0 else BLOCK - 10))
                    self.assert_named(f"{file}|checksum error: page {start // BLOCK}")
                    self.assert_not_taken_for_empty()

    def test_a_blank_page_is_not_taken_for_the_end_of_a_table(self):
        self.rig.admin("import-zone", "-", "--zone", "example", "--registrar", "alpha",
                       feed="".join(f"d{n} NS ns.host.test.\n" for n in range(100)))
        # Until the log that could make the page again is gone.
        numbers = itertools.count()
        while (self.rig.database / "log.0000000001").exists():
            self.rig.admin("block", "import", "-", feed="".join(
                f"{next(numbers):060}.example\n" for _ in range(10000)))
        put_on_disk(self.rig)
        rewind, path = self.rig.bookmark(), self.rig.database / "registry.db"
        places = [each.start() for each in re.finditer(b"=d50.example\n", path.read_bytes())]
        for length in BLOCK, 512:
            with self.subTest(length):
                rewind()
                for place in places:
                    blank(path, place // BLOCK * BLOCK, length)
                for job in ["dump"], ["zone", "example"], ["domain", "list"], ["check"]:
                    result = self.rig.attempt(*job)
                    self.assertEqual(result.status, 1, job)
                    self.assertIn("damaged", result.errors)
                self.assertRegex(self.rig.ask(self.rig.registration("d50.example")), "^300 ")
                self.rig.do(self.rig.text("STATUS ACCOUNT"))

    def test_a_blank_page_that_a_recovery_has_read(self):
        put_on_disk(self.rig)
        self.rig.do(self.rig.text("SET STATUS", "domain-name=two.example", "status=inactive",
                                  registrar="beta"))
        path = self.rig.database / "registry.db"
        blank(path, path.read_bytes().index(b"domain-name=two.example\n") // BLOCK * BLOCK, BLOCK)
        self.rig.reboot()
        self.assertRegex(self.rig.ask(self.rig.registration("two.example")), "^300 ")

    def test_a_file_from_a_backup_is_refused_until_the_right_one_is_back(self):
        backup = self.rig.disk / "older"
        self.rig.admin("backup", backup)
        for restored in False, True:
            if restored:
                self.rig.admin("restore", backup, "--force")
            name = self.rig.probe()
            put_on_disk(self.rig)
            for file, running in ("registry.db", True), ("journal.db", False):
                if running:
                    self.rig.do(self.rig.text("STATUS ACCOUNT"))
                own = (self.rig.database / file).read_bytes()
                shutil.copyfile(backup / file, self.rig.database / file)
                self.assertRegex(self.rig.ask(self.rig.registration(name)), "^300 ")
                self.assert_named(f"{file} in .* is from a backup")
                (self.rig.database / file).write_bytes(own)
            self.assertIn(name, self.rig.domains())

    def test_an_older_log_is_refused_until_the_right_one_is_back(self):
        log, backup = self.rig.database / "log.0000000001", self.rig.disk / "older"
        self.rig.admin("backup", backup)
        name = self.rig.probe()
        own = log.read_bytes()
        subprocess.run(["cp", "-a", backup / log.name, log], check=True)
        self.assertRegex(self.rig.ask(self.rig.registration("new.example")), "^300 ")
        self.assert_named(f"{log.name} .* damaged")
        log.write_bytes(own)
        self.rig.state(name)

    def test_a_folder_that_is_rolled_back_does_not_meet_newer_regions(self):
        (self.rig.folder / "regions").mkdir()
        self.rig.config.write_text(self.rig.config.read_text().replace(
            "[policy]", "regions = regions\n[policy]"))
        saved = self.rig.folder / "saved"
        before = self.rig.domains()
        subprocess.run(["cp", "-a", self.rig.database, saved], check=True)

        def copy_back():
            subprocess.run(["cp", "-a", f"{saved}/.", self.rig.database], check=True)
        # The second is as a file system's snapshot does it, and keeps even the ctime.
        for roll_back in copy_back, self.rig.bookmark():
            self.rig.probe()
            roll_back()
            name = self.rig.probe()
            self.assertEqual(self.rig.domains(), before | {name})
            self.rig.reboot()
            self.rig.state(name)

    def test_ordinary_work_causes_no_recovery(self):
        self.rig.probe()
        generation = self.rig.gate().generation
        for number in itertools.count():
            self.rig.probe()
            self.assertRegex(self.rig.ask(self.rig.registration("one.example")), "^400 ")
            self.rig.admin("backup", self.rig.disk / f"backup{number}")
            self.rig.do(self.rig.text("STATUS ACCOUNT"))
            if self.rig.gate().log >> 32 > 1:
                break
            self.rig.admin("block", "import", "-", feed="".join(
                f"{number}-{other:050}.example\n" for other in range(5000)))
        self.assertEqual(self.rig.gate().generation, generation)

    def test_files_that_are_missing_empty_or_cut(self):
        harms = {"missing": lambda path: path.unlink(), "empty": lambda path: cut(path, 0),
                 "cut at a page": lambda path: cut(path, BLOCK),
                 "cut within a page": lambda path: cut(path, BLOCK + 100)}
        for file, named in (("registry.db",) * 2, ("journal.db",) * 2, ("log.0000000001", "log")):
            for harm in harms:
                for rebooted in (False, True):
                    with self.subTest(file=file, harm=harm, rebooted=rebooted):
                        self.rewind()
                        if rebooted:
                            put_on_disk(self.rig)
                        harms[harm](self.rig.database / file)
                        self.assert_named(named)
                        self.assert_not_taken_for_empty()

    def test_a_log_that_is_damaged_before_its_end(self):
        log = self.rig.database / "log.0000000001"
        offset = log.read_bytes().rindex(b"two.example")
        flip(log, offset)
        self.assert_named("log.0000000001 .* damaged")
        self.rig.reboot()
        self.assert_named("log.0000000001 .* damaged")
        self.assert_not_taken_for_empty()
        flip(log, offset)
        self.assertRegex(self.rig.admin("check"), "domains: 3, faults: 0")

    def test_a_missing_folder_is_not_made_again(self):
        self.rig.remove_store()
        self.assert_named("there is no registry in")
        self.assertRegex(self.rig.ask(self.rig.registration("one.example")), "^300 ")
        self.assertFalse(self.rig.database.exists())

    def test_the_gate_and_the_regions_hold_nothing_that_matters(self):
        state = self.rig.state()
        for file in ("gate", "__db.001", "__db.002", "__db.003"):
            for harm in (lambda path: path.unlink(), lambda path: cut(path, 0)):
                with self.subTest(file=file):
                    self.rewind()
                    harm(self.rig.database / file)
                    self.assertEqual(self.rig.state(self.rig.probe()), state)
