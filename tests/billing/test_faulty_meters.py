from datetime import date
from decimal import Decimal as D

import pytest

from core.refusals import Conflict, Refusal
from core.services.billing.faults.disconnection import bars_to_disconnection
from core.services.billing.faults.recalculations import (
    Recalculated,
    post_recalculation,
    preview_recalculation,
)
from core.services.billing.faults.tampering import answer_tampering, propose_tampering
from core.services.cases.filing import file_case

APRIL, MAY = date(2026, 4, 20), date(2026, 5, 4)


async def household(books):
    """April: 100 kWh by day and 100 by night, 8,296.00."""
    card = await books.card("1", ("2026-04-01", 0, 0), ("2026-05-01", 100, 100))
    await books.run("2026-04")
    return card


async def recalculate(books, card, discovered, **kwh):
    result = Recalculated(discovered, "94.2", **{name: D(value) for name, value in kwh.items()})
    return await books.do(post_recalculation, account=card, key="fault", result=result)


async def bars(books, card):
    return [step.name for step in await books.look(bars_to_disconnection, account_id=card.id)]


async def test_recalculated_kwh_take_the_band_of_the_month_of_discovery(books):
    card = await household(books)
    cost = await books.look(preview_recalculation, account=card, result=Recalculated(MAY, "94.2", day=D(50)))
    assert (cost.amount, cost.provisional) == (D("2324.00"), True)
    assert await recalculate(books, card, MAY, day=50) == await recalculate(books, card, MAY, day=50)
    await books.read(card, "2026-06-01", 400, 100, source="customer")
    await books.run("2026-05", on="2026-06-04")
    assert await books.lines(card) == [("energy_day", "14544.00"), ("recalculation", "2424.00")]

    await books.read(card, "2026-06-01", 200, 100)
    assert await books.pending(card) == [
        ("correction", "2026-05", "-9896.00"),
        ("recalculation", "2026-05", "-100.00"),
    ]


async def test_kwh_without_zones_take_the_average_of_the_month_before(books):
    card = await household(books)
    await recalculate(books, card, MAY, unzoned=-10)
    assert await books.pending(card) == [
        ("distributor_penalty", "2026-04", "-2500.00"),
        ("recalculation", "2026-05", "-414.80"),
    ]


async def test_a_producers_recalculation_goes_through_its_netting_and_its_payout(books):
    await books.tariff("2025-05-01", "surplus", 20)
    card = await books.producer("1", "2026-04", ("2026-04-01", 0, 0, 0, 0), ("2026-05-01", 100, 0, 130, 0))
    await books.run("2026-04")
    await recalculate(books, card, APRIL, day=50)
    assert await books.pending(card) == [("recalculation", "2026-04", "929.60")]
    assert await books.payouts(card) == [("2026-04", 30, "600.00"), ("2026-04", -30, "-600.00")]


@pytest.mark.parametrize(
    ("discovered", "kwh", "field"),
    [
        (date(2026, 3, 31), {"day": 1}, "discovered"),
        (MAY, {}, "day"),
        (MAY, {"export_day": 1}, "export_day"),
        (APRIL, {"unzoned": 1}, "unzoned"),
    ],
)
async def test_a_recalculation_that_cannot_be_priced_names_its_field(books, discovered, kwh, field):
    with pytest.raises(Refusal) as refused:
        await recalculate(books, await household(books), discovered, **kwh)
    assert refused.value.field == field


@pytest.mark.parametrize(
    ("side", "kwh", "billed"), [("customer", 10, "2324.00"), ("distributor", -10, "-2324.00")]
)
async def test_a_tampering_penalty_is_billed_only_once_agreed(books, side, kwh, billed):
    card = await household(books)
    fault = await recalculate(books, card, APRIL, day=kwh)
    penalty = await books.do(
        propose_tampering, account=card, recalculation_id=fault.id, caused_by=side, note="Seal"
    )
    await books.do(answer_tampering, account=card, penalty_id=penalty.id, status="disputed")
    waiting = [kind for kind, *_ in await books.pending(card)]
    assert waiting == (["recalculation"] if side == "customer" else ["distributor_penalty", "recalculation"])
    assert await bars(books, card) == (["bar_tampering"] if side == "customer" else [])

    for _ in range(2):
        await books.do(answer_tampering, account=card, penalty_id=penalty.id, status="agreed")
    assert (await books.pending(card))[len(waiting) :] == [("tampering_penalty", None, billed)]
    assert await bars(books, card) == []
    with pytest.raises(Conflict):
        await books.do(answer_tampering, account=card, penalty_id=penalty.id, status="withdrawn")


async def test_an_objection_bars_disconnection_once_the_rest_is_paid(books):
    card = await household(books)
    await recalculate(books, card, APRIL, day=10)
    await books.read(card, "2026-06-01", 100, 100)
    await books.run("2026-05", on="2026-06-04")
    await books.do(file_case, account=card, kind="recalculation_objection", text="The meter was sound")
    books.on("2026-06-12")
    assert await bars(books, card) == []
    await books.pay(card, "2026-06-12", 8296)
    assert await bars(books, card) == ["bar_recalculation"]
