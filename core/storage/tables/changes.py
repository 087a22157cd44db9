"""What has changed lately, for open console pages. Only SQLite uses it: PostgreSQL has NOTIFY."""

from sqlalchemy import BigInteger, Column, Table, Text

from core.storage.columns import metadata

changed_topics = Table(
    "changed_topics",
    metadata,
    Column("topic", Text, primary_key=True),
    Column("serial", BigInteger, nullable=False, index=True),  # rises with each transaction that announces
)
