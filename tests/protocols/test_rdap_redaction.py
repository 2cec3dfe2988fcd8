"""The member `redacted` (RFC 9537): its form, its names, and where its paths lead.

A prePath is evaluated on the answer that would be given if nothing were withheld, which the tests
build from the contacts that they have made.
"""

import re

from harness import rdap_case
from harness.epp_xml import about, element
from harness.rdap_case import KIWI, email, entity, voice

FIELDS = "name organization street city province postal-code country phone fax email".split()
ROLES = {"registrant": "registrant", "admin": "administrative", "tech": "technical",
         "billing": "billing"}
# Appendix E of ICANN's Response Profile, but for Registry Domain ID, which is never withheld.
REGISTERED = {"Registry Registrant ID", "Registry Tech ID", "Tech Name", "Tech Phone",
              "Tech Phone Ext", "Tech Email", *(f"Registrant {part}" for part in (
                  "Name", "Organization", "Street", "City", "Postal Code", "Phone", "Phone Ext",
                  "Fax", "Fax Ext", "Email"))}
STEP = re.compile(r"\.(?P<member>\w+)|\[(?P<index>\d+)\]|\[:(?P<end>\d+)\]"
                  r"|\[\?\(@(?P<operand>[^=]+)=='(?P<literal>\w+)'\)\]")


def step_from(node, step):
    if step["member"]:
        return [node[step["member"]]] if isinstance(node, dict) and step["member"] in node else []
    items = node if isinstance(node, list) else []
    if step["index"]:
        return items[int(step["index"]):][:1]
    if step["end"]:
        return items[:int(step["end"])]
    return [item for item in items if select("$" + step["operand"], item) == [step["literal"]]]


def select(path, root):
    """The nodes that a JSONPath (RFC 9535) selects. It knows the forms of STEP, and no others."""
    steps, nodes = list(STEP.finditer(path)), [root]
    assert "$" + "".join(step[0] for step in steps) == path, path
    for step in steps:
        nodes = [found for node in nodes for found in step_from(node, step)]
    return nodes


def title_of(redaction):
    [title] = redaction["name"].values()
    return title


class Person:
    """A contact with every field, whose values differ from those of all others."""

    def __init__(self, role, number, disclosed=(), withheld=()):
        self.role, self.id = role, f"{role}-{number}"
        self.disclosed, self.withheld = set(disclosed), set(withheld)
        self.values = {**{field: f"{field}-{number}" for field in FIELDS},
                       "country": ("NZ", "DE", "FR", "NO", "SE", "FI")[number],
                       "phone": f"+64.4555010{number}", "fax": f"+64.4555020{number}",
                       "email": f"person-{number}@mail.test"}

    def create(self):
        def parts(**fields):
            return "".join(element(f"contact:{tag}", self.values[field])
                           for tag, field in fields.items())
        place = element("contact:addr", parts(street="street", city="city", sp="province",
                                              pc="postal-code", cc="country"))
        tags = {"name": element("contact:name", type="int"), "phone": element("contact:voice"),
                "city": element("contact:addr", type="int"), "email": element("contact:email")}
        chosen = self.disclosed | self.withheld
        choice = element("contact:disclose", *(tags[field] for field in tags if field in chosen),
                         flag=int(not self.withheld))
        return about("contact", "create", self.id,
                     element("contact:postalInfo", parts(name="name", org="organization"), place,
                             type="int"),
                     parts(voice="phone", fax="fax", email="email"), choice if chosen else "")

    def entity(self, shown):
        """With these fields. The name and the parts of an address keep their places."""
        value = {field: self.values[field] if field in shown else "" for field in FIELDS}
        place = ["", "", *(value[field] for field in FIELDS[2:6]), ""]
        properties = [
            (value["organization"], ["org", {}, "text", value["organization"]]),
            (any(place) or value["country"],
             ["adr", {"cc": value["country"]} if value["country"] else {}, "text", place]),
            (value["phone"], voice("tel:" + value["phone"])),
            (value["fax"], ["tel", {"type": "fax"}, "uri", "tel:" + value["fax"]]),
            (value["email"], email(value["email"]))]
        return entity(ROLES[self.role], value["name"], *(item for has, item in properties if has))


class Redaction(rdap_case.Case):
    def register_with(self, *people):
        self.start(public_contacts=" ".join(ROLES))
        self.people = people
        for person in people:
            self.epp(person.create())
        self.register("kiwi.example", *(
            element("domain:registrant", person.id) if person.role == "registrant" else
            element("domain:contact", person.id, type=person.role) for person in people))

    def check(self, public_fields):
        """Returns the names of what is declared."""
        self.configure(public_contact_fields=" ".join(public_fields))
        found = self.found(KIWI)
        shown = {person: (set(public_fields) | person.disclosed) - person.withheld
                 for person in self.people}
        in_order = sorted(self.people, key=lambda person: not shown[person])
        self.assertEqual(found["entities"][1:],
                         [person.entity(shown[person]) for person in in_order if shown[person]])
        self.assertIn("redacted", found["rdapConformance"])
        whole = {"entities": [found["entities"][0], *(
            {**person.entity(FIELDS), "handle": f"roid-of-{person.id}"} for person in in_order)]}
        declared = repr([self.check_one(each, found, whole) for each in found["redacted"]])
        for person in self.people:
            self.assertIn(f"'roid-of-{person.id}'", declared)
            for field, value in person.values.items():
                self.assertEqual(f"{value}'" in declared, field not in shown[person],
                                 f"{field} of {person.id} in {found['redacted']}")
        return [title_of(each) for each in found["redacted"]]

    def check_one(self, redaction, found, whole):
        """Returns what the declaration says is withheld."""
        title, emptied = title_of(redaction), redaction["method"] == "emptyValue"
        path = redaction["postPath" if emptied else "prePath"]
        self.assertEqual(redaction, {
            "name": {"type" if title in REGISTERED else "description": title},
            **({"postPath": path, "method": "emptyValue"} if emptied else
               {"prePath": path, "method": "removal"})})
        self.assertEqual(set(map(repr, select(path, found))), {"''"} if emptied else set(), path)
        # RFC 9537 section 3.1: an item whose place has a meaning cannot be removed.
        self.assertEqual(bool(re.search(r"\)\]\[3\]", path)), emptied, redaction)
        withheld = select(path, whole)
        self.assertTrue(withheld, path)
        role = re.search("Registrant|Admin|Tech|Billing", title)[0].lower()
        owners = select(re.match(r"\$\.entities\[(\d+|.*?\))\]", path)[0], whole)
        self.assertEqual({owner["roles"][0] for owner in owners}, {ROLES[role]}, redaction)
        return withheld

    def test_one_contact_in_each_role_with_each_field_shown_or_withheld(self):
        self.register_with(*(Person(role, number) for number, role in enumerate(ROLES)))
        self.assertLessEqual(REGISTERED, set(self.check([])))
        for field in FIELDS:
            with self.subTest(field=field):
                self.check([field])
                titles = self.check([other for other in FIELDS if other != field])
                word = {"province": "State/Province", "postal-code": "Postal Code"}.get(
                    field, field.title())
                self.assertEqual({title.removesuffix(" Ext") for title in titles
                                  if title.startswith("Registrant")}, {f"Registrant {word}"})
        self.assertCountEqual(self.check(FIELDS), [f"Registry {role.title()} ID" for role in ROLES])

    def test_contacts_of_one_role_that_disclose_different_fields(self):
        self.register_with(
            Person("registrant", 0), Person("tech", 1), Person("tech", 2, disclosed=["email"]),
            Person("tech", 3, withheld=["name", "phone"]),
            Person("tech", 4, disclosed=["name", *FIELDS[2:7]]), Person("billing", 5))
        for public_fields in [], ["name"], ["phone", "country"], FIELDS:
            with self.subTest(public_fields=public_fields):
                self.check(public_fields)

    def test_a_role_that_is_withheld_whole_is_declared_once(self):
        self.register_with(Person("tech", 0), Person("tech", 1))
        self.assertCountEqual(self.check([]), ["Tech Contact", "Registry Tech ID", "Tech Name",
                                               "Tech Phone", "Tech Phone Ext", "Tech Email"])
        self.configure(public_contacts="registrant", public_contact_fields="name")
        found = self.found(KIWI)
        self.assertNotIn("redacted", [*found, *found["rdapConformance"]])
        self.assertEqual(len(found["entities"]), 1)
