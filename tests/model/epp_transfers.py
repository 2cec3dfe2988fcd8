"""EPP's five transfer operations on domains in the model."""

import datetime

from model import state
from model.epp_command import EppCommand


class TransferCommands(EppCommand):
    def describe_transfer(self, domain):
        transfer = domain.transfer
        expiry = transfer.expiry
        if domain.transfer_to and transfer.months:
            expires = state.add_months(domain.expires, transfer.months)
            expiry = datetime.datetime.combine(expires, domain.expiry_time)
        acting = transfer.gaining if transfer.status == "clientCancelled" else transfer.losing
        return [("trStatus", transfer.status), ("reID", transfer.gaining),
                ("reDate", transfer.requested), ("acID", acting),
                ("acDate", transfer.settled or transfer.requested + state.TRANSFER_TIMEOUT),
                *[("exDate", expiry)] * bool(expiry)]

    def request_transfer(self, name, auth, months=0):
        registry, domain = self.registry, self.find(name)
        self.stop(2106, domain.owner == self.who)
        self.check_secret(domain, auth)
        self.refuse(2300, domain.transfer_to)
        self.refuse(2304, domain.forbids("transfer") or domain.redemption)
        cost = 0
        if months:
            expires = state.add_months(domain.expires, months)
            self.refuse(2306, not registry.is_date_allowed(expires))
            cost = domain.price_until(expires)
            self.refuse(2104, not registry.registrars[self.who].can_pay(cost))
        registry.request_transfer(domain, self.who, months=months, price=cost, has_secret=True)
        self.code = 1001
        return self.describe_transfer(domain)

    def query_transfer(self, name, auth=None):
        domain = self.find(name)
        transfer = domain.transfer
        parties = (transfer.gaining, transfer.losing) if transfer else ()
        if self.who not in (domain.owner, *parties):
            self.stop(2201, not auth)
            self.check_secret(domain, auth)
        self.stop(2301, not transfer)
        return self.describe_transfer(domain)

    def pending(self, name, party):
        """The domain, if its transfer is pending and the registrar is that party to it."""
        domain = self.find(name)
        self.refuse(2201, self.who != getattr(domain, party))
        self.refuse(2301, not domain.transfer_to)
        self.settle()
        return domain

    def approve_transfer(self, name):
        domain = self.pending(name, "owner")
        self.refuse(2304, domain.forbids("transfer") or self.registry.gainer_is_barred(domain))
        self.registry.approve_transfer(domain, "clientApproved", self.who)
        return self.describe_transfer(domain)

    def reject_transfer(self, name):
        domain = self.pending(name, "owner")
        self.registry.decline_transfer(domain, "clientRejected", self.who)
        return self.describe_transfer(domain)

    def cancel_transfer(self, name):
        domain = self.pending(name, "transfer_to")
        self.registry.decline_transfer(domain, "clientCancelled", self.who)
        return self.describe_transfer(domain)
