"""Finding a small count that is written as a word, such as the months in "վեց ամիս"."""

from bot.parsing.spelling import Words, lexicon, skeletons_in

_NAMES = (
    "one մեկ один",
    "two երկու erku два две",
    "three երեք ereq три",
    "four չորս четыре",
    "five հինգ пять",
    "six վեց шесть полгода",
    "seven յոթ семь",
    "eight ութ восемь",
    "nine ինը девять",
    "ten տասը տաս десять",
    "eleven տասնմեկ одиннадцать",
    "twelve տասներկու двенадцать",
)
_COUNTS = lexicon((count, Words(exact=names)) for count, names in enumerate(_NAMES, 1))
_YEAR = set(Words("year", "տարի", "год", "տարում տարով лет").skeletons())
_HALF = set(Words(exact="half կես пол").skeletons())
_THOUSAND = set(Words("thousand", "հազար", "тысяч").skeletons())


def counts_in(text: str) -> list[int]:
    """Returns the counts from one to twelve that are written as words, in thousands if the text says so."""
    words = skeletons_in(text)
    scale = 1000 if _THOUSAND.intersection(words) else 1
    return [_COUNTS[word] * scale for word in words if word in _COUNTS]


def years_as_months(text: str, years: int) -> int | None:
    """Returns the months in that many years, or in half a year. It is None if the text names no year."""
    words = skeletons_in(text)
    if _YEAR.isdisjoint(words):
        return None
    return 12 * years if _HALF.isdisjoint(words) else 6
