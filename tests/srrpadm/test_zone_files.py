"""Zone files as people have them, in the records setting and in import-zone. BIND is the judge."""

from srrpadm.test_import import ImportCase
from srrpadm.test_zone import ZoneCase, records_of, run_tool

HEX = "AB" * 32
APEX = "$TTL 3600\n@ SOA localhost. hostmaster 1 2 3 4 5\n@ NS localhost.\n"


def as_bind_reads(path):
    """The records in BIND's own spelling, but for the SOA and the default name server."""
    text = run_tool("named-checkzone", "-q", "-i", "none", "-D", "-o", "-", "example", path,
                    cwd=path.parent)
    return sorted(record for record in records_of(text)
                  if " SOA " not in record and not record.endswith(" NS localhost."))


class OwnRecords(ZoneCase):
    def setUp(self):
        self.registry = self.make_registry(registrars=())

    def test_a_record_reaches_the_zone_unchanged(self):
        text = "".join(f"r{number} {data}\n" for number, data in enumerate([
            r"TYPE65280 \# 0", r"TYPE65280 \# 3 ab cdEF", r"A \# 4 C0000201", r"NULL \# 0",
            "TYPE1 192.0.2.1", "CLASS1 1h30m MX 65535 @", "MX 010 mail", "CAA 255 issue ca.test",
            'CAA 0 issue ""', f"DS 1 ECDSAP256SHA256 SHA-256 {HEX[:31]} {HEX[31:]}",
            f"DS 1 nsec3rsasha1 sha1 {HEX[:40]}", "DS 1 13 99 AB", "CDS 0 0 0 00",
            "DNSKEY 257 3 ED25519 AAAA BBBB", f"TLSA 3 1 1 {HEX}", "TLSA 3 1 0 ABCD",
            f"SSHFP 4 2 {HEX}", r'TXT a "b ;(c" "d\"e" f\ g "h\\" "" "ü"', f'TXT "{"a" * 255}" b',
            'HINFO "a b" c', "SRV 0 65535 1 .", 'NAPTR 1 2 "u" "E2U+sip" "!^.*$!sip:a@b!" .',
            'URI 10 1 "https://a.test/"', "LOC 52 22 N 4 E -2m", "LOC 90 S 4 53 32.25 W 1.5m 15m",
            'HTTPS 1 . alpn="h2,h3" port=443 mandatory=port ipv6hint=2001:db8::1', "SVCB 0 pool",
            "HTTPS 1 . mandatory=key1 alpn=h2", "LOC 52 22 23 N 4 53 32 E +2m", "CERT 0 1 8 AAAA",
            "APL 1:192.0.2.0/24 !2:ff00::/8", "APL", "IPSECKEY 10 3 2 gateway AAAA",
            "IPSECKEY 10 1 2 192.0.2.1 AAAA", "CERT PKIX 1 RSASHA256 AAAA", "CSYNC 1 3 A NS",
            r"CNAME a\.b\032c\$d"])) + "\\$x TXT a\n\\@ TXT b\n"
        self.own_records(text)
        self.zone()
        (self.registry.folder / "plain").write_text(APEX + text)
        self.assertEqual(as_bind_reads(self.registry.folder / "checked.zone"),
                         as_bind_reads(self.registry.folder / "plain"))

    def test_unicode_names_and_a_type_that_name_servers_may_not_know(self):
        self.own_records("_dmarc.Bücher CNAME bücher.test.\n*._dsync DSYNC CDS NOTIFY 5359 a\n")
        self.assertEqual(self.zone(), [
            "_dmarc.xn--bcher-kva.example. CNAME xn--bcher-kva.test.",
            r"*._dsync.example. TYPE66 \# 16 003b0114ef0161076578616d706c6500"])

    def test_one_that_would_be_changed_or_spoil_the_zone_is_refused_with_its_line(self):
        for record, cause in {
                "x MX 70000 m": "0 to 65535", "x MX -1 m": "0 to 65535",
                "x SRV 0 0 65536 m": "0 to 65535", 'x CAA 256 issue "a"': "0 to 255",
                "x DNSKEY 70000 3 13 AAAA": "0 to 65535", f"x TLSA 259 1 1 {HEX}": "0 to 255",
                "x CERT 70000 1 8 AAAA": "0 to 65535", "x CSYNC 4294967296 3 A": "4294967295",
                "x IPSECKEY 300 1 2 192.0.2.1 AAAA": "0 to 255", "x CSYNC 1 3 FOO": "FOO",
                f"x DS 1 13 2 {HEX[1:]}": "63 hex", f"x TLSA 3 1 1 {HEX[1:]}": "63 hex",
                f"x DS 1 13 2 {HEX[2:]}": "not 62", f"x TLSA 3 1 1 {HEX[2:]}": "not 62",
                f"x SSHFP 1 2 {HEX[2:]}": "not 62", f"x ZONEMD 1 1 1 {HEX}": "not 64",
                r"x DS \# 5 00010d02ab": "not 2", r"x A \# 5 0102030405": "bytes",
                r"x A \# 0": "missing", r"x MX \# 2 0001": "missing", "x TYPE65280": "RFC 3597",
                r"x TYPE65537 \# 4 01020304": "type", r"x ANY \# 0": "message", "x MD m": "MX",
                f"x CNAME {'.'.join(['a' * 62] * 4)}": "name", "x APL 1:192.0.2.0/300": "/24",
                "x LOC 52 70 N 4 E 0m": "latitude", "x LOC 52 N 400 E 0m": "longitude",
                "x LOC 52 N 4 E": "altitude", "x HTTPS 1 . port=70000": "65535",
                "x HTTPS 1 . port=1 port=2": "twice", "x HTTPS 1 . no-default-alpn": "alpn",
                'x NAPTR 1 2 "u" "s" "!a!b" .': "PATTERN", "x 4294967296 TXT a": "TTL",
                "x 9999w TXT a": "TTL", "x 2147483648 TXT a": "TTL", "*.x NS m.test.": "wildcard",
                "old DNAME b.test.": "one DNAME", "x.old TXT a": "below a DNAME",
                "@ DNAME a.test.": "below a DNAME"}.items():
            with self.subTest(record):
                self.own_records(f"; mine\nold DNAME a.test.\n{record}\n")
                done = self.registry.admin("zone", "example", status=1)
                self.assertIn(cause, done.stderr.partition("own:3: ")[2], done)
                self.assertEqual(done.stdout, "")

    def test_in_a_record_of_several_lines_the_line_of_the_fault_is_named(self):
        self.own_records("x SRV ( 0\n 0 ; the weight\n 70000\n m )\n")
        self.assertIn("own:3: ", self.registry.admin("zone", "example", status=1).stderr)

    def test_an_included_file_is_found_from_any_folder(self):
        folder = self.registry.folder / "zones"
        folder.mkdir()
        (folder / "main").write_text("$INCLUDE mail\n")
        (folder / "mail").write_text("$GENERATE 1-2 @ MX \"$ mx$.test.\"\n")
        self.registry.configure(zones={"example": {"records": "zones/main"}})
        self.assertEqual(self.zone(), ["example. MX 1 mx1.test.", "example. MX 2 mx2.test."])


class Imports(ImportCase):
    def write(self, name, text):
        path = self.registry.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(text)

    def assert_read_as_by_bind(self, text, count):
        self.assertIn(f"imported: {count},", self.load(APEX + text).stdout)
        self.zone()
        written, given = (sorted(map(str.lower, as_bind_reads(self.registry.folder / name)))
                          for name in ("checked.zone", "in.zone"))
        self.assertEqual(written, given)

    def test_included_files(self):
        self.write("parts/one", "b NS ns.b\n$INCLUDE parts/two b\n  NS ns.host.test.\n"
                                "$ORIGIN c.example.\n@ NS ns.host.test.\n")
        self.write("parts/two", "ns A 192.0.2.1\n")
        self.write("my list", "@ NS ns.host.test.\n")
        self.assert_read_as_by_bind('a NS ns1.host.test.\n$INCLUDE parts/one ; more\n'
                                    '  NS ns2.host.test.\n$include "my list" d\ne NS ns.b\n', 5)

    def test_an_included_file_starts_with_the_last_owner(self):
        self.write("more", "  NS ns2.host.test.\n")
        self.assert_read_as_by_bind("a NS ns1.host.test.\n$INCLUDE more\n", 1)

    def test_a_fault_or_a_note_in_an_included_file_names_that_file(self):
        self.write("part", "\nb MX 1 m\nb NS ns.host.test.\n")
        self.assertRegex(self.load("$INCLUDE part\n").stdout, r"part:2: skipped b.example MX")
        for text, cause in (("\nb NS\n", "part:2: .*missing"), ("$INCLUDE part\n", "itself"),
                            ("$INCLUDE /dev/zero\n", "part:1: .*no file")):
            self.write("part", text)
            self.assertRegex(self.load("c NS ns.host.test.\n$INCLUDE part\n", status=1).stderr,
                             cause)
        self.assertEqual(list(self.clusters()), ["b.example"])

    def test_generated_records(self):
        self.assert_read_as_by_bind(
            "$GENERATE 8-12/2 d$ NS ns.d$\n$GENERATE 8-12/2 ns.d$ 60 IN A 192.0.2.${-7}\n"
            "$GENERATE 9-10 x${0,3}-${1,0,x}-${8,4,o}-${0,2,X} NS ${250,0,n}.${0,5,N}.test.\n"
            f'$GENERATE 8-8 d$ DS "$ 13 2 {HEX}"\n', 5)
        for bad in "5-1 d$ NS a.test.", "1 d$ NS a.test.", "1-2 d${1 NS a.test.", "1-2 d$ NS", \
                "0-1 d${-1} NS a.test.", "0-2000000000 d$ NS a.test.", "250-256 d A 192.0.2.$":
            with self.subTest(bad):
                self.assertIn("in.zone:2: ", self.load(f"\n$GENERATE {bad}\n", status=1).stderr)

    def test_mnemonics(self):
        self.assert_read_as_by_bind(
            f"a CLASS1 TYPE2 ns.host.test.\na DS 1 ECDSAP256SHA256 SHA-256 {HEX}\n"
            f"a DS 2 nsec3rsasha1 sha1 {HEX[:40]}\na DS 3 ED25519 SHA384 {HEX}{HEX[:32]}\n", 1)

    def test_types_that_are_no_part_of_a_delegation_stop_nothing(self):
        others = ["_dsync DSYNC CDS NOTIFY 5359 scanner", "@ RESINFO qnamemin", '@ WALLET "a" "b"',
                  "@ HTTPS 1 . tls-supported-groups=29", "@ CAA 0 issue ca.test"]
        printed = self.load("".join(f"{line}\n" for line in [*others, "a NS ns.host.test."])).stdout
        for number, line in enumerate(others, 1):
            self.assertRegex(printed, f"in.zone:{number}: skipped \\S+ {line.split()[1]}: ")
        self.assertEqual(self.zone(), ["a.example. NS ns.host.test."])

    def test_unicode_names(self):
        text = "Bücher NS ns.bücher\n$ORIGIN bücher.example.\nns A 192.0.2.1\n"
        for encoding in "utf-8", "latin-1":
            self.setUp()
            self.load(text.encode(encoding))
            self.assertEqual(self.zone(), ["xn--bcher-kva.example. NS ns.xn--bcher-kva.example.",
                                           "ns.xn--bcher-kva.example. A 192.0.2.1"])

    def test_what_dig_prints_of_a_signed_transfer(self):
        soa = "example.\t60\tIN\tSOA\ta.test. h.test. 7 2 3 4 5\n"
        tsig = "key.\t\t0\tANY\tTSIG\thmac-sha256. 1893456000 300 32 AAAA 4711 NOERROR 0 \n"
        start = f"\n; <<>> DiG <<>> axfr example\n{soa}a.example.\t60\tIN\tNS\tns.test.\n{tsig}"
        self.assertRegex(self.load(f"{start}; Transfer failed.\n", status=1).stderr,
                         "in.zone:6: the transfer .* failed")
        printed = self.load(f"{start}b.example. 60 IN NS ns.test.\n{soa}{tsig};; XFR size: 4\n")
        self.assertEqual(printed.stdout, "domains imported: 2, there already: 0, skipped: 0\n")

    def test_a_digest_that_lacks_a_digit_is_not_padded(self):
        self.assertRegex(self.load(f"a NS ns.test.\na DS 1 13 2 {HEX[1:]}\n", status=1).stderr,
                         "in.zone:2: .*63 hexadecimal digits")

    def test_glue_and_algorithms_that_the_rules_refuse_are_skipped(self):
        printed = self.load(f"a NS ns.a\nns.a A 0.0.0.0\nns.a AAAA fe80::1\nns.a A 192.0.2.1\n"
                            f"a DS 1 99 2 {HEX}\n").stdout
        for cause in ":2: .*unspecified", ":3: .*link-local", ":5: .*ds-algorithms":
            self.assertRegex(printed, cause)
        self.assertEqual(self.zone(), ["a.example. NS ns.a.example.", "ns.a.example. A 192.0.2.1"])

    def test_a_ds_of_an_assigned_algorithm_is_kept_whatever_the_setting(self):
        self.registry.configure(ds_algorithms="13")
        self.assertRegex(self.load(f"a NS ns.test.\na DS 1 8 2 {HEX}\n").stdout,
                         "in.zone:2: the DS of a.example is kept, but .*ds-algorithms")
        self.assertIn(f"a.example. DS 1 8 2 {HEX}", self.zone())


class SecondImport(ImportCase):
    FIRST = (f"a NS ns1.host.test.\nb NS ns1.host.test.\nb DS 1 13 2 {HEX}\nc NS ns.c\n"
             "ns.c A 192.0.2.1\nsame NS ns1.host.test.\n")
    SECOND = (f"a NS ns2.host.test.\na DS 2 13 2 {HEX}\nb NS ns1.host.test.\nc NS ns.c\n"
              "ns.c A 192.0.2.2\nsame NS ns1.host.test.\nnew NS ns2.host.test.\n")
    CHANGES = [f"a.example: NS from ns1.host.test to ns2.host.test; DS from none to 2 13 2 {HEX}",
               f"b.example: DS from 1 13 2 {HEX} to none",
               "c.example: the glue of ns.c.example from 192.0.2.1 to 192.0.2.2"]

    def setUp(self):
        super().setUp()
        self.load(self.FIRST)

    def test_each_difference_is_named_and_left(self):
        before = self.zone()
        done = self.load(self.SECOND)
        self.assertEqual(done.stdout.splitlines(), [
            *(f"the file would change {change}" for change in self.CHANGES),
            "domains imported: 1, there already: 1, skipped: 0, different: 3"])
        self.assertIn("--update", done.stderr)
        self.assertCountEqual(self.zone(), [*before, "new.example. NS ns2.host.test."])

    def test_update_gives_what_a_first_import_would(self):
        before = self.dump()
        self.assertIn("to update: 3", self.load(self.SECOND, "--update", "--dry-run").stdout)
        self.assertEqual(self.dump(), before)
        self.assertEqual(self.load(self.SECOND, "--update").stdout.splitlines(), [
            *(f"updated {change}" for change in self.CHANGES),
            "domains imported: 1, there already: 1, skipped: 0, updated: 3"])
        self.assertIn("there already: 5, skipped: 0\n", self.load(self.SECOND).stdout)
        self.assertIn("NS from ns1", self.registry.admin("domain", "history", "a.example").stdout)
        self.assertEqual(len(self.registry.srrp("LIST MESSAGES").all("message")), 3)
        updated = self.zone()
        ImportCase.setUp(self)
        self.load(self.SECOND)
        self.assertEqual(updated, self.zone())

    def test_update_passes_over_locks_and_redemption(self):
        self.registry.configure(redemption_period=30)
        self.registry.admin("domain", "lock", "a.example", "--reason", "dispute")
        self.registry.srrp("DELETE DOMAIN", domain_name="b.example", expect=200)
        self.registry.admin("host", "lock", "ns.c.example", "--reason", "dispute")
        before = self.zone()
        self.assertRegex(self.load(self.SECOND, "--update").stdout,
                         "(?s)a.example.*is locked.*b.example.*redemption.*c.example.*hosts is "
                         "locked.*skipped: 0, different: 3")
        self.assertCountEqual(self.zone(), [*before, "new.example. NS ns2.host.test."])

    def test_update_takes_no_skipped_record_for_a_removed_one(self):
        before = self.zone()
        typos = (f"a NS ns_1.host.test.\na NS ns2.host.test.\nb NS ns1.host.test.\n"
                 f"b DS 1 13 2 {HEX[2:]}\nc NS ns.c\nns.c A 0.0.0.0\nns.c A 192.0.2.2\n")
        printed = self.load(typos, "--update").stdout
        self.assertEqual(printed.count("not updated, because one of its records was skipped"), 3)
        self.assertEqual(self.zone(), before)

    def test_delegations_that_a_whole_zone_no_longer_has_are_named(self):
        self.assertEqual(self.load("same NS ns1.host.test.\n").stderr, "")
        self.assertIn("the file lacks, and that stay in the zone: 3 (a.example, b.example, c.ex",
                      self.load(f"{APEX}same NS ns1.host.test.\n").stderr)


class Takeover(ImportCase):
    TEXT = ("a NS ns1.gone\na NS ns2.gone\nns1.gone A 192.0.2.1\nb NS ns.never\nc NS ns.d\n"
            "d NS ns.host.test.\ne NS ns.blocked\nf NS ns.taken\nblocked NS ns.unused\n")

    def test_a_free_parent_of_a_name_server_is_named_with_the_command_that_helps(self):
        self.registry.admin("block", "add", "blocked")
        self.load("taken NS ns.host.test.\n", registrar="beta")
        dry = self.load(self.TEXT, "--dry-run").stderr
        warnings = self.load(self.TEXT).stderr.splitlines()
        self.assertEqual(warnings, dry.splitlines())
        self.assertEqual(len(warnings), 2, warnings)
        for warning, (parent, user) in zip(warnings, [("gone", "a"), ("never", "b")]):
            self.assertIn(f"register {parent}.example and take over {user}.example", warning)
            self.registry.admin(*warning.partition("run: srrpadm ")[2].split())
            self.registry.srrp("CREATE DOMAIN", domain_name=f"{parent}.example", expect=409)
        self.assertEqual(self.load(self.TEXT).stderr, "")

    def test_also_in_another_zone_of_the_registry(self):
        self.registry.configure(zones={"other": {"labels": "1-2"}})
        self.assertIn("register gone.other and take over a.example",
                      self.load("a NS ns.x.gone.other.\n").stderr)
