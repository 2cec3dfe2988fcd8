"""The manuals and the completion name all that the programs have."""

import re
import shlex
import tempfile
import unittest
from pathlib import Path

from harness.deployment import run, sandbox

SOURCE = sandbox.SOURCE
PROGRAMS = ["srrp", "srrpd", "srrpadm"]
OPTION = r"--[a-z][a-z-]+"


def manual(name):
    return (SOURCE / f"docs/{name}.md").read_text()


def terms(name):
    """The first cell of each row of the manual's tables."""
    return re.findall(r"(?m)^\| (.*?) \|", manual(name))


def help_of(program):
    return run(sandbox.BUILD / program, "--help").stdout


def admin_commands():
    """Each command's words, and its options."""
    lines = re.findall(r"(?m)^  ([a-z][a-z-]*(?: [a-z][a-z-]*)?)(.*)", help_of("srrpadm"))
    assert len(lines) > 25, lines
    return {words: set(re.findall(OPTION, rest)) for words, rest in lines}


def protocol_commands():
    table = (SOURCE / "srrpd/srrp/commands.c").read_text()
    commands = re.findall(r'\{"([A-Z]+ [A-Z]+)",', table)
    assert len(commands) > 14, commands
    return commands


def complete(line):
    """What Tab offers at the end of the line: words, or FILES."""
    words = re.findall(r"[=:]|[^ =:]+", line) + [""] * line.endswith(" ")
    program = words[0]
    script = f"""
        compopt() {{ [[ $2 != default ]] || echo FILES; }}
        . {shlex.quote(str(SOURCE / "completion" / program))}
        COMP_WORDS=({shlex.join(words)}) COMP_CWORD={len(words) - 1}
        read -r _ _ function _ < <(complete -p {program})
        "$function" {shlex.join([program, words[-1].strip("=:"), words[-2]])}
        echo "${{COMPREPLY[@]}}"
    """
    done = run("bash", "-c", script, environment={"PATH": f"{sandbox.BUILD}:/usr/bin:/bin"})
    assert done.stderr == "", done
    return set(done.stdout.split())


class Manuals(unittest.TestCase):
    def test_every_option_and_no_other(self):
        for program in PROGRAMS:
            with self.subTest(program):
                self.assertEqual(set(re.findall(OPTION, " ".join(terms(program)))),
                                 set(re.findall(OPTION, help_of(program))))

    def test_every_variable_of_the_client(self):
        self.assertEqual(set(re.findall(r"SRRP_\w+", manual("srrp"))),
                         set(re.findall(r"SRRP_\w+", help_of("srrp"))))

    def test_every_command_with_its_options(self):
        section = "".join(re.findall(r"(?s)\| Term \|(.*?\n)\n", manual("srrpadm")))
        shared = set(re.findall(rf"(?m)^\| `({OPTION})", section))
        rows = re.findall(r"(?m)^\| `([a-z][a-z-]*(?: [a-z][a-z-]*)?)(.*?)` \|",
                          re.sub(r"(?ms)^\| `on-expiry`.*?\n\n", "", manual("srrpadm")))
        documented = {words: set(re.findall(OPTION, rest)) | (shared if "TERM" in rest else set())
                      for words, rest in rows}
        self.assertEqual(documented, admin_commands())

    def test_every_setting_with_its_section_and_default(self):
        with tempfile.TemporaryDirectory() as folder:
            config = Path(folder) / "srrpd.conf"
            run(sandbox.BUILD / "srrpadm", "-c", config, "init", "--zone", "example", check=True)
            written = re.findall(r"(?m)^(?:\[(\w+)|;([a-z0-9-]+ =.*))", config.read_text())
        documented = re.findall(r"section `\[(\w+)|\n\| `(.*?)` \|", manual("configuration"))
        self.assertGreater(len(written), 40)
        self.assertEqual(documented, written)

    def test_every_protocol_command(self):
        for command in protocol_commands():
            self.assertIn(f"`{command}`", terms("protocol"))

    def test_links_lead_somewhere(self):
        for page in (SOURCE / "docs").glob("*.md"):
            for target, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text()):
                with self.subTest(page=page.name, target=target, anchor=anchor):
                    file = page.parent / target if target else page
                    self.assertTrue(file.exists())
                    if anchor:
                        headings = re.findall(r"(?m)^#+ (.*)", file.read_text().lower())
                        self.assertIn(anchor, [re.sub(r"[^\w -]", "", heading).replace(" ", "-")
                                               for heading in headings])

    def test_the_package_has_the_programs_version(self):
        version = run(sandbox.BUILD / "srrpd", "--version").stdout.split()[1]
        self.assertEqual((SOURCE / "debian/changelog").read_text().split()[1], f"({version})")


class Completion(unittest.TestCase):
    def test_every_option(self):
        for program in ("srrp", "srrpd"):
            self.assertEqual(complete(f"{program} -"), set(re.findall(OPTION, help_of(program))))

    def test_every_command_with_its_options(self):
        for command, options in admin_commands().items():
            with self.subTest(command):
                *group, last = command.split()
                self.assertIn(last, complete(" ".join(["srrpadm", *group, ""])))
                self.assertEqual(complete(f"srrpadm {command} -"),
                                 options | {"--config", "--help", "--version"})

    def test_every_protocol_command_and_no_other(self):
        self.assertCountEqual([f"{verb} {noun}".upper() for verb in complete("srrp ")
                               for noun in complete(f"srrp {verb} ")], protocol_commands())

    def test_lines_as_people_type_them(self):
        for line, expected in {
            "srrpadm -c zone reg": "registrar",
            "srrpadm --config=my.conf registrar su": "suspend",
            "srrpadm -c ": "FILES",
            "srrpadm backup ": "FILES",
            "srrpadm import-escrow full.xml ": "FILES",
            "srrpadm zone example -o ": "FILES",
            "srrpadm domain lock a.example --reason ": "",
            "srrpadm domain delete a.example --reason abuse --f": "--force",
            "srrpd --protocol ": "srrp rrp whois epp srs rdap",
            "srrpd --tls=": "none proxy",
            "srrpd -c ": "FILES",
            "srrp --server host:6480 --json cr": "create",
            "srrp --server=host QUERY d": "domain",
            "srrp --credentials ": "FILES",
            "srrp --timeout ": "",
            "srrp set expire domain-name=a.example ex": "expire-date=",
            "srrp query domain domain-name=": "",
            "srrp query domain domain-name=ge": "",
            "srrp status server ": "",
        }.items():
            with self.subTest(line):
                self.assertEqual(complete(line), set(expected.split()))
