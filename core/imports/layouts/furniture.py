"""Rows among the records that are none: repeated headers, column numbers, totals and signatures."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, Literal

from core.formats.folding import cleaned
from core.imports.cells.words import is_total_label, word_key
from core.imports.columns import Column, Day, Number, Words
from core.imports.header import FIGURE, Header, is_numbering
from core.imports.layouts.headings import ANY_UNIT
from locales import Text

# `bare` is a row of figures alone, which is a total only if they are the sums of other rows.
Sort = Literal["nothing", "total", "bare", "line"]

_UNIT_CELL = re.compile(rf"[(\[]?(?:{ANY_UNIT}|[-–—#%]|[ymd]+[-./][-./ymd]+|text|date|units?|)[)\]]?", re.I)
_SIGNATURE = re.compile(
    r"[:՝]$|формировани|выгрузк|прописью|բառերով|ձևավորման|^(?:тел|հեռ|tel)\b|"
    r"_{3}|бухгалтер|\bбух\.|директор|исполнител|\bисп\.|подпис|\bм\. ?п\b|руководител|начальник|ответственн|"
    r"составил|проверил|сдал\b|принял\b|кассир|операционист|контрол[её]р|управляющ|сформирован|страница|"
    r"հաշվապահ|տնօրեն|ստորագր|կատարող|\bկ[.․] ?տ\b|ղեկավար|կառավարիչ|կազմեց|կազմող|ստուգեց|գանձապահ|"
    r"պատասխանատու|\bպետ\b|\bէջ\b|accountant|director|manager|"
    r"signature|signed|(?:prepared|checked|approved) by|"
    r"generated|printed|\bpage\b",
    re.I,
)
# Figures that a statement gives beside its total, and that are not the sum of its rows.
_OTHER_FIGURE = re.compile(
    r"(?:(?:входящ|исходящ|начальн|конечн)\w+ )?(?:остаток|сальдо)|оборот|количество|кол-во|"
    r"(?:итого|всего)\W+(?:комисси|к перечислению|удержано)|(?:\w+ )?մնացորդ|շրջանառություն|(?:\w+ )?քանակ|"
    r"ընդամենը\W+միջնորդ|(?:opening|closing) balance|turnover|number of|count\b|total (?:fee|commission)",
    re.I,
)
_BALANCE = re.compile(
    r"(?:входящ|исходящ|начальн|конечн)\w+ (?:остаток|сальдо)|(?:остаток|сальдо) на (?:начало|конец)|обороты|"
    r"(?:սկզբնական|վերջնական) մնացորդ|շրջանառություն|(?:opening|closing) balance",
    re.I,
)
_FEE = re.compile(r"комисси|к перечислению|միջնորդավճար|commission|fees?\b", re.I)
_COUNT = re.compile(
    r"платежей|записей|строк|документов|операций|վճարում|տող|գործարք|payments|records|rows", re.I
)
# A register's last line may be an equals sign with the count of its rows, and then its sums.
_TRAILER = re.compile("=[0-9]+")
_PAYMENTS = r"(?:платеж|оплат|операци|транзакци|перевод|վճար|գործարք|փոխանցում|payment|transaction)\w*"
_NOT_PAID = re.compile(
    r"(?:(?:отмен[её]|отклон[её]|возвращ[её]|сторнирова|аннулирова|не ?провед[её]|не ?исполне)нн\w+|"
    r"չեղարկված|մերժված|վերադարձված|չկատարված|cancell?ed|rejected|declined|failed|refunded|returned|reversed)"
    rf" {_PAYMENTS}|(?:^|реестр |список )(?:возврат(?:ы|ов)?|отмены?|сторно|վերադարձներ|refunds|reversals)\b",
    re.I,
)
# "Without cancelled payments" and "Cancelled payments: 0" head no list of them.
_HEADS_NONE = re.compile(
    r"\b(?:без|кроме|исключ\w+|առանց|բացի|բացառ\w+|without|exclud\w+|except|нет|չկան?|none|no|not)\b|"
    r"[:՝] ?[0-9][0-9 .,]*$",
    re.I,
)
_DATE = re.compile(r"[0-9]{1,4}([-./])[0-9]{1,2}\1[0-9]{2,4}(?:[ T][0-9:]+)?")
_SAYS_IF_PAID = ("status", "reverses", "direction", "debit")
_OF_A_CUSTOMER = ("card", "meter", "purpose")


def is_identifier(cell: str) -> bool:
    """Tells a card or a reference from words and dates."""
    worded = " " in cell and re.search(r"[^\W\d]{3}", cell)
    return bool(re.search("[0-9]", cell)) and not worded and not _DATE.fullmatch(cell)


class Furniture:
    """Sorts the rows that cannot be read, or whose `key` column does not hold a number."""

    def __init__(self, header: Header, columns: Sequence[Column], above: Sequence[list[str]]) -> None:
        self._header = header
        self._columns = [each for each in columns if each.name in header.positions]
        names = [each.name for each in self._columns]
        self.key = next((name for name in _OF_A_CUSTOMER if name in names), names[0])
        if "start" in names:  # An outage is known by its reference, and may have no card.
            self.key = names[0]
        self._echoes = {_trimmed(row) for row in above}
        self._headings = {
            row[header.positions[self.key]] for row in above[-1:] if header.positions[self.key] < len(row)
        }
        self._cards_are_numbers = not header.plain and any(
            map(is_identifier, header.sample(header.positions[self.key]))
        )
        self._has_figures = any(each.required and isinstance(each.holds, Number) for each in self._columns)

    def sort_of(self, number: int, row: list[str], values: Mapping[str, Any], *, sound: bool) -> Sort | None:
        """Returns what a row is, or None for a record, good or bad. `values` has the cells that were read."""
        cells = [" ".join(cleaned(cell).split()) for cell in row]
        own = {each.name: cells[self._header.positions[each.name]] for each in self._columns}
        key, filled = own[self.key], [cell for cell in cells if cell]
        if (
            not any(map(word_key, filled))
            or _trimmed(cells) in self._echoes
            or (key and key in self._headings)
        ):
            return "nothing"
        if not sound and (
            is_numbering(cells) or (number == self._header.row + 1 and all(map(_UNIT_CELL.fullmatch, cells)))
        ):
            return "nothing"
        if not sound and _TRAILER.fullmatch(filled[0]):
            return "line"
        first = next(cell for cell in filled if word_key(cell) or "___" in cell)
        figures = {
            each.name for each in self._columns if isinstance(each.holds, Number) and each.name in values
        }
        naming = [own[name] for name in ("reference", self.key) if name in own and name != "purpose"]
        labels = [
            cell
            for cell in filled
            if is_total_label(cell) and not (self.key == "purpose" and _has_a_number(cell))
        ]
        # Beside its label, a total may give the count of its rows.
        counted = (
            not sound and first in labels and all(len(each) < 5 for each in naming if is_identifier(each))
        )
        if any(map(is_identifier, naming)) and not counted:
            return None
        # A payment's purpose may begin with such a word too, as in "Остаток долга".
        if any(map(_BALANCE.match, (first, key))) or (
            not sound and (_OTHER_FIGURE.match(first) or (_FEE.match(first) and not values.get("date")))
        ):
            return "line"
        if labels and (not sound or key in labels or not key or first in labels):
            only_a_count = (
                _COUNT.search(labels[0]) and len(filled) == 2 and re.fullmatch("[0-9]{1,2}", filled[1])
            )
            return "line" if only_a_count else "total"
        if self.key not in _OF_A_CUSTOMER:
            return "line" if _SIGNATURE.search(first) and not figures and not sound else None
        dated = [each.name for each in self._columns if isinstance(each.holds, Day) and each.name in values]
        if _SIGNATURE.search(first) and not (figures and dated) and (self._has_figures or len(filled) < 5):
            return "line"
        worded = any(
            own[each.name] for each in self._columns if isinstance(each.holds, Words) and each.name != "time"
        )
        if all(FIGURE.fullmatch(cell) or not word_key(cell) for cell in filled) and not worded:
            if figures:
                return "bare"
            if (
                not any(cell for name, cell in own.items() if name not in (*dated, "time"))
                and len(filled) < 4
            ):
                return "line"
        if sound and self._cards_are_numbers and not self._has_figures and len(filled) < 5:
            return "line"  # Words where a card belongs would make a card.
        if sound or figures:
            return None
        if len(filled) == 1 and (first != own.get("name") or cells[0] == first):
            return "line" if _is_a_remark(first) else None
        return "line" if self._has_figures and not re.search("[0-9]", "".join(filled)) else None

    def warning_in(self, row: Sequence[str]) -> Text | None:
        """Returns why no record may follow a row that is none: they would be misread, or were not paid."""
        header, cells = self._header, [" ".join(cleaned(cell).split()) for cell in row]
        headings, keys = [word_key(cell) for cell in header.cells], [word_key(cell) for cell in cells]
        known = {position for position, key in enumerate(keys) if key and key in headings}
        read = known.intersection(header.positions.values())
        if len(known) > 1 and any(keys[each] != headings[each] for each in read):
            return Text("layouts.row.other_header")
        line = " ".join(filter(None, cells))
        if "amount" not in header.positions or not header.positions.keys().isdisjoint(_SAYS_IF_PAID):
            return None
        if not known and _NOT_PAID.search(line) and not _HEADS_NONE.search(line):
            return Text("layouts.row.not_paid", words=line[:100])
        return None


def heads_payments(row: Sequence[str]) -> bool:
    return bool(re.search(_PAYMENTS, " ".join(row), re.I))


def _trimmed(cells: Sequence[str]) -> tuple[str, ...]:
    return tuple(filter(None, cells))


def _has_a_number(cell: str) -> bool:
    return bool(re.search(r"(?<![0-9.,])[0-9]{5,}(?![0-9.,])", cell))


def _is_a_remark(cell: str) -> bool:
    """Tells words from a record that has all gone into one cell."""
    bare = _DATE.sub("", cell)
    return not bare or not (
        re.search(r"[;|,][0-9]|[0-9][;|]|^[0-9]", bare)
        or len(re.findall("[0-9]+", bare)) > 2
        or _has_a_number(bare)
    )
