import pytest

CARD = "/cards/1234567"


async def test_a_bill_is_explained_from_its_steps_and_offered_as_a_pdf(household, new_desk):
    desk = await new_desk("Ani")
    page = await desk.open(f"{CARD}/bills")
    assert "300 kWh × 48.48" in page.text
    assert "Total 16,468.00 AMD" in page.text
    assert "§" in page.text
    assert "ապրիլ" in (await desk.open(f"{CARD}/bills?lang=hy")).text
    pdf = next(link for link in page.links if "/documents/" in link)
    response, content = await desk.download(pdf.removeprefix("/console"))
    assert (response.content_type, content[:4]) == ("application/pdf", b"%PDF")


async def test_a_deposit_is_refunded_but_no_more_than_there_is(books, household, new_desk):
    await books.pay(household, "2026-05-05", "20000")
    desk = await new_desk("Davit", "supervisor")
    assert "Deposit 3,532.00 AMD" in (await desk.open(f"{CARD}/debt")).text
    assert (await desk.send(f"{CARD}/refund", amount="4000", reference="T-1")).invalid == ["amount"]
    assert (
        "A refund of 3,532.00 AMD is recorded" in (await desk.send(f"{CARD}/refund", amount="3 532,00")).text
    )
    assert (await books.debt(household)).balance == 0


async def test_a_kept_schedule_and_a_guarantee_each_forbid_disconnection(household, new_desk):
    desk, barred = await new_desk("Davit", "supervisor"), "The law forbids disconnection"
    assert barred not in (await desk.open(f"{CARD}/debt")).text
    halves = {"day1": "2026-06-01", "amount1": "8234", "day2": "2026-07-01"}
    assert (await desk.send(f"{CARD}/schedule", **halves)).invalid == ["amount2"]
    assert barred in (await desk.send(f"{CARD}/schedule", amount2="8234")).text
    assert barred not in (await desk.send(f"{CARD}/schedule/end")).text
    assert (
        barred in (await desk.send(f"{CARD}/guarantee", description="A bank's", last_day="2026-12-31")).text
    )
    assert barred not in (await desk.send(f"{CARD}/guarantee/end")).text


async def test_a_slow_meter_is_recalculated_and_a_tampering_penalty_billed_once_agreed(
    books, household, new_desk
):
    desk = await new_desk("Davit", "supervisor")
    assert "Method 94.5" in (await desk.open(f"{CARD}/recalculation?chosen=yes&error_measured=yes")).text
    figures = {
        "discovered": "2026-04-20",
        "error_percent": "-10",
        "day.metered_kwh": "300",
        "night.metered_kwh": "-5",
    }
    assert (await desk.send(f"{CARD}/recalculation", **figures)).invalid == ["night.metered_kwh"]
    preview = await desk.send(f"{CARD}/recalculation", **{"night.metered_kwh": "50"})
    assert "Day 30 kWh Night 5 kWh Amount 1,646.80 AMD" in preview.text
    assert await books.pending(household) == []
    await desk.confirm()
    assert [amount for *_, amount in await books.pending(household)] == ["1646.80"]

    await desk.open(f"{CARD}/penalties")
    await desk.send(f"{CARD}/tampering", caused_by="customer", note="The seal was broken")
    assert (
        "The law forbids disconnection"
        in (await desk.send(f"{CARD}/tampering/answer", status="disputed")).text
    )
    await desk.send(f"{CARD}/tampering/answer", status="agreed")
    assert sorted(amount for *_, amount in await books.pending(household)) == ["1646.80", "8234.00"]


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
@pytest.mark.parametrize(
    ("facts", "method", "figures", "kwh"),
    [
        ("control_meter=yes", "94.1", {"day.control_kwh": "120", "day.losses_kwh": "2"}, "22"),
        ("memory_readable=yes", "94.2", {"day.memory_kwh": "90"}, "-10"),
        (
            "automated=yes&customer_access=yes",
            "94.3",
            {"failed": "2026-04-13", "day.business_day_kwh": "20", "day.other_day_kwh": "30"},
            "60",
        ),
        (
            "",
            "94.6",
            {
                "days": "10",
                "day.last_year_daily_kwh": "10",
                "day.recent_months_kwh": "200; 200,5; 199,5",
                "day.year_before_months_kwh": "100;100;100",
            },
            "100",
        ),
        ("transformer=current", "95.2", {"error_percents": "-30; 0; 0"}, "10"),
    ],
)
async def test_the_facts_choose_the_method_and_its_figures(books, new_desk, facts, method, figures, kwh):
    await books.card("1234567", ("2026-04-01", 1000), ("2026-05-01", 1100), zones=1)
    await books.run("2026-04")
    desk = await new_desk("Ani")
    page = await desk.open(f"{CARD}/recalculation?chosen=yes&{facts}")
    assert f"Method {method}" in page.text
    assert figures.keys() <= page.form(f"{CARD}/recalculation").keys()
    typed = {"discovered": "2026-04-20", "day.metered_kwh": "100", **figures}
    assert f"Day {kwh} kWh" in (await desk.send(f"{CARD}/recalculation", **typed)).text


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
@pytest.mark.parametrize(
    ("facts", "method", "figures", "shown", "amount"),
    [
        (
            # Five business days and two others: 50 + 40 - 30 kWh taken, and 25 + 10 - 15 sent.
            "automated=yes&customer_access=yes",
            "94.4",
            {
                "failed": "2026-04-13",
                "day.business_day_kwh": "10",
                "day.other_day_kwh": "20",
                "day.metered_kwh": "30",
                "day.export_business_day_kwh": "5",
                "day.export_other_day_kwh": "5",
                "day.export_metered_kwh": "15",
            },
            "Day 60 kWh Day export 20 kWh",
            "1859.20",
        ),
        (
            # Only 33 of the days count: 33 × -2 + 46 kWh, net.
            "",
            "94.7",
            {"days": "40", "day.last_year_daily_kwh": "-2", "day.metered_kwh": "-46"},
            "Day -20 kWh",
            "-929.60",
        ),
        (
            "transformer=current",
            "94.7",
            {"days": "10", "day.after_repair_daily_kwh": "3", "day.metered_kwh": "0"},
            "Day 30 kWh",
            "1394.40",
        ),
    ],
)
async def test_a_reversible_meter_is_recalculated_through_its_netting(
    books, new_desk, facts, method, figures, shown, amount
):
    readings = ("2026-04-01", 1000, 0, 500, 0), ("2026-05-01", 1150, 0, 550, 0)
    account = await books.producer("1234567", "2026-04", *readings, reversible=True)
    await books.run("2026-04")
    desk = await new_desk("Ani")
    page = await desk.open(f"{CARD}/recalculation?chosen=yes&{facts}")
    assert f"Method {method}" in page.text
    assert figures.keys() <= page.form(f"{CARD}/recalculation").keys()
    idle_night = {name.replace("day.", "night."): "0" for name in figures if name.startswith("day.")}
    typed = {"discovered": "2026-04-20", **figures, **idle_night}
    assert shown in (await desk.send(f"{CARD}/recalculation", **typed)).text
    await desk.confirm()
    penalty = ["-2500.00"] if amount.startswith("-") else []
    assert [posted for *_, posted in await books.pending(account)] == [*penalty, amount]
    assert await books.faults() == set()


async def test_a_method_that_rests_on_history_shows_the_cards_own(books, household, new_desk):
    readings = ("2026-04-01", 1000, 0, 500, 0), ("2026-05-01", 1150, 30, 710, 0)
    await books.producer("7654321", "2026-04", *readings, reversible=True)
    await books.run("2026-04")
    desk = await new_desk("Ani")
    assert (
        "April 2026 300 10 a day 50 1.6667 a day" in (await desk.open(f"{CARD}/recalculation?chosen=y")).text
    )
    assert (
        "April 2026 -60 -2 a day 30 1 a day"
        in (await desk.open("/cards/7654321/recalculation?chosen=y")).text
    )


async def test_a_breach_is_credited(books, household, new_desk):
    desk = await new_desk("Ani")
    await desk.open(f"{CARD}/penalties")
    assert "its penalty credited" in (await desk.send(f"{CARD}/breach", note="Cut off with no notice")).text
    assert [(kind, amount) for kind, _, amount in await books.pending(household)] == [
        ("distributor_penalty", "-2500.00")
    ]


async def test_a_new_tariff_and_marginal_bands_price_the_next_bill(books, household, new_desk):
    desk = await new_desk("Lilit", "admin")
    await desk.open("/tariffs")
    first = {"from": "2026-05-01", "group": "residential", "up_to_kwh1": "100", "day1": "50", "night1": "40"}
    assert (await desk.send("/tariffs", **first)).status == 422
    assert "Largest changes" in (await desk.send("/tariffs", day2="60", night2="50")).text
    assert "The tariff is saved" in (await desk.send("/tariffs")).text
    await desk.open("/options")
    page = await desk.send("/options", {"name": "bands"}, value="marginal", starts="2026-05")
    assert "From May 2026 each block at its own price" in page.text
    await books.read(household, "2026-06-01", 1450, 450)
    await books.run("2026-05", on="2026-06-05")
    assert (await books.bills(household))[-1].total == 100 * 50 + 50 * 60


async def test_a_held_bill_names_its_cause_and_is_issued_once_that_is_gone(books, new_desk):
    account = await books.card("1234567", ("2026-04-01", 1000, 400))
    await books.run("2026-04")
    desk = await new_desk("Davit", "supervisor")
    assert "1234567 April 2026" in (await desk.open("/held-bills")).text
    assert "Bills issued: 0. Still held: 1." in (await desk.send("/held-bills/retry")).text
    await books.read(account, "2026-05-01", 1100, 450)
    assert "No bill is held" in (await desk.send("/held-bills/retry")).text
    assert len(await books.bills(account)) == 1
