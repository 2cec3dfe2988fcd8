"""Expiry, grace periods, redemption and release under a fake clock, and the operator's powers."""

import configparser
import fcntl
import json
import re
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import harness
from harness import transcript
from harness.resident import gate_waiters, wait_until

globals().update(transcript.test_classes(__name__, "lifecycle"))


class Paths(harness.TestCase):
    """Each starts with a.example, registered for a year under examples/gtld.conf."""

    time_zone = "UTC0"

    def begin(self, clock="2030-01-15 12:00:00", policy=None, **changes):
        example = configparser.ConfigParser(inline_comment_prefixes=";")
        example.read(harness.SOURCE / "examples/gtld.conf")
        self.registry = self.make_registry(
            clock=clock, zones={"example": dict(example["zone example"])},
            **{**(example["policy"] if policy is None else policy), **changes})
        usual = self.registry.environment
        self.registry.environment = lambda **more: usual(TZ=self.time_zone, **more)
        self.registry.admin("registrar", "credit", "alpha", "100")
        self.send("CREATE DOMAIN", ns1_name="ns1.a.example", ns1_address="192.0.2.1")

    def send(self, command, expect=200, name="a.example", **attributes):
        return self.registry.srrp(command, domain_name=name, expect=expect, **attributes)

    def maintain(self, time):
        """Runs it twice; the second run must change nothing."""
        self.registry.set_clock(time)
        self.registry.admin("maintain")
        once = self.registry.admin("dump").stdout
        self.registry.admin("maintain")
        self.assertEqual(self.registry.admin("dump").stdout, once)

    def assert_state(self, date, condition=None, published=True):
        reply = self.registry.srrp("QUERY DOMAIN", "get-specific=expire-date",
                                   "get-specific=condition", domain_name="a.example", expect=200)
        zone = self.registry.admin("zone", "example", "--force").stdout
        self.assertEqual((reply["expire-date"], reply.all("condition"), "\na.example." in zone),
                         (date, [condition] if condition else [], published))

    def assert_free(self):
        self.assertEqual(self.send("CHECK DOMAIN")["available"], "yes")

    def assert_ledger(self, *amounts):
        """The amounts after the payment and the registration. All must sum to the balance."""
        rows = json.loads(self.registry.admin("registrar", "statement", "alpha", "--json").stdout)
        self.assertEqual([Decimal(row["amount"]) for row in rows], [100, -10, *amounts])
        total = 0
        for row in rows:
            total += Decimal(row["amount"])
            self.assertEqual(Decimal(row["balance"]), total)
            self.assertTrue(row["reason"])
        self.assertEqual(Decimal(self.registry.srrp("STATUS ACCOUNT")["balance"]), total)

    def test_by_default_nothing_is_released_and_a_deletion_is_immediate(self):
        self.begin(policy={})
        self.maintain("2037-01-01")
        self.assert_state("2031-01-15")
        self.send("DELETE DOMAIN")
        self.assert_free()
        self.assert_ledger()

    def test_add_grace_refunds_and_frees_the_name(self):
        self.begin()
        self.send("SET EXPIRE", expire_date="2033-01-15")
        self.registry.set_clock("2030-01-20 11:59:59")
        self.send("DELETE DOMAIN")
        self.assert_free()
        self.assert_ledger(-20, 20, 10)

    def test_deletion_redemption_and_release(self):
        self.begin()
        self.registry.set_clock("2030-01-20 12:00:00")
        self.send("DELETE DOMAIN")
        self.maintain("2030-02-19 11:59:59")
        self.assert_state("2031-01-15", "redemption until 2030-02-19T12:00:00Z", published=False)
        self.assertIn(b"redemptionPeriod", self.registry.request(b"a.example\r\n", "whois"))
        self.send("CREATE DOMAIN", 400, registrar="beta")
        self.send("RESTORE DOMAIN", 411, registrar="beta")
        self.send("SET STATUS", 411, status="active")
        self.maintain("2030-02-19 12:00:00")
        self.assert_free()
        self.send("RESTORE DOMAIN", 401)
        self.assert_ledger()

    def test_renew_grace_and_restore(self):
        self.begin()
        self.send("RESTORE DOMAIN", 404)
        self.registry.set_clock("2030-03-01")
        self.send("SET EXPIRE", expire_date="2032-01-15")
        self.registry.set_clock("2030-03-05")
        self.send("SET EXPIRE", expire_date="2034-01-15")
        self.registry.set_clock("2030-03-06")
        self.send("DELETE DOMAIN")
        self.send("RESTORE DOMAIN")
        self.assert_state("2032-01-15")
        self.assert_ledger(-10, -20, 20, -40)

    def test_automatic_renewal_its_grace_and_a_restore_that_renews(self):
        self.begin()
        self.maintain("2031-01-14 23:59:59")
        self.assert_state("2031-01-15")
        self.maintain("2031-01-15 00:00:00")
        self.assert_state("2032-01-15")
        self.assertIn("a.example RENEW DOMAIN", self.registry.srrp("LIST MESSAGES")["message"])
        self.registry.set_clock("2031-02-28 23:59:59")
        self.send("DELETE DOMAIN")
        self.assertEqual(self.send("RESTORE DOMAIN")["expire-date"], "2032-01-15")
        self.assert_ledger(-10, 10, -40, -10)

    def test_no_refund_after_the_grace_and_no_restore_without_credit(self):
        self.begin()
        self.maintain("2031-01-15")
        self.registry.set_clock("2031-03-01")
        self.send("DELETE DOMAIN")
        self.registry.admin("registrar", "credit", "alpha", "-41", "--reason", "bounced")
        self.send("RESTORE DOMAIN", 410)
        self.assert_ledger(-10, -41)

    def test_lapse_redemption_and_release(self):
        self.begin(**{"on-expiry": "lapse"})
        self.maintain("2031-01-15")
        self.maintain("2031-02-13 23:59:59")
        self.assert_state("2031-01-15", "lapsed until 2031-02-14T00:00:00Z", published=False)
        self.maintain("2031-02-14")
        self.assert_state("2031-01-15", "redemption until 2031-03-16T00:00:00Z", published=False)
        self.maintain("2031-03-16")
        self.assert_free()
        self.assertEqual(len(self.registry.srrp("LIST MESSAGES").all("message")), 3)
        self.assert_ledger()

    def test_a_late_run_skips_no_stage_and_a_renewal_revives(self):
        self.begin(**{"on-expiry": "lapse"})
        self.maintain("2031-12-01")
        self.assert_state("2031-01-15", "lapsed until 2031-12-31T00:00:00Z", published=False)
        self.send("SET EXPIRE", expire_date="2032-01-15")
        self.maintain("2032-01-01")
        self.assert_state("2032-01-15")
        self.assert_ledger(-10)

    def test_a_domain_that_the_registry_locked_does_not_lapse(self):
        self.begin(**{"on-expiry": "lapse"})
        self.registry.admin("domain", "lock", "a.example", "--reason", "dispute")
        self.maintain("2032-01-01")
        self.assert_state("2031-01-15", "registry-lock dispute")

    def rrp(self, command, *lines):
        login = f"session\n-Id:alpha\n-Password:{self.registry.secrets['alpha']}\n.\n"
        request = "\n".join([command, "EntityName:Domain", "DomainName:a.example", *lines, ".\n"])
        replies = self.registry.request((login + request).encode(), "rrp").split(b"\n.\r\n")
        return int(replies[2][:3])

    def test_the_registrars_own_lock_does_not_stop_a_restore(self):
        self.begin(**{"on-expiry": "lapse", "lapse-period": 0})
        self.assertEqual(self.rrp("mod", "Status:REGISTRAR-LOCK"), 200)
        self.maintain("2031-01-15")
        self.send("RESTORE DOMAIN")
        self.assert_state("2032-01-15", "registrar-lock")

    def test_a_renewal_that_maintain_has_made_is_not_repeated(self):
        self.begin()
        self.maintain("2031-01-15")
        self.assertEqual(self.rrp("renew", "-Period:1", "-CurrentExpirationYear:2031"), 555)

    def test_domains_that_serve_each_other_expire_together_unless_a_paid_one_needs_them(self):
        self.begin(**{"on-expiry": "lapse"})
        self.send("CREATE DOMAIN", name="b.example", ns1_name="ns1.a.example")
        self.registry.srrp("SET NAMESERVERS", cluster_id=self.send("QUERY DOMAIN")["cluster-id"],
                           ns1_name="ns1.b.example", ns1_address="192.0.2.2", expect=200)
        self.send("CREATE DOMAIN", name="c.example", ns1_name="ns1.b.example",
                  expire_date="2032-01-15")
        self.maintain("2032-01-14")
        self.assert_state("2031-01-15", "delete-notify")
        self.maintain("2032-01-15")
        self.assert_state("2031-01-15", "lapsed until 2032-02-14T00:00:00Z", published=False)
        self.maintain("2032-02-14")
        self.maintain("2032-03-15")
        self.assertEqual(self.registry.srrp("LIST DOMAINS").all("domain"), [])

    def test_a_domain_lapses_with_100_dependants_but_not_with_more(self):
        for count, stage in (100, "lapsed until 2031-02-14T00:00:00Z"), (101, "delete-notify"):
            self.begin(**{"on-expiry": "lapse"})
            self.registry.admin("import-zone", "-", "--zone", "example", "--registrar", "alpha",
                                feed="".join(f"d{n} NS {host}\n" for n in range(count)
                                             for host in ("ns1.a", "ns2.a", f"n{n}.test.")) +
                                "ns1.a A 192.0.2.1\nns2.a A 192.0.2.2\n")
            self.registry.set_clock("2031-01-15")
            self.registry.admin("maintain")
            self.assert_state("2031-01-15", stage, published=count > 100)

    def test_a_name_is_not_released_before_a_dependant_that_can_be_restored(self):
        self.begin(**{"on-expiry": "lapse"})
        self.maintain("2031-01-15")
        self.maintain("2031-02-14")
        self.send("CREATE DOMAIN", name="b.example", ns1_name="ns1.a.example")
        self.registry.set_clock("2031-03-01")
        self.send("DELETE DOMAIN", name="b.example")
        self.maintain("2031-03-30")
        self.assert_state("2031-01-15", "redemption until 2031-03-16T00:00:00Z", published=False)
        self.maintain("2031-03-31")
        self.assert_free()

    def test_registered_on_29_february(self):
        self.begin("2028-02-29 23:59:59")
        self.assert_state("2029-02-28")
        self.send("SET EXPIRE", 405, expire_date="2031-02-29")
        self.send("SET EXPIRE", expire_date="2032-02-28")
        self.maintain("2032-02-28")
        self.assert_state("2033-02-28")
        self.assert_ledger(-30, -10)

    def test_expiring_on_29_february(self):
        self.begin("2031-03-01")
        self.send("SET EXPIRE", expire_date="2032-02-29")
        self.maintain("2032-02-28 23:59:59")
        self.assert_state("2032-02-29")
        self.maintain("2032-02-29")
        self.assert_state("2033-02-28")

    def test_refunding_a_leap_year_keeps_the_day_of_a_later_renewal(self):
        self.begin("2030-03-01")
        self.maintain("2031-03-01")
        self.send("SET EXPIRE", expire_date="2033-03-01")
        self.registry.set_clock("2031-03-20")
        self.send("DELETE DOMAIN")
        self.assertEqual(self.send("RESTORE DOMAIN")["expire-date"], "2032-03-01")
        self.assert_ledger(-10, -10, 10, -40)


@harness.long_run
class PathsFarEast(Paths):
    time_zone = "EAST-14"


@harness.long_run
class PathsWestWithSummerTime(Paths):
    time_zone = "WEST11SUMMER,M3.1.0,M11.1.0"


class Maintain(harness.TestCase):
    COUNT = 300

    def expired(self, **policy):
        registry = self.make_registry(clock="2030-01-15", zones={"example": {"price": "1.00"}},
                                      store_timeout=harness.PATIENCE, **policy)
        registry.admin("import-zone", "-", "--zone", "example", "--registrar", "alpha",
                       feed="".join(f"d{n:03} NS ns.host.test.\n" for n in range(self.COUNT)))
        registry.admin("registrar", "set", "alpha", "--credit-limit", "unlimited")
        registry.set_clock("2031-01-15")
        return registry

    def test_the_example_configuration_loads(self):
        registry = self.make_registry()
        registry.config.write_bytes((harness.SOURCE / "examples/gtld.conf").read_bytes())
        self.assertIn("a.nic.example.net.", registry.admin("zone", "example").stdout)

    def test_runs_at_once_renew_each_domain_once(self):
        registry = self.expired(on_expiry="renew")
        with ThreadPoolExecutor(3) as pool:
            printed = "".join(pool.map(lambda _: registry.admin("maintain").stdout, range(3)))
        self.assertEqual(sum(map(int, re.findall(r"renewed: (\d+)", printed))), self.COUNT)
        self.assertEqual(registry.srrp("STATUS ACCOUNT")["balance"], f"-{self.COUNT}.00")

    def test_a_domain_renewed_during_a_run_is_not_released(self):
        """The run and the renewals queue at the gate, the run first, and then take turns."""
        registry = self.expired(on_expiry="lapse", lapse_period=0)
        names = [f"d{n:03}.example" for n in range(0, self.COUNT, 15)]
        with ThreadPoolExecutor(len(names) + 1) as pool, open(registry.folder / "db/gate") as gate:
            fcntl.flock(gate, fcntl.LOCK_EX)
            run = pool.submit(registry.admin, "maintain")
            wait_until(lambda: gate_waiters(gate.name) == 1, "maintain")
            replies = pool.map(lambda name: registry.srrp("SET EXPIRE", domain_name=name,
                                                          expire_date="2032-01-15"), names)
            wait_until(lambda: gate_waiters(gate.name) == len(names) + 1, "the renewals")
        renewed = [name for name, reply in zip(names, replies) if reply.code == 200]
        self.assertIn(names[-1], renewed)
        self.assertIn(f"released: {self.COUNT - len(renewed)},", run.result().stdout)
        self.assertCountEqual(registry.srrp("LIST DOMAINS", limit=1000).all("domain"), renewed)
        self.assertEqual(registry.srrp("STATUS ACCOUNT")["balance"], f"-{len(renewed)}.00")
