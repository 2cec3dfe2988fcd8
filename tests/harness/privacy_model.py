"""Random registries in which every value holds a marker that no other has, and a model of them.

The model follows the rules in docs/rdap.md, docs/epp.md, docs/protocol.md, docs/srs.md and
docs/srrpadm.md, and says which markers are public.
"""

import copy
import html
import itertools
import random
import re
from urllib.parse import unquote
from xml.sax.saxutils import escape, quoteattr

from harness.epp_xml import about, address, element, name_servers, secret

REGISTRARS = ("alpha", "beta")
ZONES = ("example", "test")
ROLES = ("registrant", "admin", "tech", "billing")
ADDRESS = ("street", "city", "province", "postal-code", "country")
POSTAL = ("name", "organization", *ADDRESS)
FIELDS = (*POSTAL, "phone", "fax", "email")
REQUIRED = ("name", "city", "country", "email")
IDENTITY = ("name", "email")
EPP_NAMES = dict(zip(FIELDS, "name org street city sp pc cc voice fax email".split()))
EPP_CHOICES = {"name": ["name"], "org": ["organization"], "addr": ADDRESS, "voice": ["phone"],
               "fax": ["fax"], "email": ["email"]}
ORIGINS = itertools.count()
NAMED_FORMS = (["int"], ["int"], ["loc"], ["int", "loc"])
# A country's code is its own marker. None of these is a word of the page, or a hexadecimal number.
COUNTRIES = """AG AI AL AM AO AQ AR AU AW AX AZ BG BH BI BJ BL BM BN BO BQ BR BS BT BV BW BZ CG CH
    CI CK CL CM CN CO CR CU CV CW CX CY CZ DJ DK DM DZ EG EH ER ES ET FI FJ FK FM FO FR GA GB GD GE
    GF GG GH GI GL GM GN GP GQ GR GS GT GU GW GY HK HM HN HR HT HU IE IL IM IO IQ IR JE JM JO JP KE
    KG KH KI KM KN KP KR KW KY KZ LA LB LC LI LK LR LS LT LU LV LY MA MC MD MF MG MH MK ML MM MN MO
    MP MQ MR MS MT MU MV MW MX MZ NA NC NE NF NG NI NL NP NR NU NZ OM PA PE PF PG PH PK PL PM PN PR
    PS PT PW PY QA RE RO RS RU RW SA SB SC SD SE SG SH SI SJ SK SL SM SN SR SS ST SV SX""".split()


class Markers:
    """Makes values, and remembers what each marker was made for."""

    def __init__(self, chance):
        self.chance, self.purposes = chance, {}
        self.countries = chance.sample(COUNTRIES, len(COUNTRIES))

    def add(self, marker, purpose):
        self.purposes[marker] = purpose
        return marker

    def number(self, purpose):
        return self.add(f"77{self.chance.randrange(100):02}{len(self.purposes):04}", purpose)

    def text(self, purpose, ascii_only=False):
        endings = ["", " <b>", " \"&'"] + ([] if ascii_only else [" Zoë", " 東京"])
        return f"m{self.number(purpose)}{self.chance.choice(endings)}"

    def value(self, field, purpose, ascii_only=False):
        purpose = f"{field} of {purpose}"
        if field == "country":
            return self.add(self.countries.pop(), purpose)
        shape = {"phone": "+64.{}", "fax": "+64.{}", "email": "m{}@mail.test", "postal-code": "{}"}
        if field in shape:
            return shape[field].format(self.number(purpose))
        return self.text(purpose, ascii_only)

    def fields(self, names, purpose, ascii_only=False):
        """Each field's list of values. Some of those that are not required are empty."""
        def count(field):
            if field not in REQUIRED and self.chance.random() < 0.2:
                return 0
            return self.chance.randint(1, 3) if field == "street" else 1

        return {field: [self.value(field, purpose, ascii_only) for _ in range(count(field))]
                for field in names}

    def found_in(self, text):
        """The markers in the text, also behind the escapes of JSON, HTML and URLs."""
        text = re.sub(r"\\u([0-9a-fA-F]{4})", lambda digits: chr(int(digits[1], 16)), text)
        text = unquote(html.unescape(text))
        words = set(re.findall(r"\b[A-Z]{2}\b", text))
        return {marker for marker in self.purposes
                if marker in (words if marker in COUNTRIES else text)}


def is_ascii(values):
    return all(value.isascii() for value in values)


class Contact:
    """The model of a contact. `forms` has its postal fields, as "loc", as "int" or as both."""

    def __init__(self, registrar, forms, others):
        self.registrar, self.forms, self.others = registrar, forms, others
        self.disclosed = {}  # for each field, the forms that were named; none stands for both
        self.withheld = set()
        self.origin = next(ORIGINS)  # its copies have the same
        self.earlier = []  # what `shown` was before each update, while it was the same person
        self.is_inline = False

    @property
    def shown(self):
        return {**self.forms.get("loc", self.forms.get("int", {})), **self.others}

    def public_values(self, field, public_fields):
        if field in self.withheld or field not in {*public_fields, *self.disclosed}:
            return []
        if field not in public_fields and self.disclosed[field] == {"int"}:
            values = self.forms.get("int", self.shown).get(field, [])
            return values if is_ascii(values) else []
        return self.shown.get(field, [])

    def change_by_srrp(self, fields):
        postal = {field: fields.get(field, self.shown.get(field, [])) for field in POSTAL}
        if fields.keys() & POSTAL:
            stays_int = list(self.forms) == ["int"] and all(map(is_ascii, postal.values()))
            self.forms = {"int" if stays_int else "loc": postal}
        self.others.update({field: fields[field] for field in fields.keys() - POSTAL})

    def copy_for(self, registrar):
        other = copy.deepcopy(self)
        other.registrar, other.earlier = registrar, []
        return other

    def erase(self):
        self.forms, self.others, self.disclosed, self.withheld = {}, {}, {}, set()


class Domain:
    def __init__(self, name, registrar, address):
        self.name, self.registrar, self.address = name, registrar, address
        self.host = f"ns.{name}"
        self.roles = {role: [] for role in ROLES}  # lists of Contact
        self.exists = True


def epp_fields(fields, names):
    return [element(f"contact:{EPP_NAMES[name]}", escape(value))
            for name in names for value in fields.get(name, [])]


def postal_info(form, fields):
    """An empty <contact:org> clears the one that is there."""
    organization = epp_fields(fields, ["organization"]) or [element("contact:org")]
    return element("contact:postalInfo", *epp_fields(fields, ["name"]), *organization,
                   element("contact:addr", *epp_fields(fields, ADDRESS)), type=form)


def srrp_lines(fields):
    return [f"{field}={value}" for field, values in fields.items() for value in values or [""]]


class World:
    """A real registry and the model of it, to which each step does the same."""

    def __init__(self, registry, seed):
        self.registry, self.chance = registry, random.Random(seed)
        self.markers = Markers(self.chance)
        self.contacts, self.domains = {}, []
        self.details, self.default_tech = {}, {}  # of each registrar
        self.clients, self.settings, self.zone_contacts = {}, {}, {}
        self.contact_keys = set()  # ids and repository ids

    def some(self, items, share=0.5):
        return [item for item in items if self.chance.random() < share]

    def do(self, registrar, xml):
        return self.clients[registrar].do(xml, 1000)

    def operate(self, *words):
        self.registry.admin(*words, "--reason", self.markers.text(f"the reason for {words}"))

    def describe_registrar(self, registrar):
        markers = self.markers
        public = {f"--{field}": markers.value(field, registrar) for field in FIELDS
                  if field != "organization"}
        public.update({"--contact-name": markers.text(f"{registrar}'s contact"),
                       "--url": f"https://m{markers.number(f'{registrar} on the web')}.test/",
                       "--abuse-email": markers.value("email", f"{registrar} for abuse"),
                       "--abuse-phone": markers.value("phone", f"{registrar} for abuse")})
        self.details[registrar] = public
        self.default_tech[registrar] = markers.fields(REQUIRED, f"{registrar}'s tech-contact")
        options = [*public.items(), ("--iana-id", 290 + len(self.details)),
                   ("--account-ref", markers.text("an account-ref")),
                   ("--credit-limit", markers.number("a credit limit")),
                   *(("--tech-contact", line) for line in srrp_lines(self.default_tech[registrar])),
                   *(("--srs-contact", line)
                     for line in srrp_lines(markers.fields(REQUIRED, "an srs-contact")))]
        self.registry.admin("registrar", "set", registrar,
                            *(word for pair in options for word in pair))
        self.operate("registrar", "credit", registrar, markers.number("a balance"))
        markers.add(self.registry.secrets[registrar], f"{registrar}'s secret")

    def choose_by_srrp(self, contact):
        fields = self.some(FIELDS)
        contact.disclosed = {field: set() for field in fields}
        contact.withheld -= set(fields)
        return f"disclose={','.join(fields)}"

    def choose_by_epp(self, contact):
        choices, elements = {}, []
        for name in self.some(EPP_CHOICES):
            is_postal = EPP_CHOICES[name][0] in POSTAL
            forms = self.chance.choice(NAMED_FORMS) if is_postal else []
            elements += [element(f"contact:{name}", type=form) for form in forms]
            elements += [] if is_postal else [element(f"contact:{name}")]
            choices.update({field: set(forms) for field in EPP_CHOICES[name]})
        flag = self.chance.choice("011")
        contact.disclosed = choices if flag == "1" else {}
        contact.withheld = set(choices) if flag == "0" else set()
        return element("contact:disclose", *elements, flag=flag)

    def new_forms(self, forms, key):
        return {form: self.markers.fields(POSTAL, f"{key} as {form}", ascii_only=form == "int")
                for form in forms}

    def create_contact(self, registrar):
        key = f"c{self.markers.number('a contact id')}"
        forms = self.chance.choice([["loc"], ["loc"], ["int"], ["loc", "int"], ["int", "loc"]])
        contact = Contact(registrar, self.new_forms(forms, key),
                          self.markers.fields(("phone", "fax", "email"), key))
        self.contacts[key] = contact
        chooses = self.chance.random() < 0.8
        if forms == ["loc"] and self.chance.random() < 0.5:
            self.registry.srrp("CREATE CONTACT", *srrp_lines(contact.shown),
                               *([self.choose_by_srrp(contact)] if chooses else []),
                               contact_id=key, registrar=registrar, expect=200)
            return
        self.do(registrar, about(
            "contact", "create", key, *(postal_info(*form) for form in contact.forms.items()),
            *epp_fields(contact.others, contact.others), secret("contact", self.new_secret()),
            self.choose_by_epp(contact) if chooses else ""))

    def new_secret(self):
        return f"Secret-{self.markers.number('a transfer secret')}"

    def update_contact(self):
        key = self.chance.choice([key for key, contact in self.contacts.items()
                                  if contact.forms and not contact.is_inline])
        contact = self.contacts[key]
        before, chooses = contact.shown, self.chance.random() < 0.4
        self.chance.choice([self.update_by_srrp, self.update_by_epp])(key, contact, chooses)
        is_new_person = all(before[field] != contact.shown[field] for field in IDENTITY)
        contact.earlier = [] if is_new_person else [*contact.earlier, before]
        if is_new_person and not chooses:
            contact.disclosed = {}

    def update_by_srrp(self, key, contact, chooses):
        names = self.chance.choice([IDENTITY, ["phone"], self.some(FIELDS, 0.3) or ["fax"]])
        fields = self.markers.fields(names, key)
        contact.change_by_srrp(fields)
        self.registry.srrp("SET CONTACT", *srrp_lines(fields),
                           *([self.choose_by_srrp(contact)] if chooses else []),
                           contact_id=key, registrar=contact.registrar, expect=200)

    def update_by_epp(self, key, contact, chooses):
        forms = self.new_forms(self.chance.choice([[], list(contact.forms)]), key)
        field = self.chance.choice(["phone", "email"])
        others = {field: [self.markers.value(field, key)]}
        contact.forms.update(forms)
        contact.others.update(others)
        self.do(contact.registrar, about("contact", "update", key, element(
            "contact:chg", *(postal_info(*form) for form in forms.items()),
            *epp_fields(others, others), self.choose_by_epp(contact) if chooses else "")))

    def new_domain(self, registrar):
        number = len(self.domains) + 1
        label = "xn--caf-dma" if number == 1 else f"domain-{number}"
        self.domains.append(Domain(f"{label}.{ZONES[number % 2]}", registrar, f"8.8.8.{number}"))
        return self.domains[-1]

    def create_domain(self, registrar):
        domain, elements = self.new_domain(registrar), []
        own = [key for key, contact in self.contacts.items()
               if contact.registrar == registrar and not contact.is_inline]
        for role in ROLES:
            count = 1 if role == "registrant" else self.chance.randint(0, 2)
            for key in self.chance.sample(own, count):
                domain.roles[role].append(self.contacts[key])
                elements.append(element("domain:registrant", key) if role == "registrant"
                                else element("domain:contact", key, type=role))
        self.do(registrar, about("domain", "create", domain.name, *elements,
                                 secret("domain", self.new_secret())))
        self.do(registrar, about("host", "create", domain.host, address(domain.address)))
        self.do(registrar, about("domain", "update", domain.name,
                                 element("domain:add", name_servers(domain.host))))

    def create_domain_by_srs(self, service, registrar):
        """The admin contact is a copy of the registrant, and the technical one the registrar's."""
        domain = self.new_domain(registrar)
        fields = self.markers.fields(REQUIRED, f"the holder of {domain.name}")
        name, city, country, email = (quoteattr(fields[field][0]) for field in REQUIRED)
        reply = service.do(
            f'<DomainCreate DomainName="{domain.name}" Term="12" '
            f'RegistrantRef="{self.markers.number("a RegistrantRef")}">'
            f"<RegistrantContact Name={name} Email={email}>"
            f"<PostalAddress City={city} CountryCode={country}/></RegistrantContact>"
            f'<NameServers><Server FQDN="{domain.host}" IP4Addr="{domain.address}"/></NameServers>'
            f"<AuditText>{self.markers.number('an AuditText')}</AuditText></DomainCreate>",
            registrar)
        self.markers.add(reply.find("Domain").get("UDAI"), "a UDAI")
        for role, values in zip(ROLES, (fields, fields, self.default_tech[registrar])):
            postal = {field: values[field] for field in REQUIRED if field in POSTAL}
            contact = Contact(registrar, {"loc": postal}, {"email": values["email"]})
            contact.is_inline = True
            domain.roles[role].append(contact)

    def transfer(self, domain):
        gaining = next(each for each in REGISTRARS if each != domain.registrar)
        if self.chance.random() < 0.5:
            self.operate("domain", "transfer", domain.name, "--registrar", gaining)
        else:
            request = {"domain_name": domain.name, "domain_auth": self.new_secret(), "expect": 200}
            self.registry.srrp("SET PASSWORD", registrar=domain.registrar, **request)
            self.registry.srrp("TRANSFER DOMAIN", registrar=gaining, **request)
        domain.registrar = gaining
        self.take_copies(domain)

    def take_copies(self, domain):
        """Learns the ids of the copies that a transfer has made, so that they can be changed."""
        info = self.do(domain.registrar, about("domain", "info", domain.name))
        for role, originals in domain.roles.items():
            keys = info.texts("domain:registrant") if role == "registrant" else [
                each.text for each in info.all("domain:contact") if each.get("type") == role]
            assert len(keys) == len(originals), info
            for key, original in zip(keys, originals):
                self.contacts.setdefault(key, original.copy_for(domain.registrar))
            domain.roles[role] = [self.contacts[key] for key in keys]

    def erase_contact(self):
        """The erasure reaches each copy that has a name and an e-mail address of the person."""
        key = self.chance.choice([key for key, contact in self.contacts.items() if contact.forms])
        self.operate("contact", "erase", key)
        named = self.contacts[key]
        versions = [*named.earlier, named.shown]
        for contact in self.contacts.values():
            if contact.origin == named.origin and all(
                    contact.shown.get(field) in [version[field] for version in versions]
                    for field in IDENTITY):
                contact.erase()

    def intervene(self):
        locked, held, released, cancelled, deleted = self.chance.sample(self.domains, 5)
        self.operate("domain", "lock", locked.name)
        self.operate("host", "lock", locked.host)
        self.operate("domain", "hold", held.name)
        self.operate("domain", "hold", released.name)
        self.operate("domain", "unhold", released.name)
        self.registry.srrp("DELETE DOMAIN", domain_name=cancelled.name,
                           registrar=cancelled.registrar, expect=200)
        self.operate("domain", "delete", deleted.name)
        deleted.exists = False
        if self.chance.random() < 0.5:
            self.registry.admin("block", "add", deleted.name)

    def note_contact_keys(self):
        dump = self.registry.admin("dump").stdout
        keys = set(re.findall(r"(?m)^(?:contact-id=|roid=(?=C))(.+)$", dump))
        assert len(keys) >= 2 * len(self.contacts), keys
        for key in sorted(keys):
            # A repository id is stored without its suffix. The hyphen keeps C1 apart from C12.
            key += "" if f"contact-id={key}\n" in dump else "-PRIVACY"
            self.contact_keys.add(self.markers.add(key, "a contact's id or repository id"))

    def choose_settings(self):
        share = self.chance.choice([0, 0.3, 0.7, 1])
        self.settings = {"public_contacts": self.some(ROLES, 0.75),
                         "public_contact_fields": self.some(FIELDS, share)}
        # One zone keeps its contacts, or EPP would offer none.
        self.zone_contacts = {ZONES[0]: self.chance.choice(["optional", "required"]),
                              ZONES[1]: self.chance.choice(["optional", "required", "none"])}
        self.registry.configure(
            zones={zone: {"contacts": value} for zone, value in self.zone_contacts.items()},
            gtld_profile=self.chance.choice(["no", "yes"]),
            **{name: " ".join(words) for name, words in self.settings.items()})

    def public_of_registrar(self, registrar):
        return self.markers.found_in(" ".join(self.details[registrar].values()))

    def public_of_contacts(self, domain):
        if self.zone_contacts[domain.name.split(".")[-1]] == "none":
            return set()
        return self.markers.found_in(" ".join(
            value for role in self.settings["public_contacts"] for contact in domain.roles[role]
            for field in FIELDS
            for value in contact.public_values(field, self.settings["public_contact_fields"])))
