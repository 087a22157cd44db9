"""The people who write to Luys, the cards they hold, and the codes that prove it."""

from sqlalchemy import JSON, Boolean, Column, ForeignKey, Index, Table, Text, UniqueConstraint

from core.storage.columns import Id, Instant, id_column, metadata
from core.storage.tables.accounts import accounts

people = Table(
    "people",
    metadata,
    id_column(),
    Column("channel", Text, nullable=False),  # telegram or sms
    Column("address", Text, nullable=False),  # a Telegram user id or an E.164 number
    Column("language", Text),  # empty until chosen: the card's applies
    Column("written_language", Text),  # what they last plainly wrote in while they had no card
    Column("current_account_id", Id, ForeignKey(accounts.c.id)),
    Column("dialog", JSON(none_as_null=True)),
    Column("reminders_off", Boolean, nullable=False, default=False),
    Column("blocked", Boolean, nullable=False, default=False),  # has blocked the bot
    Column("repeats", JSON(none_as_null=True)),  # how often their latest sentences have come
    Column("conversation_id", Id),  # their open conversation with staff, which spares other turns a query
    UniqueConstraint("channel", "address"),
)

# Telegram only: an SMS sender holds the cards that carry their number.
links = Table(
    "links",
    metadata,
    Column("person_id", Id, ForeignKey(people.c.id), primary_key=True),
    Column("account_id", Id, ForeignKey(accounts.c.id), primary_key=True, index=True),
    Column("through_phone", Text),  # empty when staff gave the code
    Column("linked_at", Instant, nullable=False),
)

# A code is found by the hash of itself and of what it allows. Using it deletes it.
codes = Table(
    "codes",
    metadata,
    Column("digest", Text, primary_key=True),
    Column("account_id", Id, ForeignKey(accounts.c.id), index=True),  # empty for an applicant's
    Column("issued_by", Text, nullable=False),
    Column("expires_at", Instant, nullable=False, index=True),
)

# One row each time that something limited is done.
allowance_uses = Table(
    "allowance_uses",
    metadata,
    id_column(),
    Column("key", Text, nullable=False),
    Column("expires_at", Instant, nullable=False, index=True),
    Index(None, "key", "expires_at"),
)
