"""What the model's registry holds, and the rules that do not depend on the protocol."""

import calendar
import collections
import datetime
import math
from dataclasses import dataclass, field
from fractions import Fraction

ZONES = {"ex": {"labels": 1, "price": 1000}, "tv": {"labels": 2, "price": 777}}
BLOCKED = "bad"
MAXIMUM_NS = 3
MAXIMUM_MONTHS = 60
GUESS_LIMIT = 3
RESTORE_PRICE = 500
NUMBERS = {"alpha": 500, "beta": 501, "gamma": 502}
ROLES = ("registrant", "tech")
NO_SUCH_DATE = "2033-02-29"


def within(name, ancestor):
    return f".{name}".endswith(f".{ancestor}")


def zone_of(name):
    return next((zone for zone in ZONES if within(name, zone)), None)


def has_place(name):
    return zone_of(name) is not None and 1 <= name.count(".") <= ZONES[zone_of(name)]["labels"]


def is_blocked(name):
    return within(name, f"{BLOCKED}.{zone_of(name)}")


def add_months(date, months):
    year, month = divmod(date.year * 12 + date.month - 1 + months, 12)
    return datetime.date(year, month + 1, min(date.day, calendar.monthrange(year, month + 1)[1]))


def price(name, start, end):
    months = 0
    while add_months(start, months + 1) <= end:
        months += 1
    years = Fraction(months, 12) + Fraction((end - add_months(start, months)).days, 365)
    return math.ceil(ZONES[zone_of(name)]["price"] * years)


def fields_of(person):
    return [("name", f"Person {person} Name"), ("city", "Oslo"), ("country", "NO"),
            ("email", f"person{person}@example.org")]


def money(amount):
    return f"{amount / 100:.2f}"


@dataclass
class Registrar:
    limit: int
    balance: int = 0
    suspended: bool = False
    guesses: list = field(default_factory=list)
    messages: list = field(default_factory=list)  # the names that they are about


@dataclass(eq=False)
class Cluster:
    owner: str
    entries: dict  # name: addresses
    automatic: bool = False  # made by RRP, and removed with its last domain
    unlisted: bool = False  # a copy that only domains in redemption have used
    id: str = None  # learned from the server
    may_be: object = None  # a cluster that the server may have edited instead


@dataclass
class Host:
    addresses: list
    owner: str = None  # only outside the zones
    lock: bool = False


@dataclass(eq=False)
class Contact:
    owner: str
    person: int  # whose name and e-mail address it has; None once it is erased
    id: str = None  # that of a copy is learned from the server
    original: object = None  # the first contact in its line of copies
    earlier: set = field(default_factory=set)  # the persons in its earlier versions
    events: list = field(default_factory=lambda: ["create"])
    deleted: bool = False
    last_person: int = None  # of a deleted one

    @property
    def persons(self):
        return (self.earlier | {self.person}) - {None}

    def keep_version(self, operation):
        self.earlier.add(self.person)
        self.events.append(operation)


@dataclass
class Domain:
    name: str
    owner: str
    created_by: str
    expires: datetime.date
    paid_until: datetime.date
    cluster: Cluster = None
    inactive: bool = False
    auth: str = ""
    term: int = None  # only the SRS sets it
    ds: frozenset = frozenset()
    registrar_lock: bool = False
    lock: bool = False
    hold: bool = False
    redemption: bool = False
    transfer_to: str = None
    transferred: bool = False
    renewals: set = field(default_factory=set)  # the expiry's year before and after each
    history: list = field(default_factory=list)  # who made each change
    contacts: dict = field(default_factory=dict)  # by role

    @property
    def servers(self):
        return list(self.cluster.entries) if self.cluster else []

    @property
    def active(self):
        return not (self.inactive or self.hold or self.redemption)

    @property
    def locked(self):
        return self.registrar_lock or self.lock or self.hold


class Registry:
    def __init__(self, today, limits, has_redemption):
        self.today = today
        self.has_redemption = has_redemption
        self.registrars = {name: Registrar(limit) for name, limit in limits.items()}
        self.domains = {}
        self.clusters = []
        self.hosts = {}
        self.contacts = []  # with the deleted ones, whose events stay
        self.past = collections.defaultdict(list)  # by name: the history of earlier registrations

    def contact(self, contact_id):
        return next((contact for contact in self.contacts if contact.id == contact_id), None)

    def domains_of(self, contact):
        return [domain for domain in self.domains.values() if contact in domain.contacts.values()]

    def copy_contacts(self, domain, gaining):
        copies = {contact: Contact(gaining, contact.person, original=contact.original or contact)
                  for contact in domain.contacts.values()}
        self.contacts += copies.values()
        domain.contacts = {role: copies[contact] for role, contact in domain.contacts.items()}

    def parent(self, host):
        return next((found for name, found in self.domains.items() if within(host, name)), None)

    def in_the_way(self, name):
        return next((found for other, found in self.domains.items()
                     if within(name, other) or within(other, name)), None)

    def users(self, cluster):
        return [domain for domain in self.domains.values() if domain.cluster is cluster]

    def delegated_to(self, host):
        return [domain for domain in self.domains.values() if host in domain.servers]

    def dependent_owners(self, domain):
        """The registrars of the other domains that are delegated to a name within it."""
        return {other.owner for other in self.domains.values() if other is not domain
                for server in other.servers if within(server, domain.name)}

    def serves_others(self, domain):
        return bool(self.dependent_owners(domain))

    def is_date_allowed(self, date):
        return self.today < date <= add_months(self.today, MAXIMUM_MONTHS)

    def charge(self, who, amount):
        """Returns whether the registrar can afford it."""
        registrar = self.registrars[who]
        registrar.balance -= amount
        return amount == 0 or registrar.balance >= -registrar.limit

    def set_expiry(self, domain, date):
        amount = price(domain.name, domain.paid_until, date) if date > domain.paid_until else 0
        if self.today < domain.expires < date:
            domain.renewals.add((domain.expires.year, date.year))
        domain.expires, domain.paid_until = date, max(date, domain.paid_until)
        return self.charge(domain.owner, amount)

    def register(self, who, name):
        self.domains[name] = Domain(name, who, who, self.today, self.today, history=[who])
        return self.domains[name]

    def tell(self, domain, *registrars):
        for registrar in registrars:
            self.registrars[registrar].messages.append(domain.name)

    def change(self, domain, who, **values):
        if any(getattr(domain, name) != value for name, value in values.items()):
            vars(domain).update(values)
            self.record(domain, who)

    def record(self, domain, who):
        domain.history.append(who)
        if who != domain.owner:
            self.tell(domain, domain.owner)

    def new_cluster(self, owner, entries, **options):
        self.clusters.append(Cluster(owner, dict(entries), **options))
        return self.clusters[-1]

    def spare_deleted_users(self, cluster):
        """Before a cluster changes, its domains that are in redemption get a copy of it."""
        deleted = [domain for domain in self.users(cluster) if domain.redemption]
        copy = deleted and self.new_cluster(cluster.owner, cluster.entries, automatic=True,
                                            unlisted=True)
        for domain in deleted:
            domain.cluster = copy

    def drop_unused_clusters(self):
        self.clusters = [cluster for cluster in self.clusters
                         if not cluster.automatic or self.users(cluster)]
        for cluster in self.clusters:
            if not cluster.automatic or not all(user.redemption for user in self.users(cluster)):
                cluster.unlisted = False

    def has_locked_host(self, domain):
        return any(host.lock and within(name, domain.name) for name, host in self.hosts.items())

    def release(self, domain, who):
        self.past[domain.name] += [*domain.history, who]
        self.end_pending_transfer(domain)
        del self.domains[domain.name]
        self.hosts = {name: host for name, host in self.hosts.items()
                      if not within(name, domain.name)}

    def delete(self, domain):
        if self.has_redemption:
            self.end_pending_transfer(domain)
            self.change(domain, domain.owner, redemption=True)
        else:
            self.release(domain, domain.owner)

    def end_pending_transfer(self, domain):
        if domain.transfer_to:
            self.tell(domain, domain.transfer_to)
        domain.transfer_to = None

    def hand_over(self, domain, gaining, who):
        if domain.cluster:
            domain.cluster = self.new_cluster(gaining, domain.cluster.entries,
                                              automatic=who != gaining and domain.cluster.automatic)
        self.copy_contacts(domain, gaining)
        if domain.transfer_to == gaining:
            domain.transfer_to = None
        self.end_pending_transfer(domain)
        self.tell(domain, domain.owner, *[gaining] * (who != gaining))
        vars(domain).update(owner=gaining, auth="", term=None, transferred=True)
        domain.history.append(who)

    def zone(self, zone):
        """The records below the zone's own name."""
        records = set()
        for domain in self.domains.values():
            if zone_of(domain.name) == zone and domain.active and domain.servers:
                records |= {(f"{domain.name}.", "NS", f"{server}.") for server in domain.servers}
                records |= {(f"{domain.name}.", "DS", ds) for ds in domain.ds}
                records |= {(f"{server}.", "AAAA" if ":" in address else "A", address)
                            for server in domain.servers
                            if server in self.hosts and zone_of(server) == zone
                            and not self.parent(server).hold
                            for address in self.hosts[server].addresses}
        return sorted(records)


class Refused(Exception):
    """Ends a command, after a refusal that leaves nothing more to check."""


class Command:
    """One registrar's command on a registry, which is thrown away if there is any refusal.

    The specifications seldom say which of two faults is reported, so all are collected. Each method
    of a subclass is a command, and returns the reply's attributes as a list of pairs.
    """

    def __init__(self, registry, who):
        self.registry = registry
        self.who = who
        self.code = 200
        self.refusals = set()

    def refuse(self, code, condition=True):
        if condition:
            self.refusals.add(code)

    def stop(self, code, condition=True):
        if condition:
            self.refusals.add(code)
            raise Refused

    def settle(self):
        """What has been refused so far comes before all that follows."""
        if self.refusals:
            raise Refused
