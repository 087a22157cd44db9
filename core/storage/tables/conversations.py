"""Live conversations with staff, files sent in chat, and the notices that must arrive."""

from sqlalchemy import Boolean, Column, ForeignKey, Index, Integer, Table, Text, text

from core.storage.columns import APPEND_ONLY, Id, Instant, id_column, metadata
from core.storage.tables.accounts import accounts
from core.storage.tables.cases import case_events, cases
from core.storage.tables.people import people
from core.storage.tables.staff import staff

conversations = Table(
    "conversations",
    metadata,
    id_column(),
    Column("person_id", Id, ForeignKey(people.c.id), nullable=False, index=True),
    Column("account_id", Id, ForeignKey(accounts.c.id), index=True),  # empty for someone who holds no card
    Column("language", Text, nullable=False),
    Column("state", Text, nullable=False),  # waiting, invited, live or ended
    Column("agent", Text),  # the actor who has it, or had it last
    Column("awaits_staff", Boolean, nullable=False),
    Column("lapses_at", Instant, index=True),  # when silence ends it; empty once it has ended
    Column("opened_at", Instant, nullable=False),
    Column("opened_by", Text, nullable=False),
    Column("taken_at", Instant),
    Column("ended_at", Instant),
    Column("ending", Text),
)

conversation_lines = Table(
    "conversation_lines",
    metadata,
    id_column(),
    Column("conversation_id", Id, ForeignKey(conversations.c.id), nullable=False, index=True),
    Column("at", Instant, nullable=False),
    Column("kind", Text, nullable=False),  # customer, bot, staff, or what happened
    Column("actor", Text, nullable=False),
    Column("text", Text, nullable=False),
    info=APPEND_ONLY,
)

# Members who are signed in, but take no conversations for now.
staff_away = Table(
    "staff_away",
    metadata,
    Column("staff_id", Id, ForeignKey(staff.c.id), primary_key=True, autoincrement=False),
    Column("until", Instant, nullable=False),
)

_LOOSE = text("event_id IS NULL AND line_id IS NULL")

# Voice notes and documents. The files themselves lie beside the photos.
sent_files = Table(
    "sent_files",
    metadata,
    id_column(),
    Column("digest", Text, nullable=False),
    Column("ending", Text, nullable=False),
    Column("name", Text, nullable=False),
    Column("size", Integer, nullable=False),
    Column("sent_at", Instant, nullable=False),
    Column("sent_by", Text, nullable=False),
    Column("event_id", Id, ForeignKey(case_events.c.id), index=True),
    Column("line_id", Id, ForeignKey(conversation_lines.c.id), index=True),
    Index("ix_sent_files_loose", "sent_by", "sent_at", postgresql_where=_LOOSE, sqlite_where=_LOOSE),
)

# The answers that the law requires, by their key in the outbox.
required_notices = Table(
    "required_notices",
    metadata,
    id_column(),
    Column("key", Text, nullable=False, unique=True),
    Column("case_id", Id, ForeignKey(cases.c.id), nullable=False, index=True),
    Column("check_at", Instant, index=True),  # when to look whether it is still waiting
    Column("settled", Boolean, nullable=False),  # staff have sent it again, or delivered it themselves
)
