"""A card's outages, its area and type of settlement, and a caller's report of having no power."""

from api.console.cards import card_frame, requested_account
from api.console.paging import ONE_MORE, Listing
from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from core.rules.outages import SETTLEMENTS
from core.services.outages.areas import list_areas
from core.services.outages.board import report_for_caller
from core.services.outages.card_places import set_card_place
from core.services.outages.records import list_outages
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.page("/cards/{card}/outages", role="agent", menu=Menu(Text("outage.page.title"), "card", 75))
async def card_outages_page(visit: Visit, tx: Transaction) -> View:
    frame, after = await card_frame(visit, tx), visit.query.optional_whole("after")
    found = await list_outages(tx, account_id=frame["account"].id, before_id=after, limit=ONE_MORE)
    listing = Listing(found, lambda outage: outage.id)
    return View("card/outages.html", **frame, listing=listing, areas=await list_areas(tx), types=SETTLEMENTS)


@pages.act("/cards/{card}/place", role="supervisor", on=card_outages_page)
async def set_place(visit: Visit, tx: Transaction) -> Done:
    await set_card_place(
        tx,
        account=await requested_account(visit, tx),
        area=visit.form.text("area"),
        settlement=visit.form.optional_choice("settlement", SETTLEMENTS),
    )
    return Done(Text("console.form.saved"))


@pages.act("/cards/{card}/no-power", role="agent", on=card_outages_page)
async def report(visit: Visit, tx: Transaction) -> Done:
    made = await report_for_caller(tx, account=await requested_account(visit, tx))
    return Done(Text("outage.page.reported_known" if made.outage_id else "outage.page.reported"))
