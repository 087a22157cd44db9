"""Sending a receipt, with the new balance, for each payment that comes in."""

from collections.abc import AsyncIterator, Collection
from contextlib import asynccontextmanager
from datetime import timedelta

from sqlalchemy import ColumnElement, exists, func, select

from core.services.billing.calculation.locks import lock_billing
from core.services.billing.ledger.balances import Owed, owed_by_card
from core.services.billing.ledger.history import WAS_OFFSET
from core.services.billing.ledger.payments import STANDING
from core.services.messaging.notifications import Notification, notify_each, notify_many
from core.services.policies.subjects.paying import RECEIPT_DAYS, RECEIPTS_BY_SMS
from core.services.policies.values import policy_value
from core.storage.outbox import known_keys, supersede
from core.storage.tables.accounts import accounts
from core.storage.tables.books import ledger
from core.storage.tables.people import links
from core.storage.transaction import Transaction
from locales import Text

_AT_ONCE = 2000
_STALE_AFTER = timedelta(days=3)
_ENTRY = ledger.c


async def send_receipt(tx: Transaction, *, entry_id: int, awaited: bool, at_any_age: bool = False) -> None:
    """Queues one payment's receipt. One that the payer has `awaited` goes within quiet hours too."""
    recent = () if at_any_age else (await _recent(tx),)
    receipts = await _receipts(tx, _ENTRY.id == entry_id, *recent, quiet_hours=not awaited)
    await notify_each(tx, list(receipts.values()))


@asynccontextmanager
async def receipts_in_bulk(tx: Transaction) -> AsyncIterator[None]:
    """Queues, on leaving, the receipts for the recent payments that were entered inside it.

    Only then is each card's balance final, and is it known which payments the same file took back.
    """
    await lock_billing(tx)
    await tx.lock("payments")  # So every later payment in the ledger is one of these.
    after_id = await tx.scalar(select(func.max(_ENTRY.id))) or 0
    yield
    recent = await _recent(tx)
    while receipts := await _receipts(tx, _ENTRY.id > after_id, recent):
        await notify_many(tx, list(receipts.values()))
        after_id = max(receipts)


async def withdraw_receipts(tx: Transaction, entry_ids: Collection[int]) -> None:
    """Stops the receipts of these reversed payments, if they have not gone yet."""
    if entry_ids and (queued := await known_keys(tx, [_key(each) for each in entry_ids])):
        await supersede(tx, queued)


async def _recent(tx: Transaction) -> ColumnElement[bool]:
    days = await policy_value(tx, RECEIPT_DAYS)
    recent: ColumnElement[bool] = _ENTRY.day >= tx.today - timedelta(days=days)
    return recent


async def _receipts(
    tx: Transaction, *chosen: ColumnElement[bool], quiet_hours: bool = True
) -> dict[int, Notification]:
    """Returns, by entry, the first receipts of the chosen payments that somebody can be sent."""
    query = (
        select(_ENTRY.id, _ENTRY.account_id, _ENTRY.day, _ENTRY.amount, _ENTRY.source, _ENTRY.reference)
        .add_columns(accounts.c.card)
        .join_from(ledger, accounts)
        .where(*chosen, _ENTRY.kind == "payment", _ENTRY.payment_id.is_(None), STANDING, ~WAS_OFFSET)
    )
    if not (by_sms := await policy_value(tx, RECEIPTS_BY_SMS)):
        query = query.where(exists().where(links.c.account_id == _ENTRY.account_id))
    if not (rows := (await tx.execute(query.order_by(_ENTRY.id).limit(_AT_ONCE))).all()):
        return {}
    owed = await owed_by_card(tx, account_ids={row.account_id for row in rows})
    receipts = {}
    for row in rows:
        facts = {"card": row.card, "amount": -row.amount, "day": row.day}
        number = ", ".join(filter(None, [row.source, row.reference]))
        receipts[row.id] = Notification(
            account_id=row.account_id,
            key=_key(row.id),
            text=Text("paying.receipt", number=number, balance=_balance(owed[row.account_id]), **facts),
            expires_at=tx.now + _STALE_AFTER,
            quiet_hours=quiet_hours,
            by_sms=by_sms,
        )
    return receipts


def _balance(owed: Owed) -> Text:
    if owed.to_pay:
        return Text("paying.receipt.left", amount=owed.to_pay)
    if owed.deposit:
        return Text("paying.receipt.in_credit", amount=owed.deposit)
    return Text("payments.told.settled")


def _key(entry_id: int) -> str:
    return f"receipt:{entry_id}"
