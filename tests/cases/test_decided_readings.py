"""A reading in a claim or a decision is checked like any other, and keeps its true date."""

from datetime import date
from decimal import Decimal

import pytest

from core.refusals import Refusal
from core.services.cases.decisions import Remedy, decide_case, preview_decision
from core.services.cases.records import ClaimedReading
from core.services.cases.timeline import timeline
from core.services.readings.listing import list_held_readings, list_readings
from core.services.readings.meter_change import replace_meter
from core.services.readings.submitting import submit_reading
from tests.support.books import Books
from tests.support.cases import CUSTOMER, act, billed_card, claim, queued


@pytest.fixture
async def books(runtime):
    books = Books(runtime)
    yield books
    assert await books.faults() == set()


def shown(day, night=None, on=None):
    return ClaimedReading(Decimal(day), night and Decimal(night), on and date.fromisoformat(on))


async def uphold(books, case, remedy):
    await books.do(decide_case, case=case, outcome="upheld", answer="You are right.", remedy=remedy)


async def on_record(books, account):
    entered = await books.look(list_readings, account_id=account.id)
    return [(f"{each.taken_on:%m-%d}", *each.values.values(), each.source, each.status) for each in entered]


@pytest.mark.parametrize(
    ("reading", "field"),
    [
        (shown(1060000, 550), "day"),
        (shown(106000, 550), "insist"),
        (shown(900, 550), "day"),
        (shown(900, 550, "2026-05-04"), "day"),
        (ClaimedReading(Decimal(1060), Decimal(550), export_day=Decimal(5)), "export_day"),
    ],
)
async def test_a_decision_refuses_what_any_other_way_in_would(books, runtime, reading, field):
    account = await billed_card(runtime)
    with pytest.raises(Refusal) as refused:
        await uphold(books, await claim(runtime, account), Remedy(reading))
    assert refused.value.field == field
    assert await books.pending(account) == []


async def test_staff_can_vouch_for_a_high_reading(books, runtime):
    account = await billed_card(runtime)
    await uphold(books, await claim(runtime, account), Remedy(shown(9000, 550), insist=True))
    assert (await books.debt(account)).waiting_charge == Decimal("423542.00")


async def test_a_claim_cannot_name_what_the_meter_cannot_show(runtime):
    with pytest.raises(Refusal, match="6"):
        await claim(runtime, await billed_card(runtime), claimed=shown(1060000, 550))


async def test_a_meter_change_questions_a_high_last_reading(books, runtime):
    account = await billed_card(runtime)
    change = {"account": account, "on": date(2026, 5, 5), "serial": "B", "digits": 6, "decimals": None}
    change |= {"last": shown(11100, 560).registers, "first": {"day": Decimal(0), "night": Decimal(0)}}
    with pytest.raises(Refusal, match="far more than usual"):
        await books.do(replace_meter, **change)
    await books.do(replace_meter, **change, insist=True)
    assert ("05-05", 11100, 560, "staff", "accepted") in await on_record(books, account)


async def test_a_reading_of_the_tenth_stays_there_and_the_months_end_is_derived_from_it(books, runtime):
    account = await billed_card(runtime)
    books.on("2026-05-10")
    reading = shown(1078, 539, "2026-05-10")
    await act(runtime, CUSTOMER, submit_reading, account=account, values=reading.registers, insist=True)
    case = await claim(runtime, account, claimed=reading)

    award = await books.do(preview_decision, case=case, remedy=Remedy(reading))
    # 30 of the 39 days since 1 April fall in April.
    assert [(each.taken_on.day, each.values["day"], each.derived) for each in award.readings] == [
        (1, 1060, True),
        (10, 1078, False),
    ]
    assert [(each.cost_before, each.cost) for each in award.months] == [(6472, Decimal("3883.20"))]
    assert len(await books.look(list_held_readings)) == 1

    await uphold(books, case, Remedy(reading))
    assert (await on_record(books, account))[:2] == [
        ("05-10", 1078, 539, "customer", "accepted"),
        ("05-01", 1060, 530, "staff", "accepted"),
    ]
    assert await books.look(list_held_readings) == []
    assert any(
        "1060 / 530" in each.description.render("en") for each in await books.look(timeline, case=case)
    )


async def test_every_month_that_the_reading_disproves_is_corrected(books, runtime):
    account = await billed_card(runtime)
    books.on("2026-06-05")
    await books.read(account, "2026-06-01", 1200, 600)
    await books.run("2026-05")
    await uphold(books, await claim(runtime, account), Remedy(shown(1065, 565, "2026-06-05")))
    assert [each[:3] for each in await on_record(books, account) if each[3] == "staff"] == [
        ("06-05", 1065, 565),
        ("06-01", 1061, 561),
        ("05-01", 1030, 530),
    ]


async def test_a_held_reading_that_staff_put_right_is_rejected(books, runtime):
    account = await billed_card(runtime)
    await act(
        runtime, CUSTOMER, submit_reading, account=account, values=shown(106, 555).registers, insist=True
    )
    await uphold(books, await claim(runtime, account), Remedy(shown(1068, 555, "2026-05-05")))
    assert ("05-05", 106, 555, "customer", "rejected") in await on_record(books, account)


@pytest.mark.parametrize(("overbilled", "mentioned"), [(False, False), (True, True)])
async def test_force_majeure_is_named_only_if_a_penalty_arose(books, runtime, overbilled, mentioned):
    case = await claim(runtime, await billed_card(runtime))
    await uphold(books, case, Remedy(amount=Decimal(500), overbilled=overbilled, force_majeure="A flood"))
    assert ("force majeure" in "".join(await queued(runtime, "case:"))) == mentioned
