"""What waits for a second person."""

from pydantic import Field

from api.rest.operations import Routes
from api.rest.shapes import PAGE, Given, Limit, Line, Page, Words, page
from api.rest.shown.approvals import Approval
from core.actors import Actor
from core.runtime import Runtime
from core.services import approval_list
from core.services.approvals.records import Status
from core.storage.transaction import Transaction

route = Routes("approvals", scope="approvals")


class SeenApproval(Given):
    version: Line = Field(description="The approval's `version`, as it was read.")


class ApprovalDeclined(Given):
    reason: Words


@route("GET", "/approvals")
async def list_approvals(
    tx: Transaction, status: Status = "waiting", cursor: Line | None = None, limit: Limit = PAGE
) -> Page[Approval]:
    """Waiting requests, oldest first, then outages' credits and very large bills. Ended ones newest first."""
    found = await approval_list.list_approvals(tx, status=status, after=cursor, limit=limit + 1)
    return page(Approval, found, limit, lambda approval: approval.id)


@route("GET", "/approvals/{approval_id}")
async def get_approval(tx: Transaction, approval_id: Line) -> Approval:
    return Approval.model_validate(await approval_list.approval_by_id(tx, approval_id))


@route("POST", "/approvals/{approval_id}/approve", role="supervisor")
async def approve_approval(runtime: Runtime, actor: Actor, approval_id: Line, body: SeenApproval) -> Approval:
    """Carries the act out. After `approval.changed`, read the approval again and name its new `version`."""
    approved = await approval_list.approve(
        runtime, actor=actor, approval_id=approval_id, version=body.version
    )
    return Approval.model_validate(approved)


@route("POST", "/approvals/{approval_id}/decline", role="supervisor")
async def decline_approval(tx: Transaction, approval_id: Line, body: ApprovalDeclined) -> Approval:
    """The one who asked gets the reason. The customer hears nothing."""
    return Approval.model_validate(
        await approval_list.decline(tx, approval_id=approval_id, reason=body.reason)
    )


@route("POST", "/approvals/{approval_id}/withdraw")
async def withdraw_approval(tx: Transaction, approval_id: Line) -> Approval:
    """Only for the one who asked."""
    return Approval.model_validate(await approval_list.withdraw(tx, approval_id=approval_id))
