"""The gettext catalogues, `<language>/<subject>.po`, read on first use. A key begins with its subject."""

from functools import cache
from importlib.resources import files
from typing import Literal

Language = Literal["hy", "en"]
LANGUAGES: tuple[Language, ...] = ("hy", "en")

# By key and context ("sms" or None): one form, or the singular and the plural.
Catalogue = dict[tuple[str, str | None], tuple[str, ...]]


@cache
def catalogue(language: Language, subject: str) -> Catalogue:
    from babel.messages.pofile import read_po

    with files("locales").joinpath(language, f"{subject}.po").open("rb") as file:
        messages = read_po(file, locale=language, charset="utf-8", abort_invalid=True)
    return {
        (_forms(message.id)[0], message.context): _forms(message.string or "")
        for message in messages
        if message.id
    }


def _forms(value: str | tuple[str, ...] | list[str]) -> tuple[str, ...]:
    return (value,) if isinstance(value, str) else tuple(value)
