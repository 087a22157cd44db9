"""Settling a host's charge (§28) whenever its month is worked out: when billed, and again if corrected."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import insert

from core.rules.feeding import Charge, Fed, Values, is_high_voltage, monthly_charge, values_in
from core.rules.months import Month
from core.rules.steps import Step, step
from core.rules.units import from_wh, money
from core.services.billing.calculation.calculator import Calculator, Worked
from core.services.billing.calculation.handovers import WITHDRAWN, has_step
from core.services.billing.calculation.loaded_card import Card
from core.services.billing.calculation.own_load import fed_months, feeding_in, share_held
from core.services.billing.calculation.terms import Terms
from core.services.billing.ledger.feeding_payouts import imported_values, list_feeding_payouts
from core.services.messaging.notifications import notify
from core.storage.attachments import Attachment
from core.storage.columns import month_key, month_of
from core.storage.tables.feeding import feeding_payouts
from core.storage.transaction import Transaction
from locales import Text

WorkedMonths = Mapping[int, Mapping[int, Worked]]

_NOTHING = money(0)
_NO_CHARGE = Charge(Decimal(0), _NOTHING, _NOTHING, _NOTHING, False, (step("feeding.step.none", None),))


class Unsettled(NamedTuple):
    """The payout that would bring a month's payouts to its charge."""

    account_id: int
    month: Month
    sequence: int
    kwh: Decimal
    amount: Decimal
    steps: Sequence[Step]


async def unsettled_charges(
    tx: Transaction, terms: Terms, cards: Mapping[int, Card], worked: WorkedMonths, circle: Sequence[int] = ()
) -> list[Unsettled]:
    """Returns what the `worked` months lack, and those that another system has billed in a whole `circle`."""
    hosts = [cards[each] for each in sorted({*worked, *circle}) if cards[each].feedings]
    imported, found = await imported_values(tx) if hosts else [], []
    for card in hosts:
        payouts = await list_feeding_payouts(tx, account_id=card.id)
        months: dict[int, Worked | None] = dict(worked.get(card.id, {}))
        if card.id in circle:
            settled = {month_key(each.month) for each in payouts}
            months |= _external_months(
                Calculator(terms, tx.today), [cards[each] for each in circle], card, settled
            )
        for key, figures in sorted(months.items()):
            charge, month = _charge(terms, card, key, figures, imported), month_of(key)
            earlier = [each for each in payouts if each.month == month]
            kwh = charge.kwh - sum(each.kwh for each in earlier)
            amount = charge.total - sum(each.amount for each in earlier)
            if kwh or amount:
                found.append(Unsettled(card.id, month, len(earlier), kwh, amount, charge.steps))
    return found


def _external_months(
    calculator: Calculator, circle: Sequence[Card], host: Card, settled: set[int]
) -> dict[int, Worked | None]:
    """Works out the months that another system has billed, as far as the readings give them.

    A month that was `settled`, and whose bill has since been withdrawn, is None.
    """
    counted = {each for each in host.imported if each in host.external and each >= (host.bill_from or 0)}
    counted -= host.billed_months.keys()
    months: dict[int, Worked | None] = dict.fromkeys(settled - counted - host.billed_months.keys())
    for (account_id, month), each in calculator.compared(circle, counted).items():
        if account_id == host.id and month in counted and isinstance(each, Worked):
            months[month] = each
    return months


async def settle_charges(
    tx: Transaction, terms: Terms, cards: Mapping[int, Card], worked: WorkedMonths, circle: Sequence[int] = ()
) -> None:
    """Stores the payouts that these months lack, and tells each host once."""
    by_host: dict[int, list[Unsettled]] = {}
    for each in await unsettled_charges(tx, terms, cards, worked, circle):
        row = each._asdict() | {"steps": [one.to_json() for one in each.steps], "settled_at": tx.now}
        await tx.execute(insert(feeding_payouts), row)
        tx.note_posting(each.account_id, "feeding_payout", -each.amount, each.month)
        if each.amount:
            by_host.setdefault(each.account_id, []).append(each)
    for account_id, own in by_host.items():
        last, amount = own[-1], sum(each.amount for each in own)
        if len(own) > 1:
            key = "feeding.told.months" if amount > 0 else "feeding.told.months_changed"
        else:
            key = "feeding.told.difference" if last.sequence else "feeding.told.charge"
        await notify(
            tx,
            account_id=account_id,
            key=f"feeding:{account_id}:{last.month}:{last.sequence}",
            text=Text(key, card=cards[account_id].card, first=own[0].month, month=last.month, amount=amount),
            attachment=Attachment("feeding_statement", account_id, str(last.month)),
        )


def _charge(
    terms: Terms, card: Card, month: int, worked: Worked | None, imported: Sequence[Values]
) -> Charge:
    if not (worked and (arrangement := feeding_in(card, month))) or has_step(worked.figures, WITHDRAWN):
        return _NO_CHARGE
    fed, meters = [], []
    for each, day, night in fed_months(card, arrangement, month):
        found = (
            one for one in each.recalculations if one.month == month and card.fed_on(each, one.discovered)
        )
        added = sum(sum(one.drawn) for one in found)
        kwh = from_wh(max(day + night + added, 0))
        fed.append(Fed(each.card, kwh, is_high_voltage(each.terms_in(month).group)))
        if added:
            figures = {"metered": from_wh(day + night), "added": from_wh(added), "kwh": kwh}
            meters.append(step("feeding.step.meter_recalculated", None, card=each.card, **figures))
        else:
            meters.append(step("feeding.step.meter", None, card=each.card, kwh=kwh))
    charge = monthly_charge(
        terms.prices_of(card.terms_in(month), month, False, "energy"),
        values=values_in(month_of(month), imported),
        equipment=arrangement.equipment,
        fed=fed,
        losses_billed=arrangement.losses_billed,
        own_wh=worked.figures.billed,
        share=share_held(card, month),
    )
    return replace(charge, steps=(*meters, *charge.steps))
