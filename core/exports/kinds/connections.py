"""The money of connections that no card holds, with its VAT. The balances are among the bills' totals."""

from core.exports.export import Batches, Export, Selection, streamed
from core.formats.case_numbers import case_number
from core.rules.connections import vat_inside
from core.rules.units import money
from core.storage.tables.connections import connection_entries
from core.storage.transaction import Transaction

_ENTRY = connection_entries.c
_COLUMNS = ("number", "date", "kind", "amount", "vat", "reference", "id", "reverses", "entered_by")


async def _rows(tx: Transaction, selection: Selection) -> Batches:
    query = connection_entries.select().where(selection.has_day(_ENTRY.day)).order_by(_ENTRY.id)
    async for batch in streamed(tx, query):
        yield [
            (
                *(case_number(case_id), day, kind, amount),
                money(0) if kind == "penalty" else vat_inside(amount, day),
                *(reference, entry_id, reverses_id, entered_by),
            )
            for entry_id, case_id, kind, day, amount, reference, reverses_id, _, entered_by in batch
        ]


CONNECTIONS = Export("connections", "billing", _COLUMNS, _rows, order=220)
