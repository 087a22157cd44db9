"""The dated history of each card's group, losses, ratio and zones."""

from sqlalchemy import Column, Date, ForeignKey, Index, Integer, Table, Text

from core.storage.columns import APPEND_ONLY, Id, Instant, Thousandths, id_column, metadata
from core.storage.tables.accounts import accounts

# A card with no entry has the terms of its row in `accounts`, and its billed months those of their bills.
# Once it has entries they alone count, and its row only repeats today's terms. `origin` is one of:
#   billed, card   the baseline, copied from the bills and the row before the first change
#   stated         a change with a stated first day, or one that staff made
#   file           a change that a file made with no first day
#   meter          what a new meter came with
#   seen           a file's dated row that changed nothing
#   taken_back     staff took back the entry that it names; the same row in a file is not applied again
#   undone         the import that made the entry that it names was undone
card_terms = Table(
    "card_terms",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False),
    Column("origin", Text, nullable=False),
    Column("starts", Date),  # empty: from the card's start
    Column("ends", Date),  # the first day on which it no longer holds
    Column("tariff_group", Text),
    Column("losses_kwh", Thousandths),
    Column("ratio", Thousandths),
    Column("zones", Integer),
    Column("file_row", Text),  # all that a file's dated row said, by which it is known when it comes again
    Column("takes_back_id", Id, ForeignKey("card_terms.id"), unique=True),
    Column("reason", Text, nullable=False),
    Column("entered_at", Instant, nullable=False),
    Column("entered_by", Text, nullable=False),
    Index(None, "account_id"),
    Index(None, "starts"),
    info=APPEND_ONLY,
)
