"""Reading outages, and the cards that they affect."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from typing import Any, Literal

from sqlalchemy import ColumnElement, and_, exists, func, select, update

from core.refusals import NotFound
from core.rules.units import money
from core.storage.accounts import Account
from core.storage.tables.accounts import accounts
from core.storage.tables.outages import outage_cards, outages
from core.storage.transaction import Transaction
from locales import Text

Kind = Literal["planned", "fault"]
Status = Literal["ahead", "ongoing", "ended", "cancelled"]
CreditState = Literal["assessing", "waiting", "posting", "settled"]
KINDS: tuple[Kind, ...] = ("fault", "planned")

_OUTAGE, _CARD = outages.c, outage_cards.c
UNFINISHED = and_(_OUTAGE.ended_at.is_(None), _OUTAGE.cancelled_at.is_(None))


@dataclass(frozen=True, slots=True)
class Outage:
    id: int
    reference: str
    kind: Kind
    cause: str
    areas: list[str]
    card_count: int
    starts_at: datetime
    expected_end_at: datetime | None
    ended_at: datetime | None
    cancelled_at: datetime | None
    force_majeure: str | None
    limits: dict[str, dict[str, int]]
    revision: int
    entered_at: datetime
    entered_by: str
    credit_state: CreditState
    credit_position: int
    credit_pending: Decimal
    credit_approved: Decimal
    read_at: datetime

    @property
    def status(self) -> Status:
        if self.cancelled_at:
            return "cancelled"
        return "ended" if self.ended_at else "ahead" if self.starts_at > self.read_at else "ongoing"

    @property
    def credits_waiting(self) -> Decimal:
        return self.credit_pending if self.credit_state == "waiting" else money(0)

    @property
    def overdue(self) -> bool:
        """Tells whether it goes on past its expected end."""
        return self.status == "ongoing" and (self.expected_end_at or self.read_at) < self.read_at


async def lock_outages(tx: Transaction) -> None:
    """Takes the lock under which outages and their credits change. Take it before any card's."""
    await tx.lock("outages")


async def select_outages(
    tx: Transaction, *conditions: ColumnElement[bool], limit: int | None = None
) -> list[Outage]:
    """Returns the outages that meet the conditions, the last entered first."""
    rows = await tx.execute(select(outages).where(*conditions).order_by(_OUTAGE.id.desc()).limit(limit))
    return [Outage(**row._asdict(), read_at=tx.now) for row in rows]


async def find_outage(tx: Transaction, reference: str) -> Outage | None:
    found = await select_outages(tx, _OUTAGE.reference == reference) if reference.isprintable() else []
    return found[0] if found else None


async def outage_by_id(tx: Transaction, outage_id: int) -> Outage:
    if found := await select_outages(tx, _OUTAGE.id == outage_id):
        return found[0]
    raise NotFound(Text("outage.not_found"), field="outage_id")


async def list_outages(
    tx: Transaction,
    *,
    unfinished: bool | None = None,
    reference: str | None = None,
    account_id: int | None = None,
    before_id: int | None = None,
    limit: int | None = 50,
) -> list[Outage]:
    """Returns a page of outages, the last entered first."""
    conditions = [] if unfinished is None else [UNFINISHED if unfinished else ~UNFINISHED]
    if reference is not None:
        conditions.append(_OUTAGE.reference == reference)
    if account_id is not None:
        conditions.append(_OUTAGE.id.in_(_outages_of(account_id)))
    if before_id is not None:
        conditions.append(_OUTAGE.id < before_id)
    return await select_outages(tx, *conditions, limit=limit)


async def outages_awaiting_approval(tx: Transaction) -> list[Outage]:
    return await select_outages(tx, _OUTAGE.credit_state == "waiting")


async def outages_affecting(
    tx: Transaction, *, account: Account | None, area: str | None, ended_since: datetime | None = None
) -> list[Outage]:
    """Returns a card's or an area's unfinished outages, or those that ended since a moment, soonest first.

    Without a card they are only those of the whole area, so that a stranger learns nothing of any one card.
    """
    when = (
        and_(_OUTAGE.ended_at >= ended_since, _OUTAGE.cancelled_at.is_(None)) if ended_since else UNFINISHED
    )
    own = set((await tx.execute(_outages_of(account.id))).scalars()) if account else set()
    found = [each for each in await select_outages(tx, when) if each.id in own or area in each.areas]
    return sorted(found, key=lambda each: each.starts_at)


async def cards_of(tx: Transaction, outage_id: int, *conditions: ColumnElement[bool]) -> dict[int, str]:
    """Returns the numbers of an outage's cards, by account."""
    query = select(accounts.c.id, accounts.c.card).join(outage_cards, _CARD.account_id == accounts.c.id)
    return dict((await tx.execute(query.where(affected_by(outage_id), *conditions))).all())


async def named_cards(tx: Transaction, outage_id: int) -> list[str]:
    """Returns the cards that were entered by their numbers, even if others held their meters by then."""
    query = select(accounts.c.card).join(outage_cards, _CARD.account_id == accounts.c.id)
    return sorted((await tx.execute(query.where(_CARD.outage_id == outage_id, _CARD.named))).scalars())


async def cards_without_settlement(tx: Transaction, outage_id: int, *, limit: int) -> tuple[int, list[str]]:
    """Returns how many of an outage's cards have no type of settlement, and the first of them."""
    query = select(accounts.c.card, func.count().over()).join(outage_cards, _CARD.account_id == accounts.c.id)
    query = query.where(affected_by(outage_id), accounts.c.settlement.is_(None)).order_by(accounts.c.card)
    rows = (await tx.execute(query.limit(limit))).all()
    return rows[0][1] if rows else 0, [card for card, _ in rows]


def affected_by(outage_id: int) -> ColumnElement[bool]:
    return and_(_CARD.outage_id == outage_id, ~_CARD.removed)


def in_any_of(outage_ids: Collection[int], account_id: ColumnElement[int]) -> ColumnElement[bool]:
    """Returns the condition that the account is affected by one of these outages."""
    its = outage_cards.alias()
    return exists().where(its.c.outage_id.in_(outage_ids), its.c.account_id == account_id, ~its.c.removed)


async def store(tx: Transaction, outage: Outage, **changes: Any) -> Outage:
    """Writes changes to an outage's row, and returns it as changed. The caller holds the outages' lock."""
    await tx.execute(update(outages).where(_OUTAGE.id == outage.id).values(changes))
    return replace(outage, **changes)


def _outages_of(account_id: int) -> Any:
    return select(_CARD.outage_id).where(_CARD.account_id == account_id, ~_CARD.removed)
