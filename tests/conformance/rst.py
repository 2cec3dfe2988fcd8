"""What the cases of ICANN's Registry System Testing (RST) share: a registry and two registrars.

The cases are in mixins, which test_rst.py joins for each thing that an operator can declare.
RST takes any refusal. These tests ask for one code each:

    2001  an attribute has a word that the schema does not list
    2003  a value that must be there is not
    2004  a number is outside of what EPP or DNS allows
    2005  a value is malformed
    2306  a value is well formed, but the registry's rules do not allow it
"""

import contextlib
import itertools
import re

import harness
from conformance import commands as xml

GRACE_DAYS = 5
PENDING_STATUSES = ("pendingCreate", "pendingDelete", "pendingTransfer", "pendingUpdate")


def stored_records(registry):
    """All but the count of wrong transfer secrets, which a refusal is meant to raise."""
    dump = re.sub(r"(?m)^sum \w+\n", "", registry.admin("dump").stdout)
    return [record for record in dump.split("\n\n") if not record.startswith("[guesses]")]


def years_after(time, years):
    return f"{int(time[:4]) + years}{time[4:]}"


class Case(harness.TestCase):
    """The tests of a class share `registry`, and the sessions `alpha` and `beta`."""

    has_host_objects = True
    takes_keys = False
    has_contacts = True
    has_grace_periods = True

    @classmethod
    def setUpClass(cls):
        days = GRACE_DAYS if cls.has_grace_periods else 0
        cls.registry = cls.enterClassContext(cls.registry_class(
            clock="2030-03-15 12:34:56", documentation_addresses="yes", repository_id="GARDEN",
            zones={"example": {"price": "10.00",
                               "contacts": "required" if cls.has_contacts else "none"}},
            host_form="objects" if cls.has_host_objects else "attributes",
            dnssec_form="keys" if cls.takes_keys else "ds", add_grace=days, renew_grace=days,
            auto_renew_grace=days, transfer_grace=days, redemption_period=6 * days))
        for registrar in ("alpha", "beta"):
            cls.registry.admin("registrar", "credit", registrar, "100000")
        cls.alpha = cls.enterClassContext(xml.log_in_securely(cls.registry, "alpha"))
        cls.beta = cls.enterClassContext(xml.log_in_securely(cls.registry, "beta"))
        cls.numbers = itertools.count(100)

    def tearDown(self):
        self.alpha.validate()
        self.beta.validate()

    def unused(self, pattern):
        """A name that no test has had, such as d105.example for "d{}.example"."""
        return pattern.format(next(self.numbers))

    def assert_is_now(self, time):
        self.assertRegex(time, rf"^{self.registry.now:%Y-%m-%dT%H:%M:%S}(\.0+)?Z$")

    @contextlib.contextmanager
    def nothing_changes(self):
        before = stored_records(self.registry)
        yield
        self.assertEqual(stored_records(self.registry), before)

    def assert_all_refused(self, rows, client=None, op=None):
        """Each row is a command, its code, and the element that the reason must name."""
        with self.nothing_changes():
            for command, code, element in rows:
                with self.subTest(command=command):
                    response = (client or self.alpha).do(command, op=op)
                    self.assertEqual(response.code, code, response.reason)
                    self.assertIn(element, response.reason)

    def assert_refused(self, command, code, element, client=None, op=None):
        self.assert_all_refused([(command, code, element)], client, op)

    def assert_availability(self, kind, expected):
        """One check of all the names in `expected`, which has True for those that are free."""
        response, element = self.alpha.do(xml.check(kind, *expected), 1000), xml.key_element(kind)
        self.assertEqual(list(zip(response.texts(element), response.attributes(element, "avail"))),
                         [(name, "1" if free else "0") for name, free in expected.items()])

    def info(self, kind, name, client=None):
        return (client or self.alpha).do(xml.command(kind, "info", name), 1000)

    def assert_gone(self, kind, name):
        self.alpha.do(xml.command(kind, "info", name), 2303)
        self.assert_availability(kind, {name: True})

    def statuses(self, kind, name, client=None):
        return set(self.info(kind, name, client).attributes(f"{kind}:status", "s"))

    def assert_statuses_come_and_go(self, kind, name, allowed, forbidden):
        """Adds and removes each status that a client may set. `forbidden` maps others to codes."""
        def change(group, status):
            return xml.update(kind, name, **{group: xml.status(kind, status)})

        element = f"{kind}:status"
        for status in allowed:
            self.assert_refused(change("rem", status), 2306, element)
            self.alpha.do(change("add", status), 1000)
            self.assertEqual(self.statuses(kind, name) - {"linked"}, {status})
            self.assert_refused(change("add", status), 2306, element)
            self.alpha.do(change("rem", status), 1000)
            self.assertEqual(self.statuses(kind, name) - {"linked"}, {"ok"})
        self.assert_all_refused([(change(group, status), code, element)
                                 for status, code in forbidden.items() for group in ("add", "rem")])

    def make_contact(self, client=None):
        name = self.unused("holder-{}")
        (client or self.alpha).do(xml.create_contact(name), 1000)
        return name

    def make_host(self, name, *addresses, client=None):
        (client or self.alpha).do(xml.create_host(name, *addresses), 1000)
        return name

    def make_outside_server(self, client=None):
        """A name that a domain can have as a name server, in either form."""
        name = self.unused("ns{}.provider.icann")
        return self.make_host(name, client=client) if self.has_host_objects else name

    def name_servers(self, *names):
        return (xml.host_objects if self.has_host_objects else xml.host_attributes)(*names)

    def name_servers_in(self, response):
        element = "domain:hostObj" if self.has_host_objects else "domain:hostName"
        return sorted(response.texts(element))

    def make_registrant(self, client=None):
        """The element that a domain's create needs for it, if any."""
        return xml.tag("domain:registrant",
                       self.make_contact(client) if self.has_contacts else None)

    def make_domain(self, *servers, years=1, client=None):
        name = self.unused("d{}.example")
        (client or self.alpha).do(xml.command(
            "domain", "create", name, xml.period(years),
            self.name_servers(*servers) if servers else "", self.make_registrant(client),
            xml.auth_info("domain", "")), 1000)
        return name
