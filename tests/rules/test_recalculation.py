"""Chapter 17: the choice of a method, the text's fallbacks, and the price."""

import pytest

from core.refusals import Refusal
from core.rules.recalculation_choice import Facts, choose_method
from tests.support.rules import calc, told

SEPTEMBER = {"failed": "2026-09-14", "discovered": "2026-09-23"}  # 6 business days, a weekend and a holiday
HISTORY = {
    "method": "94.6",
    "days": 10,
    "metered_kwh": 5,
    "recent_months_kwh": [2, 2, 2],
    "year_before_months_kwh": [1, 1, 1],
}


def recalculate(**data):
    return calc("recalculation", **data)


@pytest.mark.parametrize(
    ("true", "transformer", "method"),
    [
        ("control_meter memory_readable reversible", None, "94.1"),
        ("memory_readable automated customer_access", None, "94.2"),
        ("automated customer_access error_measured", None, "94.3"),
        ("automated customer_access reversible", None, "94.4"),
        ("error_measured reversible", None, "94.5"),
        ("automated error_measured", None, "94.5"),
        ("automated", None, "94.6"),
        ("", None, "94.6"),
        ("automated reversible", None, "94.7"),
        ("control_meter", "current", "94.1"),
        ("memory_readable automated customer_access", "voltage", "94.3"),
        ("error_measured", "voltage", "94.6"),
        ("automated customer_access", "current", "95.2"),
        ("reversible control_meter", "current", "94.7"),
    ],
)
def test_the_facts_choose_the_method(true, transformer, method):
    choice = choose_method(Facts(transformer=transformer, **dict.fromkeys(true.split(), True)))
    assert choice.method == method
    assert "§9" in told(choice.steps)


def test_facts_can_stand_in_for_the_method():
    answer = recalculate(facts={"error_measured": True}, metered_kwh=1000, error_percent=-3)
    assert (answer["method"], answer["kwh"]) == ("94.5", "30")


def test_import_and_export_are_recalculated_apart():
    exports = {"export_business_day_kwh": 1, "export_other_day_kwh": 2, "export_metered_kwh": 20}
    answer = recalculate(
        method="94.4", business_day_kwh=10, other_day_kwh=100, metered_kwh=0, **SEPTEMBER, **exports
    )
    assert (answer["kwh"], answer["export_kwh"]) == ("360", "-8")


def test_the_averages_are_of_five_business_and_two_other_days_before_the_failure():
    daily = {f"2026-09-{number:02}": number for number in range(1, 20)}
    # 7 to 11 September average 9; 12 and 13 September, 12.5.
    assert recalculate(method="94.3", daily_kwh=daily, metered_kwh=0, **SEPTEMBER)["kwh"] == "91.5"
    del daily["2026-09-08"]
    with pytest.raises(Refusal, match=r"daily_kwh: .* 8 Sep 2026"):
        recalculate(method="94.3", daily_kwh=daily, metered_kwh=0, **SEPTEMBER)


def test_a_new_contract_takes_its_averages_from_the_days_with_flows_after_repair():
    imports = {f"2026-10-{number:02}": number for number in range(1, 12)} | {"2026-10-02": 0}
    given = {
        "method": "94.4",
        "metered_kwh": 0,
        "export_metered_kwh": 0,
        "repaired": "2026-10-01",
        "daily_kwh": imports,
        "export_daily_kwh": dict.fromkeys(imports, 1) | {"2026-10-02": 0},
        **SEPTEMBER,
    }
    # 5 to 9 October average 7; 3 and 4 October, 3.5.
    answer = recalculate(**given, contract_start="2026-09-08")
    assert (answer["kwh"], answer["export_kwh"]) == ("52.5", "9")
    assert recalculate(**given, contract_start="2026-09-07")["kwh"] == "52.5"
    with pytest.raises(Refusal, match="needs the kWh of 13 Sep"):
        recalculate(**given, contract_start="2026-09-06")
    # With three days off, the five business days before the failure reach back before the contract.
    days_off = dict.fromkeys(("2026-09-09", "2026-09-10", "2026-09-11"), False)
    steps = recalculate(**given, contract_start="2026-09-04", calendar=days_off)["steps"]
    assert "recalc_after_repair" in [step["name"] for step in steps]
    with pytest.raises(Refusal, match="need 7 days"):
        recalculate(**given | {"repaired": "2026-10-08"}, contract_start="2026-09-08")


def test_an_empty_month_a_year_before_falls_back_to_the_month_after_repair_without_the_trend():
    assert recalculate(**HISTORY, last_year_daily_kwh=3, after_repair_daily_kwh=7)["kwh"] == "55"
    assert recalculate(**HISTORY, last_year_daily_kwh=0, after_repair_daily_kwh=7)["kwh"] == "65"
    assert recalculate(**HISTORY, last_year_daily_kwh=0)["kwh"] == "-5"


def test_flows_that_cancelled_out_are_not_an_empty_month():
    given = {"method": "94.7", "days": 10, "metered_kwh": 0, "after_repair_daily_kwh": -2}
    assert recalculate(**given, last_year_daily_kwh=0)["kwh"] == "0"
    assert recalculate(**given)["kwh"] == "-20"


def test_a_fault_cannot_be_found_before_it_happens():
    with pytest.raises(Refusal, match=r"^discovered"):
        recalculate(
            method="94.3",
            business_day_kwh=1,
            other_day_kwh=1,
            metered_kwh=0,
            failed="2026-09-02",
            discovered="2026-09-01",
        )


MADE_UP = [{"from": "2026-09-11", "kind": "energy", "group": "residential", "day": "60"}]


@pytest.mark.parametrize(
    ("price", "amount"),
    [
        ({"zone": "day", "group": "residential", "month_kwh": 200}, "13944.00"),
        ({"zone": "night", "group": "residential", "month_kwh": 201}, "11544.00"),
        ({"zone": "day", "group": "residential", "month_kwh": 0, "tariffs": MADE_UP}, "16648.00"),
        ({"previous_cost": "10000", "previous_kwh": 210}, "14285.71"),
    ],
)
def test_the_price_is_of_the_month_of_discovery_or_the_average_before_it(price, amount):
    answer = recalculate(method="94.2", memory_kwh=400, metered_kwh=100, discovered="2026-09-15", price=price)
    assert answer["amount"] == amount


def test_what_has_no_price_is_refused():
    with pytest.raises(Refusal, match="no average price"):
        recalculate(method="94.2", memory_kwh=4, metered_kwh=1, price={"previous_cost": 0, "previous_kwh": 0})
    with pytest.raises(Refusal, match="netting"):
        recalculate(method="94.7", days=1, last_year_daily_kwh=1, metered_kwh=0, price={"zone": "day"})
