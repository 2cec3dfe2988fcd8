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
        self.registry.release(domain)

    def credit(self, amount):
        self.registry.registrars[self.who].balance += amount

    def suspend(self):
        self.registry.registrars[self.who].suspended = True

    def resume(self):
        self.registry.registrars[self.who].suspended = False


def command_line(step):
    undo = "" if step.values.get("on", True) else "un"
    if "host" in step.values:
        return ["host", f"{undo}lock", step.values["host"], *REASON]
    if "name" in step.values:
        return ["domain", undo + step.command, step.values["name"], *REASON]
    return ["registrar", step.command, step.who, *map(state.money, step.values.values())]
