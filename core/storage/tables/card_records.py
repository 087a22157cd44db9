"""What a card holds beside its terms: minimum loads (§74), joint readings (§76) and papers (§32)."""

from typing import Any

from sqlalchemy import Column, Date, ForeignKey, Integer, Table, Text

from core.storage.columns import Id, Instant, Thousandths, YearMonth, id_column, metadata
from core.storage.tables.accounts import accounts


def entry_columns() -> list[Column[Any]]:
    """Returns the columns that say who entered a row, and who took it back."""
    return [
        Column("entered_at", Instant, nullable=False),
        Column("entered_by", Text, nullable=False),
        Column("taken_back_at", Instant),
        Column("taken_back_by", Text),
        Column("taken_back_because", Text),
    ]


def _account() -> Column[int]:
    return Column("account_id", Id, ForeignKey(accounts.c.id), nullable=False, index=True)


# Each holds until one with a later month. One that is all zeros ends the load.
minimum_loads = Table(
    "minimum_loads",
    metadata,
    id_column(),
    _account(),
    Column("since", YearMonth, nullable=False),
    *(
        Column(name, Thousandths, nullable=False)
        for name in ("day_kw", "day_hours", "night_kw", "night_hours")
    ),
    Column("reason", Text, nullable=False),
    *entry_columns(),
)

joint_readings = Table(
    "joint_readings",
    metadata,
    id_column(),
    _account(),
    Column("at", Instant, nullable=False, index=True),
    Column("outcome", Text),  # attended or absent
    *entry_columns(),
)

card_papers = Table(
    "card_papers",
    metadata,
    id_column(),
    _account(),
    Column("kind", Text, nullable=False),
    Column("dated", Date, nullable=False),
    Column("text", Text, nullable=False),
    # Its file, if it has one.
    Column("digest", Text),
    Column("ending", Text),
    Column("name", Text),
    Column("size", Integer),
    *entry_columns(),
)
