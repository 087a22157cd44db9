"""Verifying each connection's money: what was paid, billed and paid back, against its charge."""

from typing import Any

from sqlalchemy import ColumnElement, String, cast, func, or_, select

from core.formats.case_numbers import case_number
from core.rules.months import Month
from core.services.billing.ledger.adjustments import CONNECTION_BALANCE
from core.storage.stored import stored
from core.storage.tables.books import adjustments
from core.storage.tables.connections import connection_entries, connections
from core.storage.transaction import Transaction

_OWN, _ENTRY, _POSTED = connections.c, connection_entries.c, adjustments.c


def _entered(*kinds: str) -> ColumnElement[Any]:
    total = select(func.sum(stored(_ENTRY.amount))).where(_ENTRY.case_id == _OWN.case_id)
    return func.coalesce(total.where(_ENTRY.kind.in_(kinds)).scalar_subquery(), 0)


async def unbalanced_connections(tx: Transaction) -> list[tuple[str, Month]]:
    """Returns the number and the month of the offer of each connection whose money does not add up."""
    charge = stored(_OWN.standard) + stored(_OWN.additional) + stored(_OWN.reserve)
    paid, settled = _entered("payment"), _entered("refund", "costs")
    billed = select(func.sum(stored(_POSTED.amount))).where(
        _POSTED.account_id == _OWN.account_id,
        _POSTED.kind == CONNECTION_BALANCE,
        _POSTED.key.like("connection:" + cast(_OWN.case_id, String) + ":%"),
    )
    balance = func.coalesce(billed.scalar_subquery(), 0)
    wrong = or_(
        paid < 0,
        paid > charge,
        (settled != 0) & (_OWN.ended_on.is_(None) | (settled != paid)),
        # A balance may still wait to be posted, but then the job has yet to come.
        (paid + balance != charge)
        & _OWN.account_id.is_not(None)
        & ((balance != 0) | _OWN.attend_on.is_(None)),
    )
    rows = await tx.execute(select(_OWN.case_id, _OWN.offered_on).where(wrong).order_by(_OWN.case_id))
    return [(case_number(case_id), Month.of(day)) for case_id, day in rows]
