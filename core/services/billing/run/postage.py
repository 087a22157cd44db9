"""Charging postage on the bills that go by post (§85)."""

from collections.abc import Collection, Mapping

from sqlalchemy import insert, select

from core.services.billing.ledger.adjustments import Adjustment, pending_adjustments
from core.services.policies.subjects.post import POSTAGE
from core.services.policies.values import policy_value
from core.storage.columns import month_key, month_of
from core.storage.stored import CardsQuery, stored
from core.storage.tables.bill_delivery import paper_requests
from core.storage.tables.books import adjustments
from core.storage.transaction import Transaction

_REQUEST = paper_requests.c
_STANDING = CardsQuery(
    lambda among: select(_REQUEST.account_id, stored(_REQUEST.from_month)).where(
        among(_REQUEST.account_id), _REQUEST.until_month.is_(None)
    )
)


async def post_postage(
    tx: Transaction, due: Mapping[int, Collection[int]]
) -> dict[tuple[int, int], list[Adjustment]]:
    """Posts the postage of the bills about to be written, and returns it by account and month.

    `due` has each account's months. The number of queries does not depend on how many there are.
    """
    on_paper = [
        (account_id, month_of(month))
        for account_id, since in await _STANDING.rows(tx, due.keys())
        for month in due[account_id]
        if month >= since
    ]
    if not on_paper or not (postage := await policy_value(tx, POSTAGE)):
        return {}
    line = {"kind": "postage", "amount": postage, "rule": "85", "cause": "paper", "note": "", "steps": []}
    posted = {"posted_at": tx.now, "posted_by": str(tx.actor)}
    rows = [
        {"account_id": account_id, "key": f"postage:{month}", "month": month, **line, **posted}
        for account_id, month in on_paper
    ]
    await tx.execute(insert(adjustments), rows)
    return {
        (each.account_id, month_key(each.month)): [each]
        for each in await pending_adjustments(tx, {account_id for account_id, _ in on_paper})
        if each.month and (each.key, each.kind) == (f"postage:{each.month}", "postage")
    }
