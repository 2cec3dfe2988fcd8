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
from workload import CLIENTS, DOMAINS_PER_CLUSTER, SCATTER, Registry, Servers, finish_load

HEADING = ("Domain Name,Registrar,Creation Date,Expiry Date,Status,NS1,NS2,Glue,DS,Auth Code,"
           "Registrant ID,Registrant Name,Registrant Street,Registrant City,Registrant Country,"
           "Registrant Phone,Registrant Email\n")
FIRST_DAY = datetime.date(2005, 1, 1)


class Cost(NamedTuple):
    seconds: float
    memory: float
    longest_request: float


def row(number: int, today: datetime.date) -> str:
    """As workload.delegation, with dates, a secret and a registrant. The names are in no order."""
    scattered = number * SCATTER % 2**32
    name, place = f"m{scattered}.example", number // CLIENTS
    created = FIRST_DAY + datetime.timedelta(days=scattered % 7000)
    expires = today + datetime.timedelta(days=1 + scattered % 730)
    servers, glue = f"p{place // DOMAINS_PER_CLUSTER}.example.net", ""
    if place % 50 == 49:
        servers, glue = name, f"ns1.{name} 192.0.2.1; ns2.{name} 192.0.2.2"
    signed = f"{number % 65536} 13 2 {number:064X}" if place % 10 == 0 else ""
    holder = number * 48271 % 2147483647
    status = "clientTransferProhibited" if number % 3 else "ok"
    return (f"{name},r{number % CLIENTS},{created},{expires},{status},ns1.{servers},ns2.{servers},"
            f"{glue},{signed},Secret-{scattered}-x,H{holder:010},Holder {number},"
            f"{number % 300} Main Street,Wellington,NZ,+64.4{number:07},h{number}@example.org\n")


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
    assert names == size, f"the registry has {names} of the {size} domains"


def measure(folder: Path, size: int) -> dict[str, Cost]:
    """The spreadsheet goes into one registry, and that registry's deposit into another."""
    table, deposit, today = folder / "domains.csv", folder / "deposit.xml", datetime.date.today()
    with open(table, "w") as file:
        file.write(HEADING)
        file.writelines(row(number, today) for number in range(size))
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


def report(size: int, large: dict[str, Cost], small: dict[str, Cost]) -> None:
    print_table(f"Moving {size:,} domains, and a tenth of them, while a client registers others",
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
