"""Finding passport, ID card and social services numbers in a person's own words."""

import re

_HIDDEN = "••••••"
_BY_FORM = re.compile(
    r"(?<!\w)(?:[^\W\d_]{2}|[A-ZА-ЯԱ-Ֆ]{2}[ -])[0-9]{7}(?![0-9])"  # a passport
    r"|(?<![0-9+])(?:00[0-9]{7}|[0-9]{10})(?![0-9])"  # an ID card; a social services number
)
_NAMES_A_DOCUMENT = re.compile(
    r"pass?port|паспорт|անձնագ|an[dz]z?nag|նույնական|nuynakan|удостоверен"
    r"|social|соц|սոց|\b(?:id|ssn|soc|sots|հծհ|հվհհ|hvhh|инн)\b",
    re.IGNORECASE,
)
_LONG_NUMBER = re.compile(r"[0-9](?:[ -]?[0-9]){5,}")


def without_identity_numbers(text: str) -> str:
    """Masks what has such a number's form, and every long number if the text names the document."""
    text = _BY_FORM.sub(_HIDDEN, text)
    return _LONG_NUMBER.sub(_HIDDEN, text) if _NAMES_A_DOCUMENT.search(text) else text
