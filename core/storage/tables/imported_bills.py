"""What another billing system has said: its bills and balances, and which of Luys's amounts it has taken."""

from sqlalchemy import JSON, Boolean, Column, Date, ForeignKey, Index, Table, Text, text

from core.storage.columns import Id, Instant, Money, Thousandths, YearMonth, id_column, metadata
from core.storage.tables.accounts import accounts
from core.storage.tables.books import adjustments

_STANDS = text("withdrawn_at IS NULL")
_DIFFERS = text("withdrawn_at IS NULL AND cause IS NOT NULL")

# A changed bill is a new row that withdraws the old. The columns from `counts` on are Luys's own findings,
# and are rewritten whenever the bill is checked.
imported_bills = Table(
    "imported_bills",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False),
    Column("month", YearMonth, nullable=False),
    Column("total", Money, nullable=False),
    Column("day", Thousandths),
    Column("night", Thousandths),
    Column("issued", Date, nullable=False),
    Column("due", Date, nullable=False),
    Column("owed_from", Date, nullable=False),  # the day of its ledger entry
    Column("replaces_id", Id),
    Column("entered_at", Instant, nullable=False),
    Column("entered_by", Text, nullable=False),
    Column("withdrawn_at", Instant),
    Column("counts", Boolean, nullable=False),  # in the balance. Otherwise it is history, or only compared
    Column("expected", Money),  # what Luys makes of the month, with the amounts that the bill carries
    Column("cause", Text),  # why the two differ
    Column("figures", Text),  # the month as Luys now works it out, as JSON
    Column("agreed", Text),  # the figures that add up to the bill, if any do or did
    Column("carries", JSON(none_as_null=True)),  # the ids of the adjustments that are in its total
    Column("reviewed_by", Text),
    Column("review_note", Text),
    Index(
        "uq_imported_bills_standing",
        "account_id",
        "month",
        unique=True,
        postgresql_where=_STANDS,
        sqlite_where=_STANDS,
    ),
    Index("ix_imported_bills_differing", "id", postgresql_where=_DIFFERS, sqlite_where=_DIFFERS),
    Index(None, "due", "id"),
)
BILL_STANDS = imported_bills.c.withdrawn_at.is_(None)

# A card's balance at the end of a day. Of those that stand, the latest holds.
stated_balances = Table(
    "stated_balances",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False),
    Column("day", Date, nullable=False),
    Column("balance", Money, nullable=False),
    Column("entered_at", Instant, nullable=False),
    Column("entered_by", Text, nullable=False),
    Column("withdrawn_at", Instant),
    Index(None, "account_id", "day", "id"),
)

# An adjustment that the other system has put into a bill or a balance, so that it waits no longer.
taken_adjustments = Table(
    "taken_adjustments",
    metadata,
    Column("adjustment_id", Id, ForeignKey(adjustments.c.id), primary_key=True, autoincrement=False),
    Column("account_id", Id, nullable=False, index=True),
    Column("month", YearMonth, nullable=False),
    Column("shown_by", Text, nullable=False),  # bill, balance or staff
    Column("balance_id", Id),
    Column("entered_at", Instant, nullable=False),
    Column("entered_by", Text, nullable=False),
)
