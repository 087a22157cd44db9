"""Every format gives the same rows, keeps a spreadsheet's errors, and is refused when damaged or bloated."""

import io
import quopri
import random
from datetime import date

import pytest
from python_calamine import CalamineWorkbook

from core.imports.files import packages, xlsx
from core.imports.files.opening import ways_to_read
from core.imports.files.sheet import EXACT
from core.refusals import Refusal
from tests.imports import formats
from tests.imports.formats import Error, Padded, dbf, unzipped, zipped
from tests.imports.office import faults, said, understood, workbook

ROWS = [
    [],
    [None, "Показания за март"],
    [None, "Лицевой счет", "Дата", "День", "Ночь"],
    [None, Padded(1), date(2026, 3, 1), 1234.5, 400],
    [None, "0000002", date(2026, 4, 13), 98000, None],
]
MEANT = [["0000001", "2026-03-01", "1234.5", "400"], ["0000002", "2026-04-13", "98000", ""]]
WRITERS = {
    "xls": formats.xls,
    "xlsb": formats.xlsb,
    "ods": formats.ods,
    "xml": formats.excel_xml,
    "xml in 1251": lambda rows: formats.excel_xml(rows, "windows-1251"),
    "html": formats.html,
    "html in 1251": lambda rows: formats.html(rows, "windows-1251"),
    "html in utf-16": lambda rows: formats.html(rows, "utf-16"),
    "web archive": lambda rows: (
        b"MIME-Version: 1.0\nContent-Type: text/html\n"
        + b"Content-Transfer-Encoding: quoted-printable\n\n"
        + quopri.encodestring(formats.html(rows))
    ),
}
DBF = dbf(
    "LS:C7 DATA:D8 T1:N9 T2:N9", [["0000001", "20260301", "1234.500", "400"], ["9", "", "", ""]], deleted=[1]
)
PEOPLE = [["Лицевой счет", "ФИО"], ["1", "Петросян Арам"], ["2", "ЗАО ЕРЕВАНСКИЙ ЗАВОД"]]
BOOK = unzipped(workbook([["card", "date", "day"], ["1", date(2026, 3, 1), 5000]]))
SHEET = "xl/worksheets/sheet1.xml"


def cause_of(folder, content, kind="readings"):
    with pytest.raises(Refusal) as raised:
        understood(folder, kind, content)
    assert raised.value.text.render("hy")
    return raised.value.text.key.rpartition(".")[2]


def edited(part, old, new):
    assert old in BOOK[part]
    return zipped(BOOK | {part: BOOK[part].replace(old, new)})


@pytest.mark.parametrize("name", WRITERS)
def test_a_format_keeps_values_zeros_row_numbers_and_errors(tmp_path, name):
    report = understood(tmp_path, "readings", WRITERS[name]([*ROWS, [None, "3", date(2026, 4, 1), 5, Error]]))
    assert (report.sample, faults(report)) == (MEANT, [(6, "night", "spreadsheet_error")])


@pytest.mark.parametrize("write", [workbook, formats.xls, formats.ods])
def test_a_workbook_reads_as_another_library_reads_it(tmp_path, write):
    chance = random.Random(1)
    makers = (
        lambda: None,
        lambda: chance.randrange(-(10**9), 10**9),
        lambda: chance.randrange(10**8) / 1000,
        lambda: date.fromordinal(chance.randrange(731_000, 750_000)),
        lambda: "".join(chance.choices("Աբ<&ЯюQ0,", k=8)),
    )
    content = write([["first", *(chance.choice(makers)() for _ in range(30)), "last"] for _ in range(120)])
    (path := tmp_path / "book").write_bytes(content)
    (sheet,), _ = ways_to_read(path, None)
    theirs = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0).to_python()
    assert [[cell.removeprefix(EXACT) for cell in row] for row in sheet.rows()] == [
        [str(cell).removesuffix(".0") for cell in row] for row in theirs
    ]


def test_an_xls_file_with_a_faulty_font_still_gives_its_values(tmp_path):
    content, font = formats.xls(ROWS), b"\x31\x00\x15\x00"
    spoilt = content.replace(font, b"\x92\x00\x15\x00", 1)  # It now passes for a palette of the wrong size.
    assert spoilt != content
    assert understood(tmp_path, "readings", spoilt).sample == [["1", *MEANT[0][1:]], MEANT[1]]


def test_a_dbf_table_has_exact_numbers_and_no_deleted_records(tmp_path):
    assert understood(tmp_path, "readings", DBF).sample == MEANT[:1]
    assert cause_of(tmp_path, DBF[:-20]) == "cut_short"


@pytest.mark.parametrize("encoding", ["cp866", "cp1251", "utf-8"])
def test_the_words_tell_the_encoding_whatever_the_file_declares(tmp_path, encoding):
    files = [
        "\n".join(map(";".join, PEOPLE)).encode(encoding),
        dbf("LS:C7 FIO:C50", PEOPLE[1:], encoding, driver=0x26),
        *([formats.xls_of_excel_95(PEOPLE, encoding)] if encoding != "utf-8" else []),
    ]
    for content in files:
        assert understood(tmp_path, "accounts", content).sample == PEOPLE[1:]


@pytest.mark.parametrize("name", ["Иванов Иван", "ПЕТРОСЯН АРАМ", "Саркисян Анна", "Ян Ли"])
def test_one_name_tells_cp866_from_windows_1251(tmp_path, name):
    for encoding, told in (("cp866", "CP866"), ("cp1251", "Windows-1251")):
        report = understood(tmp_path, "accounts", f"card,name\n1,{name}\n".encode(encoding))
        assert (report.sample, told in said(report)) == ([["1", name]], True)


def test_html_cells_keep_their_columns_under_spans(tmp_path):
    page = """<table><tr><td><table>
        <tr><th rowspan=2>Л/с<th rowspan=2>Дата<th colspan=2>Показания</tr><tr><th>день<th>ночь</tr>
        <tr><td x:num="1">0000001<td>01.03.2026<td x:num="1234.5">1 235<td>400</tr></table></table>"""
    assert understood(tmp_path, "readings", page).sample == MEANT[:1]
    assert cause_of(tmp_path, page[:-25]) == "cut_short"


def elsewhere():
    moved = {
        name.replace("xl/workbook", "xl/book").replace("/workbook.xml.", "/book.xml."): BOOK[name]
        for name in BOOK
    }
    return zipped(
        {
            name.replace("xl/", "data/"): each.replace(b"xl/workbook", b"xl/book").replace(b"xl/", b"data/")
            for name, each in moved.items()
        }
    )


ODD_WORKBOOKS = {
    "another case": zipped(
        {name.replace("shared", "Shared").replace("sheet1", "Sheet1"): BOOK[name] for name in BOOK}
    ),
    "backslashes": zipped({name.replace("/", "\\"): BOOK[name] for name in BOOK}),
    "found through its links": elsewhere(),
    "a value and inline text": edited(SHEET, b"<v>5000</v>", b"<v>5000</v><is><t>5000</t></is>"),
    "inline text and a value": edited(
        SHEET, b't="n"><v>5000</v>', b't="inlineStr"><v>0</v><is><t>5000</t></is>'
    ),
    "a million empty rows": edited(
        SHEET, b"</sheetData>", b'<row><c s="0"/></row>' * 1_000_000 + b"</sheetData>"
    ),
    "styles without end": edited("xl/styles.xml", b"</cellXfs>", b"</cellXfs>" + b"<dxf/>" * 2_000_000),
}


@pytest.mark.parametrize("name", ODD_WORKBOOKS)
def test_a_workbook_is_read_however_its_program_packed_it(tmp_path, name):
    assert understood(tmp_path, "readings", ODD_WORKBOOKS[name]).sample == [["1", "2026-03-01", "5000"]]


def test_a_bloated_workbook_is_refused_and_a_far_record_is_not_lost(tmp_path, monkeypatch):
    far = b"<row/>" * 40_000 + b"<row><c><v>2</v></c><c><v>46082</v></c><c><v>7</v></c></row></sheetData>"
    assert understood(tmp_path, "readings", edited(SHEET, b"</sheetData>", far)).rows == 2
    monkeypatch.setattr(xlsx, "_LONGEST_BLANK", 30_000)
    monkeypatch.setattr(packages, "_MOST_LISTED", 1000)
    repeated = '<table:table-row table:number-rows-repeated="1000000"><table:table-cell{}</table:table-row>'
    for content in (
        edited(SHEET, b"</sheetData>", far),
        edited("xl/styles.xml", b"</cellXfs>", b"<xf/>" * 50_000 + b"</cellXfs>"),
        formats.xlsb({0: ["card"], 1_000_000: [*[None] * 16_000, 1]}),
        formats.ods(ROWS, tail=repeated.format("><text:p>1</text:p></table:table-cell>")),
    ):
        assert cause_of(tmp_path, content) == "bloated"
    blank = repeated.format(' table:number-columns-repeated="16384"/>')
    assert understood(tmp_path, "readings", formats.ods(ROWS, tail=blank)).sample == MEANT


@pytest.mark.parametrize("name", ["xls", "xlsb", "ods", "xml", "html", "dbf"])
def test_a_damaged_file_of_any_format_is_read_or_refused(tmp_path, name):
    chance, whole = random.Random(name), DBF if name == "dbf" else WRITERS[name](ROWS)

    def spoilt(content):
        at = chance.randrange(len(content))
        return content[:at] + chance.randbytes(2) + (content[at + 2 :] if chance.random() < 0.8 else b"")

    refused = 0
    for _ in range(30):
        if whole.startswith(b"PK"):
            part = chance.choice(sorted(parts := unzipped(whole)))
            content = zipped(parts | {part: spoilt(parts[part])})
        else:
            content = spoilt(whole)
        try:
            refused += bool(faults(understood(tmp_path, "readings", content)))
        except Refusal as refusal:
            refused += bool(refusal.text.render("hy"))
    assert refused
