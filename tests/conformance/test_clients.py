"""The habits of real EPP clients: what they send, and what they need of an answer.

Prefixes, the byte-order mark, comments and xsi:schemaLocation are in transcripts/epp/syntax.txt,
the services of a login in session.txt beside it, and pipelining and the cost of a hello in
protocols/test_epp_session.py. What only Net::EPP sends is in net_epp_life.pl. The default
namespace, the usual prefixes and the end of a frame are checked in every test, by harness.epp.
"""

import re
import struct
import subprocess
import unittest
from xml.sax.saxutils import escape

import harness
from conformance import commands as xml
from conformance import rst
from harness import epp
from harness.deployment import Deployment

HELLO = epp.document("<hello/>")
POLL = '<poll op="req"/>'


def cdata(text):
    return f"<![CDATA[{text}]]>"


class Habits(rst.Case):
    """Its sessions repeat the whole greeting, as Net::EPP and pepper do."""

    def create(self, *parts, secret="", client=None):
        name = self.unused("d{}.example")
        (client or self.alpha).do(xml.command("domain", "create", name, *parts,
                                              self.make_registrant(),
                                              xml.auth_info("domain", secret)), 1000)
        return name

    def assert_secret(self, name, secret, code=1000, kind="domain"):
        self.beta.do(xml.command(kind, "info", name, xml.auth_info(kind, escape(secret))), code)

    def test_each_form_of_the_xml_declaration(self):
        body = HELLO.partition("?>")[2]
        for declaration in ("", "<?xml version='1.0'?>", "<?xml version='1.0' encoding='UTF-8'?>",
                            '<?xml version="1.0" encoding="utf-8"?>\n',
                            '<?xml version="1.0" encoding="UTF-8" standalone="no"?>\n'):
            self.assertEqual(self.alpha.ask(f"{declaration}{body}\n").text("svID"), "srrpd")

    def test_one_prefix_for_whichever_object_the_frame_is_about(self):
        for kind, name in (("domain", "free.example"), ("host", "ns.free.icann"),
                           ("contact", "free")):
            prefix = rf"(?<=[</]){kind}(?=:)|(?<=xmlns:){kind}"
            response = self.alpha.ask(re.sub(prefix, "ns1", epp.command(xml.check(kind, name))))
            self.assertEqual(response.attributes(xml.key_element(kind), "avail"), ["1"])

    def test_every_namespace_is_declared_on_the_root_and_some_again(self):
        foreign = {f"other{number}": f"urn:example:other-{number}" for number in range(30)}
        declarations = "".join(f' xmlns:{prefix}="{uri}"'
                               for prefix, uri in (epp.URIS | foreign).items())
        response = self.alpha.ask(
            f'<epp xmlns="{epp.IETF}epp-1.0"{declarations}><command><check>'
            f'<domain:check xmlns:domain="{epp.URIS["domain"]}">'
            "<domain:name>free.example</domain:name></domain:check></check></command></epp>")
        self.assertEqual(response.attributes("domain:name", "avail"), ["1"])

    def test_login_security_in_a_default_namespace_of_its_own(self):
        with epp.Client(self.registry) as client:
            login = xml.secure_login("alpha", self.registry.secrets["alpha"], client.greeting)
            login = login.replace("<loginSec:loginSec>",
                                  f'<loginSec xmlns="{epp.URIS["loginSec"]}">')
            client.do(re.sub(r"(?<=[</])loginSec:", "", login), 1000)

    def test_a_long_password_in_cdata_while_login_security_is_named_but_not_used(self):
        secret = self.registry.secrets["alpha"]
        self.assertGreater(len(secret), 16)
        with epp.Client(self.registry) as client:
            client.do(epp.login("alpha", secret, epp.URIS).replace(secret, cdata(secret)), 1000)

    def test_a_secret_is_the_same_in_cdata_and_with_entities(self):
        secret = "a&b<c>d\"e'f &amp; 7Qz"
        for written in (cdata(secret), escape(secret)):
            name = self.create(secret=written)
            self.assert_secret(name, secret)
            self.assert_secret(name, secret.replace("&amp;", "&"), 2202)

    def test_weak_secrets_are_taken_at_a_create(self):
        for secret in ("changeme", "K7Q2ZX9WB4", "k7Q&z<9>b4Lm2pXv"):
            self.assert_secret(self.create(secret=escape(secret)), secret)
            contact = self.unused("holder-{}")
            self.alpha.do(xml.create_contact(contact, escape(secret)), 1000)
            self.assert_secret(contact, secret, kind="contact")

    def test_a_create_without_auth_info_leaves_the_secret_unset(self):
        contact = self.unused("holder-{}")
        self.alpha.do(xml.create_contact(contact, None), 1000)
        for kind, name in (("domain", self.create(secret=None)), ("contact", contact)):
            self.assertIsNone(self.info(kind, name).find(f"{kind}:authInfo"))
            self.assert_refused(xml.command(kind, "transfer", name, xml.auth_info(kind, "")), 2202,
                                f"{kind}:authInfo", self.beta, "request")

    def test_a_password_with_a_roid_is_that_of_a_contact(self):
        contact, name = self.unused("holder-{}"), self.unused("d{}.example")
        self.alpha.do(xml.create_contact(contact, "of-the-contact"), 1000)
        self.alpha.do(xml.command("domain", "create", name, xml.tag("domain:registrant", contact),
                                  xml.auth_info("domain", "of-the-domain")), 1000)
        roid = self.info("contact", contact).text("contact:roid")
        for secret, code in (("of-the-domain", 2202), ("of-the-contact", 1000)):
            self.beta.do(xml.command("domain", "info", name, xml.tag(
                "domain:authInfo", xml.tag("domain:pw", secret, roid=roid))), code)

    def test_a_period_is_absent_zero_in_months_or_in_years(self):
        for period, years in (("", 1), (xml.period(0), 1), (xml.period(24, "m"), 2),
                              (xml.period(2), 2)):
            info = self.info("domain", self.create(period))
            self.assertEqual(info.text("domain:exDate"),
                             rst.years_after(info.text("domain:crDate"), years))

    def test_a_renewal_without_a_period_and_a_transfer_with_period_zero(self):
        name = self.create(secret="changeme")
        expiry = self.info("domain", name).text("domain:exDate")
        renewed = self.alpha.do(xml.renew(name, expiry, ""), 1000).text("domain:exDate")
        self.assertEqual(renewed, rst.years_after(expiry, 1))
        self.beta.do(xml.command("domain", "transfer", name, xml.period(0),
                                 xml.auth_info("domain", "changeme")), 1001, "request")
        self.alpha.do(xml.command("domain", "transfer", name), 1000, "approve")
        self.assertEqual(self.info("domain", name, self.beta).text("domain:exDate"), renewed)

    def test_an_update_names_a_type_of_postal_info_that_the_contact_lacks(self):
        cities = {"int": "Nelson", "loc": "Whakatū"}
        for first, second in (("int", "loc"), ("loc", "int")):
            name = self.unused("holder-{}")
            self.alpha.do(xml.create_contact(name, type=first, city=cities[first]), 1000)
            person = xml.PERSON | {"type": second, "city": cities[second]}
            self.alpha.do(xml.update("contact", name, chg=xml.contact_fields(person)), 1000)
            postal = self.info("contact", name).all("contact:postalInfo")
            self.assertEqual({form.get("type"): next(form.iter("contact:city")).text
                              for form in postal}, cities)

    def test_host_attributes_are_refused_where_there_are_host_objects(self):
        name = self.create()
        glue = xml.address("192.0.2.1", element="domain:hostAddr")
        self.assert_refused(
            xml.update("domain", name, add=xml.host_attributes(f"ns1.{name}", glue=glue)), 2306,
            "domain:hostAttr")

    def test_a_transaction_id_is_echoed_exactly_and_may_come_again(self):
        for transaction in ("abc", "#1:2.3-4", "domain-create-1893456000123", "é" * 64):
            for client in (self.alpha, self.alpha, self.beta):
                name = self.unused("ns{}.provider.icann")
                response = client.ask(epp.command(xml.create_host(name), transaction=transaction))
                self.assertEqual((response.text("host:name"), response.text("clTRID")),
                                 (name, transaction))
                self.info("host", name, client)

    def test_indented_values_and_groups(self):
        def indented(command):
            return re.sub(r"(?<=>)(?=<[^/])|(?<=>)(?=</[\w:]+>(</|$))", "\n    ", command)

        contact = self.unused("holder-{}")
        response = self.alpha.ask(indented(epp.command(xml.create_contact(contact))))
        self.assertEqual(response.code, 1000, response)
        self.assertEqual(self.info("contact", contact).text("contact:name"), xml.PERSON["name"])
        name = self.create()
        self.alpha.do(xml.update("domain", name, add=xml.status("domain", "clientHold"), rem="\n  ",
                                 chg="\n  "), 1000)
        self.assertIn("clientHold", self.statuses("domain", name))

    def test_hosts_are_served_though_the_login_did_not_name_them(self):
        with epp.Client(self.registry, "alpha", ("domain", "contact")) as client:
            name = self.make_outside_server(client)
            self.assertEqual(self.info("host", name, client).text("host:name"), name)

    def test_an_older_version_of_fees_is_ignored_at_login_and_refused_in_a_command(self):
        old = f"{epp.IETF}fee-0.5"
        with epp.Client(self.registry) as client:
            login = epp.login("alpha", self.registry.secrets["alpha"], ("domain", "fee"))
            client.do(login.replace(epp.URIS["fee"], old), 1000)
            check = xml.check("domain", "free.example")
            client.do(f'{check}<old:check xmlns:old="{old}"/>', 2103)
            self.assertIsNone(client.do(check, 1000).find("extension"))

    def test_a_contact_and_a_delegation_with_the_longest_values_fit_in_16_kb(self):
        contact = self.unused("holder-{}")
        longest = dict.fromkeys(("name", "org", "street", "city", "sp"), "界" * 255)
        self.alpha.do(xml.create_contact(contact, type="loc", **longest), 1000)
        servers = [self.make_host(self.unused("ns{}") + f".{'n' * 63}" * 3 + ".icann")
                   for _ in range(13)]
        name = self.create(xml.host_objects(*servers))
        for number in range(8):
            self.alpha.do(xml.dnssec_update(name, "add", xml.ds_fields(str(number))), 1000)
        for kind, key in (("domain", name), ("contact", contact)):
            self.assertLess(len(self.info(kind, key).xml), 15000)

    def test_a_check_of_100_names_fits_in_16_kb(self):
        taken = self.create()
        self.assertLess(len(self.alpha.do(xml.check("domain", *[taken] * 100), 1000).xml), 15000)


class ThinHabits(rst.Case):
    has_contacts = False
    has_host_objects = False

    def test_a_fixed_list_of_services_and_an_empty_registrant(self):
        services = ("domain", "contact", "host", "secDNS", "rgp")
        with epp.Client(self.registry, "alpha", services) as client:
            client.do(xml.command("domain", "create", "thin.example", xml.period(0),
                                  "<domain:registrant/>"), 1000)
            self.assertIsNone(self.info("domain", "thin.example", client).find("domain:registrant"))


class OverTls:
    @classmethod
    def setUpClass(cls):
        cls.service = cls.enterClassContext(Deployment(way=cls.WAY, certified=("alpha",)))

    def setUp(self):
        self.client = self.enterContext(self.service.epp("alpha"))
        self.socket = self.client.connection.socket

    def test_the_length_comes_in_one_record_with_the_xml(self):
        """A read of a TLS socket returns one record at most."""
        for text in (HELLO, epp.command(POLL), epp.command(xml.check("domain", "free.example"))):
            self.socket.sendall(epp.frame(text))
            record = self.socket.recv(65536)
            self.assertEqual(struct.unpack("!I", record[:4]), (len(record),))
            self.client.connection.unread = record
            self.client.receive()

    def test_a_check_of_400_names_comes_in_two_records(self):
        names = [f"a-name-{number}.example" for number in range(400)]
        data = epp.frame(epp.command(xml.check("domain", *names)))
        self.assertGreater(len(data), 16384)
        self.socket.sendall(data)
        self.assertEqual(self.client.receive().texts("domain:name"), names)

    def test_the_server_name_may_be_an_address_or_absent(self):
        """Python's own client never sends an address as the name."""
        certificate, key = self.service.certificate("alpha")
        login = epp.login("alpha", self.service.secrets["alpha"])
        for name in (["-servername", "127.0.0.1"], ["-noservername"]):
            done = subprocess.run(
                ["openssl", "s_client", "-quiet", "-connect", self.service.address("epp"), *name,
                 "-cert", certificate, "-key", key], capture_output=True, timeout=harness.PATIENCE,
                input=epp.frame(epp.command(login)) + epp.frame(epp.command("<logout/>")))
            frames = re.findall(rb"(?s)<\?xml.*?</epp>", done.stdout)
            self.assertEqual([epp.Response(frame).code for frame in frames], [None, 1000, 1500])
            self.assertEqual(epp.validity_errors(frames), "")

    def test_tls_is_shut_down_after_the_answer_to_a_logout(self):
        self.socket.suppress_ragged_eofs = False
        self.client.do("<logout/>", 1500)
        self.assertEqual(self.socket.recv(1), b"")


class OneShotOverTls(OverTls, unittest.TestCase):
    WAY = "xinetd"


@harness.long_run
class ResidentOverTls(OverTls, unittest.TestCase):
    WAY = "resident"
