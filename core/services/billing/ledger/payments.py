"""Reading a card's ledger: its bills, payments, reversals and refunds."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Literal

from sqlalchemy import ColumnElement, and_, exists, func, or_, select

from core.rules.months import Month
from core.storage.stored import among
from core.storage.tables.books import ledger
from core.storage.transaction import Transaction
from locales import Text

# Why an entry reverses the one before it. A move is two entries, one on each card. Undoing an import
# leaves its payments `withdrawn`, and its reversals `undone`.
Cause = Literal["reversed", "restored", "moved", "withdrawn", "undone"]

_ROW = ledger.c
_LATER = ledger.alias("later")
_REVERSED = exists().where(_LATER.c.reverses_id == _ROW.id)
# The payments and refunds that count. A reversed payment is as if it had never been made.
STANDING = and_(_ROW.kind.in_(("payment", "refund")), ~_REVERSED)


@dataclass(frozen=True, slots=True)
class LedgerEntry:
    """One entry in a card's ledger.

    A bill, a reversal or a refund adds to the debt; a payment is negative. `month`'s bill counts it.
    """

    id: int
    account_id: int
    day: date
    kind: str
    amount: Decimal
    reference: str | None
    month: Month
    entered_by: str
    source: str | None
    note: str | None
    payment_id: int | None
    reverses_id: int | None
    cause: Cause | None
    change_reference: str | None
    reversed: bool
    history: bool = False  # a payment that does not count. Only a card's own lists tell

    @property
    def label(self) -> Text:
        if self.history:
            return Text("golive.history.payment")
        return Text(
            f"payments.entry.{self.kind}_{self.cause}" if self.cause else f"payments.entry.{self.kind}"
        )


_ENTRIES = select(*(_ROW[name] for name in LedgerEntry.__match_args__[:-2]), _REVERSED)


async def select_entries(
    tx: Transaction, *conditions: ColumnElement[bool], limit: int | None = None
) -> list[LedgerEntry]:
    """Returns the entries that meet the conditions, newest first."""
    query = _ENTRIES.where(*conditions).order_by(_ROW.id.desc()).limit(limit)
    return [LedgerEntry(*row) for row in await tx.execute(query)]


async def list_entries(
    tx: Transaction, *, account_id: int, before_id: int | None = None, limit: int = 50
) -> list[LedgerEntry]:
    """Returns a page of the card's ledger, newest first."""
    older = () if before_id is None else (_ROW.id < before_id,)
    entries = await select_entries(tx, _ROW.account_id == account_id, *older, limit=limit)
    return await _marking_history(tx, account_id, entries)


async def list_payments(tx: Transaction, *, account_id: int) -> list[LedgerEntry]:
    """Returns the card's payments, reversals and refunds, newest first."""
    own = _ROW.account_id == account_id, _ROW.kind.not_in(("bill", "imported_bill", "supplement", "history"))
    return await _marking_history(tx, account_id, await select_entries(tx, *own))


async def _marking_history(tx: Transaction, account_id: int, entries: list[LedgerEntry]) -> list[LedgerEntry]:
    offsets = select(_ROW.payment_id).where(_ROW.account_id == account_id, _ROW.kind == "history")
    offset = set(
        (await tx.execute(offsets.group_by(_ROW.payment_id).having(func.sum(_ROW.amount) != 0))).scalars()
    )
    return [
        replace(each, history=True)
        if each.kind == "payment" and (each.payment_id or each.id) in offset
        else each
        for each in entries
    ]


async def payments_of_sums(
    tx: Transaction, *, account_ids: Collection[int], sums: Collection[Decimal], since: date
) -> list[LedgerEntry]:
    """Returns the standing payments that are within a dram of one of the sums, as people round them."""
    if not sums:
        return []
    near = or_(*(and_(_ROW.amount > -each - 1, _ROW.amount < -each + 1) for each in sums))
    own = among(tx, _ROW.account_id, account_ids), _ROW.kind == "payment", _ROW.day >= since
    return await select_entries(tx, *own, STANDING, near)
