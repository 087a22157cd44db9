import asyncio
import json
from contextlib import suppress

import pytest
from sqlalchemy import func, select

from core.storage.tables.books import bills
from tests.support.command import LUYS, environment, luys

NOW = ("--now", "2026-05-05")


async def count_bills(books):
    async with books.runtime.read() as tx:
        return await tx.scalar(select(func.count()).select_from(bills))


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
async def test_an_operator_chooses_an_option_bills_and_reads_a_statement(books, database_url):
    def command(*arguments):
        return luys(*NOW, *arguments, database_url=database_url)

    await books.producer("007", "2026-04", ("2026-04-01", 0, 0, 0, 0), ("2026-05-01", 100, 50, 120, 0))
    await books.card("8", ("2026-04-01", 0, 0))
    assert command("option", "set", "bands", "marginal", "--from", "2026-04").returncode == 0
    assert command("option", "list").stdout.endswith("bands\tmarginal\t2026-04\t\n")

    billed = command("bill", "2026-04")
    assert (billed.returncode, billed.stdout.splitlines()[0]) == (
        0,
        "Held: card 8, from 2026-04. There is no reading from the end of April 2026 or later.",
    )
    line = {"kind": "energy_night", "kwh": "30", "rate": "36.48", "amount": "1094.40", "rule": "88.21"}
    bill = {
        "month": "2026-04",
        "issued": "2026-05-05",
        "due": "2026-05-12",
        "total": "1094.40",
        "lines": [line],
    }
    assert json.loads(command("statement", "007", "--json").stdout) == {
        "closed_on": None,
        "supplementary_bills": [],
        "card": "007",
        "balance": "1094.40",
        "to_pay": "1094.40",
        "bills": [bill | {"surplus": {"day": "0", "night": "0"}, "basis": "read", "imported": False}],
        "payments": [],
        "payouts": [],
        "feeding_payouts": [],
        "cases": [],
        "pending": [],
        "held": None,
    }
    assert "  Night energy  30\xa0kWh × 36.48  1,094.40\n" in command("statement", "007").stdout
    refused = command("statement", "7")
    assert (refused.returncode, refused.stderr) == (1, "There is no card 7.\n")


async def test_a_run_that_is_killed_is_finished_by_the_next(books, database_url):
    for number in range(160):
        await books.card(str(number), ("2025-05-01", 0, 0), ("2026-05-01", 2000, 500))
    running = await asyncio.create_subprocess_exec(
        *LUYS, *NOW, "bill", "2026-04", env=environment(database_url=database_url)
    )
    while running.returncode is None:
        if await count_bills(books):
            with suppress(ProcessLookupError):
                running.kill()
            await running.wait()
    assert await books.faults() == set()
    await books.run("2026-04")
    assert await count_bills(books) == 160 * 12
