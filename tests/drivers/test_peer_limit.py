"""peer-rate-limit. At 2 a minute, a peer has no new room while a test runs."""

import harness
from harness import resident


class PeerLimit(harness.TestCase):
    registry_class = resident.Registry

    def setUp(self):
        self.registry = self.make_registry(peer_rate_limit=2, proxy_from="127.0.0.9")
        self.right = self.registry.message("STATUS ACCOUNT")
        self.wrong = self.right.replace(b"auth=", b"auth=x")

    def ask(self, message, source="127.0.0.1", protocol="srrp"):
        return self.registry.request(message, protocol, source=source)

    def codes(self, *messages, **options):
        return [int(self.ask(message, **options)[:3]) for message in messages]

    def is_answered(self, source="127.0.0.1", header=b""):
        answer = self.ask(header + b"a.example\r\n", source, "whois")
        self.assertRegex(answer, rb"\A(No match|Error: more than peer-rate-limit, 2 requests)")
        return answer.startswith(b"No match")

    def test_public_requests_are_counted_by_address(self):
        self.assertEqual([self.is_answered() for _ in range(3)], [True, True, False])
        self.assertTrue(self.is_answered("127.0.0.2"))
        self.assertEqual(self.codes(self.right), [200])

    def test_a_successful_login_is_never_counted(self):
        self.assertEqual(self.codes(*[self.right] * 10, self.wrong, *[self.right] * 10, self.wrong),
                         [200] * 10 + [412] + [200] * 10 + [412])

    def test_past_the_limit_a_right_secret_looks_like_a_wrong_one(self):
        self.assertEqual(self.codes(self.wrong, self.wrong), [412, 412])
        self.assertEqual(self.ask(self.wrong), self.ask(self.right))
        self.assertEqual(self.codes(self.right), [300])
        self.assertRegex(self.registry.log()[-1], "peer=127.0.0.1 .*2 failed logins a minute")
        self.assertEqual(self.codes(self.right, source="127.0.0.2"), [200])
        self.assertTrue(self.is_answered())

    def test_an_open_rrp_session_goes_on_and_a_new_one_must_wait(self):
        login = f"session\n-Id:alpha\n-Password:{self.registry.secrets['alpha']}\n.\n".encode()

        def answer(connection, request):
            connection.send(request)
            return connection.read(b"\r\n.\r\n")[:3]

        with self.registry.connect("rrp") as first, self.registry.connect("rrp") as second:
            for connection in (first, second):
                connection.read(b"\r\n.\r\n")
            self.assertEqual(answer(first, login), b"200")
            self.assertEqual(answer(second, login.replace(b"Password:", b"Password:x")), b"530")
            self.assertEqual(self.codes(self.wrong), [412])
            self.assertEqual(answer(second, login), b"421")
            self.assertEqual(answer(first, b"describe\n.\n"), b"200")

    def test_a_pass_phrase_is_counted_once(self):
        self.registry.admin("registrar", "reset-auth", "alpha", "--auth-stdin", feed="phrase\n")
        self.assertEqual(self.codes(*[self.wrong] * 3), [412, 412, 300])

    def test_behind_a_proxy_it_is_the_clients_address_and_for_ipv6_its_network(self):
        def through_proxy(address):
            return self.is_answered("127.0.0.9", f"PROXY TCP6 {address} ::1 1 2\r\n".encode())
        self.assertEqual([through_proxy(f"2001:db8:0:{network}::{host}")
                          for network, host in ((1, 1), (1, 2), (1, 3), (2, 3))],
                         [True, True, False, True])

    def test_a_peer_is_served_again_after_a_while(self):
        def is_refused():
            return b"peer-rate-limit" in self.ask(b"a.example\n", protocol="whois")
        self.registry.configure(peer_rate_limit=60)
        self.assertTrue(any(is_refused() for _ in range(1000)))
        resident.wait_until(lambda: not is_refused(), "an answer")

    def test_it_is_off_by_default(self):
        self.registry = self.make_registry()
        self.assertEqual(self.codes(*[self.wrong] * 20), [412] * 20)
        self.assertTrue(all(self.is_answered() for _ in range(20)))
