"""Reversals as a bank reports them: by the reference of the payment, or of a reversal, that it takes back."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from sqlalchemy import select

from core.refusals import Conflict, NotFound, Refusal
from core.services.billing.payments.histories import PaymentHistory, histories_under
from core.services.billing.payments.posting import NewEntry, lock_payments, post_entries
from core.services.billing.payments.recording import Recorded
from core.services.billing.payments.references import days_agree, source_key, sources_agree, unknown_card_key
from core.services.billing.payments.reversals import entered_again
from core.services.billing.payments.unmatched import UnmatchedPayment, decide_unmatched, unmatched_under
from core.storage.stored import among
from core.storage.tables.books import ledger
from core.storage.transaction import Transaction
from locales import Text


@dataclass(frozen=True, slots=True)
class BankReversal:
    """A bank's word that it took back `reverses`. `card` is as written, and `amount` is positive."""

    reference: str
    reverses: str
    account_id: int | None
    card: str
    day: date
    amount: Decimal
    source: str | None
    reason: str | None


async def record_reversals(tx: Transaction, *, reversals: Sequence[BankReversal]) -> Recorded:
    """Records many reversals, each once however often it is reported, and in whatever order they come."""
    tx.actor.require("supervisor")
    await lock_payments(tx)
    recorded = Recorded()
    waiting = dict(sorted(enumerate(reversals), key=lambda pair: pair[1].day))
    # A round changes a payment once. What it refuses may depend on that change, and is tried again.
    while waiting:
        settled = await _round(tx, waiting, recorded)
        waiting = {position: each for position, each in waiting.items() if position not in settled}
        if not settled:
            break
    return recorded


async def _round(tx: Transaction, waiting: dict[int, BankReversal], recorded: Recorded) -> set[int]:
    named = {each.reverses for each in waiting.values()}
    entry = ledger.c
    ids = {each.account_id for each in waiting.values() if each.account_id}
    changed = select(entry.change_reference, entry.reference).where(
        among(tx, entry.account_id, ids), entry.change_reference.in_(named)
    )
    pairs = set((await tx.execute(changed)).all())
    histories = await histories_under(tx, named | {reference for _, reference in pairs})
    listed = await unmatched_under(tx, named)
    entries: list[NewEntry] = []
    touched, settled = set[str](), set[int]()
    recorded.refused.clear()
    for position, reversal in waiting.items():
        references = {reversal.reverses, *(own for change, own in pairs if change == reversal.reverses)}
        if references & touched:
            continue
        known = [each for reference in references for each in histories[reference] if not each.withdrawn]
        try:
            change = _change(reversal, known, listed[reversal.reverses])
        except Refusal as refusal:
            recorded.refused[position] = refusal
            continue
        settled.add(position)
        if change:
            touched |= references
            recorded.added += 1
            if isinstance(change, NewEntry):
                entries.append(change)
            else:
                recorded.decided.append(change)
                await decide_unmatched(tx, change, "reversed", reason=reversal.reason)
    await post_entries(tx, entries)
    return settled


def _change(
    reversal: BankReversal, histories: Sequence[PaymentHistory], listed: Sequence[UnmatchedPayment]
) -> NewEntry | UnmatchedPayment | None:
    """Returns the entry to post or the unmatched payment to strike out, or None if it is done already."""
    for each in reversed(listed):
        same = (unknown_card_key(each.card), each.amount) == (
            unknown_card_key(reversal.card),
            reversal.amount,
        )
        if same and sources_agree(each.source, reversal.source) and each.day <= reversal.day:
            if each.connection:
                held = Text("connection.holds_payment", reference=each.reference, number=each.connection)
                raise Conflict(held, field="reverses")
            if each.status != "matched":
                return each if each.open else None
            reversal = replace(reversal, account_id=each.account_id)
            break
    fitting = _fitting(reversal, histories)
    for history in fitting:
        for change in history.reported_changes:
            # A restored payment has its own date, not the row's.
            if change.change_reference == reversal.reference and (
                change.kind == "payment" or days_agree(change.day, reversal.day)
            ):
                return None
    if payments := [each for each in fitting if each.reference == reversal.reverses]:
        return _reversing(reversal, payments)
    for history in fitting:
        if history.last.change_reference == reversal.reverses and not history.stands:
            if entered_again(history, histories):
                raise Conflict(Text("payments.entered_again", reference=history.reference), field="reverses")
            return history.next_entry(
                "restored", day=reversal.day, reason=reversal.reason, change_reference=reversal.reference
            )
    if all(history.stands for history in fitting):
        return None
    raise Conflict(Text("payments.already_reversed", reference=reversal.reverses), field="reverses")


def _fitting(reversal: BankReversal, histories: Sequence[PaymentHistory]) -> list[PaymentHistory]:
    """Returns the payments that a reversal can mean, or refuses it with the first thing that differs."""
    reference = reversal.reverses
    found = [
        each for each in histories if each.amount > 0 and sources_agree(each.first.source, reversal.source)
    ]
    if not found:
        raise NotFound(Text("payments.reversal.unknown", reference=reference), field="reverses")
    if not (found := [each for each in found if reversal.account_id in each.account_ids]):
        raise Conflict(Text("payments.reversal.other_card", reference=reference), field="card")
    if not (fitting := [each for each in found if each.amount == reversal.amount]):
        other = Text("payments.reversal.other_amount", reference=reference, amount=found[-1].amount)
        raise Conflict(other, field="amount")
    return fitting


def _reversing(reversal: BankReversal, payments: Sequence[PaymentHistory]) -> NewEntry | None:
    reference = reversal.reverses
    earlier = [each for each in payments if each.first.day <= reversal.day]
    if not earlier:
        early = Text("payments.reversal.too_early", reference=reference, day=payments[0].first.day)
        raise Conflict(early, field="date")
    if len({source_key(each.first.source) for each in earlier if each.first.source}) > 1:
        raise Conflict(Text("payments.reversal.which_source", reference=reference), field="source")
    # Where a source repeats references, it means the latest payment before it.
    for history in sorted(earlier, key=lambda each: (each.first.day, each.first.id), reverse=True):
        if history.stands:
            return history.next_entry(
                "reversed", day=reversal.day, reason=reversal.reason, change_reference=reversal.reference
            )
        if not history.last.change_reference:
            return None  # Staff reversed it before the file came.
    raise Conflict(Text("payments.already_reversed", reference=reference), field="reverses")
