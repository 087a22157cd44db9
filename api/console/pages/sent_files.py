"""Playing and opening the voice notes and documents of cases and conversations."""

from aiohttp import web

from api.console.routes import Pages
from api.console.visit import Visit
from core.services.photos.files import open_file

pages = Pages()

# A browser that is made to show the file runs nothing in it.
_POLICY = "default-src 'none'; media-src 'self'; img-src 'self'; frame-ancestors 'none'; sandbox"


@pages.download("/files/{file}", role="agent")
async def sent_file(visit: Visit) -> web.Response:
    """Serves a file, or the part of it that a player asks for. Only a picture is shown in place."""
    async with visit.runtime.read(visit.actor) as tx:
        file, content = await open_file(tx, file_id=visit.path.whole("file"))
    shown = "inline" if file.kind == "image" else "attachment"
    headers = {
        "Content-Disposition": f'{shown}; filename="{file.filename}"',
        "Content-Security-Policy": _POLICY,
        "Accept-Ranges": "bytes",
    }
    try:
        start, stop, _ = visit.request.http_range.indices(len(content))
    except ValueError:
        start = stop = 0
    if start >= stop:
        return web.Response(status=416, headers={"Content-Range": f"bytes */{len(content)}"})
    if is_part := "Range" in visit.request.headers:
        headers["Content-Range"] = f"bytes {start}-{stop - 1}/{len(content)}"
    return web.Response(
        body=content[start:stop],
        status=206 if is_part else 200,
        content_type=file.media_type,
        headers=headers,
    )
