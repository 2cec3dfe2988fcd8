"""What a transcript cannot try of EPP's refusals: the element in <value>, and encodings."""

import harness
from harness import epp

CORE = f'xmlns:e="{epp.IETF}epp-1.0"'


def domain(verb, inside="", name="garden.example"):
    return f"<domain:{verb}><domain:name>{name}</domain:name>{inside}</domain:{verb}>"


def host(verb, name, inside=""):
    return f"<host:{verb}><host:name>{name}</host:name>{inside}</host:{verb}>"


def contacts(registrant, **roles):
    return f"<domain:registrant>{registrant}</domain:registrant>" + "".join(
        f'<domain:contact type="{role}">{each}</domain:contact>' for role, each in roles.items())


def new_contact(contact_id):
    return (f'<contact:create><contact:id>{contact_id}</contact:id><contact:postalInfo type="int">'
            "<contact:name>Ann</contact:name><contact:addr><contact:city>Nelson</contact:city>"
            "<contact:cc>NZ</contact:cc></contact:addr></contact:postalInfo>"
            "<contact:email>ann@mail.test</contact:email></contact:create>")


class Encodings(harness.TestCase):
    def test_a_document_must_be_in_the_encoding_that_it_declares(self):
        client = self.enterContext(epp.Client(self.make_registry()))

        def hello(declared, actual):
            return client.ask(f'<?xml version="1.0" encoding="{declared}"?>'
                              f"<e:epp {CORE}><e:hello/></e:epp>".encode(actual))
        self.assertIn(b"<greeting>", hello("UTF-16", "utf-16").xml)
        for response in hello("UTF-8", "utf-16"), hello("UTF-16", "utf-8"):
            self.assertEqual(response.code, 2001)
            self.assertIn("not in the encoding that it declares; save it as UTF-8", response.reason)


class Blame(harness.TestCase):
    def setUp(self):
        registry = self.make_registry()
        self.alpha = self.enterContext(epp.Client(registry, "alpha"))
        self.beta = self.enterContext(epp.Client(registry, "beta"))

    def assert_blames(self, xml, code, name, text="", **attributes):
        response = self.alpha.do(xml, code)
        [shown] = response.find("value")
        self.assertEqual((shown.tag, shown.text or "", shown.attrib), (name, text, attributes))
        self.assertTrue(response.reason.startswith(name), response.reason)

    def test_an_address_is_found_however_it_is_spelled(self):
        self.alpha.do(domain("create"), 1000)
        addresses = '<host:addr>8.8.8.8</host:addr><host:addr ip="v6">FE80:0::1</host:addr>'
        self.assert_blames(host("create", "ns.garden.example", addresses),
                           2306, "host:addr", "FE80:0::1", ip="v6")

    def test_a_contact_is_found_by_its_exact_id(self):
        self.alpha.do(new_contact("con1"), 1000)
        for missing in ("CON1", "no;ne", '"con1"', "(con1)", "con12"):
            self.assert_blames(domain("create", contacts("con1", admin=missing)),
                               2303, "domain:contact", missing, type="admin")
        self.assert_blames(domain("create", contacts("CON1", admin="con1")),
                           2303, "domain:registrant", "CON1")

    def test_another_registrars_contact_or_domain(self):
        self.alpha.do(new_contact("ours"), 1000)
        self.beta.do(new_contact("theirs"), 1000)
        self.assert_blames(domain("create", contacts("ours", admin="ours", tech="theirs")),
                           2201, "domain:contact", "theirs", type="tech")
        self.assert_blames(domain("create", contacts("theirs", tech="ours")),
                           2201, "domain:registrant", "theirs")
        self.alpha.do(domain("create", contacts("ours", tech="ours"), "own.example"), 1000)
        swap = ('<domain:add><domain:contact type="tech">theirs</domain:contact></domain:add>'
                '<domain:rem><domain:contact type="tech">ours</domain:contact></domain:rem>')
        self.assert_blames(domain("update", swap, "own.example"),
                           2201, "domain:contact", "theirs", type="tech")
        self.beta.do(domain("create"), 1000)
        self.assert_blames(domain("update", f"<domain:chg>{contacts('ours')}</domain:chg>"),
                           2201, "domain:name", "garden.example")

    def test_a_renaming_blames_the_name_that_is_at_fault(self):
        def rename(old, new):
            return host("update", old, f"<host:chg><host:name>{new}</host:name></host:chg>")
        self.beta.do(domain("create"), 1000)
        self.alpha.do(host("create", "ns.host.test"), 1000)
        self.assert_blames(rename("ns.host.test", "NS.garden.example"),
                           2201, "host:name", "NS.garden.example")
        self.assert_blames(rename("ns.host.test", "ns.free.example"),
                           2303, "host:name", "ns.free.example")
        self.assert_blames(rename("NO.host.test", "new.host.test"),
                           2303, "host:name", "NO.host.test")

    def test_a_number_is_found_however_it_is_spelled(self):
        self.assert_blames(domain("create") + '<ttl:create><ttl:ttl for="NS">3600</ttl:ttl>'
                           '<ttl:ttl for="DS">+01</ttl:ttl></ttl:create>',
                           2004, "ttl:ttl", "+01", **{"for": "DS"})

    def test_no_value_is_shown_if_several_could_be_meant(self):
        addresses = "<host:addr>8.8.8.8</host:addr><host:addr>8.8.4.4</host:addr>"
        self.assert_blames(host("create", "ns.host.test", addresses), 2306, "host:addr")
        # This id is also a word of the reason, "there is no contact absent".
        self.alpha.do(new_contact("there"), 1000)
        self.assert_blames(domain("create", contacts("there", admin="absent")),
                           2303, "domain:create")

    def test_a_fault_of_the_grammar_shows_its_element_without_the_text(self):
        self.assert_blames(domain("create", '<domain:period unit="d">1</domain:period>'),
                           2001, "domain:period", unit="d")
        self.assert_blames(domain("create", "<domain:authInfo><domain:password>open-sesame"
                                  "</domain:password></domain:authInfo>"), 2001, "domain:password")

    def test_an_attribute_in_a_namespace_is_neither_read_nor_shown(self):
        self.assert_blames(f'<foo {CORE} a="1" e:a="2"/>', 2000, "foo", a="1")
        self.assertNotIn(b"urn:x", self.alpha.do(f'<foo {CORE} e:xmlns="urn:x"/>', 2000).xml)
        self.assert_blames(f'<poll {CORE} e:op="req"/>', 2001, "poll")
        self.assert_blames(f'<poll {CORE} op="req" e:op="ack"/>', 2001, "poll", op="req")
