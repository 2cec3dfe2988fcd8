"""Names that IDNA2008 refuses: reached by every protocol while they are there, and never anew."""

import harness
from harness import epp, postgresql, rdap, srs
from harness.epp_xml import about, address, element, name_servers, secret
from harness.rules import RulesCase
from protocols.test_rrp import domain, host

OLD, IN_UNICODE = "xn--ls8h.example", "💩.example"
GLUED, OUTSIDE = f"ns.{OLD}", "ns.xn--ls8h.test"
ABSENT = "xn--n3h.example"
GARBLED = "xn--ab-g4t.example"  # has a character that turns text around


class OldNames(RulesCase):
    def setUp(self):
        super().setUp()
        (self.registry.folder / "zone").write_text(
            f"$TTL 60\n{OLD}. NS {GLUED}.\n{OLD}. NS {OUTSIDE}.\n{GLUED}. A 192.0.2.1\n"
            f"{GARBLED}. NS {OUTSIDE}.\n")
        self.registry.admin("import-zone", "zone", "--zone", "example", "--registrar", "alpha",
                            "--keep-old-names")
        self.send("SET PASSWORD", OLD, domain_auth="sesame")

    def test_its_life_by_srrp_and_srrpadm(self):
        dump, secrets = self.registry.admin("dump").stdout, self.registry.secrets
        self.registry = self.make_registry(clock=self.registry.now, registrars=())
        self.registry.secrets = secrets
        self.registry.admin("load", feed=dump)
        self.assertCountEqual(self.zone(), [f"{OLD}. NS {GLUED}.", f"{OLD}. NS {OUTSIDE}.",
                                            f"{GLUED}. A 192.0.2.1", f"{GARBLED}. NS {OUTSIDE}."])
        self.assertEqual(self.send("QUERY DOMAIN", IN_UNICODE)["expire-date"], "2031-01-15")
        self.send("SET EXPIRE", OLD, expire_date="2032-01-15")
        self.create("user.example", GLUED, OUTSIDE)
        self.assertEqual(self.registry.srrp("LIST DOMAINS", after=GARBLED).all("domain"), [OLD])
        self.assertIn("expire-date=2033-01-15", self.operator("domain", "renew", IN_UNICODE).stdout)
        self.assertIn("address=192.0.2.1", self.registry.admin("host", "show", GLUED).stdout)
        self.assertIn(OLD, self.registry.admin("domain", "list", "--match", "💩*").stdout)
        self.send("TRANSFER DOMAIN", OLD, domain_auth="sesame", registrar="beta")
        self.send("DELETE DOMAIN", "user.example")
        for _ in range(2):
            self.send("DELETE DOMAIN", OLD, registrar="beta", request_id="once")
        self.assertIn("DELETE DOMAIN", self.registry.admin("domain", "history", OLD).stdout)
        self.registry.srrp("LIST DOMAINS", after=OLD, expect=200)
        self.assertIn("not a valid name", self.send("CREATE DOMAIN", OLD, expect=404)["text"])

    def test_rrp_and_epp(self):
        self.rrp("status", *domain(OLD))
        self.rrp("renew", *domain(OLD))
        self.rrp("add", *host(f"ns2.{OLD}"), "IPAddress:198.41.0.4")
        self.rrp("mod", *domain(OLD), f"NameServer:ns2.{OLD}", f"NameServer:{OUTSIDE}=")
        self.rrp("add", *host(f"xn--n3h.{OLD}"), "IPAddress:198.41.0.5", expect=510)
        self.rrp("check", *domain(OLD), expect=211)
        for verb, code in ("add", 510), ("check", 541), ("status", 541), ("del", 541):
            self.rrp(verb, *domain(ABSENT), expect=code)
        self.rrp("add", *domain(ABSENT), "-Period:0", expect=510)
        self.rrp("add", *domain("new.example"), "NameServer:ns.xn--n3h.test", expect=510)
        with epp.Client(self.registry, "alpha") as client:
            self.assertEqual(client.do(about("domain", "info", OLD), 1000).texts("domain:hostObj"),
                             [GLUED, f"ns2.{OLD}"])
            client.do(about("host", "create", f"ns3.{OLD}", address("198.41.0.6")), 1000)
            checked = client.do(about("domain", "check", OLD, element("domain:name", ABSENT),
                                      element("domain:name", "a_b.example")), 1000)
            in_use, absent, invalid = checked.texts("domain:reason")
            self.assertEqual((in_use, absent), ("In use", invalid))
            password = secret("domain", "correct horse battery staple")
            for name, servers, blamed in ((ABSENT, "", "domain:name"),
                                          ("new.example", name_servers(ABSENT), "domain:hostObj")):
                refusal = client.do(about("domain", "create", name, servers, password), 2005)
                self.assertEqual(refusal.text(blamed), ABSENT)
        with epp.Client(self.registry, "beta") as client:
            client.do(about("domain", "transfer", OLD, secret("domain", "sesame")), 1001, "request")

    def test_the_public_and_the_srs(self):
        self.assertEqual(self.whois_values("Internationalized Domain Name", OLD), [IN_UNICODE])
        self.assertEqual(self.whois_values("Domain Name", IN_UNICODE), [OLD])
        self.assertIn("192.0.2.1", self.whois(f"nameserver {GLUED}"))
        self.assertRegex(self.whois(ABSENT), r"\AError: not a valid name: .*\.\r\n\Z")
        self.assertEqual(self.whois_values("Domain Name", GARBLED), [GARBLED])
        self.assertTrue(self.whois(GARBLED).isascii())
        for target, status in ((f"/domain/{OLD}", 200), ("/domain/%F0%9F%92%A9.example", 200),
                               (f"/nameserver/{OUTSIDE}", 200), (f"/domain/{ABSENT}", 400),
                               (f"/nameserver/ns.{ABSENT}", 400)):
            self.assertEqual(rdap.get(self.registry, target).status, status, target)
        service = srs.Service(self.registry)
        service.enrol("alpha", 500)
        service.do(srs.update(OLD, Renew=1, Term=12))
        self.assertEqual(self.send("QUERY DOMAIN", OLD)["expire-date"], "2032-01-15")
        self.assertEqual(service.do(f'<Whois DomainName="{OLD}"/>').find("Domain").get("Status"),
                         "Active")
        self.assertEqual(service.ask(srs.creation(ABSENT)).errors,
                         service.ask(srs.creation("a_b.example")).errors)

    def test_a_host_that_has_the_name_does_not_let_it_be_registered(self):
        self.create("user.example", OLD)
        self.operator("domain", "delete", OLD, "--force")
        self.assertIn("not a valid name", self.send("CREATE DOMAIN", OLD, expect=404)["text"])
        refusal = self.registry.admin("domain", "create", OLD, "--registrar", "alpha", "--reason",
                                      "again", status=1)
        self.assertIn("not a valid name", refusal.stderr)


@harness.variant
class OldNamesOnPostgreSQL(OldNames):
    registry_class = postgresql.Registry
