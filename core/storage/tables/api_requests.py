"""Answers already given to API writes, by their idempotency keys."""

from sqlalchemy import Column, Table, Text

from core.storage.columns import Instant, metadata

api_requests = Table(
    "api_requests",
    metadata,
    Column("actor", Text, primary_key=True),
    Column("key", Text, primary_key=True),
    Column("fingerprint", Text, nullable=False),
    Column("answer", Text),  # empty where the answer held a secret
    Column("at", Instant, nullable=False, index=True),
)
