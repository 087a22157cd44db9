"""Checking the words that people put into a case."""

import re

from core.refusals import Refusal
from locales import Text

LONGEST_FROM_A_CUSTOMER = 5000
# Staff's words may go by SMS, where each 67 Armenian characters are paid for.
LONGEST_FROM_STAFF = 2000

_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


def checked_words(words: str, *, field: str, longest: int = LONGEST_FROM_STAFF, required: bool = True) -> str:
    words = words.replace("\r\n", "\n").strip()
    if required and not words:
        raise Refusal(Text(f"case.empty.{field}"), field=field)
    if len(words) > longest:
        raise Refusal(Text("case.too_long", longest=longest, length=len(words)), field=field)
    if _UNSTORABLE.search(words):
        raise Refusal(Text("case.bad_character"), field=field)
    return words
