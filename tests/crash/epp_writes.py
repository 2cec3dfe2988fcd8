"""EPP's writes of every kind, in the order of a domain's life, and what each must leave."""

import copy
import re
from dataclasses import dataclass, field

from harness import epp, epp_xml, protocol_options
from harness.epp_xml import element

ONE_SHOT = ("srrpd", *protocol_options("epp"))
KINDS = ("new password", "contact create", "contact update", "domain create", "host create",
         "domain update", "host update", "domain renew", "domain transfer request",
         "domain transfer reject", "domain transfer cancel", "domain transfer approve",
         "poll acknowledge", "contact transfer request", "contact transfer approve",
         "contact delete", "host delete", "domain delete", "domain restore")
SECRET = "Vq7-tLx2_Rb9mK4wZe8sYc3nHd6uJf5a"
FOREIGN = "another registrar's"


def session(registrar, secret, *documents, new_password=None):
    """All frames of a session, as text for the rig to send at once."""
    login = epp.command(epp.login(registrar, secret, new_password=new_password))
    frames = map(epp.frame, [login, *documents, epp.command("<logout/>", transaction="last")])
    return b"".join(frames).decode(errors="surrogateescape")


def responses(output):
    """Those that came whole, from the login's on."""
    return [epp.Response(xml.encode()) for xml in re.findall(r"(?s)<\?xml .*?</epp>", output)[1:]]


def send(rig, request, **options):
    """To a one-shot process. Returns its output."""
    return rig.start(*ONE_SHOT, feed=request, **options).wait().output


def ask(rig, registrar, *documents):
    return responses(send(rig, session(registrar, rig.secrets[registrar], *documents)))


def is_whole(output):
    """Returns whether the session was answered to its end."""
    return any(response.text("clTRID") == "last" for response in responses(output))


def ds_data(tag):
    return epp_xml.ds_data(f"{tag} 13 2 {'AB' * 32}")


def years_of(info):
    return int(info.text("domain:exDate")[:4]) - int(info.text("domain:crDate")[:4])


def describe(kind, info, registrar):
    """The facts of an info, in the form of Life.objects."""
    if info.code == 2303:
        return None
    assert info.code in (1000, 2201), info
    if info.text(f"{kind}:clID") != registrar:
        return FOREIGN
    statuses = [status for status in info.attributes(f"{kind}:status", "s")
                if status not in ("ok", "linked", "inactive")]
    facts = {"sponsor": registrar, "statuses": sorted(statuses)}
    if kind == "domain":
        return {**facts, "years": years_of(info), "servers": info.texts("domain:hostObj"),
                "ds": info.texts("secDNS:keyTag")}
    if kind == "host":
        return {**facts, "addresses": sorted(info.texts("host:addr"))}
    return {**facts, "email": info.text("contact:email")}


@dataclass
class Write:
    kind: str
    registrar: str
    xml: str = None
    changes: dict = field(default_factory=dict)  # by object: its new facts, or None if it goes
    messages: dict = field(default_factory=dict)  # by registrar: how its queue's length changes
    charges: int = 0
    reader: str = None  # who sees the outcome, if not the registrar itself
    password: str = None
    redemption: bool = False

    def __post_init__(self):
        self.reader = self.reader or self.registrar

    def config(self, rig):
        """The rig's registry has no redemption period, so a deletion into one needs a file."""
        if not self.redemption:
            return rig.config
        path = rig.folder / f"redemption-{self.registrar}.conf"
        path.write_text(
            rig.config.read_text().replace("[policy]", "[policy]\nredemption-period = 30"))
        return path

    def code_in(self, output):
        """The write's result code, or that of a login that failed, or None."""
        codes = [response.code for response in responses(output)] + [None, None]
        return codes[0] if self.password or codes[0] != 1000 else codes[1]


class Life:
    """A domain with a host and a contact, which pass from one registrar to another.

    A third registrar, `rekeyed`, chooses a password, which makes each of its logins slow.
    `objects` has the facts of each by (kind, name), and `queues` the length of each poll queue.
    """

    def __init__(self, label, losing, gaining, rekeyed, queues=None):
        self.label, self.losing, self.gaining, self.rekeyed = label, losing, gaining, rekeyed
        self.domain, self.contact = ("domain", f"{label}.example"), ("contact", label)
        self.host, self.renamed = (("host", f"{first}.{label}.example") for first in ("a", "b"))
        self.objects = dict.fromkeys([self.domain, self.contact, self.host, self.renamed])
        self.queues = queues or dict.fromkeys([losing, gaining, rekeyed], 0)
        self.done = []
        self.expiry_date = self.first_message = None  # as the latest look has shown them

    def transaction(self, number):
        return f"{self.label} write {number}"

    def request(self, write, secrets):
        login = write.registrar, secrets[write.registrar]
        if write.password:
            return session(*login, new_password=write.password)
        op = write.kind.partition(" transfer ")[2]
        return session(*login, epp.command(write.xml, op, self.transaction(len(self.done))))

    def apply(self, write, secrets):
        for key, facts in write.changes.items():
            self.objects[key] = facts and {**(self.objects[key] or {}), **facts}
        for registrar, count in write.messages.items():
            self.queues[registrar] += count
        if write.password:
            secrets[write.registrar] = write.password
        self.done.append(write)

    def view(self, registrar):
        """What `look` must return."""
        return {"queue": self.queues[registrar], **{
            key: FOREIGN if facts and facts["sponsor"] != registrar else facts
            for key, facts in self.objects.items()}}

    def view_after(self, write):
        after = copy.deepcopy(self)
        after.apply(write, {})
        return after.view(write.reader)

    def look(self, registrar, ask):
        """ask(registrar, *documents) returns the responses of a session."""
        infos = [epp.command(epp_xml.about(kind, "info", name)) for kind, name in self.objects]
        _, poll, *infos, _ = ask(registrar, epp.command('<poll op="req"/>'), *infos)
        assert poll.code in (1300, 1301), poll
        queue = poll.find("msgQ").attrib if poll.code == 1301 else {"count": 0, "id": None}
        self.first_message = queue["id"]
        self.expiry_date = (infos[0].text("domain:exDate") or "")[:10]
        return {"queue": int(queue["count"]), **{
            key: describe(key[0], info, registrar) for key, info in zip(self.objects, infos)}}

    def write(self, registrar, verb, key, *children, extension="", facts=None, others=(), **more):
        """`facts` are the object's, and `others` has those of other objects that change."""
        xml = epp_xml.about(key[0], verb.split()[0], key[1], *children) + extension
        return Write(f"{key[0]} {verb}", registrar, xml, {key: facts, **dict(others)}, **more)

    def writes(self):
        """Each must be applied, and looked at, before the next is taken."""
        yield Write("new password", self.rekeyed, password=f"pass phrase of {self.label}")
        yield from self.registration()
        yield from self.changes()
        yield from self.transfers()
        yield from self.deletions()

    def registration(self):
        who = self.losing
        new = {"sponsor": who, "statuses": []}
        yield self.write(
            who, "create", self.contact,
            epp_xml.postal_info("Ann Person", "Oslo", "NO"),
            element("contact:email", "old@example.org"),
            epp_xml.secret("contact", SECRET), facts={**new, "email": "old@example.org"})
        yield self.write(who, "update", self.contact,
                         element("contact:chg", element("contact:email", "new@example.org")),
                         facts={"email": "new@example.org"})
        yield self.write(
            who, "create", self.domain, epp_xml.period(12),
            element("domain:registrant", self.label), epp_xml.secret("domain", SECRET),
            extension=element("secDNS:create", ds_data(1)), charges=1,
            facts={**new, "years": 1, "servers": [], "ds": ["1"]})
        yield self.write(who, "create", self.host, epp_xml.address("8.8.8.1"),
                         facts={**new, "addresses": ["8.8.8.1"]})

    def changes(self):
        who, old_name, new_name = self.losing, self.host[1], self.renamed[1]
        yield self.write(
            who, "update", self.domain,
            element("domain:add", epp_xml.name_servers(old_name),
                    '<domain:status s="clientHold"/>'),
            extension=element("secDNS:update", element("secDNS:rem", ds_data(1)),
                              element("secDNS:add", ds_data(2))),
            facts={"servers": [old_name], "statuses": ["clientHold"], "ds": ["2"]})
        yield self.write(
            who, "update", self.host, element("host:add", epp_xml.address("8.8.8.2")),
            element("host:chg", element("host:name", new_name)),
            others={self.renamed: {**self.objects[self.host], "addresses": ["8.8.8.1", "8.8.8.2"]},
                    self.domain: {"servers": [new_name]}})
        yield self.write(who, "renew", self.domain, element("domain:curExpDate", self.expiry_date),
                         epp_xml.period(12), facts={"years": 2}, charges=1)

    def transfers(self):
        losing, gaining = self.losing, self.gaining
        for who, answer, other in [(losing, "reject", gaining), (gaining, "cancel", losing)]:
            yield self.transfer_request(self.domain)
            yield self.write(who, f"transfer {answer}", self.domain, messages={other: 1},
                             facts={"statuses": ["clientHold"]}, reader=losing,
                             others=self.host_statuses())
        yield self.transfer_request(self.domain, epp_xml.period(12))
        yield self.write(losing, "transfer approve", self.domain, messages={gaining: 1},
                         facts={"sponsor": gaining, "statuses": ["clientHold"], "years": 3},
                         others={self.renamed: {"sponsor": gaining, "statuses": []}},
                         charges=1, reader=gaining)
        yield Write("poll acknowledge", gaining, f'<poll op="ack" msgID="{self.first_message}"/>',
                    messages={gaining: -1})
        yield self.transfer_request(self.contact)
        yield self.write(losing, "transfer approve", self.contact, messages={gaining: 1},
                         facts={"sponsor": gaining, "statuses": []}, reader=gaining)

    def host_statuses(self, *statuses):
        return {self.renamed: {"statuses": list(statuses)}}

    def transfer_request(self, key, period=""):
        return self.write(
            self.gaining, "transfer request", key, period, epp_xml.secret(key[0], SECRET),
            facts={"statuses": [*self.objects[key]["statuses"], "pendingTransfer"]},
            others=self.host_statuses("pendingTransfer") if key == self.domain else (),
            messages={self.losing: 1}, reader=self.losing)

    def deletions(self):
        who = self.gaining
        servers = epp_xml.name_servers(self.renamed[1])
        yield self.write(who, "delete", self.contact)
        yield self.write(who, "update", self.domain,
                         element("domain:rem", servers, '<domain:status s="clientHold"/>'),
                         facts={"servers": [], "statuses": []})
        yield self.write(who, "delete", self.renamed)
        yield self.write(who, "delete", self.domain, facts={"statuses": ["pendingDelete"]},
                         redemption=True)
        restore = epp_xml.about("domain", "update", self.domain[1], "<domain:chg/>")
        yield Write("domain restore", who, restore + epp_xml.RESTORE,
                    {self.domain: {"statuses": []}})
        yield self.write(who, "delete", self.domain)
