"""Payments that a bank reported for a card that does not exist. Every decision is in the audit trail."""

from sqlalchemy import Column, Date, ForeignKey, Index, Table, Text

from core.storage.columns import Id, Instant, Money, id_column, metadata
from core.storage.tables.accounts import accounts

unmatched_payments = Table(
    "unmatched_payments",
    metadata,
    id_column(),
    Column("reference", Text, nullable=False, index=True),
    Column("source", Text),
    Column("card", Text, nullable=False),  # as the bank wrote it
    Column("day", Date, nullable=False),
    Column("amount", Money, nullable=False),
    Column("purpose", Text),
    Column("status", Text, nullable=False),  # waiting, matched, advance, set_aside, reversed or withdrawn
    Column("account_id", Id, ForeignKey(accounts.c.id)),  # once matched
    Column("case_id", Id),  # the connection whose advance it is
    Column("reason", Text),
    Column("entered_at", Instant, nullable=False),
    Column("entered_by", Text, nullable=False),
    Index(None, "status", "id"),
)
