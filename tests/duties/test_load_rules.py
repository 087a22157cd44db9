from datetime import date

import pytest

from bot.parsing.duty_cues import request_made
from core.refusals import Refusal
from core.rules.feeding import earliest_change, less_sub_customers
from core.rules.months import Month
from core.services.calc.kinds import calculate

SUBSTATION = {"kind": "substation", "voltage": "6", "own_cells": 1, "shared_cells": 1, "own_points": 2}
LINE = {"kind": "line", "voltage": 6}
PLANT = {"month": "2026-04", "group": "mv6", "equipment": [SUBSTATION, LINE]}
SHOP = {"month": "2026-04", "group": "lv", "kwh": "500"}
POINT = {"kind": "substation", "voltage": "0.4", "shared_points": 1}
MIXED = [{"card": "1", "kwh": "1000"}, {"card": "2", "kwh": "2000", "high_voltage": True}]


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (PLANT | {"kwh": "20000"}, "72004.50 37802.86 109807.36"),
        (PLANT | {"kwh": "100000"}, "126550.00 189014.28 315564.28"),
        (SHOP | {"equipment": [POINT]}, "257.00 689.18 946.18"),
        (
            SHOP | {"equipment": [POINT], "losses_billed": False, "values": {"a2": "600"}},
            "300.00 0.00 300.00",
        ),
        # Only the first is transformed; K is 1,890.14 at 4.3% and 1,980.62 at 2.3%.
        (
            PLANT | {"sub_customers": MIXED, "equipment": [SUBSTATION | {"cards": ["1"]}]},
            "17182.50 3870.76 21053.26",
        ),
    ],
)
def test_the_charge(given, expected):
    for language in ("hy", "en"):
        answer = calculate("sub-customer-charge", given, language)
        assert [answer[name] for name in ("upkeep", "losses", "total")] == expected.split()
    assert answer["stale"] and "out of date" in answer["explanation"]


@pytest.mark.parametrize(
    ("load", "total"),
    [
        ({"night_kw": "1.5", "night_hours": 248}, "16174.56"),
        ({"day_kw": "0.4", "day_hours": 720}, "15402.24"),
    ],
)
def test_the_minimum_load(load, total):
    assert calculate("minimum-load", {"month": "2026-04", "group": "lv", **load})["total"] == total


@pytest.mark.parametrize(
    ("kind", "given", "field"),
    [
        ("sub-customer-charge", {"kwh": "1", "equipment": [LINE]}, "equipment.0.voltage"),
        (
            "sub-customer-charge",
            {"kwh": "1", "equipment": [POINT | {"own_cells": 1}]},
            "equipment.0.own_cells",
        ),
        ("sub-customer-charge", {}, "kwh"),
        ("minimum-load", {"day_kw": "1"}, "day_hours"),
        ("minimum-load", {"day_kw": "1", "day_hours": "745"}, "day_hours"),
        ("minimum-load", {"group": "residential"}, "group"),
    ],
)
def test_what_the_law_does_not_know_is_refused(kind, given, field):
    with pytest.raises(Refusal) as refused:
        calculate(kind, {"month": "2026-04", "group": "lv", **given})
    assert refused.value.field == field


def test_what_one_zone_lacks_comes_off_the_other():
    assert less_sub_customers((100, 50), (120, 0), Month(2026, 4))[0] == [0, 30]
    assert less_sub_customers((100, 0), (20, 30), Month(2026, 4))[0] == [50, 0]


def test_three_months_of_notice_end_within_a_short_month():
    assert earliest_change(date(2026, 11, 30)) == date(2027, 2, 28)


@pytest.mark.parametrize(
    ("sentence", "command"),
    [
        ("how much do we get for the neighbours fed from our substation?", "subcustomers"),
        ("Ուզում ենք վաճառել մեր ենթակայանը", "subcustomers"),
        ("Խնդրում եմ վերանայել նվազագույն բեռնվածքը", "minload"),
        ("хотим доступ к АСКУЭ", "monitoring"),
        ("Մեր ներկայացուցիչը ուզում է ներկա լինել ցուցմունքը վերցնելիս", "attend"),
        ("there is a typo in the act you sent", "dataerror"),
        ("the data in my bill is wrong", None),
        ("our transformer is humming", None),
        ("give my son access", None),
    ],
)
def test_rare_requests_are_told_from_everyday_sentences(sentence, command):
    assert request_made(sentence) == command
