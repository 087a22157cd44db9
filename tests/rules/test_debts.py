"""Payments, penalties either way, and the bars to disconnection."""

import pytest

from core.rules.allocation import Debt, Payment, allocate
from core.rules.disconnection import disconnection_bars, schedule_standing
from core.rules.late_penalty import advance_allowed, late_penalty
from tests.support.rules import D, calc, day, month, told


def paid(when, amount):
    return Payment(day(when), D(amount))


def debt(key, when, amount, is_penalty=False):
    return Debt(key, day(when), D(amount), is_penalty)


def late(*payments, as_of="2027-06-01", group="lv", amount=100_000):
    return late_penalty(
        month=month("2026-09"),
        group=group,
        amount=D(amount),
        due=day("2026-10-12"),
        as_of=day(as_of),
        payments=payments,
    )


def test_a_payment_clears_the_oldest_energy_first_and_penalties_last():
    debts = [
        debt("new", "2026-03-05", 100),
        debt("fine", "2026-01-05", 10, True),
        debt("old", "2026-02-05", 100),
    ]
    assert allocate(debts, [paid("2026-03-06", 150)]).unpaid == {"old": 0, "new": 50, "fine": 10}
    cleared = allocate(debts, [paid("2026-03-06", 250)])
    assert cleared.deposit == 40
    assert "40.00 AMD is left as credit" in told(cleared.steps())


def test_a_later_bill_does_not_take_back_what_paid_a_penalty():
    debts = [debt("fine", "2026-01-05", 10, True), debt("bill", "2026-02-05", 100)]
    assert allocate(debts, [paid("2026-01-06", 10)]).unpaid == {"fine": 0, "bill": 100}


def test_a_deposit_and_a_credit_pay_a_later_bill():
    allocation = allocate(
        [debt("credit", "2026-01-05", -30), debt("bill", "2026-02-05", 100)], [paid("2026-01-01", 50)]
    )
    assert allocation.paid["bill"] == [paid("2026-01-01", 50), paid("2026-01-05", 30)]
    assert (allocation.unpaid, allocation.deposit) == ({"credit": 0, "bill": 20}, 0)


@pytest.mark.parametrize(
    ("payments", "penalty", "words"),
    [
        ([paid("2026-09-01", 60_000)], "4000.00", "10% of the overdue 40,000.00"),
        ([paid("2026-10-20", 60_000)], "9000.00", "cannot pass 10,000.00"),
        ([paid("2026-10-20", 100_000)], "0.00", "no penalty"),
        ([paid("2026-10-21", 200_000)], "100.00", "× 1 day."),
        ([paid("2027-06-02", 100_000)], "10000.00", "grows no more"),
    ],
)
def test_each_day_counts_what_was_unpaid_at_its_end(payments, penalty, words):
    accrued = late(*payments)
    assert str(accrued.penalty) == penalty
    assert words in told(accrued.steps)


def test_the_late_penalty_is_rounded_once():
    assert late(amount="4.50", as_of="2026-10-29").penalty == D("0.05")


def test_a_vulnerable_household_is_told_that_it_pays_none():
    assert told(late(group="vulnerable").steps) == "Households pay no penalty for late payment. (§87)"


@pytest.mark.parametrize(
    ("group", "breaches", "today", "limit", "words"),
    [
        ("lv", ["2025-08-31", "2026-08-31"], "2026-11-30", 750, "Until 30 November 2026"),
        ("lv", ["2025-08-31", "2026-08-31"], "2026-12-01", 0, "No advance"),
        ("lv", ["2025-08-30", "2026-08-31"], "2026-09-01", 0, "No advance"),
        ("lv", ["2026-08-31", "2026-09-30"], "2026-09-01", 0, "No advance"),
        ("lv", ["2025-07-31", "2025-08-31"], "2025-09-01", 0, "2024 has no bills"),
        ("residential", ["2026-07-31", "2026-08-31"], "2026-09-01", 0, "household"),
    ],
)
def test_an_advance_may_be_asked_for_three_months_after_a_repeat(group, breaches, today, limit, words):
    costs = {month("2025-01"): D(1000), month("2025-12"): D(2000), month("2026-01"): D(9000)}
    advance = advance_allowed(group=group, breaches=[*map(day, breaches)], costs=costs, today=day(today))
    assert advance.limit == limit
    assert words in told(advance.steps)


def test_the_distributors_average_reaches_back_exactly_twelve_months():
    costs = {"2025-09": "4000", "2025-10": "1000", "2026-09": "2000.01"}
    assert calc("distributor-penalty", discovered="2026-10-01", costs=costs)["penalty"] == "750.00"


def test_force_majeure_waives_the_distributors_penalty():
    assert (
        calc("distributor-penalty", discovered="2026-10-01", costs={}, force_majeure=True)["penalty"]
        == "0.00"
    )


@pytest.mark.parametrize(
    ("cost", "caused_by", "agreed", "billed"),
    [
        ("100.01", "customer", True, "500.05"),
        ("-100.01", "distributor", True, "-500.05"),
        ("100.01", "customer", False, "0.00"),
    ],
)
def test_tampering_costs_five_times_and_is_billed_only_once_agreed(cost, caused_by, agreed, billed):
    answer = calc("tampering-penalty", cost=cost, caused_by=caused_by, agreed=agreed)
    assert (answer["penalty"], answer["billed"]) == ("500.05", billed)


@pytest.mark.parametrize(("today", "kept", "arrears"), [("2026-02-10", True, 0), ("2026-02-11", False, 70)])
def test_a_schedule_is_kept_until_an_instalments_day_has_passed(today, kept, arrears):
    instalments = [paid(f"2026-0{number}-10", 100) for number in (3, 2, 1)]
    standing = schedule_standing(
        instalments=instalments, payments=[paid("2026-01-09", 130)], today=day(today)
    )
    assert (standing.kept, standing.arrears, standing.remaining) == (kept, arrears, 170)
    assert standing.next_instalment == paid("2026-02-10", 70)
    assert ("behind" not in told(standing.steps)) == kept


def test_each_bar_to_disconnection_cites_its_provision():
    assert disconnection_bars(recalculation_disputed=True) == ()
    bars = disconnection_bars(
        tampering_disputed=True,
        recalculation_disputed=True,
        undisputed_part_paid=True,
        guarantee_accepted=True,
        schedule_kept=True,
    )
    assert [bar.provision for bar in bars] == ["98", "100", "contract 9", "contract 9"]
    assert told(bars).count("may not be cut off") == 4
