"""Who has a case open, and what each member of staff has yet to read."""

from collections import defaultdict
from collections.abc import Collection
from datetime import timedelta
from typing import Literal

from sqlalchemy import ColumnElement, Exists, exists, func, select, update

from core.services.cases.records import Case
from core.services.cases.staff_acts import ASSIGNED_ALERT
from core.services.staff.alerts import withdraw_case_alerts
from core.services.teamwork.news import FROM_THE_CUSTOMER, last_event_id
from core.storage.changes import announce
from core.storage.tables.case_views import case_views
from core.storage.tables.cases import case_events, cases
from core.storage.tables.staff import staff
from core.storage.transaction import Transaction

# A page reports every 20 seconds, but a browser wakes a hidden tab only once a minute.
OPEN_FOR = timedelta(seconds=90)

_VIEW = case_views.c


async def record_view(tx: Transaction, *, case: Case, read_event_id: int, tab: str) -> None:
    """Records that the actor has the case open, and has read it up to that event."""
    tx.actor.require("agent")
    own = select(case_views).where(_VIEW.case_id == case.id, _VIEW.staff_id == tx.actor.staff_id)
    before = (await tx.execute(own.with_for_update())).first()
    was_read = before.read_event_id if before else 0
    read = max(was_read, min(read_event_id, await last_event_id(tx, case)))
    values = {"read_event_id": read, "open_until": tx.now + OPEN_FOR, "tab": tab[:40]}
    view = tx.insert(case_views).values(case_id=case.id, staff_id=tx.actor.staff_id, **values)
    await tx.execute(view.on_conflict_do_update(index_elements=["case_id", "staff_id"], set_=values))
    if not before or before.open_until <= tx.now:
        announce(tx, case.topic)
    if read > was_read:
        announce(tx, f"staff:{tx.actor.staff_id}")
        if case.assignee_id == tx.actor.staff_id:
            await withdraw_case_alerts(tx, case_id=case.id, key_prefix=ASSIGNED_ALERT)


async def end_view(tx: Transaction, *, case: Case, tab: str) -> None:
    """Records that the tab has left the case, unless the actor has opened it in another since."""
    own = (_VIEW.case_id == case.id, _VIEW.staff_id == tx.actor.staff_id, _VIEW.tab == tab[:40])
    if (await tx.execute(update(case_views).where(*own).values(open_until=tx.now))).rowcount:
        announce(tx, case.topic)


def _open_for_a_colleague(tx: Transaction) -> ColumnElement[bool]:
    return (_VIEW.staff_id != tx.actor.staff_id) & (_VIEW.open_until > tx.now)


def colleague_has_it_open(tx: Transaction) -> Exists:
    return exists().where(_VIEW.case_id == cases.c.id, _open_for_a_colleague(tx))


async def colleagues_viewing(tx: Transaction, *, case_ids: Collection[int]) -> dict[int, list[str]]:
    """Returns, for each case, the names of the others who have it open."""
    viewing = (
        select(_VIEW.case_id, staff.c.name)
        .join_from(case_views, staff)
        .where(_VIEW.case_id.in_(case_ids), _open_for_a_colleague(tx))
    )
    names = defaultdict(list)
    for case_id, name in await tx.execute(viewing.order_by(staff.c.name)):
        names[case_id].append(name)
    return names


async def read_up_to(tx: Transaction, *, case: Case) -> int:
    """Returns the id of the last event that the actor has read, or 0."""
    own = (_VIEW.case_id == case.id, _VIEW.staff_id == tx.actor.staff_id)
    return await tx.scalar(select(_VIEW.read_event_id).where(*own)) or 0


def _has_unread(tx: Transaction) -> Exists:
    own = select(_VIEW.read_event_id).where(_VIEW.case_id == cases.c.id, _VIEW.staff_id == tx.actor.staff_id)
    return exists().where(
        case_events.c.case_id == cases.c.id,
        case_events.c.actor != str(tx.actor),
        case_events.c.id > func.coalesce(own.correlate(cases).scalar_subquery(), 0),
    )


async def unread_cases(
    tx: Transaction, *, case_ids: Collection[int]
) -> dict[int, Literal["customer", "other"]]:
    """Returns the cases with events that the actor has not read, and whether the customer wrote any of them.

    A closed case counts only if it is the actor's own.
    """
    written = _has_unread(tx).where(FROM_THE_CUSTOMER, case_events.c.kind != "filed")
    concerns = (cases.c.status == "open") | (cases.c.assignee_id == tx.actor.staff_id)
    unread = select(cases.c.id, written).where(cases.c.id.in_(case_ids), concerns, _has_unread(tx))
    return {case_id: "customer" if wrote else "other" for case_id, wrote in await tx.execute(unread)}


async def count_own_unread(tx: Transaction) -> int:
    own = select(func.count()).where(cases.c.assignee_id == tx.actor.staff_id, cases.c.status == "open")
    return int(await tx.scalar(own.where(_has_unread(tx))))
