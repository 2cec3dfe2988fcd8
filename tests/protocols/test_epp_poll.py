"""Each way in which someone else can change what is a registrar's, and what poll then tells."""

from harness import epp, srs
from harness.poll import PollCase, text_of

ANN = {"name": "Ann Müller", "city": "Wellington", "country": "NZ", "email": "ann@quince.test"}
GLUE = "ns.a.example 198.41.1.1"


class Operator(PollCase):
    def test_locks_and_holds(self):
        self.create("a.example", GLUE)
        for command in ("lock", "unlock", "hold", "unhold"):
            self.operator("domain", command, "a.example")
        for command in ("lock", "unlock"):
            self.operator("host", command, "ns.a.example")
        found = self.expect(alpha=["a.example update after by operator"] * 4 +
                            ["ns.a.example update after by operator"] * 2)["alpha"]
        self.assertEqual([len(set(each.attributes("domain:status", "s")) - {"ok"})
                          for each in found[:4]], [3, 0, 4, 0])
        self.assertIn("serverUpdateProhibited", found[4].attributes("host:status", "s"))
        self.assertNotIn("serverUpdateProhibited", found[5].attributes("host:status", "s"))
        self.assertEqual({each.text("changePoll:reason") for each in found}, {"sealed order"})
        self.assertEqual(len({each.text("changePoll:svTRID") for each in found}), 6)

    def test_the_lock_of_a_name_server_that_only_a_delegation_names(self):
        self.create("a.example", "ns.host.test")
        self.operator("host", "lock", "ns.host.test")
        self.send("DELETE DOMAIN")
        self.operator("host", "unlock", "ns.host.test")
        self.expect(alpha=["ns.host.test update after by operator"] * 2)

    def test_those_who_use_the_hosts_are_told_without_the_data_or_the_reason(self):
        self.create("a.example", GLUE)
        self.create("b.example", "ns.a.example", registrar="beta")
        self.operator("domain", "hold", "a.example")
        self.operator("domain", "unhold", "a.example")
        self.operator("domain", "delete", "a.example", "--force")
        theirs = "a.example: {} DOMAIN (its name servers, which your domains use, are {} the zone)"
        found = self.expect(
            alpha=["a.example update after by operator"] * 2 +
            [f"{name} delete/purge before by operator" for name in ("a.example", "ns.a.example")],
            beta=[theirs.format("HOLD", "out of") + " by operator",
                  theirs.format("UNHOLD", "back in") + " by operator",
                  "a.example: DELETE DOMAIN (your domains use its name servers) by operator"])
        self.assertEqual(found["alpha"][2].texts("domain:hostObj"), ["ns.a.example"])
        self.assertEqual(found["alpha"][3].texts("host:addr"), ["198.41.1.1"])

    def test_imports(self):
        def load(address, *options):
            (self.registry.folder / "old.zone").write_text(
                "$TTL 60\n@ SOA ns.host.test. root.host.test. 1 1 1 1 1\n@ NS ns.host.test.\n"
                f"a NS ns.a\nns.a A {address}\nb NS ns.host.test.\n")
            self.registry.admin("import-zone", "old.zone", "--zone", "example", "--registrar",
                                "alpha", *options)
        load("198.41.1.1", "--dry-run")
        self.expect()
        load("198.41.1.1")
        load("198.41.1.2", "--update")
        found = self.expect(alpha=[
            "a.example create after by operator", "b.example create after by operator",
            "ns.a.example update after by operator", "a.example update after by operator"])
        self.assertEqual(found["alpha"][2].texts("host:addr"), ["198.41.1.2"])
        self.assertEqual(len(self.messages("alpha")), 1)

    def test_an_import_of_more_than_1000_domains_is_one_message(self):
        def load(registrar, count, *options):
            (self.registry.folder / "old.zone").write_text(
                "$TTL 60\n@ SOA ns.host.test. root.host.test. 1 1 1 1 1\n@ NS ns.host.test.\n" +
                "".join(f"{registrar}{number} NS ns.host.test.\n" for number in range(count)))
            self.registry.admin("import-zone", "old.zone", "--zone", "example", "--registrar",
                                registrar, *options)
        for options in (["--dry-run"], [], ["--update"]):
            load("alpha", 1001, *options)
        self.expect(alpha=["alpha: IMPORT (up to 1001 domains in the zone example, which have no "
                           "messages of their own) by operator"])
        load("beta", 1000)
        with epp.Client(self.registry, "beta") as client:
            self.assertEqual(client.do('<poll op="req"/>').attributes("msgQ", "count"), ["1000"])

    def test_changes_to_the_registrar_are_not_in_the_list_of_srrp(self):
        for words in (["set", "alpha", "--credit-limit", "50", "--url", "https://alpha.test"],
                      ["set", "alpha", "--credit-limit", "50"], ["suspend", "alpha"],
                      ["resume", "alpha"], ["reset-auth", "alpha", "--keep-old-auth"],
                      ["credit", "alpha", "20"],
                      ["credit", "alpha", "-5", "--correction", "--reason", "a slip"]):
            self.registry.admin("registrar", *words)
        self.expect(alpha=[f"alpha: {text} by operator" for text in (
            "MODIFY REGISTRAR (credit-limit, url)", "SUSPEND REGISTRAR", "RESUME REGISTRAR",
            "SET PASSWORD", "PAYMENT (20.00, balance 20.00)", "CORRECTION (-5.00, balance 15.00)")])
        self.assertEqual(self.messages("alpha"), [])


class LifeCycle(PollCase):
    SETTINGS = {"on_expiry": "lapse", "lapse_period": 30, "redemption_period": 30, "add_grace": 0}

    def test_from_expiry_to_release(self):
        self.create("a.example", GLUE)
        for time in ("2031-01-15", "2031-02-15", "2031-03-20"):
            self.maintain(time)
        found = self.expect(alpha=[
            "a.example custom/expire after by registry", "a.example autoDelete after by registry",
            "a.example autoPurge before by registry",
            "ns.a.example autoDelete/purge before by registry"])["alpha"]
        self.assertEqual([each.attributes("domain:status", "s") for each in found[:3]],
                         [["serverHold"], ["pendingDelete"], ["pendingDelete"]])
        self.assertEqual(found[1].attributes("rgp:rgpStatus", "s"), ["redemptionPeriod"])

    def test_an_automatic_renewal_shows_its_grace_period_however_late_it_is_read(self):
        self.registry.configure(on_expiry="renew", auto_renew_grace=45,
                                zones={"example": {"price": "10.00"}})
        self.registry.admin("registrar", "set", "alpha", "--credit-limit", "100")
        self.create("a.example")
        self.expect(alpha=["alpha: MODIFY REGISTRAR (credit-limit) by operator"])
        self.maintain("2031-01-15")
        self.registry.set_clock("2031-03-20")
        self.send("SET EXPIRE", expire_date="2034-01-15")
        [renewal] = self.expect(alpha=["a.example autoRenew after by registry"])["alpha"]
        self.assertEqual(renewal.text("domain:exDate")[:10], "2032-01-15")
        self.assertEqual(renewal.attributes("rgp:rgpStatus", "s"), ["autoRenewPeriod"])

    def test_a_release_with_no_stages_before_it(self):
        self.registry.configure(lapse_period=0, redemption_period=0)
        self.create("a.example")
        self.maintain("2031-01-15")
        self.expect(alpha=["a.example autoDelete/purge before by registry"])

    def test_a_domain_that_serves_others_is_kept_and_then_released_with_them(self):
        self.registry.configure(lapse_period=0, redemption_period=0)
        self.create("a.example", GLUE)
        self.registry.set_clock("2030-02-01")
        self.create("b.example", "ns.a.example", registrar="beta")
        self.maintain("2031-01-15")
        self.expect(alpha=["a.example custom/expire after by registry"])
        self.maintain("2031-02-01")
        self.expect(alpha=["a.example autoPurge before by registry",
                           "ns.a.example autoDelete/purge before by registry"],
                    beta=["a.example: RELEASE DOMAIN (your domains use its name servers) by "
                          "registry", "b.example autoDelete/purge before by registry"])

    def test_a_former_sponsor_learns_nothing_of_the_next_registration(self):
        self.create("a.example", "ns.host.test")
        self.send("DELETE DOMAIN")
        self.maintain("2030-03-01")
        self.create("a.example", "ns.other.test", registrar="beta")
        [purge] = self.expect(alpha=["a.example autoPurge before by registry"])["alpha"]
        self.assertEqual(purge.texts("domain:hostObj"), ["ns.host.test"])
        self.assertNotIn(b"beta", purge.xml)


class Contacts(PollCase):
    SETTINGS = {"contact_retention": 10}

    def setUp(self):
        super().setUp()
        self.registry.srrp("CREATE CONTACT", contact_id="ann", expect=200, **ANN)

    def test_an_unused_contact_is_removed_and_its_id_taken_by_another(self):
        self.maintain("2030-02-01")
        self.registry.srrp("CREATE CONTACT", contact_id="ann", expect=200, registrar="beta",
                           **{**ANN, "name": "Bo Berg"})
        [removal] = self.expect(alpha=["ann autoDelete/purge before by registry"])["alpha"]
        self.assertEqual(removal.texts("contact:name"), ["Ann Müller"])

    def test_an_erasure_reaches_the_copies_and_the_messages_that_wait(self):
        self.create("a.example", registrant="ann")
        self.operator("domain", "transfer", "a.example", "--registrar", "beta")
        copy = self.send("QUERY DOMAIN", get_specific="registrant", registrar="beta")["registrant"]
        self.maintain("2030-02-01")
        self.operator("contact", "erase", "ann")
        found = self.expect(
            alpha=["a.example serverApproved", "ann autoDelete/purge before by registry"],
            beta=["a.example serverApproved", f"{copy} custom/erase after by operator"])
        self.assertNotRegex(repr(found), "Müller|Wellington|quince")


class OtherRegistrars(PollCase):
    def test_what_a_registrar_does_itself_is_no_news(self):
        self.create("a.example", GLUE, "ns.host.test")
        self.registry.srrp("CREATE CONTACT", contact_id="ann", expect=200, **ANN)
        self.send("SET CONTACTS", registrant="ann")
        self.rrp("add", "EntityName:NameServer", "NameServer:ns2.a.example", "IPAddress:198.41.1.2")
        self.send("DELETE DOMAIN")
        self.registry.srrp("DELETE CONTACT", contact_id="ann")
        self.expect()

    def test_the_rename_of_a_host_that_a_domain_uses(self):
        self.create("a.example", GLUE)
        self.create("b.example", "ns.a.example", registrar="beta")
        self.rrp("mod", "EntityName:NameServer", "NameServer:ns.a.example",
                 "NewNameServer:ns2.a.example")
        self.expect(beta=["ns.a.example: RENAME NAME SERVER (to ns2.a.example) by registrar alpha"])

    def test_adding_a_host_that_only_the_delegation_of_another_named(self):
        self.create("a.example", "ns.host.test")
        self.rrp("add", "EntityName:NameServer", "NameServer:ns.host.test", registrar="beta")
        self.expect(alpha=["ns.host.test: CREATE NAME SERVER by registrar beta"])

    def test_glue_for_a_name_that_the_delegation_of_another_had_first_is_no_news(self):
        self.create("b.example", "ns.a.example", registrar="beta")
        self.create("a.example", GLUE)
        self.expect()


class Transfers(PollCase):
    SETTINGS = {"transfer_timeout": 5, "transfer_default": "yes", "add_grace": 0}

    def setUp(self):
        super().setUp()
        self.create("a.example", "ns.host.test", domain_auth="open-sesame")

    def step(self, registrar, *lines):
        self.registry.advance_clock(hours=1)
        self.rrp("transfer", "EntityName:Domain", "DomainName:a.example", *lines,
                 registrar=registrar)

    def test_each_side_hears_the_steps_of_the_other_as_they_were(self):
        for registrar, answer in (("alpha", "No"), ("beta", "No"), ("alpha", "Yes")):
            self.step("beta")
            self.step(registrar, f"-Approve:{answer}")
        found = self.expect(
            alpha=[f"a.example {status}"
                   for status in ("pending", "pending", "clientCancelled", "pending")],
            beta=["a.example clientRejected", "a.example clientApproved"])
        self.assertEqual([each.text("domain:reDate")[11:13] for each in found["alpha"]],
                         ["13", "15", "15", "17"])
        self.assertEqual([len(self.messages(registrar)) for registrar in ("alpha", "beta")], [6, 6])

    def test_a_request_by_epp_with_a_period(self):
        name = "<domain:name>a.example</domain:name>"
        with epp.Client(self.registry, "beta") as beta:
            beta.do(f'<domain:transfer>{name}<domain:period unit="y">2</domain:period>'
                    "<domain:authInfo><domain:pw>open-sesame</domain:pw></domain:authInfo>"
                    "</domain:transfer>", 1001, "request")
        self.step("alpha", "-Approve:Yes")
        self.send("SET EXPIRE", expire_date="2035-01-15", registrar="beta")
        found = self.expect(alpha=["a.example pending"], beta=["a.example clientApproved"])
        self.assertEqual([found[side][0].text("domain:exDate")[:10] for side in ("alpha", "beta")],
                         ["2033-01-15"] * 2)

    def test_a_time_out(self):
        self.step("beta")
        self.maintain("2030-01-21")
        self.expect(alpha=["a.example pending", "a.example serverApproved"],
                    beta=["a.example serverApproved"])

    def test_a_lock_ends_it_and_only_the_sponsor_hears_why(self):
        self.step("beta")
        self.operator("domain", "lock", "a.example")
        found = self.expect(alpha=["a.example pending", "a.example serverCancelled",
                                   "a.example update after by operator"],
                            beta=["a.example serverCancelled"])
        self.assertNotIn("sealed", repr(found["beta"]))

    def test_a_deletion_ends_it(self):
        self.step("beta")
        self.operator("domain", "delete", "a.example")
        self.expect(alpha=["a.example pending", "a.example delete/purge before by operator"],
                    beta=["a.example serverCancelled"])

    def test_a_transfer_by_the_secret_and_what_the_former_sponsor_then_sees(self):
        self.operator("domain", "lock", "a.example")
        self.operator("domain", "unlock", "a.example")
        self.step("gamma")
        self.send("TRANSFER DOMAIN", domain_auth="open-sesame", registrar="beta")
        self.send("SET STATUS", status="inactive", registrar="beta")
        found = self.expect(alpha=["a.example update after by operator"] * 2 +
                            ["a.example pending", "a.example serverApproved"],
                            gamma=["a.example serverCancelled"])
        self.assertNotRegex(repr(found["alpha"][:3]), "beta|clientHold")

    def test_a_contact(self):
        self.registry.srrp("CREATE CONTACT", contact_id="ann", expect=200, **ANN)
        secret = "<contact:authInfo><contact:pw>open-sesame</contact:pw></contact:authInfo>"
        ann = "<contact:id>ann</contact:id>"
        with epp.Client(self.registry, "alpha") as alpha, epp.Client(self.registry, "beta") as beta:
            alpha.do(f"<contact:update>{ann}<contact:chg>{secret}</contact:chg></contact:update>",
                     1000)
            beta.do(f"<contact:transfer>{ann}{secret}</contact:transfer>", 1001, "request")
            alpha.do(f"<contact:transfer>{ann}</contact:transfer>", 1000, "reject")
            beta.do(f"<contact:transfer>{ann}{secret}</contact:transfer>", 1001, "request")
        self.maintain("2030-01-21")
        self.expect(alpha=["ann pending", "ann pending", "ann serverApproved"],
                    beta=["ann clientRejected", "ann serverApproved"])


class RegistryRole(PollCase):
    SETTINGS = {"add_grace": 0, "redemption_period": 30}

    def setUp(self):
        super().setUp()
        self.service = srs.Service(self.registry)
        self.service.enrol("office", 900, srs.ALL_ROLES)
        self.do('<DomainCreate DomainName="a.example" Term="12">'
                '<RegistrantContact Name="Ann" Email="ann@quince.test">'
                '<PostalAddress Address1="1 Quince Lane" City="Wellington" CountryCode="NZ"/>'
                '<Phone CountryCode="64" AreaCode="4" LocalNumber="4721600"/></RegistrantContact>'
                '<NameServers><Server FQDN="ns.a.example" IP4Addr="198.41.1.1"/></NameServers>'
                '</DomainCreate>')

    def do(self, action, acting_for=100001):
        self.service.do(action, "office", acting_for=acting_for)

    def update(self, attributes="", content=""):
        self.do(f"<DomainUpdate {attributes}><DomainNameFilter>a.example</DomainNameFilter>"
                f"{content}</DomainUpdate>")

    def test_as_the_agent_of_the_sponsor(self):
        self.update('Renew="1"')
        self.update(content='<RegistrantContact Name="Bo"/><NameServers>'
                    '<Server FQDN="ns.a.example" IP4Addr="198.41.1.2"/></NameServers>')
        self.update('Cancel="1"')
        self.update('Cancel="0"')
        self.do('<RegistrarUpdate URL="https://alpha.test"/>')
        found = self.expect(alpha=[f"{change} by operator" for change in (
            "a.example create after", "a.example renew after", "ns.a.example update after",
            "a.example update after", "a.example delete after", "a.example restore/request after",
            "alpha: MODIFY REGISTRAR")])["alpha"]
        self.assertRegex(found[0].text("changePoll:svTRID"), r"^\d+-\d+$")

    def test_as_the_operator(self):
        self.update('Lock="1"', "<AuditText>a dispute</AuditText>")
        for year in (2033, 2032):
            self.do('<BilledUntilAdjustment DomainName="a.example"><NewBilledUntilDate '
                    f'Year="{year}" Month="6" Day="30" Hour="0" Minute="0"/>'
                    '<AuditText>goodwill</AuditText></BilledUntilAdjustment>', None)
        found = self.expect(alpha=[f"a.example {operation} after by operator" for operation
                                   in ("create", "update", "renew", "update")])["alpha"]
        self.assertEqual(text_of(found[1]), "a.example: LOCK DOMAIN by operator: a dispute")

    def test_an_adjustment_of_the_account(self):
        self.registry.configure(zones={"example": {"price": "12.00"}})
        day = 'Year="2030" Month="1" Day="15" Hour="0" Minute="0"'
        self.do('<AdjustRegistrarAccount RegistrarId="100001" DomainName="a.example" Months="1" '
                f'ActionType="Credit"><TransactionDate {day}/><BillPeriodStart {day}/>'
                f'<BillPeriodEnd {day}/><AuditText>goodwill</AuditText></AdjustRegistrarAccount>',
                None)
        self.expect(alpha=["a.example create after by operator",
                           "alpha: CORRECTION (1.00, balance 1.00) by operator"])
