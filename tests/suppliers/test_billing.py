"""Bills for distribution alone, the price of §82, and putting either right."""

from core.documents.bill_text import bill_text
from core.documents.render import draft_of
from core.services.billing.corrections.posting import correct_queued
from core.services.billing.penalties.distributor_penalties import penalty_due
from core.storage.attachments import Attachment
from tests.support.transcript import telegram

READINGS = ("2026-02-01", 0, 0), ("2026-03-01", 100, 0), ("2026-04-01", 1100, 500)


async def test_a_suppliers_customer_pays_for_distribution_alone(market, runtime):
    shop = await market.shop("1000001", *READINGS)
    await market.supply(shop, "2026-03", "alpha")
    await market.run("2026-03", on="2026-04-05")
    assert await market.held() == {shop.card: ("2026-03", "no_distribution_tariff")}

    await market.tariff("2026-01-01", "distribution", "12.00")
    await market.run("2026-03")
    february, march = await market.bills(shop)
    assert (str(february.total), february.supplier, march.supplier) == ("5348.00", None, "Alpha Power")
    assert [(line.kind, line.kwh, str(line.amount), line.rule) for line in march.lines] == [
        ("distribution", 1500, "18000.00", "81")
    ]
    assert (march.energy, march.vat) == (0, 3000)
    paper = bill_text(await draft_of(runtime, Attachment("bill", shop.id, "2026-03")), "en")
    assert "Supplier: Alpha Power" in paper

    chat = await telegram(runtime, holding=shop)
    assert "Alpha Power, bills the energy" in await chat.send("BILL")
    why = await chat.send("WHY")
    assert "1,500 kWh × 12.00 = 18,000.00" in why
    assert "Change of supplier" in why
    market.on("2026-04-16")
    await market.read(shop, "2026-04-16", 1200, 500)
    tariff = await chat.send("TARIFF")
    assert all(each in tariff for each in ("alpha.example", "12.00", "1,200.00", "distribution alone"))
    assert "53.48" not in tariff

    # A lower reading, a corrected tariff and a faulty meter are all priced as distribution.
    assert (await market.read(shop, "2026-04-01", 1000, 500)).amount == -1200
    await market.tariff("2026-01-01", "distribution", "12.50")
    await correct_queued(runtime)
    assert (await market.pending(shop))[-1] == ("correction", "2026-03", "700.00")
    fault = {"facts": {"memory_readable": True}, "discovered": "2026-04-16", "reference": "act 1"}
    night = {"night": {"memory_kwh": "140", "metered_kwh": "100"}}
    await market.api.post(f"/accounts/{shop.card}/recalculations", fault | night)
    await market.read(shop, "2026-05-01", 1300, 500)
    await market.run("2026-04", on="2026-05-05")
    assert {("distribution", "3750.00"), ("recalculation", "500.00")} <= set(await market.lines(shop))
    assert await market.faults() == set()


async def test_the_average_of_104_is_of_the_distribution_charges(market):
    await market.tariff("2026-01-01", "distribution", "12.00")
    shop = await market.shop("1000001", ("2026-03-01", 0, 0), ("2026-04-01", 100, 0), ("2026-05-01", 300, 0))
    await market.supply(shop, "2026-03", "alpha")
    await market.run("2026-03")  # April counts though it is not billed yet.
    assert (await market.look(penalty_due, account_id=shop.id)).penalty == 900


async def test_mistakes_are_taken_back_and_billed_months_follow(market):
    await market.tariff("2026-01-01", "distribution", "12.00")
    shop = await market.shop("1000001", *READINGS[:2])
    await market.run("2026-02")
    path = f"/accounts/{shop.card}/supply"
    assert (await market.supply(shop, "2026-02", "alpha"))["amount"] == "-4148.00"
    (entry,) = (await market.api.get(path))["entries"]
    undone = await market.api.post(f"{path}/{entry['id']}/take-back", {"reason": "The wrong card."})
    assert (undone["amount"], undone["penalty"]) == ("4148.00", "0.00")

    assert "§82" in (await market.supply(shop, "2026-02", last_resort=True))["blocked"]
    await market.api.post("/imports/tariffs", b"from,kind,day,night\n2026-01-01,last_resort,60,50")
    await market.read(shop, *READINGS[2])
    await market.run("2026-03")
    lines = (await market.bills(shop))[-1].lines
    assert [(line.amount, line.rule) for line in lines[:2]] == [(60000, "82"), (25000, "82")]
    assert sum(line.amount for line in lines if line.kind == "correction") == 652
    assert await market.faults() == set()


async def test_those_who_must_leave_are_found_over_all_their_cards(market):
    async def plant(card, name, kwh, group="mv6"):
        readings = ("2025-01-01", 0, 0), ("2026-01-01", kwh // 100, 0)
        return await market.shop(card, *readings, name=name, tariff_group=group, ratio=100, phone=None)

    await plant("1", "Sample Works", 600_000)
    await plant("2", "SAMPLE  works", 400_000, "mv35")
    await plant("3", "Nearly", 999_900)
    await plant("4", "A Household", 2_000_000, "residential")
    await market.supply(await plant("5", "Gone", 2_000_000), "2026-07", "alpha")
    (found,) = await market.api.items("/obliged-to-leave")
    assert (found["cards"], float(found["kwh"]), found["leave_by"]) == (["1", "2"], 1_000_000, "2026-02-01")


async def test_a_supplier_is_given_the_kwh_to_bill_of_a_host_with_a_minimum_load(market):
    await market.tariff("2026-01-01", "distribution", "12.00")
    shop = await market.shop("1000001", *READINGS[1:])
    fed = await market.card("1000002", ("2026-03-01", 0, 0))
    await market.supply(shop, "2026-03", "alpha")
    path, since = f"/accounts/{shop.card}", {"since": "2026-03", "reason": "Act 1"}
    await market.api.post(f"{path}/feedings", since | {"cards": [fed.card]})
    await market.api.post(f"{path}/minimum-loads", since | {"night_kw": "1.5", "night_hours": "248"})
    (data,) = await market.alpha.items("/supplier/meter-data", month="2026-03")
    assert (data["day"], data["billed_day"]) == ("1000", None)
    assert "sub-customers" in data["missing"] and fed.card not in data["missing"]

    await market.read(fed, "2026-04-01", 300, 100)
    decided = {"ground": "101", "decision": "12-A", "discovered": "2026-03-20", "day": "50"}
    await market.api.post(f"{path}/entered-kwh", decided)
    (data,) = await market.alpha.items("/supplier/meter-data", month="2026-03")
    assert [data[name] for name in ("billed_day", "billed_night", "recalculated")] == ["700", "772", "50"]
    await market.run("2026-03")
    assert (await market.lines(shop))[:2] == [("distribution", "13200.00"), ("minimum_load_night", "4464.00")]
    chat = await telegram(market.runtime, holding=shop)
    assert "Minimum load. Night: 372 kWh × 12.00" in await chat.send("WHY")
    assert "night tariff" not in await chat.send("TARIFF")
    assert await market.faults() == set()
