"""A registry in a temporary folder, whose programs run under shim.c."""

import collections
import contextlib
import os
import re
import shutil
import signal
import socket
import struct
import subprocess
import tempfile
import threading
import time
from pathlib import Path

from crash.disk import develop, photograph
from harness.deployment import sandbox
from harness import (BUILD, PATIENCE as TIMEOUT, find_libfaketime, protocol_options,
                     sanitizer_environment, sanitizer_reports)

SHIM = BUILD / "tests" / "crash-shim.so"
KILL = "kill"
ADVICE = re.compile(r"run database recovery|RUNRECOVERY|catastrophic|PANIC", re.IGNORECASE)
# A dump's sealed texts and an SRS reply's signature, whose base64 can spell a word by chance.
RANDOM_TEXT = re.compile(r"(?m)^(response|request|reply)(-signature)?=[A-Za-z0-9+/=]+$"
                         r"|&s=-----BEGIN[^&\s]+")
# Salts, the ids that EPP gives its responses, and whatever can hold a date.
VARYING = {"time", "created", "updated", "transferred", "auth-hash", "expire-date", "paid-until",
           "reason", "detail", "refundable", "from", "to", "unused-since", "erased", "roid",
           "last-event", "event", "latest-time", "server-transaction", "expire-second", "restored",
           "transfer-requested", "last-transfer-requested", "last-transfer-settled",
           "last-transfer-expires", "stage-ends"}

CONFIG = """[registry]
database = disk/db
log = requests.log
cache-size = 1
store-timeout = {timeout}
[policy]
on-expiry = renew
[zone example]
price = 10.00
"""

GATE = struct.Struct("11Q")  # struct gate_state
Gate = collections.namedtuple(
    "Gate", "mark boot generation files state journal cache log synced keepers stamp")
Step = collections.namedtuple("Step", "number call path")
Result = collections.namedtuple("Result", "status output errors")


def parse_dump(text):
    """The records of a dump, each as its table's name and its attributes."""
    records = []
    for paragraph in text.split("\n\n")[1:]:
        heading, *lines = paragraph.splitlines()
        records.append((heading.strip("[]"), [tuple(line.split("=", 1)) for line in lines[:-1]]))
    return records


def comparable(records):
    """A set of the records, without what differs from run to run and without the prober's.

    The prober's events take numbers too, so each event is numbered among those of its object.
    """
    counts, found = collections.Counter(), set()
    for table, attributes in records:
        if any("prober" in value for _, value in attributes):
            continue
        kept = [(name, value) for name, value in attributes if name not in VARYING and
                not (name == "before" and value.partition("=")[0] in VARYING)]
        if table == "event":
            counts[tuple(kept[:2])] += 1
            kept[2] = ("number", counts[tuple(kept[:2])])
        found.add((table, *kept))
    return found


def read_reply(connection):
    reply = b""
    with connection, contextlib.suppress(ConnectionError):
        while more := connection.recv(65536):
            reply += more
    return reply.decode(errors="replace")


class Process:
    """A running program. `watch(step)` is asked before each change to a file below `rig.disk`.

    It answers None to allow the change, an errno to fail it, or KILL. With `frozen`, its clocks
    stand still, so a resident server takes all waiting requests in one batch however slow it is.
    """

    def __init__(self, rig, command, feed="", watch=None, reads=False, frozen=False, **options):
        self.rig, self.frozen, self.watcher, self.error = rig, frozen, None, None
        self.streams = [tempfile.TemporaryFile() for _ in range(3)]
        self.streams[0].write(feed.encode(errors="surrogateescape"))
        self.streams[0].seek(0)
        ours, theirs = socket.socketpair(socket.AF_UNIX, socket.SOCK_SEQPACKET)
        variables = {"CRASH_CHANNEL": theirs.fileno()} if watch else {}
        variables.update({"CRASH_READS": 1} if reads else {})
        if frozen:
            variables.update(LD_PRELOAD=f"{rig.shim} {find_libfaketime()}", NO_FAKE_STAT=1,
                             FAKETIME=time.strftime("%Y-%m-%d %H:%M:%S"))
        options = dict(zip(("stdin", "stdout", "stderr"), self.streams), **options)
        with theirs:
            self.child = subprocess.Popen([str(word) for word in command], **rig.identity,
                                          env=rig.environment(**variables), cwd=rig.folder,
                                          pass_fds=[theirs.fileno()], **options)
        rig.running.add(self)
        if watch:
            self.watcher = threading.Thread(target=self.serve, args=(ours, watch))
            self.watcher.start()
        else:
            ours.close()

    def serve(self, channel, watch):
        number = 0
        with channel:
            try:
                while message := channel.recv(8192):
                    call, path = message.decode().split(" ", 1)
                    path, verdict = self.rig.folder / path, None
                    if path.is_relative_to(self.rig.disk):
                        verdict = watch(Step(number, call, path))
                        number += 1
                    if verdict == KILL:
                        self.child.kill()
                    else:
                        channel.send(bytes([verdict or 0]))
            except ConnectionError:
                pass
            except BaseException as error:
                self.error = error

    def read(self, stream):
        descriptor = self.streams[stream].fileno()
        return os.pread(descriptor, os.fstat(descriptor).st_size, 0).decode(errors="replace")

    def wait(self):
        # Popen's own timeout polls, which would be most of the time that these tests take.
        timer = threading.Timer(TIMEOUT, self.child.terminate)
        timer.start()
        self.child.wait()
        timer.cancel()
        if self.frozen:  # what libfaketime leaves when it is killed
            for name in ("faketime_shm", "sem.faketime_sem"):
                Path(f"/dev/shm/{name}_{self.child.pid}").unlink(missing_ok=True)
        if self.watcher:
            self.watcher.join()
        result = Result(self.child.returncode, self.read(1), self.read(2))
        for stream in self.streams:
            stream.close()
        self.rig.running.discard(self)
        if self.error:
            raise self.error
        assert result.status in (0, 1, -9), f"{self.child.args} ended with {result}"
        assert not ADVICE.search(RANDOM_TEXT.sub("", result.output) + result.errors), result
        return result

    def stop(self):
        """Returns once the process stands still; False if it has ended instead."""
        self.child.send_signal(signal.SIGSTOP)
        with contextlib.suppress(ChildProcessError):
            event = os.waitid(os.P_PID, self.child.pid, os.WSTOPPED | os.WEXITED | os.WNOWAIT)
            return event.si_code == os.CLD_STOPPED
        return False

    def kill(self):
        self.child.kill()
        return self.wait()


class Rig:
    """Has the registrars alpha and beta, and prober, whose records state() leaves out."""

    def __init__(self, shim=True, create=True, timeout=TIMEOUT):
        self.folder = Path(tempfile.mkdtemp(prefix="srrpd-crash-")).resolve()
        self.disk, self.database = self.folder / "disk", self.folder / "disk" / "db"
        self.config, self.boot_id = self.folder / "srrpd.conf", self.folder / "boot-id"
        self.programs, self.shim, self.identity = BUILD, shim and SHIM, {}
        self.secrets, self.running, self.boots, self.probes = {}, set(), 0, 0
        assert SHIM.exists(), f"there is no {SHIM}; `make test` builds it"
        self.disk.mkdir()
        self.config.write_text(CONFIG.format(timeout=timeout))
        self.reboot()
        self.reservations = {"srrp": sandbox.reserve_port()}  # by protocol
        if create:
            self.create()

    def create(self):
        self.admin("init")
        for registrar in ("alpha", "beta", "prober"):
            self.add_registrar(registrar)

    def add_registrar(self, registrar):
        line = self.admin("registrar", "add", registrar, "--credit-limit", "unlimited")
        self.secrets[registrar] = line.strip().rpartition("registrar-auth=")[2]

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        for process in list(self.running):
            process.kill()
        for reservation in self.reservations.values():
            reservation.close()
        log, reports = self.log(), sanitizer_reports(self.folder)
        shutil.rmtree(self.folder)
        assert not ADVICE.search(log), ADVICE.search(log)
        assert not reports, reports

    def log(self):
        path = self.folder / "requests.log"
        return path.read_text() if path.exists() else ""

    def environment(self, **variables):
        if self.shim:
            variables = {"LD_PRELOAD": self.shim, "CRASH_BOOT_ID": self.boot_id, **variables}
        return {**os.environ, **sanitizer_environment(self.folder),
                **{name: str(value) for name, value in variables.items()}}

    def drop_root(self):
        """Under root, gives the folder to the service's user, and runs programs as that user."""
        if not sandbox.ROOT:
            return
        self.programs = self.folder / "programs"
        self.programs.mkdir()
        for program in (BUILD / "srrpd", BUILD / "srrpadm", SHIM):
            shutil.copy(program, self.programs)
        self.shim = self.shim and self.programs / SHIM.name
        for path in (self.folder, *self.folder.rglob("*")):
            os.chown(path, sandbox.USER.pw_uid, sandbox.USER.pw_gid)
        self.identity = dict(user=sandbox.USER.pw_uid, group=sandbox.USER.pw_gid, extra_groups=[])

    def reboot(self):
        self.boots += 1
        self.boot_id.write_text(f"boot {self.boots}")

    def start(self, program, *arguments, config=None, **options):
        return Process(self, [self.programs / program, "-c", config or self.config, *arguments],
                       **options)

    def add_listener(self, protocol):
        """For the resident servers that start from now on."""
        self.reservations[protocol] = sandbox.reserve_port()

    def listen(self, **options):
        """Starts a resident server, and waits until it takes connections."""
        words = [word for protocol, reservation in self.reservations.items() for word in
                 (*protocol_options(protocol), "--listen", "%s:%d" % reservation.getsockname())]
        server = self.start("srrpd", *words, **options)
        deadline = time.monotonic() + TIMEOUT
        while True:
            try:
                self.connect(list(self.reservations)[-1]).close()
                return server
            except ConnectionError:
                assert server.child.poll() is None and time.monotonic() < deadline, server.read(2)
                time.sleep(0.002)

    def connect(self, protocol="srrp"):
        return socket.create_connection(self.reservations[protocol].getsockname(), TIMEOUT)

    def ask_resident(self, request, protocol="srrp"):
        """The reply, or "" if the server is gone."""
        ending = b"\0" if protocol == "srrp" else b""
        try:
            with self.connect(protocol) as connection:
                connection.sendall(request.encode(errors="surrogateescape") + ending)
                return read_reply(connection)
        except ConnectionError:
            return ""

    def attempt(self, *arguments, **options):
        return self.start("srrpadm", *arguments, **options).wait()

    def admin(self, *arguments, **options):
        result = self.attempt(*arguments, **options)
        assert result.status == 0, f"srrpadm {arguments[:3]}: {result}"
        return result.output

    def text(self, command, *attributes, registrar="alpha"):
        return "\n".join([f"{command} SRRP/1.0", f"registrar-id={registrar}",
                          f"registrar-auth={self.secrets[registrar]}", *attributes, ""])

    def registration(self, name, registrar="alpha"):
        """A request that writes to most tables: a domain, a cluster, a host and a charge."""
        return self.text("CREATE DOMAIN", f"domain-name={name}", f"ns1-name=ns.{name}",
                         "ns1-address=192.0.2.1", registrar=registrar)

    def contact(self, contact_id, registrar="alpha"):
        return self.text("CREATE CONTACT", f"contact-id={contact_id}", f"name={contact_id} Person",
                         "city=Oslo", "country=NO", f"email={contact_id}@example.org",
                         registrar=registrar)

    def ask(self, request, **options):
        return self.start("srrpd", feed=request, **options).wait().output

    def do(self, request, **options):
        reply = self.ask(request, **options)
        assert reply.startswith("200 "), f"{reply!r}\n{self.log()[-600:]}"
        return reply

    def probe(self, **options):
        """Shows that the registry takes a write. Returns the name that it registered."""
        self.probes += 1
        name = f"probe-{self.probes}.example"
        self.do(self.text("CREATE DOMAIN", f"domain-name={name}", registrar="prober"), **options)
        return name

    def churn(self, count, **options):
        """Logs a few kilobytes for each of `count`, and leaves all but the events as they were."""
        names = [f"{'a' * 60}.{'b' * 60}.{'c' * 60}.n{number}.example" for number in range(count)]
        self.admin("block", "add", *names, **options)
        self.admin("block", "remove", *names, **options)

    def populate(self):
        """Puts something into every table and index."""
        self.do(self.registration("one.example") + "request-id=first\ndomain-auth=a long secret\n")
        self.do(self.registration("two.example", "beta"))
        self.do(self.contact("ann"))
        self.do(self.contact("bob"))
        self.do(self.text("SET CONTACTS", "domain-name=one.example", "registrant=ann"))
        self.do(self.text("CREATE DOMAIN", "domain-name=moved.example", "registrant=ann"))
        self.admin("domain", "transfer", "moved.example", "--registrar", "beta", "--reason", "r")
        self.ask(self.text("TRANSFER DOMAIN", "domain-name=one.example", "domain-auth=a guess",
                           registrar="beta"))
        self.start("srrpd", "--protocol", "rrp", feed="\r\n".join([
            "session", "-Id:beta", f"-Password:{self.secrets['beta']}", ".", "transfer",
            "EntityName:Domain", "DomainName:one.example", ".", ""])).wait()
        self.admin("registrar", "credit", "alpha", "50.00", "--reason", 'Zoë = "paid" \\ [end]')
        self.admin("block", "add", "blocked.example")
        self.admin("zone", "example")

    def domains(self):
        return {dict(attributes)["domain-name"] for table, attributes
                in parse_dump(self.admin("dump")) if table == "domain"}

    def state(self, probe=None):
        """Passes check, and returns the records without what differs from run to run."""
        self.admin("check")
        dump = self.admin("dump")
        assert not probe or f"={probe}\n" in dump, f"{probe} was acknowledged, and is lost"
        self.check_metrics(dump)
        return comparable(parse_dump(dump))

    def check_metrics(self, dump):
        """The running counts must be those of the dump."""
        metrics = self.admin("metrics")
        for table in "domain", "host", "contact":
            counted = sum(map(int, re.findall(rf"(?m)^srrpd_{table}s\b.* (-?\d+)$", metrics)))
            assert counted == dump.count(f"\n[{table}]\n"), f"metrics counts {counted} {table}s"

    def bookmark(self):
        """Returns a function that puts the files back as they are now, on the same inodes."""
        image, boot = photograph(self.disk), self.boot_id.read_text()
        keeping = Path(tempfile.mkdtemp(dir=self.folder))
        links = {name: keeping / str(number) for number, name in enumerate(image)
                 if image[name] is not None}
        for name, link in links.items():
            os.link(self.disk / name, link)
        self.restamp()

        def rewind():
            develop({name: None for name in image if name not in links}, self.disk)
            for name, link in links.items():
                os.link(link, self.disk / name)
            develop(image, self.disk)
            self.boot_id.write_text(boot)
            self.restamp()
        return rewind

    def gate(self):
        return Gate(*GATE.unpack((self.database / "gate").read_bytes()))

    def restamp(self):
        """Hides from the gate that the log was touched, which would otherwise cause a recovery."""
        with contextlib.suppress(FileNotFoundError, struct.error):
            gate = self.gate()
            stamp = (self.database / f"log.{gate.log >> 32:010}").stat().st_ctime_ns
            (self.database / "gate").write_bytes(GATE.pack(*gate._replace(stamp=stamp)))

    def remove_store(self):
        shutil.rmtree(self.database)

    def kill_a_writer(self):
        """Starts a request that will die inside the gate."""
        return self.start("srrpd", feed=self.registration("killed.example"),
                          watch=lambda step: KILL if step.number == 1 else None)

    def is_marked_inside(self):
        return (self.database / "gate").read_bytes()[:1] == b"I"
