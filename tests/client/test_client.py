"""srrp against a scripted server: what it sends, what it prints, and when it tries again."""

import contextlib
import json
import re
import socket
import socketserver
import tempfile
import threading
import time
import unittest
from pathlib import Path

from harness.deployment import run, sandbox

SRRP = sandbox.BUILD / "srrp"
OK = b"200 Command completed successfully\r\n\0"
BUSY = b"300 Internal server error\r\ntext=disk full\r\n\0"
REFUSED = b"412 Authorization failed\r\ntext=wrong secret\r\n\0"
DROP = b""
LOGIN = b"registrar-id=alpha\r\nregistrar-auth=s3=cr et\r\n"
READ = ("query", "domain", "domain-name=a.example")
WRITE = ("create", "domain", "domain-name=a.example")


def silence(connection):
    connection.recv(1)


def drip(connection):
    while True:
        connection.sendall(b"2")
        time.sleep(0.05)


def flood(connection):
    connection.sendall(b"200 OK\r\n")
    while True:
        connection.sendall(b"text=more\r\n" * 10000)


def stay_open(connection):
    connection.sendall(OK)
    connection.recv(1)


class Mock(socketserver.TCPServer):
    """Answers each request with the next reply (bytes, or a function), and repeats the last."""

    def __init__(self, replies):
        super().__init__(("127.0.0.1", 0), None)
        self.replies, self.requests = list(replies), []
        self.address = f"127.0.0.1:{self.server_address[1]}"
        threading.Thread(target=self.serve_forever, args=(0.01,)).start()

    def finish_request(self, connection, peer):
        request = b""
        while not request.endswith(b"\0") and (block := connection.recv(65536)):
            request += block
        self.requests.append(request)
        reply = self.replies.pop(0) if len(self.replies) > 1 else self.replies[0]
        with contextlib.suppress(ConnectionError):
            reply(connection) if callable(reply) else connection.sendall(reply)


class ClientCase(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.environment = {"SRRP_REGISTRAR_ID": "alpha", "SRRP_REGISTRAR_AUTH": "s3=cr et"}

    def serve(self, *replies):
        """Starts a mock, and makes it the default server."""
        mock = self.enterContext(Mock(replies))
        self.addCleanup(mock.shutdown)
        self.environment["SRRP_SERVER"] = mock.address
        return mock

    def closed_port(self):
        held = self.enterContext(socket.socket())
        held.bind(("127.0.0.1", 0))
        return f"127.0.0.1:{held.getsockname()[1]}"

    def file(self, name, content):
        (self.folder / name).write_bytes(content)
        return self.folder / name

    def srrp(self, status, *arguments, feed=""):
        done = run(SRRP, "--plain", *arguments, environment=self.environment, feed=feed)
        self.assertEqual(done.returncode, status, done)
        self.assertNotIn("Sanitizer", done.stderr)
        return done


class Requests(ClientCase):
    SENT = b"QUERY DOMAIN SRRP/1.0\r\ndomain-name=a.example\r\n" + LOGIN + b"\0"

    def test_words_become_a_request(self):
        mock = self.serve(OK)
        done = self.srrp(0, "Query", "domain", " Domain-Name = a.example ")
        self.assertEqual(mock.requests, [self.SENT])
        self.assertEqual((done.stdout, done.stderr), ("200 Command completed successfully\n", ""))

    def test_a_file_as_people_save_it(self):
        mock = self.serve(OK)
        text = "QUERY DOMAIN SRRP/1.0\ndomain-name=a.example\n"
        forms = [text.encode("utf-8-sig"), text.encode("utf-16"), text.rstrip().encode(),
                 text.replace("\n", "\r\n").encode() + b"\0",
                 b"\n# a note\n query\tdomain \n\n  # another\ndomain-name = a.example\n"]
        for form in forms:
            self.srrp(0, "--file", self.file("request", form))
        self.srrp(0, "--file", "-", feed=text)
        self.assertEqual(mock.requests, [self.SENT] * (len(forms) + 1))

    def test_an_argument_replaces_the_files_attribute(self):
        mock = self.serve(OK)
        self.srrp(0, "--file", "-", "a=3", "a=4", feed="list things\na=1\nb=1\na=2\n")
        self.assertTrue(mock.requests[0].startswith(
            b"LIST THINGS SRRP/1.0\r\nb=1\r\na=3\r\na=4\r\nregistrar-id"), mock.requests)
        self.srrp(0, "--file", "-", "expiry-date=2", feed="set expire\nexpire-date=1\n")
        self.assertNotIn(b"expire-date", mock.requests[1])

    def test_usage_errors_name_the_cause_and_send_nothing(self):
        mock = self.serve(OK)
        for arguments, cause in [
            ((), "two words"), (("query", "domain-name=a"), "two words"),
            (("query\r\nx", "domain"), "two words"),
            ((*READ, "hunter2"), "word 4 of the request is not attribute=value"),
            ((*READ, "a=b\nstatus=inactive"), "line break"), ((*READ, "a=b\r"), "line break"),
            ((*READ, "a=b\x04"), "control character"),
            ((*READ, " Registrar-Auth=hunter2"), "cannot be arguments"),
            ((*READ, "--registrar-auth=hunter2"), "unknown option --registrar-auth;"),
            ((*WRITE, "request-id=a b"), "request-id must"),
            ((*WRITE, "request-id=" + "x" * 65), "request-id must"),
            ((*READ, "--timeout"), "--timeout needs a value"),
            ((*READ, "--timeout", "nan"), "--timeout needs seconds"),
            ((*READ, "--retries", "-1"), "--retries needs a number"),
            ((*READ, "--server", "127.0.0.1:65536"), "--server needs HOST"),
            ((*READ, "--server", "[::1"), "--server needs HOST"),
            ((*READ, "--ca-file", "x"), "cannot be used with --plain"),
            ((*READ, "--warning", "1"), "needs --monitor"),
            (("--file", self.folder / "absent"), "absent: No such file"),
            (("--file", self.file("empty", b"\n")), "no request"),
            (("--file", self.file("head", b"registrar-auth=hunter2\n")), "line 1 is not a header"),
            (("--file", self.file("body", b"\nA B SRRP/1.0\n\nhunter2\n")), "body: line 4 is not"),
        ]:
            with self.subTest(arguments):
                done = self.srrp(2, *arguments)
                self.assertIn(cause, done.stderr)
                self.assertNotIn("hunter2", done.stdout + done.stderr)
        self.assertEqual(mock.requests, [])

    def test_a_request_past_the_limits_is_not_sent(self):
        mock = self.serve(OK)
        for words, limit in ([["a=" + "x" * 4095], "4096"], [["a=" + "x" * 4000] * 17, "65536"]):
            self.assertIn(f"limit of {limit} bytes", self.srrp(2, *READ, *words).stderr)
        self.assertEqual(mock.requests, [])

    def test_there_is_no_default_server(self):
        self.assertIn("no server", self.srrp(2, *READ).stderr)

    def test_version(self):
        self.assertRegex(self.srrp(0, "--version").stdout, r"^srrp \d+\.\d+\.\d+\n$")


class Credentials(ClientCase):
    def test_the_order_of_sources(self):
        mock = self.serve(OK)
        option = self.file("option", b"\xef\xbb\xbfregistrar-id=beta\r\nregistrar-auth=option\r\n")
        own = "status server\nregistrar-id=beta\nregistrar-auth=own\n"
        self.srrp(0, "--credentials", option, "--file", "-", feed=own)
        self.srrp(0, "--file", "-", feed=own)
        self.environment = {"SRRP_SERVER": mock.address, "SRRP_CREDENTIALS": option}
        self.srrp(0, *READ)
        self.assertEqual([re.findall(rb"registrar-auth=(.*)\r", sent) for sent in mock.requests],
                         [[b"option"], [b"own"], [b"option"]])

    def test_doubtful_credentials_are_refused(self):
        mock = self.serve(OK)
        done = self.srrp(2, "--file", "-", feed="status server\nregistrar-id=beta\n")
        self.assertIn("names the registrar beta", done.stderr)
        for content in (b"registrar-id=a\n", b"registrar-id=a\nregistrar-auth=\n", LOGIN * 2):
            done = self.srrp(2, *READ, "--credentials", self.file("bad", content))
            self.assertIn("expected two lines", done.stderr)
        self.environment["SRRP_REGISTRAR_AUTH"] = "x\nstatus=inactive"
        self.assertIn("line break", self.srrp(2, *READ).stderr)
        self.environment["SRRP_CREDENTIALS"] = self.file("good", LOGIN)
        self.assertIn("not both", self.srrp(2, *READ).stderr)
        self.environment = {"SRRP_SERVER": mock.address}
        self.assertIn("no credentials", self.srrp(2, *READ).stderr)
        self.assertEqual(mock.requests, [])

    def test_a_blank_in_a_secret_is_kept_and_pointed_out_when_refused(self):
        mock = self.serve(OK, REFUSED)
        path = self.file("blank", b"registrar-id=a\nregistrar-auth=secret \n")
        self.assertEqual(self.srrp(0, *READ, "--credentials", path).stderr, "")
        self.assertIn("with a blank", self.srrp(1, *READ, "--credentials", path).stderr)
        self.assertIn(b"registrar-auth=secret \r\n", mock.requests[0])

    def test_a_blank_in_a_domains_secret_is_always_pointed_out(self):
        self.serve(OK)
        self.assertIn("domain-auth starts or ends", self.srrp(0, *WRITE, "domain-auth=x ").stderr)


class Replies(ClientCase):
    def test_control_characters_are_escaped(self):
        self.serve(b"200 O\x1b[2JK\r\ntext=a\x07\rb\xc2\x9b\x9b\r\n\0")
        self.assertEqual(self.srrp(0, *READ).stdout,
                         "200 O\\u001b[2JK\ntext=a\\u0007\\u000db\\u009b\\u009b\n")

    def test_json_has_one_shape(self):
        mock = self.serve(b'200 OK\r\ntext=z "q" \\\r\nstatus=active\r\ntext=a\t\xc3\xa9\r\n'
                          b"ns12-address=::1\r\nns12-name=n\r\nds=1\r\ndomain=d\r\ncluster=2\r\n"
                          b"message=m\r\nnext=x=y\r\nodd=1\r\nodd=2\r\n\0")
        self.assertEqual(json.loads(self.srrp(0, "--json", *WRITE, "request-id=r:1").stdout), {
            "code": 200, "description": "OK", "server": mock.address, "request-id": "r:1",
            "error": None, "attributes": {
                "text": ['z "q" \\', "a\t\xe9"], "status": "active", "ns12-address": ["::1"],
                "ns12-name": "n", "ds": ["1"], "domain": ["d"], "cluster": ["2"],
                "message": ["m"], "next": "x=y", "odd": ["1", "2"]}})

    def test_json_has_a_contacts_text_as_it_was_entered(self):
        self.serve(b"200 OK\r\nname=M\\u00fcller \\u005cu0041 \\U0001f600\r\ntext=\\u00fc\r\n\0")
        self.assertEqual(json.loads(self.srrp(0, "--json", *READ).stdout)["attributes"],
                         {"name": "Müller \\u0041 \U0001f600", "text": ["\\u00fc"]})

    def test_json_has_the_conditions_as_an_array_however_many_there_are(self):
        for conditions, condition in (["lapsed"], "lapsed"), (["a b", "c"], ["a b", "c"]):
            lines = "".join(f"condition={each}\r\n" for each in conditions)
            self.serve(f"200 OK\r\n{lines}\0".encode())
            self.assertEqual(json.loads(self.srrp(0, "--json", *READ).stdout)["attributes"],
                             {"condition": condition, "conditions": conditions})

    def test_json_without_a_reply(self):
        self.serve(DROP)
        for status, arguments in ((3, READ), (2, ("--nonsense",))):
            outcome = json.loads(self.srrp(status, *arguments, "--json", "--retries=0").stdout)
            self.assertEqual((outcome["code"], outcome["attributes"]), (None, {}))
            self.assertIsInstance(outcome["error"], str)

    def test_a_broken_reply_is_never_printed(self):
        for reply, cause in [(OK[:-1], "cut short"), (b"20", "cut short"), (b"\0", "not SRRP"),
                             (b"HTTP/1.1 200 OK\r\n", "not SRRP"), (b"2000 OK\r\n\0", "not SRRP"),
                             (b"200 OK\r\nwords\r\n\0", "not attribute=value"), (flood, "8 MiB")]:
            with self.subTest(reply):
                self.serve(reply)
                done = self.srrp(3, *READ, "--retries=0")
                self.assertEqual(done.stdout, "")
                self.assertIn(cause, done.stderr)

    def test_the_nul_ends_the_reply_without_a_close(self):
        self.serve(stay_open)
        self.assertEqual(self.srrp(0, *READ, "--quiet").stdout, "")

    def test_the_timeout_covers_the_whole_reply(self):
        for reply in (silence, drip):
            self.serve(reply)
            self.assertIn("timed out", self.srrp(3, *READ, "--timeout=0.3", "--retries=0").stderr)

    def test_a_reply_that_cannot_be_printed_is_not_success(self):
        self.serve(OK)
        done = run("sh", "-c", '"$@" >/dev/full', "sh", SRRP, "--plain", *WRITE,
                   environment=self.environment)
        self.assertEqual(done.returncode, 3)
        self.assertRegex(done.stderr, "No space left(.|\n)*request-id=")


class Retries(ClientCase):
    def test_a_write_is_repeated_with_one_id_and_the_next_gets_another(self):
        mock = self.serve(DROP, BUSY, OK)
        self.assertNotIn("may have been", self.srrp(0, *WRITE).stderr)
        self.srrp(0, *WRITE)
        self.assertRegex(mock.requests[0], rb"\r\nrequest-id=[0-9a-f]{32}\r\n")
        self.assertEqual(mock.requests[:3], [mock.requests[0]] * 3)
        self.assertNotEqual(mock.requests[3], mock.requests[0])

    def test_giving_up_prints_the_id_that_repeats_the_request(self):
        mock = self.serve(DROP, OK[:-1], OK)
        done = self.srrp(3, *WRITE, "--retries=1")
        self.srrp(0, *WRITE, re.search(r"request-id=\S+", done.stderr)[0])
        self.assertEqual(len(mock.requests), 3)
        self.assertCountEqual(mock.requests[2].split(b"\r\n"), mock.requests[0].split(b"\r\n"))

    def test_a_refusal_is_final(self):
        mock = self.serve(REFUSED, OK)
        done = self.srrp(1, *WRITE, "--quiet")
        self.assertEqual(done.stdout, "412 Authorization failed\ntext=wrong secret\n")
        self.assertEqual((len(mock.requests), done.stderr), (1, ""))

    def test_refused_credentials_do_not_settle_a_lost_write(self):
        self.serve(DROP, REFUSED, DROP, b"411 Permission denied\r\ntext=suspended\r\n\0")
        for _ in range(2):
            self.assertIn("request-id=", self.srrp(3, *WRITE).stderr)

    def test_a_write_that_reached_no_server_is_not_in_doubt(self):
        done = self.srrp(3, *WRITE, "--server", self.closed_port(), "--retries=0")
        self.assertRegex(done.stderr, r"^srrp: [\d.:]+: cannot connect: Connection refused\n$")

    def test_an_unknown_verb_is_repeated_only_with_an_id(self):
        mock = self.serve(DROP, DROP, OK)
        self.assertIn("no request-id", self.srrp(3, "renew", "domain").stderr)
        self.assertEqual(len(mock.requests), 1)
        self.srrp(0, "renew", "domain", "request-id=1")

    def test_the_next_server_gets_the_same_request(self):
        mocks = [self.serve(reply) for reply in (DROP, BUSY, OK, OK)]
        places = [self.closed_port()] + [mock.address for mock in mocks]
        done = self.srrp(0, *WRITE, "--json", *[f"--server={place}" for place in places])
        self.assertEqual(json.loads(done.stdout)["server"], mocks[2].address)
        self.assertEqual([mock.requests for mock in mocks], [mocks[2].requests] * 3 + [[]])

    def test_a_temporary_code_outranks_a_dead_server(self):
        mock = self.serve(BUSY)
        self.environment.update(SRRP_SERVER=f"{mock.address}, {self.closed_port()}", SRRP_RETRIES=1)
        self.assertEqual(self.srrp(3, *READ).stdout, "300 Internal server error\ntext=disk full\n")
        self.assertEqual(len(mock.requests), 2)


class Monitor(ClientCase):
    PATIENT = ("--warning=100", "--critical=200")

    def check(self, status, *arguments, limits=None):
        done = self.srrp(status, *(limits or self.PATIENT), *arguments, "--monitor")
        state = ["OK", "WARNING", "CRITICAL", "UNKNOWN"][status]
        self.assertRegex(done.stdout, rf"\ASRRP {state} - [^|\n]+(\| time=[\d.]+s;[\d.;]+)?\n\Z")
        self.assertEqual(done.stderr, "")
        return done.stdout

    def test_ok(self):
        mock = self.serve(OK)
        self.assertRegex(self.check(0), r"\(\d+\.\d{3} s\) \| time=[\d.]+s;100.000;200.000;0")
        self.assertEqual(mock.requests, [b"STATUS DEFAULTS SRRP/1.0\r\n" + LOGIN + b"\0"])
        self.assertEqual(self.srrp(0, "--monitor", "--quiet", *self.PATIENT).stdout, "")

    def test_thresholds(self):
        self.serve(OK)
        self.check(1, "--quiet", limits=["--warning=0.000001", "--critical=200"])
        self.check(2, limits=["--critical=0.000001"])

    def test_a_failure_is_critical_and_is_not_retried(self):
        self.serve(b"300 Oh|no\r\ntext=disk full\r\n\0", DROP, OK)
        self.assertIn("disk full", self.check(2))
        self.check(2)
        self.check(2, "--server", self.closed_port())

    def test_failing_over_is_a_warning(self):
        dead = self.closed_port()
        self.assertIn(dead, self.check(1, "--server", dead, "--server", self.serve(OK).address))

    def test_a_faulty_check_is_unknown(self):
        self.serve(REFUSED)
        self.assertIn("412", self.check(3))
        self.assertIn("--nonsense", self.check(3, "--nonsense"))
        self.assertIn("absent", self.check(3, "--credentials", self.folder / "absent"))
