"""RDAP's look-up of a registrar by its id, its IANA id or its name."""

import shutil
from urllib.parse import quote

from compat import format1
from harness import rdap_case
from harness.epp_xml import about, element, postal_info
from harness.rdap_case import BASE, KIWI, email, entity, voice


class RegistrarCase(rdap_case.Case):
    def assert_finds(self, handles):
        """For each text, the handle of the registrar that it finds; or None, for 404."""
        answers = {text: self.get("/entity/" + quote(text, safe="")) for text in handles}
        self.assertEqual({text: answer.json.get("handle") for text, answer in answers.items()},
                         handles)
        self.assertLessEqual({answer.status for answer in answers.values()}, {200, 404})

    def set(self, registrar, *terms):
        self.admin("registrar", "set", registrar, *terms)


class Registrars(RegistrarCase):
    def test_the_look_up_follows_each_change(self):
        self.start()
        self.set("alpha", "--name", "Alpha Names", "--iana-id", "292")
        self.assert_finds({"alpha": "alpha", "ALPHA": "alpha", "292": "alpha",
                           "Alpha Names": "alpha", "aLPHA nAMES": "alpha", "beta": "beta",
                           "Alpha Name": None, "29": None, "2920": None, "0": None, "-292": None,
                           "9" * 30: None, "Alpha*": None})
        self.set("alpha", "--name", "Omega Names", "--iana-id", "293")
        self.assert_finds({"Omega Names": "alpha", "293": "alpha", "Alpha Names": None,
                           "292": None})
        self.set("beta", "--name", "OMEGA NAMES", "--iana-id", "293")
        self.assert_finds({"OMEGA NAMES": "alpha", "293": "alpha"})
        self.set("alpha", "--name", "Alpha Names", "--iana-id", "")
        self.assert_finds({"Omega Names": "beta", "293": "beta", "Alpha Names": "alpha"})

    def test_an_id_comes_first_but_with_the_profile_an_iana_id(self):
        self.start(registrars=("alpha", "beta", "292"))
        self.set("alpha", "--name", "beta", "--iana-id", "292")
        self.set("beta", "--name", "7", "--iana-id", "8")
        self.set("292", "--iana-id", "7")
        self.assert_finds({"beta": "beta", "292": "292", "7": "292"})
        self.configure(gtld_profile="yes")
        self.assert_finds({"beta": "8", "292": "292", "7": "7", "alpha": "292"})

    def test_any_name_is_found_and_stays_text(self):
        self.start()
        for name in ("A/S Names", "/Names/", "100% Names", "A%20B", "A+B", "Q? #1 & Co; a=b",
                     'The "Best" \\ Names', "<script>alert(1)</script>", "Müller & Söhne",
                     "名前 🥝", "é" * 200):
            with self.subTest(name=name):
                self.set("alpha", "--name", name)
                path = "entity/" + quote(name, safe="")
                found = self.found("/" + path)
                self.assertEqual(found["vcardArray"], entity("registrar", name)["vcardArray"])
                self.assertEqual((found["handle"], found["links"][0]["href"]),
                                 ("alpha", BASE + "entity/alpha"))
        self.set("alpha", "--name", "A+B/C")
        self.assertEqual(self.found("/entity/A+B/C")["handle"], "alpha")

    def test_each_public_detail_is_shown_and_nothing_else(self):
        self.start()
        self.set("alpha", "--street", "1 Quay Street", "--city", "Wellington", "--province", "WGN",
                 "--country", "NZ", "--phone", "+64.44721600", "--fax", "+64.44721609",
                 "--email", "help@alpha.test", "--contact-name", "Help Desk",
                 "--abuse-email", "abuse@alpha.test", "--account-ref", "private-1",
                 "--srs-contact", "name=private-2", "--tech-contact", "name=private-3",
                 "--credit-limit", "98765", "--allow-from", "198.51.100.0/24")
        answer = self.get("/entity/alpha")
        reach = voice("tel:+64.44721600"), email("help@alpha.test")
        self.assertEqual(answer.json["vcardArray"], entity(
            "registrar", "alpha",
            ["adr", {"cc": "NZ"}, "text", ["", "", "1 Quay Street", "Wellington", "WGN", "", ""]],
            reach[0], ["tel", {"type": "fax"}, "uri", "tel:+64.44721609"], reach[1])["vcardArray"])
        self.assertEqual(answer.json["entities"], [
            entity("abuse", "alpha", email("abuse@alpha.test")),
            entity("administrative", "Help Desk", *reach)])
        self.assertNotRegex(answer.text, r"private|98765|198\.51")

    def test_a_contact_cannot_be_looked_up(self):
        self.start(public_contact_fields="name")
        self.epp(about("contact", "create", "zoe", postal_info("Zoe Muller", "Bonn", "DE"),
                       element("contact:email", "zoe@mail.test")))
        self.assert_finds({"zoe": None, "Zoe Muller": None, self.roid("contact", "zoe"): None})

    def test_rdap_url_makes_the_related_link(self):
        self.start()
        self.register("kiwi.example")

        def related():
            return [link["href"] for link in self.found(KIWI)["links"] if link["rel"] == "related"]
        for given, base in (("https://rdap.alpha.test", "https://rdap.alpha.test/"),
                            ("HTTP://[2001:db8::1]:8080/v1/", "http://[2001:db8::1]:8080/v1/"),
                            ("https://bücher.test/ü", "https://xn--bcher-kva.test/%C3%BC/")):
            self.set("alpha", "--rdap-url", given)
            self.assertEqual(related(), [base + "domain/kiwi.example"])
        self.assertIn(f"rdap-url={base}\n", self.admin("registrar", "show", "alpha").stdout)
        for bad in ("rdap.alpha.test", "ftp://alpha.test/", "https://", "https:///v1",
                    "https://alpha.test/?a", "https://alpha.test/#a", "https://a b.test/",
                    "https://user@alpha.test/", "javascript:alert(1)", 'https://alpha.test/"'):
            refusal = self.admin("registrar", "set", "alpha", "--rdap-url", bad, status=1)
            self.assertIn("rdap-url", refusal.stderr)
        self.assertEqual(related(), [base + "domain/kiwi.example"])
        self.set("alpha", "--rdap-url", "")
        self.assertEqual(related(), [])


class Loaded(RegistrarCase):
    def test_from_a_dump(self):
        self.start(registrars=())
        self.registry.add_registrar("alpha", "--name", "Müller & Söhne", "--iana-id", "292",
                                    "--rdap-url", "https://rdap.alpha.test/",
                                    "--url", "https://www.alpha.test/")
        dump, before = self.admin("dump").stdout, self.found("/entity/alpha")
        self.start(registrars=())
        self.admin("load", feed=dump)
        self.assert_finds({"Müller & Söhne": "alpha", "292": "alpha"})
        self.assertEqual(self.found("/entity/alpha"), before)

    def test_from_a_dump_of_format_1(self):
        self.start(registrars=(), clock="2035-01-01 00:00:00")
        self.admin("load", feed=format1.dump())
        self.assert_finds({"Müller & Söhne": "alpha", "123": "123"})


class Upgraded(RegistrarCase):
    def test_from_a_store_of_format_1(self):
        self.start(registrars=(), clock="2035-01-01 00:00:00")
        shutil.rmtree(self.registry.folder / "db")
        format1.unpack_as_store(self.registry.folder / "db")
        self.assert_error(self.get("/entity/alpha"), 503)
        self.admin("upgrade")
        self.assert_finds({"Müller & Söhne": "alpha"})
        self.assertRegex(self.found("/domain/garden.example")["handle"], r"\A\w+-SRRPD\Z")
        self.set("alpha", "--name", "Alpha Names")
        self.assert_finds({"Müller & Söhne": None, "Alpha Names": "alpha"})
