"""Telling the database's trouble from a fault in the work that it was given."""

import socket
import sqlite3

from sqlalchemy import exc

# Connection, deadlock or serialisation, resources, shutdown, I/O, and a standby not yet promoted.
_POSTGRESQL_STATES = ("08", "40", "53", "57", "58", "25006")
_SQLITE_CODES = {sqlite3.SQLITE_BUSY, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR}


def is_database_trouble(error: BaseException | None) -> bool:
    while error is not None:
        if (
            isinstance(error, ConnectionError | socket.gaierror | exc.TimeoutError)
            or getattr(error, "connection_invalidated", False)
            or str(getattr(error, "sqlstate", "")).startswith(_POSTGRESQL_STATES)
            or getattr(error, "sqlite_errorcode", 0) & 0xFF in _SQLITE_CODES
        ):
            return True
        error = error.__cause__
    return False
