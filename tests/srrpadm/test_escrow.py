"""srrpadm escrow: full and differential deposits, and where they go."""

import os
import random
import re
import subprocess
import unittest

import harness
from harness import epp, escrow, postgresql
from harness.epp_xml import element, name_servers
from harness.escrow import LONG_ID, SETTINGS, Business, Deposit, deposit, printed

SPOKEN_REASON = "court order &lt;7&gt; &amp; &quot;so on&quot;"


def register(registry, name, server="ns.example.org", **attributes):
    return registry.srrp("CREATE DOMAIN", f"ns1-name={server}", domain_name=name, expect=200,
                         **attributes)


def many_domains(registry, count):
    (registry.folder / "old.zone").write_text("".join(
        f"name{number}.example. 3600 IN NS ns{number % 700}.example.org.\n"
        for number in range(count)))
    registry.admin("import-zone", "old.zone", "--zone", "example", "--registrar", "alpha")


def changed(differential):
    """Without the EPP parameters, which every deposit has."""
    return sorted(name for kind, name in differential.objects if kind != "eppParams")


class Full(harness.TestCase):
    def test_the_schemas_are_at_hand(self):
        if not escrow.SCHEMA.exists():
            raise unittest.SkipTest("without the schemas, no deposit is validated")
        registry = self.make_registry(registrars=())
        self.assertEqual(list(deposit(registry).objects), [("eppParams", "1.0")])

    def test_every_kind_of_object_and_state(self):
        registry = self.make_registry(**SETTINGS)
        Business(self, registry).fill()
        full = deposit(registry)
        alias = next(name for name in full.names("registrar") if "." in name)
        for (kind, name), parts in {
            ("domain", "signed.example"): [
                "<secDNS:keyTag>12345<", "<domain:hostObj>ns.signed.example<", "registrant>erased<",
                'contact type="tech">erased<', "crRr>alpha<", "crDate>2030-01-15T12:00:00Z<",
                "exDate>2035-01-15T12:00:00Z<", 's="ok"'],
            ("domain", "xn--bcher-kva.example"): ["uName>bücher.example<"],
            ("domain", "locked.example"): [f's="serverUpdateProhibited">{SPOKEN_REASON}<'],
            ("domain", "held.example"): [f's="serverHold">{SPOKEN_REASON}<'],
            ("domain", "lapsed.example"): ['s="serverHold">lapsed<', 's="inactive"'],
            ("domain", "lapsed-held.example"): [f">lapsed; hold: {SPOKEN_REASON}<"],
            ("domain", "serving.example"): ['s="pendingDelete">delete-notify<'],
            ("domain", "deleted.example"): ['s="pendingDelete"/>', 'rgpStatus s="redemptionPeriod'],
            ("domain", "new.example"): ['rgpStatus s="addPeriod"', f"clID>{alias}<"],
            ("domain", "renewed.example"): ['rgpStatus s="renewPeriod"'],
            ("domain", "pending.example"): [
                's="pendingTransfer"', "trStatus>pending<", "reRr>beta<", "acRr>alpha<",
                "acDate>2031-01-25T12:00:00Z<", "exDate>2037-01-15T12:00:00Z<"],
            ("domain", "moved.example"): ["trStatus>clientApproved<", "trDate>2031-01-20T12"],
            ("host", "ns.moved.example"): [f"clID>{alias}<", "crRr>alpha<", "trDate>2031-01-20T12"],
            ("host", "ns.signed.example"): ['ip="v4">192.0.2.1<', 'ip="v6">2001:db8::1<',
                                            f's="serverUpdateProhibited">{SPOKEN_REASON}<'],
            ("host", "ns.nowhere.example"): ["clID>alpha<"],
            ("contact", "holder"): ["name>Zoë Smith<", "Flat &lt;2&gt;", 'voice x="5">+64.34771234',
                                    'disclose flag="1"><contact:email/>'],
            ("contact", "erased"): ["name>(not known)<", "email>not-known@invalid<"],
            ("contact", "leaving"): ['s="pendingTransfer"', "trStatus>pending<"],
            ("registrar", alias): [f"<?srrpd-registrar-id {LONG_ID}?>", "gurid>9999<", 'type="loc"',
                                   "city>Köln<", "name>Long &amp; Winding<"],
            ("registrar", "gamma"): ["name>gamma<", "status>readonly<"],
            ("NNDN", "xn--caf-dma.example"): ["uName>café.example<", "nameState>blocked<"],
            ("eppParams", "1.0"): ["secDNS-1.1<", "rgp-1.0<"],
        }.items():
            for part in parts:
                self.assertIn(part, full.objects[kind, name])
        self.assertEqual(full.names("NNDN"), ["nic.example", "xn--caf-dma.example"])
        self.assertNotIn("upRr", full.objects["domain", "locked.example"])
        self.assertNotIn("Smith", full.objects["contact", "erased"])
        self.assertNotRegex(full.text, rf"authInfo|blake2b|argon|{escrow.SECRET}")

    def test_the_file_its_report_and_what_is_printed(self):
        registry = self.make_registry(clock="2030-01-15 01:00:00")
        register(registry, "a.example")
        path = registry.folder / "out.xml"
        path.write_text("an earlier file")
        path.chmod(0o644)
        before = set(os.listdir(registry.folder))
        done = registry.admin("escrow", "EXAMPLE.", "-o", "out.xml")
        self.assertEqual((done.stdout, done.stderr), (
            "deposit-id=2030011503600\ntype=FULL\nwatermark=2030-01-15T01:00:00Z\ndomains=1\n"
            "hosts=1\ncontacts=0\nregistrars=2\nblocked-names=0\n"
            f"file={path.resolve()}\nfile=out.rep\n", ""))
        self.assertEqual(set(os.listdir(registry.folder)) - before, {"out.rep"})
        self.assertEqual(path.stat().st_mode & 0o777, 0o600)
        escrow.assert_valid(path.with_suffix(".rep"))
        report = epp.parse_with_prefixes(path.with_suffix(".rep").read_bytes())
        self.assertEqual([report.findtext(f"rdeReport:{name}") for name in (
            "id", "resend", "kind", "watermark")], ["2030011503600", "0", "FULL",
                                                    "2030-01-15T01:00:00Z"])
        self.assertEqual(escrow.counts_in(report), Deposit(path).counts)
        self.assertEqual(deposit(registry).id, "2030011503601")

    def test_each_zone_gets_its_own_objects(self):
        zones = {"example": {}, "co.example": {}, "thin": {"contacts": "none"}, ".": {}}
        registry = self.make_registry(zones=zones, **SETTINGS)
        business = Business(self, registry)
        for name in ("both", "inner", "spare"):
            business.contact("alpha", name)
        for name in ("inner", "spare"):
            register(registry, name, f"{name}.example.org")
        business.domain("alpha", "a.co.example", contact="both")
        register(registry, "c.co.example", "inner.example.org")
        business.domain("alpha", "b.co.example", contact="inner")
        business.host("alpha", "ns.a.co.example", "192.0.2.1")
        business.domain("alpha", "a.example", ["ns.a.co.example"], "both")
        business.domain("alpha", "a.thin")
        registry.admin("block", "add", "nic", "www.co.example")
        for zone, expected in {
            "example": [["a.example"], ["ns.a.co.example"], ["both", "spare"], ["nic.example"]],
            "co.example": [["a.co.example", "b.co.example", "c.co.example"],
                           ["inner.example.org", "ns.a.co.example"], ["both", "inner", "spare"],
                           ["nic.co.example", "www.co.example"]],
            "thin": [["a.thin"], [], [], ["nic.thin"]],
            ".": [["inner", "spare"], ["inner.example.org", "spare.example.org"], ["spare"],
                  ["nic"]],
        }.items():
            with self.subTest(zone):
                full = deposit(registry, zone=zone)
                self.assertEqual([full.names(kind) for kind in (
                    "domain", "host", "contact", "NNDN")], expected)
                self.assertEqual(next(full.root.iter("rdeHeader:tld")).text, zone)
                self.assertEqual("contact" in full.counts, zone != "thin")
        self.assertRegex(registry.admin("escrow", ".", "-o", "out/").stdout,
                         "file=out/_root_2030-01-15_full_S1_R0.xml\n")

    def test_what_only_an_earlier_release_or_a_dump_stores(self):
        registry = self.make_registry(registrars=("alpha", "b"))
        register(registry, "emoji.example")
        registry.admin("registrar", "set", "b", "--name", "NAME", "--street", "Only a street",
                       "--url", "https://url.example.org")

        def edit(dump):
            return (dump.replace("emoji.example", "xn--ls8h.example")
                    .replace("name=NAME", "name=" + "n\uffff" * 200)
                    .replace("https://url.example.org", "no %url")
                    .replace("created-by=alpha", "created-by=operator"))
        with registry.edited_copy(edit) as copy:
            full = deposit(copy)
        self.assertEqual(full.names("domain"), ["xn--ls8h.example"])
        self.assertNotIn("crRr", full.text)
        self.assertIn("<?srrpd-registrar-id b?>", full.text)

    def test_idn_tables(self):
        registry = self.make_registry()
        for name in ("xn--bcher-kva", "xn--caf-dma", "xn--fa-hia", "plain"):  # bücher, café, faß
            register(registry, f"{name}.example")
        for name, letters in (("de.txt", "bücher"), ("fr.txt", "café")):
            (registry.folder / name).write_text("".join(f"U+{ord(one):04X}\n" for one in letters))
        registry.configure(zones={"example": {"idn-tables": "fr.txt de.txt"}})
        unnamed = deposit(registry)
        self.assertNotIn("idnTable", unnamed.text)
        registry.configure(idn_tables_url="https://nic.example/idn")
        named = deposit(registry, "--since", "last")
        self.assertEqual(changed(named), ["de.txt", "fr.txt", "xn--bcher-kva.example",
                                          "xn--caf-dma.example"])
        self.assertIn("idnTableId>de.txt<", named.objects["domain", "xn--bcher-kva.example"])
        self.assertIn("url>https://nic.example/idn/de.txt<", named.objects["idnTableRef", "de.txt"])
        registry.configure(zones={"example": {"idn-tables": "de.txt"}},
                           idn_policy_url="https://nic.example/policy")
        fewer = deposit(registry, "--since", "last")
        self.assertEqual(fewer.deleted, [("idnTableRef", "fr.txt")])
        self.assertIn("urlPolicy>https://nic.example/policy<",
                      fewer.applied_to(named.applied_to(unnamed.objects))["idnTableRef", "de.txt"])

    def test_a_transfer_that_was_asked_for_without_the_secret(self):
        registry = self.make_registry()
        register(registry, "a.example")
        escrow.ask_by_rrp(registry, "beta", "a.example")
        self.assertIn('s="pendingTransfer">without-secret<',
                      deposit(registry).objects["domain", "a.example"])

    def test_a_wrong_command_changes_nothing(self):
        registry = self.make_registry()
        before = registry.admin("dump").stdout, sorted(os.listdir(registry.folder))
        for words, cause in {
            "other -o out.xml": "has no [zone other]",
            "example -o -": "-o must name a file or a folder",
            "example -o /dev/null": "/dev/null is not a plain file",
            "example -o absent/out.xml": "cannot write in the folder absent: No such file",
            "example -o out.xml --resend -1": "--resend takes a number from 0 to 65535",
            "example -o out.xml --since 1": "no deposit of example has been made here",
            "example -o out.xml --since last --force": "cannot go with --since",
            "example -o out.xml --agent-key key": "need --pack",
        }.items():
            with self.subTest(words):
                self.assertIn(cause, registry.admin("escrow", *words.split(), status=1).stderr)
        self.assertIn("--output", registry.admin("escrow", "example", status=2).stderr)
        self.assertEqual((registry.admin("dump").stdout, sorted(os.listdir(registry.folder))),
                         before)


class Differential(harness.TestCase):
    def test_changes_that_have_no_event_of_their_own(self):
        registry = self.make_registry(**SETTINGS)
        business = Business(self, registry)
        cluster = register(registry, "a.example")["cluster-id"]
        registry.srrp("CREATE DOMAIN", domain_name="b.example", cluster_id=cluster, expect=200)
        business.domain("alpha", "c.example")
        business.host("alpha", "ns.c.example", "192.0.2.1")
        business.contact("alpha", "person")
        objects = deposit(registry).objects

        def assert_next(names, deleted=()):
            nonlocal objects
            differential = deposit(registry, "--since", "last")
            self.assertEqual((changed(differential), [name for _, name in differential.deleted]),
                             (names, list(deleted)))
            objects = differential.applied_to(objects)

        assert_next([])
        registry.advance_clock(days=6)  # the grace periods end
        assert_next(["a.example", "b.example", "c.example"])
        registry.srrp("SET NAMESERVERS", "ns1-name=ns.example.net", cluster_id=cluster, expect=200)
        assert_next(["a.example", "b.example", "ns.example.net"], ["ns.example.org"])
        business.transfer("beta", "domain", "c.example", "request")
        business.transfer("alpha", "domain", "c.example", "approve")
        assert_next(["c.example", "ns.c.example"])
        business.update("alpha", "domain", "a.example", "add", name_servers("ns.c.example"),
                        element("domain:contact", "person", type="admin"))
        assert_next(["a.example", "ns.c.example", "person"])
        registry.admin("block", "add", "nic", "nic.example", "b")
        assert_next(["nic.example"])
        registry.admin("block", "remove", "nic")
        business.operator("domain", "delete", "b.example")
        assert_next(["b.example"], ["b.example"])  # the domain has become a blocked name
        self.assertEqual(objects, deposit(registry).objects)

    def test_any_known_deposit_can_be_followed(self):
        registry = self.make_registry()
        for name in ("kept", "gone", "back"):
            register(registry, f"{name}.example")
        first = deposit(registry)
        register(registry, "brief.example")
        for name in ("gone", "back"):
            registry.srrp("DELETE DOMAIN", domain_name=f"{name}.example", expect=200)
        second = deposit(registry, "--since", first.id)
        registry.srrp("DELETE DOMAIN", domain_name="brief.example", expect=200)
        register(registry, "back.example")
        third = deposit(registry)
        for base, objects, deleted in ((first, first.objects, ["gone.example"]),
                                       (second, second.applied_to(first.objects),
                                        ["brief.example"])):
            later = deposit(registry, "--since", base.id)
            self.assertEqual((later.type, later.previous, changed(later), later.deleted),
                             ("DIFF", base.id, ["back.example"],
                              [("domain", name) for name in deleted]))
            self.assertEqual(later.applied_to(objects), third.objects)
        refusal = registry.admin("escrow", "example", "-o", "x", "--since", "7", status=1).stderr
        self.assertRegex(refusal, rf"(?s)has the id 7;.* {third.id} FULL .* {second.id} DIFF ")

    def test_random_changes(self):
        zones = ("example", "other")
        registry = self.make_registry(zones=dict.fromkeys(zones, {}), **SETTINGS)
        business, chance = Business(self, registry), random.Random(16)
        states, seen = {}, set()
        for _ in range(8):
            for _ in range(35):
                business.change_at_random(chance, zones)
            base = chance.choice(sorted(states)) if states else None
            later = base and deposit(registry, "--since", base)
            full = deposit(registry)
            if later:
                self.assertEqual(later.applied_to(states[base]), full.objects)
                states[later.id] = full.objects
                seen |= {kind for kind, _ in later.deleted}
            states[full.id] = full.objects
        self.assertLessEqual({"domain", "host", "contact"}, seen)

    def test_a_manifest_of_several_pages_and_its_damage(self):
        registry = self.make_registry()
        many_domains(registry, 2500)
        full = deposit(registry)
        for name in ("name0", "name999"):
            registry.srrp("DELETE DOMAIN", domain_name=f"{name}.example", expect=200)
        register(registry, "name5x.example", "ns699.example.org")
        later = deposit(registry, "--since", full.id)
        self.assertEqual((changed(later), len(later.deleted)), (["name5x.example"], 2))
        later.applied_to(full.objects)
        self.assertEqual(registry.admin("dump").stdout.count("[deposit-page]"), 2)
        with registry.edited_copy(lambda dump: dump) as copy:
            self.assertEqual(changed(deposit(copy, "--since", full.id)), ["name5x.example"])

        with registry.edited_copy(lambda dump: dump.replace("object=r alpha", "object=")) as copy:
            self.assertIn("start afresh with --force",
                          copy.admin("escrow", "example", "-o", "x", status=1).stderr)
            self.assertEqual(copy.admin("dump").stdout.count("[deposit-page]"), 2)
            fresh = deposit(copy, "--force")
            copy.admin("escrow", "example", "-o", "x", "--since", later.id, status=1)
            self.assertEqual(changed(deposit(copy, "--since", fresh.id)), [])

    def test_runs_at_the_same_time_leave_one_sound_history(self):
        registry = self.make_registry()
        many_domains(registry, 300)
        first = deposit(registry)
        registry.srrp("DELETE DOMAIN", domain_name="name0.example", expect=200)
        runs = [subprocess.Popen(
            registry.command("srrpadm", "escrow", "example", "-o", f"{number}.xml"),
            cwd=registry.folder, env=registry.environment(), stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE, text=True) for number in range(3)]
        errors = [run.communicate()[1] for run in runs]
        self.assertIn("", errors)
        for run, error in zip(runs, errors):
            self.assertRegex(f"{run.returncode}{error}", r"\A0\Z|\A1.*another deposit")
        self.assertIn(("domain", "name0.example"), deposit(registry, "--since", first.id).deleted)
        self.assertEqual(registry.admin("dump").stdout.count("[deposit-page]"), 1)


@harness.variant
class DifferentialOnPostgreSQL(Differential):
    registry_class = postgresql.Registry
    test_a_manifest_of_several_pages_and_its_damage = None  # a copy would share the schema
    test_random_changes = None  # the round trip has those


class Folder(harness.TestCase):
    def setUp(self):
        self.registry = self.make_registry(clock="2030-01-06 00:10:00")
        register(self.registry, "a.example")

    def next_in_folder(self, *options):
        done = self.registry.admin("escrow", "example", "-o", "out/", "--since", "last", *options)
        made = Deposit(self.registry.folder / printed(done)["file"][0])
        self.assertEqual("so it is a full one" in done.stderr, made.type == "FULL")
        return made

    def test_names_and_resends(self):
        registry = self.registry
        full = self.next_in_folder()
        registry.advance_clock(days=1)
        register(registry, "b.example")
        deposit(registry)  # not for the agent, so not followed
        refused = self.next_in_folder()
        self.assertEqual((refused.previous, changed(refused)), (full.id, ["b.example"]))
        self.assertIn("diff_S1_R0.xml is there already; to make that deposit again, add --resend 1",
                      registry.admin("escrow", "example", "-o", "out", "--since", "last",
                                     status=1).stderr)
        again = self.next_in_folder("--resend", "1")
        self.assertEqual((again.previous, again.root.get("resend"), changed(again)),
                         (full.id, "1", ["b.example"]))
        self.assertEqual(sorted(os.listdir(registry.folder / "out")), [
            ".example.last-deposit", "example_2030-01-06_full_R0.rep",
            "example_2030-01-06_full_S1_R0.xml", "example_2030-01-07_diff_R0.rep",
            "example_2030-01-07_diff_R1.rep", "example_2030-01-07_diff_S1_R0.xml",
            "example_2030-01-07_diff_S1_R1.xml"])
        registry.advance_clock(days=1)
        self.assertEqual(self.next_in_folder().previous, again.id)

    def test_after_a_restore_the_next_one_is_full(self):
        registry = self.registry
        full = self.next_in_folder()
        registry.admin("backup", "backup")
        register(registry, "lost.example")
        registry.advance_clock(days=1)
        lost = self.next_in_folder()
        registry.admin("restore", "backup", "--force")
        registry.advance_clock(days=1)
        registry.admin("escrow", "example", "-o", "x", "--since", lost.id, status=1)
        self.assertEqual(changed(deposit(registry, "--since", full.id)), [])
        after = self.next_in_folder()
        self.assertEqual((after.type, after.names("domain")), ("FULL", ["a.example"]))

    def test_a_deposit_that_is_not_on_disk_is_not_recorded(self):
        registry = self.registry
        full = self.next_in_folder()
        register(registry, "b.example")
        registry.advance_clock(days=1)
        obstacle = registry.folder / "out/example_2030-01-07_diff_R0.rep.srrpadm-new"
        obstacle.mkdir()
        before = registry.admin("dump").stdout, sorted(os.listdir(obstacle.parent))
        self.assertIn("cannot write", registry.admin("escrow", "example", "-o", "out", "--since",
                                                     "last", status=1).stderr)
        self.assertEqual((registry.admin("dump").stdout, sorted(os.listdir(obstacle.parent))),
                         before)
        obstacle.rmdir()
        later = self.next_in_folder()
        self.assertEqual((later.previous, changed(later)), (full.id, ["b.example"]))

    @harness.long_run
    def test_only_the_last_hundred_are_known(self):
        registry = self.registry
        register(registry, "gone.example")
        ids = [printed(registry.admin("escrow", "example", "-o", "x"))["deposit-id"]]
        registry.srrp("DELETE DOMAIN", domain_name="gone.example", expect=200)
        ids += [printed(registry.admin("escrow", "example", "-o", "x"))["deposit-id"]
                for _ in range(99)]
        self.assertEqual(deposit(registry, "--since", ids[0]).deleted, [("domain", "gone.example")])
        refusal = registry.admin("escrow", "example", "-o", "x", "--since", ids[0], status=1).stderr
        self.assertIn(f"and 90 more, back to {ids[1]}", refusal)
        dump = registry.admin("dump").stdout
        self.assertEqual((dump.count("[deposit]"), re.findall("object=.*gone", dump)), (100, []))
