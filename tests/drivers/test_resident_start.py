"""How a resident server gets its sockets: --listen, systemd, and the files of inetd/resident."""

import fcntl
import os
import re
import signal
import socket
import subprocess
import unittest
from pathlib import Path

import harness
from harness import resident
from harness.deployment import Deployment, read_all, sandbox
from harness.resident import wait_until


class Listening(harness.TestCase):
    def setUp(self):
        self.registry = self.make_registry()

    def refusal(self, *arguments):
        done = subprocess.run(self.registry.command("srrpd", *arguments), capture_output=True,
                              stdin=subprocess.DEVNULL, text=True, timeout=harness.PATIENCE,
                              env=self.registry.environment())
        self.assertEqual(done.returncode, 1)
        return done.stderr

    def test_what_keeps_it_from_listening_is_named(self):
        with socket.create_server(("127.0.0.1", 0)) as taken:
            self.assertIn("in use", self.refusal("--listen", "%s:%d" % taken.getsockname()))
        self.registry.check_at_close = False
        self.registry.config.write_text("[registry]\nlog = srrpd.log\ndatabse = db\n")
        self.assertIn("databse", self.refusal("--listen", "127.0.0.1:0"))

    def test_systemd_names_the_protocol_of_each_socket(self):
        ports = {protocol: self.enterContext(sandbox.reserve_port()).getsockname()[1]
                 for protocol in resident.PROTOCOLS}
        server = resident.Server(self.registry, [
            "systemd-socket-activate", *(f"--listen=127.0.0.1:{port}" for port in ports.values()),
            "--fdname=srrpd-resident.socket:rrp:whois", "-E", "ASAN_OPTIONS", "-E", "UBSAN_OPTIONS",
            *self.registry.command("srrpd")])
        self.addCleanup(server.stop)
        server.ports = ports
        server.await_lines("Listening on", len(ports))
        message = self.registry.message("CREATE DOMAIN", domain_name="a.example")
        self.assertEqual([server.ask(message).code for _ in range(2)], [200, 400])
        with server.connect("rrp") as rrp, server.connect("whois") as whois:
            whois.send(b"a.example\r\n")
            self.assertIn(b"RRP", rrp.read(b"\r\n.\r\n"))
            self.assertIn(b"alpha", whois.read())


class XinetdRestarts(unittest.TestCase):
    def restart(self, service, ending):
        """As Debian's init script does. Returns the old xinetd's children."""
        children = sandbox.children_of(service.listener.pid)
        for child in children:
            self.addCleanup(sandbox.kill_tree, child)
        service.listener.send_signal(ending)
        service.listener.wait()
        xinetd = subprocess.Popen(service.xinetd_command(sandbox.RESIDENT_FILES),
                                  start_new_session=True)
        self.addCleanup(xinetd.wait)
        self.addCleanup(sandbox.kill_tree, xinetd.pid)
        log = service.folder / "listener.log"
        wait_until(lambda: log.read_text().count("Started working") == 2, "the new xinetd")
        self.assertEqual(re.findall(r"Started working: (\d+)", log.read_text()), ["5", "5"])
        return children

    def test_the_new_xinetd_gets_the_port_and_a_waiting_request_its_reply(self):
        service = self.enterContext(Deployment(way="resident"))
        self.assertEqual(service.srrp("status", "account").returncode, 0)
        waiting = self.enterContext(service.connect("srrp-plain"))
        with open(service.config.parent / "db/gate") as gate:
            fcntl.flock(gate, fcntl.LOCK_EX)
            waiting.sendall(b"CREATE DOMAIN SRRP/1.0\ndomain-name=a.example\n" +
                            service.credentials().read_bytes() + b"\0")
            wait_until(lambda: resident.gate_waiters(gate.name), "the request")
            children = self.restart(service, signal.SIGQUIT)
        self.assertEqual(read_all(waiting)[:3], b"200")
        waiting.close()
        wait_until(lambda: sum(map(bool, map(sandbox.process_status, children))) == 1,
                   "all but stunnel to end")
        self.assertEqual(service.srrp("query", "domain", "domain-name=a.example").returncode, 0)

    def test_also_after_xinetd_was_killed(self):
        service = self.enterContext(Deployment(way="resident"))
        self.assertEqual(service.srrp("status", "account").returncode, 0)
        self.restart(service, signal.SIGKILL)
        self.assertEqual(service.srrp("status", "account").returncode, 0)

    def test_a_server_outlives_another_launcher(self):
        service = self.enterContext(Deployment(way="stunnel"))
        with socket.create_server(("127.0.0.1", 0)) as port:
            launcher = subprocess.Popen(
                ["sh", "-c", 'exec 3<&0; "$@" <&3 & echo $!; exec sleep 999', "sh",
                 sandbox.BUILD / "srrpd", "-c", service.config],
                stdin=port, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
            service.ports["srrp-plain"] = port.getsockname()[1]
        with launcher:
            self.addCleanup(sandbox.kill_tree, int(launcher.stdout.readline()))
            self.assertIn(b"serving srrp", launcher.stderr.readline())
            launcher.kill()
        done = service.srrp("--plain", "--server", service.address("srrp-plain"), "status",
                            "account")
        self.assertEqual(done.returncode, 0, done)


class BehindStunnel(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.service = cls.enterClassContext(Deployment(way="resident"))

    def servers(self):
        """The SRRP servers that xinetd has running."""
        return [child for child in sandbox.children_of(self.service.listener.pid)
                if Path(f"/proc/{child}/cmdline").read_bytes().endswith(b"srrpd.conf\0")]

    def status(self, registrar="alpha", *options):
        return self.service.srrp(*options, "status", "account",
                                 credentials=self.service.credentials(registrar))

    def test_one_process_serves_all_and_xinetd_replaces_it(self):
        seen = []
        for ending in (signal.SIGTERM, signal.SIGKILL, 0):
            self.assertEqual([self.status().returncode for _ in range(3)], [0] * 3)
            [server] = self.servers()
            seen.append(server)
            os.kill(server, ending)
            wait_until(lambda: not ending or not sandbox.process_status(server), "its end")
        self.assertEqual(len(set(seen)), 3)

    def test_it_lengthens_xinetds_backlog(self):
        self.assertEqual(self.status().returncode, 0)
        [server] = self.servers()
        os.kill(server, signal.SIGSTOP)
        self.addCleanup(os.kill, server, signal.SIGCONT)
        for _ in range(120):
            self.enterContext(self.service.connect("srrp-plain"))

    def test_the_clients_address_comes_through(self):
        self.service.add_registrar("fixed")
        self.service.srrpadm("registrar", "set", "fixed", "--allow-from", "127.0.0.1")
        self.assertEqual(self.status("fixed").returncode, 0)
        self.service.srrpadm("registrar", "set", "fixed", "--allow-from", "127.0.0.2")
        self.assertIn("411", self.status("fixed").stdout)
        log = (self.service.config.parent / "srrpd.log").read_text()
        self.assertEqual(re.findall(r"peer=(\S+) .*registrar=fixed", log), ["127.0.0.1"] * 2)

    def test_a_clients_own_header_is_not_believed(self):
        request = b"STATUS SERVER SRRP/1.0\n" + self.service.credentials().read_bytes() + b"\0"
        for port in ("srrp", "srrp-plain"):
            for header, code in ((b"PROXY TCP4 192.0.2.7 192.0.2.1 1 2\r\n", b""), (b"", b"200")):
                with self.service.connect(port) as connection:
                    connection.sendall(header + request)
                    self.assertEqual(harness.Connection(connection).read()[:3], code)

    def test_a_registrar_tied_to_a_certificate_is_refused_even_with_it(self):
        self.service.add_registrar("tied")
        self.service.srrpadm("registrar", "set", "tied", "--certificate-subject", "CN=tied")
        certificate, key = self.service.client_certificate("/CN=tied")
        done = self.status("tied", "--certificate", certificate, "--key", key)
        self.assertRegex(done.stdout, "(?s)411.*certificate")

    def test_rrp(self):
        secret = self.service.secret()
        with self.service.connect("rrp") as connection:
            connection.sendall(f"session\r\n-Id:alpha\r\n-Password:{secret}\r\n.\r\n"
                               "quit\r\n.\r\n".encode())
            self.assertEqual(re.findall(rb"(?m)^\d{3}", read_all(connection)), [b"200", b"220"])
