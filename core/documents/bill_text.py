"""A bill as plain text. It is written from the PDF's own draft, so the two cannot differ."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from core.documents.draft import Draft
from core.documents.parts import BLANK, Cell, Part, Table
from locales import Language, Text

_UNITS = {"document.kwh", "document.column.rate", "document.column.amount"}


def bill_text(draft: Draft, language: Language) -> str:
    return "\n\n".join(
        "\n".join(line.render(language) if isinstance(line, Text) else line for line in paragraph)
        for paragraph in _paragraphs(draft)
    )


def _paragraphs(draft: Draft) -> Iterator[Sequence[Cell]]:
    data: Mapping[str, Any] = draft.data
    yield [draft.title, data["subtitle"]]
    yield [_named(*fact) for fact in data["customer"]]
    yield [_named(data["pay"]["label"], data["pay"]["amount"]), *data["pay"]["notes"]]
    if ways := data.get("ways"):
        # The QR code is only in the PDF.
        lines = [line for line in ways["lines"] if getattr(line, "key", "") != "paying.qr.caption"]
        links = [_named(each["name"], each["url"]) if each["name"] else each["url"] for each in ways["links"]]
        yield [ways["title"], *lines, *links]
    yield from (list(_part(part)) for part in data.values() if isinstance(part, Part))
    yield [data["explanation_title"]]
    yield from ([section.text] for section in data["sections"])
    yield [data["rights"]]


def _part(part: Part) -> Iterator[Cell]:
    yield part.title
    if table := part.table:
        yield from (_row(table, row) for row in (*table.rows, *([table.total] if table.total else [])))
    yield from part.lines
    if part.note:
        yield part.note


def _row(table: Table, row: Sequence[Cell]) -> Text:
    """Writes a row with each figure beside its column's name, since mail readers do not keep columns."""
    label = Text("document.list", items=[cell for cell in row[: table.words] if cell != BLANK])
    cells = list(zip(table.head, row, strict=True))[table.words :]
    figures = [_figure(name, cell) for name, cell in cells if cell not in ("", BLANK)]
    return Text("why.point", line=_named(label, Text("document.list", items=figures) if figures else BLANK))


def _figure(column: Cell, value: Cell) -> Text:
    is_unit = isinstance(column, Text) and column.key in _UNITS
    return Text("mail.bill.in_unit" if is_unit else "mail.bill.figure", name=column, value=value)


def _named(name: Cell, value: Cell) -> Text:
    return Text("mail.bill.named", name=name, value=value)
