"""Registration cards, their meters, and the words that they are found by."""

from sqlalchemy import Boolean, Column, Date, ForeignKey, Index, Integer, Table, Text, UniqueConstraint, text

from core.storage.columns import Id, Instant, Money, Thousandths, YearMonth, id_column, metadata

_CLOSED = text("closed_on IS NOT NULL")
_DUE = text("opening_due IS NOT NULL")
# Callers read out how a number ends. A query must repeat these exactly to use their indexes.
PHONE_ENDING = "substr(phone, length(phone) - 3)"
SERIAL_ENDING = "lower(substr(serial, length(serial) - 3))"

accounts = Table(
    "accounts",
    metadata,
    id_column(),
    Column("card", Text, nullable=False, unique=True),
    Column("name", Text, nullable=False),
    Column("address", Text, nullable=False),
    Column("phone", Text, index=True),  # E.164
    Column("language", Text, nullable=False),
    Column("tariff_group", Text, nullable=False),
    Column("zones", Integer, nullable=False),
    Column("ratio", Thousandths, nullable=False),
    Column("max_kw", Thousandths),
    Column("reversible", Boolean, nullable=False),
    Column("losses_kwh", Thousandths, nullable=False),  # a month; negative ones are taken off (§73)
    Column("opening_balance", Money, nullable=False),
    Column("opening_surplus_day", Thousandths, nullable=False),
    Column("opening_surplus_night", Thousandths, nullable=False),
    Column("bill_from", YearMonth),  # empty: the month that the first reading opens
    Column("created_at", Instant, nullable=False),
    Column("area", Text, index=True),  # the part of the network, as dispatchers name it
    Column("settlement", Text),  # town, village or other
    Column("withdrawn_at", Instant),  # the import that made it was undone
    # Where the contract began or ended at a hand-over: the day, and the reading that nothing supersedes.
    Column("opened_on", Date),
    Column("opening_reading_id", Id),
    Column("closed_on", Date),
    Column("closing_reading_id", Id),
    Column("final_month", YearMonth),  # a closed card's last month to bill
    Column("email", Text),  # for bills, from a file. See `core.storage.bill_emails`
    Column("opening_due", Date),  # of an opening debt. Empty: it is overdue already
    Index("ix_accounts_opening_due", "opening_due", "id", postgresql_where=_DUE, sqlite_where=_DUE),
    Index("ix_accounts_closed", "id", postgresql_where=_CLOSED, sqlite_where=_CLOSED),
    Index("ix_accounts_phone_ending", text(PHONE_ENDING)),
)

meters = Table(
    "meters",
    metadata,
    id_column(),
    Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False),
    Column("serial", Text, nullable=False),
    Column("digits", Integer, nullable=False),
    Column("decimals", Integer),
    Column("installed_on", Date),  # empty for a card's first meter
    Column("withdrawn_at", Instant),  # the import that brought it was undone
    UniqueConstraint("account_id", "serial"),
    Index("ix_meters_serial_ending", text(SERIAL_ENDING)),
)

# Ordered by code point whatever the server's locale, so that a prefix is one range of the index.
_Folded = Text().with_variant(Text(collation="C"), "postgresql")

# A row for each word of a card's name and address. Each row repeats all the card's words, so a search for
# several reads one range of the key and nothing else. No foreign key: checking it would slow every import.
account_words = Table(
    "account_words",
    metadata,
    Column("word", _Folded, primary_key=True),
    Column("account_id", Id, primary_key=True, index=True),
    Column("all_words", _Folded, primary_key=True),
)

# Every word that `account_words` has had, with its sound. Nothing is unique, so that no edit waits for an
# import that brings the same new word: a repeated row is harmless.
vocabulary = Table(
    "vocabulary",
    metadata,
    id_column(),
    Column("word", _Folded, nullable=False, index=True),
    Column("sound", _Folded, nullable=False),
    Index("ix_vocabulary_sound", "sound", "word"),
)
