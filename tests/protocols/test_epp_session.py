"""EPP's frames and limits, where a transcript cannot say it: bytes, time, memory and rates."""

import struct
import time

import harness
from harness import epp, resident
from protocols import test_limits

POLL = '<poll op="req"/>'
HELLO = epp.document("<hello/>")


def check_of(count):
    names = "".join(f"<domain:name>name-{number}.example</domain:name>" for number in range(count))
    return f"<domain:check>{names}</domain:check>"


class Frames(harness.TestCase):
    def setUp(self):
        self.registry = self.make_registry()

    def client(self, registrar="alpha"):
        return self.enterContext(epp.Client(self.registry, registrar))

    def assert_closes_with(self, client, pattern):
        response = client.receive()
        self.assertEqual(response.code, 2500)
        self.assertRegex(response.reason, pattern)
        self.assertIsNone(client.receive())

    def test_frames_may_come_together_or_a_byte_at_a_time(self):
        client = self.client(None)
        commands = [epp.login("alpha", self.registry.secrets["alpha"]), POLL, check_of(1)]
        client.connection.send(b"".join(epp.frame(epp.command(xml, transaction=f"<#{number}:&>"))
                                        for number, xml in enumerate(commands)))
        responses = [client.receive() for _ in commands]
        self.assertEqual([(response.code, response.text("clTRID")) for response in responses],
                         [(1000, "<#0:&>"), (1300, "<#1:&>"), (1000, "<#2:&>")])
        for byte in epp.frame(HELLO):
            client.connection.send(bytes([byte]))
        self.assertEqual(client.receive().text("svID"), "srrpd")

    def test_each_response_has_an_id_of_its_own_which_the_log_has_too(self):
        ids = [client.do(POLL, 1300).text("svTRID") for client in (self.client(), self.client())
               for _ in range(2)]
        self.assertEqual(len(set(ids)), 4)
        resident.wait_until(lambda: all(f" transaction={id}" in "".join(self.registry.log())
                                        for id in ids), "the log's lines")

    def test_a_length_that_is_too_small_or_too_large_is_refused_at_once(self):
        for header, pattern in [(struct.pack("!I", 0), "length is 0"),
                                (struct.pack("!I", 4), "length is 4"),
                                (struct.pack("!I", 65537), "65537; the limit is 65536"),
                                (b"\xff\xff\xff\xff", "4294967295; the limit"),
                                (b"\r\n\r\n", "the limit"), (b"<?xm", "the limit")]:
            with self.subTest(header), epp.Client(self.registry) as client:
                client.connection.send(header)
                self.assert_closes_with(client, pattern)

    def test_the_largest_frame_is_served(self):
        self.assertEqual(self.client().ask(epp.command(POLL).ljust(65532)).code, 1300)

    def test_half_a_frame_is_not_run(self):
        before = self.registry.admin("dump").stdout
        create = epp.command("<domain:create><domain:name>a.example</domain:name></domain:create>")
        for data in (epp.frame(create + "\n")[:-1], b"\0\0"):
            with self.subTest(data), epp.Client(self.registry, "alpha") as client:
                client.connection.send(data, half_close=True)
                self.assert_closes_with(client, f"ended after {len(data)} bytes, and was not run")
        self.assertEqual(self.registry.admin("dump").stdout, before)

    def test_a_check_has_a_limit(self):
        client = self.client()
        self.assertEqual(len(client.do(check_of(500), 1000).all("domain:cd")), 500)
        self.assertIn("at most 500", client.do(check_of(501), 2306).reason)
        client.connection.send(epp.frame(epp.command(check_of(10000))))
        self.assert_closes_with(client, "the limit is 65536")

    def test_a_refusal_repeats_the_element_but_never_a_secret(self):
        name = "<domain:name>a&lt;b&gt;.example</domain:name>"
        response = self.client().do(f"<domain:info>{name}</domain:info>", 2005)
        self.assertEqual(response.text("domain:name"), "a<b>.example")
        response = self.client(None).do(
            epp.login("alpha", self.registry.secrets["alpha"], new_password="sécret"), 2306)
        self.assertEqual(response.text("newPW"), "")
        self.assertNotIn("cret", "".join(self.registry.log()) + str(response))


class ResidentFrames(Frames):
    registry_class = resident.Registry


class ResidentLimits(harness.TestCase):
    registry_class = resident.Registry

    def test_the_rate_limit_refuses_commands_but_never_a_hello(self):
        client = self.enterContext(epp.Client(self.make_registry(rate_limit=1), "alpha"))
        client.connection.send((epp.frame(epp.command(POLL)) + epp.frame(HELLO)) * 200)
        responses = [client.receive() for _ in range(400)]
        self.assertEqual({response.code for response in responses[1::2]}, {None})
        self.assertIn((2400, "more than rate-limit, 1 requests a second; slow down"),
                      {(response.code, response.reason) for response in responses})
        resident.wait_until(lambda: client.do(POLL).code == 1300, "the limit to pass")

    def test_past_the_limit_on_failed_logins_a_right_secret_is_not_looked_at(self):
        registry = self.make_registry(peer_rate_limit=1)
        client = self.enterContext(epp.Client(registry))
        client.do(epp.login("alpha", "a wrong one"), 2200)
        self.assertIn("peer-rate-limit",
                      client.do(epp.login("alpha", registry.secrets["alpha"]), 2400).reason)

    def test_a_connection_with_no_room_is_told_so(self):
        registry = self.make_registry(connection_limit=1)
        self.enterContext(epp.Client(registry, "alpha"))
        client = self.enterContext(epp.Client(registry))
        self.assertEqual(client.greeting.code, 2502)
        self.assertIsNone(client.receive())


class Capped(test_limits.Case):
    """One-shot servers, with a cap on their memory."""

    def assert_ends_with(self, client, pattern, seconds=0):
        response = client.receive()
        self.assertEqual(response.code, 2500)
        self.assertRegex(response.reason, pattern)
        self.assert_ends(client.connection, seconds)

    def test_an_idle_client_and_a_slow_frame(self):
        self.start(request_timeout=1, idle_timeout=1)
        idle, slow = (self.enterContext(epp.Client(self.registry)) for _ in range(2))
        self.keep_sending(slow.connection, struct.pack("!I", 60000), b" ", pause=0.2)
        self.assert_ends_with(idle, "idle for 1 s", 1)
        self.assert_ends_with(slow, "did not end within 1 s", 1)

    def test_hello_keeps_only_a_session_that_has_logged_in(self):
        self.start(idle_timeout=3)
        known, unknown = (self.enterContext(epp.Client(self.registry, registrar))
                          for registrar in ("alpha", None))
        while (response := unknown.ask(HELLO)).code is None:
            self.assertIsNone(known.ask(HELLO).code)
            time.sleep(0.1)
        self.assertEqual((response.code, response.reason), (2500, "no login within 3 s"))
        known.do(POLL, 1300)

    def test_a_client_that_never_stops_or_never_reads(self):
        self.start(request_timeout=1)
        endless, deaf = (self.enterContext(epp.Client(self.registry, "alpha")) for _ in range(2))
        self.keep_sending(endless.connection, b"\x7f", b"a" * 4096, pause=0.001)
        self.keep_sending(deaf.connection, b"", epp.frame(HELLO) * 1000)
        self.assert_ends_with(endless, "the limit is 65536")
        self.assert_ends(deaf.connection, 1)

    def test_a_long_session_of_large_frames_does_not_grow(self):
        """Together the frames are larger than the cap."""
        self.start()
        client = self.enterContext(epp.Client(self.registry, "alpha"))
        document = epp.document(f"<hello>{'<a/>' * 1000}{' ' * 60000}</hello>")
        for _ in range(1100):
            self.assertIsNone(client.ask(document).code)
