"""A private PostgreSQL on loopback, for the tests and the benchmark.

    with Cluster(durable=True) as cluster:
        uri = cluster.uri(cluster.create_database())

The system's own clusters are never touched. Started by root, the server runs as nobody.
"""

import atexit
import contextlib
import functools
import itertools
import os
import pwd
import secrets
import select
import shutil
import signal
import socket
import subprocess
import tempfile
import threading
from pathlib import Path

import harness
from harness import resident
from harness.deployment import sandbox

ROLE = "srrpd"  # owns the databases, and is no superuser
SUPERUSER = "postgres"
TIMEOUT = harness.PATIENCE
UNSYNCED = {"fsync": "off", "full_page_writes": "off"}


class ClusterError(Exception):
    pass


def program(name):
    """Debian keeps PostgreSQL's programs off the PATH. The newest version is taken."""
    servers = sorted(Path("/usr/lib/postgresql").glob("*/bin/postgres"),
                     key=lambda path: float(path.parts[-3]))
    found = servers[-1].with_name(name) if servers else shutil.which(name)
    if not found:
        raise ClusterError(f"there is no {name}; run scripts/install-packages test")
    return str(found)


def unprivileged():
    """Arguments for subprocess. Neither PostgreSQL nor pgbouncer will run as root."""
    user = pwd.getpwnam("nobody")
    identity = {"user": user.pw_uid, "group": user.pw_gid, "extra_groups": []}
    return {"cwd": "/", **(identity if sandbox.ROOT else {})}


class Cluster:
    """Runs until close(). Only with `durable` does it sync, as PostgreSQL does by default.

    `settings` are those of postgresql.conf. With `primary`, it is a standby of that cluster,
    and connects to it with the libpq settings in `login`.
    """

    def __init__(self, durable=False, settings=None, primary=None, login="user=postgres",
                 authentication="scram-sha-256"):
        self.folder = Path(tempfile.mkdtemp(prefix="srrpd-postgresql-"))
        self.data = self.folder / "data"
        self.log = self.folder / "log"
        self.password = primary.password if primary else secrets.token_hex(12)
        self.settings = {"listen_addresses": "127.0.0.1", "unix_socket_directories": "",
                         "dynamic_shared_memory_type": "mmap",
                         **({} if durable else UNSYNCED), **(settings or {})}
        self.reservation, self.process = sandbox.reserve_port(), None
        self.port = self.reservation.getsockname()[1]
        self.numbers = itertools.count(1)
        try:
            if primary:
                self.copy(primary, login)
            else:
                self.initialize(durable, authentication)
            self.start()
            if not primary:
                self.sql(f"CREATE ROLE {ROLE} LOGIN PASSWORD '{self.password}'")
        except BaseException:
            self.close()
            raise

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.close()

    def environment(self):
        """Points psql, pgbench and the like at this cluster, as the superuser."""
        kept = {name: value for name, value in os.environ.items() if not name.startswith("PG")}
        return {**kept, "LC_ALL": "C", "PGHOST": "127.0.0.1", "PGUSER": SUPERUSER,
                "PGPASSWORD": self.password, "HOME": str(self.folder), "PGPORT": str(self.port)}

    def run(self, name, *arguments, **options):
        done = subprocess.run([program(name), *map(str, arguments)], env=self.environment(),
                              stdin=subprocess.DEVNULL, capture_output=True, text=True,
                              timeout=TIMEOUT, **options)
        if done.returncode != 0:
            raise ClusterError(f"{name} failed: {done.stderr.strip()}")
        return done.stdout

    def initialize(self, durable, authentication):
        (self.folder / "password").write_text(self.password)
        sandbox.hand_over(self.folder)
        self.run("initdb", "-D", self.data, "-U", SUPERUSER, "--auth", authentication,
                 "--no-locale", "--encoding=UTF8", "--pwfile", self.folder / "password",
                 *([] if durable else ["--no-sync"]), **unprivileged())

    def copy(self, primary, login):
        sandbox.hand_over(self.folder)
        primary.run("pg_basebackup", "-D", self.data, "--write-recovery-conf", "--no-sync",
                    "--checkpoint=fast", "-d", login, **unprivileged())

    def start(self):
        """Returns once it takes connections. After stop() or kill(), it keeps its port."""
        options = [f"--{name}={value}" for name, value in self.settings.items()]
        with open(self.log, "ab") as log:
            self.process = subprocess.Popen(
                [program("postgres"), "-D", self.data, "-p", str(self.port), *options],
                env=self.environment(), stdin=subprocess.DEVNULL, stdout=log, stderr=log,
                **unprivileged())

        def ready():
            try:
                lines = (self.data / "postmaster.pid").read_text().split()
            except FileNotFoundError:
                return False
            return lines[:1] == [str(self.process.pid)] and lines[-1] == "ready"
        sandbox.wait_until(lambda: ready() or self.process.poll() is not None)
        if not ready():
            raise ClusterError(f"PostgreSQL did not start:\n{self.log.read_text()}")

    def stop(self, how=signal.SIGINT):
        """By default PostgreSQL's fast shutdown, which ends all sessions."""
        if self.process:
            self.process.send_signal(how)
            self.process.wait(TIMEOUT)

    def kill(self):
        """Ends all its processes at one instant, as the loss of the machine would."""
        sandbox.kill_tree(self.process.pid)
        self.process.wait()
        # Only a server that starts and stops again would otherwise free this.
        segment = (self.data / "postmaster.pid").read_text().splitlines()[6].split()[1]
        subprocess.run(["ipcrm", "-m", segment], check=True)

    def close(self):
        self.stop(signal.SIGQUIT)
        self.reservation.close()
        shutil.rmtree(self.folder)

    def sql(self, statement, database="postgres"):
        """Runs it as the superuser. Returns a line for each row, with | between the columns."""
        return self.run("psql", "-XAtq", "-d", database, "-c", statement).strip()

    def create_database(self):
        name = f"registry{next(self.numbers)}"
        self.sql(f"CREATE DATABASE {name} OWNER {ROLE}")
        return name

    def uri(self, database, ports=None):
        """The value for srrpd's `database` setting. `ports` are tried in place of the cluster's."""
        hosts = ",".join(f"127.0.0.1:{port}" for port in ports or [self.port])
        return f"postgresql://{ROLE}:{self.password}@{hosts}/{database}"


@functools.cache
def shared():
    """This process's cluster and its database. SCRAM would be most of a short process's work."""
    cluster = Cluster(authentication="md5", settings={"deadlock_timeout": "50ms"})
    atexit.register(cluster.close)
    return cluster, cluster.create_database()


class Registry(harness.Registry):
    """A registry in a schema of its own in the shared cluster."""

    def __init__(self, **options):
        self.cluster, self.database = shared()
        self.schema = f"registry{next(self.cluster.numbers)}"
        self.sql(f"CREATE SCHEMA {self.schema} AUTHORIZATION {ROLE}")
        super().__init__(database=self.uri(), **options)

    def uri(self, *ports):
        return f"{self.cluster.uri(self.database, ports)}?options=-csearch_path%3D{self.schema}"

    def sql(self, statement):
        return self.cluster.sql(f"SET search_path = {self.schema}; {statement}", self.database)

    def take_store_away(self):
        self.sql(f"ALTER SCHEMA {self.schema} RENAME TO {self.schema}_away")

    def bring_store_back(self):
        self.sql(f"ALTER SCHEMA {self.schema}_away RENAME TO {self.schema}")

    def overwrite_record(self, key, value, file=None):
        self.sql(rf"INSERT INTO srrpd_state VALUES ('\x{key.encode().hex()}',"
                 rf" '\x{value.encode().hex()}')"
                 " ON CONFLICT (key) DO UPDATE SET value = excluded.value")
        self.check_at_close = False


class ResidentRegistry(Registry, resident.Registry):
    pass


class Relay:
    """Passes connections on to a port, and can come between a write and its COMMIT."""

    COMMIT = b"P\0\0\0\x0e\0COMMIT\0"  # the start of the protocol's Parse message

    def __init__(self, port):
        self.target, self.listener = port, socket.create_server(("127.0.0.1", 0))
        self.port = self.listener.getsockname()[1]
        # Once: "hold" it until `released`, "stall" the writes with it, or "lose" its answer.
        self.next_commit = None
        self.holding, self.released = threading.Event(), threading.Event()
        self.commits = 0
        self.spared_commits = 0  # `next_commit` waits until `commits` is past this
        threading.Thread(target=self.accept, daemon=True).start()

    def close(self):
        self.released.set()
        self.listener.shutdown(socket.SHUT_RDWR)
        self.listener.close()

    def accept(self):
        with contextlib.suppress(OSError):
            while True:
                threading.Thread(target=self.carry, args=self.listener.accept()[:1],
                                 daemon=True).start()

    def carry(self, client):
        with (contextlib.suppress(ConnectionError), client,
              socket.create_connection(("127.0.0.1", self.target)) as server):
            for end in (client, server):
                end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while True:
                source = select.select([client, server], [], [])[0][0]
                data = source.recv(1 << 20)
                if not data:
                    return
                if source is server:
                    client.sendall(data)
                elif not self.pass_on(data, server):
                    return

    def pass_on(self, data, server):
        """Returns whether the connection goes on."""
        action = None
        if self.COMMIT in data:
            self.commits += 1
            if self.commits > self.spared_commits:
                action, self.next_commit = self.next_commit, None
        if action in ("hold", "stall"):
            split = data.index(self.COMMIT) if action == "hold" else 0
            server.sendall(data[:split])
            data = data[split:]
            self.holding.set()
            self.released.wait()
        server.sendall(data)
        if action == "lose":
            harness.Connection(server).read(b"COMMIT\0")
        return action != "lose"
