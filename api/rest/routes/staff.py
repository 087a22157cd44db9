"""Staff, API keys and the audit trail."""

from datetime import datetime
from typing import Annotated, Any

from pydantic import Field, StringConstraints

from api.rest.operations import Routes
from api.rest.shapes import PAGE, Cursor, Given, Limit, Line, Page, Shown, page, whole_list
from core.actors import Actor, Role
from core.runtime import Runtime
from core.services.integration import api_keys
from core.services.staff import members
from core.services.staff.credentials import LONGEST_PASSWORD, SHORTEST_PASSWORD, hash_password
from core.storage.accounts import account_by_card
from core.storage.audit import audit_trail
from core.storage.transaction import Transaction

route = Routes("admin", scope="admin")

Password = Annotated[str, StringConstraints(min_length=SHORTEST_PASSWORD, max_length=LONGEST_PASSWORD)]
Scope = Annotated[Line, Field(examples=list(api_keys.SCOPES))]


class NewPassword(Given):
    password: Password


class NewStaffMember(NewPassword):
    name: Line
    role: Role = "agent"


class StaffChange(Given):
    role: Role | None = None
    active: bool | None = None


class StaffMember(Shown):
    name: str
    role: str
    active: bool
    created_at: datetime


class NewApiKey(Given):
    name: Line = Field(description="How the audit trail names the key. It is never reused.")
    role: Role = "agent"
    scopes: list[Scope] = Field(min_length=1, max_length=100)
    supplier: Line | None = Field(None, description="A supplier's code. The scope is then `supplier` alone.")


class ApiKey(Shown):
    name: str
    role: str
    scopes: list[str]
    created_at: datetime
    created_by: str
    revoked_at: datetime | None
    needs_approval: bool = Field(description="Whether its acts wait for approval above the limit.")


class KeyApproval(Given):
    needs_approval: bool


class CreatedApiKey(Shown):
    key: ApiKey
    secret: str = Field(description="Shown only this once.")


class AuditEvent(Shown):
    id: int
    at: datetime
    actor: str
    action: str
    card: str | None
    details: dict[str, Any] = Field(description="For people to read: its fields may change.")


@route("GET", "/staff")
async def list_staff(tx: Transaction) -> Page[StaffMember]:
    return whole_list(StaffMember, await members.list_staff(tx))


@route("POST", "/staff", status=201, role="admin")
async def add_staff(runtime: Runtime, actor: Actor, body: NewStaffMember) -> StaffMember:
    password_hash = await hash_password(body.password)
    async with runtime.write(actor) as tx:
        member = await members.add_staff(tx, name=body.name, role=body.role, password_hash=password_hash)
    return StaffMember.model_validate(member)


@route("PATCH", "/staff/{name}", role="admin")
async def change_staff(tx: Transaction, name: Line, body: StaffChange) -> StaffMember:
    """Staff are disabled, never deleted. The last active admin stays one."""
    return StaffMember.model_validate(await members.change_staff(tx, name=name, **dict(body)))


@route("PUT", "/staff/{name}/password", role="admin")
async def set_staff_password(runtime: Runtime, actor: Actor, name: Line, body: NewPassword) -> None:
    """It ends the member's sessions, and lifts a lock-out."""
    password_hash = await hash_password(body.password)
    async with runtime.write(actor) as tx:
        await members.set_password(tx, name=name, password_hash=password_hash)


@route("GET", "/api-keys", role="admin")
async def list_api_keys(tx: Transaction) -> Page[ApiKey]:
    return whole_list(ApiKey, await api_keys.list_keys(tx))


@route("POST", "/api-keys", status=201, role="admin", secret=True)
async def create_api_key(tx: Transaction, body: NewApiKey) -> CreatedApiKey:
    return CreatedApiKey.model_validate(await api_keys.create_key(tx, **dict(body)))


@route("POST", "/api-keys/{name}/revoke", role="admin")
async def revoke_api_key(tx: Transaction, name: Line) -> ApiKey:
    """Stops the key from working, at once, and for good."""
    return ApiKey.model_validate(await api_keys.revoke_key(tx, name=name))


@route("POST", "/api-keys/{name}/set-approval", role="admin")
async def set_api_key_approval(tx: Transaction, name: Line, body: KeyApproval) -> ApiKey:
    """Makes the key's acts wait for approval above the limit, or exempts it."""
    return ApiKey.model_validate(await api_keys.set_key_approval(tx, name=name, **dict(body)))


@route("GET", "/audit-events", role="supervisor")
async def list_audit_events(
    tx: Transaction, card: Line | None = None, cursor: Cursor | None = None, limit: Limit = PAGE
) -> Page[AuditEvent]:
    """Who changed what, on one card or anywhere. Newest first."""
    account_id = (await account_by_card(tx, card)).id if card else None
    found = await audit_trail(tx, account_id=account_id, before_id=cursor, limit=limit + 1)
    return page(AuditEvent, found, limit, lambda event: event.id)
