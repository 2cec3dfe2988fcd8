"""The XML in docs/epp.md and docs/epp-extensions.md is what the server takes and gives."""

import re

import harness
from harness import epp


def examples(page):
    return re.findall(r"(?ms)^```xml\n(.*?)^```", (harness.SOURCE / f"docs/{page}.md").read_text())


def unfolded(xml):
    """On one line, as the server writes it, and without the random part of an svTRID."""
    xml = re.sub(r"\s*([<>])\s*", r"\1", " ".join(xml.split()))
    return re.sub(r"<svTRID>\w{16}-", "<svTRID>", xml)


class Examples(harness.TestCase):
    def setUp(self):
        registry = self.make_registry(
            clock="2030-01-15 12:00:00", add_grace=5, redemption_period=30,
            zones={"example": {"price": "10.00"}})
        registry.admin("registrar", "credit", "alpha", "100.00")
        self.registry = registry

    def assert_shows(self, response, example):
        self.assertIn(unfolded(example), unfolded(response.xml.decode()))

    def test_the_first_registration_and_its_refusal(self):
        login, create_host, create_domain, reply, refusal, _ = examples("epp")
        client = self.enterContext(epp.Client(self.registry))
        login = login.replace("SECRET", self.registry.secrets["alpha"])
        self.assertEqual(epp.validity_errors([create_host.encode(), create_domain.encode()]), "")
        self.assertEqual([client.ask(login).code, client.ask(create_host).code], [1000, 1000])
        self.assert_shows(client.ask(create_domain), reply)
        self.assert_shows(client.ask(create_domain), refusal)

    def test_the_acknowledgement(self):
        client = self.enterContext(epp.Client(self.registry, "alpha"))
        [message] = client.do('<poll op="req"/>', 1301).attributes("msgQ", "id")
        self.assertEqual(client.ask(examples("epp")[-1].replace("100001000000042", message)).code,
                         1000)
        client.do('<poll op="req"/>', 1300)

    def test_the_agreed_fee_and_the_restore(self):
        restore, agreement, charge = examples("epp-extensions")
        client = self.enterContext(epp.Client(self.registry, "alpha"))
        name = "<domain:name>garden.example</domain:name>"
        period = '<domain:period unit="y">2</domain:period>'
        self.assert_shows(client.do(f"<domain:create>{name}{period}</domain:create>{agreement}"),
                          charge)
        self.registry.advance_clock(days=6)
        client.do(f"<domain:delete>{name}</domain:delete>", 1001)
        client.do(f"<domain:update>{name}</domain:update>{restore}", 1000)
        info = client.do(f"<domain:info>{name}</domain:info>", 1000)
        self.assertEqual(info.attributes("domain:status", "s"), ["inactive"])
