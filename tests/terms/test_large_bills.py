from decimal import Decimal

import pytest

from core.actors import OPERATOR
from core.refusals import Conflict
from core.services.billing.ledger.holds import list_held_bills
from core.services.billing.run.releasing import release_bill


async def shop(books, august, september, card="1"):
    readings = ("2026-08-01", 0), ("2026-09-01", august), ("2026-10-01", august + september)
    return await books.card(card, *readings, zones=1, tariff_group="lv")


@pytest.mark.parametrize(
    ("august", "september", "held"),
    [(100, 1869, False), (100, 1870, True), (200, 2000, False), (200, 2001, True), (0, 50_000, False)],
)
@pytest.mark.parametrize("in_one_run", [True, False])
async def test_a_bill_waits_if_over_the_limit_and_ten_times_the_years_highest(
    books, august, september, held, in_one_run
):
    account = await shop(books, august, september)
    if not in_one_run:
        await books.run("2026-08")
    run = await books.run("2026-09")
    assert await books.held() == ({"1": ("2026-09", "too_large")} if held else {})
    assert (run.held, len(await books.bills(account))) == (held, 2 - held)


async def test_a_person_releases_the_amount_that_they_saw_and_nothing_is_posted_until_then(books):
    account = await shop(books, 100, 5000)
    await books.run("2026-08", on="2026-09-05")
    await books.run("2026-09", on="2026-10-05")
    (held,) = await books.look(list_held_bills)
    assert (held.total, held.highest, await books.pending(account)) == (Decimal("267480.22"), 5348, [])
    assert "267" not in held.text.render("en")

    with pytest.raises(Conflict, match="Check it again"):
        await release_bill(books.runtime, account=account, actor=OPERATOR, total=Decimal(1))
    books.on("2026-10-09")
    assert (await release_bill(books.runtime, account=account, actor=OPERATOR, total=held.total)).issued == 1
    assert await books.lines(account) == [("energy_day", "267400.00"), ("late_penalty", "101.61")]
    with pytest.raises(Conflict, match="has no bill that waits"):
        await release_bill(books.runtime, account=account, actor=OPERATOR)


async def test_a_corrected_reading_needs_no_release_and_a_larger_one_needs_a_new_one(books):
    mistyped, grown = await shop(books, 100, 5000), await shop(books, 100, 5000, "2")
    await books.run("2026-09")
    await books.read(mistyped, "2026-10-01", 210)
    await books.read(grown, "2026-10-01", 9000)
    assert (await release_bill(books.runtime, account=grown, actor=OPERATOR)).issued == 0
    assert (await books.run("2026-09")).issued == 1
    assert await books.held() == {"2": ("2026-09", "too_large")}


async def test_a_group_waits_whole_for_one_members_large_bill(books):
    await books.tariff("2026-01-01", "distribution", "5")
    flat = [(f"2026-{month}-01", 0, 0, 0, 0) for month in ("08", "09", "10")]
    founder = await books.producer("1", "2026-08", *flat, reversible=True)
    readings = ("2026-08-01", 0, 0), ("2026-09-01", 100, 0), ("2026-10-01", 5100, 0)
    member = await books.producer("2", "2026-08", *readings, founder=founder, plant_kw=None)
    assert (await books.run("2026-09")).issued == 2
    assert await books.held() == {"1": ("2026-09", "group"), "2": ("2026-09", "too_large")}
    assert (await release_bill(books.runtime, account=member, actor=OPERATOR)).issued == 2
    assert await books.held() == {}
