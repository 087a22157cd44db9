"""A forecast's own use: the meter's so far, less the sub-customers' (§28), plus the minimum load (§74)."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import date

from core.rules.changed_metering import measure_month
from core.rules.errors import RuleError
from core.rules.feeding import less_sub_customers
from core.rules.metering import counts_from
from core.rules.minimum_load import added_wh
from core.rules.months import Month
from core.rules.netting import Zones
from core.rules.units import divide_rounding, from_wh
from core.services.billing.calculation.loaded_card import Card
from core.services.billing.calculation.own_load import feeding_in, minimum_load_steps
from core.services.billing.calculation.usage import metered_in
from core.storage.columns import month_key
from locales import Text


def own_use(card: Card, metered: Zones, as_of: date, month: Month) -> tuple[Zones, list[Text]]:
    """Returns the Wh to be billed of the month's days before `as_of`, and what to say of the difference."""
    key, days = month_key(month), (as_of - month.start).days
    own, notes = list(metered), []
    if feeding := feeding_in(card, key):
        fed = [card.sub_customers[each.account_id] for each in feeding.sub_customers]
        try:
            found = [_drawn_before(each, month, as_of) for each in fed if each.holds(key)]
            theirs = [sum(wh[zone] for wh, _ in found) for zone in (0, 1)]
            own, _ = less_sub_customers(own, theirs, month)
        except RuleError:
            notes.append(Text("forecast.with_sub_customers"))
        else:
            read = all(was_read for _, was_read in found)
            name = "forecast.less_sub_customers" if read else "forecast.less_sub_customers_guessed"
            notes.append(Text(name, kwh=from_wh(sum(theirs))))
    if any(load := added_wh(minimum_load_steps(card, key))):
        own = [wh + divide_rounding(more * days, month.days) for wh, more in zip(own, load, strict=True)]
        notes.append(Text("forecast.with_minimum_load", kwh=from_wh(sum(load))))
    return Zones(*own), notes


def _drawn_before(fed: Card, month: Month, as_of: date) -> tuple[Sequence[int], bool]:
    """Returns a sub-customer's Wh of those days, and whether its readings give them.

    If they do not, it is taken to keep the pace of its month before, in whole kWh.
    """
    key, before = month_key(month), month - 1
    with suppress(RuleError):
        if as_of == month.end:
            quantity = metered_in(fed, key)
            return quantity.wh[:2], quantity.basis != "estimated"
        if any(counts_from(each.taken_on) >= as_of for each in fed.readings):
            terms = fed.terms_in(key)._replace(losses_wh=0)
            return measure_month(fed.readings, month.start, as_of, terms, max_w=fed.max_w).wh[:2], True
    if not fed.holds(month_key(before)) or fed.holds_part_of(month_key(before)):
        raise RuleError("held.sub_customer_unknown", "card", card=fed.card, month=month)
    days, used = (as_of - month.start).days, metered_in(fed, month_key(before)).wh[:2]
    return [divide_rounding(wh * days, before.days * 1000) * 1000 for wh in used], False
