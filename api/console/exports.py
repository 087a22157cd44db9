"""Sending a CSV export while it is still being made."""

from collections.abc import AsyncIterator

from aiohttp import web

from api.console.visit import Visit


async def send_csv(visit: Visit, name: str, chunks: AsyncIterator[bytes]) -> web.StreamResponse:
    response = web.StreamResponse(
        headers={
            "Content-Type": "text/csv; charset=utf-8",
            "Content-Disposition": f'attachment; filename="{name}-{visit.today}.csv"',
        }
    )
    await response.prepare(visit.request)
    async for chunk in chunks:
        await response.write(chunk)
    return response
