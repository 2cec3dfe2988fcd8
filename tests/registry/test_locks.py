"""The operator's lock and hold: who learns the reason, pending transfers, statuses and glue."""

import itertools

from harness.rules import RulesCase
from protocols.test_rrp import domain

A = domain("a.example")
FORBIDDEN_PAIRS = [  # RFC 5731 section 2.3
    {"pendingDelete", "pendingTransfer"},
    *({f"pending{action}", f"{side}{action}Prohibited"}
      for action in ("Delete", "Transfer") for side in ("client", "server"))]


class Reasons(RulesCase):
    def setUp(self):
        super().setUp()
        self.create("a.example", "ns.a.example 192.0.2.1", domain_auth="sesame")

    def test_a_refused_transfer_does_not_show_it(self):
        for power, code in ("lock", 552), ("hold", 544):
            self.operator("domain", power, "a.example")
            refusals = [self.rrp("transfer", *A, registrar="beta", expect=code),
                        self.send("TRANSFER DOMAIN", domain_auth="sesame", registrar="beta",
                                  expect=411)["text"]]
            for refusal in refusals:
                self.assertIn("by the registry", refusal)
                self.assertNotIn("sealed", refusal)
            self.assertIn("sealed order", self.send("DELETE DOMAIN", expect=411)["text"])

    def test_no_message_to_another_registrar_has_it(self):
        self.create("b.example", "ns.a.example", registrar="beta")
        for power in (["hold"], ["lock"], ["transfer", "--registrar", "gamma"],
                      ["delete", "--force"]):
            before = len(self.messages("beta"))
            self.rrp("transfer", *A, registrar="beta")
            self.operator("domain", power[0], "a.example", *power[1:])
            self.assertIn("TRANSFER ENDED", " ".join(self.messages("beta")[before:]))
            if power[0] in ("hold", "lock"):
                self.operator("domain", f"un{power[0]}", "a.example")
        self.assertNotIn("sealed", " ".join(self.messages("beta")))
        self.assertIn("a.example HOLD DOMAIN by operator: sealed order", self.messages("alpha"))
        self.assertIn("a.example DELETE DOMAIN by operator: sealed order", self.messages("gamma"))

    def test_a_later_sponsor_does_not_find_it_in_the_history(self):
        for power in "hold", "unhold":
            self.operator("domain", power, "a.example")
        self.assertIn("Reason: sealed order", self.send("QUERY DOMAIN").all("text"))
        self.send("TRANSFER DOMAIN", domain_auth="sesame", registrar="beta")
        history = self.send("QUERY DOMAIN", registrar="beta").all("text")
        self.assertIn("Change: HOLD DOMAIN", history)
        self.assertNotIn("Reason: sealed order", history)


class Statuses(RulesCase):
    SETTINGS = {"on-expiry": "lapse", "lapse-period": 0, "redemption-period": 30,
                "transfer-default": "unset"}

    def setUp(self):
        super().setUp()
        self.create("a.example", "ns.a.example 192.0.2.1")

    def statuses(self):
        statuses = self.whois_values("Domain Status")
        for pair in map(set, itertools.combinations(statuses, 2)):
            self.assertNotIn(pair, FORBIDDEN_PAIRS)
        return statuses

    def expire(self):
        self.registry.set_clock("2031-01-15")
        self.registry.admin("maintain")

    def test_a_lock_or_a_hold_ends_a_pending_transfer_and_tells_both_sides(self):
        for power in "lock", "hold":
            self.rrp("transfer", *A, registrar="beta")
            self.assertEqual(self.statuses(), ["pendingTransfer"])
            self.operator("domain", power, "a.example")
            self.assertIn("serverTransferProhibited", self.statuses())
            for registrar in "alpha", "beta":
                self.assertIn(f"a.example TRANSFER ENDED after {power.upper()} DOMAIN by operator",
                              self.messages(registrar))
            self.operator("domain", f"un{power}", "a.example")
            self.rrp("transfer", *A, "-Approve:Yes", expect=534)

    def test_a_stored_domain_that_is_locked_with_a_transfer_pending(self):
        self.rrp("transfer", *A, registrar="beta")
        self.use_stored(lambda dump: dump.replace("transfer-to=", "registry-lock=x\ntransfer-to="))
        self.assertIn("serverTransferProhibited", self.statuses())
        self.assertEqual(self.send("QUERY DOMAIN", get_specific="condition").all("condition"),
                         ["registry-lock x"])
        self.operator("domain", "unlock", "a.example")
        self.rrp("transfer", *A, "-Approve:Yes", expect=534)

    def test_redemption_hides_the_bans_on_deletion(self):
        self.rrp("mod", *A, "Status:REGISTRAR-LOCK")
        self.expire()
        self.operator("domain", "lock", "a.example")
        self.assertEqual(self.statuses(), [
            "clientTransferProhibited", "clientUpdateProhibited", "pendingDelete",
            "redemptionPeriod", "serverTransferProhibited", "serverUpdateProhibited"])

    def test_an_expired_domain_that_is_kept_for_others(self):
        self.create("b.example", "ns.a.example", expire_date="2033-01-15")
        self.expire()
        self.assertEqual(self.statuses(), ["pendingDelete"])
        self.rrp("transfer", *A, registrar="beta")
        self.assertEqual(self.statuses(), ["pendingTransfer"])
        self.operator("domain", "lock", "a.example")
        self.assertEqual(self.statuses(), ["pendingDelete", "serverTransferProhibited",
                                           "serverUpdateProhibited"])


class HeldHosts(RulesCase):
    GLUE = ["bad.example. A 192.0.2.1", "www.bad.example. A 192.0.2.2",
            "www.bad.example. AAAA 2001:db8::2"]
    OTHER = ["other.example. NS bad.example.", "other.example. NS www.bad.example.",
             "other.example. NS ns.notbad.example.", "ns.notbad.example. A 192.0.2.3",
             "notbad.example. NS ns.notbad.example."]

    def setUp(self):
        super().setUp()
        self.create("bad.example", "bad.example 192.0.2.1", "www.bad.example 192.0.2.2 2001:db8::2")
        self.create("notbad.example", "ns.notbad.example 192.0.2.3")
        self.create("other.example", "bad.example", "www.bad.example", "ns.notbad.example",
                    registrar="beta")

    def test_the_operators_hold_takes_them_out_and_tells_their_users(self):
        before = self.zone()
        for _ in range(2):
            self.operator("domain", "hold", "bad.example")
        self.assertCountEqual(self.zone(), self.OTHER)
        self.operator("domain", "unhold", "bad.example")
        self.assertEqual(self.zone(), before)
        told = self.messages("beta")
        self.assertEqual(len(told), 2, told)
        self.assertRegex(told[0], "^bad.example HOLD DOMAIN .*out of the zone")
        self.assertRegex(told[1], "^bad.example UNHOLD DOMAIN .*back in the zone")
        self.assertEqual(self.messages("gamma"), [])

    def test_the_sponsors_own_hold_leaves_them(self):
        self.send("SET STATUS", "bad.example", status="inactive")
        self.assertCountEqual(self.zone(), self.OTHER + self.GLUE)

    def test_those_of_an_inner_zone_go_out_of_the_outer_one_too(self):
        self.registry.configure(zones={"co.example": {}})
        self.create("bad.co.example", "www.bad.co.example 192.0.2.4")
        self.create("third.example", "www.bad.co.example")
        self.assertIn("www.bad.co.example. A 192.0.2.4", self.zone())
        self.operator("domain", "hold", "bad.co.example")
        self.assertNotIn("www.bad.co.example. A 192.0.2.4", self.zone())

    def test_the_zones_own_name_server_stays_and_the_operator_is_told(self):
        self.registry.configure(zones={"example": {"name-servers": "www.bad.example"}})
        self.create("third.example", "www.bad.example", registrar="gamma")
        self.assertIn("keep their addresses", self.operator("domain", "hold", "bad.example").stderr)
        self.assertCountEqual(self.zone(),
                              ["example. NS www.bad.example.", "third.example. NS www.bad.example.",
                               *self.OTHER, *self.GLUE[1:]])
        self.assertEqual([len(self.messages(registrar)) for registrar in ("beta", "gamma")], [1, 0])

    def test_a_forced_deletion_says_how_to_prevent_a_takeover(self):
        said = self.operator("domain", "delete", "bad.example", "--force").stderr
        self.assertRegex(said, "register bad.example and take over other.example.*"
                               "srrpadm block add bad.example")
        self.registry.admin("block", "add", "notbad.example")
        self.assertEqual(self.operator("domain", "delete", "notbad.example", "--force").stderr, "")
        self.registry.admin("block", "add", "notbad", "unused")
        self.assertEqual(self.registry.admin("block", "remove", "notbad.example").stderr, "")
        self.assertRegex(self.registry.admin("block", "remove", "notbad", "unused").stderr,
                         "^[^\n]*register notbad.example and take over other.example[^\n]*$")
