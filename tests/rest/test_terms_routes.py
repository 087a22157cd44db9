import pytest


@pytest.fixture
async def shop(books):
    account = await books.card("1", ("2026-03-01", 0), ("2026-04-01", 150), zones=1, tariff_group="lv")
    await books.run("2026-03")
    return account


async def test_a_back_dated_group_is_rehearsed_posted_and_taken_back(api, books, shop):
    path, change = (
        "/accounts/1/change-terms",
        {"from": "2026-03-01", "group": "residential", "reason": "A letter"},
    )
    assert (await api.post(path, change, dry_run="true"))["amount"] == "-1050.00"
    assert (await api.get("/accounts/1/terms"))["changes"] == []
    assert (await (await api.with_key()).refused("POST", path, change))[0] == 403
    assert (await api.refused("POST", path, change | {"meter": "X"}))[2] == "meter"
    await api.post(path, change)
    assert (await api.refused("POST", path, change))[::2] == (409, "from")

    terms = await api.get("/accounts/1/terms")
    assert [(each["from"], each["group"]) for each in terms["periods"]] == [
        (None, "lv"),
        ("2026-03-01", "residential"),
    ]
    assert (await api.get("/accounts/1/document")).startswith(b"%PDF")
    taken = await api.post(
        f"/accounts/1/terms/{terms['changes'][0]['id']}/take-back", {"reason": "Wrong card"}
    )
    assert (taken["amount"], (await api.get("/accounts/1"))["group"]) == ("1050.00", "lv")
    assert (await api.refused("POST", "/accounts/1/terms/1/take-back", {"reason": "A baseline"}))[0] == 404


async def test_a_new_meters_ratio_makes_a_large_bill_that_a_supervisor_releases(api, books, shop):
    swap = {
        "date": "2026-04-15",
        "last": {"day": "1650"},
        "first": {"day": "0"},
        "serial": "NEW",
        "digits": 5,
    }
    await api.post("/accounts/1/replace-meter", swap | {"ratio": "20", "insist": True})
    await books.read(shop, "2026-05-01", 50)
    await books.run("2026-04")
    (held,) = await api.items("/held-bills")
    assert (held["cause"], held["total"], held["highest"]) == ("too_large", "133700.00", "8022.00")
    assert await api.post("/held-bills/1/release", {"total": held["total"]}) == {"issued": 1, "held": None}
