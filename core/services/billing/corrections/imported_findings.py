"""What Luys finds when it sets another system's bill beside its own working of the month."""

from collections.abc import Sequence
from typing import NamedTuple

from core.rules.bill_differences import Cause, amounts_making, price_cause, quantity_cause
from core.rules.errors import RuleError
from core.rules.units import to_luma
from core.rules.yerevan import yerevan_date
from core.services.billing.calculation.calculator import Calculator, Worked
from core.services.billing.calculation.figures import Figures
from core.services.billing.calculation.imported import STATED, ImportedBill, read_figures, write_figures
from core.services.billing.calculation.loaded_card import Card
from core.services.billing.ledger.adjustments import IMPORTED_MONTH, Adjustment, still_waiting
from core.services.billing.ledger.carried_lines import by_staff, carried_lines
from core.storage.columns import month_of


class Finding(NamedTuple):
    """The columns of `imported_bills` that a check fills."""

    counts: bool
    expected: int | None
    cause: Cause | None
    figures: Figures | None
    agreed: Figures | None
    carries: list[int] | None

    def applied_to(self, bill: ImportedBill) -> ImportedBill:
        written = {"figures": write_figures(self.figures), "agreed": write_figures(self.agreed)}
        return bill._replace(**self._asdict() | written)


def corrections_of(month: int, posted: Sequence[Adjustment]) -> list[Adjustment]:
    """Returns the adjustments by which Luys has put an imported month right."""
    return [each for each in posted if each.key.startswith(f"{IMPORTED_MONTH}{month_of(month)}:")]


def carried_on_reissue(before: ImportedBill, total: int, posted: Sequence[Adjustment]) -> list[int]:
    """Returns the ids that a bill carries once it is issued again at this total.

    Staff's corrections of its month go into it, or out again, if the total moves by them.
    """
    carries = set(before.carries or ())
    offered = carries | {each.id for each in still_waiting(posted) if before.counts}
    own = [each for each in posted if each.id in offered and by_staff(each, month_of(before.month))]
    moves = [to_luma(-each.amount if each.id in carries else each.amount) for each in own]
    return sorted(carries ^ {own[at].id for at in amounts_making(total - before.total, moves) or ()})


def examine(
    calculator: Calculator,
    card: Card,
    bill: ImportedBill,
    worked: Worked | RuleError | None,
    posted: Sequence[Adjustment],
    free: dict[int, Adjustment],
) -> Finding:
    """Compares a bill with the month as it is `worked` out now. What it carries is taken out of `free`."""
    month, now = bill.month, worked if isinstance(worked, Worked) else None
    counts = month in card.external and month >= (card.bill_from or 0) and month not in card.billed_months
    stated = calculator.stated(card, month, bill.day, bill.night)
    mending = {each.id for each in corrections_of(month, posted)}
    carries = list(bill.carries or ()) if counts else []
    agreed = read_figures(bill.agreed) if counts else None
    # A bill that the readings bore out keeps those figures, and whatever changes later is a correction.
    settled = agreed is not None and agreed.basis != STATED
    if counts and not settled:
        offered = [
            each
            for each in posted
            if each.id in carries
            or (
                each.posted_at <= bill.entered_at
                and (each.id in free or (each.id in mending and _absorbed(each, bill)))
            )
        ]
        reissued = {each.id for each in posted if each.id in carries and by_staff(each, month_of(month))}
        carries = sorted({*_carried(bill.total, [now, stated], offered, mending, carries), *reissued})
        for each in carries:
            free.pop(each, None)
    costs = [agreed.cost] if agreed and settled else [each.figures.cost for each in (now, stated) if each]
    carried = [each for each in posted if each.id in carries]
    extra = sum(to_luma(each.amount) for each in carried_lines(month_of(month), bill.total, costs, carried))

    cause = _cause(calculator, bill, now, extra) if now else _why_not_worked(card, bill, worked, counts)
    if not settled:
        fitting = (None if cause else now) if now else stated
        agreed = fitting.figures if fitting and fitting.figures.cost + extra == bill.total else None
    expected = now.figures.cost + extra if now else None
    return Finding(counts, expected, cause, now.figures if now else None, agreed, carries or None)


def _absorbed(correction: Adjustment, bill: ImportedBill) -> bool:
    """Tells whether a stated balance has both the correction and the bill, so that they are one sum."""
    return correction.taken_by == "balance" and bill.owed_from <= yerevan_date(correction.posted_at)


def _carried(
    total: int,
    workings: Sequence[Worked | None],
    offered: Sequence[Adjustment],
    mending: set[int],
    before: list[int],
) -> list[int]:
    """Returns the ids of the adjustments that make up a bill's total, or those from `before` if none do.

    A bill that is issued again at the corrected cost has its month's own corrections inside that cost.
    """
    lines = [each for each in offered if each.id not in mending]
    for worked in workings:
        gap = total - worked.figures.cost if worked else None
        found = None if gap is None else amounts_making(gap, [to_luma(each.amount) for each in lines])
        if found is not None:
            inside = [each.id for each in offered if each.id in mending and worked is workings[0]]
            return sorted([*inside, *(lines[at].id for at in found)])
    return before


def _cause(calculator: Calculator, bill: ImportedBill, now: Worked, extra: int) -> Cause | None:
    figures = now.figures
    billed = figures.billed_day, figures.billed_night
    if cause := quantity_cause(bill.day, bill.night, billed, (figures.used_day, figures.used_night)):
        return cause
    if bill.total == figures.cost + extra:
        return None
    charged = bill.total - extra - (figures.cost - figures.billed_cost)
    return price_cause(charged, figures.billed_cost, billed, now.prices, calculator.terms.book)


def _why_not_worked(card: Card, bill: ImportedBill, error: object, counts: bool) -> Cause | None:
    """Names what is lacking. An old bill needs no readings or tariff, so nothing is held against it."""
    if not counts and (card.first is None or bill.month < card.first):
        return None
    return "no_tariff" if isinstance(error, RuleError) and "tariff" in error.code else "missing_reading"
