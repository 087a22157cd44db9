"""What the command line says of new databases, bad folders and interruptions."""

import asyncio
import errno
import signal

import pytest
from typer.testing import CliRunner

from api.cli import app
from core.imports import importing
from core.refusals import Refusal
from core.storage.database import Database


def luys(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


def test_a_mistyped_path_is_said_to_be_a_new_and_empty_database(tmp_path):
    path = tmp_path / "typo.sqlite3"
    first, second = (luys("--db", f"sqlite:///{path}", "check") for _ in range(2))
    assert f"Created a new, empty database: {path}" in first.stderr
    assert "Created" not in second.stderr and "is empty" in second.stderr
    assert (second.exit_code, second.stdout) == (0, "")


@pytest.mark.parametrize(("path", "cause"), [("file/in/luys.db", "file is a file"), (".", "is a folder")])
def test_an_unusable_path_gives_its_cause(tmp_path, path, cause, monkeypatch):
    monkeypatch.setattr(Database, "reading", lambda _: pytest.fail("The driver was asked to open it."))
    (tmp_path / "file").write_text("")
    refusal = luys("--db", f"sqlite:///{tmp_path / path}", "check").exception
    assert isinstance(refusal, Refusal) and cause in str(refusal)


@pytest.mark.parametrize(
    ("step", "kept", "listed"),
    [("_record", "Nothing was changed.", 0), ("correct_queued", "The whole file was imported", 1)],
)
def test_a_stopped_import_says_what_was_kept(sqlite_url, tmp_path, monkeypatch, step, kept, listed):
    async def ctrl_c(*_):
        signal.raise_signal(signal.SIGINT)
        await asyncio.Event().wait()

    async def disk_full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    (file := tmp_path / "accounts.csv").write_text("card,name\n1,Aram\n")
    monkeypatch.setattr(importing, step, ctrl_c)
    stopped = luys("--db", sqlite_url, "import", "accounts", file)
    assert stopped.exit_code == 130 and f"Interrupted. {kept}" in stopped.stderr
    assert len(luys("--db", sqlite_url, "imports", "list").stdout.splitlines()) == listed
    monkeypatch.setattr(importing, step, disk_full)
    assert f"No space left on device. {kept}" in str(
        luys("--db", sqlite_url, "import", "accounts", file).exception
    )
