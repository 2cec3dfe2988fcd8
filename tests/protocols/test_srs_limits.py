"""The SRS's limits on a request, under the cap on memory of test_limits.py and with its clients."""

import time

import harness
from harness import gpg, srs
from harness.deployment import sandbox
from harness.srs import creation, document, form, post
from protocols import test_limits

BODY_LIMIT = 512 * 1024
WHOIS = '<Whois DomainName="a.example"/>'
HEAD = f"POST / HTTP/1.1\r\nHost: localhost\r\nContent-Type: {srs.FORM}\r\n".encode()


class Case(test_limits.Case):
    def start(self, **timeouts):
        super().start(**timeouts)
        self.service = srs.Service(self.registry)
        self.service.enrol("alpha", 500)

    def ask(self, request):
        """The server must exit by itself, and not for lack of memory."""
        connection = self.connect("srs")
        connection.send(request, half_close=True)
        reply = self.service.read(connection.read())
        self.assert_ends(connection)
        return reply

    def assert_fault(self, reply, fault, limit):
        self.assertEqual(reply.fault, fault, reply)
        self.assertRegex(" ".join(reply.root.itertext()), rf"\b({limit})\b")


class Documents(Case):
    def test_the_largest_body_is_served(self):
        self.start()

        def of_size(size):
            """Blanks after the armour fill it up, since signatures differ in length."""
            text = document(WHOIS + " " * (BODY_LIMIT - 2000))
            return post(form(n=500, r=text, s=gpg.key("alpha").sign(text)).ljust(size, b"+"))
        self.assertEqual(self.ask(of_size(BODY_LIMIT)).errors, [None])
        self.assert_fault(self.ask(of_size(BODY_LIMIT + 1)), "REQUEST_TOO_LONG", "524288|512")

    def test_a_hundred_actions_are_served_and_no_more(self):
        self.start()
        self.assertEqual(self.ask(self.service.message(WHOIS * 100)).errors, [None] * 100)
        self.assert_fault(self.ask(self.service.message(creation("a.example") + WHOIS * 100)),
                          "REQUEST_TOO_LONG", 100)
        self.registry.srrp("QUERY DOMAIN", domain_name="a.example", expect=401)

    @harness.long_run
    def test_a_reply_has_a_limit_and_a_lower_one_if_it_is_stored(self):
        self.start()
        write = '<DomainUpdate><DomainNameFilter>no.example</DomainNameFilter></DomainUpdate>'
        self.service.do(write.replace(">", ' ActionId="large">', 1) + " " * 400000)
        fetch = '<ActionDetailsQry ActionId="large"/>'
        self.assertEqual(self.service.ask(write + fetch * 3).errors,
                         [None, None, None, "RESULT_TOO_LARGE"])
        self.assertEqual(self.service.ask(fetch * 21).errors, [None] * 20 + ["RESULT_TOO_LARGE"])

    def test_a_document_in_another_encoding_is_refused(self):
        """It could not be given back as it was signed."""
        self.start()
        text = document('<Whois QryId="?" DomainName="a.example"/>').replace(
            b"UTF-8", b"ISO-8859-1").replace(b'"?"', b'"\xfc"')
        self.assert_fault(self.ask(self.service.signed(text)), "XML_PARSE_ERROR", "UTF-8")

    def test_nesting_and_many_elements(self):
        self.start()
        self.assert_fault(self.ask(self.service.message("<a>" * 25000 + "</a>" * 25000)),
                          "XML_PARSE_ERROR", 16)
        self.assert_fault(self.ask(self.service.message("<a/>" * 40000)),
                          "XML_PARSE_ERROR", "20,?000")
        many = " ".join(f'a{number}=""' for number in range(25000))
        self.assertEqual(self.ask(self.service.message(f"<Whois {many}/>")).fault,
                         "XML_PARSE_ERROR")

    def test_entities_that_would_fill_any_memory(self):
        self.start()
        entities = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(12))
        text = document('<Whois DomainName="&e12;"/>').replace(
            b"?>", f'?><!DOCTYPE NZSRSRequest [<!ENTITY e0 "a">{entities}]>'.encode())
        self.assertEqual(self.ask(self.service.signed(text)).fault, "XML_PARSE_ERROR")

    def test_a_pattern_that_would_take_a_naive_matcher_for_ever(self):
        self.start()
        self.service.do(creation(f"{'a' * 63}.example", RegistrantRef="a" * 60))
        pattern = "*a" * 25 + "*b"
        reply = self.ask(self.service.message(
            f"<DomainDetailsQry><DomainNameFilter>{pattern}</DomainNameFilter></DomainDetailsQry>"
            f'<DomainDetailsQry RegistrantRef="{pattern}"/>'))
        self.assertEqual([response.get("Rows") for response in reply.responses], ["0", "0"])


class Clients(Case):
    def test_a_head_or_a_body_that_never_ends(self):
        """All at once, since the server reads on for a while after each refusal."""
        self.start()
        too_long = rb"(?s)\AHTTP/1.1 200 .*REQUEST_TOO_LONG"
        cases = [(b"POST /", b"a", rb"\AHTTP/1.1 414 "), (HEAD, b"A: b\r\n", rb"\AHTTP/1.1 431 "),
                 (HEAD + b"Content-Length: 99999999999\r\n\r\n", b"a", too_long),
                 (HEAD + b"Transfer-Encoding: chunked\r\n\r\n", b"40\r\n" + b"a" * 64 + b"\r\n",
                  too_long)]
        connections = [self.connect("srs") for _ in cases]
        for connection, (start, piece, _) in zip(connections, cases):
            self.keep_sending(connection, start, piece * 4096, pause=0.002)
        for connection, (_, _, pattern) in zip(connections, cases):
            self.assertRegex(connection.read(), pattern)
            self.assert_ends(connection)

    def test_a_body_that_comes_byte_by_byte_has_one_timeout_in_all(self):
        self.start(request_timeout=2)
        self.started, connection = time.monotonic(), self.connect("srs")
        self.keep_sending(connection, HEAD + b"Content-Length: 5000\r\n\r\n", b"a", pause=0.2)
        self.assertRegex(connection.read(), rb"\AHTTP/1.1 408 ")
        self.assert_ends(connection, 2)

    @harness.long_run
    def test_a_request_in_single_bytes_that_is_in_time_is_served(self):
        self.start()
        connection = self.connect("srs")
        for byte in self.service.message(WHOIS):
            connection.send(bytes([byte]))
            time.sleep(0.0005)
        self.assertEqual(self.service.read(connection.read()).errors, [None])

    @harness.long_run
    def test_a_client_that_never_reads_is_ended_and_holds_up_no_one(self):
        self.start(request_timeout=2)
        stuck = self.enterContext(self.registry.connect_full("srs"))
        stuck.send(self.service.message(creation("a.example")))
        self.assertTrue(sandbox.wait_until(
            lambda: self.registry.srrp("QUERY DOMAIN", domain_name="a.example").code == 200))
        self.assertEqual(stuck.process.wait(harness.PATIENCE), 0)
