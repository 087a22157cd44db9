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
from core.services.billing.calculation.calculator import Worked
from core.services.billing.calculation.cards import Card
from core.services.billing.calculation.handovers import WITHDRAWN, has_step
from core.services.billing.calculation.own_load import fed_months, feeding_in, share_held
from core.services.billing.calculation.terms import Terms
from core.services.billing.ledger.feeding_payouts import imported_values, list_feeding_payouts
from core.services.messaging.notifications import notify
from core.storage.attachments import Attachment
from core.storage.columns import month_of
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
    tx: Transaction, terms: Terms, cards: Mapping[int, Card], worked: WorkedMonths
) -> list[Unsettled]:
    hosts = [cards[each] for each in worked if cards[each].feedings]
    imported, found = await imported_values(tx) if hosts else [], []
    for card in hosts:
        payouts = await list_feeding_payouts(tx, account_id=card.id)
        for key, figures in worked[card.id].items():
            charge, month = _charge(terms, card, key, figures, imported), month_of(key)
            earlier = [each for each in payouts if each.month == month]
            kwh = charge.kwh - sum(each.kwh for each in earlier)
            amount = charge.total - sum(each.amount for each in earlier)
            if kwh or amount:
                found.append(Unsettled(card.id, month, len(earlier), kwh, amount, charge.steps))
    return found


async def settle_charges(
    tx: Transaction, terms: Terms, cards: Mapping[int, Card], worked: WorkedMonths
) -> None:
    """Stores the payouts that these months lack, and tells each host once."""
    by_host: dict[int, list[Unsettled]] = {}
    for each in await unsettled_charges(tx, terms, cards, worked):
        row = each._asdict() | {"steps": [one.to_json() for one in each.steps], "settled_at": tx.now}
        await tx.execute(insert(feeding_payouts), row)
        tx.note_posting(each.account_id, "feeding_payout", -each.amount, each.month)
        if each.amount:
            by_host.setdefault(each.account_id, []).append(each)
    for account_id, own in by_host.items():
        last, amount = own[-1], sum(each.amount for each in own)
        if len(own) > 1:
            key = "feeding.told.months"
        else:
            key = "feeding.told.difference" if last.sequence else "feeding.told.charge"
        await notify(
            tx,
            account_id=account_id,
            key=f"feeding:{account_id}:{last.month}:{last.sequence}",
            text=Text(key, card=cards[account_id].card, first=own[0].month, month=last.month, amount=amount),
            attachment=Attachment("feeding_statement", account_id, str(last.month)),
        )


def _charge(terms: Terms, card: Card, month: int, worked: Worked, imported: Sequence[Values]) -> Charge:
    if not (arrangement := feeding_in(card, month)) or has_step(worked.figures, WITHDRAWN):
        return _NO_CHARGE
    fed = [
        Fed(each.card, from_wh(day + night), is_high_voltage(each.terms_in(month).group))
        for each, day, night in fed_months(card, arrangement, month)
    ]
    charge = monthly_charge(
        terms.prices_of(card.terms_in(month), month, False, "energy"),
        values=values_in(month_of(month), imported),
        equipment=arrangement.equipment,
        fed=fed,
        losses_billed=arrangement.losses_billed,
        own_wh=worked.figures.billed,
        share=share_held(card, month),
    )
    meters = (step("feeding.step.meter", None, card=each.card, kwh=each.kwh) for each in fed)
    return replace(charge, steps=(*meters, *charge.steps))
