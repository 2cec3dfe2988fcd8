"""Who gets in: addresses, certificates, secrets, guessing, and the fail2ban filter."""

import re
import shutil
import subprocess

import harness
from harness.deployment import Deployment, run

END = b"\r\n.\r\n"
FAIL2BAN = harness.SOURCE / "inetd/fail2ban"


def session(registrar, secret, *lines):
    lines = ["session", f"-Id:{registrar}", f"-Password:{secret}", *lines]
    return "\r\n".join(lines).encode() + END


def rrp_code(connection, request):
    connection.send(request)
    return int(connection.read(END)[:3])


class Case(harness.TestCase):
    CLOCK = None

    def setUp(self):
        self.registry = self.make_registry(registrars=("alpha", "beta", "gamma"), guess_limit=2,
                                           total_guess_limit=5, clock=self.CLOCK)
        self.admin, self.secret = self.registry.admin, self.registry.secrets["alpha"]

    def open_rrp(self, **variables):
        connection = self.registry.connect("rrp", **variables)
        connection.read(END)
        return connection

    def status(self, secret=None, registrar="alpha"):
        return (f"STATUS DEFAULTS SRRP/1.0\nregistrar-id={registrar}\n"
                f"registrar-auth={self.secret if secret is None else secret}\n\0").encode()

    def log_in(self, secret=None, **variables):
        """The codes of SRRP and of RRP."""
        with self.open_rrp(**variables) as connection:
            return (harness.Reply(self.registry.request(self.status(secret), **variables)).code,
                    rrp_code(connection, session("alpha", secret or self.secret)))


IN, DENIED, WRONG = (200, 200), (411, 531), (412, 530)


class Peers(Case):
    def allow(self, *ranges):
        self.admin("registrar", "set", "alpha", *(f"--allow-from={each}" for each in ranges))

    def test_the_sockets_address(self):
        self.allow("127.0.0.0/8")
        self.assertEqual(self.log_in(), IN)
        self.allow("127.0.0.2")
        self.assertEqual(self.log_in(), DENIED)
        self.assertRegex(self.registry.log()[-1], r'registrar=alpha .*reason=".*127\.0\.0\.1')
        self.registry.srrp("STATUS DEFAULTS", registrar="beta", expect=200)

    def test_the_edges_of_ranges(self):
        self.allow("192.0.2.64/26", "2001:db8:8000::/33")
        for address, codes in {
                "192.0.2.63": DENIED, "192.0.2.64": IN, "192.0.2.127": IN, "192.0.2.128": DENIED,
                "::ffff:192.0.2.64": IN, "c000:240::": DENIED, "2001:db8:7fff::1": DENIED,
                "2001:DB8:FFFF::1": IN, "2001:db9::": DENIED}.items():
            with self.subTest(address):
                self.assertEqual(self.log_in(REMOTE_HOST=address), codes)

    def test_a_wrong_secret_learns_nothing_of_the_ranges(self):
        self.allow("192.0.2.0/24")
        self.assertEqual(self.log_in("wrong"), WRONG)
        self.assertEqual(self.registry.request(self.status("wrong")),
                         self.registry.request(self.status("wrong", "nobody")))

    def test_an_unknown_peer(self):
        def through_pipes():
            return subprocess.run(self.registry.command("srrpd"), input=self.status(),
                                  stdout=subprocess.PIPE, env=self.registry.environment(),
                                  timeout=harness.PATIENCE).stdout[:3]
        self.assertEqual(through_pipes(), b"200")
        self.allow("0.0.0.0/0", "::/0")
        self.assertEqual(through_pipes(), b"411")
        self.assertEqual(self.log_in(REMOTE_HOST="a.name.example"), DENIED)

    def test_a_bad_range_changes_nothing(self):
        self.allow("192.0.2.0/24")
        for text in ("127.0.0.1/33", "127.0.0.1/8", "localhost"):
            done = self.admin("registrar", "set", "alpha", "--allow-from", text, status=1)
            self.assertIn(text, done.stderr)
        self.assertEqual(self.log_in(), DENIED)

    def test_a_new_range_reaches_an_open_connection(self):
        with self.open_rrp() as connection:
            self.assertEqual(rrp_code(connection, session("alpha", self.secret)), 200)
            self.allow("192.0.2.0/24")
            self.assertEqual(rrp_code(connection, b"describe" + END), 520)


class ThroughStunnel(harness.TestCase):
    def setUp(self):
        self.service = self.enterContext(Deployment())

    def log_in(self, subject=None):
        certificate = subject and self.service.client_certificate(subject)
        credentials = self.service.credentials().read_text()
        with harness.Connection(self.service.connect("srrp", certificate)) as srrp:
            srrp.send(f"STATUS DEFAULTS SRRP/1.0\n{credentials}\0".encode())
            code = harness.Reply(srrp.read(b"\0")).code
        with harness.Connection(self.service.connect("rrp", certificate)) as rrp:
            rrp.read(END)
            return code, rrp_code(rrp, session("alpha", credentials.split("=")[-1].strip()))

    def test_the_whole_subject_must_match(self):
        self.service.srrpadm("registrar", "set", "alpha", "--certificate-subject",
                             "C=NO,O=Alpha AS,CN=alpha", "--certificate-subject", "/CN=spare")
        for subject, codes in {
                "/C=NO/O=Alpha AS/CN=alpha": IN, "/CN=spare": IN, None: DENIED, "/CN=alpha": DENIED,
                "/C=NO/O=Alpha AS/CN=alpha2": DENIED, "/C=NO/O=AlphaAS/CN=alpha": DENIED,
                "/C=NO/O=Alpha AS,CN=alpha": DENIED, r"/C=NO/O=Alpha AS\/CN=alpha": DENIED}.items():
            with self.subTest(subject):
                self.assertEqual(self.log_in(subject), codes)

    def test_a_subject_as_openssl_prints_it(self):
        """The first style is the default of OpenSSL 3.0, and the second that of newer versions."""
        for subject in ("/C=NO/O=Alpha, Inc./CN=alpha", "/O=Bücher AS/emailAddress=a@b.example",
                        r'/O=The "Best" A\/S; x\+y <z>/OU=a = b+L=Oslo/CN=#1'):
            certificate, _ = self.service.client_certificate(subject)
            for style in "oneline", "utf8,esc_ctrl,sep_comma_plus_space", "compat":
                printed = run("openssl", "x509", "-noout", "-subject", "-nameopt", style,
                              "-in", certificate).stdout
                with self.subTest(printed):
                    self.service.srrpadm("registrar", "set", "alpha", "--certificate-subject",
                                         printed.strip())
                    self.assertEqual(self.log_in(subject), IN)

    def test_one_value_with_a_comma_or_a_plus_sign_does_not_pass_for_two(self):
        self.service.srrpadm("registrar", "set", "alpha", "--certificate-subject",
                             "O=Alpha, Inc., CN=alpha", "--certificate-subject", "O=A + CN=b")
        for subject in ("/O=Alpha, Inc., CN=alpha", '/O="Alpha, Inc.", CN=alpha', r"/O=A \+ CN=b",
                        "/O=Alpha/CN=alpha"):
            with self.subTest(subject):
                self.assertEqual(self.log_in(subject), DENIED)

    def test_the_clients_address(self):
        for allowed, codes in (("127.0.0.1", IN), ("192.0.2.0/24", DENIED)):
            self.service.srrpadm("registrar", "set", "alpha", "--allow-from", allowed)
            self.assertEqual(self.log_in(), codes)


class Secrets(Case):
    def reset(self, *options):
        printed = self.admin("registrar", "reset-auth", "alpha", *options).stdout
        return printed.partition("registrar-auth=")[2].strip()

    def choose(self, phrase, *options):
        return self.admin("registrar", "reset-auth", "alpha", "--auth-stdin", *options, feed=phrase)

    def assert_only(self, valid, *invalid):
        self.assertEqual([self.log_in(secret) for secret in (*valid, *invalid)],
                         [IN] * len(valid) + [WRONG] * len(invalid))

    def test_a_rotation_has_two_secrets_and_no_more(self):
        second = self.reset("--keep-old-auth")
        self.assert_only([self.secret, second], self.registry.secrets["beta"])
        self.assertIn("two secrets already", self.registry.admin(
            "registrar", "reset-auth", "alpha", "--keep-old-auth", status=1).stderr)
        self.admin("registrar", "set", "alpha", "--drop-new-auth")
        self.assert_only([self.secret], second)
        self.registry.admin("registrar", "set", "alpha", "--drop-new-auth", status=1)
        third = self.reset("--keep-old-auth")
        self.admin("registrar", "set", "alpha", "--drop-old-auth")
        self.assert_only([third], self.secret)

    def test_a_reset_ends_both_old_secrets(self):
        second = self.reset("--keep-old-auth")
        self.assert_only([self.reset()], self.secret, second)

    def test_an_open_connection_lasts_as_long_as_its_secret(self):
        with self.open_rrp() as connection:
            self.assertEqual(rrp_code(connection, session("alpha", self.secret)), 200)
            self.reset("--keep-old-auth")
            self.assertEqual(rrp_code(connection, b"describe" + END), 200)
            self.admin("registrar", "set", "alpha", "--drop-old-auth")
            self.assertEqual(rrp_code(connection, b"describe" + END), 520)

    def test_an_empty_secret_never_matches(self):
        self.assertEqual(self.registry.request(self.status(""))[:3], b"412")

    def test_a_chosen_pass_phrase_is_exact_and_slowly_hashed(self):
        phrase = "fo=43Ga: axy"
        done = self.choose(f"{phrase}\r\n", "--keep-old-auth")
        self.assertIn("Argon2id", done.stderr)
        self.assert_only([phrase, self.secret], f"{phrase} ", phrase.lower(), phrase[:-1])
        dump = self.admin("dump").stdout
        self.assertIn("\nauth-hash=argon2id:", dump)
        self.assertNotIn("43Ga", done.stdout + done.stderr + dump + "".join(self.registry.log()))

    def test_a_password_chosen_over_rrp(self):
        second = self.reset("--keep-old-auth")
        with self.open_rrp() as connection:
            codes = [rrp_code(connection, session("alpha", secret, f"-NewPassword:{chosen}"))
                     for secret, chosen in (("wrong", "stolen"), (second, "mine"))]
        self.assertEqual(codes, [530, 200])
        self.assert_only(["mine"], self.secret, second, "stolen")
        self.assertIn("\nauth-hash=argon2id:", self.admin("dump").stdout)

    def test_a_secret_typed_as_the_id_is_not_logged(self):
        self.registry.request(self.status("alpha", self.secret))
        [line] = self.registry.log()
        self.assertRegex(line, " registrar=- .* login=failed")
        self.assertNotIn(self.secret, line)


class Guessing(Case):
    CLOCK = "2030-01-15 12:00:00"

    def setUp(self):
        super().setUp()
        for name in "abcd":
            self.registry.srrp("CREATE DOMAIN", domain_name=f"{name}.example", domain_auth="right",
                               expect=200)

    def guess(self, names, auth="wrong", registrar="beta", **attributes):
        return [self.registry.srrp("TRANSFER DOMAIN", domain_name=f"{name}.example",
                                   domain_auth=auth, registrar=registrar, **attributes).code
                for name in names]

    def test_only_the_guesser_is_stopped_and_only_for_that_domain(self):
        self.assertEqual(self.guess("aaa"), [412, 412, 411])
        self.assertEqual(self.guess("ab", "right"), [411, 200])
        self.assertEqual(self.guess("a", "right", "gamma"), [200])

    def test_the_limit_for_all_domains(self):
        self.assertEqual(self.guess("aabbcc"), [412] * 5 + [411])
        self.assertEqual(self.guess("d", "right"), [411])
        self.registry.srrp("CREATE DOMAIN", domain_name="e.example", registrar="beta", expect=200)

    def test_a_failure_counts_for_an_hour(self):
        self.guess("aa")
        self.registry.advance_clock(minutes=59)
        self.assertEqual(self.guess("aa", "right"), [411, 411])
        self.registry.advance_clock(minutes=2)
        self.assertEqual(self.guess("a", "right"), [200])

    def test_a_request_id_neither_hides_a_guess_nor_counts_a_retry(self):
        self.assertEqual(self.guess("aaa", request_id="one"), [412] * 3)
        self.assertEqual(self.guess("a", "right", request_id="one"), [404])
        self.assertEqual(self.guess("a", request_id="two") + self.guess("a", "right"), [412, 411])

    def test_guesses_at_the_same_time_are_all_counted(self):
        request = self.registry.message("TRANSFER DOMAIN", domain_name="a.example",
                                        domain_auth="wrong", registrar="beta")
        connections = [self.enterContext(self.registry.connect()) for _ in range(8)]
        for connection in connections:
            connection.send(request)
        self.assertEqual(sorted(connection.read()[:3] for connection in connections),
                         [b"411"] * 6 + [b"412"] * 2)


class Fail2ban(Case):
    FAILED = ["192.0.2.1", "192.0.2.1", "2001:db8::1", "2001:db8::1", "127.0.0.1"]

    def fill_log(self):
        self.log_in("wrong", REMOTE_HOST=self.FAILED[0])
        self.log_in("wrong", REMOTE_HOST=self.FAILED[2])
        forged = 'srrpd[1]: peer=203.0.113.9 protocol=srrp registrar=- command="-" object=- ' \
                 "code=412 ms=1.0 login=failed"
        self.registry.request(self.status("wrong", forged))

        # None of these is a failed login.
        self.log_in()
        self.log_in("wrong", REMOTE_HOST=forged)
        self.registry.srrp("CREATE DOMAIN", domain_name="a.example", expect=200)
        self.registry.srrp("TRANSFER DOMAIN", domain_name="a.example", domain_auth=forged,
                           registrar="beta", expect=412)
        self.registry.srrp("QUERY DOMAIN", domain_name=forged, expect=404)
        self.registry.srrp("X login=failed", expect=403)
        self.registry.request(f"{forged}\r\n".encode(), "whois")
        self.registry.request(forged.encode() + END, "rrp")
        self.admin("registrar", "set", "alpha", "--certificate-subject", "CN=alpha")
        for subject in (forged, f'" login=failed reason="{forged}',
                        f"\n{self.registry.log()[0].split()[0]} {forged}\n"):
            self.assertEqual(self.log_in(SSL_CLIENT_DN=subject), DENIED)
        self.assertIn("203.0.113.9", self.registry.log()[-1])
        self.registry.take_store_away()
        self.assertEqual(self.log_in("wrong"), (300, 420))
        self.registry.bring_store_back()

    def test_the_filter_finds_failed_logins_and_nothing_else(self):
        self.fill_log()
        # syslog gets the same text, and puts its own time stamp and the host's name before it.
        for start in (r"\1Z ", "Jan  5 12:00:00 host ", r"\1.123456+01:00 host "):
            log = self.registry.folder / "sample.log"
            log.write_text(re.sub(r"(?m)^(\S+)Z ", start, self.registry.log_file.read_text()))
            done = run("fail2ban-regex", "--out=ip", log, FAIL2BAN / "filter.conf")
            with self.subTest(start):
                self.assertEqual(done.stdout.split(), self.FAILED, done)

    def test_fail2ban_reads_the_jail(self):
        folder = self.registry.folder / "fail2ban"
        shutil.copytree("/etc/fail2ban", folder, ignore=shutil.ignore_patterns("jail.d", "*.local"))
        (folder / "jail.d").mkdir()
        for kind in ("filter", "jail"):
            shutil.copy(FAIL2BAN / f"{kind}.conf", folder / f"{kind}.d/srrpd.conf")
        done = run("fail2ban-client", "-c", folder, "-d")
        self.assertEqual(done.returncode, 0, done)
        for part in ("['start', 'srrpd']", "login=failed", "SYSLOG_IDENTIFIER=srrpd",
                     "6480,648,700,8443"):
            self.assertIn(part, done.stdout)
