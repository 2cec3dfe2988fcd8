"""RST's cases for contacts, which a registry without contacts is spared."""

from conformance import commands as xml
from conformance.rst import PENDING_STATUSES

LONG = "x" * 256
BAD_NUMBERS = ("+6435550100", "64.35550100", "+64.FIVEFIVE", "+NZ.35550100", "+6400.5550100",
               "+64.", "+64.123456789012345")
BAD_FIELDS = [
    ("type", "home", 2001),
    *((field, "", 2005) for field in ("name", "city", "cc", "email")),
    *((field, LONG, 2005) for field in ("name", "org", "street", "city")),
    *(("cc", country, 2005) for country in ("U", "USA", "XX")),
    *((field, number, 2005) for field in ("voice", "fax") for number in BAD_NUMBERS),
    *(("email", email, 2005)
      for email in ("mira.holt.example", "@holt.example", "m" * 65 + "@holt.example")),
]


def element_of(field):
    return "contact:postalInfo" if field == "type" else f"contact:{field}"


def person_in(response):
    return {field: response.find("contact:postalInfo").get("type") if field == "type"
            else response.text(f"contact:{field}") for field in xml.PERSON}


class ContactCases:
    def test_epp_06_contact_check(self):
        self.assert_availability("contact", {
            self.unused("free-{}"): True, self.make_contact(): False,
            self.make_contact(self.beta): False, "abc": True, "x" * 16: True})
        self.assert_all_refused([(xml.check("contact", name), 2005, "contact:id")
                                 for name in ("", "ab", "x" * 17)])

    def test_epp_07_contact_create_stores_each_field(self):
        for changes in ({}, {"type": "loc", "name": "Māra Hölt", "city": "Whakatū"},
                        dict.fromkeys(("org", "street", "sp", "pc", "voice", "fax")),
                        dict.fromkeys(("name", "org", "street", "city"), LONG[1:]),
                        {"voice": "+1.12345678901234", "fax": "+999.1",
                         "email": "m" * 64 + "@holt.example"}):
            with self.subTest(changes=changes):
                name = self.unused("Holder-{}")
                created = self.alpha.do(xml.create_contact(name, **changes), 1000)
                self.assertEqual(created.text("contact:id"), name)
                self.assert_is_now(created.text("contact:crDate"))
                info = self.info("contact", name)
                self.assertEqual(person_in(info), xml.PERSON | changes)
                self.assertEqual(
                    [info.text(f"contact:{field}")
                     for field in ("id", "clID", "crID", "crDate", "upID", "upDate")],
                    [name, "alpha", "alpha", created.text("contact:crDate"), None, None])

    def test_epp_07_contact_create_refuses_bad_values(self):
        name = self.unused("holder-{}")
        self.assert_all_refused([
            (xml.create_contact(""), 2005, "contact:id"),
            (xml.create_contact("x" * 17), 2005, "contact:id"),
            (xml.create_contact(self.make_contact()), 2302, "contact:id"),
            (xml.create_contact(name, voice=""), 2005, "contact:voice"),
            *((xml.create_contact(name, **{field: value}), code, element_of(field))
              for field, value, code in BAD_FIELDS)])

    def test_epp_08_contact_of_another_registrar(self):
        name = self.make_contact()
        self.assert_all_refused([
            (xml.command("contact", "info", name), 2201, "contact:id"),
            (xml.update("contact", name, chg=xml.contact_fields({"email": "b@beta.example"})),
             2201, "contact:id"),
            (xml.update("contact", name, add=xml.status("contact", "clientDeleteProhibited")),
             2201, "contact:id")], self.beta)

    def test_epp_09_contact_update_stores_each_field(self):
        name, person = self.make_contact(), dict(xml.PERSON)
        moved = {"type": "int", "name": "Mira Lind", "org": "Lind Bulbs", "street": "3 Kade",
                 "city": "Lisse", "sp": "ZH", "pc": "2161 AA", "cc": "NL"}
        for changes in (moved, {"voice": "+31.252555010"}, {"fax": "+31.252555011"},
                        {"email": "mira@lind.example"}):
            self.alpha.do(xml.update("contact", name, chg=xml.contact_fields(changes)), 1000)
            person |= changes
            info = self.info("contact", name)
            self.assertEqual(person_in(info), person)
        self.assertEqual(info.text("contact:upID"), "alpha")
        self.assert_is_now(info.text("contact:upDate"))

    def test_epp_09_contact_update_refuses_bad_values(self):
        name = self.make_contact()
        self.assert_all_refused([
            (xml.update("contact", name, chg=xml.contact_fields(xml.PERSON | {field: value})),
             code, element_of(field)) for field, value, code in BAD_FIELDS])

    def test_epp_09_contact_statuses(self):
        bans = [f"{verb}Prohibited" for verb in ("Delete", "Transfer", "Update")]
        not_for_clients = ["ok", "linked", *PENDING_STATUSES, *(f"server{ban}" for ban in bans)]
        not_for_contacts = ["clientHold", "clientRenewProhibited", "inactive", "busy"]
        self.assert_statuses_come_and_go(
            "contact", self.make_contact(), [f"client{ban}" for ban in bans],
            dict.fromkeys(not_for_clients, 2306) | dict.fromkeys(not_for_contacts, 2001))

    def test_epp_10_contact_delete(self):
        name = self.make_contact()
        self.assert_refused(xml.command("contact", "delete", name), 2201, "contact:id", self.beta)
        self.alpha.do(xml.command("contact", "delete", name), 1000)
        self.alpha.do(xml.command("contact", "info", name), 2303)

    def test_epp_15_a_linked_contact_is_not_deleted(self):
        name = self.info("domain", self.make_domain()).text("domain:registrant")
        self.assertIn("linked", self.statuses("contact", name))
        self.assert_refused(xml.command("contact", "delete", name), 2305, "contact:id")

    def test_epp_14_domain_create_needs_known_contacts_and_a_registrant(self):
        def create(*parts):
            return xml.command("domain", "create", self.unused("d{}.example"), *parts,
                               xml.auth_info("domain", ""))

        self.assert_all_refused([
            (create(), 2003, "domain:registrant"),
            (create(xml.tag("domain:registrant", "nobody")), 2303, "domain:registrant"),
            (create(self.make_registrant(self.beta)), 2201, "domain:registrant"),
            *((create(self.make_registrant(), xml.tag("domain:contact", "nobody", type=role)),
               2303, "domain:contact") for role in ("admin", "tech", "billing"))])

    def test_epp_16_domain_update_of_the_registrant(self):
        def change(registrant):
            return xml.update("domain", name, chg=xml.tag("domain:registrant", registrant))

        name, successor = self.make_domain(), self.make_contact()
        self.assert_all_refused([(change("nobody"), 2303, "domain:registrant"),
                                 (change(""), 2003, "domain:registrant")])
        self.alpha.do(change(successor), 1000)
        self.assertEqual(self.info("domain", name).text("domain:registrant"), successor)


class ThinCases:
    def test_epp_14_and_epp_16_a_thin_registry_refuses_a_registrant(self):
        registrant = xml.tag("domain:registrant", "holder")
        self.assert_all_refused([
            (xml.command("domain", "create", self.unused("d{}.example"), registrant,
                         xml.auth_info("domain", "")), 2306, "domain:registrant"),
            (xml.update("domain", self.make_domain(), chg=registrant), 2306, "domain:registrant"),
            (xml.create_contact("holder"), 2307, "contact:create")])
