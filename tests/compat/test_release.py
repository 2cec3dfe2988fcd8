"""The two promises, against the release itself. `make compat` builds it and runs these."""

import os
import subprocess
import unittest
from pathlib import Path

import harness
from compat import story
from compat.corrections import TRANSCRIPTS
from compat.upgraded import UpgradedCase
from harness import postgresql, resident, transcript

SOURCE = Path(os.environ.get("SRRPD_RELEASE") or harness.BUILD / "release")
RELEASE = SOURCE / "build"
TRANSCRIPT_PATHS = list(SOURCE.glob("tests/transcripts/*/*.txt"))
UPGRADE_STEPS = ("domains", "history", "hosts", "delegations", "ledger", "numbers", "registrars")


def needs_release(test):
    skip = unittest.skipUnless((SOURCE / "built").exists(),
                               "the release is not built; make compat needs the git history")
    return harness.long_run(skip(test))


def corrected_cases(path):
    text = path.read_text(encoding="utf-8")
    for line in TRANSCRIPTS:
        if path.match(line.file):
            assert text.count(line.old) == 1, line
            text = text.replace(line.old, line.new)
    return transcript.parse(path, text)


@needs_release
@harness.sanitized_in_ci
class Transcripts(harness.TestCase):
    """The release's own transcripts, with today's programs."""

    def test_the_transcripts_were_found(self):
        self.assertGreater(len(TRANSCRIPT_PATHS), 20)


for name, case_test in transcript.case_tests(TRANSCRIPT_PATHS, corrected_cases).items():
    setattr(Transcripts, name, case_test)


@harness.variant
class TranscriptsOnPostgresql(Transcripts):
    registry_class = postgresql.ResidentRegistry


class SrrpRegistry(resident.Registry):
    """The release has no EPP."""

    protocols = ("srrp",)


@needs_release
class Client(harness.TestCase):
    SERVERS = ["ns1-name=ns1.a.example", "ns1-address=192.0.2.1"]
    COMMANDS = [["create", "domain", "domain-name=a.example", "domain-auth=sesame", *SERVERS],
                ["create", "domain", "domain-name=a.example"],
                ["set", "expire", "domain-name=a.example", "expire-date=2033-01-15"],
                ["set", "nameservers", "cluster-id=1", *SERVERS, "ns2-name=ns.host.test"],
                ["query", "domain", "domain-name=A.example."],
                ["--json", "query", "domain", "domain-name=a.example"],
                ["query", "cluster", "cluster-id=1"], ["--json", "list", "domains"],
                ["set", "status", "domain-name=a.example", "status=sideways"],
                ["status", "defaults"], ["--json", "status", "account"],
                ["delete", "cluster", "cluster-id=1"],
                ["delete", "domain", "domain-name=a.example"]]

    def outcomes(self, build):
        """Of the release's client, with the server of `build`."""
        with SrrpRegistry(clock=transcript.START, build=build) as registry:
            server = f"127.0.0.1:{registry.server.ports['srrp']}"
            environment = {"SRRP_REGISTRAR_ID": "alpha",
                           "SRRP_REGISTRAR_AUTH": registry.secrets["alpha"]}

            def run(*words):
                done = subprocess.run([RELEASE / "srrp", "--plain", "--server", server, *words],
                                      capture_output=True, text=True, env=environment)
                return done.returncode, done.stdout.replace(server, "SERVER"), done.stderr

            self.assertEqual(run("--monitor", "--warning", "60", "--critical", "60")[0], 0)
            return [run(*words) for words in self.COMMANDS]

    def test_it_gets_the_same_from_todays_server(self):
        expected = self.outcomes(RELEASE)
        self.assertEqual({status for status, _, _ in expected}, {0, 1})
        self.assertEqual(self.outcomes(harness.BUILD), expected)


@needs_release
@harness.sanitized_in_ci
class Stores(UpgradedCase):
    def tell_story(self, registry_class):
        """Returns the release's registry, with its answers."""
        registry = self.enterContext(story.tell(registry_class, RELEASE, large=True))
        return registry, story.read(registry)

    def assert_refused_by_number(self, registry, *words, **options):
        build, registry.build = registry.build, RELEASE
        self.assertIn("has format 2, and srrpd 1.0.0 reads format 1",
                      registry.admin(*words, status=1, **options).stderr)
        registry.build = build

    def upgrade(self, registry):
        """Returns the dump."""
        registry.build = harness.BUILD
        registry.srrp("STATUS ACCOUNT", expect=300)
        registry.admin("upgrade")
        self.assert_refused_by_number(registry, "registrar", "list")
        return registry.admin("dump").stdout

    def assert_loads(self, old_dump, secrets, new_dump, registry_class):
        copy = self.make_empty(secrets, registry_class)
        copy.admin("load", feed=old_dump)
        self.assertTrue(copy.admin("dump").stdout == new_dump, "load and upgrade differ")
        self.assert_life_goes_on(copy)

    def test_on_berkeley_db(self):
        registry, answers = self.tell_story(harness.Registry)
        old_dump = registry.admin("dump").stdout
        registry.admin("backup", "old")
        new_dump = self.upgrade(registry)
        registry.admin("backup", "new")
        self.assert_whole(registry, answers)
        self.assert_loads(old_dump, registry.secrets, new_dump, postgresql.Registry)

        registry.admin("restore", "old", "--force")
        self.assertTrue(registry.admin("dump").stdout == new_dump, "restore and upgrade differ")
        self.assert_life_goes_on(registry)

        with harness.Registry(registrars=(), build=RELEASE) as old:
            self.assert_refused_by_number(old, "load", feed=new_dump)
            self.assert_refused_by_number(old, "restore", registry.folder / "new", "--force")

    def kill_upgrade_at(self, registry, step):
        """A trigger holds the upgrade just before it commits its progress into that step."""
        registry.sql(f"""
            CREATE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
                IF position('upgrade={step} '::bytea IN NEW.value) > 0 THEN
                    PERFORM pg_sleep({harness.PATIENCE});
                END IF;
                RETURN NEW;
            END $$;
            CREATE TRIGGER hold BEFORE UPDATE ON srrpd_state
                FOR EACH ROW EXECUTE FUNCTION hold()""")
        held = "FROM pg_stat_activity WHERE wait_event = 'PgSleep'"
        with subprocess.Popen(registry.command("srrpadm", "upgrade"),
                              env=registry.environment()) as process:
            try:
                resident.wait_until(lambda: registry.sql(f"SELECT pid {held}"), f"the step {step}")
            finally:
                process.kill()
        registry.sql(f"SELECT pg_terminate_backend(pid) {held}; DROP FUNCTION hold CASCADE")

    def test_on_postgresql_with_a_kill_at_each_step(self):
        registry, answers = self.tell_story(postgresql.Registry)
        old_dump = registry.admin("dump").stdout
        registry.build = harness.BUILD
        for step in UPGRADE_STEPS:
            self.kill_upgrade_at(registry, step)
        new_dump = self.upgrade(registry)
        self.assert_whole(registry, answers)
        self.assert_loads(old_dump, registry.secrets, new_dump, harness.Registry)
