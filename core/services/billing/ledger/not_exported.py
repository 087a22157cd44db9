"""The part of a card's debt that does not come back when its exports are imported and billed anew."""

from collections import defaultdict
from collections.abc import Collection
from decimal import Decimal

from sqlalchemy import func, select

from core.rules.units import money
from core.services.billing.ledger.adjustments import IMPORTED_MONTH
from core.storage.stored import among
from core.storage.tables.books import adjustments, ledger
from core.storage.transaction import Transaction

_ENTRIES = ("refund", "refund_reversal", "opening")
_WORKED_OUT_AGAIN = (adjustments.c.kind == "late_penalty") | (
    (adjustments.c.kind == "correction")
    & (adjustments.c.key.startswith("revision:") | adjustments.c.key.startswith(IMPORTED_MONTH))
)


async def not_exported(tx: Transaction, account_ids: Collection[int]) -> dict[int, Decimal]:
    """Sums, by account, its refunds, its opening debt's corrections and the amounts that no file brings."""
    sums = defaultdict[int, Decimal](lambda: money(0))
    for row, chosen in ((ledger.c, ledger.c.kind.in_(_ENTRIES)), (adjustments.c, ~_WORKED_OUT_AGAIN)):
        query = select(row.account_id, func.sum(row.amount)).where(
            among(tx, row.account_id, account_ids), chosen
        )
        for account_id, amount in await tx.execute(query.group_by(row.account_id)):
            sums[account_id] += amount
    return {account_id: amount for account_id, amount in sums.items() if amount}
