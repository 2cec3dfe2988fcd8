"""srrpadm's commands in the model. A refusal is the exit status 1."""

import datetime

from model import state
from model.command import Command

LIFE_CYCLE = "registry"
REASON = ["--reason", "a trial"]


class Operator(Command):
    def __init__(self, registry, who):
        super().__init__(registry, who)
        registry.actor = None

    def find(self, name):
        self.stop(1, name not in self.registry.domains)
        return self.registry.domains[name]

    def switch(self, domain, member, on):
        self.refuse(1, not on and not getattr(domain, member))
        if member == "hold" and on != domain.hold:
            self.registry.tell(domain, *self.registry.dependent_owners(domain))
        setattr(domain, member, on)
        self.registry.end_transfer_by_lock(domain)
        self.registry.record(domain, "operator")

    def lock(self, name, on):
        self.switch(self.find(name), "lock", on)

    def hold(self, name, on):
        self.switch(self.find(name), "hold", on)

    def lock_host(self, host, on):
        self.stop(1, host not in self.registry.hosts)
        found = self.registry.hosts[host]
        found.lock = on
        self.registry.tell_of(host, (self.registry.parent(host) or found).owner)

    def delete(self, name):
        domain = self.find(name)
        self.refuse(1, self.registry.serves_others(domain))
        self.registry.tell(domain, domain.owner)
        self.registry.release(domain, "operator")

    def wipe(self, contact):
        contact.person, contact.earlier = None, set()
        contact.erased = contact.erased or self.registry.today
        contact.events.append("erase")
        if not contact.deleted:
            self.registry.tell_of(contact.id, contact.owner)

    def erase(self, contact):
        """Of the contact's copies, only what is of its last person goes."""
        target = self.registry.contact(contact)
        self.stop(1, not target)
        persons = {target.last_person if target.deleted else target.person} & target.persons
        line = target.original or target
        self.wipe(target)
        for other in self.registry.contacts:
            if other is target or (other.original or other) is not line:
                continue
            if other.person in persons:
                self.wipe(other)
                continue
            if other.deleted and other.earlier & persons:
                other.events.append("erase")
            other.earlier -= persons

    def maintain(self, minutes):
        """The clock goes on first. Nothing but a transfer is ever due, by the trial's settings."""
        registry = self.registry
        registry.now += datetime.timedelta(minutes=minutes)
        due = [domain for domain in registry.domains.values() if domain.transfer_to and
               domain.transfer.requested + state.TRANSFER_TIMEOUT <= registry.now]
        due.sort(key=lambda domain: (domain.transfer.requested, domain.name.split(".")[::-1]))
        for domain in due:
            if domain.transfer.has_secret and not registry.registrars[domain.transfer_to].suspended:
                registry.approve_transfer(domain, "serverApproved", LIFE_CYCLE)
            else:
                registry.decline_transfer(domain, "serverCancelled", LIFE_CYCLE)
        for registrar in registry.registrars.values():
            registrar.guesses.clear()

    def credit(self, amount):
        self.registry.queue_message(self.who, self.who)
        self.registry.registrars[self.who].balance += amount

    def set_suspended(self, suspended):
        registrar = self.registry.registrars[self.who]
        if registrar.suspended != suspended:
            self.registry.queue_message(self.who, self.who)
        registrar.suspended = suspended

    def suspend(self):
        self.set_suspended(True)

    def resume(self):
        self.set_suspended(False)


def command_line(step):
    undo = "" if step.values.get("on", True) else "un"
    if step.command == "maintain":
        return ["maintain"]
    if "contact" in step.values:
        return ["contact", "erase", step.values["contact"], *REASON]
    if "host" in step.values:
        return ["host", f"{undo}lock", step.values["host"], *REASON]
    if "name" in step.values:
        return ["domain", undo + step.command, step.values["name"], *REASON]
    return ["registrar", step.command, step.who, *map(state.money, step.values.values())]
