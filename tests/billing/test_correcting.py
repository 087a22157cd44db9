import random
from datetime import date
from decimal import Decimal as D

import pytest
from sqlalchemy import select

from core.actors import Actor
from core.formats.steps import explain_steps
from core.refusals import Conflict, Forbidden
from core.rules.months import Month
from core.services.billing.corrections.posting import correct_bills, correct_queued
from core.services.billing.corrections.rechecks import queue_for_readings
from core.services.billing.ledger.adjustments import post_adjustment
from core.services.billing.ledger.bills import monthly_use
from core.services.billing.penalties.distributor_penalties import (
    credit_penalty,
    penalty_due,
    record_breach,
    waive_penalty,
)
from core.services.readings.submitting import submit_reading
from core.storage.savepoints import rehearsal
from core.storage.tables.messages import outbox
from core.storage.tables.readings import readings
from tests.support.records import add_reading

PHONE = "+37491000001"


async def billed_through_april(books, *, source="distributor"):
    """March: 100 kWh, 4,648.00. April: 300 kWh, 14,544.00."""
    card = await books.card("1", ("2026-03-01", 0, 0), ("2026-04-01", 100, 0), phone=PHONE, language="en")
    await books.read(card, "2026-05-01", 400, 0, source=source)
    await books.run("2026-04")
    return card


async def told(books):
    async with books.runtime.read() as tx:
        return list((await tx.execute(select(outbox.c.text).order_by(outbox.c.id))).scalars())


async def test_an_over_read_meter_is_put_right_on_the_next_bill_with_the_penalty(books):
    card = await billed_through_april(books)
    issued = await books.bills(card)
    async with books.runtime.write() as tx, rehearsal(tx):
        values = {"day": D(250), "night": D(0)}
        entry = await submit_reading(
            tx, account=card, values=values, source="staff", taken_on=date(2026, 5, 1), insist=True
        )
    assert await books.pending(card) == []

    correction = await books.read(card, "2026-05-01", 250, 0, source="staff")

    # 150 kWh fall in the lowest band: 6,972.00 instead of 14,544.00.
    assert (correction.amount, correction.kwh, correction.penalty) == (D("-7572.00"), -150, 2500)
    assert correction == entry.correction
    assert (await books.do(correct_bills, account_id=card.id, cause="staff")).months == ()
    assert await books.bills(card) == issued
    (notice,) = await told(books)
    assert "7,572.00 AMD will come off your next bill" in notice and "2,500.00" in notice

    await books.read(card, "2026-06-01", 450, 0)
    await books.run("2026-05", on="2026-06-04")
    assert await books.lines(card) == [
        ("energy_day", "9296.00"),
        ("correction", "-7572.00"),
        ("distributor_penalty", "-2500.00"),
    ]
    line = (await books.bills(card))[-1].lines[1]
    async with books.runtime.read() as tx:  # On PostgreSQL the preview has used up an id.
        by_staff = await tx.scalar(select(readings.c.id).where(readings.c.source == "staff"))
    assert line.label.render("en") == "Correction (April 2026)"
    assert line.adjustment.cause == f"reading:{by_staff}"
    assert "should have cost 6,972.00" in explain_steps(line.adjustment.steps).render("en")
    assert await books.pending(card) == []


@pytest.mark.parametrize("kind", ["not billed yet", "history", "netted"])
async def test_the_penalty_averages_months_that_luys_has_not_billed(books, kind):
    exported = 20 if kind == "netted" else 0
    read = (
        ("2026-03-01", 0, 0, 0, 0),
        ("2026-04-01", 50, 0, 0, 0),
        ("2026-05-01", 150 + exported, 0, exported, 0),
    )
    if kind == "netted":
        card = await books.producer("1", "2026-03", *read)
    else:
        card = await books.card("1", *read, bill_from=Month(2026, 5) if kind == "history" else None)
    await books.run("2026-03")
    # Half the mean of 50 and 100 kWh at 46.48.
    assert (await books.look(penalty_due, account_id=card.id)).penalty == 1743


async def test_a_bill_earns_the_penalty_once(books):
    card = await billed_through_april(books)
    penalties = [
        (await books.read(card, "2026-05-01", value, 0, source="staff")).penalty for value in (390, 380)
    ]
    assert penalties == [2500, 0]


async def test_the_customers_own_mistake_earns_no_penalty(books):
    card = await billed_through_april(books, source="customer")
    await books.read(card, "2026-05-02", 250, 0)
    assert await books.pending(card) == [("correction", "2026-04", "-7572.00")]


async def test_a_reading_between_two_billed_months_corrects_both(books):
    card = await billed_through_april(books)
    await books.read(card, "2026-04-01", 200, 0, source="staff")
    assert await books.pending(card) == [
        ("correction", "2026-03", "4648.00"),
        ("correction", "2026-04", "-5248.00"),
        ("distributor_penalty", "2026-04", "-2500.00"),
    ]


async def test_force_majeure_spares_the_penalty_but_not_the_correction(books):
    card = await billed_through_april(books)
    await add_reading(books.runtime, card, "2026-05-01", 250, 0, source="staff")
    await books.do(correct_bills, account_id=card.id, cause="case:100017", force_majeure="Flood")
    assert await books.pending(card) == [("correction", "2026-04", "-7572.00")]


async def test_a_correction_that_makes_a_later_month_impossible_waits_whole(books):
    card = await billed_through_april(books)
    blocked = await books.read(card, "2026-04-01", 450, 0, source="staff")
    assert "from 450 to 400" in blocked.blocked.render("en")
    await books.read(card, "2026-06-01", 600, 0)
    await books.run("2026-05", on="2026-06-04")
    assert (await books.pending(card), await books.held()) == ([], {"1": ("2026-05", "lower_reading")})

    assert len((await books.read(card, "2026-05-01", 500, 0, source="staff")).months) == 2
    assert await books.held() == {}
    assert (await books.run("2026-05")).issued == 1


async def test_an_import_queues_only_the_cards_whose_bills_it_touches(books):
    card = await billed_through_april(books)
    for day, value, corrected in (("2026-05-04", 410, 0), ("2026-05-03", 405, 1)):
        await add_reading(books.runtime, card, day, value, 0)
        await books.do(queue_for_readings, earliest={card.id: date.fromisoformat(day)}, cause="import")
        assert await correct_queued(books.runtime) == corrected
    assert await books.pending(card) == [("correction", "2026-04", "242.40")]


async def test_a_tariff_loaded_late_corrects_its_months_and_leaves_the_bills_as_issued(books):
    card = await books.card("1", ("2026-03-01", 0, 0), ("2026-05-01", 61, 0), tariff_group="vulnerable")
    await books.run("2026-04")
    issued = await books.bills(card)
    assert [await books.tariff("2026-04-01", "energy", "28.99", "19.99", "vulnerable") for _ in range(2)] == [
        1,
        0,
    ]
    await books.run("2026-04")
    assert await books.pending(card) == [("correction", "2026-04", "-30.00")]
    assert await books.bills(card) == issued


async def test_a_penalty_is_credited_once_a_key_and_can_be_waived_before_or_after_its_bill(books):
    card = await books.card("1", ("2026-03-01", 0, 0), ("2026-04-01", 50, 0), ("2026-05-01", 50, 0))
    await books.run("2026-03")
    for key in ("early", "early", "late"):
        await books.do(credit_penalty, account_id=card.id, key=key, rule="103(2)", cause="case:1")
    await books.do(waive_penalty, account_id=card.id, key="early", reason="Earthquake")
    await books.run("2026-04")
    assert await books.lines(card) == [("distributor_penalty", "-1162.00")]

    with pytest.raises(Forbidden):
        async with books.runtime.write(Actor("staff", "Ani", "agent")) as tx:
            await waive_penalty(tx, account_id=card.id, key="late", reason="Earthquake")
    for _ in range(2):
        await books.do(waive_penalty, account_id=card.id, key="late", reason="Earthquake")
    assert await books.pending(card) == [("distributor_penalty", None, "1162.00")]


async def test_staff_record_a_breach_and_an_amount_once(books):
    card = await books.card("1", phone=PHONE, language="en")
    credit = {"account_id": card.id, "key": "a", "kind": "correction", "cause": "staff"}
    for _ in range(2):
        await books.do(record_breach, account=card, key="contract", note="Signed late")
        await books.do(post_adjustment, **credit, amount=D(-10))
    with pytest.raises(Conflict):
        await books.do(post_adjustment, **credit, amount=D(-11))
    assert await books.pending(card) == [
        ("distributor_penalty", None, "-2500.00"),
        ("correction", None, "-10.00"),
    ]
    assert len(await told(books)) == 1


@pytest.mark.parametrize("seed", range(4))
async def test_any_order_of_arrival_ends_where_billing_the_final_readings_once_does(books, seed):
    chance = random.Random(seed)
    await books.tariff("2025-01-01", "distribution", 15)
    await books.tariff("2025-05-01", "surplus", "20.005")
    books.on("2026-07-05")
    days = ["2026-02-14", "2026-03-02", "2026-03-31", "2026-04-20", "2026-05-01", "2026-06-03", "2026-07-01"]

    async def household_and_group(prefix):
        opening = ("2026-02-01", 0, 0, 0, 0)
        founder = await books.producer(f"{prefix}1", "2026-02", opening)
        member = await books.producer(f"{prefix}2", "2026-02", opening, founder=founder, plant_kw=None)
        return founder, member, await books.card(f"{prefix}3", opening)

    arriving = await household_and_group("1")
    final, wrong = [], []
    for point in range(3):
        for number, day in enumerate(days, 1):
            registers = [number * step + chance.randrange(step // 2) for step in (150, 60, 460, 2)]
            if day == days[-1] or chance.random() < 0.8:
                final.append((point, day, registers, "staff"))
                wrong.append((point, day, [value + chance.randrange(200) for value in registers], "customer"))
    arrivals = final + chance.sample(wrong, 7)
    chance.shuffle(arrivals)
    for point, day, registers, source in arrivals:
        await books.read(arriving[point], day, *registers, source=source)
        if chance.random() < 0.3:
            await books.run("2026-06")
            assert await books.faults() == set()
    at_once = await household_and_group("2")
    for point, day, registers, _ in final:
        await add_reading(books.runtime, at_once[point], day, *registers)
    await books.run("2026-06")

    async def outcome(card):
        lines = [(line.kind, line.amount) for bill in await books.bills(card) for line in bill.lines]
        lines += [(kind, D(amount)) for kind, _, amount in await books.pending(card)]
        return (
            sum(amount for kind, amount in lines if kind != "distributor_penalty"),
            sum(D(amount) for _, _, amount in await books.payouts(card)),
            await books.look(monthly_use, account_id=card.id),
        )

    assert await books.held() == {}
    assert [await outcome(card) for card in arriving] == [await outcome(card) for card in at_once]
