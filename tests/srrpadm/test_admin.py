"""srrpadm's command line, init, registrars, the block list and domain show."""

import os
import pty
import re
import shutil
import subprocess

import harness


class AdminCase(harness.TestCase):
    def setUp(self):
        self.registry = self.make_registry(registrars=["alpha"])
        self.admin = self.registry.admin

    def show(self, *words):
        return dict(line.split("=", 1) for line in self.admin(*words).stdout.splitlines())

    def assert_refused(self, cases, status=1):
        """Each case is a command line and a part of its error. None changes or prints anything."""
        before = self.admin("dump").stdout
        for words, cause in cases:
            with self.subTest(words):
                done = self.admin(*words.split(" "), status=status)
                self.assertIn(cause, done.stderr)
                self.assertEqual(done.stdout, "")
        self.assertEqual(self.admin("dump").stdout, before)


class CommandLine(AdminCase):
    def test_help_and_version(self):
        for program in ("srrpd", "srrpadm"):
            for option, start in (("--help", f"Usage: {program} "), ("--version", f"{program} 1.")):
                printed = subprocess.check_output([harness.BUILD / program, option], text=True)
                self.assertTrue(printed.startswith(start), printed)

    def test_a_wrong_command_line_is_status_2(self):
        self.assert_refused([
            ("frobnicate", "frobnicate"), ("frobnicate --help", "frobnicate"),
            ("registrar", "add, list"), ("registrar add", "ID"), ("registrar add one two", "ID"),
            ("registrar add one --colour", "--colour"), ("registrar add one --name", "--name"),
            ("registrar show alpha --force", "--force"), ("block add", "NAME")], status=2)


class Init(AdminCase):
    def test_it_writes_a_commented_file_that_works_also_uncommented(self):
        self.registry.config.unlink()
        shutil.rmtree(self.registry.folder / "db")
        self.admin("init", "--zone", "Example.", "--zone", "рф")
        text = self.registry.config.read_text()
        self.assertEqual(re.findall(r"(?m)^\[zone (.*)\]", text), ["example", "xn--p1ai"])
        self.assertEqual(set(re.findall(r"(?m)^;([\w-]+) =", text)), set(harness.SECTIONS))
        self.registry.config.write_text(
            re.sub(r"(?m)^;(?=\w)", "", text).replace("log = syslog", "log = srrpd.log"))
        self.registry.add_registrar("alpha")
        self.registry.srrp("CREATE DOMAIN", domain_name="пример.рф", expect=200)

    def test_it_leaves_an_existing_registry_alone(self):
        text = self.registry.config.read_text()
        self.assert_refused([("init", "already"), ("init --zone other", "other")])
        self.assertEqual(self.registry.config.read_text(), text)

    def test_a_bad_zone_leaves_no_file(self):
        self.registry.config.unlink()
        self.addCleanup(self.registry.configure)
        done = self.admin("init", "--zone", "under_score", status=None)
        self.assertNotEqual(done.returncode, 0)
        self.assertIn("under_score", done.stderr)
        self.assertFalse(self.registry.config.exists())

    def test_nothing_else_makes_a_store(self):
        self.registry.take_store_away()
        self.assertIn("init", self.admin("registrar", "add", "beta", status=1).stderr)
        self.registry.srrp("CREATE DOMAIN", domain_name="garden.example", expect=300)
        self.assertFalse((self.registry.folder / "db").exists())
        self.registry.bring_store_back()

    def test_a_newer_format_is_refused_by_its_number(self):
        self.registry.overwrite_record("meta format", "format=3\n")
        self.registry.srrp("CREATE DOMAIN", domain_name="garden.example", expect=300)
        self.assertIn("format 3", self.registry.log()[-1])
        self.assertIn("format 3", self.admin("registrar", "list", status=1).stderr)
        self.admin("init", status=1)
        self.registry.overwrite_record("meta format", "format=2\n")
        self.registry.srrp("QUERY DOMAIN", domain_name="garden.example", expect=401)


class Registrars(AdminCase):
    def test_add_list_show_and_set(self):
        printed = self.admin("registrar", "add", "123", "--name", "Bücher & Co",
                             "--credit-limit", "50").stdout
        self.assertRegex(printed, r"\Aregistrar-auth=[A-Za-z0-9]{22,}\n\Z")
        self.admin("registrar", "set", "123", "--credit-limit", "70.5")
        self.admin("registrar", "suspend", "alpha")
        shown = self.show("registrar", "show", "123")
        self.assertEqual([shown[name] for name in ("name", "credit-limit", "balance")],
                         ["Bücher & Co", "70.50", "0.00"])
        self.assertNotIn(printed.strip().partition("=")[2], str(shown))
        self.assertEqual(self.admin("registrar", "list", "--csv").stdout.splitlines()[1:],
                         ["123,active,0.00,70.50,Bücher & Co", "alpha,suspended,0.00,0.00,"])

    def test_reset_auth_ends_the_old_secret(self):
        secret = self.show("registrar", "reset-auth", "alpha")["registrar-auth"]
        self.registry.srrp("STATUS SERVER", expect=412)
        self.registry.secrets["alpha"] = secret
        self.registry.srrp("STATUS SERVER", expect=200)

    def test_a_pass_phrase_is_exact_and_its_price_is_told(self):
        for command, line_end in (("add", "\n"), ("reset-auth", "\r\n")):
            phrase = f"fo=43Ga für {command} "
            done = self.admin("registrar", command, "beta", "--auth-stdin", feed=phrase + line_end)
            self.assertEqual(done.stdout, "")
            self.assertIn("Argon2", done.stderr)
            for secret, code in ((phrase, 200), (phrase.strip(), 412)):
                self.registry.secrets["beta"] = secret
                self.registry.srrp("STATUS SERVER", registrar="beta", expect=code)

    def test_a_pass_phrase_that_no_request_could_hold_is_refused_for_its_length(self):
        done = self.registry.admin("registrar", "add", "beta", "--auth-stdin", feed="x" * 4082,
                                   status=1)
        self.assertIn("longer than the 4081 bytes", done.stderr)

    def test_credit(self):
        self.assertIn("10.50", self.admin("registrar", "credit", "alpha", "10.5").stdout)
        self.admin("registrar", "credit", "alpha", "-0.75", "--reason", "booked twice")
        self.assertEqual(self.show("registrar", "show", "alpha")["balance"], "9.75")

    def test_a_change_whose_output_is_lost_says_that_it_was_made(self):
        with open("/dev/full", "w") as full:
            done = subprocess.run(
                self.registry.command("srrpadm", "registrar", "credit", "alpha", "5"), stdout=full,
                stderr=subprocess.PIPE, text=True)
        self.assertRegex(done.stderr, "(?s)No space left.*the change has been made")
        self.assertEqual(self.show("registrar", "show", "alpha")["balance"], "5.00")

    def test_a_terminal_is_asked_for_the_pass_phrase_and_does_not_show_it(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        command = self.registry.command("srrpadm", "registrar", "add", "gamma", "--auth-stdin")
        with subprocess.Popen(command, stdin=theirs, stderr=theirs, start_new_session=True):
            self.assertEqual(os.read(ours, 100), b"Pass-phrase: ")
            os.write(ours, b"open sesame\n")
        self.assertNotIn(b"sesame", os.read(ours, 1000))
        self.registry.secrets["gamma"] = "open sesame"
        self.registry.srrp("STATUS ACCOUNT", registrar="gamma", expect=200)

    def test_errors(self):
        self.assert_refused([
            ("registrar add alpha", "already"), ("registrar add a/b", "letters"),
            ("registrar add beta --auth-stdin", "pass-phrase"),
            ("registrar add beta --credit-limit 1,50", "1,50"),
            ("registrar add beta --name two\nlines", "control"),
            ("registrar set alpha --name Alpha --credit-limit -1", "negative"),
            ("registrar credit alpha 1.005", "1.005"),
            *((f"registrar {command} nobody", "nobody")
              for command in ("show", "reset-auth", "suspend", "resume")),
            ("registrar set nobody --name x", "nobody"), ("registrar credit nobody 1", "nobody")])


class Names(AdminCase):
    def blocked(self):
        return sorted(self.admin("block", "list").stdout.split())

    def test_block_add_list_and_remove(self):
        self.admin("block", "add", "NIC.example.", "bücher.example", "nic.example")
        self.assertEqual(self.blocked(), ["nic.example", "xn--bcher-kva.example"])
        self.assert_refused([("block add good.example not_good.example", "not_good"),
                             ("block remove nic.example never.example", "never.example")])
        self.admin("block", "remove", "BÜCHER.example")
        self.assertEqual(self.blocked(), ["nic.example"])

    def test_block_import_reads_a_list_however_it_was_saved(self):
        text = '# reserved\r\n\r\n NIC.example. ; ours\r\n"bücher.example"\r\nwhois'
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "latin-1"):
            with self.subTest(encoding):
                (self.registry.folder / "list").write_bytes(text.encode(encoding))
                self.admin("block", "import", "list")
                self.assertEqual(self.blocked(), ["nic.example", "whois", "xn--bcher-kva.example"])
                self.admin("block", "remove", *self.blocked())

    def test_block_import_takes_a_long_list_whole_or_not_at_all(self):
        names = sorted(f"name{number}.example" for number in range(3000))
        (self.registry.folder / "list").write_text("\n".join([*names, "not_good"]))
        self.assert_refused([("block import list", "list:3001"), ("block import gone", "gone")])
        self.admin("block", "import", "-", feed="\n".join(names))
        self.assertEqual(self.blocked(), names)

    def test_a_second_column_is_not_taken_for_a_comment(self):
        done = self.admin("block", "import", "-", feed="a.example;\nb.example;c.example", status=1)
        self.assertIn(':2: "b.example;c.example" is not a valid name', done.stderr)

    def test_domain_show_gives_the_status_that_others_see(self):
        self.registry.srrp("CREATE DOMAIN", domain_name="a.example", expect=200)
        self.admin("domain", "hold", "a.example", "--reason", "abuse")
        shown = self.show("domain", "show", "a.example")
        self.assertEqual((shown["status"], shown["effective-status"]), ("active", "inactive"))

    def test_domain_show(self):
        self.registry.srrp("CREATE DOMAIN", domain_name="bücher.example", domain_auth="sesame",
                           status="inactive", ns1_name="ns.example.net", expect=200)
        shown = self.show("domain", "show", "BÜCHER.example.")
        self.assertEqual(
            [shown[name] for name in ("domain-name", "registrar-id", "status", "name-server")],
            ["xn--bcher-kva.example", "alpha", "inactive", "ns.example.net"])
        self.assertNotIn("sesame", str(shown))
        self.assert_refused([("domain show other.example", "other.example is not registered"),
                             ("domain show a..example", "not a valid name")])


class ControlCharacters(AdminCase):
    CONTROLS = "\u202e\u2028\u2029\u2067\x85\x9b"
    ESCAPED = r"\u202e\u2028\u2029\u2067\u0085\u009b"

    def test_they_are_refused_in_a_name_and_a_reason(self):
        self.registry.srrp("CREATE DOMAIN", domain_name="a.example", expect=200)
        self.assert_refused([
            (f"{command} a{control}b", rf"a\u{ord(control):04x}b") for control in self.CONTROLS
            for command in ("registrar set alpha --name", "registrar add new --name",
                            "domain lock a.example --reason", "registrar credit alpha 1 --reason")])

    def test_a_right_to_left_name_is_text(self):
        name = "\u05d0\u05d1\u200f \u0645\u06cc\u200c\u0631"
        self.admin("registrar", "set", "alpha", "--name", name)
        self.assertEqual(self.show("registrar", "show", "alpha")["name"], name)

    def test_those_that_are_stored_are_escaped_wherever_they_are_shown(self):
        self.registry.srrp("CREATE DOMAIN", domain_name="a.example", ns1_name="ns.a.example",
                           ns1_address="192.0.2.1", expect=200)
        for words in (["registrar", "set", "alpha", "--name"],
                      ["registrar", "credit", "alpha", "1", "--reason"],
                      ["host", "lock", "ns.a.example", "--reason"],
                      ["domain", "hold", "a.example", "--reason"]):
            self.admin(*words, "MARK")
        old = self.registry.edited_copy(lambda dump: dump.replace("MARK", f"ü{self.CONTROLS}"))
        self.addCleanup(old.close)
        outputs = [old.request(query, "whois").decode()
                   for query in (b"a.example\r\n", b"ns.a.example\r\n")]
        outputs += [old.admin(*words.split()).stdout for words in (
            "registrar show alpha", "domain show a.example", "host show ns.a.example")]
        outputs += [old.admin(*words.split(), *form).stdout for form in ([], ["--csv"])
                    for words in ("registrar list", "registrar statement alpha", "domain list",
                                  "domain history a.example")]
        for output in outputs:
            self.assertIn(f"ü{self.ESCAPED}", output)
            self.assertFalse(set(self.CONTROLS) & set(output), output)
