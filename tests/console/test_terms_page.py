import pytest

from core.services.billing.changes.card_terms import list_changes

TERMS = "/cards/1/terms"


@pytest.fixture
async def shop(books):
    account = await books.card("1", ("2026-03-01", 0), ("2026-04-01", 150), zones=1, tariff_group="lv")
    await books.run("2026-03")
    return account


async def test_a_back_dated_group_is_previewed_posted_and_taken_back(books, shop, new_desk):
    desk = await new_desk("Ani", "supervisor")
    await desk.open(TERMS)
    assert (await desk.send(TERMS, ratio="0", reason="<b>A letter")).invalid == ["ratio"]
    assert "-1,050.00" in (await desk.send(TERMS, ratio="", group="residential", starts="2026-03-01")).text
    assert await books.pending(shop) == []
    assert "<b>A letter" in (await desk.confirm()).text
    assert await books.pending(shop) == [("correction", "2026-03", "-1050.00")]

    (made,) = await books.look(list_changes, account_id=shop.id)
    assert (
        "1,050.00"
        in (await desk.send(f"{TERMS}/take-back", change_id=str(made.id), reason="Wrong card")).text
    )
    assert "Taken back Ani" in (await desk.confirm()).text
    assert [amount for _, _, amount in await books.pending(shop)] == ["-1050.00", "1050.00"]
    assert "Change the terms" not in (await (await new_desk("Davit")).open(TERMS)).text


@pytest.mark.parametrize("in_the_list", [False, True])
async def test_a_new_meters_ratio_makes_a_large_bill_that_a_supervisor_releases(
    books, shop, new_desk, in_the_list
):
    desk = await new_desk("Ani", "supervisor")
    await desk.open("/cards/1/readings")
    registers = {"last.day": "1650", "first.day": "0"}
    await desk.send("/cards/1/meter", on="2026-04-15", serial="NEW", ratio="20", **registers)
    await desk.send("/cards/1/meter", insist="yes")
    await books.read(shop, "2026-05-01", 50)
    await books.run("2026-04")
    assert "The bill would be 133,700.00" in (await desk.open("/held-bills")).text
    if in_the_list:
        assert "Very large bill 1 133,700.00" in (await desk.open("/approvals")).text
        await desk.open(f"/approvals/bill-{shop.id}")
    await desk.send(f"/approvals/bill-{shop.id}/approve" if in_the_list else "/held-bills/release")
    assert await books.lines(shop) == [("energy_day", "133700.00")]
    assert "Large bill released" in (await desk.open("/audit")).text
