"""What the compiler and linker flags must have done to the programs, and what srrpd loads."""

import re
import unittest

import harness
from harness import postgresql
from harness.deployment import run, sandbox

PROGRAMS = ("srrpd", "srrpadm", "srrp")


def readelf(option, program):
    done = run("readelf", "--wide", option, sandbox.BUILD / program, environment={"LC_ALL": "C"})
    assert done.returncode == 0, done
    return done.stdout


def is_sanitized():
    return "__asan_init" in readelf("--dyn-syms", "srrpd")


class Hardening(unittest.TestCase):
    def assert_all(self, option, pattern):
        for program in PROGRAMS:
            with self.subTest(program):
                self.assertRegex(readelf(option, program), pattern)

    def test_position_independent(self):
        self.assert_all("--dynamic", r"\(FLAGS_1\).* PIE")

    def test_full_relro(self):
        self.assert_all("--program-headers", "GNU_RELRO")
        self.assert_all("--dynamic", r"\(FLAGS\).* BIND_NOW")

    def test_the_stack_is_not_executable(self):
        self.assert_all("--program-headers", r"GNU_STACK( +0x\w+){5} RW +0")

    def test_stack_protector(self):
        self.assert_all("--dyn-syms", "__stack_chk_fail")

    def test_fortified(self):
        if is_sanitized():
            self.skipTest("a sanitized build is not fortified")
        self.assert_all("--dyn-syms", r"__\w+printf_chk")


class Libraries(harness.TestCase):
    """What the dynamic linker loads while srrpd serves, which ldd would not show of a dlopen."""

    OPTIONAL = {"libssl", "libcrypto", "libpq", "librnp"}

    def loaded_while_serving(self, registry):
        trace = {"LD_DEBUG": "files", "LD_DEBUG_OUTPUT": str(registry.folder / "linker")}
        login = f"session\n-Id:alpha\n-Password:{registry.secrets['alpha']}\n.\n".encode()
        for protocol, request, answer in (
                ("srrp", registry.message("CREATE DOMAIN", domain_name="bücher.example"), b"200 "),
                ("rrp", login, b"200 "), ("whois", "bücher.example\n".encode(), b"Domain Name")):
            self.assertIn(answer, registry.request(request, protocol, **trace))
        text = "".join(path.read_text() for path in registry.folder.glob("linker.*"))
        return set(re.findall(r"file=\S*?(lib\w+)[.\w-]*\.so", text))

    def test_on_berkeley_db_neither_openssl_nor_libpq(self):
        loaded = self.loaded_while_serving(self.make_registry())
        self.assertIn("libc", loaded)
        self.assertEqual(self.OPTIONAL & loaded, set())

    def test_on_postgresql_the_same_trace_shows_libpq(self):
        self.assertIn("libpq", self.loaded_while_serving(self.enterContext(postgresql.Registry())))
