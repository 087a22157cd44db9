"""Choosing the sheets to read: the one with the header, and those on which its records go on."""

import re
from collections.abc import Sequence
from dataclasses import replace

from core.imports.cells.dates import is_month_name
from core.imports.cells.words import word_key
from core.imports.files.sheet import Sheet
from core.imports.header import FIGURE, Header, Matcher
from core.refusals import Refusal
from locales import Text

_PAGE_WORDS = re.compile(
    r"sheet|page|part|table|cont\w*|лист|стр\w*|часть|таблица|продолж\w*|թերթ|էջ|մաս|շարունակ\w*"
)
_SET_APART = re.compile(
    r"copy|\bold|backup|draft|archiv|cancel|reject|refund|return|error|fail|sample|example|копи|стар|черновик|архив|"
    r"отмен|отклон|возврат|ошиб|пример|образец|պատճեն|\bհին|սևագիր|չեղարկ|մերժ|վերադարձ|սխալ|օրինակ",
    re.I,
)


def likeliest_header(sheets: Sequence[Sheet], matcher: Matcher, wanted: Sequence[str]) -> Header | None:
    return max(_headers(sheets, matcher, wanted), key=_merit, default=None)


def headers_to_read(
    sheets: Sequence[Sheet], matcher: Matcher, wanted: Sequence[str], notes: list[Text]
) -> list[Header]:
    """Returns a header for each sheet to read, in their order. `wanted` names the sheets, if any."""
    found = _headers(sheets, matcher, wanted)
    if not found:
        raise matcher.no_header()
    main = max(found, key=_merit)
    matcher.check(main)
    if main.sheet.name is None or len(sheets) == 1:
        return [main]
    chosen, doubtful, others = list[Header](), list[Header](), list[Header]()
    for each in found:
        headed = not each.missing and each.recognised and (each.plain or not main.plain or bool(wanted))
        if each is main:
            chosen.append(main)
        elif headed and not each.records:
            continue
        elif headed:
            matcher.check(each)
            alike = each.positions.keys() == main.positions.keys()
            (chosen if alike and (wanted or _named_alike(main, each)) else doubtful).append(each)
        elif (continued := _continued(main, each)) is None:
            (doubtful if wanted else others).append(each)
        elif wanted or (_follows(main, continued) and not _SET_APART.search(each.sheet.name or "")):
            chosen.append(continued)
        else:
            (others if main.plain else doubtful).append(each)
    if not wanted and _overlap(chosen):
        if main.plain and all(each.row < each.top for each in chosen if each is not main):
            chosen, others = [main], [*others, *(each for each in chosen if each is not main)]
        else:
            doubtful += [each for each in chosen if each is not main]
    if doubtful:
        rivals = {each.sheet.name for each in (*chosen, *doubtful)}
        names = [each.name for each in sheets if each.name in rivals]
        if wanted:
            raise Refusal(Text("layouts.sheets.unlike", sheets=names), field="sheet")
        raise Refusal(Text("imports.file.several_sheets", sheets=names, first=names[0]), field="file")
    notes += [Text("imports.note.sheet", name=each.sheet.name) for each in chosen]
    if others:
        notes.append(Text("layouts.sheets.left_out", sheets=[each.sheet.name for each in others]))
    return chosen


def _merit(header: Header) -> tuple[object, ...]:
    return header.merit[:3], bool(header.records), header.plain, header.merit[3:]


def _headers(sheets: Sequence[Sheet], matcher: Matcher, wanted: Sequence[str]) -> list[Header]:
    named = {each.name: each for each in sheets if each.name is not None}
    chosen = []
    for name in wanted:
        alike = (sheet for each, sheet in named.items() if each.strip().casefold() == name.strip().casefold())
        by_place = {str(place): each for place, each in enumerate(named.values(), 1)}
        if (sheet := named.get(name) or next(alike, None) or by_place.get(name)) is None:
            wrong = Text("layouts.stated.no_such_sheet", name=name, sheets=list(named) or ["—"])
            raise Refusal(wrong, field="sheet")
        chosen.append(sheet)
    return [header for each in sheets if (each in chosen or not wanted) and (header := matcher.best_in(each))]


def _named_alike(one: Header, other: Header) -> bool:
    """Tells whether two sheets' names differ only as pages or months do. "Paid" and "Refused" do not."""

    def words(header: Header) -> set[str]:
        found = re.findall(r"[^\W\d_]+", (header.sheet.name or "").lower())
        return {
            word_key(each) for each in found if not _PAGE_WORDS.fullmatch(each) and not is_month_name(each)
        }

    apart = bool(_SET_APART.search(one.sheet.name or "")) != bool(_SET_APART.search(other.sheet.name or ""))
    return not apart and (words(one) == words(other) or not words(other))


def _shape(row: Sequence[str], position: int) -> str:
    if not (cell := row[position] if position < len(row) else ""):
        return ""
    if re.match(r"[0-9]{1,4}([-./])[0-9]{1,2}\1[0-9]{2}", cell):
        return "date"
    return "figure" if FIGURE.fullmatch(cell) else "text"


def _continued(main: Header, other: Header) -> Header | None:
    """Returns the main header over another sheet, if any of that sheet's rows could stand under it."""
    continued = replace(main, sheet=other.sheet, top=1, row=0, window=other.window)
    filled = [each for each in set(main.positions.values()) if all(_shape(row, each) for row in main.records)]
    shapes = {each: {_shape(row, each) for row in main.records} for each in filled}
    fitting = (all(_shape(row, each) in shapes[each] for each in filled) for row in continued.records)
    return continued if main.records and len(filled) > 1 and any(fitting) else None


def _follows(main: Header, continued: Header) -> bool:
    """Tells a sheet that goes on with the records from a list of something else that has figures too."""
    rows, width = continued.records, len(main.cells)
    first = next(row for row in continued.window if sum(map(bool, row)) > 1)
    if first is not rows[0] or any(any(row[width:]) for row in rows):
        return False
    if (card := main.positions.get("card")) is not None and width < 4:
        lengths = set(map(len, main.sample(card)))
        return _named_alike(main, continued) and any(len(each) in lengths for each in continued.sample(card))
    return True


def _overlap(headers: Sequence[Header]) -> bool:
    """Tells whether a sheet repeats the first records of another, as a copy would."""
    seen = set[tuple[str, ...]]()
    for header in headers:
        places = [position for _, position in sorted(header.positions.items())]
        own = {tuple(row[each] if each < len(row) else "" for each in places) for row in header.records}
        if own & seen:
            return True
        seen |= own
    return False
