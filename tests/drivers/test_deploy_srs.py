"""The SRS through the files of inetd/, asked by examples/clients/srs.sh."""

import http.server
import re
import shlex
import subprocess
import threading
import unittest
from datetime import datetime, timedelta, timezone
from urllib.parse import urlencode

import harness
from harness import gpg
from harness.deployment import Deployment, run, sandbox
from harness.srs import document

REQUESTS = sandbox.SOURCE / "examples/requests"
WHOIS = REQUESTS / "srs-whois.xml"


class Case(unittest.TestCase):
    WAY = "xinetd"

    @classmethod
    def setUpClass(cls):
        cls.service = cls.enterClassContext(Deployment(way=cls.WAY))
        cls.service.make_srs_keys()
        cls.log = cls.service.config.parent / "srrpd.log"
        cls.zone = cls.service.config.parent / "srs/output/example.zone"

    def succeed(self, *arguments, **options):
        done = self.service.srs(*arguments, **options)
        self.assertEqual((done.returncode, done.stderr), (0, ""), done)
        return done.stdout


class Way:
    """What every way of serving must do."""

    def test_a_registration_reaches_a_zone_that_a_name_server_can_read(self):
        self.assertIn("UDAI=", self.succeed(REQUESTS / "srs-domain-create.xml", **self.variables()))
        self.assertIn('ActionStatus="Successful"', self.succeed(
            REQUESTS / "srs-build-zones.xml", registrar="registry", **self.variables()))
        self.assertRegex(self.zone.read_text(), r"kiwi\.example\.\s.*\sns2\.example\.net\.")
        self.assertEqual([path.stat().st_mode & 0o777 for path in (self.zone, self.zone.parent)],
                         [0o644, 0o755])
        self.assertRegex(self.log.read_text(), r'peer=127\.0\.0\.1 protocol=srs registrar=alpha '
                                               r'command="DomainCreate"')

    def variables(self):
        return {}


class Xinetd(Way, Case):
    pass


@harness.long_run
class Inetd(Way, Case):
    WAY = "inetd"


@harness.long_run
class RunningStunnel(Way, Case):
    WAY = "stunnel"


@harness.long_run
class Resident(Way, Case):
    WAY = "resident"


@harness.long_run
class SystemdSocket(Way, Case):
    """The unit's command, started as systemd would start it, but unconfined."""

    UNIT, OPTIONS, SCHEME = "srrpd-srs@.service", ["--inetd", "--accept"], "https"

    def setUp(self):
        self.port = self.enterContext(sandbox.reserve_port()).getsockname()[1]
        server = subprocess.Popen(
            ["systemd-socket-activate", f"--listen=127.0.0.1:{self.port}", *self.OPTIONS,
             "-E", "ASAN_OPTIONS", "-E", "UBSAN_OPTIONS", *self.command()],
            stderr=subprocess.DEVNULL, umask=0o077)
        self.addCleanup(server.wait)
        self.addCleanup(sandbox.kill_tree, server.pid)
        self.assertTrue(sandbox.wait_until(lambda: sandbox.is_listening(self.port)))

    def command(self):
        unit = self.service.fill(f"systemd/{self.UNIT}").read_text()
        return shlex.split(re.search(r"(?m)^ExecStart=(.*)", unit)[1])

    def variables(self):
        return {"SRS_URL": f"{self.SCHEME}://127.0.0.1:{self.port}/"}


@harness.long_run
class SystemdResident(SystemdSocket):
    SOCKET = (sandbox.SOURCE / "inetd/systemd/srrpd-resident-srs.socket").read_text()
    OPTIONS = ["--fdname", re.search(r"FileDescriptorName=(.*)", SOCKET)[1]]
    UNIT, SCHEME = re.search(r"\nService=(.*)", SOCKET)[1], "http"


def system_calls_in(group):
    """All that a group of systemd's, such as @system-service, allows."""
    listing = run("systemd-analyze", "syscall-filter", group, check=True).stdout
    names = re.findall(r"(?m)^ +([@\w-]+)$", listing)
    return set().union(*(system_calls_in(name) if name[0] == "@" else {name} for name in names))


@harness.long_run
@unittest.skipIf("sanitized" in sandbox.BUILD.name, "ASan makes system calls of its own")
class Hardening(SystemdResident):
    def command(self):
        """With -D the server stays the process that was given the socket."""
        self.trace = self.service.folder / "trace"
        return ["strace", "-D", "-f", "-o", self.trace, *super().command()]

    def test_a_registration_reaches_a_zone_that_a_name_server_can_read(self):
        """On the way, librnp and the job need nothing that the units forbid."""
        super().test_a_registration_reaches_a_zone_that_a_name_server_can_read()
        trace = self.trace.read_text()
        self.assertRegex(trace, r'(?s)librnp.*execve\("[^"]*/srrpadm"')
        settings = (sandbox.SOURCE / "inetd/systemd/srrpd-.service.d/hardening.conf").read_text()
        allowed = system_calls_in(re.search(r"SystemCallFilter=(.*)", settings)[1])
        self.assertEqual(set(re.findall(r"(?m)^\d+ +(\w+)\(", trace)) - allowed, set())
        self.assertEqual(re.findall(r"(?:PROT_WRITE\||mprotect.*)PROT_EXEC.*", trace), [])
        written = re.findall(r'"(/[^"]*)", O_(?:WRONLY|RDWR)', trace)
        self.assertIn(str(self.log), written)
        self.assertEqual({path for path in written if not path.startswith(str(self.log.parent))},
                         {"/dev/null", "/dev/urandom"})  # which PrivateDevices has


class Client(Case):
    def expect(self, status, cause, *arguments, **options):
        done = self.service.srs(*arguments, **options)
        self.assertEqual((done.returncode, done.stdout), (status, ""), done)
        self.assertIn(cause, done.stderr)

    @harness.long_run
    def test_every_request_file(self):
        year = datetime.now(timezone.utc).year
        story = {"domain-create": "UDAI=", "whois": 'Status="Active"',
                 "domain-renew": f'<BilledUntil Year="{year + 2}"',
                 "domain-details": '<Server FQDN="ns1.example.net"',
                 "build-zones": "delegations: 1"}
        self.assertCountEqual([f"srs-{name}" for name in story],
                              [path.stem for path in REQUESTS.glob("srs-*.xml")])
        for name, expected in story.items():
            registrar = "registry" if name == "build-zones" else "alpha"
            self.assertIn(expected, self.succeed(REQUESTS / f"srs-{name}.xml", registrar=registrar))

    @harness.long_run
    def test_an_error_counts_unless_it_is_in_an_old_message(self):
        update = ('<DomainCreate ActionId="ä 100% \\n+&amp;" DomainName="a.test" Term="1">'
                  '<RegistrantContact/></DomainCreate>')
        done = self.service.srs(feed=document('<Whois DomainName="a.example"/>' + update).decode())
        self.assertEqual(done.returncode, 1, done)
        self.assertRegex(done.stdout, r'Status="Available".*TransId="ä 100% \\n\+&amp;".*<Error ')
        self.assertIn("<Error ", self.succeed(
            feed=document('<GetMessages ActionId="ä 100% \\n+&amp;"/>').decode()))

    def test_a_bad_signature_is_an_error_that_fail2ban_sees(self):
        self.succeed(WHOIS)
        done = self.service.srs(WHOIS, SRS_KEY="beta")
        self.assertEqual((done.returncode, "SIG_INVALID" in done.stdout), (1, True), done)
        done = run("fail2ban-regex", "--out=ip", self.log,
                   sandbox.SOURCE / "inetd/fail2ban/filter.conf")
        self.assertEqual(done.stdout.split(), ["127.0.0.1"], done)

    def test_only_the_named_key_can_sign_a_reply(self):
        """The user's own keyring has the registry's key, and that does not count."""
        self.service.keyring.gpg("--import", self.service.registry_key)
        self.expect(3, "good signature", WHOIS, GNUPGHOME=self.service.keyring.home,
                    SRS_REGISTRY_KEY=self.service.keyring.home / "beta.pub")

    def answer_with(self, **fields):
        """The URL of a server that gives one request that reply."""
        class Handler(http.server.BaseHTTPRequestHandler):
            def do_POST(self):
                self.rfile.read(int(self.headers["Content-Length"]))
                self.wfile.write(b"HTTP/1.0 200 OK\r\n\r\n" + urlencode(fields).encode())

        server = self.enterContext(http.server.HTTPServer(("127.0.0.1", 0), Handler))
        threading.Thread(target=server.handle_request, daemon=True).start()
        return f"http://127.0.0.1:{server.server_port}/"

    @harness.long_run
    def test_a_reply_that_cannot_be_trusted_is_not_printed(self):
        key, text = gpg.Key("another registry"), b"<NZSRSResponse/>"
        public = self.service.folder / "another.pub"
        public.write_text(key.public)
        good = {"r": text, "s": key.sign(text)}
        self.assertEqual(self.succeed(WHOIS, SRS_URL=self.answer_with(**good),
                                      SRS_REGISTRY_KEY=public), "<NZSRSResponse/>\n")
        enclosing = gpg.run("--armor", "--local-user", key.fingerprint, "--sign", feed=b"x").stdout
        for fields in ({**good, "r": text + b" "}, {"r": text}, {**good, "s": enclosing}, {}):
            with self.subTest(fields):
                self.expect(3, "good signature", WHOIS, SRS_URL=self.answer_with(**fields),
                            SRS_REGISTRY_KEY=public)
        key.revoke()
        public.write_text(key.public)
        self.expect(3, "good signature", WHOIS, SRS_URL=self.answer_with(**good),
                    SRS_REGISTRY_KEY=public)

    @harness.long_run
    def test_what_keeps_a_request_from_being_sent_is_named(self):
        self.expect(2, "set SRS_URL", WHOIS, SRS_URL="")
        self.expect(2, "absent.xml", self.service.folder / "absent.xml")
        self.expect(2, "cannot sign", WHOIS, SRS_KEY="no one")
        self.expect(2, "cannot read a public key", WHOIS, SRS_REGISTRY_KEY=WHOIS)
        self.expect(3, "certificate", WHOIS, SRS_CA_FILE="")


@harness.long_run
class Schedules(Case):
    def test_the_cron_job_runs_one_that_is_due(self):
        soon = datetime.now(timezone.utc) + timedelta(hours=1)
        self.succeed(registrar="registry", feed=document(
            '<ScheduleCreate ActionId="1" Frequency="1 day" ProcessName="BuildDnsZoneFiles">'
            f'<FirstRunDate Year="{soon.year}" Month="{soon.month}" Day="{soon.day}" '
            f'Hour="{soon.hour}" Minute="{soon.minute}"/></ScheduleCreate>').decode())
        for clock, is_written in (("+0", False), ("+2h", True)):
            done = self.service.cron("schedule", LD_PRELOAD=harness.find_libfaketime(),
                                     FAKETIME=clock)
            self.assertEqual((done.returncode, done.stdout, done.stderr), (0, "", ""))
            self.assertEqual(self.zone.exists(), is_written)


class Key(unittest.TestCase):
    def test_the_servers_user_gets_it_on_postgresql_too(self):
        service = self.enterContext(Deployment(way="stunnel"))
        service.config.write_text(f"[registry]\ndatabase = postgresql:///?host={service.folder}\n"
                                  "[zone example]\n")
        done = run(sandbox.BUILD / "srrpadm", "-c", service.config, "srs-key", "create",
                   umask=0o077)
        self.assertIn(f"only the user {sandbox.USER.pw_name} can read it", done.stderr)
        key = service.config.parent / "srs/registry.sec"
        self.assertEqual([key.stat().st_uid, key.parent.stat().st_uid, key.stat().st_mode & 0o777],
                         [sandbox.USER.pw_uid, sandbox.USER.pw_uid, 0o600])
