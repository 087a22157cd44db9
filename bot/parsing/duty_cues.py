"""Telling that a sentence makes one of the rare requests, for which the classifier has no topic."""

import re


def _cue(*needed: str) -> tuple[re.Pattern[str], ...]:
    return tuple(re.compile(each, re.IGNORECASE) for each in needed)


_EQUIPMENT = (
    r"substation|transformer|ենթակայան|տրանսֆորմատոր|[ey]+ntakayan|transformator|подстанци|трансформатор"
)
_READING = r"\bread(?:ing|s)?\b|ցուցմունք|ցուցում|(?:c|ts)u(?:c|ts)munq|показани"
_ALTERING = (
    r"\bsell|\bsale\b|replac|relocat|\bmov(?:e|ing)\b|\balter|upgrad|վաճառ|օտար|տեղափոխ|փոխարին|փոխել|վերակառուց"
    r"|va(?:ch|j)ar|прода|перен[ое]с|замен|реконструк"
)
_OURS = r"\b(?:our|my|we)\b|\b(?:մեր|իմ|mer|im)\b|\b(?:наш\w*|сво[юйи]|мо[юй]|мы)\b"
_SUB_CUSTOMERS = (
    r"sub[- ]?(?:customer|consumer|subscriber)|ենթա(?:սպառող|բաժանորդ)"
    r"|[ey]+nth?aspar|суб(?:абонент|потребител)"
)

# A sentence must hold every cue of one row.
_COMMANDS = (
    ("subcustomers", _cue(_SUB_CUSTOMERS)),
    (
        "subcustomers",
        _cue(_EQUIPMENT, _OURS, r"\bfe(?:e)?d|through (?:our|my)|սնում|սնվ|սնել|snv?um|пита[ею]|транзит"),
    ),
    (
        "subcustomers",
        _cue(_EQUIPMENT, _OURS, _ALTERING, r"\bwe\b|\bI\b|notice|ենք|\bեմ\b|enq|\bмы\b|ем\b|хотим|уведом"),
    ),
    (
        "subcustomers",
        _cue(
            r"\bfeeding\b|\btransit\b|սնելու|սնուցելու|տարանց|snelu|tranzit|транзит",
            r"\bpa(?:y|id)|\bowe|charge|money|compensat|վճար|գումար|փոխհատուց|vchar|gumar|плат|компенс|деньг",
        ),
    ),
    (
        "minload",
        _cue(r"min(?:imum|imal)?\.? load|(?:նվազագույն|մինիմալ) բեռ|nvazagu\w+ ber|минимальн\w+ нагрузк"),
    ),
    (
        "monitoring",
        _cue(
            r"\bAMR\b|\bAMI\b|ԲԷԱՀ|\bbeah\b|аскуэ|askue|automat\w+ (?:\w+ )?system"
            r"|ավտոմատ\w+ (?:\w+ )?համակարգ"
            r"|avtomat\w+ hamakarg|автоматизированн\w+ систем"
            r"|metering system|meter'?s? data|հաշվ\w+ տվյալ|данны\w+ сч[её]тчика",
            r"access|log ?in|monitor|մուտք|հասանելի|մշտադիտարկ|հետևել|mutq|доступ",
        ),
    ),
    (
        "attend",
        _cue(
            _READING,
            r"\battend|be (?:present|there)|presence|(?:our|my) representative|witness|ներկա (?:լին|գտն)"
            r"|ներկայությ|մասնակց(?:ել|ի|ութ)"
            r"|(?:մեր|իմ) ներկայացուց"
            r"|nerka lin|nerkayut|masnak[ct]|присутств|наш\w* представител",
        ),
    ),
    (
        "dataerror",
        _cue(
            r"error|mistake|wrong|incorrect|typo|սխալ|անճշտ|վրիպ|\bs[xk]h?al|ошибк|неверн|опечатк|неточн",
            r"\b(?:data|documents?|act|letter|report)\b|տվյալներ|փաստաթ|\bակտ|գրության|tvyalner|pastat"
            r"|данны[хе]|документ|\bакт[еа]?\b|письм",
        ),
    ),
)
# An error in a bill or on the card is a billing error (§35, §89), with its own deadline.
_A_CLAIM = re.compile(
    rf"bill|invoice|charg|debt|\bcard\b|\bpa(?:y|id)|հաշ[իվ]|պարտք|քարտ|վճար|hash[iv]|part[qk]|сч[её]т|долг|карт|плат|{_READING}",
    re.IGNORECASE,
)


def request_made(text: str) -> str | None:
    """Returns the command for the request that a sentence makes, if it makes one of these."""
    command = next((name for name, cues in _COMMANDS if all(cue.search(text) for cue in cues)), None)
    return None if command == "dataerror" and _A_CLAIM.search(text) else command


def names_sub_customers(text: str) -> bool:
    return bool(re.search(_SUB_CUSTOMERS, text, re.IGNORECASE))


def gives_notice(text: str) -> bool:
    """Tells whether a host's words announce a change to its equipment."""
    return bool(re.search(f"{_ALTERING}|notice|ծանուց|уведом", text, re.IGNORECASE))
