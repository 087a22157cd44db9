"""Readings as they were entered, with their reviews and photos."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import Any, Literal

from sqlalchemy import Select, bindparam, func, select, tuple_

from core.refusals import NotFound
from core.rules.metering import REGISTERS
from core.services.photos.store import Photo, photos_of_readings
from core.storage.prepared import Prepared
from core.storage.tables.accounts import accounts, meters
from core.storage.tables.imports import reading_withdrawals
from core.storage.tables.readings import held_readings, reading_reviews, readings
from core.storage.transaction import Transaction
from core.storage.withdrawals import READING_STANDS
from locales import Text

_READING, _HELD, _WITHDRAWAL = readings.c, held_readings.c, reading_withdrawals.c
_OF_A_WITHDRAWAL = ("import_id", "reason", "entered_at", "entered_by")
_ROWS = (
    select(readings, accounts.c.card, meters.c.serial, reading_reviews)
    .add_columns(*(_WITHDRAWAL[name].label(f"withdrawal_{name}") for name in _OF_A_WITHDRAWAL))
    .join_from(readings, accounts, _READING.account_id == accounts.c.id)
    .join(meters, _READING.meter_id == meters.c.id)
    .outerjoin(reading_reviews)
    .outerjoin(reading_withdrawals, _WITHDRAWAL.reading_id == _READING.id)
)
# What the meter showed in another holder's time is not this card's to show.
_IN_ITS_TIME = _READING.taken_on.between(
    func.coalesce(accounts.c.opened_on, _READING.taken_on),
    func.coalesce(accounts.c.closed_on, _READING.taken_on),
)
_LAST_ENTERED = Prepared(
    select(readings, meters.c.serial, reading_reviews.c.accepted)
    .join_from(readings, meters)
    .outerjoin(reading_reviews)
    .where(_READING.account_id == bindparam("account_id"), READING_STANDS)
    .order_by(_READING.id.desc())
    .limit(1)
)
_LAST_OF_A_DAY = (
    _ROWS.where(_READING.account_id == bindparam("account_id"), _READING.taken_on == bindparam("taken_on"))
    .where(READING_STANDS)
    .order_by(_READING.id.desc())
    .limit(1)
)


@dataclass(frozen=True, slots=True)
class Review:
    accepted: bool
    reason: str
    decided_at: datetime
    decided_by: str


@dataclass(frozen=True, slots=True)
class Withdrawal:
    """Who took a reading back. It has an `import_id` if that was by undoing an import."""

    import_id: int | None
    reason: str
    withdrawn_at: datetime
    withdrawn_by: str


@dataclass(frozen=True, slots=True)
class EnteredReading:
    id: int
    account_id: int
    card: str
    meter: str
    taken_on: date
    values: dict[str, Decimal]
    source: str
    held_cause: str | None
    entered_at: datetime
    entered_by: str
    review: Review | None
    photos: Sequence[Photo]
    withdrawal: Withdrawal | None = None

    @property
    def status(self) -> Literal["accepted", "held", "rejected", "withdrawn"]:
        if self.withdrawal:
            return "withdrawn"
        if self.review:
            return "accepted" if self.review.accepted else "rejected"
        return "held" if self.held_cause else "accepted"

    @property
    def why_held(self) -> Text | None:
        return Text(f"meter.held.{self.held_cause}") if self.held_cause else None


async def reading_by_id(tx: Transaction, reading_id: int) -> EnteredReading:
    if 0 < reading_id < 2**63 and (found := await _fetch(tx, _ROWS.where(_READING.id == reading_id))):
        return found[0]
    raise NotFound(Text("meter.no_such_reading", reading=reading_id), field="reading_id")


async def last_entered(tx: Transaction, *, account_id: int) -> Any:
    """Returns the card's last entered reading, with its meter's `serial` and review's `accepted`, or None."""
    return await _LAST_ENTERED.first(tx, account_id=account_id)


async def last_reading_of(tx: Transaction, *, account_id: int, day: date) -> EnteredReading | None:
    return next(iter(await _fetch(tx, _LAST_OF_A_DAY, account_id=account_id, taken_on=day)), None)


async def list_readings(
    tx: Transaction, *, account_id: int, before_id: int | None = None, limit: int | None = 50
) -> list[EnteredReading]:
    """Returns a page of the card's readings, the latest day first.

    `before_id` is the last reading of the page before.
    """
    query = _ROWS.where(_READING.account_id == account_id, _IN_ITS_TIME)
    if before_id is not None:
        last = readings.alias()
        its_day = select(last.c.taken_on).where(last.c.id == before_id).scalar_subquery()
        query = query.where(tuple_(_READING.taken_on, _READING.id) < tuple_(its_day, before_id))
    return await _fetch(tx, query.order_by(_READING.taken_on.desc(), _READING.id.desc()).limit(limit))


async def list_held_readings(tx: Transaction, *, after_id: int = 0, limit: int = 50) -> list[EnteredReading]:
    """Returns a page of the readings that wait for staff, the oldest first."""
    page = select(_HELD.reading_id).where(_HELD.reading_id > after_id).order_by(_HELD.reading_id).limit(limit)
    return await _fetch(tx, _ROWS.where(_READING.id.in_(page)).order_by(_READING.id))


async def count_held_readings(tx: Transaction) -> int:
    return int(await tx.scalar(select(func.count()).select_from(held_readings)))


async def _fetch(tx: Transaction, query: Select[*tuple[Any, ...]], **values: object) -> list[EnteredReading]:
    rows = (await tx.execute(query, values)).all()
    photos = await photos_of_readings(tx, [row.id for row in rows])
    return [
        EnteredReading(
            id=row.id,
            account_id=row.account_id,
            card=row.card,
            meter=row.serial,
            taken_on=row.taken_on,
            values={name: value for name in REGISTERS if (value := getattr(row, name)) is not None},
            source=row.source,
            held_cause=row.held_cause,
            entered_at=row.entered_at,
            entered_by=row.entered_by,
            review=Review(row.accepted, row.reason, row.decided_at, row.decided_by)
            if row.reading_id
            else None,
            photos=photos.get(row.id, ()),
            withdrawal=Withdrawal(*row[-len(_OF_A_WITHDRAWAL) :]) if row.withdrawal_entered_at else None,
        )
        for row in rows
    ]
