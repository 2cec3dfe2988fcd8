"""The TTLs that registrars choose over EPP, as the zone has them."""

from harness import epp
from srrpadm.test_zone import DS, ZoneCase, serial_of

GARDEN = "<domain:name>garden.example</domain:name>"
HOST = "<host:name>ns.garden.example</host:name>"


class Ttls(ZoneCase):
    def published(self):
        """The serial, and the TTL of each type of record at and below the domain."""
        self.zone()
        text = self.registry.admin("zone", "example").stdout
        records = [line.split() for line in text.splitlines() if "garden" in line.split()[0]]
        return serial_of(text), {(words[3], int(words[1])) for words in records}

    def test_each_ttl_reaches_the_zone_and_moves_the_serial(self):
        self.registry = self.make_registry()
        self.create("garden.example", "ns.garden.example 8.8.4.4 8.8.8.8 2001:4860::53", "ns.test")
        self.registry.srrp("SET DNSSEC", domain_name="garden.example", ds=DS, expect=200)
        client = self.enterContext(epp.Client(self.registry, "alpha"))
        ttls = dict.fromkeys(("NS", "DS", "A", "AAAA"), 3600)
        serial, found = self.published()
        self.assertEqual(found, set(ttls.items()))
        for kind, seconds in ("NS", 86400), ("DS", 300), ("A", 600), ("AAAA", 900), ("NS", ""):
            update = (f"<domain:update>{GARDEN}</domain:update>" if kind in ("NS", "DS") else
                      f"<host:update>{HOST}</host:update>")
            client.do(f'{update}<ttl:update><ttl:ttl for="{kind}">{seconds}</ttl:ttl></ttl:update>',
                      1000)
            ttls[kind] = seconds or 3600
            last_serial, (serial, found) = serial, self.published()
            self.assertEqual(found, set(ttls.items()))
            self.assertGreater(serial, last_serial)
