"""RDAP's answers about domains and name servers, its search and its help (RFC 9082 and 9083)."""

import base64
from urllib.parse import quote

from harness import rdap_case
from harness.epp_xml import about, ds_data, element, name_servers, secret
from harness.rdap_case import (BASE, DIGEST, KIWI, NOW, SECRET, email, entity, events, link,
                               self_link, voice)

LAST_UPDATE = {"eventAction": "last update of RDAP database", "eventDate": NOW}
KEY = base64.b64encode(bytes(range(32))).decode()


def alpha():
    """The registrar of rdap.FULL_DETAILS."""
    place = ["", "", ["Level 2", "1 Quay Street"], "Wellington", "", "6011", ""]
    return entity(
        "registrar", "Alpha Names Ltd", ["adr", {"cc": "NZ"}, "text", place],
        voice("tel:+64.44721600"), email("help@alpha.test"),
        handle="alpha", publicIds=[{"type": "IANA Registrar ID", "identifier": "292"}],
        links=[self_link(BASE + "entity/alpha"),
               link("https://rdap.alpha.test/v1/", "about", "https://www.alpha.test/",
                    "text/html")],
        entities=[entity("abuse", "Alpha Names Ltd", voice("tel:+64.44721601;ext=9"),
                         email("abuse@alpha.test"))])


class WholeAnswers(rdap_case.Case):
    def ns1(self):
        return {"objectClassName": "nameserver", "handle": self.roid("host", "ns1.kiwi.example"),
                "ldhName": "ns1.kiwi.example", "status": ["associated"],
                "ipAddresses": {"v4": ["192.0.2.1"], "v6": ["2001:db8::53"]},
                "links": [self_link(BASE + "nameserver/ns1.kiwi.example")]}

    def test_a_domain(self):
        self.start_with_kiwi()
        self.registry.advance_clock(days=1)
        self.epp(about("domain", "update", "kiwi.example") + element(
            "secDNS:update", element("secDNS:add", ds_data(f"65535 13 2 {DIGEST}"))))
        self.registry.advance_clock(seconds=61)
        asked = BASE + "domain/kiwi.example"
        self.assertEqual(self.found(KIWI), {
            "rdapConformance": ["rdap_level_0"], "objectClassName": "domain",
            "handle": self.roid("domain", "kiwi.example"), "ldhName": "kiwi.example",
            "status": ["active"],
            "links": [self_link(asked),
                      link(asked, "related", "https://rdap.alpha.test/v1/domain/kiwi.example")],
            "nameservers": [{"objectClassName": "nameserver", "ldhName": "ns1.kiwi.example"},
                            {"objectClassName": "nameserver", "ldhName": "ns.host.test"}],
            "secureDNS": {"delegationSigned": True, "dsData": [
                {"keyTag": 65535, "algorithm": 13, "digestType": 2, "digest": DIGEST}]},
            "entities": [alpha()],
            "events": [{"eventAction": "registration", "eventDate": NOW},
                       {"eventAction": "expiration", "eventDate": "2031-01-15T12:00:00Z"},
                       {"eventAction": "last changed", "eventDate": "2030-01-16T12:00:00Z"},
                       {**LAST_UPDATE, "eventDate": "2030-01-16T12:01:01Z"}]})

    def test_a_bare_domain_of_a_registrar_without_details(self):
        self.start()
        self.registry.srrp("CREATE DOMAIN", domain_name="bare.example", expect=200)
        asked = BASE + "domain/bare.example"
        self.assertEqual(self.found("/domain/bare.example"), {
            "rdapConformance": ["rdap_level_0"], "objectClassName": "domain",
            "handle": self.roid("domain", "bare.example"), "ldhName": "bare.example",
            "status": ["inactive"], "links": [self_link(asked)], "nameservers": [],
            "secureDNS": {"delegationSigned": False},
            "entities": [entity("registrar", "alpha", handle="alpha",
                                links=[self_link(BASE + "entity/alpha")])],
            "events": [{"eventAction": "registration", "eventDate": NOW},
                       {"eventAction": "expiration", "eventDate": "2031-01-15T00:00:00Z"},
                       LAST_UPDATE]})

    def test_a_name_server_a_search_and_a_registrar(self):
        self.start_with_kiwi()
        top = {"rdapConformance": ["rdap_level_0"], "events": [LAST_UPDATE]}
        path = "nameserver/ns1.kiwi.example"
        self.assertEqual(self.found("/" + path), {**top, **self.ns1(), "entities": [alpha()]})
        path = "nameservers?ip=192.0.2.1"
        self.assertEqual(self.found("/" + path),
                         {**top, "nameserverSearchResults": [self.ns1()]})
        self.assertEqual(self.found("/entity/292"), {**top, **alpha()})
        outside = self.found("/nameserver/ns.host.test")
        self.assertEqual(outside["handle"], self.roid("host", "ns.host.test"))
        self.assertNotIn("ipAddresses", outside)

    def test_help_and_errors(self):
        self.start(name="The Example Registry")
        for path in "help", "":
            self.assertEqual(self.found("/" + path), {
                "rdapConformance": ["rdap_level_0", "redacted"],
                "notices": [{"title": "Help", "description": [
                    "This is the RDAP service of The Example Registry. These addresses give JSON "
                    "to a program, and a page to a browser.",
                    f"{BASE}domain/NAME gives a domain, by its name in ASCII or in Unicode.",
                    f"{BASE}nameserver/NAME gives a name server.",
                    f"{BASE}entity/REGISTRAR gives a registrar, by its id, its IANA id or its "
                    "name.",
                    f"{BASE}nameservers?ip=ADDRESS gives the name servers that have an IP "
                    "address."],
                    "links": [link(BASE + path, "help", BASE + "help", "text/html")]}]})
        for target, status, title, description in (
                (KIWI, 404, "Not registered", "kiwi.example is not registered, and is free"),
                ("/nameserver/ns.kiwi.example", 404, "Not Found",
                 "there is no name server ns.kiwi.example in this registry"),
                ("/entity/gamma", 404, "Not Found", "no registrar has this id, IANA id or name"),
                ("/nameservers?ip=1", 400, "Bad Request",
                 "the address must be one whole IPv4 or IPv6 address"),
                ("/domains?name=k*", 501, "Not Implemented",
                 "the only search here is nameservers?ip=ADDRESS")):
            self.assertEqual(self.get(target).json, {
                "rdapConformance": ["rdap_level_0"], "errorCode": status, "title": title,
                "description": [description]})


class Domains(rdap_case.Case):
    def test_each_spelling_of_a_name_finds_it(self):
        self.start(zones={"example": {}, "xn--plda-bpa": {}})
        names = {"xn--bcher-kva.example": "bücher.example", "xn--fa-hia.example": "faß.example",
                 "xn--bcher-kva.xn--plda-bpa": "bücher.példa", "kiwi.xn--plda-bpa": "kiwi.példa"}
        for name, unicode in names.items():
            self.register(name)
            self.add_host(f"ns.{name}", "192.0.2.1")
            for kind, start in ("domain", ""), ("nameserver", "ns."):
                for spelling in name, name.upper(), name + ".", unicode, unicode + ".":
                    path = f"{kind}/{quote(start + spelling)}"
                    found = self.found("/" + path)
                    self.assertEqual((found["ldhName"], found["unicodeName"], found["links"]), (
                        start + name, start + unicode,
                        [self_link(f"{BASE}{kind}/{start}{name}")]))
        for spelling in "B%C3%9CCHER.example", "b%c3%bccher%2Eexample", "bu%CC%88cher.example":
            self.assertEqual(self.found(f"/domain/{spelling}")["unicodeName"], "bücher.example")
        for mix in ("/domain/xn--bcher-kva.példa", "/domain/bücher.XN--plda-bpa",
                    "/domain/bücher。xn--plda-bpa", "/nameserver/ns.xn--bcher-kva.példa"):
            self.assert_error(self.get(quote(mix)), 400, "mixes")
        self.register("kiwi.example", name_servers("ns.xn--bcher-kva.example"))
        self.assertEqual(self.found(KIWI + "?unknown=1")["nameservers"], [{
            "objectClassName": "nameserver", "ldhName": "ns.xn--bcher-kva.example",
            "unicodeName": "ns.bücher.example"}])

    def test_events_appear_once_they_have_happened(self):
        self.start()
        self.register("kiwi.example")
        expected = {"registration": NOW, "expiration": "2031-01-15T12:00:00Z"}

        def check(day, changes):
            expected.update({**changes, "last update of RDAP database": f"{day}T12:00:00Z"})
            self.assertEqual(events(self.found(KIWI)), expected)
            self.registry.advance_clock(days=1)
        check("2030-01-15", {})
        check("2030-01-16", {})
        self.epp(about("domain", "renew", "kiwi.example",
                       element("domain:curExpDate", "2031-01-15")))
        check("2030-01-17", {"expiration": "2032-01-15T12:00:00Z",
                             "last changed": "2030-01-17T12:00:00Z"})
        self.epp(about("domain", "transfer", "kiwi.example", secret("domain", SECRET)), "beta",
                 op="request")
        self.assertNotIn("transfer", events(self.found(KIWI)))
        self.epp(about("domain", "transfer", "kiwi.example"), op="approve")
        check("2030-01-18", {"last changed": "2030-01-18T12:00:00Z",
                             "transfer": "2030-01-18T12:00:00Z"})
        self.assertEqual(self.found(KIWI)["entities"][0]["handle"], "beta")

        self.epp(about("domain", "delete", "kiwi.example"), "beta")
        self.register("kiwi.example")
        self.assertEqual(set(events(self.found(KIWI))),
                         {"registration", "expiration", "last update of RDAP database"})

    def test_ds_records_are_those_of_whois_and_keys_come_with_the_profile(self):
        self.start(dnssec_form="keys")
        self.add_host("ns.host.test")
        keys = [{"flags": 257, "protocol": 3, "algorithm": 15, "publicKey": key}
                for key in (KEY, "/+" + KEY[2:])]
        self.register("kiwi.example", name_servers("ns.host.test"), extension=element(
            "secDNS:create", *(element("secDNS:keyData", *(
                element(f"secDNS:{name}", str(value)) for name, value
                in zip(("flags", "protocol", "alg", "pubKey"), key.values()))) for key in keys)))
        plain = self.found(KIWI)["secureDNS"]
        self.assertEqual((set(plain), len(plain["dsData"])), ({"delegationSigned", "dsData"}, 2))
        self.assertEqual(["{keyTag} {algorithm} {digestType} {digest}".format(**record)
                          for record in plain["dsData"]],
                         self.whois_values("kiwi.example", "DNSSEC DS Data"))
        self.configure(gtld_profile="yes")
        with_profile = self.found(KIWI)["secureDNS"]
        self.assertCountEqual(with_profile.pop("keyData"), keys)
        self.assertEqual(with_profile, plain)

    def test_the_title_tells_why_a_name_is_not_registered(self):
        self.start(zones={"example": {"labels": "1-2"}, "co.example": {}})
        self.admin("block", "add", "nic.example")
        self.register("kiwi.example")
        self.register("john.doe.example")
        titles = {"Not registered": ("free.example", "jane.doe.example", "free.co.example"),
                  "Reserved": ("nic.example", "www.nic.example", "co.example", "doe.example",
                               "www.kiwi.example", "ab--cd.example"),
                  "Not a domain": ("example", "a.b.c.example"),
                  "Not in this registry": ("kiwi.test", "test")}
        for title, names in titles.items():
            for name in names:
                with self.subTest(name=name):
                    answer = self.get(f"/domain/{name}")
                    self.assert_error(answer, 404, name)
                    self.assertEqual(answer.json["title"], title)
                    self.assertEqual("not available" in self.whois(name), title == "Reserved")
        self.admin("block", "add", "kiwi.example")
        self.assertEqual(self.found(KIWI)["ldhName"], "kiwi.example")


class Searches(rdap_case.Case):
    def search(self, address):
        found = self.found(f"/nameservers?ip={address}")
        return [host["ldhName"] for host in found["nameserverSearchResults"]]

    def test_an_address_matches_whole_in_any_spelling(self):
        self.start_with_kiwi()
        self.register("moa.example", registrar="beta")
        self.add_host("ns.moa.example", "192.0.2.1", "192.0.2.10", registrar="beta")
        self.assertCountEqual(self.search("192.0.2.1"), ["ns1.kiwi.example", "ns.moa.example"])
        self.assertEqual(self.search("192.0.2.10&unknown=1"), ["ns.moa.example"])
        self.assertEqual(self.found("/nameserver/ns.moa.example")["ipAddresses"],
                         {"v4": ["192.0.2.1", "192.0.2.10"]})
        for spelling in ("2001:db8::53", "2001:DB8::53", "2001%3Adb8%3a%3A53", "2001:db8::0.0.0.83",
                         "2001:db8:0:0:0:0:0:53", "2001:0db8:0000:0000:0000:0000:0000:0053"):
            self.assertEqual(self.search(spelling), ["ns1.kiwi.example"])
        for unused in "192.0.2.2", "192.0.2.100", "2001:db8::5", "::":
            self.assert_error(self.get(f"/nameservers?ip={unused}"), 404, unused)
        for bad in ("", "192.0.2", "192.0.2.*", "192.0.2.256", "192.0.2.0/24", "[2001:db8::53]",
                    "2001:db8::53%25eth0", "ns1.kiwi.example"):
            self.assert_error(self.get(f"/nameservers?ip={bad}"), 400, "address")
        self.epp(about("host", "delete", "ns.moa.example"), "beta")
        self.assertEqual(self.search("192.0.2.1"), ["ns1.kiwi.example"])

    def test_past_100_results_a_notice_says_that_the_list_is_cut(self):
        self.start()
        self.register("kiwi.example")
        names = [f"ns{number}.kiwi.example" for number in range(101)]
        for name in names[:100]:
            self.add_host(name, "192.0.2.1")
        self.assertCountEqual(self.search("192.0.2.1"), names[:100])
        self.assertNotIn("notices", self.found("/nameservers?ip=192.0.2.1"))
        self.add_host(names[100], "192.0.2.1")
        listed = self.search("192.0.2.1")
        self.assertEqual((len(listed), len(set(listed) & set(names))), (100, 100))
        [notice] = self.found("/nameservers?ip=192.0.2.1")["notices"]
        self.assertEqual(notice["type"], "result set truncated due to excessive load")
        self.assertIn("100", notice["description"][0])

    def test_the_other_queries_of_rfc_9082_are_not_implemented(self):
        self.start(registrars=())
        for target in ("/domains?name=kiwi*.example", "/domains?nsLdhName=ns1.kiwi.example",
                       "/domains?nsIp=192.0.2.1", "/nameservers?name=ns1.*", "/entities?fn=Alpha*",
                       "/entities?handle=alpha", "/ip/192.0.2.1", "/ip/192.0.2.0/24",
                       "/ip/2001:db8::", "/autnum/64496"):
            self.assert_error(self.get(target), 501)
