"""Finding a customer or a case."""

from aiohttp import web

from api.console.routes import Pages, View
from api.console.visit import Visit, card_path, redirect
from core.services.accounts.search import near_matches, search_accounts
from core.services.cases.records import find_case
from core.storage.transaction import Transaction

pages = Pages()

_SHOWN = 20


@pages.page("/search", role="agent")
async def search_page(visit: Visit, tx: Transaction) -> View | web.Response:
    wanted = visit.query.text("q")
    case = await find_case(tx, wanted)
    found = await search_accounts(tx, wanted, limit=_SHOWN + 1)
    if case and not found:
        return redirect(f"/cases/{case.number}")
    if len(found) == 1 and not case:
        return redirect(card_path(found[0].card))
    near = [] if found else await near_matches(tx, wanted, limit=_SHOWN)
    shown = found[:_SHOWN] or near
    return View(
        "search.html", wanted=wanted, case=case, accounts=shown, more=len(found) > _SHOWN, near=bool(near)
    )
