"""A deposit that is imported into an empty registry and exported again has the same objects."""

import random

import harness
from harness import postgresql
from harness.epp_xml import RESTORE, about, element, name_servers
from harness.escrow import LONG_ID, SETTINGS, Business, ask_by_rrp, deposit


class RoundTrip(harness.TestCase):
    maxDiff = None

    def setUp(self):
        self.old = self.make_registry(**SETTINGS)
        self.business = Business(self, self.old)

    def empty_registry(self):
        return self.make_registry(registrars=(), **{**SETTINGS, "clock": self.old.now})

    def assert_same(self, new, expected):
        objects = deposit(new).objects
        self.assertEqual(sorted(objects), sorted(expected))
        for key, xml in expected.items():
            with self.subTest(key):
                self.assertEqual(objects[key].replace("><", ">\n<"), xml.replace("><", ">\n<"))

    def assert_series_moves(self, steps):
        """Makes a full deposit, and a differential one after each step. One new registry takes each
        on the day that it is made, and another takes them all at once."""
        series, follower = [deposit(self.old)], self.empty_registry()
        follower.admin("import-escrow", series[0].path)
        objects = series[0].objects
        for step in steps:
            step()
            series.append(deposit(self.old, "--since", series[-1].id))
            objects = series[-1].applied_to(objects)
            follower.set_clock(self.old.now)
            follower.admin("import-escrow", series[-1].path)
            self.assert_same(follower, objects)
        at_once = self.empty_registry()
        at_once.admin("import-escrow", *(made.path for made in series))
        self.assert_same(at_once, deposit(self.old).objects)

    def test_a_full_deposit(self):
        self.business.fill()
        full, new = deposit(self.old), self.empty_registry()
        self.assertRegex(new.admin("import-escrow", full.path).stderr,
                         r"\A.*warning: .* anyone can register nowhere\.example .*\n\Z")
        self.assert_same(new, full.objects)
        delegations = [[line for line in registry.admin("zone", "example").stdout.splitlines()
                        if "\tSOA\t" not in line] for registry in (self.old, new)]
        self.assertCountEqual(*delegations)
        new.admin("registrar", "show", LONG_ID)

    def test_a_time_out_approves_only_a_transfer_that_had_the_secret(self):
        for name in ("epp", "rrp"):
            self.business.domain("alpha", f"{name}.example")
        self.old.advance_clock(days=10)
        self.business.transfer("beta", "domain", "epp.example", "request")
        ask_by_rrp(self.old, "beta", "rrp.example")
        new = self.empty_registry()
        new.admin("import-escrow", deposit(self.old).path)
        new.advance_clock(days=6)
        new.admin("maintain")
        objects = deposit(new).objects
        self.assertIn("clID>beta<", objects["domain", "epp.example"])
        self.assertIn("clID>alpha<", objects["domain", "rrp.example"])

    def test_a_full_deposit_and_two_differential_ones(self):
        business, old = self.business, self.old
        business.fill()

        def first_day():
            old.advance_clock(days=1)
            business.transfer("alpha", "domain", "pending.example", "approve")
            business.transfer("alpha", "contact", "leaving", "reject")
            business.do("alpha", about("domain", "update", "deleted.example", "<domain:chg/>") +
                        RESTORE)
            business.operator("domain", "unlock", "locked.example")
            business.operator("domain", "unhold", "lapsed-held.example")
            business.operator("domain", "delete", "kept.example")
            business.operator("domain", "delete", "cluster.example")
            business.operator("contact", "erase", "holder")
            business.update("alpha", "host", "ns.serving.example", "chg",
                            element("host:name", "dns.serving.example"))
            business.domain("beta", "brief.example")
            business.do("beta", about("contact", "delete", "left"))
            old.admin("block", "remove", "nic", "nic.example")
            old.admin("registrar", "resume", "gamma")
            old.admin("registrar", "set", "alpha", "--name", "Alpha Names")
            old.add_registrar("delta")

        def a_week_later():
            old.advance_clock(days=7)
            business.domain("beta", "kept.example", ["ns.example.org"])
            business.operator("domain", "delete", "withdrawn.example")
            business.domain("beta", "withdrawn.example")
            business.operator("domain", "delete", "brief.example")
            business.domain("beta", "nic.example")
            business.update("beta", "domain", "served.example", "rem",
                            name_servers("dns.serving.example"))
            business.operator("domain", "delete", "signed.example", "--force")
            business.operator("registrar", "remove", "delta")
            old.admin("maintain")

        self.assert_series_moves([first_day, a_week_later])

    def test_two_zones_that_share_a_host_and_a_contact(self):
        business, zones = self.business, {"other": {}}
        self.old.configure(zones=zones)
        business.reconnect(self)
        business.contact("alpha", "holder")
        business.domain("alpha", "a.other", contact="holder")
        business.host("alpha", "ns.a.other", "192.0.2.1")
        business.domain("alpha", "a.example", ["ns.a.other"], "holder")
        business.domain("alpha", "b.example", ["ns.a.other"], "holder")
        new = self.empty_registry()
        new.configure(zones=zones)
        for zone in ("example", "other"):
            new.admin("import-escrow", deposit(self.old, zone=zone).path)
        # These are gone from one zone's deposit, but the other zone still has them.
        for name in ("a.example", "b.example"):
            business.operator("domain", "delete", name)
        later = deposit(self.old, "--since", "last")
        self.assertLessEqual({("host", "ns.a.other"), ("contact", "holder")}, set(later.deleted))
        new.admin("import-escrow", later.path)
        for zone in ("example", "other"):
            self.assertEqual(deposit(new, zone=zone).objects, deposit(self.old, zone=zone).objects)

    def test_random_changes(self):
        chance = random.Random(22)

        def step():
            for _ in range(50):
                self.business.change_at_random(chance)
        step()
        self.assert_series_moves([step] * 4)


@harness.variant
class RoundTripOnPostgreSQL(RoundTrip):
    registry_class = postgresql.Registry
