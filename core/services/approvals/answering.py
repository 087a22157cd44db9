"""Approving, declining and withdrawing a request."""

from dataclasses import replace

from sqlalchemy import update

from core.refusals import Conflict, Forbidden
from core.rules.units import money
from core.services.approvals.acts import act_of
from core.services.approvals.arguments import loaded_arguments
from core.services.approvals.limits import amounts_by_card, count_call
from core.services.approvals.people import is_active, is_same_person, require_second_person
from core.services.approvals.records import (
    WAITING,
    end_request,
    latest_case_event,
    request_by_id,
    require_waiting,
    stored_postings,
)
from core.services.validation import checked_text
from core.storage.journal import Journal
from core.storage.tables.approvals import approvals
from core.storage.transaction import Transaction
from locales import Text


async def approve_request(tx: Transaction, *, request_id: int, version: str) -> Conflict | None:
    """Carries a request out in the name of the one who asked, if it still does what the approver saw.

    If the books or the case have moved, it stores the new figures instead. That refusal is returned and not
    raised, so that they are kept.
    """
    request = await request_by_id(tx, request_id)
    await require_second_person(tx, first=request.asked_by)
    require_waiting(request)
    if not await is_active(tx, request.asked_by):
        raise Conflict(Text("approval.asker_gone"))
    if version != str(request.version):
        return Conflict(Text("approval.changed"), field="version")
    journal = Journal(approving=request.id)
    theirs = replace(tx, actor=request.asker, journal=journal)
    # The act takes its own locks in their order, so the request's row is locked last.
    async with tx.connection.begin_nested() as savepoint:
        arguments = await loaded_arguments(tx, request.kind, request.arguments)
        # A case's loader has locked it, so the customer cannot write between this look and the act.
        moved = await latest_case_event(tx, request.case_id) != request.case_event_id
        await act_of(request.kind).service(theirs, **arguments)
        postings = tuple(each for call in journal.calls for each in call.postings)
        if postings == request.postings and not moved:
            for call in journal.calls:
                await count_call(tx, call)
            await end_request(tx, request, "approved")
            tx.signals |= theirs.signals
            tx.changes |= theirs.changes
            return None
        await savepoint.rollback()
    shown_again = update(approvals).where(approvals.c.id == request.id, WAITING)
    await tx.execute(
        shown_again.values(
            postings=stored_postings(postings),
            amount=max(amounts_by_card(request.kind, postings).values(), default=money(0)),
            case_event_id=await latest_case_event(tx, request.case_id),
            version=approvals.c.version + 1,
        )
    )
    require_waiting(await request_by_id(tx, request.id))
    return Conflict(Text("approval.changed"), field="version")


async def decline_request(tx: Transaction, *, request_id: int, reason: str) -> None:
    tx.actor.require("supervisor")
    await end_request(tx, await request_by_id(tx, request_id), "declined", checked_text(reason, "reason"))


async def withdraw_request(tx: Transaction, *, request_id: int) -> None:
    request = await request_by_id(tx, request_id)
    if not await is_same_person(tx, request.asked_by):
        raise Forbidden(Text("approval.not_yours"))
    await end_request(tx, request, "withdrawn")
