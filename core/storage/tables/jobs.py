"""How far the scheduler's long passes have come."""

from sqlalchemy import BigInteger, Boolean, Column, Table, Text

from core.storage.columns import Instant, metadata

job_passes = Table(
    "job_passes",
    metadata,
    Column("name", Text, primary_key=True),
    Column("position", BigInteger, nullable=False),  # the last id dealt with
    Column("finished", Boolean, nullable=False),
    Column("moved_at", Instant, nullable=False),
)
