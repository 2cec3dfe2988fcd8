"""Memory, and the long jobs: how long they take, and how long they make a request wait."""

import os
import shutil
import socket
import subprocess
import time
from collections.abc import Sequence
from pathlib import Path

from report import print_table
from workload import Registry, Servers, finish_load, sandbox

LOAD_CLIENTS = 4  # few, so that a wait is the job's doing and not the queue's


def run_job(command: Sequence[str | Path]) -> tuple[float, float]:
    """Seconds, and the most private memory in MiB that was seen while it ran."""
    started, most = time.monotonic(), 0.0
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as job:
        while job.poll() is None:
            most = max(most, private_memory(job.pid))
            time.sleep(0.01)
    if job.returncode != 0:
        raise sandbox.SandboxError(f"{' '.join(map(str, command))} failed")
    return time.monotonic() - started, most


def private_memory(pid: int) -> float:
    """In MiB. The shared cache and the programs' text are not private."""
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    return sum(int(line.split()[1]) for line in lines if line.startswith("RssAnon:")) / 1024


def one_shot_memory(registry: Registry) -> float:
    """A byte after the request's end keeps the process waiting, once it has answered."""
    registrar, secret, cluster = registry.accounts.read_text().split()[:3]
    ours, theirs = socket.socketpair()
    with ours, theirs, subprocess.Popen([sandbox.BUILD / "srrpd", "-c", registry.config],
                                        stdin=theirs, stdout=theirs) as server:
        ours.sendall(f"CREATE DOMAIN SRRP/1.0\nregistrar-id={registrar}\nregistrar-auth={secret}\n"
                     f"domain-name=m{registry.fresh_number()}.example\ncluster-id={cluster}\0\n"
                     .encode())
        if not ours.recv(4096).startswith(b"200 "):
            raise sandbox.SandboxError("the registration failed")
        memory = private_memory(server.pid)
        ours.close()
    return memory


def measure_zone(registry: Registry) -> tuple[float, float, float]:
    """Seconds to write it, seconds for named-checkzone to read it, and our memory."""
    zone = registry.folder / "example.zone"
    os.sync()
    seconds, memory = run_job(registry.command("zone", "example", "-o", zone))
    reading, _ = run_job(["named-checkzone", "-i", "none", "example", zone])
    zone.unlink()
    return seconds, reading, memory


def report_jobs(servers: Servers) -> None:
    registry = servers.registry
    backup = registry.folder / "backup"
    commands = {"none, for comparison": ["sleep", "10"],
                "backup": registry.command("backup", backup), "dump": registry.command("dump"),
                "check": registry.command("check"), "zone": registry.command("zone", "example")}
    rows = []
    for name, command in commands.items():
        os.sync()
        load = registry.start_load("create", [servers.ports["one-shot"]], 3600,
                                   clients=LOAD_CLIENTS)
        try:
            seconds, memory = run_job(command)
        finally:
            load.terminate()
            figures = finish_load(load)
        shutil.rmtree(backup, ignore_errors=True)
        rows.append([name, f"{seconds:.0f}", f"{memory:.0f}", f"{figures['p99']:.0f}",
                     f"{figures['worst']:.0f}"])
    print_table(f"Long jobs, while {LOAD_CLIENTS} one-shot clients register domains",
                ["Job", "Seconds", "Private MiB", "p99 ms", "Longest request, ms"], rows)
