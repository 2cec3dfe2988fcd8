"""OpenPGP by the real gpg, in one temporary home for the whole test process."""

import atexit
import functools
import shutil
import subprocess
import tempfile
from datetime import datetime, timezone
from pathlib import Path

import harness

KEYS_MADE = datetime(2020, 1, 1, tzinfo=timezone.utc)  # before every test's clock


@functools.cache
def home():
    """In /tmp, since the path of the agent's socket must be short."""
    folder = Path(tempfile.mkdtemp(prefix="srrpd-gpg-", dir="/tmp"))

    def remove():
        for words in (["--kill", "gpg-agent"], ["--remove-socketdir"]):
            subprocess.run(["gpgconf", "--homedir", folder, *words], capture_output=True)
        shutil.rmtree(folder, ignore_errors=True)
    atexit.register(remove)
    return folder


def run(*words, feed=b"", time=None, check=True):
    """Runs gpg, with its clock standing at `time` if that is given."""
    clock = ["--faked-system-time", f"{time.timestamp():.0f}!"] if time else []
    done = subprocess.run(
        ["gpg", "--homedir", home(), "--batch", "--no-tty", "--trust-model", "always",
         "--no-auto-key-retrieve", "--pinentry-mode", "loopback", "--passphrase", "", *clock,
         *words], input=feed, capture_output=True, timeout=harness.PATIENCE)
    assert not check or done.returncode == 0, f"gpg {words}: {done.stderr.decode(errors='replace')}"
    return done


class Key:
    """A new key pair. `lifetime` is gpg's, such as "2031-01-01", and `options` are for gpg."""

    def __init__(self, name, algorithm="ed25519", lifetime="never", usage="sign", options=()):
        status = run("--status-fd", "1", "--yes", *options, "--quick-generate-key", name, algorithm,
                     usage, lifetime, time=KEYS_MADE).stdout.decode()
        self.fingerprint = status.partition("KEY_CREATED ")[2].split()[1]
        self.public = self.export()

    def export(self, what="--export"):
        return run("--armor", what, self.fingerprint).stdout.decode()

    def sign(self, data, time=None, options=()):
        """An armoured, detached signature."""
        return run("--armor", "--local-user", self.fingerprint, *options, "--detach-sign",
                   feed=data, time=time).stdout

    def revoke(self):
        """Imports the certificate that gpg wrote with the key, so that `public` has it."""
        certificate = (home() / f"openpgp-revocs.d/{self.fingerprint}.rev").read_bytes()
        run("--import", feed=certificate.replace(b":-----BEGIN", b"-----BEGIN"))
        self.public = self.export()


@functools.cache
def key(name):
    """This process's Ed25519 key of that name. Do not revoke it: other tests share it."""
    return Key(name)


class Keyring:
    """Armoured public keys, and no others, to verify by."""

    def __init__(self, armoured):
        self.path = Path(tempfile.mkdtemp(dir=home())) / "keys.gpg"
        self.path.write_bytes(run("--dearmor", feed=armoured.encode()).stdout)

    def verify(self, data, signature, time=None):
        """The class of the one good signature: "00" for binary, "01" for text. Otherwise None."""
        with tempfile.NamedTemporaryFile(dir=home()) as file:
            file.write(signature)
            file.flush()
            done = run("--no-default-keyring", "--keyring", self.path, "--status-fd", "1",
                       "--verify", file.name, "-", feed=data, time=time, check=False)
        valid = [line.split() for line in done.stdout.splitlines() if b" VALIDSIG " in line]
        good = done.returncode == 0 and b" GOODSIG " in done.stdout and len(valid) == 1
        return valid[0][10].decode() if good else None
