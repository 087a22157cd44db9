"""Finding the moves that staff have entered."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, Literal, get_args

from sqlalchemy import ColumnElement, select

from core.refusals import Conflict
from core.services.readings.listing import reading_by_id
from core.services.readings.meter_state import Registers
from core.storage.accounts import Account, account_by_id
from core.storage.tables.accounts import accounts
from core.storage.tables.moves import moves
from core.storage.transaction import Transaction
from locales import Text

# Why a contract ends (§52). Each has `move.reason.NAME` in the catalogues.
Reason = Literal[
    "moved_out",
    "agreement",
    "term_expired",
    "owner_demand",
    "death",
    "liquidation",
    "qualified",
    "other_ground",
    "title_dispute",
]
REASONS: tuple[Reason, ...] = get_args(Reason)

_ROW = moves.c
STANDING = _ROW.undone_at.is_(None)


@dataclass(frozen=True, slots=True)
class Move:
    """The end of a card's contract, and the card that followed it on the meter, if one has."""

    id: int
    leaver: Account
    closed_on: date
    closing: Registers
    reason: Reason
    note: str
    newcomer: Account | None
    opening: Registers | None
    adopted: bool
    memberships: dict[str, Any]
    entered_at: datetime
    entered_by: str

    @property
    def new_card(self) -> str | None:
        return self.newcomer.card if self.newcomer else None

    @property
    def opened_on(self) -> date | None:
        return self.newcomer.opened_on if self.newcomer else None

    @property
    def why(self) -> Text:
        return Text(f"move.reason.{self.reason}")


async def move_out_of(tx: Transaction, *, account_id: int) -> Move | None:
    """Returns the move that closed the card."""
    return next(iter(await select_moves(tx, _ROW.account_id == account_id)), None)


async def move_into(tx: Transaction, *, account_id: int) -> Move | None:
    """Returns the move after which the card was opened. It names the holder before: it is for staff alone."""
    return next(iter(await select_moves(tx, _ROW.successor_id == account_id)), None)


async def standing_move(tx: Transaction, account: Account) -> Move:
    if move := await move_out_of(tx, account_id=account.id):
        return move
    raise Conflict(Text("move.not_closed", card=account.card))


async def list_moves(tx: Transaction, *, before_id: int | None = None, limit: int = 50) -> list[Move]:
    """Returns a page of the moves that stand, newest first."""
    return await select_moves(tx, *(() if before_id is None else (_ROW.id < before_id,)), limit=limit)


async def select_moves(tx: Transaction, *conditions: ColumnElement[bool], limit: int = 1) -> list[Move]:
    """Returns the standing moves that meet the conditions, newest first."""
    successor = accounts.alias("successor")
    query = (
        select(moves, accounts.c.closing_reading_id, successor.c.opening_reading_id)
        .join_from(moves, accounts, accounts.c.id == _ROW.account_id)
        .outerjoin(successor, successor.c.id == _ROW.successor_id)
        .where(STANDING, *conditions)
    )
    return [
        Move(
            id=row.id,
            leaver=await account_by_id(tx, row.account_id),
            closed_on=row.closed_on,
            closing=(await reading_by_id(tx, row.closing_reading_id)).values,
            reason=row.reason,
            note=row.note,
            newcomer=await account_by_id(tx, row.successor_id) if row.successor_id else None,
            opening=(await reading_by_id(tx, row.opening_reading_id)).values if row.successor_id else None,
            adopted=row.adopted,
            memberships=row.memberships,
            entered_at=row.entered_at,
            entered_by=row.entered_by,
        )
        for row in (await tx.execute(query.order_by(_ROW.id.desc()).limit(limit))).all()
    ]
