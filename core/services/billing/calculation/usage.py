"""A card's kWh in a month: as its meter reported them, or else from its readings."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date
from functools import cache

from core.rules.card_terms import MonthTerms
from core.rules.changed_metering import measure_month
from core.rules.contract_days import out_of_first_window, with_true_days
from core.rules.errors import RuleError
from core.rules.metering import Mark, Quantity, counts_from, registers_of, with_losses
from core.services.billing.calculation.handovers import rested_on_handover
from core.services.billing.calculation.loaded_card import Card
from core.storage.columns import month_of
from core.storage.stored import key_after, key_before

NO_REGISTERS = (None, None, None, None)
# A final bill whose move was undone stands at nothing, as an estimate, until a reading closes its month.
NOT_READ_YET = Quantity((0, 0, 0, 0), NO_REGISTERS, NO_REGISTERS, "estimated", ())
_NOT_HELD = Quantity((0, 0, 0, 0), NO_REGISTERS, NO_REGISTERS, "read", ())


def quantity_of(card: Card, month: int) -> Quantity:
    key = month, card.exports_in(month)
    if (quantity := card.measured.get(key)) is None:
        quantity = card.measured[key] = _quantity(card, *key)
    return quantity


def drawn_in(card: Card, month: int) -> Quantity:
    """Returns what the card drew in the month, without the export, which may be missing."""
    return _quantity(card, month, False)


def metered_in(card: Card, month: int) -> Quantity:
    """Returns what the card's meter counted as drawn in the month, without the card's losses."""
    return _quantity(card, month, False, card.terms_in(month)._replace(losses_wh=0))


def measured_use(card: Card, month: int) -> Sequence[int] | None:
    """Returns the day and night Wh of a month that may lie before the first bill, if all of it is known."""
    if not card.holds(month) or card.holds_part_of(month):
        return None
    if figures := card.billed_months.get(month):
        return figures.use
    start, _ = _bounds(month)
    if month in card.reported or any(counts_from(each.taken_on) <= start for each in card.readings):
        with suppress(RuleError):
            return drawn_in(card, month).wh[:2]
    return stated_use(card, month)


def stated_use(card: Card, month: int) -> Sequence[int] | None:
    """Returns the Wh on another system's bill, unless netting may have made them less than the use."""
    return card.imported[month].use if month in card.imported and not card.membership_in(month) else None


def out_of_step(card: Card) -> bool:
    """Tells whether the next month would not open where the last one closed."""
    if card.last is None or (month := key_after(card.last)) in card.external:
        return False
    try:
        opening = quantity_of(card, month).opening
    except RuleError:
        return False
    last = card.billed_months[card.last]
    if last.closing_day is None:
        return last.basis == "estimated"
    return last.closing != tuple(opening) and any(
        old != new and old is not None and new is not None
        for old, new in zip(last.closing, opening, strict=True)
    )


def _quantity(card: Card, month: int, exports: bool, terms: MonthTerms | None = None) -> Quantity:
    if not card.holds(month):
        return _NOT_HELD
    terms = terms or card.terms_in(month)
    registers = registers_of(terms.zones, exports)
    reported = card.reported.get(month)
    if reported and not card.holds_part_of(month) and all(reported[index] is not None for index in registers):
        wh = [(reported[index] or 0) if index in registers else 0 for index in range(len(reported))]
        if terms.zones == 1 and terms.meterings:  # Reported by zone, before the card was put right.
            for index in registers:
                wh[index] += reported[index + 1] or 0
        wh[:2] = with_losses(wh[0], wh[1], terms.losses_wh) if terms.losses_wh else wh[:2]
        return Quantity(wh, NO_REGISTERS, NO_REGISTERS, "read", ())
    try:
        quantity = _measured(card, month, terms, exports)
    except RuleError as error:
        if error.code.startswith(("held.no_closing", "held.missing")) and rested_on_handover(card, month):
            return NOT_READ_YET
        raise
    if card.reported:
        _refuse_overlap(card, month, quantity)
    return quantity


def _measured(card: Card, month: int, terms: MonthTerms, exports: bool) -> Quantity:
    start, end = _bounds(month)
    if not (card.opened_on or card.closed_on):
        return measure_month(card.readings, start, end, terms, exports=exports, max_w=card.max_w)
    readings = card.readings
    if month == card.first:
        readings = out_of_first_window(readings, start, card.closing)
    if month == card.final_month:
        end = counts_from(max(each.taken_on for each in readings))
    quantity = measure_month(readings, start, end, terms, exports=exports, max_w=card.max_w)
    return with_true_days(quantity, card.readings)


def _refuse_overlap(card: Card, month: int, quantity: Quantity) -> None:
    """Refuses a quantity that may overlap a reported month.

    Next to reported months only real readings will do, or kWh would be billed twice or lost.
    """
    start, end = _bounds(month)
    late = key_before(month) in card.reported and counts_from(quantity.parts[0].opening.on) > start
    if late or any(_spans_a_report(card, part.opening) for part in quantity.parts):
        raise RuleError("held.beside_reported", "opening", day=start)
    if any(_spans_a_report(card, part.closing) for part in quantity.parts):
        raise RuleError("held.beside_reported", "closing", day=end)


def _spans_a_report(card: Card, mark: Mark) -> bool:
    if not mark.between:
        return False
    before, after = (counts_from(each.on) for each in mark.between)
    return any(before < end and start < after for start, end in map(_bounds, card.reported))


@cache
def _bounds(month: int) -> tuple[date, date]:
    return month_of(month).start, month_of(month).end
