"""Certificates of a card's balance, each with what it said on its day."""

from sqlalchemy import Column, Date, ForeignKey, Table, Text

from core.storage.columns import Id, Instant, Money, YearMonth, id_column, metadata
from core.storage.tables.accounts import accounts

# Only the columns of a revocation are ever changed.
certificates = Table(
    "certificates",
    metadata,
    id_column(),
    Column("code", Text, nullable=False, unique=True),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False, index=True),
    Column("issued_at", Instant, nullable=False),
    Column("issued_by", Text, nullable=False),
    Column("name", Text, nullable=False),
    Column("address", Text, nullable=False),
    Column("to_pay", Money, nullable=False),
    Column("overdue", Money, nullable=False),
    Column("deposit", Money, nullable=False),
    Column("waiting_charge", Money, nullable=False),
    Column("billed_through", YearMonth),
    Column("closed_on", Date),  # set only if the final bill was out
    Column("revoked_at", Instant),
    Column("revoked_why", Text),
)
