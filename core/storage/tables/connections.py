"""Contracts for a new connection or more power, and the money that is paid on them outside any card."""

from sqlalchemy import Column, Date, ForeignKey, Integer, Table, Text

from core.storage.columns import APPEND_ONLY, Id, Instant, Money, Thousandths, id_column, metadata
from core.storage.tables.accounts import accounts
from core.storage.tables.cases import cases

# The present state. Every change to it is also an event of its case.
connections = Table(
    "connections",
    metadata,
    Column("case_id", Id, ForeignKey(cases.c.id), primary_key=True, autoincrement=False),
    Column("purpose", Text, nullable=False),
    Column("address", Text, nullable=False),
    Column("kw", Thousandths, nullable=False),
    *(Column(name, Money, nullable=False) for name in ("standard", "additional", "reserve")),
    Column("days", Integer, nullable=False),  # to connect, from the advance
    Column("offered_on", Date, nullable=False),
    Column("offer_id", Id, nullable=False),  # the event with these terms, which a signing code is bound to
    Column("signed_on", Date),
    Column("advance_by", Date),
    Column("ends_from", Date),  # after notice for an unpaid advance
    Column("paid_on", Date),  # when the advance was complete
    Column("connect_by", Date),
    Column("expected_on", Date),
    Column("unready_on", Date),  # while the customer is not ready
    Column("connected_on", Date),
    Column("account_id", Id, ForeignKey(accounts.c.id), index=True),  # the card that was connected
    Column("kw_before", Thousandths),
    Column("ended_on", Date),
    Column("whole_until", Date),  # the last day to ask for all the money back, fixed at the ending
    Column("attend_on", Date, index=True),
)

connection_entries = Table(
    "connection_entries",
    metadata,
    id_column(),
    Column("case_id", Id, ForeignKey(cases.c.id), nullable=False, index=True),
    Column("kind", Text, nullable=False),  # payment, refund, costs or penalty
    Column("day", Date, nullable=False),
    Column("amount", Money, nullable=False),  # negative only in a reversal
    Column("reference", Text, nullable=False, index=True),
    Column("reverses_id", Id, unique=True),
    Column("entered_at", Instant, nullable=False),
    Column("entered_by", Text, nullable=False),
    info=APPEND_ONLY,
)
