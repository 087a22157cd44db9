"""What goes back to another billing system: the amounts that wait for it, and its bills that differ."""

from sqlalchemy import case, select

from core.exports.export import BATCH, Batches, Export, Selection, streamed
from core.services.billing.ledger.adjustments import IS_PENDING
from core.services.billing.ledger.bill_differences import list_bill_differences
from core.services.billing.ledger.owed_back import IN_DOUBT
from core.storage.tables.accounts import accounts
from core.storage.tables.books import adjustments
from core.storage.transaction import Transaction

_OWED = ("id", "card", "kind", "amount", "kwh", "month", "rule", "cause", "reverses_id", "posted_at")
_DIFFERENCES = (
    *("card", "month", "cause", "total", "expected", "difference", "kwh", "expected_kwh"),
    *("corrected", "review_note"),
)


def _owed(tx: Transaction, _selection: Selection) -> Batches:
    columns = (accounts.c.card if name == "card" else adjustments.c[name] for name in _OWED)
    query = (
        select(*columns, case((IN_DOUBT, "yes"), else_="no"))
        .join_from(adjustments, accounts)
        .where(IS_PENDING)
    )
    return streamed(tx, query.order_by(adjustments.c.id))


async def _differences(tx: Transaction, selection: Selection) -> Batches:
    after_id = 0
    while found := await list_bill_differences(
        tx, month=selection.month, reviewed=None, after_id=after_id, limit=BATCH
    ):
        yield [[getattr(each, name) for name in _DIFFERENCES] for each in found]
        after_id = found[-1].id


OWED = Export("owed", "billing", (*_OWED, "in_doubt"), _owed, filters=(), order=80)
DIFFERENCES = Export("differences", "billing", _DIFFERENCES, _differences, order=81)
