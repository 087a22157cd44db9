"""Customers' requests for bills by e-mail or post (§85). Each month here is a bill's settlement month."""

from sqlalchemy import Column, ForeignKey, Table, Text

from core.storage.columns import Id, YearMonth, id_column, metadata
from core.storage.tables.accounts import accounts

# A card's latest request. It overrules `accounts.email`, which comes from the operator's files.
email_requests = Table(
    "email_requests",
    metadata,
    Column("account_id", Id, ForeignKey(accounts.c.id), primary_key=True, autoincrement=False),
    Column("address", Text),  # empty once stopped
    Column("from_month", YearMonth),  # empty where it continues an address from a file
)

# Ended ones are kept, since they say which of a past month's bills are printed.
paper_requests = Table(
    "paper_requests",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False, index=True),
    Column("from_month", YearMonth, nullable=False),
    Column("until_month", YearMonth),  # the first that is not on paper
)
