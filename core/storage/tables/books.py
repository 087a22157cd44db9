"""Bills, what is added to them, and the ledger. Only the two work lists at the end ever change."""

from typing import Any

from sqlalchemy import (
    JSON,
    Boolean,
    Column,
    Date,
    ForeignKey,
    ForeignKeyConstraint,
    Index,
    Integer,
    Table,
    Text,
    UniqueConstraint,
    text,
)

from core.storage.columns import APPEND_ONLY, Id, Instant, Money, Thousandths, YearMonth, id_column, metadata
from core.storage.tables.accounts import accounts


def _account() -> Column[int]:
    return Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False)


def _index_where_given(table: str, column: str, *, unique: bool) -> Index:
    given = text(f"{column} IS NOT NULL")
    name = f"{'uq' if unique else 'ix'}_{table}_{column}"
    return Index(name, column, unique=unique, postgresql_where=given, sqlite_where=given)


def _figures() -> list[Column[Any]]:
    """Returns the columns of a month worked out. See `core.services.billing.calculation.figures.Figures`."""
    quantities = ("used", "exported", "billed", "surplus")
    return [
        Column("tariff_group", Text, nullable=False),
        Column("zones", Integer, nullable=False),
        Column("ratio", Thousandths, nullable=False),
        Column("losses", Thousandths, nullable=False),
        Column("marginal", Boolean, nullable=False),
        Column("founder_id", Id),
        Column("basis", Text, nullable=False),
        *(
            Column(f"{quantity}_{zone}", Thousandths, nullable=False)
            for quantity in quantities
            for zone in ("day", "night")
        ),
        Column("settled", Thousandths, nullable=False),
        Column("energy", Money, nullable=False),
        Column("distribution", Money, nullable=False),
        *(Column(f"closing_{name}", Thousandths) for name in ("day", "night", "export_day", "export_night")),
        Column("price_sheet", Text, nullable=False),
        Column("workings", Text, nullable=False),
    ]


bills = Table(
    "bills",
    metadata,
    id_column(),
    _account(),
    Column("month", YearMonth, nullable=False),
    Column("issued", Date, nullable=False),
    Column("due", Date, nullable=False),
    Column("name", Text, nullable=False),
    Column("address", Text, nullable=False),
    Column("total", Money, nullable=False),
    Column("penalties", Money, nullable=False),  # the part of the total that the customer owes as penalties
    Column("vat", Money, nullable=False),
    Column("opening_debt", Money, nullable=False),
    Column("closing_debt", Money, nullable=False),
    Column("last_year_day", Thousandths),
    Column("last_year_night", Thousandths),
    *_figures(),
    UniqueConstraint("account_id", "month"),
    Index(None, "issued", "id"),
    info=APPEND_ONLY,
)

# A billed month worked out again. The newest revision, or else the bill, is how the month stands.
revisions = Table(
    "revisions",
    metadata,
    id_column(),
    _account(),
    Column("month", YearMonth, nullable=False),
    Column("cause", Text, nullable=False),
    Column("revised_at", Instant, nullable=False),
    Column("revised_by", Text, nullable=False),
    *_figures(),
    Index(None, "account_id", "month"),
    info=APPEND_ONLY,
)

# A faulty meter's kWh (chapter 17). `unzoned` are those that cannot be told apart by zone.
recalculations = Table(
    "recalculations",
    metadata,
    id_column(),
    _account(),
    Column("key", Text, nullable=False),
    Column("discovered", Date, nullable=False),
    *(
        Column(name, Thousandths, nullable=False)
        for name in ("day", "night", "export_day", "export_night", "unzoned")
    ),
    Column("method", Text, nullable=False),
    Column("steps", JSON, nullable=False),
    Column("note", Text, nullable=False),
    Column("posted_at", Instant, nullable=False),
    Column("posted_by", Text, nullable=False),
    UniqueConstraint("account_id", "key"),
    info=APPEND_ONLY,
)

# An amount for the next bill. It enters the balance with that bill.
adjustments = Table(
    "adjustments",
    metadata,
    id_column(),
    _account(),
    Column("key", Text, nullable=False),
    Column("kind", Text, nullable=False),
    Column("amount", Money, nullable=False),
    Column("kwh", Thousandths),
    Column("month", YearMonth),  # the month that it is about
    Column("rule", Text, nullable=False),
    Column("cause", Text, nullable=False),
    Column("note", Text, nullable=False),
    Column("steps", JSON, nullable=False),
    Column("reverses_id", Id, ForeignKey("adjustments.id"), unique=True),
    Column("posted_at", Instant, nullable=False),
    Column("posted_by", Text, nullable=False),
    UniqueConstraint("account_id", "key"),
    Index(None, "kind", "posted_at"),
    info=APPEND_ONLY,
)

bill_lines = Table(
    "bill_lines",
    metadata,
    Column("account_id", Id, primary_key=True, autoincrement=False),
    Column("month", YearMonth, primary_key=True, autoincrement=False),
    Column("position", Integer, primary_key=True, autoincrement=False),
    Column("kind", Text, nullable=False),
    Column("kwh", Thousandths),
    Column("rate", Thousandths),
    Column("amount", Money, nullable=False),
    Column("rule", Text, nullable=False),
    Column("adjustment_id", Id, ForeignKey(adjustments.c.id)),
    ForeignKeyConstraint(["account_id", "month"], [bills.c.account_id, bills.c.month]),
    _index_where_given("bill_lines", "adjustment_id", unique=True),
    info=APPEND_ONLY,
)

# A card's balance is its opening balance plus its entries.
ledger = Table(
    "ledger",
    metadata,
    id_column(),
    _account(),
    Column("month", YearMonth, nullable=False),  # whose bill counts it in the closing debt
    Column("day", Date, nullable=False),
    Column("kind", Text, nullable=False),  # bill, supplement, payment, reversal, refund, history, opening
    Column("amount", Money, nullable=False),  # a payment is negative
    Column("reference", Text),
    Column("entered_at", Instant, nullable=False),
    Column("entered_by", Text, nullable=False),
    Column("source", Text),  # the bank
    Column("note", Text),  # a payment's purpose, or the reason for a change to it
    # A change to a payment keeps its reference and source, and has these besides.
    Column("payment_id", Id),  # the payment's first entry
    Column("reverses_id", Id),  # the entry just before, whose amount this one has with the other sign
    Column("cause", Text),  # see `core.services.billing.ledger.payments.Cause`
    Column("change_reference", Text),  # the bank's own reference for the change
    Index(None, "account_id", "month"),
    _index_where_given("ledger", "reference", unique=False),
    _index_where_given("ledger", "reverses_id", unique=True),
    info=APPEND_ONLY,
)

held_bills = Table(
    "held_bills",
    metadata,
    Column("account_id", Id, ForeignKey(accounts.c.id), primary_key=True, autoincrement=False),
    Column("month", YearMonth, nullable=False),  # the first that waits
    Column("cause", Text, nullable=False),
    Column("details", JSON, nullable=False),
    Column("in_correction", Boolean, nullable=False),  # the trouble lies in a month already billed
    Column("since", Instant, nullable=False),
)

# Cards whose billed months must be worked out again. A row commits with its cause, so none is forgotten.
rechecks = Table(
    "rechecks",
    metadata,
    id_column(),
    _account(),
    Column("cause", Text, nullable=False),
    Index(None, "account_id"),
)
