"""Readings, and staff's decisions on the held ones."""

from sqlalchemy import Boolean, Column, Date, ForeignKey, Index, Table, Text

from core.storage.columns import APPEND_ONLY, Id, Instant, Thousandths, id_column, metadata
from core.storage.tables.accounts import accounts, meters

readings = Table(
    "readings",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False),
    Column("meter_id", Id, ForeignKey(meters.c.id), nullable=False),
    Column("taken_on", Date, nullable=False),
    Column("day", Thousandths, nullable=False),
    Column("night", Thousandths),
    Column("export_day", Thousandths),
    Column("export_night", Thousandths),
    Column("source", Text, nullable=False),  # distributor, customer, staff or estimate
    Column("held_cause", Text),  # a held reading counts only once a review accepts it
    Column("entered_at", Instant, nullable=False),
    Column("entered_by", Text, nullable=False),
    Index(None, "account_id", "taken_on"),
    info=APPEND_ONLY,
)

reading_reviews = Table(
    "reading_reviews",
    metadata,
    Column("reading_id", Id, ForeignKey(readings.c.id), primary_key=True, autoincrement=False),
    Column("accepted", Boolean, nullable=False),
    Column("reason", Text, nullable=False),
    Column("decided_at", Instant, nullable=False),
    Column("decided_by", Text, nullable=False),
    info=APPEND_ONLY,
)

# The held readings that have no review yet, so that staff's queue does not grow slower with the years.
held_readings = Table(
    "held_readings",
    metadata,
    Column("reading_id", Id, ForeignKey(readings.c.id), primary_key=True, autoincrement=False),
)
