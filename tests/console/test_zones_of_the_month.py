"""Whatever asks about an earlier month asks for that month's zones, and not for today's."""

from datetime import date
from decimal import Decimal

import pytest

from core.services.billing.changes.card_terms import change_terms
from core.services.cases.records import ClaimedReading, list_cases
from tests.support.transcript import sms

RECALCULATION = "/cards/1234567/recalculation"
PHONE = "+37491000001"


async def changed_zones(books, *, then, now):
    """April is billed with `then` zones, and from 4 May the card has `now`."""
    readings = ("2026-04-01", *(1000, 400)[:then]), ("2026-05-01", *(1300, 450)[:then])
    account = await books.card("1234567", *readings, zones=then, phone=PHONE, language="en")
    await books.run("2026-04")
    await books.do(change_terms, account=account, starts=date(2026, 5, 4), zones=now, reason="Reprogrammed")
    books.on("2026-06-10")
    return account


@pytest.mark.parametrize(("then", "now"), [(2, 1), (1, 2)])
async def test_a_claim_takes_the_reading_that_the_disputed_month_had(runtime, books, new_desk, then, now):
    account, right = await changed_zones(books, then=then, now=now), ["1200", "440"][:then]
    chat = sms(runtime, PHONE)
    await chat.send("CLAIM 2026-04")
    assert ("day and night" in await chat.send("1")) == (then == 2)
    await chat.send(" ".join(right))
    (case,) = await books.look(list_cases, account_ids=[account.id])
    assert case.claimed == ClaimedReading(Decimal(1200), Decimal(440) if then == 2 else None)
    page = await (await new_desk("Ani")).open(f"/cases/{case.number}")
    form = page.form(f"/cases/{case.number}/uphold")
    assert [form[name] for name in ("day", "night") if name in form] == right


async def test_a_recalculation_asks_for_the_zones_of_the_month_of_discovery(books, new_desk):
    await changed_zones(books, then=2, now=1)
    desk, method = await new_desk("Ani"), f"{RECALCULATION}?chosen=yes&error_measured=yes"
    figures = {"error_percent": "-10", "day.metered_kwh": "300"}
    assert "night.metered_kwh" not in (await desk.open(method)).form(RECALCULATION)
    assert (await desk.send(RECALCULATION, discovered="2026-04-20", **figures)).invalid == [
        "night.metered_kwh"
    ]

    form = (await desk.open(f"{method}&discovered=2026-04-20")).form(RECALCULATION)
    assert (form["discovered"], form["night.metered_kwh"]) == ("2026-04-20", "")
    figures["night.metered_kwh"] = "50"
    assert "Day 30 kWh Night 5 kWh Amount 1,646.80 AMD" in (await desk.send(RECALCULATION, **figures)).text

    await desk.open(f"{method}&discovered=2026-04-20")
    assert "no night kWh" in (await desk.send(RECALCULATION, discovered="2026-06-08", **figures)).text


@pytest.mark.parametrize(("then", "now"), [(2, 1), (1, 2)])
async def test_an_agent_files_a_claim_with_the_zones_of_its_month(books, new_desk, then, now):
    account, desk = await changed_zones(books, then=then, now=now), await new_desk("Ani")
    assert "night" in (await desk.open("/cards/1234567")).form("/cards/1234567/cases")
    right = {"day": "1200", "night": "440" if then == 2 else ""}
    await desk.send("/cards/1234567/cases", kind="billing_error", month="2026-04", text="Too much", **right)
    (case,) = await books.look(list_cases, account_ids=[account.id])
    assert case.claimed == ClaimedReading(Decimal(1200), Decimal(440) if then == 2 else None)
