"""The limits of EPP's commands on domains, which take more objects than a transcript can hold."""

import harness
from harness import epp

NAME = "<domain:name>garden.example</domain:name>"


class Limits(harness.TestCase):
    def setUp(self):
        self.client = self.enterContext(epp.Client(self.make_registry(), "alpha"))
        self.client.do(f"<domain:create>{NAME}</domain:create>", 1000)

    def info(self):
        return self.client.do(f"<domain:info>{NAME}</domain:info>", 1000)

    def test_an_info_lists_250_hosts_and_the_rest_once_those_are_gone(self):
        names = [f"ns{number:03}.garden.example" for number in range(251)]
        for name in names:
            self.client.do(f"<host:create><host:name>{name}</host:name></host:create>", 1000)
        self.assertEqual(self.info().texts("domain:host"), names[:250])
        self.client.do(f"<host:delete><host:name>{names[0]}</host:name></host:delete>", 1000)
        self.assertEqual(self.info().texts("domain:host"), names[1:])

    def test_a_role_has_at_most_10_contacts(self):
        for number in range(11):
            self.client.do(
                f"<contact:create><contact:id>tech{number}</contact:id>"
                '<contact:postalInfo type="int"><contact:name>Ann</contact:name><contact:addr>'
                "<contact:city>Wellington</contact:city><contact:cc>NZ</contact:cc></contact:addr>"
                "</contact:postalInfo><contact:email>ann@mail.test</contact:email>"
                "</contact:create>", 1000)
            response = self.client.do(
                f"<domain:update>{NAME}<domain:add>"
                f'<domain:contact type="tech">tech{number}</domain:contact>'
                "</domain:add></domain:update>", 1000 if number < 10 else 2306)
        self.assertEqual(response.reason, "domain:contact: a domain has at most 10 tech contacts")
        self.assertEqual(len(self.info().all("domain:contact")), 10)
