import csv
import io
from decimal import Decimal

import pytest
from hypothesis import given, seed
from hypothesis import strategies as st

from api.console.fields import Fields
from core.formats.spreadsheets import csv_rows
from core.refusals import Refusal


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("01234,5", "1234.5"),
        ("1234.5", "1234.5"),
        (" 12 345 ", "12345"),
        ("−7,25", "-7.25"),
        ("0,125", "0.125"),
    ],
)
def test_numbers_are_read_as_people_write_them(written, meant):
    assert Fields([("day", written)]).number("day") == Decimal(meant)


@pytest.mark.parametrize(
    "written", ["12,345", "1200 450", "1e3", "NaN", "1,2,3", "١٢", "1_000", "9" * 40, ""]
)
def test_a_doubtful_number_is_refused_at_its_field(written):
    with pytest.raises(Refusal) as refused:
        Fields([("day", written)]).number("day")
    assert refused.value.field == "day"


@seed(4)
@given(st.lists(st.text("=+-@ \t\r\n;,\"'a1＝"), min_size=1, max_size=3), st.sampled_from(",;\t"))
def test_no_csv_cell_starts_a_formula_whichever_way_the_file_is_split(texts, delimiter):
    written = csv_rows([["first", *texts]]).decode()
    cells = [
        cell for row in csv.reader(io.StringIO(written, newline=""), delimiter=delimiter) for cell in row
    ]
    assert not any(cell.lstrip().startswith(tuple("=+-@＝")) for cell in cells)


def test_csv_leaves_numbers_and_ordinary_text_alone():
    assert csv_rows([[Decimal("-12.50"), "Երևան, 1-ին փ.", None]]).decode() == '-12.50,"Երևան, 1-ին փ.",\r\n'
