import random
from datetime import date, timedelta

import pytest

from core.rules.errors import RuleError
from core.rules.metering import Reading, first_month, measure
from core.rules.months import Month


def readings(*rows, digits=5):
    """In the order entered: (day, registers, source, meter)."""

    def reading(number, day, values, source="distributor", meter=1):
        values = values if isinstance(values, tuple) else (values,)
        thousandths = [None if each is None else round(each * 1000) for each in (*values, None, None, None)]
        return Reading(number, meter, f"M{meter}", digits, date.fromisoformat(day), source, thousandths[:4])

    return [reading(number, *row) for number, row in enumerate(rows)]


def kwh(taken, month, registers=(0,), **card):
    month = Month.parse(month)
    wh = measure(taken, month.start, month.end, registers=registers, **card).wh
    return [wh[index] / 1000 for index in registers]


def cause(taken, month, registers=(0,), **card):
    with pytest.raises(RuleError) as held:
        kwh(taken, month, registers, **card)
    return held.value.code


@pytest.mark.parametrize("day", ["2026-04-30", "2026-05-01", "2026-05-03"])
def test_a_reading_from_the_last_day_to_the_third_closes_the_month(day):
    assert kwh(readings(("2026-04-01", 100), (day, 430)), "2026-04") == [330]


def test_a_reading_just_outside_the_window_does_not():
    assert kwh(readings(("2026-04-01", 100), ("2026-05-04", 430)), "2026-04") == [300]
    assert cause(readings(("2026-04-01", 100), ("2026-04-29", 430)), "2026-04") == "held.no_closing"


def test_the_distributor_beats_the_customer_and_the_last_entered_wins_whatever_its_date():
    rows = [
        ("2026-04-01", 0),
        ("2026-05-03", 230),
        ("2026-04-30", 210, "staff"),
        ("2026-05-03", 190, "customer"),
    ]
    assert kwh(readings(*rows), "2026-04") == [210]


def test_two_unread_months_are_shared_by_days_from_the_first_of_the_window():
    taken = readings(("2026-04-03", 1000), ("2026-05-31", 1500))
    assert [kwh(taken, month) for month in ("2026-04", "2026-05")] == [[246], [254]]


def test_interpolation_uses_the_nearest_readings_and_stays_between_them():
    assert kwh(readings(("2026-04-01", 0), ("2026-04-21", 100), ("2026-05-11", 301)), "2026-04") == [201]
    assert kwh(readings(("2026-04-01", 10.2), ("2026-06-01", 10.4)), "2026-04") == [0]


def test_a_register_rolls_over_also_inside_a_gap():
    assert kwh(readings(("2026-04-01", 99_900), ("2026-05-01", 200)), "2026-04") == [300]
    taken = readings(("2026-04-01", 99_900), ("2026-06-01", 510))
    assert [kwh(taken, month) for month in ("2026-04", "2026-05")] == [[300], [310]]


def test_a_lower_reading_is_no_rollover_if_nobody_could_use_that_much():
    assert cause(readings(("2026-04-01", 1500), ("2026-05-01", 1400)), "2026-04") == "held.lower_reading"
    taken = readings(("2026-04-01", 95_000), ("2026-05-01", 3000))
    assert kwh(taken, "2026-04") == [8000]
    assert cause(taken, "2026-04", max_w=10_000) == "held.lower_reading"


@pytest.mark.parametrize(
    ("changed", "expected"), [("2026-04-15", [[170], [200]]), ("2026-05-02", [[170], [200]])]
)
def test_a_changed_meter_adds_both_parts_also_inside_a_window(changed, expected):
    taken = readings(
        ("2026-04-01", 5000),
        (changed, 5120),
        (changed, 3, "distributor", 2),
        ("2026-05-03", 53, "distributor", 2),
        ("2026-06-01", 253, "distributor", 2),
    )
    assert [kwh(taken, month) for month in ("2026-04", "2026-05")] == expected


def test_a_changed_meter_without_its_last_reading_holds_the_bill():
    taken = readings(("2026-04-01", 5000), ("2026-04-15", 0, "staff", 2), ("2026-05-01", 50, "staff", 2))
    assert cause(taken, "2026-04") == "held.no_final"


def test_the_ratio_multiplies_and_losses_follow_the_zones():
    taken = readings(("2026-04-01", (10, 5)), ("2026-05-01", (25, 10)))
    assert kwh(taken, "2026-04", (0, 1), ratio=20_000, losses_wh=40_000) == [330, 110]
    assert kwh(taken, "2026-04", (0, 1), losses_wh=-50_000) == [0, 0]


def test_a_missing_register_holds_the_bill_until_any_reading_supplies_it():
    rows = [("2026-04-01", (0, 0, 0, 0)), ("2026-05-01", (100, 50))]
    assert cause(readings(*rows), "2026-04", (0, 1, 2, 3)) == "held.missing.export_day"
    rows.append(("2026-05-02", (105, 52, 300, 0), "customer"))
    assert kwh(readings(*rows), "2026-04", (0, 1, 2, 3)) == [100, 50, 300, 0]


def test_a_first_reading_inside_a_month_opens_that_month():
    taken = readings(("2026-04-15", 10), ("2026-05-01", 90))
    assert first_month(taken) == Month(2026, 4)
    assert kwh(taken, "2026-04") == [80]
    assert cause(taken, "2026-03") == "held.no_opening"
    assert first_month(readings(("2026-04-30", 10))) == Month(2026, 5)


def test_an_estimated_reading_gives_way_to_a_lower_real_one():
    rows = [("2026-04-01", 0), ("2026-05-01", 400, "estimate")]
    assert kwh(readings(*rows), "2026-04") == [400]
    assert kwh(readings(*rows, ("2026-06-01", 122)), "2026-04") == [60]


@pytest.mark.parametrize("seed", range(60))
def test_months_tile_whatever_the_dates_and_meters(seed):
    chance = random.Random(seed)
    day, meter, shown, used = date(2025, 1, 1), 1, chance.randrange(10_000), 0
    rows = [(str(day), shown)]
    while day < date(2026, 1, 1):
        days = chance.choice([1, 1, 2, 5, 14, 30, 70])
        day = min(day + timedelta(days), date(2026, 1, 1))
        advance = chance.randrange(20 * days)
        shown, used = (shown + advance) % 10_000, used + advance
        rows.append((str(day), shown, "distributor", meter))
        if chance.random() < 0.15:
            meter, shown = meter + 1, chance.randrange(10_000)
            rows.append((str(day), shown, "distributor", meter))
    if rows[1][0] <= "2025-01-03":  # A later reading in the first window is the opening one.
        rows[0] = ("2024-12-01", rows[0][1])
    taken = readings(*rows, digits=4)
    assert sum(kwh(taken, str(month))[0] for month in first_month(taken).until(Month(2026, 1))) == used
