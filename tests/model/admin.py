"""srrpadm's commands in the model. A refusal is the exit status 1."""

from model import state

REASON = ["--reason", "a trial"]


class Operator(state.Command):
    def find(self, name):
        self.stop(1, name not in self.registry.domains)
        return self.registry.domains[name]

    def switch(self, domain, member, on):
        self.refuse(1, not on and not getattr(domain, member))
        if member == "hold" and on != domain.hold:
            self.registry.tell(domain, *self.registry.dependent_owners(domain))
        setattr(domain, member, on)
        if on and domain.transfer_to:
            self.registry.tell(domain, domain.owner)
            self.registry.end_pending_transfer(domain)
        self.registry.record(domain, "operator")

    def lock(self, name, on):
        self.switch(self.find(name), "lock", on)

    def hold(self, name, on):
        self.switch(self.find(name), "hold", on)

    def lock_host(self, host, on):
        self.stop(1, host not in self.registry.hosts)
        found = self.registry.hosts[host]
        found.lock = on
        self.registry.registrars[(self.registry.parent(host) or found).owner].messages.append(host)

    def delete(self, name):
        domain = self.find(name)
        self.refuse(1, self.registry.serves_others(domain))
        self.registry.tell(domain, domain.owner)
        self.registry.release(domain, "operator")

    def wipe(self, contact):
        contact.person, contact.earlier = None, set()
        contact.events.append("erase")
        if not contact.deleted:
            self.registry.registrars[contact.owner].messages.append(contact.id)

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

    def credit(self, amount):
        self.registry.registrars[self.who].balance += amount

    def suspend(self):
        self.registry.registrars[self.who].suspended = True

    def resume(self):
        self.registry.registrars[self.who].suspended = False


def command_line(step):
    undo = "" if step.values.get("on", True) else "un"
    if "contact" in step.values:
        return ["contact", "erase", step.values["contact"], *REASON]
    if "host" in step.values:
        return ["host", f"{undo}lock", step.values["host"], *REASON]
    if "name" in step.values:
        return ["domain", undo + step.command, step.values["name"], *REASON]
    return ["registrar", step.command, step.who, *map(state.money, step.values.values())]
