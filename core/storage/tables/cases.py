"""Cases, what happened in each, and the alerts that staff are shown."""

from sqlalchemy import JSON, Boolean, Column, Date, ForeignKey, Index, Table, Text, false, text

from core.storage.columns import APPEND_ONLY, Id, Instant, Thousandths, YearMonth, id_column, metadata
from core.storage.tables.accounts import accounts
from core.storage.tables.people import people
from core.storage.tables.photos import photos
from core.storage.tables.staff import staff

# The present state. Every change to it is also an event.
cases = Table(
    "cases",
    metadata,
    id_column(),  # the case's number is made from it
    # Empty while the case is an applicant's, who has no card for it yet.
    Column("account_id", Id, ForeignKey(accounts.c.id), index=True),
    Column("person_id", Id, ForeignKey(people.c.id), index=True),
    Column("applicant_name", Text),
    Column("applicant_phone", Text),
    Column("kind", Text, nullable=False),
    Column("status", Text, nullable=False),
    Column("text", Text, nullable=False),
    Column("month", YearMonth),
    Column("claimed_day", Thousandths),
    Column("claimed_night", Thousandths),
    Column("claimed_export_day", Thousandths),
    Column("claimed_export_night", Thousandths),
    Column("claimed_taken_on", Date),
    Column("received", Date, nullable=False),
    Column("counts_from", Date),  # where the deadline does not count from receipt
    Column("deadline", Date, nullable=False),
    Column("extended", Boolean, nullable=False, default=False),
    Column("awaiting_customer", Boolean, nullable=False, default=False),
    Column("assignee_id", Id, ForeignKey(staff.c.id)),
    Column("escalated", Boolean, nullable=False, default=False),
    Column("alerted", Text),  # what staff were last told: due_soon, due_today or overdue
    Column("lateness", Text),  # credited, waived, or owed until there is a card
    Column("answer", Text),
    Column("closed_on", Date, index=True),
    Column("filed_at", Instant, nullable=False),
    Column("filed_by", Text, nullable=False),
    Column("merged_into", Text, index=True),  # the number of the case that goes on in its place
    Column("merged_deadline", Date),  # the earliest deadline of the cases that became this one
    Column("lateness_key", Text),  # the penalty's key in the books, where a merge has changed it
    Index(None, "received"),
    Index(None, "status", "deadline", "id"),
    Index(None, "deadline", "id"),
    Index(None, "assignee_id", "status", "deadline", "id"),
)

case_events = Table(
    "case_events",
    metadata,
    id_column(),
    Column("case_id", Id, ForeignKey(cases.c.id), nullable=False, index=True),
    Column("at", Instant, nullable=False),
    Column("kind", Text, nullable=False),
    Column("actor", Text, nullable=False),
    Column("internal", Boolean, nullable=False),
    Column("text", Text, nullable=False),
    Column("details", JSON, nullable=False),
    info=APPEND_ONLY,
)

case_photos = Table(
    "case_photos",
    metadata,
    Column("event_id", Id, ForeignKey(case_events.c.id), primary_key=True),
    Column("photo_id", Id, ForeignKey(photos.c.id), primary_key=True),
    info=APPEND_ONLY,
)

_UNDISMISSED = text("dismissed_at IS NULL")

staff_alerts = Table(
    "staff_alerts",
    metadata,
    id_column(),
    Column("key", Text, nullable=False, unique=True),
    Column("at", Instant, nullable=False),
    Column("wording", JSON, nullable=False),  # by language
    Column("staff_id", Id, ForeignKey(staff.c.id)),  # empty: for everyone who has the role
    Column("role", Text, nullable=False),
    Column("account_id", Id, ForeignKey(accounts.c.id)),
    Column("case_id", Id, ForeignKey(cases.c.id), index=True),
    Column("dismissed_at", Instant),
    Column("dismissed_by", Text),
    Column("urgent", Boolean, nullable=False, server_default=false()),  # danger to life or of fire
    Index("ix_staff_alerts_standing", "id", postgresql_where=_UNDISMISSED, sqlite_where=_UNDISMISSED),
)
