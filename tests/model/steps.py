"""Random commands. They look at the model, so that many succeed and all kinds of refusal occur."""

import datetime
import itertools
from dataclasses import dataclass

from model import epp_steps, state
from model.names import ADDRESSES, DOMAINS, DS, HOSTS, ODD_DOMAINS, SECRETS

STATUSES = ["REGISTRAR-LOCK", "REGISTRAR-HOLD"]
SPECIFIC = ["expire-date", "expiry-date", "status", "cluster-id", "registrar-id", "ds", "condition",
            "created-date", "domain-name", "domain-auth", "registrant"]


@dataclass
class Step:
    protocol: str  # srrp, rrp, srs, epp or operator
    who: str
    command: str  # the name of the model's method
    values: dict


class Steps(epp_steps.EppSteps):
    """Each method named PROTOCOL_COMMAND gives the values for a command, and may change `who`."""

    WEIGHTS = {
        "srrp": {"create_domain": 12, "create_cluster": 2, "set_expire": 4, "set_cluster": 6,
                 "set_status": 4, "set_nameservers": 6, "set_password": 3, "set_dnssec": 2,
                 "delete_domain": 6, "restore_domain": 2, "delete_cluster": 5,
                 "transfer_domain": 4, "query_domain": 8, "query_cluster": 4, "check_domain": 1,
                 "list_domains": 1, "list_clusters": 2, "list_messages": 1, "status_account": 1,
                 "status_defaults": 0.3, "create_contact": 4, "set_contact": 3,
                 "delete_contact": 2, "query_contact": 2, "list_contacts": 0.5, "set_contacts": 6},
        "rrp": {"add_domain": 8, "check_domain": 2, "del_domain": 5, "mod_domain": 14,
                "renew_domain": 5, "status_domain": 4, "transfer_domain": 7, "add_nameserver": 8,
                "check_nameserver": 2, "del_nameserver": 4, "mod_nameserver": 8,
                "status_nameserver": 2},
        "srs": {"create": 5, "update": 10, "query": 1.5},
        "epp": epp_steps.WEIGHTS,
        "operator": {"lock": 2, "hold": 2, "lock_host": 1.5, "credit": 1.5, "suspend": 1,
                     "delete": 1.5, "erase": 1, "maintain": 2},
    }

    def __init__(self, random, protocols, lacking):
        """`lacking` has the goals that the run has yet to reach."""
        self.random, self.protocols, self.lacking = random, protocols, lacking
        self.cluster_ids = []  # all that there have been
        self.persons = itertools.count(1)

    def next(self, registry):
        self.registry = registry
        self.who = self.random.choice(list(registry.registrars))
        suspended = [name for name, found in registry.registrars.items() if found.suspended]
        if suspended and self.chance(0.15):
            return Step("operator", suspended[0], "resume", {})
        weights = {(protocol, command): weight for protocol in (*self.protocols, "operator")
                   for command, weight in self.WEIGHTS[protocol].items()}
        for key, factor in self.epp_factors().items():
            weights[key] *= factor
        protocol, command = self.random.choices(list(weights), list(weights.values()))[0]
        values = getattr(self, f"{protocol}_{command}", dict)()
        return Step(protocol, self.who, command, values)

    def chance(self, share):
        return self.random.random() < share

    def some(self, **values):
        return {name: value for name, value in values.items() if self.chance(0.5)}

    def pick(self, likely, others, share=0.85):
        return self.random.choice(list(likely) if likely and self.chance(share) else others)

    def few(self, choose, *counts):
        return [choose() for _ in range(self.random.choice(counts))]

    def mostly_as(self, owner):
        if owner and self.chance(0.9):
            self.who = owner

    def new_name(self):
        free = [name for name in DOMAINS if not self.registry.in_the_way(name)]
        return self.pick(free, DOMAINS + ODD_DOMAINS, 0.7)

    def domain(self, wanted=lambda domain: True):
        """A name and its domain, which is a stand-in if there is none."""
        domains = self.registry.domains
        name = self.pick([name for name in domains if wanted(domains[name])], DOMAINS)
        now, today = self.registry.now, self.registry.today
        domain = domains.get(name) or state.Domain(name, self.who, self.who, now, today, today)
        self.mostly_as(domain.owner)
        return domain

    def cluster(self):
        own = [cluster.id for cluster in self.registry.clusters if cluster.owner == self.who]
        return self.pick(own, [*self.cluster_ids, "99999999"])

    def any_cluster(self):
        used = [domain.cluster for domain in self.registry.domains.values() if domain.cluster]
        cluster = self.pick(used, [None], 0.6)
        self.mostly_as(cluster and cluster.owner)
        return cluster.id if cluster else self.cluster()

    def date(self):
        today = self.registry.today
        limit = state.add_months(today, state.MAXIMUM_MONTHS)
        day = datetime.timedelta(1)
        return str(self.pick([today + day * self.random.randrange(1, 900)],
                             [today, today + day, limit, limit + day, state.NO_SUCH_DATE], 0.75))

    def servers(self):
        names = self.random.sample(HOSTS, self.pick([1, 1, 2, 2, 3], [0, 4]))
        names += names[:self.chance(0.03)]
        return [(name, self.random.sample(ADDRESSES, self.pick([1, 1, 2], [0], 0.75)))
                for name in names]

    def known_host(self):
        used = [name for domain in self.registry.domains.values() for name in domain.servers]
        return self.pick([*self.registry.hosts, *used], HOSTS)

    def host(self, name):
        parent, host = self.registry.parent(name), self.registry.hosts.get(name)
        self.mostly_as(parent.owner if parent else host and host.owner)
        return name

    def edits(self, present, choose, *counts):
        """No value is named twice, since the RFC gives the lines no order."""
        edits, named = [], set()
        for _ in range(self.random.choice(counts)):
            old, new = self.pick(present, [choose()]), choose()
            edit = self.random.choice([(None, new), (None, new), (old, None), (old, new)])
            if not named & set(edit) and edit[0] != edit[1]:
                edits.append(edit)
                named |= set(edit) - {None}
        return edits or [(None, choose())]

    def srrp_create_domain(self):
        values = self.some(date=self.date(), auth=self.random.choice(SECRETS),
                           status=self.pick(["active"], ["inactive"], 0.6))
        values.update({"cluster": self.cluster()} if self.chance(0.3) else {})
        values.update({"servers": self.servers()} if self.chance(0.7) else {})
        values.update({"registrant": self.contact()} if self.chance(0.2) else {})
        return {"name": self.new_name(), **values}

    def contact(self):
        contacts = self.registry.contacts
        own = [found.id for found in contacts if found.owner == self.who and not found.deleted]
        return self.pick(own, [*(found.id for found in contacts), "nobody"])

    def any_contact(self):
        used = [contact for domain in self.registry.domains.values()
                for contact in domain.contacts.values()]
        contact = self.pick(used, [None], 0.5)
        self.mostly_as(contact and contact.owner)
        return contact.id if contact else self.contact()

    def srrp_create_contact(self):
        person = next(self.persons)
        taken = [found.id for found in self.registry.contacts if not found.deleted]
        return {"contact": self.pick(taken, [f"id-{person}"], 0.2), "person": person}

    def srrp_set_contact(self):
        return {"contact": self.any_contact(), "person": next(self.persons)}

    def srrp_delete_contact(self):
        return {"contact": self.any_contact()}

    srrp_query_contact = operator_erase = srrp_delete_contact

    def srrp_set_contacts(self):
        name = self.domain().name
        return {"name": name, **{role: self.pick([self.contact()], [""])
                                 for role in self.random.sample(state.ROLES, self.pick([1], [2]))}}

    def srrp_create_cluster(self):
        return {"servers": self.servers()}

    def srrp_set_expire(self):
        return {"name": self.domain().name, "date": self.date()}

    def srrp_set_cluster(self):
        return {"name": self.domain().name, "cluster": self.cluster()}

    def srrp_set_status(self):
        return {"name": self.domain().name, "status": self.pick(["active"], ["inactive"], 0.7)}

    def srrp_set_nameservers(self):
        return {"cluster": self.any_cluster(), "servers": self.servers()}

    def srrp_set_password(self):
        return {"name": self.domain().name, "auth": self.random.choice(SECRETS)}

    def srrp_set_dnssec(self):
        return {"name": self.domain().name, "ds": DS[:self.random.randrange(3)]}

    def srrp_delete_domain(self):
        needed = self.chance(0.3)
        domain = self.domain(lambda domain: not needed or self.registry.serves_others(domain))
        return {"name": domain.name}

    rrp_del_domain = rrp_status_domain = srrp_delete_domain

    def srrp_restore_domain(self):
        return {"name": self.domain(lambda domain: domain.redemption).name}

    def srrp_delete_cluster(self):
        return {"cluster": self.any_cluster()}

    srrp_query_cluster = srrp_delete_cluster

    def srrp_transfer_domain(self):
        who, domain = self.who, self.domain(lambda domain: domain.auth)
        self.who = who
        return {"name": domain.name, "auth": self.pick([domain.auth], SECRETS, 0.7)}

    def srrp_query_domain(self):
        return {"name": self.domain().name, **self.some(specific=self.random.sample(SPECIFIC, 3))}

    def srrp_check_domain(self):
        return {"name": self.new_name()}

    rrp_check_domain = srrp_check_domain

    def rrp_add_domain(self):
        return {"name": self.new_name(), **self.some(years=self.random.choice([1, 2, 5, 6]),
                                                     servers=self.few(self.known_host, 1, 1, 2, 4))}

    def rrp_mod_domain(self):
        domain = self.domain()
        servers = self.edits(domain.servers, self.known_host, 1, 1, 2)
        present = STATUSES[:1] * domain.registrar_lock + STATUSES[1:] * domain.inactive
        word = self.pick(STATUSES, ["REGISTRY-LOCK", "REGISTRY-HOLD"], 0.8)
        status = [self.pick([(word, None) for word in present], [(None, word), (word, None)])]
        values = self.pick([{"servers": servers}, {"status": status}],
                           [{"servers": servers, "status": status}])
        return {"name": domain.name, **values}

    def rrp_renew_domain(self):
        deleted = self.chance(0.3)
        domain = self.domain(lambda domain: domain.redemption == deleted)
        years = self.random.choice([1, 1, 2, 5])
        current = domain.expires.year + self.pick([0], [-years, -years, 1], 0.6)
        earlier = [(before, after - before) for before, after in sorted(domain.renewals)
                   if before < after]
        current, years = self.pick(earlier, [(current, years)], 0.5)
        return {"name": domain.name, **self.pick([{"years": years, "current": current}], [{}])}

    def rrp_transfer_domain(self):
        pending = any(domain.transfer_to for domain in self.registry.domains.values())
        who, domain = self.who, self.domain(
            lambda domain: domain.transfer_to if pending else
            domain.active and not domain.forbids("transfer"))
        if self.chance(0.4 if domain.transfer_to else 0.8):
            self.who = who
            return {"name": domain.name}
        self.who = self.pick([domain.owner], [who], 0.7)
        return {"name": domain.name, "approve": self.chance(0.6)}

    def address(self):
        return self.pick(ADDRESSES, ["10.0.0.1"], 0.8)

    def rrp_add_nameserver(self):
        name = self.host(self.random.choice(HOSTS))
        count = self.pick([1, 1, 2] if state.zone_of(name) else [0], [0, 1])
        return {"name": name, "addresses": self.few(self.address, count)}

    def rrp_check_nameserver(self):
        return {"name": self.host(self.pick(self.registry.hosts, HOSTS, 0.6))}

    rrp_del_nameserver = rrp_status_nameserver = rrp_check_nameserver

    def rrp_mod_nameserver(self):
        name = self.host(self.pick(self.registry.hosts, HOSTS))
        present = self.registry.hosts.get(name, state.Host([])).addresses
        edit = {"addresses": self.edits(present, self.address, 1, 1, 2)}
        rename = {"new_name": self.random.choice([other for other in HOSTS if other != name])}
        return {"name": name, **self.pick([edit, rename], [{**edit, **rename}])}

    def srs_servers(self):
        """The SRS has room for one address of each family, IPv4 first. To repeat only some of a
        host's addresses may keep the rest, by their order, which the model does not know."""
        def is_part_of_host(name, addresses):
            host = self.registry.hosts.get(name)
            return host and addresses and set(addresses) < set(host.addresses)
        servers = [(name, sorted({":" in each: each for each in addresses}.values(),
                                 key=lambda address: ":" in address))
                   for name, addresses in self.servers()]
        return [server for server in servers if not is_part_of_host(*server)]

    def srs_create(self):
        return {"name": self.new_name(), "person": next(self.persons),
                "term": self.pick([1, 12, 18, 24], [state.MAXIMUM_MONTHS + 1], 0.95),
                **self.some(delegate=self.chance(0.7), servers=self.srs_servers())}

    def srs_update(self):
        deleted, who = self.chance(0.2), self.who
        domain = self.domain(lambda domain: domain.redemption == deleted)
        parts = {"term": self.random.choice([3, 12, 24]), "renew": True, "new_udai": True,
                 "delegate": self.chance(0.7), "servers": self.srs_servers(), "cancel": True}
        values = dict(self.random.sample(list(parts.items()), self.random.choice([1, 1, 2, 3])))
        if domain.auth and self.chance(0.4):
            self.who, values["udai"] = who, self.pick([domain.auth], SECRETS[:2])
        # The model learns the ids of new clusters and contacts from the domain that then has them.
        if "udai" in values or "cancel" in values:
            values.pop("servers", None)
        if "udai" in values:
            values.pop("cancel", None)
        if domain.redemption and self.chance(0.7):
            values["cancel"] = False
        return {"name": domain.name, **values}

    def srs_query(self):
        return {"name": self.domain().name}

    def operator_lock(self):
        domain = self.domain(lambda domain: domain.lock)
        return {"name": domain.name, "on": self.chance(0.1 if domain.lock else 0.5)}

    def operator_hold(self):
        domain = self.domain(lambda domain: domain.hold)
        return {"name": domain.name, "on": self.chance(0.1 if domain.hold else 0.5)}

    def operator_lock_host(self):
        hosts = self.registry.hosts
        locked = [name for name in hosts if hosts[name].lock]
        return {"host": self.pick(locked or hosts, ["none.a.ex"]), "on": not locked}

    def operator_maintain(self):
        """The wait is over an hour, so wrong guesses are forgotten. Some end just as a transfer
        times out, and some a minute before."""
        timeouts = [(domain.transfer.requested + state.TRANSFER_TIMEOUT - self.registry.now) //
                    datetime.timedelta(minutes=1)
                    for domain in self.registry.domains.values() if domain.transfer_to]
        minutes = self.pick(timeouts, [self.random.randrange(600)]) - self.chance(0.2)
        return {"minutes": max(minutes, 61)}

    def operator_credit(self):
        return {"amount": self.random.randrange(1, 15000)}

    def operator_delete(self):
        return {"name": self.domain(lambda domain: domain.redemption).name}
