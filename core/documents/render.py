"""Turning an attachment into a file.

A kind of document is a module of that name in `core.documents.kinds`, with
`async def draft(tx, *, account, subject) -> Draft`.
"""

import importlib
import pkgutil
import re
from dataclasses import dataclass
from functools import cache

import core.documents.kinds
from core.documents.draft import Draft
from core.documents.typesetting import typeset
from core.refusals import NotFound, Refusal
from core.runtime import Runtime
from core.services.conversations.lines import file_sent_by_staff
from core.storage.accounts import account_by_id
from core.storage.attachments import SENT_FILE, Attachment
from locales import Language, Text

_MEDIA_TYPES = {"pdf": "application/pdf", "png": "image/png"}


@dataclass(frozen=True, slots=True)
class Document:
    filename: str  # safe in a header: ASCII letters, digits, dashes and the ending
    media_type: str
    content: bytes


@cache
def document_kinds() -> frozenset[str]:
    return frozenset(module.name for module in pkgutil.iter_modules(core.documents.kinds.__path__))


async def render_attachment(runtime: Runtime, attachment: Attachment, language: Language) -> Document:
    """Draws an attachment as a PDF or a picture.

    Call it outside any transaction. It refuses a subject that the card does not have.
    """
    if attachment.kind == SENT_FILE:
        async with runtime.read() as tx:
            file, content = await file_sent_by_staff(tx, attachment)
        return Document(file.filename, file.media_type, content)
    return await render_draft(runtime, await draft_of(runtime, attachment), language)


async def render_or_excuse(runtime: Runtime, attachment: Attachment, language: Language) -> Document | Text:
    """Draws an attachment, or returns the words of the refusal, which can cross between processes."""
    try:
        return await render_attachment(runtime, attachment, language)
    except Refusal as refusal:
        return refusal.text


async def draft_of(runtime: Runtime, attachment: Attachment) -> Draft:
    if attachment.kind not in document_kinds():
        raise NotFound(Text("document.no_such_kind", kinds=sorted(document_kinds())), field="kind")
    kind = importlib.import_module(f"core.documents.kinds.{attachment.kind}")
    async with runtime.read() as tx:
        account = await account_by_id(tx, attachment.account_id)
        draft: Draft = await kind.draft(tx, account=account, subject=attachment.subject)
    return draft


async def render_draft(runtime: Runtime, draft: Draft, language: Language) -> Document:
    issuer = runtime.settings.utility_name
    content = await typeset(draft, language=language, issuer=issuer, at=runtime.clock.now())
    name = re.sub(r"[^A-Za-z0-9]+", "-", draft.name).strip("-")
    return Document(f"{name}.{draft.format}", _MEDIA_TYPES[draft.format], content)
