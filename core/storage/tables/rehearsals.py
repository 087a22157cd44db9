"""The times in which Luys sends only to listed recipients."""

from sqlalchemy import JSON, Column, Table, Text

from core.storage.columns import Instant, id_column, metadata

rehearsals = Table(
    "rehearsals",
    metadata,
    id_column(),
    Column("recipients", JSON, nullable=False),  # E.164 numbers, e-mail addresses and `telegram:ID`
    Column("started_at", Instant, nullable=False),
    Column("started_by", Text, nullable=False),
    Column("ended_at", Instant),
)
