"""A resident server of EPP for the benchmark, and what its idle connections cost."""

import contextlib
import socket
import sys
from collections.abc import Sequence
from pathlib import Path

from jobs import private_memory
from workload import CLIENTS, Figures, Registry, domain_name, finish_load, running, sandbox

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))
from harness import Connection, epp  # noqa: E402

IDLE_SESSIONS = 1000
Session = tuple[str, str, str]  # a registrar, its secret, and one of its domains


def open_session(stack: contextlib.ExitStack, port: int, session: Session) -> epp.Client:
    """Logs in and asks for the domain. The stack closes the connection."""
    registrar, secret, domain = session
    connection = stack.enter_context(Connection(socket.create_connection(("127.0.0.1", port))))
    client = epp.Client(None, connection=connection)
    client.do(epp.login(registrar, secret), 1000)
    client.do(f"<domain:info><domain:name>{domain}</domain:name></domain:info>", 1000)
    return client


def idle_memory(pid: int, port: int, sessions: Sequence[Session]) -> float:
    """The private MiB that IDLE_SESSIONS add to a server which has had one session before."""
    with contextlib.ExitStack() as stack:
        open_session(stack, port, sessions[0])
        before = private_memory(pid)
        clients = [open_session(stack, port, sessions[number % len(sessions)])
                   for number in range(IDLE_SESSIONS)]
        added = private_memory(pid) - before
        for client in clients:
            client.do("<logout/>", 1500)  # so each was still open, and logged in
        return added


class EppServer:
    def __init__(self, stack: contextlib.ExitStack, registry: Registry) -> None:
        self.registry = registry
        self.port = stack.enter_context(sandbox.reserve_port()).getsockname()[1]
        config = registry.folder / "epp.conf"
        config.write_text(f"{registry.config.read_text()}[server]\n"
                          f"session-limit = {IDLE_SESSIONS // CLIENTS + 2}\n")
        self.process = stack.enter_context(running(
            [sandbox.BUILD / "srrpd", "-c", config, "--protocol", "epp",
             "--listen", f"127.0.0.1:{self.port}"], self.port))

    def measure(self, command: str, seconds: float) -> Figures:
        return finish_load(self.registry.start_load(f"epp-{command}", [self.port], seconds))

    def measure_idle_memory(self) -> float:
        """Call it before any load, whose freed memory the sessions could use unseen."""
        accounts = map(str.split, self.registry.accounts.read_text().splitlines())
        sessions = [(registrar, secret, domain_name(number))
                    for number, (registrar, secret, _) in enumerate(accounts)]
        return idle_memory(self.process.pid, self.port, sessions)
