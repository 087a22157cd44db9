"""What an operator loads: tariffs, moved working days, and the dated options that change money."""

from sqlalchemy import JSON, Boolean, Column, Date, Integer, Table, Text

from core.storage.columns import APPEND_ONLY, Instant, Thousandths, YearMonth, id_column, metadata

# Of the rows with one kind, group and first day, those of the newest edition hold.
tariffs = Table(
    "tariffs",
    metadata,
    id_column(),
    Column("edition", Integer, nullable=False),
    Column("starts", Date, nullable=False),
    Column("kind", Text, nullable=False),
    Column("tariff_group", Text),
    Column("up_to_kwh", Thousandths),
    Column("day", Thousandths, nullable=False),
    Column("night", Thousandths),
    Column("source", Text),
    Column("entered_at", Instant, nullable=False),
    Column("entered_by", Text, nullable=False),
    info=APPEND_ONLY,
)

# The prices at which bills were made, by a hash of their text: a later tariff cannot reword an old bill.
price_sheets = Table(
    "price_sheets",
    metadata,
    Column("digest", Text, primary_key=True),
    Column("content", Text, nullable=False),
    info=APPEND_ONLY,
)

calendar_overrides = Table(
    "calendar_overrides",
    metadata,
    Column("day", Date, primary_key=True),
    Column("working", Boolean, nullable=False),
    Column("note", Text, nullable=False),
    Column("entered_by", Text, nullable=False),
)

options = Table(
    "options",
    metadata,
    id_column(),
    Column("name", Text, nullable=False),
    Column("value", Text, nullable=False),
    Column("starts", YearMonth, nullable=False),
    Column("signed_after", Date),
    Column("usage_factor", Thousandths),
    Column("weights", JSON(none_as_null=True)),
    Column("entered_at", Instant, nullable=False),
    Column("entered_by", Text, nullable=False),
    info=APPEND_ONLY,
)
