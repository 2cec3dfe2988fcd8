"""A base for RDAP's tests, and the parts of answers that several of them expect.

protocols/test_rdap_modes.py runs each subclass again with the other modes and engines.
"""

import re

import harness
from harness import epp, rdap, resident
from harness.epp_xml import about, address, element, name_servers, secret

NOW = "2030-01-15T12:00:00Z"
BASE = f"http://{rdap.HOST}/"
MEDIA_TYPE = "application/rdap+json"
SECRET = "a transfer secret of ours 42"
DIGEST = "AB12" * 16
KIWI = "/domain/kiwi.example"


def link(value, relation, target, media_type=MEDIA_TYPE):
    return {"value": value, "rel": relation, "href": target, "type": media_type}


def self_link(url):
    return link(url, "self", url)


def entity(role, name, *properties, **members):
    """With a jCard (RFC 7095) of the name and the further properties."""
    card = [["version", {}, "text", "4.0"], ["fn", {}, "text", name], *properties]
    return {"objectClassName": "entity", "roles": [role], "vcardArray": ["vcard", card], **members}


def voice(uri):
    return ["tel", {"type": "voice"}, "uri", uri]


def email(mailbox):
    return ["email", {}, "text", mailbox]


def events(found):
    """An object's dates by their action."""
    return rdap.without_repeats(
        [(event["eventAction"], event["eventDate"]) for event in found["events"]])


class ResidentRegistry(resident.Registry):
    protocols = ("srrp", "whois", "epp", "rdap")


class Case(harness.TestCase):
    maxDiff = None

    def start(self, **settings):
        """A registry whose clock stands at NOW, and whose connections outlast a slow test."""
        self.registry = self.make_registry(**{
            "clock": NOW.removesuffix("Z"), "documentation_addresses": "yes",
            "keep_alive_timeout": 3600, **settings})
        self.admin, self.sessions = self.registry.admin, {}

    def start_with_kiwi(self, **settings):
        """With kiwi.example, its name server ns1.kiwi.example, and a registrar with all details."""
        self.start(**settings)
        self.admin("registrar", "set", "alpha", *rdap.FULL_DETAILS)
        self.register("kiwi.example")
        self.add_host("ns1.kiwi.example", "192.0.2.1", "2001:db8::53")
        self.add_host("ns.host.test")
        self.change("kiwi.example", "add", name_servers("ns1.kiwi.example", "ns.host.test"))

    def configure(self, **settings):
        """A one-shot EPP session would keep the old settings, so the sessions end."""
        while self.sessions:
            self.sessions.popitem()[1].close()
        self.registry.configure(**settings)

    def epp(self, command, registrar="alpha", op=None):
        """The command must succeed."""
        if registrar not in self.sessions:
            self.sessions[registrar] = self.enterContext(epp.Client(self.registry, registrar))
        response = self.sessions[registrar].do(command, op=op)
        self.assertIn(response.code, (1000, 1001), response)
        return response

    def register(self, name, *parts, extension="", registrar="alpha"):
        self.epp(about("domain", "create", name, *parts, secret("domain", SECRET)) + extension,
                 registrar)

    def add_host(self, name, *addresses, registrar="alpha"):
        self.epp(about("host", "create", name, *map(address, addresses)), registrar)

    def change(self, name, verb, *parts, kind="domain"):
        """`verb` is add or rem."""
        self.epp(about(kind, "update", name, element(f"{kind}:{verb}", *parts)))

    def roid(self, kind, name):
        return self.epp(about(kind, "info", name)).text(f"{kind}:roid")

    def get(self, target, method="GET", **headers):
        return rdap.get(self.registry, target, method, **headers)

    def found(self, target, **headers):
        """The JSON of an answer that must be 200."""
        answer = self.get(target, **headers)
        self.assertEqual((answer.status, answer.headers["content-type"]), (200, MEDIA_TYPE), answer)
        return answer.json

    def open(self, data=b"", **options):
        connection = self.enterContext(self.registry.connect("rdap", **options))
        connection.send(data)
        return connection

    def whois(self, query):
        return self.registry.request(f"{query}\r\n".encode(), "whois").decode()

    def whois_values(self, query, label):
        return re.findall(rf"(?m)^{label}: (.*)\r$", self.whois(query))

    def assert_error(self, answer, status, cause=""):
        """It must have the error object of RFC 9083 section 6, with `cause` in its description."""
        self.assertEqual((answer.status, answer.headers["content-type"]), (status, MEDIA_TYPE),
                         answer)
        self.assertEqual(set(answer.json) - {"notices"},
                         {"rdapConformance", "errorCode", "title", "description"})
        self.assertRegex(answer.json["title"], r"\A[A-Z][\w ]+\Z")
        [description] = answer.json["description"]
        self.assertTrue(description)
        self.assertIn(cause, description)

    def assert_last(self, connection, status, cause=""):
        """The next answer must be this error, and the server must then close."""
        answer = rdap.Answer(connection)
        self.assert_error(answer, status, cause)
        self.assertEqual((answer.headers["connection"], connection.read()), ("close", b""))
        return answer
