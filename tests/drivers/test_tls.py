"""The files of inetd/ with the real xinetd, inetd and stunnel, and srrp's side of TLS."""

import concurrent.futures
import fcntl
import os
import shutil
import socket
import subprocess
import time
import unittest
from pathlib import Path

from harness.deployment import TIMEOUT, Deployment, read_all, run, sandbox
from harness import find_libfaketime
from harness.resident import gate_waiters

STATUS = ("status", "defaults")
DONE = "200 Command completed successfully"


def raw_request(service):
    return "STATUS DEFAULTS SRRP/1.0\n" + service.credentials().read_text()


def exchange(service, name, request):
    with service.connect(name) as connection:
        connection.sendall(request.encode())
        return read_all(connection).decode()


class Chain:
    """What every way of serving must do."""

    @classmethod
    def setUpClass(cls):
        cls.service = cls.enterClassContext(Deployment(way=cls.WAY))

    def test_a_registration(self):
        done = self.service.srrp("create", "domain", "domain-name=chain.example")
        self.assertEqual((done.returncode, done.stderr), (0, ""), done)
        done = self.service.srrp("query", "domain", "domain-name=chain.example")
        self.assertIn("\nregistrar-id=alpha\n", done.stdout)
        log = (self.service.config.parent / "srrpd.log").read_text()
        self.assertRegex(log, r"127\.0\.0\.1.*chain\.example")

    def test_the_client_gets_the_reply_and_nothing_else(self):
        reply = exchange(self.service, "srrp", raw_request(self.service) + "\0")
        self.assertRegex(reply, rf"\A{DONE}\r\n([a-z-]+=\w+\r\n){{7}}\0\Z")

    def test_openssl_s_client(self):
        done = run("openssl", "s_client", "-quiet", "-verify_return_error", "-CAfile",
                   self.service.ca_file, "-connect", self.service.address(),
                   feed=raw_request(self.service) + "\0")
        self.assertRegex(done.stdout, rf"(?s)\A{DONE}\n.*maximum-ns=.*\0\Z")

    def test_socat_with_a_half_close(self):
        done = run("socat", "-t60", "-",
                   f"OPENSSL:{self.service.address()},cafile={self.service.ca_file}",
                   feed=raw_request(self.service))
        self.assertRegex(done.stdout, rf"(?s)\A{DONE}\n.*maximum-ns=.*\n\Z")

    def test_plain_srrp_is_not_served_on_the_tls_port(self):
        done = self.service.srrp("--plain", *STATUS)
        self.assertEqual((done.returncode, done.stdout), (3, ""))

    def test_a_burst_does_not_turn_the_service_off(self):
        config = self.service.config
        self.addCleanup(config.write_text, settings := config.read_text())
        config.write_text(settings.replace("[server]", f"store-timeout = {TIMEOUT}\n[server]"))
        name = "srrp-plain" if "srrp-plain" in self.service.ports else "srrp"
        request = raw_request(self.service) + "\0"
        with concurrent.futures.ThreadPoolExecutor(32) as pool:
            codes = pool.map(lambda _: exchange(self.service, name, request)[:3], range(120))
            self.assertEqual(list(codes), ["200"] * 120)

    def test_rrp(self):
        self.assertRegex(exchange(self.service, "rrp", "quit\r\n.\r\n"),
                         r"(?s)RRP Server version.*\r\n220 ")

    def test_the_server_is_unprivileged_and_is_stopped_with_its_listener(self):
        with Deployment(way=self.WAY) as service, service.connect("srrp"):
            def servers():
                return [process for process in Path("/proc").glob("[0-9]*")
                        if str(service.config).encode() in command_line(process)]
            self.assertTrue(sandbox.wait_until(servers))
            self.assertNotEqual(servers()[0].stat().st_uid, 0)
            service.stop()
            self.assertEqual(servers(), [])
            self.assertFalse(any(map(sandbox.is_listening, service.ports.values())))

    def test_a_client_certificate_is_verified(self):
        certificate, key = self.service.client_certificate("/CN=alpha")
        done = self.service.srrp("--certificate", certificate, "--key", key, *STATUS)
        self.assertEqual(done.returncode, 0, done)
        sandbox.make_certificate(certificate.with_suffix(""), "/CN=alpha")
        done = self.service.srrp("--certificate", certificate, "--key", key, *STATUS)
        self.assertEqual(done.returncode, 4, done)
        self.assertIn("the server refused this client", done.stderr)

    def test_the_certificates_subject_reaches_the_server(self):
        self.service.srrpadm("registrar", "set", "beta", "--certificate-subject", "CN=beta")
        for subject, status in (("/CN=beta", 0), ("/CN=alpha", 1), (None, 1)):
            files = self.service.client_certificate(subject) if subject else ()
            options = [f"--{name}={path}" for name, path in zip(("certificate", "key"), files)]
            done = self.service.srrp(*options, *STATUS,
                                     credentials=self.service.credentials("beta"))
            self.assertEqual(done.returncode, status, done)


def command_line(process):
    try:
        return (process / "cmdline").read_bytes()
    except OSError:
        return b""


class SuperServer(Chain):
    """What xinetd and inetd must do besides."""

    def test_plain_srrp_is_for_loopback(self):
        done = self.service.srrp("--plain", "--server", self.service.address("srrp-plain"), *STATUS)
        self.assertEqual(done.returncode, 0, done)
        name, binding = self.PLAIN
        self.assertRegex((sandbox.SOURCE / "inetd" / name).read_text(), binding)

    def test_whois(self):
        self.service.srrp("create", "domain", "domain-name=public.example")
        self.assertRegex(exchange(self.service, "whois", "public.example\r\n"),
                         r"(?i)Domain Name: public\.example")

    def test_a_fault_of_stunnel_does_not_reach_the_client(self):
        key = self.service.tls / "server.key"
        self.addCleanup(key.rename(key.with_suffix(".away")).rename, key)
        with socket.create_connection(("127.0.0.1", self.service.ports["srrp"]), 60) as connection:
            self.assertEqual(read_all(connection), b"")


class Xinetd(SuperServer, unittest.TestCase):
    WAY = "xinetd"
    PLAIN = "xinetd/srrp-plain", r"\n\tbind += 127\.0\.0\.1\n"


class Inetd(SuperServer, unittest.TestCase):
    WAY = "inetd"
    PLAIN = "inetd.conf", r"\n127\.0\.0\.1:6481 "


class RunningStunnel(Chain, unittest.TestCase):
    WAY = "stunnel"


class BusyStore(unittest.TestCase):
    def half_close(self, way, name):
        """socat ends its request with close_notify. The store then stays busy for 7 seconds."""
        with Deployment(way=way) as service, open(service.config.parent / "db/gate") as gate, \
                concurrent.futures.ThreadPoolExecutor() as pool:
            service.config.write_text(
                service.config.read_text().replace("[server]", "store-timeout = 60\n[server]"))
            secret = service.secret()
            request = {"srrp": raw_request(service),
                       "rrp": f"session\r\n-Id:alpha\r\n-Password:{secret}\r\n.\r\n"}[name]
            fcntl.flock(gate, fcntl.LOCK_EX)
            done = pool.submit(run, "socat", f"-t{TIMEOUT}", "-",
                               f"OPENSSL:{service.address(name)},cafile={service.ca_file}",
                               feed=request)
            self.assertTrue(sandbox.wait_until(lambda: gate_waiters(gate.name)))
            time.sleep(7)
            fcntl.flock(gate, fcntl.LOCK_UN)
            return done.result().stdout

    def test_the_reply_reaches_a_client_that_has_closed_its_side(self):
        cases = [(way, name) for way in ("xinetd", "stunnel", "resident")
                 for name in ("srrp", "rrp")]
        with concurrent.futures.ThreadPoolExecutor(len(cases)) as pool:
            for case, reply in zip(cases, pool.map(self.half_close, *zip(*cases))):
                with self.subTest(case):
                    self.assertIn(DONE, reply)


class Verification(unittest.TestCase):
    """xinetd starts stunnel anew for each connection, so a test can change its files."""

    def setUp(self):
        self.service = self.enterContext(Deployment())
        self.tls = self.service.tls
        self.client_settings = self.service.folder / "stunnel/conf.d/client-certificates.conf"

    def expect(self, status, cause, *arguments):
        done = self.service.srrp(*arguments, *STATUS)
        self.assertEqual(done.returncode, status, done)
        self.assertIn(cause, done.stderr)

    def assert_nothing_was_sent(self):
        log = self.service.config.parent / "srrpd.log"
        self.assertNotIn("STATUS", log.read_text() if log.exists() else "")

    def reissue(self, names):
        sandbox.make_certificate(self.tls / "server", "/CN=server", self.tls / "ca", names)
        sandbox.hand_over(self.tls)

    def test_names_and_addresses(self):
        by_name = f"--server=localhost:{self.service.ports['srrp']}"
        self.reissue("DNS:localhost")
        self.expect(4, "not for 127.0.0.1")
        self.expect(4, "not for other.example", "--server-name=other.example")
        self.expect(4, "cannot verify", "--server-name=.")
        self.assert_nothing_was_sent()
        self.expect(0, "", by_name)
        self.expect(0, "", "--server-name=LocalHost.")
        self.reissue("IP:127.0.0.1,IP:::1")
        self.expect(4, "not for localhost", by_name)
        self.expect(0, "")
        self.expect(0, "", "--server-name=::1")

    def test_an_unknown_authority(self):
        sandbox.make_certificate(self.tls / "other", "/CN=srrpd sandbox authority")
        self.expect(4, "not trusted", "--ca-file", self.tls / "other.pem", "--retries=100")
        with_system_store = run(sandbox.BUILD / "srrp", "--server", self.service.address(),
                                "--credentials", self.service.credentials(), *STATUS)
        self.assertEqual(with_system_store.returncode, 4, with_system_store)
        self.assert_nothing_was_sent()

    def test_an_expired_certificate(self):
        run("openssl", "x509", "-in", self.tls / "server.pem", "-key", self.tls / "server.key",
            "-days", "1", "-out", self.tls / "old.pem", check=True,
            environment={"LD_PRELOAD": find_libfaketime(), "FAKETIME": "-30d"})
        shutil.copyfile(self.tls / "old.pem", self.tls / "server.pem")
        self.expect(4, "expired", "--ca-file", self.tls / "server.pem")
        self.assert_nothing_was_sent()

    def test_a_required_client_certificate(self):
        settings = self.client_settings
        settings.write_text(settings.read_text().replace("requireCert = no", "requireCert = yes"))
        self.expect(4, "certificate required")
        certificate, key = self.service.client_certificate("/CN=alpha")
        self.expect(2, "private key", "--certificate", certificate)
        self.expect(2, "mismatch", "--certificate", certificate, "--key", self.tls / "ca.key")
        certificate.write_text(certificate.read_text() + key.read_text())
        self.expect(0, "", "--certificate", certificate)

    def test_client_certificates_are_optional(self):
        self.client_settings.unlink()
        (self.tls / "client-ca.pem").unlink()
        self.expect(0, "")

    def test_files_that_cannot_be_loaded(self):
        self.expect(2, "absent: No such file", "--ca-file", self.tls / "absent")
        self.expect(2, "PEM certificates", "--ca-file", os.devnull)

    def test_a_handshake_times_out_and_the_next_server_is_tried(self):
        with socket.create_server(("127.0.0.1", 0)) as mute:
            self.expect(3, "no TLS handshake: Connection timed out", "--timeout=0.3",
                        f"--server=127.0.0.1:{mute.getsockname()[1]}")
        with Deployment() as stranger:
            self.expect(0, "not trusted", "--server", stranger.address(),
                        "--server", self.service.address())


class Trickle(unittest.TestCase):
    def test_a_handshake_that_comes_a_byte_at_a_time_is_ended(self):
        service = self.enterContext(Deployment())
        self.assertRegex((service.folder / "xinetd/srrp").read_text(), r"srrp\.conf 120\n")
        ours, theirs = socket.socketpair()
        command = [service.folder / "bin/start-stunnel", service.folder / "stunnel/srrp.conf", "1"]
        with ours, subprocess.Popen(command, stdin=theirs, stdout=theirs) as tunnel:
            theirs.close()
            with self.assertRaises(ConnectionError):
                for byte in b"\x16\x03\x01\x10\x00" + bytes(600):
                    ours.send(bytes([byte]))
                    time.sleep(0.1)
        self.assertEqual(tunnel.returncode, 0)
