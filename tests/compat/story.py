"""A registry with every table and every state of a domain, and all that can be read of it.

`tell` uses only what the release of format 1 has, so either release can run it.
"""

import json

from srrpadm.test_zone import DS, server_lines

START = "2030-01-15 12:00:00"
END = "2031-01-26 12:00:00"
ZONES = {"example": {"price": "10.00", "restore-price": "5.00", "shrink-limit": 100}}
SETTINGS = {"redemption-period": 30, "add-grace": 5, "renew-grace": 45, "auto-renew-grace": 45,
            "transfer-timeout": 60, "message-retention": 999, "request-id-retention": 30}
# The last is for the kill tests, which register names as it.
REGISTRARS = ("alpha", "beta", "123", "gone", "prober")
OUTSIDE = ("ns1.host.test", "ns2.host.test")
RETRIED = {"domain_name": "retried.example", "domain_auth": "sesame", "request_id": "once"}
MANY = 120  # more than the release wrote a cluster's change into the history of


def rrp(registry, registrar, *lines):
    """The reply to one command, in a session of its own."""
    login = ["session", f"-Id:{registrar}", f"-Password:{registry.secrets[registrar]}", "."]
    replies = registry.request("\n".join([*login, *lines, ".\n"]).encode(), "rrp").decode()
    return replies.split("\n.\r\n")[2]


class Story:
    def __init__(self, registry):
        self.registry = registry

    def srrp(self, command, label, *lines, expect=200, **attributes):
        return self.registry.srrp(command, *lines, domain_name=f"{label}.example", expect=expect,
                                  **attributes)

    def create(self, label, *servers, years=3, **attributes):
        return self.srrp("CREATE DOMAIN", label, *server_lines(*servers),
                         expire_date=f"{2030 + years}-01-15", **attributes)

    def rrp(self, verb, label, *lines, registrar="alpha"):
        names = ["EntityName:Domain", f"DomainName:{label}.example"]
        if "." in label:
            names = ["EntityName:NameServer", f"NameServer:{label}"]
        reply = rrp(self.registry, registrar, verb, *names, *lines)
        assert reply.startswith("200 "), reply

    def operator(self, noun, verb, name, *options):
        self.registry.admin(noun, verb, name, *options, "--reason", "Zoë's order (no. 7)")

    def set_servers(self, cluster, *servers):
        self.registry.srrp("SET NAMESERVERS", *server_lines(*servers), cluster_id=cluster,
                           expect=200)

    def registrars(self):
        admin = self.registry.admin
        for registrar in REGISTRARS:
            self.registry.add_registrar(registrar, "--credit-limit", "unlimited")
        admin("registrar", "set", "alpha", "--name", "Müller & Söhne")
        admin("registrar", "set", "beta", "--credit-limit", "500")
        admin("registrar", "reset-auth", "123", "--keep-old-auth")
        admin("registrar", "set", "gone", "--allow-from", "192.0.2.0/24",
              "--certificate-subject", "O=Gone, CN=gone")
        admin("registrar", "suspend", "gone")
        admin("registrar", "credit", "alpha", "1000")
        admin("registrar", "credit", "beta", "-2.50", "--reason", "renewal from 2030-01-15 to x")
        admin("block", "add", "blocked.example", "bad")

    def delegations(self):
        self.create("garden", "ns1.garden.example 192.0.2.1 2001:db8::1", *OUTSIDE,
                    domain_auth="sesame")
        self.srrp("SET DNSSEC", "garden", f"ds={DS}")
        self.create("bücher", "ns1.garden.example", "lame.garden.example", registrar="beta")
        self.create("bare")
        self.create("inactive", *OUTSIDE, status="inactive")
        cluster = self.create("orphan", *OUTSIDE, status="inactive")["cluster-id"]
        self.registry.srrp("DELETE CLUSTER", cluster_id=cluster, expect=200)
        self.registry.srrp("CREATE CLUSTER", *server_lines("ns.unused.test"), expect=200)
        self.rrp("add", "ns.added.test")
        self.rrp("add", "ns2.garden.example", "IPAddress:8.8.8.8")
        self.rrp("add", "by-rrp", "NameServer:ns.added.test", "NameServer:ns2.garden.example",
                 "-Period:3")
        self.rrp("mod", "ns.added.test", "NewNameServer:ns.renamed.test")
        self.operator("host", "lock", "ns2.garden.example")
        self.set_servers(self.create("changed", *OUTSIDE)["cluster-id"], "ns3.host.test")
        self.create("again")
        self.srrp("DELETE DOMAIN", "again")
        self.create("again", registrar="123")
        self.create("freed")
        self.operator("domain", "delete", "freed.example")

    def locks_and_transfers(self):
        for label in ("locked", "held", "own-lock", "pending", "pending-locked", "rejected",
                      "moved"):
            self.create(label, *OUTSIDE, domain_auth="sesame")
        self.operator("domain", "lock", "moved.example")
        self.operator("domain", "unlock", "moved.example")
        self.srrp("TRANSFER DOMAIN", "moved", domain_auth="sesame", registrar="beta")
        self.rrp("mod", "own-lock", "Status:REGISTRAR-LOCK")
        self.rrp("transfer", "rejected", registrar="beta")
        self.rrp("transfer", "rejected", "-Approve:No")
        self.operator("domain", "lock", "locked.example")
        self.operator("domain", "hold", "held.example")

    def expiries(self):
        """One is renewed automatically. Under the other policy, one lapses and one is kept."""
        registry = self.registry
        self.create("renewed", *OUTSIDE, years=1, domain_auth="sesame")
        self.srrp("CREATE DOMAIN", "lapsed", *server_lines(*OUTSIDE), expire_date="2031-01-20")
        self.srrp("CREATE DOMAIN", "serving", *server_lines("ns.serving.example 192.0.2.2"),
                  expire_date="2031-01-20")
        self.create("served", "ns.serving.example", registrar="beta")
        for day, policy in (("2031-01-16", "renew"), ("2031-01-21", "lapse")):
            registry.set_clock(day)
            registry.configure(on_expiry=policy)
            registry.admin("maintain")

    def deletions(self, others):
        """The domain in redemption comes after `others` inactive ones in its cluster."""
        cluster = self.create("zz-deleted", *OUTSIDE)["cluster-id"]
        for number in range(others):
            self.create(f"idle{number}", cluster_id=cluster, status="inactive")
        self.create("restored", *OUTSIDE)
        self.registry.set_clock("2031-01-26 11:00:00")
        self.srrp("DELETE DOMAIN", "zz-deleted")
        self.srrp("DELETE DOMAIN", "restored")
        self.srrp("RESTORE DOMAIN", "restored")

    def last_hour(self, imported):
        registry = self.registry
        registry.set_clock(END)
        self.srrp("SET EXPIRE", "bare", expire_date="2034-01-15")
        self.rrp("transfer", "pending", registrar="beta")
        self.rrp("transfer", "pending-locked", registrar="beta")
        self.operator("domain", "lock", "pending-locked.example")
        self.srrp("TRANSFER DOMAIN", "garden", domain_auth="guess", registrar="beta", expect=412)
        registry.srrp("CREATE DOMAIN", expect=200, **RETRIED)
        zone = "".join(f"i{n} NS ns{n % 7}.imported.test.\n" for n in range(imported))
        registry.admin("import-zone", "-", "--zone", "example", "--registrar", "123", feed=zone)
        registry.admin("zone", "example")


def tell(registry_class, build, large=False):
    """Returns a new registry. The large one needs several of an upgrade's batches."""
    registry = registry_class(zones=ZONES, registrars=(), clock=START, build=build, **SETTINGS)
    try:
        story = Story(registry)
        story.registrars()
        story.delegations()
        story.locks_and_transfers()
        story.expiries()
        story.deletions(MANY if large else 1)
        story.last_hour(2500 if large else 2)
    except BaseException:
        registry.close()
        raise
    return registry


def read(registry):
    """All that the protocols and srrpadm can read, as lines by the question that gave them."""
    answers = {}

    def admin(*words):
        done = registry.admin(*words, status=None)
        answers[" ".join(words)] = f"exit {done.returncode}\n{done.stdout}{done.stderr}"
        return done.stdout

    def srrp(registrar, command, *lines, **attributes):
        reply = registry.srrp(command, *lines, registrar=registrar, **attributes)
        answers[" ".join([registrar, command, *lines])] = reply.raw.decode()
        return reply

    def by_rrp(registrar, *lines):
        answers[" ".join([registrar, *lines])] = rrp(registry, registrar, *lines)

    def whois(query):
        answers[f"whois {query}"] = registry.request(f"{query}\r\n".encode(), "whois").decode()

    for words in (["registrar", "list"], ["block", "list"], ["zone", "example"]):
        admin(*words)
    domains = json.loads(admin("domain", "list", "--json"))
    for registrar in REGISTRARS:
        admin("registrar", "show", registrar)
        admin("registrar", "statement", registrar, "--csv")
        for command in ("STATUS ACCOUNT", "LIST DOMAINS", "LIST MESSAGES"):
            srrp(registrar, command)
        for cluster in srrp(registrar, "LIST CLUSTERS").all("cluster"):
            srrp(registrar, "QUERY CLUSTER", f"cluster-id={cluster}")
    for domain in domains:
        name, sponsor = domain["domain-name"], domain["registrar-id"]
        # Of the numbered domains, which are all alike, only the first of each kind.
        if name[0] == "i" and name.removesuffix(".example")[-1] in "0123456789" and \
                name not in ("i0.example", "idle0.example"):
            continue
        admin("domain", "show", name)
        admin("domain", "history", name)
        srrp(sponsor, "QUERY DOMAIN", f"domain-name={name}")
        srrp(sponsor, "QUERY DOMAIN", f"domain-name={name}", "get-specific=ds")
        by_rrp(sponsor, "status", "EntityName:Domain", f"DomainName:{name}")
        whois(name)
    admin("domain", "history", "freed.example")
    for host in ("ns1.garden.example", "ns2.garden.example", "ns.renamed.test",
                 "ns.serving.example", "lame.garden.example", "ns1.host.test", "ns.unused.test"):
        admin("host", "show", host)
        for verb in ("status", "check"):
            by_rrp("alpha", verb, "EntityName:NameServer", f"NameServer:{host}")
        whois(f"nameserver {host}")
    srrp("alpha", "CREATE DOMAIN", **RETRIED)
    return {question: text.splitlines() for question, text in answers.items()}
