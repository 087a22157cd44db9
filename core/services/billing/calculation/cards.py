"""Loading what billing needs to know of many cards, in a few queries and in stored form."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import MISSING, Field, fields
from datetime import date, timedelta
from functools import cache
from typing import Any

from sqlalchemy import ColumnElement, Integer, Select, Table, bindparam, exists, func, select

from core.rules.contract_days import handover_on, own_readings
from core.rules.feeding import PASSED_ON, passed_on_step
from core.rules.metering import REGISTERS, Reading
from core.services.billing.calculation.card_loads import (
    load_feedings,
    load_minimum_loads,
)
from core.services.billing.calculation.external_months import load_external_months
from core.services.billing.calculation.figures import Figures, figure_columns
from core.services.billing.calculation.loaded_card import (
    Card,
    ImportedMonth,
    StoredMembership,
    StoredRecalculation,
)
from core.services.billing.calculation.short_history import suffices, with_their_circles
from core.services.billing.calculation.supply_terms import load_supply_terms
from core.services.billing.calculation.terms_history import load_histories
from core.storage.columns import month_of
from core.storage.stored import CardsQuery, key_before, key_year_before, stored
from core.storage.tables.accounts import accounts, meters
from core.storage.tables.books import bills, recalculations, revisions
from core.storage.tables.imported_bills import BILL_STANDS, imported_bills
from core.storage.tables.memberships import memberships
from core.storage.tables.quantities import quantities
from core.storage.tables.readings import reading_reviews, readings
from core.storage.transaction import Transaction
from core.storage.withdrawals import QUANTITY_STANDS, READING_STANDS

# A reading counts unless it is held or withdrawn; a held one, once a review accepts it.
COUNTS = READING_STANDS & (
    readings.c.held_cause.is_(None)
    | exists().where(reading_reviews.c.reading_id == readings.c.id, reading_reviews.c.accepted)
)

# A column is named for the unit that it shows, and a field here for the unit that it stores.
_COLUMN_NAMES = {"max_w": "max_kw", "losses_wh": "losses_kwh", "plant_w": "plant_kw"}


def _columns(table: Table, field_names: Iterable[str]) -> Select[Any]:
    """Selects, in stored form, the column that fills each of these fields."""
    return select(*(stored(table.c[_COLUMN_NAMES.get(name, name)]) for name in field_names))


def _has_no_default(card_field: Field[Any]) -> bool:
    return card_field.default is MISSING and card_field.default_factory is MISSING


def _of_cards(query: Select[Any], *conditions: ColumnElement[bool]) -> CardsQuery:
    """Makes a query that can be run for any set of cards. Its first column must be the card's id."""
    return CardsQuery(lambda among: query.where(among(query.selected_columns[0]), *conditions))


def _readings(*conditions: ColumnElement[bool]) -> CardsQuery:
    query = select(
        readings.c.account_id,
        readings.c.id,
        readings.c.meter_id,
        meters.c.serial,
        meters.c.digits,
        readings.c.taken_on,
        readings.c.source,
        *(stored(readings.c[name]) for name in REGISTERS),
    ).join_from(readings, meters, readings.c.meter_id == meters.c.id)
    return CardsQuery(
        lambda among: query.where(
            among(readings.c.account_id), among(meters.c.account_id), COUNTS, *conditions
        )
    )


def _billed(only_months: bool) -> tuple[CardsQuery, CardsQuery]:
    issued = select(
        bills.c.account_id, stored(bills.c.month), stored(bills.c.closing_debt), *figure_columns(bills)
    )
    revised = select(revisions.c.account_id, stored(revisions.c.month), *figure_columns(revisions))
    if only_months:
        months = [bindparam(name, type_=Integer) for name in ("year_before", "month_before", "month")]
        issued = issued.where(stored(bills.c.month).in_(months))
        revised = revised.where(stored(revisions.c.month).in_(months))
    return _of_cards(issued), _of_cards(revised.order_by(revisions.c.id))


REPORTED = (
    select(*(stored(quantities.c[name]) for name in ("account_id", "month", *REGISTERS)))
    .where(QUANTITY_STANDS)
    .order_by(quantities.c.id)
)
_CARDS = _of_cards(_columns(accounts, (each.name for each in fields(Card) if _has_no_default(each))))
_MEMBERSHIPS = _of_cards(_columns(memberships, ("account_id", *StoredMembership._fields)))
_RECALCULATIONS = _of_cards(_columns(recalculations, ("account_id", *StoredRecalculation._fields)))
_ALL_READINGS, _ALL_REPORTED, _ALL_BILLED = _readings(), _of_cards(REPORTED), _billed(False)
# What one month's bill needs.
_RECENT_READINGS = _readings(readings.c.taken_on >= bindparam("since"))
_OLD_READINGS = _readings(readings.c.taken_on < bindparam("before"))
_RECENT_REPORTED = _of_cards(
    REPORTED,
    (stored(quantities.c.month) >= bindparam("month_before"))
    | (stored(quantities.c.month) == bindparam("year_before")),
)
_RECENT_BILLED = _billed(True)
_IMPORTED = _columns(imported_bills, ("account_id", "month", *ImportedMonth._fields)).where(BILL_STANDS)
_ALL_IMPORTED = _of_cards(_IMPORTED)
_IMPORTED_YEAR_BEFORE = _of_cards(_IMPORTED, stored(imported_bills.c.month) == bindparam("year_before"))


@cache
def is_latest_bill() -> ColumnElement[bool]:
    other = bills.alias("other")
    latest = select(func.max(other.c.month)).where(other.c.account_id == bills.c.account_id)
    return bills.c.month == latest.scalar_subquery()


async def load_cards(
    tx: Transaction, ids: Collection[int], *, only_for: int | None = None
) -> dict[int, Card]:
    """Loads, by account, all that billing needs of these cards.

    With `only_for`, a card that needs just that month billed comes without the rest of its history, if
    the same goes for all of its circle, which must be among `ids`.
    """
    cards = await _load_cards(tx, ids, only_for)
    for account_id, loads in (await load_minimum_loads(tx, ids)).items():
        cards[account_id].minimum_loads = loads
    for account_id, feedings in (await load_feedings(tx, ids)).items():
        host, fed = cards[account_id], {one.account_id for each in feedings for one in each.sub_customers}
        host.feedings, host.sub_customers = feedings, await _load_cards(tx, fed, None)
        for each in host.sub_customers.values():
            host.recalculations += tuple(_passed_on(host, each, one) for one in each.recalculations)
    return cards


def _passed_on(host: Card, fed: Card, theirs: StoredRecalculation) -> StoredRecalculation:
    """Returns the opposite of a sub-customer's recalculation, as its host's.

    One that is not this host's has no Wh, which takes back whatever was once posted for it.
    """
    day, night = theirs.drawn if host.fed_on(fed, theirs.discovered) else (0, 0)
    if host.terms_in(theirs.month).zones == 1:
        day, night = day + night, 0
    said = passed_on_step(fed.card, theirs.discovered, day + night)
    return StoredRecalculation(
        theirs.id, theirs.discovered, -day, -night, 0, 0, 0, PASSED_ON, [said.to_json()]
    )


async def _load_cards(tx: Transaction, ids: Collection[int], only_for: int | None) -> dict[int, Card]:
    cards = await _bare_cards(tx, ids)
    if external := await load_external_months(tx):
        for card in cards.values():
            card.external = external
    for account_id, *membership in await _MEMBERSHIPS.rows(tx, ids):
        cards[account_id].memberships += (StoredMembership(*membership),)
    for account_id, *recalculation in await _RECALCULATIONS.rows(tx, ids):
        cards[account_id].recalculations += (StoredRecalculation(*recalculation),)
    for account_id, history in (await load_histories(tx, ids)).items():
        cards[account_id].history = history
    for account_id, supply_terms in (await load_supply_terms(tx, ids)).items():
        cards[account_id].supply_terms = supply_terms
    if only_for is None:
        await _load_history(tx, cards, ids)
        return cards

    month, year_before = month_of(only_for), month_of(key_year_before(only_for))
    keys = {"month": only_for, "month_before": key_before(only_for), "year_before": key_year_before(only_for)}
    _add_billed(cards, *[await query.rows(tx, ids, **keys) for query in _RECENT_BILLED])
    _add_reported(cards, await _RECENT_REPORTED.rows(tx, ids, **keys))
    _add_imported(cards, await _IMPORTED_YEAR_BEFORE.rows(tx, ids, **keys))
    routine = [
        card
        for card in cards.values()
        if card.last == keys["month_before"]
        and not card.closed_on
        and not (card.memberships and (external or card.recalculations))
    ]
    # Last year's use is on last year's bill, or else in the readings from before `bill_from`.
    young = {
        card.id
        for card in routine
        if (card.bill_from or external) and key_year_before(only_for) not in card.billed_months
    }
    old = await _OLD_READINGS.rows(tx, young, before=(year_before + 1).last_day)
    recent = await _RECENT_READINGS.rows(
        tx, [card.id for card in routine], since=month.start - timedelta(days=1)
    )
    _add_readings(cards, [*old, *recent])
    bounds = month.start, month.end, year_before.start, year_before.end
    served = {card.id for card in routine if suffices(card, only_for, *bounds)}
    # Another run has billed these while this one waited for their locks.
    served |= {
        card.id
        for card in cards.values()
        if card.last == only_for and not card.memberships and not card.closed_on
    }
    await _load_history(tx, cards, with_their_circles(cards, cards.keys() - served))
    return cards


async def load_billed_months(tx: Transaction, account_id: int) -> dict[int, Figures]:
    cards = await _bare_cards(tx, [account_id])
    _add_billed(cards, *[await query.rows(tx, cards) for query in _ALL_BILLED])
    return cards[account_id].billed_months


async def load_readings(tx: Transaction, account_id: int) -> list[Reading]:
    """Loads the readings that count, of all the card's meters."""
    return [_reading(row) for row in await _ALL_READINGS.rows(tx, [account_id])]


async def _load_history(tx: Transaction, cards: dict[int, Card], ids: Collection[int]) -> None:
    for account_id in ids:
        card = cards[account_id]
        card.readings, card.billed_months, card.estimated = [], {}, ()
    _add_billed(cards, *[await query.rows(tx, ids) for query in _ALL_BILLED])
    _add_readings(cards, await _ALL_READINGS.rows(tx, ids))
    _add_reported(cards, await _ALL_REPORTED.rows(tx, ids))
    _add_imported(cards, await _ALL_IMPORTED.rows(tx, ids))


async def _bare_cards(tx: Transaction, ids: Collection[int]) -> dict[int, Card]:
    return {row[0]: Card(*row) for row in await _CARDS.rows(tx, ids)}


def _add_billed(cards: dict[int, Card], issued: Sequence[Any], revised: Sequence[Any]) -> None:
    for row in issued:
        card, month = cards[row[0]], row[1]
        card.billed_months[month] = figures = Figures._make(row[3:])
        if figures.basis == "estimated":
            card.estimated += (month,)
        if card.last is None or month >= card.last:
            card.last, card.debt = month, row[2]
    for row in revised:
        cards[row[0]].billed_months[row[1]] = Figures._make(row[2:])


def _add_readings(cards: dict[int, Card], rows: Sequence[Any]) -> None:
    for row in rows:
        cards[row[0]].readings.append(_reading(row))
    for card in cards.values():
        if card.opened_on or card.closed_on:
            if card.opened_on != card.closed_on:  # A card that a file brought with its days names no reading.
                card.opening_reading_id = card.opening_reading_id or handover_on(
                    card.opened_on, card.readings
                )
                card.closing_reading_id = card.closing_reading_id or handover_on(
                    card.closed_on, card.readings
                )
            start, end = card.days_in(card.final_month) if card.final_month else (date.min, date.max)
            card.readings = own_readings(
                card.readings, card.opening, card.closing, within_window=start == end
            )


def _reading(row: Any) -> Reading:
    return Reading._make((*row[1:7], row[7:]))


def _add_reported(cards: dict[int, Card], rows: Sequence[Any]) -> None:
    for row in rows:
        cards[row[0]].reported[row[1]] = row[2:]


def _add_imported(cards: dict[int, Card], rows: Sequence[Any]) -> None:
    for row in rows:
        cards[row[0]].imported[row[1]] = ImportedMonth._make(row[2:])
