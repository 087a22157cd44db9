"""Handing a conversation back to the bot when either side has been silent for too long."""

from datetime import datetime, timedelta

from sqlalchemy import select

from core.services.conversations.notices import tell
from core.services.conversations.records import Conversation, end_conversation, lock_conversation_of
from core.services.policies.policy import Policy
from core.services.policies.values import policy_value
from core.services.staff.alerts import raise_alert
from core.storage.tables.conversations import conversations
from core.storage.transaction import Transaction
from locales import Text

# How long a customer has to answer when staff wrote first.
INVITATION_LASTS = timedelta(days=1)


async def after(tx: Transaction, minutes: Policy[int]) -> datetime:
    count = await policy_value(tx, minutes)
    return tx.now + timedelta(minutes=count)


def missed_alert_key(conversation: Conversation) -> str:
    return f"conversation-missed:{conversation.id}"


async def people_in_silence(tx: Transaction) -> list[int]:
    lapsed = select(conversations.c.person_id).where(conversations.c.lapses_at <= tx.now)
    return list((await tx.execute(lapsed)).scalars())


async def end_if_silent(tx: Transaction, person_id: int) -> bool:
    """Ends the person's conversation if its time has run out, and tells whether it did.

    A customer who was left waiting is offered a call back, and staff are alerted.
    """
    conversation = await lock_conversation_of(tx, person_id)
    if conversation is None or conversation.lapses_at is None or conversation.lapses_at > tx.now:
        return False
    if conversation.awaits_staff:
        await end_conversation(tx, conversation, "unanswered")
        await tell(tx, conversation, Text("live.told.unanswered"), "callback")
        await raise_alert(
            tx,
            key=missed_alert_key(conversation),
            text=Text("live.alert.missed", number=str(conversation.id)),
            role="agent",
            account_id=conversation.account_id,
        )
    else:
        await end_conversation(tx, conversation, "customer_silent")
        if conversation.state == "live":
            await tell(tx, conversation, Text("live.told.customer_silent"), "operator")
    return True
