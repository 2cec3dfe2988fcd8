"""What the transcripts of transfers cannot spell out: a contact that very many domains use."""

import harness
from harness import epp

LIMIT = 100
ID = "<contact:id>holder</contact:id>"
SECRET = "<contact:authInfo><contact:pw>Fern-and-3-mosses</contact:pw></contact:authInfo>"
TRANSFER = f"<contact:transfer>{ID}{SECRET}</contact:transfer>"


def name(number):
    return f"<domain:name>plot{number}.example</domain:name>"


def create(number):
    return (f"<domain:create>{name(number)}<domain:registrant>holder</domain:registrant>"
            "</domain:create>")


class SharedContact(harness.TestCase):
    def test_it_moves_only_while_no_more_domains_use_it_than_the_limit(self):
        registry = self.make_registry(clock="2030-01-15 12:00:00")
        alpha = self.enterContext(epp.Client(registry, "alpha"))
        beta = self.enterContext(epp.Client(registry, "beta"))
        alpha.do(f'<contact:create>{ID}<contact:postalInfo type="int">'
                 "<contact:name>Ada Gardener</contact:name><contact:addr>"
                 "<contact:city>Nelson</contact:city><contact:cc>NZ</contact:cc></contact:addr>"
                 "</contact:postalInfo><contact:email>ada@garden.example</contact:email>"
                 f"{SECRET}</contact:create>", 1000)
        for number in range(LIMIT):
            alpha.do(create(number), 1000)
        beta.do(TRANSFER, 1001, op="request")

        alpha.do(create(LIMIT), 1000)
        alpha.do(TRANSFER, 2305, op="approve")
        registry.advance_clock(days=5)
        self.assertIn("transfers settled: 1", registry.admin("maintain").stdout)
        self.assertEqual(beta.do(TRANSFER, 1000, op="query").text("contact:trStatus"),
                         "serverCancelled")
        beta.do(TRANSFER, 2305, op="request")

        alpha.do(f"<domain:delete>{name(LIMIT)}</domain:delete>", 1000)
        beta.do(TRANSFER, 1001, op="request")
        alpha.do(TRANSFER, 1000, op="approve")
        registrants = {alpha.do(f"<domain:info>{name(number)}</domain:info>", 1000)
                       .text("domain:registrant") for number in range(LIMIT)}
        self.assertEqual(len(registrants), 1)
        self.assertFalse(registrants & {"holder", None})
        registry.admin("check")
