"""The ways in which a typed reading can be read, before the meter's history has a say."""

import re
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bot.parsing.readings import parse_reading

ONE, TWO, FOUR = ["day"], ["day", "night"], ["day", "night", "export_day", "export_night"]
seeded = settings(derandomize=True, max_examples=400, deadline=None, database=None)


def ways(text, registers):
    return sorted(
        " ".join(str(values.get(name, "-")) for name in registers)
        for values in parse_reading(text).ways(registers)
    )


@pytest.mark.parametrize(
    "text",
    [
        "12270 4510",
        "012270 004510",
        *(
            f"12270{separator}4510"
            for separator in [",", ", ", ".", ";", "/", "-", " - ", "\n", ":", "*", "՝", "+"]
        ),
        "12270 kWh 4510 kWh",
        "12270կՎտժ, 4510կվտ/ժ",
        "12270 кВт·ч и 4510 кВтч",
        "day 12270 night 4510",
        "Night: 4510, day: 12270.",
        "4510 night 12270 day",
        "12270 night 4510",
        "night/day 4510/12270",
        "ցերեկ 12270 գիշեր 4510",
        "գիշերայինը՝ 4510, ցերեկայինը՝ 12270։",
        "gisher 4510 cerek 12270",
        "tserek-12270 gisher-4510",
        "ночь 4510 день 12270",
        "T2 4510 T1 12270",
        "Т2=4510 Т1=12270",
        "t1-12270,t2-4510",
        "1.8.2 4510 1.8.1 12270",
        "d12270 n4510",
    ],
)
def test_day_and_night_in_every_form(text):
    assert ways(text, TWO) == ["12270 4510"]
    assert parse_reading(text).only_a_reading


@pytest.mark.parametrize("text", ["01234,5", "1234.5", "1234․5", "1 234,5", "1,234.5", "1.234,5 kWh"])
def test_tenths_stay_tenths(text):
    assert ways(text, ONE) == ["1234.5"]


def test_what_could_be_read_two_ways_is_not_settled_by_the_parser():
    assert ways("12 345", TWO) == ["12 345", "12345 -"]
    assert ways("12,345", ONE) == ["12.345", "12345"]
    assert ways("12 345", ONE) == ["12345"]


@pytest.mark.parametrize(
    "text",
    [
        "1200 4500 3000 2000",
        "day 1200 night 4500 export day 3000 export night 2000",
        "1200 4500 export 3000 2000",
        "1.8.1 1200 2.8.1 3000 1.8.2 4500 2.8.2 2000",
        "ցերեկ 1200 գիշեր 4500 արտահանում գիշեր 2000 ցերեկ 3000",
    ],
)
def test_export_follows_import(text):
    assert ways(text, FOUR) == ["1200 4500 3000 2000"]


@pytest.mark.parametrize(
    "text",
    [
        *("12O45 4510", "12k", "1e5", "-1200 4500", "1200 -4500", ".5", "1200² 4500", "١٢٠٠ 4500"),
        *("1200 4500 3000", "day 1200 day 1300", "export 1200", "01.05.2026 1200", "9" * 5000, "1 " * 500),
    ],
    ids=lambda text: text[:20],
)
def test_what_cannot_be_read_safely_is_not_read(text):
    assert ways(text, TWO) == []


def test_a_sentence_with_a_number_is_not_a_bare_reading():
    assert not parse_reading("I paid 5000 yesterday").only_a_reading


@st.composite
def written_numbers(draw):
    whole = draw(st.integers(0, 999_999))
    mark = draw(st.sampled_from(".,"))
    fraction = draw(st.sampled_from(["", "5", "07", "125"]))
    grouping = draw(st.sampled_from(["", " ", "\xa0", "," if mark == "." else "."]))
    digits = f"{whole:,}".replace(",", grouping) if grouping else f"{whole:0{draw(st.integers(1, 7))}}"
    unit = draw(st.sampled_from(["", " kWh", "կՎտժ"]))
    return Decimal(f"{whole}.{fraction or 0}"), digits + (mark + fraction if fraction else "") + unit


@seeded
@given(
    written_numbers(),
    written_numbers(),
    st.sampled_from([" ", ", ", ",", "/", "; ", "\n", "-"]),
    st.sampled_from(["{d}{s}{n}", "day {d}{s}night {n}", "T2: {n}{s}T1: {d}", "{n} գիշեր{s}{d} ցերեկ"]),
)
def test_a_written_reading_is_never_read_as_another_number(day, night, separator, form):
    """It is among the ways found, so where there is only one way, it is that one."""
    found = parse_reading(form.format(d=day[1], n=night[1], s=separator)).ways(TWO)
    assert {"day": day[0], "night": night[0]} in found


@seeded
@given(st.text(max_size=40) | st.text("0123456789 ,.-/Tdn", max_size=24))
def test_no_text_raises_or_yields_digits_that_were_not_written(text):
    digits = re.sub("[^0-9]", "", text)
    for values in parse_reading(text).ways(FOUR):
        for value in values.values():
            assert f"{value:f}".replace(".", "").lstrip("0") in digits
