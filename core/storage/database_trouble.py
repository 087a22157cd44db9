"""Telling the database's trouble from a fault in the work that it was given."""

import os
import socket
import sqlite3
from pathlib import Path

from sqlalchemy import exc

from core.storage.bucket import BucketUnavailable
from locales import Text

# Connection, deadlock or serialisation, resources, shutdown, I/O, and a standby not yet promoted.
_POSTGRESQL_STATES = ("08", "40", "53", "57", "58", "25006")
_SQLITE_CODES = {sqlite3.SQLITE_BUSY, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR}
_SQLITE_FILE_CODES = {sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB}
_NO_PRIVILEGE = "42501"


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


def outside_cause(error: BaseException) -> str | None:
    """Returns the system's own words for a failure of the disk, the network or the database, and no other."""
    if isinstance(error, BucketUnavailable):
        return str(error)
    cause = getattr(error, "orig", None) or error
    if isinstance(cause, OSError) and cause.strerror:
        return f"{cause.strerror}: {cause.filename}" if cause.filename else cause.strerror
    if (
        is_database_trouble(error)
        or getattr(cause, "sqlite_errorcode", 0) & 0xFF in _SQLITE_FILE_CODES
        or getattr(cause, "sqlstate", None) == _NO_PRIVILEGE
    ):
        return str(cause).partition("\n")[0] or type(cause).__name__
    return None


def folder_obstacle(folder: Path) -> Text | None:
    """Returns why files cannot be written in a folder, which need not exist yet. It writes nothing."""
    nearest = nearest_existing(folder)
    if not nearest.is_dir():
        return Text("manners.not_a_folder", path=nearest)
    if not os.access(nearest, os.W_OK | os.X_OK):
        return Text("manners.unwritable", path=nearest)
    return None


def file_obstacle(file: Path) -> Text | None:
    """Returns why a SQLite file cannot be written. Its journal needs the folder too."""
    if os.path.isdir(file):
        return Text("manners.a_folder", path=file)
    if os.path.exists(file) and not os.access(file, os.R_OK | os.W_OK):
        return Text("manners.unwritable", path=file)
    return folder_obstacle(file.parent)


def opening_obstacle(file: Path) -> Text | None:
    """Returns why a SQLite file can be neither read nor made."""
    return None if os.path.isfile(file) and os.access(file, os.R_OK) else file_obstacle(file)


def nearest_existing(path: Path) -> Path:
    return next(each for each in (path.absolute(), *path.absolute().parents) if os.path.exists(each))
