"""Each payment as it stands now, with its reversal if it has one, in the columns of a payments file."""

from collections.abc import Sequence
from typing import Any

from sqlalchemy import exists, func, select

from core.exports.export import CARD_STANDS, Batches, Export, Rows, Selection, streamed
from core.rules.months import Month
from core.storage.tables.accounts import accounts
from core.storage.tables.books import ledger
from core.storage.transaction import Transaction

_COLUMNS = ("reference", "card", "date", "amount", "source", "reverses", "status", "currency", "purpose")
_FIRST, _LATER = ledger.alias("first_entry"), ledger.alias("later")


def _rows(tx: Transaction, selection: Selection) -> Batches:
    async def shape(batch: Sequence[Any]) -> Rows:
        rows: list[Sequence[Any]] = []
        for reference, card, day, amount, source, purpose, kind, changed_on, change, reason in batch:
            rows.append((reference, card, day, -amount, source, None, "paid", "AMD", purpose))
            if kind == "reversal":
                own = change or reference  # One that staff made has no reference of its own.
                rows.append((own, card, changed_on, amount, source, reference, "reversed", "AMD", reason))
        return [row for row in rows if selection.month in (None, Month.of(row[2]))]

    first, last = _FIRST.c, ledger.c
    query = (
        select(first.reference, accounts.c.card, first.day, first.amount, first.source, first.note)
        .add_columns(last.kind, last.day, last.change_reference, last.note)
        .join_from(ledger, accounts)
        .join(_FIRST, first.id == func.coalesce(last.payment_id, last.id))
        .where(last.kind.in_(("payment", "reversal")), ~exists().where(_LATER.c.reverses_id == last.id))
        .where(last.cause.is_distinct_from("withdrawn"), CARD_STANDS)
        .where(selection.has_day(first.day) | selection.has_day(last.day))
        .order_by(first.day, first.reference, first.id)
    )
    return streamed(tx, query, shape)


PAYMENTS = Export("payments", "payments", _COLUMNS, _rows, order=40)
