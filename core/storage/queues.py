"""What the inbox and the outbox have in common."""

import re
from typing import Any

from sqlalchemy import ColumnElement, Double, FromClause, literal_column
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.functions import FunctionElement

_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


class _DatabaseSeconds(FunctionElement[float]):
    type = Double()
    inherit_cache = True


@compiles(_DatabaseSeconds, "postgresql")
def _on_postgresql(*_: Any, **__: Any) -> str:
    return "date_part('epoch', statement_timestamp())"


@compiles(_DatabaseSeconds, "sqlite")
def _on_sqlite(*_: Any, **__: Any) -> str:
    return "((julianday('now') - 2440587.5) * 86400.0)"


# Leases, retries and rates run on real time, even when the business clock has been moved.
NOW = _DatabaseSeconds()


def in_state(table: FromClause, state: str) -> ColumnElement[bool]:
    """Written into the SQL: a prepared statement cannot use a partial index through a parameter."""
    return table.c.state == literal_column(f"'{state}'")


def storable(text: str) -> str:
    """PostgreSQL holds no NUL, and UTF-8 no half of a surrogate pair."""
    return _UNSTORABLE.sub("\ufffd", text)
