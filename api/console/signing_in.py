"""Signing a browser in with no password, for the demo."""

from datetime import timedelta

from aiohttp import web

from api.console.browser import LANGUAGE_COOKIE, SESSION_COOKIE, set_cookie
from core.runtime import Runtime
from core.services.staff.members import staff_by_name
from core.services.staff.sessions import open_session
from locales import Language

# The demo's clock jumps by weeks while the console is open.
_LASTS = timedelta(days=36_500)


async def sign_in_as(
    runtime: Runtime, response: web.StreamResponse, *, name: str, language: Language | None = None
) -> None:
    async with runtime.write() as tx:
        token = await open_session(tx, member=await staff_by_name(tx, name), lasts=_LASTS)
    set_cookie(response, SESSION_COOKIE, token, secure=False)
    if language:
        set_cookie(response, LANGUAGE_COOKIE, language, secure=False)
