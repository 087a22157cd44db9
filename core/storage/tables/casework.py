"""Canned answers, staff's notes on cards, and customers' ratings of cases."""

from sqlalchemy import Boolean, Column, ForeignKey, Index, Integer, Table, Text

from core.storage.columns import Id, Instant, id_column, metadata
from core.storage.tables.accounts import accounts
from core.storage.tables.cases import cases

# The starters are in the catalogues. One has a row here only once it is changed.
canned_answers = Table(
    "canned_answers",
    metadata,
    Column("name", Text, primary_key=True),
    Column("title_hy", Text, nullable=False),
    Column("title_en", Text, nullable=False),
    Column("text_hy", Text, nullable=False),
    Column("text_en", Text, nullable=False),
    Column("active", Boolean, nullable=False),
)

card_notes = Table(
    "card_notes",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False),
    Column("kind", Text, nullable=False),  # note, call_in or call_out
    Column("text", Text, nullable=False),
    Column("written_at", Instant, nullable=False),
    Column("written_by", Text, nullable=False),
    Column("struck_at", Instant),
    Column("struck_by", Text),
    Index(None, "account_id", "id"),
)

# A row for each closed case that was looked at, so that nobody is asked twice.
case_ratings = Table(
    "case_ratings",
    metadata,
    Column("case_id", Id, ForeignKey(cases.c.id), primary_key=True, autoincrement=False),
    Column("asked", Boolean, nullable=False),
    Column("score", Integer),  # 1 to 5
    Column("rated_at", Instant),
)
