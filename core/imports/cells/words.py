"""Cells that hold text, an identifier or one of a few words."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from decimal import Decimal

from core.formats.folding import cleaned, fold
from core.formats.spreadsheets import without_guards
from core.refusals import Refusal
from locales import Text

_SHOWN = 40
_LONGEST_IDENTIFIER = 100
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|Н/Д|[A-ZА-Я/0]+[!?]|#+)")
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")
_KEPT_AS_TEXT = re.compile(r"""="(.*)"|'([0-9]+)""")
_WITH_IDLE_FRACTION = re.compile(r"([0-9]+)[.,]0{1,2}")
_WITH_EXPONENT = re.compile(r"[0-9](?:[.,]([0-9]+))?[eE]\+([0-9]{1,3})")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([ ,.])[0-9]{3}(?:\1[0-9]{3})*")


def refusal(key: str, written: str, **values: object) -> Refusal:
    shown = " ".join(cleaned(written).split())
    return Refusal(Text(key, value=shown if len(shown) <= _SHOWN else f"{shown[:_SHOWN]}…", **values))


def tidy(written: str) -> str:
    """Returns the cell as one line, without what the writer could not see and what was added to make Excel
    keep it as text.
    """
    text = " ".join(cleaned(_COLOUR_CODE.sub("", written)).split())
    if _SPREADSHEET_ERROR.fullmatch(text):
        raise refusal("imports.cell.spreadsheet_error", text)
    if "\ufffd" in text:
        raise refusal("imports.cell.lost_letters", text)
    kept = _KEPT_AS_TEXT.fullmatch(text)
    return (kept[1] or kept[2] or "") if kept else without_guards(text)


def plain_forms(written: str) -> str:
    """Tidies the cell and turns full-width digits and letters into ordinary ones.

    Powers and fractions stay, and so are refused.
    """
    text = tidy(written)
    return re.sub("[！-～]+", lambda wide: unicodedata.normalize("NFKC", wide[0]), text)


def word_key(written: str) -> str:
    """Returns a key for matching words.

    It is the same whatever the case, spacing, punctuation and spelling of և.
    """
    return fold("".join(re.findall(r"[^\W_]", unicodedata.normalize("NFKC", written))))


TOTALS = frozenset(
    map(word_key, ("total", "totals", "grand total", "subtotal", "sum", "ընդամենը", "итого", "всего"))
)
_TOTAL_LABEL = re.compile(
    r"(?i:\b(?:итог[ои]?|подытог|всего|ընդամենը|հանրագումար)\b|^(?:общая сумма|ընդհանուր|sum\W*$))"
    r"|(?i:\b(?:sub)?totals?\b)(?! [A-Z][a-z]+ [A-Z])"
)


def is_total_label(cell: str) -> bool:
    """Tells whether a cell marks a total, as "Итого за 05.11" does and "Total Energy LLC" does not."""
    return len(cell) < 120 and bool(_TOTAL_LABEL.search(cell))


def read_text(written: str, *, limit: int) -> str | None:
    if len(text := tidy(written)) > limit:
        raise Refusal(Text("books.text_too_long", limit=limit))
    if "???" in text and not re.search(r"[^\W\d]", text):
        raise refusal("imports.cell.lost_letters", text)
    return text or None


def read_identifier(written: str) -> str | None:
    """Parses a cell as a card, a serial or a reference.

    What a spreadsheet did to it as a number is undone, or refused.
    """
    if written.isdecimal() and written.isascii() and len(written) <= _LONGEST_IDENTIFIER:
        return written
    text = plain_forms(written)
    if len(text) > _LONGEST_IDENTIFIER:
        raise Refusal(Text("books.text_too_long", limit=_LONGEST_IDENTIFIER))
    if whole := _WITH_IDLE_FRACTION.fullmatch(text):
        return whole[1]
    if scientific := _WITH_EXPONENT.fullmatch(text):
        number = Decimal(text.replace(",", "."))
        if len(scientific[1] or "") < int(scientific[2]) or number != int(number):
            raise refusal("imports.cell.lost_digits", text)
        return str(int(number))
    return text or None


def are_plain_identifiers(cells: Sequence[str]) -> bool:
    """Tells whether every cell is only digits, which `read_identifier` and `read_card` leave as they are."""
    joined = "".join(cells)
    return (
        all(cells) and joined.isdecimal() and joined.isascii() and max(map(len, cells)) <= _LONGEST_IDENTIFIER
    )


def read_card(written: str) -> str | None:
    card = read_identifier(written)
    if card is None or card.isdecimal():
        return card
    if _GROUPED.fullmatch(card):
        return re.sub("[ ,.]", "", card)
    if word_key(card) in TOTALS or not word_key(card) or not card.isprintable():
        raise refusal("imports.cell.not_a_card", card)
    return card


class Choice:
    """Reads a cell as one of a fixed set of values.

    `spellings` gives each value, with the other ways of writing it, separated by commas.
    """

    def __init__(self, spellings: Mapping[str, str]) -> None:
        self._values = list(spellings)
        self._by_key = {
            word_key(word): value for value, words in spellings.items() for word in (value, *words.split(","))
        }

    def __call__(self, written: str) -> str | None:
        if not (text := read_identifier(written)):
            return None
        # Between digits a mark is no mere punctuation: 1.0 is not 10, nor is -1 a yes.
        key = "" if re.fullmatch(r"[-\d., ]{2,}", text) else word_key(text)
        if not key or key not in self._by_key:
            raise refusal("imports.cell.not_one_of", text, choices=self._values)
        return self._by_key[key]


YES_OR_NO = Choice({"yes": "y, true, 1, այո, да, истина", "no": "n, false, 0, ոչ, нет, ложь"})
GROUP = Choice(
    {
        "residential": "household, բնակիչ, բնակչություն, կենցաղային, բնակելի, "
        "население, бытовой, бытовая, быт",
        "vulnerable": "խոցելի, խոցելի սպառող, սոցիալապես անապահով, уязвимый, социально уязвимый, "
        "социально необеспеченный",
        "lv": "",
        "mv6": "",
        "mv35": "",
        "hv110": "",
    }
)
