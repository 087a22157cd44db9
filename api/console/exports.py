"""Sending an export while it is still being made."""

from collections.abc import AsyncIterator

from aiohttp import web

from api.console.visit import Visit


async def send_csv(visit: Visit, name: str, chunks: AsyncIterator[bytes]) -> web.StreamResponse:
    return await send_file(visit, f"{name}-{visit.today}.csv", "text/csv", chunks)


async def send_file(
    visit: Visit, filename: str, media_type: str, chunks: AsyncIterator[bytes]
) -> web.StreamResponse:
    response = web.StreamResponse(
        headers={
            "Content-Type": f"{media_type}; charset=utf-8",
            "Content-Disposition": f'attachment; filename="{filename}"',
        }
    )
    await response.prepare(visit.request)
    async for chunk in chunks:
        await response.write(chunk)
    return response
