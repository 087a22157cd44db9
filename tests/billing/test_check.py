"""Each verification fails on books that are damaged in its way."""

import sqlite3
from contextlib import closing

import pytest

from tests.support.books import Books
from tests.support.command import luys


@pytest.fixture
def database_url(sqlite_url):
    return sqlite_url


@pytest.fixture
async def sound(runtime):
    books = Books(runtime)
    await books.tariff("2025-05-01", "surplus", 20)
    await books.producer("2", "2026-04", ("2026-04-01", 0, 0, 0, 0), ("2026-05-01", 0, 0, 10, 0))
    card = await books.card("1", ("2026-02-01", 0, 0), ("2026-03-01", 100, 0), ("2026-05-01", 222, 0))
    await books.pay(card, "2026-03-10", 1000)
    await books.run("2026-03")
    await books.read(card, "2026-03-01", 161, 0)
    await books.run("2026-04")
    assert await books.faults() == set()
    return books


def damage(url, statement):
    with closing(sqlite3.connect(url.removeprefix("sqlite:///"))) as database, database:
        for (trigger,) in database.execute(
            "SELECT name FROM sqlite_master WHERE type = 'trigger'"
        ).fetchall():
            database.execute(f"DROP TRIGGER {trigger}")
        assert database.execute(statement).rowcount


@pytest.mark.parametrize(
    ("statement", "fault"),
    [
        ("UPDATE bill_lines SET amount = amount + 1 WHERE month = 202602", "lines"),
        ("UPDATE bill_lines SET rate = 1 WHERE month = 202602", "price"),
        ("UPDATE bills SET vat = vat + 1", "price"),
        ("DELETE FROM ledger WHERE kind = 'bill' AND month = 202604", "ledger"),
        ("UPDATE ledger SET amount = amount - 1 WHERE kind = 'payment'", "debt"),
        ("DELETE FROM bills WHERE month = 202603", "gap"),
        ("UPDATE adjustments SET amount = 1 WHERE kind = 'distributor_penalty'", "adjustment"),
        ("DELETE FROM revisions", "correction"),
        ("UPDATE payouts SET amount = amount + 1", "payout"),
        ("DELETE FROM payouts", "payout"),
        ("UPDATE readings SET day = day + 1000 WHERE taken_on = '2026-05-01'", "recomputed"),
        ("DELETE FROM readings WHERE taken_on = '2026-05-01'", "recomputed"),
        ("DELETE FROM price_sheets", "unreadable"),
        ("UPDATE bills SET workings = '['", "unreadable"),
    ],
)
async def test_damage_is_found(sound, database_url, statement, fault):
    damage(database_url, statement)
    assert fault in await sound.faults()


async def test_the_command_names_the_card_and_exits_non_zero(sound, database_url):
    damage(database_url, "UPDATE bills SET vat = 0 WHERE month = 202602")
    checked = luys("check", database_url=database_url)
    assert checked.returncode == 1
    assert checked.stdout.startswith("Card 1, 2026-02: the bill's lines or VAT")
