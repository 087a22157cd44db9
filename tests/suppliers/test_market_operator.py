import csv

from tests.suppliers.test_billing import READINGS


async def exported(market, query=""):
    answer = await market.api.send("GET", f"/exports/market_operator{query}")
    return list(csv.DictReader(answer.body.decode("utf-8-sig").splitlines()))


async def test_the_market_operator_gets_each_switch_with_the_meter_and_past_use(market):
    shop, new = await market.shop("1000001", *READINGS), await market.shop("1000002", phone=None)
    await market.card("1000003", *READINGS)
    await market.supply(shop, "2026-04", "alpha")
    await market.supply(shop, "2026-07")
    await market.switch(market.beta, new, wanted_on="2026-06-01")
    rows = await exported(market)
    names = "card", "supplier", "starts", "ends", "month", "day", "night"
    assert [[row[name] for name in names] for row in rows] == [
        ["1000001", "alpha", "2026-04-01", "2026-07-01", "2026-02", "100", "0"],
        ["1000001", "alpha", "2026-04-01", "2026-07-01", "2026-03", "1000", "500"],
        ["1000002", "beta", "2026-06-01", "", "", "", ""],
    ]
    assert all(row["meter"] and row["group"] == "lv" for row in rows)
    for month, expected in (("05", []), ("06", rows[2:]), ("07", rows[:2])):
        assert await exported(market, f"?month=2026-{month}") == expected

    (entry,) = (await market.api.get(f"/accounts/{new.card}/supply"))["entries"]
    await market.api.post(f"/accounts/{new.card}/supply/{entry['id']}/take-back", {"reason": "Not signed."})
    assert await exported(market) == rows[:2]
