"""Bulgaria's and Tajikistan's methods."""

import re

import pytest

from core.refusals import Refusal
from core.services.calc.kinds import calculate
from tests.support.outside import CHECKOUT

HOME = {"month": "2026-10", "group": "residential"}
PLAN, SWITCH = {**HOME, "months": 3}, {**HOME, "day": 300, "night": 0}
LAMPS = {"kw": "0.6", "demand_factor": "0.9", "hours": 12}
STOVE = {"kw": 4, "demand_factor": "0.7", "hours": 6}
TAJIK = {"method": "tajikistan", "days": 30}
PLANT = {"cost": 100000, "peak_kw": 500, "agreed_peak_kvar": 200, "agreed_off_peak_kvar": 50}
EXCESS = {**PLANT, "peak_kvar": 300, "off_peak_kvar": 70}


@pytest.mark.parametrize(
    ("kind", "given", "expected"),
    [
        (
            "equal-instalments",
            {**PLAN, "day": [660, 600, 900], "night": [200, 250, 300]},
            {"day": "330", "night": "80", "total": "21126.80"},
        ),
        (
            "equal-instalments",
            {**PLAN, "day": [450, 500, 400]},
            {"day": "120", "night": "0", "total": "5577.60"},
        ),
        ("equal-instalments", {**PLAN, "day": [450, 0, 400]}, {"day": "133.333"}),
        ("tariff-switch", SWITCH, {"day": "180", "night": "120", "amount": "-1200.00"}),
        (
            "tariff-switch",
            {**SWITCH, "last_year_day": 210, "last_year_night": 70},
            {"day": "225", "night": "75", "amount": "-750.00"},
        ),
        ("tariff-switch", {**SWITCH, "last_year_day": 0, "last_year_night": 0}, {"amount": "-1200.00"}),
        ("tariff-switch", {**HOME, "day": 0, "night": 300}, {"amount": "1800.00"}),
        # The 180 days begin on 22 October, and leave 10 of its 31.
        (
            "tariff-switch",
            {**HOME, "day": 310, "discovered": "2027-04-20"},
            {"night": "40", "amount": "-400.00"},
        ),
        ("tariff-switch", {**SWITCH, "discovered": "2027-06-01"}, {"day": "300", "amount": "0.00"}),
        (
            "unmetered-use",
            {"method": "bulgaria_error", "kw": 10, "days": 1, "day_rate": 50},
            {"kwh": "26.667", "amount": "1333.35"},
        ),
        ("unmetered-use", {"method": "bulgaria_error", "kw": 9, "days": 30}, {"kwh": "720", "amount": None}),
        (
            "unmetered-use",
            {
                "method": "bulgaria_error",
                "kw": 9,
                "days": 30,
                "business": True,
                "day_rate": 50,
                "night_rate": 40,
            },
            {"kwh": "900", "amount": "45000.00"},
        ),
        (
            "unmetered-use",
            {"method": "bulgaria_bypass", "kw": 40, "days": 200, "business": True},
            {"kwh": "43200"},
        ),
        ("unmetered-use", {**TAJIK, "appliances": [LAMPS]}, {"kwh": "194.4"}),
        ("unmetered-use", {**TAJIK, "appliances": [STOVE]}, {"kwh": "504"}),
        ("unmetered-use", {**TAJIK, "appliances": [LAMPS, STOVE]}, {"kwh": "698.4"}),
        ("reactive-energy", EXCESS, {"total": "104728.00", "amount": "4728.00"}),
        ("reactive-energy", {**EXCESS, "off_peak_kvar": 30, "permitted_kw": 50}, {"total": "104728.00"}),
        ("reactive-energy", {**PLANT, "peak_kvar": 150, "off_peak_kvar": 50}, {"total": "98000.00"}),
        ("reactive-energy", {**EXCESS, "permitted_kw": 49}, {"total": "100000.00"}),
        ("quality-compensation", {"country": "bulgaria", "cost": 40000}, {"amount": "4000.00"}),
        ("quality-compensation", {"country": "tajikistan", "cost": 40000}, {"amount": "10000.00"}),
    ],
)
def test_a_worked_example_comes_out_and_names_its_country(kind, given, expected):
    english, armenian = calculate(kind, given), calculate(kind, given, "hy")
    assert {name: english[name] for name in expected} == expected
    assert english["explanation"].lower().startswith(english["country"])
    assert "not Armenian law" in english["explanation"]
    assert "Հայաստանի օրենսդրության մաս չէ" in armenian["explanation"]


@pytest.mark.parametrize(
    ("kind", "given", "field"),
    [
        ("equal-instalments", {**PLAN, "day": [1, 2]}, "day"),
        ("equal-instalments", {**PLAN, "months": 0, "day": [1, 2, 3]}, "months"),
        ("tariff-switch", {**SWITCH, "last_year_day": 5}, "last_year_night"),
        ("tariff-switch", {**SWITCH, "discovered": "2026-09-30"}, "discovered"),
        ("unmetered-use", TAJIK, "appliances"),
        ("unmetered-use", {**TAJIK, "kw": 4, "appliances": [STOVE]}, "kw"),
        ("unmetered-use", {**TAJIK, "appliances": [{**STOVE, "hours": 25}]}, "appliances.0.hours"),
        ("reactive-energy", {**EXCESS, "peak_kw": 0}, "peak_kw"),
        ("quality-compensation", {"country": "armenia", "cost": 1}, "country"),
    ],
)
def test_bad_input_is_refused_by_its_field(kind, given, field):
    with pytest.raises(Refusal) as refused:
        calculate(kind, given)
    assert refused.value.field == field
    assert refused.value.text.render("hy").startswith(field)


def test_nothing_that_bills_can_reach_a_foreign_method():
    users = {
        path.stem
        for path in (CHECKOUT / "core").rglob("*.py")
        if re.search(r"rules\.foreign|rules import .*foreign|calc\.foreign", path.read_text())
    }
    assert users == {"foreign", "equal_payments"}
