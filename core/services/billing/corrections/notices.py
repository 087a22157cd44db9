"""Telling a customer in writing that a billed month was corrected (§90)."""

from collections.abc import Sequence

from core.rules.units import from_wh
from core.services.billing.corrections.differences import Correction, Difference
from core.services.billing.ledger.adjustments import describe_cause
from locales import Text

_MONTHS_LISTED = 3


def correction_notice(
    card: str, correction: Correction, changed: Sequence[Difference], cause: str, billed_at_once: bool
) -> Text | None:
    """Returns the customer's notice of a correction, or None if neither an amount nor a surplus moved.

    What is `billed_at_once` has its amounts in the notice of its supplementary bill.
    """
    months = [each for each in correction.months if each.cost != each.cost_before]
    lines = [
        Text("books.notice.month", month=each.month, cost=each.cost, before=each.cost_before, kwh=each.kwh)
        for each in months
    ]
    if len(months) > _MONTHS_LISTED:
        lines = [Text("books.notice.months", first=months[0].month, last=months[-1].month)]
    if correction.amount > 0 and not billed_at_once:
        lines.append(Text("books.notice.to_pay", amount=correction.amount))
    elif correction.amount < 0 and not billed_at_once:
        lines.append(Text("books.notice.credited", amount=-correction.amount))
    if correction.penalty and not billed_at_once:
        lines.append(Text("books.notice.penalty", amount=correction.penalty))
    lines += _surplus_lines(correction, changed)
    if not lines:
        return None
    return Text("books.notice.corrected", card=card, cause=describe_cause(cause), lines=lines)


def _surplus_lines(correction: Correction, changed: Sequence[Difference]) -> list[Text]:
    lines = []
    for shown, (_, before, worked, _) in zip(correction.months, changed, strict=True):
        if worked.figures.settled != before.settled:
            kwh, was = from_wh(worked.figures.settled), from_wh(before.settled)
            lines.append(Text("books.notice.settled", month=shown.month, kwh=kwh, before=was))
    was, kwh = (
        from_wh(figures.surplus_day + figures.surplus_night)
        for figures in (changed[-1].before, changed[-1].after.figures)
    )
    if kwh != was:
        lines.append(Text("books.notice.surplus", month=correction.months[-1].month, kwh=kwh, before=was))
    return lines
