"""Recording payments, each once however often it is reported (contract 8)."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import Decimal

from core.refusals import Refusal
from core.rules.months import Month
from core.services.billing.calculation.locks import lock_billing
from core.services.billing.ledger.payments import LedgerEntry
from core.services.billing.payments.histories import PaymentHistory, histories_under
from core.services.billing.payments.plausibility import Bounds, Claimed, doubts
from core.services.billing.payments.posting import NewEntry, lock_payments, post_entries
from core.services.billing.payments.receipts import send_receipt
from core.services.billing.payments.references import (
    Known,
    RepeatingSources,
    clash,
    days_agree,
    find_same,
    source_key,
    unknown_card_key,
)
from core.services.billing.payments.unmatched import (
    UnmatchedPayment,
    add_unmatched,
    decide_unmatched,
    open_unmatched,
    unmatched_under,
)
from core.services.validation import MAX_REFERENCE, check_amount, check_day, checked_text
from core.storage.accounts import Account
from core.storage.audit import audit
from core.storage.transaction import Transaction


@dataclass(frozen=True, slots=True)
class NewPayment:
    """A payment as it is reported.

    `card` is as a file wrote it. With no account, the payment goes to the unmatched list under that card.
    """

    reference: str
    account_id: int | None
    day: date
    amount: Decimal
    source: str | None = None
    purpose: str | None = None
    card: str = ""

    @property
    def known(self) -> Known:
        cards: list[int | str] = [self.account_id] if self.account_id else []
        if self.card:
            cards.append(unknown_card_key(self.card))
        return Known(self.source, cards, self.day, self.amount)


@dataclass(slots=True)
class Recorded:
    """What became of many reports. `added` includes the `unmatched`, and `refused` is by position."""

    added: int = 0
    unmatched: int = 0
    still_reversed: int = 0
    refused: dict[int, Refusal] = field(default_factory=dict)
    doubled: list[int] = field(default_factory=list)  # the positions that repeat a new one among them
    # For an undo: the stored payments that were reported again, and the unmatched ones as they were before.
    repeated_entry_ids: list[int] = field(default_factory=list)
    repeated_unmatched_ids: list[int] = field(default_factory=list)
    decided: list[UnmatchedPayment] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class PaymentPolicies:
    """The operator's choices, which a file reads once."""

    repeating: RepeatingSources
    bounds: Bounds

    @classmethod
    async def load(cls, tx: Transaction) -> "PaymentPolicies":
        return cls(await RepeatingSources.load(tx), await Bounds.load(tx))


async def record_payments(
    tx: Transaction, *, payments: Sequence[NewPayment], policies: PaymentPolicies | None = None
) -> Recorded:
    """Records many payments with a few queries. Those that are refused are left out.

    Call it inside `receipts_in_bulk`, or they bring no receipts.
    """
    tx.actor.require("agent")
    await lock_billing(tx)  # A file locks its cards in its own order, and would deadlock with a bill run.
    return await _record(tx, payments, policies or await PaymentPolicies.load(tx), confirmed=False)


async def record_payment(
    tx: Transaction,
    *,
    account: Account,
    reference: str,
    day: date,
    amount: Decimal,
    source: str | None = None,
    purpose: str | None = None,
    confirmed: bool = False,
    awaited: bool = False,
) -> LedgerEntry:
    """Records one payment, or finds it if it is known. A supervisor can confirm an odd amount or date.

    If the payer has just paid, the receipt is `awaited`, and goes within quiet hours too.
    """
    tx.actor.require("supervisor" if confirmed else "agent")
    source = checked_text(source or "", "source", limit=MAX_REFERENCE, required=False) or None
    purpose = checked_text(purpose or "", "purpose", required=False) or None
    payment = NewPayment(reference, account.id, day, amount, source, purpose)
    entry, is_new = await record_one(tx, _checked(payment, tx.today), confirmed=confirmed)
    if is_new:
        await send_receipt(tx, entry_id=entry.id, awaited=awaited)
    return entry


async def match_payment(
    tx: Transaction, *, unmatched_id: int, account: Account, reason: str = ""
) -> LedgerEntry:
    """Credits an unmatched payment to a card, as of the day that it was paid."""
    tx.actor.require("agent")
    reason = checked_text(reason, "reason", required=False)
    found = await open_unmatched(tx, unmatched_id)
    await decide_unmatched(tx, found, "matched", account_id=account.id, reason=reason or None)
    payment = NewPayment(found.reference, account.id, found.day, found.amount, found.source, found.purpose)
    entry, is_new = await record_one(tx, payment, confirmed=True)
    if is_new:
        await send_receipt(tx, entry_id=entry.id, awaited=False, at_any_age=True)
    return entry


async def record_one(tx: Transaction, payment: NewPayment, *, confirmed: bool) -> tuple[LedgerEntry, bool]:
    """Returns the payment's entry, and whether it is new. It is for the services beside this one."""
    recorded = await _record(tx, [payment], await PaymentPolicies.load(tx), confirmed=confirmed)
    if recorded.refused:
        raise recorded.refused[0]
    if recorded.added:
        details = {"amount": payment.amount, "reference": payment.reference}
        await audit(tx, "payment.recorded", account_id=payment.account_id, **details)
    under = (await histories_under(tx, [payment.reference]))[payment.reference]
    histories = [each for each in under if not each.withdrawn]
    place = find_same(payment.known, [_as_known(each) for each in histories])
    assert place is not None
    own = [each for each in histories[place].entries if each.account_id == payment.account_id]
    return next(each for each in reversed(own) if each.kind == "payment"), bool(recorded.added)


def _checked(payment: NewPayment, today: date) -> NewPayment:
    reference = checked_text(payment.reference, "reference", limit=MAX_REFERENCE)
    check_day(payment.day, "date", latest=today)
    check_amount(payment.amount)
    return payment if reference == payment.reference else replace(payment, reference=reference)


async def _record(
    tx: Transaction, payments: Sequence[NewPayment], policies: PaymentPolicies, *, confirmed: bool
) -> Recorded:
    recorded, sound = Recorded(), {}
    for position, payment in enumerate(payments):
        try:
            sound[position] = _checked(payment, tx.today)
        except Refusal as refusal:
            recorded.refused[position] = refusal
    await lock_payments(tx)
    new, corrected = await _sort_out(tx, sound, policies.repeating, recorded)
    if not confirmed:
        claimed = [Claimed(each.account_id, each.card, each.day, each.amount) for each in new.values()]
        positions = list(new)
        for place, doubt in (await doubts(tx, claimed, policies.bounds)).items():
            recorded.refused[positions[place]] = doubt
            del new[positions[place]]
    entries, unmatched = [], []
    for position, each in new.items():
        if position in corrected:
            recorded.decided.append(corrected[position])
            await decide_unmatched(
                tx, corrected[position], "matched", account_id=each.account_id, reason=None
            )
        if each.account_id:
            paid = each.day, Month.of(each.day), -each.amount
            entries.append(
                NewEntry(each.account_id, "payment", *paid, each.reference, each.source, each.purpose)
            )
        else:
            unmatched.append((each.reference, each.source, each.card, each.day, each.amount, each.purpose))
    await post_entries(tx, entries)
    await add_unmatched(tx, unmatched)
    recorded.added, recorded.unmatched = len(new), len(unmatched)
    return recorded


async def _sort_out(
    tx: Transaction, payments: dict[int, NewPayment], repeating: RepeatingSources, recorded: Recorded
) -> tuple[dict[int, NewPayment], dict[int, UnmatchedPayment]]:
    """Returns, by position, the new payments, and the unmatched ones that they give the right card to."""
    references = {each.reference for each in payments.values()}
    stored = {
        reference: [each for each in histories if not each.withdrawn]
        for reference, histories in (await histories_under(tx, references)).items()
    }
    known = {reference: list(map(_as_known, histories)) for reference, histories in stored.items()}
    listed = await unmatched_under(tx, references)
    new, corrected = {}, {}
    for position, payment in payments.items():
        this, repeats = payment.known, payment.source in repeating
        others = known.setdefault(payment.reference, [])
        unmatched = listed.get(payment.reference, [])
        if (same := find_same(this, others)) is not None:
            recorded.still_reversed += not others[same].stands
            if same >= len(histories := stored.get(payment.reference, [])):
                recorded.doubled.append(position)
            elif others[same].stands:
                recorded.repeated_entry_ids.append(histories[same].first.id)
            continue
        if unmatched and (same := find_same(this, list(map(_listed_as_known, unmatched)))) is not None:
            recorded.repeated_unmatched_ids.append(unmatched[same].id)
            continue
        righted = next((each for each in unmatched if _gives_the_card(payment, each, repeats)), None)
        rivals = [*others, *(_listed_as_known(each) for each in unmatched if each is not righted)]
        if refusal := clash(payment.reference, this, rivals, repeats=repeats):
            recorded.refused[position] = refusal
            continue
        if righted:
            corrected[position] = righted
            unmatched[unmatched.index(righted)] = replace(righted, status="matched")
        others.append(this)
        new[position] = payment
    return new, corrected


def _gives_the_card(payment: NewPayment, listed: UnmatchedPayment, repeats: bool) -> bool:
    """Tells whether a payment is one on the unmatched list, reported again with a card that exists."""
    if not (payment.account_id and listed.open and listed.amount == payment.amount):
        return False
    same_day = payment.day == listed.day if repeats else days_agree(payment.day, listed.day)
    return same_day and source_key(payment.source) == source_key(listed.source)


def _as_known(history: PaymentHistory) -> Known:
    return Known(history.first.source, history.account_ids, history.first.day, history.amount, history.stands)


def _listed_as_known(payment: UnmatchedPayment) -> Known:
    # Once matched, it is its ledger entry that holds the reference.
    stands = payment.open or payment.status == "advance"
    return Known(payment.source, (unknown_card_key(payment.card),), payment.day, payment.amount, stands)
