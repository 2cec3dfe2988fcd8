"""A store, a backup and a dump of format 1 open whole. These need no history: see format1.py."""

import shutil

import harness
from compat import format1, story
from compat.upgraded import UpgradedCase
from crash.damage import edit_rows
from crash.rig import Rig
from harness import postgresql, resident


class Format1Case(UpgradedCase):
    def setUp(self):
        self.answers = format1.load("answers.json")
        self.registry = self.make_empty(format1.load("secrets.json"), self.registry_class)

    def use_old_store(self):
        shutil.rmtree(self.registry.folder / "db")
        format1.unpack_as_store(self.registry.folder / "db")


class Whole(Format1Case):
    def test_upgrade(self):
        self.use_old_store()
        self.assertEqual(self.registry.admin("upgrade").stdout, "upgraded the store to format 2\n")
        self.assert_whole(self.registry, self.answers)

    def test_restore_and_load_give_the_dump_that_upgrade_gives(self):
        registry = self.registry
        registry.admin("load", feed=format1.dump())
        loaded = registry.admin("dump").stdout
        format1.unpack_backup(registry.folder / "backup")
        registry.admin("restore", "backup", "--force")
        self.assertEqual(registry.admin("dump").stdout, loaded)
        self.assert_life_goes_on(registry)
        self.use_old_store()
        registry.advance_clock(days=1)
        registry.admin("upgrade")
        self.assertEqual(registry.admin("dump").stdout, loaded)
        self.assertTrue(loaded.startswith("srrpd-dump 2\n"))


class WholeOnPostgresql(Format1Case):
    registry_class = postgresql.Registry

    def test_load(self):
        self.registry.admin("load", feed=format1.dump())
        self.assert_whole(self.registry, self.answers)


class Command(Format1Case):
    def test_until_it_has_run_clients_get_a_temporary_error_and_the_log_names_it(self):
        self.use_old_store()
        registry = self.registry
        registry.srrp("QUERY DOMAIN", domain_name="garden.example", expect=300)
        self.assertIn("run srrpadm upgrade", registry.log()[-1])
        self.assertIn(b"try again later", registry.request(b"garden.example\n", "whois"))
        for command in (["check"], ["dump"], ["maintain"], ["zone", "example"]):
            self.assertIn("run srrpadm upgrade", registry.admin(*command, status=1).stderr)
        registry.admin("upgrade")
        registry.srrp("QUERY DOMAIN", domain_name="garden.example", expect=200)

    def test_a_resident_server_serves_once_it_has_run(self):
        self.use_old_store()
        server = resident.Server(self.registry)
        self.addCleanup(server.stop)
        server.await_lines("requests will fail: .*run srrpadm upgrade")
        self.assertEqual(server.ask(self.registry.message("STATUS ACCOUNT")).code, 300)
        self.registry.admin("upgrade")
        self.assertEqual(server.ask(self.registry.message("STATUS ACCOUNT")).code, 200)

    def test_it_does_nothing_to_a_store_that_is_current(self):
        before = self.registry.admin("dump").stdout
        self.assertEqual(self.registry.admin("upgrade", "--backup", "backup").stdout,
                         "the store has format 2 already\n")
        self.assertEqual(self.registry.admin("dump").stdout, before)
        self.assertFalse((self.registry.folder / "backup").exists())

    def test_the_backup_comes_first_and_is_of_the_old_format(self):
        self.use_old_store()
        registry = self.registry
        self.assertIn("nothing was upgraded",
                      registry.admin("upgrade", "--backup", "no/such", status=1).stderr)
        registry.srrp("STATUS ACCOUNT", expect=300)
        registry.admin("upgrade", "--backup", "backup")
        upgraded = registry.admin("dump").stdout
        self.assertIn(b"format=1\n", (registry.folder / "backup/registry.db").read_bytes())
        registry.admin("restore", "backup", "--force")
        self.assertEqual(registry.admin("dump").stdout, upgraded)

    def test_a_cut_dump_of_format_1_leaves_nothing(self):
        empty = self.registry.admin("dump").stdout
        self.registry.admin("load", feed=format1.dump()[:-40], status=1)
        self.assertEqual(self.registry.admin("dump").stdout, empty)
        self.registry.admin("load", feed=format1.dump())

    def test_every_line_of_the_history_and_the_ledger_is_understood(self):
        self.registry.admin("load", feed=format1.dump())
        dump = self.registry.admin("dump").stdout
        self.assertNotIn("operation=other", dump)
        self.assertIn("item=automatic renewal\nfrom=2031-01-15\nto=2032-01-15\n", dump)
        reasons = {line for record in dump.split("\n\n") if record.startswith("[ledger]")
                   for line in record.splitlines() if line.startswith("reason=")}
        self.assertEqual(reasons, {"reason=payment", "reason=renewal from 2030-01-15 to x"})

    def test_the_story_can_be_told_today_too(self):
        """So a change to the story that no longer fits the fixture is noticed."""
        with story.tell(harness.Registry, harness.BUILD) as today:
            self.assertEqual(list(story.read(today)), list(self.answers))


class Damage(harness.TestCase):
    def setUp(self):
        self.rig = self.enterContext(Rig(create=False))
        self.rig.secrets = format1.load("secrets.json")
        format1.unpack_as_store(self.rig.database)

    def damage(self, file, key):
        # The rig's own request for a recovery needs a store that is current.
        self.rig.do = self.rig.ask
        edit_rows(self.rig, file, lambda rows: rows.update({key: "garbage"}))

    def test_a_damaged_record_is_named_and_the_rest_is_served(self):
        self.damage("registry.db", "domain example.bare.")
        result = self.rig.attempt("upgrade")
        self.assertEqual((result.status, result.output), (1, "upgraded the store to format 2\n"))
        self.assertIn('"domain example.bare." cannot be read', result.errors)
        for name, code in (("bare", "301 "), ("garden", "200 ")):
            reply = self.rig.ask(self.rig.text("QUERY DOMAIN", f"domain-name={name}.example"))
            self.assertEqual(reply[:4], code)

    def test_a_damaged_index_entry_does_not_stop_the_upgrade(self):
        def misname(rows):
            key = next(key for key in rows if key.startswith("cluster-by-host test.host.ns1. "))
            rows[key.replace("ns1.", "N_S%.")] = ""
        self.rig.do = self.rig.ask
        edit_rows(self.rig, "registry.db", misname)
        result = self.rig.attempt("upgrade")
        self.assertEqual((result.status, result.output), (1, "upgraded the store to format 2\n"))
        self.assertIn("cluster-by-host test.host.N_S%.", result.errors)

    def test_a_damaged_line_of_the_history_is_kept_as_it_is(self):
        self.damage("journal.db", "history example.bare. 000000000002")
        self.assertEqual(self.rig.attempt("upgrade").status, 1)
        self.assertRegex(self.rig.admin("domain", "history", "bare.example"), r"\n +2 .* garbage")
        self.rig.admin("check")
