"""The audit trail."""

from sqlalchemy import JSON, Column, ForeignKey, Table, Text

from core.storage.columns import APPEND_ONLY, Id, Instant, id_column, metadata
from core.storage.tables.accounts import accounts

audit_events = Table(
    "audit_events",
    metadata,
    id_column(),
    Column("at", Instant, nullable=False),
    Column("actor", Text, nullable=False),
    Column("action", Text, nullable=False),
    Column("account_id", Id, ForeignKey(accounts.c.id), index=True),
    Column("details", JSON, nullable=False),
    info=APPEND_ONLY,
)
