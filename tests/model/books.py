"""The registry's books, worked out from the manuals' rules with no code of the programs'."""

import calendar
import math
from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from fractions import Fraction

GRACE_OF = {"Create": "add_grace", "Renew": "renew_grace", "Automatic": "auto_renew_grace",
            "Transfer": "transfer_grace"}


def add_months(day, months):
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return day.replace(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def months_and_days(start, end):
    months = 0
    while add_months(start, months + 1) <= end:
        months += 1
    return months, (end - add_months(start, months)).days


def midnight(time):
    return time.replace(hour=0, minute=0, second=0)


@dataclass
class Line:
    """A BillingTrans. Amounts are in cents, and negative for a credit."""
    registrar: str
    kind: str
    name: str
    amount: int
    months: int
    date: datetime
    start: datetime
    end: datetime
    confirmed_at: datetime
    invoice: str = None

    def shares(self):
        """By (year, month)."""
        count = abs(self.months)
        even = int(Fraction(self.amount, count))
        amounts = [even] * (count - 1) + [self.amount - even * (count - 1)]
        return {add_months(self.start, place).timetuple()[:2]: amount
                for place, amount in enumerate(amounts)}


@dataclass
class Domain:
    registrar: str
    expires: datetime
    time_of_day: timedelta = timedelta()  # of the expiry, if EPP registered it
    term: int = None  # if the SRS has given it one
    charges: list = field(default_factory=list)  # each a cause and its Line, even one of 0.00


class Books:
    def __init__(self, own_prices, policy):
        """`own_prices` are by zone, for a year."""
        self.own_prices, self.policy = own_prices, policy
        self.month_prices, self.domains, self.lines, self.now = {}, {}, [], None

    def year_price(self, name, time):
        begun = [start for start in self.month_prices if start <= time]
        return self.own_prices.get(name.partition(".")[2],
                                   12 * self.month_prices[max(begun)] if begun else 0)

    def post(self, line):
        if line.amount:
            self.lines.append(line)

    def buy(self, name, cause, end):
        domain = self.domains[name]
        months, days = months_and_days(domain.expires, end)
        amount = math.ceil(self.year_price(name, self.now) *
                           (Fraction(months, 12) + Fraction(days, 365)))
        line = Line(domain.registrar, "Create" if cause == "Create" else "Renew", name, amount,
                    months + bool(days), self.now, domain.expires, end,
                    self.now + timedelta(self.policy[GRACE_OF[cause]]))
        self.post(line)
        domain.charges.append((cause, line))
        domain.expires = end

    def register(self, name, registrar, end, **details):
        self.domains[name] = Domain(registrar, midnight(self.now), **details)
        self.buy(name, "Create", end)

    def refund(self, line):
        self.post(replace(line, kind="Credit", amount=-line.amount, months=-line.months,
                          date=self.now, invoice=None))

    def delete(self, name):
        for _, line in reversed(self.domains.pop(name).charges):
            if self.now < line.confirmed_at:
                self.refund(line)

    def transfer(self, name, gaining, months=0):
        domain = self.domains[name]
        moving = [line for cause, line in domain.charges
                  if cause == "Automatic" and self.now < line.confirmed_at]
        domain.registrar, domain.charges, domain.term = gaining, [], None
        for line in moving:
            self.refund(line)
            line = replace(line, registrar=gaining, date=self.now, invoice=None)
            self.post(line)
            domain.charges.append(("Automatic", line))
        if months:
            self.buy(name, "Transfer", add_months(domain.expires, months))

    def maintain(self):
        for name, domain in self.domains.items():
            months, period = 0, domain.term or self.policy["default_period"]
            while add_months(domain.expires, months) + domain.time_of_day <= self.now:
                months += period
            if months:
                self.buy(name, "Automatic", add_months(domain.expires, months))

    def adjust(self, registrar, name, months, kind, date, start, end):
        """Returns whether there was a price to do it with."""
        sign = -1 if kind == "Credit" else 1
        amount = math.ceil(Fraction(self.year_price(name, date) * months, 12))
        self.post(Line(registrar, kind, name, sign * amount, sign * months, date, start, end,
                       self.now))
        return amount > 0

    def invoice(self, invoice, registrar, start, end, confirmed_only):
        lines = [line for line in self.lines
                 if not line.invoice and registrar in (None, line.registrar) and
                 start <= line.date <= end and
                 (line.confirmed_at <= self.now or not confirmed_only)]
        for line in lines:
            line.invoice = invoice
        return lines

    def income(self, base, month):
        """Each registrar's lines that have a share in the month, and their shares."""
        shares = defaultdict(list)
        for line in self.lines:
            if line.date.timetuple()[:2] <= base and month in line.shares():
                shares[line.registrar].append((line, line.shares()[month]))
        return shares
