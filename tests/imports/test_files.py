"""Files as offices save them. No database is needed to tell what one says."""

import io
import zipfile
from datetime import date, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from core.imports import table
from core.imports.files import packages
from core.refusals import Refusal
from tests.imports.office import faults, said, understood, workbook

CLEAN = "card,date,day,night\n0000001,2026-03-01,1234.5,400\n0000002,2026-04-13,98000,\n"
MEANT = [["0000001", "2026-03-01", "1234.5", "400"], ["0000002", "2026-04-13", "98000", ""]]
HEADER, BODY = CLEAN.split("\n", 1)
CELLS = [
    HEADER.split(","),
    ["0000001", date(2026, 3, 1), 1234.5, 400],
    ["0000002", datetime.fromisoformat("2026-04-13T09:00"), 98000],
]
# Քարտ;Անուն;Հասցե and 1;Արամ;Երևան, in ArmSCII-8
ARMSCII = (
    b"\xf8\xb3\xf1\xef;\xb2\xdd\xe1\xf5\xdd;\xd0\xb3\xeb\xf3\xbb\n1;\xb2\xf1\xb3\xd9;\xba\xf1\xa8\xb3\xdd\n"
)


def refusal_of(folder, content, kind="readings"):
    with pytest.raises(Refusal) as raised:
        understood(folder, kind, content)
    assert raised.value.text.render("hy")
    return raised.value.text.key.rpartition(".")[2]


def repacked(content, change):
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(packed, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if "worksheets" in name else old.read(name))
    return packed.getvalue()


def show_with_zeros(book):
    for cell in book.active["A"][1:]:
        cell.value, cell.number_format = int(cell.value), "0000000"


ORDINARY = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "windows line ends": CLEAN.replace("\n", "\r\n"),
    "old mac line ends": CLEAN.replace("\n", "\r").encode(),
    "no last line end": CLEAN.strip(),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces after commas": CLEAN.replace(",", ", "),
    "trailing commas": CLEAN.replace("\n", ",\n"),
    "empty last cell left out": CLEAN.replace(",\n", "\n"),
    "a dash for nothing": CLEAN.replace(",\n", ",-\n"),
    "sep line": "sep=^\n" + CLEAN.replace(",", "^"),
    "titles and empty rows": f"Readings, March\n\ndate:,2026-05-01\n{HEADER}\n,,,\n  \n{BODY}\n\n",
    "units, a repeated header and a total": f"{HEADER}\n,,kWh,kWh\n{BODY}{HEADER}\nTotal,,99234.5,400\n",
    "headings as words": f"Card No.,Reading date,Day (kWh), NIGHT \n{BODY}",
    "armenian office": "Ցուցմունքներ\nՔարտի համար;Ամսաթիվ;Ցերեկ, կՎտժ;ԳԻՇԵՐ\n"
    "0000001;01.03.2026;1 234,5;400\n0000002;13.04.2026 9:00;98 000;\nԸնդամենը;;99 234,5;400\n",
    "other order": "night,x,day,date,card\n400,a,1234.5,2026-03-01,0000001\n,b,98000,2026-04-13,0000002\n",
    "american office": f'{HEADER}\n0000001,3/1/2026,"1,234.5",400\n0000002,4/13/2026,"98,000",\n',
    "thousands points": "card;date;day;night\n0000001;46082;1.234,5;400\n0000002;46125;98.000;\n",
    "xlsx": workbook(CELLS),
    "xlsx under a cover and a title": workbook([["Notes"]], [["Readings"], [], *CELLS]),
    "xlsx of an old mac": workbook(CELLS, adjust=lambda book: setattr(book, "epoch", CALENDAR_MAC_1904)),
    "xlsx that shows zeros": workbook(CELLS, adjust=show_with_zeros),
}


@pytest.mark.parametrize("name", ORDINARY)
def test_an_ordinary_file_says_what_the_clean_one_says(tmp_path, name):
    report = understood(tmp_path, "readings", ORDINARY[name])
    assert (faults(report), report.sample) == ([], MEANT)


def test_the_two_old_encodings_are_told_apart_by_their_words(tmp_path):
    armenian = understood(tmp_path, "accounts", ARMSCII)
    assert (armenian.sample, said(armenian)) == ([["1", "Արամ", "Երևան"]], "The text was read as ArmSCII-8.")
    for name in ("Арам Петросян", "ЗАО ЕРЕВАНСКИЙ ЗАВОД"):
        assert understood(tmp_path, "accounts", f"card,name\n1,{name}\n".encode("cp1251")).sample == [
            ["1", name]
        ]


def test_a_workbook_typed_in_an_armscii_font_is_armenian(tmp_path):
    rows = [line.split(";") for line in ARMSCII.decode("latin-1").splitlines()]
    report = understood(tmp_path, "accounts", workbook([*rows, [2, "André", "«12»"]]))
    assert report.sample == [["1", "Արամ", "Երևան"], ["2", "André", "«12»"]]


def test_an_encoding_that_the_words_do_not_show_must_be_stated(tmp_path):
    initial = "card,name\n1,Я\n".encode("cp1251")
    assert refusal_of(tmp_path, initial, "accounts") == "unknown_encoding"
    assert understood(tmp_path, "accounts", initial, encoding="windows-1251").sample == [["1", "Я"]]
    assert refusal_of(tmp_path, "card,name\n1,André\n".encode("cp1252"), "accounts") == "unknown_encoding"


@pytest.mark.parametrize(
    ("dates", "first", "told"),
    [
        ("03/04/2026", "2026-04-03", "does not show"),
        ("03/04/2026 13/04/2026", "2026-04-03", "read day first"),
        ("03/04/2026 04/13/2026", "2026-03-04", "month first"),
        ("11/2/2025 12/1/2025 1/3/2026 2/1/2026", "2025-11-02", "month first"),
        ("2/11/2025 1/12/2025 3/1/2026 1/2/2026", "2025-11-02", "read day first"),
        ("1/10/2026 2/10/2026 3/10/2026 4/10/2026", "2026-10-01", "read day first"),
    ],
)
def test_a_date_is_day_first_unless_the_file_shows_otherwise(tmp_path, dates, first, told):
    report = understood(
        tmp_path, "readings", "card,date,day\n" + "".join(f"1,{each},5\n" for each in dates.split())
    )
    assert report.sample[0][1] == first
    assert told in said(report)


def test_the_last_row_of_a_long_file_settles_the_first(tmp_path):
    rows = "1;03/04/2026;1,250\n" + "1;2026-01-01;5\n" * 11_000 + "1;04/13/2026;7,5\n"
    assert understood(tmp_path, "readings", f"card;date;day\n{rows}").sample[0] == ["1", "2026-03-04", "1.25"]


@pytest.mark.parametrize(
    ("delimiter", "cells", "first"),
    [
        (";", "1,250", None),
        (";", "1.250 1200", None),
        (";", "1,250 7,5 7.5", None),
        (";", "1,250 7.5", "1250"),
        (",", "1.250", "1.25"),
        (",", "1,250", None),
        (",", "1.250 1.360 1.470 1.580 1.690 980", "1250"),
        (",", "1.250 1.360 1.470 1.580 1.690 980 1200", "1.25"),
    ],
)
def test_three_digits_after_a_mark_need_the_files_word(tmp_path, delimiter, cells, first):
    text = "card|date|day\n" + "".join(f'1|2026-01-01|"{each}"\n' for each in cells.split())
    content = text.replace("|", delimiter)
    report = understood(tmp_path, "readings", content)
    assert faults(report) == ([] if first else [(2, "day", "two_ways")])
    assert not first or report.sample[0][2] == first
    assert understood(tmp_path, "readings", content, decimal_mark="comma").problem_count == 0


def test_a_workbooks_own_fraction_is_never_thousands(tmp_path):
    report = understood(tmp_path, "readings", workbook([CELLS[0], [1, "2026-03-01", 1.25, 98.125]]))
    assert report.sample == [["1", "2026-03-01", "1.25", "98.125"]]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (f"{CLEAN}3,2026-03-01,1234,5,400\n", [(4, None, "too_wide")]),
        (f"{CLEAN}3,2026-03-01,1234,5,\n", [(4, None, "too_wide")]),
        (f"{CLEAN}3,2026-03-01,12", [(4, None, "cut_off")]),
        (
            f"{CLEAN}\n,soon,-4,\n",
            [(5, "card", "empty"), (5, "date", "not_a_date"), (5, "day", "out_of_range")],
        ),
        (f"3,2026-03-01,5,\n{CLEAN}", [(1, None, "above_header")]),
        (f"{CLEAN}*,2026-03-01,5,\n", [(4, "card", "not_a_card")]),
        (
            f"{HEADER}\n1,13/04/2026,5,\n1,04/13/2026,5,\n",
            [(2, "date", "both_orders"), (3, "date", "both_orders")],
        ),
        (workbook([*CELLS, [], [3, "2026-03-01", 5, "#N/A"]]), [(5, "night", "spreadsheet_error")]),
        (workbook([*CELLS, [3, "2026-03-01", 5, "=C2+1"]]), [(4, "night", "spreadsheet_error")]),
        (workbook([*CELLS, [3, "2026-03-01", date(2026, 5, 12)]]), [(4, "day", "not_a_number")]),
        (workbook([*CELLS, [12345678901234567, "2026-03-01", 5]]), [(4, "card", "lost_digits")]),
    ],
    ids=lambda value: value[0][2] if isinstance(value, list) else "",
)
def test_a_bad_row_is_named_with_its_column_and_cause(tmp_path, content, expected):
    assert faults(understood(tmp_path, "readings", content)) == expected


UNREADABLE = [
    ("empty", b""),
    ("no_header", BODY),
    ("missing_columns", "card,date\n1,2026-03-01\n"),
    ("missing_columns", CLEAN.replace("day", "day (MWh)")),
    ("misspelt_column", CLEAN.replace("night", "nigth")),
    ("misspelt_column", CLEAN.replace("night", "night (MWh)")),
    ("column_twice", CLEAN.replace("night", "ցերեկ")),
    ("open_quote", CLEAN.replace(",400", ',"400')),
    ("damaged_text", "Ցուցմունքներ\n".encode() + CLEAN.encode() + b"\xe9"),
    ("damaged_text", CLEAN.encode("utf-16")[:-1]),
    ("other_format", b"\xd0\xcf\x11\xe0 an old workbook"),
    ("several_sheets", workbook(CELLS, CELLS)),
    ("damaged_workbook", workbook(CELLS)[:-100]),
    ("damaged_workbook", repacked(workbook(CELLS), lambda xml: xml[:-50])),
    ("damaged_workbook", repacked(workbook(CELLS), lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml)),
    ("line_too_long", b"x" * 2**21),
]


@pytest.mark.parametrize(("cause", "content"), UNREADABLE, ids=[cause for cause, _ in UNREADABLE])
def test_a_file_that_cannot_be_read_says_why(tmp_path, cause, content):
    assert refusal_of(tmp_path, content) == cause


def test_payments_with_no_header_are_not_asked_for_a_reference(tmp_path):
    with pytest.raises(Refusal) as refused:
        understood(tmp_path, "payments", "1,2026-03-01,500\n2,2026-03-01,700\n")
    assert "must name these columns: card, date, amount." in refused.value.text.render("en")


def test_a_cell_may_hold_line_breaks_and_commas(tmp_path):
    report = understood(
        tmp_path, "accounts", 'card,name,address\n1,"""Ա"" ՍՊԸ","Երևան,\nՕրինակի 1, բն. 2, մուտք 3"\n'
    )
    assert report.sample == [["1", '"Ա" ՍՊԸ', "Երևան, Օրինակի 1, բն. 2, մուտք 3"]]


def test_rows_and_unpacked_size_have_limits(tmp_path, monkeypatch):
    monkeypatch.setattr(table, "MAX_ROWS", 2)
    assert understood(tmp_path, "readings", CLEAN).rows == 2
    assert refusal_of(tmp_path, CLEAN + BODY) == "too_many_rows"
    monkeypatch.setattr(packages, "MAX_UNPACKED_BYTES", 100_000)
    assert understood(tmp_path, "readings", workbook(CELLS)).rows == 2
    assert refusal_of(tmp_path, workbook([*CELLS, *[[5]] * 5000])) == "unpacks_too_large"


def damaged(content, edits):
    for place, length, inserted in edits:
        start = place % len(content)
        content = content[:start] + inserted + content[start + length :] or b" "
    return content


@settings(derandomize=True, database=None, deadline=None, max_examples=250)
@given(
    st.sampled_from([*ORDINARY, "the sheet's xml"]),
    st.lists(
        st.tuples(
            st.integers(0, 9999),
            st.integers(0, 3),
            st.binary(max_size=2) | st.sampled_from(list(map(str.encode, '",;\n9-'))),
        ),
        min_size=1,
        max_size=4,
    ),
)
def test_a_damaged_file_is_read_or_refused_and_never_crashes(tmp_path_factory, name, edits):
    if name in ORDINARY:
        original = ORDINARY[name]
        content = damaged(original if isinstance(original, bytes) else original.encode(), edits)
    else:
        content = repacked(ORDINARY["xlsx"], lambda xml: damaged(xml, edits))
    try:
        report = understood(tmp_path_factory.getbasetemp(), "readings", content)
    except Refusal as refusal:
        assert refusal.text.render("hy")
    else:
        assert len(faults(report)) == report.problem_count
        assert all(
            card and day and kwh
            for card, day, kwh in (
                [row[report.columns.index(n)] for n in ("card", "date", "day")] for row in report.sample
            )
        )
