"""The finance team's list of payouts."""

from aiohttp import web

from api.console.exports import send_export
from api.console.fields import Fields
from api.console.paging import Listing
from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from core.exports.export import Selection
from core.services.solar.transfers import list_transfers, owed_by_day, record_transfers
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()

# A bank's batch is marked a page at a time.
_PAGE_SIZE = 200


@pages.page("/payouts", role="supervisor", menu=Menu(Text("solar.console.payouts"), "billing", 70))
async def payouts_page(visit: Visit, tx: Transaction) -> View:
    query = visit.query
    found = await list_transfers(
        tx, unpaid=not query.ticked("all"), after_id=query.optional_whole("after") or 0, limit=_PAGE_SIZE + 1
    )
    listing = Listing(found, lambda each: each.payout.id, size=_PAGE_SIZE)
    return View("solar_payouts.html", listing=listing, owed=await owed_by_day(tx))


@pages.act("/payouts/paid", role="supervisor", on=payouts_page)
async def mark_paid(visit: Visit, tx: Transaction) -> Done:
    form = visit.form
    chosen = [Fields([("payout_ids", each)]).whole("payout_ids") for each in form.all("payout_ids")]
    paid = await record_transfers(
        tx, payout_ids=chosen, reference=form.text("reference"), paid_on=form.day("paid_on")
    )
    return Done(
        Text("solar.console.done.paid", count=len(paid), amount=sum(each.amount or 0 for each in paid))
    )


@pages.download("/payouts/payouts.csv", role="supervisor")
async def export(visit: Visit) -> web.StreamResponse:
    return await send_export(visit, "payouts", Selection(unpaid=not visit.query.ticked("all")))
