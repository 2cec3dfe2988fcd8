"""Requests that are malformed, too large or too slow get a 4xx with RDAP's error object."""

import contextlib
import re
import select
import ssl

from harness import rdap, rdap_case
from harness.rdap_case import KIWI
from harness.resident import wait_until
from protocols import test_limits

HEAD_LIMIT = 16384
START = b"GET /help HTTP/1.1\r\nHost: h\r\n"
LOG_LINE = re.compile(r'\S+ srrpd\[\d+\]: peer=127\.0\.0\.1 protocol=rdap registrar=- '
                      r'command="(\S+)" object=(\S+) code=(\d+) ms=[\d.]+( reason="[ -~]+")?')


def client_hello():
    """The first bytes that a TLS client sends."""
    sent = ssl.MemoryBIO()
    client = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).wrap_bio(ssl.MemoryBIO(), sent,
                                                              server_hostname=rdap.HOST)
    with contextlib.suppress(ssl.SSLWantReadError):
        client.do_handshake()
    return sent.read()


class BadInput(rdap_case.Case):
    def setUp(self):
        self.start(registrars=("alpha",))

    def assert_refused(self, request, status, cause=""):
        with self.subTest(request=request[:80]), self.open(request) as connection:
            self.assert_last(connection, status, cause)

    def test_a_bad_target_gets_400_and_the_connection_goes_on(self):
        names = ("", "a..example", ".example", "-a.example", "a-.example", "a_b.example", ".", "..",
                 "a%20b.example", "*.example", "kiwi.example/more", "../help", "kiwi.example..",
                 "a" * 64 + ".example", "a." * 124 + "example", "a" * 4000, "xn--a.example",
                 "xn--.example", "%E2%98%83.example", "a%0D%0Ab.example", "%3Cb%3E.example",
                 "a%E2%80%AEb.example", "kiwi%252Eexample", "kiwi.example#a")
        encodings = ("%", "a%4", "%zz", "%-1", "a%00", "%C3", "%C0%AF", "%ED%A0%80", "%FF",
                     "%F4%90%80%80", "\udcff")
        targets = [
            *(f"/{kind}/{name}" for kind in ("domain", "nameserver") for name in names),
            *(start + text for text in encodings
              for start in ("/", "/domain/", "/entity/", "/nameservers?ip=", "/?q=")),
            "/domain", "/entity/", "/nameservers", "/nameservers?unknown=1", "/help/more",
            "/help?a=%zz", "/../srrpd.conf", "*", "help", "ftp://other.test/help", "http:///help"]
        for first in range(0, len(targets), 50):
            connection = self.open()
            for target in targets[first:first + 50]:
                with self.subTest(target=target[:80]):
                    self.assert_error(rdap.ask(connection, target), 400)
            self.assertEqual(rdap.ask(connection, "/help").status, 200)

    def test_a_long_url_cannot_make_a_long_answer(self):
        self.configure(gtld_profile="yes")
        self.register("kiwi.example")
        connection = self.open()
        self.assertLess(len(rdap.ask(connection, "/domain/kiwi.example?" + "|" * 1300).text), 16000)
        answer = rdap.ask(connection, "/domain/kiwi.example?" + "|" * 1400)
        self.assert_error(answer, 414)
        self.assertLess(len(answer.text), 300)
        self.assert_error(rdap.ask(connection, "/help", host="a:" + "0" * 9000 + "1"), 400, "Host")

    def test_an_unknown_parameter_may_have_any_bytes(self):
        self.assertEqual(self.get("/help?a=%FF").status, 200)

    def test_options_needs_a_valid_host_too(self):
        self.assert_error(self.get("/help", "OPTIONS", host="a b"), 400, "Host")

    def test_a_bad_host_is_refused_and_never_repeated(self):
        self.configure(terms_of_use="Be kind.")
        connection = self.open()
        for host in ('evil"', "<evil>", "evil/path", "evil?a", "evil#a", "a@evil", "evil a",
                     "evil,a", "evil\\", "evil%0d%0a", "evil:port", "evil:65536", "evil:-1",
                     "evil:1:2", "[evil]", "[::1]evil", "evilé", "evil\udcff", "evil" * 70):
            for accept in None, rdap.BROWSER:
                answer = rdap.ask(connection, "/help", host=host, accept=accept)
                self.assertEqual(answer.status, 400, host)
                self.assertNotIn("evil", answer.text + str(answer.headers))
        self.assert_error(rdap.ask(connection, "http://a@evil/help"), 400)
        self.assert_refused(rdap.message("/help", host=None), 400, "Host")
        self.assert_refused(START + b"Host: other\r\n\r\n", 400, "Host")

    def test_what_is_not_http(self):
        for request in (b"kiwi.example\r\n", b"GET /help\r\n", b"GET /a b HTTP/1.1\r\n",
                        b"GET /help HTTP/2.0\r\n", b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n",
                        b"GET /\0 HTTP/1.1\r\n", b"\xff\xfe\r\n", client_hello(),
                        START + b"A : 1\r\n", START + b"A: 1\r\n folded\r\n", START + b"A\r\n",
                        START + b"A: 1\rB: 2\r\n"):
            self.assert_refused(request, 400)
        for cut in b"G", START:
            connection = self.open()
            connection.send(cut, half_close=True)
            self.assert_last(connection, 400, "ended")
        self.assertEqual(self.registry.request(b"", "rdap"), b"")

    def test_a_body_is_refused_and_never_taken_for_a_request(self):
        inner = rdap.message("/help")
        for headers, body in (
                ({"content_length": len(inner)}, inner), ({"content_length": 10**30}, b""),
                ({"content_length": 1}, b""), ({"content_length": -1}, inner),
                ({"content_length": 5, "expect": "100-continue"}, b""),
                ({"transfer_encoding": "chunked"}, b"%x\r\n%s\r\n0\r\n\r\n" % (len(inner), inner)),
                ({"transfer_encoding": "chunked"}, b""),
                ({"transfer_encoding": "chunked"}, b"0\r\n\r\n"),
                ({"transfer_encoding": "chunked", "expect": "100-continue"}, b""),
                ({"transfer_encoding": "chunked", "content_length": 0}, inner),
                ({"transfer_encoding": "gzip"}, inner)):
            self.assert_refused(rdap.message(KIWI, **headers) + body, 400)
        self.assert_refused(rdap.message(KIWI, expect="a-miracle"), 417)
        self.assertEqual(self.get("/help", content_length=0).status, 200)

    def test_the_limits_on_size(self):
        def padded(size):
            return (START + b"A: ").ljust(size - 4, b"a") + b"\r\n\r\n"
        for request in padded(HEAD_LIMIT), START + b"A: 1\r\n" * 99 + b"\r\n":
            self.assertEqual(rdap.Answer(self.open(request)).status, 200)
        self.assert_refused(padded(HEAD_LIMIT + 1), 431)
        self.assert_refused(START + b"A: 1\r\n" * 100 + b"\r\n", 431)
        self.assert_refused(rdap.message("/domain/" + "a" * HEAD_LIMIT), 414)

    def test_a_slow_or_silent_client_gets_408(self):
        self.configure(request_timeout=1)
        silent, dripping = self.open(), self.open(START + b"A: ")
        second = self.open(rdap.message("/help") + START)

        def drip():
            dripping.send(b"a")
            return select.select([dripping.socket], [], [], 0)[0]
        wait_until(drip, "the refusal")
        self.assertEqual(rdap.Answer(second).status, 200)
        for connection in silent, dripping, second:
            self.assert_last(connection, 408, "within 1 s")

    def test_the_log_has_a_line_for_each_request_and_no_raw_input(self):
        self.admin("registrar", "set", "alpha", "--name", "Secret Names")
        cases = (("/domain/B%C3%BCcher.example.", "domain", "xn--bcher-kva.example", "404"),
                 ("/nameserver/NS.a.test?secret", "nameserver", "ns.a.test", "404"),
                 ("/nameservers?ip=2001:DB8:0::1", "nameservers", "2001:db8::1", "404"),
                 ("/entity/Secret%20Names", "entity", "alpha", "200"),
                 ("/entity/secret%0Alogin=failed", "entity", "-", "404"),
                 ("/domain/secret%0Alogin=failed", "domain", "-", "400"),
                 ("/nameservers?ip=secret", "nameservers", "-", "400"),
                 ("/?q=secret@kiwi.example", "search", "kiwi.example", "404"),
                 ("/help", "help", "-", "200"), ("/secret", "-", "-", "400"),
                 ("/secret login=failed", "-", "-", "400"))
        with self.open() as connection:
            for target, *_ in cases:
                rdap.ask(connection, target, user_agent="secret", authorization="secret")

        def lines():
            return [line for line in self.registry.log() if "protocol=rdap" in line]
        wait_until(lambda: len(lines()) >= len(cases), "the log")
        self.assertEqual([LOG_LINE.fullmatch(line).groups()[:3] for line in lines()],
                         [case[1:] for case in cases])
        self.assertNotRegex("".join(self.registry.log()), "(?i)secret|login=failed")


class Endless(test_limits.Case):
    def test_an_endless_request_is_ended_under_a_cap_on_memory(self):
        self.start()
        cases = ((b"GET /", b"a", 414), (b"", b"\r\n", 414), (START + b"A: ", b"a", 431),
                 (START, b"A: 1\r\n", 431),
                 (START + b"Content-Length: 99999999\r\n\r\n", b"a", 400),
                 (START + b"Transfer-Encoding: chunked\r\n\r\n", b"1\r\na\r\n", 400))
        connections = [self.connect("rdap") for _ in cases]
        for connection, (start, piece, _) in zip(connections, cases):
            self.keep_sending(connection, start, piece * 4096, pause=0.01)
        for connection, (_, _, status) in zip(connections, cases):
            self.assertEqual(rdap.Answer(connection).json["errorCode"], status)
            self.assert_ends(connection)

    def test_a_client_that_never_reads_is_dropped(self):
        self.start(request_timeout=1)
        connection = self.enterContext(self.registry.connect_full("rdap"))
        connection.send(rdap.message("/help"))
        self.assert_ends(connection, 1)
