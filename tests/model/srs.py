"""The SRS's actions on domains in the model. A refusal is an ErrorId."""

from model import state
from model.command import WrongGuess
from model.srrp import Srrp
from model.state import Contact

NEW_UDAI = "learned from the reply"
# For the rules that the SRS shares with SRRP, the errors that each of SRRP's codes may be.
ERRORS = {407: ["SELF_SERVING_DNS_VIOLATION"], 408: ["DOMAIN_SERVES_OTHERS"],
          410: ["CREDIT_LIMIT_EXCEEDED"], 411: ["DOMAIN_LOCKED", "DOMAIN_INACTIVE"],
          412: ["UDAI_DOMAIN_MISMATCH"]}


class Srs(Srrp):
    def refuse(self, code, condition=True):
        for error in ERRORS.get(code, [code]):
            super().refuse(error, condition)

    def describe(self, name, with_udai=False):
        domain = self.registry.domains.get(name)
        if not domain:
            return [("Status", "Available")]
        registrant = domain.contacts.get("registrant")
        person = registrant and registrant.person
        return [("Status", "PendingRelease" if domain.redemption else "Active"),
                ("Delegate", str(int(not domain.inactive))), ("Term", str(domain.term or 12)),
                ("RegistrarId", str(state.NUMBERS[domain.owner])),
                ("BilledUntil", str(domain.expires)), ("servers", " ".join(domain.servers)),
                ("is locked", domain.lock or domain.hold),
                *([("registrant", dict(state.fields_of(person))["name"])] if person else []),
                *[("UDAI", NEW_UDAI)] * with_udai]

    def require_free(self, domain):
        self.refuse("DOMAIN_LOCKED", domain.forbids("update"))
        self.refuse("DOMAIN_INACTIVE", domain.redemption)

    def delegate(self, domain, servers):
        """Returns whether the name servers have changed."""
        old, entries = domain.cluster, dict(servers)
        self.refuse("NAME_SERVER_DUPLICATION", len(entries) < len(servers))
        self.refuse("NAMESERVERS_EXCEEDED_MAX", len(servers) > state.MAXIMUM_NS)
        self.refuse("INVALID_FIELD", any(
            "10.0.0.1" in addresses and "10.0.0.1" not in (old.entries if old else {}).get(name, [])
            for name, addresses in servers if state.zone_of(name)))
        self.write_glue(state.Cluster(self.who, entries), [domain], everywhere=False)
        if list(entries.items()) == (list(old.entries.items()) if old else []):
            return False
        domain.cluster = None
        if entries:
            alone = old and old.automatic and not self.registry.users(old)
            domain.cluster = self.registry.new_cluster(self.who, entries, automatic=True,
                                                       may_be=old if alone else None)
        return True

    def create(self, name, term, person, delegate=True, servers=()):
        registry = self.registry
        self.refuse("TERM_EXCEEDS_MAX", term > state.MAXIMUM_MONTHS)
        self.stop("INVALID_FIELD", not state.has_place(name))
        self.stop("DOMAIN_ALREADY_EXISTS", registry.in_the_way(name))
        self.stop("DOMAIN_BLOCKED", state.is_blocked(name))
        domain = registry.register(self.who, name)
        registry.contacts.append(Contact(self.who, registry.today, person))
        vars(domain).update(term=term, inactive=not delegate, auth=NEW_UDAI, contacts=dict.fromkeys(
            ("registrant", "admin"), registry.contacts[-1]))
        self.delegate(domain, servers)
        self.refuse(410, not registry.set_expiry(domain, state.add_months(registry.today, term)))
        return self.describe(name, with_udai=True)

    def take_over(self, domain, udai):
        self.stop("MISSING_MANDATORY_FIELD", not udai)
        guesses = self.registry.registrars[self.who].guesses.count(domain.name)
        self.stop("PERMISSION_DENIED", guesses >= state.GUESS_LIMIT)
        if udai != domain.auth:
            raise WrongGuess
        self.stop("DOMAIN_LOCKED", domain.forbids("transfer"))
        old = domain.cluster
        self.registry.hand_over(domain, self.who, self.who)
        if old:
            domain.cluster.automatic = old.automatic
        domain.auth = NEW_UDAI

    def set_fields(self, domain, term, renew, delegate, servers):
        before = (domain.term, domain.inactive)
        if (delegate, servers) != (None, None) or term and not renew:
            self.require_free(domain)
        domain.term = term or domain.term
        domain.inactive = domain.inactive if delegate is None else not delegate
        moved = servers is not None and self.delegate(domain, servers)
        if moved or before != (domain.term, domain.inactive):
            self.registry.record(domain, self.who)

    def renew(self, domain):
        expires = state.add_months(domain.expires, domain.term or 12)
        self.refuse("DOMAIN_INACTIVE", domain.redemption)
        self.refuse("DOMAIN_LOCKED", "renew" in domain.bans)
        self.refuse("RENEWAL_EXCEEDS_MAX", not self.registry.is_date_allowed(expires))
        self.refuse(410, not self.registry.set_expiry(domain, expires))
        self.registry.record(domain, self.who)

    def update(self, name, udai=None, term=None, renew=False, delegate=None, servers=None,
               new_udai=False, cancel=None):
        """The parts run in the protocol's order, each on what the one before has left."""
        self.stop("DOMAIN_CANCEL_AND_RENEW", renew and cancel)
        domain = self.registry.domains.get(name)
        if not domain:
            return []
        if domain.owner != self.who:
            self.take_over(domain, udai)
        if cancel is False and domain.redemption:
            self.restore_domain(name)
        self.set_fields(domain, term, renew, delegate, servers)
        if renew:
            self.renew(domain)
        if new_udai and domain.auth != NEW_UDAI:
            self.set_password(name, NEW_UDAI)
        if cancel and not domain.redemption:
            self.delete_domain(name)
        return self.describe(name, with_udai=domain.auth == NEW_UDAI)

    def query(self, name):
        domain = self.registry.domains.get(name)
        if domain and domain.owner != self.who:
            return [pair for pair in self.describe(name) if pair[0] not in ("Term", "registrant")]
        return self.describe(name) if domain else []
