"""Serving documents, and the page for a link that no longer works."""

from html import escape

from aiohttp import web

from core.documents.render import Document, render_attachment
from core.refusals import Refusal
from core.runtime import Runtime
from core.services.messaging.document_links import LINK_HOURS, LINK_PATH, linked_document
from locales import LANGUAGES, Text

_PRIVATE = {
    "Cache-Control": "no-store",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "X-Robots-Tag": "noindex, nofollow",
}
_PAGE = """<!doctype html>
<html lang="hy">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{issuer}</title>
<style>
body {{ margin: 0; padding: 1rem; background: #f4f6f9; font: 1.05rem/1.5 system-ui, sans-serif }}
main {{ max-width: 30rem; margin: 8vh auto; padding: 1.5rem; background: #fff; color: #1b2433 }}
strong {{ border-bottom: 3px solid #f2a71b }}
section {{ margin-top: 1rem; border-top: 1px solid #d9dee6 }}
h1 {{ font-size: 1.25rem }}
</style>
<main><strong>{issuer}</strong>{sections}</main>
</html>
"""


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
    headers = {**_PRIVATE, "Content-Disposition": f'inline; filename="{document.filename}"'}
    return web.Response(body=document.content, content_type=document.media_type, headers=headers)


def _gone(runtime: Runtime, why: Text) -> web.Response:
    sections = "".join(
        f'<section lang="{language}"><h1>{escape(Text("document.gone").render(language))}</h1>'
        f"<p>{escape(why.render(language))}</p></section>"
        for language in LANGUAGES
    )
    return web.Response(
        status=404,
        text=_PAGE.format(issuer=escape(runtime.settings.utility_name), sections=sections),
        content_type="text/html",
        headers={**_PRIVATE, "Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'"},
    )
