"""Collecting a debt: requests for a schedule, demanded advances, and the stages of a disconnection."""

from sqlalchemy import JSON, Boolean, Column, Date, ForeignKey, Index, Integer, Table, Text

from core.storage.columns import APPEND_ONLY, Id, Instant, Money, Thousandths, id_column, metadata
from core.storage.tables.accounts import accounts
from core.storage.tables.cases import cases

# One row for each warning, with all that followed from it. Only a card's latest row can change.
disconnections = Table(
    "disconnections",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False, index=True),
    Column("stage", Text, nullable=False),  # follows from the columns below, and is stored for the lists
    Column("ground", Text, nullable=False),
    Column("amount", Money, nullable=False),
    Column("after_entry_id", Id, nullable=False),  # later payments count towards the amount
    Column("after_adjustment_id", Id, nullable=False),  # and so do later credits
    Column("warning_business_days", Integer, nullable=False),
    Column("reconnection_hours", Integer, nullable=False),  # holds if the policy is emptied meanwhile
    Column("warned_at", Instant, nullable=False),
    Column("earliest_day", Date, nullable=False),
    Column("delivered_on", Date),
    Column("cleared_at", Instant),
    Column("disconnected_at", Instant),
    Column("lifted", Text),  # why the ground has gone
    Column("lifted_by_payment", Boolean, nullable=False),  # if so, a reversal can bring it back
    Column("reconnect_by", Instant),
    Column("reconnected_at", Instant),
    Column("revision", Integer, nullable=False),
    Column("notice_key", Text),  # of the latest notice in the outbox
    Index(None, "stage", "id"),
)

disconnection_events = Table(
    "disconnection_events",
    metadata,
    id_column(),
    Column("disconnection_id", Id, ForeignKey(disconnections.c.id), nullable=False, index=True),
    Column("at", Instant, nullable=False),
    Column("actor", Text, nullable=False),
    Column("kind", Text, nullable=False),
    Column("stage", Text, nullable=False),  # after the event
    Column("note", Text, nullable=False),
    info=APPEND_ONLY,
)

advance_demands = Table(
    "advance_demands",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False, index=True),
    Column("amount", Money, nullable=False),
    Column("total", Money, nullable=False),  # what had to be paid in to leave a deposit of `amount`
    Column("after_entry_id", Id, nullable=False),
    Column("after_adjustment_id", Id, nullable=False),
    Column("demanded_on", Date, nullable=False),
    Column("pay_by", Date, nullable=False),
    Column("refused_on", Date),
    Column("ended_on", Date),
)

# The emergency and technological capacity in a card's contract (§32).
protected_capacities = Table(
    "protected_capacities",
    metadata,
    Column("account_id", Id, ForeignKey(accounts.c.id), primary_key=True, autoincrement=False),
    Column("emergency_kw", Thousandths),
    Column("technological_kw", Thousandths),
)

# The schedule that a customer confirmed with a code, on the case that asks for it.
schedule_requests = Table(
    "schedule_requests",
    metadata,
    Column("case_id", Id, ForeignKey(cases.c.id), primary_key=True, autoincrement=False),
    Column("instalments", JSON, nullable=False),
)
