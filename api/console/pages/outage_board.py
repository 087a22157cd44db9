"""The dispatchers' live board: reports of having no power, and the outages under way or ahead."""

from api.console.paging import ONE_MORE, Listing
from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from core.services.outages import board
from core.services.outages.areas import list_areas
from core.services.outages.records import list_outages, outages_awaiting_approval
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.page(
    "/outages", role="agent", menu=Menu(Text("outage.page.title"), "work", 25, board.count_open_reports)
)
async def board_page(visit: Visit, tx: Transaction) -> View:
    past = await list_outages(tx, unfinished=False, before_id=visit.query.optional_whole("after"), limit=11)
    unfinished = await list_outages(tx, unfinished=True, limit=None)
    return View(
        "outages/board.html",
        now=tx.now,
        groups=await board.report_groups(tx),
        waiting=await outages_awaiting_approval(tx),
        unfinished=sorted(unfinished, key=lambda each: each.starts_at),
        past=Listing(past, lambda outage: outage.id, size=10),
    )


@pages.act("/outages/declare", role="agent", on=board_page)
async def declare_for_area(visit: Visit, tx: Transaction) -> Done:
    outage = await board.declare_outage(tx, area=visit.form.text("area"))
    return Done(Text("outage.page.declared"), f"/outages/by-id/{outage.id}")


@pages.page("/outages/reports", role="agent")
async def reports_page(visit: Visit, tx: Transaction) -> View:
    area, after = visit.query.text("area"), visit.query.optional_whole("after") or 0
    found = await board.open_reports(tx, area=area, unplaced=not area, after_id=after, limit=ONE_MORE)
    listing = Listing(found, lambda report: report.id)
    return View(
        "outages/reports.html", area=area, listing=listing, areas=[] if area else await list_areas(tx)
    )


@pages.act("/outages/reports/declare", role="agent", on=reports_page)
async def declare(visit: Visit, tx: Transaction) -> Done:
    form = visit.form
    outage = await board.declare_outage(
        tx, area=form.text("area"), report_id=form.optional_whole("report"), whole_area=form.ticked("whole")
    )
    return Done(Text("outage.page.declared"), f"/outages/by-id/{outage.id}")


@pages.act("/outages/reports/close", role="agent", on=reports_page)
async def close(visit: Visit, tx: Transaction) -> Done:
    area = visit.form.text("area")
    await board.close_reports(tx, area=area, report_id=visit.form.optional_whole("report"))
    return Done(Text("outage.page.closed"), "/outages" if area else None)


@pages.act("/outages/reports/place", role="agent", on=reports_page)
async def place(visit: Visit, tx: Transaction) -> Done:
    await board.place_report(tx, report_id=visit.form.whole("report"), area=visit.form.text("area"))
    return Done(Text("console.form.saved"))
