"""A message that has not met its reader yet."""

from functools import cache
from string import Formatter
from typing import Any

from locales.catalogues import Language, catalogue

# One character outside GSM-7 would more than halve what an English SMS part holds.
_PLAIN_FOR_SMS = str.maketrans(
    {
        "\xa0": " ",
        "\u202f": " ",
        "−": "-",
        "–": "-",
        "—": "-",
        "×": "x",
        "’": "'",
        "“": '"',
        "”": '"',
        "…": "...",
    }
)


class Text:
    """A catalogue key with its values. `count` chooses the plural; a list of texts becomes lines."""

    __slots__ = ("key", "values")

    def __init__(self, key: str, /, **values: Any) -> None:
        self.key = key
        self.values = values

    def render(self, language: Language, *, sms: bool = False) -> str:
        """Writes the message out in a language.

        With `sms`, a message's shorter form is taken where the catalogue has one.
        """
        messages = catalogue(language, self.key.partition(".")[0])
        forms = (sms and messages.get((self.key, "sms"))) or messages[self.key, None]
        template = forms[0] if len(forms) == 1 or _is_singular(self.values["count"], language) else forms[1]
        written = ""
        for literal, name, form in _pieces(template):
            written += literal if name is None else literal + _write(self.values[name], form, language, sms)
        return written.translate(_PLAIN_FOR_SMS) if sms else written

    def __repr__(self) -> str:
        return f"Text({self.key!r})"


@cache
def _pieces(template: str) -> tuple[tuple[str, str | None, str], ...]:
    return tuple((literal, name, form or "") for literal, name, form, _ in Formatter().parse(template))


def _is_singular(count: Any, language: Language) -> bool:
    from locales.formats import locale

    return locale(language).plural_form(count) == "one"


def _write(value: Any, form: str, language: Language, sms: bool) -> str:
    if isinstance(value, list | tuple):
        separator = {"": "\n", "paragraphs": "\n\n", "commas": ", ", "sentences": " "}[form]
        return separator.join(_write(item, "", language, sms) for item in value)
    if isinstance(value, Text):
        return value.render(language, sms=sms)
    if not form:
        return str(value)
    from locales.formats import FORMATS

    return FORMATS[form](value, language)
