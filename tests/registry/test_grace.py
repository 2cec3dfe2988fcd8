"""A restore brings a domain back whole, and a transfer moves an automatic renewal's charge."""

from harness import postgresql
from harness.rules import RulesCase
from protocols.test_rrp import domain, host

A = domain("a.example")
SERVERS = ["ns1.host.test", "ns2.host.test"]


class Redemption(RulesCase):
    SETTINGS = {"redemption-period": 30}

    def setUp(self):
        super().setUp()
        self.cluster = self.create("a.example", *SERVERS)["cluster-id"]

    def assert_restored(self, *names, servers=SERVERS):
        for name in names:
            self.assertEqual(self.whois_values("Name Server", name), servers)
            self.send("RESTORE DOMAIN", name)
            self.assertEqual([record for record in self.zone() if record.startswith(f"{name}. ")],
                             [f"{name}. NS {server}." for server in servers])

    def clusters(self):
        return self.registry.srrp("LIST CLUSTERS").all("cluster")

    def test_new_name_servers_reach_only_the_clusters_other_domains(self):
        for name, status in ("b.example", "active"), ("c.example", "active"), (
                "d.example", "inactive"):
            self.create(name, cluster_id=self.cluster, status=status)
        for name in "a.example", "b.example":
            self.send("DELETE DOMAIN", name)
        before = self.whois("a.example"), self.registry.admin("domain", "history", "a.example")
        self.registry.advance_clock(days=1)
        for server in "ns3.host.test", "ns4.host.test":
            self.set_servers(self.cluster, server)
        for name in "c.example", "d.example":
            self.assertEqual(self.whois_values("Name Server", name), ["ns4.host.test"])
        self.assertEqual(self.whois("a.example").splitlines()[:-1], before[0].splitlines()[:-1])
        self.assertEqual(self.registry.admin("domain", "history", "a.example").stdout,
                         before[1].stdout)
        self.assertEqual(self.clusters(), [self.cluster])
        self.assert_restored("a.example", "b.example")
        self.assertEqual(len(self.clusters()), 2)

    def test_a_deleted_cluster_leaves_it_its_name_servers(self):
        self.send("DELETE DOMAIN")
        self.registry.srrp("DELETE CLUSTER", cluster_id=self.cluster, expect=200)
        self.registry.srrp("QUERY CLUSTER", cluster_id=self.cluster, expect=402)
        self.assertEqual(self.clusters(), [])
        self.set_servers(self.send("QUERY DOMAIN")["cluster-id"], "ns3.host.test")
        self.assert_restored("a.example")

    def test_the_copy_goes_with_its_last_domain(self):
        self.send("DELETE DOMAIN")
        self.registry.srrp("DELETE CLUSTER", cluster_id=self.cluster, expect=200)
        copy = self.send("QUERY DOMAIN")["cluster-id"]
        self.registry.srrp("QUERY CLUSTER", cluster_id=copy, expect=200)
        self.registry.advance_clock(days=30)
        self.registry.admin("maintain")
        self.registry.srrp("QUERY CLUSTER", cluster_id=copy, expect=402)

    def test_a_deleted_cluster_shows_in_the_history_of_an_inactive_domain(self):
        self.send("SET STATUS", status="inactive")
        self.registry.advance_clock(days=2)
        self.registry.srrp("DELETE CLUSTER", cluster_id=self.cluster, expect=200)
        self.assertEqual(self.whois_values("Updated Date"), ["2030-01-17T12:00:00Z"])
        self.assertEqual(self.send("QUERY DOMAIN").all("text")[0], "Change: DELETE CLUSTER")

    def test_an_unchanged_cluster_stays_its_own(self):
        self.send("DELETE DOMAIN")
        self.set_servers(self.cluster, *SERVERS)
        self.assertEqual(self.send("RESTORE DOMAIN")["cluster-id"], self.cluster)
        self.set_servers(self.cluster, "ns3.host.test")
        self.assertEqual(self.whois_values("Name Server"), ["ns3.host.test"])

    def test_its_own_glue_stays(self):
        self.set_servers(self.cluster, "ns.a.example 192.0.2.1")
        self.send("DELETE DOMAIN")
        self.set_servers(self.cluster, "ns.a.example 192.0.2.66")
        self.assert_restored("a.example", servers=["ns.a.example"])
        self.assertIn("ns.a.example. A 192.0.2.1", self.zone())

    def test_a_lock_that_cannot_be_lifted_there_does_not_bind_the_other_domains(self):
        self.create("b.example", cluster_id=self.cluster, expire_date="2033-01-15")
        self.rrp("mod", *A, "Status:REGISTRAR-LOCK")
        self.registry.configure(on_expiry="lapse", lapse_period=0)
        self.registry.set_clock("2031-01-15")
        self.registry.admin("maintain")
        self.set_servers(self.cluster, "ns3.host.test")
        self.assert_restored("a.example")

    def test_it_does_not_follow_the_renaming_of_an_outside_host(self):
        self.rrp("add", *host("ns.old.test"))
        self.rrp("add", *domain("b.example"), "NameServer:ns.old.test")
        self.rrp("del", *domain("b.example"))
        self.rrp("mod", *host("ns.old.test"), "NewNameServer:ns.new.test")
        self.assert_restored("b.example", servers=["ns.old.test"])
        self.assertEqual(len(self.clusters()), 2)

    def test_it_is_found_however_many_there_are(self):
        self.registry.admin("import-zone", "-", "--zone", "example", "--registrar", "alpha",
                            feed="".join(f"d{number:03} NS {server}.\n" for number in range(600)
                                         for server in SERVERS))
        self.registry.configure(on_expiry="lapse", lapse_period=0)
        self.registry.set_clock("2031-01-15")
        self.registry.admin("maintain")
        self.set_servers(self.cluster, "ns3.host.test")
        self.assertNotIn("ns3", self.registry.admin("domain", "list").stdout)


class RedemptionOnPostgresql(Redemption):
    registry_class = postgresql.Registry


class TransferInGrace(RulesCase):
    SETTINGS = {"on-expiry": "renew", "auto-renew-grace": 45, "renew-grace": 5,
                "transfer-default": "yes", "zones": {"example": {"price": "10.00"}}}
    CHARGE, REFUND = ("charge", "-10.00"), ("refund", "10.00")

    def setUp(self):
        """Only alpha has credit. Its ledger starts with the registration and the renewal."""
        super().setUp()
        self.registry.admin("registrar", "set", "alpha", "--credit-limit", "unlimited")
        self.create("a.example", domain_auth="sesame")
        self.registry.set_clock("2031-01-15")
        self.registry.admin("maintain")

    def take(self):
        self.send("TRANSFER DOMAIN", domain_auth="sesame", registrar="beta")

    def assert_moved(self):
        self.assertEqual(self.ledger("alpha")[2:], [self.REFUND])
        self.assertEqual(self.ledger("beta"), [self.CHARGE])
        self.assertEqual(self.send("QUERY DOMAIN", registrar="beta")["expire-date"], "2032-01-15")

    def test_by_the_domains_secret_on_the_last_second(self):
        self.registry.set_clock("2031-02-28 23:59:59")
        self.take()
        self.assert_moved()

    def test_by_the_sponsors_approval(self):
        self.rrp("transfer", *A, registrar="beta")
        self.rrp("transfer", *A, "-Approve:Yes")
        self.assert_moved()

    def test_by_a_timeout(self):
        self.rrp("transfer", *A, registrar="beta")
        self.registry.advance_clock(days=5)
        self.registry.admin("maintain")
        self.assert_moved()

    def test_by_the_operator(self):
        self.operator("domain", "transfer", "a.example", "--registrar", "beta")
        self.assert_moved()

    def test_nothing_moves_after_the_grace(self):
        self.registry.set_clock("2031-03-01")
        self.take()
        self.assertEqual((self.ledger("alpha")[2:], self.ledger("beta")), ([], []))

    def test_it_moves_again_and_a_deletion_refunds_whoever_has_it(self):
        self.take()
        self.operator("domain", "transfer", "a.example", "--registrar", "gamma")
        self.send("DELETE DOMAIN", registrar="gamma")
        for registrar in "beta", "gamma":
            self.assertEqual(self.ledger(registrar), [self.CHARGE, self.REFUND])

    def test_a_renewal_that_the_loser_chose_stays_its_own(self):
        self.send("SET EXPIRE", expire_date="2034-01-15")
        self.take()
        self.send("DELETE DOMAIN", registrar="beta")
        self.assertEqual(self.ledger("alpha")[2:], [("charge", "-20.00"), self.REFUND])
        self.assertEqual(self.ledger("beta"), [self.CHARGE, self.REFUND])
