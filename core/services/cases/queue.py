"""The cases that staff have before them, the most urgent first."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from sqlalchemy import func, select, tuple_

from core.services.cases.records import CASES, Case, case_by_number, fetch_cases
from core.storage.tables.cases import cases
from core.storage.transaction import Transaction


@dataclass(frozen=True, slots=True)
class CaseFilter:
    status: str | None = "open"  # None for any
    kind: str | None = None
    assignee_id: int | None = None
    unassigned: bool = False
    escalated: bool = False
    due: Literal["today", "overdue"] | None = None
    account_id: int | None = None


async def case_queue(
    tx: Transaction, *, filters: CaseFilter | None = None, after: str | None = None, limit: int = 50
) -> list[Case]:
    """Returns a page of the staff's queue of cases.

    Open cases come by earliest deadline, any other selection by latest. `after` is a page's last number.
    """
    tx.actor.require("agent")
    filters = filters or CaseFilter()
    earliest_first = filters.status == "open"
    key = (cases.c.deadline, cases.c.id)
    query = CASES.order_by(*(key if earliest_first else (column.desc() for column in key))).limit(limit)
    for name in ("status", "kind", "assignee_id", "account_id"):
        if (wanted := getattr(filters, name)) is not None:
            query = query.where(cases.c[name] == wanted)
    if filters.unassigned:
        query = query.where(cases.c.assignee_id.is_(None))
    if filters.escalated:
        query = query.where(cases.c.escalated)
    if filters.due:
        due = cases.c.deadline == tx.today if filters.due == "today" else cases.c.deadline < tx.today
        query = query.where(cases.c.status == "open", due)
    if after is not None:
        last = await case_by_number(tx, after)
        seen = (last.deadline, last.id)
        query = query.where(tuple_(*key) > seen if earliest_first else tuple_(*key) < seen)
    return await fetch_cases(tx, query)


async def open_cases_by_deadline(tx: Transaction) -> dict[date, int]:
    counts = select(cases.c.deadline, func.count()).where(cases.c.status == "open").group_by(cases.c.deadline)
    return {row[0]: row[1] for row in await tx.execute(counts.order_by(cases.c.deadline))}
