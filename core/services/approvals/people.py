"""Who stands behind an actor, for telling whether an approver is a second person."""

from sqlalchemy import select

from core.refusals import Forbidden
from core.storage.tables.staff import api_keys, staff
from core.storage.transaction import Transaction
from locales import Text

_KEY = api_keys.c


async def needs_approval(tx: Transaction) -> bool:
    """Tells whether the actor is bound by approvals: all staff, and a key unless it is exempt."""
    if tx.actor.kind != "api":
        return tx.actor.kind == "staff"
    return await tx.scalar(select(_KEY.needs_approval).where(_KEY.name == tx.actor.name)) is not False


async def person_behind(tx: Transaction, actor: str) -> str:
    """Returns the member of staff who made a key, through any keys between.

    A key from the command line stands for itself, since nothing says who ran the command.
    """
    while actor.startswith("api:"):
        maker = await tx.scalar(select(_KEY.created_by).where(_KEY.name == actor.removeprefix("api:")))
        if not maker or not maker.startswith(("staff:", "api:")):
            break
        actor = maker
    return actor


async def is_same_person(tx: Transaction, other: str) -> bool:
    return await person_behind(tx, str(tx.actor)) == await person_behind(tx, other)


async def require_second_person(tx: Transaction, *, first: str) -> None:
    tx.actor.require("supervisor")
    if await is_same_person(tx, first):
        raise Forbidden(Text("approval.second_person_needed"))


async def is_active(tx: Transaction, actor: str) -> bool:
    """Tells whether a member of staff is still enabled, or a key not revoked."""
    kind, _, name = actor.partition(":")
    if kind == "api":
        return bool(await tx.scalar(select(_KEY.id).where(_KEY.name == name, _KEY.revoked_at.is_(None))))
    return bool(await tx.scalar(select(staff.c.active).where(staff.c.name == name)))
