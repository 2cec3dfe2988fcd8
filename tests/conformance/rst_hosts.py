"""RST's cases for name servers, as host objects or as attributes of domains."""

from conformance import commands as xml
from conformance.rst import PENDING_STATUSES

IPV4, IPV6 = "192.0.2.53", "2001:db8::53"
BAD_NAMES = ("!.provider.icann", "ns1.!.icann", "ns1..icann", "-ns.provider.icann",
             "n" * 64 + ".provider.icann")
BAD_ADDRESSES = [
    *((text, "v4", 2005)
      for text in ("", "192.0.2", "192.0.2.1.1", "192.0.2.256", "a.b.c.d", IPV6)),
    *((text, "v6", 2005) for text in ("", "2001:db8::wxyz", IPV4)),
    (IPV4, "v5", 2001), ("127.0.0.1", "v4", 2306), ("::", "v6", 2306), ("::1", "v6", 2306),
]


def addresses_in(response, element="host:addr"):
    return sorted(zip(response.attributes(element, "ip"), response.texts(element)))


def rename(name, new_name):
    return xml.update("host", name, chg=xml.tag("host:name", new_name))


class HostObjectCases:
    def test_epp_05_host_check(self):
        taken = self.make_outside_server()
        self.assert_availability("host", {
            self.unused("ns{}.provider.icann"): True, f"ns1.{self.make_domain()}": True,
            taken: False, taken.upper(): False, **dict.fromkeys(BAD_NAMES, False)})
        self.assert_all_refused([(xml.check("host", name), 2005, "host:name")
                                 for name in ("", "n." * 128 + "icann")])

    def test_epp_11_host_create(self):
        domain = self.make_domain()
        for name, addresses in {self.unused("NS{}.Provider.ICANN"): [],
                                f"ns1.{domain}": [("v4", IPV4)], f"ns2.{domain}": [("v6", IPV6)],
                                f"ns.a.b.c.{domain}": [("v4", IPV4), ("v6", IPV6)]}.items():
            with self.subTest(name=name):
                created = self.alpha.do(xml.create_host(name, *dict(addresses).values()), 1000)
                self.assert_is_now(created.text("host:crDate"))
                info = self.info("host", name)
                self.assertEqual(addresses_in(info), addresses)
                self.assertEqual([info.text(f"host:{field}")
                                  for field in ("name", "clID", "crID", "crDate")],
                                 [name.lower(), "alpha", "alpha", created.text("host:crDate")])

    def test_epp_11_an_internal_host_waits_for_its_domain(self):
        domain = self.unused("d{}.example")
        self.assert_all_refused([(xml.create_host(f"ns1.{domain}", *addresses), 2303, "host:name")
                                 for addresses in ([IPV4], [])])
        self.alpha.do(xml.command("domain", "create", domain, self.make_registrant(),
                                  xml.auth_info("domain", "")), 1000)
        self.make_host(f"ns1.{domain}", IPV4)
        self.assertEqual(self.info("domain", domain).texts("domain:host"), [f"ns1.{domain}"])

    def test_epp_11_host_create_refuses_bad_values(self):
        domain = self.make_domain()
        self.assert_all_refused([
            *((xml.create_host(name), 2005, "host:name") for name in ("", *BAD_NAMES)),
            (xml.create_host(f"!.{domain}", IPV4), 2005, "host:name"),
            (xml.create_host(self.make_outside_server()), 2302, "host:name"),
            *((xml.command("host", "create", f"ns1.{domain}", xml.address(text, ip)), code,
               "host:addr") for text, ip, code in BAD_ADDRESSES)])

    def test_epp_12_host_of_another_registrar(self):
        inside = self.make_host(f"ns1.{self.make_domain()}", IPV4)
        ban = xml.status("host", "clientUpdateProhibited")
        self.assert_all_refused([(command, 2201, "host:name") for command in (
            xml.update("host", inside, add=xml.address(IPV6)), xml.update("host", inside, add=ban),
            xml.update("host", self.make_outside_server(), add=ban),
            rename(inside, self.unused("ns{}.provider.icann")))], self.beta)

    def test_epp_13_host_addresses(self):
        name = self.make_host(f"ns1.{self.make_domain()}", IPV4)
        self.assert_all_refused([
            (xml.update("host", name, rem=xml.address(IPV6)), 2306, "host:addr"),
            (xml.update("host", name, add=xml.address(IPV4)), 2306, "host:addr"),
            *((xml.update("host", name, add=xml.address(text, ip)), code, "host:addr")
              for text, ip, code in BAD_ADDRESSES)])
        self.alpha.do(xml.update("host", name, add=xml.address(IPV6)), 1000)
        self.assertEqual(addresses_in(self.info("host", name)), [("v4", IPV4), ("v6", IPV6)])
        self.alpha.do(xml.update("host", name, rem=xml.address(IPV4)), 1000)
        self.assertEqual(addresses_in(self.info("host", name)), [("v6", IPV6)])

    def test_epp_13_host_statuses(self):
        not_for_clients = ["ok", "linked", *PENDING_STATUSES, "serverDeleteProhibited",
                           "serverUpdateProhibited"]
        not_for_hosts = ["clientHold", "clientRenewProhibited", "clientTransferProhibited", "busy"]
        for name in (self.make_outside_server(), self.make_host(f"ns1.{self.make_domain()}", IPV4)):
            self.assert_statuses_come_and_go(
                "host", name, ["clientDeleteProhibited", "clientUpdateProhibited"],
                dict.fromkeys(not_for_clients, 2306) | dict.fromkeys(not_for_hosts, 2001))

    def test_epp_14_and_epp_16_a_name_server_is_a_host_that_exists(self):
        for servers, code, element in (
                (xml.host_objects("unknown.provider.icann"), 2303, "domain:hostObj"),
                (xml.host_objects("!.provider.icann"), 2005, "domain:hostObj"),
                (xml.host_attributes(self.make_outside_server()), 2306, "domain:hostAttr")):
            self.assert_all_refused([
                (xml.command("domain", "create", self.unused("d{}.example"), servers,
                             self.make_registrant(), xml.auth_info("domain", "")), code, element),
                (xml.update("domain", self.make_domain(), add=servers), code, element)])

    def test_epp_15_a_linked_host_is_not_deleted(self):
        inside = self.make_host(f"ns1.{self.make_domain()}", IPV4)
        outside = self.make_outside_server()
        self.make_domain(inside, outside)
        for name in (inside, outside):
            self.assertIn("linked", self.statuses("host", name))
            self.assert_refused(xml.command("host", "delete", name), 2305, "host:name")

    def test_epp_23_host_rename(self):
        domain, name = self.make_domain(), self.make_outside_server()
        roid = self.info("host", name).text("host:roid")
        for new_name in (self.unused("ns{}.other.icann"), f"ns1.{domain}", f"ns2.{domain}",
                         self.unused("ns{}.other.icann")):
            self.alpha.do(rename(name, new_name), 1000)
            self.assertEqual(self.info("host", new_name).text("host:roid"), roid)
            self.assert_gone("host", name)
            name = new_name

    def test_epp_23_a_renamed_host_stays_a_name_server(self):
        name = self.make_host(f"ns1.{self.make_domain()}", IPV4)
        domain, new_name = self.make_domain(name), self.unused("ns{}.other.icann")
        self.alpha.do(rename(name, new_name), 1000)
        self.assertEqual(self.name_servers_in(self.info("domain", domain)), [new_name])

    def test_epp_23_host_rename_refusals(self):
        name, shared = self.make_outside_server(), self.make_outside_server()
        self.make_domain(shared, client=self.beta)
        self.assert_all_refused([
            *((rename(name, bad), 2005, "host:name") for bad in ("", *BAD_NAMES)),
            (rename(name, "ns1.missing.example"), 2303, "host:name"),
            (rename(name, f"ns1.{self.make_domain(client=self.beta)}"), 2201, "host:name"),
            (rename(name, shared), 2302, "host:name"),
            (rename(shared, self.unused("ns{}.other.icann")), 2305, "host:name")])

    def test_epp_24_host_delete(self):
        for name in (self.make_outside_server(), self.make_host(f"ns1.{self.make_domain()}", IPV4)):
            self.assert_refused(xml.command("host", "delete", name), 2201, "host:name", self.beta)
            self.alpha.do(xml.command("host", "delete", name), 1000)
            self.assert_gone("host", name)

    def test_epp_25_host_below_the_domain_of_another_registrar(self):
        name = f"ns1.{self.make_domain()}"
        self.assert_all_refused([(xml.create_host(name, *addresses), 2201, "host:name")
                                 for addresses in ([IPV4], [])], self.beta)

    def test_epp_26_no_glue_below_the_domain_of_another_registrar(self):
        name = f"ns.deep.{self.make_domain(self.make_outside_server())}"
        self.assert_all_refused([(xml.create_host(name, address), 2201, "host:name")
                                 for address in (IPV4, IPV6)], self.beta)

    def test_epp_27_no_delegation_to_a_host_that_lacks_its_glue(self):
        domain = self.make_domain()
        name = f"ns1.{domain}"
        delegate = xml.update("domain", domain, add=xml.host_objects(name))
        self.assert_refused(xml.create_host(name), 2201, "host:name", self.beta)
        self.assert_refused(delegate, 2303, "domain:hostObj")
        self.make_host(name)
        self.assert_refused(delegate, 2306, "domain:hostObj")


class HostAttributeCases:
    def create_with(self, name, servers):
        return xml.command("domain", "create", name, servers, self.make_registrant(),
                           xml.auth_info("domain", ""))

    def test_epp_14_and_epp_16_glue_comes_with_the_name_server(self):
        name = self.unused("d{}.example")
        ipv4, ipv6 = (xml.address(text, element="domain:hostAddr") for text in (IPV4, IPV6))
        self.alpha.do(self.create_with(name, xml.host_attributes(f"ns1.{name}", glue=ipv4)), 1000)
        self.alpha.do(xml.update("domain", name, add=xml.host_attributes(f"ns2.{name}", glue=ipv6)),
                      1000)
        info = self.info("domain", name)
        self.assertEqual(self.name_servers_in(info), [f"ns1.{name}", f"ns2.{name}"])
        self.assertEqual(addresses_in(info, "domain:hostAddr"), [("v4", IPV4), ("v6", IPV6)])

    def test_epp_14_and_epp_16_bad_name_servers(self):
        def rows(domain):
            return [(xml.host_objects("ns1.provider.icann"), 2306, "domain:hostObj"),
                    (xml.host_attributes(f"ns1.{domain}"), 2003, "domain:host"),
                    *((xml.host_attributes(bad), 2005, "domain:hostName") for bad in BAD_NAMES),
                    *((xml.host_attributes(f"ns1.{domain}",
                                           glue=xml.address(text, ip, "domain:hostAddr")),
                       code, "domain:hostAddr") for text, ip, code in BAD_ADDRESSES)]

        free, taken = self.unused("d{}.example"), self.make_domain()
        self.assert_all_refused([
            *((self.create_with(free, servers), *refusal) for servers, *refusal in rows(free)),
            *((xml.update("domain", taken, add=servers), *refusal)
              for servers, *refusal in rows(taken)),
            (xml.create_host("ns1.provider.icann"), 2307, "host:create")])
