"""The feed of events, and how far each webhook has come in it."""

from sqlalchemy import BigInteger, Column, Double, Index, Integer, Table, Text, text

from core.storage.columns import Id, id_column, metadata

_UNNUMBERED = text("last_position IS NULL")

# Consecutive rows that were added to one table. Triggers write these in the transaction that adds the rows,
# so no way of writing can leave one out. Once committed, each row gets a position in the feed.
event_runs = Table(
    "event_runs",
    metadata,
    id_column(),
    Column("source", Text, nullable=False),  # the table
    Column("first_key", Id, nullable=False),
    Column("last_key", Id, nullable=False),
    Column("last_position", BigInteger, unique=True),
    Index("ix_event_runs_unnumbered", "id", postgresql_where=_UNNUMBERED, sqlite_where=_UNNUMBERED),
)

# The addresses and secrets are only in the settings. Times are seconds on the database's clock.
webhook_states = Table(
    "webhook_states",
    metadata,
    Column("name", Text, primary_key=True),
    Column("position", BigInteger, nullable=False),  # everything up to it has been delivered
    Column("failures", Integer, nullable=False),
    Column("failing_since", Double),
    Column("due", Double, nullable=False),
    Column("last_error", Text),
)
