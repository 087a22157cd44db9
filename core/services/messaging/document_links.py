"""Short-lived links by which an SMS customer opens a document."""

import hashlib
import secrets
import string
from collections.abc import Collection
from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import delete, insert, select

from core.storage.attachments import Attachment
from core.storage.stored import among
from core.storage.tables.document_links import document_links
from core.storage.transaction import Transaction
from locales import Language, Text

LINK_PATH = "/d/"
LINK_HOURS = 24
# 131 bits. No dash or underscore, which phones leave off the end of a link.
_SECRET_LENGTH = 22
_ALPHABET = string.ascii_letters + string.digits
_SWEPT_AT_A_TIME = 10


@dataclass(frozen=True, slots=True)
class LinkedDocument:
    attachment: Attachment
    language: Language


async def document_link(tx: Transaction, attachment: Attachment, language: Language) -> str | None:
    """Makes a new link to a document, or returns None where no public URL is set."""
    if not tx.settings.public_url:
        return None
    link = document_links.c
    lapsed = select(link.digest).where(link.expires_at <= tx.now).limit(_SWEPT_AT_A_TIME)
    await tx.execute(delete(document_links).where(link.digest.in_(lapsed.with_for_update(skip_locked=True))))
    secret = "".join(secrets.choice(_ALPHABET) for _ in range(_SECRET_LENGTH))
    await tx.execute(
        insert(document_links).values(
            digest=_digest(secret),
            account_id=attachment.account_id or None,
            kind=attachment.kind,
            subject=attachment.subject,
            language=language,
            expires_at=tx.now + timedelta(hours=LINK_HOURS),
        )
    )
    return f"{tx.settings.public_url.rstrip('/')}{LINK_PATH}{secret}"


async def document_by_sms(tx: Transaction, attachment: Attachment, language: Language) -> Text:
    """Returns what an SMS says in place of a file: a new link, or how else to get it."""
    if url := await document_link(tx, attachment, language):
        return Text("document.link", url=url, hours=LINK_HOURS)
    return Text("document.no_link")


async def linked_document(tx: Transaction, *, secret: str) -> LinkedDocument | None:
    """Returns the document behind a link.

    It is None alike for a link that has expired and for one that never was.
    """
    link = document_links.c
    live = select(document_links).where(link.digest == _digest(secret), link.expires_at > tx.now)
    row = (await tx.execute(live)).first()
    return (
        LinkedDocument(Attachment(row.kind, row.account_id or 0, row.subject), row.language) if row else None
    )


async def end_document_links(tx: Transaction, account_ids: Collection[int]) -> None:
    """Ends every link to these cards' documents, when someone who may have one loses the card."""
    await tx.execute(delete(document_links).where(among(tx, document_links.c.account_id, account_ids)))


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
