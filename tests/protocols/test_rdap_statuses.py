"""Each status that the registry can have, in RFC 8056's words, and the same as in WHOIS."""

from harness import rdap_case
from harness.epp_xml import RESTORE, about, element, name_servers, period, secret
from harness.rdap_case import SECRET

# RFC 8056 section 2, for the statuses that a domain can have here.
RDAP_WORDS = {
    "ok": "active", "inactive": "inactive", "pendingDelete": "pending delete",
    "pendingTransfer": "pending transfer", "redemptionPeriod": "redemption period",
    "clientHold": "client hold", "serverHold": "server hold",
    "clientDeleteProhibited": "client delete prohibited",
    "clientRenewProhibited": "client renew prohibited",
    "clientTransferProhibited": "client transfer prohibited",
    "clientUpdateProhibited": "client update prohibited",
    "serverDeleteProhibited": "server delete prohibited",
    "serverTransferProhibited": "server transfer prohibited",
    "serverUpdateProhibited": "server update prohibited",
    "addPeriod": "add period", "renewPeriod": "renew period",
    "autoRenewPeriod": "auto renew period", "transferPeriod": "transfer period"}
LOCKED = ("serverDeleteProhibited", "serverTransferProhibited", "serverUpdateProhibited")
NAME = "kiwi.example"


class Statuses(rdap_case.Case):
    def assert_statuses(self, *in_epp, name=NAME):
        self.assertCountEqual(self.found(f"/domain/{name}")["status"],
                              [RDAP_WORDS[word] for word in in_epp])
        self.assertCountEqual(self.whois_values(name, "Domain Status"), in_epp)

    def set_status(self, verb, word):
        self.change(NAME, verb, element("domain:status", s=word))

    def operate(self, verb):
        self.admin("domain", verb, NAME, "--reason", "a court's order")

    def ask_for_transfer(self, *parts):
        self.epp(about("domain", "transfer", NAME, *parts, secret("domain", SECRET)), "beta",
                 op="request")

    def test_what_the_sponsor_and_the_operator_set(self):
        self.start_with_kiwi()
        self.assert_statuses("ok")
        for word in (word for word in RDAP_WORDS if word.startswith("client")):
            self.set_status("add", word)
            self.assert_statuses(word)
            self.set_status("rem", word)
        self.ask_for_transfer()
        self.assert_statuses("pendingTransfer")
        self.operate("lock")
        self.assert_statuses(*LOCKED)
        self.operate("unlock")
        self.set_status("add", "clientHold")
        self.operate("hold")
        self.assert_statuses("clientHold", "serverHold", *LOCKED)
        self.operate("unhold")
        self.change(NAME, "rem", name_servers("ns1.kiwi.example", "ns.host.test"))
        self.assert_statuses("clientHold", "inactive")

    def test_the_end_of_a_registration(self):
        self.start(on_expiry="lapse", lapse_period=30, redemption_period=30)
        self.add_host("ns.host.test")
        self.register(NAME, name_servers("ns.host.test"))
        self.set_status("add", "clientDeleteProhibited")
        self.register("serving.example", name_servers("ns.host.test"))
        self.add_host("ns.serving.example", "192.0.2.1")
        self.register("served.example", period(60), name_servers("ns.serving.example"))
        self.registry.advance_clock(days=366)
        self.admin("maintain")
        self.assert_statuses("serverHold", "clientDeleteProhibited")
        self.assert_statuses("pendingDelete", name="serving.example")
        self.registry.advance_clock(days=31)
        self.admin("maintain")
        self.assert_statuses("pendingDelete", "redemptionPeriod")
        self.registry.advance_clock(days=31)
        self.admin("maintain")
        self.assertEqual(self.get(f"/domain/{NAME}").json["title"], "Not registered")

    def test_a_deletion_and_a_restore(self):
        self.start(redemption_period=30)
        self.add_host("ns.host.test")
        self.register(NAME, name_servers("ns.host.test"))
        self.epp(about("domain", "delete", NAME))
        self.assert_statuses("pendingDelete", "redemptionPeriod")
        self.epp(about("domain", "update", NAME, element("domain:chg")) + RESTORE)
        self.assert_statuses("ok")

    def test_grace_periods_show_only_with_the_profile(self):
        self.start(on_expiry="renew", add_grace=5, renew_grace=5, transfer_grace=5,
                   auto_renew_grace=5)

        def check(grace):
            self.assert_statuses("inactive")
            self.configure(gtld_profile="yes")
            self.assert_statuses("inactive", grace)
            self.registry.advance_clock(days=6)
            self.assert_statuses("inactive")
            self.configure(gtld_profile="no")
        self.register(NAME)
        check("addPeriod")
        self.epp(about("domain", "renew", NAME, element("domain:curExpDate", "2031-01-15")))
        check("renewPeriod")
        self.ask_for_transfer(period(12))
        self.epp(about("domain", "transfer", NAME), op="approve")
        check("transferPeriod")
        self.registry.set_clock("2033-01-16 12:00:00")
        self.admin("maintain")
        check("autoRenewPeriod")

    def test_a_grace_period_stands_in_place_of_active(self):
        """RFC 5731 lets no status stand beside ok, and in RDAP a grace period is a status."""
        self.start_with_kiwi(gtld_profile="yes", add_grace=5)
        self.assertEqual(self.found(f"/domain/{NAME}")["status"], ["add period"])
        self.assertCountEqual(self.whois_values(NAME, "Domain Status"), ["addPeriod"])

    def test_a_name_server(self):
        self.start()
        host = "ns.kiwi.example"

        def check(*words):
            self.assertCountEqual(self.found(f"/nameserver/{host}")["status"], words)
        self.register(NAME)
        self.add_host(host, "192.0.2.1")
        check("active")
        self.change(NAME, "add", name_servers(host))
        check("associated")
        self.change(host, "add", element("host:status", s="clientDeleteProhibited"), kind="host")
        check("associated", "client delete prohibited")
        self.admin("host", "lock", host, "--reason", "a court's order")
        check("associated", "client delete prohibited", "server delete prohibited",
              "server update prohibited")
