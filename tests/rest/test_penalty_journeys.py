"""The §100 bar, the distributor's penalties and a customer's force majeure, from the API to the chat."""

from decimal import Decimal

import pytest

from tests.support.cases import PHONE, billed_card, queued
from tests.support.explained import business
from tests.support.transcript import sms

CARD, SHOP = "/accounts/1000001", "/accounts/3000001"


def fault(error_percent, **more):
    facts = {"facts": {"error_measured": True}, "discovered": "2026-05-05", "reference": "Act 1"}
    return facts | {"error_percent": error_percent, "day": {"metered_kwh": "100"}} | more


async def penalties(books, account):
    return sum(
        Decimal(amount) for kind, _, amount in await books.pending(account) if kind == "distributor_penalty"
    )


async def barred(api):
    return (await api.get(f"{CARD}/penalties"))["disconnection_barred"]


@pytest.fixture
async def rejected(api, books, runtime):
    """An objection to a billed recalculation, rejected. All else is paid."""
    account = await billed_card(runtime)
    await api.post(f"{CARD}/recalculations", fault("-50"))
    books.on("2026-06-05")
    await books.read(account, "2026-06-01", 1200, 600)
    await books.run("2026-05")
    await books.pay(account, "2026-06-05", 2 * 6472)
    case = await api.post(f"{CARD}/cases", {"kind": "recalculation_objection", "text": "It was not slow"})
    decided = await api.post(f"/cases/{case['number']}/decide", {"outcome": "rejected", "answer": "It was."})
    books.on("2026-07-01")
    assert decided["still_disputed"]
    assert (await books.debt(account)).overdue == 2324
    assert await barred(api)
    return f"/cases/{case['number']}"


@pytest.mark.parametrize("ending", ["accept-answer", "withdraw", "record-final-outcome"])
async def test_the_bar_outlives_a_rejection_until_the_dispute_ends(api, rejected, ending):
    body = {"outcome": "The Commission agreed with us."} if ending == "record-final-outcome" else None
    ended = await api.post(f"{rejected}/{ending}", body)
    assert (ended["status"], ended["still_disputed"], await barred(api)) == ("rejected", False, False)
    assert (await api.refused("POST", f"{rejected}/accept-answer"))[1] == "case.not_disputed"


@pytest.mark.parametrize("word", ["ACCEPT", "ԸՆԴՈՒՆԵԼ 100016", "WITHDRAW", "WITHDRAW 100016"])
async def test_the_customer_ends_the_dispute_in_chat_after_a_warning(api, runtime, rejected, word):
    assert "ACCEPT 100016" in (await queued(runtime, "case:"))[-1]
    await sms(runtime, PHONE).follows(f"""
        > PENALTY
        < …even if the objection is rejected…
        > {word}
        < …That ends the dispute, and with it your protection from disconnection…
        > no
        < All right, the dispute in case 100016 stands.
        > {word}
        < …That ends the dispute…
        > yes
        < …the dispute is over…
    """)
    assert not await barred(api)


async def test_a_fast_meter_earns_the_penalty_once_unless_the_customer_tampered(api, books, runtime):
    account = await billed_card(runtime)
    posted = await api.post(f"{CARD}/recalculations", fault("25"))
    await api.post(f"{CARD}/recalculations", fault("25", reference="Act 2"))
    assert await penalties(books, account) == -2500
    assert "2,500.00" in (await queued(runtime, "recalculation:"))[0]
    demand = {"recalculation_id": posted["id"], "caused_by": "customer", "note": "A broken seal"}
    proposed = await api.post(f"{CARD}/tampering-penalties", demand)
    assert await penalties(books, account) == 0
    assert "owes a penalty" not in (await api.get(f"{CARD}/penalties"))["text"]
    await api.post(f"{CARD}/tampering-penalties/{proposed['id']}/answer", {"status": "withdrawn"})
    assert await penalties(books, account) == -2500


@pytest.mark.parametrize(
    "given",
    [
        fault("-25"),
        fault("25", tampered=True),
        {  # It failed on 2 May, after all that was billed.
            "facts": {"automated": True, "customer_access": True},
            "reference": "Act 1",
            "failed": "2026-05-02",
            "discovered": "2026-05-05",
            "day": {"metered_kwh": "90", "business_day_kwh": "3", "other_day_kwh": "3"},
        },
    ],
)
async def test_other_recalculations_earn_nothing(api, books, runtime, given):
    account = await billed_card(runtime)
    await api.post(f"{CARD}/recalculations", given)
    assert await penalties(books, account) == 0


async def test_an_error_earns_the_penalty_only_once_a_bill_has_charged_it(books, runtime):
    account = await billed_card(runtime)
    await books.read(account, "2026-05-01", 1150, 550)
    await books.read(account, "2026-05-01", 1100, 550)
    assert await penalties(books, account) == 0
    await books.read(account, "2026-05-01", 1150, 550)
    books.on("2026-06-05")
    await books.read(account, "2026-06-01", 1250, 600)
    await books.run("2026-05")
    await books.read(account, "2026-05-01", 1100, 550)
    assert await penalties(books, account) == -2500


async def test_staff_choose_the_item_of_a_breach(api, runtime):
    await billed_card(runtime)
    breach = {"reference": "A", "note": "No act was drawn up"}
    assert (await api.post(f"{CARD}/breaches", breach | {"item": 3}))["rule"] == "103(3)"
    assert "the procedure for recalculation" in (await queued(runtime, "adjustment:"))[0]
    assert (await api.refused("POST", f"{CARD}/breaches", breach))[1] == "books.key_reused"
    assert (await api.post(f"{CARD}/breaches", breach | {"reference": "B"}))["rule"] == "103(4)"
    assert "§103(3)" in (await api.get(f"{CARD}/penalties"))["text"]


async def test_days_of_force_majeure_come_off_a_billed_penalty_and_can_be_put_back(api, books):
    account = await business(books)
    books.on("2026-03-05")
    await books.read(account, "2026-03-01", 1000, 0)
    await books.run("2026-02")
    assert ("late_penalty", "695.24") in await books.lines(account)  # 13 days at 53.48
    flood = {"first_day": "2026-02-15", "last_day": "2026-02-24", "reason": "A flood"}
    period = await api.post(f"{SHOP}/excused-periods", flood)
    await api.post(f"{SHOP}/excused-periods", flood | {"first_day": "2026-02-22"})
    assert (await api.get(f"{SHOP}/balance"))["to_pay"] == "53907.84"  # 8 days are left
    assert "A flood" in (await api.get(f"{SHOP}/penalties"))["text"]

    for each in await api.items(f"{SHOP}/excused-periods"):
        await api.post(f"{SHOP}/excused-periods/{each['id']}/withdraw")
    assert (await api.get(f"{SHOP}/balance"))["to_pay"] == "54175.24"
    assert (await api.post(f"{SHOP}/excused-periods/{period['id']}/withdraw"))["withdrawn_on"] == "2026-03-05"
    backwards = await api.refused("POST", f"{SHOP}/excused-periods", flood | {"last_day": "2026-02-01"})
    assert backwards[2] == "last_day"
    assert await books.faults() == set()
