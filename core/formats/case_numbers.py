"""Case numbers: digits only, so that they can be said on the phone and typed in any alphabet.

A number is the case's id, offset to five digits or more, and a Luhn check digit. One misheard digit
therefore finds no case rather than somebody else's.
"""

import re

NUMBER_OFFSET = 10_000
_AROUND_AND_BETWEEN = re.compile(r"[\s№#-]")
_NUMBER = re.compile(r"[1-9][0-9]{5,11}")


def case_number(case_id: int) -> str:
    body = str(case_id + NUMBER_OFFSET)
    doubled = (int(digit) * (2 - position % 2) for position, digit in enumerate(reversed(body)))
    return body + str(-sum(sum(divmod(value, 10)) for value in doubled) % 10)


def case_id_of(written: str) -> int | None:
    number = _AROUND_AND_BETWEEN.sub("", written)
    if not _NUMBER.fullmatch(number):
        return None
    case_id = int(number[:-1]) - NUMBER_OFFSET
    return case_id if case_number(case_id) == number else None
