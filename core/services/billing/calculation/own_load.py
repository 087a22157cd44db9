"""From a meter's kWh to the card's own: less its sub-customers' (§28), plus its minimum load (§74)."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from core.rules import feeding
from core.rules.errors import RuleError
from core.rules.minimum_load import load_steps
from core.rules.steps import Step
from core.rules.tariffs import HOUSEHOLDS
from core.rules.units import divide_rounding
from core.services.billing.calculation.card_loads import Feeding, in_force
from core.services.billing.calculation.loaded_card import Card
from core.services.billing.calculation.usage import metered_in
from core.storage.columns import month_of


class FedMonth(NamedTuple):
    sub_customer: Card
    day_wh: int
    night_wh: int


def share_held(card: Card, month: int) -> Fraction:
    """Returns the part of the month for which the card's contract ran."""
    if not card.holds(month):
        return Fraction()
    start, end = card.days_in(month)
    return Fraction((end - start).days, month_of(month).days)


def minimum_load_steps(card: Card, month: int) -> Sequence[Step]:
    entry, terms = in_force(card.minimum_loads, month_of(month)), card.terms_in(month)
    if entry is None or terms.group in HOUSEHOLDS or not (share := share_held(card, month)):
        return ()
    return load_steps(entry.load, one_zone=terms.zones == 1, share=share)


def feeding_in(card: Card, month: int) -> Feeding | None:
    found = in_force(card.feedings, month_of(month))
    return found if found and found.sub_customers and share_held(card, month) else None


def fed_months(card: Card, arrangement: Feeding, month: int) -> list[FedMonth]:
    """Returns what each sub-customer's meter counted, by days if the host had only part of the month."""
    days, month_days = share_held(card, month).as_integer_ratio()
    found = []
    for account_id, number, was_closed in arrangement.sub_customers:
        fed = card.sub_customers[account_id]
        # Somebody else may now draw through that meter, and the host must not pay for them.
        if fed.final_month and fed.final_month <= month and not was_closed:
            raise RuleError("held.sub_customer_left", "card", card=number, month=month_of(month))
        try:
            quantity = metered_in(fed, month)
        except RuleError:
            quantity = None
        if quantity is None or quantity.basis == "estimated":
            raise RuleError("held.sub_customer_unknown", "card", card=number, month=month_of(month))
        found.append(FedMonth(fed, *(divide_rounding(wh * days, month_days) for wh in quantity.wh[:2])))
    return found


def less_sub_customers(card: Card, month: int, wh: Sequence[int]) -> tuple[Sequence[int], Sequence[Step]]:
    """Returns the day and night Wh of a meter that are the card's own, with the step that says so."""
    if not (arrangement := feeding_in(card, month)):
        return wh, ()
    fed = fed_months(card, arrangement, month)
    theirs = sum(each.day_wh for each in fed), sum(each.night_wh for each in fed)
    own, said = feeding.less_sub_customers(wh, theirs, month_of(month))
    return own, (said,)
