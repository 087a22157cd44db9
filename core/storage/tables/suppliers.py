"""Suppliers other than the universal one, applications to switch to them, and who supplies each card."""

from sqlalchemy import Boolean, Column, Date, ForeignKey, Table, Text

from core.storage.columns import Id, Instant, YearMonth, id_column, metadata
from core.storage.tables.accounts import accounts

suppliers = Table(
    "suppliers",
    metadata,
    id_column(),
    Column("code", Text, nullable=False, unique=True),
    Column("name", Text, nullable=False),
    Column("licence", Text, nullable=False),
    Column("contacts", Text, nullable=False),  # as customers are told them
    Column("active", Boolean, nullable=False),  # it may take new customers
)

# The present state of each application. Its case holds the distributor's deadline.
supplier_switches = Table(
    "supplier_switches",
    metadata,
    Column("case_id", Id, ForeignKey("cases.id"), primary_key=True),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False, index=True),
    Column("supplier_id", Id, ForeignKey(suppliers.c.id), nullable=False, index=True),
    Column("applied_on", Date, nullable=False),
    Column("wanted_on", Date, nullable=False),
    Column("forward_by", Date, nullable=False),
    Column("stage", Text, nullable=False),
    Column("grounds", Text),
    Column("signed_on", Date),
    Column("report_by", Date),
    Column("starts", YearMonth),
)

# Who supplies a card from a month on. A card with no row has the universal supplier and its group's tariff.
supply_terms = Table(
    "supply_terms",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False, index=True),
    Column("since", YearMonth, nullable=False),
    Column("origin", Text, nullable=False),  # see `core.rules.suppliers.Origin`
    Column("supplier_id", Id, ForeignKey(suppliers.c.id), index=True),  # empty: the universal supplier
    Column("last_resort", Boolean, nullable=False),  # at the price of §82
    Column("case_id", Id, ForeignKey(supplier_switches.c.case_id)),
    Column("noticed_on", Date),
    Column("reason", Text, nullable=False),
    Column("entered_at", Instant, nullable=False),
    Column("entered_by", Text, nullable=False),
    Column("taken_back_at", Instant),
    Column("taken_back_by", Text),
    Column("taken_back_because", Text),
)
