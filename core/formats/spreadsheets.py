"""Writing CSV that a spreadsheet opens with its Armenian intact and runs none of."""

import csv
import io
import re
from collections.abc import Iterable

from core.formats.json_values import plain

BYTE_ORDER_MARK = "\ufeff".encode()  # Without it Excel does not take a file for UTF-8.

# Excel set up for Armenia splits at semicolons, and then takes no notice of our quotes, so a cell can also
# begin in the middle of a text.
_BEFORE_A_FORMULA = re.compile(r"""(?:^|(?<=[;\t\r\n]))(?=(?:[^\S\t\r\n]|")*[=+\-@＝＋－＠])""")


def csv_rows(rows: Iterable[Iterable[object]]) -> bytes:
    """Writes rows as CSV that is safe to open in a spreadsheet.

    Numbers stay numbers. Text that could start a formula gets an apostrophe before it.
    """
    written = io.StringIO()
    csv.writer(written).writerows([_cell(value) for value in row] for row in rows)
    return written.getvalue().encode()


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return _BEFORE_A_FORMULA.sub("'", value) if isinstance(value, str) else plain(value)
