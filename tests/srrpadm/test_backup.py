"""srrpadm backup and restore. crash/test_random.py also takes backups, under load and kills."""

import os
import re
import shutil
import subprocess
import unittest

from crash.damage import cut, edit_rows, flip
from crash.disk import photograph
from crash.rig import Rig
from harness import SOURCE

# The domains that Rig.populate registers.
POPULATED = {"one.example", "two.example", "moved.example"}


class Backup(unittest.TestCase):
    def setUp(self):
        self.rig, self.other = self.enterContext(Rig()), self.enterContext(Rig(create=False))
        self.rig.populate()
        self.backup = self.rig.folder / "backup"

    def test_a_restored_registry_is_the_same_and_serves(self):
        self.rig.admin("backup", self.backup)
        subprocess.run(["b2sum", "--quiet", "-c", "B2SUMS"], cwd=self.backup, check=True)
        files = photograph(self.backup)
        self.other.admin("restore", self.backup)
        self.assertEqual(self.other.admin("dump"), self.rig.admin("dump"))
        self.other.secrets = self.rig.secrets
        self.other.state(self.other.probe())
        self.assertEqual(photograph(self.backup), files)

    def test_writes_recoveries_and_checkpoints_between_the_steps_of_the_copy(self):
        def interfere(step):
            if step.call == "create" and step.path.name in ("registry.db", "journal.db"):
                acknowledged.add(self.rig.probe())
                for _ in range(5):
                    self.rig.churn(1024)
                self.assertEqual(self.rig.kill_a_writer().wait().status, -9)
        acknowledged = self.rig.domains()
        self.rig.admin("backup", self.backup, watch=interfere)
        self.assertEqual(acknowledged, POPULATED | {"probe-1.example", "probe-2.example"})
        self.assertGreater(len(list(self.rig.database.glob("log.*"))), 2)
        self.other.admin("restore", self.backup)
        self.assertEqual(self.other.domains(), acknowledged)
        self.assertEqual(self.other.state(), self.rig.state())

    def test_a_damaged_backup_is_refused_even_with_force(self):
        self.rig.admin("backup", self.backup)
        self.rig.probe()
        dump, damaged = self.rig.admin("dump"), self.rig.folder / "damaged"
        harms = {"missing": os.unlink, "empty": lambda path: cut(path, 0),
                 "cut": lambda path: cut(path, 200), "flipped": lambda path: flip(path, 100)}
        for file in os.listdir(self.backup):
            for harm in harms:
                with self.subTest(file=file, harm=harm):
                    shutil.copytree(self.backup, damaged, dirs_exist_ok=True)
                    harms[harm](damaged / file)
                    result = self.rig.attempt("restore", damaged, "--force")
                    self.assertEqual(result.status, 1)
                    self.assertIn(file, result.errors)
        self.assertEqual(self.rig.admin("dump"), dump)
        self.assertEqual(list(self.rig.database.glob("*/")), [])

    def test_the_docs_keep_the_db_tools_from_a_backup_since_they_spoil_it(self):
        self.rig.admin("backup", self.backup)
        subprocess.run(["db5.3_recover", "-c", "-h", self.backup], check=True)
        self.assertEqual(self.other.attempt("restore", self.backup).status, 1)
        pages = "\n\n".join(page.read_text() for page in SOURCE.glob("docs/*.md"))
        advice = re.findall(r"[^.]*`db_\*`[^.]*", " ".join(pages.split()))
        self.assertTrue(advice)
        for sentence in advice:
            self.assertRegex(sentence, "Never run .* or on a backup|must be kept away")

    def test_restore_replaces_only_with_force_and_keeps_the_old_registry(self):
        self.rig.admin("backup", self.backup)
        backed_up = self.rig.admin("dump")
        self.rig.probe()
        later = self.rig.admin("dump")
        result = self.rig.attempt("restore", self.backup)
        self.assertEqual(result.status, 1)
        self.assertIn("--force", result.errors)
        self.assertEqual(self.rig.admin("dump"), later)
        kept = self.rig.admin("restore", self.backup, "--force").split()[-1]
        self.assertEqual(self.rig.admin("dump"), backed_up)
        shutil.copytree(kept, self.other.database)
        self.assertEqual(self.other.admin("dump"), later)

    def test_a_running_server_follows_a_restore(self):
        self.rig.admin("backup", self.backup)
        self.rig.listen()
        self.assertRegex(self.rig.ask_resident(self.rig.registration("undone.example")), "^200 ")
        self.rig.admin("restore", self.backup, "--force")
        self.assertRegex(self.rig.ask_resident(self.rig.registration("new.example")), "^200 ")
        self.rig.reboot()
        self.assertEqual(self.rig.domains(), POPULATED | {"new.example"})

    def test_a_backup_never_overwrites(self):
        self.rig.admin("backup", self.backup)
        files = photograph(self.backup)
        result = self.rig.attempt("backup", self.backup)
        self.assertEqual(result.status, 1)
        self.assertIn("is not empty", result.errors)
        self.assertEqual(photograph(self.backup), files)

    def test_a_backup_does_not_go_into_the_database_folder(self):
        self.assertIn("inside the database folder",
                      self.rig.attempt("backup", self.rig.database / "incoming").errors)
        self.assertFalse((self.rig.database / "incoming").exists())

    def test_faulty_records_are_backed_up_and_restored_only_with_force(self):
        edit_rows(self.rig, "registry.db", lambda rows: rows.pop("account beta"))
        for result in (self.rig.attempt("backup", self.backup),
                       self.other.attempt("restore", self.backup)):
            self.assertEqual(result.status, 1)
            self.assertIn("its account is missing", result.output)
        self.other.admin("restore", self.backup, "--force")
        self.assertEqual(self.other.domains(), POPULATED)
