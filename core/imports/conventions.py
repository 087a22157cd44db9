"""What a cell cannot tell alone, and the rest of its file can. The file is read again only when asked."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from datetime import date
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING

from core.imports.cells.dates import Order, months_or_days, orders_shown
from core.imports.cells.numbers import DecimalMark, marks_shown
from core.imports.stated import Stated
from core.refusals import Refusal
from locales import Text

if TYPE_CHECKING:
    from core.imports.columns import Column
    from core.imports.header import Header

_CHUNK = 10_000
_CARDS_FOLLOWED = 1000
_FIRSTS_IN_A_SERIES, _OF_ONE_CARD = 3, 5


class Unsettled(Refusal):
    """Raised when no cell is at fault, but the whole file can be read in two ways."""


class Conventions:
    def __init__(
        self,
        headers: Sequence["Header"],
        columns: Sequence["Column"],
        stated: Stated,
        today: date,
        note: Callable[[Text], None],
    ) -> None:
        """Prepares to learn how the sheets under these headers write their dates and numbers."""
        self._headers, self._stated, self._today, self._note = headers, stated, today, note
        present = [each for each in columns if each.name in headers[0].positions]
        self._dates = [each.name for each in present if each.is_dated]
        self._units = {each.name: each.unit for each in present if each.is_numeric}
        self._noted, self._some_dates = set[str](), set[str]()
        self.first_serial_day = headers[0].sheet.first_serial_day

    def note_once(self, text: Text) -> None:
        if text.key not in self._noted:
            self._noted.add(text.key)
            self._note(text)

    def date_order(self) -> Order | None:
        return self._order

    def decimal_mark(self, *, point_is_safe: bool) -> DecimalMark | None:
        """Returns the file's decimal mark, or None if it is in doubt.

        Where no number shows it, commas between the cells mean a point, if that is safe to assume.
        """
        marks = self._marks
        if not marks and point_is_safe and self._headers[0].sheet.delimiter == ",":
            marks = {"point"}
        if len(marks) != 1:
            return None
        (mark,) = marks
        self.note_once(Text(f"imports.note.mark.{mark}"))
        return mark

    @cached_property
    def orders(self) -> set[Order]:
        if self._stated.date_order:
            return {"day_first" if self._stated.date_order == "dmy" else "month_first"}
        return orders_shown(self._written_dates())

    def _written_dates(self) -> Iterator[str]:
        for _, cells in self._cells(self._dates):
            if len(self._some_dates) < _CHUNK:
                self._some_dates |= cells
            yield from cells

    @cached_property
    def _order(self) -> Order | None:
        if len(self.orders) > 1:
            return None
        if not self.orders:
            self._refuse_months_as_days()
        order: Order = "month_first" if "month_first" in self.orders else "day_first"
        if not self._stated.date_order:
            self._note(Text(f"imports.note.order.{order if self.orders else 'assumed'}"))
        return order

    def _refuse_months_as_days(self) -> None:
        """Refuses dates that are a few days of one month when read day first, and a date a month otherwise.

        One day's file for the start of a month looks so too, but then no card comes day after day.
        """
        series = months_or_days(self._some_dates)
        if len(set(series.values())) < 2 or max(series.values()) > self._today:
            return
        firsts = min(series.values()).day == 1
        if not (firsts and len(set(series.values())) >= _FIRSTS_IN_A_SERIES):
            is_read = "day" in self._units
            if self._most_dates_of_a_card(series) < (2 if firsts and is_read else _OF_ONE_CARD):
                return
        first, last = min(series, key=series.__getitem__), max(series, key=series.__getitem__)
        raise Unsettled(Text("layouts.dates.two_orders", first=first, last=last), field="date_order")

    def _most_dates_of_a_card(self, series: dict[str, date]) -> int:
        dates: dict[str, set[date]] = {}
        for header, chunk in self._chunks():
            card = header.positions.get("card", header.positions.get("meter"))
            day = header.positions[self._dates[0]]
            if card is None:
                return 0
            for row in (each for each in chunk if max(card, day) < len(each) and each[day] in series):
                if row[card] in dates or len(dates) < _CARDS_FOLLOWED:
                    dates.setdefault(row[card], set()).add(series[row[day]])
        return max(map(len, dates.values()), default=0)

    @cached_property
    def _marks(self) -> set[DecimalMark]:
        if self._stated.decimal_mark:
            return {self._stated.decimal_mark}
        names = list(self._units)
        return marks_shown(
            (names.index(name), self._units[name], cells) for name, cells in self._cells(names)
        )

    def _cells(self, names: Sequence[str]) -> Iterator[tuple[str, set[str]]]:
        for header, chunk in self._chunks():
            for name in names:
                position = header.positions[name]
                yield name, {row[position] for row in chunk if position < len(row)}

    def _chunks(self) -> Iterator[tuple["Header", list[list[str]]]]:
        for header in self._headers:
            with closing(header.sheet.rows()) as rows:
                below = islice(rows, header.row, None)
                while chunk := list(islice(below, _CHUNK)):
                    yield header, chunk
