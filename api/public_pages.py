"""The frame of the few pages that anyone may open. They are in both languages, and are never indexed."""

from html import escape

from aiohttp import web

from core.runtime import Runtime

PRIVATE = {
    "Cache-Control": "no-store",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "X-Robots-Tag": "noindex, nofollow",
}
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'; frame-ancestors 'none'"
_PAGE = """<!doctype html>
<html lang="hy">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{issuer}</title>
<style>
body {{ margin: 0; padding: 1rem; background: #f4f6f9; font: 1.05rem/1.5 system-ui, sans-serif }}
main {{ max-width: 34rem; margin: 4vh auto; padding: 1.5rem; background: #fff; color: #1b2433 }}
main {{ overflow-wrap: anywhere }}
strong {{ border-bottom: 3px solid #f2a71b }}
section, form {{ margin-top: 1rem; border-top: 1px solid #d9dee6 }}
h1 {{ font-size: 1.25rem }}
h2 {{ font-size: 1.05rem }}
dt {{ color: #566174; font-size: 0.9rem }}
dd {{ margin: 0 0 0.5rem }}
label {{ display: block; margin: 1rem 0 0.4rem }}
input, button {{ box-sizing: border-box; width: 100%; margin-bottom: 0.5rem; padding: 0.6rem; font: inherit }}
.good {{ color: #17663a }}
.bad {{ color: #a3231b }}
</style>
<main><strong>{issuer}</strong>{body}</main>
</html>
"""


def public_page(runtime: Runtime, body: str, *, status: int = 200) -> web.Response:
    """Frames `body`, which is HTML whose text has been escaped."""
    return web.Response(
        status=status,
        text=_PAGE.format(issuer=escape(runtime.settings.utility_name), body=body),
        content_type="text/html",
        headers={**PRIVATE, "Content-Security-Policy": _POLICY},
    )
