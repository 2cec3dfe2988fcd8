"""harness.Registry, served by a resident srrpd."""

import itertools
import re
import signal
import socket
import subprocess
import tempfile
import threading
from pathlib import Path

import harness
from harness import transcript
from harness.deployment import sandbox

PROTOCOLS = ("srrp", "rrp", "whois", "epp")


def wait_until(condition, what):
    assert sandbox.wait_until(condition), f"gave up waiting for {what}"


def gate_waiters(gate):
    """How many wait for the gate or its turnstile."""
    inode = Path(gate).stat().st_ino
    return len(re.findall(rf"->.*:{inode} ", Path("/proc/locks").read_text()))


def all_transcripts(registry_class):
    """A base class with a test for every case of every transcript but EPP's and the SRS's."""
    paths = [path for path in transcript.FOLDER.glob("*/*.txt")
             if path.parent.name not in ("epp", "srs")]
    return transcript.base_class(paths, registry_class)


class Server:
    """A resident srrpd on the registry, with a port for each protocol, until stop()."""

    def __init__(self, registry, command=None, protocols=PROTOCOLS, **options):
        listen = [word for name in protocols for word in (*harness.protocol_options(name),
                                                          "--listen", "127.0.0.1:0")]
        self.errors = Path(tempfile.mkdtemp(dir=registry.folder)) / "errors"
        with self.errors.open("ab") as errors:
            self.process = subprocess.Popen(
                command or registry.command("srrpd", *listen), cwd="/", env=registry.environment(),
                stdin=subprocess.DEVNULL, stdout=errors, stderr=errors, **options)
        self.ports = {}
        if not command:
            self.await_lines("serving", len(protocols))
            ports = re.findall(r"serving \w+ on \S+:(\d+)", self.errors.read_text())
            self.ports = dict(zip(protocols, map(int, ports)))

    def lines(self, pattern):
        return re.findall(f".*(?:{pattern}).*\n", self.errors.read_text())

    def await_lines(self, pattern, count=1):
        wait_until(lambda: len(self.lines(pattern)) >= count or self.process.poll() is not None,
                   pattern)
        assert len(self.lines(pattern)) >= count, self.errors.read_text()
        return self.lines(pattern)[count - 1]

    def connect(self, protocol="srrp", source=None):
        return harness.Connection(socket.create_connection(
            ("127.0.0.1", self.ports[protocol]), harness.PATIENCE, source and (source, 0)))

    def ask(self, message, **options):
        with self.connect(**options) as connection:
            connection.send(message)
            return harness.Reply(connection.read())

    def reload(self):
        """Returns what the server says to SIGHUP."""
        before = len(self.lines("configuration"))
        self.process.send_signal(signal.SIGHUP)
        return self.await_lines("configuration", before + 1)

    def stop(self):
        self.process.terminate()
        try:
            assert self.process.wait(harness.PATIENCE) == 0, self.errors.read_text()
        finally:
            self.process.kill()
            self.process.wait()


class Registry(harness.Registry):
    """All connections go to `server`, which takes new settings by SIGHUP."""

    server = None
    protocols = PROTOCOLS

    def start(self):
        self.server = Server(self, protocols=self.protocols)

    def add_protocols(self, *protocols):
        self.stop()
        self.protocols += protocols
        self.start()

    def stop(self):
        server, self.server = self.server, None
        if server:
            server.stop()

    def configure(self, zones=None, **settings):
        self.write_config(zones or {}, settings)
        said = self.server.reload()
        assert "read the configuration again" in said, said

    def connect(self, protocol="srrp", **options):
        return self.server.connect(protocol, **options)

    def ask_one_shot(self, message):
        with harness.Registry.connect(self) as connection:
            connection.send(message)
            return harness.Reply(connection.read())


class Crowded(Registry):
    """With each connection, a one-shot process goes for the store too. It has its own log."""

    rival = None

    def connect(self, protocol="srrp", **options):
        self.await_rival()
        config = self.folder / "rival.conf"
        config.write_bytes(self.config.read_bytes().replace(b"= srrpd.log", b"= rival.log"))
        self.rival = threading.Thread(target=subprocess.run, kwargs={
            "args": [harness.BUILD / "srrpd", "-c", config], "env": self.environment(),
            "input": self.message("STATUS ACCOUNT"), "capture_output": True})
        self.rival.start()
        return super().connect(protocol, **options)

    def await_rival(self):
        if self.rival:
            self.rival.join()

    def stop(self):
        self.await_rival()
        super().stop()


class Mixed(Registry):
    """Every third connection goes to a one-shot process."""

    def __init__(self, **options):
        self.turns = itertools.cycle([Registry, Registry, harness.Registry])
        super().__init__(**options)

    def connect(self, protocol="srrp", **options):
        return next(self.turns).connect(self, protocol, **options)
