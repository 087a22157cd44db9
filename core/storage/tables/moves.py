"""The ends of contracts, and the bills that follow a final one."""

from sqlalchemy import JSON, Boolean, Column, Date, ForeignKey, Index, Table, Text

from core.storage.columns import APPEND_ONLY, Id, Instant, Money, YearMonth, id_column, metadata
from core.storage.tables.accounts import accounts
from core.storage.tables.books import adjustments
from core.storage.tables.cases import cases
from core.storage.tables.readings import readings

# A contract's end, and the card that followed it on the meter. The cards' own rows repeat the days and name
# the hand-over readings, so that billing needs no query for them.
moves = Table(
    "moves",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False, index=True),
    Column("closed_on", Date, nullable=False),
    Column("reason", Text, nullable=False),
    Column("note", Text, nullable=False),
    Column("successor_id", Id, ForeignKey(accounts.c.id), index=True),  # empty while the meter is vacant
    Column("adopted", Boolean, nullable=False, default=False),  # the successor's card was there before
    Column("memberships", JSON, nullable=False),  # the rows that closing removed and added
    Column("file_row", Text),  # what a file said, by which the row is known when it comes again
    Column("entered_at", Instant, nullable=False),
    Column("entered_by", Text, nullable=False),
    Column("undone_at", Instant),
    Column("undone_by", Text),
    Column("undone_because", Text),
)

# The cases that are a customer's notice of moving out, confirmed by a code.
move_notices = Table(
    "move_notices",
    metadata,
    Column("case_id", Id, ForeignKey(cases.c.id), primary_key=True, autoincrement=False),
    Column("day", Date, nullable=False),
)

# A reading that a move passed to another card, and the one first entered. They are withdrawn together.
reading_copies = Table(
    "reading_copies",
    metadata,
    Column("reading_id", Id, ForeignKey(readings.c.id), primary_key=True, autoincrement=False),
    Column("original_id", Id, ForeignKey(readings.c.id), nullable=False, index=True),
)

supplementary_bills = Table(
    "supplementary_bills",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False, index=True),
    Column("month", YearMonth, nullable=False),  # that of its ledger entry, so after every billed month
    Column("issued", Date, nullable=False),
    Column("due", Date, nullable=False),
    Column("tariff_group", Text, nullable=False),
    Column("total", Money, nullable=False),
    Column("penalties", Money, nullable=False),
    info=APPEND_ONLY,
)

supplementary_lines = Table(
    "supplementary_lines",
    metadata,
    Column("adjustment_id", Id, ForeignKey(adjustments.c.id), primary_key=True, autoincrement=False),
    Column("bill_id", Id, ForeignKey(supplementary_bills.c.id), nullable=False),
    Index(None, "bill_id"),
    info=APPEND_ONLY,
)
