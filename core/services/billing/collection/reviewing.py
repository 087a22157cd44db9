"""Keeping each disconnection's stage true to the card's payments, credits and bars."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from decimal import Decimal

from core.rules.units import money
from core.services.billing.collection.paid_since import paid_since
from core.services.billing.disconnections.delivery import record_deliveries
from core.services.billing.disconnections.records import (
    PRESSING,
    Disconnection,
    Lifted,
    latest_disconnections,
)
from core.services.billing.disconnections.stages import Move, alert_about, lifting_moves, save_moves
from core.services.billing.disconnections.wording import describe_stage
from core.services.billing.faults.disconnection import barred_cards
from core.services.billing.ledger.balances import debts_of
from core.storage.accounts import lock_accounts
from core.storage.transaction import Transaction
from locales import Text

_BATCH = 1000


async def left_to_pay(tx: Transaction, records: Sequence[Disconnection]) -> dict[int, Decimal]:
    """Returns, by account, what is unpaid of each warned sum. It is never more than the debt behind it."""
    if not records:
        return {}
    paid = await paid_since(tx, records)
    debts, left = await debts_of(tx, account_ids=paid.keys()), {}
    for record in records:
        debt = debts[record.account_id]
        at_most = {"overdue": debt.overdue, "broken_schedule": debt.to_pay}.get(record.ground, record.amount)
        left[record.account_id] = money(
            max(min(record.amount - paid[record.account_id], at_most), Decimal(0))
        )
    return left


async def review_cards(
    tx: Transaction,
    account_ids: Collection[int],
    *,
    after_payments: bool = False,
    reversed_on: Collection[int] = (),
) -> int:
    """Lifts the warnings of locked cards that are now paid, barred or closed. Returns how many moved.

    A card in `reversed_on` has lost a payment, and gets back the stage that paying had ended. Where no card
    was ever warned, it costs one query.
    """
    records = [
        each
        for each in await latest_disconnections(tx, account_ids)
        if (each.stage in PRESSING and not each.left_cut_off)
        or (each.lifted_by_payment and each.account_id in reversed_on and not each.closed_on)
    ]
    moved = 0
    for start in range(0, len(records), _BATCH):
        moved += await _review(tx, records[start : start + _BATCH], after_payments)
    return moved


async def review_credited(tx: Transaction) -> None:
    """Lifts the warnings that this transaction's credits have covered."""
    latest = await latest_disconnections(tx, tx.credited)
    if pressed := [each.account_id for each in latest if each.stage in PRESSING]:
        await lock_accounts(tx, pressed)  # A credit that was only rehearsed has left no lock.
        await review_cards(tx, pressed)


async def _review(tx: Transaction, records: Sequence[Disconnection], after_payments: bool) -> int:
    records = await record_deliveries(tx, records)
    left = await left_to_pay(tx, records)
    barred = await barred_cards(tx, [account_id for account_id, amount in left.items() if amount])
    lifted: list[tuple[Disconnection, Lifted]] = []
    restored = []
    for record in records:
        if record.closed_on:
            lifted.append((record, "withdrawn"))
        elif not (unpaid := left[record.account_id]) or record.account_id in barred:
            if not record.lifted:
                lifted.append((record, "barred" if unpaid else "paid"))
        elif record.lifted:
            restored.append(_restoring(record, unpaid))
    moves = [*await lifting_moves(tx, lifted, by_payment=after_payments), *restored]
    await save_moves(tx, moves)
    reconnected = [each.after for each in restored if each.after.stage == "reconnected"]
    await alert_about(tx, "debt.alert.reversed_after_reconnection", reconnected)
    cleared = [each.after for each in restored if each.after.stage == "cleared"]
    await alert_about(tx, "debt.alert.cleared_again", cleared)
    return len(moves)


def _restoring(record: Disconnection, left: Decimal) -> Move:
    """Returns the move that brings a ground back. Power that is back on stays on until a new warning."""
    after = replace(record, lifted=None, lifted_by_payment=False, reconnect_by=None)
    told = [] if record.reconnected_at else [Text("debt.told.reversed"), *describe_stage(after, left)]
    return Move(record, after, "reversed", told)
