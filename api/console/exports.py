"""Sending a file while it is still being made."""

from collections.abc import AsyncIterator
from contextlib import aclosing

from aiohttp import web

from api.console.visit import Visit
from core.exports.export import Selection
from core.exports.exporting import Format, begin_export


async def send_export(
    visit: Visit, kind: str, selection: Selection, format: Format = "csv"
) -> web.StreamResponse:
    file = await begin_export(visit.runtime, visit.actor, kind, selection, format)
    async with aclosing(file.chunks()) as chunks:
        return await send_file(visit, file.filename, file.media_type, chunks)


async def send_file(
    visit: Visit, filename: str, media_type: str, chunks: AsyncIterator[bytes]
) -> web.StreamResponse:
    response = web.StreamResponse(
        headers={
            "Content-Type": f"{media_type}; charset=utf-8" if media_type.startswith("text/") else media_type,
            "Content-Disposition": f'attachment; filename="{filename}"',
        }
    )
    await response.prepare(visit.request)
    async for chunk in chunks:
        await response.write(chunk)
    return response
