"""The values of random EPP commands. It is a part of steps.Steps."""

from model import epp, state
from model.names import DS, HOSTS, SECRETS

WEIGHTS = {"create_domain": 8, "check_domain": 1, "info_domain": 8, "update_domain": 16,
           "renew_domain": 4, "delete_domain": 5, "restore_domain": 2, "request_transfer": 10,
           "query_transfer": 3, "approve_transfer": 2, "reject_transfer": 1.5,
           "cancel_transfer": 1.5, "create_host": 4, "update_host": 5, "delete_host": 4,
           "info_host": 2, "create_contact": 2, "update_contact": 1.5, "delete_contact": 1.5,
           "info_contact": 1.5, "poll": 3, "acknowledge": 3}


def is_open(domain):
    return not (domain.lock or domain.hold or domain.redemption or domain.transfer_to)


class EppSteps:
    def epp_factors(self):
        """For the weights. They favour what has yet to succeed, and what can succeed now."""
        factors = {("epp", command): 2 if self.lacking[f"EPP's {command}"] else 0.6
                   for command in WEIGHTS}
        if self.untried_statuses():
            factors["epp", "update_domain"] = 1.5
        domains = self.registry.domains.values()
        is_pending = any(domain.transfer_to for domain in domains)
        for answer in ("approve", "reject", "cancel"):
            factors["epp", f"{answer}_transfer"] *= 3 if is_pending else 0.3
        if not any(domain.redemption for domain in domains):
            factors["epp", "restore_domain"] = 0.2
        can_move = any(domain.auth and is_open(domain) for domain in domains)
        factors["epp", "request_transfer"] = 1.5 if can_move or is_pending else 0.3
        factors["operator", "maintain"] = 4 if is_pending else 0.5
        return factors

    def untried_statuses(self):
        return [word for word in epp.CLIENT_STATUSES
                if self.lacking[f"EPP's add {word}"] or self.lacking[f"EPP's rem {word}"]]

    def months(self):
        return self.pick([12, 12, 24, 7], [60, 72])

    def additions_and_removals(self, present, choose):
        edits = self.edits(sorted(present), choose, 1, 1, 2)
        return [new for _, new in edits if new], [old for old, _ in edits if old]

    def epp_create_domain(self):
        values = self.some(months=self.months(), servers=self.few(self.known_host, 1, 1, 2, 4),
                           ds=DS[:self.random.randrange(3)])
        values.update({role: self.contact() for role in state.ROLES if self.chance(0.15)})
        return {"name": self.new_name(), "auth": self.random.choice(SECRETS), **values}

    def epp_check_domain(self):
        return {"name": self.new_name()}

    def secret_of(self, domain):
        return self.pick([domain.auth] if domain.auth else [], SECRETS[:2])

    def epp_info_domain(self):
        who, domain = self.who, self.domain()
        if self.chance(0.6):
            return {"name": domain.name}
        self.who = who
        return {"name": domain.name, **self.some(auth=self.secret_of(domain))}

    def status_change(self, domain):
        """One status. Most often it is removed, or the domains would seldom be free to change."""
        present = sorted(epp.client_statuses(domain))
        if present and self.chance(0.7):
            return [], [self.pick({"clientUpdateProhibited"} & set(present), present)]
        word = self.pick(self.untried_statuses() or epp.CLIENT_STATUSES,
                         ["serverHold", "pendingDelete"], 0.95)
        return ([word], []) if self.chance(0.9) else ([], [word])

    def epp_update_domain(self):
        has_status = self.chance(0.4) and any(
            domain.bans for domain in self.registry.domains.values())
        domain = self.domain(lambda domain: domain.bans if has_status else is_open(domain))
        parts = {"statuses": self.status_change(domain),
                 "servers": self.additions_and_removals(domain.servers, self.known_host),
                 "ds": self.additions_and_removals(domain.ds, lambda: self.random.choice(DS)),
                 "auth": self.pick(SECRETS[:2], [""]),
                 "registrant": self.pick([self.contact()], [""])}
        chosen = self.random.choices(list(parts), [7, 2, 1, 3, 1], k=self.pick([1], [2, 3], 0.75))
        return {"name": domain.name, **{key: parts[key] for key in chosen}}

    def epp_renew_domain(self):
        domain = self.domain()
        current = self.pick([domain.expires], [state.add_months(domain.expires, -12)])
        return {"name": domain.name, "current": str(current), **self.some(months=self.months())}

    def epp_delete_domain(self):
        return {"name": self.domain().name}

    def epp_restore_domain(self):
        return {"name": self.domain(lambda domain: domain.redemption).name}

    def epp_request_transfer(self):
        is_wanted = self.pick([is_open], [lambda domain: domain.transfer_to], 0.75)
        domain = self.domain(lambda domain: domain.auth and is_wanted(domain))
        self.who = self.pick([who for who in self.registry.registrars if who != domain.owner],
                             [domain.owner], 0.9)
        return {"name": domain.name, "auth": self.secret_of(domain),
                **self.some(months=self.months())}

    def epp_query_transfer(self):
        who, domain = self.who, self.domain(lambda domain: domain.transfer)
        self.who = who
        return {"name": domain.name, **self.some(auth=self.secret_of(domain))}

    def epp_approve_transfer(self):
        return {"name": self.domain(lambda domain: domain.transfer_to).name}

    epp_reject_transfer = epp_approve_transfer

    def epp_cancel_transfer(self):
        domain = self.domain(lambda domain: domain.transfer_to)
        self.mostly_as(domain.transfer_to)
        return {"name": domain.name}

    def epp_create_host(self):
        values = self.rrp_add_nameserver()
        return {"name": values["name"], "added": values["addresses"]}

    def is_free_host_name(self, name):
        parent = self.registry.parent(name)
        return not self.registry.is_host(name) and (
            parent.owner == self.who if parent else not state.zone_of(name))

    def epp_update_host(self):
        name = self.host(self.pick(self.registry.hosts, [self.known_host()], 0.7))
        present = self.registry.hosts.get(name, state.Host([])).addresses
        edit = dict(zip(("added", "removed"), self.additions_and_removals(present, self.address)))
        others = [other for other in HOSTS if other != name]
        rename = {"new_name": self.pick(list(filter(self.is_free_host_name, others)), others, 0.7)}
        return {"name": name, **self.pick([edit, rename, rename], [{**edit, **rename}])}

    def epp_delete_host(self):
        return {"name": self.host(self.known_host())}

    epp_info_host = epp_delete_host

    def epp_create_contact(self):
        return self.srrp_create_contact()

    def epp_update_contact(self):
        return self.srrp_set_contact()

    def epp_delete_contact(self):
        return {"contact": self.any_contact()}

    epp_info_contact = epp_delete_contact

    def epp_acknowledge(self):
        return {"message": self.pick(["first"], ["acknowledged", "foreign"], 0.7)}
