#!/usr/bin/python3
"""Runs the files of inetd/ on loopback from a scratch folder, for the demo and the tests.

    sandbox.py start LINK    make a registry, serve it, and point LINK at its folder
    sandbox.py stop LINK     stop it and delete it

Only paths, ports and the user are filled in, and EPP and RDAP are turned on. Started by root, the
service runs as nobody. The programs come from the folder in SRRPD_BUILD, or else from build/.
"""

import contextlib
import grp
import os
import pwd
import re
import shlex
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("SRRPD_BUILD") or SOURCE / "build").resolve()
ROOT = os.geteuid() == 0
USER = pwd.getpwnam("nobody") if ROOT else pwd.getpwuid(os.geteuid())
PORTS = {"srrp": 6480, "srrp-plain": 6481, "rrp": 648, "rrp-plain": 6482, "whois": 43,
         "srs": 8443, "srs-plain": 6483, "epp": 700, "epp-plain": 6484,
         "rdap": 443, "rdap-plain": 6485}
OVER_TLS = ["srrp", "rrp", "srs", "epp", "rdap"]
RESIDENT_FILES = ["resident/xinetd", "resident/xinetd-srs", "resident/xinetd-epp", "xinetd/whois"]
# The services of each way. RDAP has a running stunnel of its own, and so two ways of its own.
SERVICES = {"xinetd": [*OVER_TLS, "srrp-plain", "whois", "rdap-plain"],
            "inetd": [*OVER_TLS, "srrp-plain", "whois"],
            "stunnel": ["srrp", "rrp", "srs", "epp"],
            "resident": [service for service in PORTS if not service.startswith("rdap")],
            "rdap-stunnel": ["rdap"],
            "rdap-resident": ["rdap", "rdap-plain", "srrp-plain", "rrp-plain"]}
SRS_NUMBERS = {"registry": 100, "alpha": 101, "beta": 102}
REGISTRY_ROLES = ["Connect", "Whois", "Query", "UpdateDomain", "UpdateRegistrar", "Registry",
                  "Administer", "Supervisor"]
TRIAL_POLICY = "[policy]\ndocumentation-addresses = yes\n\n"  # for glue such as 192.0.2.1
SAMPLE_DOMAIN = "sample.example"
SAMPLE_RECORDS = ["NS ns1.example.net.", "NS ns2.example.net.", f"DS 12345 13 2 {'5A' * 32}"]
SAMPLE_REGISTRAR = ["--name=Sample Registrar", "--url=https://registrar.example.net",
                    "--abuse-email=abuse@registrar.example.net", "--abuse-phone=+1.2025550100"]
SERVER_NAMES = "DNS:srrp.example,DNS:localhost,IP:127.0.0.1,IP:::1"
INETD = "/opt/srrpd-test-packages/openbsd-inetd/usr/sbin/inetd"  # see scripts/install-packages
WITH_STUNNEL = ["/bin/sh", "-c", 'stunnel4 "$0" & exec "$@"']  # then its file, and another command
PATIENCE = 120  # seconds


class SandboxError(Exception):
    pass


def run(*command: str | Path) -> str:
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True)
    if done.returncode != 0:
        raise SandboxError(f"{Path(command[0]).name} failed: {done.stderr.strip()}")
    return done.stdout


def wait_until(condition: Callable[[], bool]) -> bool:
    deadline = time.monotonic() + PATIENCE
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(0.02)
    return True


def hand_over(folder: Path) -> None:
    """Gives a folder and all in it to the service's user."""
    if ROOT:
        for path in [folder, *folder.rglob("*")]:
            os.chown(path, USER.pw_uid, USER.pw_gid, follow_symlinks=False)


def make_certificate(stem: Path, subject: str, issuer: Path | None = None, names: str = "") -> None:
    """Writes STEM.pem and STEM.key. Without an issuer's stem, it is an authority."""
    command = ["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
               "-noenc", "-days", "365", "-subj", subject,
               "-out", f"{stem}.pem", "-keyout", f"{stem}.key"]
    if issuer:
        command += ["-CA", f"{issuer}.pem", "-CAkey", f"{issuer}.key",
                    "-addext", "basicConstraints=critical,CA:FALSE"]
    if names:
        command += ["-addext", f"subjectAltName={names}"]
    run(*command)


def reserve_port() -> socket.socket:
    """A socket that is bound but not listening. Only a server that names its port can have it."""
    reservation = socket.socket()
    reservation.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    reservation.bind(("127.0.0.1", 0))
    return reservation


def is_listening(port: int) -> bool:
    """Asks the kernel, since a trial connection would start a server."""
    loopback = int.from_bytes(socket.inet_aton("127.0.0.1"), sys.byteorder)
    return f"{loopback:08X}:{port:04X} 00000000:0000 0A" in Path("/proc/net/tcp").read_text()


def process_status(pid: int) -> list[str]:
    """The fields of proc(5)'s stat from the state on, or none if the process has ended."""
    try:
        fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except OSError:
        return []
    return [] if fields[:1] == ["Z"] else fields


def start_time(pid: int) -> str:
    return "".join(process_status(pid)[19:20])


def children_of(pid: int) -> list[int]:
    pids = [int(name) for name in os.listdir("/proc") if name.isdigit()]
    return [child for child in pids if process_status(child)[1:2] == [str(pid)]]


def freeze_tree(pid: int) -> list[int]:
    """Stops a process and its descendants, so that none starts another, and lists them."""
    with contextlib.suppress(ProcessLookupError):
        os.kill(pid, signal.SIGSTOP)
    return [pid] + [member for child in children_of(pid) for member in freeze_tree(child)]


def kill_tree(pid: int) -> None:
    """A signal to the group would miss the servers, which get sessions of their own."""
    members = freeze_tree(pid)
    for member in members:
        with contextlib.suppress(ProcessLookupError):
            os.kill(member, signal.SIGKILL)
    wait_until(lambda: not any(map(process_status, members)))


class Keyring:
    """A home folder of gpg's, for keys without a pass-phrase."""

    def __init__(self, home: Path) -> None:
        self.home = home

    def gpg(self, *arguments: str | Path) -> str:
        return run("gpg", "--homedir", self.home, "--batch", "--pinentry-mode", "loopback",
                   "--passphrase", "", "--armor", *arguments)

    def make_key(self, name: str, algorithm: str = "ed25519") -> Path:
        """Returns the file of its public half."""
        self.home.mkdir(0o700, exist_ok=True)
        self.gpg("--quick-generate-key", name, algorithm, "sign", "never")
        public = self.home / f"{name}.pub"
        self.gpg("--output", public, "--export", f"={name}")
        return public

    def stop_agent(self) -> None:
        if self.home.exists():
            for words in (["--kill", "gpg-agent"], ["--remove-socketdir"]):
                subprocess.run(["gpgconf", "--homedir", self.home, *words], capture_output=True)


class Sandbox:
    """A scratch folder with the programs, certificates and filled-in files, and its listener."""

    def __init__(self, folder: Path, config: Path | None = None) -> None:
        self.folder = folder
        self.config = config or folder / "registry/srrpd.conf"
        self.tls = folder / "tls"
        self.keyring = Keyring(folder / "gnupg")
        self.registry_key = folder / "registry.pub"
        self.ports: dict[str, int] = {}
        self.demands_certificates = False
        self.reservations = contextlib.ExitStack()
        self.listener: subprocess.Popen[bytes] | None = None

    def prepare(self) -> None:
        """The programs are copied because the service's user may not be able to reach BUILD."""
        for name in ("bin", "tls", "stunnel/conf.d", "zones", "backups"):
            (self.folder / name).mkdir(parents=True)
        for program in [BUILD / "srrpd", BUILD / "srrpadm", BUILD / "srrp", *BUILD.glob("*.so"),
                        SOURCE / "inetd/start-stunnel"]:
            Path(shutil.copy(program, self.folder / "bin")).chmod(0o755)
        make_certificate(self.tls / "ca", "/CN=srrpd sandbox authority")
        make_certificate(self.tls / "server", "/CN=srrp.example", self.tls / "ca", SERVER_NAMES)
        shutil.copy(self.tls / "ca.pem", self.tls / "client-ca.pem")
        for suffix in ("pem", "key"):
            shutil.copy(self.tls / f"server.{suffix}", self.tls / f"rdap.{suffix}")
        for name in ("tls", "zones", "backups"):
            hand_over(self.folder / name)
        for folder in (self.folder, self.folder / "bin", self.folder / "stunnel/conf.d"):
            folder.chmod(0o755)

    def make_registry(self, registrars: Sequence[str], policy: str = "") -> None:
        """Makes a registry for the zone `example`, and ID.credentials for each registrar."""
        self.config.parent.mkdir()
        self.config.write_text("[registry]\ndatabase = db\nlog = srrpd.log\n\n"
                               f"[server]\nproxy-from = 127.0.0.2\n\n{policy}[zone example]\n")
        hand_over(self.config.parent)
        self.srrpadm("init")
        for registrar in registrars:
            self.add_registrar(registrar)

    def srrpadm(self, *arguments: str | Path) -> str:
        return run(self.folder / "bin/srrpadm", "-c", self.config, *arguments)

    def credentials(self, registrar: str = "alpha") -> Path:
        return self.folder / f"{registrar}.credentials"

    def add_registrar(self, registrar: str, *terms: str | Path) -> None:
        secret = self.srrpadm("registrar", "add", registrar, *terms).partition("registrar-auth=")[2]
        self.credentials(registrar).touch(0o600)
        self.credentials(registrar).write_text(f"registrar-id={registrar}\nregistrar-auth={secret}")

    def certificate(self, name: str) -> tuple[Path, Path]:
        """The files of a client certificate for CN=NAME and of its key, made at the first call."""
        stem = self.folder / f"client-{name}"
        if not Path(f"{stem}.pem").exists():
            make_certificate(stem, f"/CN={name}", self.tls / "ca")
        return Path(f"{stem}.pem"), Path(f"{stem}.key")

    def tie_to_certificate(self, registrar: str) -> None:
        """From now on the registrar gets in only with certificate(registrar), by any protocol."""
        self.srrpadm("registrar", "set", registrar, "--certificate-subject", f"CN={registrar}")

    def srs_terms(self, registrar: str) -> list[str | Path]:
        """Makes the registrar's key, and returns srrpadm's options for that and its number."""
        return ["--number", str(SRS_NUMBERS[registrar]),
                "--openpgp-key", self.keyring.make_key(registrar)]

    def set_up_srs(self) -> None:
        """Gives keys to the registry, and to the new registrar `registry`."""
        self.registry_key.write_text(self.srrpadm("srs-key", "create"))
        self.srrpadm("registrar", "add", "registry", *self.srs_terms("registry"),
                     *(f"--role={role}" for role in REGISTRY_ROLES))

    def make_srs_keys(self) -> None:
        """Sets up the SRS in a registry that has alpha and beta already."""
        self.set_up_srs()
        for registrar in ("alpha", "beta"):
            self.srrpadm("registrar", "set", registrar, *self.srs_terms(registrar))

    def fill(self, name: str) -> Path:
        """Copies a file of inetd/ into the folder, with this sandbox's paths, ports and user."""
        text = (SOURCE / "inetd" / name).read_text()
        text = re.sub(r"(?m)^#(?=\d+ stream )", "", text)
        text = text.replace("accept = :::", "accept = ")
        if self.demands_certificates:
            text = re.sub(r"(?m)^;(?=CAfile|verifyChain|requireCert)", "", text)
        ports = {str(PORTS[service]): str(port) for service, port in self.ports.items()}
        numbers = "|".join(ports)
        text = re.sub(rf"(?m)^(accept = )?({numbers})\b", r"\g<1>127.0.0.1:\2", text)
        text = re.sub(rf"(?m)(^\tport += |127\.0\.0\.1:)({numbers})\b",
                      lambda found: found[1] + ports[found[2]], text)
        text = re.sub(r"(?m)(^\tuser += |^setuid = |nowait\.\d+ |\* )srrpd\b",
                      rf"\g<1>{USER.pw_name}", text)
        text = text.replace("setgid = srrpd", f"setgid = {grp.getgrgid(USER.pw_gid).gr_name}")
        if not ROOT:  # stunnel cannot change to any user then, not even the same one
            text = re.sub(r"(?m)^set[ug]id = .*\n", "", text)
        paths = {"/etc/srrpd/srrpd.conf": str(self.config), "/etc/srrpd/": f"{self.folder}/",
                 "/usr/sbin/srrp": f"{self.folder}/bin/srrp",
                 "/usr/bin/srrp": f"{self.folder}/bin/srrp",
                 "/usr/libexec/srrpd/": f"{self.folder}/bin/", "/var/lib/srrpd/": f"{self.folder}/",
                 "/var/backups/srrpd": f"{self.folder}/backups"}
        target = self.folder / name
        target.parent.mkdir(exist_ok=True)
        target.write_text(re.sub("|".join(map(re.escape, paths)), lambda old: paths[old[0]], text))
        target.parent.chmod(0o755)
        target.chmod(0o644)
        return target

    def fill_joined(self, first: str, *others: str) -> Path:
        joined = self.fill(first)
        joined.write_text("".join(self.fill(name).read_text() for name in (first, *others)))
        return joined

    def listener_command(self, way: str) -> list[str | Path]:
        optional = self.fill("stunnel/client-certificates.conf")
        optional.rename(optional.parent / "conf.d" / optional.name)
        if way == "stunnel":
            return ["stunnel4", self.fill_joined("stunnel/daemon.conf", "stunnel/daemon-srs.conf",
                                                 "stunnel/daemon-epp.conf")]
        if way == "resident":
            return [*WITH_STUNNEL,
                    self.fill_joined("resident/stunnel.conf", "resident/stunnel-srs.conf",
                                     "resident/stunnel-epp.conf"),
                    *self.xinetd_command(RESIDENT_FILES)]
        if way == "rdap-stunnel":
            return ["stunnel4", self.fill("stunnel/daemon-rdap.conf")]
        if way == "rdap-resident":
            return [*WITH_STUNNEL, self.fill("resident/stunnel-rdap.conf"),
                    *self.xinetd_command(["resident/xinetd", "resident/xinetd-rdap"])]
        for service in OVER_TLS:
            self.fill(f"stunnel/{service}.conf")
        if way == "inetd":
            return [INETD, "-d", "-E", self.fill("inetd.conf")]
        return self.xinetd_command([f"xinetd/{service}" for service in SERVICES[way]])

    def xinetd_command(self, files: Sequence[str]) -> list[str | Path]:
        includes = "".join(f"include {self.fill(name)}\n" for name in files)
        main = self.folder / "xinetd.conf"
        main.write_text("defaults\n{\n\tbind = 127.0.0.1\n}\n" + includes)
        return ["/usr/sbin/xinetd", "-dontfork", "-filelog", self.folder / "listener.log",
                "-f", main]

    def start(self, way: str = "xinetd") -> None:
        """Starts one of the ways in SERVICES, and returns once it listens on `ports`."""
        if re.search(r"[^\w/.+-]", f"{self.folder}{self.config}"):
            raise SandboxError(f"{way} cannot quote a path such as {self.config}; set TMPDIR")
        self.ports = {service: self.reservations.enter_context(reserve_port()).getsockname()[1]
                      for service in SERVICES[way]}
        # As root, inetd would overwrite the system's /run/inetd.pid.
        drop = ["setpriv", f"--reuid={USER.pw_uid}", f"--regid={USER.pw_gid}", "--clear-groups"]
        command = [*(drop if ROOT and way == "inetd" else []), *self.listener_command(way)]
        with open(self.folder / "listener.log", "ab") as log:
            listener = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log,
                                        cwd="/", start_new_session=True)
        self.listener = listener
        (self.folder / "listener.pid").write_text(f"{listener.pid} {start_time(listener.pid)}")

        def ready() -> bool:
            return all(map(is_listening, self.ports.values()))
        if wait_until(lambda: ready() or listener.poll() is not None) and listener.poll() is None:
            return
        self.stop()
        raise SandboxError(f"{way} did not start:\n{(self.folder / 'listener.log').read_text()}")

    def stop(self) -> None:
        """Ends the listener and the servers that it started. Does nothing if it is not running."""
        self.reservations.close()
        self.keyring.stop_agent()
        record = self.folder / "listener.pid"
        if not record.exists():
            return
        pid, _, started = record.read_text().partition(" ")
        leader = int(pid)
        # The number may by now be another process's. Killing srrpd loses nothing acknowledged.
        if started and start_time(leader) == started:
            kill_tree(leader)
        if self.listener:
            self.listener.wait()
        record.unlink()

    def srs_variables(self, registrar: str) -> dict[str, str]:
        """What examples/clients/srs.sh reads."""
        return {"SRS_URL": f"https://127.0.0.1:{self.ports['srs']}/srs/registrar",
                "SRS_CA_FILE": f"{self.tls}/ca.pem", "SRS_REGISTRY_KEY": str(self.registry_key),
                "SRS_REGISTRAR": str(SRS_NUMBERS[registrar]), "SRS_KEY": registrar,
                "SRS_GPG_HOME": str(self.keyring.home)}

    def epp_variables(self, registrar: str) -> dict[str, str]:
        """What examples/clients/epp_client.py reads."""
        return {"EPP_SERVER": f"localhost:{self.ports['epp']}", "EPP_CA_FILE": f"{self.tls}/ca.pem",
                "EPP_CREDENTIALS": str(self.credentials(registrar))}

    def rdap_url(self) -> str:
        """Without TLS, since a browser does not trust the sandbox's certificate."""
        return f"http://127.0.0.1:{self.ports['rdap-plain']}/"

    def register_sample(self) -> None:
        """Gives the look-up page something to show: SAMPLE_DOMAIN, of the registrar `sample`."""
        self.add_registrar("sample", *SAMPLE_REGISTRAR)
        zone = self.folder / "sample.zone"
        zone.write_text("".join(f"{SAMPLE_DOMAIN}. 3600 {record}\n" for record in SAMPLE_RECORDS))
        zone.chmod(0o644)
        self.srrpadm("import-zone", zone, "--zone=example", "--registrar=sample")

    def write_environment(self, registrar: str) -> None:
        """Writes the shell lines that point srrp and the example clients at this sandbox."""
        variables = {"SRRP_SERVER": f"localhost:{self.ports['srrp']}",
                     "SRRP_CA_FILE": f"{self.tls}/ca.pem",
                     "SRRP_CREDENTIALS": str(self.credentials(registrar)),
                     "SANDBOX_CONFIG": str(self.config), "RRP_PORT": str(self.ports["rrp"]),
                     "WHOIS_PORT": str(self.ports["whois"]), "RDAP_URL": self.rdap_url(),
                     "no_proxy": '"127.0.0.1,${no_proxy:-${NO_PROXY:-}}"',  # for curl
                     **self.epp_variables(registrar)}
        if self.registry_key.exists():
            variables |= self.srs_variables(registrar)
        lines = [f"export {name}={value}\n" for name, value in variables.items()]
        (self.folder / "environment").write_text(
            "".join(lines) + f'export PATH="{self.folder}/bin:$PATH"\n')


def print_example(client: str, request: str) -> None:
    files = [SOURCE / "examples/clients" / client, SOURCE / "examples/requests" / request]
    print(f"  {shlex.join(map(str, files))}")


def start(link: Path) -> None:
    if link.is_symlink():
        if link.exists():
            raise SandboxError(f"{link} is a sandbox already; stop it first (make stop)")
        link.unlink()
    sandbox = Sandbox(Path(tempfile.mkdtemp(prefix="srrpd-")))
    folder = sandbox.folder
    has_srs = (BUILD / "srrpd-openpgp.so").exists()
    try:
        sandbox.prepare()
        sandbox.make_registry([], TRIAL_POLICY)
        if has_srs:
            sandbox.set_up_srs()
        # Terms that were set later would leave a message in the registrar's queue.
        for registrar in ("alpha", "beta"):
            sandbox.add_registrar(registrar, *(sandbox.srs_terms(registrar) if has_srs else []))
        sandbox.register_sample()
        sandbox.start()
        sandbox.write_environment("alpha")
        link.symlink_to(folder)
    except BaseException:
        sandbox.stop()
        shutil.rmtree(folder)
        raise
    ports = ", ".join(f"{service} {port}" for service, port in sandbox.ports.items())
    registrars = ", ".join(SRS_NUMBERS if has_srs else ["alpha", "beta"])
    print(f"xinetd serves the zone \"example\" from {folder}, as {USER.pw_name}.\n"
          f"Ports on 127.0.0.1: {ports}. Registrars: {registrars}.\n"
          f"For your own EPP client: localhost, port {sandbox.ports['epp']}, trusting "
          f"{sandbox.tls}/ca.pem; the login is in {sandbox.credentials()}.\n"
          f"The look-up page is at {sandbox.rdap_url()} and knows {SAMPLE_DOMAIN}.\nTry:\n"
          f"  . {shlex.quote(str(folder / 'environment'))}\n"
          "  srrp create domain domain-name=hello.example ns1-name=ns.example.net\n"
          '  srrpadm -c "$SANDBOX_CONFIG" domain list\n'
          '  curl -s "${RDAP_URL}domain/hello.example" | python3 -m json.tool')
    print_example("epp_client.py", "epp-domain-minimal.xml")
    if has_srs:
        print_example("srs.sh", "srs-domain-create.xml")


def stop(link: Path) -> None:
    if not link.is_symlink():
        raise SandboxError(f"no sandbox is running at {link}")
    folder = link.resolve()
    if (folder / "environment").exists() and folder.stat().st_uid == os.geteuid():
        Sandbox(folder).stop()
        shutil.rmtree(folder)
    elif folder.exists():
        raise SandboxError(f"{folder} is not a sandbox of this user")
    link.unlink()


def main() -> None:
    commands = {"start": start, "stop": stop}
    if len(sys.argv) != 3 or sys.argv[1] not in commands:
        sys.exit(__doc__)
    try:
        commands[sys.argv[1]](Path(sys.argv[2]))
    except (SandboxError, OSError) as error:
        sys.exit(f"sandbox: {error}")


if __name__ == "__main__":
    main()
