"""Stopping a decision that was made without the customer's latest words."""

from sqlalchemy import func, select

from core.refusals import Conflict
from core.services.cases.records import Case, lock_case
from core.storage.tables.cases import case_events
from core.storage.transaction import Transaction
from locales import Text

_EVENT = case_events.c
_QUOTED = 300

# Another system may pass the customer's words on, and is then the actor.
FROM_THE_CUSTOMER = _EVENT.actor.startswith("customer:") | _EVENT.kind.in_(
    ["message", "customer_answer", "supervisor_asked"]
)


async def last_event_id(tx: Transaction, case: Case) -> int:
    return await tx.scalar(select(func.max(_EVENT.id)).where(_EVENT.case_id == case.id)) or 0


async def require_no_news(tx: Transaction, *, case: Case, seen_event_id: int | None) -> None:
    """Locks a case, and refuses if its customer has written after that event. None checks nothing."""
    if seen_event_id is None:
        return
    if not (await lock_case(tx, case)).is_open:
        return  # The decision itself says what is wrong.
    news = select(_EVENT.text).where(_EVENT.case_id == case.id, _EVENT.id > seen_event_id, FROM_THE_CUSTOMER)
    if (words := await tx.scalar(news.order_by(_EVENT.id.desc()).limit(1))) is not None:
        quoted = words if len(words) <= _QUOTED else f"{words[:_QUOTED]}…"
        text = Text("team.customer_wrote", words=quoted) if words else Text("team.customer_added")
        raise Conflict(text, field="last_event_id")
