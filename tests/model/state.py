"""The model's records, and the terms of its zones."""

import calendar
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
TRANSFER_TIMEOUT = datetime.timedelta(days=1)
REGISTRAR_LOCK = frozenset({"update", "delete", "transfer"})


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
    queue: list = field(default_factory=list)  # the same for EPP's poll, until acknowledged

    def can_pay(self, amount):
        return amount == 0 or self.balance - amount >= -self.limit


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
    created: datetime.date
    person: int  # whose name and e-mail address it has; None once it is erased
    id: str = None  # that of a copy is learned from the server
    original: object = None  # the first contact in its line of copies
    earlier: set = field(default_factory=set)  # the persons in its earlier versions
    events: list = field(default_factory=lambda: ["create"])
    deleted: bool = False
    last_person: int = None  # of a deleted one
    erased: datetime.date = None

    @property
    def persons(self):
        return (self.earlier | {self.person}) - {None}

    def replace_person(self, person):
        self.keep_version("update")
        self.person, self.erased = person, None

    def delete(self):
        self.keep_version("delete")
        self.last_person, self.person, self.deleted = self.person, None, True

    def keep_version(self, operation):
        self.earlier.add(self.person)
        self.events.append(operation)


@dataclass
class Transfer:
    gaining: str
    losing: str
    requested: datetime.datetime
    months: int = 0  # to add when it completes
    price: int = 0  # of those months at the request, and the most that they may cost
    has_secret: bool = False
    status: str = "pending"  # or another trStatus of RFC 5730
    settled: datetime.datetime = None
    expiry: datetime.datetime = None  # that it gave, if it added a period


@dataclass
class Domain:
    name: str
    owner: str
    created_by: str
    created: datetime.datetime
    expires: datetime.date
    paid_until: datetime.date
    expiry_time: datetime.time = datetime.time()
    cluster: Cluster = None
    inactive: bool = False
    auth: str = ""
    term: int = None  # only the SRS sets it
    ds: frozenset = frozenset()
    bans: frozenset = frozenset()  # the sponsor's: update, delete, transfer and renew
    lock: bool = False
    hold: bool = False
    redemption: bool = False
    transfer: Transfer = None  # the latest
    transferred: datetime.datetime = None
    updated: datetime.datetime = None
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
    def expiry(self):
        return datetime.datetime.combine(self.expires, self.expiry_time)

    @property
    def registrar_lock(self):
        return bool(self.bans & REGISTRAR_LOCK)

    @property
    def transfer_to(self):
        return self.transfer.gaining if self.transfer and not self.transfer.settled else None

    def price_until(self, date):
        return price(self.name, self.paid_until, date) if date > self.paid_until else 0

    def forbids(self, operation):
        """Returns whether a ban, or the operator, stops an update, a deletion or a transfer."""
        return operation in self.bans or self.lock or self.hold
