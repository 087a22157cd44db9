"""What is agreed or disputed about a debt. Every change to these rows is in the audit trail."""

from sqlalchemy import JSON, Column, Date, ForeignKey, Table, Text

from core.storage.columns import Id, Instant, Money, id_column, metadata
from core.storage.tables.accounts import accounts
from core.storage.tables.books import recalculations

tampering_penalties = Table(
    "tampering_penalties",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False, index=True),
    Column("recalculation_id", Id, ForeignKey(recalculations.c.id), nullable=False),
    Column("caused_by", Text, nullable=False),
    Column("status", Text, nullable=False),
    Column("amount", Money, nullable=False),
    Column("note", Text, nullable=False),
    Column("proposed_at", Instant, nullable=False),
)

repayment_schedules = Table(
    "repayment_schedules",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False, index=True),
    Column("agreed_on", Date, nullable=False),
    Column("after_entry_id", Id, nullable=False),  # later ledger entries count towards it
    Column("after_adjustment_id", Id),  # and so do later credits; if empty, those from `agreed_on`
    Column("instalments", JSON, nullable=False),
    Column("ended_on", Date),
)

payment_guarantees = Table(
    "payment_guarantees",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False, index=True),
    Column("description", Text, nullable=False),
    Column("accepted_on", Date, nullable=False),
    Column("last_day", Date, nullable=False),
    Column("ended_on", Date),
)

# Days that force majeure leaves out of a customer's late penalty (§16, §19, contract 23).
excused_periods = Table(
    "excused_periods",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False, index=True),
    Column("first_day", Date, nullable=False),
    Column("last_day", Date, nullable=False),
    Column("reason", Text, nullable=False),
    Column("withdrawn_on", Date),
)
