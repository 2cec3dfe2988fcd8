"""The files of inetd/, running on loopback through examples/sandbox.py.

    with Deployment(config, "xinetd") as service:
        service.srrp("status", "defaults", credentials=path)
        service.connect("rrp")

    with Deployment(way="xinetd", certified=("alpha", "beta")) as service:
        client = service.epp("alpha")                 # a harness.epp.Client that has logged in
        client = service.epp(certificate="stranger")  # one that has only read the greeting
        pem, key = service.certificate("alpha")       # for another client, at ports["epp"]
"""

import os
import shutil
import socket
import ssl
import subprocess
import sys
import tempfile
from pathlib import Path

import harness
from harness import epp

sys.path.append(str(Path(__file__).resolve().parents[2] / "examples"))
import sandbox  # noqa: E402

TIMEOUT = 400  # seconds; only a hang takes so long


def clean_environment(**variables):
    """This process's environment without the user's own settings for srrp."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith("SRRP_")}
    return {**kept, **{name: str(value) for name, value in variables.items()}}


def run(*command, environment=None, feed="", **options):
    return subprocess.run([str(word) for word in command], input=feed, capture_output=True,
                          text=True, env=clean_environment(**environment or {}), timeout=TIMEOUT,
                          **options)


def read_all(connection):
    return b"".join(iter(lambda: connection.recv(65536), b""))


class Deployment(sandbox.Sandbox):
    """Serves a registry through "xinetd", "inetd", a running "stunnel" or "resident" servers.

    `ports` has "srrp", "rrp", "epp" and "srs" (TLS) and, except with "stunnel", "srrp-plain" and
    "whois". The SRS can be asked after make_srs_keys(). "rdap" (HTTPS) is served by "xinetd",
    "inetd", "rdap-stunnel" and "rdap-resident"; sandbox.SERVICES lists all that each way has.

    If `certified` names registrars, EPP's port demands a client certificate, and each of them is
    tied to its own. certificate() of any other name passes stunnel, and belongs to no registrar.
    A resident server is not told of certificates, so there the registrars are not tied.

    Under root, the configuration's folder is given to the service's user, who must be able to reach
    it. For "resident" it must have proxy-from = 127.0.0.2. Without a configuration, it makes a
    registry with the registrars alpha and beta, and `secrets` has theirs.
    """

    def __init__(self, config=None, way="xinetd", certified=()):
        super().__init__(Path(tempfile.mkdtemp(prefix="srrpd-")), config and Path(config).resolve())
        self.ca_file = self.tls / "ca.pem"
        self.secrets, self.certified = {}, certified
        self.demands_certificates = bool(certified)
        try:
            self.prepare()
            if config:
                sandbox.hand_over(self.config.parent)
            else:
                self.make_registry(["alpha", "beta"])
            if way != "resident":
                for registrar in certified:
                    self.tie_to_certificate(registrar)
            self.start(way)
        except BaseException:
            self.close()
            raise

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        self.close()

    def close(self):
        self.stop()
        shutil.rmtree(self.folder)

    def address(self, service="srrp"):
        return f"127.0.0.1:{self.ports[service]}"

    def add_registrar(self, registrar, *terms):
        super().add_registrar(registrar, *terms)
        self.secrets[registrar] = self.secret(registrar)

    def secret(self, registrar="alpha"):
        return self.credentials(registrar).read_text().split("registrar-auth=")[1].strip()

    def client_certificate(self, subject):
        """The certificate and key files for a subject such as /CN=alpha, which stunnel accepts."""
        stem = Path(tempfile.mkdtemp(dir=self.folder)) / "client"
        sandbox.make_certificate(stem, subject, self.tls / "ca")
        return stem.with_suffix(".pem"), stem.with_suffix(".key")

    def srrp(self, *arguments, credentials=None):
        """Runs the client once over TLS. Options among the arguments override the defaults."""
        return run(sandbox.BUILD / "srrp", *arguments, environment={
            "SRRP_SERVER": self.address(), "SRRP_CA_FILE": self.ca_file, "SRRP_RETRIES": 0,
            "SRRP_CREDENTIALS": credentials or self.credentials()})

    def srs(self, *arguments, registrar="alpha", feed="", **variables):
        """Runs the example client of the SRS once. The variables override the registrar's own."""
        return run(sandbox.SOURCE / "examples/clients/srs.sh", *arguments, feed=feed,
                   environment={**self.srs_variables(registrar), "no_proxy": "*", **variables})

    def connect(self, service, certificate=None):
        """A socket to the service, in TLS where the service is."""
        connection = socket.create_connection(("127.0.0.1", self.ports[service]), TIMEOUT)
        if service not in sandbox.OVER_TLS:
            return connection
        context = ssl.create_default_context(cafile=self.ca_file)
        if certificate:
            context.load_cert_chain(*certificate)
        return context.wrap_socket(connection, server_hostname="localhost")

    def epp(self, registrar=None, certificate=None, **options):
        """A harness.epp.Client over TLS, which the caller closes. `certificate` names the one to
        show; a certified registrar shows its own by default."""
        name = certificate or (registrar if registrar in self.certified else None)
        connection = harness.Connection(self.connect("epp", name and self.certificate(name)))
        return epp.Client(self, registrar, connection=connection, **options)

    def cron(self, name, **extra):
        """Runs the job of inetd/cron/NAME as cron would: its user, its variables, its % signs."""
        lines = [line for line in self.fill(f"cron/{name}").read_text().splitlines()
                 if not line.startswith("#")]
        variables = dict(line.split("=", 1) for line in lines[:-1]) | extra
        user, command = lines[-1].split(None, 6)[5:]
        command = command.replace("\\%", "\0").partition("%")[0].replace("\0", "%")
        identity = {"user": user, "group": sandbox.USER.pw_gid, "extra_groups": []}
        return run("/bin/sh", "-c", command, environment={"PATH": "/usr/bin:/bin", **variables},
                   cwd="/", **identity if sandbox.ROOT else {})
