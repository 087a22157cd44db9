"""Loading a batch's history, and writing its meters and readings."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date
from typing import Any, NamedTuple

from sqlalchemy import bindparam, insert, select, update

from core.imports.cards import CardFinder
from core.imports.kinds.readings.rows import Card, Meter, Stored, day_of
from core.imports.kinds.readings.terms import terms_changes
from core.imports.loading import Load
from core.imports.table import Row
from core.rules.card_terms import TermsHistory
from core.rules.metering import REGISTERS
from core.services.billing.calculation.cards import COUNTS
from core.services.billing.calculation.locks import lock_books
from core.services.billing.calculation.terms_history import load_histories
from core.services.billing.changes.terms_recording import record_changes
from core.services.billing.corrections.rechecks import queue_for_readings
from core.services.readings.reviewing import queue_held_readings
from core.services.readings.withdrawing import accept_those_that_fit, held_against_others
from core.storage.audit import audit
from core.storage.stored import CardsQuery, among, stored
from core.storage.tables.accounts import accounts, meters
from core.storage.tables.readings import readings
from core.storage.transaction import Transaction
from core.storage.withdrawals import METER_STANDS, READING_STANDS

_ROW = readings.c
_HISTORY = CardsQuery(
    lambda among: (
        select(_ROW.account_id, _ROW.id, _ROW.meter_id, _ROW.taken_on, _ROW.source, _ROW.held_cause.is_(None))
        .add_columns(*(stored(_ROW[name]) for name in REGISTERS))
        .where(among(_ROW.account_id), _ROW.taken_on >= bindparam("since"), READING_STANDS)
    )
)
# Far enough back to reach last month's reading, wherever in their windows the two fall.
_RECENT_DAYS = 36
_WRITTEN = (
    "account_id",
    "meter_id",
    "taken_on",
    *REGISTERS,
    "source",
    "held_cause",
    "entered_at",
    "entered_by",
)
NewReading = tuple[Any, ...]  # a value for each of those columns

METER_DETAILS = ("serial", "digits", "installed_on")
METERS = CardsQuery(
    lambda among: select(
        *(meters.c[name] for name in ("account_id", "id", "serial", "digits", "decimals", "installed_on"))
    ).where(among(meters.c.account_id), METER_STANDS)
)
_CARDS = select(
    *(stored(accounts.c[name]) for name in ("card", "id", "zones", "ratio", "max_kw", "tariff_group"))
)


class MeteredCardFinder(CardFinder):
    """Finds cards, with a row for each of their meters.

    The two are not joined in SQL, since PostgreSQL would go through all the meters for each batch.
    """

    def __init__(self, load: Load) -> None:
        super().__init__(load, _CARDS)

    async def exactly(self, cards: Collection[str]) -> dict[str, list[Any]]:
        by_id = {row[1]: tuple(row) for (row,) in (await super().exactly(cards)).values()}
        found: dict[str, list[Any]] = {}
        for meter in await METERS.rows(self._load.tx, by_id):
            card = by_id[meter[0]]
            found.setdefault(card[0], []).append(card + meter[1:])
        return found


def card_from(rows: Sequence[Any]) -> Card:
    """Builds a card from its rows, as `MeteredCardFinder` gives them."""
    own = [Meter(row[6], row[7], row[8], row[9], row[10] and row[10].toordinal()) for row in rows]
    if len(own) > 1:
        own.sort(key=lambda meter: (meter.installed or 0, meter.id))
    _, account_id, zones, ratio, max_w, group = rows[0][:6]
    return Card(account_id, zones, ratio, max_w, group, own, [], [])


class History(NamedTuple):
    """Stored readings as fetched, the ids of the held ones that staff accepted, and dated terms."""

    rows: Sequence[Any]
    accepted: Collection[int]
    terms: Mapping[int, TermsHistory]

    def give_to(self, cards: Mapping[int, Card]) -> None:
        for card in cards.values():
            card.stored, card.history = [], self.terms.get(card.id)
        for row in self.rows:
            if row[0] in cards:
                counts = row[5] or row[1] in self.accepted
                cards[row[0]].stored.append(
                    Stored(row[1], row[2], row[3].toordinal(), row[4], counts, row[6:])
                )


async def fetch_history(tx: Transaction, account_ids: Collection[int], *, since: date = date.min) -> History:
    rows, terms = await _HISTORY.rows(tx, account_ids, since=since), await load_histories(tx, account_ids)
    if not (held := [row[1] for row in rows if not row[5]]):
        return History(rows, (), terms)
    accepted = await tx.execute(select(_ROW.id).where(among(tx, _ROW.id, held), COUNTS))
    return History(rows, set(accepted.scalars()), terms)


async def fetch_recent(tx: Transaction, account_ids: Collection[int], batch: Sequence[Row]) -> History:
    """Fetches the history from a month before the batch's earliest row."""
    return await fetch_history(tx, account_ids, since=day_of(min([row[2] for row in batch]) - _RECENT_DAYS))


async def write_cards(load: Load, cards: Sequence[Card]) -> None:
    """Stores the cards' meters, terms and readings."""
    tx = load.tx
    changing = [card for card in cards if any(meter.changed or not meter.id for meter in card.meters)]
    if changing:
        await lock_books(tx, [card.id for card in changing])
        before = await _meter_details(tx, changing)
        for card in changing:
            await _write_meters(tx, card)
        after = await _meter_details(tx, changing)
        noted = [(key, before.get(key), each) for key, each in after.items() if each != before.get(key)]
        await load.journal.note("meters", noted)
    changes = [(card, each) for card in cards if card.history for each in terms_changes(card)]
    plans = await record_changes(tx, [each for _, each in changes]) if changes else []
    entered = tx.now, str(tx.actor)
    rows = [
        (card.id, each.meter.id, day_of(each.day), *each.values, each.source, each.held_cause, *entered)
        for card in cards
        for each in card.entries
    ]
    await write_readings(load, rows, also_changed=[card.id for card in cards if not card.entries])
    load.report.updated += sum(
        bool(plan.changed) and not card.entries for (card, _), plan in zip(changes, plans, strict=True)
    )


async def write_readings(load: Load, rows: Sequence[NewReading], also_changed: Sequence[int] = ()) -> None:
    """Stores readings, queues the held ones and the corrections, and frees what they no longer contradict."""
    if not rows and not also_changed:
        return
    tx, held, earliest = load.tx, set[int](), dict[int, date]()
    # The file may replace the wrong reading because of which these were held.
    waiting = await held_against_others(tx, {*(row[0] for row in rows), *also_changed})
    await tx.bulk_insert(readings, _WRITTEN, rows)
    for row in rows:
        if row[8]:
            held.add(row[0])
        elif row[2] < earliest.get(row[0], date.max):
            earliest[row[0]] = row[2]
    if held:
        await queue_held_readings(tx, held)
    await queue_for_readings(tx, earliest=earliest, cause="import")
    load.report.tallies["freed"] += await accept_those_that_fit(tx, waiting, cause="import")


async def _meter_details(tx: Transaction, cards: Sequence[Card]) -> dict[int, dict[str, Any]]:
    own = select(meters).where(among(tx, meters.c.account_id, [card.id for card in cards]))
    return {row.id: {name: getattr(row, name) for name in METER_DETAILS} for row in await tx.execute(own)}


async def _write_meters(tx: Transaction, card: Card) -> None:
    for position, meter in enumerate(card.meters):
        installed = day_of(meter.installed) if meter.installed else None
        values = {"serial": meter.serial, "digits": meter.digits, "installed_on": installed}
        if meter.id is None:
            new = insert(meters).values(account_id=card.id, **values)
            meter.id = await tx.scalar(new.returning(meters.c.id))
        elif meter.changed:
            await tx.execute(update(meters).where(meters.c.id == meter.id).values(values))
        else:
            continue
        if position:
            old = card.meters[position - 1].serial
            await audit(tx, "meter.replaced", account_id=card.id, day=installed, old=old, new=meter.serial)
