"""examples/clients/epp_client.py and the requests for it, through xinetd and stunnel."""

import re
import unittest

from harness import epp
from harness.deployment import Deployment, run, sandbox

CLIENT = sandbox.SOURCE / "examples/clients/epp_client.py"
REQUESTS = sandbox.SOURCE / "examples/requests"
# Each request, who sends it, and what its reply has.
STORY = [("domain-check", "alpha", 'avail="1">cafe.example<'),
         ("host-create", "alpha", "<host:name>ns.example.org<"),
         ("domain-create", "alpha", "<domain:exDate>"),
         ("domain-minimal", "alpha", "<domain:name>tea.example<"),
         ("host-glue", "alpha", "<host:name>ns1.cafe.example<"),
         ("host-delete", "alpha", 'code="1000"'),
         ("contact-create", "alpha", "<contact:id>cafe-owner<"),
         ("domain-update", "alpha", 'code="1000"'),
         ("domain-dnssec", "alpha", 'code="1000"'),
         ("domain-info", "alpha", "(?s)registrant>cafe-owner<.*ns.example.org.*keyTag>40211<"),
         ("domain-renew", "alpha", "<domain:renData"),
         ("transfer-request", "beta", 'code="1001"'),
         ("poll", "alpha", "<domain:trStatus>pending<"),
         ("poll-ack", "alpha", 'code="1000"'),
         ("transfer-approve", "alpha", 'code="1000"'),
         ("domain-delete", "beta", 'code="100[01]"')]
HELLO = epp.document("<hello/>")


def request(name):
    return REQUESTS / f"epp-{name}.xml"


class Case(unittest.TestCase):
    CERTIFIED = ()

    def setUp(self):
        self.service = self.enterContext(Deployment(certified=self.CERTIFIED))
        self.log = self.service.config.parent / "srrpd.log"

    def call(self, *files, registrar="alpha", feed="", **changes):
        certificate, key = self.service.certificate(registrar)
        return run(CLIENT, *files, feed=feed, environment={
            **self.service.epp_variables(registrar), "EPP_CERTIFICATE": certificate,
            "EPP_KEY": key, **changes})


class Requests(Case):
    def test_every_request_file(self):
        files = [request(name) for name, _, _ in STORY]
        self.assertCountEqual(files, REQUESTS.glob("epp-*.xml"))
        self.assertEqual(epp.validity_errors([file.read_bytes() for file in files]), "")
        self.service.config.write_text(self.service.config.read_text() + sandbox.TRIAL_POLICY)
        reply = ""
        for name, registrar, expected in STORY:
            text = request(name).read_text()
            if name == "domain-renew":
                text = text.replace("2030-01-15", re.search(r"exDate>([\d-]+)", reply)[1])
            if name == "poll-ack":
                text = text.replace("MESSAGE-ID", re.search(r'<msgQ.* id="(\d+)"', reply)[1])
            done = self.call(registrar=registrar, feed=text)
            self.assertEqual((done.returncode, done.stderr), (0, ""), done)
            reply = done.stdout
            self.assertRegex(reply, expected)


class Client(Case):
    CERTIFIED = ("alpha",)

    def test_files_share_a_session_and_a_refusal_ends_it(self):
        done = self.call(*map(request, ("host-create", "host-create", "domain-create")))
        self.assertEqual((done.returncode, re.findall(r'code="(\d+)"', done.stdout)),
                         (1, ["1000", "2302"]), done)
        self.assertEqual(re.findall(r'command="(.*?)"', self.log.read_text()),
                         ["login", "host create", "host create", "logout"])

    def test_secrets_of_any_length_and_with_markup(self):
        for secret in ("<a&b> short", "<a&b> and longer than sixteen"):
            run(sandbox.BUILD / "srrpadm", "-c", self.service.config, "registrar", "reset-auth",
                "alpha", "--auth-stdin", feed=secret, check=True)
            done = self.call(feed=HELLO)
            self.assertEqual((done.returncode, 'code="2200"' in done.stdout), (1, True), done)
            self.service.credentials().write_text(f"registrar-id=alpha\nregistrar-auth={secret}\n")
            done = self.call(feed=HELLO)
            self.assertEqual((done.returncode, "<greeting>" in done.stdout), (0, True), done)

    def test_credentials_as_windows_and_people_save_them(self):
        path = self.service.credentials()
        text = path.read_text()
        for data in (text.replace("\n", "\r\n").encode("utf-16"), text.encode("utf-8-sig"),
                     text.replace("=", " = ").replace("\n", " \n\n").encode()):
            path.write_bytes(data)
            done = self.call(feed=HELLO)
            self.assertEqual((done.returncode, done.stderr), (0, ""), done)

    def test_help(self):
        done = self.call("--help")
        self.assertEqual((done.returncode, "EPP_SERVER" in done.stdout), (0, True), done)

    def test_what_keeps_a_request_from_being_sent_is_named(self):
        sandbox.make_certificate(self.service.folder / "other", "/CN=another authority")
        absent, empty = self.service.folder / "absent.pem", self.service.folder / "empty.xml"
        empty.write_text("\n", encoding="utf-16")
        closed = f"127.0.0.1:{self.enterContext(sandbox.reserve_port()).getsockname()[1]}"
        rrp = f"localhost:{self.service.ports['rrp']}"
        for status, cause, files, changes in (
                *((2, f"{name}: cannot read {absent}", [], {name: absent})
                  for name in ("EPP_CERTIFICATE", "EPP_KEY", "EPP_CA_FILE", "EPP_CREDENTIALS")),
                (2, f"EPP_CA_FILE: {empty} is not a PEM file", [], {"EPP_CA_FILE": empty}),
                (2, "alpha.pem has no key, and EPP_KEY is not set", [], {"EPP_KEY": ""}),
                (2, "not a certificate and its key", [],
                 {"EPP_KEY": self.service.folder / "other.key"}),
                (2, "EPP_SERVER: localhost:epp is not", [], {"EPP_SERVER": "localhost:epp"}),
                (2, f"{empty} is empty", [request("poll"), empty], {}),
                (2, "no option --force", ["--force"], {}),
                (3, f"cannot connect to {closed}", [], {"EPP_SERVER": closed}),
                (3, f"no EPP greeting from {rrp}", [], {"EPP_SERVER": rrp}),
                (2, "absent.xml", [self.service.folder / "absent.xml"], {}),
                (2, "registrar-id", [], {"EPP_CREDENTIALS": request("poll")}),
                (3, "verify failed", [], {"EPP_CA_FILE": self.service.folder / "other.pem"}),
                (3, "certificate required", [], {"EPP_CERTIFICATE": ""})):
            with self.subTest(cause):
                done = self.call(*files, feed=HELLO, **changes)
                self.assertEqual((done.returncode, done.stdout), (status, ""), done)
                self.assertIn(cause, done.stderr)
        self.assertFalse(self.log.exists() and "login" in self.log.read_text())
