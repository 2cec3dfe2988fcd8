"""EPP through the files of inetd/, with the real xinetd, inetd and stunnel."""

import re
import shlex
import ssl
import struct
import subprocess
import unittest

import harness
from harness import epp
from harness.deployment import Deployment, run, sandbox

HELLO = epp.document("<hello/>")


class Case(unittest.TestCase):
    WAY = "xinetd"
    CERTIFIED = ()

    @classmethod
    def setUpClass(cls):
        cls.service = cls.enterClassContext(Deployment(way=cls.WAY, certified=cls.CERTIFIED))
        cls.log = cls.service.config.parent / "srrpd.log"

    def log_in(self, registrar, certificate=None, secret=None):
        """The code that the login gets."""
        with self.service.epp(certificate=certificate) as client:
            return client.do(epp.login(registrar, secret or self.service.secret(registrar))).code


class Way:
    """What every way of serving must do."""

    def test_a_session_is_logged_with_the_clients_address(self):
        with self.service.epp("alpha") as client:
            transaction = client.do("<logout/>", 1500).text("svTRID")
        self.assertRegex(self.log.read_text(), r'peer=127\.0\.0\.1 protocol=epp registrar=alpha '
                                               rf'command="logout" .* transaction={transaction}\n')

    def test_the_length_and_the_xml_come_in_one_tls_record(self):
        """One read of OpenSSL's never returns more than one record."""
        with self.service.connect("epp") as connection:
            for request in (epp.command(epp.login("alpha", self.service.secret())), HELLO, None):
                record = connection.recv(65536)
                self.assertEqual(struct.unpack("!I", record[:4])[0], len(record))
                self.assertIn(epp.Response(record[4:]).code, (None, 1000))
                if request:
                    connection.sendall(epp.frame(request))

    def test_a_logout_ends_with_a_tls_shutdown(self):
        """Also if the client has sent more after it, which could bring a reset."""
        for more in (b"", epp.frame(HELLO)):
            with self.subTest(more), self.service.epp("alpha") as client:
                connection = client.connection.socket
                connection.suppress_ragged_eofs = False
                connection.sendall(epp.frame(epp.command("<logout/>")) + more)
                self.assertEqual(client.receive().code, 1500)
                self.assertEqual(connection.recv(1), b"")
                self.assertEqual(connection.unwrap().recv(1), b"")

    def test_tls_is_at_least_1_2(self):
        for version, status in (("-tls1_1", 1), ("-tls1_2", 0), ("-tls1_3", 0)):
            done = run("openssl", "s_client", version, "-cipher", "DEFAULT@SECLEVEL=0", "-connect",
                       self.service.address("epp"), errors="replace")
            with self.subTest(version):
                self.assertEqual(done.returncode, status, done)
                self.assertEqual("alert protocol version" in done.stderr, bool(status))

    def test_address_ranges(self):
        for allowed, code in (("192.0.2.0/24", 2200), ("127.0.0.2", 2200), ("127.0.0.1", 1000)):
            self.service.srrpadm("registrar", "set", "beta", "--allow-from", allowed)
            self.assertEqual(self.log_in("beta"), code, allowed)

    def test_fail2ban_sees_each_wrong_secret_and_nothing_else(self):
        with self.service.epp() as client:
            codes = [client.do(epp.login(registrar, "a wrong secret")).code
                     for registrar in ("alpha", "nobody", "alpha")]
        self.assertEqual(codes + [self.log_in("alpha")], [2200, 2200, 2501, 1000])
        done = run("fail2ban-regex", "--out=ip", self.log,
                   sandbox.SOURCE / "inetd/fail2ban/filter.conf")
        self.assertEqual(done.stdout.split(), ["127.0.0.1"] * 3, done)


class Xinetd(Way, Case):
    pass


@harness.long_run
class Inetd(Way, Case):
    WAY = "inetd"


@harness.long_run
class RunningStunnel(Way, Case):
    WAY = "stunnel"


class Resident(Way, Case):
    WAY = "resident"


class Demand:
    """With the three lines that demand a client certificate."""

    CERTIFIED = ("alpha",)

    def test_a_client_without_a_good_certificate_gets_no_greeting(self):
        forged = self.service.folder / "forged"
        sandbox.make_certificate(forged, "/CN=alpha")
        for files in (None, (f"{forged}.pem", f"{forged}.key")):
            with self.subTest(files), self.assertRaisesRegex(ssl.SSLError, "ALERT"), \
                    self.service.connect("epp", files) as connection:
                connection.recv(1)

    def test_the_other_ports_demand_none(self):
        done = self.service.srrp("status", "account", credentials=self.service.credentials("beta"))
        self.assertEqual(done.returncode, 0, done)

    def test_a_registrar_that_is_not_tied_may_show_any(self):
        self.assertEqual(self.log_in("beta", "stranger"), 1000)


class XinetdCertificates(Demand, Case):
    def test_a_registrar_gets_in_only_with_its_own(self):
        self.assertEqual([self.log_in("alpha", name) for name in ("alpha", "beta", "stranger")],
                         [1000, 2200, 2200])
        self.assertEqual(self.log_in("alpha", "alpha", "a wrong secret"), 2200)


@harness.long_run
class RunningStunnelCertificates(XinetdCertificates):
    WAY = "stunnel"


@harness.long_run
class ResidentCertificates(Demand, Case):
    WAY = "resident"

    def test_a_registrar_that_is_tied_is_refused(self):
        self.assertEqual(self.log_in("alpha", "alpha"), 1000)
        self.service.tie_to_certificate("alpha")
        self.assertEqual(self.log_in("alpha", "alpha"), 2200)


class Idle(unittest.TestCase):
    def test_stunnel_waits_longer_than_the_longest_idle_timeout(self):
        settings = (sandbox.SOURCE / "common/config/settings.c").read_text()
        longest = int(re.search(r"AT\(idle_timeout\), \d+, (\d+)", settings)[1])
        for name in ("stunnel/epp.conf", "stunnel/daemon-epp.conf", "resident/stunnel-epp.conf"):
            text = (sandbox.SOURCE / "inetd" / name).read_text()
            self.assertGreater(int(re.search(r"(?m)^TIMEOUTidle = (\d+)", text)[1]), longest, name)

    @harness.long_run
    def test_a_silent_session_outlasts_stunnels_other_limits_and_srrpd_ends_it(self):
        """The limit of 30 seconds on a busy connection must not count."""
        clients = {}
        for way in ("xinetd", "stunnel", "resident"):
            service = self.enterContext(Deployment(way=way))
            service.config.write_text(
                service.config.read_text().replace("[server]", "[server]\nidle-timeout = 33"))
            clients[way] = self.enterContext(service.epp("alpha"))
        for way, client in clients.items():
            with self.subTest(way):
                self.assertEqual(client.receive().reason, "idle for 33 s")
                self.assertIsNone(client.receive())


class OffByDefault(unittest.TestCase):
    def test_only_files_with_epp_in_their_names_turn_it_on(self):
        for file in (sandbox.SOURCE / "inetd").rglob("*"):
            if file.is_file() and "epp" not in file.name and file.suffix != ".md":
                with self.subTest(file):
                    self.assertNotRegex(file.read_text(), r"(?m)^[^#;\n]*\bepp\b")


@harness.long_run
class SystemdSocket(Case):
    """The unit's command, started as systemd would start it, but unconfined."""

    WAY = "stunnel"

    def activate(self, unit, service, *options):
        """Makes the unit's port that of the deployment's service."""
        port = self.enterContext(sandbox.reserve_port()).getsockname()[1]
        self.service.fill("stunnel/epp.conf")
        text = self.service.fill(f"systemd/{unit}").read_text()
        server = subprocess.Popen(
            ["systemd-socket-activate", f"--listen=127.0.0.1:{port}", *options,
             "-E", "ASAN_OPTIONS", "-E", "UBSAN_OPTIONS",
             *shlex.split(re.search(r"(?m)^ExecStart=(.*)", text)[1])], stderr=subprocess.DEVNULL)
        self.addCleanup(server.wait)
        self.addCleanup(sandbox.kill_tree, server.pid)
        self.assertTrue(sandbox.wait_until(lambda: sandbox.is_listening(port)))
        self.service.ports[service] = port

    def test_a_process_for_each_connection(self):
        self.activate("srrpd-epp@.service", "epp", "--inetd", "--accept")
        self.assertEqual(self.log_in("alpha"), 1000)

    def test_the_resident_server(self):
        socket = (sandbox.SOURCE / "inetd/systemd/srrpd-resident-epp.socket").read_text()
        self.activate(re.search(r"\nService=(.*)", socket)[1], "epp-plain",
                      "--fdname", re.search(r"FileDescriptorName=(.*)", socket)[1])
        connection = harness.Connection(self.service.connect("epp-plain"))
        with epp.Client(self.service, "alpha", connection=connection) as client:
            client.do("<logout/>", 1500)
