"""Months whose kWh an electronic meter reported."""

from decimal import Decimal as D

import pytest

from core.formats.steps import explain_steps
from core.refusals import Refusal
from core.rules.months import Month
from core.services.billing.changes.quantities import Reported, record_quantities, report_quantity
from core.services.billing.corrections.posting import correct_queued
from core.services.reports.usage import usage_by_month
from tests.support.explained import drawn, pages


def kwh(*values):
    return dict(zip(("day", "night", "export_day", "export_night"), map(D, values), strict=False))


async def report(books, card, month, *values):
    return await books.do(report_quantity, account=card, month=Month.parse(month), values=kwh(*values))


async def test_a_reported_month_needs_no_reading_and_gets_the_losses_but_not_the_ratio(books):
    card = await books.card("1", ratio=40, losses_kwh=15, bill_from=Month(2026, 3))
    for month, day in (("2025-04", 70), ("2026-03", 200), ("2026-04", 100)):
        await report(books, card, month, day, day // 2)
    await books.run("2026-03")
    await books.run("2026-04")

    bill = (await books.bills(card))[-1]
    assert (bill.billed, bill.last_year, bill.total) == ((110, 55), (80, 40), D("7119.20"))
    explained = explain_steps(bill.steps).render("en")
    assert "reported this month's kWh itself" in explained
    assert ("losses" in explained, "transformers" in explained) == (True, False)
    usage = await books.look(usage_by_month, account_id=card.id)
    assert [(each.kwh.day, each.estimated) for each in usage.values()] == [(80, 0), (210, 0), (110, 0)]
    printed = " ".join(pages((await drawn(books.runtime, "bill", card)).content))
    assert ("no readings were needed" in printed, "is an estimate" in printed) == (True, False)


async def test_a_lower_report_corrects_its_own_month_alone_and_earns_the_penalty(books):
    card = await books.card("1")
    await report(books, card, "2026-03", 150, 0)
    await report(books, card, "2026-04", 100, 0)
    await books.run("2026-04")
    correction = await report(books, card, "2026-03", 50, 0)
    # The penalty is capped at half the average month, (2,324 + 4,648) / 2.
    assert (len(correction.months), correction.amount, correction.penalty) == (1, -4648, 1743)
    assert (await report(books, card, "2026-03", 50, 0)).months == ()


async def test_a_file_queues_its_corrections_and_an_old_one_changes_nothing(books):
    card = await books.card("1", ("2026-04-01", 0, 0), ("2026-05-01", 100, 0))
    await books.run("2026-04")
    old, new = ([Reported(card.id, Month(2026, 4), kwh(day, 0))] * 2 for day in (110, 120))
    assert [await books.do(record_quantities, quantities=each) for each in (old, new, old)] == [
        (1, 0),
        (1, 0),
        (0, 1),
    ]
    await correct_queued(books.runtime)
    assert await books.pending(card) == [("correction", "2026-04", "929.60")]


@pytest.mark.parametrize("earlier", [[("2026-03-01", 0, 0)], [("2026-04-15", 250, 0)]])
async def test_the_month_after_a_reported_one_waits_for_its_real_opening(books, earlier):
    card = await books.card("1", *earlier, ("2026-05-01", 300, 0))
    await report(books, card, "2026-03", 200, 0)
    await books.run("2026-04")
    assert await books.held() == {"1": ("2026-04", "beside_reported")}
    await books.read(card, "2026-04-01", 200, 0)
    await books.run("2026-04")
    assert [bill.billed.day for bill in await books.bills(card)] == [200, 100]


async def test_the_month_before_a_reported_one_is_not_interpolated_across_it(books):
    card = await books.card("1", ("2026-02-01", 0, 0), ("2026-03-01", 100, 0), ("2026-05-01", 400, 0))
    await books.run("2026-02")
    await report(books, card, "2026-04", 250, 0)
    await books.run("2026-03")
    assert await books.held() == {"1": ("2026-03", "beside_reported")}


async def test_a_producer_is_netted_on_reports_that_have_the_export(books):
    card = await books.producer("1", "2026-03")
    await report(books, card, "2026-03", 100, 0)
    await books.run("2026-03")
    assert list(await books.held()) == ["1"]
    await report(books, card, "2026-03", 100, 0, 130, 0)
    await books.run("2026-03")
    [bill] = await books.bills(card)
    assert (bill.total, bill.surplus) == (0, (30, 0))


@pytest.mark.parametrize(
    ("zones", "month", "values", "field"),
    [
        (2, "2026-05", (1, 1), "quantity_for"),
        (2, "2026-04", (1,), "night"),
        (1, "2026-04", (1, 1), "night"),
        (2, "2026-04", (-1, 1), "day"),
        (2, "2026-04", (1, "NaN"), "night"),
    ],
)
async def test_a_bad_report_names_its_field(books, zones, month, values, field):
    with pytest.raises(Refusal) as refused:
        await report(books, await books.card("1", zones=zones), month, *values)
    assert (refused.value.field, bool(refused.value.text.render("hy"))) == (field, True)
