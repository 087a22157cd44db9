"""What a cell cannot tell alone, and the rest of its file can. The file is read again only when asked."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from functools import cached_property
from itertools import islice

from core.imports.cells.dates import Order, orders_shown
from core.imports.cells.numbers import DecimalMark, marks_shown
from core.imports.files.sheet import Sheet
from locales import Text

_CHUNK = 10_000


class Conventions:
    def __init__(
        self,
        sheet: Sheet,
        *,
        header_row: int,
        dates: Sequence[int],
        units: Mapping[int, str | None],
        stated_mark: DecimalMark | None,
        note: Callable[[Text], None],
    ) -> None:
        """Prepares to learn how the sheet writes its dates and numbers.

        `dates` and `units` are by position, the latter of every column of numbers.
        """
        self._sheet, self._header_row, self._dates, self._units = sheet, header_row, dates, units
        self._stated_mark, self._note = stated_mark, note
        self._mark_noted = False
        self.first_serial_day = sheet.first_serial_day

    def date_order(self) -> Order | None:
        return self._order

    def decimal_mark(self, *, point_is_safe: bool) -> DecimalMark | None:
        """Returns the file's decimal mark, or None if it is in doubt.

        Where no number shows it, commas between the cells mean a point, if that is safe to assume.
        """
        marks = self._marks
        if not marks and point_is_safe and self._sheet.delimiter == ",":
            marks = {"point"}
        if len(marks) != 1:
            return None
        (mark,) = marks
        if not self._mark_noted:
            self._mark_noted = True
            self._note(Text(f"imports.note.mark.{mark}"))
        return mark

    @cached_property
    def orders(self) -> set[Order]:
        return orders_shown(cell for _, cells in self._cells(self._dates) for cell in cells)

    @cached_property
    def _order(self) -> Order | None:
        if len(self.orders) > 1:
            return None
        order: Order = "month_first" if "month_first" in self.orders else "day_first"
        self._note(Text(f"imports.note.order.{order if self.orders else 'assumed'}"))
        return order

    @cached_property
    def _marks(self) -> set[DecimalMark]:
        if self._stated_mark:
            return {self._stated_mark}
        found = self._cells(list(self._units))
        return marks_shown((position, self._units[position], cells) for position, cells in found)

    def _cells(self, positions: Sequence[int]) -> Iterator[tuple[int, set[str]]]:
        with closing(self._sheet.rows()) as rows:
            below = islice(rows, self._header_row, None)
            while chunk := list(islice(below, _CHUNK)):
                for position in positions:
                    yield position, {row[position] for row in chunk if position < len(row)}
