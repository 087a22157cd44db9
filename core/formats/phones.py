"""One written form for each phone number."""

import re

import phonenumbers

_AS_PEOPLE_WRITE = re.compile(r"\+?[0-9 ().\-/]{6,24}")
_WITHOUT_PLUS = re.compile(r"374[0-9]{8}")
_ONLY_A_PHONE = re.compile(
    r"\+[0-9 ().\-]+|(?:00)?374[ (\-]*[0-9]{2}[ )\-]*(?:[0-9][ \-]?){6}"
    r"|\(?0[1-9][0-9]\)?[ \-]?(?:[0-9]{6}|[0-9]{2,3}(?:[ \-][0-9]{2,3}){1,2})"
    r"|(?:33|4[134]|55|77|9[0-9])(?:[0-9]{6}|(?:[ \-][0-9]{2}){3})"
)


def is_plainly_a_phone(written: str) -> bool:
    """Tells "099 12 34 56" from figures that merely have a phone number's length, such as "1227 4510"."""
    text = written.strip(" .։")
    return bool(_ONLY_A_PHONE.fullmatch(text) and normalise_phone(text))


def normalise_phone(written: str) -> str | None:
    """Returns a phone number in E.164, or None if it is not one.

    A number without a country code is Armenian.
    """
    text = " ".join(written.split())
    # The library would also find a number inside other words, and turn letters into keypad digits.
    if not _AS_PEOPLE_WRITE.fullmatch(text.removeprefix("(")):
        return None
    if _WITHOUT_PLUS.fullmatch(digits := re.sub(r"\D", "", text)):
        text = f"+{digits}"
    try:
        number = phonenumbers.parse(text, "AM")
    except phonenumbers.NumberParseException:
        return None
    # By length alone: operators open new prefixes sooner than the library learns them.
    if phonenumbers.is_possible_number_with_reason(number) != phonenumbers.ValidationResult.IS_POSSIBLE:
        return None
    return phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.E164)


def phones_among(written: str) -> list[str]:
    """Returns the numbers of a list such as "моб. 091 123456, 010 123456", or none if any is not a number."""
    phones = []
    for piece in re.split(r"[,;/\\|]|[^\W\d]+[.:՝]?", re.sub(r"\([^\W\d]+\.?\)", ",", written)):
        words = piece.split()
        while words:
            lengths = (n for n in range(1, len(words) + 1) if normalise_phone(" ".join(words[:n])))
            if (length := next(lengths, None)) is None:
                return []
            phones.append(normalise_phone(" ".join(words[:length])) or "")
            del words[:length]
    return list(dict.fromkeys(phones))


def is_mobile(phone: str) -> bool:
    return phonenumbers.number_type(phonenumbers.parse(phone)) == phonenumbers.PhoneNumberType.MOBILE
