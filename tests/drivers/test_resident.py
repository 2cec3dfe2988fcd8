"""The resident server's connections: slow clients, limits, signals, and the PROXY header."""

import contextlib
import re
import resource
import select
import signal
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import harness
from harness import resident
from harness.resident import wait_until

RRP_END = b"\r\n.\r\n"
DESCRIBE = b"describe" + RRP_END
PASS_PHRASE = "a phrase of ours"


def has_input(connection):
    return bool(select.select([connection.socket], [], [], 0)[0])


class Served(harness.TestCase):
    registry_class = resident.Registry

    def setUp(self):
        self.registry = self.make_registry(request_timeout=600)
        self.server = self.registry.server
        self.status = self.registry.message("STATUS ACCOUNT")

    def open(self, data=b"", protocol="srrp", **options):
        connection = self.enterContext(self.server.connect(protocol, **options))
        connection.send(data)
        return connection

    def open_session(self):
        session = self.open(protocol="rrp")
        session.read(RRP_END)
        session.send(b"session\r\n-Id:alpha\r\n-Password:%s%s" %
                     (self.registry.secrets["alpha"].encode(), RRP_END))
        self.assertRegex(session.read(RRP_END), b"^200 ")
        return session

    def assert_serves(self):
        self.registry.srrp("STATUS ACCOUNT", registrar="beta", expect=200)

    def assert_logged(self, text):
        wait_until(lambda: any(text in line for line in self.registry.log()), text)

    @contextlib.contextmanager
    def paused(self):
        self.server.process.send_signal(signal.SIGSTOP)
        try:
            yield
        finally:
            self.server.process.send_signal(signal.SIGCONT)


class NoOneStalls(Served):
    def test_a_slow_client(self):
        slow = self.open()
        for start in range(0, len(self.status), 9):
            self.assert_serves()
            self.assertFalse(has_input(slow))
            slow.send(self.status[start:start + 9])
        self.assertEqual(harness.Reply(slow.read()).code, 200)

    def waits_to_write(self):
        """Whether the server's epoll set has a socket with EPOLLOUT."""
        watched = ""
        for descriptor in Path(f"/proc/{self.server.process.pid}/fdinfo").iterdir():
            with contextlib.suppress(FileNotFoundError):
                watched += descriptor.read_text()
        return any(int(events, 16) & select.EPOLLOUT
                   for events in re.findall(r"events: +(\w+)", watched))

    def test_a_client_that_never_reads(self):
        session = self.open_session()

        def flood():
            while select.select([], [session.socket], [], 0)[1]:
                session.socket.send(DESCRIBE * 1000)
            return self.waits_to_write()
        wait_until(flood, "the server's output to back up")
        self.assert_serves()
        self.assertRegex(session.read(RRP_END), b"^200 ")

    def test_a_client_that_never_reads_is_dropped_in_the_end(self):
        self.registry.configure(session_limit=1)
        session = self.open_session()
        self.registry.configure(request_timeout=1)
        with self.assertRaises(ConnectionError):
            while True:
                session.socket.sendall(DESCRIBE * 1000)
        self.registry.configure(request_timeout=600)
        self.open_session()

    def test_a_long_list_that_is_not_read(self):
        zone = "".join(f"{'x' * 55}{number}.example. 60 NS ns.example.net.\n"
                       for number in range(1200))
        (self.registry.folder / "zone").write_text(zone)
        self.registry.admin("import-zone", "zone", "--zone", "example", "--registrar", "alpha")
        lists = [self.open(self.registry.message("LIST DOMAINS", limit=1000)) for _ in range(5)]
        self.assert_serves()
        for each in lists:
            self.assertEqual(len(harness.Reply(each.read()).all("domain")), 1000)

    def test_a_session_with_many_commands_waiting(self):
        session = self.open_session()
        with self.paused():
            session.send(DESCRIBE * 500)
            other = self.open(self.status)
        self.assertEqual(harness.Reply(other.read()).code, 200)
        self.assertEqual({session.read(RRP_END)[:3] for _ in range(500)}, {b"200"})
        self.assertNotIn("protocol=srrp", "".join(self.registry.log()[-400:]))

    def test_argon2_checks(self):
        self.registry.admin("registrar", "reset-auth", "alpha", "--auth-stdin", feed=PASS_PHRASE)
        phrases = [f"wrong phrase {number}" for number in range(7)] + [PASS_PHRASE]
        with self.paused():
            checks = []
            for self.registry.secrets["alpha"] in phrases:
                checks.append(self.open(self.registry.message("STATUS ACCOUNT")))
            quick = self.open(self.registry.message("STATUS ACCOUNT", registrar="beta"))
        checks.pop(0).close()
        self.assertIn("configuration again", self.server.reload())
        self.assertEqual([harness.Reply(each.read()).code for each in (*checks, quick)],
                         [412] * 6 + [200, 200])
        order = [line for line in self.registry.log() if "STATUS ACCOUNT" in line]
        self.assertIn("registrar=beta", "".join(order[:4]))

    def test_argon2_checks_of_another_registrar(self):
        for registrar in "alpha", "beta":
            self.registry.admin("registrar", "reset-auth", registrar, "--auth-stdin",
                                feed=PASS_PHRASE)
            self.registry.secrets[registrar] = PASS_PHRASE
        with self.paused():
            checks = [self.open(self.registry.message("STATUS ACCOUNT", registrar=registrar))
                      for registrar in ["alpha"] * 20 + ["beta"]]
        self.assertEqual({harness.Reply(each.read()).code for each in checks}, {200})
        order = [line for line in self.registry.log() if "STATUS ACCOUNT" in line]
        self.assertIn("registrar=beta", "".join(order[:10]))


class Limits(Served):
    def test_connection_limit(self):
        self.registry.configure(connection_limit=3)
        held = [self.open_session() for _ in range(3)]
        self.assertRegex(self.open(self.status).read(), rb"\A300 .*\ntext=too many .*\r\n\0\Z")
        self.assertRegex(self.open(protocol="rrp").read(), b"^521 ")
        self.assert_logged("turned away: too many connections")
        held[0].send(b"quit" + RRP_END, half_close=True)
        self.assertRegex(held[0].read(), b"^220 ")
        wait_until(lambda: self.server.ask(self.status).code == 200, "the place to be free")

    def test_a_low_limit_on_open_files_is_a_connection_limit(self):
        self.server = resident.Server(self.registry, preexec_fn=lambda: resource.setrlimit(
            resource.RLIMIT_NOFILE, (100, 100)))
        self.addCleanup(self.server.stop)
        self.server.await_lines("lowers connection-limit to 18")
        crowd = [self.open() for _ in range(150)]
        self.assertEqual({each.read()[:3] for each in crowd[18:]}, {b"300"})
        for each in crowd[:18]:
            each.send(self.status)
            self.assertEqual(harness.Reply(each.read()).code, 200)

    def test_rate_limit(self):
        self.registry.configure(rate_limit=2)
        with self.paused():
            burst = [self.open(self.registry.message("CREATE DOMAIN", domain_name=f"n{n}.example"))
                     for n in range(30)]
        replies = [harness.Reply(each.read()) for each in burst]
        self.assertEqual([reply.code for reply in replies[:2]], [200, 200])
        refused = [reply for reply in replies if reply.code != 200]
        self.assertEqual({reply.code for reply in refused}, {300})
        self.assertIn("rate-limit", refused[0]["text"])
        self.assert_serves()
        listed = self.registry.ask_one_shot(self.registry.message("LIST DOMAINS")).all("domain")
        self.assertEqual(len(listed), len(replies) - len(refused))
        wait_until(lambda: self.server.ask(self.status).code == 200, "the rate limit to pass")

    def test_wrong_secrets_do_not_use_up_a_registrars_rate(self):
        self.registry.configure(rate_limit=1)
        for _ in range(5):
            self.assertEqual(self.server.ask(self.status.replace(b"auth=", b"auth=x")).code, 412)
        self.assertEqual(self.server.ask(self.status).code, 200)

    def test_unfinished_large_requests_share_a_budget_which_small_ones_do_not_need(self):
        large = self.status[:-1] + b"\r\n" * 30000
        small = self.open(self.status[:20])
        crowd = [self.open(large) for _ in range(200)]
        self.assert_logged("too many large requests are unfinished")
        for each, rest in ((small, self.status[20:]), *((each, b"\0") for each in crowd)):
            each.send(rest)
        self.assertEqual(harness.Reply(small.read()).code, 200)
        self.assertEqual({each.read()[:3] for each in crowd}, {b"", b"200"})
        self.assertEqual(self.server.ask(large + b"\0").code, 200)

    def test_idle_sessions_that_once_sent_much_take_nothing_of_that_budget(self):
        self.registry.configure(session_limit=200)
        sessions = [self.open_session() for _ in range(200)]
        for request in b"describe" + b"\r\n" * 30000 + b".\r\n", DESCRIBE:
            for session in sessions:
                session.send(request)
                self.assertRegex(session.read(RRP_END), b"^200 ")

    def test_a_session_past_that_budget_is_told_so(self):
        crowd = [self.open(b"describe" + b"\r\n" * 30000, "rrp") for _ in range(200)]
        self.assert_logged("code=520")
        replies = set()
        for each in crowd:
            each.read(RRP_END)
            each.send(b".\r\n")
            replies.add(each.read(RRP_END).partition(b"; ")[2].removesuffix(RRP_END))
        self.assertEqual(replies, {b"too many large requests are unfinished",
                                   b"SESSION must come first, and once"})

    def test_a_request_has_request_timeout_however_steadily_it_drips(self):
        self.registry.configure(request_timeout=1)
        slow, silent = self.open(self.status[:-1]), self.open()

        def drip():
            slow.send(b"\n")
            return has_input(slow)
        wait_until(drip, "the refusal")
        self.assertEqual((harness.Reply(slow.read()).code, silent.read()), (404, b""))


class Signals(Served):
    def test_sigterm_lets_a_request_finish_and_dismisses_the_rest(self):
        message = self.registry.message("CREATE DOMAIN", domain_name="late.example")
        late, silent, session = self.open(message[:-1]), self.open(), self.open_session()
        session.send(DESCRIBE + b"\r\n")
        session.read(RRP_END)
        self.server.process.terminate()
        self.assertRegex(session.read(), b"^520 ")
        late.send(b"\0")
        self.assertEqual(harness.Reply(late.read()).code, 200)
        self.assertRaises(ConnectionRefusedError, self.server.connect)
        self.assertEqual((silent.read(), self.server.process.wait(harness.PATIENCE)), (b"", 0))
        self.assertEqual((self.registry.folder / "db/gate").read_bytes()[:1], b"C")
        self.registry.admin("domain", "show", "late.example")

    def test_sigterm_under_load_answers_exactly_what_it_applies(self):
        def register(number):
            if number == 100:
                self.server.process.terminate()
            with contextlib.suppress(ConnectionError):
                return self.registry.request(self.registry.message(
                    "CREATE DOMAIN", domain_name=f"n{number}.example"))[:3]
        with ThreadPoolExecutor(8) as pool:
            codes = list(pool.map(register, range(300)))
        self.assertEqual(self.server.process.wait(harness.PATIENCE), 0)
        listed = self.registry.ask_one_shot(self.registry.message("LIST DOMAINS", limit=1000))
        self.assertEqual({line.split()[0] for line in listed.all("domain")},
                         {f"n{n}.example" for n, code in enumerate(codes) if code == b"200"})
        self.assertGreater(codes.count(b"200"), 90)

    def test_sighup_applies_new_settings_and_keeps_connections(self):
        session, begun = self.open_session(), self.open(self.registry.message(
            "CREATE DOMAIN", domain_name="a.test")[:-1])
        self.registry.configure(zones={"test": {}}, log="new.log")
        begun.send(b"\0")
        session.send(DESCRIBE)
        self.assertEqual((begun.read()[:3], session.read(RRP_END)[:3]), (b"200", b"200"))
        self.assertIn("object=a.test", (self.registry.folder / "new.log").read_text())

    def test_sighup_with_a_bad_file_keeps_the_old_settings(self):
        config, good = self.registry.config, self.registry.config.read_text()
        self.addCleanup(config.write_text, good)
        config.write_text("[policy]\nminimum-ns = 2\nmaximum-nss = 3\n" + good)
        self.assertRegex(self.server.reload(), r"kept the old .*srrpd.conf.*3.*maximum-nss")
        config.unlink()
        self.assertRegex(self.server.reload(), "kept the old .*No such file")
        self.assertEqual(self.registry.srrp("STATUS DEFAULTS")["minimum-ns"], "1")

    def test_sighup_says_if_the_store_cannot_be_used(self):
        self.addCleanup(self.registry.configure, database="db")
        self.registry.configure(database="dbb")
        self.server.await_lines("requests will fail: there is no registry in .*dbb")

    def test_a_rotated_log_needs_no_signal(self):
        self.registry.log_file.rename(self.registry.folder / "old.log")
        self.assert_serves()
        self.assert_logged("registrar=beta")


class Proxy(Served):
    HEADER = b"PROXY TCP4 192.0.2.7 192.0.2.1 40000 6480\r\n"

    def setUp(self):
        super().setUp()
        self.registry.configure(proxy_from="127.0.0.2")
        self.registry.admin("registrar", "set", "alpha", "--allow-from", "192.0.2.7",
                            "--allow-from", "2001:db8::/32", "--allow-from", "127.0.0.2")

    def ask(self, header, source="127.0.0.2"):
        return self.open(header + self.status, source=source).read()[:3]

    def test_the_header_gives_the_peer(self):
        for header, code in ((self.HEADER, b"200"), (self.HEADER.replace(b".7", b".8"), b"411"),
                             (b"PROXY TCP6 2001:db8::7 2001:db8::1 1 2\r\n", b"200"),
                             (b"PROXY TCP6 ::ffff:192.0.2.7 ::ffff:192.0.2.1 1 2\r\n", b"200"),
                             (b"PROXY UNKNOWN\r\n", b"411")):
            self.assertEqual(self.ask(header), code, header)
        self.assert_logged("peer=192.0.2.8 ")

    def test_the_header_may_come_in_pieces(self):
        connection = self.open(source="127.0.0.2")
        for piece in (self.HEADER[:3], self.HEADER[3:-1], self.HEADER[-1:], self.status):
            self.assert_serves()
            connection.send(piece)
        self.assertEqual(connection.read()[:3], b"200")

    def test_it_is_not_believed_from_elsewhere_nor_a_second_time(self):
        self.assertEqual(self.ask(self.HEADER, source="127.0.0.3"), b"")
        self.assertEqual(self.ask(self.HEADER.replace(b".7", b".8") + self.HEADER), b"")
        self.assertEqual(self.ask(b"", source="127.0.0.3"), b"411")
        self.assertNotIn("192.0.2.7", "".join(self.registry.log()))
        self.assert_logged("only from proxy-from")

    def test_a_proxy_must_send_a_valid_one(self):
        for header in (b"", self.HEADER.replace(b"TCP4", b"TCP6"), self.HEADER[:-2] + b"\n",
                       self.HEADER.replace(b"40000", b"70000"), b"PROXY " + b"x" * 200,
                       self.HEADER.replace(b".7", b".7\0"), b"\r\n\r\n\0\r\nQUIT\n"):
            self.assertEqual(self.ask(header), b"", header)
        self.assert_logged("no valid PROXY header")
