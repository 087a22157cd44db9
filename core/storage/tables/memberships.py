"""Which points are netted together, in which months, and what their surplus has earned."""

from sqlalchemy import Column, Date, ForeignKey, Index, Table, Text, UniqueConstraint

from core.storage.columns import Id, Instant, Money, Thousandths, YearMonth, id_column, metadata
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
    Column("signed_on", Date),  # empty: taken to be the day before `since`
    UniqueConstraint("account_id", "since"),
)

# A period's first row is its settlement; later ones are the differences that corrections made.
# Only the empty columns of a row are ever filled in; undoing the import of its price empties an unpaid one.
payouts = Table(
    "payouts",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False),
    Column("through", YearMonth, nullable=False),
    Column("sequence", Id, nullable=False),
    Column("period_first", YearMonth, nullable=False),
    Column("period_last", YearMonth, nullable=False),  # after `through` when an APP ended early
    Column("kwh", Thousandths, nullable=False),
    Column("pay_by", Date, nullable=False),
    Column("settled_at", Instant, nullable=False),
    Column("price", Thousandths),
    Column("amount", Money),
    Column("paid_on", Date),
    Column("paid_reference", Text),
    Column("paid_by", Text),
    UniqueConstraint("account_id", "through", "sequence"),
    Index(None, "paid_on", "id"),
)
