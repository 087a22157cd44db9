"""A year of real consumption, through the real commands."""

import csv
import json
from decimal import Decimal

import pytest

from core.rules.months import Month
from core.services.reports.statement import statement
from core.storage.accounts import account_by_card
from tests.support.command import luys

END = "2026-08-05"


def succeed(database_url, now, *arguments):
    finished = luys("--now", now, *arguments, database_url=database_url)
    assert finished.returncode == 0, finished.stderr
    return finished.stdout


def as_expected_rows(found):
    for bill in found["bills"]:
        kwh = {
            kind: sum(Decimal(line["kwh"]) for line in bill["lines"] if line["kind"] == kind)
            for kind in ("energy_day", "energy_night")
        }
        payout = sum(Decimal(each["amount"]) for each in found["payouts"] if each["through"] == bill["month"])
        surplus = sum(map(Decimal, bill["surplus"].values()))
        yield (found["card"], bill["month"]), [*kwh.values(), Decimal(bill["total"]), surplus, payout]


@pytest.mark.parametrize(
    ("database_url", "monthly"),
    [("sqlite", True), ("postgres", False), ("sqlite", False)],
    indirect=["database_url"],
)
async def test_the_sample_gives_its_expected_bills(shared, runtime, database_url, monthly):
    sample = shared / "sample"
    for kind in ("tariffs", "accounts", "readings", "payments"):
        succeed(database_url, END, "import", kind, sample / f"{kind}.csv")
    for month in Month(2025, 8).until(Month(2026, 8)) if monthly else ():
        assert succeed(database_url, f"{month + 1}-05", "bill", month).startswith("Issued 37 bills")
    assert succeed(database_url, END, "bill", "2026-07").startswith(f"Issued {0 if monthly else 444} bills")

    with (sample / "expected-bills.csv").open() as file:
        expected = {
            (card, month): list(map(Decimal, rest)) for card, month, *rest in list(csv.reader(file))[1:]
        }
    billed = {}
    async with runtime.read() as tx:
        for card in {card for card, _ in expected}:
            found = (await statement(tx, account=await account_by_card(tx, card))).to_json()
            billed.update(as_expected_rows(found))
            assert found["balance"] == found["bills"][-1]["total"]
    assert len(expected) == 444
    assert billed == expected
    assert json.loads(succeed(database_url, END, "statement", card, "--json")) == found
    assert succeed(database_url, END, "check") == "The books add up. Cards: 37. Bills: 444.\n"
