"""The cases to which a customer's next words may be the answer."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal

from sqlalchemy import func, or_, select

from core.services.cases.records import CASES, Case, fetch_cases
from core.services.identity.people import Person
from core.storage.tables.cases import case_events, cases
from core.storage.transaction import Transaction

Why = Literal["asked", "written_to", "writing", "decided"]

# How long after the last words in a case a message is still taken to follow them.
AFTER_STAFF, AFTER_THE_CUSTOMER = timedelta(days=3), timedelta(minutes=30)

_DECISIONS = ("upheld", "rejected", "answered", "refused")
_ANSWERS = ("customer_answer", "message_after_closing")
_SPOKEN = (
    "question",
    "reply",
    "review_asked",
    "supervisor_asked",
    "answer_accepted",
    "decision_reopened",
    "merged",
    "withdrawn",
    *_ANSWERS,
    *_DECISIONS,
)
_EVENT = case_events.c


@dataclass(frozen=True, slots=True)
class Opening:
    """A case that the customer's words may belong to, why, what staff last said in it, and when."""

    case: Case
    why: Why
    said: str
    at: datetime  # of the last words, whoever wrote them


async def openings_for(tx: Transaction, person: Person) -> list[Opening]:
    """Returns the cases with an unanswered question, or if there are none, those lately spoken in.

    The latest comes first.
    """
    recent = or_(cases.c.status == "open", cases.c.closed_on >= tx.today - timedelta(days=90))
    applied_for = (cases.c.person_id == person.id) & cases.c.account_id.is_(None)
    own = cases.c.account_id.in_([account.id for account in person.held]) | applied_for
    theirs = select(cases.c.id).where(own, recent)
    spoken = select(func.max(_EVENT.id)).where(_EVENT.case_id.in_(theirs), _EVENT.kind.in_(_SPOKEN))
    latest = select(case_events).where(_EVENT.id.in_(spoken.group_by(_EVENT.case_id)))
    if not (events := (await tx.execute(latest.order_by(_EVENT.id.desc()))).all()):
        return []
    found = await fetch_cases(tx, CASES.where(cases.c.id.in_([event.case_id for event in events])))
    by_id, openings = {case.id: case for case in found}, []
    for event in events:
        case, age = by_id[event.case_id], tx.now - event.at
        if case.awaiting_customer:
            openings.append(Opening(case, "asked", event.text, event.at))
        elif event.kind == "reply" and age < AFTER_STAFF:
            asks = "?" in event.text or "՞" in event.text
            openings.append(Opening(case, "asked" if asks else "written_to", event.text, event.at))
        elif event.kind in _DECISIONS and age < AFTER_STAFF:
            openings.append(Opening(case, "decided", event.text, event.at))
        elif event.kind in _ANSWERS and age < AFTER_THE_CUSTOMER:
            openings.append(Opening(case, "writing", "", event.at))
    return [opening for opening in openings if opening.why == "asked"] or openings
