"""A connection's charge, periods and penalties, without a database."""

from datetime import date
from decimal import Decimal

import pytest

from core.refusals import Refusal
from core.rules.allocation import Payment
from core.rules.calendar import Calendar
from core.rules.connections import advance_deadline, connection_charge, unpaid_stretches
from core.services.calc.kinds import calculate


@pytest.mark.parametrize(
    ("owed_by", "amount", "days", "penalty"),
    [
        ("distributor", "300000", 45, "13500.00"),
        ("distributor", "300000", 1200, "300000.00"),
        ("customer", "150000", 12, "1800.00"),
        ("customer", "150000", 0, "0.00"),
        ("customer", "5", 3, "0.02"),
    ],
)
def test_a_penalty_is_a_thousandth_a_day_up_to_the_sum(owed_by, amount, days, penalty):
    given = {"owed_by": owed_by, "amount": amount, "days_late": days}
    assert calculate("connection-penalty", given)["penalty"] == penalty
    point = 31 if owed_by == "distributor" else 32
    assert f"միացման պայմանագրի կետ {point}" in calculate("connection-penalty", given, "hy")["explanation"]


@pytest.mark.parametrize(("field", "value"), [("owed_by", "bank"), ("amount", "-1"), ("days_late", -1)])
def test_a_bad_field_is_named(field, value):
    with pytest.raises(Refusal) as refused:
        calculate("connection-penalty", {"owed_by": "customer", "amount": "1", "days_late": 1, field: value})
    assert refused.value.field == field


@pytest.mark.parametrize(("developer", "advance"), [(False, "50.51"), (True, "101.01")])
def test_the_advance_is_rounded_and_a_developer_pays_all(developer, advance):
    parts = {"standard": Decimal(100), "additional": Decimal(1), "reserve": Decimal("0.01")}
    assert connection_charge(**parts, developer=developer, on=date(2026, 3, 2)).advance == Decimal(advance)


def test_24_months_that_end_on_a_day_off_run_to_a_working_day():
    assert advance_deadline(Calendar(), date(2024, 2, 29)) == date(2026, 3, 2)


def test_late_days_count_what_was_unpaid_at_their_end_and_skip_force_majeure():
    paid = [Payment(date(2026, 5, 15), Decimal(60)), Payment(date(2026, 5, 20), Decimal(40))]
    excused = [(date(2026, 5, 17), date(2026, 5, 18))]
    late = unpaid_stretches(
        Decimal(100), paid, due=date(2026, 5, 12), as_of=date(2026, 6, 1), excused=excused
    )
    assert late == [(100, 2), (40, 3)]
