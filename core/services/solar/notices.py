"""Telling applicants and members what has happened. None of it is a reminder that STOP would end."""

from collections.abc import Sequence
from datetime import datetime

from core.services.messaging.notifications import notify
from core.services.messaging.required_notices import require_delivery
from core.storage.accounts import account_by_id
from core.storage.attachments import Attachment
from core.storage.transaction import Transaction
from locales import Text


async def tell(
    tx: Transaction,
    account_id: int,
    key: str,
    text: Text,
    *,
    commands: Sequence[str] = (),
    attachment: Attachment | None = None,
    expires_at: datetime | None = None,
    answers_case_id: int | None = None,
) -> bool:
    """Sends a card a solar notice, once for each key. Each of `commands` becomes a button for that card."""
    card = (await account_by_id(tx, account_id)).card
    key = f"solar:{key}:{card}"
    queued = await notify(
        tx,
        account_id=account_id,
        key=key,
        text=text,
        buttons=[(Text(f"solar.button.{command}"), f"cmd:{card} {command}") for command in commands],
        attachment=attachment,
        expires_at=expires_at,
    )
    if answers_case_id:
        await require_delivery(tx, key=key, case_id=answers_case_id)
    return queued


def in_chat(tx: Transaction) -> bool:
    """Tells whether the actor is a customer.

    What a customer does in the chat is answered there, and needs no notice.
    """
    return tx.actor.kind == "customer"
