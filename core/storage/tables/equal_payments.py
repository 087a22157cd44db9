"""Cards' voluntary plans of equal payments. A new sum ends one row and starts the next."""

from sqlalchemy import JSON, Column, Date, ForeignKey, Index, Table

from core.storage.columns import Id, Money, YearMonth, id_column, metadata
from core.storage.tables.accounts import accounts

equal_payment_plans = Table(
    "equal_payment_plans",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False, index=True),
    Column("amount", Money, nullable=False),
    Column("steps", JSON, nullable=False),  # none where the customer chose the sum
    Column("after_month", YearMonth),  # later bills belong to it; if empty, all do
    Column("after_entry_id", Id, nullable=False),  # and so do later refunds
    Column("opening_deposit", Money, nullable=False),
    Column("started_on", Date, nullable=False),
    Column("review_on", Date, nullable=False),
    Column("ended_on", Date),
    Index("ix_equal_payment_plans_review", "ended_on", "review_on"),
)
