"""What customers wrote in their own words, and what became of each message."""

from sqlalchemy import JSON, Boolean, Column, ForeignKey, Index, Table, Text, text

from core.storage.columns import Id, Instant, id_column, metadata
from core.storage.tables.accounts import accounts
from core.storage.tables.people import people

# SQLite uses a partial index only for a condition written as the index has it.
WAITING = text("waiting")

sentences = Table(
    "sentences",
    metadata,
    id_column(),
    Column("at", Instant, nullable=False),
    Column("person_id", Id, ForeignKey(people.c.id), nullable=False),
    Column("account_id", Id, ForeignKey(accounts.c.id)),
    Column("language", Text, nullable=False),  # the one that its writer reads
    Column("text", Text, nullable=False),
    Column("details", Text),  # the rest of a message that someone with no card left for staff
    Column("outcome", Text, nullable=False),  # answered, offered, picked, not_understood or passed
    Column("choices", JSON, nullable=False),  # the likeliest topics
    Column("topic", Text),
    Column("topic_by", Text),  # assistant, customer or staff
    Column("waiting", Boolean, nullable=False),  # staff have yet to look at it
    Column("answer", Text),
    Column("reviewed_by", Text),
    Index(None, "at", "outcome"),
    Index(None, "person_id", "id"),
    Index("ix_sentences_waiting", "id", postgresql_where=WAITING, sqlite_where=WAITING),
)
