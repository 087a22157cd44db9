"""Writing rows in the formats that offices send. A cell is text, a number, a date, an `Error` or None."""

import io
import struct
import zipfile
from datetime import date
from xml.sax.saxutils import escape

import xlwt

_DAY_ZERO = date(1899, 12, 30)


class Error:
    """A cell that shows #N/A."""


class Padded(int):
    """A number that its format shows with seven digits."""


def zipped(parts):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return packed.getvalue()


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _filled(row):
    return [(column, cell) for column, cell in enumerate(row) if cell is not None]


def xls(*sheets):
    book, file = xlwt.Workbook(), io.BytesIO()
    styles = {date: xlwt.easyxf(num_format_str="dd.mm.yyyy"), Padded: xlwt.easyxf(num_format_str="0000000")}
    for place, rows in enumerate(sheets, 1):
        sheet = book.add_sheet(f"Лист{place}")
        for number, row in enumerate(rows):
            for column, cell in _filled(row):
                if cell is Error:
                    sheet.row(number).set_cell_error(column, 0x2A)
                else:
                    sheet.write(number, column, cell, styles.get(type(cell), xlwt.Style.default_style))
    book.save(file)
    return file.getvalue()


def xls_of_excel_95(rows, encoding):
    """With no code page, as 1C 7.7 saves it. Every cell is text."""

    def record(kind, body=b""):
        return struct.pack("<HH", kind, len(body)) + body

    def opening(sheet_at):
        sheet = record(0x85, struct.pack("<IHB", sheet_at, 0, 1) + b"1")
        return record(0x809, struct.pack("<4H", 0x500, 5, 0, 0)) + sheet + record(0x0A)

    cells = b"".join(
        record(0x204, struct.pack("<4H", number, column, 0, len(cell)) + cell.encode(encoding))
        for number, row in enumerate(rows)
        for column, cell in _filled(row)
    )
    return (
        opening(len(opening(0))) + record(0x809, struct.pack("<4H", 0x500, 0x10, 0, 0)) + cells + record(0x0A)
    )


def xlsb(rows):
    """`rows` may also be a mapping from row numbers."""

    def number(value):
        return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + number(value >> 7)

    def record(kind, body=b""):
        return number(kind) + number(len(body)) + body

    def text(value):
        return struct.pack("<I", len(value)) + value.encode("utf-16-le")

    def cell(column, value):
        place = struct.pack("<II", column, {date: 1, Padded: 2}.get(type(value), 0))
        if value is Error:
            return record(3, place + b"\x2a")
        if isinstance(value, str):
            return record(6, place + text(value))
        return record(
            5, place + struct.pack("<d", (value - _DAY_ZERO).days if isinstance(value, date) else value)
        )

    def links(*pairs):
        kind = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
        each = (f'<Relationship Id="{name}" Type="{kind}/{name}" Target="{part}"/>' for name, part in pairs)
        return f"<Relationships>{''.join(each)}</Relationships>"

    data = b"".join(
        record(0, struct.pack("<I", place) + bytes(13)) + b"".join(cell(*each) for each in _filled(row))
        for place, row in (rows.items() if isinstance(rows, dict) else enumerate(rows))
    )
    formats = (
        record(615, struct.pack("<I", 1)) + record(44, struct.pack("<H", 164) + text("0000000")) + record(616)
    )
    styles = b"".join(record(47, struct.pack("<HH", 0, each) + bytes(12)) for each in (0, 14, 164))
    sheet = record(156, struct.pack("<II", 0, 1) + text("worksheet") + text("Лист1"))
    return zipped(
        {
            "_rels/.rels": links(("officeDocument", "xl/workbook.bin")),
            "xl/workbook.bin": record(131)
            + record(143)
            + sheet
            + record(144)
            + record(157, bytes(26))
            + record(132),
            "xl/_rels/workbook.bin.rels": links(
                ("worksheet", "worksheets/sheet1.bin"), ("styles", "styles.bin")
            ),
            "xl/styles.bin": formats + record(617, struct.pack("<I", 3)) + styles + record(618),
            "xl/worksheets/sheet1.bin": record(129)
            + record(148, bytes(16))
            + record(145)
            + data
            + record(146),
        }
    )


def ods(*sheets, tail=""):
    def cell(value):
        if value is None:
            return "<table:table-cell/>"
        if value is Error:
            kind, shown = (
                'office:value-type="string" office:string-value="" calcext:value-type="error"',
                "#N/A",
            )
        elif isinstance(value, str):
            kind, shown = 'office:value-type="string"', escape(value)
        elif isinstance(value, date):
            kind, shown = f'office:value-type="date" office:date-value="{value}"', f"{value:%d.%m.%y}"
        else:
            kind = f'office:value-type="float" office:value="{value}"'
            shown = f"{value:07}" if isinstance(value, Padded) else round(value)
        return f"<table:table-cell {kind}><text:p>{shown}</text:p></table:table-cell>"

    tables = "".join(
        f'<table:table table:name="Sheet{place}">'
        + "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
        + f"{tail}</table:table>"
        for place, rows in enumerate(sheets, 1)
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"<office:document-content>{tables}</office:document-content>",
        }
    )


def excel_xml(rows, encoding="utf-8"):
    def cell(column, value):
        kind = {str: "String", date: "DateTime", type: "Error"}.get(type(value), "Number")
        shown = {"DateTime": f"{value}T00:00:00.000", "Error": "#N/A"}.get(kind, escape(str(value)))
        style = ' ss:StyleID="zeros"' if isinstance(value, Padded) else ""
        return f'<Cell ss:Index="{column + 1}"{style}><Data ss:Type="{kind}">{shown}</Data></Cell>'

    body = "".join(
        f'<Row ss:Index="{number}">{"".join(cell(*each) for each in _filled(row))}</Row>'
        for number, row in enumerate(rows, 1)
        if row
    )
    return (
        f'\n<?xml version="1.0" encoding="{encoding}"?><Workbook><Styles><Style ss:ID="zeros">'
        '<NumberFormat ss:Format="0000000"/></Style></Styles>'
        f'<Worksheet ss:Name="Лист1"><Table>{body}</Table></Worksheet></Workbook>'
    ).encode(encoding)


def html(rows, encoding="utf-8"):
    def cell(value):
        shown = "&nbsp;" if value is None else "#N/A" if value is Error else escape(str(value))
        return f"<td><font>{f'{value:07}' if isinstance(value, Padded) else shown}</font>"

    body = "".join(f"<tr>{''.join(map(cell, row))}" for row in rows)
    head = f'<head><meta charset="{encoding}"><style>td {{ color: red }}</style></head>'
    return f"<html>{head}<body><h1>Отчет</h1><table>{body}</table></body></html>".encode(encoding)


def dbf(fields, records, encoding="cp866", driver=0, deleted=()):
    """`fields` is as "LS:C7 SUMMA:N10", and each record a list of texts."""
    described = [
        (name, kind[0], int(kind[1:])) for name, kind in (each.split(":") for each in fields.split())
    ]
    lengths = 33 + 32 * len(described), 1 + sum(size for *_, size in described)
    content = struct.pack("<4BIHH17xB2x", 3, 126, 11, 5, len(records), *lengths, driver)
    for name, kind, size in described:
        content += struct.pack("<11sc4xB15x", name.encode(encoding), kind.encode(), size)
    content += b"\r"
    for place, record in enumerate(records):
        cells = (
            cell.encode(encoding).ljust(size) for cell, (*_, size) in zip(record, described, strict=True)
        )
        content += (b"*" if place in deleted else b" ") + b"".join(cells)
    return content + b"\x1a"
