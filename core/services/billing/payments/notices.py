"""Telling customers that a payment was reversed, moved or restored."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from sqlalchemy import func, select

from core.services.billing.ledger.balances import owed_by_card
from core.services.billing.ledger.payments import STANDING, Cause
from core.services.messaging.notifications import Notification, notify, notify_many
from core.storage.stored import among
from core.storage.tables.accounts import accounts
from core.storage.tables.books import ledger
from core.storage.transaction import Transaction
from locales import Text


class Change(NamedTuple):
    account_id: int
    reverses_id: int
    cause: Cause
    paid_on: date
    added_to_debt: Decimal


async def tell_of_changes(tx: Transaction, changes: Sequence[Change]) -> None:
    """Sends each card a notice of its change and of what is now to pay, even after STOP.

    The reason stays with staff, since it may name another customer.
    """
    if not changes:
        return
    ids = {change.account_id for change in changes}
    owed = await owed_by_card(tx, account_ids=ids)
    named = select(accounts.c.id, accounts.c.card).where(among(tx, accounts.c.id, ids))
    cards = dict((await tx.execute(named)).all())
    entry = ledger.c
    refunds = select(entry.account_id, func.max(entry.day)).where(
        among(tx, entry.account_id, ids), entry.kind == "refund", STANDING
    )
    refunded_on = dict((await tx.execute(refunds.group_by(entry.account_id))).all())
    notices = []
    for account_id, reverses_id, cause, paid_on, added in changes:
        facts = {"card": cards[account_id], "day": paid_on, "amount": abs(added)}
        if added < 0:
            sentences = [
                Text("payments.told.moved_in" if cause == "moved" else "payments.told.restored", **facts)
            ]
        else:
            sentences = [
                Text("payments.told.reversed" if cause == "reversed" else "payments.told.mistaken", **facts)
            ]
        to_pay = owed[account_id].to_pay
        sentences.append(
            Text("payments.told.to_pay", amount=to_pay) if to_pay else Text("payments.told.settled")
        )
        if added > 0 and to_pay and refunded_on.get(account_id, date.min) >= paid_on:
            sentences.append(Text("payments.told.refund_owed", day=refunded_on[account_id]))
        if added > 0:
            sentences.append(Text("payments.told.if_wrong"))
        text = Text("payments.told.whole", sentences=sentences)
        notices.append(Notification(account_id=account_id, key=f"payment-change:{reverses_id}", text=text))
    if len(notices) > 1:
        await notify_many(tx, notices)
    else:
        await notify(tx, account_id=notices[0].account_id, key=notices[0].key, text=notices[0].text)
