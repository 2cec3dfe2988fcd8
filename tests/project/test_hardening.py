"""What the compiler and linker flags must have done to the programs, as readelf shows it."""

import re
import unittest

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

    def test_the_server_loads_neither_openssl_nor_libpq(self):
        libraries = re.findall(r"(?m)^\s*(lib\w+)", run("ldd", sandbox.BUILD / "srrpd").stdout)
        self.assertIn("libc", libraries)
        self.assertEqual({"libssl", "libcrypto", "libpq"} & set(libraries), set())
