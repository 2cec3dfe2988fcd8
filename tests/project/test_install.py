"""make install and make uninstall."""

import os
import re
import tempfile
import unittest
from pathlib import Path

from harness.deployment import run, sandbox

PAGES = ["srrp.1", "srrpd.conf.5", "srrp.7", "rrp.7", "srs.7", "srs-billing.7", "srs-jobs.7",
         "epp.7", "epp-extensions.7", "rdap.7", "srrpd.8", "srrpadm.8"]


def make(*arguments):
    """`-o all` installs the programs under test as they are."""
    done = run("make", "-s", "-C", sandbox.SOURCE, "-o", "all", f"BUILD={sandbox.BUILD}",
               *arguments, environment={"MAKEFLAGS": ""}, umask=0o077)
    assert done.returncode == 0, done


class Installed(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        cls.prefix = cls.folder / "prefix"
        make("install", f"PREFIX={cls.prefix}")

    def test_the_programs_serve_a_request(self):
        config = self.folder / "srrpd.conf"
        config.write_text("[registry]\nlog = log\n[zone example]\n")
        admin = (self.prefix / "sbin/srrpadm", "-c", config)
        run(*admin, "init", check=True)
        secret = run(*admin, "registrar", "add", "alpha").stdout
        request = f"CREATE DOMAIN SRRP/1.0\nregistrar-id=alpha\n{secret}domain-name=a.example\n"
        done = run(self.prefix / "sbin/srrpd", "-c", config, feed=request)
        self.assertEqual(done.stdout[:3], "200", done)
        self.assertIn("a.example", run(*admin, "domain", "list").stdout)
        self.assertRegex(run(self.prefix / "bin/srrp", "--version").stdout, r"^srrp \d")

    @unittest.skipUnless((sandbox.BUILD / "srrpd-postgresql.so").exists(), "no PostgreSQL support")
    def test_the_postgresql_module_is_found(self):
        config = self.folder / "postgresql.conf"
        config.write_text(f"[registry]\ndatabase = postgresql:///?host={self.folder}\n[zone a]\n")
        done = run(self.prefix / "sbin/srrpadm", "-c", config, "registrar", "list")
        self.assertIn(f"{self.folder}/.s.PGSQL", done.stderr)

    @unittest.skipUnless((sandbox.BUILD / "srrpd-openpgp.so").exists(), "no OpenPGP support")
    def test_the_openpgp_module_is_found(self):
        config = self.folder / "openpgp.conf"
        config.write_text("[zone a]\n")
        done = run(self.prefix / "sbin/srrpadm", "-c", config, "srs-key", "create")
        self.assertIn("BEGIN PGP PUBLIC KEY BLOCK", done.stdout, done)

    def test_the_ready_files_name_the_installed_programs(self):
        text = "".join(file.read_text() for file in (self.prefix / "share/srrpd").rglob("*")
                       if file.is_file())
        programs = set(re.findall(r"[\w/.-]*/(?:s?bin/srrp\w*|libexec/srrpd/[\w-]+)", text))
        self.assertEqual(programs, {f"{self.prefix}/{place}" for place in (
            "bin/srrp", "sbin/srrpd", "sbin/srrpadm", "libexec/srrpd/start-stunnel")})
        self.assertTrue(all(os.access(program, os.X_OK) for program in programs))

    def test_everyone_can_read_it_whatever_the_umask(self):
        for path in self.prefix.rglob("*"):
            self.assertIn(path.stat().st_mode & 0o777, (0o644, 0o755), path)

    def test_the_manual_pages_render(self):
        for page in PAGES:
            with self.subTest(page):
                file = self.prefix / f"share/man/man{page[-1]}/{page}"
                done = run("groff", "-k", "-man", "-wall", "-Tascii", "-P-cbou", file)
                self.assertEqual((done.returncode, done.stderr), (0, ""))
                self.assertRegex(done.stdout, rf"\nNAME\n +{page[:-2]} - \w")
                self.assertNotRegex(done.stdout, r"`|\*\*|\]\(|\|--|\n +\| ")
                self.assertLessEqual(max(map(len, done.stdout.splitlines())), 80)

    def test_no_word_of_a_table_is_lost(self):
        source = (sandbox.SOURCE / "docs/srrpadm.md").read_text()
        rows = re.findall(r"(?m)^\|.*\n(?!\|-)", re.sub(r"\]\(.*?\)", "]", source))
        page = run("groff", "-k", "-man", "-Tascii", "-P-cbou",
                   self.prefix / "share/man/man8/srrpadm.8").stdout
        self.assertGreater(len(rows), 40)
        self.assertFalse(set(re.findall(r"\w+", "".join(rows))) - set(re.findall(r"\w+", page)))


class Staged(unittest.TestCase):
    def test_nothing_is_written_to_the_build(self):
        """Root may install what another user built, and several installs may run at once."""
        build, scratch, stage = (Path(self.enterContext(tempfile.TemporaryDirectory()))
                                 for _ in range(3))
        programs = [build / program.name for program in sandbox.BUILD.glob("srrp*")]
        for program in programs:
            program.symlink_to(sandbox.BUILD / program.name)
        make("install", f"BUILD={build}", f"TMPDIR={scratch}", f"DESTDIR={stage}")
        self.assertCountEqual([page.name for page in stage.rglob("man?/*")], PAGES)
        self.assertCountEqual([*build.iterdir(), *scratch.iterdir()], programs)

    def test_destdir_and_uninstall(self):
        stage = Path(self.enterContext(tempfile.TemporaryDirectory())) / "a stage"
        prefix = stage / "opt/registry"
        neighbours = [prefix / "bin/other", prefix / "share/srrpd/cron/own"]
        for file in neighbours:
            file.parent.mkdir(parents=True)
            file.touch()
        places = (f"DESTDIR={stage}", "PREFIX=/opt/registry")
        make("install", *places)
        self.assertEqual(os.listdir(stage), ["opt"])
        self.assertIn("= /opt/registry/sbin/srrpd\n",
                      (prefix / "share/srrpd/stunnel/srrp.conf").read_text())
        self.assertCountEqual(os.listdir(prefix / "share/bash-completion/completions"),
                              ["srrp", "srrpd", "srrpadm"])
        make("uninstall", *places)
        self.assertCountEqual([path for path in stage.rglob("*") if path.is_file()], neighbours)
        self.assertEqual(list(stage.rglob("srrpd")), [prefix / "share/srrpd"])
