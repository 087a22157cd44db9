"""What waits for one member of staff, and which case they should open next."""

from sqlalchemy import func, select, tuple_

from core.services.cases.records import CASES, Case, fetch_cases
from core.services.teamwork.views import colleague_has_it_open
from core.storage.tables.cases import cases
from core.storage.transaction import Transaction

_OPEN = cases.c.status == "open"


async def count_unassigned(tx: Transaction) -> int:
    return int(await tx.scalar(select(func.count()).where(_OPEN, cases.c.assignee_id.is_(None))))


async def count_shares(tx: Transaction) -> dict[str, int]:
    """Counts the open cases that are the actor's, nobody's, and with the supervisors."""
    shares = select(
        func.count().filter(cases.c.assignee_id == tx.actor.staff_id).label("mine"),
        func.count().filter(cases.c.assignee_id.is_(None)).label("nobody"),
        func.count().filter(cases.c.escalated).label("escalated"),
    )
    return (await tx.execute(shares.where(_OPEN))).one()._asdict()


async def next_case(tx: Transaction, *, after: Case | None = None) -> Case | None:
    """Returns the most urgent case that the actor can work on: their own, or a free one that nobody has open.

    Those that await the customer are passed over. After an open case comes the one behind it in the queue,
    and after the last the first, so that asking again and again goes through them all.
    """
    tx.actor.require("agent")
    free = cases.c.assignee_id.is_(None) & ~colleague_has_it_open(tx)
    if not tx.actor.may("supervisor"):
        # A case is escalated by itself on its last day, and is then still for any agent to answer.
        free &= ~cases.c.escalated | (cases.c.deadline <= tx.today)
    key = (cases.c.deadline, cases.c.id)
    query = CASES.where(_OPEN, ~cases.c.awaiting_customer, free | (cases.c.assignee_id == tx.actor.staff_id))
    query = query.order_by(*key).limit(1)
    if after and after.is_open:
        if behind := await fetch_cases(tx, query.where(tuple_(*key) > (after.deadline, after.id))):
            return behind[0]
        query = query.where(cases.c.id != after.id)
    return next(iter(await fetch_cases(tx, query)), None)
