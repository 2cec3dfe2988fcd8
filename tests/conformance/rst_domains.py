"""RST's cases for domains, which every registry gets."""

from conformance import commands as xml
from conformance.rst import GRACE_DAYS, PENDING_STATUSES, years_after
from harness import epp

# RST makes its xn-- label at random. About one in five of those is a valid IDN; this one is not.
BAD_NAMES = ("x" * 64 + ".example", "xn--k7q2z9x4w8.example", "-garden.example",
             "garden-.example", "gar_den.example", "!.example")
RESERVED_NAME = "xx--garden.example"
BAD_PERIODS = [(xml.period(11), 2306), (xml.period(-1), 2004), (xml.period(1.5), 2005),
               (xml.period(1, "x"), 2001), (xml.period(100), 2004)]
BAD_DS_FIELDS = [
    *((field, "", 2005) for field in ("keyTag", "alg", "digestType", "digest")),
    *((field, "-1", 2004) for field in ("keyTag", "alg", "digestType")),
    *((field, "x", 2005) for field in ("keyTag", "alg", "digestType", "digest")),
    ("keyTag", "65536", 2004), ("alg", "123", 2306), ("digestType", "255", 2306),
]
BAD_KEY_FIELDS = [
    *((field, "", 2005) for field in ("flags", "protocol", "alg", "pubKey")),
    *((field, "-1", 2004) for field in ("flags", "protocol", "alg")),
    *((field, "x", 2005) for field in ("flags", "protocol", "alg")),
    ("flags", "1", 2306), ("flags", "256", 2306), ("protocol", "1", 2306), ("alg", "123", 2306),
    ("protocol", "256", 2004), ("pubKey", "not*base64!", 2005), ("pubKey", "-1", 2005),
]
CLIENT_STATUSES = ("clientDeleteProhibited", "clientHold", "clientRenewProhibited",
                   "clientTransferProhibited", "clientUpdateProhibited")


def transfer(name, *parts):
    return xml.command("domain", "transfer", name, *parts)


def set_secret(name, secret):
    return xml.update("domain", name, chg=xml.auth_info("domain", secret))


class DomainCases:
    def dnssec_fields(self, seed):
        return (xml.key_fields if self.takes_keys else xml.ds_fields)(seed)

    def dnssec_in(self, response):
        records = response.all("secDNS:keyData" if self.takes_keys else "secDNS:dsData")
        return [{child.tag.removeprefix("secDNS:"): child.text for child in record}
                for record in records]

    def bad_dnssec(self):
        """Rows of a record's fields, the code, and the element at fault."""
        other_form = ((xml.ds_fields("bad"), 2306, "secDNS:dsData") if self.takes_keys else
                      (xml.key_fields("bad"), 2306, "secDNS:keyData"))
        return [other_form, *(
            (self.dnssec_fields("bad") | {field: value}, code, f"secDNS:{field}")
            for field, value, code in (BAD_KEY_FIELDS if self.takes_keys else BAD_DS_FIELDS))]

    def assert_in_grace(self, info, status):
        self.assertEqual(status in info.attributes("rgp:rgpStatus", "s"), self.has_grace_periods,
                         info)

    def test_epp_02_the_greeting_offers_the_declared_objects(self):
        declared = {"domain": True, "host": self.has_host_objects, "contact": self.has_contacts}
        self.assertCountEqual(self.alpha.greeting.texts("objURI"),
                              [uri for name, uri in epp.OBJECTS.items() if declared[name]])

    def test_epp_04_domain_check(self):
        taken = self.make_domain()
        self.assert_availability("domain", {
            self.unused("free{}.example"): True, self.unused("FrEe{}.eXample"): True,
            "x" * 63 + ".example": True, taken: False, taken.upper(): False,
            self.make_domain(client=self.beta): False, "garden.icann": False, "example": False,
            **dict.fromkeys((*BAD_NAMES, RESERVED_NAME), False)})
        self.assert_all_refused([(xml.check("domain", name), 2005, "domain:name")
                                 for name in ("", "x." * 128 + "example")])

    def test_epp_14_domain_create(self):
        for registrar, client, years in (("alpha", self.alpha, 1), ("alpha", self.alpha, 10),
                                         ("beta", self.beta, 1), ("beta", self.beta, 10)):
            name = self.unused("MiXed{}.Example")
            servers = [self.make_outside_server(client) for _ in range(2)]
            registrant, record = self.make_registrant(client), self.dnssec_fields(name)
            created = client.do(
                xml.command("domain", "create", name, xml.period(years),
                            self.name_servers(*servers), registrant, xml.auth_info("domain", "")) +
                xml.tag("secDNS:create", xml.dnssec_data(record)), 1000)
            info = self.info("domain", name, client)
            for response in (created, info):
                self.assertEqual(response.text("domain:name"), name.lower())
                self.assert_is_now(response.text("domain:crDate"))
                self.assertEqual(response.text("domain:exDate"),
                                 years_after(response.text("domain:crDate"), years))
            self.assertEqual((info.text("domain:crID"), info.text("domain:clID")), (registrar,) * 2)
            self.assertRegex(info.text("domain:roid"), r"^\w+-GARDEN$")
            self.assertEqual(info.attributes("domain:status", "s"), ["ok"])
            self.assertEqual(self.name_servers_in(info), servers)
            self.assertEqual(xml.tag("domain:registrant", info.text("domain:registrant")),
                             registrant)
            self.assertEqual(self.dnssec_in(info), [record])
            self.assertIsNone(info.find("domain:authInfo"))
            self.assert_in_grace(info, "addPeriod")

    def test_epp_14_domain_create_refuses_bad_values(self):
        def create(name, period=""):
            return xml.command("domain", "create", name, period, servers, registrant,
                               xml.auth_info("domain", ""))

        servers, registrant = self.name_servers(self.make_outside_server()), self.make_registrant()
        free = self.unused("d{}.example")
        self.assert_all_refused([
            *((create(name), 2005, "domain:name") for name in ("", *BAD_NAMES)),
            (create(self.make_domain()), 2302, "domain:name"),
            *((create(name), 2306, "domain:name") for name in (RESERVED_NAME, "garden.icann")),
            *((create(free, period), code, "domain:period") for period, code in BAD_PERIODS),
            *((create(free) + xml.tag("secDNS:create", xml.dnssec_data(fields)), code, element)
              for fields, code, element in self.bad_dnssec())])
        self.alpha.do(create(free), 1000)

    def test_epp_16_domain_statuses(self):
        others = ["ok", "inactive", "pendingRenew", *PENDING_STATUSES,
                  *(status.replace("client", "server") for status in CLIENT_STATUSES)]
        self.assert_statuses_come_and_go(
            "domain", self.make_domain(self.make_outside_server()), CLIENT_STATUSES,
            dict.fromkeys(others, 2306) | dict.fromkeys(("linked", "busy"), 2001))

    def test_epp_16_the_ban_on_updates_allows_only_its_own_removal(self):
        name = self.make_domain(self.make_outside_server())
        hold, ban = (xml.status("domain", status)
                     for status in ("clientHold", "clientUpdateProhibited"))
        self.alpha.do(xml.update("domain", name, add=xml.status("domain", *CLIENT_STATUSES)), 1000)
        self.assertEqual(self.statuses("domain", name), set(CLIENT_STATUSES))
        self.assert_refused(xml.update("domain", name, add=hold), 2306, "domain:status")
        self.assert_all_refused([(command, 2304, "domain:name") for command in (
            xml.update("domain", name, rem=hold),
            xml.update("domain", name, add=self.name_servers(self.make_outside_server())),
            xml.dnssec_update(name, "add", self.dnssec_fields(name)),
            set_secret(name, xml.STRONG_SECRET))])
        self.alpha.do(xml.update("domain", name, rem=ban), 1000)
        self.assertEqual(self.statuses("domain", name), set(CLIENT_STATUSES[:-1]))

    def test_epp_16_domain_name_servers(self):
        def change(group, *servers):
            return xml.update("domain", name, **{group: self.name_servers(*servers)})

        name = self.make_domain()
        first, second, absent = (self.make_outside_server() for _ in range(3))
        self.alpha.do(change("add", first, second), 1000)
        self.assertEqual(self.name_servers_in(self.info("domain", name)), [first, second])
        self.assert_all_refused([(command, 2306, "domain:host") for command in (
            change("add", first), change("add", absent, absent), change("rem", absent))])
        self.alpha.do(change("rem", first), 1000)
        self.assertEqual(self.name_servers_in(self.info("domain", name)), [second])
        self.alpha.do(change("rem", second), 1000)
        self.assertEqual(self.name_servers_in(self.info("domain", name)), [])
        self.assertIn("inactive", self.statuses("domain", name))

    def test_epp_16_domain_dnssec(self):
        name = self.make_domain(self.make_outside_server())
        first, second, absent = map(self.dnssec_fields, ("first", "second", "absent"))
        for record in (first, second):
            self.alpha.do(xml.dnssec_update(name, "add", record), 1000)
        self.assertCountEqual(self.dnssec_in(self.info("domain", name)), [first, second])
        self.assert_all_refused([
            (xml.dnssec_update(name, "rem", absent), 2306, "secDNS:"),
            *((xml.dnssec_update(name, "add", fields), code, element)
              for fields, code, element in self.bad_dnssec())])
        self.alpha.do(xml.dnssec_update(name, "rem", first), 1000)
        self.assertEqual(self.dnssec_in(self.info("domain", name)), [second])

    def test_epp_16_domain_of_another_registrar(self):
        name = self.make_domain()
        self.assert_all_refused([(command, 2201, "domain:name") for command in (
            xml.update("domain", name, add=xml.status("domain", "clientHold")),
            xml.update("domain", name, add=self.name_servers(self.make_outside_server(self.beta))),
            xml.dnssec_update(name, "add", self.dnssec_fields(name)),
            set_secret(name, xml.STRONG_SECRET))], self.beta)

    def test_epp_18_domain_renew(self):
        name = self.make_domain()
        expiry = self.info("domain", name).text("domain:exDate")
        self.assert_all_refused([
            (xml.renew(name, expiry, xml.period(10)), 2306, "domain:period"),
            *((xml.renew(name, expiry, period), code, "domain:period")
              for period, code in BAD_PERIODS),
            *((xml.renew(name, years_after(expiry, years), xml.period(1)), 2306,
               "domain:curExpDate") for years in (-1, 1))])
        for years in (1, 8):
            renewed = self.alpha.do(xml.renew(name, expiry, xml.period(years)), 1000)
            expiry, info = years_after(expiry, years), self.info("domain", name)
            self.assertEqual((renewed.text("domain:exDate"), info.text("domain:exDate")),
                             (expiry, expiry))
            self.assert_in_grace(info, "renewPeriod")
        self.assert_refused(xml.renew(name, expiry, xml.period(1)), 2306, "domain:period")

    def request_transfer(self):
        """Returns the name of a new domain of alpha's, which beta has asked for with a year."""
        name = self.make_domain(self.make_outside_server())
        self.alpha.do(set_secret(name, xml.STRONG_SECRET), 1000)
        pending = self.beta.do(
            transfer(name, xml.period(1), xml.auth_info("domain", xml.STRONG_SECRET)), 1001,
            "request")
        self.assertEqual([pending.text(f"domain:{part}") for part in ("trStatus", "reID", "acID")],
                         ["pending", "beta", "alpha"])
        self.assertEqual(self.statuses("domain", name), {"pendingTransfer"})
        return name

    def test_epp_19_transfer_refusals(self):
        name = self.make_domain()
        right, wrong, empty = (xml.auth_info("domain", secret)
                               for secret in (xml.STRONG_SECRET, xml.STRONG_SECRET[::-1], ""))
        self.assert_all_refused([(set_secret(name, weak), 2202, "domain:authInfo")
                                 for weak in ("a", "password", "12345678", "a" * 32)])
        self.assert_refused(transfer(name, empty), 2202, "domain:authInfo", self.beta, "request")
        self.alpha.do(set_secret(name, xml.STRONG_SECRET), 1000)
        self.assert_all_refused([
            (transfer(name, xml.period(1), wrong), 2202, "domain:authInfo"),
            (transfer(name, xml.period(10), right), 2306, "domain:period"),
            *((transfer(name, period, right), code, "domain:period")
              for period, code in BAD_PERIODS)], self.beta, "request")

    def test_epp_19_transfer_approved(self):
        name = self.request_transfer()
        expiry = self.info("domain", name).text("domain:exDate")
        self.assert_refused(transfer(name), 2201, "domain:name", self.beta, "approve")
        self.alpha.do(transfer(name), 1000, "approve")
        info = self.info("domain", name, self.beta)
        self.assertEqual((info.text("domain:clID"), info.text("domain:exDate")),
                         ("beta", years_after(expiry, 1)))
        self.assertEqual(info.attributes("domain:status", "s"), ["ok"])
        self.assert_is_now(info.text("domain:trDate"))
        self.assert_in_grace(info, "transferPeriod")
        self.assertIsNone(info.find("domain:authInfo"))
        self.assert_refused(transfer(name, xml.auth_info("domain", xml.STRONG_SECRET)), 2202,
                            "domain:authInfo", self.alpha, "request")

    def test_epp_20_transfer_rejected(self):
        name = self.request_transfer()
        expiry = self.info("domain", name).text("domain:exDate")
        self.alpha.do(transfer(name), 1000, "reject")
        info = self.info("domain", name)
        self.assertEqual([info.text(f"domain:{field}") for field in ("clID", "exDate", "trDate")],
                         ["alpha", expiry, None])
        self.assertEqual(info.attributes("domain:status", "s"), ["ok"])
        self.assertEqual(self.beta.do(transfer(name), 1000, "query").text("domain:trStatus"),
                         "clientRejected")

    def test_epp_21_delete_of_a_new_domain(self):
        server = self.make_outside_server()
        name = self.make_domain(server)
        registrant = self.info("domain", name).text("domain:registrant")
        self.assert_refused(xml.command("domain", "delete", name), 2201, "domain:name", self.beta)
        self.alpha.do(xml.command("domain", "delete", name), 1000)
        self.assert_gone("domain", name)
        for kind, used in (("host", self.has_host_objects and server), ("contact", registrant)):
            if used:
                self.alpha.do(xml.command(kind, "delete", used), 1000)
                self.alpha.do(xml.command(kind, "info", used), 2303)


class RedemptionCases:
    def test_epp_21_and_epp_22_an_older_domain_is_deleted_and_restored(self):
        """RST has a place for epp-22, but does not run it. This follows RFC 3915."""
        server = self.make_outside_server()
        name = self.make_domain(server)
        self.registry.advance_clock(days=GRACE_DAYS + 1)
        self.alpha.do(xml.command("domain", "delete", name), 1001)
        info = self.info("domain", name)
        self.assertIn("pendingDelete", info.attributes("domain:status", "s"))
        self.assertEqual(info.attributes("rgp:rgpStatus", "s"), ["redemptionPeriod"])
        restore = (xml.update("domain", name, chg="") +
                   xml.tag("rgp:update", xml.tag("rgp:restore", op="request")))
        self.assert_refused(restore, 2201, "domain:name", self.beta)
        self.alpha.do(restore, 1000)
        info = self.info("domain", name)
        self.assertEqual(info.attributes("domain:status", "s"), ["ok"])
        self.assertEqual(self.name_servers_in(info), [server])
