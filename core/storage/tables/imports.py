"""The record of imports, and the entries that take back what an import or a person entered."""

from typing import Any

from sqlalchemy import JSON, Column, ForeignKey, Index, Integer, Table, Text

from core.storage.columns import APPEND_ONLY, Id, Instant, id_column, metadata

# Numbered under the billing lock, so that dry runs leave no gaps.
imports = Table(
    "imports",
    metadata,
    Column("id", Id, primary_key=True, autoincrement=False),
    Column("kind", Text, nullable=False),
    Column("name", Text, nullable=False),  # the file's
    Column("added", Integer, nullable=False),
    Column("updated", Integer, nullable=False),
    Column("unchanged", Integer, nullable=False),
    Column("id_ranges", JSON, nullable=False),  # by table: its highest id before the import, and after
    Column("imported_at", Instant, nullable=False),
    Column("imported_by", Text, nullable=False),
    info=APPEND_ONLY,
)

import_undos = Table(
    "import_undos",
    metadata,
    Column("import_id", Id, ForeignKey(imports.c.id), primary_key=True, autoincrement=False),
    Column("reason", Text, nullable=False),
    Column("undone_at", Instant, nullable=False),
    Column("undone_by", Text, nullable=False),
    info=APPEND_ONLY,
)

# What a range of ids cannot tell, a batch to a row: overwritten values, and repeated rows.
# No foreign key: these are written before their import's row.
import_notes = Table(
    "import_notes",
    metadata,
    id_column(),
    Column("import_id", Id, nullable=False),
    Column("subject", Text, nullable=False),
    Column("first_id", Id),  # the bounds of `content`, where it is a list of ids
    Column("last_id", Id),
    Column("content", JSON, nullable=False),
    Index(None, "import_id", "subject"),
)


def _withdrawal() -> list[Column[Any]]:
    return [
        id_column(),
        Column("import_id", Id),  # the import that was undone; empty if staff withdrew this row alone
        Column("reason", Text, nullable=False),
        Column("entered_at", Instant, nullable=False),
        Column("entered_by", Text, nullable=False),
    ]


# A row that one of these names no longer counts. No foreign keys: checking them would slow a large undo.
reading_withdrawals = Table(
    "reading_withdrawals",
    metadata,
    *_withdrawal(),
    Column("reading_id", Id, nullable=False, unique=True),
    Column("account_id", Id, nullable=False),
    info=APPEND_ONLY,
)

quantity_withdrawals = Table(
    "quantity_withdrawals",
    metadata,
    *_withdrawal(),
    Column("quantity_id", Id, nullable=False, unique=True),
    Column("account_id", Id, nullable=False),
    info=APPEND_ONLY,
)

tariff_withdrawals = Table(
    "tariff_withdrawals",
    metadata,
    *_withdrawal(),
    Column("edition", Integer, nullable=False, unique=True),
    info=APPEND_ONLY,
)
