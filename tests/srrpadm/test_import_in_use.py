"""Imported domains, hosts and contacts in every protocol, and on their way out again."""

import harness
from harness import epp, rdap, srs
from harness.epp_xml import about, address, element, name_servers, period, secret
from srrpadm.test_import_rules import CLOCK, import_table, shown

TABLE = """\
Domain,Registrar,Created,Expires,NS1,NS1 IP,Auth Code,ROID,Registrant ID,Registrant Name,Admin Name
shop.example,alpha,2011-03-14,2031-03-14 09:30,ns.shop.example,11.0.0.1,s3cret,D7-OLD,jo-1,Jo Li,Bo
blog.example,alpha,2012-04-15,2032-04-15,ns.shop.example,,s3cret,,jo-1,Jo Li,
news.example,alpha,2013-05-16,2033-05-16,ns.shop.example,,,,,,
"""


class InUse(harness.TestCase):
    def setUp(self):
        self.registry = self.make_registry(clock=CLOCK)
        import_table(self.registry, TABLE)

    def test_each_protocol_shows_the_imported_values(self):
        whois = self.registry.request(b"shop.example\r\n", "whois").decode()
        answer = rdap.get(self.registry, "/domain/shop.example").json
        self.assertEqual(answer["handle"], "D7-OLD")
        for value in "2011-03-14", "2031-03-14T09:30:00Z", "ns.shop.example":
            self.assertIn(value, whois)
            self.assertIn(value, str(answer))
        service = srs.Service(self.registry)
        service.enrol("alpha", 500)
        found = service.do('<DomainDetailsQry><DomainNameFilter>shop.example</DomainNameFilter>'
                           '<FieldList RegistrantContact="1" BilledUntil="1"/></DomainDetailsQry>')
        self.assertEqual(found.find("Domain/RegistrantContact").get("Name"), "Jo Li")
        self.assertEqual(found.find("Domain/BilledUntil").get("Year"), "2031")

    def test_registrars_change_them_and_a_deposit_takes_them_on(self):
        registry = self.registry
        alpha, beta = (self.enterContext(epp.Client(registry, name)) for name in ("alpha", "beta"))
        self.assertEqual(alpha.do(about("contact", "info", "jo-1"), 1000).text("contact:name"),
                         "Jo Li")
        for change in (
                about("domain", "renew", "shop.example", element("domain:curExpDate", "2031-03-14"),
                      period(12)),
                about("contact", "update", "jo-1",
                      element("contact:chg", element("contact:email", "jo@shop.test"))),
                about("host", "update", "ns.shop.example",
                      element("host:add", address("11.0.0.2"))),
                about("domain", "update", "news.example",
                      element("domain:rem", name_servers("ns.shop.example")))):
            alpha.do(change, 1000)
        registry.srrp("SET CONTACT", contact_id="jo-1", city="Nelson", expect=200)
        beta.do(about("domain", "transfer", "shop.example", secret("domain", "s3cret")), 1001,
                op="request")
        alpha.do(about("domain", "transfer", "shop.example"), 1000, op="approve")
        registry.srrp("TRANSFER DOMAIN", registrar="beta", domain_name="blog.example",
                      domain_auth="s3cret", expect=200)
        registry.admin("maintain")
        self.assertIn("different: 3", import_table(registry, TABLE).stdout)

        registry.admin("escrow", "example", "-o", "out.xml")
        successor = self.make_registry(clock=CLOCK, registrars=())
        successor.admin("import-escrow", registry.folder / "out.xml")
        for each in registry, successor:
            self.assertEqual(shown(each, "shop.example", "(?:registrar-id|roid)"),
                             ["beta", "D7-OLD"])
            self.assertEqual(shown(each, "news.example", "name-server"), [])
            self.assertIn("11.0.0.2", each.admin("zone", "example").stdout)
            [holder] = shown(each, "blog.example", "registrant")
            self.assertRegex(each.admin("contact", "show", holder).stdout,
                             r"(?s)registrar-id=beta\n.*city=Nelson\n.*email=jo@shop.test\n")
