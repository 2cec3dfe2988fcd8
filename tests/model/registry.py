"""What the model's registry holds, and the rules that do not depend on the protocol."""

import collections

from model.state import (MAXIMUM_MONTHS, RESTORE_PRICE, Cluster, Contact, Domain, Host, Registrar,
                         Transfer, add_months, within, zone_of)


class Registry:
    def __init__(self, now, limits, has_redemption):
        self.now = now
        self.actor = None  # the registrar whose command is running
        self.has_redemption = has_redemption
        self.registrars = {name: Registrar(limit) for name, limit in limits.items()}
        self.domains = {}
        self.clusters = []
        self.hosts = {}
        self.automatic_sponsors = {}  # learned from the server, for the hosts of the next step
        self.contacts = []  # with the deleted ones, whose events stay
        self.past = collections.defaultdict(list)  # by name: the history of earlier registrations

    @property
    def today(self):
        return self.now.date()

    def contact(self, contact_id):
        return next((contact for contact in self.contacts if contact.id == contact_id), None)

    def domains_of(self, contact):
        return [domain for domain in self.domains.values() if contact in domain.contacts.values()]

    def copy_contacts(self, domain, gaining):
        copies = {contact: Contact(gaining, self.today, contact.person, erased=contact.erased,
                                   original=contact.original or contact)
                  for contact in domain.contacts.values()}
        self.contacts += copies.values()
        domain.contacts = {role: copies[contact] for role, contact in domain.contacts.items()}

    def parent(self, host):
        return next((found for name, found in self.domains.items() if within(host, name)), None)

    def in_the_way(self, name):
        return next((found for other, found in self.domains.items()
                     if within(name, other) or within(other, name)), None)

    def users(self, cluster):
        return [domain for domain in self.domains.values() if domain.cluster is cluster]

    def delegated_to(self, host):
        return [domain for domain in self.domains.values() if host in domain.servers]

    def is_host(self, name):
        """Whatever a delegation uses is a host too."""
        return name in self.hosts or bool(self.delegated_to(name))

    def hosts_below(self, domain):
        return sorted(name for name in self.hosts if within(name, domain.name))

    def is_automatic_outside_host(self, name):
        return not zone_of(name) and name not in self.hosts and bool(self.delegated_to(name))

    def has_glue(self, name):
        return name in self.hosts and bool(self.hosts[name].addresses)

    def is_epp_host(self, name):
        """EPP does not count a name within the zones that is only delegated to."""
        return name in self.hosts or self.is_automatic_outside_host(name)

    def sponsor_of_host(self, name):
        if name in self.hosts:
            return (self.parent(name) or self.hosts[name]).owner
        return self.automatic_sponsors[name]

    def add_host(self, name, addresses):
        """It takes the place of any automatic host."""
        if name in self.automatic_sponsors:
            self.queue_message(name, self.automatic_sponsors[name])
        self.hosts[name] = Host(list(addresses), None if zone_of(name) else self.actor)

    def dependent_owners(self, domain):
        """The registrars of the other domains that are delegated to a name within it."""
        return {other.owner for other in self.domains.values() if other is not domain
                for server in other.servers if within(server, domain.name)}

    def serves_others(self, domain):
        return bool(self.dependent_owners(domain))

    def is_date_allowed(self, date):
        return self.today < date <= add_months(self.today, MAXIMUM_MONTHS)

    def charge(self, who, amount):
        """Returns whether the registrar can afford it."""
        registrar = self.registrars[who]
        can_pay = registrar.can_pay(amount)
        registrar.balance -= amount
        return can_pay

    def set_expiry(self, domain, date):
        amount = domain.price_until(date)
        if domain.created.date() < domain.expires < date:
            domain.renewals.add((domain.expires.year, date.year))
        domain.expires, domain.paid_until = date, max(date, domain.paid_until)
        return self.charge(domain.owner, amount)

    def register(self, who, name):
        self.domains[name] = Domain(name, who, who, self.now, self.today, self.today)
        self.add_to_history(self.domains[name], who)
        return self.domains[name]

    def queue_message(self, name, who):
        """For poll alone, which never tells a registrar of its own doing."""
        if who != self.actor:
            self.registrars[who].queue.append(name)

    def tell_of(self, name, who):
        self.registrars[who].messages.append(name)
        self.queue_message(name, who)

    def tell(self, domain, *registrars):
        for registrar in registrars:
            self.tell_of(domain.name, registrar)

    def add_to_history(self, domain, who):
        domain.history.append(who)
        domain.updated = self.now

    def change(self, domain, who, **values):
        if any(getattr(domain, name) != value for name, value in values.items()):
            vars(domain).update(values)
            self.record(domain, who)

    def record(self, domain, who):
        self.add_to_history(domain, who)
        if who != domain.owner:
            self.tell(domain, domain.owner)

    def new_cluster(self, owner, entries, **options):
        self.clusters.append(Cluster(owner, dict(entries), **options))
        return self.clusters[-1]

    def delegate(self, domain, servers):
        """For RRP and EPP, which give only names. Returns whether the name servers changed."""
        old = domain.cluster
        if set(servers) == set(domain.servers):
            return False
        entries = {name: old.entries.get(name, []) if old else [] for name in servers}
        domain.cluster = None
        if servers:
            alone = old and not self.users(old)
            domain.cluster = self.new_cluster(domain.owner, entries, automatic=True,
                                              may_be=old if alone else None)
        return True

    def rename_host(self, name, new_name):
        """Changes the delegations, and returns their domains."""
        users = self.delegated_to(name)
        if not zone_of(name):
            for cluster in {domain.cluster for domain in users}:
                self.spare_deleted_users(cluster)
            users = [domain for domain in users if not domain.redemption]
        for domain in users:
            self.add_to_history(domain, self.actor)
        for owner in {domain.owner for domain in users} - {self.actor}:
            self.tell_of(name, owner)
        for cluster in {domain.cluster for domain in users}:
            if new_name in cluster.entries:
                del cluster.entries[name]
            cluster.entries = dict((new_name, []) if entry[0] == name else entry
                                   for entry in cluster.entries.items())
        return users

    def spare_deleted_users(self, cluster):
        """Before a cluster changes, its domains that are in redemption get a copy of it."""
        deleted = [domain for domain in self.users(cluster) if domain.redemption]
        copy = deleted and self.new_cluster(cluster.owner, cluster.entries, automatic=True,
                                            unlisted=True)
        for domain in deleted:
            domain.cluster = copy

    def drop_unused_clusters(self):
        self.clusters = [cluster for cluster in self.clusters
                         if not cluster.automatic or self.users(cluster)]
        for cluster in self.clusters:
            if not cluster.automatic or not all(user.redemption for user in self.users(cluster)):
                cluster.unlisted = False

    def has_locked_host(self, domain):
        return any(host.lock and within(name, domain.name) for name, host in self.hosts.items())

    def release(self, domain, who):
        self.past[domain.name] += [*domain.history, who]
        self.end_pending_transfer(domain)
        del self.domains[domain.name]
        for name in self.hosts_below(domain):
            self.queue_message(name, domain.owner)
        self.hosts = {name: host for name, host in self.hosts.items()
                      if not within(name, domain.name)}

    def delete(self, domain):
        if self.has_redemption:
            self.end_pending_transfer(domain)
            self.change(domain, domain.owner, redemption=True)
        else:
            self.release(domain, domain.owner)

    def request_transfer(self, domain, gaining, **terms):
        domain.transfer = Transfer(gaining, domain.owner, self.now, **terms)
        self.add_to_history(domain, gaining)
        self.tell(domain, domain.owner, gaining)

    def settle_transfer(self, domain, status):
        domain.transfer.status, domain.transfer.settled = status, self.now

    def decline_transfer(self, domain, status, who):
        self.settle_transfer(domain, status)
        self.add_to_history(domain, who)
        self.tell(domain, domain.owner, domain.transfer.gaining)

    def gainer_is_barred(self, domain):
        """Returns whether EPP's request is by a registrar that has since been suspended."""
        return domain.transfer.has_secret and self.registrars[domain.transfer_to].suspended

    def approve_transfer(self, domain, status, who):
        """The period is left out if it is no longer allowed or affordable, or now costs more."""
        self.hand_over(domain, domain.transfer_to, who, status)
        expires = add_months(domain.expires, domain.transfer.months)
        if (domain.transfer.months and self.is_date_allowed(expires) and
                domain.price_until(expires) <= domain.transfer.price and
                self.registrars[domain.owner].can_pay(domain.price_until(expires))):
            self.set_expiry(domain, expires)
            domain.transfer.expiry = domain.expiry

    def restore(self, domain):
        """Returns whether the sponsor can afford it, with a renewal if the domain has expired."""
        self.change(domain, domain.owner, redemption=False)
        renewed = add_months(domain.expires, domain.term or 12)
        return self.charge(domain.owner, RESTORE_PRICE) and (
            domain.expiry > self.now or self.set_expiry(domain, renewed))

    def end_pending_transfer(self, domain):
        if domain.transfer_to:
            self.tell(domain, domain.transfer_to)
            self.settle_transfer(domain, "serverCancelled")

    def end_transfer_by_lock(self, domain):
        if domain.transfer_to and domain.forbids("transfer"):
            self.tell(domain, domain.owner)
            self.end_pending_transfer(domain)

    def hand_over(self, domain, gaining, who, status="serverApproved"):
        if domain.cluster:
            domain.cluster = self.new_cluster(gaining, domain.cluster.entries,
                                              automatic=who != gaining and domain.cluster.automatic)
        self.copy_contacts(domain, gaining)
        if domain.transfer_to != gaining:
            self.end_pending_transfer(domain)
            domain.transfer = Transfer(gaining, domain.owner, self.now)
        self.settle_transfer(domain, status)
        self.tell(domain, domain.owner, *[gaining] * (who != gaining))
        vars(domain).update(owner=gaining, auth="", term=None, bans=frozenset(),
                            transferred=self.now)
        self.add_to_history(domain, who)

    def zone(self, zone):
        """The records below the zone's own name."""
        records = set()
        for domain in self.domains.values():
            if zone_of(domain.name) == zone and domain.active and domain.servers:
                records |= {(f"{domain.name}.", "NS", f"{server}.") for server in domain.servers}
                records |= {(f"{domain.name}.", "DS", ds) for ds in domain.ds}
                records |= {(f"{server}.", "AAAA" if ":" in address else "A", address)
                            for server in domain.servers
                            if server in self.hosts and zone_of(server) == zone
                            and not self.parent(server).hold
                            for address in self.hosts[server].addresses}
        return sorted(records)
