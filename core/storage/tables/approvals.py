"""Acts that wait for a second person, the money that counts towards the limit, and decisions' readings."""

from sqlalchemy import JSON, Column, ForeignKey, Index, Integer, Table, Text

from core.storage.columns import APPEND_ONLY, Id, Instant, Money, id_column, metadata
from core.storage.tables.accounts import accounts
from core.storage.tables.cases import case_events, cases
from core.storage.tables.staff import staff

approvals = Table(
    "approvals",
    metadata,
    id_column(),
    Column("kind", Text, nullable=False),
    Column("arguments", JSON, nullable=False),  # of the act, by name
    Column("account_id", Id, ForeignKey(accounts.c.id), index=True),  # empty for an applicant's money
    Column("case_id", Id, ForeignKey(cases.c.id), index=True),
    # What the approver is shown. `version` grows whenever either of the two has changed.
    Column("postings", JSON, nullable=False),
    Column("case_event_id", Id),  # the latest that the customer can see
    Column("version", Integer, nullable=False),
    Column("amount", Money, nullable=False),
    Column("status", Text, nullable=False),
    Column("asked_at", Instant, nullable=False),
    Column("asked_by", Text, nullable=False),
    Column("asked_as", Text, nullable=False),  # the role
    Column("staff_id", Id, ForeignKey(staff.c.id)),
    Column("ended_at", Instant),
    Column("ended_by", Text),
    Column("reason", Text),
    Index(None, "status", "id"),
)

counted_amounts = Table(
    "counted_amounts",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False),
    Column("at", Instant, nullable=False),
    Column("kind", Text, nullable=False),
    Column("amount", Money, nullable=False),
    Index(None, "account_id", "at"),
    info=APPEND_ONLY,
)

# The readings that a decision stored or accepted, which reopening it withdraws.
decision_readings = Table(
    "decision_readings",
    metadata,
    Column("event_id", Id, ForeignKey(case_events.c.id), primary_key=True, autoincrement=False),
    Column("reading_ids", JSON, nullable=False),
    info=APPEND_ONLY,
)
