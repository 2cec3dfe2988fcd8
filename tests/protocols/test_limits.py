"""Clients that never stop, crawl or never read are ended, in little memory, in every protocol.

Only lower bounds on time are asserted. The upper one is that a client which would go on for ever is
ended while the other timeouts are an hour.
"""

import contextlib
import resource
import socket
import subprocess
import threading
import time

import harness
from harness.deployment import sandbox
from project.test_hardening import is_sanitized

DATA_CAP = 64 * 1024 * 1024
HOUR = 3600
END = b"\r\n.\r\n"
HEADER = b"CREATE DOMAIN SRRP/1.0\r\n"


class Capped(harness.Registry):
    """One-shot servers with a cap on their data."""

    def command(self, program, *arguments):
        cap = ["prlimit", f"--data={DATA_CAP}"] * (program == "srrpd" and not is_sanitized())
        return cap + super().command(program, *arguments)

    def connect_full(self, protocol):
        """A connection that can take no more of the server's output."""
        client, server = socket.socketpair()
        with server:
            with contextlib.suppress(BlockingIOError):
                while True:
                    server.send(b"-" * 4096, socket.MSG_DONTWAIT)
            return harness.Connection(client, subprocess.Popen(
                self.command("srrpd", *harness.protocol_options(protocol)), stdin=server,
                stdout=server, stderr=server, env=self.environment()))


class Case(harness.TestCase):
    registry_class = Capped

    def start(self, request_timeout=HOUR, idle_timeout=HOUR):
        self.registry = self.make_registry(request_timeout=request_timeout,
                                           idle_timeout=idle_timeout)
        self.login = f"session\r\n-Id:alpha\r\n-Password:{self.registry.secrets['alpha']}".encode()
        self.started = time.monotonic()

    def connect(self, protocol):
        connection = self.enterContext(self.registry.connect(protocol))
        if protocol == "rrp":
            connection.read(END)
        return connection

    def assert_ends(self, connection, seconds=0):
        """The server must exit by itself, and not for lack of memory."""
        self.assertEqual(connection.process.wait(harness.PATIENCE), 0)
        self.assertGreaterEqual(time.monotonic() - self.started, seconds)

    def keep_sending(self, connection, start, piece, pause=0):
        """Sends until the server hangs up or the test ends."""
        def send():
            with contextlib.suppress(OSError):
                connection.socket.sendall(start)
                while not done.wait(pause):
                    connection.socket.sendall(piece)
        done, sender = threading.Event(), threading.Thread(target=send)
        sender.start()
        self.addCleanup(sender.join)
        self.addCleanup(done.set)


class Endless(Case):
    def assert_refused(self, protocol, cases):
        """All at once, since the server reads on for 2 s after each refusal."""
        self.start()
        connections = [self.connect(protocol) for _ in cases]
        for connection, (start, piece, _) in zip(connections, cases):
            self.keep_sending(connection, start, piece * 4096, pause=0.001)
        for connection, (_, _, pattern) in zip(connections, cases):
            self.assertRegex(connection.read(), pattern)
            self.assert_ends(connection)

    def test_srrp(self):
        self.assert_refused("srrp", [(HEADER, b"ds=1\r\n", rb"\A404 .*\r\ntext=.*\b65536\b"),
                                     (HEADER, b"\n", rb"\A404 .*\r\ntext=.*\b65536\b"),
                                     (HEADER + b"ds=", b"1", rb"\A404 .*\r\ntext=.*\b4096\b"),
                                     (b"", b"C", rb"\A\Z"), (b"", b"\r\n", rb"\A\Z")])

    def test_rrp(self):
        self.assert_refused("rrp", [(b"add\r\n", b"NameServer:a\r\n", rb"\A507 .*\b65536\b"),
                                    (b"", b"\r\n", rb"\A507 .*\b65536\b"),
                                    (b"add\r\nDomainName:", b"a", rb"\A507 .*\b4096\b"),
                                    (b"", b"describe" + END, rb"\A(547 .*\r\n\.\r\n){10}\Z")])

    def test_whois(self):
        self.assert_refused("whois", [(b"", b"a", rb"\AError: .*\b1024\b"),
                                      (b"", b"a.example\r\n", rb"\ANo match.*\n>>>.*\n\Z")])

    def test_the_cap_is_in_force(self):
        if is_sanitized():
            self.skipTest("AddressSanitizer needs more than the cap")
        self.start()
        self.assertEqual(resource.prlimit(self.connect("rrp").process.pid, resource.RLIMIT_DATA),
                         (DATA_CAP, DATA_CAP))

    def test_the_largest_requests_are_served(self):
        self.start()
        request = self.registry.message("STATUS DEFAULTS")[:-1]
        for size, code in ((65536, 200), (65537, 404)):
            padded = request.ljust(size, b"\n") + b"\0"
            self.assertEqual(int(self.registry.request(padded)[:3]), code)
        for size, code in ((4096, 200), (4097, 404)):
            self.assertEqual(int(self.registry.request(request + b" " * size + b"\r\n")[:3]), code)

    def test_a_long_rrp_session_does_not_grow(self):
        """Together the requests are larger than the cap."""
        self.start()
        connection = self.connect("rrp")
        for request in [self.login] + [b"nothing" + (b"\r\n" + b" " * 4000) * 16] * 1100:
            connection.send(request + END)
            self.assertRegex(connection.read(END), rb"\A[25]00 ")


class Slow(Case):
    def assert_timed_out(self, protocol, start, pattern):
        self.start(request_timeout=2)
        connection = self.connect(protocol)
        self.keep_sending(connection, start, b"a", pause=1)
        self.assertRegex(connection.read(), pattern)
        self.assertGreaterEqual(time.monotonic() - self.started, 2)
        self.assert_ends(connection)

    def test_srrp(self):
        self.assert_timed_out("srrp", HEADER + b"domain-name=", rb"\A404 .*\r\ntext=.*\b2 s")

    def test_rrp(self):
        self.assert_timed_out("rrp", b"a", rb"\A520 .*\b2 s")

    def test_whois(self):
        self.assert_timed_out("whois", b"a", rb"\AError: .* in time")


class Silent(Case):
    def test_a_client_that_sends_nothing(self):
        self.start(request_timeout=1, idle_timeout=1)
        patterns = {"srrp": rb"\A\Z", "rrp": rb"\A520 .*idle", "whois": rb"\A\Z"}
        for protocol, connection in {name: self.connect(name) for name in patterns}.items():
            self.assertRegex(connection.read(), patterns[protocol])
            self.assert_ends(connection, 1)

    def test_a_client_that_never_reads(self):
        self.start(request_timeout=1)
        requests = {"srrp": self.registry.message("STATUS DEFAULTS"), "rrp": self.login + END,
                    "whois": b"a.example\r\n"}
        connections = [self.enterContext(self.registry.connect_full(name)) for name in requests]
        for connection, request in zip(connections, requests.values()):
            connection.send(request)
        for connection in connections:
            self.assert_ends(connection, 1)
            self.assertEqual(connection.read().strip(b"-"), b"")

    def test_an_rrp_client_that_asks_for_ever_and_never_reads(self):
        self.start(request_timeout=1)
        connection = self.connect("rrp")
        self.keep_sending(connection, self.login + END, (b"nothing" + END) * 1000)
        self.assert_ends(connection, 1)

    def test_a_stuck_client_holds_up_no_one(self):
        self.start()
        stuck = self.enterContext(self.registry.connect_full("srrp"))
        stuck.send(self.registry.message("CREATE DOMAIN", domain_name="a.example"))
        self.assertTrue(sandbox.wait_until(self.registry.log))
        self.registry.srrp("DELETE DOMAIN", domain_name="a.example", expect=200)
        self.assertIsNone(stuck.process.poll())
