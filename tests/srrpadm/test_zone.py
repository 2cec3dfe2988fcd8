"""srrpadm zone. Each zone that a test reads must load in BIND's and NSD's checkers."""

import os
import pty
import re
import resource
import shutil
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor

import harness

DS = "12345 13 2 " + "AB" * 32


def tool(name):
    return shutil.which(name, path=os.environ["PATH"] + ":/usr/sbin") or name


def run_tool(name, *arguments, **options):
    done = subprocess.run([tool(name), *map(str, arguments)], capture_output=True, text=True,
                          timeout=harness.PATIENCE, **options)
    assert done.returncode == 0, f"{name}: {done.stdout[-2000:]}{done.stderr[-2000:]}"
    return done.stdout


def serial_of(text):
    return int(text.split()[6])


def records_of(text):
    """Each record as "OWNER TYPE DATA", from lines that all have an owner, a TTL and a class."""
    return [" ".join([words[0], *words[3:]]) for words in map(str.split, text.splitlines())
            if words and not words[0].startswith(";")]


def server_lines(*servers):
    """SRRP's lines. Each server is a name and its addresses."""
    return [f"ns{number}-{'address' if place else 'name'}={word}"
            for number, server in enumerate(servers, 1)
            for place, word in enumerate(server.split())]


class ZoneCase(harness.TestCase):
    def zone(self, name="example"):
        """The records, but for the SOA and the default name server."""
        path = self.registry.folder / "checked.zone"
        self.registry.admin("zone", name, "--force", "-o", path)
        run_tool("named-checkzone", "-i", "local", name, path)
        run_tool("nsd-checkzone", name, path)
        return [record for record in records_of(path.read_text())[1:]
                if not record.endswith(" NS localhost.")]

    def create(self, name, *servers, **attributes):
        return self.registry.srrp("CREATE DOMAIN", *server_lines(*servers), domain_name=name,
                                  expect=200, **attributes)

    def own_records(self, text, zone="example", **settings):
        (self.registry.folder / "own").write_text(text)
        self.registry.configure(zones={zone: {"records": "own", **settings}})


class Content(ZoneCase):
    def setUp(self):
        self.registry = self.make_registry()

    def test_the_defaults_load_and_the_settings_reach_the_soa(self):
        self.assertEqual(self.zone(), [])
        self.registry.configure(zones={"example": {
            "name-servers": "a.nic.test b.nic.test", "hostmaster": "dns.team@nic.test", "ttl": 60,
            "refresh": 7200, "retry": 600, "expire": 864000, "negative-ttl": 30}})
        self.assertEqual(self.zone(), ["example. NS a.nic.test.", "example. NS b.nic.test."])
        self.assertRegex(self.registry.admin("zone", "Example.").stdout,
                         r"\Aexample\.\s60\sIN\sSOA\sa\.nic\.test\. dns\\\.team\.nic\.test\. \d+ +"
                         r"7200 600 864000 30\n")
        self.assertIn("other", self.registry.admin("zone", "other", status=1).stderr)

    def test_a_person_is_warned_of_the_default_name_servers(self):
        def said_on_terminal():
            ours, theirs = pty.openpty()
            with open(ours, "rb", buffering=0) as terminal, open(theirs, "wb") as errors:
                subprocess.run(self.registry.command("srrpadm", "zone", "example"), check=True,
                               stdout=subprocess.DEVNULL, stderr=errors,
                               env=self.registry.environment())
                errors.write(b"the end")
                errors.flush()
                said = b""
                while not said.endswith(b"the end"):
                    said += terminal.read(4096)
                return re.findall(rb"the zone (\S+) has localhost as a name server", said)

        self.assertEqual(said_on_terminal(), [b"example"])
        self.assertEqual(self.registry.admin("zone", "example").stderr, "")
        self.registry.configure(zones={"example": {"name-servers": "a.nic.test"}, "other": {}})
        self.assertEqual(said_on_terminal(), [])
        self.registry.configure(zones={"co.example": {}})
        self.assertEqual(said_on_terminal(), [b"co.example"])

    def test_only_active_domains_with_name_servers_and_only_their_glue(self):
        self.create("a.example", "ns.a.example 192.0.2.1 2001:DB8::1", "ns.host.test 192.0.2.9")
        self.create("bare.example")
        self.create("off.example", "ns.off.example 192.0.2.2", status="inactive")
        for name in "a", "bare", "off":
            self.registry.srrp("SET DNSSEC", domain_name=f"{name}.example", ds=DS, expect=200)
        self.assertCountEqual(self.zone(), [
            "a.example. NS ns.a.example.", "a.example. NS ns.host.test.", f"a.example. DS {DS}",
            "ns.a.example. A 192.0.2.1", "ns.a.example. AAAA 2001:db8::1"])

    def test_glue_is_the_sponsors_and_stays_while_any_delegation_uses_it(self):
        self.create("a.example", "ns1.a.example 192.0.2.1", "ns2.a.example 192.0.2.2",
                    status="inactive")
        for name in "b.example", "c.example":
            self.create(name, "ns1.a.example 192.0.2.66", registrar="beta")
        self.assertCountEqual(self.zone(), [
            "b.example. NS ns1.a.example.", "c.example. NS ns1.a.example.",
            "ns1.a.example. A 192.0.2.1"])

    def test_several_and_nested_zones_and_the_root(self):
        self.registry.configure(zones={"co.example": {}, "examples": {}, ".": {}})
        self.create("nic.co.example", "ns.nic.co.example 192.0.2.1")
        self.registry.configure(zones={"co.example": {"name-servers": "ns.nic.co.example"}})
        for name in "coop.example", "a.examples", "shop":
            self.create(name, "ns.host.test")
        inner = ["co.example. NS ns.nic.co.example.", "ns.nic.co.example. A 192.0.2.1"]
        self.assertCountEqual(self.zone("co.example"),
                              [*inner, "nic.co.example. NS ns.nic.co.example."])
        self.assertCountEqual(self.zone(), [*inner, "coop.example. NS ns.host.test."])
        self.assertEqual(self.zone("examples"), ["a.examples. NS ns.host.test."])
        self.assertCountEqual(self.zone("."), ["shop. NS ns.host.test.", "localhost. A 127.0.0.1"])

    def test_the_operators_records(self):
        self.own_records("", **{"name-servers": "a.nic.example"})
        self.assertIn("a.nic.example has no address",
                      self.registry.admin("zone", "example", status=1).stderr)
        self.own_records('a.nic A 192.0.2.1\n@ 60 TXT ( "v=spf1; -all"\n "x" ) ; none\n')
        self.assertCountEqual(self.zone(), [
            "example. NS a.nic.example.", "a.nic.example. A 192.0.2.1",
            'example. TXT "v=spf1; -all" "x"'])

    def test_a_bad_record_of_the_operators_names_its_line(self):
        for record in "www A 192.0.2", "www.test. A 192.0.2.1", "@ CNAME a.test.", \
                "@ SOA a b 1 2 3 4 5", "@ NS ns9", f"@ DS {DS}", "alias A 192.0.2.1", \
                "alias CNAME b.test.", "mail CNAME a.test.":
            self.own_records(f"; mine\nalias CNAME a.test.\nmail TXT x\n{record}\n")
            done = self.registry.admin("zone", "example", status=1)
            self.assertEqual(("own:4:" in done.stderr, done.stdout), (True, ""), done)

    def test_a_registration_neither_breaks_the_zone_nor_takes_the_operators_names(self):
        self.own_records(f"www CNAME web.test.\na.nic A 192.0.2.1\nnic DS {DS}\n")
        self.create("www.example", "www.example 192.0.2.66")
        self.create("nic.example", "a.nic.example 192.0.2.66")
        self.assertCountEqual(self.zone(), [
            "www.example. CNAME web.test.", "a.nic.example. A 192.0.2.1",
            "nic.example. NS a.nic.example.", f"nic.example. DS {DS.lower()}"])
        self.assertRegex(self.registry.admin("zone", "example").stderr,
                         "(?s)www.example is left out.*a.nic.example is left out")

    def test_no_registrar_gets_the_name_above_the_zones_own_name_servers(self):
        self.own_records("a.nic A 192.0.2.1\n", **{"name-servers": "a.nic.example"})
        self.assertIn("reserved for the name servers of the zone example",
                      self.registry.srrp("CREATE DOMAIN", domain_name="nic.example",
                                         expect=409)["text"])

    def test_the_hosts_of_a_displaced_domain_are_left_out_with_it(self):
        self.own_records("www CNAME web.test.\nnet TXT x\n")
        self.create("www.example", "login.www.example 192.0.2.66")
        self.assertEqual(self.zone(), ["www.example. CNAME web.test.", 'net.example. TXT "x"'])
        self.create("b.example", "login.www.example")
        self.registry.srrp("SET STATUS", domain_name="www.example", status="inactive", expect=200)
        self.assertCountEqual(self.zone(), ["www.example. CNAME web.test.", 'net.example. TXT "x"',
                                            "b.example. NS login.www.example."])
        self.assertEqual(self.registry.admin("zone", "example").stderr.count("is left out"), 1)

    def test_the_zones_name_server_loses_its_glue_only_to_a_record_of_its_own_name(self):
        self.create("nic.example", "a.nic.example 192.0.2.1")
        self.own_records("nic A 192.0.2.80\n", **{"name-servers": "a.nic.example"})
        self.assertCountEqual(self.zone(), ["example. NS a.nic.example.",
                                            "nic.example. A 192.0.2.80",
                                            "a.nic.example. A 192.0.2.1"])
        self.own_records("a.nic TXT x\n")
        self.assertRegex(self.registry.admin("zone", "example", status=1).stderr,
                         "(?s)a.nic.example has no address.*a.nic.example is left out")

    def test_the_zones_name_server_needs_an_address_even_below_a_delegation(self):
        self.create("nic.example", "ns.host.test")
        self.own_records("", **{"name-servers": "a.nic.example"})
        self.assertIn("a.nic.example has no address",
                      self.registry.admin("zone", "example", status=1).stderr)
        self.own_records("a.nic A 192.0.2.1\n", **{"name-servers": "a.nic.example"})
        self.registry.srrp("SET STATUS", domain_name="nic.example", status="inactive", expect=200)
        self.assertEqual(self.zone(), ["example. NS a.nic.example.", "a.nic.example. A 192.0.2.1"])

    def test_an_inner_zone_is_not_delegated_without_the_glue_that_it_needs(self):
        self.registry.configure(zones={"co.example": {"name-servers": "ns.co.example"}})
        self.assertIn("ns.co.example has no address in the zone example;",
                      self.registry.admin("zone", "example", status=1).stderr)
        self.own_records("ns.co A 192.0.2.53\n")
        self.assertEqual(self.zone(),
                         ["co.example. NS ns.co.example.", "ns.co.example. A 192.0.2.53"])

    def test_a_registrar_cannot_stop_the_zone_through_an_inner_zones_name_server(self):
        self.create("nic.example", "ns.host.test")
        self.registry.configure(zones={"co.example": {"name-servers": "a.nic.example"}})
        self.assertEqual(self.registry.admin("zone", "example").stderr, "")
        self.registry.srrp("SET STATUS", domain_name="nic.example", status="inactive", expect=200)
        self.assertIn("a.nic.example has no address",
                      self.registry.admin("zone", "example", "--force").stderr)

    def test_a_new_zone_never_takes_the_place_of_a_registered_domain(self):
        for domain, inner in ("co.example", "co.example"), ("ac.example", "lab.ac.example"):
            self.create(domain, "ns.host.test")
            self.registry.configure(zones={inner: {}})
            for name in "example", inner:
                self.assertIn(f"zone {inner} is, or lies below, the registered domain {domain};",
                              self.registry.admin("zone", name, status=1).stderr)
            self.registry.admin("domain", "delete", domain, "--reason", "It becomes a zone")
            self.assertEqual(self.zone(), [])


class Publishing(ZoneCase):
    def setUp(self):
        self.registry = self.make_registry(clock="2030-01-15 12:00:00")
        self.path = self.registry.folder / "example.zone"

    def write(self, *options, status=0):
        return self.registry.admin("zone", "example", "-o", self.path, *options, status=status)

    def serial(self):
        return serial_of(self.registry.admin("zone", "example", "--force").stdout)

    def test_the_serial_rises_with_each_change_and_only_then(self):
        serials = [self.serial()]
        for change in (lambda: self.create("a.example", "ns.host.test"),
                       lambda: self.registry.srrp("DELETE DOMAIN", domain_name="a.example"),
                       lambda: self.own_records("www A 192.0.2.1\n"),
                       lambda: self.registry.configure(zones={"example": {"retry": 60}})):
            change()
            serials.append(self.serial())
            self.registry.advance_clock(hours=-1)
        self.assertEqual(serials, sorted(set(serials)))
        self.create("bare.example")
        self.registry.advance_clock(days=1)
        self.assertEqual(self.serial(), serials[-1])

    def test_the_serial_rises_after_a_restore_even_if_it_is_ahead_of_the_clock(self):
        self.write("--last-serial", 2030011501)
        self.registry.admin("backup", self.registry.folder / "backup")
        for name in "a.example", "b.example":
            self.create(name, "ns.host.test")
            self.write()
        self.assertEqual(serial_of(self.path.read_text()), 2030011504)
        self.registry.admin("restore", self.registry.folder / "backup", "--force")
        for _ in range(2):
            self.write()
            self.assertEqual(serial_of(self.path.read_text()), 2030011505)
        self.path.unlink()
        self.assertIn("--last-serial", self.registry.admin(
            "restore", self.registry.folder / "backup", "--force").stderr)
        for last in 2030011505, 7 * 10**8:
            self.write("--last-serial", last)
            self.assertEqual(serial_of(self.path.read_text()), 2030011506)
        for bad in "4294967296", "soon":
            self.assertIn("0 to 4294967295", self.write("--last-serial", bad, status=1).stderr)

    def test_a_serial_that_a_restore_gives_out_again_is_passed_over(self):
        backup = self.registry.folder / "backup"
        self.write("--last-serial", 2030011501)
        self.registry.admin("backup", backup)
        self.create("lost.example", "ns.host.test")
        self.write()
        for options in ("--last-serial", 2030011503), ("-o", self.path):
            self.registry.admin("restore", backup, "--force")
            self.create("new.example", "ns.host.test")
            self.assertEqual(self.serial(), 2030011503)
            printed = self.registry.admin("zone", "example", *options).stdout
            self.assertEqual(serial_of(printed or self.path.read_text()), 2030011504)

    def test_the_serial_of_another_zones_file_is_not_followed(self):
        serial = self.serial()
        self.path.write_text("other. 60 IN SOA a. b. 2030011501 1 2 3 4\n")
        self.write()
        self.assertEqual(serial_of(self.path.read_text()), serial)

    def test_runs_beside_changes_give_each_serial_one_content(self):
        def change_and_print(number):
            self.create(f"d{number}.example", "ns.host.test")
            self.write()
            return self.registry.admin("zone", "example").stdout

        with ThreadPoolExecutor(3) as pool:
            zones = sorted(set(pool.map(change_and_print, range(18))), key=serial_of)
        for older, newer in zip(zones, zones[1:]):
            self.assertLess(serial_of(older), serial_of(newer))
            self.assertLess(set(records_of(older)[1:]), set(records_of(newer)[1:]))
        self.assertEqual(self.path.read_text(), zones[-1])

    def test_the_file_is_replaced_whole_and_keeps_its_mode(self):
        self.write()
        self.path.chmod(0o640)
        before = self.path.read_text()
        with self.path.open() as reader:
            self.create("a.example", "ns.host.test")
            self.write()
            self.assertEqual(reader.read(), before)
        self.assertIn("a.example.", self.path.read_text())
        self.assertEqual(self.path.stat().st_mode & 0o777, 0o640)

    def test_no_other_file_of_the_operators_is_lost(self):
        draft = self.path.with_suffix(".zone.new")
        draft.write_text("mine\n")
        self.write()
        for stream in "stdout", "stderr":
            with draft.open("a") as log:
                done = subprocess.run(
                    self.registry.command("srrpadm", "zone", "example", "-o", f"/dev/{stream}"),
                    **{"stderr": subprocess.DEVNULL, stream: log})
            self.assertEqual(done.returncode, 1)
        self.assertRegex(draft.read_text(), r"\Amine\n.*own output goes there\n\Z")

    def test_a_link_is_followed_and_never_replaced(self):
        target = self.registry.folder / "target"
        self.path.symlink_to(target)
        self.assertIn("leads to no file", self.write(status=1).stderr)
        target.touch()
        self.write()
        self.assertIn("SOA", target.read_text())

    def test_a_failed_write_leaves_the_old_file(self):
        def limit_files():
            signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
            resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

        self.write()
        before = self.path.read_text()
        self.create("a.example", "ns.host.test")
        done = subprocess.run(self.registry.command("srrpadm", "zone", "example", "-o", self.path),
                              preexec_fn=limit_files, capture_output=True)
        self.assertEqual((done.returncode, self.path.read_text()), (1, before), done)
        self.assertEqual(list(self.registry.folder.glob("example.zone*")), [self.path])

    def test_a_zone_that_shrank_by_more_than_the_limit_needs_force(self):
        for number in range(10):
            self.create(f"d{number}.example", "ns.host.test")
        self.write()
        self.registry.srrp("DELETE DOMAIN", domain_name="d0.example", expect=200)
        self.write()
        before = self.path.read_text()
        self.registry.srrp("DELETE DOMAIN", domain_name="d1.example", expect=200)
        for _ in range(2):
            self.assertRegex(self.write(status=1).stderr, "from 9 to 8.*--force")
            self.assertEqual(self.path.read_text(), before)
        self.write("--force")
        self.assertNotIn("d1.example", self.path.read_text())
        self.write()
