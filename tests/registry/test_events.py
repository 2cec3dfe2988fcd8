"""Events and the histories that are read from them; repository ids; hosts as objects; bans."""

import json
import re

from crash.rig import parse_dump
from harness import postgresql
from harness.rules import RulesCase
from protocols.test_rrp import domain, host


class EventsCase(RulesCase):
    def records(self, wanted):
        return [attributes for table, attributes in parse_dump(self.registry.admin("dump").stdout)
                if table == wanted]

    def events(self, kind):
        return [event for event in self.records("event") if ("type", kind) in event]

    def history(self, name="a.example"):
        rows = json.loads(self.registry.admin("domain", "history", name, "--json").stdout)
        return [row["change"] for row in rows]

    def shown(self, *words):
        return dict(line.split("=", 1) for line in self.registry.admin(*words).stdout.splitlines())


class Events(EventsCase):
    def test_an_event_has_the_record_as_it_was_without_its_secret(self):
        self.create("a.example", domain_auth="sesame")
        self.send("SET STATUS", status="inactive", request_id="order-7")
        created, changed = self.events("domain")
        self.assertNotIn("before", dict(created))
        self.assertLessEqual({("actor", "registrar"), ("registrar-id", "alpha"),
                              ("time", "2030-01-15T12:00:00Z"), ("protocol", "srrp"),
                              ("client-transaction", "order-7"), ("operation", "set-status"),
                              ("before", "status=active")}, set(changed))
        self.assertGreater(int(dict(changed)["number"]), int(dict(created)["number"]))
        self.registry.admin("registrar", "reset-auth", "beta")
        self.assertEqual(len(self.events("registrar")), 4)
        self.assertNotIn("blake2b", str(self.records("event")))

    def test_each_change_to_a_host_has_one(self):
        self.create("a.example")
        self.rrp("add", *host("ns.a.example"), "IPAddress:8.8.8.8")
        self.rrp("mod", *host("ns.a.example"), "IPAddress:8.8.8.8=8.8.4.4")
        self.rrp("del", *host("ns.a.example"))
        events = self.events("host")
        self.assertEqual([(dict(event)["protocol"], dict(event)["operation"]) for event in events],
                         [("rrp", "create"), ("rrp", "update"), ("rrp", "delete")])
        self.assertIn(("before", "address=8.8.8.8"), events[1])

    def test_a_change_to_a_large_cluster_is_one_event_in_every_domains_history(self):
        self.registry.admin("import-zone", "-", "--zone", "example", "--registrar", "alpha",
                            feed="".join(f"d{n} NS ns.old.test.\n" for n in range(300)))
        self.registry.advance_clock(days=1)
        self.set_servers(self.send("QUERY DOMAIN", "d0.example")["cluster-id"], "ns.new.test")
        self.assertEqual((len(self.events("cluster")), len(self.events("domain"))), (1, 300))
        for name in ("d0.example", "d299.example"):
            self.assertEqual(self.history(name),
                             ["IMPORT DOMAIN", "SET NAMESERVERS (to ns.new.test)"])
            self.assertEqual(self.send("QUERY DOMAIN", name).all("text")[0],
                             "Change: SET NAMESERVERS (to ns.new.test)")
            self.assertEqual(self.whois_values("Updated Date", name), ["2030-01-16T12:00:00Z"])
            self.assertIn("updated date:2030-01-16", self.rrp("status", *domain(name)))

    def test_a_domain_takes_in_a_clusters_changes_only_while_it_uses_it(self):
        first = self.create("a.example", "ns.one.test")["cluster-id"]
        second = self.create("b.example", "ns.two.test")["cluster-id"]
        self.set_servers(second, "ns.before.test")
        self.set_servers(first, "ns.during-first.test")
        self.send("SET CLUSTER", cluster_id=second)
        self.set_servers(first, "ns.after.test")
        self.set_servers(second, "ns.during-second.test")
        self.assertEqual(self.history(), [
            "CREATE DOMAIN", "SET NAMESERVERS (to ns.during-first.test)",
            f"SET CLUSTER (to {second})", "SET NAMESERVERS (to ns.during-second.test)"])


class EventsOnPostgresql(Events):
    registry_class = postgresql.Registry

    def test_a_writer_that_has_its_number_holds_up_no_other(self):
        """The first is stopped just before its commit, and the second then commits a later one."""
        relay = postgresql.Relay(self.registry.cluster.port)
        self.addCleanup(relay.close)
        self.registry.configure(database=self.registry.uri(relay.port))
        relay.next_commit = "hold"
        with self.registry.connect() as first:
            first.send(self.registry.message("CREATE DOMAIN", domain_name="a.example"))
            self.assertTrue(relay.holding.wait(60))
            self.send("CREATE DOMAIN", "b.example", registrar="beta")
            relay.released.set()
            self.assertEqual(first.read()[:3], b"200")
        self.registry.configure(database=self.registry.uri())
        self.assertEqual(len({dict(event)["number"] for event in self.events("domain")}), 2)


class LongHistory(EventsCase):
    def test_it_is_read_across_pages(self):
        cluster = self.create("a.example", "ns.one.test")["cluster-id"]
        changes = ["Status:REGISTRAR-HOLD", "Status:REGISTRAR-HOLD="] * 300
        login = ["session", "-Id:alpha", f"-Password:{self.registry.secrets['alpha']}", "."]
        lines = [line for change in changes for line in ("mod", *domain("a.example"), change, ".")]
        self.registry.request("\n".join([*login, *lines, ""]).encode(), "rrp")
        for number in range(12):
            self.set_servers(cluster, f"ns{number}.two.test")
        history = self.history()
        self.assertEqual((len(history), history[0], history[-1]),
                         (613, "CREATE DOMAIN", "SET NAMESERVERS (to ns11.two.test)"))
        self.assertEqual(self.shown("domain", "show", "a.example")["last-change"], "613")
        self.assertEqual(len(self.send("QUERY DOMAIN").all("text")), 3 * 10)


class RepositoryIds(EventsCase):
    def roid(self, **options):
        return self.send("QUERY DOMAIN", get_specific="roid", **options)["roid"]

    def test_one_lasts_through_a_transfer_and_is_not_used_again(self):
        self.create("a.example", domain_auth="sesame")
        first = self.roid()
        self.assertRegex(first, r"\AD\d+-SRRPD\Z")
        self.send("TRANSFER DOMAIN", domain_auth="sesame", registrar="beta")
        self.assertEqual(self.roid(registrar="beta"), first)
        self.send("DELETE DOMAIN", registrar="beta")
        self.use_stored(lambda dump: dump)
        self.create("a.example")
        self.assertNotEqual(self.roid(), first)

    def test_the_setting_ends_the_registrys_own_and_not_one_that_came_from_elsewhere(self):
        self.create("a.example")
        self.registry.configure(repository_id="NZRS")
        self.assertRegex(self.roid(), r"\AD\d+-NZRS\Z")
        self.use_stored(lambda dump: re.sub(r"roid=D\d+", "roid=4711_DOMAIN-OLD", dump))
        self.send("SET STATUS", status="inactive")
        self.assertEqual(self.roid(), "4711_DOMAIN-OLD")


class Hosts(EventsCase):
    def names(self):
        return [dict(record)["host-name"] for record in self.records("host")]

    def test_a_name_server_is_a_host_for_as_long_as_a_delegation_uses_it(self):
        self.registry.srrp("CREATE CLUSTER", ns1_name="ns.unused.test", expect=200)
        self.create("a.example", "ns.host.test")
        self.create("b.example", "ns.host.test", registrar="beta")
        shown = self.shown("host", "show", "ns.host.test")
        self.assertEqual((shown["registrar-id"], shown["created"], shown["statuses"]),
                         ("alpha", "2030-01-15T12:00:00Z", "linked ok"))
        self.send("DELETE DOMAIN")
        self.assertEqual(self.names(), ["ns.host.test"])
        self.send("DELETE DOMAIN", "b.example", registrar="beta")
        self.assertEqual(self.names(), [])

    def test_its_sponsor_is_always_one_of_its_users(self):
        self.create("a.example", "ns.host.test", domain_auth="sesame")
        self.send("TRANSFER DOMAIN", domain_auth="sesame", registrar="beta")
        self.assertEqual(self.shown("host", "show", "ns.host.test")["registrar-id"], "beta")

    def test_one_that_is_locked_is_not_said_to_be_available(self):
        self.create("a.example", "ns.host.test")
        self.operator("host", "lock", "ns.host.test")
        self.rrp("check", *host("ns.host.test"), expect=213)
        self.rrp("add", *host("ns.host.test"), expect=540)

    def test_rrp_can_still_add_it_and_it_keeps_its_id_through_that_and_a_rename(self):
        self.create("a.example", "ns.host.test")
        roid = self.shown("host", "show", "ns.host.test")["roid"]
        self.rrp("check", *host("ns.host.test"), expect=212)
        self.rrp("add", *host("ns.host.test"))
        self.rrp("mod", *host("ns.host.test"), "NewNameServer:ns.other.test")
        self.send("DELETE DOMAIN")
        shown = self.shown("host", "show", "ns.other.test")
        self.assertEqual((shown["roid"], shown["statuses"]), (roid, "ok"))

    def test_pointing_at_a_free_name_neither_takes_it_nor_hides_that_it_is_free(self):
        self.create("a.example", "b.example")
        self.assertEqual(self.names(), ["b.example"])
        self.assertIn("No match", self.whois("b.example"))
        self.create("b.example", "b.example 192.0.2.1", registrar="beta")
        self.assertEqual(self.shown("host", "show", "b.example")["registrar-id"], "beta")

    def test_a_forced_deletion_leaves_the_name_without_its_glue(self):
        self.create("a.example", "ns.a.example 192.0.2.1")
        self.create("b.example", "ns.a.example", registrar="beta")
        self.operator("domain", "delete", "a.example", "--force")
        self.assertEqual(self.zone(), ["b.example. NS ns.a.example."])
        self.assertEqual([dict(record)["registrar-id"] for record in self.records("host")],
                         ["beta"])

    def test_the_operators_lock_keeps_an_automatic_host_until_it_is_lifted(self):
        self.create("a.example", "ns.host.test")
        self.operator("host", "lock", "ns.host.test")
        self.rrp("add", *host("ns.host.test"), registrar="beta", expect=540)
        self.send("DELETE DOMAIN")
        self.assertEqual(self.names(), ["ns.host.test"])
        self.operator("host", "unlock", "ns.host.test")
        self.assertEqual(self.names(), [])


class Bans(EventsCase):
    """No protocol sets one ban alone yet, so they come from an edited dump."""

    REQUESTS = {"Update": ("SET STATUS", {"status": "inactive"}),
                "Renew": ("SET EXPIRE", {"expire_date": "2033-01-15"}),
                "Transfer": ("TRANSFER DOMAIN", {"domain_auth": "sesame", "registrar": "beta"}),
                "Delete": ("DELETE DOMAIN", {})}

    def test_each_forbids_its_own_operation_and_no_other(self):
        for side, lock in (("client", "REGISTRAR-LOCK"), ("server", "REGISTRY-LOCK")):
            for banned in self.REQUESTS:
                with self.subTest(side=side, banned=banned):
                    self.try_ban(f"{side}{banned}Prohibited", banned, lock)

    def try_ban(self, ban, banned, lock):
        self.setUp()
        for operation in self.REQUESTS:
            self.create(f"{operation}.example", "ns.host.test", domain_auth="sesame")
        self.use_stored(lambda dump: dump.replace("\nroid=D", f"\nban={ban}\nroid=D"))
        self.assertEqual(self.whois_values("Domain Status", "update.example"), [ban])
        self.assertIn("status:ACTIVE" if banned == "Renew" else f"status:{lock}",
                      self.rrp("status", *domain("update.example")))
        for operation, (command, attributes) in self.REQUESTS.items():
            self.send(command, f"{operation}.example", expect=411 if operation == banned else 200,
                      **attributes)

    def test_the_grace_periods_are_statuses_too(self):
        self.registry.configure(add_grace=5, renew_grace=9)
        self.create("a.example", "ns.host.test")
        self.send("SET EXPIRE", expire_date="2033-01-15")
        for days, statuses in ((0, "addPeriod ok renewPeriod"), (5, "ok renewPeriod"), (4, "ok")):
            self.registry.advance_clock(days=days)
            self.assertEqual(self.shown("domain", "show", "a.example")["statuses"], statuses)
            self.assertEqual(self.whois_values("Domain Status"), ["ok"])
