"""Finding sums of money in what a customer wrote."""

import re
from decimal import Decimal

SMALLEST_SUM = 100  # In a sentence, a smaller number is a day or a count.

_NOT_SUMS = re.compile(
    r"\d{4}-\d\d(-\d\d)?|(?<![\d.,])\d\d?[./]\d\d?[./]\d{2,4}(?!\d)|\d\d?:\d\d"  # dates and times
    r"|(?:№|#|\bno\.?|\bnumber|համար\w*|номер\w*)\s*\d+|\+\d+|(?<![\d.,])(?<!\d\s)0\d+",  # other numbers
    re.IGNORECASE,
)
_SUM = re.compile(
    r"(?<![\d.,])(?P<whole>\d{1,3}(?:[\s,.']\d{3})+(?!\d)|\d{1,12}(?!\d))(?:[.,](?P<fraction>\d\d?)(?!\d))?"
    r"(?P<thousands>\s?(?:[kк]\b|thousand|հազար|hazar|тыс))?",
    re.IGNORECASE,
)


def sums_in(text: str) -> list[Decimal]:
    """Returns the sums, written like 5300, 5,300, 5 300, 5.300, 5300,50 or 5 thousand."""
    return [
        Decimal(re.sub(r"\D", "", found["whole"]) + "." + (found["fraction"] or "0"))
        * (1000 if found["thousands"] else 1)
        for found in _SUM.finditer(_NOT_SUMS.sub(" ; ", text))
    ]
