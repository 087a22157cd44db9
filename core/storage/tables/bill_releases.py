"""Staff's releases of bills that were held for their size."""

from sqlalchemy import Column, ForeignKey, Index, Table, Text

from core.storage.columns import APPEND_ONLY, Id, Instant, Money, YearMonth, id_column, metadata
from core.storage.tables.accounts import accounts

bill_releases = Table(
    "bill_releases",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False),
    Column("month", YearMonth, nullable=False),
    Column("total", Money, nullable=False),  # the most that the bill may be, later late penalties aside
    Column("reason", Text, nullable=False),
    Column("released_at", Instant, nullable=False),
    Column("released_by", Text, nullable=False),
    Index(None, "account_id", "month"),
    info=APPEND_ONLY,
)
