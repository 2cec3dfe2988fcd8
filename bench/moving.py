"""Moving a registry in and out: import-csv, escrow and import-escrow, while it serves."""

import contextlib
import datetime
import os
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from jobs import run_job
from report import goal_row, print_table
from workload import CLIENTS, DOMAINS_PER_CLUSTER, SCATTER, Registry, Servers, finish_load, sandbox

DOMAIN_HEADING = "Domain Name,Registrar,Creation Date,Expiry Date,Status,NS1,NS2,Glue,DS,Auth Code"
CONTACT_HEADING = (",Registrant ID,Registrant Name,Registrant Street,Registrant City,"
                   "Registrant Country,Registrant Phone,Registrant Email")
FIRST_DAY = datetime.date(2005, 1, 1)


class Cost(NamedTuple):
    seconds: float
    memory: float
    longest_request: float


def domain_cells(number: int, today: datetime.date) -> str:
    """As workload.delegation, with dates and a secret. The names are in no order."""
    scattered = number * SCATTER % 2**32
    name, place = f"m{scattered}.example", number // CLIENTS
    created = FIRST_DAY + datetime.timedelta(days=scattered % 7000)
    expires = today + datetime.timedelta(days=1 + scattered % 730)
    servers, glue = f"p{place // DOMAINS_PER_CLUSTER}.example.net", ""
    if place % 50 == 49:
        servers, glue = name, f"ns1.{name} 192.0.2.1; ns2.{name} 192.0.2.2"
    signed = f"{number % 65536} 13 2 {number:064X}" if place % 10 == 0 else ""
    status = "clientTransferProhibited" if number % 3 else "ok"
    return (f"{name},r{number % CLIENTS},{created},{expires},{status},ns1.{servers},ns2.{servers},"
            f"{glue},{signed},Secret-{scattered}-x")


def contact_cells(number: int) -> str:
    """The ids are in no order, and their order is not that of the names either."""
    return (f",H{number * 48271 % 2147483647:010},Holder {number},{number % 300} Main Street,"
            f"Wellington,NZ,+64.4{number:07},h{number}@example.org")


def write_table(path: Path, size: int, with_contacts: bool) -> None:
    today = datetime.date.today()
    with open(path, "w") as file:
        print(DOMAIN_HEADING, CONTACT_HEADING if with_contacts else "", sep="", file=file)
        for number in range(size):
            print(domain_cells(number, today), contact_cells(number) if with_contacts else "",
                  sep="", file=file)


@contextlib.contextmanager
def serving(folder: Path, settings: str) -> Iterator[Servers]:
    """A registry that has only its registrars, and a domain for each."""
    with contextlib.ExitStack() as stack:
        stack.callback(shutil.rmtree, folder)
        registry = Registry(folder, CLIENTS, settings)
        registry.fill()
        yield Servers(stack, folder / "servers", registry)


def run_under_load(servers: Servers, *words: str | Path) -> Cost:
    """One client registers domains meanwhile, each by a process of its own."""
    registry = servers.registry
    os.sync()
    load = registry.start_load("create", [servers.ports["one-shot"]], 3600, clients=1)
    try:
        seconds, memory = run_job(registry.command(*words))
    finally:
        load.terminate()
        figures = finish_load(load)
    return Cost(seconds, memory, figures["worst"])


def require_domains(registry: Registry, size: int) -> None:
    names = registry.admin("domain", "list", "--match", "m*").count("\nm")
    if names != size:
        raise sandbox.SandboxError(f"the registry has {names} of the {size} domains")


def measure(folder: Path, size: int, with_contacts: bool) -> dict[str, Cost]:
    """The spreadsheet goes into one registry, and that registry's deposit into another."""
    table, deposit = folder / "domains.csv", folder / "deposit.xml"
    write_table(table, size, with_contacts)
    costs = {}
    with serving(folder / "first", "repository-id = OLD") as servers:
        costs["import-csv"] = run_under_load(servers, "import-csv", table)
        table.unlink()
        costs["escrow"] = run_under_load(servers, "escrow", "example", "-o", deposit)
        unused_number = servers.registry.fresh_number()
    with serving(folder / "second", "repository-id = NEW") as servers:
        (servers.registry.folder / "next").write_text(str(unused_number))
        costs["import-escrow"] = run_under_load(servers, "import-escrow", deposit)
        deposit.unlink()
        require_domains(servers.registry, size)
    return costs


def report(folder: Path, size: int, with_contacts: bool) -> None:
    small, large = (measure(folder, each, with_contacts) for each in (size // 10, size))
    print_table(f"Moving {size:,} domains {'with' if with_contacts else 'without'} contacts, and a "
                "tenth of them, while a client registers others",
                ["Job", "Seconds", "Seconds for a tenth", "Private MiB", "Longest request, ms"],
                [[job, f"{cost.seconds:.0f}", f"{small[job].seconds:.1f}", f"{cost.memory:.0f}",
                  f"{cost.longest_request:.0f}"] for job, cost in large.items()])
    rows = []
    for job, cost in large.items():
        rows += [goal_row(f"Seconds of {job}", cost.seconds, 300, False),
                 goal_row(f"MiB private of {job}", cost.memory, 512, False),
                 goal_row(f"{job} / the same, a tenth of the domains",
                          cost.seconds / small[job].seconds, 12, False)]
    print_table("The goals of moving", ["Measure", "Result", "Goal", "Met"], rows)
