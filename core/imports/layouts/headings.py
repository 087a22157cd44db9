"""Which columns a heading could mean, in any of three languages and whatever the order of its words."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from core.imports.cells.numbers import UNITS
from core.imports.cells.words import word_key
from core.imports.columns import Column
from core.imports.layouts.layout import Layout

ANY_UNIT = "|".join(UNITS[name] for name in ("price", "energy", "power"))
LONGEST_HEADING = 80
# Only these may follow a heading: "day (MWh)" must not pass for "day".
_REMARK = re.compile(rf"[ ,_(\[]+(?:{ANY_UNIT}|(?:yyyy|dd|mm)[-./ymd]+|yes/no|այո/ոչ)[)\] *]*$", re.I)
_ASIDE = re.compile(
    rf"(?<![^\W_])(?:(?:в |in |ՀՀ )?(?:{ANY_UNIT}|драмах|դրամով|др)|дд\.мм\.г+|"
    r"(?:на |առ |on )?[0-9]{2}\.[0-9]{2}\.[0-9]{2,4}(?: ?[гթ]\b)?)(?![^\W_])",
    re.I,
)
_NUMBER_SIGN = re.compile("no|nr|n|num|number|номер|ном|համար[ը]?")
_ENDING = re.compile(r"(?<=\w{3})(?:ого|[иы][йехя]|ая|о[ей]|ов|[аяыиуеь]|ներ|[իը])$")
# Headings over a group of columns that are not the ones to read, whatever the columns are called.
_OTHER_GROUP = re.compile(
    r"prev|last|open|start|consum|usage|used|export|fee|commission|benefic|mwh|пред|прошл|начал|стар|расход|"
    r"потреблен|разни|отдач|комисс|получател|начисл|мвт|նախորդ|սկզբ|ծախս|սպառում|սպառվ|տարբեր|արտահան|առաք|"
    r"միջնորդ|ստացող|մվտ",
    re.I,
)
_LOOSELY, _BY_ONE_ROW = 1000, 2000


class Claim(NamedTuple):
    """A column that a heading could mean. The lowest rank is the best."""

    column: str
    rank: int
    own: bool  # it is one of the column's own headings, and not only a likely one


class Vocabulary:
    def __init__(self, columns: Sequence[Column], layout: Layout) -> None:
        self._idle = re.compile(layout.idle)
        self._own: dict[str, Claim] = {}
        self._likely: dict[str, list[Claim]] = {}
        for column in (*columns, *layout.parts):
            likely = [each.strip() for each in layout.likely.get(column.name, "").split(",") if each]
            own_rank = likely.index("*") + 1 if "*" in likely else 0
            ranked = list(enumerate(likely, 1))
            for heading in filter(word_key, (column.name, *column.also.split(","))):
                if column not in layout.parts:
                    self._own[word_key(heading)] = Claim(column.name, own_rank, True)
                ranked.append((own_rank, heading))
            for rank, heading in ranked:
                for key in {word_key(heading), self._loose_key(heading)} - {""}:
                    self._likely.setdefault(key, []).append(Claim(column.name, rank, False))

    def claims(self, stack: Sequence[str]) -> list[Claim]:
        """Returns what a column could be, given its headings from the top row down."""
        if len(stack) < 2:
            return list(self._claims(stack[0])) if stack else []
        claims = [each._replace(own=False) for each in self._claims(" ".join(stack))]
        if not claims and not _OTHER_GROUP.search(stack[0]):
            claims = [Claim(each.column, each.rank + _BY_ONE_ROW, False) for each in self.claims(stack[1:])]
        return claims

    def _claims(self, heading: str) -> Iterator[Claim]:
        heading = heading.strip()[:LONGEST_HEADING]
        if own := self._own.get(word_key(heading)) or self._own.get(word_key(_REMARK.sub("", heading))):
            yield own
        bare = _ASIDE.sub(" ", heading)
        found = [*self._likely.get(word_key(bare), ()), *self._likely.get(self._loose_key(bare), ())]
        if not found and not own:
            loosely = self._likely.get(self._loose_key(bare, idle=True), ())
            found = [each._replace(rank=each.rank + _LOOSELY) for each in loosely]
        yield from found

    def _loose_key(self, heading: str, *, idle: bool = False) -> str:
        """Returns a key that ignores the words' order and endings and, with `idle`, idle words."""
        words = re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", re.sub("[№#]", " no ", heading)).lower())
        kept = (each for each in words if not (idle and self._idle.fullmatch(each)))
        stems = ("no" if _NUMBER_SIGN.fullmatch(each) else word_key(_ENDING.sub("", each)) for each in kept)
        return " ".join(sorted(stems))
