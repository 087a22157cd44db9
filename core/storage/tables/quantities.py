"""A month's kWh as an electronic meter reports them, in place of readings (§75)."""

from sqlalchemy import Column, ForeignKey, Index, Table, Text

from core.storage.columns import APPEND_ONLY, Id, Instant, Thousandths, YearMonth, id_column, metadata
from core.storage.tables.accounts import accounts

# Of a month's rows, the last entered counts.
quantities = Table(
    "quantities",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False),
    Column("month", YearMonth, nullable=False),
    Column("day", Thousandths, nullable=False),
    Column("night", Thousandths),
    Column("export_day", Thousandths),
    Column("export_night", Thousandths),
    Column("entered_at", Instant, nullable=False),
    Column("entered_by", Text, nullable=False),
    Index(None, "account_id", "month"),
    info=APPEND_ONLY,
)
