"""The days of a switch and the bill for distribution alone, without a database. The rates are invented."""

import pytest

from core.refusals import Refusal
from core.services.calc.kinds import calculate

MONTH = {"month": "2027-02"}


@pytest.mark.parametrize(
    ("kind", "given", "expected"),
    [
        ("supplier-switch", {"wanted": "2027-02-01"}, {"apply_by": "2027-01-14", "starts": "2027-02-01"}),
        (
            "supplier-switch",
            {"applied": "2027-01-15"},
            {"earliest": "2027-02-02", "starts": "2027-03-01", "answer_by": "2027-01-19"},
        ),
        (
            "supplier-notice",
            {"noticed": "2027-01-15"},
            {"earliest": "2027-02-02", "returns": "2027-03-01", "pass_on_by": "2027-01-18"},
        ),
        ("supplier-notice", {"noticed": "2027-01-29", "by": "agreement"}, {"returns": "2027-02-01"}),
        (
            "distribution-bill",
            MONTH | {"day": "1500", "rate": "12.00"},
            {"total": "18000.00", "vat": "3000.00"},
        ),
        (
            "distribution-bill",
            MONTH | {"day": "400", "night": "33.333", "rate": "12.50"},
            {"total": "5416.66", "meter_data_by": "2027-03-05"},
        ),
    ],
)
def test_the_worked_examples(kind, given, expected):
    english, armenian = (calculate(kind, given, language) for language in ("en", "hy"))
    assert {name: english[name] for name in expected} == expected
    assert english["explanation"] != armenian["explanation"]


def test_a_day_too_soon_is_refused_with_the_earliest():
    with pytest.raises(Refusal, match="2 February 2027"):
        calculate("supplier-switch", {"applied": "2027-01-15", "wanted": "2027-02-01"})
