"""The terms of use in RDAP and WHOIS, the values of RDAP's settings, and srrpadm's warnings."""

import json

from harness import rdap, rdap_case
from harness.rdap_case import BASE, KIWI, NOW, link

TEXT = 'Don’t <b>spam</b>; no \\ "bulk" use # ever.'
WITHOUT_TEXT = "Use of this service is subject to the registry's terms."
TERMS_URL = "https://www.nic.example/terms?v=2#rdap"
QUERIES = {"kiwi.example": KIWI, "ns1.kiwi.example": "/nameserver/ns1.kiwi.example",
           "free.example": "/domain/free.example"}


class Terms(rdap_case.Case):
    def test_whois_and_rdap_print_them_only_if_they_are_set(self):
        self.start_with_kiwi()
        plain = {name: self.whois(name) for name in QUERIES}
        for name, target in QUERIES.items():
            self.assertTrue(plain[name].endswith(f"WHOIS database: {NOW} <<<\r\n"), plain[name])
            self.assertNotIn("notices", self.get(target).json)
        for text, url in (TEXT, TERMS_URL), (TEXT, ""), ("", TERMS_URL):
            self.configure(terms_of_use=f"'{text}'", terms_url=url)
            lines = (f"Terms of Use: {text}\r\n" * bool(text) +
                     f"Terms of Use URL: {url}\r\n" * bool(url))
            for name, target in QUERIES.items():
                self.assertEqual(self.whois(name), f"{plain[name]}\r\n{lines}")
                self.assertEqual(self.get(target).json["notices"], [{
                    "title": "Terms of Use",
                    "description": [text or WITHOUT_TEXT],
                    "links": [link(BASE + target[1:], "terms-of-service", url or BASE + "help",
                                   "text/html")]}])
        self.assertNotIn("Terms", self.whois("a..example") + self.get("/domain/a..example").text)


class Settings(rdap_case.Case):
    def in_force(self):
        rows = json.loads(self.admin("settings", "--json").stdout)
        return {row["name"]: row["value"] or "" for row in rows}

    def test_defaults_and_good_values(self):
        self.registry = self.make_registry(registrars=())
        self.admin = self.registry.admin
        defaults = {"url": "", "gtld-profile": "no", "keep-alive-timeout": "5", "terms-of-use": "",
                    "terms-url": ""}
        self.assertLessEqual(defaults.items(), self.in_force().items())
        for name, given, kept in (
                ("url", "HTTPS://bücher.test:8443/a", "https://xn--bcher-kva.test:8443/a/"),
                ("url", "http://[::1]/", "http://[::1]/"), ("url", "", ""),
                ("terms-url", TERMS_URL, TERMS_URL), ("terms-of-use", "é" * 2000, "é" * 2000),
                ("gtld-profile", "yes", "yes"), ("keep-alive-timeout", 0, "0"),
                ("keep-alive-timeout", 3600, "3600")):
            self.registry.write_config({}, {name: given})
            self.assertEqual(self.in_force()[name], kept)

    def test_terms_are_kept_whole_and_each_line_is_a_paragraph(self):
        self.start(registrars=())
        lines = ["See clause #4\u00a0; no ads.", '"Data" is given "as is"', "“Look up ; no ads”"]
        self.registry.config.write_text(self.registry.config.read_text() + "[registry]\n" + "".join(
            f"terms-of-use = {line}\n" for line in (*lines, "; none", '"Quoted." ; why')))
        self.assertEqual(self.get(KIWI).json["notices"][0]["description"], [*lines, "Quoted."])
        self.assertEqual(self.whois_values("kiwi.example", "Terms of Use"), [*lines, "Quoted."])

    def test_a_bad_value_is_refused_with_its_line(self):
        self.start(registrars=())
        not_urls = ("nic.example", "/rdap", "ftp://nic.example/", "javascript:alert(1)", "https://",
                    "https://a b/", "https://user@nic.example/", "https://nic.example/<")
        for name, values in {
                "url": (*not_urls, "https://nic.example/?a", "https://nic.example/#a"),
                "terms-url": not_urls, "gtld-profile": ("", "2024"),
                "keep-alive-timeout": ("", -1, 3601, "5s")}.items():
            good = self.in_force()[name]
            for value in values:
                with self.subTest(name=name, value=value):
                    self.registry.write_config({}, {name: value})
                    self.assertRegex(self.admin("settings", status=1).stderr,
                                     rf"srrpd\.conf:\d+: .*{name}")
            self.registry.write_config({}, {name: good})

    def test_srrpadm_says_what_the_profile_still_needs(self):
        self.start(registrars=("alpha",))
        self.assertEqual(self.admin("check").stderr, "")
        self.assertEqual(self.admin("registrar", "set", "alpha", "--name", "Alpha").stderr, "")
        self.configure(gtld_profile="yes")
        needed = ("--iana-id --url --rdap-url --street --city --country --phone --email "
                  "--abuse-email --abuse-phone")
        warnings = self.admin("check").stderr
        self.assertIn("set terms-of-use or terms-url\n", warnings)
        self.assertIn(f"alpha still needs {needed}\n", warnings)
        self.assertIn(f"beta still needs {needed}\n", self.admin("registrar", "add", "beta").stderr)
        for registrar in "alpha", "beta":
            self.assertEqual(self.admin("registrar", "set", registrar, *rdap.FULL_DETAILS).stderr,
                             "")
        for terms in {"terms_url": TERMS_URL}, {"terms_url": "", "terms_of_use": "Be kind."}:
            self.configure(**terms)
            self.assertEqual(self.admin("check").stderr, "")
        self.assertIn("beta still needs --abuse-phone\n",
                      self.admin("registrar", "set", "beta", "--abuse-phone", "").stderr)
