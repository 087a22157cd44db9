"""Keys for other systems. A key's scopes say which routes it may call, and its role which acts."""

import secrets
from collections.abc import Collection
from dataclasses import dataclass, fields, replace
from datetime import datetime
from typing import Any

from sqlalchemy import Row, bindparam, select, update

from core.actors import Actor, Role
from core.refusals import Conflict, NotFound, Refusal
from core.services.staff.credentials import checked_name, checked_role, digest
from core.storage.audit import audit
from core.storage.tables.staff import api_keys
from core.storage.tables.suppliers import suppliers
from core.storage.transaction import Transaction
from locales import Text

SUBJECTS = ("accounts", "readings", "payments", "billing", "cases", "solar", "outages", "approvals", "admin")
TERMINAL = "terminal"  # looks up one card and posts a payment. It is one scope, with no read and write
EVENTS = "events:read"  # Nobody writes to the feed.
SUPPLIER = "supplier"  # a supplier's key has this scope alone, and no other key has it
SCOPES = (*(f"{subject}:{access}" for subject in SUBJECTS for access in ("read", "write")), EVENTS, TERMINAL)


@dataclass(frozen=True, slots=True)
class ApiKey:
    id: int
    name: str
    role: Role
    scopes: tuple[str, ...]
    created_at: datetime
    created_by: str
    revoked_at: datetime | None
    needs_approval: bool
    supplier_id: int | None

    @property
    def actor(self) -> Actor:
        if self.supplier_id:
            return Actor("api", self.name, supplier_id=self.supplier_id)
        return Actor("api", self.name, self.role)

    def allows(self, scope: str | None) -> bool:
        """Tells whether the key may call a route.

        One with no scope is open to all keys but a terminal's and a supplier's.
        """
        if self.supplier_id or scope == SUPPLIER:
            return bool(self.supplier_id) and scope == SUPPLIER
        return scope in self.scopes if scope else self.scopes != (TERMINAL,)


@dataclass(frozen=True, slots=True, repr=False)
class NewKey:
    key: ApiKey
    secret: str


_KEYS = select(*(api_keys.c[field.name] for field in fields(ApiKey)))
_BY_SECRET = _KEYS.where(api_keys.c.digest == bindparam("digest"), api_keys.c.revoked_at.is_(None))


def _key(row: Row[*tuple[Any, ...]]) -> ApiKey:
    return replace(ApiKey(*row), scopes=tuple(row.scopes))


async def authenticate_key(tx: Transaction, secret: str) -> ApiKey | None:
    row = (await tx.execute(_BY_SECRET, {"digest": digest(secret)})).first()
    return _key(row) if row else None


async def list_keys(tx: Transaction) -> list[ApiKey]:
    tx.actor.require("admin")
    return [_key(row) for row in await tx.execute(_KEYS.order_by(api_keys.c.id.desc()))]


async def create_key(
    tx: Transaction, *, name: str, role: str, scopes: Collection[str], supplier: str | None = None
) -> NewKey:
    """Creates an API key. The secret is not kept: this is the one time that it can be shown.

    With `supplier`, a code from the register, it is that supplier's key.
    """
    tx.actor.require("admin")
    name, role = checked_name(name), checked_role(role)
    supplier_id = await _supplier_of_key(tx, supplier, scopes)
    if supplier_id:
        role, scopes = "agent", ()
    elif not scopes:
        raise Refusal(Text("staff.no_scope"), field="scopes")
    if unknown := sorted(set(scopes) - set(SCOPES)):
        raise Refusal(Text("staff.bad_scope", scope=unknown[0], subjects=SUBJECTS), field="scopes")
    granted = [SUPPLIER] if supplier_id else [scope for scope in SCOPES if scope in scopes]
    secret = f"luys_{secrets.token_urlsafe(32)}"
    added = tx.insert(api_keys).values(
        name=name,
        digest=digest(secret),
        role=role,
        scopes=granted,
        created_at=tx.now,
        created_by=str(tx.actor),
        needs_approval=True,
        supplier_id=supplier_id,
    )
    row = (await tx.execute(added.on_conflict_do_nothing().returning(*_KEYS.selected_columns))).first()
    if row is None:
        raise Conflict(Text("staff.name_taken", name=name), field="name")
    await audit(tx, "api_key.create", name=name, role=role, scopes=granted, supplier=supplier)
    return NewKey(_key(row), secret)


async def _supplier_of_key(tx: Transaction, code: str | None, scopes: Collection[str]) -> int | None:
    if code is None and SUPPLIER not in scopes:
        return None
    if code is None or set(scopes) - {SUPPLIER}:
        raise Refusal(Text("supplier.key.alone"), field="scopes")
    found = select(suppliers.c.id).filter_by(code=code.lower())
    if not (code.isprintable() and (supplier_id := await tx.scalar(found))):
        raise Refusal(Text("supplier.no_such_supplier", code=code[:40]), field="supplier")
    return int(supplier_id)


async def revoke_key(tx: Transaction, *, name: str) -> ApiKey:
    key = await _key_to_change(tx, name)
    if key.revoked_at:
        return key
    await tx.execute(update(api_keys).where(api_keys.c.id == key.id).values(revoked_at=tx.now))
    await audit(tx, "api_key.revoke", name=key.name)
    return replace(key, revoked_at=tx.now)


async def set_key_approval(tx: Transaction, *, name: str, needs_approval: bool) -> ApiKey:
    """Says whether the key's acts wait for approval above the limit."""
    key = await _key_to_change(tx, name)
    if key.needs_approval != needs_approval:
        await tx.execute(
            update(api_keys).where(api_keys.c.id == key.id).values(needs_approval=needs_approval)
        )
        await audit(tx, "api_key.bound" if needs_approval else "api_key.exempted", name=key.name)
    return replace(key, needs_approval=needs_approval)


async def _key_to_change(tx: Transaction, name: str) -> ApiKey:
    tx.actor.require("admin")
    row = (await tx.execute(_KEYS.where(api_keys.c.name == checked_name(name)).with_for_update())).first()
    if row is None:
        raise NotFound(Text("staff.no_such_key", name=name), field="name")
    return _key(row)
