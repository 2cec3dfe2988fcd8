"""Thirteen months of a small registry's business, for the report and the metrics."""

import harness

ZONES = {"example": {"price": "10.00", "restore-price": "40.00"}, "test": {}}
SETTINGS = {"add_grace": 5, "redemption_period": 30, "on_expiry": "renew"}
END = "2031-01-16 12:00:00"


def tell(registry_class=harness.Registry):
    """Returns the registry, which the caller closes. Its clock stands at END."""
    registry = registry_class(zones=ZONES, registrars=(), clock="2030-01-15 12:00:00", **SETTINGS)
    try:
        first_year(registry)
        second_year(registry)
    except BaseException:
        registry.close()
        raise
    return registry


def ask(registry, time, registrar, command, name, **attributes):
    registry.set_clock(time)
    registry.srrp(command, domain_name=name, registrar=registrar, expect=200, **attributes)


def first_year(registry):
    for registrar, name in ("alpha", "Alpha Names"), ("beta", "=Beta"), ("idle", "Idle"):
        registry.add_registrar(registrar, "--credit-limit", "unlimited", f"--name={name}")
    registry.admin("registrar", "credit", "alpha", "500")
    registry.admin("registrar", "credit", "beta", "-3", "--reason", "bank fee")
    registry.admin("import-zone", "-", "--zone", "example", "--registrar", "beta",
                   feed="old1 NS ns.host.invalid.\nold2 NS ns.host.invalid.\n")
    for name in "a.example", "b.example", "free.test":
        ask(registry, "2030-01-15 12:00:00", "alpha", "CREATE DOMAIN", name, domain_auth="sesame")
    ask(registry, "2030-02-10", "beta", "CREATE DOMAIN", "oops.example")
    ask(registry, "2030-02-12", "beta", "DELETE DOMAIN", "oops.example")
    # The last two only take back, and give again, time that has been paid for.
    for name, date in (("free.test", "2032-01-15"), ("a.example", "2032-01-15"),
                       ("a.example", "2031-06-15"), ("a.example", "2032-01-15")):
        ask(registry, "2030-03-01 00:00:00", "alpha", "SET EXPIRE", name, expire_date=date)
    ask(registry, "2030-03-31 23:59:59", "beta", "TRANSFER DOMAIN", "a.example",
        domain_auth="sesame")
    ask(registry, "2030-04-01 00:00:00", "alpha", "DELETE DOMAIN", "b.example")
    ask(registry, "2030-04-05", "alpha", "RESTORE DOMAIN", "b.example")
    ask(registry, "2030-04-05", "beta", "DELETE DOMAIN", "old2.example")
    registry.set_clock("2030-05-10")
    registry.admin("maintain")


def second_year(registry):
    """maintain renews b.example and old1.example. Two names expire in 30 and 31 days."""
    ask(registry, END, "beta", "CREATE DOMAIN", "later.test", expire_date="2031-02-16")
    ask(registry, END, "beta", "CREATE DOMAIN", "soon.test", expire_date="2031-02-15")
    registry.admin("maintain")
