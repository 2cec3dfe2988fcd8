"""EPP's commands in the model. A reply's attributes are named as its elements are."""

from model import state
from model.epp_command import EppCommand
from model.epp_hosts import HostCommands
from model.epp_transfers import TransferCommands
from model.state import Contact

BANS = {f"client{ban.title()}Prohibited": ban for ban in ("update", "delete", "transfer", "renew")}
CLIENT_STATUSES = [*BANS, "clientHold"]


def client_statuses(domain):
    found = {word for word, ban in BANS.items() if ban in domain.bans}
    return found | {"clientHold"} if domain.inactive else found


def statuses(domain):
    found = client_statuses(domain)
    if domain.lock or domain.hold:
        found |= {f"server{ban.title()}Prohibited" for ban in state.REGISTRAR_LOCK}
    if domain.redemption:
        found -= {"clientDeleteProhibited", "serverDeleteProhibited"}
    return found | {word for word, holds in [
        ("serverHold", domain.hold), ("pendingDelete", domain.redemption),
        ("pendingTransfer", domain.transfer_to), ("inactive", not domain.servers)] if holds
    } or {"ok"}


class DomainCommands(EppCommand):
    def check_domain(self, name):
        free = state.has_place(name) and not (self.registry.in_the_way(name) or
                                              state.is_blocked(name))
        return [("avail", str(int(free)))]

    def delegate(self, domain, added, removed):
        servers = self.edit(domain.servers, added, removed)
        self.refuse(2303, not all(map(self.registry.is_epp_host, added)))
        self.refuse(2306, len(servers) > state.MAXIMUM_NS)
        self.refuse(2306, any(state.within(name, domain.name) and not self.registry.has_glue(name)
                              for name in added if name in self.registry.hosts))
        return self.registry.delegate(domain, servers)

    def choose_contact(self, domain, role, contact_id):
        chosen = {other: contact for other, contact in domain.contacts.items() if other != role}
        if contact_id:
            chosen[role] = contact = self.own_contact(contact_id)
            self.refuse(2306, contact.person is None and domain.contacts.get(role) is not contact)
        domain.contacts = chosen

    def create_domain(self, name, auth, months=12, servers=(), ds=(), **roles):
        registry = self.registry
        expires = state.add_months(registry.today, months)
        self.refuse(2306, not registry.is_date_allowed(expires))
        self.refuse(2306, len(set(servers)) < len(servers))
        self.stop(2306, not state.has_place(name))
        self.stop(2302, registry.in_the_way(name))
        self.stop(2306, state.is_blocked(name))
        domain = registry.register(self.who, name)
        vars(domain).update(auth=auth, ds=frozenset(ds), expiry_time=registry.now.time())
        self.refuse(2104, not registry.set_expiry(domain, expires))
        self.delegate(domain, servers, ())
        for role, contact_id in roles.items():
            self.choose_contact(domain, role, contact_id)
        return [("crDate", domain.created), ("exDate", domain.expiry)]

    def set_statuses(self, domain, added, removed):
        self.refuse(2306, not {*added, *removed} <= set(CLIENT_STATUSES))
        words = self.edit(client_statuses(domain), added, removed)
        domain.inactive = "clientHold" in words
        domain.bans = frozenset(BANS[word] for word in words if word in BANS)

    def update_domain(self, name, statuses=((), ()), servers=((), ()), ds=((), ()), auth=None,
                      registrant=None):
        """Each pair is what to add and what to remove."""
        domain = self.own(name)
        before = dict(vars(domain))
        self.refuse(2304, domain.lock or domain.hold or domain.redemption)
        self.refuse(2304, "update" in domain.bans and "clientUpdateProhibited" not in statuses[1])
        ends_transfer = "clientTransferProhibited" in statuses[0] and not (
            any(servers) or any(ds) or auth is not None or registrant is not None)
        self.refuse(2304, domain.transfer_to and not ends_transfer)
        self.set_statuses(domain, *statuses)
        self.delegate(domain, *servers)
        domain.ds = frozenset(self.edit(domain.ds, *ds))
        domain.auth = domain.auth if auth is None else auth
        if registrant is not None:
            self.choose_contact(domain, "registrant", registrant)
        self.registry.end_transfer_by_lock(domain)
        if auth or vars(domain) != before:
            self.registry.record(domain, self.who)

    def renew_domain(self, name, current, months=12):
        domain = self.own(name)
        expires = state.add_months(domain.expires, months)
        self.refuse(2304, domain.redemption or "renew" in domain.bans)
        self.refuse(2306, current != str(domain.expires))
        self.refuse(2306, not self.registry.is_date_allowed(expires))
        self.refuse(2104, not self.registry.set_expiry(domain, expires))
        self.registry.record(domain, self.who)
        return [("exDate", domain.expiry)]

    def delete_domain(self, name):
        domain = self.own(name)
        self.refuse(2304, domain.forbids("delete") or domain.redemption or domain.transfer_to)
        self.refuse(2305, self.registry.hosts_below(domain) or self.registry.serves_others(domain))
        self.registry.delete(domain)
        self.code = 1001 if domain.redemption else 1000

    def restore_domain(self, name):
        domain = self.own(name)
        self.refuse(2304, not domain.redemption or domain.lock or domain.hold)
        self.refuse(2104, not self.registry.restore(domain))
        return [("rgpStatus", "pendingRestore")]

    def info_domain(self, name, auth=None):
        domain = self.find(name)
        if auth:
            self.check_secret(domain, auth)
        public = [("clID", domain.owner), ("crDate", domain.created), ("exDate", domain.expiry),
                  *[("status", word) for word in statuses(domain)],
                  *[("rgpStatus", "redemptionPeriod")] * domain.redemption,
                  *[("hostObj", server) for server in domain.servers],
                  *[("dsData", ds) for ds in domain.ds],
                  *[("trDate", domain.transferred)] * bool(domain.transferred)]
        if domain.owner != self.who and not auth:
            return public
        return [*public, ("crID", domain.created_by), *domain.contacts.items(),
                *[("host", host) for host in self.registry.hosts_below(domain)],
                *[("authInfo", "")] * bool(domain.auth and domain.owner == self.who)]


class ContactCommands(EppCommand):
    def create_contact(self, contact, person):
        self.stop(2302, self.registry.contact(contact))
        self.registry.contacts.append(Contact(self.who, self.registry.today, person, id=contact))
        return [("crDate", self.registry.now)]

    def update_contact(self, contact, person):
        contact = self.own_contact(contact)
        users = self.registry.domains_of(contact)
        self.refuse(2304, any(domain.lock or domain.hold for domain in users))
        contact.replace_person(person)

    def delete_contact(self, contact):
        contact = self.own_contact(contact)
        self.refuse(2305, self.registry.domains_of(contact))
        contact.delete()

    def info_contact(self, contact):
        contact = self.own_contact(contact)
        return [("clID", self.who), ("is linked", bool(self.registry.domains_of(contact))),
                *(state.fields_of(contact.person) if contact.person else [])]


class Epp(DomainCommands, TransferCommands, HostCommands, ContactCommands):
    def poll(self):
        queue = self.registry.registrars[self.who].queue
        self.code = 1301 if queue else 1300
        return [("count", str(len(queue))), ("about", queue[0])] if queue else []

    def acknowledge(self, message):
        """`message` is "first", "acknowledged" or "foreign"."""
        queue = self.registry.registrars[self.who].queue
        self.stop(2303, message != "first" or not queue)
        del queue[0]
        return [("count", str(len(queue)))] if queue else []
