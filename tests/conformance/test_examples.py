"""Each command among the RFCs' examples, on a registry that has what the example takes for granted.

The examples are read from ../shared. Some have a value that no registry could take, such as a
digest that was cut short. Such an example must be refused for that value, and succeed without it.
"""

import re
import unittest
from typing import NamedTuple

import harness
from conformance import commands as xml
from conformance.rst import stored_records
from harness import epp, postgresql

FOLDER = epp.SCHEMA.parent / "examples"
SECRET = "2fooBAR"  # the examples' usual transfer secret
CONTACTS = ("jd1234", "sh8013", "mak21")


def read_example(name):
    ending = "c" if name.startswith("rfc") else "command"
    return (FOLDER / f"{name}-{ending}.xml").read_text()


def value_in(text, element):
    return re.search(rf"<{element}\b[^>]*>\s*(.*?)\s*</{element}>", text, re.DOTALL)[1]


class Scene:
    """A new registry, which the steps of an example's row prepare for the example's `text`.

    `sponsor` is alpha's session, and `sender` the one that will send the example.
    """

    def __init__(self, test, name):
        self.test, self.text, row = test, read_example(name), EXAMPLES[name]
        # With RFC 9154 a client promises strong secrets, which only that RFC's examples have.
        self.services = [service for service in epp.URIS
                         if service != "secureAuth" or name.startswith("rfc9154")]
        has_fees = "<fee:" in self.text
        zone = {"price": "1.00"} if has_fees else {}
        self.registry = test.make_registry(
            clock=row.clock, zones=dict.fromkeys(row.zones, zone), dnssec_form=row.dnssec_form,
            documentation_addresses="yes", redemption_period=30)
        for registrar in ("alpha", "beta") if has_fees else ():
            self.registry.admin("registrar", "credit", registrar, "100")
        self.sponsor = self.sender = self.log_in("alpha")

    def log_in(self, registrar):
        return self.test.enterContext(epp.Client(self.registry, registrar, self.services))

    def do(self, command, code=1000, op=None):
        return self.sponsor.do(command, code, op)


# The steps that prepare a scene.


def contacts(scene):
    for name in CONTACTS:
        scene.do(xml.create_contact(name, SECRET))


def outside_hosts(scene):
    for name in ("ns1.example.net", "ns2.example.net"):
        scene.do(xml.create_host(name))


def domain(scene):
    scene.do(xml.command("domain", "create", "example.com", xml.auth_info("domain", SECRET)))


def domain_with_its_secret(scene):
    scene.do(xml.command("domain", "create", value_in(scene.text, "domain:name"),
                         xml.auth_info("domain", value_in(scene.text, "domain:pw"))))


def domain_with_contacts(scene):
    """Only the registrant's secret is the example's."""
    contacts(scene)
    scene.do(xml.command("domain", "create", "example.com", xml.tag("domain:registrant", "jd1234"),
                         xml.tag("domain:contact", "sh8013", type="tech"),
                         xml.auth_info("domain", xml.STRONG_SECRET)))


def imported_registrant(scene):
    """Gives jd1234 the ROID that the examples name, as an import from another registry would."""
    old = scene.registry
    dump = re.sub(r"(?s)(\[contact\]\ncontact-id=jd1234\n.*?\nroid=)\w+", r"\1JD1234-REP",
                  old.admin("dump").stdout)
    scene.registry = scene.test.make_registry(registrars=(), clock=old.now, zones=old.zones)
    scene.registry.secrets = old.secrets
    scene.registry.admin("load", "--edited", feed=dump)
    scene.sponsor = scene.sender = scene.log_in("alpha")


def host(scene):
    scene.do(xml.create_host("ns1.example.com", "192.0.2.2", "1080::8:800:200c:417a"))


def delegation(scene):
    scene.do(xml.create_host("ns2.example.com", "192.0.2.3"))
    scene.do(xml.update("domain", "example.com", add=xml.host_objects("ns1.example.com")))


def ban(status):
    return lambda scene: scene.do(
        xml.update("domain", "example.com", add=xml.status("domain", status)))


def record_to_remove(scene):
    """Adds what the example's <secDNS:rem> has, with a whole digest or key."""
    removed = value_in(whole_key(whole_digest(scene.text, scene), scene), "secDNS:rem")
    scene.do(xml.update("domain", "example.com") +
             xml.tag("secDNS:update", xml.tag("secDNS:add", removed)))


def signed(scene):
    scene.do(xml.dnssec_update("example.com", "add", xml.ds_fields("old")))


def deleted(scene):
    scene.do(xml.command("domain", "delete", "example.com"), 1001)


def by_beta(scene):
    scene.sender = scene.log_in("beta")


def transfer_requested(kind, name, secret):
    return lambda scene: scene.log_in("beta").do(
        xml.command(kind, "transfer", name, xml.auth_info(kind, secret)), 1001, "request")


def message(scene):
    scene.registry.admin("domain", "lock", "example.com", "--reason", "a court's order")


def before_login(scene):
    """Adds the registrar that the example logs in as, with its password."""
    element = "loginSec:pw" if "<loginSec:pw" in scene.text else "pw"
    scene.registry.admin("registrar", "add", value_in(scene.text, "clID"), "--auth-stdin",
                         feed=value_in(scene.text, element) + "\n")
    scene.sender = scene.log_in(None)


# The mends. Each returns the text without one value that cannot be taken.


def whole_digest(text, scene):
    digits = 40 if "digestType>1<" in text else 64
    return re.sub(r"(?<=<secDNS:digest>)\w+", lambda short: short[0].ljust(digits, "0"), text)


def whole_key(text, scene):
    """The examples' keys are a few bytes of RSA/MD5, which is no longer for signing."""
    return re.sub(r"<secDNS:alg>1</secDNS:alg>\s*<secDNS:pubKey>(.*?)<", lambda key: (
        f"<secDNS:alg>{xml.ED448}</secDNS:alg><secDNS:pubKey>{xml.key_fields(key[1])['pubKey']}<"),
        text)


def without(element):
    return lambda text, scene: re.sub(rf"(?s)<{element}>.*?</{element}>", "", text)


def replacing(old, new):
    return lambda text, scene: text.replace(old, new)


def waiting_message(text, scene):
    number = scene.do('<poll op="req"/>', 1301).find("msgQ").get("id")
    return re.sub(r'msgID="\d+"', f'msgID="{number}"', text)


# A host below a domain cannot exist before the domain does.
outside_servers = replacing(".example.com</domain:hostObj>", ".example.net</domain:hostObj>")
# RFC 5910 leaves these two to the server, and prescribes 2102 for one that lacks them.
no_signature_life = without("secDNS:maxSigLife")
not_urgent = replacing(' urgent="true"', "")
real_object = replacing(f"{epp.IETF}obj1", epp.OBJECTS["domain"])


class Row(NamedTuple):
    code: int
    steps: tuple = ()
    mends: tuple = ()  # the example is sent again with these, and must then get `mended_code`
    mended_code: int = 1000
    clock: str = "2030-01-15 12:00:00"
    zones: tuple = ("com",)
    dnssec_form: str = "ds"


PLACEHOLDER_OBJECTS = (3, 13, 15, 23, 25, 27, 29, 31, 33)
LAUNCH_PHASES = (4, 6, 7, 9, 10, 12, 13, 14, 15, 16, 17, 18, 19, 21, 22)

EXAMPLES = {
    "rfc3915-03": Row(1000, (domain, deleted)),
    "rfc3915-04": Row(1000, (domain, deleted)),

    "rfc5730-01": Row(None),  # a greeting
    # A sketch whose <epp> has no namespace, so it is not EPP at all.
    "rfc5730-08": Row(2001, (), (replacing("<epp>", f'<epp xmlns="{epp.IETF}epp-1.0">'),), 2103),
    "rfc5730-09": Row(2307, (before_login,), (real_object,)),
    "rfc5730-11": Row(1500),
    "rfc5730-17": Row(1301, (domain, message)),
    "rfc5730-19": Row(2303, (domain, message), (waiting_message,)),
    **{f"rfc5730-{number:02}": Row(2307) for number in PLACEHOLDER_OBJECTS},

    "rfc5731-01": Row(1000, (domain,), zones=("com", "net", "org")),
    "rfc5731-03": Row(1000, (domain, host)),
    "rfc5731-04": Row(1000, (domain, host, by_beta)),
    "rfc5731-07": Row(1000, (domain_with_contacts, imported_registrant,
                             transfer_requested("domain", "example.com", xml.STRONG_SECRET))),
    "rfc5731-09": Row(1000, (contacts, outside_hosts)),
    "rfc5731-11": Row(1001, (domain,)),
    "rfc5731-13": Row(1000, (domain,), clock="1999-04-03 22:00:00"),
    "rfc5731-15": Row(1001, (domain_with_contacts, imported_registrant, by_beta)),
    "rfc5731-17": Row(1000, (domain_with_contacts, host, delegation,
                             ban("clientUpdateProhibited"))),

    "rfc5732-01": Row(1000, (domain, host)),
    "rfc5732-03": Row(1000, (domain, host)),
    "rfc5732-05": Row(1000, (domain,)),
    "rfc5732-07": Row(1000, (domain, host)),
    "rfc5732-09": Row(1000, (domain, host)),

    "rfc5733-01": Row(1000, (contacts,)),
    "rfc5733-03": Row(1000, (contacts, by_beta)),
    "rfc5733-05": Row(1000, (contacts, transfer_requested("contact", "sh8013", SECRET))),
    "rfc5733-07": Row(1000),
    "rfc5733-09": Row(1000, (contacts,)),
    "rfc5733-11": Row(1001, (contacts, by_beta)),
    "rfc5733-13": Row(1000, (contacts,)),

    "rfc5910-04": Row(2102, (contacts, outside_hosts),
                      (no_signature_life, whole_digest, outside_servers)),
    "rfc5910-05": Row(2102, (contacts, outside_hosts),
                      (no_signature_life, whole_digest, without("secDNS:keyData"),
                       outside_servers)),
    "rfc5910-06": Row(2303, (contacts, outside_hosts), (whole_key, outside_servers),
                      dnssec_form="keys"),
    "rfc5910-07": Row(2306, (domain, record_to_remove), (whole_digest,)),
    "rfc5910-08": Row(2102, (domain, signed)),
    "rfc5910-09": Row(2102, (domain, record_to_remove), (no_signature_life, whole_key),
                      dnssec_form="keys"),
    "rfc5910-10": Row(2306, (domain, record_to_remove), (whole_digest,)),
    "rfc5910-11": Row(2103, (domain, signed), (replacing("secDNS-1.0", "secDNS-1.1"), not_urgent)),
    "rfc5910-12": Row(2102, (domain, signed), (not_urgent, whole_digest)),

    **{f"rfc8334-{number:02}": Row(2103, zones=("example",)) for number in LAUNCH_PHASES},

    "rfc8748-01": Row(1000, zones=("com", "net", "xyz")),
    "rfc8748-04": Row(1000, (contacts, outside_hosts)),
    "rfc8748-07": Row(1000, (domain,), clock="2018-04-03 22:00:00"),
    "rfc8748-09": Row(1001, (domain_with_contacts, imported_registrant, by_beta)),
    "rfc8748-11": Row(1000, (domain_with_contacts,)),

    **{f"rfc8807-0{number}": Row(2307, (before_login,), (real_object,)) for number in (1, 2, 3)},

    "rfc9154-01": Row(1000),
    "rfc9154-02": Row(1000),
    "rfc9154-03": Row(1000, (domain, ban("clientTransferProhibited"))),
    "rfc9154-04": Row(1000, (domain,)),
    "rfc9154-05": Row(1000, (domain,)),
    "rfc9154-06": Row(1000, (contacts,)),
    "rfc9154-07": Row(1000, (domain_with_its_secret, by_beta)),
    "rfc9154-09": Row(1001, (domain_with_its_secret, by_beta)),

    "ttl-domain-create": Row(2306, (outside_hosts,),
                             (whole_digest, replacing("ns1.example.com", "ns2.example.net"))),
    "ttl-domain-info": Row(1000, (domain,)),
    "ttl-extended-domain-info": Row(1000, (domain,)),
    "ttl-domain-update": Row(2306, (domain,), (lambda text, scene: re.sub(
        r'<ttl:ttl for="custom"[^>]*/>', "", text),)),
    "ttl-host-create": Row(1000, (domain,)),
    "ttl-host-info": Row(1000, (domain, host)),
    "ttl-extended-host-info": Row(1000, (domain, host)),
    "ttl-host-update": Row(1000, (domain, host)),
}


def is_write(text):
    return bool(re.search(r'<(create|update|renew|delete|newPW)>|op="(request|ack)"', text))


@unittest.skipUnless(FOLDER.exists(), "the RFCs' examples are in ../shared, which is not here")
@harness.long_run
@harness.sanitized_in_ci
class Examples(harness.TestCase):
    def assert_answer(self, scene, text, code):
        before = stored_records(scene.registry)
        response = scene.sender.ask(text)
        self.assertEqual(response.code, code, response)
        if "<clTRID>" in text:
            self.assertEqual(response.text("clTRID"), value_in(text, "clTRID"))
        has_changed = stored_records(scene.registry) != before
        self.assertEqual(has_changed, is_write(text) and code < 2000)

    def send_example(self, name):
        row, scene = EXAMPLES[name], Scene(self, name)
        text = scene.text
        for step in row.steps:
            step(scene)
        self.assert_answer(scene, text, row.code)
        for mend in row.mends:
            text = mend(text, scene)
        if row.mends:
            self.assert_answer(scene, text, row.mended_code)

    def test_each_command_has_a_row(self):
        names = [re.fullmatch(r"(.*)-(c|command)\.xml", path.name) for path in FOLDER.iterdir()]
        self.assertCountEqual([name[1] for name in names if name], EXAMPLES)


for example in EXAMPLES:
    setattr(Examples, f"test_{example.replace('-', '_')}",
            lambda self, name=example: self.send_example(name))


@harness.variant
class ResidentPostgreSQL(Examples):
    registry_class = postgresql.ResidentRegistry
