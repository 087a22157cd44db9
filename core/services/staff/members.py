"""Adding staff, and changing their roles, status and passwords. Nobody is deleted: records name them."""

from dataclasses import dataclass, replace
from datetime import datetime

from sqlalchemy import delete, exists, select, update

from core.actors import Actor, Role
from core.refusals import Conflict, NotFound
from core.services.staff.credentials import PasswordHash, checked_name, checked_role, digest, login_of
from core.storage.audit import audit
from core.storage.tables.staff import sign_in_attempts, staff, staff_sessions
from core.storage.transaction import Transaction
from locales import Text


@dataclass(frozen=True, slots=True)
class StaffMember:
    id: int
    name: str
    role: Role
    active: bool
    created_at: datetime

    @property
    def actor(self) -> Actor:
        return Actor("staff", self.name, self.role, self.id)


MEMBERS = select(staff.c.id, staff.c.name, staff.c.role, staff.c.active, staff.c.created_at)


async def list_staff(tx: Transaction, *, only_active: bool = False) -> list[StaffMember]:
    tx.actor.require("agent")
    query = MEMBERS.where(staff.c.active) if only_active else MEMBERS
    return [StaffMember(*row) for row in await tx.execute(query.order_by(staff.c.login))]


async def find_staff(tx: Transaction, name: str) -> StaffMember | None:
    login = login_of(name)
    row = (await tx.execute(MEMBERS.where(staff.c.login == login))).first() if login.isprintable() else None
    return StaffMember(*row) if row else None


async def staff_by_name(tx: Transaction, name: str) -> StaffMember:
    if member := await find_staff(tx, name):
        return member
    raise NotFound(Text("staff.no_such_member", name=name), field="name")


async def add_staff(tx: Transaction, *, name: str, role: str, password_hash: PasswordHash) -> StaffMember:
    tx.actor.require("admin")
    name, role = checked_name(name), checked_role(role)
    added = tx.insert(staff).values(
        name=name,
        login=login_of(name),
        role=role,
        active=True,
        password_hash=password_hash,
        created_at=tx.now,
    )
    staff_id = await tx.scalar(added.on_conflict_do_nothing().returning(staff.c.id))
    if staff_id is None:
        raise Conflict(Text("staff.name_taken", name=name), field="name")
    await audit(tx, "staff.add", name=name, role=role)
    return StaffMember(staff_id, name, role, True, tx.now)


async def change_staff(
    tx: Transaction, *, name: str, role: str | None = None, active: bool | None = None
) -> StaffMember:
    """Changes a member's role, or whether they are active. It takes effect at the member's next request."""
    tx.actor.require("admin")
    await tx.lock("admins")  # Or two admins could each remove the other.
    before = await staff_by_name(tx, name)
    after = replace(
        before,
        role=before.role if role is None else checked_role(role),
        active=before.active if active is None else active,
    )
    if after == before:
        return after
    if before.active and before.role == "admin":
        another = exists().where(staff.c.role == "admin", staff.c.active, staff.c.id != before.id)
        if not await tx.scalar(select(another)):
            raise Conflict(Text("staff.last_admin", name=before.name))
    await tx.execute(update(staff).where(staff.c.id == after.id).values(role=after.role, active=after.active))
    if not after.active:
        await end_sessions(tx, after)
    await audit(tx, "staff.change", name=after.name, role=after.role, active=after.active)
    return after


async def set_password(tx: Transaction, *, name: str, password_hash: PasswordHash) -> StaffMember:
    """Sets a member's password.

    It signs the member out everywhere, and lets them in again if wrong guesses had shut them out.
    """
    member = await staff_by_name(tx, name)
    if member.id != tx.actor.staff_id:
        tx.actor.require("admin")
    await tx.execute(update(staff).where(staff.c.id == member.id).values(password_hash=password_hash))
    await end_sessions(tx, member)
    await forget_attempts(tx, member.name)
    await audit(tx, "staff.password", name=member.name)
    return member


async def forget_attempts(tx: Transaction, name: str) -> None:
    await tx.execute(
        delete(sign_in_attempts).where(sign_in_attempts.c.login_digest == digest(login_of(name)))
    )


async def end_sessions(tx: Transaction, member: StaffMember) -> None:
    await tx.execute(delete(staff_sessions).where(staff_sessions.c.staff_id == member.id))
