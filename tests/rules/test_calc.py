"""The worked cases, and bad input, through the calculations and the real command."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from core.refusals import Refusal
from core.rules.steps import Step
from core.services.calc.kinds import CALCULATIONS, calculate, read_json
from locales import LANGUAGES
from tests.support.command import LUYS, environment, luys
from tests.support.rules import calc, told

CASES = {
    path.stem: [json.loads(line) for line in path.read_text().splitlines()]
    for path in sorted((Path(__file__).parent / "cases").glob("*.jsonl"))
}
EVERY_CASE = [
    pytest.param(kind, case, id=f"{kind}: {case['name']}") for kind in CASES for case in CASES[kind]
]
BILL = {"month": "2026-10", "group": "residential", "day": "201"}


@pytest.mark.parametrize(("kind", "case"), EVERY_CASE)
def test_a_worked_case_gives_its_answer_and_explains_it(kind, case):
    answer = calculate(kind, case["input"])
    assert {field: answer[field] for field in case["expect"]} == case["expect"]
    assert (
        told([Step.from_json(step) for step in answer["steps"]])
        == answer["explanation"].replace("\xa0", " ")
        != ""
    )


@pytest.mark.parametrize("kind", CASES)
def test_the_command_answers_every_worked_case(kind):
    run = luys("calc", kind, stdin="".join(json.dumps(case["input"]) + "\n" for case in CASES[kind]))
    assert (run.returncode, run.stderr) == (0, "")
    for line, case in zip(run.stdout.splitlines(), CASES[kind], strict=True):
        assert json.loads(line).items() >= case["expect"].items()


def test_the_command_answers_each_bad_line_and_carries_on():
    good = json.dumps(BILL).encode()
    lines = [
        b"\xef\xbb\xbf" + good,
        b"{",
        b"",
        b"\xff\xfe\xfd",
        b"[" * 100_000,
        b'{"\\ud800": 1}',
        b"7",
        good + b"\r",
    ]
    run = subprocess.run(
        [*LUYS, "calc", "bill"],
        input=b"\n".join(lines),
        env=environment(cli_language="hy"),
        capture_output=True,
    )
    answers = [json.loads(line) for line in run.stdout.splitlines()]
    assert [answer.get("total") for answer in answers] == ["9744.48", *[None] * 6, "9744.48"]
    assert all(answer["error"] for answer in answers[1:-1])
    assert "Ցերեկային" in answers[0]["explanation"]
    assert (run.returncode, run.stderr.decode()) == (1, "Մերժվել է 6 տող։\n")


def test_an_unknown_kind_is_told_the_kinds_that_help_lists():
    run, helped = luys("calc", "bills"), re.sub(r"-\s+", "-", luys("calc", "--help").stdout)
    assert (run.returncode, run.stdout) == (1, "")
    assert all(kind in run.stderr and kind in helped for kind in CALCULATIONS)


def test_calculating_loads_no_database_and_no_calendar_it_does_not_need():
    script = (
        "import sys, api.cli; from core.services.calc.kinds import calculate;"
        f"calculate('bill', {BILL!r}); print({{'sqlalchemy', 'aiogram', 'holidays'}} & set(sys.modules))"
    )
    run = subprocess.run([sys.executable, "-c", script], env=environment(), capture_output=True, text=True)
    assert run.stdout == "set()\n"


def test_json_numbers_are_read_exactly():
    # As floats, 1.005 × 1.00 would round down.
    line = """{"month": "2026-10", "group": "lv", "day": 1.005, "night": 1e2,
        "tariffs": [{"from": "2026-01-01", "kind": "energy", "group": "lv", "day": 1, "night": 0.1}]}"""
    assert calculate("bill", read_json(line))["total"] == "11.01"
    assert (
        calculate("recalculation", read_json('{"method": 94.2, "memory_kwh": 3, "metered_kwh": 1}'))["kwh"]
        == "2"
    )


@pytest.mark.parametrize(
    ("written", "cause"),
    [
        ('"-1"', "negative"),
        ("NaN", "must be a number"),
        ("-Infinity", "must be a number"),
        ('"NaN"', "must be a number"),
        ("true", "must be a number"),
        ("null", "must be a number"),
        ('"1_000"', "must be a number"),
        ('"1,5"', "must be a number"),
        ("1e999999999", "cannot be above"),
        ("1e-999999999", "3 decimal places"),
        ("200.0004", "3 decimal places"),
        ('1, "day": 2', "given twice"),
    ],
)
def test_what_is_not_a_quantity_is_refused(written, cause):
    with pytest.raises(Refusal, match=f"^day: .*{cause}"):
        calculate("bill", read_json(f'{{"month": "2026-10", "group": "lv", "day": {written}}}'))


@pytest.mark.parametrize(
    ("kind", "change", "field", "cause"),
    [
        ("bill", {"group": "shop"}, "group", "one of: residential"),
        ("bill", {"month": "2020-12"}, "month", "No energy tariff"),
        ("bill", {"month": "2026-13"}, "month", "must be a month"),
        ("bill", {"month": "2999-01"}, "month", "year must be"),
        ("bill", {"nigth": "5"}, "nigth", "no such field"),
        ("bill", {"marginal": 1}, "marginal", "true or false"),
        ("bill", {"tariffs": [{"kind": "energy"}]}, "tariffs.0.from", "required"),
        ("deadline", {"received": "2026-02-30"}, "received", "must be a date"),
        ("deadline", {"received": "9999-12-31T23:59:59-12:00"}, "received", "year must be"),
        ("deadline", {"business_days": "1.5"}, "business_days", "whole number"),
        ("deadline", {"business_days": 10**9}, "business_days", "cannot be above"),
        ("deadline", {"kind": "inquiry"}, "business_days", "exactly one"),
        ("deadline", {"extended": True}, "extended", "billing error"),
        ("net-metering", {"members": []}, "members", "required"),
        ("net-metering", {"members": {}}, "members", "must be a list"),
        ("net-metering", {"members": [{"import_day": "-1"}]}, "members.0.import_day", "negative"),
        ("net-metering", {"members": [{"import_day": 1}] * 1001}, "members", "at most 1,000"),
        ("net-metering", {"members": [{"import_day": 1, "card": "7"}] * 2}, "members", "twice"),
        ("net-metering", {"members": [{"import_day": 1, "card": ""}]}, "members.0.card", "not valid"),
        ("net-metering", {"surplus": "5"}, "surplus", "JSON object"),
        ("late-penalty", {"issued": "2025-10-05"}, "issued", "earlier than"),
        ("distributor-penalty", {"costs": {"May": "1"}}, "costs.May", "must be a month"),
        ("estimate", {"method": "profile"}, "weights", "required"),
        ("estimate", {"weights": [1] * 11}, "weights", "exactly 12"),
        ("estimate", {"usage_factor": 20}, "usage_factor", "above 1"),
        ("recalculation", {"method": "94.2"}, "memory_kwh", "required"),
        ("recalculation", {"metered_kwh": -1}, "metered_kwh", "negative"),
        ("recalculation", {"facts": {}}, "method", "exactly one"),
        ("recalculation", {"method": "94.5", "error_percent": -101}, "error_percent", "below -100"),
    ],
)
def test_bad_input_names_its_field_in_both_languages(kind, change, field, cause):
    with pytest.raises(Refusal, match=cause) as caught:
        calculate(kind, CASES[kind][0]["input"] | change)
    assert caught.value.field == field
    assert all(caught.value.text.render(language).startswith(field) for language in LANGUAGES)


def with_one_value_replaced(value, odd):
    yield odd
    if isinstance(value, dict):
        for name in list(value)[:7]:
            yield from ({**value, name: changed} for changed in with_one_value_replaced(value[name], odd))
    elif isinstance(value, list) and value:
        yield from ([changed, *value[1:]] for changed in with_one_value_replaced(value[0], odd))


@pytest.mark.parametrize("kind", CASES)
def test_any_odd_value_gives_an_answer_or_a_refusal(kind):
    oddities = [
        None,
        False,
        0,
        -1,
        10**12,
        "1e-12",
        "",
        [],
        {},
        "2000-01",
        "2095-12",
        "2000-01-01",
        "2095-12-31",
    ]
    outcomes = set()
    for case in CASES[kind]:
        for odd in oddities:
            for data in with_one_value_replaced(case["input"], odd):
                try:
                    outcomes.add(bool(json.dumps(calculate(kind, data)["explanation"])))
                except Refusal as refusal:
                    outcomes.add(not refusal.text.render("hy"))
    assert outcomes == {True, False}


def test_the_largest_inputs_are_still_exact():
    answer = calculate(
        "estimate",
        {
            "method": "profile",
            "month": "2026-02",
            "history": {"2026-01": 10**12},
            "weights": ["3e-12", *[10**12] * 11],
        },
    )
    assert answer["kwh"] == "3" * 36 + ".333"


def test_may_carries_nothing_in():
    answer = calc("net-metering", month="2026-05", surplus={"day": 70}, members=[{"import_day": 10}])
    assert answer["members"] == [{"payable_day": "10", "payable_night": "0"}]
    assert "70 kWh belongs to last year’s payout" in answer["explanation"]


def test_a_monthly_settlement_is_priced_and_dated():
    members = [{"import_day": 10, "export_day": 40}]
    answer = calc(
        "net-metering", month="2026-09", members=members, monthly_settlement=True, surplus_price="20"
    )
    assert (answer["settled_kwh"], answer["payout"]) == ("30", {"amount": "600.00", "pay_by": "2026-12-01"})


@pytest.mark.parametrize("kind", CALCULATIONS)
def test_the_manual_lists_every_field(kind):
    manual = (Path(__file__).parents[2] / "docs" / "rules.md").read_text()
    schema = CALCULATIONS[kind].model.model_json_schema()
    fields = {field for part in (schema, *schema.get("$defs", {}).values()) for field in part["properties"]}
    assert [name for name in (kind, *fields) if f"`{name}`" not in manual] == []
