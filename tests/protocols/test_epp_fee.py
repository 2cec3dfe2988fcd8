"""A quote over EPP is what the command then charges."""

import harness
from harness import epp

GARDEN = "<domain:name>garden.example</domain:name>"
AUTH = "<domain:authInfo><domain:pw>Secret-for-garden-1</domain:pw></domain:authInfo>"


class Quotes(harness.TestCase):
    def setUp(self):
        self.registry = self.make_registry(zones={"example": {"price": "9.99"}},
                                           clock="2031-12-31 23:00:00")
        self.alpha, self.beta = (self.connect(registrar) for registrar in ("alpha", "beta"))

    def connect(self, registrar):
        self.registry.admin("registrar", "set", registrar, "--credit-limit", "unlimited")
        return self.enterContext(epp.Client(self.registry, registrar, (*epp.USUAL_SERVICES, "fee")))

    def quote(self, client, command, months):
        return client.do(f"<domain:check>{GARDEN}</domain:check><fee:check>"
                         f'<fee:command name="{command}"><fee:period unit="m">{months}</fee:period>'
                         "</fee:command></fee:check>", 1000).text("fee:fee")

    def pay_quote(self, client, command, months, before="", after="", op=None):
        """Gives the command with its quote as the fee, and returns that."""
        price = self.quote(client, command, months)
        response = client.do(
            f'<domain:{command}>{GARDEN}{before}<domain:period unit="m">{months}</domain:period>'
            f"{after}</domain:{command}><fee:{command}><fee:fee>{price}</fee:fee></fee:{command}>",
            1001 if op else 1000, op)
        self.assertEqual(response.text("fee:fee") or "0.00", price)
        return price

    def renew(self, months):
        expiry = self.alpha.do(f"<domain:info>{GARDEN}</domain:info>").text("domain:exDate")
        return self.pay_quote(self.alpha, "renew", months,
                              f"<domain:curExpDate>{expiry[:10]}</domain:curExpDate>")

    def test_odd_periods_from_the_ends_of_months(self):
        self.assertEqual(self.pay_quote(self.alpha, "create", 2, after=AUTH), "1.67")
        self.assertEqual([self.renew(months) for months in (1, 12, 7)], ["0.84", "9.99", "5.83"])

    def test_time_that_is_paid_for_is_neither_quoted_nor_charged_again(self):
        self.pay_quote(self.alpha, "create", 36, after=AUTH)
        self.registry.srrp("SET EXPIRE", domain_name="garden.example", expire_date="2033-06-20",
                           expect=200)
        self.assertEqual(self.renew(12), "0.00")
        price = self.pay_quote(self.beta, "transfer", 12, after=AUTH, op="request")
        self.assertEqual(price, "4.71")  # 5 months and 20 days, from 2034-12-31
        self.alpha.do(f"<domain:transfer>{GARDEN}</domain:transfer>", 1000, "approve")
        update = self.beta.do(f"<domain:update>{GARDEN}<domain:chg>{AUTH}</domain:chg>"
                              "</domain:update>", 1000)
        self.assertEqual(update.text("fee:balance"), f"-{price}")
