"""Sending a conversation's words to the customer."""

from collections.abc import Sequence
from datetime import timedelta

from core.services.conversations.lines import add_line, line_key
from core.services.conversations.records import Conversation
from core.storage.attachments import Attachment
from core.storage.outbox import Outgoing, enqueue
from core.storage.transaction import Transaction
from locales import Text

_STALE_AFTER = timedelta(days=1)


async def send_line(
    tx: Transaction,
    conversation: Conversation,
    line_id: int,
    text: Text,
    *,
    commands: Sequence[str] = (),
    attachment: Attachment | None = None,
) -> None:
    """Queues a line in the lane of the bot's own replies, so that the two keep their order."""
    language, sms = conversation.language, conversation.channel == "sms"
    buttons = [[(Text(f"live.button.{command}").render(language), f"cmd:{command}")] for command in commands]
    message = Outgoing(
        channel=conversation.channel,
        address=conversation.address,
        key=line_key(line_id),
        language=language,
        text=text.render(language, sms=sms),
        buttons=() if sms else buttons,
        attachment=attachment,
        expires_at=tx.now + _STALE_AFTER,
    )
    await enqueue(tx, [message])


async def tell(tx: Transaction, conversation: Conversation, text: Text, *commands: str) -> None:
    """Tells the customer, in the bot's voice, what has become of the conversation."""
    words = text.render(conversation.language, sms=conversation.channel == "sms")
    await send_line(
        tx, conversation, await add_line(tx, conversation.id, "bot", words), text, commands=commands
    )
