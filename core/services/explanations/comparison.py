"""Why a bill is higher or lower than an earlier one."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from core.rules.comparison import Billed, Causes, split_difference
from core.rules.errors import RuleError
from core.rules.months import Month
from core.rules.netting import Zones
from core.rules.units import money, to_wh
from core.services.billing.ledger.bills import Bill, bill_prices, find_bill
from core.services.explanations.sections import Section
from core.storage.transaction import Transaction
from locales import Text

Against = Literal["last_month", "last_year", "other_month"]

MONTHS_A_YEAR = 12
_AGAINST: dict[int, Against] = {1: "last_month", MONTHS_A_YEAR: "last_year"}


@dataclass(frozen=True, slots=True)
class Comparison:
    """Why two bills, as issued, differ. `use`, `band`, `price` and `other` sum to `difference`."""

    against: Against
    month: Month
    earlier: Month
    total: Decimal
    earlier_total: Decimal
    kwh: Decimal
    earlier_kwh: Decimal
    difference: Decimal
    use: Decimal
    band: Decimal
    price: Decimal
    other: Decimal
    netted: bool  # in either month, so that the kWh are those left after netting
    regrouped: bool  # the two months do not have one and the same tariff group
    explained: bool = True  # otherwise one bill's working is not known, and all the difference is `other`
    has_kwh: bool = True
    resupplied: bool = False  # only one of them is for distribution alone, or at the price of §82

    @property
    def section(self) -> Section:
        change = "higher" if self.difference > 0 else "lower" if self.difference else "same"
        totals = Text(
            f"why.compared.{change}",
            difference=abs(self.difference),
            total=self.total,
            earlier_total=self.earlier_total,
        )
        causes = (
            (self._use_cause, self.use),
            (Text("why.cause.dearer_band" if self.band > 0 else "why.cause.cheaper_band"), self.band),
            (self._price_cause, self.price),
            (Text("why.cause.other"), self.other),
        )
        parts = [
            Text("why.cause.adds" if amount > 0 else "why.cause.takes_off", cause=cause, amount=abs(amount))
            for cause, amount in causes
            if amount
        ]
        if not self.explained:
            kwh = Text("external.compared.kwh", kwh=self.kwh, earlier_kwh=self.earlier_kwh)
            parts = [*([kwh] if self.has_kwh else []), Text("external.compared.no_causes")]
        title = Text("why.compared.title", month=self.month, earlier=self.earlier)
        return Section(self.against, title, (totals, *parts))

    @property
    def text(self) -> Text:
        return self.section.text

    @property
    def _price_cause(self) -> Text:
        if self.resupplied:
            return Text("supplier.compared")
        return Text("why.cause.group" if self.regrouped else "why.cause.price")

    @property
    def _use_cause(self) -> Text:
        if (self.kwh - self.earlier_kwh) * self.use <= 0:
            cause = "zones"
        elif self.netted:
            cause = "netted"
        else:
            cause = "more_use" if self.use > 0 else "less_use"
        return Text(f"why.cause.{cause}", kwh=self.kwh, earlier_kwh=self.earlier_kwh)


async def compare_bill(tx: Transaction, *, bill: Bill, earlier: Month) -> Comparison | None:
    """Compares a bill with an earlier month's.

    Returns None where the card has no bill for that month, or this one holds another holder's use.
    """
    before = await find_bill(tx, account_id=bill.account_id, month=earlier)
    if before is None or bill.overran:
        return None
    causes = await _causes(tx, before, bill)
    return Comparison(
        against=_AGAINST.get(bill.month.since(earlier), "other_month"),
        month=bill.month,
        earlier=earlier,
        total=bill.total,
        earlier_total=before.total,
        kwh=bill.billed.total,
        earlier_kwh=before.billed.total,
        difference=bill.total - before.total,
        use=causes.use,
        band=causes.band,
        price=causes.price,
        other=causes.other,
        netted=bill.netted or before.netted,
        regrouped=bool(bill.group != before.group or bill.groups or before.groups),
        explained=bill.explained and before.explained,
        has_kwh=bill.has_kwh and before.has_kwh,
        resupplied=bill.pricing != before.pricing,
    )


async def _causes(tx: Transaction, before: Bill, bill: Bill) -> Causes:
    if not (bill.explained and before.explained):
        nothing = money(0)
        return Causes(nothing, nothing, nothing, other=bill.total - before.total)
    prices = await bill_prices(tx, bill=before)
    try:
        return split_difference(_billed(before), _billed(bill), earlier_prices=prices)
    except RuleError:  # The earlier tariff had no night rate at which to price this month's nights.
        return split_difference(_billed(before), _billed(bill, as_day=True), earlier_prices=prices)


async def usual_comparisons(tx: Transaction, *, bill: Bill) -> tuple[Comparison, ...]:
    """Compares a bill with the month before, and with the same month a year before."""
    found = [await compare_bill(tx, bill=bill, earlier=bill.month - back) for back in _AGAINST]
    return tuple(filter(None, found))


def _billed(bill: Bill, *, as_day: bool = False) -> Billed:
    wh = Zones(to_wh(bill.billed.total)) if as_day else Zones(*map(to_wh, bill.billed))
    return Billed(wh, bill.energy if bill.netted else bill.energy + bill.distribution, bill.total)
