"""The changes of a card's number, and the people whom its holder has let in."""

from sqlalchemy import Boolean, Column, ForeignKey, Table, Text, UniqueConstraint

from core.storage.columns import Id, Instant, id_column, metadata
from core.storage.tables.accounts import accounts
from core.storage.tables.people import people

phone_changes = Table(
    "phone_changes",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False, index=True),
    Column("old_phone", Text),
    Column("at", Instant, nullable=False),
    # The old number's user said that the card is not theirs, and staff have not put the number back.
    Column("disowned", Boolean, nullable=False),
)

# Ending someone's access deletes the row. The audit trail keeps both ends.
second_people = Table(
    "second_people",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False),
    Column("phone", Text, nullable=False, index=True),
    Column("person_id", Id, ForeignKey(people.c.id), index=True),  # the Telegram user with that number
    Column("added_at", Instant, nullable=False),
    UniqueConstraint("account_id", "phone"),
)
