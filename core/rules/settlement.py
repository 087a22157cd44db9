"""When an APP's surplus is paid out, and for how much (§88.16, §88.23 to §88.25)."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction

from core.rules.errors import refuse_negative
from core.rules.months import Month
from core.rules.parameters import whole_parameter
from core.rules.steps import Step, step
from core.rules.units import money


@dataclass(frozen=True, slots=True)
class SettlementOption:
    """An operator's switch between yearly and monthly settlement.

    It holds from the month `starts`, for every APP or those that signed after a day.
    """

    starts: Month
    monthly: bool
    signed_after: date | None = None


@dataclass(frozen=True, slots=True)
class SettlementPeriod:
    first: Month
    through: Month

    @property
    def start(self) -> date:
        return self.first.start

    @property
    def end(self) -> date:
        return self.through.end

    @property
    def pay_by(self) -> date:
        """Returns the day by which the period's surplus must be paid.

        That is 1 July for a year. A month, for which no text is known, is given as long.
        """
        return (self.through + whole_parameter("settlement.pay_by_months_after", self.through.start)).start


@dataclass(frozen=True, slots=True)
class Payout:
    kwh: Decimal
    price: Decimal | None
    amount: Decimal | None
    pay_by: date
    steps: tuple[Step, ...]


def settles(month: Month, *, signed: date | None = None, options: Sequence[SettlementOption] = ()) -> bool:
    """Tells whether the month closes a settlement period. The newest option that covers the APP decides."""
    covering = [
        option
        for option in sorted(options, key=lambda option: option.starts)
        if option.starts <= month
        and (option.signed_after is None or (signed is not None and signed > option.signed_after))
    ]
    if covering and covering[-1].monthly:
        return True
    return month.number == whole_parameter("settlement.last_month_of_year", month.start)


def settlement_period(
    month: Month, *, signed: date | None = None, options: Sequence[SettlementOption] = ()
) -> SettlementPeriod:
    """Returns the settlement period that holds the month.

    A switch to monthly ends the running year with its first month.
    """
    first = through = month
    while not settles(first - 1, signed=signed, options=options):
        first -= 1
    while not settles(through, signed=signed, options=options):
        through += 1
    return SettlementPeriod(first, through)


def payout(*, kwh: Decimal, period: SettlementPeriod, price: Decimal | None) -> Payout:
    """Values a period's settled surplus. With no price, the kWh are fixed and the amount waits."""
    refuse_negative(kwh=kwh, price=price)
    if price is None:
        amount, valued = None, step("payout_waits", "88.24", kwh=kwh)
    else:
        amount = money(Fraction(kwh) * Fraction(price))
        valued = step("payout", "88.24", kwh=kwh, rate=price, amount=amount)
    return Payout(
        kwh, price, amount, period.pay_by, (valued, step("payout_by", "88.25", pay_by=period.pay_by))
    )
