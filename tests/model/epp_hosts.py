"""EPP's commands on hosts in the model."""

import ipaddress

from model import state
from model.epp_command import EppCommand
from model.state import Host


class HostCommands(EppCommand):
    def require_own_parent(self, name):
        parent = self.registry.parent(name)
        if state.zone_of(name):
            self.refuse(2303, not parent)
        if parent:
            self.refuse(2201, parent.owner != self.who)
            self.refuse(2304, parent.forbids("update") or parent.redemption or parent.transfer_to)

    def own_host(self, name):
        self.stop(2303, not self.registry.is_epp_host(name))
        self.stop(2201, self.registry.sponsor_of_host(name) != self.who)
        host = self.registry.hosts.get(name, Host([]))
        self.refuse(2304, host.lock)
        self.require_own_parent(name)
        return host

    def save_host(self, name, addresses, added, had_addresses=False):
        self.refuse(2306, any(ipaddress.ip_address(address).is_private for address in added))
        if state.zone_of(name) and not addresses:
            users = self.registry.delegated_to(name)
            self.refuse(2003, had_addresses and users or self.registry.parent(name) in users)
        self.refuse(2306, addresses and not state.zone_of(name))
        self.registry.add_host(name, addresses)

    def create_host(self, name, added):
        self.refuse(2302, self.registry.is_epp_host(name))
        self.require_own_parent(name)
        self.save_host(name, self.edit([], added, ()), added)

    def update_host(self, name, added=(), removed=(), new_name=None):
        host, users = self.own_host(name), self.registry.delegated_to(name)
        if new_name:
            self.refuse(2302, self.registry.is_epp_host(new_name))
            self.require_own_parent(new_name)
            self.refuse(2305, not state.zone_of(name) and
                        any(domain.owner != self.who for domain in users))
            self.refuse(2304, any(domain.owner == self.who and (domain.lock or domain.hold)
                                  for domain in self.registry.rename_host(name, new_name)))
        self.registry.hosts.pop(name, None)
        name, addresses = new_name or name, self.edit(host.addresses, added, removed)
        if not state.zone_of(name):
            addresses = added
        self.save_host(name, addresses, added, bool(host.addresses))

    def delete_host(self, name):
        self.own_host(name)
        self.refuse(2305, self.registry.delegated_to(name))
        self.registry.hosts.pop(name, None)

    def info_host(self, name):
        registry = self.registry
        self.stop(2303, not registry.is_epp_host(name))
        host = registry.hosts.get(name, Host([]))
        statuses = ["serverUpdateProhibited", "serverDeleteProhibited"] * host.lock
        parent = registry.parent(name)
        statuses = statuses + ["pendingTransfer"] * bool(parent and parent.transfer_to) or ["ok"]
        statuses += ["linked"] * bool(registry.delegated_to(name))
        return [("clID", registry.sponsor_of_host(name)), *[("status", word) for word in statuses],
                *[("addr", address) for address in host.addresses]]
