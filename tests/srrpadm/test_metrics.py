"""srrpadm metrics, read by Prometheus's own parser, and the running counts behind it."""

import math
import shutil
import stat

from prometheus_client.parser import text_string_to_metric_families

import harness
from compat import format1, story
from harness import business, postgresql
from srrpadm.test_zone import DS


def parse(text):
    """Maps a name without srrpd_, and the values of its labels, to the sample's value."""
    families = list(text_string_to_metric_families(text))
    assert all(family.type == "gauge" and family.documentation for family in families)
    assert len({family.name for family in families}) == len(families)
    return {" ".join([sample.name.removeprefix("srrpd_"), *sample.labels.values()]): sample.value
            for family in families for sample in family.samples}


class Base(harness.TestCase):
    def assert_metrics(self, registry, expected):
        found = parse(registry.admin("metrics").stdout)
        self.assertEqual({name: found.get(name) for name in expected}, expected)


class Metrics(Base):
    def test_the_counts_follow_each_change_and_a_load(self):
        registry = self.enterContext(business.tell(self.registry_class))
        registry.srrp("SET DNSSEC", f"ds={DS}", domain_name="b.example", expect=200)
        registry.srrp("DELETE DOMAIN", domain_name="free.test", expect=200)
        registry.srrp("CREATE DOMAIN", domain_name="b.example", expect=400)
        registry.srrp("CREATE CONTACT", contact_id="ann", name="Ann", street="1 High Street",
                      city="Nelson", country="NZ", email="ann@mail.invalid", expect=200)
        story.Story(registry).rrp("transfer", "b", registrar="beta")
        registry.admin("registrar", "suspend", "idle")
        registry.admin("registrar", "set", "alpha", "--credit-limit", "25.50")
        expected = {
            "domains example registered": 3, "domains example redemption": 0,
            "domains test registered": 2, "domains test redemption": 1, "domains test lapsed": 0,
            "signed_domains example": 1, "pending_domain_transfers example": 1,
            "pending_domain_transfers test": 0, "hosts": 1, "contacts": 1,
            "pending_contact_transfers": 0, "registrars active": 2, "registrars suspended": 1,
            "registrar_balance alpha": 420, "registrar_balance beta": -13,
            "registrar_credit_limit alpha": 25.5, "registrar_credit_limit beta": math.inf}
        self.assert_metrics(registry, expected)
        copy = self.make_registry(zones={"example": {}}, registrars=())
        copy.admin("load", feed=registry.admin("dump").stdout[:-40], status=1)
        self.assert_metrics(copy, {"domains example registered": 0, "hosts": 0})
        copy.admin("load", feed=registry.admin("dump").stdout)
        self.assert_metrics(copy, {"domains  registered": 2, "domains test registered": None})
        copy.configure(zones=business.ZONES)
        self.assert_metrics(copy, {**expected, "domains  registered": None})

    def test_the_times_of_jobs_and_the_steps_that_wait(self):
        registry = self.make_registry(zones={"example": {}, ".": {}}, clock="2030-01-15",
                                      transfer_timeout=5)
        for name, date in ("a", "2030-03-01"), ("b", "2030-03-02"), ("c", "2031-01-01"):
            registry.srrp("CREATE DOMAIN", domain_name=f"{name}.example", expire_date=date,
                          expect=200)
        registry.srrp("CREATE DOMAIN", domain_name="test", expect=200)
        story.Story(registry).rrp("transfer", "c", registrar="beta")
        self.assert_metrics(registry, {
            "domains . registered": 1, "last_success_timestamp_seconds maintain": 0,
            "last_success_age_seconds deposit .": math.inf, "zone_serial example": None,
            "overdue_steps expiry": 0, "overdue_steps domain-transfer": 0})
        registry.set_clock("2030-03-01")
        self.assert_metrics(registry, {"overdue_steps expiry": 1,
                                       "overdue_steps domain-transfer": 1})
        registry.admin("maintain")
        registry.admin("zone", "example")
        dump, written = registry.admin("dump").stdout, registry.now.timestamp()
        registry.advance_clock(seconds=60)
        registry.admin("zone", "example", "-o", "example.zone")
        self.assertEqual(registry.admin("dump").stdout, dump)
        registry.advance_clock(seconds=20)
        registry.admin("escrow", "example", "-o", "deposit.xml")
        registry.advance_clock(seconds=10)
        registry.admin("zone", ".", "-o", "missing/root.zone", status=1)
        self.assert_metrics(registry, {
            "last_success_age_seconds maintain": 90, "last_success_age_seconds zone example": 30,
            "last_success_timestamp_seconds zone example": written + 60,
            "last_success_age_seconds zone .": math.inf, "zone_serial example": written,
            "last_success_age_seconds deposit example": 10,
            "metrics_timestamp_seconds": written + 90,
            "overdue_steps expiry": 0, "overdue_steps domain-transfer": 0})
        registry.set_clock("2030-03-02")
        self.assert_metrics(registry, {"overdue_steps expiry": 1})


class MetricsOnPostgresql(Metrics):
    registry_class = postgresql.Registry

    def test_writers_add_to_different_rows_and_check_verifies_their_sum(self):
        registry = self.make_registry()
        for name in "a.example", "b.example":
            registry.srrp("CREATE DOMAIN", domain_name=name, expect=200)
        self.assertEqual(registry.sql("SELECT value FROM srrpd_counts").split(), ["1", "1"])
        registry.sql("UPDATE srrpd_counts SET value = -value")
        self.assertIn("it is -2, and the records make 2", registry.admin("check", status=1).stdout)
        registry.sql("DELETE FROM srrpd_counts")
        self.assertIn("count domains example registered: it is missing",
                      registry.admin("check", status=1).stdout)
        registry.check_at_close = False

    def test_a_job_succeeds_though_its_time_cannot_be_recorded(self):
        registry = self.make_registry()
        registry.sql("ALTER TABLE srrpd_state ADD CHECK (key NOT LIKE 'last-success %')")
        for job in ["maintain"], ["zone", "example"]:
            self.assertIn("its time could not be recorded", registry.admin(*job).stderr)
        self.assert_metrics(registry, {"last_success_timestamp_seconds maintain": 0})

    def test_no_backup_is_reported_as_overdue(self):
        self.assert_metrics(self.make_registry(registrars=()), {
            "last_success_timestamp_seconds backup": None, "last_success_age_seconds backup": None,
            "last_success_age_seconds maintain": math.inf})


class OnBerkeleyDb(Base):
    def test_a_backup_its_restore_and_the_file_for_node_exporter(self):
        registry = self.make_registry(clock="2030-01-15")
        registry.srrp("CREATE DOMAIN", domain_name="a.example", expect=200)
        registry.admin("backup", "first")
        registry.advance_clock(hours=1)
        registry.admin("backup", "second")
        registry.advance_clock(hours=1)
        registry.admin("backup", "second", status=1)
        registry.srrp("CREATE DOMAIN", domain_name="b.example", expect=200)
        self.assert_metrics(registry, {"last_success_age_seconds backup": 3600,
                                       "domains example registered": 2})
        registry.admin("restore", "second", "--force")
        self.assert_metrics(registry, {"last_success_age_seconds backup": 7200,
                                       "domains example registered": 1})
        path = registry.folder / "srrpd.prom"
        path.write_text("old")
        path.chmod(0o604)
        with path.open() as reader:
            registry.admin("metrics", "-o", path)
            self.assertEqual(reader.read(), "old")
        self.assertEqual(path.read_text(), registry.admin("metrics").stdout)
        self.assertEqual(stat.S_IMODE(path.stat().st_mode), 0o604)

    def test_format_1_is_counted_by_load_restore_and_upgrade(self):
        registry = self.make_registry(zones=story.ZONES, registrars=(), clock=story.END)
        format1.unpack_backup(registry.folder / "backup")

        def upgrade():
            shutil.rmtree(registry.folder / "db")
            format1.unpack_as_store(registry.folder / "db")
            registry.admin("upgrade", "--backup", "before")

        for convert in (lambda: registry.admin("load", feed=format1.dump()),
                        lambda: registry.admin("restore", "backup", "--force"), upgrade):
            convert()
            self.assert_metrics(registry, {
                "domains example registered": 22, "domains example delete-notify": 1,
                "domains example lapsed": 1, "domains example redemption": 1,
                "signed_domains example": 1, "pending_domain_transfers example": 2,
                "hosts": registry.admin("dump").stdout.count("\n[host]\n"),
                "last_success_timestamp_seconds backup": 0})

    def test_the_counts_are_read_and_not_the_domains(self):
        registry = self.make_registry()
        registry.srrp("CREATE DOMAIN", domain_name="a.example", expect=200)
        registry.overwrite_record("meta count domains example registered", "7")
        self.assert_metrics(registry, {"domains example registered": 7})
        self.assertIn("count domains example registered: it is 7, and the records make 1",
                      registry.admin("check", status=1).stdout)
