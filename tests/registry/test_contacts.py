"""Who may see personal data, its erasure, and srrpadm's commands. SRRP's are in a transcript."""

import csv
import io
import json

from harness import postgresql
from harness.rules import RulesCase

ANN = {"name": "Ann Müller", "organization": "Müller Nurseries", "street": "1 Quince Lane",
       "city": "Wellington", "postal_code": "6011-77", "country": "NZ", "phone": "+64.44721600",
       "fax": "+64.44721699", "email": "ann@quince.test"}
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

    def test_no_log_message_or_history_has_any(self):
        self.contact("SET CONTACT", email="not an address", expect=404)
        self.contact("SET CONTACT", city="Nelson", registrar="beta", expect=411)
        self.transfer("beta")
        text = "\n".join([*self.registry.log(), *self.messages("alpha"), *self.messages("beta"),
                          self.registry.admin("domain", "history", "a.example").stdout])
        self.assertIn("SET CONTACT", text)
        self.assertEqual(self.found_in(text, [*PERSONAL, "not an address", "Nelson"]), [])


class Erasure(ContactsCase):
    def erase(self, contact_id="ann"):
        return self.operator("contact", "erase", contact_id)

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
        other = {name: "" for name in ANN} | {"name": "Bo Berg", "city": "Oslo", "country": "NO",
                                              "email": "bo@berg.test"}
        self.contact("SET CONTACT", copy, registrar="beta", **other)
        self.assertIn(f"{copy} was once the same contact", self.erase().stderr)
        self.assertEqual(self.left([*PERSONAL, "Bo Berg"]), ["Bo Berg"])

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
