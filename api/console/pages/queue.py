"""The queue of cases, and staff alerts."""

from typing import Literal, get_args

from aiohttp import web

from api.console.paging import ONE_MORE, Listing
from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit, redirect
from core.rules.case_kinds import CASE_KINDS
from core.services.calendar import load_calendar
from core.services.cases.deadline_status import deadline_status
from core.services.cases.queue import CaseFilter, case_queue, open_cases_by_deadline
from core.services.cases.records import Status
from core.services.staff.alerts import count_alerts, dismiss_alert, list_alerts
from core.services.staff.members import list_staff
from core.services.teamwork.views import colleagues_viewing, unread_cases
from core.services.teamwork.workload import count_shares, count_unassigned
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()

_DUE: tuple[Literal["today", "overdue"], ...] = ("today", "overdue")


@pages.page("/", role="agent")
async def home(_visit: Visit, _tx: Transaction) -> web.Response:
    return redirect("/cases")


@pages.page(
    "/cases", role="agent", menu=Menu(Text("console.queue.title"), "work", 10, count_unassigned, key="Q")
)
async def queue_page(visit: Visit, tx: Transaction) -> View:
    query = visit.query
    status = query.optional_choice("status", ["any", *get_args(Status)]) or "open"
    whose = query.text("whose")
    filters = CaseFilter(
        status=None if status == "any" else status,
        kind=query.optional_choice("kind", list(CASE_KINDS)),
        assignee_id=None if whose in {"nobody", "escalated"} else query.optional_whole("whose"),
        unassigned=whose == "nobody",
        escalated=whose == "escalated",
        due=query.optional_choice("due", _DUE),
    )
    found = await case_queue(tx, filters=filters, after=query.text("after") or None, limit=ONE_MORE)
    calendar = await load_calendar(tx)
    by_deadline = await open_cases_by_deadline(tx)
    ids = [case.id for case in found]
    return View(
        "queue.html",
        listing=Listing(found, lambda case: case.number),
        deadline_statuses={
            case.id: deadline_status(case, calendar=calendar, today=tx.today) for case in found
        },
        open=sum(by_deadline.values()),
        due_today=by_deadline.get(tx.today, 0),
        overdue=sum(count for deadline, count in by_deadline.items() if deadline < tx.today),
        kinds=list(CASE_KINDS),
        statuses=get_args(Status),
        members=await list_staff(tx),
        shares=await count_shares(tx),
        unread=await unread_cases(tx, case_ids=ids),
        viewers=await colleagues_viewing(tx, case_ids=ids),
        refused={},
    )


@pages.page("/alerts", role="agent", menu=Menu(Text("console.alerts.title"), "work", 20, count_alerts))
async def alerts_page(visit: Visit, tx: Transaction) -> View:
    found = await list_alerts(tx, before_id=visit.query.optional_whole("after"), limit=ONE_MORE, urgent=False)
    urgent = await list_alerts(tx, urgent=True)
    return View("alerts.html", urgent=urgent, listing=Listing(found, lambda alert: alert.id))


@pages.act("/alerts/dismiss", role="agent", on=alerts_page)
async def dismiss(visit: Visit, tx: Transaction) -> Done:
    await dismiss_alert(tx, alert_id=visit.form.whole("alert"))
    return Done(Text("console.alerts.dismissed"))
