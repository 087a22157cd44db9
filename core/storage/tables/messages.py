"""Messages in and out, and what replicas share in order to pace them.

`due`, `free_at` and `until` are seconds on the database's own clock, which every replica agrees on.
"""

from typing import Any

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
    Column,
    Double,
    ForeignKey,
    Index,
    Integer,
    Table,
    Text,
    UniqueConstraint,
    text,
)

from core.storage.columns import Id, Instant, id_column, metadata
from core.storage.tables.accounts import accounts


def _only(condition: str) -> dict[str, Any]:
    return {"postgresql_where": text(condition), "sqlite_where": text(condition)}


def _of_waiting(name: str, first: str, *others: str) -> Index:
    """Returns an index of the waiting messages, which on PostgreSQL serves only its first column.

    Beside years of settled messages, PostgreSQL takes any such index to be empty. It would read one whole,
    for each message, in place of the right one. SQLite chooses well, and would use no index so narrowed.
    """
    waiting = "state = 'waiting'"
    narrowed = text(f"{waiting} AND {first} IS NOT NULL")
    return Index(name, first, *others, postgresql_where=narrowed, sqlite_where=text(waiting))


inbox = Table(
    "inbox",
    metadata,
    id_column(),
    Column("key", Text, nullable=False, unique=True),
    Column("channel", Text, nullable=False),
    Column("address", Text, nullable=False),  # the sender; never the same on two channels
    Column("account_id", Id, ForeignKey(accounts.c.id)),
    Column("at", Instant, nullable=False),
    Column("sent_at", Instant),  # when it counts from; empty in rows of earlier releases
    # A sender's messages are handled by this, then by id. It is Kannel's time of an SMS, or else 0.
    Column("sent_order", BigInteger, nullable=False, server_default="0"),
    Column("text", Text, nullable=False),
    Column("details", JSON, nullable=False),  # a button, a contact, an edit
    Column("files", JSON(none_as_null=True)),  # where its photos are, until they are stored
    Column("album", Text),
    # waiting, handled, refused, parked, dismissed, or absorbed (an album's later photo, a block)
    Column("state", Text, nullable=False),
    Column("reason", Text),
    Column("due", Double, nullable=False),
    Column("claims", Integer, nullable=False),
    Column("failures", Integer, nullable=False),
    Index(None, "address", "at"),
    Index("ix_inbox_of_card", "account_id", "at", **_only("account_id IS NOT NULL")),
    _of_waiting("ix_inbox_waiting", "due"),
    _of_waiting("ix_inbox_waiting_in_order", "address", "sent_order", "id"),
    Index("ix_inbox_parked", "id", **_only("state = 'parked'")),
)

outbox = Table(
    "outbox",
    metadata,
    id_column(),
    Column("key", Text),  # empty for a reply
    Column("kind", Text, nullable=False),  # reply, code, notice or reminder
    Column("lane", Integer, nullable=False),
    Column("channel", Text, nullable=False),
    Column("address", Text, nullable=False),
    Column("account_id", Id, ForeignKey(accounts.c.id)),
    Column("at", Instant, nullable=False),
    Column("expires_at", Instant),
    Column("language", Text, nullable=False),
    Column("text", Text, nullable=False),
    Column("details", JSON, nullable=False),  # buttons, an attachment, the text for SMS
    Column("state", Text, nullable=False),  # waiting, sent, delivered, failed or dropped
    Column("reason", Text),
    Column("settled_at", Instant),
    Column("due", Double, nullable=False),
    Column("in_flight", Boolean, nullable=False),
    Column("piece", Integer, nullable=False),  # how many pieces of a long message have gone
    Column("failures", Integer, nullable=False),
    UniqueConstraint("key", "address"),
    Index("ix_outbox_of_card", "account_id", "at", **_only("account_id IS NOT NULL")),
    Index("ix_outbox_of_no_card", "address", "at", **_only("account_id IS NULL")),
    _of_waiting("ix_outbox_waiting", "channel", "lane", "due", "id"),
    _of_waiting("ix_outbox_waiting_for", "address", "lane", "id"),
)

# Notices that newer news has replaced, by their key. Account 0 stands for every card.
superseded = Table(
    "superseded",
    metadata,
    Column("key", Text, primary_key=True),
    Column("account_id", Id, primary_key=True, autoincrement=False),
)

# When a channel, or one chat, may next be sent to.
paces = Table(
    "paces",
    metadata,
    Column("name", Text, primary_key=True),
    Column("free_at", Double, nullable=False),
)

# What is wrong with a network now. The row goes when the fault does.
network_faults = Table(
    "network_faults",
    metadata,
    Column("name", Text, primary_key=True),
    Column("since", Instant, nullable=False),
    Column("next_probe", Double, nullable=False),
)

# Work that one replica does for all.
leases = Table(
    "leases",
    metadata,
    Column("name", Text, primary_key=True),
    Column("holder", Text, nullable=False),
    Column("until", Double, nullable=False),
)
