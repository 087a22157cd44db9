"""Every case, for reports."""

from datetime import date

from core.exports.export import BATCH, Batches, Export, Selection
from core.services.cases.records import CASES, fetch_cases
from core.storage.tables.cases import cases
from core.storage.transaction import Transaction

_COLUMNS = (
    *("number", "card", "customer", "kind", "status", "month", "received", "deadline", "closed_on"),
    *("extended", "escalated", "lateness", "assignee", "text", "answer", "merged_into"),
)


async def _rows(tx: Transaction, selection: Selection) -> Batches:
    received = cases.c.received
    query = CASES.where(received.between(selection.first or date.min, selection.last or date.max))
    query, seen = query.where(selection.has_day(received)).order_by(cases.c.id).limit(BATCH), 0
    while batch := await fetch_cases(tx, query.where(cases.c.id > seen)):
        yield [[getattr(case, column) for column in _COLUMNS] for case in batch]
        seen = batch[-1].id


CASE_LIST = Export("cases", "cases", _COLUMNS, _rows, filters=("month", "first", "last"), order=200)
