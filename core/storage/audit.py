"""Recording and listing who changed what (§32)."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from sqlalchemy import insert, select

from core.formats.json_values import plain
from core.storage.tables.accounts import accounts
from core.storage.tables.audit import audit_events
from core.storage.transaction import Transaction


@dataclass(frozen=True)
class AuditEvent:
    id: int
    at: datetime
    actor: str
    action: str
    card: str | None
    details: dict[str, Any]


async def audit(tx: Transaction, action: str, *, account_id: int | None = None, **details: object) -> None:
    await tx.execute(
        insert(audit_events),
        {
            "at": tx.now,
            "actor": str(tx.actor),
            "action": action,
            "account_id": account_id,
            "details": plain(details),
        },
    )


async def audit_trail(
    tx: Transaction, *, account_id: int | None = None, before_id: int | None = None, limit: int = 50
) -> list[AuditEvent]:
    """Returns a page of the audit trail, newest first."""
    event = audit_events.c
    query = (
        select(event.id, event.at, event.actor, event.action, accounts.c.card, event.details)
        .outerjoin_from(audit_events, accounts)
        .order_by(event.id.desc())
        .limit(limit)
    )
    if account_id is not None:
        query = query.where(event.account_id == account_id)
    if before_id is not None:
        query = query.where(event.id < before_id)
    return [AuditEvent(*row) for row in await tx.execute(query)]
