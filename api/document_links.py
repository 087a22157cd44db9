"""Serving documents, and the page for a link that no longer works."""

from html import escape

from aiohttp import web

from api.public_pages import PRIVATE, public_page
from core.documents.render import Document, render_attachment
from core.refusals import Refusal
from core.runtime import Runtime
from core.services.messaging.document_links import LINK_HOURS, LINK_PATH, linked_document
from locales import LANGUAGES, Text


def add_document_links(app: web.Application, runtime: Runtime) -> None:
    async def open_link(request: web.Request) -> web.Response:
        async with runtime.read() as tx:
            # A phone may take the sentence's full stop for part of the link.
            linked = await linked_document(tx, secret=request.match_info["secret"].rstrip(".։"))
        if linked is None:
            return _gone(runtime, Text("document.expired", hours=LINK_HOURS))
        try:
            return document_response(await render_attachment(runtime, linked.attachment, linked.language))
        except Refusal as refusal:
            return _gone(runtime, refusal.text)

    app.router.add_get(LINK_PATH + "{secret}", open_link)


def document_response(document: Document) -> web.Response:
    headers = {**PRIVATE, "Content-Disposition": f'inline; filename="{document.filename}"'}
    return web.Response(body=document.content, content_type=document.media_type, headers=headers)


def _gone(runtime: Runtime, why: Text) -> web.Response:
    sections = "".join(
        f'<section lang="{language}"><h1>{escape(Text("document.gone").render(language))}</h1>'
        f"<p>{escape(why.render(language))}</p></section>"
        for language in LANGUAGES
    )
    return public_page(runtime, sections, status=404)
