"""The SRS of a scratch registry, asked as a registrar's client asks it.

    service = srs.Service(self.make_registry())
    service.enrol("alpha", 500)
    reply = service.ask('<Whois DomainName="a.example"/>')
    self.assertEqual(reply.find("Domain").get("Status"), "Available")

gpg signs each request. Each reply's form and signature are checked, and a reply of version 2 is
validated if the DTD is at hand. It works on every subclass of harness.Registry.
"""

import itertools
import re
import subprocess
from urllib.parse import quote_plus, unquote_to_bytes
from xml.etree import ElementTree
from xml.sax.saxutils import quoteattr

import harness
from harness import gpg

DTD = harness.SOURCE.parent / "shared/srs/srs.dtd"
FORM = "application/x-www-form-urlencoded"
ORDINARY_ROLES = ("Registrar", "Connect", "Whois", "Query", "CreateDomain", "UpdateDomain",
                  "TransferDomain", "CancelDomain", "UncancelDomain", "UpdateRegistrar")
ALL_ROLES = (*ORDINARY_ROLES, "ReleaseDomain", "Registry", "Administer", "Supervisor")
WRITES = ("DomainCreate", "DomainUpdate", "RegistrarCreate", "RegistrarUpdate",
          "AdjustRegistrarAccount", "BilledUntilAdjustment", "BillingExtract", "SetBillingAmount",
          "BillingAmountUpdate", "BuildDnsZoneFiles", "GenerateDomainReport", "RunLogCreate",
          "ScheduleCreate", "ScheduleUpdate", "ScheduleCancel", "SysParamsUpdate")
WRITE_WITHOUT_ID = re.compile(rf'<({"|".join(WRITES)})\b(?!(?:[^>"]|"[^"]*")*\sActionId=)')
HOLDER = ('<RegistrantContact Name="Aroha Holder" Email="aroha@holder.test">'
          '<PostalAddress Address1="1 Garden Road" City="Nelson" CountryCode="NZ"/>'
          '<Phone CountryCode="64" AreaCode="3" LocalNumber="5550100"/></RegistrantContact>')
FIELD = rb"((?:[A-Za-z0-9_-]|%[0-9a-f]{2})+)"
NEEDLESS_ESCAPE = re.compile(rb"%(?:2d|3[0-9]|[46][1-9a-f]|[57][0-9a]|5f)")
REGISTRY_KEYS = {}  # by the time of the clock that they were made under


def document(actions, version="2.0", acting_for=None):
    major, minor = version.split(".")
    registrar = f' RegistrarId="{acting_for}"' if acting_for else ""
    return (f'<?xml version="1.0" encoding="UTF-8"?>\n<NZSRSRequest VerMajor="{major}" '
            f'VerMinor="{minor}"{registrar}>{actions}</NZSRSRequest>').encode()


def creation(name, parts="", **attributes):
    """A DomainCreate for a year. `parts` is the XML that follows the registrant."""
    spelled = "".join(f" {key}={quoteattr(str(value))}"
                      for key, value in {"DomainName": name, "Term": 12, **attributes}.items())
    return f"<DomainCreate{spelled}>{HOLDER}{parts}</DomainCreate>"


def update(name, parts="", **attributes):
    spelled = "".join(f" {key}={quoteattr(str(value))}" for key, value in attributes.items())
    return (f"<DomainUpdate{spelled}><DomainNameFilter>{name}</DomainNameFilter>{parts}"
            "</DomainUpdate>")


def form(**fields):
    return "&".join(f"{name}={quote_plus(value if isinstance(value, bytes) else str(value))}"
                    for name, value in fields.items()).encode()


def post(body, content_type=FORM):
    return (f"POST /srs/registrar HTTP/1.1\r\nHost: localhost\r\nContent-Type: {content_type}\r\n"
            f"Content-Length: {len(body)}\r\n\r\n").encode() + body


def validity_errors(text):
    done = subprocess.run(["xmllint", "--noout", "--nonet", "--dtdvalid", DTD, "-"], input=text,
                          capture_output=True)
    return "" if done.returncode == 0 else f"xmllint: {done.stderr.decode(errors='replace')}"


def without_action_log(dump):
    """A dump's records, but for what even a refused write leaves: its ActionId and its reply."""
    return [re.sub(r"(?m)^(last-action=|sum ).*\n?", "", record).strip()
            for record in dump.split("\n\n") if not record.startswith("[action")]


def give_key(registry):
    """Returns its Keyring. Registries that start at one time share a key, which saves time."""
    path = registry.folder / "srs/registry.sec"
    if registry.now in REGISTRY_KEYS:
        secret, keyring = REGISTRY_KEYS[registry.now]
        path.parent.mkdir(0o700, exist_ok=True)
        path.touch(0o600, exist_ok=False)
        path.write_bytes(secret)
        return keyring
    registry.admin("srs-key", "create")
    keyring = gpg.Keyring(registry.admin("srs-key", "show").stdout)
    REGISTRY_KEYS[registry.now] = (path.read_bytes(), keyring)
    return keyring


class Reply:
    """The bytes `document` and `signature`, the parsed `root`, and its `responses`.

    Only the form of the HTTP reply is checked here. Service.read checks the rest.
    """

    def __init__(self, raw):
        head, _, body = raw.partition(b"\r\n\r\n")
        status, *lines = head.decode(errors="replace").split("\r\n")
        assert re.fullmatch(r"HTTP/1\.[01] 200 OK", status), f"not status 200: {raw[:500]!r}"
        for line in (f"Content-Type: {FORM}", f"Content-Length: {len(body)}", "Connection: close"):
            assert line in lines, f"no {line!r} in {lines}"
        fields = re.fullmatch(rb"r=%s&s=%s" % (FIELD, FIELD), body)
        assert fields and not NEEDLESS_ESCAPE.search(body), f"bad fields in {body[:500]!r}"
        self.document, self.signature = map(unquote_to_bytes, fields.groups())
        self.root = ElementTree.fromstring(self.document)
        assert self.root.tag == "NZSRSResponse", self
        self.responses = self.root.findall("Response")

    @property
    def fault(self):
        """The id of an error of the whole request, or None."""
        return next((error.get("ErrorId") for error in self.root.findall("Error")), None)

    @property
    def errors(self):
        """For each Response, the id of its error or None."""
        return [next((error.get("ErrorId") for error in response.findall("Error")), None)
                for response in self.responses]

    def all(self, path):
        """The elements at that path below each Response."""
        return self.root.findall(f"Response/{path}")

    def find(self, path):
        assert len(self.all(path)) == 1, f"not exactly one {path} in {self}"
        return self.all(path)[0]

    def __repr__(self):
        return self.document.decode()[:5000]


class Service:
    """Has the registry serve the SRS, with a new key unless `keyring` holds the one it has."""

    def __init__(self, registry, keyring=None):
        self.registry, self.numbers, self.action_ids = registry, {}, itertools.count(1)
        self.keyring = keyring or give_key(registry)
        registry.add_protocols("srs", "srs-plain")

    def enrol(self, registrar, number, roles=ORDINARY_ROLES, keys=None):
        """Adds the registrar or changes it. By default its one key is gpg.key(registrar)."""
        options = ["--number", number]
        for role in roles or ["none"]:
            options += ["--role", role]
        for key in keys or [gpg.key(registrar)]:
            path = self.registry.folder / f"{key.fingerprint}.pub"
            path.write_text(key.public)
            options += ["--openpgp-key", path]
        if registrar in self.registry.secrets:
            self.registry.admin("registrar", "set", registrar, *options)
        else:
            self.registry.add_registrar(registrar, *options)
        self.numbers[registrar] = int(number)

    def with_action_ids(self, actions):
        """Gives each write that has no ActionId a new one: auto-1, auto-2 and so on."""
        return WRITE_WITHOUT_ID.sub(
            lambda write: f'{write[0]} ActionId="auto-{next(self.action_ids)}"', actions)

    def signed(self, text, registrar="alpha", key=None, options=()):
        """The HTTP request for a whole document. `options` are for gpg."""
        signature = (key or gpg.key(registrar)).sign(text, self.registry.now, options)
        return post(form(n=self.numbers[registrar], r=text, s=signature))

    def message(self, actions, registrar="alpha", version="2.0", acting_for=None, **signing):
        """The HTTP request for the XML of one or more actions."""
        return self.signed(document(self.with_action_ids(actions), version, acting_for), registrar,
                           **signing)

    def read(self, raw):
        """The Reply in the bytes that came back."""
        reply = Reply(raw)
        assert self.keyring.verify(reply.document, reply.signature, self.registry.now) == "00", (
            f"the registry's key has made no good binary signature of {reply}")
        if reply.root.get("VerMajor") == "2" and DTD.exists():
            errors = validity_errors(reply.document)
            assert not errors, f"{errors}in {reply}"
        return reply

    def send(self, request, tls="proxy"):
        """Sends the bytes of an HTTP request. Like a real client, it does not half-close."""
        protocol = {"proxy": "srs", "none": "srs-plain"}[tls]
        return self.read(self.registry.request(request, protocol, half_close=False))

    def ask(self, actions, registrar="alpha", tls="proxy", **options):
        """Sends message(...), and returns the Reply, whatever it says."""
        return self.send(self.message(actions, registrar, **options), tls)

    def do(self, actions, registrar="alpha", **options):
        """Like ask, but every action must succeed."""
        reply = self.ask(actions, registrar, **options)
        assert reply.responses and not any(reply.errors), f"{actions[:500]} got {reply}"
        return reply

    def state(self):
        """Equal before and after a request that changed nothing."""
        return without_action_log(self.registry.admin("dump").stdout)
