"""What a file's sender says of it, where the file cannot show that by itself."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from core.imports.cells.numbers import DecimalMark
from core.imports.files.encodings import LegacyEncoding
from core.refusals import Refusal
from locales import Text

DateOrder = Literal["dmy", "mdy"]


@dataclass(frozen=True)
class Stated:
    """`columns` gives headings by column name. A heading may also be given by its place, as `#3`."""

    decimal_mark: DecimalMark | None = None
    encoding: LegacyEncoding | None = None
    date_order: DateOrder | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    ignored: Sequence[str] = ()
    sheets: Sequence[str] = ()


def stated_columns(pairs: Iterable[str]) -> dict[str, str]:
    """Reads pairs such as `card=Лицевой счет`."""
    columns: dict[str, str] = {}
    for pair in pairs:
        name, _, heading = (each.strip() for each in pair.partition("="))
        if not name or not heading or columns.setdefault(name.lower(), heading) != heading:
            raise Refusal(Text("layouts.stated.not_a_pair", value=pair), field="column")
    return columns
