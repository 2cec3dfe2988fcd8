"""A scratch registry, served by the real programs from the folder in SRRPD_BUILD (or build/).

    class Example(harness.TestCase):
        def test_create(self):
            registry = self.make_registry(minimum_ns=2, zones={"example": {"price": "10.00"}})
            registry.admin("registrar", "credit", "alpha", "50")
            reply = registry.srrp("CREATE DOMAIN", domain_name="a.example")
            self.assertEqual((reply.code, reply["status"]), (200, "active"))

For another way of serving, subclass Registry and override start, stop and connect. For another
store, pass `database` and override the methods that break the store.
"""

import contextlib
import glob
import os
import re
import shutil
import socket
import subprocess
import tempfile
import unittest
from datetime import datetime, timedelta, timezone
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("SRRPD_BUILD") or SOURCE / "build").resolve()
PATIENCE = 400  # seconds; only a hang takes so long
SECTIONS = {name: section for section, name in re.findall(
    r'\{"(\w+)", "([\w-]+)", \w+[(,]', (SOURCE / "common/config/settings.c").read_text())}
SRS_OPTIONS = {"srs": ("--protocol", "srs", "--tls", "proxy"),
               "srs-plain": ("--protocol", "srs", "--tls", "none")}


def protocol_options(protocol):
    """srrpd's options for a protocol. The SRS is "srs" behind TLS, and "srs-plain" without."""
    return SRS_OPTIONS.get(protocol, ("--protocol", protocol))


def sanitizer_environment(folder):
    """Sends reports to files in the folder, since srrpd's standard error may be /dev/null.

    With gcc, UBSan ignores log_path. So it traps or aborts, and ASan reports that, with the stack.
    ASan only guesses where a loaded module's thread-local storage ends, and after a wrong guess
    the leak check crashes. So it is told not to follow that storage.
    """
    log = f"log_path={folder}/sanitizer"
    return {"ASAN_OPTIONS": (f"{log}:handle_abort=1:handle_sigill=1:handle_sigtrap=1:"
                             "verify_asan_link_order=0:intercept_tls_get_addr=0"),
            "UBSAN_OPTIONS": f"{log}:abort_on_error=1"}


def sanitizer_reports(folder):
    """Without the line that the leak check writes when a test kills the process under it."""
    text = "".join(path.read_text(errors="replace") for path in Path(folder).glob("sanitizer.*"))
    return re.sub(r"(?m)^==\d+==Unable to get registers from thread \d+\.\n", "", text)


def find_libfaketime():
    found = glob.glob("/usr/lib*/**/faketime/libfaketimeMT.so.1")
    found += glob.glob("/usr/lib*/faketime/libfaketimeMT.so.1")
    assert found, "libfaketime is not installed; make test installs it"
    return found[0]


class Reply:
    """An SRRP reply: `code`, `pairs`, reply[name] for a single value, and reply.all(name)."""

    def __init__(self, raw):
        assert re.fullmatch(rb"\d{3} [ -~]+\r\n([\w-]+=[ -~]*\r\n)*\0?", raw), f"bad reply {raw!r}"
        self.raw = raw
        self.code = int(raw[:3])
        self.pairs = [tuple(line.split("=", 1)) for line in raw.decode().split("\r\n")[1:-1]]

    def all(self, name):
        return [value for attribute, value in self.pairs if attribute == name]

    def __getitem__(self, name):
        assert len(self.all(name)) == 1, f"not exactly one {name} in {self}"
        return self.all(name)[0]

    def __repr__(self):
        return repr(self.raw)


class Connection:
    """A client's socket, and the one-shot process behind it if there is one."""

    def __init__(self, client, process=None):
        self.socket, self.process, self.unread = client, process, b""
        client.settimeout(PATIENCE)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.close()

    def send(self, data, half_close=False):
        """A server that has hung up is no error here: the reply shows it."""
        with contextlib.suppress(ConnectionError):
            self.socket.sendall(data)
        if half_close:
            with contextlib.suppress(OSError):
                self.socket.shutdown(socket.SHUT_WR)

    def read(self, until=None):
        """All up to and with `until`, or up to the server's close."""
        with contextlib.suppress(ConnectionResetError):
            while not (until and until in self.unread) and (more := self.socket.recv(65536)):
                self.unread += more
        head, end, self.unread = self.unread.partition(until) if until else (self.unread, b"", b"")
        return head + end

    def close(self):
        """Hangs up, and waits for a one-shot process, which must not have died of a signal."""
        self.socket.close()
        process, self.process = self.process, None
        if process:
            try:
                assert process.wait(PATIENCE) >= 0, f"srrpd died of signal {-process.returncode}"
            finally:
                process.kill()
                process.wait()


class Registry:
    """A registry in `folder`, with the files `config` and `log_file`, until close().

    Keywords are settings, with _ for -. `zones` maps each zone to its settings. `secrets` has the
    registrars' generated secrets. With `clock`, such as "2030-01-15 12:00:00" (UTC), the programs'
    time stands still there until set_clock or advance_clock moves it. `build` is the folder of the
    programs, and may be changed.
    """

    def __init__(self, zones=None, registrars=("alpha", "beta"), clock=None, build=BUILD,
                 **settings):
        self.build = build
        self.folder = Path(tempfile.mkdtemp(prefix="srrpd-"))
        self.config, self.log_file = self.folder / "srrpd.conf", self.folder / "srrpd.log"
        self.settings = {"database": "db", "log": self.log_file.name, "cache-size": 4}
        self.zones, self.secrets, self.now = {}, {}, None
        self.check_at_close = True
        try:
            if clock:
                self.set_clock(clock)
            self.write_config(zones or {"example": {}}, settings)
            self.admin("init")
            for registrar in registrars:
                self.add_registrar(registrar)
            self.start()
        except BaseException:
            shutil.rmtree(self.folder)
            raise

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.close()

    def close(self):
        """Fails on a sanitizer's report, or if `srrpadm check` finds a fault."""
        try:
            self.stop()
            if self.check_at_close:
                self.admin("check")
        finally:
            reports = sanitizer_reports(self.folder)
            shutil.rmtree(self.folder)
            assert not reports, reports

    def write_config(self, zones, settings):
        self.settings.update({name.replace("_", "-"): value for name, value in settings.items()})
        for zone, values in zones.items():
            self.zones.setdefault(zone, {}).update(values)
        sections = {}
        for name, value in self.settings.items():
            sections.setdefault(SECTIONS[name], {})[name] = value
        sections.update({f"zone {zone}": values for zone, values in self.zones.items()})
        self.config.write_text("".join(
            f"[{section}]\n" + "".join(f"{name} = {value}\n" for name, value in values.items())
            for section, values in sections.items()), encoding="utf-8")

    def configure(self, zones=None, **settings):
        """Changes settings, and adds zones or changes theirs."""
        self.stop()
        self.write_config(zones or {}, settings)
        self.start()

    def set_clock(self, time):
        """A server that is already running follows only if it was started with a clock."""
        self.now = datetime.fromisoformat(str(time)).replace(tzinfo=timezone.utc)
        (self.folder / "clock.new").write_text(f"{self.now.timestamp():.0f}\n")
        (self.folder / "clock.new").replace(self.folder / "clock")

    def advance_clock(self, **amount):
        self.set_clock(self.now + timedelta(**amount))

    def environment(self, **variables):
        """For the programs. The time zone is far from UTC, to show up any use of local time."""
        faked = self.now and {
            "LD_PRELOAD": find_libfaketime(), "FAKETIME_TIMESTAMP_FILE": f"{self.folder}/clock",
            "FAKETIME_FMT": "%s", "FAKETIME_NO_CACHE": "1", "FAKETIME_DONT_FAKE_MONOTONIC": "1",
            "NO_FAKE_STAT": "1"}
        inherited = {name: value for name, value in os.environ.items()
                     if name not in ("REMOTE_HOST", "SSL_CLIENT_DN")}
        return {**inherited, **sanitizer_environment(self.folder), "TZ": "FAR-13", **(faked or {}),
                **variables}

    def command(self, program, *arguments):
        return [str(word) for word in (self.build / program, "-c", self.config, *arguments)]

    def admin(self, *arguments, feed="", status=0):
        """Runs srrpadm in `folder`. It must exit with `status`, unless that is None."""
        done = subprocess.run(self.command("srrpadm", *arguments), input=feed, capture_output=True,
                              encoding="utf-8", errors="surrogateescape", cwd=self.folder,
                              env=self.environment(), timeout=PATIENCE)
        assert status in (None, done.returncode), (
            f"srrpadm {arguments} exited with {done.returncode}, not {status}:\n"
            f"{done.stdout[-2000:]}{done.stderr}")
        return done

    def add_registrar(self, registrar, *options):
        printed = self.admin("registrar", "add", registrar, *options).stdout
        self.secrets[registrar] = re.search(r"registrar-auth=(.+)", printed)[1]

    def start(self):
        """Starts what serves the registry. One-shot processes need nothing."""

    def stop(self):
        """Undoes start."""

    def add_protocols(self, *protocols):
        """Serves these too. One-shot processes need nothing."""

    def connect(self, protocol="srrp", **variables):
        """Starts srrpd as xinetd does, with one socket as its input, output and error.

        The variables are for its environment, such as stunnel's REMOTE_HOST.
        """
        with socket.create_server(("127.0.0.1", 0)) as listener:
            client = socket.create_connection(listener.getsockname())
            with listener.accept()[0] as server:
                return Connection(client, subprocess.Popen(
                    self.command("srrpd", *protocol_options(protocol)), stdin=server,
                    stdout=server, stderr=server, cwd="/", env=self.environment(**variables)))

    def request(self, data, protocol="srrp", half_close=True, **variables):
        """Sends bytes on a new connection, and returns all that comes back."""
        with self.connect(protocol, **variables) as connection:
            connection.send(data, half_close)
            return connection.read()

    def message(self, command, *lines, registrar="alpha", **attributes):
        """An SRRP request with credentials. Attributes are lines, or keywords with _ for -."""
        return "\r\n".join([
            f"{command} SRRP/1.0", f"registrar-id={registrar}",
            f"registrar-auth={self.secrets[registrar]}", *lines,
            *(f"{name.replace('_', '-')}={value}" for name, value in attributes.items()),
            "\0"]).encode()

    def srrp(self, command, *lines, expect=None, **attributes):
        """Sends message(...), and returns the Reply, which must have the code `expect` if given."""
        reply = Reply(self.request(self.message(command, *lines, **attributes)))
        assert expect in (None, reply.code), f"{command} got {reply}, not {expect}"
        return reply

    def log(self):
        return self.log_file.read_text().splitlines() if self.log_file.exists() else []

    def edited_copy(self, edit):
        """A new registry with the dump that edit(dump) returns. It can hold what only an earlier
        release would store. The caller closes it."""
        copy = Registry(zones=self.zones, registrars=(), clock=self.now, **self.settings)
        try:
            copy.secrets = self.secrets
            copy.admin("load", "--edited", feed=edit(self.admin("dump").stdout))
        except BaseException:
            copy.close()
            raise
        return copy

    def take_store_away(self):
        self.stop()
        (self.folder / "db").rename(self.folder / "db.away")
        self.start()

    def bring_store_back(self):
        self.stop()
        (self.folder / "db.away").rename(self.folder / "db")
        self.start()

    def overwrite_record(self, key, value, file="registry.db"):
        """Writes a value behind the registry's back, with Berkeley DB's own tools."""
        self.stop()
        store = self.folder / "db"
        records = f"{key}\n" + value.replace("\\", "\\\\").replace("\n", "\\0a") + "\n"
        # The regions that -e leaves make db_load log its write, as later recoveries require.
        subprocess.run(["db5.3_recover", "-e", "-h", store], check=True)
        subprocess.run(["db5.3_load", "-h", store, "-T", "-t", "btree", file],
                       input=records.encode(), check=True)
        subprocess.run(["db5.3_recover", "-h", store], check=True)
        self.check_at_close = False
        self.start()


def long_run(test):
    """Marks a test or a class that `make test` leaves to `make test-all`."""
    test.long_run = True
    return test


def variant(test_class):
    """Marks a class that only repeats another's tests, in another mode or on another engine.

    CI runs each of its tests in one of the two builds. `make test-all` runs each in both.
    """
    test_class.variant = True
    return test_class


def sanitized_in_ci(test):
    """Marks a costly long run that CI runs only under the sanitizers, and not again as built."""
    test.sanitized_in_ci = True
    return test


class TestCase(unittest.TestCase):
    registry_class = Registry

    def make_registry(self, **options):
        """A registry that is checked and removed when the test ends."""
        registry = self.registry_class(**options)
        self.addCleanup(registry.close)
        return registry
