"""Working days, deadlines, and the dated parameters behind them."""

import pytest

from core.rules import deadlines
from core.rules.calendar import Calendar
from core.rules.parameters import Parameter, parameter, parameters
from core.rules.steps import step
from tests.support.rules import D, calc, day, month, refused, told

FRIDAY = day("2026-10-02")


@pytest.mark.parametrize(
    ("kind", "extended", "last", "provision"),
    [
        ("billing_error", False, "2026-10-09", "89"),
        ("billing_error", True, "2026-10-16", "89"),
        ("recalculation_objection", False, "2026-10-13", "100"),
        ("inquiry", False, "2026-10-16", "9"),
        ("app_application", False, "2026-10-09", "88.6"),
    ],
)
def test_each_kind_of_case_has_its_deadline(kind, extended, last, provision):
    answer = calc("deadline", received=str(FRIDAY), kind=kind, extended=extended)
    assert answer["deadline"] == last
    assert answer["explanation"].endswith(f"(§{provision})")


def test_only_a_billing_error_can_be_extended():
    error = refused(deadlines.case_deadline, Calendar(), kind="inquiry", received=FRIDAY, extended=True)
    assert error == ("extended", "not_extendable")


def test_an_operator_can_move_days_both_ways():
    assert Calendar({day("2026-10-03"): True}).after_business_days(FRIDAY, 1) == day("2026-10-03")
    assert (
        calc("deadline", received=str(FRIDAY), business_days=1, calendar={"2026-10-05": False})["deadline"]
        == "2026-10-06"
    )


def test_a_saturday_that_the_government_made_a_working_day_counts():
    assert Calendar().is_working_day(day("2018-03-17"))
    assert not Calendar().is_working_day(day("2018-03-09"))


def test_calendar_days_run_on_to_a_working_day():
    offered = day("2026-12-21")
    signing, lapse = (
        deadlines.signing_deadline(Calendar(), offered),
        deadlines.offer_lapse(Calendar(), offered),
    )
    assert (signing.day, lapse.day) == (day("2026-12-24"), day("2027-01-04"))
    assert "day off" in told(lapse.steps)
    assert "day off" not in told(signing.steps)


def test_a_group_ends_five_business_days_after_notice():
    assert deadlines.group_end(Calendar(), FRIDAY).day == day("2026-10-09")


def test_bills_are_issued_before_the_twelfth():
    assert deadlines.issue_before(month("2026-12")) == day("2027-01-12")


def test_an_amended_parameter_holds_from_its_day(monkeypatch):
    amended = [*parameters()["bill.due_days"], Parameter(day("2026-10-06"), D(14), "made up")]
    monkeypatch.setitem(parameters(), "bill.due_days", amended)
    assert [
        deadlines.payment_deadline(Calendar(), day(issued)).days for issued in ("2026-10-05", "2026-10-06")
    ] == [7, 14]
    assert [parameter("bill.due_days", on) for on in (day("2001-01-01"), None)] == [7, 14]


def test_text_that_looks_like_a_number_or_a_date_is_stored_as_text():
    assert all(
        card in told([step("netting_point", "88.9", card=card)]) for card in ("0042", "2026-99", "2026-01-01")
    )
