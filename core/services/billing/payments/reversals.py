"""Reversing, moving and restoring a payment, and undoing the entries of an import."""

from collections import Counter, defaultdict
from collections.abc import Collection
from datetime import date
from typing import Any

from core.refusals import Conflict, NotFound, Refusal
from core.services.approvals.acts import approvable
from core.services.billing.calculation.locks import lock_billing
from core.services.billing.ledger.payments import Cause, LedgerEntry, select_entries
from core.services.billing.payments.histories import PaymentHistory, histories_under, payment_history
from core.services.billing.payments.posting import lock_payments, post_entries
from core.services.billing.payments.references import RepeatingSources, sources_agree
from core.services.validation import check_day, checked_text
from core.storage.accounts import Account, account_by_id, find_account
from core.storage.audit import audit
from core.storage.stored import among
from core.storage.tables.books import ledger
from core.storage.transaction import Transaction
from locales import Text


@approvable("payment_reversal")
async def reverse_payment(
    tx: Transaction, *, account: Account, entry_id: int, reason: str, day: date | None = None
) -> LedgerEntry:
    """Takes a payment off its card, as if it had never been made. `day` is when the bank took it back."""
    reason = _begin(tx, reason)
    history = await _standing(tx, account, entry_id)
    check_day(day := day or tx.today, "date", earliest=history.first.day, latest=tx.today)
    history = await _append(tx, history, "reversed", account, reason, day)
    await audit(tx, "payment.reversed", account_id=account.id, **_details(history, reason))
    return history.last


async def destination_card(tx: Transaction, card: str) -> Account:
    """Returns the card that a payment is to be moved to, and refuses an unknown one as `to_card`."""
    if account := await find_account(tx, card):
        return account
    raise NotFound(Text("common.no_such_card", card=card), field="to_card")


@approvable("payment_move")
async def move_payment(
    tx: Transaction, *, account: Account, entry_id: int, to: Account, reason: str
) -> LedgerEntry:
    """Moves a payment to another card, as of the day that it was paid. Returns its entry there."""
    reason = _begin(tx, reason)
    if to.id == account.id:
        raise Refusal(Text("payments.same_card"), field="to_card")
    await lock_payments(tx, [account.id, to.id])
    history = await _standing(tx, account, entry_id)
    history = await _append(tx, history, "moved", account, reason, tx.today)
    history = await _append(tx, history, "moved", to, reason, tx.today)
    await audit(tx, "payment.moved_out", account_id=account.id, **_details(history, reason))
    await audit(tx, "payment.moved_in", account_id=to.id, **_details(history, reason))
    return history.last


@approvable("payment_restoration")
async def restore_payment(tx: Transaction, *, account: Account, entry_id: int, reason: str) -> LedgerEntry:
    """Takes back a mistaken reversal. The payment counts again from the day that it was paid."""
    reason = _begin(tx, reason)
    history = await _on_the_card(tx, account, entry_id)
    if history.stands:
        raise Conflict(Text("payments.not_reversed"))
    if history.withdrawn:
        raise Conflict(Text("payments.withdrawn"))
    others = (await histories_under(tx, [history.reference]))[history.reference]
    if history.first.source not in await RepeatingSources.load(tx) and entered_again(history, others):
        raise Conflict(Text("payments.entered_again", reference=history.reference))
    history = await _append(tx, history, "restored", account, reason, tx.today)
    await audit(tx, "payment.restored", account_id=account.id, **_details(history, reason))
    return history.last


def entered_again(history: PaymentHistory, others: Collection[PaymentHistory]) -> bool:
    """Tells whether a reversed payment's reference has since gone to another, which stands in its place."""
    return any(
        each.stands
        and each.first.id > history.last.id
        and sources_agree(each.first.source, history.first.source)
        for each in others
    )


async def undo_entries(tx: Transaction, *, entry_ids: Collection[int], reason: str) -> dict[int, Text]:
    """Undoes the payments and reversals that an import entered, so that a file can bring them again.

    Returns, by entry, what is in the way of those that later work has changed. They are left as they are.
    Give a few hundred at a time, the newest first.
    """
    reason = _begin(tx, reason)
    await lock_billing(tx)  # It locks cards in its own order, and would deadlock with a bill run.
    await lock_payments(tx)
    chosen = among(tx, ledger.c.id, entry_ids), ledger.c.kind.in_(("payment", "reversal"))
    waiting, left = defaultdict(list), Counter[int]()
    for entry in await select_entries(tx, *chosen):
        waiting[entry.reference or ""].append(entry)
        left[entry.payment_id or entry.id] += 1
    # A payment that came with its reversal leaves the money as it was, so there is nothing to tell.
    told = {payment_id for payment_id, count in left.items() if count % 2}
    obstacles = {}
    # Each turn takes the newest entry under each reference, since that one may be in the way of the others.
    while turn := {reference: own.pop(0) for reference, own in waiting.items() if own}:
        found, undoing = await histories_under(tx, turn.keys()), []
        for reference, entry in turn.items():
            history = next(each for each in found[reference] if entry in each.entries)
            left[history.first.id] -= 1
            if history.withdrawn or (entry.cause and entry not in history.reported_changes):
                continue
            if obstacle := await _obstacle(tx, history, entry, found[history.reference]):
                obstacles[entry.id] = obstacle
                continue
            undoing.append(
                history.next_entry(
                    "undone" if entry.cause else "withdrawn",
                    day=tx.today,
                    reason=reason,
                    change_reference=entry.change_reference,
                    told=history.first.id in told and not left[history.first.id],
                )
            )
        await post_entries(tx, undoing)
    return obstacles


async def _obstacle(
    tx: Transaction, history: PaymentHistory, entry: LedgerEntry, others: Collection[PaymentHistory]
) -> Text | None:
    if history.last.account_id != entry.account_id:
        card = (await account_by_id(tx, history.last.account_id)).card
        return Text("payments.now_on_card", reference=history.reference, card=card)
    if history.last.kind != entry.kind:
        key = "payments.since_restored" if history.stands else "payments.already_reversed"
        return Text(key, reference=history.reference)
    if not history.stands and any(
        each.amount == history.amount
        and each.first.day == history.first.day
        and entered_again(history, [each])
        for each in others
    ):
        return Text("payments.entered_again", reference=history.reference)
    return None


def _begin(tx: Transaction, reason: str) -> str:
    tx.actor.require("supervisor")
    return checked_text(reason, "reason")


async def _on_the_card(tx: Transaction, account: Account, entry_id: int) -> PaymentHistory:
    await lock_payments(tx, [account.id])
    history = await payment_history(tx, account_id=account.id, entry_id=entry_id)
    if history.last.account_id != account.id:
        card = (await account_by_id(tx, history.last.account_id)).card
        raise Conflict(Text("payments.now_on_card", reference=history.reference, card=card))
    return history


async def _standing(tx: Transaction, account: Account, entry_id: int) -> PaymentHistory:
    history = await _on_the_card(tx, account, entry_id)
    if not history.stands:
        raise Conflict(Text("payments.already_reversed", reference=history.reference))
    return history


async def _append(
    tx: Transaction, history: PaymentHistory, cause: Cause, account: Account, reason: str, day: date
) -> PaymentHistory:
    await post_entries(tx, [history.next_entry(cause, day=day, reason=reason, account_id=account.id)])
    return await payment_history(tx, account_id=history.first.account_id, entry_id=history.first.id)


def _details(history: PaymentHistory, reason: str) -> dict[str, Any]:
    return {"amount": history.amount, "reference": history.reference, "reason": reason}
