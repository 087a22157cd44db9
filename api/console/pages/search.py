"""Finding a customer or a case."""

from aiohttp import web

from api.console.routes import Pages, View
from api.console.visit import Visit, card_path, redirect
from core.services.cases.records import find_case
from core.storage.accounts import accounts_with_phone, find_account
from core.storage.transaction import Transaction

pages = Pages()


@pages.page("/search", role="agent")
async def search_page(visit: Visit, tx: Transaction) -> View | web.Response:
    wanted = visit.query.text("q")
    case = await find_case(tx, wanted)
    accounts = await accounts_with_phone(tx, wanted) if wanted.isprintable() else []
    if by_card := await find_account(tx, wanted):
        accounts.append(by_card)
    if case and not accounts:
        return redirect(f"/cases/{case.number}")
    if len(accounts) == 1 and not case:
        return redirect(card_path(accounts[0].card))
    return View("search.html", wanted=wanted, case=case, accounts=accounts)
