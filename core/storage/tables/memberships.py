"""Which points are netted together, and in which months."""

from sqlalchemy import Column, ForeignKey, Table, UniqueConstraint

from core.storage.columns import Id, Thousandths, YearMonth, id_column, metadata
from core.storage.tables.accounts import accounts

# An APP with a single point is its own founder.
memberships = Table(
    "memberships",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False),
    Column("founder_id", Id, ForeignKey(accounts.c.id), nullable=False, index=True),
    Column("plant_kw", Thousandths),  # empty at a consumption point
    Column("since", YearMonth, nullable=False),
    Column("until", YearMonth),  # the first month that is no longer netted
    UniqueConstraint("account_id", "since"),
)
