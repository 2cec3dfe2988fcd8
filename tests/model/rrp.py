"""RRP's commands in the model. An edit is a pair: the old value and the new, or None for either."""

import ipaddress

from model import state
from model.command import Command
from model.state import Host

OWN_STATUSES = {"REGISTRAR-LOCK": "registrar_lock", "REGISTRAR-HOLD": "inactive"}


def statuses(domain):
    found = [word for word, member in OWN_STATUSES.items() if getattr(domain, member)]
    found += ["REGISTRY-LOCK"] * domain.lock
    found += ["REGISTRY-HOLD"] * (domain.hold or domain.redemption)
    return found or ["ACTIVE"]


def expiry(domain):
    return ("registration expiration date", f"{domain.expires} 00:00:00.0")


class Rrp(Command):
    def find(self, name):
        self.stop(545, name not in self.registry.domains)
        return self.registry.domains[name]

    def own(self, name):
        domain = self.find(name)
        self.stop(531, domain.owner != self.who)
        return domain

    def require_free(self, domain, operation):
        self.refuse(552, domain.lock or operation in domain.bans or domain.redemption)
        self.refuse(544, domain.hold or domain.inactive)

    def edit(self, values, edits):
        """No value is in two edits, so their order matters only to the order of the result."""
        for old, new in edits:
            self.refuse(542, old and old not in values)
            self.refuse(540, new in values)
            values = [new if value == old else value for value in values] if old else [*values, new]
            values = [value for value in values if value]
        return values

    def delegate(self, domain, edits):
        servers = self.edit(domain.servers, edits)
        for new in [new for _, new in edits if new and not self.registry.has_glue(new)]:
            self.refuse(545, not self.registry.is_host(new) or state.within(new, domain.name))
        self.refuse(541, len(servers) > state.MAXIMUM_NS)
        return self.registry.delegate(domain, servers)

    def add_domain(self, name, years=None, servers=()):
        registry = self.registry
        expires = state.add_months(registry.today, 12 * (years or 1))
        self.refuse(541, not registry.is_date_allowed(expires))
        self.refuse(540, len(set(servers)) < len(servers))
        self.stop(541, not state.has_place(name))
        other = registry.in_the_way(name)
        self.stop(554 if other and (other.name, other.owner) == (name, self.who) else 540, other)
        self.stop(541, state.is_blocked(name))
        domain = registry.register(self.who, name)
        self.delegate(domain, [(None, server) for server in servers])
        self.refuse(546, not registry.set_expiry(domain, expires))
        return [expiry(domain), ("status", "ACTIVE")]

    def check_domain(self, name):
        self.stop(541, not state.has_place(name))
        self.code = 211 if self.registry.in_the_way(name) or state.is_blocked(name) else 210

    def del_domain(self, name):
        domain = self.own(name)
        self.require_free(domain, "delete")
        self.refuse(553, domain.transfer_to)
        self.refuse(557, self.registry.has_locked_host(domain))
        self.refuse(533, self.registry.serves_others(domain))
        self.registry.delete(domain)

    def mod_domain(self, name, servers=(), status=()):
        self.refuse(543, any(word not in OWN_STATUSES for edit in status for word in edit if word))
        domain = self.own(name)
        self.refuse(553, domain.transfer_to)
        self.refuse(552, domain.lock or domain.redemption)
        self.refuse(544, domain.hold)
        before = set(statuses(domain)) & set(OWN_STATUSES)
        # A lock of which only some bans are set can be added, to set the rest.
        if not domain.bans >= state.REGISTRAR_LOCK and (None, "REGISTRAR-LOCK") in status:
            before.discard("REGISTRAR-LOCK")
        after = set(self.edit(before, status))
        if servers:
            self.refuse(552, "update" in domain.bans and "REGISTRAR-LOCK" in after)
            self.refuse(544, "REGISTRAR-HOLD" in before & after)
        domain.inactive = "REGISTRAR-HOLD" in after
        if "REGISTRAR-LOCK" in after - before:
            domain.bans |= state.REGISTRAR_LOCK
        if "REGISTRAR-LOCK" in before - after:
            domain.bans -= state.REGISTRAR_LOCK
        if self.delegate(domain, servers) or before != after:
            self.registry.record(domain, self.who)

    def renew_domain(self, name, years=None, current=None):
        domain = self.own(name)
        self.refuse(548, domain.redemption or "renew" in domain.bans)
        self.refuse(553, domain.transfer_to)
        if current and current != domain.expires.year:
            self.refuse(555, any(before <= current for before, _ in domain.renewals))
            repeated = (current, current + years) in domain.renewals
            self.refuse(541, not repeated or domain.expires.year < current + years)
            self.settle()
        expires = state.add_months(domain.expires, 12 * (years or 1))
        self.refuse(556, not self.registry.is_date_allowed(expires))
        self.refuse(546, not self.registry.set_expiry(domain, expires))
        self.registry.record(domain, self.who)
        return [expiry(domain)]

    def status_domain(self, name):
        domain = self.own(name)
        transfer_date = ("registrar transfer date", f"{domain.transferred}.0")
        return [*[("nameserver", server) for server in domain.servers], expiry(domain),
                ("registrar", domain.owner), *[("status", word) for word in statuses(domain)],
                *[transfer_date] * bool(domain.transferred),
                ("created date", f"{domain.created}.0"), ("created by", domain.created_by),
                ("updated date", f"{domain.updated}.0"), ("updated by", domain.history[-1])]

    def transfer_domain(self, name, approve=None):
        domain = self.find(name)
        asking = domain.transfer_to
        if approve is None:
            self.refuse(541, domain.owner == self.who)
            self.refuse(536, asking)
            self.require_free(domain, "transfer")
            self.registry.request_transfer(domain, self.who)
            return
        self.refuse(531, self.who not in (domain.owner, None if approve else asking))
        self.stop(534, not asking)
        if approve:
            self.require_free(domain, "transfer")
            self.refuse(552, self.registry.gainer_is_barred(domain))
            self.registry.approve_transfer(domain, "clientApproved", self.who)
        else:
            status = "clientCancelled" if self.who == asking else "clientRejected"
            self.registry.decline_transfer(domain, status, self.who)

    def check_addresses(self, name, addresses, added):
        self.refuse(535, any(ipaddress.ip_address(address).is_private for address in added))
        self.refuse(540, any(set(added) & set(host.addresses)
                             for other, host in self.registry.hosts.items() if other != name))
        self.refuse(504, state.zone_of(name) and not addresses)
        self.refuse(541, addresses and not state.zone_of(name))

    def require_own_parent(self, name, locked):
        parent = self.registry.parent(name)
        if state.zone_of(name):
            self.refuse(550, not parent)
        if parent:
            self.refuse(531, parent.owner != self.who)
            self.refuse(locked, parent.forbids("update") or not parent.active)

    def own_host(self, name):
        self.stop(545, name not in self.registry.hosts)
        host = self.registry.hosts[name]
        self.stop(531, self.who != (self.registry.parent(name) or host).owner)
        return host

    def add_nameserver(self, name, addresses=()):
        self.refuse(540, name in self.registry.hosts or len(set(addresses)) < len(addresses))
        self.require_own_parent(name, locked=531)
        self.check_addresses(name, addresses, addresses)
        self.registry.add_host(name, addresses)

    def check_nameserver(self, name):
        self.code = 213 if name in self.registry.hosts else 212
        host = self.registry.hosts.get(name, Host([]))
        return [("ipaddress", address) for address in host.addresses]

    def del_nameserver(self, name):
        self.refuse(557, self.own_host(name).lock)
        self.require_own_parent(name, locked=551)
        self.refuse(532, self.registry.delegated_to(name))
        self.registry.hosts.pop(name, None)

    def rename(self, name, new_name):
        self.refuse(540, new_name in self.registry.hosts)
        self.require_own_parent(new_name, locked=551)
        self.refuse(531, not state.zone_of(name) and
                    any(domain.owner != self.who for domain in self.registry.delegated_to(name)))
        self.refuse(552, any(domain.owner == self.who and domain.forbids("update")
                             for domain in self.registry.rename_host(name, new_name)))

    def mod_nameserver(self, name, new_name=None, addresses=()):
        host = self.own_host(name)
        self.refuse(557, host.lock)
        self.require_own_parent(name, locked=551)
        if new_name:
            self.rename(name, new_name)
        self.registry.hosts.pop(name, None)
        name = new_name or name
        edited = self.edit(host.addresses, addresses)
        self.check_addresses(name, edited, [new for _, new in addresses if new])
        self.registry.add_host(name, edited)

    def status_nameserver(self, name):
        return [("registrar", self.who),
                *[("ipaddress", address) for address in self.own_host(name).addresses]]
