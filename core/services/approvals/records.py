"""A stored request for approval: finding it, and ending it."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from typing import Any, Literal

from sqlalchemy import ColumnElement, func, select, update

from core.actors import Actor, Role
from core.formats.case_numbers import case_number
from core.formats.json_values import plain
from core.refusals import Conflict, NotFound
from core.rules.months import Month
from core.services.staff.alerts import raise_alert, withdraw_alert
from core.storage.audit import audit
from core.storage.changes import announce
from core.storage.journal import Posting
from core.storage.tables.accounts import accounts
from core.storage.tables.approvals import approvals
from core.storage.tables.cases import case_events
from core.storage.transaction import Transaction
from locales import Text

Status = Literal["waiting", "approved", "declined", "withdrawn", "lapsed"]

_ROW = approvals.c
WAITING = _ROW.status == "waiting"


@dataclass(frozen=True, slots=True)
class Request:
    id: int
    kind: str
    arguments: dict[str, Any]
    account_id: int | None
    case_id: int | None
    postings: tuple[Posting, ...]
    case_event_id: int | None
    version: int
    amount: Decimal
    status: Status
    asked_at: datetime
    asked_by: str
    asked_as: Role
    staff_id: int | None
    ended_at: datetime | None
    ended_by: str | None
    reason: str | None
    card: str | None

    @property
    def asker(self) -> Actor:
        kind, _, name = self.asked_by.partition(":")
        return Actor("api" if kind == "api" else "staff", name, self.asked_as, self.staff_id)

    @property
    def summary(self) -> Text:
        kind = Text(f"approval.kind.{self.kind}")
        if self.case_id:
            kind = Text("approval.in_case", kind=kind, number=case_number(self.case_id))
        if self.card is None:
            return Text("approval.summary_without_card", number=self.id, kind=kind, amount=self.amount)
        return Text("approval.summary", number=self.id, kind=kind, card=self.card, amount=self.amount)

    @property
    def alert_key(self) -> str:
        return f"approval:{self.id}"

    @property
    def topics(self) -> list[str]:
        """Returns what open pages must be told when the request is made or ended."""
        return ["counts", *([f"case:{self.case_id}"] if self.case_id else [])]


def stored_postings(postings: Iterable[Posting]) -> list[Any]:
    return [plain(each) for each in postings]


async def select_requests(
    tx: Transaction, *conditions: ColumnElement[bool], newest_first: bool = False, limit: int | None = None
) -> list[Request]:
    query = select(approvals, accounts.c.card).outerjoin_from(approvals, accounts).where(*conditions)
    rows = await tx.execute(query.order_by(_ROW.id.desc() if newest_first else _ROW.id).limit(limit))
    return [Request(**row._asdict() | {"postings": tuple(map(_posting, row.postings))}) for row in rows]


async def request_by_id(tx: Transaction, request_id: int) -> Request:
    if found := await select_requests(tx, _ROW.id == request_id):
        return found[0]
    raise NotFound(Text("approval.not_found"), field="approval_id")


def require_waiting(request: Request) -> Request:
    if request.status != "waiting":
        raise Conflict(Text("approval.already_ended", status=Text(f"approval.status.{request.status}")))
    return request


async def latest_case_event(tx: Transaction, case_id: int | None) -> int | None:
    """Returns the mark by which a case is seen to have moved. Staff's own notes do not move it."""
    seen = case_events.c.case_id == case_id, ~case_events.c.internal
    return await tx.scalar(select(func.max(case_events.c.id)).where(*seen)) if case_id else None


async def end_request(tx: Transaction, request: Request, status: Status, reason: str | None = None) -> None:
    """Ends a request that still waits, and tells the member of staff who asked."""
    ending = update(approvals).where(_ROW.id == request.id, WAITING)
    ending = ending.values(status=status, ended_at=tx.now, ended_by=str(tx.actor), reason=reason)
    if not (await tx.execute(ending)).rowcount:
        require_waiting(await request_by_id(tx, request.id))
    await withdraw_alert(tx, key=request.alert_key)
    announce(tx, *request.topics)
    details = {"approval": request.id, "amount": request.amount, **({"reason": reason} if reason else {})}
    await audit(tx, f"approval.{status}", account_id=request.account_id, **details)
    if request.staff_id and request.staff_id != tx.actor.staff_id:
        await raise_alert(
            tx,
            key=f"{request.alert_key}:ended",
            text=Text(f"approval.alert.{status}", summary=request.summary, by=tx.actor.name, reason=reason),
            role="agent",
            staff_id=request.staff_id,
            account_id=request.account_id,
        )


async def decision_waits(tx: Transaction, *, case_ids: list[int]) -> bool:
    """Tells whether a decision on any of the cases waits for approval."""
    return bool(await select_requests(tx, _ROW.case_id.in_(case_ids), _ROW.kind == "decision", WAITING))


async def lapse_requests(tx: Transaction, *, case_id: int, kind: str) -> None:
    """Ends the requests of a kind that a change to their case has overtaken."""
    for request in await select_requests(tx, _ROW.case_id == case_id, _ROW.kind == kind, WAITING):
        if not (tx.journal and tx.journal.approving == request.id):
            await end_request(tx, request, "lapsed")


def _posting(stored: dict[str, Any]) -> Posting:
    month = stored["month"] and Month.parse(stored["month"])
    return Posting(stored["account_id"], stored["kind"], Decimal(stored["amount"]), month)
