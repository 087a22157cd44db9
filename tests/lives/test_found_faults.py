"""Short lives in which the product once disagreed with the model."""

from datetime import date
from decimal import Decimal

import pytest

from core.services.billing.changes.card_terms import change_terms
from core.services.readings.meter_change import replace_meter
from core.services.readings.submitting import submit_reading
from core.services.readings.withdrawing import withdraw_reading
from tests.moves.flats import Flats, registers


class Mistakes(Flats):
    async def billed(self, *readings, on="2026-10-05", **columns):
        account = await self.flat(("2026-09-01", 1000), *readings, **columns)
        await self.run("2026-09", on=on)
        return account

    async def enter(self, account, day, value, source="staff"):
        entry = {"values": registers(value), "taken_on": date.fromisoformat(day), "source": source}
        return (await self.do(submit_reading, account=account, **entry)).reading_id

    async def withdraw(self, reading_id):
        await self.do(withdraw_reading, reading_id=reading_id, reason="A typo")

    async def regroup(self, account, day, group):
        await self.do(
            change_terms, account=account, starts=date.fromisoformat(day), group=group, reason="Papers"
        )

    async def money(self, account):
        debt = await self.debt(account)
        return debt.balance, debt.to_pay, debt.pending

    async def bill_october(self, account, value):
        await self.read(account, "2026-11-01", value)
        await self.run("2026-10", on="2026-11-05")


@pytest.fixture
async def books(runtime):
    books = Mistakes(runtime)
    yield books
    assert await books.faults() == set()


@pytest.mark.parametrize("way", ["withdrawn", "read again"])
async def test_a_mistakenly_low_reading_keeps_no_penalty(books, way):
    home = await books.billed(("2026-10-01", 1150))
    low = await books.enter(home, "2026-10-01", 1050)
    assert ("distributor_penalty", "2026-09", "-1162.00") in await books.pending(home)
    await (books.withdraw(low) if way == "withdrawn" else books.enter(home, "2026-10-01", 1150))
    assert await books.money(home) == (6972, 6972, 0)


async def test_nor_does_it_after_a_high_one_that_never_reached_a_bill(books):
    home = await books.billed(("2026-10-01", 1150))
    await books.withdraw(await books.enter(home, "2026-10-01", 1190))
    await books.bill_october(home, 1250)
    await books.withdraw(await books.enter(home, "2026-10-01", 1050))
    assert await books.money(home) == (11620, 11620, 0)


async def test_a_penalty_that_a_mistakenly_high_reading_took_away_comes_back(books):
    home = await books.billed(("2026-10-01", 1150))
    await books.enter(home, "2026-10-01", 1050)
    await books.bill_october(home, 1250)
    assert await books.money(home) == (10458, 10458, 0)  # 250 kWh, less a penalty of 1,162
    high = await books.enter(home, "2026-10-01", 1150)
    await books.withdraw(high)
    assert await books.money(home) == (10458, 10458, 0)


async def test_a_credit_of_late_penalty_is_not_eaten_by_days_that_are_not_billed_yet(books):
    shop = await books.billed(("2026-10-01", 1100), tariff_group="lv")
    await books.bill_october(shop, 1100)
    assert await books.lines(shop) == [("late_penalty", "85.57")]  # 16 days on 5,348
    books.on("2026-11-25")
    await books.pay(shop, "2026-10-10", "2674")
    assert await books.pending(shop) == [("late_penalty", "2026-09", "-42.79")]


async def test_a_late_penalty_that_falls_frees_its_payment_for_the_next_bill(books):
    shop = await books.billed(("2026-10-01", 1100), tariff_group="lv")
    await books.bill_october(shop, 1100)
    await books.pay(shop, "2026-11-05", "5433.57")
    for month, first in (("2026-11", "2026-12"), ("2026-12", "2027-01")):
        await books.read(shop, f"{first}-01", 1200)
        await books.run(month, on=f"{first}-05")
    await books.pay(shop, "2026-10-10", "100")
    # Those 100 and 1.60 of September's penalty now pay November: 16 days on 5,246.40.
    late = [
        (month, Decimal(amount))
        for kind, month, amount in await books.pending(shop)
        if kind == "late_penalty"
    ]
    assert sum(amount for month, amount in late if month == "2026-11") == Decimal("83.94") - Decimal("85.57")


async def test_a_change_of_group_divides_only_the_days_that_a_holder_had(books):
    books.on("2026-10-05")
    leaver = await books.flat()
    await books.regroup(leaver, "2026-09-06", "vulnerable")
    newcomer = await books.hand_over(leaver, "2026-09-11", 1100, today="2026-10-05")
    await books.regroup(newcomer, "2026-09-21", "vulnerable")
    await books.read(newcomer, "2026-10-01", 1200)
    await books.run("2026-09")
    # Each used 100 kWh, and had half its days at 46.48 and half at 29.99.
    assert await books.totals(leaver) == await books.totals(newcomer) == [("2026-09", "3823.50")]


async def test_an_undone_move_gives_back_a_new_meter_with_its_own_ratio_and_zones(books):
    leaver = await books.flat()
    newcomer = await books.hand_over(leaver, "2026-09-11", 1050)
    books.on("2026-10-05")
    meter = {"serial": "NEW", "digits": 6, "decimals": 0, "ratio": Decimal(3), "zones": 2}
    readings = {"last": registers(1060), "first": registers(0, 0)}
    await books.do(replace_meter, account=newcomer, on=date(2026, 9, 15), **meter, **readings)
    await books.read(newcomer, "2026-10-01", 20, 10)
    await books.undo(leaver)
    assert await books.balance(leaver) == "6672.00"  # 120 kWh by day and 30 by night
