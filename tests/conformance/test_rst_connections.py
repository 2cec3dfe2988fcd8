"""RST's cases about the connection, through the real stunnel with client certificates.

A registry on loopback cannot show that its certificate is from a public authority, or that its
name has an A record. It offers no launch phases, which epp-02 demands of a new top-level domain.
"""

import socket
import ssl
import time
import unittest
import warnings
from datetime import datetime
from xml.etree import ElementTree

import harness
from conformance import commands as xml
from harness import epp, postgresql
from harness.deployment import Deployment, sandbox

# Those of RFC 9325, section 4.2, for a server with an elliptic-curve key.
RECOMMENDED_CIPHERS = ("ECDHE-ECDSA-AES128-GCM-SHA256", "ECDHE-ECDSA-AES256-GCM-SHA384")


class Connections:
    @classmethod
    def setUpClass(cls):
        cls.service = cls.enterClassContext(Deployment(way=cls.WAY, certified=("alpha", "beta")))

    def connect(self, version, ciphers=None):
        """A client that takes only this version of TLS, and verifies the server's name."""
        context = ssl.create_default_context(cafile=self.service.ca_file)
        context.load_cert_chain(*self.service.certificate("alpha"))
        context.hostname_checks_common_name = False
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            context.minimum_version = context.maximum_version = version
        if ciphers:
            context.set_ciphers(ciphers)
        plain = socket.create_connection(("127.0.0.1", self.service.ports["epp"]), harness.PATIENCE)
        connection = harness.Connection(context.wrap_socket(plain, server_hostname="srrp.example"))
        return self.enterContext(epp.Client(self.service, connection=connection))

    def log_in(self, registrar, secret, certificate):
        with self.service.epp(certificate=certificate) as client:
            code = client.do(xml.secure_login(registrar, secret, client.greeting)).code
            if code != 2501:
                client.do(xml.check("domain", "garden.example"), 1000 if code == 1000 else 2002)
        return code

    def test_epp_01_tls_12_and_13_work_with_the_recommended_ciphers(self):
        for cipher in RECOMMENDED_CIPHERS:
            client = self.connect(ssl.TLSVersion.TLSv1_2, cipher)
            self.assertEqual(client.connection.socket.cipher()[:2], (cipher, "TLSv1.2"))
        chosen = self.connect(ssl.TLSVersion.TLSv1_2, "ALL").connection.socket.cipher()[0]
        self.assertIn(chosen, RECOMMENDED_CIPHERS)
        client = self.connect(ssl.TLSVersion.TLSv1_3)
        self.assertEqual(client.connection.socket.version(), "TLSv1.3")

    def test_epp_01_older_tls_is_refused_by_the_server(self):
        for version in (ssl.TLSVersion.TLSv1, ssl.TLSVersion.TLSv1_1):
            with self.assertRaisesRegex(ssl.SSLError, "ALERT_PROTOCOL_VERSION"):
                self.connect(version, "ALL:@SECLEVEL=0")

    def test_epp_02_greeting(self):
        before = time.time()
        greeting = self.enterContext(self.service.epp(certificate="alpha")).greeting
        said = datetime.fromisoformat(greeting.text("svDate")).timestamp()
        self.assertTrue(int(before) <= said <= time.time(), greeting)
        self.assertEqual((greeting.texts("version"), greeting.texts("lang")), (["1.0"], ["en"]))
        self.assertCountEqual(greeting.texts("objURI"), epp.OBJECTS.values())
        self.assertCountEqual(greeting.texts("extURI"), [epp.IETF + name for name in (
            "secDNS-1.1", "rgp-1.0", "changePoll-1.0", "epp:secure-authinfo-transfer-1.0",
            "epp:unhandled-namespaces-1.0", "epp:loginSec-1.0", "epp:fee-1.0", "epp:ttl-1.0")])

    def test_epp_03_a_login_needs_the_id_and_its_password(self):
        secrets = self.service.secrets
        self.assertEqual(self.log_in("nobody", secrets["alpha"], "alpha"), 2200)
        self.assertEqual(self.log_in("alpha", secrets["alpha"][::-1], "alpha"), 2200)
        self.assertEqual(self.log_in("alpha", secrets["beta"], "alpha"), 2200)
        for registrar in ("alpha", "beta"):
            self.assertEqual(self.log_in(registrar, secrets[registrar], registrar), 1000)

    def test_epp_03_there_is_no_greeting_without_a_certificate_from_the_authority(self):
        stem = self.service.folder / "self-signed"
        sandbox.make_certificate(stem, "/CN=alpha")
        for certificate, alert in ((None, "CERTIFICATE_REQUIRED"),
                                   ((f"{stem}.pem", f"{stem}.key"), "UNKNOWN_CA")):
            with self.service.connect("epp", certificate) as connection:
                with self.assertRaisesRegex(ssl.SSLError, alert):
                    connection.recv(1)


class OneShot(Connections, unittest.TestCase):
    WAY = "xinetd"

    def test_epp_03_a_login_needs_the_certificate_of_that_registrar(self):
        """A resident server cannot pass this, since stunnel does not tell it the subject."""
        for certificate in ("stranger", "beta"):
            self.assertEqual(self.log_in("alpha", self.service.secrets["alpha"], certificate), 2200)

    def test_epp_01_the_chain_in_the_certificate_file_is_sent(self):
        """The client knows only the root."""
        with Deployment(certified=("alpha",)) as service:
            middle, server = service.tls / "middle", service.tls / "server"
            sandbox.run("openssl", "req", "-x509", "-newkey", "ed25519", "-noenc", "-subj",
                        "/CN=middle", "-CA", service.ca_file, "-CAkey", service.tls / "ca.key",
                        "-out", f"{middle}.pem", "-keyout", f"{middle}.key")
            sandbox.make_certificate(server, "/CN=srrp.example", middle, sandbox.SERVER_NAMES)
            sandbox.hand_over(service.tls)
            with self.assertRaises(ssl.SSLCertVerificationError):
                service.epp("alpha")
            with server.with_suffix(".pem").open("a") as file:
                file.write(middle.with_suffix(".pem").read_text())
            with service.epp("alpha") as client:
                client.do(xml.check("domain", "garden.example"), 1000)


@harness.long_run
class Resident(Connections, unittest.TestCase):
    WAY = "resident"


class SeveralAddresses(harness.TestCase):
    """One registry behind two listeners, each with its own stunnel and its own servers."""

    def compare_addresses(self, way):
        registry = self.make_registry(proxy_from="127.0.0.2")
        clients = []
        for _ in range(2):
            service = self.enterContext(Deployment(registry.config, way, certified=("alpha",)))
            client = self.enterContext(service.epp(certificate="alpha"))
            client.do(xml.secure_login("alpha", registry.secrets["alpha"], client.greeting), 1000)
            clients.append(client)
        for number, creator in enumerate(clients):
            name = f"garden{number}.example"
            info = xml.command("domain", "info", name)
            for client in clients:
                client.do(info, 2303)
            creator.do(xml.command("domain", "create", name, xml.auth_info("domain", "")), 1000)
            first, second = (ElementTree.tostring(client.do(info, 1000).find("domain:infData"))
                             for client in clients)
            self.assertIn(name.encode(), first)
            self.assertEqual(first, second)

    def test_epp_17_one_shot_servers_agree_at_once(self):
        self.compare_addresses("xinetd")

    @harness.long_run
    def test_epp_17_resident_servers_agree_at_once(self):
        self.compare_addresses("resident")


@harness.long_run
class SeveralAddressesPostgreSQL(SeveralAddresses):
    registry_class = postgresql.Registry
