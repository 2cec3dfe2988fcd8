"""srrpadm import-escrow, with deposits of the tests' own making and with other projects' files."""

import contextlib
import csv
import gzip
import io
import os
import pty
import re
import subprocess
import tarfile
import unittest
from xml.etree import ElementTree

import harness
from harness import epp, postgresql
from harness.deposit_xml import (CREATED, EXPIRES, FIRST_OBJECT_LINE, contact, deletion, deposit,
                                 domain, header, host, made_of, postal_info, registrar, reserved,
                                 transfer)
from harness.epp_xml import RESTORE, about, ds_data, element

SAMPLES = harness.SOURCE.parent / "shared/escrow/deposits"
NOW = "2030-01-15 12:00:00"
REGISTRARS = (registrar("north"), registrar("south"))
OUTSIDE = ("ns1.dns.test", "ns2.dns.test")
HOSTS = tuple(map(host, OUTSIDE))
DS = "12345 13 2 " + "AB" * 32
KEY = made_of("secDNS", "keyData", flags=257, protocol=3, alg=15,
              pubKey="l02Woi0iS8Aa25FQkUd9RMzZHJpBoRQwAQEX1SxZJA4=")
REDEMPTION = '<rdeDomain:rgpStatus s="redemptionPeriod"/>'


class Case(harness.TestCase):
    def start(self, **options):
        self.registry = self.make_registry(**{"registrars": (), "clock": NOW, **options})
        return self.registry

    def write(self, content, name="d.xml"):
        (self.registry.folder / name).write_bytes(
            content if isinstance(content, bytes) else content.encode())
        return name

    def take(self, content, *options, status=0):
        return self.registry.admin("import-escrow", self.write(content), *options, status=status)

    def refuse(self, *arguments):
        """Returns the messages of an import that must fail, and change nothing."""
        before = self.registry.admin("dump").stdout
        said = self.registry.admin("import-escrow", *arguments, status=1).stderr
        self.assertEqual(self.registry.admin("dump").stdout, before)
        return said

    def show(self, kind, name):
        return self.registry.admin(kind, "show", name).stdout.splitlines()

    def assertShows(self, kind, name, *lines):
        shown = self.show(kind, name)
        self.assertEqual([line for line in lines if line not in shown], [], shown)

    def assertSays(self, said, *patterns):
        for pattern in patterns:
            self.assertRegex(said, pattern)

    def names(self):
        listed = self.registry.admin("domain", "list", "--csv").stdout
        return sorted(row[0] for row in list(csv.reader(io.StringIO(listed.lstrip("\ufeff"))))[1:])

    def zone(self):
        return records_of(self.registry.admin("zone", "example").stdout)

    def log_in(self, name):
        printed = self.registry.admin("registrar", "reset-auth", name).stdout
        self.registry.secrets[name] = re.search(r"registrar-auth=(.+)", printed)[1]
        return self.enterContext(epp.Client(self.registry, name))


def records_of(zone):
    """The delegations and glue of the zone example, each as its owner, type and data."""
    rows = [line.lower().split() for line in zone.splitlines() if not line.startswith((";", "$"))]
    return {(row[0], row[3], " ".join(row[4:])) for row in rows
            if row and row[0] != "example." and not row[0].endswith(".nic.example.")}


def at(index):
    """The start of a finding on the object with this index."""
    return rf"(?m)^d\.xml:{FIRST_OBJECT_LINE + index}: "


class Objects(Case):
    def test_every_value_arrives_whatever_the_order(self):
        self.start()
        voice = element("rdeContact:voice", " +64.35550100\n", x="12")
        hidden = element("rdeContact:disclose", '<contact:name type="int"/><contact:voice/>',
                         flag=0)
        street = made_of("rdeRegistrar", "addr", street="2 Quay", city="Napier", cc="NZ")
        done = self.take(deposit(
            domain("Fern.Example", element("rdeDomain:contact", "tech1", type="tech"),
                   element("rdeDomain:secDNS", ds_data(DS)),
                   transfer("rdeDomain", "clientApproved", "north", "south",
                            acDate="2030-01-14T12:00:00Z"),
                   statuses=["clientRenewProhibited"], ns=["ns.fern.example", OUTSIDE[0]],
                   registrant="ada", crRr="south", crDate="2020-02-03T17:05:06.25+13:00",
                   upRr="north", upDate="2025-01-01T00:00:00Z", trDate="2030-01-14T12:00:00Z"),
            domain("key.example", element("rdeDomain:secDNS", KEY), element(
                "rdeDomain:ns", made_of("domain", "hostAttr", hostName="ns.key.example",
                                        hostAddr="8.8.4.4"))),
            host("ns.fern.example", "8.8.8.8", "2001:4860:0::1",
                 statuses=["clientDeleteProhibited"], trDate="2030-01-14T12:00:00Z"),
            '<eppParams xmlns="urn:ietf:params:xml:ns:rdeEppParams-1.0"/>',
            HOSTS[0], contact("tech1"),
            contact("ada", postal_info("loc", name="Åda Gärtner"), voice, hidden),
            reserved("nic.example"), REGISTRARS[1],
            registrar("north", element("rdeRegistrar:postalInfo", street, type="int"), gurid=9995,
                      url="https://north.example/", email="help@north.example", crDate=CREATED),
            header("example", rdeDomain=2, rdeHost=2, rdeContact=2), head=""))
        self.assertEqual(done.stderr, "")
        self.assertSays(done.stdout, "registrar reset-auth north\n", "registrar reset-auth south\n",
                        "registrar credit ID", "--credit-limit", "no transfer secrets", "no prices",
                        "no IDN tables", "srrpadm zone example")
        self.assertShows("registrar", "north", "name=north Ltd", "iana-id=9995", "street=2 Quay",
                         "url=https://north.example/", "email=help@north.example",
                         f"created={CREATED}")
        self.assertEqual(self.registry.admin("block", "list").stdout, "nic.example\n")
        self.assertEqual({row for row in self.zone() if row[:2] != ("key.example.", "ds")}, {
            ("fern.example.", "ns", "ns.fern.example."), ("fern.example.", "ns", "ns1.dns.test."),
            ("fern.example.", "ds", DS.lower()), ("ns.fern.example.", "a", "8.8.8.8"),
            ("ns.fern.example.", "aaaa", "2001:4860::1"), ("key.example.", "ns", "ns.key.example."),
            ("ns.key.example.", "a", "8.8.4.4")})
        self.assertRegex("\n".join(self.show("domain", "key.example")),
                         r"(?m)^ds=3613 15 2 \w{64}$")

        north = self.log_in("north")
        info = north.do(about("domain", "info", "fern.example"), 1000)
        self.assertEqual(
            [info.text(f"domain:{name}") for name in
             "roid registrant contact clID crID crDate upID upDate exDate trDate".split()],
            ["DFERNEXAMPLE-OLD", "ada", "tech1", "north", "south", CREATED, "north",
             "2025-01-01T00:00:00Z", EXPIRES, "2030-01-14T12:00:00Z"])
        self.assertEqual(info.attributes("domain:status", "s"), ["clientRenewProhibited"])
        query = north.do(about("domain", "transfer", "fern.example"), 1000, op="query")
        self.assertEqual([query.text(f"domain:{name}") for name in ("trStatus", "reID", "acID")],
                         ["clientApproved", "north", "south"])
        info = north.do(about("host", "info", "ns.fern.example"), 1000)
        self.assertEqual((info.text("host:roid"), info.attributes("host:status", "s")),
                         ("HNSFERNEXAMPLE-OLD", ["clientDeleteProhibited", "linked"]))
        info = north.do(about("contact", "info", "ada"), 1000)
        self.assertEqual(dict(zip(info.attributes("contact:postalInfo", "type"),
                                  info.texts("contact:name"))),
                         {"loc": "Åda Gärtner", "int": "Ada Gardener"})
        self.assertEqual((info.text("contact:roid"), info.text("contact:voice"),
                          info.find("contact:voice").get("x")), ("CADA-OLD", "+64.35550100", "12"))
        self.assertShows("contact", "ada", "withhold=name", "withhold=phone", "choice-for-int=name")

    def test_an_untidy_deposit_is_mended_and_nothing_is_dropped_unsaid(self):
        self.start()
        said = self.take(deposit(
            domain("a.example", "<rdeDomain:idnTableId>de</rdeDomain:idnTableId>",
                   '<x:note xmlns:x="urn:x"/>', statuses=["ok", "clientHold=unpaid"],
                   upDate="yesterday", clID="Fern &amp; Co."),
            domain("b.example", "<rdeDomain:idnTableId>de</rdeDomain:idnTableId>",
                   statuses=["pendingTransfer", "pendingUpdate"], exDate=None),
            contact("odd", voice="555 0100", email="secret-person", postal=postal_info(
                name="Se\u202ecret Åda", streets=["a", "b", "c", "d"], city="S" * 300, cc="uk")),
            contact("gone", email="not-known@invalid", postal=postal_info(
                name="(not known)", streets=(), city="(not known)", cc="XX")),
            registrar("Fern &amp; Co.", url="www.fern.example", gurid="n/a", status="frozen"),
            reserved("c.example", "mirrored"), '<rdeIDN:idnTableRef id="de"/>', *REGISTRARS,
            head=header("example", rdeDomain=7),
            deletions=[deletion("rdeDomain", "name", "a.example")]))
        self.assertSays(
            said.stderr, r"d\.xml:3: warning: the deletions in a full deposit are ignored",
            r"d\.xml:4: warning: the header's count of <rdeDomain:domain> is 7, but .* has 2",
            at(0) + "warning: <{urn:x}note> is not imported",
            at(0) + "warning: the text of <rdeDomain:status> is not imported",
            at(0) + "warning: domain a.example: EPP forbids the status ok beside clientHold",
            at(0) + 'warning: .*upDate> "yesterday" is not a time',
            at(1) + "warning: .*no <rdeDomain:exDate>.*default-period",
            at(1) + "warning: .*pendingUpdate is left out", at(1) + "warning: .*pending transfer",
            *(at(2) + f"warning: contact odd: <{words}" for words in (
                "rdeContact:voice> .*kept", "rdeContact:email> .*kept", "contact:city> .*cut",
                "contact:name> has control", "contact:street> .*joined", "contact:cc> .*kept",
                "rdeContact:postalInfo> is not ASCII")),
            *(at(4) + f"warning: .*{words}" for words in (
                "gets the id Fern-Co", "url> must be like", "gurid> is not", "suspended")),
            at(5) + "warning: .*mirrors", at(6) + "warning: <rdeIDN:idnTableRef> is not imported")
        self.assertEqual(said.stderr.count("idnTableId"), 1)
        self.assertNotRegex(said.stderr, "(?i)secret|555|SSS|contact gone")
        self.assertIn("names its IDN tables: de.", said.stdout)
        self.assertShows("domain", "a.example", "registrar-id=Fern-Co", "status=inactive")
        self.assertShows("contact", "odd", "name=Secret Åda", "street=c, d", "country=UK",
                         "phone=555 0100", "email=secret-person", "city=" + "S" * 255)
        self.assertNotRegex("\n".join(self.show("contact", "gone")), "known|XX")
        self.log_in("north").do(about("contact", "info", "odd"), 1000)

        self.take(deposit(domain("d.example", clID="Fern &amp; Co."), key=2, kind="DIFF", after=1))
        self.assertShows("domain", "d.example", "registrar-id=Fern-Co")

    def test_every_bad_object_is_reported_with_its_line(self):
        self.start()
        cases = [
            (domain("a b.example"), 'name> "a b.example" is not a valid name'),
            (domain("b.example", clID=None), "domain b.example: <rdeDomain:clID> is missing"),
            (domain("c.example", exDate="2031-02-30T00:00:00Z"), "exDate> .* is not a time"),
            (domain("d.example", statuses=["frozen"]), '"frozen" is not a status'),
            (domain("e.example", ns=["localhost"]), "not a fully qualified"),
            (domain("f.example", element("rdeDomain:secDNS", ds_data("1 13 2 AB"))), "valid DS"),
            (domain("g.example", element("rdeDomain:secDNS", KEY.replace("4=", "!"))), "base64"),
            (domain("h.example", "<rdeDomain:clID>south</rdeDomain:clID>"), "more than once"),
            (domain("i.other"), "not in example, .* give --zone other"),
            (domain("j.example", clID="nobody"), "nobody"),
            (domain("xn--ls8h.example"), "--keep-old-names"),
            (host("ns.dns.test", "1.2.3"), '"1.2.3" is not an IPv4 or IPv6 address'),
            (contact("x"), "3 to 16"), ('<x:thing xmlns:x="urn:x"/>' * 2, "unknown type of object"),
            (registrar("north."), "it and the registrar north would both have the id north")]
        said = self.refuse(self.write(deposit(REGISTRARS[0], *(text for text, _ in cases))))
        self.assertSays(said, *(at(1 + index) + f"(?!warning).*{pattern}"
                                for index, (_, pattern) in enumerate(cases)))
        self.assertEqual(said.count("unknown type"), 1)

    def test_options(self):
        registry = self.start()
        text = deposit(*REGISTRARS, domain("xn--ls8h.example"), head=header("test"))
        self.assertRegex(self.refuse(self.write(text)),
                         r"d\.xml:4: .*add \[zone test\] to .*--zone")
        self.assertIn("no [zone test]", self.refuse("d.xml", "--zone", "test"))
        options = ("--zone", "example", "--keep-old-names")
        before = registry.admin("dump").stdout
        self.assertNotIn("reset-auth", self.take(text, *options, "--dry-run").stdout)
        self.assertEqual(registry.admin("dump").stdout, before)
        self.assertIn("the header names the zone test", self.take(text, *options).stderr)
        self.assertEqual(self.names(), ["xn--ls8h.example"])

        later = text.replace(EXPIRES, "2035-01-01T00:00:00Z")
        self.registry.admin("registrar", "reset-auth", "north")
        printed = self.take(later, *options).stdout
        self.assertEqual(re.findall("reset-auth (.+)", printed), ["south"])
        self.assertShows("domain", "xn--ls8h.example", "expire-date=2031-02-03")
        self.take(later, *options, "--update")
        self.assertShows("domain", "xn--ls8h.example", "expire-date=2035-01-01")

    def test_what_only_srrpd_writes_is_understood(self):
        registry = self.start(registrars=["a"], lapse_period=30)
        alias = re.search("alias=(.+)", registry.admin("registrar", "show", "a").stdout)[1]
        self.start(lapse_period=30)
        locks = ["serverDeleteProhibited", "serverTransferProhibited", "serverUpdateProhibited"]
        own = {"clID": alias, "crRr": alias}
        past = {"exDate": "2030-01-10T00:00:00Z", **own}
        self.take(deposit(
            domain("held.example", statuses=["serverHold=phishing", *locks], **own),
            domain("locked.example", statuses=[*locks[:2], f"{locks[2]}=court order"], **own),
            domain("lapsed.example", statuses=["serverHold=lapsed"], **past),
            domain("both.example", statuses=["serverHold=lapsed; hold: spam", *locks], **past),
            domain("kept.example", statuses=["pendingDelete=delete-notify"], **past),
            host(OUTSIDE[0], statuses=[locks[0], "serverUpdateProhibited=abuse"], **own),
            registrar(alias, "<?srrpd-registrar-id a?>", name="a")))
        self.assertShows("domain", "held.example", "registrar-id=a", "registry-hold=phishing")
        self.assertShows("domain", "locked.example", "registry-lock=court order")
        self.assertShows("domain", "lapsed.example", "stage=lapsed")
        self.assertShows("domain", "both.example", "stage=lapsed", "registry-hold=spam")
        self.assertShows("domain", "kept.example", "stage=delete-notify")
        self.assertIn("=abuse", "\n".join(self.show("host", OUTSIDE[0])))
        self.assertNotIn("name=a", self.show("registrar", "a"))
        self.take(deposit(domain("new.example", **own), key=2, kind="DIFF", after=1))
        self.assertShows("domain", "new.example", "registrar-id=a", "created-by=a")

    def test_redemptions_and_transfers_go_on_from_where_they_were(self):
        registry = self.start(redemption_period=0)
        pending = transfer("rdeDomain", "pending", "south", "north", exDate="2033-02-03T04:05:06Z")
        self.take(deposit(
            *REGISTRARS, *HOSTS,
            *(domain(name, REDEMPTION, statuses=["pendingDelete"], ns=OUTSIDE)
              for name in ("back.example", "gone.example")),
            *(domain(name, pending, statuses=["pendingTransfer"])
              for name in ("moves.example", "stays.example")),
            domain("rrp.example", pending, statuses=["pendingTransfer=without-secret"]),
            registrar("paused", status="readonly"), registrar("ended", status="terminated"),
            contact("ada", transfer("rdeContact", "pending", "south", "north"),
                    statuses=["pendingTransfer"])))
        self.assertEqual(self.zone(), set())
        listed = registry.admin("registrar", "list").stdout
        self.assertRegex(listed, "paused +suspended")
        self.assertNotRegex(listed, "ended +(active|suspended)")
        north, south = self.log_in("north"), self.log_in("south")
        info = north.do(about("domain", "info", "back.example"), 1000)
        self.assertEqual(info.attributes("rgp:rgpStatus", "s"), ["redemptionPeriod"])
        north.do(about("domain", "update", "back.example", "<domain:chg/>") + RESTORE, 1000)
        self.assertEqual(self.zone(), {("back.example.", "ns", f"{name}.") for name in OUTSIDE})
        query = south.do(about("domain", "transfer", "moves.example"), 1000, op="query")
        self.assertEqual([query.text(f"domain:{key}") for key in ("trStatus", "reDate", "exDate")],
                         ["pending", "2030-01-13T12:00:00Z", "2033-02-03T04:05:06Z"])
        north.do(about("domain", "transfer", "stays.example"), 1000, op="reject")

        registry.advance_clock(days=3, seconds=1)
        self.assertIn("transfers settled: 3", registry.admin("maintain").stdout)
        self.assertShows("domain", "moves.example", "registrar-id=south", "expire-date=2033-02-03",
                         "roid=DMOVESEXAMPLE-OLD")
        self.assertShows("domain", "stays.example", "registrar-id=north", "expire-date=2031-02-03")
        self.assertShows("contact", "ada", "registrar-id=south")
        self.assertShows("domain", "rrp.example", "registrar-id=north")
        registry.advance_clock(days=26)
        registry.admin("maintain")
        self.assertIn("gone.example", self.names())
        registry.advance_clock(days=1)
        registry.admin("maintain")
        self.assertEqual(self.names(),
                         ["back.example", "moves.example", "rrp.example", "stays.example"])


class Chains(Case):
    def setUp(self):
        self.start(zones={"example": {}, "other": {}})
        self.write(deposit(*REGISTRARS, *HOSTS, contact("ada"), reserved("nic.example"), day=10,
                           *(domain(f"{name}.example", ns=OUTSIDE) for name in "abc")), "1")
        self.write(deposit(
            domain("b.example", clID="south", ns=OUTSIDE[:1]), domain("d.example"),
            deletions=[deletion("rdeDomain", "name", "a.example", "c.example"),
                       deletion("rdeNNDN", "aName", "nic.example")],
            head=header("example", rdeDomain=2), key=2, kind="DIFF", after=1, day=11), "2")
        self.write(deposit(
            domain("a.example", roid="NEW-OLD"), head=header("example", rdeDomain=9),
            deletions=[deletion("rdeHost", "roid", "HNS2DNSTEST-OLD"),
                       deletion("rdeContact", "id", "ada")],
            key=3, kind="DIFF", after=2, day=11), "3")

    def run_import(self, *arguments):
        return self.registry.admin("import-escrow", *arguments)

    def assertHasTheThird(self):
        self.assertEqual(self.names(), ["a.example", "b.example", "d.example"])
        self.assertEqual(self.zone(), {("b.example.", "ns", "ns1.dns.test.")})
        self.assertShows("domain", "a.example", "roid=NEW-OLD")
        self.assertShows("domain", "b.example", "registrar-id=south")
        self.assertEqual(self.registry.admin("block", "list").stdout, "")
        self.registry.admin("host", "show", OUTSIDE[1], status=1)
        self.registry.admin("contact", "show", "ada", status=1)

    def test_files_are_put_in_order_and_a_gap_is_refused(self):
        self.assertIn("3 follows 2, but the last before it is 1", self.refuse("3", "1"))
        self.assertIn("give the full deposit too", self.refuse("2"))
        self.assertIn("has the id 2 too", self.refuse("1", "2", "2"))
        self.assertIn("give only the latest", self.refuse("1", self.write(deposit(key=9))))
        self.write(deposit(*REGISTRARS, *HOSTS, domain("z.other", ns=OUTSIDE[:1]),
                           head=header("other")).replace(HOSTS[1], ""), "other")
        done = self.run_import("3", "other", "1", "2")
        self.assertIn("for example is 3, of 2030-01-11T00:00:00Z", done.stdout)
        self.assertIn("count of domains is 9, but example now has 3", done.stderr)
        self.registry.admin("domain", "delete", "z.other", "--reason", "seen")
        self.assertHasTheThird()

    def test_differential_deposits_follow_on_later_days(self):
        self.run_import("1")
        self.assertIn("give the missing deposits", self.refuse("3"))
        self.registry.advance_clock(days=1)
        done = self.run_import("2")
        self.assertEqual(done.stderr, "")
        self.assertNotIn("transfer secrets", done.stdout)
        self.assertIn("the later deposit 2", self.refuse("1"))
        self.assertIn("2 has been imported already", self.run_import("2", "3").stderr)
        self.assertHasTheThird()
        before = self.registry.admin("dump").stdout
        self.run_import("3")
        self.run_import("1", "2", "3")
        self.assertEqual(self.registry.admin("dump").stdout, before)
        self.assertIn("2 follows 1, but the last before it is 3", self.refuse("2"))

        copy = self.make_registry(zones=self.registry.zones, registrars=())
        copy.admin("load", feed=before)
        said = copy.admin("import-escrow", self.registry.folder / "2", status=1).stderr
        self.assertIn("the last before it is 3", said)

    def test_the_whole_chain_may_be_given_again_each_day(self):
        for count in 1, 2, 3:
            self.run_import(*"123"[:count])
        self.assertHasTheThird()

    def test_a_resent_deposit_is_taken_only_with_update(self):
        self.run_import("1", "2")
        resent = (self.registry.folder / "2").read_text().replace("d.example", "e.example")
        self.take(resent.replace("DDEX", "DEEX"))
        self.assertNotIn("e.example", self.names())
        self.run_import("d.xml", "--update")
        self.assertIn("e.example", self.names())

    def test_an_incremental_deposit_needs_only_the_full_one(self):
        def incremental(key, day, *objects, after=None):
            gone = deletion("rdeDomain", "name", "c.example")
            return self.write(deposit(*objects, deletions=[gone], key=key, kind="INCR", after=after,
                                      day=day), key)
        self.assertIn("give the full deposit too", self.refuse(incremental("i", 12)))
        said = self.run_import(incremental("j", 13, domain("j.example"), after=1), "1")
        self.assertEqual(said.stderr, "")
        self.assertIn("is older than j", self.refuse("i"))
        said = self.run_import(incremental("l", 15, domain("j.example"), domain("l.example"),
                                           after="k"))
        self.assertIn("taken to have all changes since the full deposit 1", said.stderr)
        self.assertEqual(self.names(), ["a.example", "b.example", "j.example", "l.example"])


@harness.long_run
@harness.variant
class ChainsOnPostgreSQL(Chains):
    registry_class = postgresql.Registry


class Files(Case):
    PLAIN = deposit(*REGISTRARS, contact("ada", postal=postal_info("loc", name="Åda")),
                    domain("a.example", registrant="ada"))

    def test_what_is_no_deposit_in_the_xml_model_is_refused_with_the_remedy(self):
        self.start()
        archive = io.BytesIO()
        with tarfile.open(fileobj=archive, mode="w") as tar:
            tar.addfile(tarfile.TarInfo("d.xml"))
        menu = made_of("rde", "rdeMenu", objURI="urn:ietf:params:xml:ns:csvDomain-1.0")
        cases = {
            "gunzip": gzip.compress(self.PLAIN.encode()), "tar archive": archive.getvalue(),
            "gpg --decrypt": b"\x85\x01\x8c\x03" + bytes(400), "it is empty": "",
            "the report on a deposit": '<report xmlns="urn:ietf:params:xml:ns:rdeReport-1.0"/>',
            "not an escrow deposit": "<html/>",
            "CSV model.*import-csv": self.PLAIN.replace("<rde:contents>", menu + "<rde:contents>"),
            "FULL, DIFF or INCR": deposit(kind="PART"), "no prevId": deposit(kind="DIFF"),
            "no id": deposit(key=""), "watermark is not a time": deposit(day=32),
            "name its zone with --zone": deposit(head=""),
            "internal subset": self.PLAIN.replace("\n", '<!DOCTYPE d [<!ENTITY a "b">]>', 1)}
        said = self.refuse("absent", *(self.write(content, str(index))
                                       for index, content in enumerate(cases.values())))
        self.assertSays(said, "absent: No such file", *(
            rf"(?m)^{index}:.*{pattern}" for index, pattern in enumerate(cases)))
        self.assertIn("gpg --decrypt", self.refuse(self.write(b"\x01\x02", "d_S2_R0.ryde")))

    def test_a_cut_file_and_one_past_a_limit_are_refused(self):
        self.start()
        cases = {
            "rde:contents of line 4 is not closed": deposit(*REGISTRARS).split("</rde:contents")[0],
            "the text of rdeDomain:roid is longer than 65536":
                deposit(domain("a.example", roid="x" * 65537)),
            "a tag or a comment is longer than 65536": deposit("<a b='" + "x" * 300000),
            "more than 5000 elements": deposit(domain("a.example", "<a/>" * 5000)),
            "rdeDomain:domain of line 5 is longer than 1048576":
                deposit(domain("a.example", f"<a>{'x' * 60000}</a>" * 18)),
            "more than 32 deep": deposit(domain("a.example", "<a>" * 30 + "</a>" * 30))}
        for pattern, content in cases.items():
            with self.subTest(pattern):
                self.assertRegex(self.refuse(self.write(content)), rf"d\.xml:\d: .*{pattern}")

    def test_other_spellings_of_the_file_give_the_same_registry(self):
        registry = self.start()
        self.take(self.PLAIN)
        wanted = registry.admin("dump").stdout
        for content in (self.PLAIN.replace("UTF-8", "UTF-16").encode("utf-16"),
                        self.PLAIN.replace("UTF-8", "ISO-8859-1").encode("latin-1"),
                        self.PLAIN.replace("UTF-8", "utf8").encode("utf-8-sig"),
                        self.PLAIN.replace("\n", "\r\n"),
                        re.sub(r"(?<=[</:])rdeDomain(?=[:=])", "d", self.PLAIN),
                        re.sub(r">([^<>\n]+)</", r">\n  <![CDATA[\1]]><!-- -->\n</", self.PLAIN)):
            self.assertEqual(self.take(content, "--update").stderr, "")
            self.assertEqual(registry.admin("dump").stdout, wanted)
        piped = self.PLAIN.replace("a.example", "piped.example").replace("DAEX", "DPEX")
        registry.admin("import-escrow", "-", feed=piped)
        self.assertEqual(self.names(), ["a.example", "piped.example"])

    def test_a_terminal_gets_a_progress_bar(self):
        registry = self.start()
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        subprocess.run(registry.command("srrpadm", "import-escrow", self.write(self.PLAIN)),
                       stdout=subprocess.DEVNULL, stderr=theirs, cwd=registry.folder,
                       env=registry.environment(), check=True)
        os.close(theirs)
        shown = b""
        with contextlib.suppress(OSError):
            while more := os.read(ours, 4096):
                shown += more
        self.assertRegex(shown, rb"reading the deposit \[[# ]+\] +\d+%")


@harness.long_run
class Cuts(Case):
    COUNT = 1500

    def kill_once_it_has(self, name, file):
        registry = self.registry
        with subprocess.Popen(registry.command("srrpadm", "import-escrow", file),
                              cwd=registry.folder, env=registry.environment(),
                              stdout=subprocess.DEVNULL) as process:
            while process.poll() is None:
                if registry.admin("domain", "show", name, status=None).returncode == 0:
                    break
            process.kill()
        registry.admin("check")
        return process.returncode < 0

    def objects(self):
        """The dump without its numbers of events and clusters, which a cut may shift."""
        records = self.registry.admin("dump").stdout.split("\n\n")
        return [re.sub(r"(?m)^(last-event|cluster-id)=\d+$", "", record) for record in records
                if re.match(r"\W*(record=)?(domain|host|contact|imported-deposit)\W*\n", record)]

    def test_a_second_run_after_a_kill_gives_the_same_registry(self):
        def domains(letter):
            return [text for number in range(self.COUNT) for text in (
                contact(f"{letter}-{number}"),
                domain(f"{letter}{number}.example", ns=OUTSIDE, registrant=f"{letter}-{number}"))]
        full = deposit(*REGISTRARS, *HOSTS, *domains("a"))
        gone = deletion("rdeDomain", "name",
                        *(f"a{number}.example" for number in range(0, self.COUNT, 2)))
        changes = deposit(*domains("b"), deletions=[gone], key=2, kind="DIFF", after=1)
        self.start()
        self.take(full)
        self.take(changes)
        wanted = self.objects(), self.zone()
        self.assertGreater(len(wanted[0]), 3 * self.COUNT)

        self.start()
        cuts = []
        for content, first in (full, "a0.example"), (changes, "b0.example"):
            cuts.append(self.kill_once_it_has(first, self.write(content)))
            self.take(content)
        self.assertTrue((self.objects(), self.zone()) == wanted)
        if not any(cuts):
            self.skipTest("each import ended before it could be killed")


@unittest.skipUnless(SAMPLES.is_dir(), "the samples of other projects are absent")
class Samples(Case):
    DOMAINS = {"fakerde-thick": 40, "fakerde-host-attributes": 40, "nomulus-full": 2,
               "nomulus-full-different": 2, "nomulus-full-badref": 2, "nomulus-10-domains": 10,
               "nomulus-pending-transfer": 1}
    CAUSES = {"fakerde-thin-report": ["report"], "nomulus-report": ["report"],
              "rfc9022-csv-full": ["CSV model"], "rfc9022-csv-diff": ["CSV model"],
              "nomulus-diff": ["full deposit"], "rfc9022-diff": ["full deposit"],
              "rfc9022-full": ["example1.example: .*--zone example", "example2.example: .*--zone"],
              **{f"rfc8909-{kind}": ["no header", "rdeObj1.*unknown type", "rdeObj2.*unknown type"]
                 for kind in ("full", "diff", "incr")}}

    def start(self):
        return super().start(zones={"example": {}, "test": {}}, clock="2026-12-24 00:00:00")

    def test_the_thin_deposit_gives_the_zone_that_it_was_made_from(self):
        self.start().admin("import-escrow", SAMPLES / "fakerde-thin.xml")
        tree = ElementTree.parse(SAMPLES / "fakerde-thin.xml")
        deleted = {found.findtext("{*}name") + "." for found in tree.iterfind(".//{*}domain")
                   if found.find("{*}status[@s='pendingDelete']") is not None}
        self.assertEqual((len(self.names()), len(deleted)), (300, 3))
        self.assertEqual(self.zone(), {record for record in records_of(
            (SAMPLES / "fakerde-thin.zone").read_text()) if record[0] not in deleted})

    def test_the_others_are_imported(self):
        for name, count in self.DOMAINS.items():
            with self.subTest(name):
                self.start().admin("import-escrow", SAMPLES / f"{name}.xml")
                self.assertEqual(len(self.names()), count)

    def test_or_refused_with_each_cause(self):
        self.assertEqual({path.stem for path in SAMPLES.glob("*.xml")},
                         {"fakerde-thin", *self.DOMAINS, *self.CAUSES})
        self.start()
        for name, causes in self.CAUSES.items():
            with self.subTest(name):
                self.assertSays(self.refuse(SAMPLES / f"{name}.xml"), *causes)

    def test_differential_ones_follow_their_full_ones(self):
        registry = self.start()
        registry.admin("import-escrow", SAMPLES / "nomulus-diff.xml", SAMPLES / "nomulus-full.xml")
        self.assertEqual(self.names(), ["example1.test"])
        registry = self.start()
        registry.admin("import-escrow", *SAMPLES.glob("rfc9022-[fd]*.xml"), "--zone", "example")
        self.assertEqual(self.names(), ["example1.example"])
