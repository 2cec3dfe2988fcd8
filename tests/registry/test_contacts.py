"""Who may see personal data, its erasure, and srrpadm's commands. SRRP's are in a transcript."""

import csv
import io
import json

from harness import postgresql
from harness.rules import RulesCase

ANN = {"name": "Ann Müller", "organization": "Müller Nurseries", "street": "1 Quince Lane",
       "city": "Wellington", "postal_code": "6011-77", "country": "NZ", "phone": "+64.44721600",
       "fax": "+64.44721699", "email": "ann@quince.test"}
BO = {name: "" for name in ANN} | {"name": "Bo Berg", "city": "Oslo", "country": "NO",
                                   "email": "bo@berg.test"}
# The country is left out, since two letters turn up anywhere.
PERSONAL = [value for name, value in ANN.items() if name != "country"]


class ContactsCase(RulesCase):
    def setUp(self):
        super().setUp()
        self.contact("CREATE CONTACT", request_id="first", **ANN)
        self.create("a.example", registrant="ann", billing_contact="ann", domain_auth="sesame")

    def contact(self, command, contact_id="ann", expect=200, **attributes):
        return self.registry.srrp(command, contact_id=contact_id, expect=expect, **attributes)

    def transfer(self, registrar):
        """Returns the id of the registrar's copy."""
        self.operator("domain", "transfer", "a.example", "--registrar", registrar)
        return self.send("QUERY DOMAIN", get_specific="registrant",
                         registrar=registrar)["registrant"]

    def found_in(self, text, values=PERSONAL):
        return [value for value in values if value in text]


class Public(ContactsCase):
    def contact_lines(self):
        return [line for line in self.whois("a.example").splitlines()
                if line.startswith(("Registrant", "Admin", "Tech", "Billing"))]

    def test_by_default_whois_has_no_personal_data(self):
        self.assertIn("Domain Name: a.example", self.whois("a.example"))
        self.assertEqual((self.contact_lines(), self.found_in(self.whois("a.example"))), ([], []))

    def test_the_operators_fields_and_the_contacts_own(self):
        self.registry.configure(public_contact_fields="organization, country")
        self.contact("SET CONTACT", disclose="email")
        shown = ["Organization: Müller Nurseries", "Country: NZ", "Email: ann@quince.test"]
        self.assertEqual(self.contact_lines(), [f"Registrant {line}" for line in shown])
        self.registry.configure(public_contacts="billing")
        self.assertEqual(self.contact_lines(), [f"Billing {line}" for line in shown])

    def test_a_field_that_the_contact_withholds_is_not_shown(self):
        self.registry.configure(public_contact_fields="organization country")
        self.use_stored(lambda dump: dump.replace("\nfax=", "\nwithhold=organization\nfax="))
        self.assertEqual(self.contact_lines(), ["Registrant Country: NZ"])

    def test_consent_stays_through_a_correction_but_does_not_pass_to_another_person(self):
        self.contact("SET CONTACT", disclose="name")
        self.contact("SET CONTACT", name="Ann Smith")
        self.assertEqual(self.contact_lines(), ["Registrant Name: Ann Smith"])
        self.contact("SET CONTACT", **BO)
        self.assertEqual(self.contact_lines(), [])

    def test_a_zone_that_no_longer_has_contacts_shows_none(self):
        self.contact("SET CONTACT", disclose="name")
        self.registry.configure(zones={"example": {"contacts": "none"}})
        self.assertEqual(self.contact_lines(), [])

    def test_the_log_has_no_id_since_it_may_be_made_of_a_name(self):
        self.contact("CREATE CONTACT", "annmuller", **ANN)
        self.contact("QUERY CONTACT", "annmuller", registrar="beta", expect=411)
        self.send("CREATE DOMAIN", "b.example", registrant="annmuller", registrar="beta",
                  expect=411)
        log = "\n".join(self.registry.log())
        self.assertEqual(log.count("belongs to another registrar"), 2)
        self.assertNotIn("annmuller", log)

    def test_no_log_message_or_history_has_any(self):
        self.contact("SET CONTACT", email="not an address", expect=404)
        self.contact("SET CONTACT", city="Nelson", registrar="beta", expect=411)
        self.transfer("beta")
        text = "\n".join([*self.registry.log(), *self.messages("alpha"), *self.messages("beta"),
                          self.registry.admin("domain", "history", "a.example").stdout])
        self.assertIn("SET CONTACT", text)
        self.assertEqual(self.found_in(text, [*PERSONAL, "not an address", "Nelson"]), [])


class Text(ContactsCase):
    def stored_name(self):
        return json.loads(self.registry.admin("contact", "list", "--json").stdout)[0]["name"]

    def test_a_value_can_be_sent_back_as_the_reply_gave_it(self):
        for sent, stored in (("Zoë \U0001f600", "Zoë \U0001f600"), (r"A\B \u12", r"A\B \u12"),
                             (r"\u005cu00fc \u0000 \ud800", r"\u00fc \u0000 \ud800")):
            self.contact("SET CONTACT", name=sent)
            self.assertEqual(self.stored_name(), stored)
            self.contact("SET CONTACT", name=self.contact("QUERY CONTACT")["name"])
            self.assertEqual(self.stored_name(), stored)

    def test_an_escaped_control_character_and_a_stray_dot_are_refused(self):
        for field, value in (("name", r"a\u000ab"), ("email", "a..b@c.test"),
                             ("email", "a.@c.test")):
            self.assertIn(field, self.contact("SET CONTACT", expect=404, **{field: value})["text"])


class Erasure(ContactsCase):
    def erase(self, contact_id="ann", *options):
        return self.operator("contact", "erase", contact_id, *options)

    def name_of(self, contact_id, registrar="alpha"):
        return self.contact("QUERY CONTACT", contact_id, registrar=registrar).all("name")

    def left(self, values=PERSONAL):
        return self.found_in(self.registry.admin("dump").stdout, values)

    def test_the_record_and_every_earlier_version_go_and_the_id_stays(self):
        self.contact("SET CONTACT", name="Ann Smith", street="2 Medlar Road", request_id="second")
        self.assertEqual(self.left(), PERSONAL)
        self.assertEqual(self.erase().stdout, "erased=ann\n")
        self.assertEqual(self.left([*PERSONAL, "Smith", "Medlar"]), [])
        self.assertEqual(self.send("QUERY DOMAIN", get_specific="registrant")["registrant"], "ann")
        self.assertEqual(self.contact("QUERY CONTACT")["erased-date"], "2030-01-15")
        self.assertEqual(self.messages("alpha"), ["ann ERASE CONTACT by operator: sealed order"])

    def test_the_copies_of_transfers_go_too_from_either_end(self):
        first, second = self.transfer("beta"), self.transfer("gamma")
        self.contact("SET CONTACT", second, registrar="gamma", phone="+64.999")
        self.contact("DELETE CONTACT", first, registrar="beta")
        self.assertCountEqual(self.erase(second).stdout.split(),
                              [f"erased={each}" for each in ("ann", first, second)])
        self.assertEqual(self.left([*PERSONAL, "+64.999"]), [])

    def test_a_copy_that_is_another_person_now_loses_only_its_past(self):
        copy = self.transfer("beta")
        self.contact("SET CONTACT", copy, registrar="beta", **BO)
        done = self.erase()
        self.assertEqual((done.stdout, done.stderr), (f"erased=ann\nerased-versions={copy}\n", ""))
        self.assertEqual(self.left([*PERSONAL, "Bo Berg"]), ["Bo Berg"])

    def test_erasing_the_person_who_took_over_a_copy_keeps_the_original(self):
        copy = self.transfer("beta")
        self.contact("SET CONTACT", copy, registrar="beta", **BO)
        self.assertEqual(self.erase(copy).stdout, f"erased={copy}\n")
        self.assertEqual((self.left(["Bo Berg"]), self.name_of("ann")), ([], [r"Ann M\u00fcller"]))

    def test_erasing_the_person_who_took_over_the_original_keeps_the_copy(self):
        copy = self.transfer("beta")
        self.contact("SET CONTACT", **BO)
        self.assertEqual(self.erase().stdout, "erased=ann\n")
        self.assertEqual(self.name_of(copy, "beta"), [r"Ann M\u00fcller"])

    def test_an_id_that_was_taken_again_stands_for_its_latest_person_or_the_one_named(self):
        copy = self.transfer("beta")
        self.contact("DELETE CONTACT")
        self.contact("CREATE CONTACT", registrar="gamma", **BO)
        self.assertEqual(self.erase("ann", "--dry-run").stdout, "erased=ann\n")
        self.assertEqual(self.erase("ann", "--email", "Ann@Quince.test").stdout,
                         f"erased={copy}\nerased-versions=ann\n")
        self.assertEqual((self.left(), self.name_of("ann", "gamma")), ([], ["Bo Berg"]))

    def test_a_second_erasure_does_not_reach_the_ids_earlier_holder(self):
        self.send("DELETE DOMAIN")
        self.contact("DELETE CONTACT")
        self.contact("CREATE CONTACT", **BO)
        self.erase()
        self.erase()
        self.assertEqual(self.left([*PERSONAL, "Bo Berg"]), PERSONAL)

    def test_a_copy_that_may_be_someone_else_is_kept_and_the_shared_fields_are_named(self):
        copy = self.transfer("beta")
        self.contact("SET CONTACT", copy, registrar="beta", name="Bo Berg", organization="", fax="")
        self.assertIn(f"{copy} is kept, since it may be someone else, but it has this person's "
                      "street, phone, email;", self.erase().stderr)
        self.assertEqual(self.name_of(copy, "beta"), ["Bo Berg"])

    def test_a_deleted_copy_under_another_name_keeps_none_of_the_data(self):
        copy = self.transfer("beta")
        self.contact("SET CONTACT", copy, registrar="beta", name="Ann Smith", email="a@smith.test")
        self.send("DELETE DOMAIN", registrar="beta")
        self.contact("DELETE CONTACT", copy, registrar="beta")
        self.erase()
        self.assertEqual(self.left([*PERSONAL, "Smith"]), [])

    def test_a_dry_run_tells_the_same_and_changes_nothing(self):
        self.transfer("beta")
        before = self.registry.admin("dump").stdout
        dry = self.erase("ann", "--dry-run")
        self.assertIn("nothing has been erased", dry.stderr)
        self.assertEqual(self.registry.admin("dump").stdout, before)
        self.assertEqual(dry.stdout, self.erase().stdout)

    def test_find_reaches_earlier_versions_and_deleted_contacts(self):
        def find(text):
            rows = json.loads(self.registry.admin("contact", "find", text, "--json").stdout)
            return [(row["contact-id"], row["until"], row["name"]) for row in rows]
        self.contact("SET CONTACT", name="Ann Smith")
        self.assertEqual(find("@QUINCE"),
                         [("ann", None, "Ann Smith"), ("ann", "2030-01-15", "Ann Müller")])
        self.send("DELETE DOMAIN")
        self.contact("DELETE CONTACT")
        self.assertEqual(find("ann MÜLLER"), [("ann", "2030-01-15", "Ann Müller")])
        self.erase()
        self.assertEqual(find("quince"), [])

    def test_a_contact_that_has_been_deleted(self):
        self.send("DELETE DOMAIN")
        self.contact("DELETE CONTACT")
        self.assertEqual(self.left(), PERSONAL)
        self.erase()
        self.assertEqual(self.left(), [])

    def test_an_erased_contact_takes_no_new_domain_until_it_is_filled_in(self):
        self.erase()
        self.send("CREATE DOMAIN", "b.example", registrant="ann", expect=404)
        self.contact("SET CONTACT", name="New Holder", expect=407)
        self.contact("SET CONTACT", **ANN)
        self.send("CREATE DOMAIN", "b.example", registrant="ann")

    def test_an_unknown_id_is_refused(self):
        done = self.registry.admin("contact", "erase", "nobody", "--reason", "r", status=1)
        self.assertIn("there has never been a contact nobody", done.stderr)
        done = self.registry.admin("contact", "erase", "ann", "--email", "bo@berg.test",
                                   "--reason", "r", status=1)
        self.assertIn("no version of the contact ann has that e-mail address", done.stderr)


class ErasureOnPostgresql(Erasure):
    registry_class = postgresql.Registry


class Operator(ContactsCase):
    def test_list_show_and_a_domains_contacts(self):
        self.contact("CREATE CONTACT", "=bo", registrar="beta", name="=1+1", city="Oslo",
                     country="NO", email="bo@berg.test")
        admin = self.registry.admin
        rows = list(csv.DictReader(io.StringIO(admin("contact", "list", "--csv").stdout)))
        self.assertEqual([(row["contact-id"], row["name"], row["phone"]) for row in rows],
                         [("'=bo", "'=1+1", ""), ("ann", "Ann Müller", "'+64.44721600")])
        rows = json.loads(admin("contact", "list", "--registrar", "beta", "--json").stdout)
        self.assertEqual([row["name"] for row in rows], ["=1+1"])
        rows = json.loads(admin("domain", "contacts", "a.example", "--json").stdout)
        self.assertEqual([(row["role"], row["contact-id"], row["email"]) for row in rows],
                         [(role, "ann", ANN["email"]) for role in ("registrant", "billing")])
        shown = admin("contact", "show", "ann").stdout.splitlines()
        self.assertLessEqual({"name=Ann Müller", "statuses=linked ok", "domain=a.example"},
                             set(shown))

    def test_maintain_removes_a_contact_that_has_been_unused_for_the_retention(self):
        self.registry.advance_clock(days=200)
        self.send("DELETE DOMAIN")
        self.registry.advance_clock(days=89)
        self.assertNotIn("contacts", self.registry.admin("maintain").stdout)
        self.registry.advance_clock(days=1)
        self.registry.configure(contact_retention=0)
        self.assertNotIn("contacts", self.registry.admin("maintain").stdout)
        self.registry.configure(contact_retention=90)
        self.assertIn("unused contacts removed: 1", self.registry.admin("maintain").stdout)
        self.contact("QUERY CONTACT", expect=414)
        self.assertEqual(self.messages("alpha"), ["ann RELEASE CONTACT by registry"])

    def test_a_domain_in_redemption_keeps_its_contacts(self):
        self.registry.configure(redemption_period=300)
        self.send("DELETE DOMAIN")
        self.registry.advance_clock(days=100)
        self.registry.admin("maintain")
        self.contact("DELETE CONTACT", expect=408)
        self.send("RESTORE DOMAIN")
        self.assertEqual(self.send("QUERY DOMAIN", get_specific="registrant")["registrant"], "ann")


class RegistrarDetails(RulesCase):
    def number(self, registrar):
        lines = self.registry.admin("registrar", "show", registrar).stdout.splitlines()
        return dict(line.split("=", 1) for line in lines)["number"]

    def test_whois_shows_them_and_an_empty_value_clears_one(self):
        self.create("a.example")
        self.registry.admin(
            "registrar", "set", "alpha", "--iana-id", "292", "--url", "https://alpha.test/",
            "--street", "1 Quay", "--street", "Level 2", "--city", "Auckland", "--country", "nz",
            "--email", "hi@alpha.test", "--abuse-email", "abuse@alpha.test",
            "--abuse-phone", "+64 9 555 0100", "--phone", "+64.1")
        self.registry.admin("registrar", "set", "alpha", "--phone", "")
        self.assertEqual(
            [line for line in self.whois("a.example").splitlines() if line.startswith("Registrar")],
            ["Registrar: alpha", "Registrar IANA ID: 292", "Registrar URL: https://alpha.test/",
             "Registrar Street: 1 Quay", "Registrar Street: Level 2", "Registrar City: Auckland",
             "Registrar Country: NZ", "Registrar Email: hi@alpha.test",
             "Registrar Abuse Contact Email: abuse@alpha.test",
             "Registrar Abuse Contact Phone: +64.95550100"])

    def test_a_bad_value_is_refused_by_its_option(self):
        before = self.registry.admin("dump").stdout
        for option, value in (("--url", "javascript://x"), ("--iana-id", "x"), ("--country", "XX"),
                              ("--abuse-email", "nobody"), ("--abuse-phone", "555"),
                              ("--number", "2147483647"), ("--city", "a\tb")):
            done = self.registry.admin("registrar", "set", "alpha", option, value, status=1)
            self.assertIn(option, done.stderr)
        self.assertEqual(self.registry.admin("dump").stdout, before)

    def test_an_id_of_digits_has_that_number_unless_it_is_taken(self):
        for registrar, options in (("42", []), ("delta", ["--number", "7"]), ("7", [])):
            self.registry.add_registrar(registrar, *options)
        self.assertEqual([self.number(each) for each in ("alpha", "42", "delta", "7")],
                         ["100001", "42", "7", "100004"])
        done = self.registry.admin("registrar", "set", "alpha", "--number", "42", status=1)
        self.assertIn("registrar 42 has the number 42 already", done.stderr)
