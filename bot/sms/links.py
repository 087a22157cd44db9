"""An SMS carries no file, only a link to it."""

from core.runtime import Runtime
from core.services.messaging.document_links import document_by_sms
from core.storage.outbox import Outgoing


async def text_with_link(runtime: Runtime, message: Outgoing) -> str:
    """Returns the SMS's text, with a link to its attachment if it has one.

    The link is made as the message leaves, so that its lifetime is not spent in the queue.
    """
    if message.attachment is None or not runtime.settings.public_url:
        return message.text
    async with runtime.write() as tx:
        link = await document_by_sms(tx, message.attachment, message.language)
    return f"{message.text}\n{link.render(message.language, sms=True)}"
