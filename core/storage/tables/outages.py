"""Outages, whom they affect, and customers' reports of having no power."""

from sqlalchemy import JSON, Boolean, Column, ForeignKey, Index, Integer, Table, Text

from core.storage.columns import Id, Instant, Money, id_column, metadata
from core.storage.tables.accounts import accounts

# The present state. The audit trail has every change.
outages = Table(
    "outages",
    metadata,
    id_column(),
    Column("reference", Text, nullable=False, unique=True),
    Column("kind", Text, nullable=False),  # planned or fault
    Column("cause", Text, nullable=False),
    Column("areas", JSON, nullable=False),
    Column("card_count", Integer, nullable=False),
    Column("starts_at", Instant, nullable=False),
    Column("expected_end_at", Instant),
    Column("ended_at", Instant, index=True),
    Column("cancelled_at", Instant),
    Column("force_majeure", Text),  # the supervisor's reason
    Column("limits", JSON, nullable=False),  # those in force when its end was entered
    Column("revision", Integer, nullable=False),
    Column("entered_at", Instant, nullable=False),
    Column("entered_by", Text, nullable=False),
    Column("credit_state", Text, nullable=False, index=True),  # assessing, waiting, posting or settled
    Column("credit_position", Id, nullable=False),  # the last account that the pass under way has seen
    Column("credit_pending", Money, nullable=False),  # assessed, and not yet posted
    Column("credit_approved", Money, nullable=False),
)

# No foreign keys: checking them would slow a storm's entry.
outage_cards = Table(
    "outage_cards",
    metadata,
    Column("outage_id", Id, primary_key=True, autoincrement=False),
    Column("account_id", Id, primary_key=True, autoincrement=False, index=True),
    Column("named", Boolean, nullable=False),  # by its number, and not only through its area
    Column("removed", Boolean, nullable=False),  # the row stays, so that its credit is taken back
)

outage_reports = Table(
    "outage_reports",
    metadata,
    id_column(),
    Column("channel", Text, nullable=False),
    Column("address", Text, nullable=False, index=True),  # who is told; empty if nobody can be
    Column("language", Text, nullable=False),
    Column("account_id", Id, ForeignKey(accounts.c.id)),
    Column("area", Text),
    Column("place", Text, nullable=False),  # an address or coordinates
    Column("neighbours_out", Boolean),
    Column("breaker_checked", Boolean, nullable=False),
    Column("only_asked", Boolean, nullable=False),  # asked about a known outage, and reported nothing
    Column("state", Text, nullable=False),  # open, attached (to an outage) or closed
    Column("outage_id", Id, ForeignKey(outages.c.id), index=True),
    Column("alert_key", Text),  # shared by an area's open reports
    Column("times_reopened", Integer, nullable=False),
    Column("reported_at", Instant, nullable=False),
    Column("closed_at", Instant),
    Index(None, "state", "area"),
)
