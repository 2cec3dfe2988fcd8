"""What a new name, address or DS record may be, and that a stored one can still be managed."""

from harness import postgresql
from harness.rules import RulesCase
from protocols.test_rrp import domain, host
from srrpadm.test_zone import server_lines

DIGEST = "AB" * 32
BAD_LABEL = "xn--0-zhc74b"


class Addresses(RulesCase):
    UNUSABLE = {"0.0.0.0": "unspecified", "0.1.2.3": "unspecified", "::": "unspecified",
                "169.254.1.1": "link-local", "fe80::1": "link-local", "FEBF::1": "link-local",
                "224.0.0.1": "multicast", "239.255.255.255": "multicast", "ff02::1": "multicast",
                "::ffff:224.0.0.1": "multicast", "255.255.255.255": "broadcast"}

    def test_one_that_reaches_no_host_is_refused_as_glue_by_every_command(self):
        cluster = self.create("a.example", "ns.a.example 192.0.2.1")["cluster-id"]
        before = self.registry.admin("dump").stdout
        for address, kind in self.UNUSABLE.items():
            lines = server_lines(f"ns.b.example 192.0.2.2 {address}")
            replies = [self.send("CREATE DOMAIN", "b.example", *lines, expect=404),
                       self.registry.srrp("CREATE CLUSTER", *lines, expect=404),
                       self.set_servers(cluster, f"ns.a.example {address}", expect=404)]
            for reply in replies:
                self.assertIn(kind, reply["text"])
            self.rrp("add", *host("ns2.a.example"), f"IPAddress:{address}", expect=535)
        self.assertEqual(self.registry.admin("dump").stdout, before)

    def test_private_and_loopback_ones_pass_and_so_does_any_that_is_no_glue(self):
        self.create("a.example", "ns.a.example 10.0.0.1 127.0.0.1 ::1 fd00::1",
                    "ns.host.test 0.0.0.0")
        self.assertEqual(sum(" A" in record for record in self.zone()), 4)

    def test_a_stored_one_may_stay_but_does_not_spread(self):
        cluster = self.create("a.example", "ns.a.example 192.0.2.99",
                              domain_auth="sesame")["cluster-id"]
        unused = self.registry.srrp("CREATE CLUSTER", *server_lines("ns.b.example 192.0.2.99"))
        self.use_stored(lambda dump: dump.replace("192.0.2.99", "224.0.0.1"))
        self.send("CREATE DOMAIN", "b.example", cluster_id=unused["cluster-id"], expect=404)
        self.set_servers(cluster, "ns.a.example 224.0.0.1 192.0.2.1", "ns.host.test")
        self.send("TRANSFER DOMAIN", domain_auth="sesame", registrar="beta")
        self.rrp("mod", *host("ns.a.example"), "IPAddress:224.0.0.1=", registrar="beta")
        self.assertNotIn("224", str(self.zone()))


class Algorithms(RulesCase):
    def set_ds(self, *algorithms, expect=200):
        return self.send("SET DNSSEC", "a.example",
                         *(f"ds=1 {algorithm} 2 {DIGEST}" for algorithm in algorithms),
                         expect=expect)

    def setUp(self):
        super().setUp()
        self.create("a.example")

    def test_by_default_those_for_signing(self):
        for algorithm in 1, 2, 4, 9, 99, 252, 255:
            self.assertIn(f"algorithm {algorithm} is not among the ds-algorithms",
                          self.set_ds(13, algorithm, expect=404)["text"])
        self.set_ds(5, 7, 8, 10, 13, 14, 15, 16, 253)

    def test_the_setting_binds_new_records_only(self):
        self.set_ds(8)
        self.registry.configure(ds_algorithms="13, 099")
        self.set_ds(8, 13, 99)
        self.set_ds(8, 15, expect=404)
        self.set_ds(13)
        self.set_ds(8, expect=404)


class Bidi(RulesCase):
    SETTINGS = {"zones": {"example": {"labels": "1-2"}, "xn--wgbh1c": {}}}

    def test_a_name_that_breaks_the_rule_is_refused(self):
        for name in (f"{BAD_LABEL}.example", "\u05d00\u0660.example", "\u05d0\u02c7.example",
                     "a\u0660.example", "1a.\u05d0.example", "a\u02c7.\u05d0.example",
                     "123.xn--wgbh1c"):
            with self.subTest(name):
                for command in "CREATE DOMAIN", "CHECK DOMAIN":
                    self.assertRegex(self.send(command, name, expect=404)["text"], "bi-?di")
                self.rrp("add", *domain(name), expect=510)

    def test_one_that_keeps_it_is_registered(self):
        for name in ("\u05d00.example", "\u05d1\u05b0.example", "\u0627\u0660.example",
                     "a1.\u05d2.example", "1.b\u00fccher.example", "\u0627.xn--wgbh1c",
                     "shop.xn--wgbh1c"):
            self.create(name)

    def test_a_new_host_in_the_zones_keeps_it_too(self):
        self.create("a.example", "ns.a.example 8.8.8.8", f"ns.{BAD_LABEL}.test")
        bad = f"{BAD_LABEL}.a.example"
        self.rrp("add", *host(bad), "IPAddress:8.8.4.4", expect=510)
        self.rrp("mod", *host("ns.a.example"), f"NewNameServer:{bad}", expect=510)
        self.send("CREATE DOMAIN", "b.example", *server_lines(f"{bad} 192.0.2.1"), expect=404)

    def test_a_stored_one_can_be_managed(self):
        name = f"{BAD_LABEL}.example"
        cluster = self.create("stand-in.example", "ns.host.test")["cluster-id"]
        self.use_stored(lambda dump: dump.replace("stand-in", BAD_LABEL))
        self.assertEqual(self.whois_values("Domain Name", name), [name])
        self.send("SET EXPIRE", name, expire_date="2033-01-15")
        self.set_servers(cluster, f"ns.{name} 192.0.2.1")
        self.send("SET PASSWORD", name, domain_auth="sesame")
        self.send("TRANSFER DOMAIN", name, domain_auth="sesame", registrar="beta")
        self.assertIn(f"ns.{name}. A 192.0.2.1", self.zone())
        self.send("DELETE DOMAIN", name, registrar="beta")
        self.send("CREATE DOMAIN", name, expect=404)


class Withheld(RulesCase):
    SETTINGS = {"zones": {"example": {"labels": "1-2", "name-servers": "a.dns.example"},
                          "co.example": {}, "lab.ac.example": {}, "test": {"labels": "2"}}}

    def test_whois_tells_a_name_that_no_one_can_have_from_a_free_one(self):
        self.registry.admin("block", "add", "nic", "shop.example")
        for name in "a.example", "x.b.example":
            self.create(name)
        for name in ("nic.example", "nic.co.example", "shop.example", "my.shop.example",
                     "co.example", "lab.ac.example", "ac.example", "dns.example", "x.a.example",
                     "b.example", "ab--c.example", f"{BAD_LABEL}.example", "short.test"):
            for query in name, f"domain {name}":
                self.assertRegex(self.whois(query), rf'\AThe name "{name}" is not available.*\n>>>')
                self.assertIn("code=409", self.registry.log()[-1])
        for query in "free.example", "free.co.example", "nameserver nic.example", "nic.other":
            self.assertRegex(self.whois(query), r"\ANo match for")


class OwnRecords(RulesCase):
    SETTINGS = {"zones": {"example": {"labels": "1-2"}, "co.example": {}}}
    RECORDS = ("www CNAME web.test.\nwhois.nic A 192.0.2.1\n_sip._tcp.voice SRV 0 0 1 a.test.\n"
               f"lab NS ns.host.test.\nold DNAME new.test.\nsigned DS 1 13 2 {DIGEST}\n"
               "* TXT x\nshop.co TXT x\n")

    def test_their_names_are_refused_once_the_zone_has_been_written(self):
        self.own_records(self.RECORDS)
        self.assertEqual(self.send("CHECK DOMAIN", "www.example")["available"], "yes")
        self.zone()
        for name in "www", "whois.nic", "nic", "voice", "lab", "x.lab", "x.old", "signed":
            name = f"{name}.example"
            self.assertIn("the registry's own records",
                          self.send("CREATE DOMAIN", name, expect=409)["text"])
            self.assertEqual(self.send("CHECK DOMAIN", name)["available"], "no")
            self.rrp("add", *domain(name), expect=541)
            self.assertIn("not available", self.whois(name))
        for name in "x.www", "x.nic", "x.signed", "ww", "www2", "shop.co":
            self.create(f"{name}.example")

    def test_a_free_name_that_one_points_to_is_warned_of(self):
        self.create("taken.example")
        self.own_records("sub NS ns.free\n@ MX 10 mail\nwww CNAME web\nweb A 192.0.2.1\n"
                         "ftp CNAME x.taken\n@ MX 20 mail.test.\n_a._tcp SRV 0 0 0 .\n")
        said = self.registry.admin("zone", "example").stderr.splitlines()
        self.assertEqual(len(said), 2, said)
        self.assertIn("register free.example and take over sub.example, whose NS", said[0])
        self.assertIn("register mail.example and take over example, whose MX", said[1])
        for warning in said:
            self.registry.admin(*warning.partition("run: srrpadm ")[2].split())
        self.assertEqual(self.registry.admin("zone", "example").stderr, "")

    def test_a_name_is_free_again_when_its_records_have_gone(self):
        self.own_records("www TXT x\nftp TXT x\n")
        self.zone()
        self.own_records("ftp TXT x\n")
        self.zone()
        self.create("www.example")
        self.send("CREATE DOMAIN", "ftp.example", expect=409)
        self.registry.configure(zones={"example": {"records": ""}})
        self.create("ftp.example")

    def test_they_are_refused_even_if_that_run_then_fails(self):
        self.own_records("www TXT x\n", **{"name-servers": "a.nic.example"})
        self.registry.admin("zone", "example", status=1)
        self.send("CREATE DOMAIN", "www.example", expect=409)
        self.own_records("www TXT x\n", **{"name-servers": "a.nic.test"})
        written = self.registry.admin("zone", "example", "--last-serial", 3000000000).stdout
        self.assertEqual(written.split()[6], "3000000001")

    def test_an_import_skips_them_but_may_bring_the_domain_above(self):
        self.own_records(self.RECORDS)
        self.zone()
        printed = self.registry.admin("import-zone", "-", "--zone", "example", "--registrar",
                                      "alpha", feed="www NS a.test.\nnic NS a.test.\n").stdout
        self.assertRegex(printed, "(?s)www.example is reserved.*imported: 1, .*skipped: 1")

    def test_a_domain_below_a_later_dname_does_not_spoil_the_zone(self):
        self.create("x.old.example", "ns.host.test")
        self.own_records("old DNAME new.test.\n")
        self.assertEqual(self.zone(), ["old.example. DNAME new.test."])
        self.assertIn("x.old.example is left out", self.registry.admin("zone", "example").stderr)


class OwnRecordsOnPostgresql(OwnRecords):
    registry_class = postgresql.Registry
