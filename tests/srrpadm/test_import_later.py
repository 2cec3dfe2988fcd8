"""Later deposits: renamed hosts, several zones, and objects that were changed here meanwhile."""

import re

import harness
from harness import postgresql
from harness.deposit_xml import contact, deletion, deposit, domain, header, host, postal_info
from harness.epp_xml import about, element
from srrpadm.test_import_escrow import OUTSIDE, REGISTRARS, Case


def later(number, *objects, **options):
    return deposit(*objects, key=number, kind="DIFF", after=number - 1, day=number, **options)


def server(label, number):
    """The host with this number keeps its ROID and its address under any name."""
    return host(f"{label}.dns.example", f"192.0.2.{number}", roid=f"H{number}-OLD")


def user(number, label):
    return domain(f"d{number}.example", ns=[f"{label}.dns.example"])


class LaterCase(Case):
    def run_import(self, *arguments):
        """Also checks that a dry run has the same totals, and that the registry stays sound."""
        dry = self.registry.admin("import-escrow", *arguments, "--dry-run").stdout
        done = self.registry.admin("import-escrow", *arguments).stdout
        self.assertEqual(*(re.findall(r"\d+", "".join(re.findall(r".*skipped.*", printed)))
                           for printed in (dry, done)), dry + done)
        self.registry.admin("check")
        return done


class Renames(LaterCase):
    def follow(self, wanted, *changes):
        """Hosts 1 to 3 start as a, b and c. Tries the later deposits in each grouping."""
        full = deposit(*REGISTRARS, domain("dns.example"), day=1, *(
            each for number, label in enumerate("abc", 1)
            for each in (server(label, number), user(number, label))))
        names = [str(number) for number in range(1, len(changes) + 2)]
        for runs in {tuple(names), ("1", "".join(names[1:])), ("".join(names),)}:
            with self.subTest(runs):
                self.start()
                for name, text in zip(names, (full, *changes)):
                    self.write(text, name)
                for files in runs:
                    self.run_import(*files)
                self.assertEqual(self.zone(), {
                    record for number, (label, owner) in wanted.items() for record in (
                        (f"d{number}.example.", "ns", f"{label}.dns.example."),
                        (f"{label}.dns.example.", "a", f"192.0.2.{owner}"))})
                for label, owner in wanted.values():
                    self.assertShows("host", f"{label}.dns.example", f"roid=H{owner}-OLD")
                self.assertEqual(self.registry.admin("host", "list", "--csv").stdout.count("\n"),
                                 1 + len(set(wanted.values())))

    def test_hosts_that_swap_names_keep_their_domains(self):
        self.follow({1: ("b", 1), 2: ("c", 2), 3: ("a", 3)},
                    later(2, server("b", 1), server("c", 2), server("a", 3)))

    def test_a_name_that_is_given_up_is_taken_by_another_host(self):
        self.follow({1: ("b", 1), 2: ("y", 2), 3: ("c", 3), 4: ("b", 1)},
                    later(2, server("b", 1), server("x", 2), user(4, "b")),
                    later(3, server("y", 2)))

    def test_a_host_takes_the_name_of_a_deleted_one(self):
        self.follow({1: ("b", 1), 2: ("c", 3), 3: ("c", 3)},
                    later(2, server("b", 1), user(2, "c"),
                          deletions=[deletion("rdeHost", "roid", "H2-OLD")]))

    def test_a_roid_that_only_a_placeholder_had_is_free(self):
        self.start()
        self.take(deposit(*REGISTRARS, domain("dns.example", ns=["a.dns.example"]), server("a", 1),
                          day=1))
        number = re.search(r"before=roid=H(\d+)\n", self.registry.admin("dump").stdout)[1]
        self.take(later(2, host(OUTSIDE[0], roid=f"H{number}-SRRPD")))
        self.assertShows("host", OUTSIDE[0], f"roid=H{number}-SRRPD")

    def test_a_renamed_host_never_loses_its_glue(self):
        self.start()
        self.take(deposit(*REGISTRARS, domain("dns.example"), server("a", 1), server("b", 2),
                          day=1))
        self.take(later(2, server("b", 1), server("a", 2)))
        versions = re.findall(r"(?ms)^\[event\]\n(?:(?!^sum ).)*?^before=roid=H\d-OLD.*?^sum ",
                              self.registry.admin("dump").stdout)
        self.assertGreaterEqual(len(versions), 3)
        for version in versions:
            self.assertIn("192.0.2.", version)

    def test_a_full_deposit_renames_with_update_and_only_the_same_host(self):
        self.start()
        self.take(deposit(*REGISTRARS, host(OUTSIDE[0], roid="H1-OLD"),
                          domain("a.example", ns=OUTSIDE[:1]), day=1))
        self.run_import(self.write(deposit(host(OUTSIDE[1], roid="H1-OLD"), key=2, day=2)),
                        "--update")
        self.take(later(3, host("ns.else.test", roid="H1-OLD", crDate="2001-01-01T00:00:00Z")))
        self.assertEqual(self.zone(), {("a.example.", "ns", "ns2.dns.test.")})

    @harness.long_run
    def test_a_host_in_more_clusters_than_a_registrar_could_rename(self):
        self.start()
        self.take(deposit(*REGISTRARS, host(OUTSIDE[0], roid="H1-OLD"), day=1, *(
            domain(f"d{number}.example", ns=[OUTSIDE[0], f"ns{number}.own.test"])
            for number in range(2001))))
        self.run_import(self.write(later(2, host("ns.new.test", roid="H1-OLD"))))
        self.assertEqual(sum(record[2] == "ns.new.test." for record in self.zone()), 2001)


@harness.long_run
@harness.variant
class RenamesOnPostgresql(Renames):
    registry_class = postgresql.Registry


class SeveralZones(LaterCase):
    def test_a_zone_has_no_say_on_what_another_owns_or_uses(self):
        glue, other = "ns.dns.example", header("other")
        registrant = element("rdeDomain:registrant", "ada")
        files = {
            "e": deposit(*REGISTRARS, contact("ada"), host(glue, "192.0.2.1"), day=1,
                         *[domain("dns.example", registrant)]),
            "o": deposit(*REGISTRARS, contact("ada"), host(glue), domain("a.other", ns=[glue]),
                         head=other, day=1),
            "p": later(2, domain("a.other"), head=other, deletions=[
                deletion("rdeHost", "name", glue), deletion("rdeContact", "id", "ada")])}
        for runs in ["eo"], ["eop"], ["ope"], ["e", "o", "p"]:
            with self.subTest(runs):
                self.start(zones={"example": {}, "other": {}})
                for name, text in files.items():
                    self.write(text, name)
                for names in runs:
                    self.registry.admin("import-escrow", *names)
                self.assertIn("192.0.2.1", "".join(self.show("host", glue)))
                self.assertShows("domain", "dns.example", "registrant=ada")

    def test_a_rename_in_one_zones_past_does_not_move_anothers_domains(self):
        other = header("other")
        self.start(zones={"example": {}, "other": {}})
        self.write(deposit(*REGISTRARS, host(OUTSIDE[0], roid="H2-OLD"),
                           domain("a.example", ns=OUTSIDE[:1]), day=3), "e")
        self.write(deposit(*REGISTRARS, host(OUTSIDE[0], roid="H1-OLD"), head=other, day=1), "o")
        self.write(later(2, host(OUTSIDE[1], roid="H1-OLD"), head=other), "p")
        self.run_import(*"eop")
        self.assertEqual(self.zone(), {("a.example.", "ns", "ns1.dns.test.")})
        self.assertShows("host", OUTSIDE[0], "roid=H2-OLD")


class ChangesHere(LaterCase):
    def setUp(self):
        self.start()
        self.take(deposit(*REGISTRARS, domain("dns.example"), server("a", 1), server("b", 2),
                          contact("ada"), host(OUTSIDE[0]), domain("a.example", ns=OUTSIDE[:1]),
                          day=1))

    def test_the_operators_locks_and_suspensions_stay(self):
        self.registry.admin("host", "lock", "a.dns.example", "--reason", "court order")
        self.registry.admin("host", "lock", "b.dns.example", "--reason", "court order")
        self.registry.admin("registrar", "suspend", "south")
        self.assertIn("b.dns.example is locked here",
                      self.refuse(self.write(later(2, server("x", 2))), "--update"))
        self.write(later(2, *REGISTRARS, host("a.dns.example", "192.0.2.9", roid="H1-OLD"),
                         deletions=[deletion("rdeHost", "name", "b.dns.example")]))
        self.assertIn("the file would change the registrar south", self.run_import("d.xml"))
        self.assertIn("suspended", "".join(self.show("registrar", "south")))
        self.assertIn("not updated, because it is locked", self.run_import("d.xml", "--update"))
        for label, number in ("a", 1), ("b", 2):
            self.assertRegex(" ".join(self.show("host", f"{label}.dns.example")),
                             rf"192\.0\.2\.{number} .*court order")

    def test_a_registrars_cluster_and_contact_stay(self):
        self.log_in("north").do(about("contact", "update", "ada", element(
            "contact:chg", element("contact:email", "new@garden.example"))), expect=1000)
        cluster = re.search(r"cluster-id=(\d+)", "\n".join(self.show("domain", "a.example")))[1]
        self.registry.srrp("SET NAMESERVERS", registrar="north", cluster_id=cluster,
                           ns1_name="ns.new.test", expect=200)
        printed = self.run_import(self.write(later(
            2, domain("a.example", ns=OUTSIDE[:1]),
            deletions=[deletion("rdeContact", "id", "ada")])))
        self.assertIn("the file would change a.example: NS from ns.new.test", printed)
        self.assertEqual(self.zone(), {("a.example.", "ns", "ns.new.test.")})
        self.assertShows("contact", "ada", "email=new@garden.example")

    def test_a_contacts_id_that_is_someone_elses_is_refused(self):
        stranger = contact("ada", clID="south", roid="C9-ELSE", postal=postal_info(name="Bo Li"))
        said = self.refuse(self.write(deposit(
            stranger, domain("b.example", element("rdeDomain:registrant", "ada"), clID="south"),
            key=2, day=2)))
        self.assertIn("the id ada belongs to another contact here, of the registrar north", said)
        self.assertNotRegex(said, "Bo Li|Gardener")
