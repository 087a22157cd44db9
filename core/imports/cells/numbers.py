"""Numbers as offices write them. Only `1,234` and `1.234` can be read in two ways."""

import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Literal

from core.imports.cells.words import plain_forms, refusal
from core.imports.files.sheet import EXACT
from core.refusals import Refusal
from locales import Text

DecimalMark = Literal["point", "comma"]

UNITS = {
    "money": r"amd|֏|դրամ|դր\.?|драм|drams?",
    "energy": r"kwh|կվտ[ ·/*.]?ժ\.?|квт[ ·/*.]?ч\.?",
    "power": r"kw|կվտ|квт",
}
UNITS["price"] = rf"(?:{UNITS['money']})(?: ?/ ?(?:{UNITS['energy']}))?"

_LONGEST = 60
_ZERO_ENDED_NEEDED = 5
_SIGN = str.maketrans("−–’", "--'")
_BESIDE = {name: re.compile(rf"^(?:{unit}) ?| ?(?:{unit})$", re.I) for name, unit in UNITS.items()}
_FOREIGN_CURRENCY = re.compile(
    r"[$€₽£₾¥]|usd|eur[os]*|ru[br]|gbp|gel|chf|dollars?|руб|долл|евро|դոլար|եվրո|ռուբլի", re.I
)
_TWO_WAYS = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_PLAIN_FRACTION = re.compile(rf"(?:{EXACT}(?!.*,))?([0-9]{{1,15}})[.,]([0-9]+)")
_FORM = (
    r"(?P<sign>[-+]?)(?=[{point}]?[0-9])"
    r"(?P<whole>[0-9]*|[1-9][0-9]{{0,2}}(?P<gap>[ '{other}])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*)"
    r"(?:[{point}](?P<fraction>[0-9]*))?(?P<exponent>[eE][-+]?[0-9]{{1,2}})?"
)
_FORMS: dict[DecimalMark, re.Pattern[str]] = {
    "point": re.compile(_FORM.format(point=".", other=",")),
    "comma": re.compile(_FORM.format(point=",", other=".")),
}
# A sum of binary floats is off in its 16th digit: 0.30000000000000004.
_FLOAT_DIGITS, _FLOAT_ERROR = 15, Decimal("1e-6")


def read_plain_number(written: str, places: int) -> int | None:
    """Does what `read_number` does, but quickly, for bare digits that can be read in only one way.

    Returns None for any other cell.
    """
    if written.isdecimal():
        return int(written + "0" * places) if written.isascii() and len(written) < _LONGEST else None
    if plain := _PLAIN_FRACTION.fullmatch(written):
        whole, fraction = plain.groups()
        if len(fraction) <= places and not (len(fraction) == 3 and _TWO_WAYS.fullmatch(written)):
            return int(whole + fraction.ljust(places, "0"))
    return None


def read_number(
    written: str, *, places: int, unit: str | None, decimal_mark: Callable[[], DecimalMark | None]
) -> int | None:
    """Parses a cell as a number, in units of the last of `places`.

    `decimal_mark` is asked only when the cell does not show its own.
    """
    if (text := _bare(written, unit)) is None:
        return None
    marks = _marks_that_fit(text)
    if not marks:
        if unit == "money" and (foreign := _FOREIGN_CURRENCY.search(text)):
            raise Refusal(Text("imports.cell.foreign_currency", currency=foreign[0]))
        raise refusal("imports.cell.not_a_number", written)
    mark = marks[0]
    if _TWO_WAYS.fullmatch(text) and not written.startswith(EXACT):
        if (settled := decimal_mark()) is None:
            whole, rest = re.split("[.,]", text)
            fraction = f"{whole}.{rest}".rstrip("0").rstrip(".") if rest.endswith("0") else f"{whole}.{rest}0"
            raise refusal("imports.cell.two_ways", text, whole=whole + rest, fraction=fraction)
        mark = settled
    form = _FORMS[mark].fullmatch(text)
    assert form
    whole = re.sub(r"\D", "", form["whole"])
    number = Decimal(f"{form['sign']}{whole or 0}.{form['fraction'] or 0}{form['exponent'] or ''}")
    numerator, denominator = number.as_integer_ratio()
    scaled, rest = divmod(numerator * int(10**places), denominator)
    if not rest:
        return scaled
    if len(number.as_tuple().digits) >= _FLOAT_DIGITS > number.adjusted() + places + 3:
        nearest = round(number, places)
        if abs(number - nearest) < _FLOAT_ERROR:
            return int(nearest.scaleb(places))
    raise (
        Refusal(Text("books.too_precise", count=places))
        if places
        else refusal("imports.cell.not_whole", text)
    )


def marks_shown(columns: Iterable[tuple[int, str | None, Iterable[str]]]) -> set[DecimalMark]:
    """Returns the decimal marks that a file's cells prove.

    Each run of cells comes with its column and unit.

    Thousands also show by their zeros: whoever writes 98,500 for 98.5 does not write 400 for 400,000.
    """
    shown, ungrouped = set[DecimalMark](), False
    with_whole_numbers = set[int]()
    zero_ended: dict[tuple[int, str], set[str]] = {}
    for column, unit, cells in columns:
        for written in cells:
            try:
                text = written if written.isdecimal() else _bare(written, unit) or ""
            except Refusal:
                continue
            if text.isdecimal():
                ungrouped |= len(text) > 3
                if text.strip("0"):
                    with_whole_numbers.add(column)
            elif written.startswith(EXACT):
                continue
            elif _TWO_WAYS.fullmatch(text):
                found = zero_ended.setdefault((column, text[-4]), set())
                if text.endswith("0") and len(found) < _ZERO_ENDED_NEEDED:
                    found.add(text)
            elif len(marks := _marks_that_fit(text)) == 1:
                shown.add(marks[0])
    if shown or ungrouped:
        return shown
    return {
        "point" if separator == "," else "comma"
        for (column, separator), found in zero_ended.items()
        if column in with_whole_numbers and len(found) == _ZERO_ENDED_NEEDED
    }


def _bare(written: str, unit: str | None) -> str | None:
    if not (text := plain_forms(written).translate(_SIGN)):
        return None
    return _BESIDE[unit].sub("", text, count=1) if unit else text


def _marks_that_fit(text: str) -> list[DecimalMark]:
    return [mark for mark, form in _FORMS.items() if len(text) < _LONGEST and form.fullmatch(text)]
