"""The latest moves, the meters that stood vacant, and those that are on several open cards."""

from api.console.paging import Listing
from api.console.routes import Menu, Pages, View
from api.console.visit import Visit
from core.services.accounts.shared_meters import shared_meters
from core.services.moves.records import list_moves
from core.services.moves.vacancies import list_vacancies
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()

_SHOWN, _SHARED_SHOWN = 20, 200


@pages.page("/moves", role="agent", menu=Menu(Text("move.list.title"), "checks", 47))
async def moves_page(visit: Visit, tx: Transaction) -> View:
    moves = await list_moves(tx, before_id=visit.query.optional_whole("after"), limit=_SHOWN + 1)
    vacant = await list_vacancies(tx, before_id=visit.query.optional_whole("vacant"), limit=_SHOWN + 1)
    return View(
        "moves.html",
        moves=Listing(moves, lambda move: move.id, size=_SHOWN),
        vacancies=Listing(vacant, lambda vacancy: vacancy.move.id, size=_SHOWN),
    )


@pages.page("/shared-meters", role="agent")
async def shared_meters_page(_visit: Visit, tx: Transaction) -> View:
    found = await shared_meters(tx)
    return View("shared_meters.html", found=found[:_SHARED_SHOWN], count=len(found))
