"""srrpadm's part in the SRS: the registry's key, and a registrar's number, keys and roles."""

import stat

from harness import gpg, srs
from srrpadm import test_admin

DETAILS = "<RegistrarDetailsQry/>"


class RegistryKey(test_admin.AdminCase):
    def test_it_is_made_once_kept_private_and_shown_without_its_secret(self):
        self.assertIn("srs-key create", self.admin("srs-key", "show", status=1).stderr)
        self.assertNotIn("PRIVATE", self.admin("srs-key", "create").stdout)
        path = self.registry.folder / "srs/registry.sec"
        secret = path.read_bytes()
        self.assertEqual(stat.S_IMODE(path.stat().st_mode) & 0o077, 0)
        self.assertIn(path.name, self.admin("srs-key", "create", status=1).stderr)
        self.assertEqual(path.read_bytes(), secret)
        public = self.admin("srs-key", "show").stdout
        packets = gpg.run("--list-packets", feed=public.encode()).stdout.decode()
        self.assertRegex(packets, r"(?s):public key packet:.*ed25519")
        self.assertNotIn("secret", packets)

    def test_a_key_from_gpg_serves_too_and_a_file_that_is_no_secret_key_is_named(self):
        key, path = gpg.key("registry"), self.registry.folder / "own.sec"
        self.registry.configure(key=path.name)
        path.touch(0o600)
        for text in ("no key\n", key.public):
            path.write_text(text)
            self.assertIn(path.name, self.admin("srs-key", "show", status=1).stderr)
        path.write_text(key.export("--export-secret-keys"))
        service = srs.Service(self.registry, gpg.Keyring(key.public))
        self.assertEqual(*[gpg.run("--show-keys", feed=text.encode()).stdout
                           for text in (self.admin("srs-key", "show").stdout, key.public)])
        service.enrol("alpha", 500)
        service.do(DETAILS)


class RegistrarOptions(test_admin.AdminCase):
    def setUp(self):
        super().setUp()
        self.service = srs.Service(self.registry)
        self.service.numbers["gamma"] = 700
        (self.registry.folder / "gamma.pub").write_text(gpg.key("gamma").public)
        self.admin("registrar", "add", "gamma", "--number", "700", "--openpgp-key", "gamma.pub")

    def change(self, *options):
        self.admin("registrar", "set", "gamma", *options)

    def details(self, **signing):
        return self.service.do(DETAILS, "gamma", **signing).find("Registrar")

    def roles(self):
        return {role.get("RoleName") for role in self.details().iter("Role")}

    def test_a_key_is_all_that_an_ordinary_registrar_needs(self):
        self.assertEqual(self.roles() - {"ReleaseDomain"}, set(srs.ORDINARY_ROLES))
        self.service.do(srs.creation("a.example"), "gamma")
        self.assertIn(gpg.key("gamma").fingerprint,
                      self.admin("registrar", "show", "gamma").stdout.upper())

    def test_roles_and_zones_are_replaced(self):
        self.registry.configure(zones={"other.test": {}})
        self.change("--role", "Connect", "--role", "Query", "--role", "Registry")
        self.assertEqual(self.roles(), {"Connect", "Query", "Registry"})
        self.change("--role", "none")
        self.assertEqual(self.service.ask(DETAILS, "gamma").errors, ["PERMISSION_DENIED"])
        self.change("--role", "default", "--allow-zone", "Other.Test.")
        self.assertEqual(self.service.ask(srs.creation("a.example") + srs.creation("a.other.test"),
                                          "gamma").errors, ["PERMISSION_DENIED", None])
        self.change("--allow-zone", "any")
        self.service.do(srs.creation("a.example"), "gamma")

    def test_keys_are_replaced_from_armoured_or_binary_files(self):
        spare = gpg.key("spare")
        (self.registry.folder / "spare.gpg").write_bytes(
            gpg.run("--export", spare.fingerprint).stdout)
        self.change("--openpgp-key", "gamma.pub", "--openpgp-key", "spare.gpg")
        shown = "".join(key.text + "\n" for key in self.details(key=spare).iter("EncryptKey"))
        listed = gpg.run("--with-colons", "--show-keys", feed=shown.encode()).stdout.decode()
        for key in (spare, gpg.key("gamma")):
            self.assertIn(key.fingerprint, listed)
        self.change("--openpgp-key", "spare.gpg")
        self.assertEqual(self.service.ask(DETAILS, "gamma").fault, "SIG_INVALID")
        self.change("--openpgp-key", "none")
        self.assertEqual(self.service.ask(DETAILS, "gamma", key=spare).fault, "SIG_INVALID")

    def test_contacts_and_the_account_reference(self):
        self.change("--account-ref", "ACC-7", "--contact-name", "Front Desk",
                    "--fax", "+64.45550111", "--srs-contact", "name=Back Office",
                    "--srs-contact", "email=srs@gamma.test",
                    *(word for field in ("name=Night Desk", "email=noc@gamma.test", "city=Oslo",
                                         "country=NO") for word in ("--tech-contact", field)))
        details = self.details()
        self.assertEqual([details.get("AccRef"), details.find("RegistrarPublicContact").get("Name"),
                          details.find("RegistrarPublicContact/Fax").get("CountryCode"),
                          details.find("RegistrarSRSContact").get("Email"),
                          details.find("DefaultTechnicalContact/PostalAddress").get("City")],
                         ["ACC-7", "Front Desk", "64", "srs@gamma.test", "Oslo"])
        made = self.service.do(srs.creation("a.example"), "gamma")
        self.assertEqual(made.find("Domain/TechnicalContact").get("Name"), "Night Desk")

    def test_wrong_values_are_named_and_change_nothing(self):
        (self.registry.folder / "text").write_text("no key\n")
        (self.registry.folder / "gamma.sec").write_text(
            gpg.key("gamma").export("--export-secret-keys"))
        self.assert_refused([(f"registrar set alpha --name New {options}", cause)
                             for options, cause in [
            ("--number 700", "700"), ("--role Wizard", "Wizard"),
            ("--allow-zone nowhere.test", "nowhere.test"), ("--openpgp-key missing", "missing"),
            ("--openpgp-key text", "text"), ("--openpgp-key gamma.sec", "secret"),
            ("--srs-contact colour=red", "--srs-contact"),
            ("--tech-contact email=nonsense", "email")]])
