"""Hosts, the sub-customers that they feed, and what they are paid for it (§28)."""

from sqlalchemy import JSON, Boolean, Column, Date, ForeignKey, Index, Integer, Table, Text, UniqueConstraint

from core.storage.columns import APPEND_ONLY, Id, Instant, Money, Thousandths, YearMonth, id_column, metadata
from core.storage.tables.accounts import accounts
from core.storage.tables.card_records import entry_columns

# A host's whole arrangement from a month on. One with no sub-customers ends the feeding.
feedings = Table(
    "feedings",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False, index=True),
    Column("since", YearMonth, nullable=False),
    Column("equipment", JSON, nullable=False),
    Column("losses_billed", Boolean, nullable=False),
    Column("reason", Text, nullable=False),
    *entry_columns(),
)

sub_customers = Table(
    "sub_customers",
    metadata,
    Column("feeding_id", Id, ForeignKey(feedings.c.id), primary_key=True),
    Column("account_id", Id, ForeignKey(accounts.c.id), primary_key=True, index=True),
    Column("was_closed", Boolean, nullable=False),  # when the arrangement was entered
    info=APPEND_ONLY,
)

# The annex's amounts as an operator imported them.
feeding_values = Table(
    "feeding_values",
    metadata,
    id_column(),
    Column("starts", Date, nullable=False),
    Column("amounts", JSON, nullable=False),
    Column("source", Text, nullable=False),
    *entry_columns(),
)

# Sequence 0 is a month's charge. Later ones are differences, and `steps` always explain the month's whole.
feeding_payouts = Table(
    "feeding_payouts",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False),
    Column("month", YearMonth, nullable=False),
    Column("sequence", Integer, nullable=False),
    Column("kwh", Thousandths, nullable=False),
    Column("amount", Money, nullable=False),
    Column("steps", JSON, nullable=False),
    Column("settled_at", Instant, nullable=False),
    Column("paid_on", Date),
    Column("paid_reference", Text),
    UniqueConstraint("account_id", "month", "sequence"),
    Index(None, "paid_on", "id"),
)
