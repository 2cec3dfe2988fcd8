"""srrpd/srs/grammar.c: against xmllint with the draft's DTD, and the later versions' additions."""

import random
import re
import subprocess
import tempfile
import unittest
from pathlib import Path
from xml.etree.ElementTree import Element, tostring

import harness
from harness.srs import DTD, document
from layers.probe import Probe

TIME = 'Year="2030" Month="1" Day="1" Hour="0" Minute="0"'
DNSSEC = '<DNSSEC><DS KeyTag="1" Algorithm="13" DigestType="2"><Digest>ab</Digest></DS></DNSSEC>'
CREATE = '<DomainCreate ActionId="1" DomainName="a.ex" Term="1" %s><RegistrantContact/>%s' \
    '</DomainCreate>'
UPDATE = '<DomainUpdate ActionId="1"><DomainNameFilter>a.ex</DomainNameFilter>%s</DomainUpdate>'


class Declarations:
    """Makes random requests from the DTD's own declarations."""

    def __init__(self, seed):
        text = re.sub(r"(?s)<!--.*?-->", "", DTD.read_text())
        entities = dict(re.findall(r'<!ENTITY % (\w+) "([^"]*)"', text))
        while re.search(r"%\w+;", text):
            text = re.sub(r"%(\w+);", lambda name: entities[name[1]], text)
        self.models = dict(re.findall(r"<!ELEMENT (\w+)\s+([^>]*)>", text))
        self.attributes = {name: re.findall(r"(\w+)\s+(CDATA|\([^)]*\))\s+(\S+)", rows)
                           for name, rows in re.findall(r"<!ATTLIST (\w+)\s+([^>]*)>", text)}
        self.actions = re.findall(r"\w+", self.models["NZSRSRequest"])
        self.attribute_names = sorted({row[0] for rows in self.attributes.values() for row in rows})
        self.chance = random.Random(seed)

    def element(self, name, fullness):
        """A valid one, in which each optional part is with the chance `fullness`."""
        element = Element(name)
        for attribute, kind, default in self.attributes.get(name, ()):
            if default == "#REQUIRED" or self.chance.random() < fullness:
                element.set(attribute, self.chance.choice(re.findall(r"\w+", kind)))
        if "#PCDATA" in self.models[name]:
            element.text = "text"
        elif self.models[name] != "EMPTY":
            for child, mark in re.findall(r"(\w+)([?*+]?)", self.models[name]):
                if mark in ("", "+") or self.chance.random() < fullness:
                    count = self.chance.randint(1, 2) if mark in ("*", "+") else 1
                    element.extend([self.element(child, fullness) for _ in range(count)])
        return element

    def damage(self, root):
        """One small change, after which the request may be valid or not."""
        choice = self.chance.choice
        element = choice(list(root.iter()))
        kind = choice(("text", "new attribute", "new child") + ("drop", "value") * 2 *
                      bool(element.attrib) + ("remove", "repeat", "move") * 2 * bool(len(element)))
        if kind == "text":
            element.text = "text"
        elif kind == "new attribute":
            element.set(choice(self.attribute_names + ["ShowHistory", "DNSSEC"]), "1")
        elif kind == "new child":
            name = choice([name for name in self.models if "Response" not in name and
                           name != root.tag])
            element.insert(self.chance.randint(0, len(element)), self.element(name, 0))
        elif kind == "drop":
            del element.attrib[choice(list(element.attrib))]
        elif kind == "value":
            element.set(choice(list(element.attrib)), choice(("", "2", "true", "Available")))
        elif kind == "repeat":
            place = self.chance.randrange(len(element))
            element.insert(place, element[place])
        else:
            element.remove(child := choice(element))
            if kind == "move":
                element.insert(self.chance.randint(0, len(element)), child)

    def request(self, number):
        root = Element("NZSRSRequest", VerMinor="0")
        root.append(self.element(self.actions[number % len(self.actions)],
                                 self.chance.choice((0, 0.3, 0.7, 1))))
        if self.chance.random() < 0.8:
            self.damage(root)
        root.set("VerMajor", "2")  # its value is not the grammar's to check
        return tostring(root)


def refused_by_xmllint(requests):
    with tempfile.TemporaryDirectory() as folder:
        for number, request in enumerate(requests):
            Path(folder, str(number)).write_bytes(request)
        errors = subprocess.run(
            ["xmllint", "--noout", "--nonet", "--dtdvalid", DTD, *map(str, range(len(requests)))],
            cwd=folder, capture_output=True, text=True).stderr
    return set(map(int, re.findall(r"(?m)^Document (\d+) does not validate", errors)))


class Grammar(unittest.TestCase):
    def setUp(self):
        self.probe = Probe()
        self.addCleanup(self.probe.close)

    def fault(self, actions, version):
        return self.probe.call("grammar", document(actions, f"{version}.0"), version)[0]

    def compare(self, seed, count):
        declarations = Declarations(seed)
        self.assertEqual(len(declarations.actions), 28)
        requests = [declarations.request(number) for number in range(count)]
        refused = refused_by_xmllint(requests)
        self.assertTrue(count / 4 < len(refused) < count * 3 / 4, len(refused))
        for number, request in enumerate(requests):
            [fault] = self.probe.call("grammar", request, 2)
            self.assertEqual(bool(fault), number in refused, (fault, request))

    @unittest.skipUnless(DTD.exists(), "the draft's DTD is not at hand")
    def test_it_agrees_with_xmllint(self):
        self.compare(seed=1, count=600)

    @harness.long_run
    @unittest.skipUnless(DTD.exists(), "the draft's DTD is not at hand")
    def test_it_agrees_with_xmllint_at_length(self):
        self.compare(seed=2, count=5000)

    def test_the_additions_pass_only_in_later_versions(self):
        for actions in (
                CREATE % ("", f"<NameServers/>{DNSSEC}<AuditText/>"), UPDATE % "<DNSSEC/>",
                CREATE % ('DomainNameUnicode="\u0101.ex"', ""),
                CREATE % ('DomainNameLanguage=".NZ LATIN"', ""),
                '<DomainDetailsQry><FieldList DNSSEC="1"/></DomainDetailsQry>',
                '<DomainDetailsQry ShowHistory="1"/>', '<BillingAmountQry QryId="1"/>',
                '<BillingAmountUpdate ActionId="1"><BillingAmount Amount="1"/>'
                '</BillingAmountUpdate>',
                '<ScheduleUpdate ActionId="1" ProcessName="RenewDomains" Frequency="1 day">'
                f'<FirstRunDate {TIME}/></ScheduleUpdate>',
                '<RegistrarCreate ActionId="1" Name="n" AccRef="a" RegistrarId="1">'
                '<RegistrarPublicContact/><RegistrarSRSContact/><DefaultTechnicalContact/>'
                '</RegistrarCreate>',
                '<HandleCreate Any="1">text<Thing/></HandleCreate>', "<AckMessage/>"):
            self.assertEqual([self.fault(actions, version) is None for version in (1, 2, 3, 8)],
                             [False, False, True, True], actions)

    def test_a_fault_has_the_line_and_the_names(self):
        for actions, fault in (
                ("", "line 2: NZSRSRequest is empty"),
                ("\n<Invented/>", "line 3: NZSRSRequest may not hold the element Invented"),
                ("<Whois/>", "line 2: Whois lacks the attribute DomainName"),
                ('<GetMessages QueueMode="1"/>',
                 "line 2: GetMessages may not have the attribute QueueMode"),
                (CREATE % ('Delegate="secret"', ""),
                 "line 2: the attribute Delegate of DomainCreate must be one of 0, 1"),
                (UPDATE % "secret", "line 2: DomainUpdate may not hold text"),
                (UPDATE % "<DNSSEC/>\n\n<NameServers/>",
                 "line 4: NameServers must come before DNSSEC in DomainUpdate"),
                (UPDATE % (DNSSEC * 2), "line 2: DomainUpdate may hold only one DNSSEC"),
                ('<SetBillingAmount ActionId="1"><BillingAmount Amount="1"/></SetBillingAmount>',
                 "line 2: BillingAmount lacks the element EffectiveDate"),
                ('<Whois DomainName="a.ex">\n</Whois>', None)):
            self.assertEqual(self.fault(actions, 8), fault)
        self.assertEqual(self.probe.call("grammar", "<SRSRequest/>", 8),
                         ["line 1: the root element is SRSRequest, and must be NZSRSRequest"])
