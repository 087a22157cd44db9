"""Single cells: each is read as it was meant, or refused."""

from datetime import date, timedelta
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.imports.cells.dates import read_day, read_month
from core.imports.cells.numbers import read_number, read_plain_number
from core.imports.cells.words import YES_OR_NO, read_card, read_identifier, read_text
from core.refusals import Refusal

EPOCH = date(1899, 12, 30)
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=200)


def number(written, mark=None):
    wh = read_number(written, places=3, unit="energy", decimal_mark=lambda: mark)
    assert read_plain_number(written, 3) in (None, wh)
    return None if wh is None else Decimal(wh) / 1000


def day(written, order="day_first"):
    return read_day(written, order=lambda: order, first_serial_day=EPOCH.toordinal())


def month(written):
    return read_month(written, order=lambda: "day_first", first_serial_day=EPOCH.toordinal())


def outcome(read, written):
    try:
        return read(written)
    except Refusal as refusal:
        assert refusal.text.render("hy") != refusal.text.render("en")
        return Refusal


@pytest.mark.parametrize(
    ("read", "meant", "forms"),
    [
        (number, Decimal("1234.5"), "1234.5|01234,5|1 234,5|1\xa0234.50|1,234.5|1.234,5|1'234.5|1.2345E+03"),
        (number, Decimal("1234.5"), " 1234.5 kWh|1234,5կՎտժ|１２３４.５|+1234.500|1234.4999999999998"),
        (number, Decimal("0.125"), "0.125|0,125|.125"),
        (number, Decimal(1234567), "1,234,567|1.234.567|1 234 567"),
        (
            number,
            Refusal,
            "1,234|1.234|12 34|1,23,4|1.2345|1e999|NaN|inf|n/a|-|about 2|2²|½|12 MWh|1_000|#N/A",
        ),
        (number, Refusal, "1 2345|1,234 567|12.05.2026|0x10|(5)|5-|٣"),
        (
            day,
            date(2026, 11, 1),
            "2026-11-01|01.11.2026|1.11.26|01/11/2026|2026/11/1|20261101|46327|46327,75",
        ),
        (day, date(2026, 11, 1), "2026-11-01 23:59:59|01.11.2026 0:00|2026-10-31T21:00:00Z|01․11․2026թ․"),
        (
            day,
            date(2026, 11, 1),
            "1 Nov 2026|01-Nov-26|November 1, 2026|1 նոյեմբերի 2026 թ.|1 ноября 2026 г.",
        ),
        (
            day,
            Refusal,
            "31.11.2026|2026-13-01|01.11|2026-11|1200|01.11.1926|2026-11-01 25:00|soon|1 Nob 2026",
        ),
        (
            month,
            date(2025, 8, 1),
            "2025-08|2025-8|08.2025|202508|Aug-25|օգոստոս 2025|01.08.2025|8/1/2025|45870",
        ),
        (month, Refusal, "2025-13|15.08.2025|2025.1|2025|8"),
        (read_card, "1234567", '1234567|1234567.0|1234567,00|1.234567E+06|1 234 567|\'1234567|="1234567"'),
        (read_card, "0000001", "0000001| 0000001\u200b"),
        (read_card, Refusal, "1.23457E+11|Total|ԸՆԴԱՄԵՆԸ|---|#REF!"),
        (YES_OR_NO, "yes", "yes|YES.|Այո|да|TRUE|1|1.0"),
        (YES_OR_NO, Refusal, "maybe|-1|10|-|?"),
    ],
)
def test_written_forms(read, meant, forms):
    assert {form: outcome(read, form) for form in forms.split("|")} == dict.fromkeys(forms.split("|"), meant)


def test_what_the_file_shows_settles_only_what_a_cell_leaves_open():
    assert [number("1,234", "point"), number("1,234", "comma")] == [1234, Decimal("1.234")]
    assert number("12,5", "point") == number("12.5", "comma") == Decimal("12.5")
    assert [day("03/04/2026"), day("03/04/2026", "month_first")] == [date(2026, 4, 3), date(2026, 3, 4)]


_NEARLY_CELLS = st.lists(
    st.sampled_from(
        [*"0123456789.,-/ :+eE'\x1b\0", "000", "2026", "99", "Nov", "kWh", "T", "Z", "թ.", "²", "٣"]
    )
).map("".join)


@seeded
@given(st.text() | _NEARLY_CELLS)
def test_a_parser_raises_nothing_but_a_refusal(written):
    for read in (number, day, month, read_card, read_identifier, YES_OR_NO, lambda w: read_text(w, limit=50)):
        if isinstance(found := outcome(read, written), str):
            assert b"\0" not in found.encode()


@seeded
@given(st.text("0123456789., '-", max_size=12), st.sampled_from([None, "point", "comma"]))
def test_a_number_has_the_digits_that_were_written(written, mark):
    if (found := outcome(lambda text: number(text, mark), written)) not in (Refusal, None):
        digits = ["".join(filter(str.isdigit, text)).strip("0") for text in (f"{found:f}", written)]
        assert digits[0] == digits[1]
        assert (found < 0) == ("-" in written and digits[1] != "")


@seeded
@given(
    st.integers(0, 10**6) | st.integers(0, 10**12),
    st.integers(0, 3),
    st.sampled_from([(".", ""), (".", ","), (".", " "), (",", ""), (",", "."), (",", "\u202f")]),
)
def test_a_number_in_any_style_is_itself_or_is_refused(whole, places, style):
    value, (point, gap) = Decimal(whole).scaleb(-places), style
    written = f"{value:,f}".translate({ord("."): point, ord(","): gap})
    assert outcome(number, written) in (value, Refusal)
    assert number(written, "point" if point == "." else "comma") == value


@seeded
@given(st.dates(date(2000, 1, 1), date(2099, 12, 31)))
def test_a_date_in_any_style_is_itself(meant):
    styles = ("%Y-%m-%d", "%d.%m.%Y", "%d/%m/%y", "%Y%m%d", "%d %b %Y", "%Y-%m-%dT23:30")
    serial = str((meant - EPOCH) // timedelta(days=1))
    assert {day(written) for written in (serial, *map(meant.strftime, styles))} == {meant}


@seeded
@given(st.from_regex(r"\x1b?[0-9]{1,5}([.,][0-9]{0,4})?", fullmatch=True), st.sampled_from([0, 2, 3]))
def test_a_plain_number_needs_no_decimal_mark_and_is_read_as_any_other(written, places):
    if (plain := read_plain_number(written, places)) is not None:
        assert plain == read_number(written, places=places, unit=None, decimal_mark=lambda: None)
