"""Counting what staff and API keys move on a card, and holding it against the limit."""

from collections.abc import Iterable
from datetime import timedelta
from decimal import Decimal

from sqlalchemy import func, insert, select

from core.rules.units import money
from core.services.approvals.acts import act_of
from core.services.policies.subjects.approvals import DAYS, LIMIT
from core.services.policies.values import policy_value
from core.storage.accounts import lock_accounts
from core.storage.journal import Call, Posting
from core.storage.tables.approvals import counted_amounts
from core.storage.transaction import Transaction

_ROW = counted_amounts.c


def amounts_by_card(kind: str, postings: Iterable[Posting]) -> dict[int | None, Decimal]:
    """Returns what an act counts for on each card: all that it gives or all that it takes, if that is more.

    The two are not set against each other, or a charge could hide a credit.
    """
    sums: dict[int | None, list[Decimal]] = {}
    for each in postings:
        sums.setdefault(each.account_id, [money(0), money(0)])[each.amount > 0] += abs(each.amount)
    credits_only = act_of(kind).credits_only
    counted = {card: given if credits_only else max(given, taken) for card, (given, taken) in sums.items()}
    return {card: amount for card, amount in counted.items() if amount}


async def counted_lately(tx: Transaction, account_id: int) -> Decimal:
    """Returns the card's sum over the policy's days, with what was approved."""
    days = await policy_value(tx, DAYS)
    since = tx.now - timedelta(days=days)
    lately = select(func.sum(_ROW.amount)).where(_ROW.account_id == account_id, _ROW.at > since)
    return money(await tx.scalar(lately) or 0)


async def count_call(tx: Transaction, call: Call) -> bool:
    """Adds an act to its cards' sums, and tells whether any of them is then above the limit."""
    amounts = amounts_by_card(call.kind, call.postings)
    await lock_accounts(tx, list(filter(None, amounts)))  # Of two at once, the second must see the first.
    limit, above = await policy_value(tx, LIMIT), False
    for account_id, amount in amounts.items():
        if account_id and act_of(call.kind).cumulative:
            row = {"account_id": account_id, "at": tx.now, "kind": call.kind, "amount": amount}
            await tx.execute(insert(counted_amounts), row)
            amount = await counted_lately(tx, account_id)
        above |= amount > limit
    return above
