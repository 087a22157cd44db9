"""Links to documents, for those who get only SMS."""

from sqlalchemy import Column, ForeignKey, Table, Text

from core.storage.columns import Id, Instant, metadata
from core.storage.tables.accounts import accounts

document_links = Table(
    "document_links",
    metadata,
    Column("digest", Text, primary_key=True),  # SHA-256 of the link's secret
    Column("account_id", Id, ForeignKey(accounts.c.id)),  # empty for a file sent to someone with no card
    Column("kind", Text, nullable=False),
    Column("subject", Text, nullable=False),
    Column("language", Text, nullable=False),
    Column("expires_at", Instant, nullable=False, index=True),
)
