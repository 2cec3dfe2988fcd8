"""Escrow deposits as an agent reads them, and a registry's business for them to record."""

import itertools
import random
import re
import subprocess
from pathlib import Path

import harness
from harness import epp
from harness.epp_xml import RESTORE, about, address, ds_data, element, name_servers, period, secret

SCHEMA = harness.SOURCE.parent / "shared/escrow/schemas/escrow.xsd"
KINDS = {"domain": "rdeDomain", "host": "rdeHost", "contact": "rdeContact",
         "registrar": "rdeRegistrar", "NNDN": "rdeNNDN", "idnTableRef": "rdeIDN",
         "eppParams": "rdeEppParams"}
# By the name of an element, the kind of object that it refers to.
REFERENCES = {"hostObj": "host", "registrant": "contact", "contact": "contact",
              "idnTableId": "idnTableRef",
              **dict.fromkeys(("clID", "crRr", "upRr", "reRr", "acRr"), "registrar")}


def assert_valid(path):
    """By the RFCs' schemas, if they are at hand."""
    if SCHEMA.exists():
        done = subprocess.run(["xmllint", "--noout", "--nonet", "--schema", SCHEMA, path],
                              capture_output=True, text=True)
        assert done.returncode == 0, done.stderr


def counts_in(root):
    kinds = {f"{epp.IETF}{prefix}-1.0": kind for kind, prefix in KINDS.items()}
    return {kinds[count.get("uri")]: int(count.text) for count in root.iter("rdeHeader:count")}


class Deposit:
    """`objects` has each object's XML by its kind and name, and `deleted` has such pairs."""

    def __init__(self, path):
        assert_valid(path)
        self.path, self.text = Path(path), Path(path).read_text()
        self.root = epp.parse_with_prefixes(self.text.encode())
        self.type, self.id, self.previous = map(self.root.get, ("type", "id", "prevId"))
        self.counts = counts_in(self.root)
        assert ([node.text for node in self.root.iter("rde:objURI")] ==
                [node.get("uri") for node in self.root.iter("rdeHeader:count")])
        kinds = {prefix: kind for kind, prefix in KINDS.items()}
        self.deleted = [(kinds[node.tag.partition(":")[0]], node[0].text)
                        for deletes in self.root.iter("rde:deletes") for node in deletes]
        lines = re.findall(rf"(?m)^<\w+:({'|'.join(KINDS)})\b(.*)</\w+:\1>$", self.text)
        self.objects = {(kind, re.search('(?:^ id="|>)([^<"]+)(?:"|</)', xml)[1]): xml
                        for kind, xml in lines}
        assert len(self.objects) == len(self.root.find("rde:contents")) - 1, "an object is repeated"
        if self.type == "FULL":
            assert not self.deleted
            self.assert_whole(self.objects)

    def names(self, kind):
        return sorted(name for own, name in self.objects if own == kind)

    def assert_whole(self, objects):
        """The header's counts are those of `objects`, in which every reference leads somewhere."""
        for kind in KINDS:
            assert self.counts.get(kind, 0) == sum(own == kind for own, _ in objects), kind
        used = {(REFERENCES[name], value) for xml in objects.values()
                for name, value in re.findall(r"<\w+:(\w+)[^>]*>([^<]+)", xml)
                if name in REFERENCES}
        assert used <= objects.keys(), used - objects.keys()
        for key, xml in objects.items():
            if key[0] in ("host", "contact"):
                assert ('s="linked"' in xml) == (key in used), key
            assert key[0] != "NNDN" or ("domain", key[1]) not in objects, key

    def applied_to(self, objects):
        """The objects after this differential deposit, by RFC 8909's rules."""
        deleted = set(self.deleted)
        after = {key: xml for key, xml in objects.items() if key not in deleted} | self.objects
        self.assert_whole(after)
        return after


def printed(done):
    """The attribute=value lines, with a list for `file`."""
    pairs = [line.split("=", 1) for line in done.stdout.splitlines()]
    return {**dict(pairs), "file": [value for name, value in pairs if name == "file"]}


def deposit(registry, *options, zone="example", numbers=itertools.count(1)):
    """Makes a deposit in a new file."""
    path = registry.folder / f"deposit-{next(numbers)}.xml"
    registry.admin("escrow", zone, "-o", path, *options)
    return Deposit(path)


LONG_ID = "a-registrar-with-a-long-id"
SECRET = "Tr4nsfer-s3cret-0f-the-0bject"
DS = "12345 13 2 " + "AB" * 32
SETTINGS = {"clock": "2030-01-15 12:00:00", "minimum_ns": 0, "on_expiry": "lapse",
            "lapse_period": 200, "redemption_period": 30, "add_grace": 5, "renew_grace": 5,
            "transfer_grace": 5, "documentation_addresses": "yes", "contact_retention": 0}


def postal(form, name, city):
    place = element("contact:addr", element("contact:street", "1 High Street"),
                    element("contact:street", "Flat &lt;2&gt;"), element("contact:city", city),
                    element("contact:sp", "Otago"), element("contact:pc", "9016"),
                    element("contact:cc", "NZ"))
    return element("contact:postalInfo", element("contact:name", name),
                   element("contact:org", "Smith &amp; Sons"), place, type=form)


def ask_by_rrp(registry, registrar, name):
    """Asks for a domain's transfer, for which RRP needs no secret."""
    replies = registry.request(
        f"session\r\n-Id:{registrar}\r\n-Password:{registry.secrets[registrar]}\r\n.\r\n"
        f"transfer\r\nEntityName:Domain\r\nDomainName:{name}\r\n.\r\n".encode(), "rrp")
    assert replies.count(b"\r\n200 ") == 2, replies


def status(kind, word):
    return element(f"{kind}:status", s=word)


class Business:
    """What registrars and the operator do in a registry that has SETTINGS."""

    def __init__(self, test, registry):
        self.registry = registry
        registry.add_registrar(LONG_ID, "--name", "Long & Winding", "--iana-id", "9999",
                               "--street", "Große Straße 1", "--city", "Köln", "--country", "DE",
                               "--phone", "+49.221123456", "--email", "office@long.example.org",
                               "--url", "https://long.example.org/")
        self.reconnect(test)

    def reconnect(self, test):
        """A session keeps the settings that it began with."""
        self.clients = {name: test.enterContext(epp.Client(self.registry, name))
                        for name in ("alpha", "beta", LONG_ID)}

    def do(self, registrar, xml, op=None, expect=(1000, 1001)):
        response = self.clients[registrar].do(xml, op=op)
        assert not expect or response.code in expect, f"{xml} got {response}"

    def operator(self, *words, status=0):
        self.registry.admin(*words, "--reason", 'court order <7> & "so on"', status=status)

    def contact(self, registrar, name, *more, **options):
        self.do(registrar, about(
            "contact", "create", name, postal("int", "Zoe Smith", "Dunedin"),
            postal("loc", "Zoë Smith", "Ōtepoti"), element("contact:voice", "+64.34771234", x="5"),
            element("contact:email", "zoe@mail.example.org"), secret("contact", SECRET), *more),
            **options)

    def host(self, registrar, name, *addresses, **options):
        self.do(registrar, about("host", "create", name, *map(address, addresses)), **options)

    def domain(self, registrar, name, hosts=(), contact=None, extension="", years=5, **options):
        roles = contact and (element("domain:registrant", contact) +
                             element("domain:contact", contact, type="tech"))
        self.do(registrar, about("domain", "create", name, period(12 * years),
                                 name_servers(*hosts) if hosts else "", roles or "",
                                 secret("domain", SECRET)) + extension, **options)

    def update(self, registrar, kind, name, verb, *parts, **options):
        self.do(registrar, about(kind, "update", name, element(f"{kind}:{verb}", *parts)),
                **options)

    def transfer(self, registrar, kind, name, op, *more, **options):
        self.do(registrar, about(kind, "transfer", name, *more, secret(kind, SECRET)), op,
                **options)

    def fill(self):
        """Gives the zone `example` every kind of object, in every state."""
        self.fill_hosts_and_contacts()
        for name in ("lapsed", "lapsed-held", "serving"):
            self.domain("alpha", f"{name}.example", years=1)
        self.host("alpha", "ns.serving.example", "192.0.2.7")
        self.domain("beta", "served.example", ["ns.serving.example"])
        for name in ("locked", "held", "paused", "pending", "moved", "kept", "withdrawn", "deleted",
                     "renewed", "xn--bcher-kva"):
            self.domain("alpha", f"{name}.example", ["ns.example.org"], "holder")
        self.host("alpha", "ns.moved.example", "192.0.2.8")
        self.registry.advance_clock(days=370)
        self.registry.admin("maintain")
        self.fill_transfers()
        self.fill_statuses()
        self.domain(LONG_ID, "new.example", ["ns.example.org"])
        self.registry.srrp("CREATE DOMAIN", "ns1-name=ns1.automatic.example.net",
                           "ns2-name=ns.nowhere.example", domain_name="cluster.example",
                           expect=200)
        self.registry.admin("block", "add", "nic", "nic.example", "xn--caf-dma.example",
                            "signed.example")

    def fill_hosts_and_contacts(self):
        self.contact("alpha", "holder", element("contact:disclose", element("contact:email"),
                                                flag="1"))
        self.contact("alpha", "shy", element(
            "contact:disclose", element("contact:name", type="loc"), flag="0"))
        for name in ("erased", "leaving", "left"):
            self.contact("alpha", name)
        for name in ("ns.example.org", "unused.example.org"):
            self.host("alpha", name)
        self.domain("alpha", "signed.example", ["ns.example.org"], "erased",
                    element("secDNS:create", ds_data(DS)))
        self.host("alpha", "ns.signed.example", "192.0.2.1", "2001:db8::1")
        self.update("alpha", "domain", "signed.example", "add", name_servers("ns.signed.example"))
        self.operator("contact", "erase", "erased")

    def fill_transfers(self):
        self.transfer("beta", "domain", "pending.example", "request", period(24))
        for name, who, op in (("moved", "alpha", "approve"), ("kept", "alpha", "reject"),
                              ("withdrawn", LONG_ID, "cancel")):
            self.transfer(LONG_ID, "domain", f"{name}.example", "request", period(12))
            self.transfer(who, "domain", f"{name}.example", op)
        for name in ("leaving", "left"):
            self.transfer("beta", "contact", name, "request")
        self.transfer("alpha", "contact", "left", "approve")

    def fill_statuses(self):
        self.operator("domain", "lock", "locked.example")
        self.operator("domain", "hold", "held.example")
        self.operator("domain", "hold", "lapsed-held.example")
        self.update("alpha", "domain", "paused.example", "add", *(
            status("domain", f"client{word}") for word in (
                "Hold", "DeleteProhibited", "RenewProhibited", "TransferProhibited",
                "UpdateProhibited")))
        self.update("alpha", "host", "unused.example.org", "add",
                    status("host", "clientDeleteProhibited"))
        self.update("alpha", "contact", "shy", "add", status("contact", "clientDeleteProhibited"))
        self.operator("host", "lock", "ns.signed.example")
        self.do("alpha", about("domain", "delete", "deleted.example"))
        self.do("alpha", about("domain", "renew", "renewed.example",
                               element("domain:curExpDate", "2035-01-15"), period(12)))
        self.registry.add_registrar("gamma")
        self.registry.admin("registrar", "suspend", "gamma")

    def change_at_random(self, chance: random.Random, zones=("example",)):
        """Tries one change. Many are refused, so each is tried by every registrar."""
        domain = f"d{chance.randrange(6)}.{chance.choice(zones)}"
        host, other = (chance.choice([f"ns.d{number}.{chance.choice(zones)}",
                                      f"ns{number}.example.net"])
                       for number in (chance.randrange(3), chance.randrange(3)))
        contact, verb = f"person-{chance.randrange(3)}", chance.choice(["add", "add", "rem"])
        glue = [] if host.endswith(".net") else [f"192.0.2.{chance.randrange(1, 250)}"]
        kind, name = chance.choice([("domain", domain)] * 2 + [("contact", contact)])
        answer = chance.choice(["approve", "approve", "reject", "cancel"])
        word = chance.choice(["clientHold", "clientRenewProhibited"])
        any_code = {"expect": None}
        by_registrar = [
            *[lambda who: self.domain(who, domain, years=1, **any_code)] * 3,
            *[lambda who: self.host(who, host, *glue, **any_code)] * 3,
            *[lambda who: self.contact(who, contact, **any_code)] * 2,
            *[lambda who: self.update(who, "domain", domain, verb, name_servers(host),
                                      **any_code)] * 5,
            *[lambda who: self.update(who, "domain", domain, verb, element(
                "domain:contact", contact, type="admin"), **any_code)] * 3,
            lambda who: self.update(who, "domain", domain, verb, status("domain", word),
                                    **any_code),
            lambda who: self.update(who, "host", host, "chg", element("host:name", other),
                                    **any_code),
            *[lambda who: self.transfer(who, kind, name, "request", **any_code)] * 2,
            *[lambda who: self.transfer(who, kind, name, answer, **any_code)] * 2,
            lambda who: self.do(who, about("domain", "delete", domain), **any_code),
            lambda who: self.do(who, about("contact", "delete", contact), **any_code),
            lambda who: self.do(who, about("host", "delete", host), **any_code),
            lambda who: self.do(who, about("domain", "update", domain, "<domain:chg/>") + RESTORE,
                                **any_code)]
        by_operator = [
            lambda: self.operator("domain", chance.choice(["lock", "hold", "unlock", "unhold"]),
                                  domain, status=None),
            lambda: self.operator("domain", "delete", domain, "--force", status=None),
            lambda: self.operator("contact", "erase", contact, status=None),
            lambda: self.registry.admin("block", chance.choice(["add", "remove"]),
                                        chance.choice([domain, "d5", "www"]), status=None),
            lambda: self.registry.admin("registrar", "set", "beta", "--name", domain),
            lambda: self.registry.advance_clock(days=chance.choice([1, 6, 200])),
            lambda: self.registry.admin("maintain")]
        change = chance.choice(by_registrar + by_operator)
        if change in by_operator:
            change()
        else:
            for registrar in chance.sample(sorted(self.clients), len(self.clients)):
                change(registrar)
