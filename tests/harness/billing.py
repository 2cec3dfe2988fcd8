"""The registry's own actions of the SRS, for tests that reach them from other protocols."""

from datetime import datetime, timezone
from xml.sax.saxutils import escape

from harness import srs

TIME_PARTS = ("Year", "Month", "Day", "Hour", "Minute", "Second")


def stamp(name, time):
    time = datetime.fromisoformat(str(time))
    parts = " ".join(f'{part}="{value}"' for part, value in zip(TIME_PARTS, time.timetuple()))
    return f"<{name} {parts}/>"


def time_of(element):
    return datetime(*(int(element.get(part)) for part in TIME_PARTS), tzinfo=timezone.utc)


def dates(start="2000-01-01", end="2100-01-01"):
    return f"<TransDateRange>{stamp('From', start)}{stamp('To', end)}</TransDateRange>"


def cents(amount):
    assert amount[-3] == ".", amount
    return int(amount.replace(".", ""))


class Office(srs.Service):
    """A service in which the registrar `admin`, number 900, has every role."""

    def __init__(self, registry):
        super().__init__(registry)
        self.enrol("admin", 900, srs.ALL_ROLES)

    def set_price(self, amount, effective=None):
        self.do(f'<SetBillingAmount><BillingAmount Amount="{amount}">'
                f'{stamp("EffectiveDate", effective or self.registry.now)}'
                '</BillingAmount></SetBillingAmount>', "admin")

    def ask_to_store(self, **values):
        """Keywords are settings, with _ for -."""
        return self.ask("<SysParamsUpdate>" + "".join(
            f'<SysParam Name="{name.replace("_", "-")}"><ParamValue>{escape(str(value))}'
            "</ParamValue></SysParam>" for name, value in values.items()) + "</SysParamsUpdate>",
            "admin")

    def store(self, **values):
        reply = self.ask_to_store(**values)
        assert reply.errors == [None], reply

    def adjust(self, number, name, months, kind, date, start, end):
        return self.ask(
            f'<AdjustRegistrarAccount RegistrarId="{number}" DomainName="{name}" Months="{months}" '
            f'ActionType="{kind}">{stamp("TransactionDate", date)}{stamp("BillPeriodStart", start)}'
            f'{stamp("BillPeriodEnd", end)}<AuditText>test</AuditText></AdjustRegistrarAccount>',
            "admin")

    def extract(self, attributes="", *ends):
        return self.do(f"<BillingExtract {attributes}>{dates(*ends)}</BillingExtract>", "admin")
