"""The list of payments whose card is unknown. They are in no balance until staff match them."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Literal

from sqlalchemy import ColumnElement, func, select, update

from core.formats.case_numbers import case_number
from core.refusals import Conflict, NotFound
from core.rules.units import to_luma
from core.services.billing.payments.posting import lock_payments
from core.services.validation import checked_text
from core.storage.audit import audit
from core.storage.tables.accounts import accounts
from core.storage.tables.unmatched_payments import unmatched_payments
from core.storage.transaction import Transaction
from locales import Text

Status = Literal["waiting", "set_aside", "matched", "advance", "reversed", "withdrawn"]

_ROW = unmatched_payments.c
_REPORTED = ("reference", "source", "card", "day", "amount", "purpose")


@dataclass(frozen=True, slots=True)
class UnmatchedPayment:
    """A payment with the card that the bank wrote. `account_id` is set once it is matched."""

    id: int
    reference: str
    source: str | None
    card: str
    day: date
    amount: Decimal
    purpose: str | None
    status: Status
    account_id: int | None
    case_id: int | None
    reason: str | None
    matched_card: str | None

    @property
    def open(self) -> bool:
        """Whether it can still be matched."""
        return self.status in ("waiting", "set_aside")

    @property
    def connection(self) -> str | None:
        """The number of the connection whose advance it is."""
        return case_number(self.case_id) if self.case_id else None


async def add_unmatched(
    tx: Transaction, payments: Sequence[tuple[str, str | None, str, date, Decimal, str | None]]
) -> None:
    """Lists each (reference, source, card, day, amount, purpose). The caller holds the lock."""
    entered = "waiting", tx.now, str(tx.actor)
    rows = [(*each[:4], to_luma(each[4]), each[5], *entered) for each in payments]
    await tx.bulk_insert(unmatched_payments, (*_REPORTED, "status", "entered_at", "entered_by"), rows)


async def list_unmatched(
    tx: Transaction, *, status: Status = "waiting", after_id: int = 0, limit: int = 50
) -> list[UnmatchedPayment]:
    """Returns a page of the list, oldest first."""
    return await _select(tx, _ROW.status == status, _ROW.id > after_id, limit=limit)


async def count_unmatched(tx: Transaction) -> int:
    return int(await tx.scalar(select(func.count()).where(_ROW.status == "waiting")))


async def unmatched_under(tx: Transaction, references: Collection[str]) -> dict[str, list[UnmatchedPayment]]:
    """Returns, by reference, all that were ever on the list, but for those whose import was undone."""
    found = defaultdict(list)
    if await tx.scalar(select(_ROW.id).limit(1)):
        for payment in await _select(tx, _ROW.reference.in_(references), _ROW.status != "withdrawn"):
            found[payment.reference].append(payment)
    return found


async def open_unmatched(tx: Transaction, unmatched_id: int) -> UnmatchedPayment:
    """Locks and returns a payment that can still be matched, and refuses any other."""
    await lock_payments(tx)
    if not (found := await _select(tx, _ROW.id == unmatched_id)):
        raise NotFound(Text("payments.no_such_payment"), field="unmatched_id")
    if not found[0].open:
        raise Conflict(Text(f"payments.unmatched.already_{found[0].status}"))
    return found[0]


async def set_aside_unmatched(tx: Transaction, *, unmatched_id: int, reason: str) -> UnmatchedPayment:
    """Takes a payment off the waiting list, such as one for another utility. It can still be matched."""
    tx.actor.require("agent")
    reason = checked_text(reason, "reason")
    return await decide_unmatched(tx, await open_unmatched(tx, unmatched_id), "set_aside", reason=reason)


async def decide_unmatched(
    tx: Transaction,
    payment: UnmatchedPayment,
    status: Status,
    *,
    reason: str | None,
    account_id: int | None = None,
    case_id: int | None = None,
) -> UnmatchedPayment:
    """Stores what became of a payment. It is for the services beside this one, which hold the lock."""
    decided = update(unmatched_payments).where(_ROW.id == payment.id)
    await tx.execute(decided.values(status=status, reason=reason, account_id=account_id, case_id=case_id))
    details = {"reference": payment.reference, "amount": payment.amount, "reason": reason}
    await audit(tx, f"unmatched_payment.{status}", account_id=account_id, **details)
    return (await _select(tx, _ROW.id == payment.id))[0]


async def release_advance(tx: Transaction, *, case_id: int, reference: str, reason: str) -> None:
    """Puts a payment back on the waiting list, now that its connection no longer counts it."""
    for each in await _select(tx, _ROW.reference == reference, _ROW.case_id == case_id):
        await decide_unmatched(tx, each, "waiting", reason=reason)


async def _select(
    tx: Transaction, *conditions: ColumnElement[bool], limit: int | None = None
) -> list[UnmatchedPayment]:
    own = (_ROW[name] for name in UnmatchedPayment.__match_args__[:-1])
    query = select(*own, accounts.c.card).outerjoin_from(unmatched_payments, accounts).where(*conditions)
    return [UnmatchedPayment(*row) for row in await tx.execute(query.order_by(_ROW.id).limit(limit))]
