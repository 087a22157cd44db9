"""The policies that an admin has set. The audit trail has their history."""

from sqlalchemy import Column, Table, Text

from core.storage.columns import metadata

policies = Table(
    "policies",
    metadata,
    Column("name", Text, primary_key=True),
    Column("value", Text, nullable=False),  # as it was typed
)
