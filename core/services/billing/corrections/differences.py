"""How billed months differ from what the present readings, tariffs and memberships give."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from core.formats.steps import explain_error
from core.rules.errors import RuleError
from core.rules.months import Month
from core.rules.units import from_luma, from_wh, money
from core.services.billing.calculation.calculator import Calculator, Hold, Worked
from core.services.billing.calculation.figures import Figures
from core.services.billing.calculation.loaded_card import Card
from core.services.billing.calculation.terms import Terms
from core.services.billing.corrections.overbilling import overbilled
from core.storage.columns import month_of
from locales import Text


@dataclass(frozen=True, slots=True)
class MonthCorrection:
    month: Month
    kwh_before: Decimal
    kwh: Decimal
    cost_before: Decimal
    cost: Decimal
    overbilled: bool
    was_read: bool = False  # billed on a reading, and not on an estimate


@dataclass(frozen=True, slots=True)
class Correction:
    """What a correction changes for one card.

    `amount` and `kwh` are negative when too much was billed; `penalty` is owed to the card. If `blocked`, a
    billed month can no longer be worked out, and nothing is posted until it can.
    """

    months: tuple[MonthCorrection, ...] = ()
    amount: Decimal = Decimal("0.00")
    kwh: Decimal = Decimal(0)
    penalty: Decimal = Decimal("0.00")
    blocked: Text | None = None

    @property
    def rewrites(self) -> bool:
        """Tells whether it lowers a month that was billed on a reading, which no ordinary reading does."""
        return any(each.was_read and each.cost < each.cost_before for each in self.months)


class Difference(NamedTuple):
    month: int
    before: Figures
    after: Worked
    overbilled: bool


class Differences(NamedTuple):
    """How a circle's months now differ from those billed, by account.

    Either every card has a hold or none has.
    """

    changed: dict[int, list[Difference]]
    worked: dict[int, dict[int, Worked]]
    holds: dict[int, Hold]

    def of(self, account_id: int, penalty: Decimal) -> Correction:
        if hold := self.holds.get(account_id):
            return Correction(blocked=explain_error(hold.error))
        months = tuple(
            MonthCorrection(
                month_of(month),
                from_wh(before.billed),
                from_wh(after.figures.billed),
                from_luma(before.cost),
                from_luma(after.figures.cost),
                too_much,
                before.basis == "read",
            )
            for month, before, after, too_much in self.changed.get(account_id, ())
        )
        amount = money(sum(each.cost - each.cost_before for each in months))
        kwh = sum((each.kwh - each.kwh_before for each in months), Decimal(0))
        return Correction(months, amount, kwh, money(penalty))


def differences(circle: Sequence[Card], terms: Terms, today: date) -> Differences:
    """Works out the billed months again, and returns how they differ from what was billed."""
    calculator = Calculator(terms, today)
    calculator.billed(circle)
    if found := calculator.outcome.holds:
        month = min(hold.month for hold in found.values())
        for_others = RuleError("held.group", "card", month=month_of(month))
        holds = {
            card.id: Hold(card.due_from or month, found[card.id].error if card.id in found else for_others)
            for card in circle
        }
        return Differences({}, {}, holds)
    changed, worked = {}, {}
    for card in circle:
        own = calculator.outcome.worked.get(card.id, {})
        worked[card.id] = {month: own[month] for month in own if month in card.billed_months}
        changed[card.id] = [
            Difference(
                month, card.billed_months[month], after, overbilled(card.billed_months[month], after.figures)
            )
            for month, after in worked[card.id].items()
            if not card.billed_months[month].same_result(after.figures)
        ]
    return Differences(changed, worked, {})
