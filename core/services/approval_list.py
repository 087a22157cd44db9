"""The one list of approvals: staff's requests, outages' large credits, and bills held for their size.

The last two keep their state with the outage and the bill. They are listed only while they wait.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from decimal import Decimal
from typing import Any

from sqlalchemy import func, select

from core.actors import SYSTEM, Actor
from core.refusals import Conflict, NotFound, Refusal
from core.rules.months import Month
from core.runtime import Runtime
from core.services.approvals import answering
from core.services.approvals.arguments import entered_values
from core.services.approvals.records import WAITING, Request, Status, request_by_id, select_requests
from core.services.billing.ledger.holds import TOO_LARGE, HeldBill, list_held_bills
from core.services.billing.run.releasing import release_bill
from core.services.calendar import load_calendar
from core.services.cases.deadline_status import DeadlineStatus, deadline_status
from core.services.cases.records import CASES, Case, fetch_cases
from core.services.outages.credits import approve_credits
from core.services.outages.records import Outage, outages_awaiting_approval
from core.storage.accounts import account_by_id
from core.storage.tables.accounts import accounts
from core.storage.tables.approvals import approvals
from core.storage.tables.books import held_bills
from core.storage.tables.cases import cases
from core.storage.tables.outages import outages
from core.storage.transaction import Transaction
from locales import Text

_ROW = approvals.c
_SOURCES = ("", "outage-", "bill-")  # how their ids begin, in the order of the list
_ID = re.compile("(outage-|bill-|)([0-9]{1,18})")
_OWN_LINES = ("payment", "reversal", "refund", "refund_reversal", "forestalled", "accrued", "opening")


@dataclass(frozen=True, slots=True)
class Line:
    """An amount that approving posts. What is in the customer's favour is negative."""

    card: str
    kind: str
    amount: Decimal
    month: Month | None

    @property
    def label(self) -> Text:
        kind = Text(f"approval.line.{self.kind}" if self.kind in _OWN_LINES else f"books.line.{self.kind}")
        return Text("books.line.for_month", kind=kind, month=self.month) if self.month else kind


@dataclass(frozen=True, slots=True, kw_only=True)
class Approval:
    id: str
    kind: str
    status: Status = "waiting"
    version: str  # what the approver must name, to show which figures they saw
    amount: Decimal
    card: str | None = None
    account_id: int | None = None
    outage_id: int | None = None
    case: Case | None = None
    standing: DeadlineStatus | None = None
    lines: Sequence[Line] = ()
    details: dict[str, Any] = field(default_factory=dict)
    asked_at: datetime
    asked_by: str
    ended_at: datetime | None = None
    ended_by: str | None = None
    reason: str | None = None

    @property
    def label(self) -> Text:
        return Text(f"approval.kind.{self.kind}")

    @property
    def is_request(self) -> bool:
        return self.id.isdigit()


async def count_approvals(tx: Transaction) -> int:
    waiting = WAITING, outages.c.credit_state == "waiting", held_bills.c.cause == TOO_LARGE
    first, second, third = (select(func.count()).where(each).scalar_subquery() for each in waiting)
    return int(await tx.scalar(select(first + second + third)))


async def list_approvals(
    tx: Transaction, *, status: Status = "waiting", after: str | None = None, limit: int = 50
) -> list[Approval]:
    """Returns a page of those that wait, oldest first within each source, or of ended ones, newest first."""
    tx.actor.require("agent")
    source, last = _parts(after, "cursor") if after else (0, 0)
    if status != "waiting":
        chosen = [_ROW.status == status, *([_ROW.id < last] if after else [])]
        return await _of_requests(tx, await select_requests(tx, *chosen, newest_first=True, limit=limit))
    found = []
    if source == 0:
        found += await _of_requests(tx, await select_requests(tx, WAITING, _ROW.id > last, limit=limit))
    if source <= 1:
        waiting = reversed(await outages_awaiting_approval(tx))
        found += [_of_outage(each) for each in waiting if source < 1 or each.id > last]
    large = await list_held_bills(tx, after_id=last if source == 2 else 0, cause=TOO_LARGE, limit=limit)
    return [*found, *map(_of_bill, large)][:limit]


async def approvals_of_case(tx: Transaction, *, case: Case) -> list[Approval]:
    return await _of_requests(tx, await select_requests(tx, _ROW.case_id == case.id, newest_first=True))


async def approval_by_id(tx: Transaction, approval_id: str) -> Approval:
    tx.actor.require("agent")
    source, number = _parts(approval_id)
    if source == 0:
        found = await _of_requests(tx, [await request_by_id(tx, number)])
    elif source == 1:
        found = [_of_outage(each) for each in await outages_awaiting_approval(tx) if each.id == number]
    else:
        found = [_of_bill(each) for each in await list_held_bills(tx, account_id=number, cause=TOO_LARGE)]
    if not found:
        raise NotFound(Text("approval.not_found"), field="approval_id")
    return found[0]


async def approve(runtime: Runtime, *, actor: Actor, approval_id: str, version: str) -> Approval:
    """Approves what was seen as `version`. If that is no longer what would be posted, it is refused."""
    actor.require("supervisor")
    changed: Refusal | None = None
    async with runtime.write(actor) as tx:
        approval = await approval_by_id(tx, approval_id)
        if approval.is_request:
            changed = await answering.approve_request(tx, request_id=int(approval.id), version=version)
            approval = await approval_by_id(tx, approval_id)
        elif version != approval.version:
            raise Conflict(Text("approval.changed"), field="version")
        elif approval.outage_id:
            await approve_credits(tx, outage_id=approval.outage_id, amount=approval.amount)
        account = await account_by_id(tx, approval.account_id) if approval.account_id else None
    if changed:
        raise changed
    if approval.is_request:
        return approval
    if account:
        await release_bill(runtime, account=account, actor=actor, total=approval.amount)
    return replace(approval, status="approved", ended_at=tx.now, ended_by=str(actor))


async def decline(tx: Transaction, *, approval_id: str, reason: str) -> Approval:
    await answering.decline_request(tx, request_id=await _request_id(tx, approval_id), reason=reason)
    return await approval_by_id(tx, approval_id)


async def withdraw(tx: Transaction, *, approval_id: str) -> Approval:
    await answering.withdraw_request(tx, request_id=await _request_id(tx, approval_id))
    return await approval_by_id(tx, approval_id)


async def _request_id(tx: Transaction, approval_id: str) -> int:
    if not (approval := await approval_by_id(tx, approval_id)).is_request:
        raise Conflict(Text(f"approval.correct_instead.{approval.kind}"))
    return int(approval.id)


def _parts(approval_id: str, name: str = "approval_id") -> tuple[int, int]:
    if not (match := _ID.fullmatch(approval_id)):
        raise NotFound(Text("approval.not_found"), field=name)
    return _SOURCES.index(match[1]), int(match[2])


async def _of_requests(tx: Transaction, requests: Sequence[Request]) -> list[Approval]:
    if not requests:
        return []
    ids = {posting.account_id for each in requests for posting in each.postings}
    cards = dict(
        (await tx.execute(select(accounts.c.id, accounts.c.card).where(accounts.c.id.in_(ids)))).all()
    )
    theirs = CASES.where(cases.c.id.in_({each.case_id for each in requests if each.case_id}))
    found, calendar = {case.id: case for case in await fetch_cases(tx, theirs)}, await load_calendar(tx)
    return [
        Approval(
            id=str(each.id),
            kind=each.kind,
            status=each.status,
            version=str(each.version),
            amount=each.amount,
            card=each.card,
            account_id=each.account_id,
            case=(case := found.get(each.case_id or 0)),
            standing=deadline_status(case, calendar=calendar, today=tx.today) if case else None,
            lines=[
                Line(cards.get(one.account_id, ""), one.kind, one.amount, one.month) for one in each.postings
            ],
            details=dict(entered_values(each.arguments)),
            asked_at=each.asked_at,
            asked_by=each.asked_by,
            ended_at=each.ended_at,
            ended_by=each.ended_by,
            reason=each.reason,
        )
        for each in requests
    ]


def _of_outage(outage: Outage) -> Approval:
    return Approval(
        id=f"outage-{outage.id}",
        kind="outage_credits",
        version=f"{outage.credits_waiting:f}",
        amount=outage.credits_waiting,
        outage_id=outage.id,
        details={"reference": outage.reference, "cards": outage.card_count},
        asked_at=outage.entered_at,
        asked_by=outage.entered_by,
    )


def _of_bill(held: HeldBill) -> Approval:
    assert held.total is not None
    return Approval(
        id=f"bill-{held.account_id}",
        kind="large_bill",
        version=f"{held.total:f}",
        amount=held.total,
        card=held.card,
        account_id=held.account_id,
        details={"month": str(held.month), "highest": f"{held.highest:f}"},
        asked_at=held.since,
        asked_by=str(SYSTEM),
    )
