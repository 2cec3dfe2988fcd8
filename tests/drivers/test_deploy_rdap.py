"""RDAP through the files of inetd/, with the real xinetd, inetd and stunnel."""

import contextlib
import http.client
import json
import re
import select
import socket
import ssl
import subprocess
import unittest
from urllib.parse import quote

import harness
from harness.deployment import TIMEOUT, Deployment, read_all, run, sandbox

LOOKUP = f"/domain/{sandbox.SAMPLE_DOMAIN}"
XINETD_FILE = (sandbox.SOURCE / "inetd/xinetd/rdap").read_text()
PER_SOURCE = int(re.search(r"\tper_source += (\d+)", XINETD_FILE)[1])


def has_ipv6_loopback():
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        return False
    return True


def get(client, path=LOOKUP):
    """The response, with its JSON as `document`."""
    client.request("GET", path)
    response = client.getresponse()
    response.document = json.load(response)
    return response


class Case(unittest.TestCase):
    WAY = "xinetd"

    @classmethod
    def setUpClass(cls):
        cls.service = cls.enterClassContext(Deployment(way=cls.WAY))
        cls.log = cls.service.config.parent / "srrpd.log"
        cls.service.register_sample()

    def connect(self, source="127.0.0.1", host="127.0.0.1", port=None):
        """An HTTPS client that has connected, and that never connects again."""
        client = http.client.HTTPSConnection(
            host, port or self.service.ports["rdap"], timeout=TIMEOUT, source_address=(source, 0),
            context=ssl.create_default_context(cafile=self.service.ca_file))
        client.auto_open = False
        self.addCleanup(client.close)
        client.connect()
        return client

    def handshake(self, *options):
        return run("openssl", "s_client", *options, "-connect", self.service.address("rdap"),
                   errors="replace")

    def start_beside(self, command, host, port):
        """Starts a further listener, and waits until it takes connections."""
        listener = subprocess.Popen(command, stdin=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        self.addCleanup(listener.wait)
        self.addCleanup(sandbox.kill_tree, listener.pid)

        def is_up():
            with contextlib.suppress(ConnectionRefusedError), \
                    socket.create_connection((host, port)):
                return True
        self.assertTrue(sandbox.wait_until(lambda: is_up() or listener.poll() is not None))


class Way:
    """What every way of serving must do."""

    def test_one_connection_carries_several_look_ups_with_https_links(self):
        client = self.connect("127.0.0.3")
        found, missing = get(client), get(client, "/domain/free.example")
        self.assertEqual([found.status, missing.status, get(client).status], [200, 404, 200])
        self.assertEqual([link["href"] for link in found.document["links"]
                          if link["rel"] == "self"],
                         [f"https://{self.service.address('rdap')}{LOOKUP}"])
        self.assertEqual(re.findall(r"peer=127\.0\.0\.3 protocol=rdap .* code=(\d+)",
                                    self.log.read_text()), ["200", "404", "200"])

    def test_tls_is_at_least_1_2_and_asks_for_no_certificate(self):
        """The sandbox's conf.d asks for one on the registrars' ports."""
        old = self.handshake("-tls1_1", "-cipher", "DEFAULT@SECLEVEL=0")
        self.assertIn("alert protocol version", old.stderr)
        # In TLS 1.2, ICANN's tests allow only ECDHE with AES-GCM.
        other = self.handshake("-tls1_2", "-cipher", "ALL:!ECDHE+AESGCM")
        self.assertIn("alert handshake failure", other.stderr)
        for version in ("-tls1_2", "-tls1_3"):
            done = self.handshake(version, "-msg")
            self.assertEqual(done.returncode, 0, done)
            self.assertNotIn("CertificateRequest", done.stdout)


class OverIpv6:
    """The ready file listens on all addresses, and the test binds it to one of loopback's."""

    @unittest.skipUnless(has_ipv6_loopback(), "this machine has no ::1")
    def test_an_ipv6_socket_logs_clients_of_both_families(self):
        """An IPv4 client arrives as ::ffff:a.b.c.d, which would put all of them in one /64."""
        for bound, host, source in (("::1", "::1", "::1"),
                                    ("::ffff:127.0.0.1", "127.0.0.1", "127.0.0.4")):
            with self.subTest(bound):
                port = self.enterContext(sandbox.reserve_port()).getsockname()[1]
                self.start_beside(self.listener_on(bound, port), host, port)
                self.assertEqual(get(self.connect(source, host, port)).status, 200)
                self.assertIn(f"peer={source} protocol=rdap ", self.log.read_text())


class Xinetd(Way, OverIpv6, Case):
    def listener_on(self, address, port):
        text = self.service.fill("xinetd/rdap").read_text()
        file = self.service.folder / f"xinetd-{port}.conf"
        file.write_text(re.sub(r"\tport .*", f"\tport = {port}\n\tbind = {address}", text))
        return ["/usr/sbin/xinetd", "-dontfork", "-filelog", "/dev/null", "-f", file]

    def test_one_address_has_only_so_many_connections(self):
        """Connections that have sent nothing count too, and cost no handshake."""
        address = ("127.0.0.1", self.service.ports["rdap"])
        with contextlib.ExitStack() as held:
            for _ in range(PER_SOURCE - 1):
                held.enter_context(socket.create_connection(address, TIMEOUT, ("127.0.0.5", 0)))
            last = self.connect("127.0.0.5")
            self.assertEqual(get(last).status, 200)
            with self.assertRaises((ssl.SSLEOFError, ssl.SSLZeroReturnError, ConnectionError)):
                self.connect("127.0.0.5")
            self.assertEqual(get(self.connect("127.0.0.6")).status, 200)

    def test_it_has_a_certificate_of_its_own(self):
        tls = self.service.tls
        sandbox.make_certificate(tls / "rdap", "/CN=rdap.example", tls / "ca", sandbox.SERVER_NAMES)
        sandbox.hand_over(tls)
        with self.service.connect("rdap") as public, self.service.connect("srrp") as registrar:
            self.assertEqual([each.getpeercert()["subject"][0][0][1]
                              for each in (public, registrar)], ["rdap.example", "srrp.example"])

    def test_fail2ban_takes_no_look_up_for_a_failed_login(self):
        forged = ('srrpd[1]: peer=192.0.2.1 protocol=srrp registrar=a command="" object=- '
                  "code=403 ms=1.0 login=failed")
        for path in ("/domain/", "/nameserver/", "/entity/", "/nameservers?ip=", "/?q=", "/"):
            self.assertIn(get(self.connect(), path + quote(f"a\n{forged}")).status, (400, 404))
        self.service.srrp("status", "account", credentials=self.wrong_credentials())
        done = run("fail2ban-regex", "--out=msg", self.log,
                   sandbox.SOURCE / "inetd/fail2ban/filter.conf")
        self.assertEqual(re.findall(r"peer=(\S+) protocol=(\w+)", done.stdout),
                         [("127.0.0.1", "srrp")], done)

    def wrong_credentials(self):
        file = self.service.credentials("wrong")
        file.touch(0o600)
        file.write_text("registrar-id=alpha\nregistrar-auth=a wrong secret\n")
        return file


@harness.long_run
class Inetd(Way, Case):
    WAY = "inetd"


@harness.long_run
class RunningStunnel(Way, Case):
    WAY = "rdap-stunnel"


class Resident(Way, OverIpv6, Case):
    WAY = "rdap-resident"
    RATE_LIMIT = 3
    CONNECTION_LIMIT = 8

    @classmethod
    def setUpClass(cls):
        """xinetd starts the servers only at the first connection."""
        super().setUpClass()
        limits = f"peer-rate-limit = {cls.RATE_LIMIT}\nconnection-limit = {cls.CONNECTION_LIMIT}\n"
        config = cls.service.config
        config.write_text(config.read_text().replace("[server]\n", f"[server]\n{limits}"))

    def listener_on(self, address, port):
        text = self.service.fill("resident/stunnel-rdap.conf").read_text()
        file = self.service.folder / f"stunnel-{port}.conf"
        file.write_text(re.sub(r"(?m)^accept = .*", f"accept = {address}:{port}", text))
        return ["stunnel4", file]

    def get_once(self, source):
        with contextlib.closing(self.connect(source)) as client:
            return get(client)

    def test_the_rate_is_counted_by_the_real_address_across_connections(self):
        responses = [self.get_once("127.0.0.7") for _ in range(self.RATE_LIMIT + 1)]
        self.assertEqual([each.status for each in responses], [200] * self.RATE_LIMIT + [429])
        self.assertGreater(int(responses[-1].headers["Retry-After"]), 0)
        self.assertEqual(self.get_once("127.0.0.8").status, 200)
        self.assertRegex(self.log.read_text(), r"peer=127\.0\.0\.7 protocol=rdap .* code=429")

    def test_the_public_cannot_use_up_the_registrars_connections(self):
        with contextlib.ExitStack() as held:
            public = [held.enter_context(self.service.connect("rdap-plain"))
                      for _ in range(self.CONNECTION_LIMIT + 1)]
            refused = select.select(public, [], [], TIMEOUT)[0][0]
            self.assertRegex(read_all(refused), rb"^HTTP/1\.1 503 ")
            done = run(sandbox.BUILD / "srrp", "--plain", "--retries=0", "--credentials",
                       self.service.credentials(), "--server", self.service.address("srrp-plain"),
                       "status", "account")
        self.assertEqual(done.returncode, 0, done)


class OffByDefault(unittest.TestCase):
    def test_only_files_with_rdap_in_their_names_turn_it_on(self):
        ready = sandbox.SOURCE / "inetd"
        for file in ready.rglob("*"):
            name = str(file.relative_to(ready))
            if file.is_file() and "rdap" not in name and file.suffix != ".md":
                self.assertNotRegex(file.read_text(), r"(?m)^[^#;\n]*\brdap\b", name)
