"""Loading what billing needs to know of many cards, in a few queries and in stored form."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, exists, func, or_, select

from core.rules.metering import REGISTERS, Quantity, Reading, counts_from, first_month
from core.services.books.figures import Figures, figure_columns
from core.storage.accounts import lock_accounts
from core.storage.stored import among, key_after, key_before, key_year_before, month_key, month_of, stored
from core.storage.tables.accounts import accounts, meters
from core.storage.tables.books import bills, recalculations, revisions
from core.storage.tables.memberships import memberships
from core.storage.tables.quantities import quantities
from core.storage.tables.readings import reading_reviews, readings
from core.storage.transaction import Transaction

# A reading counts unless it is held; a held one, once a review accepts it.
COUNTS = or_(
    readings.c.held_cause.is_(None),
    exists().where(reading_reviews.c.reading_id == readings.c.id, reading_reviews.c.accepted),
)


class Tie(NamedTuple):
    """A membership."""

    founder_id: int
    plant_kw: int | None
    since: int
    until: int | None
    signed_on: date | None


class Fault(NamedTuple):
    """A recalculation."""

    id: int
    discovered: date
    day: int
    night: int
    export_day: int
    export_night: int
    unzoned: int
    method: str
    steps: list[Any]


@dataclass(slots=True)
class Card:
    id: int
    card: str
    name: str
    address: str
    tariff_group: str
    zones: int
    ratio: int
    max_kw: int | None
    losses_kwh: int
    opening_balance: int
    opening_surplus_day: int
    opening_surplus_night: int
    bill_from: int | None

    readings: list[Reading] = field(default_factory=list)
    # By month, the Wh that its meter reported directly. They follow REGISTERS.
    reported: dict[int, Sequence[int | None]] = field(default_factory=dict)
    # How each billed month stands, corrections included.
    standing: dict[int, Figures] = field(default_factory=dict)
    estimated: tuple[int, ...] = ()
    last: int | None = None
    debt: int | None = None
    ties: tuple[Tie, ...] = ()
    faults: tuple[Fault, ...] = ()
    measured: dict[tuple[int, bool], Quantity] = field(default_factory=dict)

    @property
    def first(self) -> int | None:
        """Fixed by the first bill. Of a card loaded without its history, the earliest month loaded."""
        if self.standing:
            return min(self.standing)
        return self.bill_from or self.known_from

    @property
    def known_from(self) -> int | None:
        """The first month that has a reading or a reported quantity."""
        opened = first_month(self.readings)
        return min([*self.reported, *([month_key(opened)] if opened else [])], default=None)

    @property
    def due_from(self) -> int | None:
        return key_after(self.last) if self.last else self.first

    def tie_in(self, month: int) -> Tie | None:
        for tie in self.ties:
            if tie.since <= month and (tie.until is None or month < tie.until):
                return tie
        return None


_CARDS = select(*(stored(accounts.c[name]) for name in Card.__match_args__ if name in accounts.c))
_TIES = select(memberships.c.account_id, *(stored(memberships.c[name]) for name in Tie._fields))
_FAULTS = select(recalculations.c.account_id, *(stored(recalculations.c[name]) for name in Fault._fields))
_BILLS = select(
    bills.c.account_id, stored(bills.c.month), stored(bills.c.closing_debt), *figure_columns(bills)
)
_REVISIONS = select(revisions.c.account_id, stored(revisions.c.month), *figure_columns(revisions))
REPORTED = select(*(stored(quantities.c[name]) for name in ("account_id", "month", *REGISTERS))).order_by(
    quantities.c.id
)
_READINGS = (
    select(
        readings.c.account_id,
        readings.c.id,
        readings.c.meter_id,
        meters.c.serial,
        meters.c.digits,
        readings.c.taken_on,
        readings.c.source,
        *(stored(readings.c[name]) for name in ("day", "night", "export_day", "export_night")),
    )
    .join_from(readings, meters, readings.c.meter_id == meters.c.id)
    .where(COUNTS)
)


def is_latest_bill() -> ColumnElement[bool]:
    other = bills.alias("other")
    latest = select(func.max(other.c.month)).where(other.c.account_id == bills.c.account_id)
    return bills.c.month == latest.scalar_subquery()


async def lock_billing(tx: Transaction) -> None:
    """Wait for the batches of bills under way, and hold up new ones, so that no tariff slips past one."""
    await tx.lock("billing")


async def join_billing(tx: Transaction) -> None:
    """A batch's side of `lock_billing`. Batches do not wait for each other here."""
    await tx.lock("billing", shared=True)


async def lock_books(tx: Transaction, account_ids: Collection[int]) -> list[list[int]]:
    """Lock these cards and all that were ever netted with them. Returns them as `circles` does."""
    found = await circles(tx, account_ids)
    locked: set[int] = set()
    while wanted := {each for circle in found for each in circle} - locked:
        await lock_accounts(tx, wanted)
        locked |= wanted
        if tx.postgres:  # A membership may have been added while this waited.
            found = await circles(tx, account_ids)
    return found


async def circles(tx: Transaction, account_ids: Collection[int]) -> list[list[int]]:
    """Each card with all that a chain of memberships ties to it, past ones included."""
    tied: dict[int, set[int]] = {}
    reached, fresh = set(account_ids), set(account_ids)
    while fresh:
        pairs = select(memberships.c.account_id, memberships.c.founder_id).where(
            among(tx, memberships.c.account_id, fresh) | among(tx, memberships.c.founder_id, fresh)
        )
        for member, founder in (await tx.execute(pairs)).all():
            circle = tied.get(member, {member}) | tied.get(founder, {founder})
            tied.update(dict.fromkeys(circle, circle))
        fresh = tied.keys() - reached
        reached |= fresh
    return [
        sorted(tied[each]) if each in tied else [each]
        for each in sorted(reached)
        if each not in tied or each == min(tied[each])
    ]


async def load_cards(
    tx: Transaction, ids: Collection[int], *, only_for: int | None = None
) -> dict[int, Card]:
    """With `only_for`, a card that needs just that month billed comes without the rest of its history."""
    cards = {row[0]: Card(*row) for row in await _rows(tx, _CARDS, accounts.c.id, ids)}
    for account_id, *tie in await _rows(tx, _TIES, memberships.c.account_id, ids):
        cards[account_id].ties += (Tie(*tie),)
    for account_id, *fault in await _rows(tx, _FAULTS, recalculations.c.account_id, ids):
        cards[account_id].faults += (Fault(*fault),)
    if only_for is None:
        await _load_history(tx, cards, ids)
        return cards

    month, year_before = month_of(only_for), month_of(key_year_before(only_for))
    await _load_standing(tx, cards, ids, [year_before, month - 1, month])
    await _load_reported(
        tx, cards, ids, (quantities.c.month >= month - 1) | (quantities.c.month == year_before)
    )
    routine = [card for card in cards.values() if card.last == key_before(only_for) and not card.ties]
    # Last year's use is on last year's bill, or else in the readings from before `bill_from`.
    young = {card.id for card in routine if card.bill_from and key_year_before(only_for) not in card.standing}
    recent = readings.c.taken_on >= month.start - timedelta(days=1)
    await _load_readings(tx, cards, [card.id for card in routine if card.id not in young], recent)
    await _load_readings(tx, cards, young, recent | (readings.c.taken_on < (year_before + 1).last_day))
    bounds = month.start, month.end, year_before.start, year_before.end
    served = {card.id for card in routine if _suffices(card, only_for, *bounds)}
    # Another run has billed these while this one waited for their locks.
    served |= {card.id for card in cards.values() if card.last == only_for and not card.ties}
    await _load_history(tx, cards, cards.keys() - served)
    return cards


async def load_standing(tx: Transaction, account_id: int) -> dict[int, Figures]:
    cards = {row[0]: Card(*row) for row in await _rows(tx, _CARDS, accounts.c.id, [account_id])}
    await _load_standing(tx, cards, [account_id])
    return cards[account_id].standing


def _suffices(
    card: Card, month: int, start: date, end: date, last_year_start: date, last_year_end: date
) -> bool:
    """Whether these are whole real readings of one meter, and no mark depends on one that was left out."""
    days = []
    for reading in card.readings:
        if reading.meter_id != card.readings[0].meter_id or reading.source == "estimate":
            return False
        if card.zones == 2 and reading.values[1] is None:
            return False
        days.append(counts_from(reading.taken_on))
    if days and min(days) <= last_year_start and last_year_end not in days:
        return False
    if reported := card.reported.get(month):
        return None not in reported[: card.zones]
    return start in days and max(days) >= end


async def _load_history(tx: Transaction, cards: dict[int, Card], ids: Collection[int]) -> None:
    for account_id in ids:
        card = cards[account_id]
        card.readings, card.standing, card.estimated = [], {}, ()
    await _load_standing(tx, cards, ids)
    await _load_readings(tx, cards, ids)
    await _load_reported(tx, cards, ids)


async def _load_standing(
    tx: Transaction, cards: dict[int, Card], ids: Collection[int], months: Iterable[object] | None = None
) -> None:
    issued, revised = _BILLS, _REVISIONS.order_by(revisions.c.id)
    if months is not None:
        issued, revised = (
            issued.where(bills.c.month.in_(months)),
            revised.where(revisions.c.month.in_(months)),
        )
    for row in await _rows(tx, issued, bills.c.account_id, ids):
        card, month = cards[row[0]], row[1]
        card.standing[month] = figures = Figures._make(row[3:])
        if figures.basis == "estimated":
            card.estimated += (month,)
        if card.last is None or month >= card.last:
            card.last, card.debt = month, row[2]
    for row in await _rows(tx, revised, revisions.c.account_id, ids):
        cards[row[0]].standing[row[1]] = Figures._make(row[2:])


async def _load_readings(
    tx: Transaction, cards: dict[int, Card], ids: Collection[int], *conditions: ColumnElement[bool]
) -> None:
    query = _READINGS.where(among(tx, meters.c.account_id, ids), *conditions)
    for row in await _rows(tx, query, readings.c.account_id, ids):
        cards[row[0]].readings.append(Reading._make((*row[1:7], row[7:])))


async def _load_reported(
    tx: Transaction, cards: dict[int, Card], ids: Collection[int], *conditions: ColumnElement[bool]
) -> None:
    for row in await _rows(tx, REPORTED.where(*conditions), quantities.c.account_id, ids):
        cards[row[0]].reported[row[1]] = row[2:]


async def _rows(
    tx: Transaction, query: Any, column: ColumnElement[Any], ids: Collection[int]
) -> Sequence[Any]:
    return (await tx.execute(query.where(among(tx, column, ids)))).all() if ids else ()
