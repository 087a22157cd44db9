"""Signing in and out, and one's own password."""

import re

from aiohttp import web

from api.console.browser import SESSION_COOKIE, client_address
from api.console.routes import Done, Pages, View
from api.console.visit import Visit, redirect
from core.refusals import Refusal
from core.services.staff.credentials import SHORTEST_PASSWORD
from core.services.staff.sessions import change_password, member_awaiting_code, sign_in, sign_out
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.page("/sign-in", role=None)
async def sign_in_page(_visit: Visit, _tx: Transaction) -> View:
    return View("sign_in.html")


@pages.slow_act("/sign-in", role=None, on=sign_in_page)
async def enter(visit: Visit) -> web.Response:
    token = visit.cookies[SESSION_COOKIE] = await sign_in(
        visit.runtime,
        name=visit.form.text("name"),
        password=visit.form.exactly("password"),
        address=client_address(visit.request, visit.runtime.settings),
    )
    async with visit.runtime.read() as tx:
        if await member_awaiting_code(tx, token):
            return redirect("/sign-in/code", next=page_wanted(visit))
    return redirect(page_wanted(visit))


def page_wanted(visit: Visit) -> str:
    """Returns the console's page that was asked for before signing in."""
    wanted = visit.query.text("next")
    return wanted if re.fullmatch(r"/[\w/%?&=+.~-]*", wanted, re.ASCII) else "/"


@pages.page("/me", role="agent")
async def own_page(_visit: Visit, _tx: Transaction) -> View:
    return View("me.html", shortest=SHORTEST_PASSWORD)


@pages.slow_act("/me/password", role="agent", on=own_page)
async def change_own_password(visit: Visit) -> Done:
    password = visit.form.exactly("password")
    if password != visit.form.exactly("again"):
        raise Refusal(Text("console.me.passwords_differ"), field="again")
    visit.cookies[SESSION_COOKIE] = await change_password(
        visit.runtime,
        visit.actor,
        current=visit.form.exactly("current"),
        password=password,
        address=client_address(visit.request, visit.runtime.settings),
    )
    return Done(Text("console.me.password_changed"))


@pages.slow_act("/sign-out", role="agent", on=own_page)
async def leave(visit: Visit) -> web.Response:
    async with visit.runtime.write(visit.actor) as tx:
        await sign_out(tx, visit.secret)
    visit.cookies[SESSION_COOKIE] = ""
    return redirect("/sign-in")
