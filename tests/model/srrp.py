"""SRRP's commands in the model. Values are in their stored form."""

import datetime

from model import state
from model.command import Command, WrongGuess
from model.state import Contact, Host, within


class Srrp(Command):
    def find(self, name):
        self.stop(401, name not in self.registry.domains)
        return self.registry.domains[name]

    def own(self, name):
        domain = self.find(name)
        self.stop(411, domain.owner != self.who)
        return domain

    def changeable(self, name, operation="update"):
        domain = self.own(name)
        self.refuse(411, domain.forbids(operation) or domain.redemption)
        return domain

    def own_cluster(self, cluster_id):
        found = [cluster for cluster in self.registry.clusters if cluster.id == cluster_id]
        self.stop(402, not found)
        self.stop(411, found[0].owner != self.who)
        return found[0]

    def read_date(self, text):
        self.stop(405, text == state.NO_SUCH_DATE)
        date = datetime.date.fromisoformat(text)
        self.refuse(405, not self.registry.is_date_allowed(date))
        return date

    def read_servers(self, servers):
        self.refuse(404, len(dict(servers)) < len(servers))
        self.refuse(406, not 1 <= len(servers) <= state.MAXIMUM_NS)
        return dict(servers)

    def write_glue(self, cluster, delegated, everywhere):
        """Sets the hosts under the delegated domains, and makes those missing under the others."""
        hosts = self.registry.hosts
        for name, addresses in cluster.entries.items():
            parent = self.registry.parent(name)
            needed = any(within(name, domain.name) for domain in delegated)
            self.refuse(407, needed and not addresses and not self.registry.has_glue(name))
            if not parent or parent.owner != self.who or not addresses:
                continue
            if not self.registry.has_glue(name) or (needed or everywhere) and \
                    set(hosts[name].addresses) != set(addresses):
                self.refuse(411, parent.forbids("update") or parent.redemption)
                self.refuse(411, name in hosts and hosts[name].lock)
                hosts[name] = Host(list(addresses))

    def describe_new(self, domain):
        return [("expire-date", str(domain.expires)),
                ("status", "active" if domain.active else "inactive"),
                *[("cluster-id", domain.cluster)] * bool(domain.cluster)]

    def own_contact(self, contact_id):
        contact = self.registry.contact(contact_id)
        self.stop(414, not contact or contact.deleted)
        self.stop(411, contact.owner != self.who)
        return contact

    def choose_contacts(self, domain, roles):
        """Returns the domain's contacts with these roles set, or cleared by an empty id."""
        chosen = dict(domain.contacts)
        for role in state.ROLES:
            if roles.get(role) == "":
                chosen.pop(role, None)
            elif role in roles:
                contact = self.own_contact(roles[role])
                self.stop(404, contact.person is None and chosen.get(role) is not contact)
                chosen[role] = contact
        return chosen

    def create_contact(self, contact, person):
        self.stop(415, self.registry.contact(contact))
        self.registry.contacts.append(Contact(self.who, self.registry.today, person, id=contact))
        return [("contact-id", contact)]

    def set_contact(self, contact, person):
        contact = self.own_contact(contact)
        users = self.registry.domains_of(contact)
        self.refuse(411, any(domain.lock or domain.hold for domain in users))
        contact.replace_person(person)

    def delete_contact(self, contact):
        contact = self.own_contact(contact)
        self.refuse(408, self.registry.domains_of(contact))
        contact.delete()

    def query_contact(self, contact):
        contact = self.own_contact(contact)
        erased = [("erased-date", str(contact.erased))]
        fields = state.fields_of(contact.person) if contact.person else erased
        return [("contact-id", contact.id), ("registrar-id", self.who),
                ("created-date", str(contact.created)),
                ("in-use", "yes" if self.registry.domains_of(contact) else "no"), *fields]

    def list_contacts(self):
        return [("contact", contact.id) for contact in self.registry.contacts
                if contact.owner == self.who and not contact.deleted]

    def set_contacts(self, name, **roles):
        domain = self.changeable(name)
        self.settle()
        self.registry.change(domain, self.who, contacts=self.choose_contacts(domain, roles))

    def create_domain(self, name, date=None, status="active", auth="", cluster=None, servers=(),
                      **roles):
        registry = self.registry
        if cluster is None and servers:
            self.refuse(404, len(dict(servers)) < len(servers))
        self.refuse(405, date == state.NO_SUCH_DATE)
        self.stop(404, not state.has_place(name))
        self.stop(400, registry.in_the_way(name))
        self.stop(409, state.is_blocked(name))
        expires = self.read_date(date) if date else state.add_months(registry.today, 12)
        self.settle()
        domain = registry.register(self.who, name)
        domain.inactive, domain.auth = status == "inactive", auth
        if cluster is not None:
            domain.cluster = self.own_cluster(cluster)
        elif servers:
            domain.cluster = registry.new_cluster(self.who, self.read_servers(servers))
        if domain.cluster:
            self.write_glue(domain.cluster, [domain], everywhere=False)
        self.settle()
        domain.contacts = self.choose_contacts(domain, roles)
        self.refuse(410, not registry.set_expiry(domain, expires))
        return self.describe_new(domain)

    def create_cluster(self, servers):
        return [("cluster-id", self.registry.new_cluster(self.who, self.read_servers(servers)))]

    def set_expire(self, name, date):
        expires = self.read_date(date)
        domain = self.own(name)
        self.refuse(411, domain.redemption)
        self.refuse(411, domain.forbids("update") and expires < domain.expires)
        self.refuse(411, "renew" in domain.bans and expires > domain.expires)
        self.settle()
        if expires != domain.expires:
            self.refuse(410, not self.registry.set_expiry(domain, expires))
            self.registry.record(domain, self.who)

    def set_cluster(self, name, cluster):
        domain = self.changeable(name)
        self.registry.change(domain, self.who, cluster=self.own_cluster(cluster))
        self.write_glue(domain.cluster, [domain], everywhere=False)

    def set_status(self, name, status):
        self.registry.change(self.changeable(name), self.who, inactive=status == "inactive")

    def set_nameservers(self, cluster, servers):
        entries = self.read_servers(servers)
        cluster = self.own_cluster(cluster)
        if entries != cluster.entries:
            self.registry.spare_deleted_users(cluster)
        users = self.registry.users(cluster)
        for domain in users if entries != cluster.entries else []:
            self.registry.add_to_history(domain, self.who)
        cluster.entries, cluster.automatic = entries, False
        self.refuse(411, any(domain.forbids("update") for domain in users))
        if users:
            self.write_glue(cluster, users, everywhere=True)

    def set_password(self, name, auth):
        domain = self.changeable(name)
        if auth or domain.auth:
            domain.auth = auth
            self.registry.record(domain, self.who)

    def set_dnssec(self, name, ds):
        self.registry.change(self.changeable(name), self.who, ds=frozenset(ds))

    def delete_domain(self, name):
        domain = self.changeable(name, "delete")
        self.refuse(411, self.registry.has_locked_host(domain))
        self.refuse(408, self.registry.serves_others(domain))
        self.registry.delete(domain)

    def restore_domain(self, name):
        domain = self.own(name)
        self.refuse(404, not domain.redemption)
        self.refuse(411, domain.lock or domain.hold)
        self.refuse(410, not self.registry.restore(domain))
        return self.describe_new(domain)

    def delete_cluster(self, cluster):
        cluster = self.own_cluster(cluster)
        self.registry.spare_deleted_users(cluster)
        for domain in self.registry.users(cluster):
            self.refuse(411, domain.forbids("update"))
            self.refuse(408, not domain.inactive)
            domain.cluster = None
            self.registry.add_to_history(domain, self.who)
        self.registry.clusters.remove(cluster)

    def transfer_domain(self, name, auth):
        domain = self.find(name)
        if domain.owner == self.who:
            return
        self.stop(411, self.registry.registrars[self.who].guesses.count(name) >= state.GUESS_LIMIT)
        if not auth or auth != domain.auth:
            raise WrongGuess
        self.refuse(411, domain.forbids("transfer") or domain.redemption)
        self.registry.hand_over(domain, self.who, self.who)

    def query_domain(self, name, specific=()):
        self.refuse(403, "domain-auth" in specific)
        domain = self.own(name)
        self.settle()
        conditions = [word for word, holds in [
            ("registry-hold", domain.hold), ("registry-lock", domain.lock),
            ("registrar-lock", domain.registrar_lock), ("redemption", domain.redemption),
            ("pending-transfer", domain.transfer_to)] if holds]
        pairs = [("domain-name", name), ("registrar-id", domain.owner),
                 ("expiry-date", str(domain.expires)), ("created-date", str(domain.created.date())),
                 *self.describe_new(domain)]
        if not specific:
            return [*pairs, ("changed by", " ".join(domain.history[:-11:-1])),
                    *[("condition", word) for word in conditions]]
        pairs += [("cluster-id", "")] * (not domain.cluster) + [("ds", ds) for ds in domain.ds]
        pairs += [("condition", word) for word in conditions]
        pairs += [("registrant", domain.contacts.get("registrant", ""))]
        return [pair for pair in pairs if pair[0] in specific]

    def query_cluster(self, cluster):
        return [pair for place, (name, addresses) in
                enumerate(self.own_cluster(cluster).entries.items(), 1)
                for pair in [(f"ns{place}-name", name),
                             *[(f"ns{place}-address", address) for address in addresses]]]

    def check_domain(self, name):
        self.stop(404, not state.has_place(name))
        free = not (self.registry.in_the_way(name) or state.is_blocked(name))
        return [("domain-name", name), ("available", "yes" if free else "no")]

    def list_domains(self):
        return [("domain", name) for name, domain in self.registry.domains.items()
                if domain.owner == self.who]

    def list_clusters(self):
        return [("cluster", cluster) for cluster in self.registry.clusters
                if cluster.owner == self.who and not cluster.unlisted]

    def list_messages(self):
        return [("message", name) for name in self.registry.registrars[self.who].messages]

    def status_account(self):
        registrar = self.registry.registrars[self.who]
        return [("registrar-id", self.who), ("balance", state.money(registrar.balance)),
                ("credit-limit", state.money(registrar.limit)),
                ("available-credit", state.money(registrar.limit + registrar.balance))]

    def status_defaults(self):
        return [("default-status", "active"), ("default-period", "12"),
                ("maximum-period", str(state.MAXIMUM_MONTHS)), ("transfer-default", "no"),
                ("transfer-timeout", str(state.TRANSFER_TIMEOUT.days)),
                ("minimum-ns", "1"), ("maximum-ns", str(state.MAXIMUM_NS))]
