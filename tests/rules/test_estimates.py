"""The estimation methods' fallbacks. Their formulas are among the worked cases."""

import pytest

from core.rules.estimates import ESTIMATE_METHODS, estimate, may_estimate
from tests.support.rules import D, month, told

OCTOBER = month("2026-10")


def estimated(method, history):
    result = estimate(
        method=method,
        month=OCTOBER,
        history={month(each): D(kwh) for each, kwh in history.items()},
        weights=[D(0), *[D(1)] * 11],
    )
    return result.kwh, result.method, told(result.steps)


@pytest.mark.parametrize("method", ESTIMATE_METHODS)
def test_a_method_that_lacks_its_months_falls_back_to_the_trailing_year(method):
    assert estimated(method, {"2026-01": 80})[:2] == (80, "trailing_12")


@pytest.mark.parametrize("method", ESTIMATE_METHODS)
def test_the_month_itself_later_months_and_old_ones_are_no_history(method):
    assert estimated(method, {"2026-10": 1, "2026-11": 1, "2025-09": 1, "2022-10": 1})[:2] == (None, None)


def test_an_empty_month_drops_the_trend():
    history = {f"{year}-0{number}": year - 2024 for year in (2025, 2026) for number in (7, 8, 9)} | {
        "2025-10": 50
    }
    assert estimated("trend", history)[:2] == (100, "trend")
    kwh, method, words = estimated("trend", history | {"2026-08": 0})
    assert (kwh, method) == (50, "same_month")
    assert "lacks the figures" in words


def test_a_month_of_no_use_is_known():
    assert estimated("same_month", {"2025-10": 0, "2026-09": 90})[:2] == (0, "same_month")


def test_bills_are_estimated_three_months_running_at_most():
    assert [may_estimate(month=OCTOBER, estimated_months_running=months) for months in (2, 3)] == [
        True,
        False,
    ]
