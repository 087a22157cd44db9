"""What the inbox and the outbox have in common."""

import re
from typing import Any

from sqlalchemy import ColumnElement, Double, FromClause, Text, bindparam, func, literal_column, select
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.sql.functions import FunctionElement

from core.storage.transaction import Transaction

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


# A replica whose machine has vanished closes no connection, and would keep its locks for hours.
SILENCE_SECONDS = 30
_LOCK = select(
    func.set_config("idle_in_transaction_session_timeout", bindparam("silence", type_=Text), True),
    func.pg_advisory_xact_lock(func.hashtextextended(bindparam("name", type_=Text), 0)),
)


async def lock_while_alive(tx: Transaction, name: str) -> None:
    """Takes a lock like `tx.lock`, but PostgreSQL ends the transaction if this replica falls silent."""
    if tx.postgres:
        await tx.execute(_LOCK, {"name": name, "silence": f"{SILENCE_SECONDS}s"})


def in_state(table: FromClause, state: str) -> ColumnElement[bool]:
    """Returns the condition that a row is in this state.

    The state is written into the SQL: a prepared statement cannot use a partial index through a parameter.
    """
    return table.c.state == literal_column(f"'{state}'")


def storable(text: str) -> str:
    """Replaces the characters that cannot be stored.

    PostgreSQL holds no NUL, and UTF-8 no half of a surrogate pair.
    """
    return _UNSTORABLE.sub("\ufffd", text)
