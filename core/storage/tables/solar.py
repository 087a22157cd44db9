"""Applications for APP status, the points that they name, and where payouts go."""

from sqlalchemy import Boolean, Column, Date, ForeignKey, Index, Table, Text, UniqueConstraint

from core.storage.columns import APPEND_ONLY, Id, Instant, Thousandths, YearMonth, id_column, metadata
from core.storage.tables.accounts import accounts
from core.storage.tables.cases import cases
from core.storage.tables.memberships import payouts

# Until the offer, the case says how an application stands.
applications = Table(
    "applications",
    metadata,
    Column("case_id", Id, ForeignKey(cases.c.id), primary_key=True, autoincrement=False),
    Column("purpose", Text, nullable=False),  # new, a change of an APP's points, or of its capacity
    Column("installed_kw", Thousandths),  # empty in a change by a founder who has no plant
    Column("offer", Text),  # offered, signed, declined or lapsed; withdrawn once the members know it
    Column("sign_by", Date),
    Column("last_day", Date),  # on which the offer can be accepted
    Column("reminded", Boolean, nullable=False, default=False),
    Column("signed_on", Date),
    Column("starts", YearMonth),
    Column("changed_members", Boolean, nullable=False, default=False),  # uses up the year's change (§88.14)
    Index(None, "offer", "case_id"),
)

# A card is kept as it was written, and tied to an account only by consent: until then it need not exist.
application_points = Table(
    "application_points",
    metadata,
    id_column(),
    Column("case_id", Id, ForeignKey(applications.c.case_id), nullable=False),
    Column("card", Text, nullable=False, index=True),
    Column("account_id", Id, ForeignKey(accounts.c.id)),
    Column("installed_kw", Thousandths),
    Column("own", Boolean, nullable=False),
    Column("state", Text, nullable=False),  # invited, declined, joining or leaving
    UniqueConstraint("case_id", "card"),
)

# A card's newest row is in force.
bank_accounts = Table(
    "bank_accounts",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False, index=True),
    Column("number", Text, nullable=False),
    Column("given_at", Instant, nullable=False),
    Column("given_by", Text, nullable=False),
    info=APPEND_ONLY,
)

# The payouts whose message has been sent, or was found to be needless.
payout_notices = Table(
    "payout_notices",
    metadata,
    Column("payout_id", Id, ForeignKey(payouts.c.id), primary_key=True, autoincrement=False),
    Column("with_amount", Boolean, nullable=False),
)

# A member who left a group alone. That uses up the group's yearly change of members (§88.14).
group_departures = Table(
    "group_departures",
    metadata,
    id_column(),
    Column("founder_id", Id, ForeignKey(accounts.c.id), nullable=False, index=True),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False),
    Column("apart_from", YearMonth, nullable=False),
)
