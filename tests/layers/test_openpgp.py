"""common/openpgp, with keys and signatures from the real gpg."""

import functools
import hashlib
import random
import shutil
import tempfile
import textwrap
import unittest
from base64 import b64decode, b64encode
from datetime import datetime, timedelta, timezone
from pathlib import Path

import harness
from harness import gpg
from layers.probe import Probe

NOW = datetime(2030, 6, 1, tzinfo=timezone.utc)
SECOND, DAY = timedelta(seconds=1), timedelta(days=1)
TEXT = b"<a>\none\n</a>\n"
SHA1_IDENTIFIER = "3021300906052b0e03021a05000414"  # as PKCS #1 writes it before a digest
EXPIRED, REVOKED = "the key has expired", "the key is revoked"
UNKNOWN = "the signature is by an unknown key"
MISMATCH = "the signature does not match the document"


@functools.cache
def key_of(algorithm):
    return gpg.Key(algorithm, algorithm)


def secret_of(key):
    return key.export("--export-secret-keys")


def binary(armoured):
    text = armoured.decode() if isinstance(armoured, bytes) else armoured
    return b64decode("".join(line for line in text.splitlines() if line[:1] not in "-="))


def armoured(packets, label="SIGNATURE"):
    """With no checksum, which is optional."""
    return (f"-----BEGIN PGP {label}-----\n\n{b64encode(packets).decode()}\n"
            f"-----END PGP {label}-----\n")


def packet(tag, body):
    return bytes([0xc0 | tag, 255]) + len(body).to_bytes(4, "big") + body


def bare_signature(kind=0, subpackets=b""):
    """The body of a signature packet, whose numbers are both 1."""
    return (bytes([4, kind, 22, 8]) + len(subpackets).to_bytes(2, "big") + subpackets +
            b"\0\0\0\0\0\1\1\0\1\1")


def nested_signatures(depth):
    body = bare_signature()
    for _ in range(depth):
        body = bare_signature(0, b"\xff" + (len(body) + 1).to_bytes(4, "big") + b"\x20" + body)
    return packet(2, body)


def edit(key, *commands, time=NOW - DAY, options=()):
    gpg.run(*options, "--command-fd", "0", "--edit-key", key.fingerprint, time=time,
            feed="".join(f"{command}\n" for command in (*commands, "save")).encode())
    key.public = key.export()


def add_subkey(key, lifetime="never"):
    """Its fingerprint."""
    status = gpg.run("--status-fd", "1", "--quick-add-key", key.fingerprint, "ed25519", "sign",
                     lifetime, time=gpg.KEYS_MADE + DAY).stdout.decode()
    key.public = key.export()
    return status.partition("KEY_CREATED ")[2].split()[1]


def sign_with(fingerprint):
    return gpg.run("--armor", "--local-user", f"{fingerprint}!", "--detach-sign", feed=TEXT,
                   time=NOW).stdout


@unittest.skipUnless((harness.BUILD / "srrpd-openpgp.so").exists(), "no OpenPGP support")
class Case(unittest.TestCase):
    def setUp(self):
        self.probe = Probe(NOW)
        self.addCleanup(self.probe.close)

    def read(self, file, *earlier):
        fault, *keys = self.probe.call("read", file, *earlier)
        self.assertIsNone(fault)
        return keys

    def stored(self, key):
        [stored] = self.read(key.public)
        return stored

    def state(self, stored):
        return self.probe.call("describe", stored)[0]

    def fault(self, signature, *keys, text=TEXT, sha1=False):
        fault, signer = self.probe.call("verify", text, signature, sha1, *keys)
        self.assertIn(signer, [None] if fault else keys)
        return fault

    def check_algorithm(self, algorithm):
        key = key_of(algorithm)
        stored, signature = self.stored(key), key.sign(TEXT, NOW, ["--digest-algo", "SHA512"])
        self.assertEqual(self.probe.call("describe", stored)[:3],
                         ["valid", "stored", key.fingerprint])
        self.assertIsNone(self.fault(signature, stored))
        self.assertEqual(self.fault(signature, stored, text=TEXT + b" "), MISMATCH)
        fault, ours = self.probe.call("sign", secret_of(key), TEXT)
        self.assertIsNone(fault)
        self.assertEqual(gpg.Keyring(key.public).verify(TEXT, ours.encode(), NOW), "00")
        self.assertEqual(self.probe.call("public", secret_of(key)), [None, stored])


class Signatures(Case):
    def test_ed25519_rsa_and_dsa_verify_and_sign(self):
        for algorithm in "ed25519", "rsa1024", "dsa1024":
            with self.subTest(algorithm):
                self.check_algorithm(algorithm)

    @harness.long_run
    def test_larger_keys_and_other_curves(self):
        for algorithm in "rsa3072", "dsa2048", "nistp256", "nistp521":
            with self.subTest(algorithm):
                self.check_algorithm(algorithm)

    def test_only_the_keys_that_are_given_count_though_others_are_cached(self):
        one, other = self.stored(gpg.key("one")), self.stored(gpg.key("other"))
        signature = gpg.key("one").sign(TEXT, NOW)
        self.assertEqual(self.probe.call("verify", TEXT, signature, False, other, "junk", one),
                         [None, one])
        self.assertEqual(self.fault(signature, other), UNKNOWN)
        self.assertEqual(self.fault(signature), UNKNOWN)
        self.assertEqual(self.fault(signature, other[:41] + one[41:]), UNKNOWN)

    def test_the_library_is_silent_but_the_program_is_not(self):
        key = gpg.key("one")
        self.assertEqual(self.fault(key.sign(b"other", NOW), self.stored(key)), MISMATCH)
        self.probe.call("complain", "heard")
        self.assertEqual(self.probe.errors.read_text(), "heard")
        self.probe.errors.write_text("")

    def test_only_a_text_signature_survives_other_line_ends(self):
        key, crlf = gpg.key("one"), TEXT.replace(b"\n", b"\r\n")
        stored, of_text = self.stored(key), key.sign(TEXT, NOW, ["--textmode"])
        self.assertIsNone(self.fault(of_text, stored))
        self.assertIsNone(self.fault(of_text, stored, text=crlf))
        self.assertEqual(self.fault(key.sign(TEXT, NOW), stored, text=crlf), MISMATCH)

    def test_a_signature_of_version_3_passes(self):
        """The Perl clients make them. gpg no longer does, so this one is computed here."""
        key = key_of("rsa1024")
        rest, numbers = binary(secret_of(key))[9:], []
        for gap in 0, 0, 1:
            size = (int.from_bytes(rest[gap:gap + 2], "big") + 7) // 8
            numbers.append(int.from_bytes(rest[gap + 2:gap + 2 + size], "big"))
            rest = rest[gap + 2 + size:]
        modulus, _, exponent = numbers
        signed = b"\0" + int(NOW.timestamp()).to_bytes(4, "big")
        digest = hashlib.sha1(TEXT + signed).digest()
        block = b"\1" + (b"\0" + bytes.fromhex(SHA1_IDENTIFIER) + digest).rjust(126, b"\xff")
        value = pow(int.from_bytes(block, "big"), exponent, modulus)
        signature = armoured(packet(
            2, b"\3\5" + signed + bytes.fromhex(key.fingerprint[-16:]) + b"\1\2" + digest[:2] +
            value.bit_length().to_bytes(2, "big") + value.to_bytes(128, "big").lstrip(b"\0")))
        self.assertIsNone(self.fault(signature, self.stored(key), sha1=True))
        self.assertIn("SHA-1", self.fault(signature, self.stored(key)))

    def test_any_bytes_can_be_signed(self):
        key = gpg.key("one")
        for text in b"", b"\0\xff\r" * 200000:
            self.assertIsNone(self.fault(key.sign(text, NOW), self.stored(key), text=text))

    def test_it_must_be_one_detached_signature(self):
        key = gpg.key("one")
        good, stored = key.sign(TEXT, NOW), self.stored(key)

        def made(*words):
            return gpg.run("-a", "-u", key.fingerprint, *words, feed=TEXT, time=NOW).stdout
        for signature, cause in (
                (good + good, "exactly one"),
                (key.sign(TEXT, NOW, ["-u", gpg.key("other").fingerprint]), "exactly one"),
                (made("--sign"), "not a detached"), (made("-z0", "--sign"), "not a detached"),
                (made("--clearsign"), "signed message"), (key.public, "not a detached"),
                ("", "not a detached"), ("words", "not a detached"), (good[:-40], "cut short"),
                (armoured(binary(good)[:-1]), "damaged"), (good + b" " * 40000, "too long"),
                (armoured(packet(2, b"\4\0\26\10" + bytes(9000))), "too long"),
                (armoured(nested_signatures(300)), "damaged"),
                (armoured(packet(2, bare_signature(0x13))), "not one of a document")):
            self.assertIn(cause, self.fault(signature, stored))

    def test_a_changed_signature_never_passes_for_another_document(self):
        key, chance = gpg.key("one"), random.Random(1)
        good, stored = binary(key.sign(TEXT, NOW)), self.stored(key)
        for place in range(len(good)):
            changed = bytearray(good)
            changed[place] ^= 1 << chance.randrange(8)
            self.assertIsNotNone(self.fault(armoured(changed), stored, text=b"other"))
            if place >= len(good) - 24:
                self.assertEqual(self.fault(armoured(changed), stored), MISMATCH)

    def test_sha1_needs_leave_and_md5_never_passes_whatever_their_dates(self):
        made = datetime(2008, 1, 1, tzinfo=timezone.utc)
        gpg.run("--cert-digest-algo", "SHA1", "--quick-generate-key", "old", "rsa1024", "sign",
                "never", time=made)
        [stored] = self.read(gpg.run("--export", "=old").stdout)
        self.assertEqual(self.state(stored), "valid")
        for time in made + DAY, NOW:
            sha256, sha1, md5, ripemd = (
                gpg.run("-a", "-u", "=old", "--allow-weak-digest-algos", "--digest-algo", name,
                        "--detach-sign", feed=TEXT, time=time).stdout
                for name in ("SHA256", "SHA1", "MD5", "RIPEMD160"))
            self.assertIsNone(self.fault(sha256, stored))
            self.assertIsNone(self.fault(sha1, stored, sha1=True))
            self.assertIn("SHA-1", self.fault(sha1, stored))
            self.assertIn("MD5", self.fault(md5, stored, sha1=True))
            self.assertIn("not SHA-2", self.fault(ripemd, stored, sha1=True))

    def test_a_new_key_that_is_self_signed_with_sha1_needs_leave(self):
        gpg.run("--cert-digest-algo", "SHA1", "--quick-generate-key", "new", "rsa1024", "sign",
                "never", time=NOW - DAY)
        [stored] = self.read(gpg.run("--export", "=new").stdout)
        signature = gpg.run("-a", "-u", "=new", "--detach-sign", feed=TEXT, time=NOW).stdout
        self.assertEqual(self.state(stored), "valid, if SHA-1 is allowed")
        self.assertIsNone(self.fault(signature, stored, sha1=True))
        self.assertIn("self-signed with SHA-1", self.fault(signature, stored))

    def test_a_signature_may_be_dated_ahead_but_may_not_have_expired(self):
        key = gpg.key("one")
        stored, brief = self.stored(key), key.sign(TEXT, NOW, ["--default-sig-expire", "1d"])
        ahead = key.sign(TEXT, NOW + DAY)
        self.assertIsNone(self.fault(ahead, stored))
        self.assertEqual(self.fault(ahead, stored, text=b"other"), MISMATCH)
        self.assertIsNone(self.fault(brief, stored))
        self.probe.set_time(NOW + DAY)
        self.assertEqual(self.fault(brief, stored), "the signature has expired")


class Validity(Case):
    END = NOW + 10 * DAY
    LIFETIME = f"{END:%Y%m%dT%H%M%S}"

    def test_a_cached_key_and_its_subkey_expire_to_the_second(self):
        key = gpg.Key("ending", lifetime=self.LIFETIME)
        signatures = [sign_with(key.fingerprint), sign_with(add_subkey(key))]
        stored, secret = self.stored(key), secret_of(key)
        for time, fault, state in ((self.END - SECOND, None, "valid until 2030-06-11"),
                                   (self.END, EXPIRED, "expired"),
                                   (self.END + DAY, EXPIRED, "expired"),
                                   (NOW, None, "valid until 2030-06-11")):
            self.probe.set_time(time)
            self.assertEqual([self.fault(signature, stored) for signature in signatures],
                             [fault, fault])
            self.assertEqual(self.state(stored), state)
            self.assertEqual(self.probe.call("check", secret), [fault])
            self.assertEqual(self.probe.call("sign", secret, TEXT)[0], fault)
            self.assertEqual(self.stored(key), stored)

    def test_a_subkey_expires_by_itself(self):
        key = gpg.Key("parent", usage="cert")
        self.assertEqual(self.state(self.stored(key)), "not for signing")
        signature = sign_with(add_subkey(key, self.LIFETIME))
        stored = self.stored(key)
        self.probe.set_time(self.END - SECOND)
        self.assertIsNone(self.fault(signature, stored))
        self.assertEqual(self.state(stored), "valid until 2030-06-11")
        self.probe.set_time(self.END)
        self.assertEqual((self.fault(signature, stored), self.state(stored)), (EXPIRED, "expired"))

    def test_a_key_from_a_clock_that_is_ahead_works_once_its_time_has_come(self):
        key = gpg.key("one")
        signature = key.sign(TEXT, gpg.KEYS_MADE)
        self.probe.set_time(gpg.KEYS_MADE - SECOND)
        stored = self.stored(key)
        self.assertIn("in the future", self.fault(signature, stored))
        self.probe.set_time(gpg.KEYS_MADE)
        self.assertIsNone(self.fault(signature, stored))

    def test_a_revocation_ends_earlier_signatures_too_and_no_copy_hides_it(self):
        key = gpg.Key("revoked")
        signatures = [sign_with(key.fingerprint), sign_with(add_subkey(key))]
        before = key.public
        key.revoke()
        for keys in (self.read(key.public), self.read(before + key.public),
                     self.read(key.public + before), self.read(key.public, *self.read(before))):
            self.assertEqual([self.state(stored) for stored in keys], ["revoked"])
            for signature in signatures:
                self.assertEqual(self.fault(signature, *keys), REVOKED)
        self.assertEqual(self.probe.call("check", secret_of(key)), [REVOKED])
        certificate = (gpg.home() / f"openpgp-revocs.d/{key.fingerprint}.rev").read_text()
        for file in certificate, before + certificate:
            self.assertIn("revocation certificate", self.probe.call("read", file)[0])

    def test_a_revoked_subkey_cannot_pass_under_another_key_id(self):
        key = gpg.Key("two subkeys")
        revoked, sound = add_subkey(key), add_subkey(key)
        signature = sign_with(revoked)
        edit(key, "key 1", "revkey", "y", "3", "", "y", time=NOW + SECOND)
        stored = self.stored(key)
        self.assertEqual(self.fault(signature, stored), REVOKED)
        self.assertIsNone(self.fault(sign_with(sound), stored))
        # The last mention of the key id is in the part of a signature that is not signed.
        start, found, end = binary(signature).rpartition(bytes.fromhex(revoked[-16:]))
        self.assertIn(found, start)
        relabelled = armoured(start + bytes.fromhex(sound[-16:]) + end)
        self.assertEqual(self.fault(relabelled, stored), REVOKED)

    def test_a_revocation_counts_though_it_is_made_with_sha1(self):
        key = gpg.Key("weakly revoked", "rsa1024")
        signature = key.sign(TEXT, NOW - 2 * DAY)
        edit(key, "revkey", "y", "3", "", "y", options=["--cert-digest-algo", "SHA1"])
        self.assertIn(b"digest algo 2,",
                      gpg.run("--list-packets", feed=key.public.encode()).stdout)
        self.assertEqual(self.fault(signature, self.stored(key)), REVOKED)

    def test_a_subkey_must_be_bound_and_be_for_signing(self):
        key, other = gpg.Key("binder"), gpg.key("other")
        alone = len(binary(key.public))
        signature = sign_with(add_subkey(key))
        [stolen] = self.read(binary(other.public) + binary(key.public)[alone:])
        self.assertEqual(self.fault(signature, stolen), "the key has no valid self-signature")
        edit(key, "key 1", "change-usage", "S", "A", "Q")
        self.assertEqual(self.fault(signature, self.stored(key)), "the key is not for signing")


class KeyFiles(Case):
    def test_files_as_people_save_them_read_like_clean_ones(self):
        key = key_of("rsa1024")
        clean, secret = self.read(key.public), secret_of(key)
        derived = self.probe.call("derive", secret)
        self.assertEqual(self.read(binary(key.public)), clean)
        self.assertEqual(self.read(armoured(binary(key.public), "PUBLIC KEY BLOCK")), clean)
        self.assertEqual(self.read(self.probe.call("describe", *clean)[3]), clean)
        for encoding in "utf-16", "utf-16-le", "utf-16-be":
            self.assertEqual(self.read(key.public.replace("\n", "\r\n").encode(encoding)), clean)
        for change in (lambda text: text.replace("\n", "\r\n"),
                       lambda text: text.replace("\n", "\r"),
                       lambda text: "\ufeff" + text.strip(),
                       lambda text: f"\u0141ukasz wrote:\n{text}-- \nRegards",
                       lambda text: textwrap.indent(text, " \t\xa0"),
                       lambda text: text.replace(" ", "\xa0"),
                       lambda text: text.replace("\n", "  \n\n"),
                       lambda text: text.replace("\n\n", "\n"),
                       lambda text: text.replace("\n", " "),
                       lambda text: text.replace("\n\n", "\nComment: ----- mine\n\n")):
            self.assertEqual(self.read(change(key.public)), clean)
            self.assertEqual(self.probe.call("derive", change(secret)), derived)

    def test_several_keys_in_one_block_or_in_several(self):
        one, other = gpg.key("one"), gpg.key("other")
        both = [self.stored(one), self.stored(other)]
        self.assertEqual(self.read(f"{one.public}and\n{other.public}{one.public}"), both)
        self.assertEqual(self.read(binary(one.public) + binary(other.public)), both)

    def test_other_peoples_signatures_are_not_stored(self):
        key = gpg.Key("certified")
        before = self.stored(key)
        gpg.run("-u", gpg.key("one").fingerprint, "--quick-sign-key", key.fingerprint, time=NOW)
        self.assertGreater(len(key.export()), len(key.public))
        self.assertEqual(self.read(key.export()), [before])

    def test_what_is_no_sound_public_key_is_refused_with_the_cause(self):
        key = gpg.key("one")
        packets, lines = binary(key.public), key.public.splitlines(keepends=True)

        def rsa(modulus, exponent):
            return packet(6, b"\4\0\0\0\1\1" + b"".join(
                bits.to_bytes(2, "big") + b"\xff" * (bits // 8) for bits in (modulus, exponent)))
        for file, cause in (
                ("", "not an OpenPGP key"), ("ssh-ed25519 AAAA", "not an OpenPGP key"),
                (key.sign(TEXT), "not an OpenPGP key"), (secret_of(key), "a secret key"),
                (key.public + secret_of(key), "a secret key"), (key.public[:-50], "cut short"),
                ("".join(lines[:3] + lines[4:]), "checksum"), (packets[:-1], "cut short"),
                (key.public.replace("\n\n", "\n\n!"), "not base64"),
                (gpg.run("--store", "-z9", feed=bytes(10 ** 6)).stdout, "not an OpenPGP key"),
                (packets + packet(8, b"\0"), "damaged"), (packet(6, b"\3" + bytes(9)), "version 4"),
                (packets + nested_signatures(2700), "damaged"),
                (rsa(512, 16), "1024 to 8192"), (rsa(16384, 16), "1024 to 8192"),
                (rsa(2048, 2048), "exponent"), (packets + packet(13, b"x") * 200, "too large"),
                (packets + packet(17, bytes(70000)), "too large"), (packets * 33, "more than 32"),
                (key.public + " " * 2 ** 20, "too large")):
            with self.subTest(cause):
                self.assertIn(cause, self.probe.call("read", file)[0])

    def test_a_damaged_key_is_refused_or_stored_in_a_form_that_loads(self):
        key, chance = gpg.Key("to damage"), random.Random(2)
        add_subkey(key)
        for _ in range(150):
            damaged = bytearray(binary(key.public))
            damaged[chance.randrange(len(damaged))] ^= 1 << chance.randrange(8)
            fault, *keys = self.probe.call("read", bytes(damaged))
            self.assertTrue(fault or keys)
            for stored in keys:
                state, form, *_ = self.probe.call("describe", stored)
                self.assertEqual(form, "stored")
                self.assertRegex(state, "^(valid|not self-signed|not for signing|not valid yet)$")

    def test_the_stored_form_is_checked(self):
        stored = self.stored(gpg.key("one"))
        secret = b64encode(binary(secret_of(gpg.key("one")))).decode()
        for text in "", stored[:40], stored[:-8], stored.lower(), stored[:41] + secret:
            self.assertIsNone(self.probe.call("describe", text)[1])

    @harness.long_run
    def test_more_keys_than_the_cache_holds(self):
        secrets = [self.probe.call("generate", f"key {number}")[1] for number in range(300)]
        keys = [self.probe.call("public", secret)[1] for secret in secrets]
        for place in 299, 0, 150:
            signature = self.probe.call("sign", secrets[place], TEXT)[1]
            self.assertEqual(self.probe.call("verify", TEXT, signature, False, *keys),
                             [None, keys[place]])


class SecretKeys(Case):
    def test_gpg_takes_a_generated_key_and_what_is_derived_outlasts_its_changes(self):
        fault, secret = self.probe.call("generate", "Registry <srs@example>")
        self.assertIsNone(fault)
        stored, derived = self.probe.call("public", secret)[1], self.probe.call("derive", secret)
        state, _, fingerprint, public = self.probe.call("describe", stored)
        self.assertEqual((state, derived[0]), ("valid", None))
        signature = self.probe.call("sign", secret, TEXT)[1]
        self.assertEqual(gpg.Keyring(public).verify(TEXT, signature.encode(), NOW), "00")

        gpg.run("--import", feed=secret.encode(), time=NOW)
        gpg.run("--quick-add-uid", fingerprint, "Another name", time=NOW + SECOND)
        gpg.run("--quick-set-expire", fingerprint, "1d", time=NOW + 2 * SECOND)
        changed = gpg.run("-a", "--export-secret-keys", fingerprint, time=NOW + DAY).stdout
        self.probe.set_time(NOW + 2 * DAY)
        self.assertEqual(self.probe.call("check", changed), [EXPIRED])
        self.assertEqual(self.probe.call("derive", changed), derived)
        self.assertEqual(self.probe.call("check", secret), [None])
        self.assertNotEqual(self.probe.call("derive", secret_of(gpg.key("one"))), derived)

    def test_the_derivation_never_changes(self):
        """Sealed records depend on it. In gpg's Ed25519 key packet the secret starts at 56."""
        secret = secret_of(gpg.key("one"))
        packets = binary(secret)
        number = packets[56:2 + packets[1] - 2].lstrip(b"\0")
        expected = hashlib.blake2b(number, digest_size=32,
                                   key=b"srrpd: a key derived from an OpenPGP secret key").digest()
        self.assertEqual(self.probe.call("derive", secret), [None, b64encode(expected).decode()])

    def test_a_subkey_signs_when_the_primary_secret_is_kept_elsewhere(self):
        key = gpg.Key("offline")
        add_subkey(key)
        secret = key.export("--export-secret-subkeys")
        fault, signature = self.probe.call("sign", key.public + secret, TEXT)
        self.assertIsNone(fault)
        self.assertEqual(gpg.Keyring(key.public).verify(TEXT, signature.encode(), NOW), "00")
        self.assertIsNone(self.probe.call("derive", secret)[0])

    def test_what_cannot_sign_is_refused_with_the_cause(self):
        one, other = gpg.key("one"), gpg.key("other")
        damaged = bytearray(binary(secret_of(one)))
        damaged[70] ^= 1
        for text, cause in (("", "not an OpenPGP key"), (one.public, "a public key"),
                            (secret_of(one) + secret_of(other), "more than one"),
                            (one.export("--export-secret-subkeys"), "secret is missing"),
                            (armoured(damaged, "PRIVATE KEY BLOCK"), "damaged")):
            for command in "check", "derive", "public", "sign":
                self.assertIn(cause, self.probe.call(command, text, TEXT)[0])

    @harness.long_run
    def test_a_pass_phrase_is_refused(self):
        phrase = ("--passphrase", "words")
        key = gpg.Key("locked", options=phrase)
        secret = gpg.run(*phrase, "-a", "--export-secret-keys", key.fingerprint).stdout
        self.assertIn("pass-phrase", self.probe.call("check", secret)[0])

    def test_without_the_module_the_error_names_its_package(self):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "bin").mkdir()
            probe = Probe(program=shutil.copy(harness.BUILD / "layers-probe", f"{folder}/bin"))
            self.addCleanup(probe.close)
            self.assertIn("not installed: install srrpd-openpgp,", probe.call("check", "")[0])
