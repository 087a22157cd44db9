"""Every entry of the ledger. A card's entries and its opening balance add up to its balance."""

from sqlalchemy import select

from core.exports.export import Batches, Export, Selection, streamed
from core.storage.tables.accounts import accounts
from core.storage.tables.books import ledger
from core.storage.transaction import Transaction

_ENTRY = ledger.c
_COLUMNS = {
    "id": _ENTRY.id,
    "card": accounts.c.card,
    "month": _ENTRY.month,
    "date": _ENTRY.day,
    **{name: _ENTRY[name] for name in ("kind", "amount", "reference", "source", "note", "reverses_id")},
    **{name: _ENTRY[name] for name in ("cause", "entered_at", "entered_by")},
}


def _rows(tx: Transaction, selection: Selection) -> Batches:
    query = select(*_COLUMNS.values()).join_from(ledger, accounts).where(selection.is_month(_ENTRY.month))
    return streamed(tx, query.order_by(_ENTRY.id))


LEDGER = Export("ledger", "payments", list(_COLUMNS), _rows, order=50)
