"""Queuing e-mail, and what follows when a card's e-mail cannot be delivered."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta
from uuid import uuid4

from core.services.messaging.notifications import notify, notify_addresses
from core.services.staff.alerts import raise_alert
from core.storage.accounts import account_by_id
from core.storage.attachments import Attachment
from core.storage.bill_emails import bill_emails
from core.storage.outbox import Kind, Lane, Outgoing, enqueue, settle
from core.storage.transaction import Transaction
from locales import Language, Text

# How long a mail server that is away, or that keeps putting a message off, is waited for.
EMAIL_LIFETIME = timedelta(days=10)


def email(
    tx: Transaction,
    *,
    address: str,
    key: str,
    language: Language,
    subject: Text,
    body: Text | None = None,
    kind: Kind = "notice",
    lane: Lane = Lane.ANY_HOUR,
    lifetime: timedelta = EMAIL_LIFETIME,
    account_id: int | None = None,
    attachment: Attachment | None = None,
) -> Outgoing:
    """Builds an e-mail for the outbox. The first line of its text is the subject."""
    lines = [" ".join(subject.render(language).split()), *([body.render(language)] if body else [])]
    return Outgoing(
        channel="email",
        address=address,
        key=key,
        kind=kind,
        lane=lane,
        account_id=account_id,
        expires_at=tx.now + lifetime,
        language=language,
        text="\n".join(lines),
        attachment=attachment,
    )


def code_key(tx: Transaction) -> str:
    """Makes the key of an e-mail with a code. It ends in the chat of the customer who asks, if one does."""
    return f"code:{uuid4().hex}:{tx.actor.name if tx.actor.kind == 'customer' else ''}"


async def readdress_stale(tx: Transaction, messages: Sequence[Outgoing]) -> set[int]:
    """Drops the bills whose address was changed or stopped while they waited, and returns their ids.

    After a change the bill is queued for the new address.
    """
    bills = [(each, each.account_id) for each in messages if each.channel == "email" and each.account_id]
    present = await bill_emails(tx, {account_id for _, account_id in bills})
    stale = [
        (each, to)
        for each, account_id in bills
        if not (to := present.get(account_id)) or to.address != each.address
    ]
    await settle(tx, [(each.id, "dropped", "address_changed") for each, _ in stale])
    await enqueue(tx, [replace(each, address=to.address) for each, to in stale if to])
    return {each.id for each, _ in stale}


async def report_undelivered(tx: Transaction, endings: Sequence[tuple[Outgoing, str]]) -> None:
    """Alerts staff, and tells the holder, of each (message, reason) that is a bill which will never go.

    Of a code that is refused, it tells the customer who waits for it.
    """
    for message, reason in endings:
        if (message.channel, message.kind, reason) == ("email", "code", "rejected"):
            await _tell_code_refused(tx, message)
        if message.channel != "email" or not (bill := message.attachment):
            continue
        account = await account_by_id(tx, bill.account_id)
        key = f"undelivered:{message.key}"
        facts = {"card": account.card, "address": message.address, "month": bill.subject}
        alert = Text("mail.alert.undelivered", reason=Text(f"messages.reason.{reason}"), **facts)
        await raise_alert(tx, key=key, text=alert, role="agent", account_id=account.id)
        if reason == "rejected":  # Any other fault is the distributor's to mend.
            await notify(tx, account_id=account.id, key=key, text=Text("mail.told.refused", **facts))


async def _tell_code_refused(tx: Transaction, message: Outgoing) -> None:
    match (message.key or "").split(":", 3):
        case [_, _, channel, address]:
            text = Text("mail.told.code_refused", address=message.address)
            await notify_addresses(
                tx, [(f"undelivered:{message.id}", channel, address, message.language, text)]
            )
