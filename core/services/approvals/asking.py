"""Watching what a form or an API call does, and turning an act above the limit into a request."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass

from sqlalchemy import insert

from core.services.approvals.arguments import stored_arguments
from core.services.approvals.limits import amounts_by_card, count_call
from core.services.approvals.people import needs_approval
from core.services.approvals.records import (
    WAITING,
    Request,
    latest_case_event,
    request_by_id,
    select_requests,
    stored_postings,
)
from core.services.staff.alerts import raise_alert
from core.storage.audit import audit
from core.storage.changes import announce
from core.storage.journal import Call, Journal
from core.storage.tables.approvals import approvals
from core.storage.transaction import Transaction
from locales import Text

_ROW = approvals.c


@dataclass
class Watch:
    request: Request | None = None  # set if the work was taken back, and waits


@asynccontextmanager
async def watching(tx: Transaction) -> AsyncIterator[Watch]:
    """Keeps the work inside it unless that passes the limit. Then nothing of it stays but a request.

    The console and the API do all their work in one of these. Jobs, the chat and the command line do not.
    """
    watch, signals = Watch(), set(tx.signals)
    tx.journal = journal = Journal()
    # The commit releases the savepoint, which spares every payment and reading a round trip.
    await tx.connection.exec_driver_sql("SAVEPOINT before_approval")
    try:
        yield watch
    finally:
        tx.journal = None
    above = [call for call in journal.calls if await count_call(tx, call)]
    if above and await needs_approval(tx):
        if len(journal.calls) > 1:
            raise RuntimeError("a request holds one act: make the service that does them all approvable")
        await tx.connection.exec_driver_sql("ROLLBACK TO SAVEPOINT before_approval")
        tx.signals = signals
        watch.request = await _ask(tx, above[0])


async def _ask(tx: Transaction, call: Call) -> Request:
    """Stores a request. The same one, made again while it waits, is not stored twice."""
    arguments, amounts = stored_arguments(call), amounts_by_card(call.kind, call.postings)
    account_id = arguments["account"]["id"] if "account" in arguments else next(iter(amounts))
    await tx.lock(f"approvals:{account_id}")
    alike = _ROW.account_id == account_id, _ROW.kind == call.kind, _ROW.asked_by == str(tx.actor)
    for earlier in await select_requests(tx, *alike, WAITING):
        if earlier.arguments == arguments:
            return earlier
    case_id = (arguments.get("case") or {}).get("id")
    row = insert(approvals).values(
        kind=call.kind,
        arguments=arguments,
        account_id=account_id,
        case_id=case_id,
        postings=stored_postings(call.postings),
        case_event_id=await latest_case_event(tx, case_id),
        version=1,
        amount=max(amounts.values()),
        status="waiting",
        asked_at=tx.now,
        asked_by=str(tx.actor),
        asked_as=tx.actor.role,
        staff_id=tx.actor.staff_id,
    )
    request = await request_by_id(tx, await tx.scalar(row.returning(_ROW.id)))
    await audit(tx, "approval.asked", account_id=account_id, approval=request.id, amount=request.amount)
    alert = Text("approval.alert.waiting", summary=request.summary, by=tx.actor.name)
    await raise_alert(tx, key=request.alert_key, text=alert, account_id=account_id)
    announce(tx, *request.topics)
    return request
