"""What was said in a conversation, by the customer, the bot and staff. Lines are only ever added."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cache

from sqlalchemy import insert, select, true

from core.actors import SYSTEM
from core.services.identity.people import Person
from core.services.messaging.messages import latest_with
from core.services.messaging.required_notices import Delivery, deliveries_of
from core.services.photos.files import SentFile, files_of_lines, open_file
from core.storage.attachments import Attachment
from core.storage.changes import announce
from core.storage.queues import storable
from core.storage.tables.conversations import conversation_lines, conversations, sent_files
from core.storage.transaction import Transaction
from locales import LANGUAGES, Text
from locales.catalogues import catalogue

_HISTORY_LINES, _HISTORY_AGE = 20, timedelta(days=7)
_LINE = conversation_lines.c


@dataclass(frozen=True, slots=True)
class Line:
    id: int
    at: datetime
    kind: str  # customer, bot or staff for words; any other says what happened
    actor: str
    text: str
    files: list[SentFile]
    delivery: Delivery | None  # of staff's words

    @property
    def description(self) -> Text:
        return Text(f"live.line.{self.kind}")

    @property
    def stands_for(self) -> Text | None:
        """What was sent, if it had no words. The line names it in brackets, in the customer's language."""
        return None if self.kind == "staff" else _placeholders().get(self.text)


@cache
def _placeholders() -> dict[str, Text]:
    return {
        f"[{Text(key).render(language)}]": Text(key)
        for language in LANGUAGES
        for key, _ in catalogue(language, "messages")
        if key.startswith("messages.kind.")
    }


def line_key(line_id: int) -> str:
    """Returns the key under which a line is in the outbox."""
    return f"conversation-line:{line_id}"


async def add_line(tx: Transaction, conversation_id: int, kind: str, text: str = "") -> int:
    actor = SYSTEM if kind == "bot" else tx.actor
    row = {"conversation_id": conversation_id, "at": tx.now, "kind": kind, "actor": str(actor)}
    announce(tx, f"conversation:{conversation_id}")
    return int(
        await tx.scalar(insert(conversation_lines).values(**row, text=storable(text)).returning(_LINE.id))
    )


async def copy_history(tx: Transaction, conversation_id: int, person: Person) -> None:
    """Begins a conversation with what the person and the bot have lately said, codes hidden."""
    earlier = await latest_with(
        tx,
        address=person.address,
        account_ids=[account.id for account in person.accounts],
        since=tx.now - _HISTORY_AGE,
        limit=_HISTORY_LINES,
    )
    rows = [
        {
            "conversation_id": conversation_id,
            "at": message.at,
            "kind": "customer" if message.direction == "in" else "bot",
            "actor": str(person.actor if message.direction == "in" else SYSTEM),
            "text": message.text or f"[{message.kind_label.render(person.reads)}]",
        }
        for message in earlier
    ]
    if rows:
        await tx.execute(insert(conversation_lines), rows)


async def file_sent_by_staff(tx: Transaction, attachment: Attachment) -> tuple[SentFile, bytes]:
    """Returns the file of an attachment, if staff sent it in a conversation about the attachment's card."""
    file_id = int(attachment.subject) if re.fullmatch("[0-9]{1,18}", attachment.subject) else 0
    sent = select(sent_files.c.id).select_from(sent_files.join(conversation_lines).join(conversations))
    about = conversations.c.account_id == attachment.account_id if attachment.account_id else true()
    found = await tx.scalar(sent.where(sent_files.c.id == file_id, _LINE.kind == "staff", about))
    return await open_file(tx, file_id=found or 0)


async def transcript(
    tx: Transaction, *, conversation_id: int, after_id: int | None = None, limit: int | None = None
) -> list[Line]:
    """Returns a conversation's lines, oldest first."""
    tx.actor.require("agent")
    query = select(conversation_lines).where(
        _LINE.conversation_id == conversation_id, _LINE.id > (after_id or 0)
    )
    rows = (await tx.execute(query.order_by(_LINE.id).limit(limit))).all()
    files = await files_of_lines(tx, [row.id for row in rows])
    sent = await deliveries_of(tx, [line_key(row.id) for row in rows if row.kind == "staff"])
    return [
        Line(row.id, row.at, row.kind, row.actor, row.text, files.get(row.id, []), sent.get(line_key(row.id)))
        for row in rows
    ]
