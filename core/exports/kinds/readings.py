"""The readings and monthly quantities that count, in the columns of a readings file."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from sqlalchemy import func, select

from core.exports.export import CARD_STANDS, Batches, Export, Rows, Selection, streamed
from core.exports.kinds.accounts import meters_by_card
from core.rules.metering import REGISTERS
from core.rules.units import from_wh, trimmed
from core.services.billing.calculation.cards import COUNTS
from core.services.billing.calculation.terms_history import load_histories
from core.storage.stored import among
from core.storage.tables.accounts import accounts, meters
from core.storage.tables.quantities import quantities
from core.storage.tables.readings import readings
from core.storage.transaction import Transaction
from core.storage.withdrawals import QUANTITY_STANDS

_COLUMNS = ("card", "date", *REGISTERS, "source", "meter", "quantity_for", "ratio", "zones", "digits")
_CARDS_AT_ONCE = 100  # each with all its years
_READING, _QUANTITY = readings.c, quantities.c
_UNDESCRIBED = (None, None, None)


def _rows(tx: Transaction, selection: Selection) -> Batches:
    async def shape(batch: Sequence[Any]) -> Rows:
        cards = {card.id: card for card in batch}
        described = await _meter_descriptions(tx, cards)
        # In the order entered, since of two that close one month the later counts.
        taken = (
            select(_READING.account_id, _READING.meter_id, _READING.taken_on)
            .add_columns(*(_READING[name] for name in REGISTERS), _READING.source, meters.c.serial)
            .join_from(readings, meters)
            .where(among(tx, _READING.account_id, cards), COUNTS, selection.has_day(_READING.taken_on))
            .order_by(_READING.account_id, _READING.id)
        )
        rows = [
            (cards[key].card, day, *rest, None, *described.pop((meter_id, day), _UNDESCRIBED))
            for key, meter_id, day, *rest in await tx.execute(taken)
        ]
        reported = (
            select(_QUANTITY.account_id, _QUANTITY.month, *(_QUANTITY[name] for name in REGISTERS))
            .where(among(tx, _QUANTITY.account_id, cards), QUANTITY_STANDS)
            .where(selection.is_month(_QUANTITY.month))
            .order_by(_QUANTITY.id)
        )
        latest = {(key, month): values for key, month, *values in await tx.execute(reported)}
        return rows + [
            (cards[key].card, month.end - timedelta(days=1), *values, None, None, month, *_UNDESCRIBED)
            for (key, month), values in latest.items()
        ]

    card = accounts.c
    query = select(card.id, card.card, card.ratio, card.zones).where(CARD_STANDS).order_by(card.id)
    return streamed(tx, query, shape, size=_CARDS_AT_ONCE * (10 if selection.month else 1))


async def _meter_descriptions(tx: Transaction, cards: dict[int, Any]) -> dict[Any, tuple[Any, ...]]:
    """Returns the ratio, zones and digits by meter and first day, for cards whose meters differ in them."""
    several = {key: own for key, own in (await meters_by_card(tx, cards)).items() if len(own) > 1}
    if not several:
        return {}
    histories = await load_histories(tx, several)
    begun = select(_READING.meter_id, func.min(_READING.taken_on)).group_by(_READING.meter_id)
    first_days = dict((await tx.execute(begun.where(among(tx, _READING.account_id, several), COUNTS))).all())
    described: dict[Any, tuple[Any, ...]] = {}
    for key, own in several.items():
        found = {}
        for meter in (each for each in own if each.id in first_days):
            ratio, zones = cards[key].ratio, cards[key].zones
            if key in histories:
                terms = histories[key].on(meter.installed_on or first_days[meter.id])
                ratio, zones = trimmed(from_wh(terms.ratio)), terms.zones
            found[meter.id, first_days[meter.id]] = ratio, zones, meter.digits
        if len(set(found.values())) > 1:
            described |= found
    return described


READINGS = Export("readings", "readings", _COLUMNS, _rows, order=20)
