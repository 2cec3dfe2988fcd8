"""ICANN's profile for gTLDs, of February 2024.

R is a section of its Response Profile, and T one of its Technical Implementation Guide.
"""

from harness import rdap, rdap_case
from harness.epp_xml import about, element, postal_info
from harness.rdap_case import KIWI, NOW, email, entity, events, link, self_link, voice

URL = "https://rdap.nic.example/"
TERMS_URL = "https://www.nic.example/terms"
PROFILE = {"gtld_profile": "yes", "url": URL, "terms_of_use": "Be kind.", "terms_url": TERMS_URL}
CONFORMANCE = {"rdap_level_0", "icann_rdap_technical_implementation_guide_1",
               "icann_rdap_response_profile_1"}
OBJECTS = (KIWI, "/nameserver/ns1.kiwi.example", "/entity/292", "/nameservers?ip=192.0.2.1")
NOT_FOUND = ("/domain/free.example", "/nameserver/ns9.kiwi.example", "/entity/9",
             "/nameservers?ip=192.0.2.9")
REFUSED = ("/domain/a..example", "/domain/%", "/nothing", "/domains?name=k*", "/autnum/1")
IANA_ID = [{"type": "IANA Registrar ID", "identifier": "292"}]
ABUSE = entity("abuse", "Alpha Names Ltd", voice("tel:+64.44721601;ext=9"),
               email("abuse@alpha.test"))


def notice(title, text, asked, relation, target):
    return {"title": title, "description": [text],
            "links": [link(asked, relation, target, "text/html")]}


def terms(asked):
    return notice("Terms of Use", "Be kind.", asked, "terms-of-service", TERMS_URL)


class Profile(rdap_case.Case):
    def test_a_domain_has_the_notices_and_links_for_the_url_that_was_asked(self):
        self.start_with_kiwi(**PROFILE)
        self.register("xn--bcher-kva.example")
        for spelling, name in (("kiwi.example", "kiwi.example"),
                               ("KIWI.example.?a=1&b=%2F", "kiwi.example"),
                               ("b%C3%BCcher.example", "xn--bcher-kva.example")):
            asked, found = f"{URL}domain/{spelling}", self.found(f"/domain/{spelling}")
            self.assertCountEqual(found["notices"], [
                terms(asked),  # T 3.3
                notice("Status Codes",  # R 2.6.3
                       "For more information on domain status codes, please visit "
                       "https://icann.org/epp", asked, "glossary", "https://icann.org/epp"),
                notice("RDDS Inaccuracy Complaint Form",  # R 2.10
                       "URL of the ICANN RDDS Inaccuracy Complaint Form: https://icann.org/wicf",
                       asked, "help", "https://icann.org/wicf")])
            self.assertCountEqual(found["links"], [  # T 3.2
                self_link(f"{URL}domain/{name}"),
                link(asked, "related", f"https://rdap.alpha.test/v1/domain/{name}")])

    def test_handles_are_repository_ids(self):
        """R 2.2. The pattern is roidType of RFC 5730."""
        self.start_with_kiwi(**PROFILE, repository_id="EXAMPLE")
        for path, kind, name in (("domain", "domain", "kiwi.example"),
                                 ("nameserver", "host", "ns1.kiwi.example")):
            handle = self.found(f"/{path}/{name}")["handle"]
            self.assertRegex(handle, r"\A\w{1,80}-EXAMPLE\Z")
            self.assertEqual(handle, self.roid(kind, name))

    def test_the_registrar_of_a_domain_or_a_name_server(self):
        """R 2.4 and 4.3."""
        self.start_with_kiwi(**PROFILE)
        for target in OBJECTS[:2]:
            [registrar] = self.found(target)["entities"]
            self.assertEqual((registrar["roles"], registrar["handle"], registrar["publicIds"]),
                             (["registrar"], "292", IANA_ID))
            self.assertIn(["fn", {}, "text", "Alpha Names Ltd"], registrar["vcardArray"][1])
            self.assertEqual(registrar["entities"], [ABUSE])
            self.assertCountEqual(registrar["links"], [
                self_link(URL + "entity/292"),
                link("https://rdap.alpha.test/v1/", "about", "https://www.alpha.test/",
                     "text/html")])
        self.admin("registrar", "set", "alpha", "--iana-id", "")
        [registrar] = self.found("/nameserver/ns1.kiwi.example")["entities"]
        self.assertEqual(registrar["handle"], "not applicable")
        self.assertNotIn("publicIds", registrar)
        self.assertEqual(registrar["links"][0]["href"], URL + "entity/alpha")

    def test_where_hosts_are_attributes_a_domain_has_its_glue(self):
        """R 2.8.3."""
        self.start_with_kiwi(**PROFILE)
        self.configure(host_form="attributes")
        self.assertCountEqual(self.found(KIWI)["nameservers"], [
            {"objectClassName": "nameserver", "ldhName": "ns.host.test"},
            {"objectClassName": "nameserver", "ldhName": "ns1.kiwi.example",
             "ipAddresses": {"v4": ["192.0.2.1"], "v6": ["2001:db8::53"]}}])

    def test_a_registrar_that_is_looked_up(self):
        """R 1.4 and 3, and T 2.4 and 3.8."""
        self.start_with_kiwi(**PROFILE)
        place = ["", "", ["Level 2", "1 Quay Street"], "Wellington", "", "6011", ""]
        reach = voice("tel:+64.44721600"), email("help@alpha.test")
        expected = entity(
            "registrar", "Alpha Names Ltd", ["adr", {"cc": "NZ"}, "text", place], *reach,
            handle="292", publicIds=IANA_ID,
            entities=[ABUSE, entity("administrative", "Alpha Names Ltd", *reach),
                      entity("technical", "Alpha Names Ltd", *reach)])
        for text in "292", "Alpha%20Names%20Ltd":
            found = self.found(f"/entity/{text}")
            self.assertEqual({name: found[name] for name in expected}, expected)

    def test_what_every_answer_has(self):
        """R 1.2 and 1.5, and T 1.2, 1.3, 3.3 and 3.4."""
        self.start_with_kiwi(**PROFILE)
        for target in OBJECTS + NOT_FOUND + REFUSED:
            with self.subTest(target=target):
                found = self.get(target).json
                self.assertCountEqual(found["rdapConformance"], CONFORMANCE)
                self.assertEqual("errorCode" in found, target not in OBJECTS)
                if target not in REFUSED:
                    self.assertIn(terms(URL + target[1:]), found["notices"])
                if target in OBJECTS:
                    self.assertEqual(events(found)["last update of RDAP database"], NOW)
        for request in rdap.message(KIWI, "POST"), b"nonsense\r\n", b"GET /" + b"a" * 20000:
            self.assertCountEqual(rdap.Answer(self.open(request)).json["rdapConformance"],
                                  CONFORMANCE)
        found = self.found("/help")
        self.assertCountEqual(found["rdapConformance"], CONFORMANCE | {"redacted"})
        self.assertIn(terms(URL + "help"), found["notices"])

    def test_without_terms_url_the_link_leads_to_a_page_with_the_terms(self):
        self.start(**{**PROFILE, "terms_url": ""})
        self.assertEqual(self.get(KIWI).json["notices"], [
            notice("Terms of Use", "Be kind.", URL + KIWI[1:], "terms-of-service", URL + "help")])
        self.assertIn("Be kind.", rdap.page(self.registry, "/help").text)
        self.configure(terms_of_use="")
        [only] = self.get(KIWI).json["notices"]
        self.assertEqual(only["links"][0]["rel"], "terms-of-service")

    def test_without_the_profile_nothing_mentions_icann(self):
        self.start_with_kiwi(**{**PROFILE, "gtld_profile": "no"}, public_contact_fields="country")
        self.epp(about("contact", "create", "zoe", postal_info("Zoe Muller", "Bonn", "DE"),
                       element("contact:email", "zoe@mail.test")))
        self.change("kiwi.example", "chg", element("domain:registrant", "zoe"))
        for target in OBJECTS + NOT_FOUND + REFUSED + ("/help", "/"):
            for answer in self.get(target), rdap.page(self.registry, target):
                self.assertNotRegex(answer.text + str(answer.headers), "(?i)icann|RDDS")
        self.assertNotRegex(self.whois("kiwi.example"), "(?i)icann")
