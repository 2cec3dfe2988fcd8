"""What srrpadm does for EPP's limits on a login: short secrets, and aliases of ids."""

import re

import harness
from harness import epp


class Case(harness.TestCase):
    def setUp(self):
        self.registry = self.make_registry(registrars=("alpha",))
        self.admin = self.registry.admin

    def log_in(self, registrar, secret):
        with epp.Client(self.registry) as client:
            return client.do(epp.login(registrar, secret)).code


class ShortAuth(Case):
    def short_secret(self, *words):
        done = self.admin("registrar", *words, "--short-auth")
        self.assertRegex(done.stdout + done.stderr, r"\Aregistrar-auth=[A-Za-z0-9]{16}\n\Z")
        return done.stdout.strip().partition("=")[2]

    def test_it_fits_the_schema_and_works_in_every_protocol(self):
        secret = self.registry.secrets["beta"] = self.short_secret("add", "beta")
        self.assertEqual(epp.validity_errors([epp.command(epp.login("beta", secret)).encode()]), "")
        self.assertEqual([self.log_in("beta", each) for each in (secret, secret[:-1])],
                         [1000, 2200])
        self.registry.srrp("STATUS ACCOUNT", registrar="beta", expect=200)
        self.assertIn("blake2b", self.admin("registrar", "show", "beta").stdout)

    def test_a_reset_can_keep_the_long_one(self):
        secrets = [self.registry.secrets["alpha"],
                   self.short_secret("reset-auth", "alpha", "--keep-old-auth")]
        self.assertEqual([self.log_in("alpha", each) for each in secrets], [1000, 1000])
        secrets.append(self.short_secret("reset-auth", "alpha"))
        self.assertEqual([self.log_in("alpha", each) for each in secrets], [2200, 2200, 1000])

    def test_a_chosen_pass_phrase_is_not_shortened(self):
        for words in (("add", "beta"), ("reset-auth", "alpha")):
            done = self.admin("registrar", *words, "--short-auth", "--auth-stdin", feed="phrase\n",
                              status=1)
            self.assertIn("give only one", done.stderr)
        self.assertNotIn("beta", self.admin("registrar", "list").stdout)
        self.assertEqual(self.log_in("alpha", self.registry.secrets["alpha"]), 1000)


class Aliases(Case):
    def test_an_id_that_does_not_fit_is_told_its_alias(self):
        for registrar in ("a", "ab", "x" * 17, "y" * 64):
            with self.subTest(registrar):
                added = self.admin("registrar", "add", registrar)
                secret = re.fullmatch(r"registrar-auth=(\w{32})\n", added.stdout)[1]
                shown = self.admin("registrar", "show", registrar).stdout
                [alias] = re.findall(r"(?m)^alias=(.{3,16})$", shown)
                self.assertIn(f"has the alias {alias}\n", added.stderr)
                self.assertEqual([self.log_in(each, secret) for each in (alias, registrar)],
                                 [1000, 1000])

    def test_an_id_that_fits_has_none(self):
        for registrar in ("abc", "x" * 16):
            self.assertEqual(self.admin("registrar", "add", registrar).stderr, "")
            self.assertNotIn("alias", self.admin("registrar", "show", registrar).stdout)
