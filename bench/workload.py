"""The benchmark's registries, the servers in front of them, and the load on those."""

import contextlib
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "examples"))
import sandbox  # noqa: E402

CLIENTS = 16  # and as many registrars
DOMAINS_PER_CLUSTER = 20
SCATTER = 2654435761  # as in load.c
Figures = dict[str, float]


def domain_name(number: int) -> str:
    return f"d{number * SCATTER % 2**32}.example"


def delegation(number: int) -> str:
    """Two name servers; one domain in 10 is signed, and one in 50 has glue of its own."""
    name = domain_name(number).removesuffix(".example")
    place = number // CLIENTS
    if place % 50 == 49:
        return "".join(f"{name} NS ns{i}.{name}\nns{i}.{name} A 192.0.2.{i}\n" for i in (1, 2))
    provider = f"p{place // DOMAINS_PER_CLUSTER}.example.net."
    signed = f"{name} DS {number % 65536} 13 2 {number:064X}\n" if place % 10 == 0 else ""
    return f"{name} NS ns1.{provider}\n{name} NS ns2.{provider}\n{signed}"


class Registry:
    """A registry in a folder of its own. It remembers which names the load has used."""

    def __init__(self, folder: Path, size: int, settings: str,
                 build: Path = sandbox.BUILD) -> None:
        self.build = build
        self.folder = folder
        self.size = size
        self.config = folder / "srrpd.conf"
        self.accounts = folder / "accounts"
        folder.mkdir(exist_ok=True)
        self.config.write_text(f"[registry]\nlog = srrpd.log\n{settings}\n"
                               "[zone example]\nprice = 10\nshrink-limit = 100\n")
        if not self.accounts.exists():
            sandbox.hand_over(folder)

    def command(self, *words: str | Path) -> list[str | Path]:
        return [self.build / "srrpadm", "-c", self.config, *words]

    def admin(self, *words: str | Path) -> str:
        return sandbox.run(*self.command(*words))

    def fill(self) -> None:
        if self.accounts.exists():
            return
        self.admin("init")
        lines = []
        zone = self.folder / "import.zone"
        for client in range(CLIENTS):
            registrar = f"r{client}"
            secret = self.admin("registrar", "add", registrar, "--credit-limit", "unlimited")
            zone.write_text("".join(map(delegation, range(client, self.size, CLIENTS))))
            self.admin("import-zone", zone, "--zone", "example", "--registrar", registrar)
            shown = self.admin("domain", "show", domain_name(client))
            cluster = dict(line.split("=", 1) for line in shown.splitlines())["cluster-id"]
            lines.append(f"{registrar} {secret.strip().partition('=')[2]} {cluster}\n")
        zone.unlink()
        self.accounts.write_text("".join(lines))

    def fill_from(self, other: "Registry") -> None:
        self.admin("init")
        with subprocess.Popen(other.command("dump"), stdout=subprocess.PIPE) as dump:
            subprocess.run(self.command("load"), stdin=dump.stdout, check=True)
        shutil.copy(other.accounts, self.accounts)
        (self.folder / "next").write_text(str(other.fresh_number()))

    def mebibytes(self) -> float:
        """Of the two table files, with all their pages written out."""
        backup = self.folder / "measured"
        self.admin("backup", backup)
        size = sum(table.stat().st_size for table in backup.glob("*.db"))
        shutil.rmtree(backup)
        return size / 2**20

    def warm(self) -> None:
        """Puts the tables in the kernel's cache, as they are on a machine that has been up."""
        for table in self.folder.glob("db/*.db"):
            with open(table, "rb") as file:
                for offset in range(0, table.stat().st_size, 1 << 17):
                    os.posix_fadvise(file.fileno(), offset, 1 << 17, os.POSIX_FADV_WILLNEED)

    def fresh_number(self) -> int:
        """The first of a block of numbers that no registration has used."""
        record = self.folder / "next"
        number = int(record.read_text()) if record.exists() else self.size
        record.write_text(str(number + 5_000_000))
        return number

    def start_load(self, mode: str, ports: Sequence[int], seconds: float, tls: bool = False,
                   idle: int = 0, clients: int = CLIENTS) -> subprocess.Popen[str]:
        number = self.fresh_number() if mode.endswith("create") else self.size
        words = [mode, "tls" if tls else "plain", clients, seconds, number, idle, *ports]
        with open(self.accounts) as accounts:
            return subprocess.Popen([sandbox.BUILD / "bench-load", *map(str, words)],
                                    stdin=accounts, stdout=subprocess.PIPE, text=True)


def finish_load(load: subprocess.Popen[str]) -> Figures:
    output = load.communicate()[0]
    if load.returncode != 0:
        raise sandbox.SandboxError("the load generator saw a failure")
    return json.loads(output)


@contextlib.contextmanager
def running(command: Sequence[str | Path], port: int) -> Iterator[subprocess.Popen[bytes]]:
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        try:
            sandbox.wait_until(lambda: sandbox.is_listening(port) or process.poll() is not None)
            yield process
        finally:
            process.terminate()


class Servers:
    """Each way to serve one registry, or with `floor`, the same ways with nothing behind them."""

    def __init__(self, stack: contextlib.ExitStack, folder: Path, registry: Registry,
                 floor: bool = False) -> None:
        self.stack = stack
        self.folder = folder
        self.registry = registry
        self.program = sandbox.BUILD / "bench-floor" if floor else registry.build / "srrpd"
        self.floor = floor
        folder.mkdir()
        stack.callback(shutil.rmtree, folder)
        self.xinetd = self.start_sandbox("xinetd")
        self.ports = {"one-shot": self.xinetd.ports["srrp-plain"],
                      "xinetd starts stunnel": self.xinetd.ports["srrp"],
                      "running stunnel": self.start_sandbox("stunnel").ports["srrp"]}
        self.resident = self.start_resident("resident")
        self.start_resident("second resident")
        self.start_tunnel("stunnel to resident", self.ports["resident"])

    def start_sandbox(self, way: str) -> sandbox.Sandbox:
        box = sandbox.Sandbox(self.folder / way, self.registry.config)
        box.prepare()
        shutil.copyfile(self.program, box.folder / "bin/srrpd")
        box.start(way)
        self.stack.callback(box.stop)
        return box

    def choose_port(self, name: str) -> int:
        self.ports[name] = self.stack.enter_context(sandbox.reserve_port()).getsockname()[1]
        return self.ports[name]

    def start_resident(self, name: str) -> subprocess.Popen[bytes]:
        port = self.choose_port(name)
        command = [self.program, "-c", self.registry.config, "--listen", f"127.0.0.1:{port}"]
        return self.stack.enter_context(running(command, port))

    def start_tunnel(self, name: str, target: int) -> None:
        port, tls = self.choose_port(name), self.xinetd.tls
        config = self.folder / "tunnel.conf"
        config.write_text(f"foreground = quiet\nsyslog = no\ncert = {tls}/server.pem\n"
                          f"key = {tls}/server.key\n[srrp]\naccept = 127.0.0.1:{port}\n"
                          f"connect = 127.0.0.1:{target}\n")
        self.stack.enter_context(running(["stunnel4", config], port))

    def measure(self, way: str, mode: str, seconds: float, idle: int = 0) -> Figures:
        ports = [self.ports[name] for name in way.split(" and ")]
        return finish_load(self.registry.start_load(
            "floor" if self.floor else mode, ports, seconds, "stunnel" in way, idle))
