"""What waits for a second person, and approving, declining or withdrawing it."""

from typing import get_args

from api.console.paging import ONE_MORE, Listing
from api.console.routes import Done, Menu, Pages, View
from api.console.visit import Visit
from core.services import approval_list
from core.services.approvals.limits import counted_lately
from core.services.approvals.people import is_same_person
from core.services.approvals.records import Status
from core.services.policies.subjects.approvals import DAYS, LIMIT
from core.services.policies.values import policy_value
from core.storage.transaction import Transaction
from locales import Text

pages = Pages()

_STATUSES: tuple[Status, ...] = get_args(Status)


@pages.page(
    "/approvals", role="agent", menu=Menu(Text("approval.title"), "work", 25, approval_list.count_approvals)
)
async def approvals_page(visit: Visit, tx: Transaction) -> View:
    status = visit.query.optional_choice("status", _STATUSES) or "waiting"
    found = await approval_list.list_approvals(
        tx, status=status, after=visit.query.text("after"), limit=ONE_MORE
    )
    return View(
        "approvals.html",
        listing=Listing(found, lambda approval: approval.id),
        status=status,
        statuses=_STATUSES,
        limit=await policy_value(tx, LIMIT),
        days=await policy_value(tx, DAYS),
    )


@pages.page("/approvals/{approval}", role="agent")
async def approval_page(visit: Visit, tx: Transaction) -> View:
    approval = await approval_list.approval_by_id(tx, visit.path.text("approval"))
    counted = approval.account_id if approval.is_request and approval.status == "waiting" else None
    return View(
        "approval.html",
        approval=approval,
        own=await is_same_person(tx, approval.asked_by),
        counted=await counted_lately(tx, counted) if counted else None,
        days=await policy_value(tx, DAYS),
    )


@pages.slow_act("/approvals/{approval}/approve", role="supervisor", on=approval_page)
async def approve(visit: Visit) -> Done:
    await approval_list.approve(
        visit.runtime,
        actor=visit.actor,
        approval_id=visit.path.text("approval"),
        version=visit.form.text("version"),
    )
    return Done(Text("approval.done.approved"), "/approvals")


@pages.act("/approvals/{approval}/decline", role="supervisor", on=approval_page)
async def decline(visit: Visit, tx: Transaction) -> Done:
    await approval_list.decline(tx, approval_id=visit.path.text("approval"), reason=visit.form.text("reason"))
    return Done(Text("approval.done.declined"), "/approvals")


@pages.act("/approvals/{approval}/withdraw", role="agent", on=approval_page)
async def withdraw(visit: Visit, tx: Transaction) -> Done:
    await approval_list.withdraw(tx, approval_id=visit.path.text("approval"))
    return Done(Text("approval.done.withdrawn"))
