"""Customers' photos, and the readings that they back. The pictures themselves are files."""

from sqlalchemy import BigInteger, Boolean, Column, ForeignKey, Table, Text, UniqueConstraint

from core.storage.columns import APPEND_ONLY, Id, Instant, id_column, metadata
from core.storage.tables.accounts import accounts
from core.storage.tables.readings import readings

photos = Table(
    "photos",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False),
    Column("digest", Text, nullable=False),  # the file's SHA-256, which is also its name
    Column("received_at", Instant, nullable=False),
    Column("sent_by", Text, nullable=False),
    # What the reader made of it. None of this is a reading until someone confirms it.
    Column("reading", BigInteger),
    Column("confident", Boolean, nullable=False),
    Column("zone", Text),
    Column("advice", Text),
    UniqueConstraint("account_id", "digest"),
)

reading_photos = Table(
    "reading_photos",
    metadata,
    Column("reading_id", Id, ForeignKey(readings.c.id), primary_key=True),
    Column("photo_id", Id, ForeignKey(photos.c.id), primary_key=True, index=True),
    info=APPEND_ONLY,
)
