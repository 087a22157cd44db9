"""Statements that run very often, handed straight to asyncpg.

SQLAlchemy still writes their SQL and converts their values. Running them through it as well costs several
times the CPU of the call itself, which was nearly half of a chat turn.
"""

from collections import namedtuple
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from sqlalchemy import Dialect
from sqlalchemy.sql.compiler import SQLCompiler

from core.storage.database_trouble import is_database_trouble
from core.storage.transaction import Transaction

Values = Mapping[str, Any]
_Converter = Callable[[Any], Any]


class Prepared:
    """A statement that is built once, and takes its values by name.

    Rows can be unpacked, indexed and read by attribute. A list for `IN` must be part of the statement, and
    every value of an INSERT must be given, since Python-side defaults are not applied.
    """

    def __init__(self, statement: Any) -> None:
        self._statement = statement
        self._calls: dict[tuple[str, ...], _Call] = {}

    async def rows(self, tx: Transaction, **values: object) -> Sequence[Any]:
        if not (driver := _driver(tx)):
            return (await tx.execute(self._statement, values)).all()
        call = self._call(tx, values)
        try:
            if call.row is None:
                call.describe(await driver.prepare(call.sql, name=""))
            return call.read(await driver.fetch(call.sql, *call.arguments(values)))
        except BaseException as error:
            await _give_up_if_broken(tx, driver, error)
            raise

    async def first(self, tx: Transaction, **values: object) -> Any:
        """Returns the first row, or None."""
        return rows[0] if (rows := await self.rows(tx, **values)) else None

    async def scalar(self, tx: Transaction, **values: object) -> Any:
        """Returns the first value of the first row, or None."""
        return rows[0][0] if (rows := await self.rows(tx, **values)) else None

    async def run_for_each(self, tx: Transaction, rows: Sequence[Values]) -> None:
        """Runs an INSERT or UPDATE once for each row of values. All rows must have the same names."""
        if not rows:
            return
        if not (driver := _driver(tx)):
            await tx.execute(self._statement, rows)
            return
        call = self._call(tx, rows[0])
        try:
            await driver.executemany(call.sql, [call.arguments(values) for values in rows])
        except BaseException as error:
            await _give_up_if_broken(tx, driver, error)
            raise

    def _call(self, tx: Transaction, values: Values) -> "_Call":
        names = tuple(values)
        if names not in self._calls:
            self._calls[names] = _Call(self._statement, values, tx.connection.dialect)
        return self._calls[names]


class _Call:
    """A statement's SQL for one set of names, with the conversions of what goes in and comes out."""

    def __init__(self, statement: Any, values: Values, dialect: Dialect) -> None:
        compiled: SQLCompiler = statement.compile(dialect=dialect, column_keys=list(values))
        if compiled.prefetch or any(
            compiled.binds[name].expanding for name in values.keys() & compiled.binds
        ):
            raise TypeError("a prepared statement takes neither Python-side defaults nor a list for IN")
        state = compiled.construct_expanded_state(dict(values), escape_names=False)
        self.sql, self._statement, self._dialect = state.statement, statement, dialect
        self._constants: list[object] = []
        self._given: list[tuple[int, str, _Converter | None]] = []
        for position, name in enumerate(state.positiontup or ()):
            if name in compiled.binds:
                write = compiled.binds[name].type.dialect_impl(dialect).bind_processor(dialect)
            else:
                write = state.processors.get(name)
            if name in values:
                self._given.append((position, name, write))
                self._constants.append(None)
            else:
                self._constants.append(write(state.parameters[name]) if write else state.parameters[name])
        self.row: Any = None
        self._readers: list[tuple[int, _Converter]] = []

    def arguments(self, values: Values) -> list[object]:
        arguments = self._constants.copy()
        for position, name, write in self._given:
            arguments[position] = write(values[name]) if write else values[name]
        return arguments

    def describe(self, prepared: Any) -> None:
        """Learns the result's names and types from PostgreSQL."""
        found, dialect = prepared.get_attributes(), self._dialect
        readers = (
            column.type.dialect_impl(dialect).result_processor(dialect, attribute.type.oid)
            for column, attribute in zip(self._statement.exported_columns, found, strict=True)
        )
        self._readers = [(position, read) for position, read in enumerate(readers) if read]
        self.row = _row_type([attribute.name for attribute in found])

    def read(self, records: Iterable[Iterable[object]]) -> list[Any]:
        if self._readers:
            records = lists = [list(record) for record in records]
            for position, read in self._readers:
                for values in lists:
                    values[position] = read(values[position])
        return [tuple.__new__(self.row, record) for record in records]


def _row_type(names: Sequence[str]) -> Any:
    return namedtuple("Row", names, rename=True)


def _driver(tx: Transaction) -> Any:
    """Returns asyncpg's connection once SQLAlchemy has begun the transaction, with its first statement."""
    if tx.postgres and (connection := tx.connection.sync_connection) and not connection.invalidated:
        driver: Any = connection.connection.driver_connection
        if not driver.is_closed() and driver.is_in_transaction():
            return driver
    return None


async def _give_up_if_broken(tx: Transaction, driver: Any, error: BaseException) -> None:
    """Drops the connection after an interruption or the server's trouble, as SQLAlchemy would have."""
    lost = driver.is_closed() or isinstance(error, OSError)
    if lost or not isinstance(error, Exception) or is_database_trouble(error):
        await tx.connection.invalidate(error)
    if lost and isinstance(error, Exception) and not is_database_trouble(error):
        raise ConnectionError(str(error)) from error
