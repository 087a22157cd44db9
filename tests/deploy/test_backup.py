"""The manual's own commands, run as they are written there."""

import asyncio
import os
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest
from sqlalchemy import delete, select
from sqlalchemy.exc import DBAPIError

from core.runtime import open_runtime
from core.services.photos.intake import keep_photo
from core.services.photos.store import photo_content
from core.services.readings.meter_photos import receive_photos
from core.settings import Settings
from core.storage.columns import metadata
from core.storage.tables.books import bills
from tests.deploy.files import documented, program
from tests.photos.meters import meter_photo
from tests.support.books import Books
from tests.support.command import environment
from tests.support.databases import PostgresDatabase
from tests.support.outside import CHECKOUT


@pytest.fixture
def elsewhere(settings, tmp_path):
    """The settings of a new machine, with the same kind of database and nothing in it."""
    with ExitStack() as stack:
        url = ""
        if settings.database_url.startswith("postgresql"):
            url = stack.enter_context(PostgresDatabase(os.environ["LUYS_TEST_POSTGRES_URL"])).url
        program("pg_dump" if url else "sqlite3")
        settings.data_dir.mkdir()
        (tmp_path / "deploy").symlink_to(CHECKOUT / "deploy")
        yield Settings(database_url=url, data_dir=tmp_path / "new machine's data")


async def follow(heading, settings, **variables):
    variables |= environment(database_url=settings.database_url, data_dir=settings.data_dir)
    variables["PATH"] = f"{Path(sys.executable).parent}:{os.environ['PATH']}"
    command = ["bash", "-eu", "-c", documented(heading)]
    return await asyncio.to_thread(subprocess.run, command, env=variables, capture_output=True, text=True)


async def back_up(settings, tmp_path):
    folder = tmp_path / "the utility's backups"
    done = await follow("Back up", settings, BACKUPS=str(folder))
    assert done.returncode == 0, done.stderr
    [backup] = folder.iterdir()
    return backup


async def every_row(runtime):
    async with runtime.read() as tx:
        return {
            name: (await tx.execute(select(table).order_by(*table.primary_key))).all()
            for name, table in metadata.tables.items()
        }


async def test_a_backup_of_a_running_luys_restores_every_row_and_photo(runtime, elsewhere, clock, tmp_path):
    books = Books(runtime)
    card = await books.card("0000001", ("2026-04-01", 0, 0), ("2026-05-01", 150, 60))
    await books.run("2026-04")
    await books.pay(card, "2026-05-05", 5000)
    [photo], _ = await receive_photos(runtime, contents=[meter_photo(150)], account=card, read=False)
    photo_id = await books.do(keep_photo, account=card, photo=photo)
    picture = await books.look(photo_content, account_id=card.id, photo_id=photo_id)
    rows = await every_row(runtime)

    async with runtime.write() as tx:  # Uncommitted while the backup is made.
        await keep_photo(tx, account=card, photo=type(photo)("0" * 64))
        backup = await back_up(runtime.settings, tmp_path)
    done = await follow("Restore", elsewhere, BACKUP=str(backup))

    assert (done.returncode, done.stdout) == (0, "The books add up. Cards: 1. Bills: 1.\n"), done.stderr
    async with open_runtime(elsewhere, clock) as restored:
        books = Books(restored)
        assert await every_row(restored) == rows
        assert picture and await books.look(photo_content, account_id=card.id, photo_id=photo_id) == picture
        await books.read(card, "2026-06-01", 300, 120)
        assert (await books.run("2026-05", on="2026-06-04")).issued == 1
        with pytest.raises(DBAPIError, match="append-only"):
            async with restored.write() as tx:
                await tx.execute(delete(bills))


async def test_a_restore_refuses_a_database_in_use_and_a_damaged_backup(runtime, elsewhere, tmp_path):
    backup = await back_up(runtime.settings, tmp_path)
    await Books(runtime).card("1")
    rows = await every_row(runtime)

    done = await follow("Restore", runtime.settings, BACKUP=str(backup))
    assert (done.returncode, "is not empty" in done.stderr, await every_row(runtime)) == (1, True, rows)

    [database] = backup.glob("database.*")
    os.truncate(database, database.stat().st_size - 1)
    done = await follow("Restore", elsewhere, BACKUP=str(backup))
    assert (done.returncode, "not a whole backup" in done.stderr) == (1, True)
    assert not elsewhere.data_dir.exists()


async def test_a_backup_that_fails_leaves_nothing_that_looks_like_one(settings, elsewhere, tmp_path):
    settings.database_url += "_misspelt"
    done = await follow("Back up", settings, BACKUPS=str(tmp_path / "backups"))
    assert (done.returncode, "_misspelt" in done.stderr) == (1, True)
    assert list((tmp_path / "backups").iterdir()) == []
