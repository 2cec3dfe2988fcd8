"""srrpadm escrow --pack, and the key that signs: gpg opens and verifies what they write."""

import base64
import io
import os
import random
import re
import tarfile

import harness
from harness import gpg
from harness.escrow import Deposit, printed


class Packing(harness.TestCase):
    def setUp(self):
        self.agent = gpg.Key("Agent", "future-default", usage="default")
        self.registry = self.make_registry(clock="2030-01-06 00:10:00", agent_key="agent.asc",
                                           signing_key="signing.asc")
        self.folder = self.registry.folder
        self.registry.srrp("CREATE DOMAIN", "ns1-name=ns.example.org", domain_name="a.example",
                           expect=200)
        (self.folder / "agent.asc").write_text(self.agent.public)
        (self.folder / "signing.asc").write_text(gpg.key("Registry").export("--export-secret-keys"))
        self.signers = gpg.Keyring(gpg.key("Registry").public)

    def pack(self, *options, zone="example"):
        done = self.registry.admin("escrow", zone, "--pack", *options)
        self.assertEqual(done.stderr, "")
        return [self.folder / path for path in printed(done)["file"]]

    def open(self, parts, name):
        """Verifies each part, and returns the Deposit that is within them."""
        for part in parts:
            signature = part.with_suffix(".sig").read_bytes()
            self.assertEqual(self.signers.verify(part.read_bytes(), signature, self.registry.now),
                             "00")
        done = gpg.run("--status-fd", "2", "--verbose", "--verbose", "--decrypt",
                       feed=b"".join(part.read_bytes() for part in parts))
        for sign in (b"DECRYPTION_INFO 2 7", b"GOODMDC", b"compressed packet: algo=1",
                     f" {name}.tar\n".encode()):
            self.assertIn(sign, done.stderr)
        with tarfile.open(fileobj=io.BytesIO(done.stdout), mode="r:") as archive:
            self.assertEqual(archive.getnames(), [f"{name}.xml"])
            (self.folder / "opened.xml").write_bytes(archive.extractfile(f"{name}.xml").read())
        return Deposit(self.folder / "opened.xml")

    def test_a_new_operators_first_deposits(self):
        (self.folder / "signing.asc").unlink()
        self.assertIn("srrpadm escrow-key create makes one",
                      self.registry.admin("escrow", "example", "-o", "out/", "--pack",
                                          status=1).stderr)
        public = self.registry.admin("escrow-key", "create").stdout
        self.assertEqual(self.registry.admin("escrow-key", "show").stdout, public)
        self.assertIn("exists already",
                      self.registry.admin("escrow-key", "create", status=1).stderr)
        self.assertEqual((self.folder / "signing.asc").stat().st_mode & 0o777, 0o600)
        self.assertRegex(gpg.run("--list-packets", feed=public.encode()).stdout,
                         rb"(?s)algo 1,.*\[3072 bits\]")
        self.signers = gpg.Keyring(public)

        name = "example_2030-01-06_full_S1_R0"
        files = self.pack("-o", "out/")
        self.assertEqual([path.name for path in files],
                         [f"{name}.ryde", f"{name}.sig", "example_2030-01-06_full_R0.rep"])
        self.assertCountEqual(os.listdir(self.folder / "out"),
                              [".example.last-deposit", *(path.name for path in files)])
        self.assertNotIn(b"BEGIN PGP", files[0].read_bytes() + files[1].read_bytes())
        full = self.open(files[:1], name)
        self.assertEqual(full.names("domain"), ["a.example"])

        self.registry.configure(signature="armoured")
        self.registry.advance_clock(days=1)
        data, signature, _ = self.pack("-o", "out/", "--since", "last")
        self.assertTrue(signature.read_text().startswith("-----BEGIN PGP SIGNATURE-----\n"))
        self.assertEqual(self.open([data], "example_2030-01-07_diff_S1_R0").previous, full.id)

    def test_a_named_file_keys_by_option_and_a_name_too_long_for_ustar(self):
        for algorithm in ("rsa2048", "elg1024"):
            with self.subTest(algorithm):
                agent = gpg.Key("Another agent")
                gpg.run("--quick-add-key", agent.fingerprint, algorithm, "encr", "never",
                        time=gpg.KEYS_MADE)
                (self.folder / "other.gpg").write_bytes(
                    gpg.run("--export", agent.fingerprint).stdout)
                (self.folder / "agent.asc").write_text("not the key to use")
                name = "long" * 30
                files = self.pack("-o", f"{name}.ryde", "--agent-key", "other.gpg",
                                  "--signing-key", "signing.asc")
                self.assertEqual([path.suffix for path in files], [".ryde", ".sig", ".rep"])
                self.assertEqual(self.open(files[:1], name).names("domain"), ["a.example"])

    @harness.long_run
    def test_parts(self):
        chance = random.Random(1)
        labels = {base64.b32encode(chance.randbytes(35)).decode().lower() for _ in range(26000)}
        blocks = "".join(f"[block]\nname={label}\nsum {'0' * 16}\n\n" for label in sorted(labels))
        self.registry = self.enterContext(self.registry.edited_copy(
            lambda dump: dump.replace("[cluster]", f"{blocks}[cluster]", 1)))
        self.registry.configure(part_size=1, agent_key=self.folder / "agent.asc",
                                signing_key=self.folder / "signing.asc")
        parts = [path for path in self.pack("-o", f"{self.folder}/out/") if path.suffix == ".ryde"]
        self.assertEqual([(re.search(r"_S\d+_", part.name)[0], part.stat().st_size == 2 ** 20)
                          for part in parts], [("_S1_", True), ("_S2_", False)])
        self.assertEqual(self.open(parts, parts[0].stem).counts["NNDN"], len(labels))

    def test_keys_that_cannot_be_used(self):
        revoked = gpg.Key("Revoked", "future-default", usage="default")
        revoked.revoke()
        expired = gpg.Key("Expired", "future-default", "2029-01-01", "default")
        locked = gpg.Key("Locked", options=("--passphrase", "word", "--s2k-count", "65536"))
        locked_secret = gpg.run("--passphrase", "word", "--armor", "--export-secret-keys",
                                locked.fingerprint).stdout.decode()
        for option, text, cause in (
            ("--agent-key", None, "No such file"),
            ("--agent-key", "", "cannot be used"),
            ("--agent-key", gpg.key("Registry").public, "the key is not for encrypting"),
            ("--agent-key", revoked.public, "the key is revoked"),
            ("--agent-key", expired.public, "the key has expired"),
            ("--agent-key", self.agent.public + expired.public, "the file has several keys"),
            ("--agent-key", self.agent.export("--export-secret-keys"), "this is a secret key"),
            ("--signing-key", self.agent.public, "this is a public key"),
            ("--signing-key", expired.export("--export-secret-keys"), "the key has expired"),
            ("--signing-key", locked_secret, "the key has a pass-phrase"),
        ):
            with self.subTest(option=option, cause=cause):
                if text is not None:
                    (self.folder / "key").write_text(text)
                self.assertIn(cause, self.registry.admin("escrow", "example", "-o", "out/",
                                                         "--pack", option, "key", status=1).stderr)
                self.assertFalse((self.folder / "out").exists())
        self.registry.set_clock("2028-12-20 00:00:00")
        (self.folder / "agent.asc").write_text(expired.public)
        self.assertRegex(self.registry.admin("escrow", "example", "-o", "out/", "--pack").stderr,
                         r"agent\.asc expires on 2029-01-01")
        self.registry.configure(agent_key="")
        self.assertIn("set agent-key under [escrow]", self.registry.admin(
            "escrow", "example", "-o", "x", "--pack", status=1).stderr)

    def test_a_part_that_cannot_be_written_leaves_no_deposit(self):
        obstacle = self.folder / "out/example_2030-01-06_full_S1_R0.ryde.srrpadm-new"
        for path in (obstacle, obstacle.with_name(obstacle.name.replace("ryde", "sig"))):
            path.mkdir(parents=True)
            done = self.registry.admin("escrow", "example", "-o", "out", "--pack", status=1)
            self.assertEqual(done.stderr,
                             f"srrpadm: cannot write out/{path.name}: Is a directory\n")
            self.assertEqual(os.listdir(path.parent), [path.name])
            path.rmdir()
        self.assertNotIn("[deposit", self.registry.admin("dump").stdout)
