"""Sharing the queue: own cases, the next case, assigning many, handing back, and who has a case open."""

from aiohttp import web

from api.console.browser import NOTICE_COOKIE
from api.console.fields import Fields
from api.console.pages.case import case_page
from api.console.pages.queue import queue_page
from api.console.routes import Again, Done, Menu, Pages
from api.console.visit import Visit, redirect
from core.services.cases.records import case_by_number, find_case
from core.services.teamwork import views
from core.services.teamwork.assignment import hand_back_case, reassign_cases
from core.services.teamwork.workload import next_case
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()


@pages.page("/mine", role="agent", menu=Menu(Text("team.mine"), "work", 11, views.count_own_unread, key="M"))
async def own_cases(visit: Visit, _tx: Transaction) -> web.Response:
    return redirect("/cases", whose=visit.actor.staff_id)


@pages.page("/next-case", role="agent", menu=Menu(Text("team.next"), "work", 12, key="N"))
async def open_next_case(visit: Visit, tx: Transaction) -> web.Response:
    if case := await next_case(tx, after=await find_case(tx, visit.query.text("after"))):
        return redirect(f"/cases/{case.number}")
    visit.cookies[NOTICE_COOKIE] = Text("team.no_next").render(visit.language)
    return redirect("/cases")


@pages.slow_act("/assign-cases", role="agent", on=queue_page)
async def assign_ticked(visit: Visit) -> Done | Again:
    """Each tick holds a case's number and the assignee that its row showed."""
    ticks = (tick.partition(":") for tick in visit.form.all("case"))
    result = await reassign_cases(
        visit.runtime,
        visit.actor,
        held_by={number: Fields([("case", was)]).optional_whole("case") for number, _, was in ticks},
        staff_id=visit.form.optional_whole("staff_id"),
    )
    done = Text("team.assigned", count=len(result.assigned))
    return Again(assigned=done, refused=result.refused) if result.refused else Done(done)


@pages.act("/cases/{number}/hand-back", role="supervisor", on=case_page)
async def hand_back(visit: Visit, tx: Transaction) -> Done:
    await hand_back_case(
        tx,
        case=await case_by_number(tx, visit.path.text("number")),
        note=visit.form.text("note"),
        staff_id=visit.form.optional_whole("staff_id"),
    )
    return Done(Text("team.handed_back"))


@pages.slow_act("/cases/{number}/view", role="agent", on=case_page)
async def report_view(visit: Visit) -> web.Response:
    """Takes an open page's word that it is there and how far it was read, or that it has gone."""
    form = visit.form
    async with visit.runtime.write(visit.actor) as tx:
        case = await case_by_number(tx, visit.path.text("number"))
        if form.ticked("left"):
            await views.end_view(tx, case=case, tab=form.text("tab"))
        else:
            read = form.optional_whole("read") or 0
            await views.record_view(tx, case=case, read_event_id=read, tab=form.text("tab"))
    return web.Response(status=204)
