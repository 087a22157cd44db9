"""Every way in which a message can be read as a meter's registers. Choosing between them is not done here."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

from bot.parsing.spelling import lexicon, skeleton
from bot.parsing.vocabulary import COMMAND_WORDS, COURTESIES, FILLERS, REGISTER_WORDS, UNITS
from core.formats.folding import INNER_MARKS

Values = dict[str, Decimal]

_LABELS = lexicon(REGISTER_WORDS.items())
_UNITS = set(UNITS.skeletons())
_FILLERS = set(FILLERS.skeletons()).union(*(COMMAND_WORDS[name].skeletons() for name in COURTESIES))
_DISPLAY_CODES = {"0": "total", "1": "day", "2": "night"}
_TOKEN = re.compile(
    r"(?P<obis>(?<![0-9.,])[12]\.8\.[012](?![0-9]|[.,][0-9]))"
    r"|(?P<tariff>(?<![^\W\d_])[tтտ] ?[12](?![0-9]|[.,][0-9]{1,2}\b))"
    r"|(?P<digits>[0-9]+)"
    rf"|(?P<word>(?:[^\W0-9_]|[@{INNER_MARKS}])+)",
    re.IGNORECASE,
)
_DATE = re.compile(
    r"(?<![0-9])(?:[0-3]?[0-9]([./-])[01][0-9]\1 ?20[0-9]{2}|20[0-9]{2}-[01][0-9]-[0-3][0-9])(?![0-9])"
)
_NEGATIVE = re.compile(r"(?:^|[\s,;:=])[-−][0-9]|(?:^|\s)[.,][0-9]")
_DECIMAL_MARKS = {".", ",", "․"}
_GROUP_MARKS = {" ", "\xa0", "\u202f", "\u2009", "'", "’", *_DECIMAL_MARKS}
_MOST_DIGIT_GROUPS = 12
_LONGEST_DIGIT_GROUP = 12


@dataclass(frozen=True, slots=True)
class _Digits:
    text: str
    before: str | None  # what parts them from the digits before; None after a word or at the start


@dataclass(frozen=True, slots=True)
class WrittenReading:
    pieces: tuple[_Digits | str, ...]  # digits and register labels, in order
    only_a_reading: bool  # no word in it speaks of something else
    legible: bool

    @property
    def has_numbers(self) -> bool:
        return any(isinstance(piece, _Digits) for piece in self.pieces)

    @property
    def has_labels(self) -> bool:
        return any(isinstance(piece, str) for piece in self.pieces)

    @property
    def zone(self) -> str | None:
        """Returns day or night, where the message names just one of them."""
        named = {zone for zone in ("day", "night") if zone in self.pieces}
        return named.pop() if len(named) == 1 else None

    def ways(self, registers: Sequence[str], *, labelled: Sequence[str] = ()) -> list[Values]:
        """Returns every way to assign the message's numbers to registers.

        Numbers without a label fill `registers` in order; a label may also name one of `labelled`.
        """
        found: list[Values] = []
        for items in _numberings(self.pieces) if self.legible else ():
            values = _assigned(items, registers, labelled)
            if values and values not in found:
                found.append(values)
        return found


def parse_reading(text: str) -> WrittenReading:
    pieces: list[_Digits | str] = []
    only_a_reading = True
    # A date may be that of an older reading, and a sign may be a slip of any kind.
    legible = not _NEGATIVE.search(text) and not _DATE.search(text)
    digits_end: int | None = None
    for token in _TOKEN.finditer(text):
        if token["digits"]:
            pieces.append(_Digits(token[0], None if digits_end is None else text[digits_end : token.start()]))
            legible &= len(token[0]) <= _LONGEST_DIGIT_GROUP
        elif token["obis"]:
            pieces += ["export" if token[0][0] == "2" else "import", _DISPLAY_CODES[token[0][-1]]]
        elif token["tariff"]:
            pieces.append(_DISPLAY_CODES[token[0][-1]])
        elif (form := skeleton(token[0])) in _LABELS:
            pieces.append(_LABELS[form])
        elif form not in _UNITS:
            only_a_reading &= form in _FILLERS
            # A letter against a digit is a slip of the finger (12O45) or a multiplier (12k).
            touching = text[max(token.start() - 1, 0) : token.start()] + text[token.end() : token.end() + 1]
            legible &= token[0].isalpha() or not any(map(str.isnumeric, token[0]))
            legible &= not any(map(str.isdigit, touching))
        digits_end = token.end() if token["digits"] else None
    legible &= sum(isinstance(piece, _Digits) for piece in pieces) <= _MOST_DIGIT_GROUPS
    return WrittenReading(tuple(pieces), only_a_reading, legible)


def _numberings(pieces: Sequence[_Digits | str]) -> Iterator[list[Decimal | str]]:
    """Yields the labels and numbers, for each way of joining digit groups into numbers."""
    labels = next((at for at, piece in enumerate(pieces) if isinstance(piece, _Digits)), len(pieces))
    head: list[Decimal | str] = [piece for piece in pieces[:labels] if isinstance(piece, str)]
    if labels == len(pieces):
        yield head
        return
    for number, used in _first_numbers(pieces[labels:]):
        for rest in _numberings(pieces[labels + used :]):
            yield [*head, number, *rest]


def _first_numbers(pieces: Sequence[_Digits | str]) -> Iterator[tuple[Decimal, int]]:
    """Yields each number that the pieces can begin with, and how many of them it takes."""
    whole, mark = "", None
    for used, piece in enumerate(pieces):
        if isinstance(piece, str):
            return
        if used:
            if piece.before in _DECIMAL_MARKS and piece.before != mark and len(piece.text) <= 3:
                yield Decimal(f"{whole}.{piece.text}"), used + 1
            grouped = piece.before in _GROUP_MARKS and len(piece.text) == 3
            if not grouped or (piece.before != mark if mark else len(whole) > 3):
                return
            mark = piece.before
        whole += piece.text
        yield Decimal(whole), used + 1


def _assigned(items: list[Decimal | str], registers: Sequence[str], labelled: Sequence[str]) -> Values | None:
    # Unless it is asked for, the total is the one register of a single-zone meter, and of no use on another.
    if "total" in items and "total" not in registers:
        if "night" in (*registers, *labelled):
            return None
        items = ["day" if item == "total" else item for item in items]
    labels_follow = bool(items) and isinstance(items[0], Decimal) and isinstance(items[-1], str)
    named: Values = {}
    unnamed: list[tuple[bool, Decimal]] = []
    zones: list[str] = []
    # While only export registers are awaited, "day" means export day.
    exporting = bool(registers) and all(register.startswith("export") for register in registers)
    for item in reversed(items) if labels_follow else items:
        if isinstance(item, str):
            if item in ("export", "import"):
                exporting = item == "export"
            elif item not in zones:
                zones.append(item)
        elif not zones:
            unnamed.append((exporting, item))
        else:
            register = f"export_{zones.pop(0)}" if exporting else zones.pop(0)
            if register in named or register not in (*registers, *labelled):
                return None
            named[register] = item
    for is_export, number in reversed(unnamed) if labels_follow else unnamed:
        free = (
            name for name in registers if name not in named and (name.startswith("export") or not is_export)
        )
        if (unfilled := next(free, None)) is None:
            return None
        named[unfilled] = number
    return None if zones else named
