"""Whether a correction shows that the distributor billed more than was used (§103(1))."""

from collections.abc import Iterator

from sqlalchemy import select

from core.rules.feeding import taken_off_wh
from core.rules.metering import Mark
from core.rules.minimum_load import added_wh
from core.rules.months import Month
from core.services.billing.calculation.figures import Figures, figure_columns, read_workings
from core.services.billing.calculation.imported import read_figures
from core.services.billing.ledger.adjustments import list_adjustments
from core.storage.tables.books import bills, revisions
from core.storage.tables.imported_bills import BILL_STANDS, imported_bills
from core.storage.tables.moves import supplementary_lines
from core.storage.transaction import Transaction

MOVE = "move"  # the cause where kWh pass to another card. The meter was right, so it earns no penalty


def overbilled(before: Figures, after: Figures) -> bool:
    """Tells whether a month was overbilled.

    That means its billed kWh fell, and not only because a reading of the customer's own was put right.
    """
    if after.billed >= before.billed:
        return False
    if before.basis == "estimated" or _beyond_meter(after) < _beyond_meter(before):
        return True
    if before.reported:
        exported = [each.exported_day + each.exported_night for each in (before, after)]
        return after.used < before.used or exported[1] > exported[0]
    if _lower_terms(before, after):  # The card was wrong, whoever read the meter.
        return True
    return any(_source(mark) != "customer" for mark in _overstating(before, after))


async def stands_overbilled(tx: Transaction, *, account_id: int, month: Month, right: Figures) -> bool:
    """Tells whether any of the customer's bills has overbilled the month, if these are its right figures.

    A figure that waits for a bill, or was put right before one, never reached the customer. Nor is one from
    before a move compared, since it has another card's kWh in it.
    """
    posted = [each for each in await list_adjustments(tx, account_id=account_id) if each.month == month]
    lines = select(supplementary_lines.c.adjustment_id, supplementary_lines.c.bill_id)
    own = supplementary_lines.c.adjustment_id.in_([each.id for each in posted])
    supplements = dict((await tx.execute(lines.where(own))).all())
    last_on_a_bill, moved = dict[object, int](), False
    for each in posted:
        kind, _, number = each.key.partition(":")
        if kind == "revision" and each.cause == MOVE:
            last_on_a_bill, moved = {}, True
        if kind == "revision" and each.billed_in:
            last_on_a_bill[each.billed_in, supplements.get(each.id)] = int(number)
    queries = [select(*figure_columns(revisions)).where(revisions.c.id.in_(last_on_a_bill.values()))]
    if not moved:
        queries.append(
            select(*figure_columns(bills)).where(bills.c.account_id == account_id, bills.c.month == month)
        )
    rows = [row for query in queries for row in await tx.execute(query)]
    other = imported_bills.c
    agreed = select(other.agreed).where(other.account_id == account_id, other.month == month, BILL_STANDS)
    theirs = None if moved else read_figures(await tx.scalar(agreed.where(other.counts)))
    return any(overbilled(each, right) for each in (*map(Figures._make, rows), *filter(None, [theirs])))


def overbilling_key(month: Month) -> str:
    """Returns the key of the penalty for overbilling a month.

    A correction and a case share it, so that a bill earns the penalty once either way.
    """
    return f"overbilled:{month}"


def _beyond_meter(figures: Figures) -> int:
    """Returns the minimum load's Wh less the sub-customers'. Neither rests on the customer's own reading."""
    steps = read_workings(figures.workings).steps
    return sum(added_wh(steps)) - taken_off_wh(steps)


def _lower_terms(before: Figures, after: Figures) -> bool:
    """Tells whether the month's use fell with its losses, or with a meter's ratio."""
    if after.used >= before.used:
        return False
    old, new = (
        [(part.serial, part.ratio or each.ratio) for part in read_workings(each.workings).parts]
        for each in (before, after)
    )
    lowered = any(serial == same and now < was for serial, was in old for same, now in new)
    return after.losses < before.losses or (lowered and set(old) != set(new))


def _source(mark: Mark) -> str:
    """Returns the source of the reading behind a mark.

    An interpolation rests on the reading that made it possible.
    """
    return mark.between[1].source if mark.between else mark.source


def _overstating(before: Figures, after: Figures) -> Iterator[Mark]:
    """Yields the marks whose correction lowered the import or raised the export."""
    corrected = {
        (part.serial, index): (opening, closing)
        for part in read_workings(after.workings).parts
        for index, opening, closing in zip(
            part.registers, part.opening.values, part.closing.values, strict=True
        )
    }
    for part in read_workings(before.workings).parts:
        size = 10 ** (part.digits + 3)
        for index, opening, closing in zip(
            part.registers, part.opening.values, part.closing.values, strict=True
        ):
            if (part.serial, index) not in corrected:
                yield part.closing
                continue
            sign = -1 if index > 1 else 1
            new_opening, new_closing = corrected[part.serial, index]
            # The shorter way round the register, which may have rolled over between the two values.
            if 0 < sign * (new_opening - opening) % size < size // 2:
                yield part.opening
            if 0 < sign * (closing - new_closing) % size < size // 2:
                yield part.closing
