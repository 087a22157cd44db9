"""A drawn document as an answer."""

from api.rest.shapes import File
from core.documents.render import render_attachment
from core.runtime import Runtime
from core.storage.attachments import Attachment
from locales import Language

PDF, PNG = ("application/pdf",), ("image/png",)


async def drawn(runtime: Runtime, attachment: Attachment, language: Language) -> File:
    document = await render_attachment(runtime, attachment, language)
    return File(document.filename, document.media_type, document.content)
