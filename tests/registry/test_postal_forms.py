"""The erasure of a contact that has both postal forms. Their edits are in EPP's transcripts."""

from harness import epp
from harness.rules import RulesCase


def postal_info(form, name, street):
    return (f'<contact:postalInfo type="{form}"><contact:name>{name}</contact:name><contact:addr>'
            f"<contact:street>{street}</contact:street><contact:city>Bonn</contact:city>"
            "<contact:cc>DE</contact:cc></contact:addr></contact:postalInfo>")


class Erasure(RulesCase):
    def setUp(self):
        super().setUp()
        with epp.Client(self.registry, "alpha") as client:
            client.do("<contact:create><contact:id>holder</contact:id>" +
                      postal_info("int", "Zoe Mueller", "Quittenstrasse 1") +
                      postal_info("loc", "Zoë Müller", "Quittenstraße 1") +
                      "<contact:email>zoe@quince.test</contact:email>"
                      '<contact:disclose flag="1"><contact:name type="int"/></contact:disclose>'
                      "</contact:create>", 1000)
        self.create("a.example", registrant="holder")
        self.operator("domain", "transfer", "a.example", "--registrar", "beta")
        self.copy = self.send("QUERY DOMAIN", get_specific="registrant",
                              registrar="beta")["registrant"]

    def change_copy(self, xml):
        with epp.Client(self.registry, "beta") as client:
            client.do(f"<contact:update><contact:id>{self.copy}</contact:id>"
                      f"<contact:chg>{xml}</contact:chg></contact:update>", 1000)

    def erase(self):
        return self.registry.admin("contact", "erase", "holder", "--reason", "asked")

    def left(self):
        dump = self.registry.admin("dump").stdout
        return [text for text in ("Mueller", "Müller", "Quitten", "quince", "choice-for-int")
                if text in dump]

    def test_both_forms_go_from_every_version_and_copy(self):
        self.change_copy(postal_info("int", "Zoe Mueller", "Quittenweg 2"))
        self.assertEqual(len(self.left()), 5)
        self.erase()
        self.assertEqual(self.left(), [])

    def test_a_copy_that_keeps_only_the_int_form_of_the_person_is_reported(self):
        self.change_copy(postal_info("loc", "Jörg Weiß", "Hof 3") +
                         "<contact:email>joerg@mail.test</contact:email>")
        self.assertIn(f"{self.copy} is kept, since it may be someone else, but it has this "
                      "person's name, street;", self.erase().stderr)
